#!/usr/bin/env bats
# censor-bayes and censor-predict under causes, combined families and horizons. Decimals that are no formula are
# SciPy's integrals of the densities as defined.
load helpers

# The time on test is 48. Causes a and b have 2 failures and 1, and one more is masked.
KNOWN='time status cause\n2 fail a\n5 fail b\n9 fail a\n4 right NA\n14 right NA\n14 right NA\n'
MASKED=${KNOWN/4 right NA/4 fail ?}
# Group g has a time on test of 30. Group h has 28, and no failure from b.
GROUPED='group time status cause\ng 2 fail a\ng 5 fail b\ng 9 fail a\ng 14 right NA\nh 3 fail a\nh 7 fail a\nh 8 fail a\nh 10 right NA\n'
CURED="printf 'time status count\n2 fail 1\n5 fail 1\n9 fail 1\n14 right 7\n'"
TRUNCATED="printf 'time horizon\n1 5\n2 5\n4 5\n3 10\n'"
TWO_KINDS='echo 0.1 0.2 0.4 0.5 0.9 6 11 17'

# with_causes ROWS TOOL: the start of a pipeline.
with_causes() {
    echo "printf '$1' | censor-$2 --cause cause"
}

@test "exponential causes have conjugate posteriors, and beta shares" {
    ok "$(with_causes "$KNOWN" bayes) -d exp --prior rate=gamma:2,10 --prior rate.b=gamma:4,10 -Q rate,hazard:1,share"
    near rate,cause=a estimate '4 / 58'
    near rate,cause=b estimate '5 / 58'
    near hazard:1,cause=all estimate '9 / 58'
    near share,cause=a estimate '4 / 9'
    near share,cause=a se 'sqrt(20 / 810)' 1e-5
}

@test "a masked failure adds to the total rate, and leaves the shares be" {
    local command
    command="$(with_causes "$MASKED" bayes) -d exp --prior rate=gamma:2,10"
    ok "$command -Q rate,hazard:1 -m quad,mcmc,is -N 4000"
    near rate,cause=a,method=quad estimate '8 / 58 * 4 / 7'
    near rate,cause=a,method=mcmc estimate '8 / 58 * 4 / 7' 0.04
    near rate,cause=a,method=is estimate '8 / 58 * 4 / 7' 0.04
    near hazard:1,cause=all,method=quad estimate '8 / 58'
}

@test "a prior on what the causes share counts once" {
    ok "$(with_causes "$KNOWN" bayes) -d exp --common rate --prior rate=gamma:2,10 -Q rate"
    near rate,cause=all estimate '5 / (10 + 2 * 48)'
}

@test "a prior may name a cause, a group or both, and passes over a cause that has the value fixed" {
    ok "$(with_causes "$GROUPED" bayes) -d exp -Q rate --prior rate=gamma:1,10 --prior rate.b=gamma:2,10 \
        --prior rate.h=gamma:3,10 --prior rate.b.h=gamma:4,10"
    near group=g,cause=a estimate '3 / 40'
    near group=g,cause=b estimate '3 / 40'
    near group=h,cause=a estimate '6 / 38'
    near group=h,cause=b estimate '4 / 38'
    ok "$(with_causes "$KNOWN" bayes) -d exp --fix rate.a=1 --prior rate=gamma:2,10 -Q rate"
    near rate estimate '3 / 58'
}

@test "priors that cannot be placed among the causes" {
    local command
    command="$(with_causes "$KNOWN" bayes) -d exp"
    refuses 2 'names a cause that the sample lacks; use one of: a, b' "$command --prior rate.c=flat"
    refuses 2 "no cause has a parameter 'shape'" "$command --prior shape=flat"
    refuses 2 'the causes share that parameter' "$command --common rate --prior rate.b=flat"
    refuses 2 'is fixed' "$command --fix rate.a=1 --prior rate.a=flat"
    refuses 2 'two priors' "$command --prior rate.a=flat --prior scale.a=flat"
    refuses 2 'tilted takes no causes' "${command}2 --prior location=tilted:1,5"
}

