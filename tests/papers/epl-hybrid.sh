#!/usr/bin/env bash
# Balouch Roodbari and Makhdoom (2024): the extended power Lindley under Type-II hybrid censoring.
# Its printed numbers do not reproduce, so this runs its designs. Figures go to the current directory.
# usage: epl-hybrid.sh [PART [ARGUMENT]...]   REPS=N shortens the studies; FORMAT=latex or markdown sets the tables.
set -euo pipefail
shopt -s inherit_errexit
here=$(cd "$(dirname "$0")" && pwd)
data=$here/../data printed=$here/printed/epl-hybrid
PATH=$PATH:$here/../../../bin:$here/../../build/bin
table() { censor-table --format "${FORMAT:-table}" "$@"; }
say() { printf '%s\n' '' "$@"; }
priors=(--prior 'alpha=gamma:4,4' --prior 'beta=gamma:2,4' --prior 'theta=gamma:2,4')
repairs=$data/repairs.txt
many=${REPS:-1000} few=$((${REPS:-200} < 200 ? ${REPS:-200} : 200))

# samples ALPHA,BETA,THETA N R T REPLICATES
samples() {
    IFS=, read -r alpha beta theta <<<"$1"
    censor-sim -d epl -p "alpha=$alpha,beta=$beta,theta=$theta" -n "$2" -s "hybrid2:r=$3,t=$4" -R "$5" --seed 1
}

table1() {
    say 'Table 1. EM with n = 30 and all parameters 1, and the share of replicates whose theta is 0 or inf'
    for r in 17 23 25; do
        for t in 0.5 1.5 4; do
            samples 1,1,1 30 $r $t "$many" | censor-mle -q -m em |
                awk -v OFS='\t' '$2 == "theta" { $2 = "on_edge"; $4 = $6 == "boundary" } { print }' |
                censor-summary -q --label "r=$r,t=$t"
        done
    done | table --digits 3 --wide -c r,t,quantity,mean,sd
    echo "The paper's own designs have r above n. With theta so often infinite, it has no mean."
}

table2() {
    say "Table 2. Lindley's approximation and the exact posterior mean, n = 40 and r = 20"
    for truth in 1.5,0.05,0.15 1,0.25,0.25 0.75,0.75,0.75 0.5,0.5,0.5; do
        for t in 0.5 1.5 3 5; do
            {
                samples $truth 40 20 $t "$many" | censor-bayes -q "${priors[@]}" -m lindley |
                    awk -v OFS='\t' '$8 == "unstable" { $4 = "NA" } { print }'
                samples $truth 40 20 $t $few | censor-bayes -q "${priors[@]}" -m quad
            } | censor-summary -q --label "true=$truth,t=$t"
        done
    done | table --digits 3 --wide=quantity -c true,t,method,reps,quantity,failed,mean,mse
    echo "Lindley's fails with the MLE on an edge, or where it is flagged unstable, and is wild near those."
    echo 'The paper inverts the information matrix element by element, which is wrong.'
}

tables3to4() {
    say 'Tables 3 and 4. MCMC: mean, risk under squared error, and the coverage and length of 95% HPD intervals'
    for nr in 20,5 40,10 60,15; do
        samples 1,1,1 "${nr%,*}" "${nr#*,}" 0.5 $few | censor-bayes -q "${priors[@]}" -m mcmc |
            censor-summary -q --label "n=${nr%,*},r=${nr#*,}"
    done | table --digits 3 --wide -c n,r,quantity,mean,mse,coverage,length
    echo 'The paper states no true values and no t; these have all parameters 1, and t = 0.5.'
}

tables5to7() {
    say 'Table 5. The repair times, complete'
    censor-mle -q -d epl -m mle,em "$repairs" | table --beside "$printed-5.txt" -c quantity,method,estimate,printed,se,printed_se,flag
    echo 'The printed point is no maximum. Its log-likelihood is:'
    censor-mle -d epl --fix alpha=0.980125,beta=0.265302,theta=3.761722 "$repairs" | table -H -c estimate
    say 'Table 6. Information criteria'
    censor-gof -q -d epl,weibull -B 199 "$repairs" |
        table --beside "$printed-6.txt" -c dist,loglik,printed_loglik,aic,printed_aic,bic,printed_bic
    echo 'Neither printed log-likelihood is the maximum.'
    say 'Table 7. Under four plans: the MLE, and the posterior mean'
    for plan in r=40,t=4.5 r=35,t=5 r=25,t=7 r=20,t=10; do
        censor-apply -s "hybrid2:$plan" "$repairs" | censor-mle -q -d epl -Q alpha,beta,theta --label "$plan,fit=ml"
        censor-apply -s "hybrid2:$plan" "$repairs" | censor-bayes -d epl "${priors[@]}" --label "$plan,fit=bayes"
    done | table --beside "$printed-7.txt" --wide=quantity -c r,t,fit,quantity,estimate,printed
    echo "The printed estimates barely move with the plan, and the Bayes ones not at all. Ours use Table 2's priors."
}

figures() {
    say 'Figures: epl-*.png'
    laws=(-d epl -p 'alpha=0.7,beta=1,theta=1' -p 'alpha=1,beta=1,theta=3' -p 'alpha=2,beta=1,theta=0.5' -p 'alpha=3,beta=0.5,theta=2')
    for kind in density hazard; do censor-plot -k $kind "${laws[@]}" --xrange 0,3 --yrange 0,2.5 -o epl-$kind.png; done
    sample=$(samples 1,1,1 60 45 1.5 5-5)
    censor-mle -m em --trace <<<"$sample" | censor-plot -o epl-em.png
    censor-mle --matrix info <<<"$sample" | censor-plot --title 'Observed information' -o epl-information.png
    censor-bayes "${priors[@]}" -m quad,mcmc <<<"$sample" | censor-plot -o epl-hpd.png
    for kind in trace histogram violin; do
        censor-bayes "${priors[@]}" --draws <<<"$sample" | censor-plot -k $kind -o epl-$kind.png
    done
}

if (($#)); then "$@"; else for part in table1 table2 tables3to4 tables5to7 figures; do "$part"; done; fi
