#!/usr/bin/env bats
# censor-bayes. Decimals that are no formula are quantiles and integrals from R 4.2 or mpmath, or the papers' values.
load helpers
load calibration

# With 3 failures in a time on test of 30, this prior makes the rate gamma(5, 40).
CONJUGATE='echo 2 5 9 14+ | censor-bayes -d exp --prior rate=gamma:2,10'
NORMAL='echo 4.1 5.3 6.2 7.9 8.4 10.6 | censor-bayes -d normal'
PAPER='censor-apply -q -s unified:k=14,r=16,t1=90,t2=105 bearings.txt |
    censor-bayes -d ge --prior shape=gamma:4.5,1 --prior rate=gamma:0.03,1'
TWO_GROUPS="printf 'group time\na 1\na 4\na 7\nb 2\nb 3\nb 6\nb 13\n' | censor-bayes -d exp"

# flags PIPELINE: leaves its distinct lines in $output.
flags() {
    ok "{ $1; } | sort -u | paste -s -d ' '"
}

@test "the integrators get known integrals" {
    "$BUILD/unit/integrals"
}

@test "quad, mcmc and is agree on every family" {
    cd "$ROOT"
    "$BUILD/unit/posteriors"
}

@test "a conjugate posterior, with shortest intervals on each quantity's own scale" {
    ok "$CONJUGATE -Q rate,scale,survival:8"
    near rate estimate '5 / 40'
    near rate se 'sqrt(5) / 40'
    near rate lower 0.03017400256
    near rate upper 0.23575542457
    near scale estimate '40 / 4'
    near scale se '10 / sqrt(3)'
    near scale lower 2.934036253
    near scale upper 20.589224469
    near survival:8 estimate '(40 / 48) ^ 5'
    [[ -z $stderr ]]
}

@test "equal tails, and one side" {
    ok "$CONJUGATE -Q rate --interval equal"
    near rate lower 0.04058715975
    near rate upper 0.25603971689
    ok "$CONJUGATE -Q rate,survival:8 --side lower -l 0.9"
    near rate lower 0.06081477565
    is rate upper inf
    is survival:8 upper 1
}

@test "every loss" {
    ok "$CONJUGATE -Q rate --loss absolute"
    near rate estimate 0.11677272207
    ok "$CONJUGATE -Q rate --loss linex:7"
    near rate estimate '5 / 7 * log(1 + 7 / 40)'
    ok "$CONJUGATE -Q rate --loss linex:-7"
    near rate estimate '-5 / 7 * log(1 - 7 / 40)'
    ok "$CONJUGATE -Q rate --loss entropy:2"
    near rate estimate 'sqrt(4 * 3) / 40'
    ok "$CONJUGATE -Q rate --loss entropy:2 -m is"
    near rate estimate 'sqrt(4 * 3) / 40' 0.02
    ok "$CONJUGATE -Q rate --loss linex:-50"
    is rate flag unstable
}

@test "a linex estimate that is lost in the rounding of a huge median is flagged" {
    ok "censor-sim -d normal -p mean=5,sd=2 -n 6,6 -s type1:t=5 --seed 4108 |
        censor-bayes --prior mean=gamma:0.5,0.1 --prior sd=gamma:2,1 -Q ratio:survival:15 --loss linex:0.3"
    is ratio:survival:15 flag unstable
}

# The scale is invgamma(12, 344440): E exp(-C scale) is a Bessel function, and E scale^-Q a ratio of gammas.
@test "linex and entropy keep their digits however far out their weight lies" {
    local tool='censor-bayes -d exp fans.txt --loss'
    ok "$tool linex:0.1"
    near scale estimate 3278.47709583
    is scale flag unstable # it all comes from beyond the cut
    ok "$tool linex:10"
    near scale estimate 364.217904619
    ok "$tool linex:1e6"
    near scale estimate 1.17364439799
    ok "$tool linex:1e-14"
    near scale estimate '344440 / 11'
    ok "$tool entropy:300"
    near scale estimate 2648.63728029
    ok "$tool linex:10 -m mcmc,is"
    for method in mcmc is; do
        near "method=$method" estimate 10000 0.9 # the least draw, and no overflow
        is "method=$method" flag unstable
    done
}

