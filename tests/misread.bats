#!/usr/bin/env bats
# Files that invite a wrong reading, and their lookalikes that do not. The exponential's scale is the total time
# over the failures, which is 4 in every file that is read.
load helpers
load reading

@test "warranty and readout tables are not fitted as if every unit failed" {
    each_is_refused <<'FILES'
Months in service,Quantity,Returns\n1,1300,2\n2,1150,7\n ## 'Returns'
Months,Quantity,Returns\n1,1300,2\n2,1150,7\n ## --count Returns ## 'Quantity'
Months,Units sold,Claims\n1,1300,2\n2,1150,7\n ## time status count
MIS,Vehicles,Claims\n1,1300,2\n2,1150,7\n ## time status count
Months,Returns\n1,2\n2,7\n3,12\n ## 'Returns'
Months,Qty returned\n1,2\n2,7\n ## 'Qty returned'
Months,Quantity shipped\n1,200\n2,700\n ## 'Quantity shipped'
Week,Installed base,Field failures\n1,500,3\n2,700,4\n ## 'Installed base'
Hours,Cumulative failures,Sample size\n168,1,200\n500,4,200\n ## lower upper count
Hours,Cum fails\n168,1\n500,4\n1000,9\n ## 'Cum fails'
Hours,Rejects,SS\n168,0,77\n500,3,77\n ## 'Rejects'
Hours,Result\n168,0/77\n500,1/77\n1000,3/76\n ## 'Result'
Stunden;Stichprobe;Ausfälle\n168;77;0\n500;77;3\n ## 'Stichprobe'
time,n,d\n5,20,3\n8,17,5\n9,12,4\n ## 'd'
From,To,Failures,At risk\n0,1,3,50\n1,2,5,47\n ## 'At risk'
Month,Quantity,1,2,3\n1,1000,2,3,5\n2,1100,1,4\n3,1200,2\n ## each period
Month Quantity 1 2 3\n1 1000 2 3 5\n2 1100 1 4\n3 1200 2\n ## each period
Month,Qty,Jan-24,Feb-24\n1,1000,2,3\n2,1100,0,4\n ## each period
Month,Qty,Month 1,Month 2\n1,1000,2,3\n2,1100,4,\n ## each period
Month,Qty,x,y,z\n1,1000,4,3,5\n2,1100,3,4,\n3,1200,7,,\n ## each period
,,Months in service,,\nLot,Quantity,1,2,3\n1,1000,2,3,5\n2,1100,1,4,\n ## :2: '1'
FILES
}

@test "beside the units on test, Failed is a count" {
    each_is_refused <<'FILES'
Hours,Sample size,Failed\n168,77,0\n500,77,1\n ## a count and not a status
Hours,DUTs,Fail\n168,77,0\n500,77,1\n ## a count and not a status
Hours,Units,Failed\n168,77,0\n500,77,1\n1000,76,1\n1500,75,0\n ## a count and not a status
Hours,Boards,Failed\n168,77,0\n500,77,1\n1000,76,1\n1500,75,0\n ## a count and not a status
Hours,N,Failed\n168,77,0\n500,77,1\n1000,77,1\n ## a count and not a status
Months,Quantity,Failed\n1,1300,0\n2,1150,1\n3,1200,1\n ## a count and not a status
Lot,Hours,Qty,Failed\nA,1000,77,0\nB,1000,77,1\nC,1000,77,0\n ## a count and not a status
Hours,Units,Failed\n168,231,0\n500,231,1\n1000,77,1\n ## a count and not a status
Hours,Pass,Fail\n100,48,0\n200,47,1\n ## a count and not a status
Hours,Qty in,Qty out\n100,50,49\n200,49,47\n ## would be left out
Hours,Failed\n168,3\n500,4\n ## could count the failures
Hours,% failed\n168,0.5%\n500,2%\n ## could count the failures
FILES
    each_warns <<'FILES'
Hours,Sample size,Failed\n168,77,0\n500,77,1\n ## --status Failed ## 'Sample size'
Hours,Qty,Failed\n168,45,0\n500,77,1\n1000,231,1\n ## 'Qty'
FILES
}

