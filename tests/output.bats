#!/usr/bin/env bats
# What every tool shares: options, formats, messages and exit statuses; and censor-table.
load helpers

FIT='echo 1 2 3 4+ | censor-mle -d exp -Q scale,rate'

# Runs a command with a terminal for its output and its messages.
on_terminal() {
    ok "script -qec '$1' /dev/null </dev/null | tr -d '\r'"
}

@test "twelve digits in a pipe; six, aligned, on a terminal" {
    ok "$FIT -c quantity,estimate"
    prints $'quantity\testimate\nscale\t3.33333333333\nrate\t0.3'
    on_terminal "$FIT -c quantity,estimate"
    prints $'quantity  estimate\nscale      3.33333\nrate           0.3'
}

@test "each format" {
    options='-c estimate,quantity --digits 3 --format'
    ok "$FIT $options csv"
    prints $'estimate,quantity\n3.33,scale\n0.3,rate'
    ok "$FIT $options markdown"
    prints '| estimate | quantity |
|---------:|----------|
|     3.33 | scale    |
|      0.3 | rate     |'
    ok "$FIT $options latex"
    prints '\begin{tabular}{rl}
\hline
estimate & quantity \\
\hline
    3.33 & scale    \\
     0.3 & rate     \\
\hline
\end{tabular}'
}

@test "the next tool reads tables and CSV as it reads the plain stream" {
    sim='censor-sim -d exp -p scale=1 -n 3,2 -s multiply:ranks=2,4 -R 600 --seed 1 --digits 12'
    for format in table csv; do
        same "$sim | censor-mle | censor-ci | censor-summary" \
            "$sim --format $format | censor-mle --digits 12 --format $format | censor-ci --digits 12 --format $format | censor-summary"
    done
}

@test "the locale changes no number" {
    same "$FIT" "export LC_ALL=de_DE.UTF-8 LC_NUMERIC=de_DE.UTF-8 2>/dev/null; $FIT"
}

@test "an unknown name gets the list of valid ones" {
    refuses 2 lognormal 'censor-mle -d weibul bearings.txt'
    refuses 2 amle 'censor-mle -d exp -m moments bearings.txt'
    refuses 2 boot-lr 'censor-ci -d exp -m boot bearings.txt'
    refuses 2 quantile:P 'censor-mle -d exp -Q mode bearings.txt'
    refuses 2 'scale, rate' 'censor-mle -d exp --fix shape=1 bearings.txt'
    refuses 2 'estimate, se' 'censor-mle -d exp -c value bearings.txt'
    refuses 2 'tsv, csv' 'censor-mle -d exp --format json bearings.txt'
    refuses 2 "'time', 'status'" 'censor-mle -d exp --time age fans.txt'
}

@test "every tool has help, a version and a usage error" {
    for tool in "$BUILD"/bin/*; do
        ok "$tool --help"
        [[ $output == "Usage: ${tool##*/} "*Example:* && ${#lines[@]} -le 70 ]]
        ok "$tool --version"
        [[ $output == "${tool##*/} (censor) "[0-9]* ]]
        refuses 2 "${tool##*/}: unknown or ambiguous option '--nonsense'" "$tool --nonsense"
        refuses 2 'needs an argument' "$tool --jobs"
        refuses 1 'cannot write' "$tool --help >/dev/full"
    done
}

@test "options beyond their limits are refused at once" {
    sim='censor-sim -d exp -p scale=1'
    refuses 2 limit "$sim -n 1e9"
    refuses 2 limit "$sim -n 1e5 --systems 1e4"
    refuses 2 limit "$sim -n 5 -R 99999999999999999999"
    refuses 2 limit "$sim -n 5 -R 9-3"
    refuses 2 limit "$sim -n 5 -j 100000"
    refuses 2 limit "$sim -n 5 -j 0"
    refuses 2 limit "$sim -n 5 -s 'progressive:remove=0*99999999999'"
    refuses 2 limit 'censor-ci -d exp -B 1e12 bearings.txt'
    refuses 2 'between 0 and 1' 'censor-ci -d exp -l 100 bearings.txt'
}

@test "running out of memory is a message" {
    [[ -z ${CENSOR_SANITIZED:-} ]] || skip 'the sanitizer needs unlimited address space'
    refuses 1 'out of memory' 'ulimit -v 200000; censor-sim -d exp -p scale=1 -n 1e8 >/dev/null'
    ok 'ulimit -v 200000; censor-sim -d exp -p scale=1 -n 5 -R 3 -j 4 | wc -l'
}

@test "a closed pipe ends a tool quietly, and a full disk is exit 1" {
    ok 'censor-sim -d exp -p scale=1 -n 5 -R 1e10 | censor-mle | censor-ci | head -n 1'
    [[ -z $stderr ]]
    refuses 1 'No space left' 'censor-sim -d exp -p scale=1 -n 5 -R 1e10 >/dev/full'
    refuses 1 'No space left' 'censor-sim -d exp -p scale=1 -n 1e5 >/dev/full'
    refuses 1 'No space left' "$FIT --format table >/dev/full"
    refuses 1 'cannot write' "$FIT >&-"
}

@test "work that lasts shows progress on a terminal, unless it is to be quiet" {
    # The input itself is slow, so the test does not depend on the machine's speed.
    slow='{ echo rep time; seq -f "%g 1" 60000; sleep 1.2; seq -f "%g 1" 60001 60009; } | censor-mle -d exp'
    on_terminal "$slow >/dev/null"
    [[ $output == *'censor-mle: '[0-9]* ]]
    on_terminal "$slow -q >/dev/null"
    prints ''
}

@test "censor-table joins runs, and sets published values beside them" {
    runs="for n in 1 2; do echo \$n 5 | censor-mle -d exp -Q scale --label n=\$n; done"
    ok "$runs | censor-table --beside <(printf '# a paper\nn printed\n2 3.50\n7 1\n') -c n,estimate,printed"
    prints $'n\testimate\tprinted\n1\t3\tNA\n2\t3.5\t3.50'
    says '1 of its rows match none'
    ok "$runs | censor-table -c quantity,n,estimate --wide=n"
    prints $'quantity\t1\t2\nscale\t3\t3.5'
    refuses 1 'tells them apart' "$runs | censor-table --beside <(printf 'n printed\n2 3\n2 4\n')"
    refuses 1 'to match rows by' "$runs | censor-table --beside <(printf 'x printed\n2 3\n')"
}
