# shellcheck shell=bash
# Shared by the measuring scripts, which run in a scratch directory with the tools on PATH.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$here/../data/bearings.txt" "$here/../data/repairs.txt" .

calculate() {
    awk "BEGIN { print ($1) }"
}

# seconds PIPELINE [RUNS]: the median wall time. The output is left in out.txt.
seconds() {
    local start runs=${2:-5} i
    for ((i = 0; i < runs; i++)); do
        start=$EPOCHREALTIME
        eval "$1" >out.txt
        calculate "$EPOCHREALTIME - $start"
    done | sort -g | sed -n "$((runs / 2 + 1))p"
}

# megabytes COMMAND...: its peak resident memory.
megabytes() {
    command time -o memory.txt -f %M "$@" >out.txt
    calculate "$(tail -n 1 memory.txt) / 1000"
}

# rows_with_covariates N: a Weibull regression on five normal covariates, under random censoring.
rows_with_covariates() {
    awk -v rows="$1" 'BEGIN {
        srand(1)
        print "time status x1 x2 x3 x4 x5"
        for (i = 0; i < rows; i++) {
            life = 5 * sqrt(-log(1 - rand()))
            values = ""
            for (j = 1; j <= 5; j++) {
                x = sqrt(-2 * log(1 - rand())) * cos(6.283185 * rand())
                life *= exp(j * x / 10)
                values = values " " x
            }
            limit = 12 * (1 - rand())
            print (life < limit ? life " 1" : limit " 0") values
        }
    }'
}
