#!/usr/bin/env bats
load helpers

@test "the estimates match published values, and Turnbull's is a maximum" {
    "$BUILD/unit/empirical"
}

@test "criteria and distance of a complete sample, as from SciPy" {
    ok 'censor-gof -B 0 -d weibull,lognormal repairs.txt'
    [[ ${lines[0]} == $'dist\tk\tloglik\taic\taicc\tbic\tks\tp\tflag' && ${lines[1]} == lognormal* ]]
    near dist=weibull aic 212.939428
    near dist=weibull aicc '212.939428 + 12 / 43'
    near dist=weibull bic '212.939428 - 4 + 2 * log(46)'
    near dist=weibull ks 0.120437898
    is dist=weibull p NA
}

@test "distances under censoring, inspection and late entry, as from R's survfit and isoreg" {
    ok 'censor-gof -d weibull fans.txt'
    near dist=weibull aic 274.3054399
    near dist=weibull bic '274.3054399 - 4 + 2 * log(70)'
    near dist=weibull ks 0.06344589838
    ok 'censor-gof -d weibull turbine.txt'
    near dist=weibull ks 0.1103498372
    ok "awk '/^time/ || (!/^#/ && \$4 > 781)' channing-men.txt | censor-gof -d exp"
    near dist=exp ks 0.4169363081
    says 'entry ages'
    ok 'censor-gof -d exp channing-men.txt'
    says 'had failed by age 781'
}

@test "the distance runs on to the last survivor" {
    ok 'echo 0.1 5+ 5+ 5+ | censor-gof -d exp --fix scale=1'
    near dist=exp ks '0.75 - exp(-5)'
    is dist=exp k 0
}

@test "missed failures come before the one that is seen" {
    for plan in doubly:s=3,r=4 progressive:remove=0,0,skip=2; do
        ok "echo 0.1 0.2 1 1.5 | censor-apply --seed 1 -s $plan | censor-gof -B 0 -d exp --fix scale=1"
        near dist=exp ks 'exp(-1.5)'
    done
}

@test "under a load, a unit at risk counts as that load" {
    # The estimate falls to 1/2 at time 1, and to 1/2 * (1 - 1/4) at 2.
    ok 'echo 1 2 | censor-apply --load 1,4 | censor-gof -B 0 -d exp --fix scale=100'
    near dist=exp ks 'exp(-0.02) - 3 / 8'
    ok 'censor-apply -n 5 --load 1,1.2,1.4,1.6,1.8 systems.txt | censor-gof -d exp'
    is dist=exp ks NA
    says 'under a load'
}

@test "with nothing estimated, p is that of R's exact ks.test" {
    ok 'censor-gof -d exp --fix scale=70 -B 19999 bearings.txt'
    near dist=exp p 0.01488 +-0.003
}

@test "with a mean and sd estimated, p is that of Lilliefors's test" {
    # Dallal and Wilkinson's (1986) formula, at n = 23 and D = 0.188672.
    ok 'censor-gof -d normal -B 9999 bearings.txt'
    near dist=normal p 'exp(-7.01256 * 0.188672^2 * 25.78019 + 2.99587 * 0.188672 * sqrt(25.78019) - 0.122119 + 0.974598 / sqrt(23) + 1.67997 / 23)' +-0.012
}

@test "under the true family p is uniform" {
    for design in '-n 20 -s progressive:remove=5,0*8,5' '-n 40 -s interval:at=2,3,4,5,7' \
        '-n 4 --systems 5 --load 1,2,3,4'; do
        ok "set -f; censor-sim -d weibull -p shape=2,scale=5 $design -R 400 --seed 1 |
            censor-gof -d weibull -B 19 -c p -H | awk '{ low += \$1 <= 0.25 } END { print low / NR }'"
        agree "$output" 0.25 +-0.065
    done
}

@test "p needs a plan, which -s may give" {
    local rows="censor-apply -s type2:r=18 bearings.txt | grep -v '^#'"
    ok "$rows | censor-gof -d weibull"
    is dist=weibull p NA
    says 'name it with -s'
    same "$rows | censor-gof -d weibull -s type2:r=18" 'censor-apply -s type2:r=18 bearings.txt | censor-gof -d weibull'
}

