#!/usr/bin/env bats
# shellcheck disable=SC2016 # awk programs are in single quotes on purpose
# Pictures of regressions. The motorettes' figures are from R's survreg.
load helpers
load plot_helpers

MOTORS="-d lognormal -x 'arrhenius(celsius)' motorettes.txt"
THICK='lines linewidth 1.7'

# place head|tail COLUMN: of the first or the last point on standard input.
place() {
    "$1" -n 1 | cut -d ' ' -f "$2"
}

@test "each condition has its own points and line, and one of --at has censor-ci's band" {
    ok "censor-ci $MOTORS --at celsius=130 -Q quantile:0.1"
    local lower
    lower=$(cell quantile:0.1 lower)
    program "censor-plot $MOTORS --at celsius=130 --yrange 10,90"
    agree "$(points lines 4 | place head 1)" 245.4561056 1e-5
    agree "$(points lines 5 | place tail 1)" 101274.292744 1e-5
    agree "$(points filledcurves | place head 1)" "$lower" 1e-5
    [[ $(points points 3 | cut -d ' ' -f 1 | xargs) == '408 504' && -z $(points filledcurves 2) ]]
    shows 'celsius=150: 0 of 10 failed'
    program "censor-plot $MOTORS --at celsius=170 -m wald"
    [[ -n $(points filledcurves) && $(grep -c '"celsius=170' <<<"$output") == 1 ]]
}

@test "groups and families each have their own law at a condition" {
    # An exponential's scale is the mean of its condition's times.
    local data="printf 'group time v\na 1 0\na 3 0\na 8 1\nb 5 0\nb 7 1\n'"
    program "$data | censor-plot -k survival -d exp -x v"
    points "$THICK" 2 | on_curve 'exp(-x / 8)' 1e-4
    points "$THICK" 3 | on_curve 'exp(-x / 5)' 1e-4
    program "$data | censor-plot -k hazard -d rayleigh,exp -x v --at v=2 -m none --group none --status none"
    points "$THICK" 6 | on_curve '3 / 7.5 ^ 2' 1e-5
}

@test "with no family each condition has its own estimate" {
    program "printf 'time v\n1 a\n2 b\n3 a\n4 a\n' | censor-plot -x v -m none"
    [[ $(points lines 2 | uniq | xargs) == '0 1 2 1 2 0' ]]
}

@test "a stream's own steps bend its line" {
    local law='-d exp -p scale=0,-1'
    program "censor-sim $law -x v --steps from=0,1,v=0,1 -n 9 --seed 1 | censor-plot $law -k survival -"
    points "$THICK" | on_curve 'exp(x < 1 ? -x : -1 - (x - 1) * exp(1))' 1e-4
}

@test "coefficients are drawn at --at with no data" {
    program 'censor-plot -k hazard -d weibull -x hazard~v -p shape=2,scale=1,hazard=0.5 --at v=0,2'
    points lines 2 | on_curve '2 * x * exp(1)' 1e-3
}

@test "life against stress has survreg's quantiles, on an Arrhenius axis in degrees" {
    ok "censor-ci $MOTORS --at celsius=220 -m log-wald -Q median"
    local lower
    lower=$(cell median lower)
    program "censor-plot -k life-stress $MOTORS --at celsius=130 -m log-wald"
    points "$THICK" | awk '{ print $1, log($2) }' | on_curve '-13.857503514 - 0.8552581468 * x' 1e-3
    agree "$(points 'lines linewidth 0.8' 1 | place head 2)" 21937.6586544 1e-5
    agree "$(points 'lines linewidth 0.8' 2 | place tail 2)" 1133.137947 1e-5
    agree "$(points filledcurves | end_of 2 head)" "$lower" 1e-5
    agree "$(points 'points pointtype 8' | place head 1)" '-11604.518 / 423.15' 1e-5
    shows '"130" -28.784616'
}

@test "other terms are held, and a factor has a place for each level" {
    # The log means are 0, 1, 2 and 3, which the two terms fit exactly.
    local data="printf 'time m v\n1 a 0\n2.718281828 b 0\n7.389056099 a 1\n20.08553692 b 1\n20.08553692 b 1\n'"
    program "$data | censor-plot -k life-stress -d exp -x m,v -m none"
    shows 'at v=1'
    points "$THICK" | on_curve 'log(2) * exp(x < 0.5 ? 2 : 3)' 1e-3
    program "$data | censor-plot -k life-stress -d exp -x v,m --at v=2,m=a -m none"
    points "$THICK" | on_curve 'log(2) * exp(2 * x)' 1e-3
}