# The rate is gamma(5, 40), so E S^-1 = E exp(T rate) is infinite from T = 40, and E S^Q = (1 + Q T / 40)^-5.
@test "entropy takes the logarithm of a quantity that a double cannot hold" {
    ok "$CONJUGATE -Q survival:1e4 --loss entropy:-0.01 -m quad,mcmc"
    agree "$(cell method=quad estimate | awk '{ print log($1) }')" '-500 * log(3.5)'
    agree "$(cell method=mcmc estimate | awk '{ print log($1) }')" '-500 * log(3.5)' 0.015
    flags "$CONJUGATE -Hc flag -Q survival:1e4 --loss entropy:1 -m quad,mcmc,is"
    prints unstable
    flags 'censor-bayes -Hc flag -d weibull -Q scale --loss entropy:1 -m quad,mcmc,is,lindley hard/four-of-twenty.txt'
    prints unstable
}

# The location's density is positive at 0, so no negative power of it from -1 down has a mean.
@test "entropy is doubted where its mean diverges at 0" {
    flags 'echo 3 4 7 10 | censor-bayes -Hc flag -d exp2 -Q location --loss entropy:3 -m quad,mcmc,is'
    prints unstable
}

@test "every kind of prior" {
    local sample='echo 2 5 9 14+ | censor-bayes -d exp'
    ok "$sample --prior scale=invgamma:2,10"
    near scale estimate 10
    ok "$sample --prior scale=flat -Q rate"
    near rate estimate '2 / 30'
    ok "$sample --prior rate=gamma:-1,0 -Q rate"
    near rate estimate '2 / 30'
    ok "$sample --prior scale=lognormal:2,0.5"
    near scale estimate 9.339102837
    ok "$sample --prior scale=normal:8,3"
    near scale estimate 8.982129127
    ok "$sample --prior rate=uniform:0.1,0.2 -Q rate,mean"
    near rate estimate 0.1425206474
    near rate lower 0.1
    near mean lower 5
    ok "$sample"
    says 'priors: scale 1/x (the default)'
}

@test "a normal sample gives Student's, the chi and the noncentral t laws" {
    ok "$NORMAL -Q mean,sd,quantile:0.1,survival:9 --interval equal"
    near mean se 1.238913801
    near mean lower 4.616452614
    near sd estimate 2.795929047
    near sd upper 5.765295107
    near quantile:0.1 lower -1.304010367
    near quantile:0.1 upper 6.013223475
    near survival:9 estimate 0.2421679733
}

@test "a formula gives its built-in family's posterior, in any unit of time" {
    ok 'censor-bayes -d weibull -Q shape,median bearings.txt'
    local shape median
    shape=$(cell shape upper) median=$(cell median se)
    ok "sed '/#/d; s/\$/e-9/' bearings.txt | censor-bayes -d 'cumhaz:(t/b)^a' -Q a,median"
    near a upper "$shape"
    near median se "$median * 1e-9"
}

@test "the papers' posteriors" {
    ok "$PAPER -m quad,lindley"
    near shape,method=quad estimate 4.58583676
    near rate,method=quad upper 0.0410257881
    near shape,method=lindley estimate 4.53063261
    is shape,method=lindley se NA
    ok 'censor-apply -n 5 --load 1,1.2,1.4,1.6,1.8 systems.txt |
        censor-bayes -d exp2 --prior scale=invgamma:2,20 --prior location=tilted:1,4'
    near location estimate 2.15051618
    near scale estimate 100.647809
    ok 'censor-bayes -d exp2 --common location fibres.txt'
    near location,group=all estimate 0.356191668
    near scale,group=y estimate 0.702416345
}

# The location's density is proportional to (24 - 4 location)^-4 below the first failure, 3.
@test "exp2 has an edge, and its survival an atom" {
    ok 'echo 3 4 7 10 | censor-bayes -d exp2 --prior location=flat -Q location,survival:2'
    near location estimate '3 - 3 / 2'
    near location lower '6 - 3 / 0.05 ^ (1 / 3)'
    is location upper 3
    near survival:2 estimate '1 - (3 / 4) ^ 3 / 5'
    is survival:2 upper 1
    never_says grid
}

