#!/usr/bin/env bats
# censor-predict. Decimals that are no formula are quantiles and integrals from R 4.2, or the papers' values.
load helpers
load calibration

# With 3 failures in a time on test of 70, this prior makes the rate gamma(5, 80); 4 units are left at 13.5.
CONJUGATE='echo 2 5 9 13.5+ 13.5+ 13.5+ 13.5+ | censor-predict -d exp --prior rate=gamma:2,10'
SYSTEMS='censor-apply -q -n 5 --load 1,1.2,1.4,1.6,1.8 systems.txt | censor-predict'

@test "an exponential sample's next failure has a Lomax law" {
    ok "$CONJUGATE -Q next:1,next:3,new:2/3"
    near next:1 estimate '13.5 + 80 / 4 / 4'
    near next:1 se '5 * sqrt(5 / 3)'
    near next:1 lower '13.5 + 20 * (0.975 ^ -0.2 - 1)'
    near next:1 upper '13.5 + 20 * (0.025 ^ -0.2 - 1)'
    near next:3 estimate '13.5 + 20 * (1 / 4 + 1 / 3 + 1 / 2)'
    near new:2/3 estimate '20 * (1 / 3 + 1 / 2)'
    ok "$CONJUGATE --loss absolute --interval hpd"
    near next:1 estimate '13.5 + 20 * (2 ^ 0.2 - 1)'
    is next:1 lower 13.5
    near next:1 upper '13.5 + 20 * (0.05 ^ -0.2 - 1)'
    ok "$CONJUGATE --side upper -l 0.9"
    is next:1 lower 13.5
    near next:1 upper '13.5 + 20 * (0.1 ^ -0.2 - 1)'
}

@test "a new normal unit has Student's law" {
    ok 'echo 4.1 5.3 6.2 7.9 8.4 10.6 | censor-predict -d normal -Q new:1/1'
    near new:1/1 lower 0.5565804368 1e-5
    near new:1/1 upper 13.6100862298
}

# It is below x < 3 with probability (3 / (6 - x))^3 / 5.
@test "a new unit of exp2 may fail before the first one seen" {
    ok 'echo 3 4 7 10 | censor-predict -d exp2 --prior location=flat -Q new:1/1 -m bayes,plugin'
    near method=bayes lower 0 +-1e-5
    near method=plugin lower '3 - 3 * log(0.975)'
}

@test "the papers' predictions" {
    ok 'censor-apply -s doubly:s=3,r=6 rocks.txt | censor-predict -d exp --prior rate=gamma:1,2 -Q next:3,new:1/4'
    near next:3 upper 36.6569789
    near new:1/4 lower 0.0805595984
    ok "$SYSTEMS -d exp --prior scale=invgamma:1,1"
    near system=5 estimate 107.12738
    ok 'censor-apply -s unified:k=14,r=16,t1=90,t2=105 bearings.txt |
        censor-predict -d ge --prior shape=gamma:4.5,1 --prior rate=gamma:0.03,1 -Q new:20/200,within:30'
    near new:20/200 upper 41.8163395
    near within:30 estimate 3.81461785
}

@test "thousands of units keep their digits" {
    ok 'echo 5 15 | censor-predict -d exp -m plugin -Q new:2500/5000'
    near new:2500/5000 lower 6.656183480
    near new:2500/5000 upper 7.210441923
    ok "$CONJUGATE -Q new:5e11/1e12"
    near new:5e11/1e12 estimate '20 * log(2)'
    near new:5e11/1e12 se '20 * log(2) / sqrt(3)'
}

@test "a large sample" {
    censor-sim -d exp -p scale=1 -n 4000 -s type1:t=1 --seed 1 >"$BATS_TEST_TMPDIR/large"
    ok "censor-bayes $BATS_TEST_TMPDIR/large"
    local scale
    scale=$(cell scale estimate)
    ok "censor-predict -Q new:1/10,new:5000/10000 $BATS_TEST_TMPDIR/large"
    near new:1/10 estimate "$scale / 10"
    near new:5000/10000 estimate "$scale * (log(2) - 1 / 20000)"
}

