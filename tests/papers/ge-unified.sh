#!/usr/bin/env bash
# Izanlo and Habibirad (2009): the generalised exponential under unified hybrid censoring.
# usage: ge-unified.sh [PART [ARGUMENT]...]   REPS=N shortens the studies; FORMAT=latex or markdown sets the tables.
set -euo pipefail
shopt -s inherit_errexit
here=$(cd "$(dirname "$0")" && pwd)
data=$here/../data printed=$here/printed/ge-unified
PATH=$PATH:$here/../../../bin:$here/../../build/bin
table() { censor-table --format "${FORMAT:-table}" "$@"; }
say() { printf '%s\n' '' "$@"; }
informative=(--prior 'shape=gamma:4.5,1' --prior 'rate=gamma:0.03,1')

# design R K T1 T2
design() {
    censor-sim -d ge -p shape=7,rate=0.05 -n 50 -s "unified:r=$1,k=$2,t1=$3,t2=$4" -R "${REPS:-10000}" --seed "$1$2$3$4" |
        censor-mle | censor-ci | censor-summary --label "r=$1,k=$2,t1=$3,t2=$4"
}

study_table() {
    table --digits 4 --wide -c r,k,t1,t2,quantity,mean,mse,coverage
    echo 'The printed coverages, 0.77 to 0.89, are too low for 95% intervals, and for 90% ones too.'
}

table1() {
    say 'Table 1. n = 50, shape 7, rate 0.05: means, MSEs and the coverage of 95% Wald intervals'
    for rk in 15,9 23,17 33,{13,19,27} 41,{19,25,37}; do
        for t2 in 50 65 95 130; do design "${rk%,*}" "${rk#*,}" 30 $t2; done
    done | study_table
}

table2() {
    say 'Table 2. The same, with t2 = 95'
    for rk in 19,{11,17} 33,{11,19,27} 47,{11,17,29,43}; do
        for t1 in 4 30 75 90; do design "${rk%,*}" "${rk#*,}" $t1 95; done
    done | study_table
}

# bearings COMMAND...: runs it on the sample that each of the six plans leaves.
bearings() {
    for plan in k=14,r=16,t1=90,t2=105 k=14,r=17,t1=90,t2=105 k=14,r=18,t1=70,t2=95 \
        k=12,r=15,t1=60,t2=95 k=14,r=19,t1=60,t2=100 k=17,r=21,t1=70,t2=85; do
        censor-apply -s "unified:$plan" "$data/bearings.txt" | "$@" -q -d ge --label "$plan"
    done
}

# estimates QUANTITY
estimates() {
    {
        bearings censor-ci -Q "$1" -m wald --info missing -l 0.9 --label fit=ml
        bearings censor-bayes -Q "$1" --label fit=vague
        bearings censor-bayes -Q "$1" "${informative[@]}" --label fit=prior
    } | table -q --digits 5 --beside "$printed-3-4.txt" --wide=fit -c k,r,t1,t2,fit,estimate,lower,upper,printed
    echo 'ml: the intervals that the paper calls 95% are these, at 90%, from the missing information.'
    echo 'vague, prior: exact means and 95% HPD intervals under 1/x priors, and under gamma(4.5, 1) and gamma(0.03, 1).'
    echo 'The printed Bayes figures are sampling noise around them: plans 2 and 6 give one sample, yet differ there.'
}

table3() {
    say 'Table 3. The ball bearings: the shape'
    estimates shape
    say "The paper's importance sampler, whose 20,000 draws count for few"
    bearings censor-bayes -Q shape "${informative[@]}" -m is-gamma | table --digits 4 -c k,r,t1,t2,estimate,ess,flag
}

table4() {
    say 'Table 4. The ball bearings: the rate'
    estimates rate
    say 'The complete sample'
    censor-mle -d ge -Q shape "$data/bearings.txt" | table --digits 4 --beside "$printed-complete.txt" -c quantity,estimate,printed
    echo 'The paper has 48.40 for the life of 48.80.'
}

if (($#)); then "$@"; else for part in table{1..4}; do "$part"; done; fi
