# shellcheck shell=bash
# shellcheck disable=SC2154 # Bats sets output
# Reading the gnuplot programs that censor-plot prints.

# points STYLE [N]: from the program in $output, the points of the N-th layer drawn in that style.
points() {
    awk -v style="$1" -v wanted="${2:-1}" '
        /<< END$/ { block = $1; next }
        /^END$/ { block = "" }
        block { if (NF) data[block] = data[block] $0 "\n"; next }
        index($0, "with " style) && ++seen == wanted { printf "%s", data[$1 == "plot" ? $2 : $1] }' <<<"$output"
}

# on_curve FORMULA TOLERANCE: each point on standard input is that near y = FORMULA of x.
on_curve() {
    awk "{ x = \$1; y = \$2; if ((y - ($1)) ^ 2 > $2 ^ 2) { print \"off the curve:\", \$0; off = 1 } }
        END { exit off || NR < 2 }"
}

# end_of COLUMN head|tail: the least or the greatest in a column of standard input.
end_of() {
    cut -d ' ' -f "$1" | sort -g | "$2" -n 1
}

program() {
    ok "$1 --script -o figure.svg"
}

shows() {
    [[ $output == *"$1"* ]] || fail "the output lacks: $1"
}
