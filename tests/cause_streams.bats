#!/usr/bin/env bats
# Causes and horizons in files, streams, plans and the simulator. Rows are worked out by hand.
load helpers

# rows TEXT OPTIONS: censor-apply's rows, with spaces between fields and slashes between rows.
rows() {
    printf %b "$1" >"$BATS_TEST_TMPDIR/file"
    ok "censor-apply -H $2 '$BATS_TEST_TMPDIR/file' | tr '\t' ' ' | paste -sd /"
}

# refuses_file STATUS WORDS TEXT OPTIONS
refuses_file() {
    printf %b "$3" >"$BATS_TEST_TMPDIR/file"
    refuses "$1" "$2" "censor-apply ${4:-} '$BATS_TEST_TMPDIR/file'"
}

# share_of PIPELINE CONDITION: of the units in a stream, by awk.
share_of() {
    ok "$1 -H | awk '{ all += \$3 } $2 { some += \$3 } END { print some / all }'"
}

@test "a failure has a cause, a set of them or any, and a survivor has none" {
    rows 'time status why\n1 F b|a\n2 F c|a|b\n3 S d\n4 F ?\n5 F Unknown\n6 F\n7 F c\n' '--cause why'
    prints '1 fail 1 a|b/2 fail 1 NA/3 right 1 NA/4 fail 1 NA/5 fail 1 NA/6 fail 1 NA/7 fail 1 c'
    ok "printf 'time,status,why\n1,F,10\n2,S,3\n3,F,9\n' | censor-apply --cause why | grep causes"
    prints '#: causes 9,10'
    rows 'time status cause horizon\n1 F a 5\n2 F b 5\n' ''
    prints '1 fail 1/2 fail 1'
}

@test "a cause marks a survivor only where there is no status" {
    rows 'time status\n1 1\n2 0\n3 2\n4 none\n5 -\n6 suspended\n' '--cause status'
    prints '1 fail 1 1/2 right 1 NA/3 fail 1 2/4 right 1 NA/5 right 1 NA/6 right 1 NA'
    rows 'time status mode\n1 F C\n2 F 0\n' '--cause mode'
    prints '1 fail 1 C/2 fail 1 0'
    rows 'time mode\n1 A\n2 C\n' '--cause mode'
    says "warning: the cause 'C' is read as a survivor"
    rows 'time mode\n1 A\n2 C\n' '--cause mode --status none'
    prints '1 fail 1 A/2 fail 1 C'
    rows 'time,mode\n1,wear\n2,\n' '--cause mode'
    says 'warning: a row with no cause is read as a failure'
    refuses_file 1 '--entry' 'start stop event\n1 2 1\n2 3 0\n' '--cause event'
    refuses_file 1 'column 2 could be a status' '1 fail a\n2 right NA\n' '--cause 3'
}

@test "causes that cannot be served are refused" {
    refuses_file 1 "file:3: a cause cannot be named 'all'" 'time why\n1 a\n2 all\n' '--cause why'
    refuses_file 1 'no failure has a known cause' 'time status why\n1 F NA\n2 S a\n' '--cause why'
    refuses_file 1 "file:3: the cause 'c' is not among" '#: causes a,b\ntime status cause\n1 fail c\n'
    refuses_file 1 'there is none' '#: causes a,b\ntime status\n1 fail\n'
    refuses_file 1 'some have none' '#: units 1\n#: causes a\ntime cause\n1 a\n#: units 1\ntime cause\n2 a\n'
    refuses_file 2 'cannot be a covariate' 'time why\n1 a\n2 b\n' '--cause why -x why'
    refuses 1 ":26: '25' is one cause more than the limit of 24" \
        "(echo time why; seq 25 | sed 's/^/1 /') | censor-apply --cause why"
}

@test "a stream keeps odd labels and unseen causes, and can be read without them" {
    cd "$BATS_TEST_TMPDIR"
    printf 'time,why\n1,"x, y"\n2,p=q;\n3,"a ""b"" #1"\n4,50%%2C\n5,"x, y | p=q;"\n' >odd.csv
    same 'censor-apply --cause why odd.csv' 'censor-apply --cause why odd.csv | censor-apply'
    ok 'censor-apply --cause why odd.csv | censor-apply --format csv -c cause -H'
    prints $'"x, y"\n"p=q;"\n"a ""b"" #1"\n50%2C\n"p=q;|x, y"'
    ok 'censor-apply --cause why -s type2:r=1 odd.csv | censor-apply | grep -c "^#: causes .*,.*,.*,"'
    same 'censor-apply --cause why odd.csv | censor-apply --cause none' 'censor-apply --status none odd.csv'
}