@test "under steps, a unit is drawn at the age that its last stress alone would take" {
    program "echo 0.5 3 | censor-plot -k life-stress -d exp -x v --steps from=0,1,v=0,1 --fix scale~v=-1 -m none"
    points 'points pointsize' | on_curve 'x ? 2 + exp(-1) : 0.5' 1e-4
}

@test "residuals are each unit's cumulative hazard, against its median" {
    program "printf 'time v\n1 0\n3 0\n2 1\n10 1\n' | censor-plot -k residuals -d exp -x v"
    points points 1 | on_curve 'log(-log(x < 0.4 ? 7 / 8 : x < 1 ? 5 / 8 : x < 1.6 ? 3 / 8 : 1 / 8))' 1e-4
    [[ $(points points 2 | sort -g | xargs) == '1.386294 0.5 1.386294 1.5 4.158883 0.3333333 4.158883 1.666667' ]]
}

@test "a coefficient's profile is the likelihood ratio" {
    # With a scale of 1 at v = 0, the one time at v = 1 gives this.
    program "printf 'time v\n1 0\n1 1\n' | censor-plot -k contour -d exp -x v --fix scale~intercept=0 -Q scale~v"
    points "$THICK" | on_curve 'exp(1 - x - exp(-x))' 1e-4
    program "printf 'time v\n1 0\n1 1\n' | censor-plot -k contour -d exp -x v -Q scale~v,scale~intercept"
    points "$THICK" | awk '{ print $1, $2 + exp(-$2) + $1 + $2 + exp(-$1 - $2) - 2 }' | on_curve 'log(20)' 0.03
}

@test "a condition with no finite estimate has no line" {
    local data="printf 'time status m\n1 fail a\n3 fail a\n5 right b\n'"
    for kind in survival life-stress; do
        program "$data | censor-plot -k $kind -d exp -x m"
        says 'm=b: no line'
        [[ -n $(points "$THICK") && -z $(points "$THICK" 3) ]]
        [[ $kind == survival ]] || points "$THICK" | on_curve '2 * log(2)' 1e-4
    done
    program "$data | censor-plot -k residuals -d exp -x m"
    shows '2 of 2 failed'
}

@test "many conditions leave only those of --at, and give a small program" {
    awk 'BEGIN { print "time v"; for (i = 1; i <= 20000; i++) print -log((i * 1237 % 20000 + 0.5) / 20000), i }' >"$BATS_TEST_TMPDIR/large"
    for kind in life-stress residuals; do
        program "censor-plot -k $kind -d exp -x v $BATS_TEST_TMPDIR/large"
        ((${#lines[@]} < 8000))
    done
    refuses 2 '-k residuals' 'censor-plot -d weibull -x cell,karno veterans.txt'
    program 'censor-plot -d weibull -x cell,karno --at cell=large,karno=60 -m wald veterans.txt'
    shows 'the data are left out'
}

@test "gnuplot draws regressions without a warning" {
    for kind in hazard life-stress residuals; do
        for medium in svg txt; do
            ok "censor-plot -q -k $kind $MOTORS --at celsius=130 -m wald --script -o $BATS_TEST_TMPDIR/a.$medium | LC_ALL=C.UTF-8 gnuplot 2>&1"
            prints ''
        done
    done
}

@test "what cannot be drawn of a regression is refused" {
    refuses 1 collinear "censor-plot -d weibull -x 'celsius,2*celsius' motorettes.txt"
    refuses 2 'name its column with -x' 'censor-plot -k life-stress fans.txt'
    refuses 2 'one column' "censor-plot -k life-stress -x 'celsius*volts' capacitors.txt"
    refuses 2 'name its family' 'censor-plot -x celsius --at celsius=130 motorettes.txt'
    refuses 2 'name a coefficient' "censor-plot -k contour $MOTORS -Q meanlog"
    refuses 2 'with --at' 'censor-plot -d exp -x v -p scale=0,1'
    refuses 2 'are for samples' "printf 'chain draw x\n1 1 1\n' | censor-plot --at v=1"
}
