#!/usr/bin/env bats
# shift, cure, mix and min. Figures with no formula beside them are SciPy's, by Nelder and Mead's simplex on
# likelihoods written out there, with limits followed from the peak; the heavy tail's is mpmath's.
load helpers

MIX="-d 'mix(weibull,weibull)'"

@test "a threshold stops at the local maximum short of the first failure, in any unit of time" {
    ok 'censor-ci -d weibull3 -Q shape,threshold,B10 bearings.txt'
    near shape estimate 1.59549117
    near shape lower 1.02111889
    near threshold estimate 14.866216
    near threshold lower -21.1468853
    near threshold upper 17.8795086
    near B10 lower 18.8445232
    for unit in 1e-9 1e12; do
        ok "awk '/^[0-9]/ { printf \"%.17g\\n\", \$1 * $unit }' bearings.txt | censor-mle -d lognormal3"
        near threshold estimate "-10.60821 * $unit" 1e-5
        near sdlog estimate 0.4369966 1e-5
    done
}

@test "a threshold that runs off has no estimate, and the reason says which way" {
    refuses 3 'threshold goes to -inf' 'censor-mle -d weibull3 hard/threshold-left-skew.txt'
    is threshold flag no-mle
    refuses 3 'runs into the first failure' 'censor-mle -d weibull3 hard/plateau.txt'
}

@test "a profile that meets the first failure ends there, or is flagged" {
    ok 'echo 21 26 29 33 36 40 44 49 55 62 70 85 | censor-ci -d weibull3 -Q shape,threshold'
    is threshold upper 21
    is threshold flag ok
    is shape lower 0
    is shape flag unstable
}

@test "a threshold at which the density jumps is on the boundary, as exp2's is" {
    local asked='-Q scale,mean,B10,survival:30 --digits 7'
    same "censor-ci -d 'shift(exp)' $asked bearings.txt" "censor-ci -d exp2 $asked bearings.txt"
    same "censor-ci -d 'shift(exp)' $asked cracks.txt | cut -f 3" "censor-ci -d exp2 $asked cracks.txt | cut -f 3"
    for law in "'shift(exp)'" 'weibull3 --fix shape=1' "'cure(shift(exp))'"; do
        ok "echo 3 4 6 11 | censor-mle -d $law"
        is threshold estimate 3
        is threshold flag boundary
        near scale estimate 3
    done
}

@test "under cure a fraction may reach 1, and a quantile or the mean inf" {
    ok "censor-ci -d 'cure(weibull)' -Q fraction,median,mean fans.txt"
    near fraction estimate 0.305822634
    near fraction lower 0.146662993
    is fraction upper 1
    is median estimate inf
    near median lower 10970.48
    is mean estimate inf
    ok "censor-ci -d 'cure(weibull)' -Q shape,fraction,mean bearings.txt"
    is fraction flag boundary
    near fraction lower 'exp(-3.84145882 / 2 / 23)'
    near shape estimate 2.10290297
    is mean upper inf
}

@test "a mixture's peak is found among spikes, and its profile keeps to it" {
    ok "censor-ci $MIX -Q scale1,shape2,mean hard/mixture-17.txt"
    near scale1 estimate 6.32514494
    near scale1 upper 10.9748233
    near shape2 estimate 12.0142936
    near mean upper 12.6597817
    ok "censor-mle -d 'mix(normal,normal)' geyser.txt"
    near mean1 estimate 54.614856
    near weight estimate 0.36088607
    refuses 3 'over 10 times as widely spread' "censor-mle $MIX hard/plateau.txt"
    refuses 3 'fewer than 5 failures' "censor-mle -d 'min(weibull,exp)' hard/threshold-left-skew.txt"
}