@test "by default the first 17 families are ranked, and those with no fit come last" {
    same 'censor-gof -B 0 -H -c dist bearings.txt | sort' \
        'censor-mle --list-families -H -c family | head -n 17 | sort'
    ok 'censor-gof -B 0 bearings.txt'
    [[ ${lines[1]} == rayleigh* && ${lines[-1]} == *no-mle ]]
    is dist=lomax flag no-mle
    awk '/no-mle$/ { unfitted = 1; next } unfitted { exit 1 }' <<<"$output"
    sed '1d; /no-mle$/,$d' <<<"$output" | cut -f 4 | sort -c -g
    is dist=exp2 flag boundary
    ok 'censor-gof -B 0 -d all bearings.txt'
    near dist=sev loglik -120.033412
}

@test "the status is 3 only when no family fits" {
    ok 'censor-gof -B 0 -d lomax -d exp bearings.txt'
    exits 3 'censor-gof -d lomax bearings.txt'
    exits 3 'echo 5+ 6+ | censor-gof'
    is dist=weibull flag no-mle
}

@test "a formula is ranked beside the names" {
    ok "censor-gof -B 99 -d 'ge,cdf:(1-exp(-b*t))^a' bearings.txt"
    near 'dist=cdf:(1-exp(-b*t))^a' ks "$(cell dist=ge ks)"
    near 'dist=cdf:(1-exp(-b*t))^a' p "$(cell dist=ge p)" +-0.011
}

@test "groups are judged apart, unless they share a parameter" {
    ok "awk '\$1 == \"y\" { print \$2 }' fibres.txt | censor-gof -B 0 -d weibull"
    local bic ks
    bic=$(cell dist=weibull bic) ks=$(cell dist=weibull ks)
    ok 'censor-gof -B 0 -d weibull fibres.txt'
    near group=y bic "$bic"
    near group=y ks "$ks"
    ok 'censor-gof -B 0 -d weibull --common shape fibres.txt'
    is group=all k 3
}

@test "resamples with no estimate are counted, and many make the row unstable" {
    ok 'censor-gof -d lomax -B 199 repairs.txt'
    is dist=lomax flag unstable
    says 'of 199 resamples have no estimate'
}

@test "a large sample gets a p only on request, and a huge count costs nothing" {
    local sample='censor-sim -d exp -p scale=1 -n 20001 -s type2:r=20 --seed 1'
    ok "$sample | censor-gof -d exp"
    says 'ask for it with -B'
    ok "$sample | censor-gof -d exp -B 9"
    near dist=exp p 0.55 +-0.451
    ok "printf 'time status count\n1 fail 1e12\n3 fail 1e12\n' | censor-gof -d exp -B 9"
    near dist=exp ks '1 - exp(-0.5)'
    says 'too many units'
}

@test "the bytes do not depend on the threads" {
    same 'censor-gof -j 1 -B 99 -d weibull,lomax repairs.txt' 'censor-gof -j 3 -B 99 -d weibull,lomax repairs.txt'
    local study='censor-sim -d exp -p scale=1 -n 10 -R 40 --seed 1 | censor-gof -B 19 -d exp,weibull'
    same "$study -j 1" "$study -j 3"
}

@test "bad input is refused" {
    refuses 2 lognormal 'censor-gof -d weibull,wiebull bearings.txt'
    refuses 2 twice 'censor-gof -d exp -d exp bearings.txt'
    refuses 2 'with -d' 'censor-gof --fix shape=2 bearings.txt'
    refuses 2 'for exp, --fix' 'censor-gof -d weibull,exp --fix shape=2 bearings.txt'
    refuses 1 ':2:' "printf '1\n-2\n3\n' | censor-gof"
    ok "printf '1\n-2\n3\n' | censor-gof -d normal,weibull"
    is dist=weibull flag no-mle
}

@test "a note doubts a best family that allows negative times or sits on a boundary" {
    ok 'echo 1 8 9 10 11 12 19 | censor-gof -B 0 -d normal,exp'
    says 'normal, gives 2.2% of lifetimes a negative time' # pnorm(-10 / sqrt(172 / 7))
    ok 'censor-gof -B 0 -d exp2,weibull fans.txt'
    says 'exp2, has an estimate on the boundary'
    ok 'censor-gof -B 0 -d lognormal,normal bearings.txt'
    never_says 'best family'
}
