# shellcheck shell=bash
# Loaded by every Bats file: the tools on PATH, tests/data as the directory, and assertions on tables.
# shellcheck disable=SC2154 # Bats sets status, output and stderr
bats_require_minimum_version 1.5.0

ROOT=$(realpath "${BASH_SOURCE[0]%/*}/..")
BUILD=${CENSOR_BUILD:-$ROOT/build}
PATH=$BUILD/bin:$PATH
cd "$ROOT/tests/data" || exit

fail() {
    printf '%s\n' "$1" "--- stdout" "${output:0:2000}" "--- stderr" "${stderr:0:2000}" >&2
    return 1
}

# exits STATUS PIPELINE: runs it, and keeps $output and $stderr for the assertions below.
exits() {
    run --separate-stderr bash -o pipefail -c "$2"
    [[ $status == "$1" ]] || fail "exit $status, not $1: $2"
}

ok() {
    exits 0 "$1"
}

says() {
    [[ $stderr == *"$1"* ]] || fail "no message with: $1"
}

never_says() {
    [[ $stderr != *"$1"* ]] || fail "a message with: $1"
}

# refuses STATUS TEXT PIPELINE
refuses() {
    exits "$1" "$3" || return
    says "$2"
}

prints() {
    [[ $output == "$1" ]] || fail "the output is not: $1"
}

# cell ROW COLUMN: ROW is a quantity, COLUMN=VALUE, or several joined by commas. One row must match.
cell() {
    awk -F '\t' -v row="$1" -v wanted="$2" '
        /^#/ { next }
        !seen++ { for (i = 1; i <= NF; i++) column[$i] = i; next }
        {
            for (i = split(row, test, ","); i > 0; i--) {
                if (split(test[i], side, "=") == 1) { side[2] = side[1]; side[1] = "quantity" }
                if (!(side[1] in column) || $column[side[1]] != side[2]) next
            }
            found++
            value = $column[wanted]
        }
        END { if (found != 1 || !(wanted in column)) exit 1; print value }' <<<"$output" ||
        fail "not exactly one cell at $1, $2"
}

# is ROW COLUMN TEXT
is() {
    local found
    found=$(cell "$1" "$2") || return
    [[ $found == "$3" ]] || fail "$1 $2 is $found, not $3"
}

# agree FOUND EXPECTED [TOLERANCE]: relative (1e-6), or absolute when written +-0.01. EXPECTED is awk arithmetic.
agree() {
    awk -v found="$1" -v tolerance="${3:-1e-6}" "BEGIN {
        expected = $2
        limit = sub(/^\\+-/, \"\", tolerance) ? tolerance : tolerance * expected
        exit !(found ~ /^-?[0-9]/ && (found - expected) ^ 2 <= limit ^ 2)
    }" || fail "$1 is not $2 within ${3:-1e-6}"
}

# near ROW COLUMN EXPECTED [TOLERANCE]
near() {
    local found
    found=$(cell "$1" "$2") || return
    agree "$found" "$3" "${4:-}" || fail "at $1, $2"
}

# same PIPELINE PIPELINE: both succeed, with the same bytes.
same() {
    ok "$1" || return
    local first=$output
    [[ -n $first ]] || fail "no output: $1" || return
    ok "$2" || return
    prints "$first"
}
