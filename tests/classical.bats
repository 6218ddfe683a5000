#!/usr/bin/env bats
# EM, linear estimators, groups, loads and intervals, through the tools.
load helpers

STOPPED='censor-apply -q -s type2:r=18 bearings.txt'
FOUR='echo 1 2 4 8 | censor-apply -q -n 6 -s type2:r=4' # time on test 31; from the first failure, 25

# rows TEXT...: a command that prints a sample with one row for each TEXT.
rows() {
    printf "printf '%%s\\\\n'"
    printf " '%s'" "$@"
}

@test "EM climbs in many steps to Newton's maximum" {
    ok "censor-mle -d ge cracks.txt"
    top=$(cell loglik estimate) shape=$(cell shape estimate)
    ok "censor-mle -d ge -m em cracks.txt"
    near shape estimate "$shape" 1e-9
    ok "censor-mle -d ge -m em --trace cracks.txt"
    awk 'NR > 2 && $2 < last { exit 1 } { last = $2 } END { exit NR < 6 }' <<<"$output"
    agree "$(tail -n 1 <<<"$output" | cut -f 2)" "$top" 1e-11
}

@test "an EM step for the exponential adds the scale to each survivor's age" {
    ok "$FOUR | censor-mle -d exp -m em --trace"
    near iteration=1 scale "(31 + 2 * $(cell iteration=0 scale)) / 6" 1e-8
}

@test "the missing information of a censored exponential is the failures over the squared scale" {
    ok "$FOUR | censor-mle -d exp --info missing --matrix info"
    near scale scale "4 / 7.75 ^ 2" 1e-9
}

@test "the missing information of a complete Weibull sample is Fisher's" {
    ok "censor-mle -d weibull --info missing bearings.txt"
    near shape se "$(cell shape estimate) * sqrt(6 / 23) / atan2(0, -1)" 1e-8
}

@test "the missing information keeps its digits when almost every unit survives" {
    ok "$(rows 'time status count' '1 fail 4' '7 right 1e12') | censor-mle -d exp --info missing"
    near scale se "(7e12 + 4) / 4 / 2" 1e-8
}

@test "blue gives Balasubramanian and Balakrishnan's estimate" {
    ok "censor-apply -n 30 ranks30.txt | censor-mle -d exp -m blue"
    near scale estimate 19.9426 +-5e-5
}

@test "blue and amle have their closed forms when no rank is missed" {
    ok "$FOUR | censor-mle -d exp2 -m blue,amle"
    near scale,method=blue estimate "25 / 3" 1e-10
    near scale,method=blue se "25 / 3 / sqrt(3)" 1e-10
    near location,method=blue estimate "1 - 25 / 3 / 6" 1e-10
    near scale,method=amle estimate "25 / 4" 1e-10
    is location,method=amle flag boundary
}

@test "blue from one rank is its time over the sum of the spacings' means" {
    ok "$(rows 'rank time' '5000 2') | censor-apply -n 5010 | censor-mle -d exp -m blue"
    near scale estimate "$(awk 'BEGIN { for (g = 11; g <= 5010; g++) m += 1 / g; printf "%.15g", 2 / m }')" 1e-11
}

@test "amle is near the maximum that it approximates" {
    ok "censor-apply -n 30 ranks30.txt | censor-mle -d exp -m mle,amle"
    near scale,method=amle estimate "$(cell scale,method=mle estimate)" 1e-4
}

@test "a method that does not apply is refused with the reason" {
    refuses 2 'exp and exp2' "censor-mle -d weibull -m blue bearings.txt"
    refuses 2 'by the clock' "censor-apply -s type1:t=50 bearings.txt | censor-mle -d exp -m blue"
    refuses 2 'no load' "censor-apply -n 5 --load 1,2,3,4,5 systems.txt | censor-mle -d exp -m amle"
    refuses 2 'to be seen' "censor-apply -n 30 ranks30.txt | censor-ci -d exp -m exact"
    refuses 2 'not known' "censor-ci -d weibull -m boot-lr fans.txt"
}

@test "groups are fitted apart, or with what they have in common" {
    sample=$(rows 'group time' 'a 1' 'a 3' 'b 2' 'b 6' 'b 10')
    ok "$sample | censor-mle -d exp -Q scale,ratio:scale,diff:mean"
    near scale,group=b estimate 6 1e-10
    near ratio:scale estimate "1 / 3" 1e-10
    near ratio:scale se "sqrt(1 / 2 + 1 / 3) / 3" 1e-9
    near diff:mean se "sqrt(4 / 2 + 36 / 3)" 1e-9
    ok "$sample | censor-mle -d exp2 --common scale"
    near scale,group=all estimate "(2 + 4 + 8) / 5" 1e-10
    is location,group=b estimate 2
}

@test "many groups that differ only in scale share the shape of any one" {
    groups=$'awk \'BEGIN { print "group time" } /^[0-9]/ { for (g = 1; g <= 40; g++) print g, g * $1 }\' bearings.txt'
    ok "censor-mle -d weibull bearings.txt"
    shape=$(cell shape estimate) se=$(cell shape se)
    ok "$groups | censor-mle -d weibull --common shape"
    near shape estimate "$shape" 1e-9
    near shape se "$se / sqrt(40)" 1e-8
}

@test "loads of 1 give the ordinary likelihood" {
    ok "censor-apply -n 5 systems.txt | censor-mle -d gamma"
    top=$(cell loglik estimate)
    ok "censor-apply -n 5 --load 1*5 systems.txt | censor-mle -d gamma"
    near loglik estimate "$top" 1e-11
}

