#!/usr/bin/env bash
# Torabi, Bafekri Fadafan and Nadeb: two Weibull populations under general joint progressive Type-II censoring.
# usage: joint-progressive.sh [PART [ARGUMENT]...]   REPS=N shortens the studies; FORMAT=latex or markdown sets the tables.
set -euo pipefail
shopt -s inherit_errexit
here=$(cd "$(dirname "$0")" && pwd)
data=$here/../data printed=$here/printed/joint-progressive
PATH=$PATH:$here/../../../bin:$here/../../build/bin
table() { censor-table --format "${FORMAT:-table}" "$@"; }
say() { printf '%s\n' '' "$@"; }

# designs SPLITS PLAN...
designs() {
    for plan in "${@:2}"; do
        for split in $1; do
            echo "n = $split, remove=$plan" >&2
            censor-sim -d weibull -p shape=5,scale=2 -p shape=4,scale=3 -n "$split" -s "progressive:remove=$plan" \
                -R "${REPS:-1000}" --seed 1 | censor-ci -q -m wald,boot-p,boot-t -B 999 |
                censor-summary -q --label "remove=$plan,n=$split"
        done
    done
}

tables1to5() {
    say 'Table 1. Mean estimates of (shape, scale) = (5, 2) and (4, 3); failed counts the replicates with no MLE'
    study=$(
        designs '20,10 15,15 10,20' '0,20,0*8,skip=0' '0,15,0*8,skip=5' '0,10,0*8,skip=10' \
            '0,2,0,2,0,2,0,3,0,2,0,2,0,2,0,skip=0' '0,2,0,2,0*5,2,0,2,0,2,0,skip=5'
        designs '30,20 25,25 20,30' '0*16,10,10,10,0,skip=0' '0*16,10,10,5,0,skip=5'
    )
    awk 'NR == 1 || $6 == "wald"' <<<"$study" | table --digits 4 --wide -c remove,skip,n,quantity,group,mean,failed
    echo 'The paper has 100 replicates, so its figures are rough. Its fifth plan is illegible in our copy.'
    echo 'Where a group shows few failures its shape has a long tail, and these means are well above the printed ones.'
    number=2
    for parameter in 'shape 1' 'shape 2' 'scale 1' 'scale 2'; do
        say "Table $((number++)). Coverage and length of 95% intervals for the ${parameter% *} of group ${parameter#* }"
        awk -v wanted="$parameter" 'NR == 1 || $5 " " $4 == wanted' <<<"$study" |
            table --digits 4 --wide -c remove,skip,n,method,coverage,length
    done
    echo "The paper's bootstrap-t is not studentised; boot-t is."
}

tables6to7() {
    say 'Tables 6 and 7. The glass fibres, complete'
    censor-mle -d weibull -Q shape,scale "$data/fibres.txt" |
        table --digits 5 --beside "$printed-6-7.txt" --wide=quantity -c group,quantity,estimate,printed
    echo
    censor-gof -d weibull "$data/fibres.txt" | table --digits 3 -c group,dist,ks,p
    echo "The paper's Kolmogorov-Smirnov test accepts both. These p-values allow for the parameters being fitted."
}

tables8to9() {
    say 'Table 8. The jointly censored sample'
    censor-apply "$data/fibres-joint.txt" | table
    say 'Table 9. Its estimates and 95% intervals'
    censor-ci -d weibull -m wald,boot-t,boot-p "$data/fibres-joint.txt" |
        table --digits 5 --beside "$printed-9.txt" -c group,quantity,method,estimate,lower,upper,printed
    echo 'The paper omits which group each withdrawn unit came from, so Table 8 is a reconstruction and these differ.'
}

if (($#)); then "$@"; else for part in tables{1to5,6to7,8to9}; do "$part"; done; fi
