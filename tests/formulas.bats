#!/usr/bin/env bats
# Densities, hazards and supports, through the tools.
load helpers

PARETO="-d 'sf:(m/t)^a' --support m,inf"
KUMARASWAMY="-d 'cdf:1-(1-t^a)^b' --support 0,1"

@test "a density and a hazard give the built-in regression, under each target" {
    local formula fit="-Q loglik --digits 9 -H motorettes.txt" terms="'arrhenius(celsius)'"
    for formula in 'hazard:k/s*(t/s)^(k-1)' 'pdf:k/s*(t/s)^(k-1)*exp(-(t/s)^k)'; do
        for target in s time hazard; do
            same "censor-mle -d '$formula' -x $target~$terms $fit" "censor-mle -d weibull -x $terms $fit"
        done
    done
}

@test "a hazard simulates its cumulative hazard's sample, and fits it under steps" {
    local steps="-x 'time~v' --steps from=0,1,v=0,1 -p k=2,s=2,time=-1 -n 30 -s type1:t=2 --seed 1 | censor-mle -Q k,time~v --digits 7"
    same "censor-sim -d 'hazard:k/s*(t/s)^(k-1)' $steps" "censor-sim -d 'cumhaz:(t/s)^k' $steps"
}

@test "a density that is not normalised is refused, though it is at one value" {
    refuses 2 'integrate to 1' "censor-mle -d 'pdf:t*exp(-b*t)' bearings.txt"
    refuses 2 'total is 3;' "censor-mle -d 'pdf:3*b*exp(-b*t)' bearings.txt"
}

@test "a function's name may be a parameter's" {
    ok "censor-mle -d 'cumhaz:(t/exp)^gamma*gamma(2)' bearings.txt"
    near gamma estimate 2.10290297 1e-7
}

@test "a Pareto's low end is the first failure, with the limits of exp2 on log time" {
    ok "echo 2 3 5 9 | censor-ci $PARETO"
    is m flag boundary
    near m upper 2 1e-12
    near m lower 0.909944 1e-6
    near a estimate '4 / log(3 * 5 * 9 / 8)' 1e-9
}

@test "both ends of a uniform stop at the data, and what rests on them has no standard error" {
    local fit="echo 12 13 15 19 | censor-ci -d 'cdf:(t-a)/(b-a)' --support a,b"
    ok "$fit"
    is a flag boundary
    near a upper 12 1e-10
    near a lower '19 - 7 * exp(-log(0.05) / 4)' 1e-8
    ok "$fit -Q mean -m wald"
    is mean flag boundary
    is mean se NA
}

@test "a uniform's high end has its exact interval and posterior" {
    for tool in censor-ci censor-bayes; do
        ok "echo 2 3 5 9 | $tool -d pdf:1/b --support 0,b -Q b,mean"
        near b lower 9 1e-7
        near b upper '9 * 20 ^ 0.25' 1e-6
        near mean upper '4.5 * 20 ^ 0.25' 1e-6
    done
    near b estimate 12 1e-6
    ok "echo 2 3 5+ 5+ 5+ | censor-mle -d cdf:t/b --support 0,b -Q mean"
    near mean estimate 6.25 1e-8
    near mean se '6.25 * sqrt(0.3)' 1e-6
}

@test "a stream's model keeps the support, and so does a combination" {
    ok "censor-sim $PARETO -p m=2,a=3 -n 2000 --seed 1 | censor-mle"
    near m estimate 2.002 +-0.002
    ok "echo 2 3 5 9 1000000+ | censor-mle -d 'cure(sf:(2/t)^a)' --support 2,inf"
    near fraction estimate 0.8 1e-6
}

@test "times outside the support are errors with their line" {
    refuses 1 'stdin:2: a lifetime of 1.5' "printf '%s\n' 0.2 1.5 0.7 | censor-mle $KUMARASWAMY"
    refuses 1 'stdin:3: a lifetime beyond 1,' "printf '%s\n' 0.2 0.5 1+ | censor-gof $KUMARASWAMY"
    refuses 1 'stdin:1: a failure at 1, the end' "printf '%s\n' 1 0.5 0.7 | censor-plot $KUMARASWAMY --script"
    refuses 1 'support starts at 2' "echo 1 3 | censor-mle -d 'sf:(2/t)^a' --support 2,inf"
    ok "echo 1 0.5 | censor-mle -d cdf:t^a --support 0,1"
    near a estimate '2 / log(2)' 1e-9
}

@test "a support is refused where it cannot be served" {
    refuses 2 '--support is for a formula' 'censor-mle -d weibull --support 0,1 bearings.txt'
    refuses 2 '-d gives no formula' 'censor-mle --support 0,1 bearings.txt'
    refuses 2 'would move the ends' "censor-mle -d 'cdf:(t/9000)^a' --support 0,9000 -x celsius motorettes.txt"
    refuses 2 'its own b' "censor-mle -d 'cdf:(t/b)^a' --support 0,b -x b~celsius motorettes.txt"
}

@test "a name settles a range only if families, and seldom formulas, have it" {
    local results="printf '%s\t%s\t%s\t%s\t%s\n' quantity method estimate se flag"
    ok "$results shape1 mle 2 0.5 ok weight mle 0.5 0.1 ok | censor-ci -m log-wald"
    near shape1 upper '2 * exp(1.959964 / 4)' 1e-6
    near weight upper '1 / (1 + exp(-1.959964 * 0.4))' 1e-6
    refuses 2 'does not settle' "$results sigma mle 2 0.5 ok | censor-ci -m log-wald"
}

@test "data that level off below one half lead the Birnbaum-Saunders to its limit" {
    exits 3 "echo 1 2 3 5 900+ 900+ 900+ 900+ 900+ 900+ | censor-mle -d birnbaum-saunders"
    says 'towards the defective Levy'
}

@test "the inverse Gaussian's tails agree with mpmath" {
    ok "censor-mle -d invgauss --fix mean=1e6,shape=1e-3 -Q survival:1e9 bearings.txt"
    near survival:1e9 estimate 'exp(-14.0425555091742)' 1e-10
}

@test "cured survivors, and another part's, do not bound the high end" {
    local times='echo 1.2 2.5 3.6 5.2 5.9 7.5 8.1 9 12 30+ 30+ 30+ 30+ 30+ 30+'
    ok "$times | censor-ci -d 'cure(pdf:1/b)' --support 0,b"
    near b estimate 12 1e-10
    near b upper '12 * 0.05^(-1 / 9)'
    near fraction estimate 9/15
    ok "censor-sim -d 'mix(cdf:(t/b)^a,exp)' --support 0,b -p a1=2,b1=10,scale2=50,weight=0.5 -n 100 -s type1:t=60 --seed 1 | censor-mle"
    near loglik estimate -304.60 +-0.005 # SciPy, with each failure as b1
}

@test "a stretch of time moves an end that is a parameter" {
    local sample='censor-sim -d weibull3 -x time~x -p shape=3,scale=5,threshold=10,time~x=0.5 --at x=0,1 -n 30 --seed 1'
    same "$sample | censor-mle -d 'cdf:1-exp(-((t-m)/s)^k)' --support m,inf -Q loglik,time~x --digits 7 -c estimate" \
        "$sample | censor-mle -Q loglik,time~x --digits 7 -c estimate"
}

@test "a range's end may hold the maximum beside an end of the support" {
    ok "echo 2 2.1 2.3 2.2 2.9 2.5 2.4 2.7 2.6 2.8 | censor-mle -d 'sf:(m/t)^a*exp(-c*(t-m))' --support m,inf"
    is a estimate 0
    near c estimate 10/4.5
}
