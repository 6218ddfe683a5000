#!/usr/bin/env bats
# censor-gof and censor-plot under causes and horizons, and with laws that are built from others.
load helpers
load plot_helpers

# table HEADER ROW...: a command that prints them.
table() {
    printf "printf '%%s\\\\n'"
    printf " '%s'" "$@"
}

# deciles CAUSE...: ten failures that a unit exponential fits closely, with these causes.
deciles() {
    echo "echo $* | awk '{ print \"time mode\"; for (i = 1; i <= NF; i++) print -log(1.05 - i / 10), \$i }'"
}

# point_is STYLE LAYER ROW X Y
point_is() {
    local x y
    read -r x y < <(points "$1" "$2" | sed -n "$3p")
    agree "$x" "$4" +-1e-4 || return
    agree "$y" "$5" +-1e-4
}

@test "gof: a family serves the causes that have none of their own" {
    ok "$(table 'time mode' '1 a' '2 b' '3 a' '4 none') | censor-gof -B 0 --cause mode -d exp,rayleigh -d b=exp"
    near dist=exp loglik '2 * log(2 / 10) + log(1 / 10) - 3'
    is dist=exp k 2
    [[ $output == *a=rayleigh,b=exp* ]]
    same "censor-gof -B 0 --cause cause -d exp masked.txt" "censor-gof -B 0 --cause cause -d wear=exp,seal=exp,ge masked.txt"
    refuses 2 "the cause seal has no family" "censor-gof --cause cause -d wear=exp masked.txt"
    refuses 2 "name their column with --cause" "censor-plot -d wear=exp masked.txt"
}

@test "gof: k leaves out a cause with no failure" {
    ok "$(table 'time mode lot' '1 a x' '2 b x' '3 a y' '4 a y') | censor-gof -B 0 --cause mode --group lot -d exp"
    is group=x k 2
    is group=y k 1
}

@test "gof: ks and p see a wrong split among causes" {
    ok "$(deciles a a a a a b b b b b) | censor-gof --cause mode -d exp -s complete -B 199"
    near dist=exp ks '(5 - 5 / 2) / 10'
    same "$(deciles a b a b a b a b a b) | censor-gof --cause mode -d exp -B 0 -c ks --digits 7" \
        "$(deciles a b a b a b a b a b) | censor-gof --status none -d exp -B 0 -c ks --digits 7"
    ok "awk 'BEGIN { print \"time mode\"; for (i = 1; i <= 60; i++) print -log(1 - (i - 0.5) / 60), i <= 30 ? \"a\" : \"b\" }' |
        censor-gof --cause mode -d exp -s complete -B 49"
    is dist=exp p 0.02
}

@test "gof: under horizons the fit is conditional on failing by them" {
    ok "$(table 'time h' '1 2' '1.5 2') | censor-gof --horizon h -d exp --fix scale=1 -B 9"
    near dist=exp ks '(1 - exp(-1)) / (1 - exp(-2))'
    is dist=exp p NA
    says "with horizons"
}

@test "a cause's points count other failures as survivors, and masked ones by the fit" {
    # The hazards are 2/15 and 1/15 without the masked failure, and so 4/3 of those with it.
    local data
    data="$(table 'time mode' '1 a' '2 ?' '3 b' '4 a' '5 none') | censor-plot --cause mode -d exp -m none"
    program "$data"
    point_is points 1 1 1 'log(-log(9 / 10) * 45 / 8)'
    point_is points 1 2 4 'log(-log(4 / 5 * (1 - 2 / 3 / 4) * 3 / 4) * 45 / 8)'
    points lines 2 | on_curve 'log(x / 2)' 1e-3
    points lines 3 | on_curve 'log(x * 3 / 2)' 1e-3
    shows "masked failures shared"
    program "$(table 'time mode' '1 a' '2 ?' '3 b') | censor-plot --cause mode -k survival"
    says "only for all causes together"
}