@test "the fast ways through rows give what the slow way does" {
    cd "$BATS_TEST_TMPDIR"
    # Each replicate meets its causes in another order, and a plus sign keeps a row off the fast ways.
    awk 'BEGIN {
        split("a,b,bearing cage fracture,a|b,NA,c,d", why, ",")
        print "rep\ttime\tstatus\twhy\tby"
        for (i = 0; i < 600; i++) print 1 + int(i / 200) "\t" i + 1 "\t" (i % 5 ? "F" : "S") "\t" why[1 + i % 7] "\t" 900 + i % 2
    }' >many.txt
    for options in '--cause why' '--horizon by' '--cause why --horizon by'; do
        same "censor-apply $options many.txt" "sed '2,\$s/\t/\t+/' many.txt | censor-apply $options"
        same "censor-apply $options many.txt" "censor-apply $options many.txt | censor-apply"
        [[ $options == '--cause why' ]] ||
            refuses 1 ':601: the time is 950' "sed '\$s/600/950/' many.txt | censor-apply $options"
    done
}

@test "a row lies within its horizon" {
    rows 'lower upper by\n0 9 5\n2 9 5\n3 3 NA\n4 inf 5\n5 5 5\n' '--horizon by'
    prints '2 interval 1 9 5/3 fail 1 NA inf/4 right 1 NA 5/5 left 1 NA 5/5 fail 1 NA 5'
    refuses_file 1 'file:3: the unit outlived 5' 'time by\n1 5\n5+ 5\n' '--horizon by'
    refuses_file 1 'file:2: the horizon 5 is not after the entry' 'entry time by\n5 5 5\n' '--horizon by'
    refuses_file 1 'with loads' 'time by\n1 5\n2 5\n' '--horizon by --load 1,2'
    refuses_file 1 'with ranks' 'time by\n1 5\n2 5\n' '--horizon by -n 4'
    refuses_file 1 'with a plan' '#: scheme type1:t=3\ntime by\n1 5\n' '--horizon by'
    refuses_file 2 'with a plan' 'time by\n1 5\n2 5\n' '--horizon by -s type2:r=1'
}

@test "a plan counts all causes, masks what it misses, and finds causes at inspections" {
    local lives='time why\n1 a\n2 b\n2 a\n4 a|d\n5 b\n6 d\n'
    rows "$lives" '--cause why -s doubly:s=2,r=4'
    prints '2 left 1 NA/2 fail 1 a/2 fail 1 b/4 fail 1 a|d/4 right 2 NA'
    rows "$lives" '--cause why -s interval:at=3,5'
    prints '3 left 2 NA a/3 left 1 NA b/3 interval 1 5 b/3 interval 1 5 a|d/5 right 1 NA NA'
    rows 'time why\n1 a\n2 b\n' '--cause why -n 5 -s progressive:remove=1,2'
    prints '1 fail 1 a/1 right 1 NA/2 fail 1 b/2 right 2 NA'
    rows 'rank time why\n3 4 b\n1 2 a\n' '--cause why -n 5'
    prints '2 fail 1 NA a/2 interval 1 4 NA/4 fail 1 NA b/4 right 2 NA NA'
}

@test "simulated causes strike as often as their hazards say" {
    # H is t^2 for the one and t for the other: the integral of exp(-t - t^2) is 0.54564.
    local sim='censor-sim --causes w,e -d exp -d w=weibull -p shape=2,scale=1 -p scale=1 --seed 1'
    share_of "$sim -n 20000" "\$4 == \"e\""
    agree "$output" 0.54564 +-0.012
    share_of "$sim -n 20000 -s interval:at=0.5" "\$2 == \"right\""
    agree "$output" 'exp(-0.75)' +-0.012
    share_of "$sim -n 20000 --mask 0.3" "\$4 == \"NA\""
    agree "$output" 0.3 +-0.012
    same "$sim -n 30 -c time -H" "$sim -n 30 -c time -H --mask 0.5"
    # Under a load of 4, H at the second of two failures has mean 1/2 + 1/4.
    ok "$sim -n 2 --load 1,4 --systems 5000 -c time -H | awk '!/#/ && ++n % 2 == 0 { h += \$1 + \$1 ^ 2 } END { print h / 5000 }'"
    agree "$output" 0.75 +-0.025
    # After the step, the rates are 1 and 3.
    share_of "censor-sim --causes a,b -d exp -x v --steps from=0,1e-9,v=0,1 -p scale=0,0 -p scale=5,-6.0986 -n 20000 --seed 1" "\$4 == \"a\""
    agree "$output" 0.25 +-0.012
}