@test "a minimum's mean is right at a corner, in a heavy tail, and where some never fail" {
    ok "censor-mle -d 'min(weibull,exp)' -Q shape1,mean hard/mixture-17.txt"
    near shape1 estimate 16.0521913
    near mean estimate 9.82892911
    ok "censor-mle -d 'min(exp2,exp)' --fix location1=2,scale1=3,scale2=5 -Q mean bearings.txt"
    near mean estimate '5 - (5 - 15 / 8) * exp(-0.4)' 1e-10
    ok "censor-mle -d 'min(loglogistic3,lomax)' --fix shape1=0.5,scale1=4,threshold1=1,shape2=0.52,scale2=5 -Q mean bearings.txt"
    near mean estimate 220.11318315 1e-9
    ok "censor-mle -d 'min(cure(exp),cure(gamma3))' --fix 'scale1=9,fraction1=0.999,shape2=2,rate2=1,threshold2=1,fraction2=0.99999' -Q mean bearings.txt"
    is mean estimate inf
}

@test "parts of one family are in order of median, and so is their truth, unless a fixed value tells them apart" {
    local sim="censor-sim $MIX -p shape1=6,scale1=10,shape2=3,scale2=2,weight=0.3 -n 60 --seed 1"
    ok "$sim | censor-mle"
    is scale1 truth 2
    near scale1 estimate 2 0.2
    near weight truth 0.7
    ok "$sim | censor-mle --fix shape1=6"
    is scale1 truth 10
    near scale1 estimate 10 0.2
    ok "censor-sim -d 'mix(mix(normal,normal),normal)' -n 50 --seed 2 \
        -p mean11=40,sd11=1,mean21=0,sd21=1,weight1=0.5,mean2=20,sd2=1,weight=0.6 | censor-mle --fix sd11=1,sd21=1,sd2=1"
    near mean21 estimate 20 +-1
    near mean2 estimate 40 +-1
    near weight1 truth '3 / 7'
}

@test "a level that only stretches time leaves a combined law's other estimates as they are" {
    local twice="awk 'BEGIN { print \"time status count v\" } /^[0-9]/ { print \$1, \$2, 1, 0; print 1000 * \$1, \$2, 1, 1 }' hard/mixture-17.txt"
    ok "$twice | censor-mle $MIX -x v"
    near time~v estimate 'log(1000)'
    near shape2 estimate 12.0142936
    ok "($twice; echo 5 right 3 2) | censor-mle $MIX -x 'factor(v)'"
    is time~v.2 estimate inf
    near shape2 estimate 12.0142936
    ok "$twice | censor-mle $MIX --group v --common shape1,shape2,weight"
    near scale1,group=1 estimate 6325.14494
    ok "$twice | censor-mle -d weibull3 -x time~v"
    near time~v estimate 'log(1000)'
}

@test "many copies of a sample, which are searched in outline, have its estimates" {
    ok "awk '/^[0-9]/ { for (i = 0; i < 200; i++) printf \"%.12g\\n\", \$1 * (1 + i * 1e-11) }' bearings.txt | censor-mle -d weibull3"
    near threshold estimate 14.866216
}

@test "EM and a trace reach the same peak, and what cannot is refused" {
    ok "censor-mle $MIX -m em hard/mixture-17.txt"
    near scale1 estimate 6.32514494
    ok "censor-mle $MIX --trace hard/mixture-17.txt | tail -n 1 | cut -f 4"
    agree "$output" 6.32514494
    refuses 2 'under cure some have none' "censor-mle -d 'cure(weibull)' -m em fans.txt"
    refuses 2 'use --info observed' 'censor-mle -d weibull3 --info missing bearings.txt'
    refuses 2 'use profile' 'censor-ci -d weibull3 -s complete -m boot-lr bearings.txt'
}

@test "rounding at a far threshold gives neither an estimate nor a limit" {
    # The profile rises all the way to cure(normal).
    exits 3 "echo 111.9+ 117.4 84.3+ 104.2 105 102.2 121.1+ 78.8 112 121.4 101.1 95.6+ 104.9 102.6 125.3 | censor-mle -d 'cure(gamma3)'"
    is threshold flag no-mle
    ok "censor-ci -d 'shift(gengamma)' -Q mu bearings.txt"
    is mu upper inf
}

@test "survivors far out on a cure's plateau never fail" {
    ok "printf '%s\n' 'time status count' 3\ fail\ 1 5\ fail\ 1 9\ fail\ 1 16\ fail\ 1 '5000 right 100' |
        censor-predict -d 'cure(weibull)' -m plugin"
    is next:1 lower inf
}
