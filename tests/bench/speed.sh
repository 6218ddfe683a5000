#!/usr/bin/env bash
# Times whole pipelines, text included, beside R and JAGS, whose start-up is left out.
# Fails if the answers disagree. A missed target is only reported.
# shellcheck source=measure.bash
source "$(dirname "$0")/measure.bash"

GE_PLAN=unified:k=19,r=41,t1=30,t2=130
WEIBULL='-d weibull -p shape=2,scale=5 -n 50 -s type2:r=40'
GE="-d ge -p shape=7,rate=0.05 -n 50 -s $GE_PLAN"
FORMULA="-d 'cdf:(1-exp(-b*t))^a' -p a=7,b=0.05 -n 50 -s $GE_PLAN"
ACCELERATED="-d weibull -x 'arrhenius(celsius)' -p shape=1.5,scale=-13.3,0.63 --at celsius=40,60,80 -n 100,30,20 -s type1:t=5000"
PRIORS='--prior shape=gamma:4.5,1 --prior rate=gamma:0.03,1'
REPS=200000

# peer SCRIPT ARGUMENT...: its last figure. The rest is left in peer.txt.
peer() {
    echo "running $* in R" >&2
    Rscript "$here/peers/$1" "${@:2}" >peer.txt
    awk 'END { print $1 }' peer.txt
}

ours() {
    censor-table -H -c "quantity,$2" out.txt | awk -v row="$1" '$1 == row { print $2; exit }'
}

theirs() {
    awk -v field="$1" 'NR == 1 { print $field }' peer.txt
}

# agree WHAT OURS THEIRS TOLERANCE
agree() {
    [[ $(calculate "($2 - $3) ^ 2 <= ($4) ^ 2") == 1 ]] || { echo "the answers differ: $1 is $2 here and $3 in R" >&2 && exit 1; }
}

verdict() {
    calculate "($1) ? \"met\" : \"MISSED\""
}

# versus NAME UNIT PEER OURS OURS_ON_ONE_THREAD TARGET
versus() {
    echo "$1 $2 $3 $4 $(calculate "$3 / $4") $(calculate "$3 / $5") $6 $(verdict "$3 / $4 >= $6")" >>ratios.txt
}

# limit NAME UNIT FIGURE COMPARISON
limit() {
    echo "$1 $2 $3 $4 $(verdict "$3 $4")" >>limits.txt
}

# study MODEL OPTION: microseconds a replicate.
study() {
    calculate "$(seconds "censor-sim $1 -R $REPS --seed 1 $2 | censor-mle $2 | censor-ci $2 | censor-summary $2") / $REPS * 1e6"
}

studies() {
    local all one survreg direct optim
    one=$(study "$WEIBULL" -j1) all=$(study "$WEIBULL" '')
    survreg=$(peer w1.R 4000) direct=$(peer w1.R 16000 fit)
    agree 'the mean shape' "$(ours shape mean)" "$(theirs 2)" 0.012
    agree 'the coverage' "$(ours shape coverage)" "$(theirs 4)" 0.008
    versus 1:weibull/survreg us/replicate "$survreg" "$all" "$one" 150
    versus 1:weibull/survreg.fit us/replicate "$direct" "$all" "$one" 30
    one=$(study "$GE" -j1) all=$(study "$GE" '') optim=$(peer w2.R 10000 19 41 30 130)
    agree 'the mean shape' "$(ours shape mean)" "$(theirs 3)" 0.14
    versus 2:ge/optim us/replicate "$optim" "$all" "$one" 50
    limit 2:formula/built-in times "$(calculate "$(study "$FORMULA" '') / $all")" '<=3'
    agree "the formula's mean shape" "$(ours a mean)" "$(theirs 3)" 0.14
}

densities() {
    local cdf shape
    censor-sim -d weibull -p shape=2,scale=5 -n 50 -s random:max=12 -R 10000 --seed 1 >censored.txt
    cdf=$(seconds "censor-mle -d 'cdf:1-exp(-(t/s)^k)' censored.txt") shape=$(ours k estimate)
    limit pdf/cdf times "$(calculate "$(seconds "censor-mle -d 'pdf:k/s*(t/s)^(k-1)*exp(-(t/s)^k)' censored.txt") / $cdf")" '<=30'
    agree "the density's shape" "$(ours k estimate)" "$shape" 1e-8
}

large_file() {
    local all one survreg fit='censor-mle -q -d weibull large.txt'
    censor-sim -d weibull -p shape=2,scale=5 -n 1e6 -s random:max=12 --seed 1 -H |
        awk 'BEGIN { print "time status" } { for (i = 0; i < $3; i++) print $1, $2 == "fail" }' |
        { read -r header && echo "$header" && shuf --random-source=<(seq 9999999); } >large.txt
    one=$(seconds "$fit -j1") all=$(seconds "$fit") survreg=$(peer w3.R large.txt)
    agree 'the shape' "$(ours shape estimate)" "$(theirs 1)" 1e-6
    versus 3:million-rows/survreg s "$survreg" "$all" "$one" 60
    limit 3:memory MB "$(megabytes censor-mle -q -d weibull large.txt)" '<=64'
}