@test "a cause with no failure spoils only the rows that rest on it" {
    exits 3 "$(with_causes "$GROUPED" bayes) -d exp -Q rate,hazard:1"
    near rate,group=h,cause=a estimate '3 / 28'
    is rate,group=h,cause=b flag improper
    is hazard:1,group=h,cause=all flag improper
    exits 3 "$(with_causes "${GROUPED}h 2 fail ?\n" bayes) -d exp -Q rate,hazard:1 --without b"
    near rate,group=h,cause=a estimate '4 / 30'
    near hazard:1,group=h,cause=all estimate '4 / 30'
    is rate,group=h,cause=b flag improper
}

@test "nor does a separate cause whose posterior is improper" {
    local rows='time status cause\n2 fail a\n5 fail a\n9 fail a\n14 fail b\n' model='-d a=exp -d b=weibull'
    exits 3 "$(with_causes "$rows" bayes) $model -Q hazard:1 --without b"
    is cause=b flag improper
    near cause=all estimate '3 / 30'
    ok "$(with_causes "$rows" predict) $model -Q new:1/1 --without b --loss absolute"
    near new:1/1 estimate '30 * (2 ^ (1 / 3) - 1)' 1e-5
    exits 3 "$(with_causes "$rows" predict) $model -Q new:1/1"
    says 'shape.b goes to'
}

@test "draws under causes are joint" {
    ok "$(with_causes "$MASKED" bayes) -d exp --prior rate=gamma:2,10 -Q rate,hazard:1 --draws -N 8"
    [[ $output == *$'rate.a\thazard:1.a\trate.b\thazard:1.b\thazard:1.all\n'* ]]
    awk '/^[0-9]/ { rows++; off += (($3 + $5) / $7 - 1) ^ 2 > 1e-12 } END { exit off || rows != 8 }' <<<"$output"
}

@test "predictions are of any cause that is not left out" {
    local command
    command="$(with_causes "$KNOWN" predict) -d exp --prior rate=gamma:2,10 -Q new:1/1,within:10 -m bayes,plugin"
    ok "$command"
    near new:1/1,cause=all,method=bayes estimate '58 / 6'
    near within:10,method=bayes estimate '3 * (1 - (58 / 68) ^ 7)'
    ok "$command --without b"
    near new:1/1,method=bayes estimate '58 / 3'
    near new:1/1,method=plugin estimate '48 / 2'
    exits 3 "$(with_causes "$GROUPED" predict) -d exp -Q new:1/1 -m bayes,plugin"
    is group=h,method=bayes flag improper
    near group=h,method=plugin estimate '28 / 3'
}

@test "under steps each cause has its own pace" {
    local command
    command="$(with_causes 'time status cause\n2 fail a\n5 fail b\n3 fail a\n8 right NA\n' predict) -d exp -m plugin \
        --steps from=0,10,v=0,1 -x v --fix scale~v.a=-1,scale~v.b=0 --loss"
    ok "$command squared -Q within:5"
    near within:5 estimate '1 - exp(-(2 * 3 + 3 * (2 * exp(1) + 1)) / 18)'
    ok "$command absolute -Q next:1 --without b"
    near next:1 estimate '10 + (9 * log(2) - 2) / exp(1)'
}

@test "cure: the posterior, and failures that may never come" {
    ok "$CURED | censor-bayes -d 'cure(exp)' --prior rate=gamma:2,10 -Q fraction,mean"
    near fraction estimate 0.44900804
    is mean estimate inf
    ok "$CURED | censor-predict -d 'cure(exp)' --prior rate=gamma:2,10 -Q next:1,new:1/1,new:2/5 --loss absolute"
    near next:1 estimate 33.725959 1e-5
    is next:1 upper inf
    is next:1 flag ok
    near new:1/1 lower 0.47924027 1e-5
    is new:1/1 estimate inf
    near new:2/5 estimate 14.249566 1e-5
    ok "$CURED | censor-predict -d 'cure(exp)' --prior rate=gamma:2,10 -Q within:10"
    near within:10 estimate 0.6609555 1e-5
    exits 3 "printf 'time status count\n5 left 4\n5 right 10\n10 left 6\n10 right 8\n' | censor-bayes -d 'cure(exp)'"
    says 'infinite mass as scale goes to 0'
}

