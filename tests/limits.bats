#!/usr/bin/env bats
# Confidence limits where they are hardest: few failures or none, far tails, thresholds and mixtures.
load helpers

MIXTURE="-d 'sf:p*exp(-(t/a)^b)+(1-p)*exp(-(t/c)^d)' --range p=0,1"
THREE_OF_TWENTY='echo 0.2 0.5 0.9 | censor-apply -q -n 20 -s type1:t=1'

@test "chi2 adds two degrees of freedom to the lower limit where the clock ends the test" {
    ok 'censor-ci -d exp -m chi2 -l 0.8 -Q scale,rate hard/time-ended.csv'
    near scale lower '2 * 19000 / 10.64464068'
    near scale upper '2 * 19000 / 1.06362322'
    near rate upper '10.64464068 / 2 / 19000'
    for plan in type2:r=4 hybrid1:r=4,t=9; do
        ok "echo 1 2 4 8 | censor-apply -n 6 -s $plan | censor-ci -d exp -m chi2"
        near scale lower '62 / 17.53454614'
        near scale upper '62 / 2.17973075'
    done
    ok 'echo 1 2 4 8 | censor-apply -n 6 -s type1:t=8 | censor-ci -d exp -m chi2'
    near scale lower '62 / 20.48317735'
    ok 'echo 1 2 4 8 8+ 8+ | censor-ci -d exp -m chi2'
    near scale lower '62 / 20.48317735'
    says 'name the plan'
}

@test "with no failure chi2 is the Weibayes bound, and the refusal to fit names it" {
    ok 'censor-ci -d weibull --fix shape=2 -m chi2 --side lower -l 0.9 -Q scale,B10,survival:1000 hard/weibayes-none.txt'
    squares='(3 * 500 ^ 2 + 4 * 800 ^ 2 + 5 * 1200 ^ 2)'
    near scale lower "sqrt($squares / log(10))" 1e-10
    near B10 lower "sqrt(-log(0.9) * $squares / log(10))" 1e-10
    near survival:1000 lower "0.1 ^ (1000 ^ 2 / $squares)" 1e-10
    is scale estimate inf
    is scale flag boundary
    is survival:1000 estimate 1
    refuses 3 chi2 'censor-ci -d weibull --fix shape=2 hard/weibayes-none.txt'
}

@test "chi2 serves any parameter that only multiplies the hazard, entry ages and groups too" {
    ok "echo 1 2 3+ | censor-ci -d 'cumhaz:k*t^3' -m chi2"
    near k upper '14.44937534 / 2 / 36'
    ok "printf 'group time status entry\na 5 fail 4\na 7 right 2\nb 3 right 0\n' | censor-ci -d exp -m chi2"
    near group=a lower '2 * 6 / 11.14328678'
    near group=b lower '3 / log(40)'
    refuses 2 'multiplies the hazard' 'censor-ci -d weibull -m chi2 fans.txt'
    refuses 2 'multiplies the hazard' 'censor-ci -d gamma --fix shape=2 -m chi2 fans.txt'
    refuses 2 'time of every failure' 'censor-ci -d exp -m chi2 cracks.txt'
    refuses 2 'no bounds for' 'censor-ci -d exp -m chi2 -Q ratio:scale fibres-joint.txt'
}

@test "the exact ratio keeps its digits when one group is huge" {
    ok "printf 'time status count group\n1 fail 1e12 a\n2 fail 1 b\n' | censor-ci -d exp -m exact -Q ratio:scale"
    near ratio:scale lower '-log(0.975) / 2' 1e-9
    near ratio:scale upper '-log(0.025) / 2' 1e-9
}

@test "a survival that rounds to 1 has the limit that inverts the quantile's" {
    ok 'echo 85 93 100 104 118 | censor-ci -d frechet -Q survival:30'
    near survival:30 lower 1
    ok 'censor-ci -d frechet -Q survival:0.005,survival:0.01 hard/one-of-six.txt'
    near survival:0.005 lower 0.9729344 1e-6
    near survival:0.01 lower 0.9628501 1e-6
    ok 'censor-ci -d frechet -Q quantile:0.0371499 hard/one-of-six.txt'
    near quantile:0.0371499 lower 0.01 1e-4
}

