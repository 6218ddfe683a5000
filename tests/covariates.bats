#!/usr/bin/env bats
# Regressions, conditions and step stress, through the tools.
load helpers

MOTORETTES="-x 'arrhenius(celsius)' motorettes.txt"
SLOPE='meanlog~arrhenius(celsius)'

# rows LINE...: a table on standard input, for a pipeline.
rows() {
    printf "printf '%%s\\\\n'"
    printf " '%s'" "$@"
}

# Total times on test of 8, 12 and 11, with 2, 1 and 0 failures.
LOTS=$(rows 'time status lot' '1 1 a' '3 1 a' '4 0 a' '2 1 b' '10 0 b' '5 0 c' '6 0 c')

@test "the motorettes agree with survreg, and their bound with a profile by optim" {
    ok "censor-mle -d lognormal $MOTORETTES"
    near "$SLOPE" estimate 0.855258147
    near "$SLOPE" se 0.0866251439
    near meanlog~intercept estimate -13.8575035
    near meanlog~intercept se 2.17983134
    near loglik estimate -148.537306
    ok "censor-ci -d lognormal $MOTORETTES --at celsius=130 -Q B10"
    is B10 at celsius=130
    near B10 lower 11460.1318 1e-5
    near B10 upper 43506.9168 1e-5
}

@test "a Weibull's scale, time and hazard are one model, and so is its formula" {
    ok "censor-mle -d weibull $MOTORETTES"
    shape=$(cell shape estimate) slope=$(cell 'scale~arrhenius(celsius)' estimate) loglik=$(cell loglik estimate)
    ok "censor-mle -d weibull -x 'hazard~arrhenius(celsius)' motorettes.txt"
    near 'hazard~arrhenius(celsius)' estimate "-$shape * $slope"
    near loglik estimate "$loglik" 1e-10
    ok "censor-mle -d 'cumhaz:a*t^k' $MOTORETTES"
    near 'time~arrhenius(celsius)' estimate "$slope"
}

@test "ratio compares two conditions, and a row that none affects is at all" {
    ok "censor-mle -d lognormal $MOTORETTES --at celsius=130 --at celsius=190 -Q ratio:median,sdlog,meanlog"
    near ratio:median estimate 'exp(0.855258147 * 11604.518 * (1 / 403.15 - 1 / 463.15))'
    is ratio:median at all
    is sdlog at all
    [[ $(cut -f 1,2 <<<"$output" | tail -n 2 | xargs) == 'celsius=130 meanlog celsius=190 meanlog' ]]
    printf 'celsius,count\n130,5\n190,5\n' >"$BATS_TEST_TMPDIR/at.csv"
    same "censor-mle -d lognormal $MOTORETTES --at celsius=130,190 -Q median" \
        "censor-mle -d lognormal $MOTORETTES --at $BATS_TEST_TMPDIR/at.csv -Q median"
}

@test "terms may be written in several ways" {
    fit='censor-mle -d weibull -c estimate,se capacitors.txt'
    for terms in "'celsius + log(volts)'" "Celsius -x 'scale~ln(volts)'" "'\$3,log(\`volts\`)'" "'celsius*1e+0,log(volts)'"; do
        same "$fit -x 'celsius,log(volts)' --digits 9" "$fit -x $terms --digits 9"
    done
    ok "$(rows 'time,Temp (C)' 1,10 3,10 4,20 8,20) | censor-mle -d exp -x 'Temp (C)'"
    near 'scale~Temp(C)' estimate 'log(3) / 10'
}

@test "a factor and its product with a number are separate fits with a common shape" {
    ok 'censor-mle -d weibull --group cell -x karno --common shape veterans.txt'
    loglik=$(cell loglik estimate) first=$(cell scale~karno,group=adeno estimate) large=$(cell scale~karno,group=large estimate)
    ok "censor-mle -d weibull -x 'cell,karno,factor(cell)*karno' veterans.txt"
    near loglik estimate "$loglik" 1e-10
    near 'scale~cell*karno.large' estimate "$large - $first"
}

@test "a fixed coefficient at its estimate leaves the others at theirs" {
    for fixed in "$SLOPE=0.855258147" meanlog~intercept=-13.8575035 meanlog=-13.8575035,0.855258147; do
        ok "censor-mle -d lognormal $MOTORETTES --fix '$fixed' --start sdlog=2"
        near sdlog estimate 0.596787485 1e-5
    done
}

