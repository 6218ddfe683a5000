#!/usr/bin/env bats
# censor-apply. The stopping points are read off the 23 ordered bearing lives by hand.
load helpers

@test "each stopping rule ends where its definition says" {
    while read -r plan time survivors; do
        ok "censor-apply -s $plan bearings.txt"
        is status=right time "$time"
        is status=right count "$survivors"
    done <<'PLANS'
type1:t=50 50 16
type1:t=51.84 51.84 15
type2:r=13 68.64 10
hybrid1:r=10,t=60 54.12 13
hybrid2:r=10,t=60 60 12
gen-hybrid1:k=12,r=16,t=60 67.8 11
gen-hybrid2:r=20,t1=60,t2=100 100 5
unified:k=12,r=15,t1=60,t2=95 68.88 8
PLANS
}

@test "missed ranks become left and interval rows" {
    ok 'echo 1 2 3 4 5 6 7 | censor-apply -s multiply:ranks=2,5-6 -H'
    prints $'2\tleft\t1\tNA\n2\tfail\t1\tNA\n2\tinterval\t2\t5\n5\tfail\t1\tNA\n6\tfail\t1\tNA\n6\tright\t1\tNA'
    same 'echo 1 2 3 4 5 6 7 | censor-apply -s multiply:ranks=2,5-6 -H' 'echo - 2 - NA 5 6 | censor-apply -n 7 -H'
    same 'echo - 2 - - 5 6 | censor-apply -n 7' "printf 'rank time\n5 5\n2 2\n6 6\n' | censor-apply -n 7"
}

@test "with -n, the plan fills in the units that were not seen" {
    ok 'echo 1 2 3 | censor-apply -n 8 -s progressive:remove=2,0,3 -H'
    prints $'1\tfail\t1\n1\tright\t2\n2\tfail\t1\n3\tfail\t1\n3\tright\t3'
    refuses 1 'do not fit plan' 'echo 1 2 3 | censor-apply -n 8 -s type2:r=5'
    refuses 1 'do not fit plan' 'echo 1 2 9 | censor-apply -n 8 -s type1:t=5'
}

@test "times come out unchanged in value" {
    ok 'echo 0.1234567890123456 1e-300 123456789012345678 | censor-apply -c time -H'
    prints $'1e-300\n0.1234567890123456\n1.2345678901234568e+17'
}

@test "a plan that draws records its seed" {
    command='censor-apply -s progressive:remove=5,5,10 bearings.txt'
    same "$command --seed 3" "$command --seed 3"
    ok "$command | grep -c '^#: seed'"
    prints 1
    ok 'censor-apply -s type2:r=3 bearings.txt | grep ^#'
    prints $'#: units 23\n#: scheme type2:r=3'
}

@test "rewriting a file keeps its fit, and rewriting it again changes nothing" {
    for file in fans.txt cracks.txt channing-men.txt fibres-joint.txt; do
        same "censor-mle -d weibull --digits 9 $file" "censor-apply $file | censor-mle -d weibull --digits 9"
        same "censor-apply $file" "censor-apply $file | censor-apply"
    done
}

@test "systems with different sizes and loads join in one sample" {
    both="{ echo 1 2 | censor-apply -n 3 --load 1,2,3; echo 4 | censor-apply -n 2; }"
    # On test: 3 x 1 + 2 x 2 x 1, and 2 x 4, for three failures.
    ok "$both | censor-mle -d exp"
    near scale estimate 5
    ok "$both | censor-apply | censor-mle -d exp"
    near scale estimate 5
}

@test "a censored sample cannot be censored again" {
    refuses 1 'censored already' 'censor-apply -s type2:r=3 fans.txt'
    refuses 2 'more than the 23 units' 'censor-apply -s type2:r=24 bearings.txt'
}