# Survivors before the first failure put kinks in the density: (23 - 4 x)^-3 below 1, then (22 - 3 x)^-3.
@test "exp2 with a survivor before the first failure" {
    ok 'echo 1+ 5 7 10 | censor-bayes -d exp2 -Q scale --loss entropy:1'
    near scale estimate '((1/19^2 - 1/23^2) / 8 + (1/7^2 - 1/19^2) / 6) / ((1/19^3 - 1/23^3) / 4 + (1/7^3 - 1/19^3) / 3)' 3e-6
}

@test "groups: their own priors, and contrasts" {
    ok "$TWO_GROUPS -Q ratio:rate,diff:mean --interval equal"
    near ratio:rate lower '1.5 * 0.1785834509'
    near ratio:rate upper '1.5 * 4.6516955373'
    near diff:mean estimate '12 / 2 - 24 / 3'
    near diff:mean se 'sqrt(36 + 32)' 1e-5
    ok "$TWO_GROUPS -Q rate --prior rate=gamma:1,1 --prior rate.b=gamma:6,16"
    near group=a estimate '4 / 13'
    near group=b estimate '10 / 40'
    ok "$TWO_GROUPS -Q rate,ratio:rate --common rate"
    near rate estimate '7 / 36'
    is ratio:rate se 0
}

@test "more than 3 free parameters go to mcmc, which agrees with quad" {
    local sample='censor-sim -d weibull -p shape=2,scale=1 -p shape=2,scale=2 -p shape=2,scale=3 -n 12,12,12 --seed 1'
    ok "$sample | censor-bayes --common shape -m quad -Q shape"
    local exact
    exact=$(cell shape estimate)
    ok "$sample | censor-bayes --common shape"
    is shape method mcmc
    is shape flag ok
    near shape estimate "$exact" 0.005
}

@test "a fixed parameter, and a quantity that turns back in the free one" {
    ok 'echo 1 2 3 4+ | censor-bayes -d weibull --fix shape=2 -Q hazard:1'
    near hazard:1 estimate '2 * 3 / 30'
    ok 'censor-bayes -d weibull --fix scale=80 -Q mean bearings.txt'
    near mean lower '80 * 0.8856031944' # the least value of the gamma function
    says grid
}

@test "Lindley's approximation is exact for an exponential rate" {
    ok 'echo 2 5 9 14+ | censor-bayes -d exp --prior rate=gamma:2,0 -Q rate -m lindley'
    near rate estimate '5 / 30'
    ok "$TWO_GROUPS -Q diff:rate -m lindley"
    near diff:rate estimate '3 / 12 - 4 / 24'
    ok 'echo 2 5 9 14+ | censor-bayes -d exp --prior rate=gamma:1,90 -Q rate -m lindley'
    is rate flag unstable
    exits 3 'censor-bayes -d exp2 -m lindley bearings.txt'
    is scale flag no-mle
}

# With d exponential failures it gives the scale's MLE times 1 + 1 / d, which is 1 / sqrt(d) standard errors more.
@test "Lindley's correction may be half a standard error, and no more" {
    ok 'echo 5 7 9 12 | censor-bayes -d exp -m lindley'
    near scale estimate '33 / 4 * 5 / 4'
    is scale flag ok
    ok 'echo 5 7 9 | censor-bayes -d exp -m lindley'
    near scale estimate '21 / 3 * 4 / 3'
    is scale flag unstable
    says 'half its standard error'
    ok 'censor-bayes -d gompertz --prior shape=gamma:2,1 --prior rate=lognormal:0,1.5 -m lindley hard/four-of-twenty.txt'
    is shape flag unstable
    ok "$PAPER -m lindley --loss linex:2"
    is shape flag unstable
    is rate flag ok
}

@test "a sample with no failure needs a proper prior, and no more" {
    ok 'echo 5+ 6+ 7+ | censor-bayes -d exp --prior rate=gamma:2,10 -Q rate'
    near rate estimate '2 / 28'
    refuses 3 'give scale a prior' 'echo 5+ 6+ 7+ | censor-bayes -d exp'
}

# The integral over the shape, with the rate integrated out, is SciPy's.
@test "a vague prior that puts most of the mass by a limiting family" {
    ok 'censor-bayes -d gompertz --prior shape=gamma:0.001,0.001 --prior rate=gamma:0.001,0.001 bearings.txt'
    near shape estimate 0.00229732373
    is shape flag ok
    ok 'echo -1 0 1 | censor-bayes -d normal --fix sd=1 --prior mean=gamma:0.01,0.01'
    is mean flag unstable # some of the mass is below the least double
}