@test "the covariance matrix is on the user's scale" {
    ok "$LOTS | grep -v c\$ | censor-mle -d exp -x lot --matrix cov"
    near scale~intercept scale~intercept 1/2
    near scale~intercept scale~lot.b -1/2
    near scale~lot.b scale~lot.b '1/2 + 1'
}

@test "a level with no failure has an infinite coefficient, with one finite end" {
    ok "$LOTS | censor-ci -d exp -x lot --at lot=c -Q scale~lot,scale~intercept,scale"
    is scale~lot.c estimate inf
    is scale~lot.c flag boundary
    is scale~lot.c upper inf
    near scale~intercept estimate 'log(4)'
    near scale~lot.b estimate 'log(3)'
    # The drops are 11 / scale, and 2 ln(1 + 11 / (8 exp(b))).
    near scale lower '11 / 1.92072941'
    near scale~lot.c lower 'log(11 / 8 / (exp(1.92072941 / 2) - 1))'
}

@test "where the intercept goes too, only what the other units settle is estimated" {
    exits 3 "$LOTS | sed 's/c\$/0c/' | censor-mle -d exp -x lot --at lot=0c,b -Q scale~lot.b,scale"
    is scale~lot.b flag no-mle
    [[ $(cut -f 1,4,6 <<<"$output" | tail -n 2 | xargs) == 'lot=0c NA no-mle lot=b 12 ok' ]]
    exits 3 "$(rows 'time status volts' '3 1 7' '5 1 7' '9 0 7' '9 0 6' '9 0 5') | censor-mle -d weibull -x volts"
    is scale~volts flag no-mle
    is shape flag ok
}

@test "failures that lie on the regression give no estimate" {
    exits 3 "$(rows 'time x' '2 1' '4 2' '8 3' '16 4') | censor-mle -d lognormal -x x"
    is sdlog flag no-mle
}

@test "a hazard that is measured from far away is not passed as ok" {
    ok "censor-mle -d gamma -x 'hazard~celsius-300' motorettes.txt"
    is shape flag unstable
    says 'measure them from a tested value'
}

# The slope of c can be turned about the middle stress so that its outer failures swap their residuals.
@test "two peaks of one height give no estimate" {
    exits 3 "printf 'time status x m\n2326.65 fail 0 c\n8662.63 fail 1 c\n8872.22 fail 2 c\n8911.68 fail 2 a
        20547.7 fail 1 a\n54787.9 fail 2 b\n54787.9 right 0 a\n54787.9 right 0 b\n54787.9 right 1 b\n' |
        censor-mle -d gompertz -x 'time~x,m,x*m'"
    is time~m.c flag no-mle
}

@test "each level of an exponential has a gamma posterior, and a prior is on the coefficient as printed" {
    two="$LOTS | grep -v c\$ | censor-bayes -d exp -x lot"
    ok "$two"
    near scale~intercept estimate 'log(8) - 0.422784335' 1e-5
    near scale~lot.b estimate 'log(12 / 8) + 1' 1e-5
    ok "$two --prior scale~intercept=normal:3,0.001"
    near scale~intercept estimate 3 1e-5
    near scale~lot.b estimate 'log(12) + 0.577215665 - 3' 1e-4
    exits 3 "$LOTS | censor-bayes -d exp -x lot"
    is scale~lot.c flag improper
}

@test "ks is that of the Cox-Snell residuals" {
    # They are 0.5, 1.5, 0.5 and 1.5.
    ok "$(rows 'time x' '1 0' '3 0' '10 1' '30 1') | censor-gof -d exp -x x -B 99"
    near dist=exp ks '1 - exp(-0.5)'
    is dist=exp k 2
}

@test "an exponential under steps has each step's time on test, and a failure at a change is the earlier's" {
    data=$(rows 'time status' '4 1' '10 1' '12 1' '15 0')
    ok "$data | censor-mle -d exp -x high --steps from=0,10,high=0,1"
    near scale~intercept estimate 'log(34 / 2)'
    near scale~high estimate 'log(7 / 17)'
    ok "$data | censor-mle -d weibull --fix shape=1 -x high --steps from=0,10,high=0,1"
    near scale~high estimate 'log(7 / 17)'
    near scale~high se 'sqrt(1/2 + 1)'
    printf 'profile from high\nup 0 0\nflat 0 1\nup 10 1\n' >"$BATS_TEST_TMPDIR/steps"
    ok "$(rows 'time profile' '4 up' '12 up' '3 flat') | censor-apply -x high --steps $BATS_TEST_TMPDIR/steps | censor-mle -d exp"
    near scale~high estimate 'log(5 / 2 / 14)'
}

