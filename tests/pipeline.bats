#!/usr/bin/env bats
# Fitting and bounding through the tools, against closed forms and R's survreg.
# shellcheck disable=SC2154 # Bats sets stderr
load helpers

@test "the exponential's estimate is the time on test over the failures" {
    ok 'echo 1 2 3 4+ | censor-mle -d exp -Q scale,rate,median,survival:2,loglik'
    near scale estimate '10 / 3' 1e-11
    near scale se '10 / 3 / sqrt(3)' 1e-11
    near rate se '0.3 / sqrt(3)' 1e-11
    near median estimate '10 / 3 * log(2)' 1e-11
    near survival:2 se '0.6 * exp(-0.6) / sqrt(3)' 1e-11
    near loglik estimate '3 * log(0.3) - 3' 1e-11
}

@test "Weibull fits agree with survreg on right- and interval-censored data" {
    ok 'censor-mle -d weibull fans.txt'
    near shape estimate 1.05844585
    near scale estimate 26296.8452
    near scale se 12251.4283
    ok 'censor-mle -d weibull cracks.txt'
    near shape estimate 1.48476754
    near loglik estimate -309.631181
}

@test "a known parameter gets no row" {
    same 'censor-mle -d weibull --fix shape=1 fans.txt' 'censor-mle -d exp fans.txt'
    refuses 2 'nothing to estimate' 'censor-ci -d exp --fix rate=1 fans.txt'
}

@test "a lone sample with no estimate exits 3 and says why" {
    refuses 3 'no unit failed' 'echo 5+ 6+ | censor-mle -d weibull -q'
    is shape flag no-mle
    is shape estimate NA
    refuses 3 'group b' "printf 'group time\na 1\na 2\nb 3+\n' | censor-ci -d exp"
    is group=a flag ok
    refuses 3 'no estimate' 'echo 5+ | { censor-mle -d exp; true; } | censor-ci'
}

@test "a replicate with no estimate is a flagged row, and one line counts them" {
    ok "printf 'rep time\n1 2\n2 3+\n3 4\n4 5+\n' | censor-mle -d exp -Q scale -c flag -H"
    prints $'ok\nno-mle\nok\nno-mle'
    says '2 of 4 replicates flagged no-mle (first in rep 2'
    [[ $stderr != *$'\n'* ]]
}

@test "the stream's model gives the family and the truth" {
    sim='censor-sim -d weibull -p shape=1,scale=2 -p shape=1,scale=8 -n 9,9 --seed 1'
    ok "$sim | censor-mle --common shape -Q shape,scale,ratio:median"
    is shape,group=all truth 1
    is scale,group=2 truth 8
    near ratio:median truth 0.25
    ok "$sim | censor-mle -d ge -Q shape,median"
    is shape,group=1 truth NA
    near median,group=1 truth '2 * log(2)'
    refuses 2 'name one with -d' 'censor-mle bearings.txt'
}