@test "huge counts" {
    ok "printf 'time status count\n1 fail 1e14\n3 right 1e14\n' | censor-bayes -d exp"
    near scale estimate 4
    near scale se 4e-7 1e-5
}

@test "an improper posterior names its parameter, however far below the peak it levels off" {
    refuses 3 'theta goes' 'censor-bayes -d epl repairs.txt'
    is alpha flag improper
    refuses 3 'shape goes to 0' 'censor-sim -d gompertz -p shape=1,rate=0.001 -n 500 --seed 1 | censor-bayes -m mcmc'
    refuses 3 'shape goes to inf' 'censor-bayes -d lomax repairs.txt'
    refuses 3 'k goes to inf' 'censor-bayes -d burr12 --prior c=gamma:2,1 bearings.txt'
    refuses 3 'shape goes to 0' 'censor-bayes -d weibull channing-men.txt'
    refuses 3 'shape goes to 0' 'censor-bayes -d weibull turbine.txt'
    refuses 3 'shape goes to 0' 'echo 3 25+ 25+ | censor-bayes -d weibull'
    refuses 3 'shape goes to inf' 'echo 5 5 5 | censor-bayes -d weibull'
    refuses 3 'scale goes to inf' 'censor-bayes -d weibull --prior scale=flat bearings.txt'
    refuses 3 'a goes to 0' "censor-bayes -d 'cumhaz:a*b*t' bearings.txt"
    refuses 3 'first failure' 'censor-bayes -d exp2 --prior location=uniform:20,30 bearings.txt'
    ok 'censor-bayes -d gompertz --prior shape=gamma:0.5,1 bearings.txt'
    is shape flag ok
}

@test "in a study, just the replicates with under 2 failures are improper" {
    local samples='censor-sim -d weibull -p shape=2,scale=10 -n 4 -s type1:t=9 -R 60 --seed 1'
    same "$samples | awk '\$3 == \"fail\" && ++failures[\$1] == 2 { print \$1 }'" \
        "$samples | censor-bayes -Q shape | awk '\$8 == \"ok\" { print \$1 }'"
    says 'flagged improper'
}

@test "an infinite mean is flagged by every method, and the median stands" {
    ok 'echo 3 8 20 25+ 25+ | censor-bayes -d weibull -m quad,mcmc,is,lindley'
    for method in quad mcmc is lindley; do
        is "scale,method=$method" flag unstable
        [[ $method == lindley ]] || is "shape,method=$method" flag ok
    done
    says '--loss absolute'
    ok 'echo 5 | censor-bayes -d exp'
    is scale flag unstable
    ok 'echo 5 | censor-bayes -d exp --loss absolute'
    near scale estimate '5 / log(2)'
    is scale flag ok
    ok 'censor-bayes -d lomax --prior shape=gamma:2,1 -Q mean repairs.txt'
    is mean estimate inf
}

# As the shape goes to 0 its density falls like a power, while a quantile may grow like exp(1 / shape).
@test "no seed hides an infinite mean, though it lies off the posterior's ridge" {
    flags "for seed in {1..20}; do
        censor-bayes -Hc flag -d weibull -Q quantile:0.1 -m quad,mcmc,is,lindley -N 4000 --seed \$seed hard/four-of-twenty.txt
    done"
    prints unstable
    flags 'censor-bayes -Hc flag -d ge -Q median -m is-gamma hard/four-of-twenty.txt'
    prints unstable
}

@test "an infinite mean is flagged though its tail is thin between a prior's bounds" {
    # The quantile grows as exp(1.2/shape), and the posterior falls only as a power of the shape.
    flags "printf '%s\\n' 'time status upper' {0.018427574546848478,0.20584822990385074,0.013769556314479377}' fail NA' \\
        {0.0043492020273091106,0.077582738773281118,0.062353593353143104}' fail NA' \\
        {0.029344150296151509,0.003739466097750025}' left NA' '0.013927114435667324 right NA' \\
        '0.027893421103771521 interval 0.091264534988902662' |
        censor-bayes -Hc flag -d loglogistic -m quad,mcmc -Q quantile:0.772567525068 --prior scale=uniform:0.003597,0.3388"
    prints unstable
}

