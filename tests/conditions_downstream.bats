#!/usr/bin/env bats
# Regressions on their way through the tools that read results and draws, and files with covariates.
# shellcheck disable=SC2016 # $3 is a column
load helpers

setup() {
    OUT=$BATS_TEST_TMPDIR
}

# Two replicates at two conditions whose truths are the same, so only `at` keeps them apart.
results() {
    tr ' ' '\t' >"$OUT/results" <<'END'
rep at quantity method estimate se flag truth
1 all scale~log($4)^2 mle -1 1 ok -2
1 c=1.5,v=5 median mle 1 1 ok 3
1 c=2,v=5 median mle 5 1 ok 3
2 all scale~log($4)^2 mle inf NA boundary -2
2 c=1.5,v=5 median mle 3 1 ok 3
2 c=2,v=5 median mle 9 1 ok 3
END
}

# draws NAME...: the draws of the k-th column have the mean k.
draws() {
    awk -v names="$*" -v OFS='\t' 'BEGIN {
        n = split(names, name, " "); $0 = "chain draw " names; $1 = $1; print
        for (i = 0; i < 500; i++) { $0 = 1 " " i; for (k = 1; k <= n; k++) $(k + 2) = k + (i - 249.5) / 500; print } }' >"$OUT/draws"
}

# splits NAMES PARTS: the group, condition and quantity of each column, between bars.
splits() {
    draws "$1"
    ok "censor-ci -H $OUT/draws | sed 's/\thpd.*//' | tr '\t' '|' | paste -sd ' '"
    prints "$2"
}

@test "a summary keeps conditions apart, and counts an infinite coefficient as failed" {
    results
    ok "censor-ci $OUT/results | censor-summary -H -c at,reps,failed,mean,coverage | tr '\t' ' '"
    prints $'all 2 1 -1 1\nc=1.5,v=5 2 0 2 0.5\nc=2,v=5 2 0 7 0'
    ok "censor-summary $OUT/results -c quantity,at,mean --wide | tr '\t' ' '"
    prints $'scale~log($4)^2.all median.c=1.5,v=5 median.c=2,v=5\n-1 2 7'
    printf 'at,paper\n"c=2,v=5",6.5\n' >"$OUT/paper"
    ok "censor-summary $OUT/results | censor-table --beside $OUT/paper -H -c paper"
    prints $'NA\nNA\n6.5'
}

@test "a coefficient's range is the whole line, and a factor's term asks for its levels" {
    results
    ok "censor-ci -d weibull -m log-wald -Q 'scale~log(\$4)^2' $OUT/results"
    near rep=1 upper '-1 + 1.959964'
    is rep=2 flag boundary
    draws 'scale~f.(a,b)' 'scale~f.c%20d' 'scale~x^1.5' 'scale~x^1'
    ok "censor-table --format csv $OUT/draws | censor-ci -Q 'scale~f,scale~x^1' -H -c estimate"
    prints $'1\n2\n4'
    ok "censor-table --format csv $OUT/draws | censor-ci -Q 'scale~f.(a,b),scale~f.c%20d' -H -c estimate"
    prints $'1\n2'
}

@test "names and conditions stay text in each format" {
    results
    same "censor-summary $OUT/results" "censor-table --format csv $OUT/results | censor-summary"
    ok "censor-summary $OUT/results -H -c quantity --format latex"
    [[ $output == 'scale\textasciitilde{}log(\$4)\textasciicircum{}2 '* ]]
    ok "censor-summary $OUT/results -H -c quantity --format markdown"
    [[ $output == '| scale\~log(\$4)\^2 |'* ]]
    ok "censor-plot --rep 1 $OUT/results"
    [[ $output == *'scale~log($4)^2'*'c=1.5,v=5 |'*'c=2,v=5 |'* ]]
}

@test "the names of draws give back the quantity, the group and the condition" {
    splits 'shape scale~maker.B scale~x^1.5' 'shape scale~maker.B scale~x^1.5'
    splits 'shape quantile:0.1@c=130.5,v=5' 'all|shape c=130.5,v=5|quantile:0.1'
    splits 'mean.a@b@c=1.5 mean.c@c=1.5 ratio:mean@c=1.5' 'a@b|c=1.5|mean c|c=1.5|mean all|c=1.5|ratio:mean'
    splits 's~f.B.1 s~intercept.1 s~f.B.2 s~intercept.2 s~g.2' '1|s~f.B 1|s~intercept 2|s~f.B 2|s~intercept all|s~g.2'
    # The same names, of a slope in each group and then of a common factor's levels.
    splits 'shape.1 s~x.1 shape.2 s~x.2' '1|shape 1|s~x 2|shape 2|s~x'
    splits 'shape.1 shape.2 s~x.1 s~x.2' '1|shape 2|shape all|s~x.1 all|s~x.2'
    splits 's~x.1 s~x.2' 's~x.1 s~x.2'
}