@test "a step that no unit reached leaves its coefficient, and no more, without an estimate" {
    exits 3 "$(rows time 1 2 6) | censor-mle -d exp -x high --steps from=0,10,high=0,1"
    near scale~intercept estimate 'log(3)'
    is scale~high flag no-mle
}

@test "simulated units fail as cumulative exposure, or a stepped hazard, says" {
    failed="-n 100000 -s type1:t=4 --steps from=0,3,high=0,1 --seed 1 | awk '\$2 == \"fail\" { s += \$3 } END { print s / 1e5 }'"
    ok "censor-sim -d weibull -x high -p shape=2,scale=2,-1 $failed"
    agree "$output" '1 - exp(-(3 * exp(-2) + exp(-1)) ^ 2)' +-0.006
    ok "censor-sim -d weibull -x hazard~high -p shape=2,scale=8,hazard=1 $failed"
    agree "$output" '1 - exp(-9 / 64 - exp(1) * 7 / 64)' +-0.006
}

@test "a study carries its design, its plans and its truth" {
    sim='censor-sim -d exp -x x -p scale=1,0.5 --at x=0,1 -n 20,30 --each -s type2:r=5 -s type2:r=12 --seed 1'
    ok "$sim -R 4000 | censor-mle | censor-summary"
    is scale~x truth 0.5
    # Each level's estimate is the logarithm of a gamma variate.
    near scale~x mean 0.561075274 +-0.03
    near scale~x sd 0.555179997 0.04
    ok "$sim | censor-mle -d weibull --at x=2 -Q median,scale~x"
    near median truth 'log(2) * exp(2)'
    is scale~x truth NA
    same "$sim -R 50 -j 1 | censor-ci -j 1" "$sim -R 50 -j 2 | censor-apply | censor-ci -j 2"
}

@test "the bootstrap keeps each unit's covariates and each condition's plan" {
    # The ratio of two such scales is F with 4 and 4 degrees of freedom, whose upper 2.5% point is 9.60453.
    data=$(rows 'time x' '1 0' '2 0' '5 0' '3 1' '4 1' '9 1')
    ok "$data | censor-apply -x x --each -s type2:r=2 | censor-ci -d exp -Q scale~x -m boot-lr -B 20000"
    near scale~x upper 'log(11 / 5 * 9.60453)' +-0.08
    near scale~x lower 'log(11 / 5 / 9.60453)' +-0.08
    ok 'censor-ci -d weibull -x celsius,volts -s type2:r=4 --each -m boot-p,boot-t -B 99 capacitors.txt'
    refuses 2 'check -s' 'censor-ci -d weibull -x celsius,volts -s type2:r=4 -m boot-p capacitors.txt'
}

@test "censor-apply keeps columns as they stand" {
    ok "$(rows time,lot,note '2,007,a b' '1,008,') | censor-apply --keep lot,note | tail -n 2 | xargs"
    prints '1 fail 1 008 NA 2 fail 1 007 a%20b'
    same "censor-mle -d lognormal --digits 9 $MOTORETTES" "censor-apply $MOTORETTES | censor-mle -d lognormal --digits 9"
    same "censor-mle -d weibull --digits 9 motorettes.txt" "censor-apply $MOTORETTES | censor-mle -d weibull -x none --digits 9"
}

@test "a column that is only kept makes no further tests" {
    ok "$(rows 'time x id' '1 0 a' '2 0 b' '3 1 c' '4 1 d') | censor-apply -x x --keep id --each -s type2:r=1 | cut -f 2,3 | tail -n 4 | xargs"
    prints '1 fail 1 right 3 fail 3 right'
}

@test "a factor's levels are numbers to another term, under decimal commas too" {
    terms="-d weibull -x 'factor(v)' -x shape~v -c estimate"
    data=$(rows 'time;v' '1;1,125' '2;1,125' '4;1,125' '3;2,5' '4;2,5' '6;2,5')
    same "$data | censor-mle $terms" "$data | tr ',;' '. ' | censor-mle $terms"
}

@test "exp2's hazard and scale are one model, before the threshold too" {
    sim='censor-sim --seed 1 -d exp2 -x v -p location=1.3,scale=0,0.5 --steps from=0,2,v=0,1 -n 500 -s interval:at=1,1.5,2,3,4'
    ok "$sim | censor-mle"
    loglik=$(cell loglik estimate)
    ok "$sim | censor-mle -x hazard~v"
    near loglik estimate "$loglik" 1e-9
}

