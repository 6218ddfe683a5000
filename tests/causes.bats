#!/usr/bin/env bats
# Fits under causes of failure and horizons. Figures are R's: optim, integrate and survreg.
load helpers

MASKED='--cause cause masked.txt'

# Total times on test of 14 and 20. Group x has 3 failures from a; y has 2 from each of a and b.
TWO="printf '%s\n' 'group time status cause' 'x 1 1 a' 'x 2 1 a' 'x 5 1 a' 'x 6 0 NA' \
    'y 1 1 b' 'y 3 1 a' 'y 4 1 b' 'y 5 1 a' 'y 7 0 NA'"

@test "masked failures: estimates, and a share with its profile" {
    ok "censor-mle -d weibull $MASKED"
    near shape,cause=seal estimate 0.65781179
    near scale,cause=wear estimate 61.421912
    near loglik,cause=all estimate -176.50367217 1e-9
    ok "censor-ci -d weibull -Q share $MASKED"
    near share,cause=seal estimate 0.45758884
    near share,cause=seal lower 0.30337000
    near share,cause=seal upper 0.61857898
    near share,cause=wear lower '1 - 0.61857898'
}

@test "a cause has its own family and coefficients, by either route" {
    for route in '' '-m wald,boot-p -B 1'; do
        ok "censor-ci $route -d melanoma=lognormal -d exp --cause cause -x 'log(thickness)' melanoma.txt | grep -v boot-p"
        near 'meanlog~log(thickness),cause=melanoma' estimate -0.80684783
        near 'meanlog~log(thickness),cause=melanoma' se 0.14848937
    done
}

@test "exponential causes have closed forms" {
    ok "$TWO | grep -v ^x | censor-mle -d exp --cause cause -Q rate,mean,share,incidence:5"
    near rate,cause=b estimate 2/20
    near mean,cause=a estimate 20/2
    near mean,cause=all estimate 20/4
    near mean,cause=all se 20/4/2
    near share,cause=a se 'sqrt(0.25 / 4)'
    near incidence:5,cause=b estimate '(1 - exp(-1)) / 2'
    ok "$TWO | grep -v ^x | censor-mle -d exp --cause cause -Q mean --without a"
    near mean,cause=all estimate 20/2
    ok "$TWO | censor-mle -d exp --cause cause --common scale"
    near scale,group=all,cause=all estimate '2 * 34 / 7'
    ok "$TWO | censor-mle -d exp --cause cause --common scale.a --fix scale.b=9"
    near scale,group=all,cause=a estimate 34/5
}

@test "a cause with no failure spoils nothing" {
    exits 3 "$TWO | censor-mle -d exp --cause cause -Q scale,mean,share"
    is scale,group=x,cause=b flag no-mle
    is share,group=x,cause=b flag no-mle
    near scale,group=x,cause=a estimate 14/3
    near mean,group=x,cause=all estimate 14/3
    is share,group=x,cause=a flag boundary
    exits 3 "$TWO | censor-ci -d weibull --common shape --cause cause -Q median"
    is median,group=x,cause=b flag no-mle
    is median,group=x,cause=a flag ok
    is median,group=x,cause=all flag unstable
    ok "$TWO | censor-ci -d exp --cause cause -m chi2 --side lower"
    near scale,group=x,cause=b lower '14 / -log(0.05)'
}

@test "a cause that runs off leaves the others their estimates, in doubt" {
    ok 'censor-mle -d weibull --cause cause inspected.txt'
    shape=$(cell shape,cause=wear estimate)
    exits 3 '(cat inspected.txt; echo 0 15 1 rare) | censor-mle -d weibull --cause cause'
    is shape,cause=rare flag no-mle
    is loglik flag no-mle
    is shape,cause=wear flag unstable
    near shape,cause=wear estimate "$shape" 1e-3
}

@test "masked failures alone can bring a cause in" {
    # With rates r, s and r over a time of 22, the likelihood is r^2 (r + s)^20 exp(-22 (2r + s)).
    ok "printf '%s\n' 'time count cause' '1 1 a' '1 1 c' '1 10 a|b' '1 10 b|c' |
        censor-mle -d exp --cause cause --status none -Q rate"
    near rate,cause=a estimate 2/22
    near rate,cause=b estimate 18/22
}

@test "the mean is every cause's and the unit's, though one family has it as a parameter" {
    ok "censor-mle -d seal=normal -d exp -Q mean $MASKED -H -c cause"
    prints $'seal\nwear\nall'
}

