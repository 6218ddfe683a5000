#!/usr/bin/env bats
# censor-sim, and the promises about seeds, shards and threads.
load helpers

GE='censor-sim -d ge -p shape=7,rate=0.05 -n 50 -s hybrid2:r=30,t=50 --seed 9'

@test "the stream describes itself" {
    ok "censor-sim -d weibull -p 'shape=5, scale=2' -p shape=4,scale=3 -n 3,2 -s type2:r=4 -R 2 --seed 42 | head -n 5"
    prints '#: units 3,2
#: scheme type2:r=4
#: model weibull shape=5,scale=2 shape=4,scale=3
#: seed 42
rep	group	time	status	count'
}

@test "without -R there is one sample, which is replicate 1" {
    same "$GE | grep -v '^#'" "$GE -R 1 | grep -v '^#' | cut -f 2-"
}

@test "threads change no byte" {
    same "$GE -R 3000 -j 1 | cksum" "$GE -R 3000 -j 7 | cksum"
    same "$GE -R 3000 | censor-mle -j 1 | cksum" "$GE -R 3000 | censor-mle -j 5 | cksum"
    same "$GE -R 40 | censor-ci -m boot-t -B 50 -j 1 | cksum" "$GE -R 40 | censor-ci -m boot-t -B 50 -j 3 | cksum"
}

@test "shards are exactly those replicates of the whole run" {
    same "$GE -R 300 | censor-mle" "{ $GE -R 1-123; $GE -R 124-300; } | censor-mle"
    same "$GE -R 9 | censor-ci -m boot-p -B 50 -H | tail -n 4" "$GE -R 8-9 | censor-ci -m boot-p -B 50 -H"
}

@test "a seed that was picked is recorded, and gives the stream again" {
    command='censor-sim -d exp -p rate=2 -n 4'
    ok "$command"
    first=$output
    seed=$(sed -n 's/^#: seed //p' <<<"$first")
    ok "$command --seed $seed"
    prints "$first"
    ok "$command"
    [[ $output != "$first" ]]
    ok "$command -H"
    says 'the seed was'
}

@test "all 64 bits of a seed count" {
    ok "for seed in 1 4294967297 18446744073709551615; do censor-sim -d exp -p rate=1 -n 1 -H --seed \$seed; done | sort -u | wc -l"
    prints 3
}

@test "rows come in order of time under every plan, and the stream reads back as it was" {
    for plan in complete type1:t=1 type2:r=6 hybrid1:r=6,t=1 hybrid2:r=6,t=1 gen-hybrid1:k=3,r=6,t=1 \
        gen-hybrid2:r=6,t1=0.5,t2=1 unified:k=3,r=6,t1=0.5,t2=1 doubly:s=3,r=6 multiply:ranks=2-3,7,9 \
        progressive:remove=2,0,3,1,skip=2 progressive-hybrid:remove=2*4,t=0.4 adaptive:remove=2*4,t=0.2 \
        first-failure:k=2,remove=1*3 interval:at=0.5,1,2 random:max=2; do
        stream="censor-sim -d exp -p scale=1 -p scale=2 -n 8,4 -s '$plan' -R 30 --seed 1"
        same "$stream | grep -v '^#: s'" "$stream | censor-apply | grep -v '^#: s'"
    done
}

@test "a load of 2 on every unit halves every exponential lifetime" {
    same "censor-sim -d exp -p scale=2 -n 3 --systems 2 --load 2*3 --seed 1 -c system,time --digits 9 | grep -v '^#'" \
        "censor-sim -d exp -p scale=1 -n 3 --systems 2 --seed 1 -c system,time --digits 9 | grep -v '^#'"
}

@test "an impossible design is refused" {
    sim='censor-sim -d exp -p scale=1'
    refuses 2 'more than the 10 units' "$sim -n 10 -s type2:r=11"
    refuses 2 'plan progressive' "$sim -n 10 -s progressive:remove=1,1,1"
    refuses 2 'hybrid1' "$sim -n 10 -s type3:r=1"
    refuses 2 'loads cannot go' "$sim -n 4 --load 1*4 -s progressive:remove=1,1"
    refuses 2 'positive' "$sim -n 4 -s type1:t=-1"
    refuses 2 '-n is missing' "$sim"
    refuses 2 'lacks scale' 'censor-sim -d weibull -p shape=1 -n 5'
    refuses 2 'once for each size' "$sim -p scale=2 -n 5"
    refuses 2 'reads no file' "$sim -n 5 bearings.txt"
}

@test "the lists name every family and plan" {
    ok 'censor-mle --list-families'
    is family=burr12 parameters c,k,scale
    is family=weibull3 parameters shape,scale,threshold
    (($(grep -vc three-parameter <<<"$output") == 1 + $(cat "$ROOT"/lib/law/builtin/*.c | grep -c '\.title = ')))
    ok 'censor-sim --list-schemes'
    is scheme=unified parameters k=,r=,t1=,t2=
    ((${#lines[@]} == $(cat "$ROOT"/lib/plan/kinds/*.c | grep -c '^const struct plan_kind'))) # own-ranks is not listed
}