@test "log-wald takes a survival that rounds to 1 from the sample, and doubts it in results" {
    ok 'censor-ci -d frechet -m log-wald -Q survival:0.01 hard/one-of-six.txt'
    is survival:0.01 lower 0 # the logit's error is over ten times the logit, which is itself in the thousands
    ok 'censor-mle -d frechet -Q survival:0.01 hard/one-of-six.txt | censor-ci -m log-wald'
    is survival:0.01 flag unstable
}

@test "a quantile that may never be reached has no upper limit" {
    ok "censor-ci -d 'sf:p+(1-p)*exp(-t/s)' --range p=0,1 -Q p,quantile:0.3 hard/plateau.txt"
    awk -v cured="$(cell p upper)" 'BEGIN { exit cured + 0 <= 0.7 }'
    is quantile:0.3 upper inf
}

@test "a survival that has levelled off has the limits of the share that never fails" {
    for times in '21.61 15.33 34.99 0.1192 70+' '3 9 14 20 41 52 150+ 150+'; do
        ok "echo $times | censor-ci -d 'sf:p+(1-p)*exp(-t/s)' --range p=0,1 -Q p,survival:1e4"
        is survival:1e4 flag ok
        near survival:1e4 upper "$(cell p upper)"
    done
    near survival:1e4 lower "$(cell p lower)"
}

@test "a profile is followed across a plateau" {
    # So early, F is beta^2 t / (theta + beta), and theta is 0 at the lower limit: an exponential's.
    ok 'echo 47.4 90.1 | censor-ci -d exp -Q quantile:1e-16'
    exponential=$(cell quantile:1e-16 lower)
    ok 'echo 47.4 90.1 | censor-ci -d lindley2 -Q quantile:1e-16'
    awk -v ours="$(cell quantile:1e-16 lower)" -v least="$exponential" 'BEGIN { exit ours < least || ours > 2 * least }'
}

@test "a formula's limit may lie on a ridge between the laws that it tends to" {
    # From SciPy: the first by a scan of the mixture's weight, the second by its simplex from three starts.
    printf '%s\n' 'time status count' {14.788762496925282,15.76437673920905,136.62452469775585}' '{'fail 1','right 3'} \
        >"$BATS_TEST_TMPDIR/three.txt"
    ok "censor-ci -d 'sf:(1+beta*theta*t/(theta+beta))*exp(-beta*t)' -m profile -Q mean '$BATS_TEST_TMPDIR/three.txt'"
    near mean lower 84.927923 1e-6
    ok "echo 20.5 30.1 31 34.3 49 | censor-ci -d 'cdf:(1-exp(-(t/scale)^shape))^power' -m profile -Q B5"
    near B5 upper 26.543024 1e-6
}

@test "a profile that falls after a long plateau has an end" {
    # So far out, the highest Lomax hazard is that of its exponential limit, which is the same at any time.
    printf '%s\n' 'time status count upper' '7.9735 left 2 NA' '7.9735 fail 1 NA' '7.9735 interval 1 16.80426' \
        '16.80426 fail 1 NA' '22.63523 fail 1 NA' '22.63523 right 1134 NA' >"$BATS_TEST_TMPDIR/few.txt"
    ok "censor-ci -d exp -m profile '$BATS_TEST_TMPDIR/few.txt'"
    local scale
    scale=$(cell scale lower)
    ok "censor-ci -d lomax -m profile -Q hazard:579382484201 '$BATS_TEST_TMPDIR/few.txt'"
    near hazard:579382484201 upper "1 / $scale" 1e-5 # its peak is 2e-5 above the limit's
}

@test "a narrow law of one part is no spike, so a typed family has the built-in one's limit" {
    local family
    for family in epl 'sf:(1+beta*theta*t^alpha/(theta+beta))*exp(-beta*t^alpha)'; do
        ok "printf '%s fail 1\\n%s right 3\\n' 27234.5{,} 53475.5{,} | sed '1i time status count' |
            censor-ci -d '$family' -m profile -Q hazard:2435"
        near hazard:2435 lower 6.803008e-17 1e-5 # SciPy, where theta is infinite
    done
}