@test "a gap among the dates of failure is a survivor" {
    each_is_refused <<'FILES'
Installed,Failure date,Days\n2023-06-05,2024-02-25,265\n2023-11-28,,459\n ## 'Failure date' has gaps
Days,Failure date\n3,2024-01-05\n5,9999-12-31\n ## has gaps
Days,Failure date\n3,2024-01-05\n5,open\n ## has gaps
Days,Failure date\n3,\n5,\n ## has gaps
Days,Closed\n3,2024-01-05T12:30:00Z\n4,NaT\n ## has gaps
Days,Replaced\n3,Mar-24\n4,\n5,"May 5, 2024"\n ## has gaps
Days,End\n3,45001\n5,\n4,45100\n ## has gaps
Days,Failure date\n3,45001\n5,0\n4,45100\n ## has gaps
Miles,Claim amount\n3,120.5\n5,0\n4,70\n ## has gaps
Days,Claim no\n3,1005\n5,\n4,1007\n ## has gaps
Days,Failed\n3,2024-01-05\n5,\n ## holds dates
Serial,Miles to failure\nA,120\nB,\n ## needs its age
FILES
    refuses 1 ':5002: column 2 has a gap' "{ echo days,returned; seq -f %g,2024-01-05 5000; echo 7,; } | censor-mle -d exp"
    refuses 1 ':5002: column 2 has a gap' "{ echo days,failure_code; seq -f %g,12 5000; echo 7,0; } | censor-mle -d exp"
}

@test "a remark can show a survivor" {
    for remark in 'did not fail' "Didn't fail" 'no failure seen' 'Not yet failed at the end' Scheduled; do
        each_is_refused <<<"Hours,Comment\n3,leak\n4,crack\n5,$remark\n6,wear\n ## :4: no column is known"
    done
    each_gives 4 <<<'Hours,Comment\n3,failed with no leak\n4,found at a scheduled check\n5,wear\n'
}

@test "complete lifetimes are read beside columns that say nothing against them" {
    each_gives 4 <<'FILES'
Serial,Hours,Temp\n101,3,85\n205,5,125\n
Hours,Coated\n3,0\n5,1\n ## --status none
Hours,Failure mode\n3,seal\n5,shaft\n4,gear\n
Hours,Failure code,Failure load,Failed part\n3,12,120,4\n5,7,70,9\n
Failure no,Hours\n1,3\n2,5\n3,4\n
Claim number,Miles,Claim cost\n1001,3,40\n1007,5,55\n
Sample,Lot,Hours,Test temp,Tested by\n11,4,3,40,7\n7,7,5,70,9\n
Cycles,Defect size,Running speed,Material removed\n3,40,1200,4.5\n5,50,1500,3.5\n
Hours,Prior failures\n3,4\n5,7\n
Installed,Failure date,Days\n2023-06-05,2023-06-08,3\n2023-11-20,2023-11-25,5\n
Unit,Failure date,Days\nA,2023-06-08,3\nB,2023-11-25,5\nTotal,,8\n ## --skip-missing
Shipped,Returned,Days\n45001,45004,3\n45100,45105,5\n
Hours,Cumulative failures,At risk,Sample size\n3,1,3,3\n4,2,2,3\n5,3,1,3\n
Hours,Surviving\n2,3\n3,2\n5,1\n6,0\n
Hours,Percent failed,Reliability\n3,20.6,0.794\n4,50,0.5\n5,79.4,0.206\n
Hours,Qty failed,Cumulative failures\n3,2,2\n5,2,4\n
Hours,Humidity,Notes\n3,,leak\n5,40,\n4,50,hot\n4,50,noise\n
Hours,Q1,Q2,Size\n3,4,5,1/2\n5,6,7,3/4\n
Hours,Returns\n3,4\n5,7\n ## --status none
FILES
}

@test "a status is read beside columns that agree with it" {
    each_gives 4 <<'FILES'
Hours,Failure date\n1.5,2024-01-01\n2.5,2024-01-02\n4+,\n
Hours,Status,Failure date\n1.5,F,2024-01-01\n2.5,F,2024-01-02\n4,S,\n
Hours,Failed,Sample size\n1.5,1,3\n2.5,1,3\n4,0,3\n
Serial,Batch size,Hours,Failed\nA1,500,1.5,1\nA2,500,2.5,1\nA3,400,4,0\n
Hours,Failed,Qty\n1.5,1,2\n2.5,1,2\n4,0,2\n
Hours,Failed,Quantity tested\n1.5,1,1\n2.5,1,1\n2,0,2\n
Hours,Failed,Removed\n1.5,1,1\n2.5,1,1\n4,0,1\n
time,status,censored\n1.5,1,0\n2.5,1,0\n4,0,1\n
time,status,event\n1.5,fail,T\n2.5,fail,T\n4,right,F\n
time,status,censoring time\n1.5,1,4\n2.5,1,4\n4,0,4\n
FILES
}