@test "equal rates under a load make a missed rank's stretch a gamma variate" {
    ok "$(rows 'rank time' '2 10') | censor-apply -n 3 --load 1,1.5,2 | censor-mle -d exp -m mle,em,blue"
    for method in mle em blue; do
        near "scale,method=$method" estimate "3 * 10 / 2" 1e-9
        near "scale,method=$method" se "15 / sqrt(2)" 1e-8
    done
}

@test "50 missed ranks among 500 units under loads keep their digits" {
    loads=$(awk 'BEGIN { for (i = 0; i < 500; i++) printf "%s%.6f", i ? "," : "", 1 + i / 64 }')
    ok "$(rows 'rank time' '1 0.05' '52 3') | censor-apply -n 500 --load $loads | censor-mle -d exp"
    near scale estimate 37.42621119157 1e-11 # by partial fractions, in mpmath at 150 digits
    near loglik estimate -170.0563382547 1e-11
}

@test "the profile of a quantile agrees with SciPy's root of a bounded search" {
    ok "$STOPPED | censor-ci -d weibull -Q quantile:0.1"
    near quantile:0.1 lower 16.63950275 1e-8
    near quantile:0.1 upper 42.47133184 1e-8
}

@test "a first failure as location takes chi-square with 2 degrees of freedom" {
    ok "$FOUR | censor-ci -d exp2 -Q location"
    near location lower "1 - 25 / 6 * (0.05 ^ (-1 / 4) - 1)" 1e-8
    is location upper 1
    ok "$(rows 'group time' 'a 1' 'a 3' 'b 2' 'b 6') | censor-ci -d exp2 --fix scale=2 -Q diff:location"
    near diff:location upper "-1 - log(0.05)" 1e-7
}

@test "an interval with no finite end says so, and one from an edge has an end" {
    ok "echo 1 2 3 5 9 40 | censor-ci -d frechet -Q mean,shape"
    awk -v shape="$(cell shape lower)" 'BEGIN { exit shape >= 1 }'
    is mean upper inf
    is mean flag ok
    ok "$FOUR | censor-ci -d exp2 --fix scale=3 -Q survival:0.9"
    near survival:0.9 lower '0.05 ^ (1 / 6) * exp(0.1 / 3)' 1e-7
    is survival:0.9 upper 1
    ok "$(rows 'time status entry' '5 fail 4' '7 fail 6.5' '9 right 3' '4.2 fail 4') | censor-ci -d weibull"
    is shape lower 0
}

@test "a ratio whose divisor may be 0 has no bound" {
    ok "$(rows 'group time' 'a 5' 'a 6' 'a 7' 'b -1' 'b 0.5' 'b 1') | censor-ci -d normal -Q ratio:mean"
    is ratio:mean lower -inf
    is ratio:mean upper inf
}

@test "with counts of 10^12 the profile interval is Wald's" {
    ok "$(rows 'time status count' '1 fail 1e12' '2 fail 2e12' '7 right 3e12') | censor-ci -d weibull -m profile,wald"
    near shape,method=profile lower "$(cell shape,method=wald lower)" 1e-10
    near shape,method=profile upper "$(cell shape,method=wald upper)" 1e-10
}

@test "exact intervals come from the chi-square and F tables" {
    ok "$FOUR | censor-ci -d exp -m exact"
    near scale lower "62 / 17.53454614"
    near scale upper "62 / 2.17973075"
    ok "$FOUR | censor-ci -d exp2 -m exact"
    near scale lower "50 / 14.44937534"
    near location lower "1 - 25 / 6 * (0.025 ^ (-1 / 3) - 1)"
    ok "$(rows 'group time' 'a 1' 'a 2' 'a 3' 'b 2' 'b 6') | censor-ci -d exp -m exact -Q ratio:scale"
    near ratio:scale lower "2 / 4 / 9.19731108"
}

@test "boot-t and boot-lr find the exact interval of an exponential, and boot-p its own" {
    ok "$FOUR | censor-ci -d exp -m boot-p,boot-t,boot-lr -B 40000"
    for method in boot-t boot-lr; do
        near "method=$method" lower "62 / 17.53454614" 0.02
        near "method=$method" upper "62 / 2.17973075" 0.04
    done
    near method=boot-p upper "7.75 * 17.53454614 / 8" 0.02
}

@test "boot-lr covers at its level with four failures" {
    ok "censor-sim -d weibull -p shape=2,scale=5 -n 20 -s type2:r=4 -R 1000 --seed 1 |
        censor-ci -m boot-lr -B 79 -Q quantile:0.1 | censor-summary"
    near quantile:0.1 coverage 0.95 +-0.025
}

@test "the bootstrap repeats joint and load-sharing plans, with the same bytes on any number of threads" {
    joint="censor-ci -d weibull -m boot-p,boot-lr -B 300 -Q ratio:scale fibres-joint.txt"
    same "$joint -j 1" "$joint -j 3"
    ok "censor-sim -d exp -p scale=1 -n 3 --systems 2 --load 1,4,9 -s type2:r=2 --seed 1 |
        censor-ci -m exact,boot-t -B 20000"
    near method=boot-t lower "$(cell method=exact lower)" 0.03
}

@test "resamples with no estimate are counted, and many make the row unstable" {
    ok "echo 1 5 6 7 8 | censor-apply -s type1:t=2 | censor-ci -d exp -m boot-p"
    says 'resamples had no estimate'
    is scale flag unstable
}

@test "with no known plan the bootstrap reweights the units, and says so" {
    ok "censor-ci -d exp -m boot-t,log-wald cracks.txt"
    says reweights
    near method=boot-t lower "$(cell method=log-wald lower)" 0.05
}