@test "a limit is on the ridge that reaches furthest, though another is higher just short of it" {
    # SciPy's simplex and root finder, on the ridge near shape 0.7.
    ok "printf '%s\\n' 'time status entry' '23.582356077 fail 0' '307.659573302 fail 147.673888986' \\
        '172.95522778 left 0' '342.003131359 fail 140.891214075' '40.5472651625 right 0' \\
        '172.89275022 left 4.73682927686' '915.240612473 fail 0' '138.873705366 fail 111.851441879' |
        censor-ci -d exp-weibull -m profile -Q quantile:0.999139172676764"
    near quantile:0.999139172676764 lower 896.588656
}

@test "a tiny survival keeps its digits where its limit lies in a family whose support ends" {
    # From mpmath, in the power-function law that the exponentiated Weibull tends to.
    ok "printf '%s fail 1\\n%s right 2\\n' 0.0002260256741209544{,} 0.00060174301660210865{,} \\
        0.00076540375989188965{,} 0.0010681397911884022{,} 0.0011234034068844496{,} \\
        0.0014108126809617677{,} 0.0017932168558289384{,} 0.0032768308815943554{,} | sed '1i time status count' |
        censor-ci -d exp-weibull -m profile -Q survival:0.0034485863574349462"
    near survival:0.0034485863574349462 lower 1.00149364e-07
}

@test "a hazard has no upper limit where a limiting family's support may end by its time" {
    # The power-function law that ends at 1500 is within the cut, and one that ends at 1400 is not.
    ok "printf '%s\\n' 'time status count' {402.266,564.512,613.701,616.387,706.72,707.663,719.104}' fail 1' \\
        {810.108,838.588,841.501}' fail 1' '402.266 right 820' '706.72 right 94' '841.501 right 901' |
        censor-ci -d gengamma --side upper -l 0.975 -Q hazard:1400,hazard:1500,hazard:16946"
    for time in 1500 16946; do
        is hazard:$time upper inf
        is hazard:$time flag ok
    done
    [[ $(cell hazard:1400 upper) == 0.* ]]
}

@test "a limit is not left on a limiting family where a member goes further" {
    # From R, by optimize over the mean and uniroot over the hazard. The Levy law's own limit is 11.978.
    ok "echo 0.00043871671734474005 0.00046297304571301203 $(printf '0.00052176344486694955+ %.0s' {1..9}) |
        censor-ci -d invgauss -Q hazard:5.9187448683947317e-05"
    near hazard:5.9187448683947317e-05 upper 12.2259132 1e-5
}

@test "a limit beyond where a built-in family overflows is not placed at the overflow" {
    # The deviance at a rate of 1e-298 is 0.19, so the limit is far below what a double holds.
    ok "printf '%s\\n' 'time status count' 7.7312131494868536e-05' '{'left 6','fail 1'} \\
        7.7354992869793128e-05' '{'fail 1','right 476'} | censor-ci -d gompertz -Q rate,quantile:0.004783"
    is rate lower 0
    is rate flag unstable
    is quantile:0.004783 flag unstable
}

@test "a mixture's mean is its parts' means, though its early quantiles are lost in rounding" {
    ok "censor-sim -d 'sf:p*exp(-t/a)+(1-p)*exp(-t/b)' --range p=0,1 -p p=0.4,a=3,b=60 -n 60 -s type1:t=100 \
        -R 60 --seed 5 | censor-mle -q -H -Q p,a,b,mean"
    awk '{ of[$2] = $4 } $2 == "mean" && $6 != "no-mle" {
        agree += $6 == "ok" && (($4 - of["b"] - of["p"] * (of["a"] - of["b"])) / $4) ^ 2 < 1e-14; fits++
    } END { exit !(fits > 50 && agree == fits) }' <<<"$output"
}