@test "lindley doubts a quantity that has underflowed at the MLE, and not one that is constant" {
    ok 'echo 85 93 100 104 118 | censor-bayes -d weibull -Q survival:250,survival:0 -m lindley'
    is survival:250 flag unstable
    is survival:0 flag ok
}

# A sum over a fine grid in NumPy gives 108.6305.
@test "a slow tail is followed to its end" {
    ok 'censor-sim -d power-lindley -p alpha=1.5,beta=0.2 -n 25 -s type2:r=4 -R 1 --seed 4 | censor-bayes -Q hazard:4'
    is hazard:4 flag ok
    near hazard:4 estimate 108.6305 1e-5
}

@test "the methods agree on which means depend on the cut" {
    local study='censor-sim -d weibull -p shape=2,scale=1 -n 20 -s type2:r=10 -R 30 --seed 1 |
        censor-bayes -H -Q scale,median -c flag'
    same "$study" "$study -m mcmc -N 4000"
    same "$study" "$study -m is -N 4000"
    [[ $output == *ok* ]]
    [[ $output == *unstable* ]]
}

@test "a group's mean may be infinite through a common parameter" {
    local model='censor-sim -d weibull -p shape=2,scale=1 -p shape=2,scale=2 -p shape=2,scale=3 --seed 1'
    flags "$model -n 10,10,10 -s type2:r=9 | censor-bayes -Hc flag --common shape -Q quantile:0.99 -m mcmc,is"
    prints unstable
    flags "$model -p shape=2,scale=2 -n 10,10,10,10 -s type2:r=12 | censor-bayes -Hc flag --common shape -Q quantile:0.99"
    prints unstable
    flags "$model -p shape=2,scale=2 -n 10,10,10,10 | censor-bayes -Hc flag --common shape -Q quantile:0.99"
    prints ok
}

# A ratio of Student variates has no mean, and nor has the exponential of one.
@test "a contrast's mean may be infinite" {
    flags 'censor-sim -d normal -p mean=1,sd=1 -p mean=1,sd=1 -n 9,9 --seed 1 |
        censor-bayes -Hc flag -Q ratio:mean -m quad,mcmc,is,lindley'
    prints unstable
    flags 'censor-sim -d lognormal -p meanlog=1,sdlog=1 -p meanlog=1,sdlog=1 -n 5,5 -R 3-3 --seed 1 |
        censor-bayes -Hc flag -Q diff:median -m quad,mcmc,is'
    prints unstable
}

@test "an infinite variance is shown as one, and leaves a finite mean ok" {
    ok 'echo 5 7 | censor-bayes -d exp -m quad,mcmc,is'
    near method=quad estimate 12
    for method in quad mcmc is; do
        near "method=$method" estimate 12 0.05
        is "method=$method" flag ok
    done
    is method=quad se inf
    [[ $(cell method=mcmc se) =~ inf|NA ]]
    ok 'censor-sim -d sev -p location=5,scale=2 -n 25 -s type2:r=3 -R 1 --seed 3 | censor-bayes -Q mean'
    is mean flag ok
    [[ $(cell mean se) =~ inf|NA ]] # with 3 failures its tail is that of Student's law on 2 degrees of freedom
    ok 'censor-bayes -d weibull -Q quantile:0.1 -m mcmc fans.txt'
    is quantile:0.1 flag ok
    [[ $(cell quantile:0.1 se) =~ inf|NA ]]
}

# The mean is normal(5, 1 / 4), so exp(-7 mean) has its weight 3.5 standard deviations down.
@test "a finite mean that the draws do not reach is low-ess" {
    ok 'echo 2 4 6 8 | censor-bayes -d normal --fix sd=1 --loss linex:7 -m quad,mcmc'
    near method=quad estimate '5 - 7 / 4 / 2'
    is method=quad flag ok
    is method=mcmc flag low-ess
}

@test "is-gamma works near a shape of 1, and owns up elsewhere, whatever the seed" {
    ok 'censor-bayes -d ge --prior shape=gamma:4.5,1 --prior rate=gamma:0.03,1 -m is-gamma -N 50000 repairs.txt'
    near shape estimate 1.07769748 0.01
    is shape flag ok
    flags "for seed in {1..30}; do $PAPER -Hc flag -Q shape -m is-gamma --seed \$seed; done"
    prints low-ess
    says 'a tenth of the draws'
}