@test "within: is a mixture of binomials, with whole limits" {
    ok "$CONJUGATE -Q within:20"
    near within:20 estimate '4 * (1 - 0.8 ^ 5)'
    near within:20 se 'sqrt(4 * 0.8 ^ 5 + 12 * (2 / 3) ^ 5 - 16 * 0.8 ^ 10)'
    ok "printf 'time status count\n10 fail 3\n10 right 2000\n' | censor-predict -d exp -Q within:100"
    is within:100 lower 5
    is within:100 upper 73
    ok "printf 'time status count\n1 right 40\n' | censor-predict -d exp --fix scale=2 -Q within:1 -c lower,upper -H"
    prints $'10\t22'
    ok "printf 'time status count\n1 right 1e6\n' | censor-predict -d exp --fix scale=2 -Q within:1 -c lower,upper -H"
    prints $'392512\t394427'
}

# The chances are 1 - exp(-0.21) and 1 - exp(-0.61), so 0, 1 and 2 fail with probabilities 0.440, 0.473 and 0.087.
@test "within: with survivors of different ages" {
    local tool='echo 1+ 3+ | censor-predict -d weibull --fix shape=2,scale=1 -Q within:0.1'
    ok "$tool --interval hpd -l 0.9"
    near within:0.1 estimate '2 - exp(-0.21) - exp(-0.61)'
    is within:0.1 lower 0
    is within:0.1 upper 1
    ok "$tool --interval hpd -l 0.45 --loss absolute -c estimate,lower,upper -H"
    prints $'1\t1\t1'
    ok "$tool --side lower -l 0.5 -c lower,upper -H"
    prints $'1\t2'
}

@test "within: over thousands of ages" {
    ok "seq 5000 | sed 's/\$/+/' | censor-predict -d weibull --fix shape=2,scale=1e4 -Q within:100"
    near within:100 estimate '5000 - exp(-1e-4 - 2e-6) * (1 - exp(-0.01)) / (1 - exp(-2e-6))'
    # So rare a failure is all but Poisson: qpois(c(0.025, 0.975), 25.4) is 16 and 36.
    is within:100 lower 16
    is within:100 upper 36
}

# System 5 has 2 units left at 73.406, whose failures come at the rates 3.2 and 1.8 over the scale.
@test "load sharing" {
    exits 3 "$SYSTEMS -d exp --fix scale=100 -Q next:2,within:50,new:1/5"
    near next:2,system=5 estimate '73.406 + 100 / 3.2 + 100 / 1.8'
    near next:2,system=5 se '100 * sqrt(1 / 3.2 ^ 2 + 1 / 1.8 ^ 2)'
    near within:50,system=5 estimate '2 - exp(-1.6) - (3.2 * exp(-0.9) - 1.8 * exp(-1.6)) / 1.4'
    near within:50,system=1 estimate '1 - exp(-0.9)'
    near new:1/5,system=all estimate 20
    is next:2,system=1 estimate NA
    says 'only 1 unit is left'
}

# Loads of n / (n - j + 1) make every rate n, so the wait is a gamma variate and the count a Poisson one.
@test "equal rates in a large system" {
    local load
    load=$(awk 'BEGIN { for (j = 300; j > 0; j--) printf "%s%.15g", j < 300 ? "," : "", 300 / j }')
    ok "printf 'rank time\n1 2\n' | censor-apply -n 300 --load $load |
        censor-predict -d exp --fix scale=300 -Q next:100,within:25.4"
    near next:100 estimate 102
    near next:100 se 10
    near within:25.4 se 'sqrt(25.4)'
    is within:25.4 lower 16
    is within:25.4 upper 36
}

@test "only the units on test at the end count, when a plan withdrew others" {
    local sample='echo 1 1+ 2 3 3+ 3+ | censor-predict -d exp -m plugin'
    ok "$sample -s progressive:remove=1,0,2 -Q next:1,within:1"
    near next:1 estimate '3 + 13 / 3 / 2'
    near within:1 estimate '3 * (1 - exp(-3 / 13))'
    refuses 2 'within:H' "$sample"
}

