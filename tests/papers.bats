#!/usr/bin/env bats
# The papers' scripts. Where a paper is wrong, the value here was computed apart from censor, by quadrature or in R.
load helpers

# paper NAME PART [N]: the N-th table that the part prints.
paper() {
    cd "$BATS_TEST_TMPDIR" || return
    ok "FORMAT=tsv '$ROOT/tests/papers/$1.sh' $2 | awk '/\t/ { tables += !inside } { inside = /\t/ } inside && tables == ${3:-1}'"
}

# Each row's two columns agree within a relative tolerance.
columns_agree() {
    local ours printed rows=0
    while read -r ours printed; do
        agree "$ours" "$printed" "$3" && ((rows += 1)) || return
    done < <(censor-table -H -c "$1,$2" <<<"$output")
    ((rows > 1))
}

# Each row's ML estimate and interval are the printed ones, to a unit or so in their last place.
ml_is_as_printed() {
    local rows=0 figure
    while IFS=$'\t(,)' read -ra figure; do
        for i in 0 1 2; do agree "${figure[i]}" "${figure[i + 3]}" "+-$1" || return; done
        ((rows += 1))
    done < <(censor-table -H -c ml.estimate,ml.lower,ml.upper,ml.printed <<<"$output")
    ((rows == 6))
}

@test "ge-unified: the bearings" {
    paper ge-unified table3
    ml_is_as_printed 0.0015
    is k=14,r=16 prior.estimate 4.5858
    is k=12 prior.estimate 5.4509
    paper ge-unified table4
    ml_is_as_printed 0.0001
}

@test "ge-unified: two rows of the study, against R's optim" {
    paper ge-unified 'design 41 19 30 130'
    near shape mean 8.016 +-0.14
    near rate mse 6.29e-5 0.08
    paper ge-unified 'design 47 11 75 95'
    near shape mean 7.886 +-0.13
    near rate mean 0.05166 +-0.00035
}

@test "exp-prediction" {
    paper exp-prediction table1
    columns_agree 6.lower 6.printed_lower 5e-4
    columns_agree 6.upper 6.printed_upper 3e-3
    is a=1,b=2 9.lower 14.397
    is a=5 9.lower 14.368
    paper exp-prediction table2
    near a=1,b=2 6.lower 0.0628 1e-3
    near a=1,b=2 7.upper 10.54 1e-3
}

@test "sequential: the real data" {
    paper sequential table1
    columns_agree estimate printed 3e-5
    columns_agree se printed_se 1e-3
    paper sequential table1 2
    near method=blue estimate 19.9426362
    near method=amle estimate 19.9504292
    paper sequential table2
    columns_agree estimate printed 1e-6
    columns_agree se printed_se 4e-6
    paper sequential table2 2
    columns_agree estimate printed 1e-6
}

@test "sequential: the study, against the printed averages of 1,500" {
    REPS=400 paper sequential table3
    near a=0,b=0 mean 31.3197 +-1.4
    near a=1,b=0 se 6.4081 +-0.3
}

@test "joint-progressive: the fibres" {
    paper joint-progressive tables6to7
    columns_agree shape.estimate shape.printed 0
    columns_agree scale.estimate scale.printed 0
    paper joint-progressive tables8to9 2
    is shape,group=x,method=wald estimate 4.7357
    near scale,group=y,method=wald upper '1.16768118 + 1.959964 * 0.0507246' 1e-4
}

@test "joint-progressive: a row of the study, against 2,500 tests simulated unit by unit and fitted by survreg" {
    REPS=60 paper joint-progressive "designs 15,15 '0,10,0*8,skip=10'"
    near scale,group=1,method=wald mean 2.003 +-0.06
    near scale,group=2,method=wald mean 2.957 +-0.13
    near shape,group=2,method=wald mean 4.80 +-0.8
}

@test "epl-hybrid: the repair times" {
    paper epl-hybrid tables5to7
    near alpha,method=em estimate 0.630093902
    is theta,method=mle estimate inf
    near loglik,method=mle estimate -102.689209
    paper epl-hybrid tables5to7 3
    near r=35,fit=ml alpha.estimate 0.713501418
}

@test "epl-hybrid: a row of the MCMC study agrees with quadrature on the same samples" {
    REPS=6 paper epl-hybrid tables3to4
    sampled=$(cell n=40 alpha.mean)
    ok "'$ROOT/tests/papers/epl-hybrid.sh' samples 1,1,1 40 10 0.5 6 |
        censor-bayes -Q alpha --prior alpha=gamma:4,4 --prior beta=gamma:2,4 --prior theta=gamma:2,4 | censor-summary"
    near alpha mean "$sampled" +-0.012
}

@test "epl-hybrid: the figures are drawn" {
    paper epl-hybrid figures
    for figure in density hazard em information hpd trace histogram violin; do
        [[ $(head -c 4 "epl-$figure.png") == *PNG ]]
    done
}