@test "a typed family's limits are the built-in one's, though they lie where it nearly overflows" {
    limits='censor-sim -d lognormal -p meanlog=3.2,sdlog=0.8 -n 30 -s type1:t=50 --seed 9 |
        censor-ci -q -Q mean,survival:20 -c lower,upper --digits 5'
    same "$limits -d burr12" "$limits -d 'cdf:1-(1+(t/s)^c)^(-k)'"
}

@test "a mixture's fit and limits stay on its peak, off the spikes" {
    ok "censor-mle $MIXTURE hard/mixture-17.txt"
    near loglik estimate -48.710527 +-1e-6
    ok "censor-ci $MIXTURE --start p=0.6,a=6,b=2,c=17,d=12 -Q p hard/mixture-17.txt"
    near p lower 0.35874346 # SciPy's root of a search from the peak
    near p upper 0.88602433
    is p flag ok
}

@test "a formula's maximum may be at an end of a range, and its interval starts there" {
    ok "echo 0.8 1.0 1.1 1.3 1.4 | censor-ci -d 'cumhaz:a*t+b*t^2/2'"
    is a estimate 0
    is a flag boundary
    is a lower 0
    near a upper 0.73609593 # SciPy's root of a bounded search
    near b estimate '10 / 6.5' 1e-10
    near b se '10 / 6.5 / sqrt(5)' 1e-9
    ok "censor-sim -d 'cumhaz:a*t+b*t^2/2' -p a=0,b=1 -n 20 -R 200 --seed 1 | censor-mle | censor-summary"
    is a failed 0
}

@test "an end at which a formula is only a limit is no estimate" {
    refuses 3 'goes to 0' "censor-mle -d 'cumhaz:r/s*expm1(s*t)' fans.txt"
}

@test "exp2's early quantiles, which its location rules, are covered at their level" {
    local replicates=1500 tolerance=0.035
    # The sanitizers slow it fivefold. A quarter of the replicates have twice the error.
    [[ -z ${CENSOR_SANITIZED:-} ]] || replicates=375 tolerance=0.07
    for side in two lower upper; do
        ok "censor-sim -d exp2 -p location=1,scale=2 -n 60 -s type2:r=50 -R $replicates --seed 1 |
            censor-ci --side $side -Q B1,B10,survival:1.1 | censor-summary"
        for quantity in B1 B10 survival:1.1; do
            near $quantity coverage 0.95 +-$tolerance
        done
        never_says unstable
    done
}

@test "boot-lr after one inspection is Clopper and Pearson's interval" {
    ok "printf 'time status count\n1 left 3\n1 right 17\n' | censor-ci -d exp -s interval:at=1 -m boot-lr -B 40000 -Q survival:1"
    near survival:1 lower '1 - 0.3789268' +-0.005
    near survival:1 upper '1 - 0.0320709' +-0.002
}

@test "boot-lr under a time limit agrees with a plain inversion in R, and keeps resamples with no failure" {
    ok "$THREE_OF_TWENTY | censor-ci -d exp -m boot-lr -B 40000"
    near scale lower 2.358 0.02 # 400,000 samples at each candidate
    near scale upper 25.74 0.02
    is scale flag ok
}

@test "boot-lr covers the 0.1 quantile with three failures expected" {
    ok "censor-sim -d weibull -p shape=2,scale=5 -n 20 -s type1:t=2.016 -R 400 --seed 1 |
        censor-ci -m boot-lr -B 79 -Q B10 | censor-summary"
    near B10 coverage 0.95 +-0.035
}

@test "boot-lr gives the same bytes on any number of threads where resamples repeat" {
    inspected='censor-apply -q -s interval:at=20,35,50 bearings.txt | censor-ci -d weibull -m boot-lr -B 400'
    same "$inspected -j 1" "$inspected -j 3"
}

@test "boot-lr finds its limit within a bunch of resamples that have one failure each" {
    # With one failure at 5 among 200 units, the chance of a root as extreme has a closed form.
    ok "printf 'time status count\n5 fail 1\n100 right 199\n' | censor-ci -d exp -s type1:t=100 -m boot-lr -B 20000"
    near scale lower 3614 0.03
    near scale upper 101660 0.05
}