@test "a coefficient has a truth only where other terms leave its meaning" {
    sim='censor-sim --seed 1 -d exp -x v -p scale=1,-0.5 --at v=1,2,3 -n 20'
    ok "$sim | censor-mle -x 'v,v^2'"
    is scale~v truth -0.5
    is 'scale~v^2' truth 0
    ok "$sim | censor-mle -x '(v-2)'"
    is scale~intercept truth NA
}

@test "separation in one group leaves the others' estimates and contrasts" {
    data=$(rows 'time status group v' '1 1 a 0' '3 1 a 0' '5 0 a 1' '6 1 b 0' '7 1 b 1')
    ok "$data | censor-mle -d exp -x v --at v=0 -Q ratio:mean"
    near ratio:mean estimate 2/6
    exits 3 "$(rows 'time status group v' '1 1 a 0' '3 1 a 1' '5 0 b 0' '5 0 b 1') | censor-mle -d exp -x v --common scale~v"
    near scale~v estimate 'log(3)'
    is scale~intercept,group=b flag no-mle
}

@test "the default list of families leaves out one that the terms do not suit" {
    ok 'censor-gof -x time~celsius -B 0 motorettes.txt'
    says 'do not suit them: exp2'
}

@test "bad covariates are refused, with the line where there is one" {
    refuses 1 ":4: x is '3O'" "$(rows 'time x' '1 1' '2 2' '3 3O' '4 4') | censor-mle -d exp -x x"
    refuses 1 ":2: x is 'l'" "$(rows 'time x' '1 l' '2 2' '3 3' '4 4') | censor-mle -d exp -x x"
    refuses 1 ':3: the term log(x) has no finite value where x is 0' "$(rows 'time x' '1 1' '2 0' '3 3') | censor-mle -d exp -x 'log(x)'"
    refuses 1 ':3: x is missing' "$(rows time,x 1,1 2, 3,3) | censor-mle -d exp -x x"
    ok "$(rows time,x 1,1 2, 3,3) | censor-mle -d exp -x x --skip-missing"
    says 'skipped 1 row'
    refuses 1 'scale~celsius*1.8 is collinear, or too nearly so, with scale~celsius;' "censor-mle -d weibull -x 'celsius,celsius*1.8' motorettes.txt"
    refuses 1 'scale~x is constant' "$(rows 'time x' '1 0.1' '2 0.1' '3 0.1') | censor-mle -d exp -x x"
    refuses 1 'constant within a group' 'censor-mle -d exp --group celsius -x celsius motorettes.txt'
    refuses 1 'limit of 200' "(echo time x; seq 300 | sed 's/.*/& a&/') | censor-mle -d exp -x x"
    printf 'from volts\n0 5\n20 6\n10 7\n' >"$BATS_TEST_TMPDIR/steps"
    refuses 1 'steps:4: the step from 10' "censor-mle -d exp -x volts --steps $BATS_TEST_TMPDIR/steps bearings.txt"
}

@test "bad usage is refused with the reason" {
    while IFS='|' read -r reason options; do
        refuses 2 "$reason" "censor-$options motorettes.txt"
    done <<'CASES'
the columns are 'time', 'status', 'celsius'|mle -d weibull -x kelvin
nor a formula, column 12|mle -d weibull -x 'log(celsius'
time, hazard|mle -d weibull -x rate~celsius
say where with --at|mle -d weibull -x celsius -Q median
add them with -x|mle -d weibull --at celsius=130
no term reads 'volts'|mle -d weibull -x celsius --at celsius=1,volts=2
the sample has only: 150, 170|mle -d weibull -x 'factor(celsius)' --at celsius=130
compares two conditions|mle -d weibull -x celsius --at celsius=130 -Q ratio:median
use one of: scale~intercept, scale~celsius|mle -d weibull -x celsius --fix scale~volts=1
a value for each of|mle -d weibull -x celsius --start scale=1
put the steps in order|mle -d weibull -x v --steps from=0,9,8,v=1,2,3
would change between steps|mle -d weibull -x shape~v --steps from=0,9,v=1,2
its own threshold|mle -d exp2 -x location~celsius
takes no covariates|mle -d weibull -x celsius -m em
takes no covariates|ci -d exp -x celsius -m exact
takes no covariates|bayes -d ge -x celsius -m is-gamma
give priors to its coefficients|bayes -d weibull -x celsius --prior scale=flat
name the plan with -s|ci -d weibull -x celsius --each
CASES
    refuses 2 '3 sizes for 2 conditions' 'censor-sim -d exp -x x -p scale=1,1 --at x=0,1 -n 5,5,5'
    refuses 2 'no value is given for x' 'censor-sim -d exp -x x -p scale=1,1 -n 5'
}
