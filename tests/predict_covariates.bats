#!/usr/bin/env bats
# censor-predict under covariates. Decimals that are no formula are integrals and roots from SciPy.
load helpers

# Maker A has 4 failures in a time on test of 50, and B has 5 in 34, so their rates are gamma(4, 50) and
# gamma(5, 34) independently. At 10, 3 units of A are left and 2 of B.
MAKERS='time status count maker\n2 fail 1 A\n5 fail 2 A\n8 fail 1 A\n10 right 3 A\n1 fail 2 B\n4 fail 3 B\n10 right 2 B\n'
TWO="printf '$MAKERS' | censor-predict -d exp -x maker"
# No unit of C has failed.
THREE="printf '${MAKERS}10 right 4 C\n' | censor-predict -d exp -x maker -m plugin"
# Under a change at 4, the later step has 2 failures in a time on test of 9. At 7, 2 units are left.
STEPPED='echo 2 3 5 6 7+ 7+ | censor-predict -d exp'

@test "new units are predicted at each condition, which must be given" {
    ok "$TWO --at maker=A,B -Q new:1/2,next:1 -m bayes,plugin"
    [[ ${lines[1]} == maker=A$'\t'new:1/2$'\t'bayes* && ${lines[3]} == maker=B* && ${lines[5]} == all$'\t'next:1* ]]
    ok "$TWO --at maker=B -Q new:1/2 -m bayes,plugin"
    near method=bayes estimate '34 / 4 / 2'
    near method=bayes upper '17 * (0.025 ^ -0.2 - 1)'
    near method=plugin estimate '34 / 5 / 2'
    refuses 2 --at "$TWO -Q new:1/1"
}

@test "each survivor has its own covariates" {
    ok "$TWO -Q next:1,next:2,within:5 -m bayes,plugin"
    local a=0.08 b='(5 / 34)'
    near next:1,method=plugin estimate "10 + 1 / (3 * $a + 2 * $b)"
    near next:2,method=plugin estimate "10 + (1 + 3 * $a / (2 * $a + 2 * $b) + 2 * $b / (3 * $a + $b)) / (3 * $a + 2 * $b)"
    near within:5,method=plugin estimate "5 - 3 * exp(-5 * $a) - 2 * exp(-5 * $b)"
    near within:5,method=bayes estimate '5 - 3 * (50 / 55) ^ 4 - 2 * (34 / 39) ^ 5'
    ok "$TWO --each -s type1:t=10"
    near system=1 estimate '10 + 50 / 3 / 3'
    near system=2 estimate '10 + 34 / 4 / 2'
}

# Its distribution function is a product of two sums of Lomax tails.
@test "the last failure may be held back by either condition" {
    ok "$TWO -Q next:5"
    is next:5 flag ok
    near next:5 estimate 43.5015202
    near next:5 se 31.9630368
    near next:5 lower 16.1309556
    near next:5 upper 122.768067
}

# With 1 failure A's rate is gamma(1, 35), so its units have no mean life; the first of all 5 has one.
@test "a mean that one condition makes infinite is flagged" {
    ok "printf '$MAKERS' | grep -v '^[28] ' | sed 's/fail 2 A/fail 1 A/' | censor-predict -d exp -x maker -Q next:2,next:3"
    is next:2 flag ok
    is next:3 flag unstable
}

# The rates are 1 and 1/e. The last of all is Gumbel, as only the slower units matter.
@test "a late rank among very many units keeps its digits" {
    ok "printf 'time status count x\n1 right 1e12 0\n1 right 1e14 1\n' |
        censor-predict -d exp -x x --fix scale=0,1 -Q next:1.01e14"
    near next:1.01e14 estimate '1 + exp(1) * (log(1e14) + 0.5772156649)'
    near next:1.01e14 se 'exp(1) * atan2(0, -1) / sqrt(6)'
}

# The rates are 1/2 until 8, 1/8 until 9, and then 2, for each of the 2 units.
@test "survivors go on through their steps" {
    local known="$STEPPED -x 'log(v)' --steps from=0,8,9,v=2,8,0.5 --fix scale=0,1"
    ok "$known -Q next:1,within:3"
    near next:1 estimate '7 + 1 - exp(-1) + exp(-1) * 4 * (1 - exp(-0.25)) + exp(-1.25) / 4'
    near next:1 lower '7 - log(0.975)'
    near next:1 upper '9 + (-log(0.025) - 1.25) / 4'
    near within:3 estimate '2 * (1 - exp(-2.625))'
    ok "$known --interval hpd -l 0.05"
    near next:1 lower 9
    near next:1 upper '9 - log(1 - 0.05 * exp(1.25)) / 4'
    ok "$STEPPED -x v --steps from=0,4,v=1,2 -Q next:1,within:3"
    near next:1 upper '7 + 4.5 * (0.025 ^ -0.5 - 1)'
    near within:3 estimate '2 * (1 - 0.75 ^ 2)'
}

# At 2 the unit has an exposure of 1 + 1 / 2, and then gains 1 / 2 in each unit of time.
@test "a survivor keeps the exposure of earlier steps" {
    ok "echo 2+ | censor-predict -d weibull -x 'log(v)' --steps from=0,1,v=1,2 --fix shape=2,scale=0,1 --loss absolute"
    near next:1 estimate '2 + 2 * (sqrt(2.25 + log(2)) - 1.5)'
}

@test "at the MLE, a level with no failure never fails" {
    ok "$THREE --at maker=C -Q next:1,next:6,within:5,new:1/1"
    near next:1 estimate '10 + 1 / (0.24 + 10 / 34)'
    near within:5 estimate '5 - 3 * exp(-0.4) - 2 * exp(-25 / 34)'
    is next:6 estimate inf
    is next:6 flag boundary
    is new:1/1 estimate inf
}

@test "a step that no unit has reached leaves no estimate" {
    exits 3 "$STEPPED -x 'factor(v)' --steps from=0,4,9,v=1,2,3 -m plugin -Q next:1,within:2,within:3"
    is next:1 flag no-mle
    near within:2 estimate '2 * (1 - exp(-4 / 9))'
    is within:3 flag no-mle
}

# Unit i has the rate i / 5000 over a common scale, and 20 failures have the rate 1.
@test "thousands of conditions are pooled" {
    local tool="(echo time status count x; echo 1 fail 20 5000; seq 5000 | sed 's/^/1 right 1 /') |
        censor-predict -d exp -x 'log(5000/x)' --fix 'scale~log(5000/x)=1'"
    ok "$tool -m plugin"
    near next:1 estimate '1 + 2520.5 / 20 / 2500.5'
    ok "$tool -Q within:30"
    near within:30 estimate "$(awk 'BEGIN { for (i = 1; i <= 5000; i++) sum += 1 - (1 + 30 * i / 5000 / 2520.5) ^ -20; print sum }')" 1e-4
}

@test "beyond 3 free parameters a chain draws each survivor's failure" {
    ok "printf '${MAKERS}5 fail 4 C\n10 right 1 C\n2 fail 6 D\n' | censor-predict -d exp -x maker -Q next:6 --loss absolute"
    says 'Markov chain'
    near next:6 estimate 36.8237 0.02
}

# The reference is a grid integration.
@test "a chain takes over where quadrature does not settle" {
    ok "censor-sim -d exp2 -x v -p location=2,scale=3,-0.5 --steps from=0,8,14,v=0,1,3 -n 30 -s type1:t=12 --seed 1 |
        censor-predict -Q new:1/1 --at v=3 --loss absolute"
    says 'Markov chain'
    near new:1/1 estimate 3.58 0.05
    near new:1/1 lower 0.346 0.1
}
