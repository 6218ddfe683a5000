#!/usr/bin/env bash
# Falahati Naeini: multiply Type-II censored sequential order statistics from the exponential.
# usage: sequential.sh [PART [ARGUMENT]...]   REPS=N shortens the studies; FORMAT=latex or markdown sets the tables.
set -euo pipefail
shopt -s inherit_errexit
here=$(cd "$(dirname "$0")" && pwd)
data=$here/../data printed=$here/printed/sequential
PATH=$PATH:$here/../../../bin:$here/../../build/bin
table() { censor-table --format "${FORMAT:-table}" "$@"; }
say() { printf '%s\n' '' "$@"; }
ranks() { censor-apply -n 30 "$data/ranks30.txt"; }
systems() { censor-apply -n 5 --load 1,1.2,1.4,1.6,1.8 "$data/systems.txt"; }

# under_priors SAMPLES COMMAND...: the paper's prior (a, b) is invgamma:b,a.
under_priors() {
    for ab in 0,-1 1,0 0,0 1,1 0,1 1,2 0,2; do
        $1 | "${@:2}" -d exp --prior "scale=invgamma:${ab#*,},${ab%,*}" --label "a=${ab%,*},b=${ab#*,}"
    done
}

table1() {
    say 'Table 1. One system of 30 with missed ranks: the posterior mean and sd of the scale'
    under_priors ranks censor-bayes | table --beside "$printed-1.txt" -c a,b,estimate,printed,se,printed_se
    echo 'The printed means hold to 4 digits or more, and the standard deviations to 3.'
    say 'The linear estimates'
    ranks | censor-mle -d exp -m blue,amle,mle -Q scale | table --beside "$printed-linear.txt" -c method,estimate,printed
    echo "The printed approximate MLE is not what the paper's own formula gives."
}

table2() {
    say 'Table 2. Five load-sharing systems: the scale, and the fourth failure of system 5'
    under_priors systems censor-bayes |
        table -q --digits 7 --beside "$printed-2.txt" -c a,b,estimate,printed,se,printed_se
    echo
    under_priors systems censor-predict -q | awk 'NR == 1 || $3 == 5' |
        table -q --digits 7 --beside "$printed-2.txt" -c a,b,system,estimate,printed
    say 'With a location too. The closed form in the paper needs every first failure, which system 1 lacks'
    systems | censor-bayes -d exp2 --prior scale=invgamma:2,20 --prior location=tilted:1,4 | table
}

replicates() {
    censor-sim -d exp -p scale=30 -n 30 -s multiply:ranks=1-10,14-18,22-26 -R "$k" --seed 1
}

table3() {
    say 'Table 3. Averages over replicates of the posterior mean and sd'
    for k in ${REPS:-150 1000 1500}; do
        under_priors replicates censor-bayes | censor-summary
    done | table --digits 6 -c reps,a,b,mean,se
    echo "The paper states no design; its figures suggest Table 1's ranks and a scale of 30, which these use."
}

if (($#)); then "$@"; else for part in table{1..3}; do "$part"; done; fi
