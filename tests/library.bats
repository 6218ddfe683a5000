#!/usr/bin/env bats
# The C tests of the numerical library, in tests/unit.
load helpers

unit() {
    cd "$ROOT" || return
    "$BUILD/unit/$1" "${@:2}"
}

@test "numbers are read and written as libc does it" {
    unit numbers
}

@test "special functions agree with mpmath, and vector functions with libc" {
    unit special
}

@test "every family keeps the identities of a lifetime law" {
    unit families
}

@test "every plan conserves units and agrees with the likelihood" {
    unit plans
}

@test "typed formulas get the built-in fits, and bad ones are turned away" {
    unit formulas
}

@test "integrated densities and hazards are their closed forms, through both tails" {
    unit integrated
}

@test "the highest of several peaks is found, and limits are named" {
    unit peaks
}

@test "Newton and EM reach the top for every family and setting, in any unit of time" {
    unit estimates
}

@test "profile intervals end where a simplex search finds the cut" {
    unit profiles
}

@test "a short stress run finds no wrong fit" {
    unit stress 2000 1
}

@test "a short stress run finds no wrong fit under causes or horizons" {
    unit stress_causes 10 1
}

@test "a short stress run finds the best admissible peak of mixtures and thresholds" {
    unit stress_combined 3 1 1
}

@test "a slice of the audit finds no disagreement" {
    # The sanitizers slow it fivefold, and 8 samples reach every comparison.
    "$BUILD/audit" $((CENSOR_SANITIZED ? 8 : 57)) 2
}

@test "regressions agree with survreg's stored answers" {
    unit survreg
}

@test "a regression's likelihood agrees with a plain sum, its differences and its samples" {
    unit regression_likelihood
}

@test "a regression ignores a covariate's units and origin, and two levels are two groups" {
    unit regression_identities
}

@test "a short stress run finds no wrong regression" {
    unit stress_regressions 200 1
}

@test "a slice of the audit of regressions finds no disagreement" {
    "$BUILD/audit" 20 2 1 regression-deviance
}

@test "the linter refuses an assertion on the left of &&, and only that" {
    cd "$BATS_TEST_TMPDIR"
    printf '%s\n' "ok 'a && b' # c && d" '[[ a && b ]]' 'ok a && near b || return' >good.bats
    "$ROOT/.ci/lint-bats" good.bats
    printf '%s\n' "ok \"it's" 'long" && near b' >bad.bats
    exits 1 "'$ROOT/.ci/lint-bats' good.bats bad.bats"
    [[ $output == bad.bats:2:* ]]
}

@test "the linter refuses an include from a later layer, and objects that need each other" {
    cd "$BATS_TEST_TMPDIR"
    cp "$ROOT/README.md" .
    mkdir -p lib/fit
    echo '#include "model/model.h"' >lib/fit/a.c
    echo 'extern int b; int *a = &b;' | cc -x c -c -o a.o -
    echo 'extern int a; int *b = &a;' | cc -x c -c -o b.o -
    ok "'$ROOT/.ci/lint-layers' a.o"
    refuses 1 loop "'$ROOT/.ci/lint-layers' a.o b.o"
    for header in bayes/loss.h law/family.h; do
        echo "#include \"$header\"" >lib/fit/a.c
        exits 1 "'$ROOT/.ci/lint-layers' a.o"
        [[ $output == lib/fit/a.c:* ]]
    done
}

@test "where either of two parameters could spare a level, neither is called infinite" {
    cd "$BATS_TEST_TMPDIR"
    printf '%s\n' 'time status maker' '3 fail a' '5 fail a' '9 fail a' '4 right b' '6 right b' >level.txt
    run censor-mle -q -d weibull -x maker -Q scale~maker.b -c estimate,flag -H level.txt
    [[ $output == $'inf\tboundary'* ]]
    run censor-mle -q -d weibull -x maker -x shape~maker -Q scale~maker.b -c estimate,flag -H level.txt
    [[ $output == *$'NA\tno-mle'* ]]
}

@test "exp2 has one fit under scale~ and hazard~, though a unit leaves before the threshold" {
    cd "$BATS_TEST_TMPDIR"
    printf '%s\n' 'time status x' '1 right 0' '2.5 left 0' '3 left 1' '4 fail 0' '6 fail 1' '7 fail 0' '12 fail 1' >early.txt
    local fit='censor-mle -q -d exp2 -Q location,loglik -c estimate,flag -H --digits 6 early.txt'
    [[ $($fit -x scale~x) == *ok*ok && $($fit -x hazard~x) == "$($fit -x scale~x)" ]]
}

@test "the likelihood under causes and horizons is its definition, by another quadrature" {
    unit causes
}
