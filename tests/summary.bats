#!/usr/bin/env bats
# censor-summary, on rows that can be worked by hand and on a study with exact answers.
load helpers

ROWS="printf '%s\n' 'rep quantity method estimate se lower upper flag truth' \
    '1 a m 1 1 0 3 ok 2' '1 loglik m 9 NA NA NA ok NA' '2 a m 2 3 1 2 ok 2' '3 a m 6 2 4 10 ok 2' \
    '4 a m NA NA NA NA no-mle 2' '5 a m 3 NA NA NA boundary 2' '6 a m inf NA 1 inf boundary 2'"
STUDY='censor-sim -d exp -p scale=2 -n 30 -s progressive:remove=0,20,0*8 --seed 1'

@test "each figure follows its definition" {
    ok "$ROWS | censor-summary --mcse"
    ((${#lines[@]} == 2))
    is a reps 6
    is a failed 2
    is a mean 3
    is a bias 1
    near a sd 'sqrt(14 / 3)'
    near a mse '18 / 4'
    is a se 2
    near a coverage '2 / 3'
    near a length '10 / 3'
    near a bias_mcse 'sqrt(14 / 3) / 2'
    near a mse_mcse 'sqrt(177 / 3) / 2'
    near a coverage_mcse 'sqrt(2 / 27)'
    says '1 of 4 estimates have no interval'
}

@test "the exponential study has its exact moments and coverage" {
    # The estimate is gamma with shape 10 and mean 2; pgamma gives the Wald interval's coverage.
    ok "$STUDY -R 40000 | censor-mle | censor-ci | censor-summary"
    near scale mean 2 +-0.014
    near scale mse 0.4 +-0.015
    near scale coverage 0.9035 +-0.007
}

@test "a large mean costs the spread no digits, and huge values do not overflow" {
    ok "printf 'quantity estimate\na 1000000001\na 1000000002\na 1000000003\nb 1e200\nb 3e200\n' | censor-summary"
    is a sd 1
    near b sd 'sqrt(2) * 1e200'
}

@test "labels, groups and truths are kept apart" {
    ok "for n in 5 9; do censor-sim -d exp -p scale=1 -n \$n,3 -R 7 | censor-mle --label n=\$n; done | censor-summary -H -c n,group,reps"
    prints $'5\t1\t7\n5\t2\t7\n9\t1\t7\n9\t2\t7'
    ok "for s in 1 2; do censor-sim -d exp -p scale=\$s -n 5 -R 7; done | censor-mle | censor-summary -H -c truth,reps"
    prints $'1\t7\n2\t7'
}

@test "--label and --wide lay out a paper's row" {
    ok "printf 'quantity method estimate\na x 1\na y 2\nb x 3\n' | censor-summary --label n=50,remove=0,2 --wide -c n,remove,quantity,method,mean"
    prints $'n\tremove\ta.x\ta.y\tb.x\n50\t0,2\t1\t2\t3'
    refuses 2 'two rows in one cell' "printf 'quantity method estimate\na x 1\na y 2\n' | censor-summary --wide -c quantity,mean"
    refuses 2 'already' "$ROWS | censor-summary --label mean=1"
}

@test "shards in any order give the whole run's table" {
    same "$STUDY -R 300 | censor-mle | censor-summary --digits 9" \
        "for range in 201-300 1-50 51-200; do $STUDY -R \$range | censor-mle; done | censor-summary --digits 9"
    [[ -z $stderr ]]
}

@test "a replicate seen twice, a gap and a cut file are reported" {
    refuses 1 'replicate 8 is seen twice (3 duplicates' "for range in 1-10 8-20; do $STUDY -R \$range | censor-mle; done | censor-summary"
    ok "for range in 3-10 12-20 31-40; do $STUDY -R \$range | censor-mle; done | censor-summary"
    says '13 replicates are missing: 1-2 11 21-30'
    refuses 1 'cut in mid-line' "$STUDY -R 9 | censor-mle | head -c -2 | censor-summary"
    refuses 1 'stdin:4:' "{ $STUDY -R 2 | censor-mle | head -c -60; $STUDY -R 3-4 | censor-mle; } | censor-summary"
}

@test "GNU parallel resumes a killed shard, and the bytes are those of one whole run" {
    cd "$BATS_TEST_TMPDIR"
    shards="parallel --will-cite --joblog log --resume-failed '[ {#} = 2 ] && [ ! -e killed ] && touch killed && kill -9 \$\$
        $STUDY -R {} | censor-mle -j 1 >part.{#}' ::: 1-100 101-200 201-300"
    exits 1 "HOME=. $shards"
    [[ -e part.1 && ! -e part.2 ]]
    echo '# done once' >>part.1
    ok "HOME=. $shards"
    grep -q 'done once' part.1
    same "$STUDY -R 300 | censor-mle | cksum" 'censor-table part.{1..3} | cksum'
}