@test "at one inspection, each cause's point is on its line" {
    program "$(table 'lower upper count mode' '0 1 2 a' '0 1 1 b' '1 inf 3 NA') | censor-plot --cause mode -d exp -m none"
    point_is points 1 1 1 0
    point_is points 2 1 1 'log(1 / 2)'
}

@test "a cause's band is its own" {
    local lower
    ok "censor-ci --cause cause -d weibull -m wald -Q quantile:0.05 masked.txt"
    lower=$(cell cause=wear lower)
    program "censor-plot --cause cause -d weibull -m wald --yrange 5,50 masked.txt"
    agree "$(points filledcurves 2 | head -n 1 | cut -d ' ' -f 1)" "$lower" 1e-3
}

@test "the other kinds draw each cause alone, and the unit" {
    program "censor-plot -k survival -d a=exp -d b=weibull -p scale=2 -p shape=2,scale=1"
    points lines 1 | on_curve 'exp(-x / 2)' 1e-3
    points lines 3 | on_curve 'exp(-x / 2 - x ^ 2)' 1e-3
    refuses 2 "once for each of the 2 causes" "censor-plot -d a=exp,b=exp -p scale=2"
    program "$(table 'time mode' '1 a' '2 b' '3 a' '4 none') | censor-plot --cause mode -d exp -k residuals"
    point_is points 2 1 '2 / 10' 'log(-log(5 / 6))'
    program "$(table 'time mode v' '1 a 0' '3 b 0' '2 a 1' '6 b 1') | censor-plot --cause mode -d exp -x v -k life-stress -m none"
    points lines 4 | on_curve '4 * 2 ^ x * log(2)' 1e-3
    program "censor-plot --cause cause -d weibull -k contour --common shape -Q shape,scale.wear masked.txt"
    point_is points 1 1 1.14372731 80.3035
}

@test "under horizons the data's curve is Lynden-Bell's" {
    # Going back, 1 of 2 fail at 3, 1 of 3 at 2, and 1 of 2 at 1.
    local data
    data="$(table 'time h' '0.5 4' '1 2' '2 2' '3 4') | censor-plot --horizon h -d exp -p scale=1 -"
    program "$data -k survival"
    point_is lines 1 3 0.5 '1 - 1 / 6'
    point_is lines 1 7 2 '1 - 1 / 2'
    points lines 2 | on_curve '1 - (1 - exp(-x)) / (1 - exp(-4))' 1e-3
    program "$data -k probability"
    point_is points 1 4 3 'log(-log(1 - 3 / 4 * (1 - exp(-4))))'
    program "$(table 'time h' '1 2' '1.5 2' '3 4') | censor-plot --horizon h"
    says "without the 1 units"
    program "$(table 'time entry h' '1 0.5 2' '1.5 0 2') | censor-plot --horizon h"
    says "no estimate of their own"
}

@test "a combined law is a curve on the paper of its first part" {
    program "censor-plot -k probability -d weibull3 -p shape=1,scale=50,threshold=15 bearings.txt"
    shows "set logscale x"
    points lines | on_curve 'log(x - 15)' 1e-2
    program "censor-plot -k probability -d 'cure(exp)' -p scale=50,fraction=0.5 bearings.txt"
    points lines | on_curve 'log(-50 * log(0.5 + 0.5 * exp(-x / 50)))' 1e-3
}

@test "the axes reach a survival that levels off, and leave out a pole at a threshold" {
    program "censor-plot -k survival -d 'cure(exp)' -p scale=1,fraction=0.2"
    agree "$(points lines | end_of 1 tail)" 5 +-2
    program "censor-plot -d weibull3 -p shape=0.5,scale=10,threshold=5"
    agree "$(sed -n 's/^set yrange .*:\(.*\)].*/\1/p' <<<"$output")" 0.2 +-0.15
}

@test "a cause with no estimate leaves the others their lines" {
    exits 3 "$(table 'time mode' '1 a' '2 a' '4 a' '5 b') |
        censor-plot --cause mode -d a=exp,b=weibull -k survival -m none --script -o figure.svg"
    points lines 2 | on_curve 'exp(-x / 4)' 1e-3
    says "cause b"
}
