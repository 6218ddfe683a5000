#!/usr/bin/env bats
# shellcheck disable=SC2016 # awk programs and hostile labels are in single quotes on purpose
load helpers
load plot_helpers

setup() {
    OUT=$BATS_TEST_TMPDIR
}

# Evenly spaced quantiles of the standard exponential, in two chains.
draws() {
    awk 'BEGIN { print "chain draw life.a life.b"
        for (i = 0; i < 4000; i++) { x = -log((i * 1237 % 4000 + 0.5) / 4000); print 1 + int(i / 2000), 1 + i % 2000, x, 2 * x } }'
}

@test "a Weibull plot has the textbook's points, line and percent axis" {
    program 'echo 1 2 3 4 5 | censor-plot -d weibull -p shape=1,scale=1 -k probability -'
    points points | on_curve 'log(-log(1 - (x - 0.5) / 5))' 1e-4
    points lines | on_curve 'log(x)' 1e-4
    shows '"50" -0.36651292'
    shows 'set logscale x'
}

@test "survivors move the later points" {
    program 'echo 1 2+ 3 4+ | censor-plot -d weibull -p shape=1,scale=1 -k probability -'
    points points | on_curve 'log(-log(x < 2 ? 7 / 8 : 9 / 16))' 1e-4
}

@test "the band is censor-ci's interval for each quantile" {
    for method in profile log-wald boot-p; do
        ok "censor-ci -d weibull -m $method -B 200 -l 0.9 -Q quantile:0.1 bearings.txt"
        local lower upper
        lower=$(cell quantile:0.1 lower) upper=$(cell quantile:0.1 upper)
        program "censor-plot -d weibull -m $method -B 200 -l 0.9 --yrange 10,90 --xrange 1,1000 bearings.txt"
        agree "$(points filledcurves | head -n 1 | cut -d ' ' -f 1)" "$lower" 1e-5
        agree "$(points filledcurves | tail -n 1 | cut -d ' ' -f 1)" "$upper" 1e-5
    done
}

@test "groups share a paper where their lines are straight on it" {
    program 'censor-plot -d weibull fibres.txt'
    [[ $(grep -c 'Percent failed' <<<"$output") == 1 ]]
    shows 'y: shape = 4.645, scale = 1.131'
    program 'censor-plot -d gamma -m none fibres.txt'
    [[ $(grep -c 'Percent failed' <<<"$output") == 2 ]]
}

@test "the survival plot has survfit's estimate and log-log band" {
    program 'censor-plot fans.txt'
    agree "$(points lines | end_of 2 head)" 0.7070378158 1e-5
    agree "$(points filledcurves | end_of 2 head)" 0.4680115613 1e-5
    agree "$(points filledcurves | end_of 2 tail)" 0.997975239 1e-5
}

@test "an estimate that ends before most units enter starts again" {
    program 'censor-plot channing-men.txt'
    shows 'given survival to age 782'
    says 'without the 2 units'
}

@test "a model is drawn with no data" {
    local model='censor-plot -d weibull -p shape=2,scale=1 -p shape=1,scale=2'
    program "$model -k density"
    points lines 1 | on_curve '2 * x * exp(-x * x)' 1e-4
    points lines 2 | on_curve 'exp(-x / 2) / 2' 1e-4
    program "$model -k hazard"
    points lines 1 | on_curve '2 * x' 1e-3
    program "$model -k survival"
    points lines 1 | on_curve 'exp(-x * x)' 1e-4
}

@test "the data's density allows for censoring, and its hazard is failures over time on test" {
    program 'echo 1 2+ 3 4+ | censor-plot -k density --bins 2'
    points filledcurves | awk '$2 > 0' | sed -n '1p;$p' | on_curve '(x < 1 ? 1 / 4 : 3 / 8) / 2' 1e-5
    program 'echo 1 2 3 10+ | censor-plot -k hazard --bins 1'
    points lines | on_curve '3 / 16' 1e-5
}