@test "each group has its rows, and over 3 free parameters go to a chain" {
    local sample='censor-sim -d weibull -p shape=2,scale=1 -p shape=2,scale=2 -p shape=2,scale=2 -n 30,30,30 -s type1:t=1.5 --seed 1'
    ok "$sample | censor-bayes --common shape -Q survival:1.5,survival:2.5 --draws -N 20000 -c survival:1.5.2,survival:2.5.2 -H"
    local chance left
    chance=$(awk '{ sum += 1 - $2 / $1 } END { print sum / NR }' <<<"$output")
    left=$($sample | awk '$1 == 2 && $3 == "right" { print $4 }')
    ok "$sample | censor-predict --common shape -Q within:1,new:1/1 --side upper -l 0.5"
    says 'Markov chain'
    near within:1,group=2 estimate "$left * $chance" 0.02
    local median
    median=$(cell new:1/1,group=2 upper)
    ok "$sample | censor-bayes --common shape -Q survival:$median"
    near group=2 estimate 0.5 0.015
}

@test "prediction intervals cover at their level" {
    prior_samples 150
    ok "censor-predict $PRIORS -Q next:2 -l 0.8 --loss absolute samples.txt"
    agree "$(coverage next:2)" 0.8 +-0.1 # 3 standard errors
}

@test "no posterior, no MLE and an infinite mean are flagged" {
    exits 3 'echo 5+ 5+ | censor-predict -d exp -m bayes,plugin'
    is method=bayes flag improper
    is method=plugin flag no-mle
    ok 'echo 3 8 20 25+ 25+ | censor-predict -d weibull'
    is next:1 flag unstable
    ok 'echo 3 8 20 25+ 25+ | censor-predict -d weibull --loss absolute'
    is next:1 flag ok
}

# The density of the rate's logarithm falls only like a power, so 1 / rate has no mean.
@test "a predictive mean that only overflow makes finite is flagged" {
    ok 'censor-predict -d ge hard/four-of-twenty.txt'
    is next:1 flag unstable
    ok 'censor-predict -d ge --loss absolute hard/four-of-twenty.txt'
    is next:1 flag ok
}

# A loglogistic lifetime has no mean below a shape of 1, and the least of 30 has none below 1 / 30.
@test "a chain's forecast is flagged where chance alone gives it a heavy tail" {
    local model='censor-sim -d loglogistic -p shape=1.5,scale=1 -p shape=1.5,scale=2 -p shape=1.5,scale=3 -n 12,12,12 --seed 1'
    ok "$model | censor-predict --common shape --prior shape=uniform:0.5,9 -Q new:1/1,new:1/30"
    is new:1/1,group=1 flag unstable
    is new:1/30,group=1 flag ok
}

@test "a mean time is infinite where a formula lets some units live for ever" {
    local cured="echo 1 2 3 5 8 13 14+ 14+ | censor-predict -d 'sf:p+(1-p)*exp(-t/s)' --range p=0,1"
    ok "$cured -m plugin -Q new:1/3"
    is new:1/3 estimate inf
    is new:1/3 flag unstable
    ok "$cured --prior s=gamma:2,0.2 -Q new:1/20"
    is new:1/20 flag unstable
}

@test "a replicate with no unit left is a flagged row, whatever the threads" {
    local study='censor-sim -d exp -p scale=1 -n 3 -s type1:t=1.5 -R 30 --seed 1 | censor-predict --loss absolute'
    same "$study -j 1" "$study -j 3"
    says 'no unit is left'
    [[ $output == *no-mle* ]]
    [[ $output == *ok* ]]
}

@test "what cannot be asked is a usage error" {
    refuses 2 'no unit is left' 'censor-predict -d weibull bearings.txt'
    refuses 2 'no unit is left' 'censor-predict -d weibull -Q within:5 bearings.txt'
    refuses 2 'only 4 units' "$CONJUGATE -Q next:5"
    refuses 2 'too large' "$CONJUGATE -Q new:5/4"
    for quantity in next next:0 next:1.5 new:1 new:1/ new:0/3 within:0 within:-1 within:inf; do
        refuses 2 needs "$CONJUGATE -Q $quantity"
    done
    refuses 2 'next:K, new:K/M, within:H' "$CONJUGATE -Q scale"
    refuses 2 'twice' "$CONJUGATE -Q next:1,next:1"
    refuses 2 'squared, absolute' "$CONJUGATE --loss linex:1"
}
