# shellcheck shell=bash
# With the parameters drawn from the prior, a Bayesian interval covers at exactly its level, however small the sample.

# shellcheck disable=SC2034 # for the files that load this one
PRIORS='-d weibull --prior shape=gamma:6,3 --prior scale=lognormal:2,0.5'

# prior_samples REPS: writes samples.txt, Weibull tests of 6 units stopped at the 3rd failure, and truths.txt.
prior_samples() {
    cd "$BATS_TEST_TMPDIR" || return
    censor-sim -d gamma -p shape=6,rate=3 -n 1 -R "$1" --seed 1 -H -c time >shapes
    censor-sim -d lognormal -p meanlog=2,sdlog=0.5 -n 1 -R "$1" --seed 2 -H -c time >scales
    censor-sim -d exp -p scale=1 -n 6 -R "$1" --seed 3 -H -c time | paste - - - - - - | paste shapes scales - | awk '
        BEGIN { print "rep time status count" }
        {
            for (i = 1; i <= 6; i++) t[i] = $2 * $(i + 2) ^ (1 / $1)
            for (i = 1; i <= 3; i++) print NR, t[i], "fail", 1
            print NR, t[3], "right", 3
            printf "%d shape %s\n%d scale %s\n%d median %s\n", NR, $1, NR, $2, NR, $2 * log(2) ^ (1 / $1) >"truths.txt"
            print NR, "next:2", t[5] >"truths.txt"
        }' >samples.txt
}

# coverage QUANTITY: the share of the intervals in $output that hold the truth.
coverage() {
    # shellcheck disable=SC2154 # Bats sets output
    awk -v quantity="$1" '
        NR == FNR { truth[$1, $2] = $3; next }
        $2 == quantity { rows++; held += $6 <= truth[$1, $2] && truth[$1, $2] <= $7 }
        END { print held / rows }' truths.txt - <<<"$output"
}