@test "-p goes by group and then as the causes were typed, and the stream keeps the model" {
    local sim='censor-sim --causes z,y -d exp -d y=rayleigh -n 2,2 --seed 1 -p scale=1 -p scale=2'
    ok "$sim -p scale=3 -p scale=4 | censor-apply | grep model"
    prints '#: model y=rayleigh scale=2 scale=4 | z=exp scale=1 scale=3'
    same "$sim" "$sim -p scale=1 -p scale=2"
    refuses 2 'give it once for each' "$sim -p scale=3"
    refuses 2 "unknown cause 'x'; use one of: y, z" "$sim -d x=exp"
    refuses 2 'list them with --causes' 'censor-sim -d exp -p scale=1 -n 2 --mask 0.1'
    refuses 2 'comes twice' 'censor-sim -d exp --causes a,a -p scale=1 -p scale=1 -n 2'
    ok "censor-sim -d exp --causes a,b -x v --at v=$(seq -s , 1100) -p scale=-50,0 -p scale=50,0 -n 1 -c cause -H | sort -u"
    prints a
}

@test "a test that would wait for ever is an error" {
    local sim='censor-sim -d "cure(exp)" -p scale=1,fraction=0.01 -n 5 --seed 1'
    refuses 2 'replicate 3: the test would wait for ever' "$sim -s type2:r=4 -R 3-9"
    says type1
    ok "$sim -s hybrid1:r=4,t=9"
    ok "censor-sim -d 'sf:1-p+p*exp(-t)' --range p=0,1 -p p=0.001 --seed 1 -n 5 -H"
    prints $'1.79769313486e+308\tright\t5'
}

@test "the bootstrap masks failures as the sample's were" {
    # With exponential causes a share is the binomial proportion among the 20 labelled failures, not all 80.
    ok "printf 'time why count\n1 a 10\n2 b 10\n3 NA 60\n' | censor-ci -d exp --cause why -m boot-p -B 400 -l 0.8 -Q share"
    near share,cause=a upper '0.5 + 1.2816 * sqrt(0.25 / 20)' +-0.03
}

@test "results and draws keep causes apart" {
    local results='rep\tcause\tquantity\testimate\tse\n1\ta\tmean\t1\t1\n1\tb\tmean\t5\t1\n2\ta\tmean\t3\t1\n2\tb\tmean\t7\t1\n'
    ok "printf '$results' | censor-summary"
    is cause=a mean 2
    is cause=b mean 6
    ok "printf '$results' | censor-table -c rep,cause,quantity,estimate --wide"
    prints $'rep\ta.mean\tb.mean\n1\t1\t5\n2\t3\t7'
    ok "printf '$results' | censor-ci --side upper -d a=normal -d exp"
    is rep=1,cause=a lower -inf
    is rep=1,cause=b lower 0
    refuses 2 "no cause 'c'; use one of: a, b" "printf '$results' | censor-ci -d c=exp"
    ok "printf '#: causes 1,2\n#: groups 1,2\nchain draw quantile:0.1.2.1 quantile:0.1.all.2 ratio:survival:5.1.2\n1 1 3 4 5\n' | censor-ci"
    is quantile:0.1,cause=2,group=1 estimate 3
    is quantile:0.1,cause=all,group=2 estimate 4
    is ratio:survival:5.1,cause=2,group=all estimate 5
    ok "censor-sim -d exp --causes a,b -p scale=1 -p scale=2 -n 20 --seed 1 | censor-bayes --draws -N 400 -Q mean | censor-ci -c cause -H"
    prints $'a\nb\nall'
}

@test "the bootstrap masks each group at its own rate" {
    # Group y's share rests on 12 labelled failures of 120, and so is about as wide as a binomial's of 12.
    ok "printf '%s\n' 'group time count cause' 'x 1 200 a' 'x 1 200 b' 'y 1 6 a' 'y 1 6 b' 'y 1 108 ?' |
        censor-ci -d exp --cause cause -s complete -Q share -m boot-p -B 200"
    near share,group=y,cause=a lower 0.22 +-0.08
    near share,group=x,cause=a lower 0.45 +-0.02
}