@test "a second status must agree with the first" {
    each_is_refused <<'FILES'
time,status,censored\n1.5,1,1\n2.5,1,1\n4,0,0\n ## :2: the status in column 2 is fail, but column 3, 'censored'
time,status,event\n1.5,F,1\n2.5,F,0\n4,S,0\n ## :3:
FILES
    each_gives 4 <<'FILES'
time,status,censored\n1.5,1,1\n2.5,1,1\n4,0,0\n ## --status status
time,status,censored\n1.5,0,0\n2.5,0,0\n4,1,1\n ## --status censored
FILES
    refuses 1 ':5002: ' "{ echo time,status,censored; seq -f %g,1,0 5000; echo 7,1,1; } | censor-mle -d exp"
}

@test "a column of survivors is never left out in silence" {
    each_is_refused <<'FILES'
Failure times,Suspension times\n1.5,4\n2.5,\n ## --time 'Failure times' ## 'Suspension times'
Failure hours,Running hours\n1.5,4\n2.5,\n ## --time 1 ## 'Running hours'
Hours to failure,Hours without failure\n1.5,4\n2.5,\n ## survivors under 'Hours without failure'
Hours at failure,Current hours\n120,\n,400\n ## --time 1 --skip-missing ## survivors under 'Current hours'
Current hours,Hours at failure\n300,120\n400,\n ## survivors under 'Current hours'
Cycles,Run-outs\n15,40\n25,\n ## survivors under 'Run-outs'
Hours,Still working\n100,48\n200,44\n ## survivors under 'Still working'
Hours,Status,Survivors\n1,F,3\n2,F,4\n ## survivors under 'Survivors'
Hours,Failed,Suspended\n100,1,1\n200,0,1\n300,1,0\n ## a column each
Hours,F,S\n100,3,1\n200,4,5\n ## a column each
FILES
    each_warns <<'FILES'
Failure times,Suspension times\n1.5,4\n2.5,\n ## --time 1 --status none ## 'Suspension times'
Time,Failed,Suspended\n100,1,0\n200,2,1\n400,0,20\n ## --time Time --status Failed --failed 1,2 ## 'Suspended'
Time,Status,Suspended\n1,F,3\n2,F,5\n ## 'Suspended'
FILES
}

@test "a sign before a time makes it left or right, anywhere" {
    local plain="printf 'time status\n5 left\n5 left\n7 fail\n40 right\n' | censor-apply"
    for file in '<5\n<5\n7\n>40' '≤5 <=5 7 ≥40' 'conc\n< 5\n< 5\n7\n> 40' '>40,7,<5,<5' \
        'time status\n< 5 F\n<5 left\n7 F\n>= 40 S' 'Unit;Hours\na;<5,0\nb;<5\nc;7\nd;40+' \
        'lower,upper\n<5,\n0,<5\n7,7\n40,>40'; do
        same "$plain" "printf '$file\n' | censor-apply"
    done
    each_is_refused <<'FILES'
time,status\n<5,S\n7,F\n ## :2: the time's sign
time,status\n7,F\n>40,F\n ## :3: the time's sign
lower,upper\n<5,9\n ## :2: the end '<5'
FILES
}

@test "a line that could be a row or the header is no title" {
    each_is_refused <<'FILES'
ND\nND\n5\n7\n ## :1: the time 'ND'
<LOD\n5\n7\n ## as in <5
~5\n7\n9\n ## :1:
120h\n340\n ## :1:
Lot A: 12 15 19\n22 25 30 31\n ## :1: this line could be
Unit,150,170,190\n1,500,300,100\n2,600,350,120\n ## :1: this line could be
F,S\n1.5,4\n2.5,\n ## :1: this line could be
Warranty\nLot code Total shipped Jan Feb\n1 100 2 3\n2 120 4\n ## :2: this line could be
FILES
    each_gives 4 <<'FILES'
A1,1.5,F\nA2,2.5,F\n3,4,S\n ## --time 2 --status 3
1.5,F\ntime,status\n2.5,F\n4,S\n
Hours for pump seals\n3 4 5 4\n
Test 7\n1.5 1\n2.5 1\n4 0\n
Sample size 3\n1.5 F\n2.5 F\n4 S\n
Pump test, March 20, 2024\n3\n5\n
Failure times of 8 bearings in hours\n1 2 3 4\n4 5 6 7\n
Run 1,Run 2\n3,4\n4,5\n ## --list
Test hours,1000\nSamples,3\nHours,Status\n1.5,F\n2.5,F\n4,S\n
Hours,Status,2024\n1.5,F,x\n2.5,F,y\n4,S,z\n
25C\n3\n5\n
FILES
}

