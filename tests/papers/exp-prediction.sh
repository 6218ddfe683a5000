#!/usr/bin/env bash
# Ahmadi and Karamzadeh (2012): Bayesian prediction from a doubly censored exponential sample.
# usage: exp-prediction.sh [PART [ARGUMENT]...]   FORMAT=latex or markdown sets the tables.
set -euo pipefail
shopt -s inherit_errexit
here=$(cd "$(dirname "$0")" && pwd)
data=$here/../data printed=$here/printed/exp-prediction
PATH=$PATH:$here/../../../bin:$here/../../build/bin
table() { censor-table --format "${FORMAT:-table}" "$@"; }
say() { printf '%s\n' '' "$@"; }

# predictions TABLE LIFETIMES QUANTITY R...: 95% intervals when ranks 3 to R are seen and the rate is gamma(a, b).
predictions() {
    for prior in 1,2 1,5 3,1 5,1; do
        for r in "${@:4}"; do
            censor-apply -s "doubly:s=3,r=$r" <<<"$2" |
                censor-predict -d exp --prior "rate=gamma:$prior" -Q "$3" --label "a=${prior%,*},b=${prior#*,},r=$r"
        done
    done | table --digits 5 --beside "$printed-$1.txt" --wide=r -c a,b,r,lower,printed_lower,upper,printed_upper
}

table1() {
    say 'Table 1. The crushed rocks: the next failure, after r = 6 and r = 9'
    predictions 1 "$(cat "$data/rocks.txt")" next:1 6 9
    echo 'The printed 14.366, 31.4, 14.369 and, in the last row, 14.38 are slips.'
}

table2() {
    say 'Table 2. The first of 4 new units, from 8 of the rocks, with r = 6 and r = 7'
    predictions 2 "$(grep -vxF -e 5.6 -e 9 -e 24.4 -e 33.8 "$data/rocks.txt")" new:1/4 6 7
    echo 'The printed limits are not those of these data: r = 7 fits a third failure at 6.6 and 96.9 of time on test.'
}

if (($#)); then "$@"; else for part in table{1,2}; do "$part"; done; fi