@test "intervals from draws have the rows that the sampler itself gives" {
    bayes='censor-bayes -q -d exp -x cell --group arm --common scale~cell --at cell=adeno,large -m is -N 100 veterans.txt'
    bayes+=' -Q scale~intercept,scale~cell,quantile:0.1,ratio:median'
    same "$bayes -c group,at,quantity" "$bayes --draws | censor-ci -q -c group,at,quantity"
}

@test "a column of draws is chosen and labelled by its condition" {
    draws shape median@c=1.5,v=5 median@c=20,v=5
    ok "censor-table -c median@c=20,v=5,draw $OUT/draws | sed -n 2p"
    prints $'2.501\t0'
    ok "censor-plot -k histogram -Q median@c=20,v=5 $OUT/draws"
    [[ $output == *'median at c=20,v=5'* && $output != *c=1.5* ]]
    ok "censor-plot -k trace -Q median $OUT/draws"
    [[ $output == *c=1.5,v=5*c=20,v=5* && $output != *shape* ]]
    ok "censor-plot -k violin -Q median --script $OUT/draws"
    [[ $output == *'"v=5"'* && $output == *'"1.5" 0'*'"20" 1'* ]]
}

@test "a heatmap numbers coefficients whose names would overlap" {
    ok 'censor-mle -q -d exp -x cell,karno --matrix cov veterans.txt | censor-plot'
    [[ $output == *'scale~karno (5) |'* ]]
}

@test "a covariate is found by its exact name, and never in a column that has another use" {
    printf 't status T\n1 fail 0\n3 fail 0\n8 fail 1\n' >"$OUT/file"
    ok "censor-mle -d exp -x T $OUT/file"
    near scale~T estimate 'log(8 / 2)'
    refuses 2 'differ only in case' "censor-mle -d exp -x 'T*t' $OUT/file"
    refuses 2 'is the status column' "censor-mle -d exp -x '\$2' motorettes.txt"
    refuses 2 'is the count column' "sed s/celsius/count/ motorettes.txt | censor-mle -d exp -x count"
    refuses 1 "several columns are named 'volts'" 'sed s/celsius/volts/ capacitors.txt | censor-mle -d exp -x volts'
    refuses 2 'a term is missing' 'censor-mle -d exp -x +3 motorettes.txt'
}

@test "the one word in a column of numbers is blamed, even in the first row" {
    refuses 1 ":2: x is '#DIV/0!' here" \
        "printf 'time,status,x\n1,fail,#DIV/0!\n2,fail,1\n3,fail,1\n4,fail,1\n' | censor-mle -d exp -x x"
}

@test "decimal commas and R's row names are read in levels, kept columns and tables of conditions" {
    printf 'time;status;x\n1,5;fail;9,5\n2,5;fail;9,5\n8;fail;10,5\n' >"$OUT/file"
    ok "censor-mle -d exp -x 'factor(x)' $OUT/file"
    near scale~x.10.5 estimate 'log(8 / 2)'
    ok "censor-apply --keep x $OUT/file | censor-mle -d exp -x x"
    near scale~x estimate 'log(8 / 2)'
    for table in '"";"x"\n"1";11,5\n' '"x"\n"1" 11.5\n' ',x\n0,11.5\n'; do
        printf %b "$table" >"$OUT/at"
        ok "censor-mle -d exp -x x --at $OUT/at -Q scale $OUT/file"
        near scale estimate 32
    done
    printf 'x;y\n1.200;950\n' >"$OUT/at"
    refuses 1 'could separate thousands' "censor-mle -d exp -x x --at $OUT/at -Q scale $OUT/file"
}

@test "steps that their directive could not give back are refused" {
    printf 'from v=rms\n0 1\n2 3\n' >"$OUT/steps"
    refuses 2 "cannot hold the '='" "censor-apply -x '\`v=rms\`' --steps $OUT/steps motorettes.txt"
}