@test "the header that pandas gives to unnamed columns is no lifetime" {
    each_is_refused <<'FILES'
0\n1.5\n2.5\n ## :1: '0' could be the header
0,1\n1.5,1\n2.5,0\n ## :1: '0,1' could be the header
FILES
    each_warns <<'FILES'
0\n15\n25\n ## pandas
FILES
    each_gives 4 <<'FILES'
\t0\n0\t3\n1\t5\n2\t4\n
     0\n0  3.5\n1  4.5\n2  4.0\n
0.0\n3.5\n8.5\n
0\n3.5\n8.5\n ## --list
0\n0\n12\n
0 4 8\n
FILES
}

@test "a name that says survival, or has a negation, does not settle the codes" {
    for name in 'Still running' 'No failure found' not_failed OK 'In service' Failure-free Unworn "Didn't fail" \
        'Status (running)'; do
        each_is_refused <<<"Hours,$name\n1.5,0\n2.5,0\n4,1\n ## --status 2 ## --failed"
        each_gives 4 <<<"Hours,$name\n1.5,0\n2.5,0\n4,1\n ## --status 2 --failed 0"
    done
    each_gives 4 <<'FILES'
Hours,Flag (1=censored)\n1.5,0\n2.5,0\n4,1\n ## --status 2
Hours,Failed in service\n1.5,yes\n2.5,yes\n4,no\n ## --status 2
Hours,Failed (yes/no)\n1.5,yes\n2.5,yes\n4,no\n
Hours,Status (failed/suspended)\n1.5,1\n2.5,1\n4,0\n
FILES
}

@test "where two columns could be the time, or two ends a watch, it asks" {
    each_is_refused <<'FILES'
start stop E\n1 2.5 1\n0 2.5 1\n3 7 0\n ## --entry 'start' --time 'stop' --status 'E'
Repair time,Odometer,Status\n2.5,12000,F\n1.5,34000,S\n ## --time
Downtime hours,Throughput,State\n2,900,F\n3,1200,S\n ## --time
Days,Odometer\n2,900\n3,1200\n ## --time
FILES
    each_gives 4 <<'FILES'
start stop E\n1 2.5 1\n0 2.5 1\n3 7 0\n ## --entry 'start' --time 'stop' --status 'E'
start stop E\n3 3 1\n5 5 0\n ## --status none
start,stop,treated\n3,3,1\n5,5,0\n0,,1\n
lower,upper,treated\n3,3,1\n5,5,0\n
Repair time,Cost\n3,400\n5,700\n
Hours to failure,Odometer\n3,4000\n5,7000\n
time,odometer\n3,4000\n5,7000\n
FILES
}

@test "a hint fits the file" {
    each_is_refused <<'FILES'
Hours,Still running\n1.5,0\n4,1\n ## --status 'Still running' and the code of a failure with --failed
Hours,Operator's flag\n1,1\n2,0\n ## give --status 2,
Hours,Failures\n3,2\n5,2\n ## if no unit survived, give --count 'Failures'
Hours,Pcs,NG\n168,77,0\n500,77,1\n ## if it counts the failures in a lot
Hours,Censored\n1.5,\n4,x\n ## --failed blank
FILES
    fit_of 'Hours,Failed\n1.5,1\n4,\n'
    says 'the status is missing'
    never_says '--failed blank'
}

@test "codes that match nothing, twin labels and dates as ages are told under -q" {
    each_warns <<'FILES'
days,mode\n1,Bearing\n2,Seal\n3,\n ## --status mode --failed Bearing,Seel ## 'Seel'
days,status\n1,1\n2,0\n ## --failed 1,2 ## '2'
group,time\nAcme,1\nACME,2\n ## 'ACME' and 'Acme'
group,time\nLine-A,1\nline_a,2\n ## two groups
group,time\nZürich,1\nZÜRICH,2\n ## two groups
group,time\n85,1\n85.0,2\n ## two groups
Serial,Start,End\nA,44082,44347\nB,45258,\n ## like dates
Failure date,Status\n20240105,F\n20240207,S\n ## like dates
FILES
    for file in 'Miles\n41000\n45000' 'Life (cycles)\n41000\n45000' '41000 45000 95000' \
        'group,time\n-40C,3\n40C,5\n1-1,4\n11,4' 'days,mode\n1,a\n2,B ## --status mode --failed A,b'; do
        fit_of "$file"
        [[ $status == 0 && -z $stderr ]]
    done
    ok "{ echo days,state; seq -f %g,a 5000; echo 7,b; } | censor-mle -q -d exp --failed a,b"
    [[ -z $stderr ]]
}

@test "labels come back from our own CSV as they were" {
    file="printf 'time\tgroup\n1\t-40C\n2\t#1\n3\t=x\n4\t+5\n5\t%%27-1\n6\t@a b\n' | censor-apply"
    same "$file" "$file --format csv | censor-apply"
    same "$file | censor-mle -d exp | censor-ci" "$file | censor-mle -d exp --format csv | censor-ci"
}
