#!/usr/bin/env bats
# The README, the pages and the help say what the tools do.
load helpers

setup() {
    cp -R "$ROOT/tests/data/." "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR" || return
}

squeezed() {
    tr -d '\r' | xargs -d '\n' echo | tr -s ' \t' ' ' | sed 's/^ //; s/ $//'
}

# try COMMAND SHOWN: it must succeed, and print on a terminal whatever is shown for it.
try() {
    [[ -n $1 ]] || return 0
    echo "$1" >example.sh
    ok "HOME=. PARALLEL=--will-cite script -qec 'bash -o pipefail example.sh 2>messages' /dev/null </dev/null || ! cat example.sh messages" || return
    [[ -z $2 || $(squeezed <<<"$output") == "$(squeezed <<<"$2")" ]] || fail "the text shows another output for: $1" || return
    ((examples += 1))
}

is_unfinished() {
    [[ $1 == *\\ ]] || ! bash -n <<<"$1" 2>/dev/null
}

# An example is "$ ", a command on as many lines as it needs, and any output up to the end of the block.
try_examples() {
    local line command='' shown=''
    while IFS= read -r line; do
        if [[ -z $shown ]] && is_unfinished "$command"; then
            command+=$'\n'$line
        elif [[ $line == '$ '* || $line == .Ed || $line == '```' ]]; then
            try "$command" "$shown" || return
            command='' shown=''
            [[ $line != '$ '* ]] || command=${line#$ }
        elif [[ -n $command ]]; then
            shown+=$line$'\n'
        fi
    done
    [[ -z $command ]] || fail "an example does not end: $command"
}

@test "the examples in the README" {
    examples=0
    try_examples <"$ROOT/README.md"
    ((examples >= 3))
}

@test "the examples in the pages" {
    for page in "$ROOT"/man/*.[157]; do
        examples=0
        try_examples < <(sed 's/\\&//g; s/\\-/-/g; s/\\(aq/'\''/g; s/\\e/\\/g' "$page")
        ((examples > 0)) || fail "no example in $page"
    done
}

@test "the examples in the help" {
    for tool in "$BUILD"/bin/*; do
        examples=0
        try "$("$tool" --help | sed '1,/Example:$/d')" ''
        ((examples == 1))
    done
}

@test "each option is in its tool's page, and each that a page describes exists" {
    for tool in "$BUILD"/bin/*; do
        page=$ROOT/man/${tool##*/}.1
        options=$("$tool" --help | sed -n 's/^  \(-., \|    \)-\(-[a-z-]*\).*/\2/p')
        [[ $options == *-version ]]
        for option in $options; do
            grep -qE "^\.(.* )?Fl (.* )?$option( |$)" "$page" || fail "${page##*/} lacks -$option"
        done
        while read -r option; do
            grep -qxe "$option" <<<"$options" || fail "${tool##*/} lacks -$option"
        done < <(sed -n 's/^\.It Fl \(. , \(Fl \)\{0,1\}\)\{0,1\}\(-[a-z-]*\).*/\3/p' "$page")
    done
}

@test "each family and plan is in censor(7)" {
    for listing in 'censor-mle --list-families -c family' 'censor-sim --list-schemes -c scheme'; do
        ok "$listing -H"
        ((${#lines[@]} >= 16))
        for name in "${lines[@]}"; do
            grep -qE "^(\.It Cm )?${name}[ :]" "$ROOT/man/censor.7" || fail "censor(7) lacks $name"
        done
    done
}

# shellcheck disable=SC2154 # Bats sets stderr
@test "each quantity and method that a tool offers is in its help and in the manual" {
    for offer in 'mle -Q x' 'mle -m x' 'ci -m x' 'bayes -m x' 'predict -m x'; do
        tool=censor-${offer%% *}
        refuses 2 'use one of:' "censor-$offer -d exp bearings.txt"
        mapfile -t names < <(sed 's/.*use one of: //; s/:[A-Z]//g; s/, /\n/g' <<<"$stderr")
        ((${#names[@]} >= 2))
        for name in "${names[@]}"; do
            grep -qwe "$name" "$ROOT"/man/{"$tool.1",censor.7} || fail "the manual lacks $name"
            [[ $name =~ ^(scale|rate|loglik|mtbf)$ ]] || "$tool" --help | grep -qwe "$name" || fail "$tool --help lacks $name"
        done
    done
}

@test "completion offers options, families, plans and methods" {
    offer() {
        ok "source '$ROOT/cmd/completion.bash'; _censor $1; echo \"\${COMPREPLY[*]}\""
    }
    offer 'censor-mle --mat censor-mle'
    prints --matrix
    offer 'censor-mle log -d'
    prints 'lognormal loglogistic logistic lognormal3 loglogistic3'
    offer 'censor-sim ty -s'
    prints 'type1: type2:'
    offer 'censor-ci boot- -m'
    prints 'boot-p boot-t boot-lr'
    offer 'censor-plot h -k'
    prints 'hazard histogram heatmap'
    offer "censor-ci '' --side"
    prints 'two lower upper'
}
