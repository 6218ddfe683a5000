#!/usr/bin/env bats
# The C tests of the numerical library, in tests/unit.
load helpers

unit() {
    cd "$ROOT" && "$BUILD/unit/$1" "${@:2}"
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