@test "shift: an unbounded likelihood has a finite integral, unless the first failure is tied" {
    ok 'echo 3 4 7 12 | censor-bayes -d gamma3 --fix shape=0.5 --prior rate=gamma:2,10'
    near threshold estimate 2.5511051 1e-5
    near rate estimate 0.15618747 1e-5
    exits 3 'echo 3 3 4 5 6 7 8 9 12 13 | censor-bayes -d weibull3'
    says 'tied at the earliest time'
    ok 'echo 3 4 7 12 | censor-bayes -d gamma3 --fix shape=0.1,rate=1'
    is threshold flag unstable
    refuses 2 'exp2 alone' "echo 3 4 7 | censor-bayes -d 'shift(exp)' --prior threshold=tilted:1,5"
    refuses 2 'exp2 alone' "echo 3 4 7 | censor-bayes -d 'sf:(m/t)^a' --support m,inf --prior m=tilted:1,5"
    local forecast='censor-predict -Q new:1/5 --side upper -c estimate,lower,upper --digits 5 bearings.txt'
    same "$forecast -d exp2" "$forecast -d 'shift(exp)'"
}

@test "mix and min need proper priors" {
    exits 3 "$TWO_KINDS | censor-bayes -d 'mix(exp,exp)' --prior rate1=gamma:2,2"
    says 'use --prior or --fix for scale2'
    exits 3 "$TWO_KINDS | censor-predict -d 'min(exp,weibull)' -Q new:1/1"
    is new:1/1 flag improper
    refuses 2 'follows one peak' "$TWO_KINDS | censor-bayes -d 'mix(exp,exp)' -m quad"
}

@test "a mixture's parts are in order of median, whichever the priors favour" {
    local command="$TWO_KINDS | censor-bayes -d 'mix(exp,exp)' -Q rate1,rate2,weight -N 4000"
    ok "$command --prior rate1=gamma:2,2 --prior rate2=gamma:2,2 -m mcmc,is"
    near rate1,method=mcmc estimate 1.5939767 0.04
    near rate2,method=mcmc estimate 0.16661816 0.04
    near weight,method=is estimate 0.49753529 0.04
    ok "$command --prior rate1=gamma:3,20 --prior rate2=gamma:3,1"
    near rate1 estimate 2.7939657 0.04
    is rate1 flag ok
    ok "$command --prior rate1=gamma:2,2 --prior rate2=gamma:2,2 --draws"
    awk '/^[0-9]/ { rows++; off += $3 < $4 } END { exit off || rows != 4000 }' <<<"$output"
}

@test "horizons: the likelihood levels off, and only new units are predicted" {
    exits 3 "$TRUNCATED | censor-bayes -d exp --horizon horizon"
    says 'infinite mass as scale goes to inf'
    local model='-d exp --horizon horizon --prior rate=gamma:2,10'
    ok "$TRUNCATED | censor-bayes $model -Q rate -m quad,mcmc -N 4000"
    near method=quad estimate 0.18390141
    near method=mcmc estimate 0.18390141 0.04
    ok "$TRUNCATED | censor-predict $model -Q new:1/1 --loss absolute"
    near new:1/1 estimate 4.3661779
    refuses 2 'does not say who is still at risk' "$TRUNCATED | censor-predict $model -Q within:5"
}

@test "a mixture's weight is a quantity among its draws, and not their weight" {
    local bayes="echo 1 2 3 20 30 45 60 | censor-bayes -d 'mix(exp,exp)' --fix scale1=2,scale2=40 -N 4000 --interval equal"
    ok "$bayes -m quad"
    local exact
    exact=$(cell weight estimate)
    for method in mcmc is; do
        ok "$bayes -m $method --draws | censor-ci"
        near weight estimate "$exact" +-0.02
    done
    ok "$bayes --draws | censor-plot -k histogram -Q weight --script"
}

@test "with much mass at infinity, the shortest interval starts as late as it can" {
    local bayes="echo 1 2 3 4 6 40+ 40+ 40+ | censor-bayes -d 'cure(exp)' --fix scale=3 -Q median --loss absolute"
    ok "$bayes --side lower"
    local latest
    latest=$(cell median lower)
    ok "$bayes -m quad,mcmc"
    near median,method=quad lower "$latest"
    near median,method=mcmc lower "$latest" +-0.1
}

@test "a formula that leaves some units alive for ever keeps them in a forecast" {
    ok "echo 1 2 3 | censor-predict -d 'cumhaz:a/b*(1-exp(-b*t))' -m plugin --fix a=0.3,b=0.2 -l 0.8 -Q new:1/1 --loss absolute"
    near new:1/1 estimate '-log(1 - log(2) / 1.5) / 0.2'
    is new:1/1 upper inf
}