@test "a contour lies where the likelihood ratio says" {
    # For these four the mean is 0 and the variance 5; the 95% contour is ln 20 below the top.
    program 'echo -3 -1 1 3 | censor-plot -k contour -d normal'
    points 'lines linewidth 1.7' | awk '{ print $1, 4 * log($2 / sqrt(5)) + 2 * (5 + $1 ^ 2) / $2 ^ 2 - 2 }' | on_curve 'log(20)' 0.02
    program 'echo 1 2 3 | censor-plot -k contour -d exp'
    points 'lines linewidth 1.7' | on_curve '(2 / x) ^ 3 * exp(3 - 6 / x)' 1e-4
    program 'censor-plot -k contour -d lomax repairs.txt'
    shows 'open contour'
}

@test "draws give a histogram with the HPD interval, violins and traces" {
    draws >"$OUT/draws"
    program "censor-plot -Q life.a $OUT/draws"
    agree "$(points 'filledcurves closed fillstyle transparent solid 0.3' | end_of 1 tail)" 'log(20)' 0.003
    agree "$(points lines | end_of 1 tail)" 1 0.001
    program "censor-plot -k violin $OUT/draws"
    agree "$(points points 2 | end_of 2 tail)" '2 * log(2)' 0.001
    program "censor-plot -k trace -Q life.a $OUT/draws"
    agree "$(points lines | end_of 2 tail)" 'log(8000)' 1e-5
    shows '"chain 2"'
}

@test "weights count" {
    program "printf 'chain draw x weight\n1 1 1 3\n1 2 5 1\n1 3 9 0\n' | censor-plot"
    agree "$(points lines | end_of 1 tail)" 2
}

@test "results, iterations and matrices each have their kind" {
    program "printf 'quantity method estimate se lower upper flag\nscale wald 5 1 3 8 ok\nscale x NA NA NA NA no-mle\n' | censor-plot"
    [[ $(points lines | cut -d ' ' -f 1 | xargs) == '3 8' ]]
    shows 'x (no-mle)'
    program "printf 'iteration loglik a\n0 -9 1\n1 -7 2\n2 -5 3\n' | censor-plot"
    points lines | on_curve '2 * x - 9' 1e-5
    program "printf 'quantity a b\na 4 -3\nb -3 9\n' | censor-plot"
    [[ $(points boxxyerror | cut -d ' ' -f 3 | xargs) == '1.0000 -0.5000 -0.5000 1.0000' ]]
}

@test "of many replicates, the first hundred results are drawn, and one sample" {
    censor-sim -d exp -p scale=1 -n 5 -R 120 --seed 1 >"$OUT/samples"
    program "censor-ci $OUT/samples | censor-plot"
    says 'leaves out 20 rows'
    shows 'misses the true value'
    refuses 2 --rep "censor-plot $OUT/samples"
    refuses 1 'no replicate 121' "censor-plot --rep 121 $OUT/samples"
    same "censor-plot --script --rep 7 $OUT/samples" 'censor-sim -d exp -p scale=1 -n 5 -R 7-7 --seed 1 | censor-plot --script'
}

@test "gnuplot draws every kind without a warning" {
    draws >"$OUT/draws"
    for command in 'censor-plot -d weibull fibres-joint.txt -k '{survival,probability,hazard,density,contour} \
        "censor-plot $OUT/draws -k "{trace,histogram,violin} \
        'censor-mle -q -d weibull fans.txt '{,--trace,'--matrix info'}' | censor-plot'; do
        for medium in svg txt; do
            ok "$command -q --script -o $OUT/figure.$medium | LC_ALL=C.UTF-8 gnuplot 2>&1"
            prints ''
            grep -q 'hape\|life' "$OUT/figure.$medium"
        done
    done
}

@test "the name of the file picks the format, and with none the plot is text" {
    ok "censor-plot -o $OUT/a.png fans.txt && censor-plot -o $OUT/a.PDF fans.txt && censor-plot -o $OUT/a.svg fans.txt"
    prints ''
    [[ $(head -c 4 "$OUT/a.png" | tail -c 3) == PNG && $(head -c 4 "$OUT/a.PDF") == %PDF ]]
    grep -q '</svg>' "$OUT/a.svg"
    ok 'censor-plot --size 60x20 --xlabel Hours fans.txt | awk "length > 60 { exit 1 } /Hours/ { found = 1 } END { exit !found || NR > 20 }"'
}