@test "a study has each cause's truth, and the unit's" {
    ok 'censor-sim -d exp --causes b,a -p scale=2 -p scale=3 -n 30 --seed 1 | censor-mle -Q scale,share,mean'
    is scale,cause=b truth 2
    near share,cause=a truth 0.4
    near mean,cause=all truth 1.2
    ok 'censor-sim -d weibull --causes a,b -p shape=2,scale=2 -p shape=2,scale=3 -n 30 --seed 1 | censor-mle --common shape'
    is shape,cause=all truth 2
}

@test "options that name no cause, and methods that take none, are refused" {
    refuses 2 'shape.seal, scale.seal' "censor-mle -d weibull --fix shape.gear=2 $MASKED"
    refuses 2 "unknown cause 'gear'; use one of: seal, wear" "censor-mle -d weibull -Q mean --without gear $MASKED"
    refuses 2 "unknown cause 'gear'" "censor-mle -d gear=exp $MASKED"
    refuses 2 'the cause wear has no family' "censor-mle -d seal=exp $MASKED"
    refuses 2 'leaves no cause' "censor-mle -d exp -Q mean --without seal,wear $MASKED"
    refuses 2 'name their column with --cause' 'censor-mle -d exp -Q share masked.txt'
    refuses 2 'takes no causes' "censor-mle -d exp -m em $MASKED"
    refuses 2 'would jump' "censor-mle -d exp2 $MASKED"
    refuses 2 'the limit is 24' "seq 13 | awk 'BEGIN { print \"time cause\" } { print \$1, \$1 }' | censor-mle -d weibull --cause cause"
}

@test "a horizon divides each term, and may leave no scale" {
    ok "printf '%s %s\n' time by .3 4 .8 4 1.1 6 1.9 6 2.4 6 2.6 8 3.5 8 4.2 8 5.5 9 7.1 9 |
        censor-mle -d weibull --horizon by"
    near shape estimate 1.1665740
    near scale estimate 5.6915100
    near loglik estimate -18.457832772 1e-9
    # An exponential's truncated mean is below half the horizon.
    late="printf '%s %s\n' time by 3 10 6 10 8 10"
    exits 3 "$late | censor-mle -d exp --horizon by"
    is scale flag no-mle
    refuses 2 'only the failures are known' "$late | censor-ci -d exp --horizon by -m chi2"
    refuses 2 'only the failures are known' "$late | censor-mle -d exp --horizon by -m blue"
}

@test "chi2 pools the time on test of causes that share a scale" {
    ok "$TWO | grep -v ^x | censor-ci -d exp --cause cause --common scale -m chi2"
    near scale lower '4 * 20 / 20.483177351' # qchisq(0.975, 10)
    near scale upper '4 * 20 / 2.179730747'  # qchisq(0.025, 8)
    refuses 2 'reciprocal of another' "$TWO | censor-mle -d a=exp,b=gamma --cause cause --common rate"
}

@test "a range goes to the cause whose family is a formula" {
    ok "$TWO | grep -v ^x | censor-mle -d 'b=sf:exp(-k*t)' -d exp --range k=0,9 --cause cause"
    near k estimate 2/20
}

@test "loads of 1 give the plain likelihood, with causes and missed ranks" {
    local sim='censor-sim --causes a,b -d weibull -p shape=2,scale=4 -p shape=1,scale=9 -n 4 --systems 30 --load 1,1,1,1'
    sim+=' -s multiply:ranks=2,4 --seed 1'
    same "$sim | censor-mle --digits 8" "$sim | grep -v '#: load' | censor-mle --digits 8"
    refuses 1 'write NA for it' "$sim | sed '/left/s/NA\$/a/' | censor-mle"
}

@test "a cause that is a mixture of far parts keeps its digits" {
    ok "$TWO | grep -v ^x | censor-mle --cause cause -d a=exp -d 'b=mix(weibull,weibull)' -Q incidence:2000 \
        --fix scale.a=1000,shape1=5,scale1=10,shape2=5,scale2=1000,weight=0.3"
    near incidence:2000,cause=b estimate 0.583092150367 1e-10 # mpmath
}

@test "rounding under a far horizon is not taken for the end of a profile" {
    # By mpmath, the deviance never passes 0.42 as sdlog grows.
    ok "printf '%s 0.7\n' .4488 .6109 .6165 .6262 .6171 .5082 .6601 .4819 .5623 .5464 .5763 .6207 .3965 .4374 .6651 .6004 \
        .4578 .6802 .591 .4991 .6494 .4462 .6726 .6874 .2507 | sed '1i time by' | censor-ci -d lognormal --horizon by"
    is sdlog upper inf
}

@test "a plan that stops within a tie favours no cause" {
    ok "printf '%s\n' 'time count cause' '1 60 a' '1 20 b' | censor-apply --cause cause -s type2:r=40 | censor-mle -d exp -Q share"
    near share,cause=a estimate 0.75
}