bootstrap() {
    local all one survreg boot='censor-apply -s type2:r=18 bearings.txt | censor-ci -d weibull -m boot-p -B 1e6'
    one=$(seconds "$boot -j1") all=$(seconds "$boot") survreg=$(peer w4.R 5000)
    agree 'the lower end' "$(ours shape lower)" "$(theirs 3)" 0.05
    agree 'the upper end' "$(ours shape upper)" "$(theirs 4)" 0.22
    versus 4:bootstrap/survreg us/resample "$survreg" "$all" "$one" 400
    # In alternate runs, since a shared machine's speed drifts by more than the margin here.
    limit 4:two-threads/one times "$(for _ in {1..9}; do
        calculate "$(seconds "$boot -j1" 1) / $(seconds "$boot -j2" 1)"
    done | sort -g | sed -n 5p)" '>=1.8'
}

posterior() {
    local all one jags draws mcmc="censor-apply -s type1:t=90 bearings.txt | censor-bayes -d ge $PRIORS -m mcmc -N 1e6"
    one=$(seconds "$mcmc -j1") all=$(seconds "$mcmc") jags=$(peer w5.R 300000)
    agree 'the mean shape' "$(ours shape estimate)" "$(theirs 1)" 0.04
    draws=$(calculate "$(ours shape ess) < $(ours rate ess) ? $(ours shape ess) : $(ours rate ess)")
    versus 5:mcmc/jags us/effective-draw "$(calculate "1e6 / $jags")" "$(calculate "1e6 * $all / $draws")" "$(calculate "1e6 * $one / $draws")" 30
    limit quad:2-parameters ms "$(seconds "censor-sim $GE -R 1000 --seed 1 | censor-bayes -q -j1 $PRIORS" 3)" '<=1.5'
    limit quad:3-parameters ms "$(calculate "50 * $(seconds "censor-sim -d epl -p alpha=1,beta=1,theta=1 -n 50 -R 20 --seed 1 |
        censor-bayes -q -j1 --prior alpha=gamma:4,4 --prior beta=gamma:2,4 --prior theta=gamma:2,4" 3)")" '<=50'
}

regressions() {
    local all one survreg fit='censor-mle -q -d weibull -x x1,x2,x3,x4,x5 covariates.txt'
    rows_with_covariates 1000000 >covariates.txt
    one=$(seconds "$fit -j1") all=$(seconds "$fit") survreg=$(peer w6.R covariates.txt)
    agree 'the shape' "$(ours shape estimate)" "$(theirs 1)" 1e-6
    agree 'the last slope' "$(ours scale~x5 estimate)" "$(theirs 7)" 1e-6
    versus 6:five-covariates/survreg s "$survreg" "$all" "$one" 25
    one=$(study "$ACCELERATED" -j1) all=$(study "$ACCELERATED" '') survreg=$(peer w7.R 4000)
    agree 'the mean slope' "$(ours 'scale~arrhenius(celsius)' mean)" "$(theirs 2)" 0.005
    agree 'the coverage' "$(ours 'scale~arrhenius(celsius)' coverage)" "$(theirs 4)" 0.015
    versus 7:accelerated-test/survreg us/replicate "$survreg" "$all" "$one" 25
}

# The default search tries 56 starts on 100 failures.
mixtures() {
    local plain mixed
    censor-sim -d weibull -p shape=2,scale=5 -n 100 -R 50000 --seed 1 >plain.txt
    censor-sim -d 'mix(weibull,weibull)' -p shape1=1,scale1=2,shape2=4,scale2=10,weight=0.4 -n 100 -R 100 --seed 1 >mixed.txt
    plain=$(seconds 'censor-mle -q -j1 plain.txt' 3) mixed=$(seconds 'censor-mle -q -j1 mixed.txt' 3)
    limit mixture-start/weibull times "$(calculate "($mixed / 100 / 56) / ($plain / 50000)")" '<100'
}

small_things() {
    limit one-small-fit ms "$(calculate "10 * $(seconds 'for _ in {1..100}; do censor-mle -d weibull bearings.txt; done')")" '<=5'
    limit gof:every-family s "$(seconds 'censor-sim -d weibull -p shape=2,scale=5 -n 50 --seed 1 | censor-gof -q' 3)" '<=5'
    local peak='command time -a -o peaks.txt -f %M'
    eval "$peak censor-sim $WEIBULL -R 1e6 | $peak censor-mle | $peak censor-ci | $peak censor-summary" >out.txt
    limit million-replicates:largest-tool MB "$(calculate "$(sort -n peaks.txt | tail -n 1) / 1000")" '<=50'
}

echo 'workload unit peer censor ratio ratio_j1 target verdict' >ratios.txt
echo 'measure unit censor target verdict' >limits.txt
for part in studies densities large_file bootstrap posterior regressions mixtures small_things; do
    "$part"
done
printf '\n%s cores of %s; %s\n\n' "$(nproc)" "$(sed -n '/^model name/ { s/.*: //p; q }' /proc/cpuinfo)" "$(R --version | sed -n 1p)"
censor-table --format table --digits 4 ratios.txt
echo
censor-table --format table --digits 3 limits.txt
