#!/usr/bin/env bash
# A first look: one real sample and one small study.
set -euo pipefail
cd "$(dirname "$0")/data"

show() {
    printf '\n# %s\n$ %s\n' "$1" "$2"
    bash -o pipefail -c "$2 --format table"
}

show 'Fit a Weibull to the lives of 23 ball bearings (tests/data/bearings.txt)' \
    'censor-mle -d weibull bearings.txt'
show 'Had the test stopped at the 18th failure: intervals for the parameters and the B10 life' \
    'censor-apply -s type2:r=18 bearings.txt | censor-ci -d weibull -Q shape,scale,quantile:0.1'
show 'A study of 10,000 simulated tests' \
    'censor-sim -d ge -p shape=7,rate=0.05 -n 50 -s type2:r=40 -R 10000 --seed 1 |
    censor-mle | censor-ci | censor-summary'
printf '\nTo use the tools from here: export PATH="%s:%s"\n' "$(dirname "$(command -v censor-mle)")" "\$PATH"