@test "labels and file names stay text" {
    cd "$OUT"
    export TITLE=$'"; system("touch a") # \'\n`touch b` @c x_1^{2} "1 \\' NAME=$'|touch c; `touch d` "\'\n.svg'
    printf 'group,time\n"`touch e` 5%%s",1\n"""; !touch f",2\n' >labels.csv
    ok 'censor-ci -d exp labels.csv | censor-plot --title "$TITLE" -o "$NAME"'
    grep -qF '`touch b` @c x_1^{2} "1 '\\ "./$NAME"
    grep -qF '`touch e` 5%s' "./$NAME"
    rm "./$NAME"
    ok 'censor-plot --title "$TITLE" --ylabel "$TITLE" -o "$NAME" --script labels.csv | gnuplot'
    grep -qF '"; !touch f' "./$NAME"
    [[ $(echo ?) == '?' ]]
}

@test "only drawing needs gnuplot" {
    refuses 1 gnuplot-nox "PATH=$BUILD/bin censor-plot fans.txt"
    ok "PATH=$BUILD/bin censor-plot --script fans.txt"
    shows 'set terminal dumb'
}

@test "a failure of gnuplot or of the disk is told, and spoils no earlier picture" {
    printf '#!/bin/sh\necho "no such terminal" >&2\nexit 1\n' >"$OUT/gnuplot"
    chmod +x "$OUT/gnuplot"
    echo earlier >"$OUT/a.svg"
    refuses 1 'no such terminal' "PATH=$OUT:$BUILD/bin censor-plot -o $OUT/a.svg fans.txt"
    [[ $(<"$OUT/a.svg") == earlier ]]
    refuses 1 'cannot write' "censor-plot -o $OUT/absent/a.svg fans.txt"
    refuses 1 'No space' 'censor-plot fans.txt >/dev/full'
}

@test "with no fit the data are still drawn, and the status is 3" {
    exits 3 'censor-plot -d lomax -k survival bearings.txt'
    shows 'no Lomax fit'
    says no-mle
}

@test "a large sample gives a small program, the same on any threads" {
    censor-sim -d weibull -p shape=2,scale=5 -n 50000 -s random:max=10 --seed 1 >"$OUT/large"
    for kind in survival probability; do
        program "censor-plot -k $kind $OUT/large"
        ((${#lines[@]} < 6000))
    done
    same 'censor-plot -j 1 -d ge --script fans.txt' 'censor-plot -j 3 -d ge --script fans.txt'
}

@test "bad input is refused" {
    refuses 2 heatmap 'censor-plot -k pie fans.txt'
    refuses 2 'holds samples' 'censor-plot -k trace fans.txt'
    refuses 2 '.svg' 'censor-plot -o a.gif fans.txt'
    refuses 2 'needs data' 'censor-plot -k contour -d exp -p scale=1'
    refuses 2 'lacks scale' 'censor-plot -d weibull -p shape=1'
    refuses 2 'takes no -Q' 'censor-plot -d weibull -Q shape fans.txt'
    refuses 2 'exp and exp2 alone' 'censor-plot -d weibull -m exact bearings.txt'
    refuses 2 logarithmic 'censor-plot -d weibull --xrange 0,10 fans.txt'
    refuses 2 'larger --size' 'censor-plot --size 30x5 fans.txt'
    refuses 2 'use one of: x' "printf 'chain draw x\n1 1 1\n' | censor-plot -Q y"
    refuses 1 ':3:' "printf 'chain draw x\n1 1 1\n1 2 one\n' | censor-plot"
    refuses 1 ':2: a weight' "printf 'chain draw x weight\n1 1 1 -1\n' | censor-plot"
    refuses 1 'no rows' "echo chain draw x | censor-plot"
    refuses 1 'cut short' "printf 'quantity a b\na 4 -3\n' | censor-plot"
}