@test "censor-ci doubts uneven weights, and a mean that a few draws supply" {
    ok "$PAPER -m is-gamma -N 100000 --draws | censor-ci"
    is shape flag low-ess
    ok 'censor-bayes -d weibull --draws hard/four-of-twenty.txt | censor-ci'
    is shape flag ok
    is scale flag unstable
}

@test "too few draws are flagged" {
    ok "$PAPER -m mcmc -N 300"
    is shape flag low-ess
    ok "$PAPER -m mcmc -N 4"
    is shape flag low-ess
    ok "$PAPER -m mcmc -l 0.999999"
    is shape flag unstable
}

@test "draws give censor-ci the same results" {
    for method in mcmc is; do
        ok "$PAPER -m $method -N 4000"
        local lower
        lower=$(cell shape lower)
        ok "$PAPER -m $method -N 4000 --draws | censor-ci"
        near shape lower "$lower" 1e-9
    done
    ok "$TWO_GROUPS -Q rate,ratio:rate --draws -N 7 --chains 2 | cut -f 1-2,6- | paste -s"
    prints "$(printf '%s\t' chain draw 1 1 1 2 1 3 1 4 2 1 2 2 2)3"
    ok "$TWO_GROUPS -Q rate,ratio:rate --draws -m is -N 10 | sed -n 1p"
    prints "$(printf '%s\t' chain draw rate.a rate.b ratio:rate)weight"
}

@test "the bytes depend on the seed, and not on the threads" {
    same "$PAPER -m mcmc,is,is-gamma -N 3000 -j 1" "$PAPER -m mcmc,is,is-gamma -N 3000 -j 3"
    local first=$output study='censor-sim -d ge -p shape=2,rate=1 -n 15 -R 12 --seed 1 | censor-bayes -m quad,mcmc -N 800'
    ok "$PAPER -m mcmc,is,is-gamma -N 3000 --seed 2"
    [[ $output != "$first" ]]
    same "$study -j 1" "$study -j 3"
}

@test "credible intervals cover at their level" {
    prior_samples 500
    ok "censor-bayes $PRIORS -Q shape,scale,median -l 0.8 samples.txt"
    for quantity in shape scale median; do
        agree "$(coverage $quantity)" 0.8 +-0.055 # 3 standard errors
    done
}

@test "bad priors and options are usage errors" {
    local tool='censor-bayes -d weibull bearings.txt'
    refuses 2 'NAME=KIND:ARGS' "$tool --prior shape"
    refuses 2 'use one of: shape, scale' "$tool --prior rate=flat"
    refuses 2 'gamma:SHAPE,RATE' "$tool --prior shape=beta:1,1"
    for prior in gamma gamma:1 gamma:1,2,3 gamma:1,x gamma:1,inf gamma:NA,1 flat:1; do
        refuses 2 malformed "$tool --prior shape=$prior"
    done
    refuses 2 'must be positive' "$tool --prior shape=normal:1,0"
    refuses 2 'below HI' "$tool --prior shape=uniform:2,1"
    refuses 2 'outside' "$tool --prior shape=uniform:-2,-1"
    refuses 2 'exp2 alone' "$tool --prior scale=tilted:1,4"
    refuses 2 'two priors' "$tool --prior shape=flat --prior shape=gamma:1,1"
    refuses 2 'is fixed' "$tool --fix shape=2 --prior shape=flat"
    refuses 2 'use one of: a, b' "$TWO_GROUPS --prior rate.c=flat"
    refuses 2 'is common' "$TWO_GROUPS --common rate --prior rate.a=flat"
    refuses 2 'linex:C' "$tool --loss huber"
    refuses 2 'other than 0' "$tool --loss linex:0"
    refuses 2 'ge alone' "$tool -m is-gamma"
    refuses 2 'needs gamma priors' 'censor-bayes -d ge -m is-gamma --prior rate=flat bearings.txt'
    refuses 2 'no median' "$tool -m lindley --loss absolute"
    refuses 2 'one sampling method' "$tool -m quad --draws"
    refuses 2 'lower -N' "$tool -m mcmc -N 1e8"
    refuses 2 'use mcmc' 'censor-bayes -d burr12 --common k -m quad fibres.txt'
}
