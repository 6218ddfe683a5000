# shellcheck shell=bash
# Tables of small files, one to a line: TEXT has backslash escapes, and " ## " parts a line's fields.
# shellcheck disable=SC2154 # Bats sets status, output and stderr

# fit_of LINE: fits TEXT, or TEXT ## OPTIONS, under -q.
fit_of() {
    local options=
    [[ $1 != *' ## '* ]] || options=${1#* ## }
    printf %b "${1%% ## *}" >"$BATS_TEST_TMPDIR/file"
    run --separate-stderr bash -c "censor-mle -q -d exp -Q scale $options '$BATS_TEST_TMPDIR/file'"
}

# each_line CHECK [ARGUMENT]: tries every line of standard input before it fails.
each_line() {
    local line faults=0
    while IFS= read -r line; do
        "$1" "$line" "${2:-}" || fail "at: $line" || ((faults += 1))
    done
    ((faults == 0))
}

gives() {
    fit_of "$1"
    [[ $status == 0 && -z $stderr ]] || return
    near scale estimate "$2" 1e-9
}

is_refused() {
    fit_of "${1% ## *}"
    [[ $status == 1 && $stderr == *"${1##* ## }"* && -z $output ]]
}

warns() {
    fit_of "${1% ## *}"
    [[ $status == 0 && $stderr == *warning:*"${1##* ## }"* && -n $output ]]
}

# each_gives SCALE, with no warning, for each line TEXT [## OPTIONS]
each_gives() {
    each_line gives "$1"
}

# For each line TEXT [## OPTIONS] ## WORDS: exit 1, and the message has the words.
each_is_refused() {
    each_line is_refused
}

# The same, but there is a fit, and a warning has the words.
each_warns() {
    each_line warns
}