@test "Wald intervals from results" {
    results="printf 'quantity method estimate se flag\nscale mle 10 2 ok\nsurvival:1 blue 0.5 0.1 ok\nloglik mle 1 NA ok\n'"
    ok "$results | censor-ci -m wald,log-wald"
    ((${#lines[@]} == 5))
    near scale,method=wald lower '10 - 2 * 1.95996398454' 1e-10
    near scale,method=log-wald upper '10 * exp(0.2 * 1.95996398454)' 1e-10
    near method=blue+log-wald lower '1 / (1 + exp(0.4 * 1.95996398454))' 1e-10
    ok "$results | censor-ci --side lower -l 0.9 -Q survival:1"
    near survival:1 lower '0.5 - 0.1 * 1.28155156554' 1e-10
    is survival:1 upper 1
    refuses 2 'give censor-ci the samples' "$results | censor-ci -m profile"
    refuses 2 'no quantity' "$results | censor-ci -Q shape"
}

@test "results and samples give the same Wald intervals" {
    options='-Q shape,quantile:0.1,survival:5000'
    same "censor-mle -d weibull $options fans.txt | censor-ci -m wald,log-wald --digits 9" \
        "censor-ci -d weibull $options -m wald,log-wald --digits 9 fans.txt"
}

@test "a range that a name does not settle asks for the family" {
    ok 'censor-mle -d sev bearings.txt | censor-ci'
    refuses 2 'with -d' 'censor-mle -d sev bearings.txt | censor-ci --side upper'
    ok 'censor-mle -d sev bearings.txt | censor-ci --side upper -d sev'
    is location lower -inf
    is scale lower 0
}

@test "intervals from draws, with groups and weights" {
    draws="awk 'BEGIN { print \"chain draw a.x a.y survival:5.x\"; for (i = 0; i < 1000; i++) print 1, i, i + 0.5, -log(1 - (i + 0.5) / 1000), 1 }'"
    ok "$draws | censor-ci -m hpd,equal -l 0.9"
    near a,group=x,method=equal lower 50
    near a,group=y,method=equal upper '-log(0.05)' 1e-4
    near a,group=y,method=hpd upper '-log(0.1)' 0.01
    is survival:5,group=x,method=hpd estimate 1
    ok "printf 'rep chain draw a weight\n1 1 1 2 3\n1 1 2 6 1\n2 1 1 7 1\n' | censor-ci"
    is rep=1 estimate 3
    is rep=2 flag low-ess
}

@test "-s names a plan only where the sample could have come from it" {
    bare='censor-apply -s type2:r=18 bearings.txt | grep -v ^#'
    ci='censor-ci -d weibull -m boot-lr -B 100'
    same "censor-apply -s type2:r=18 bearings.txt | $ci" "$bare | $ci -s type2:r=18"
    refuses 2 'check -s' "$bare | $ci -s type2:r=10"
    refuses 2 'check -s' "$bare | $ci -s type1:t=100"
    refuses 2 'names its own plan' "censor-apply -s type2:r=18 bearings.txt | $ci -s type1:t=99"
}

@test "a cut pipe cannot pass" {
    sim='censor-sim -d exp -p scale=1 -n 5 -R 50 --seed 1'
    refuses 1 "'#: units' says 5" "$sim | head -n -1 | censor-mle"
    refuses 1 'stdin:255' "$sim | head -c -5 | censor-mle"
    refuses 1 'cut short' "$sim | head -n 5 | censor-mle"
    refuses 1 'mid-line' "$sim | censor-mle | head -c -3 | censor-ci"
}

@test "a tool says when it is given the wrong kind of stream" {
    refuses 1 'stream of results' 'censor-mle -d exp bearings.txt | censor-mle -d exp'
    refuses 1 'give this tool results' 'censor-summary fans.txt'
}

@test "files are read in order as one stream" {
    ok 'echo 1 2 | censor-mle -d exp <(echo 3 4+) - <(printf "hours,event\n5,0\n")'
    near scale estimate 5
    refuses 1 'absent.txt: cannot open' 'censor-mle -d exp bearings.txt absent.txt'
}

@test "directives may change with every replicate" {
    ok "seq 3000 | awk '{ print \"#: model exp scale=\" \$1 \"\\n#: seed \" \$1
            if (NR == 1) print \"#: scheme type2:r=1\\nrep\\ttime\"
            print \$1 \"\\t2\" }' >'$BATS_TEST_TMPDIR/stream'"
    ok "censor-mle -j 3 -Q scale -H -c rep,truth '$BATS_TEST_TMPDIR/stream' | awk '\$1 == \$2' | wc -l"
    prints 3000
    ok "censor-apply '$BATS_TEST_TMPDIR/stream' | tail -n 5"
    prints $'#: units 1\n#: scheme type2:r=1\n#: model exp scale=3000\n#: seed 3000\n3000\t2\tfail\t1'
}
