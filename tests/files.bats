#!/usr/bin/env bats
# Users' files. Most hold failures at 1.5 and 2.5 and a survivor at 4, so the exponential's scale is 8 / 2.
load helpers
load reading

@test "bare lists, however they are typed" {
    each_gives 4 <<'FILES'
1.5 2.5 4+\n
1.5\n2.5\n4+
1.5, 2.5, 4+\n
1.5,2.5,4+\n
1,5; 2,5; 4+\n
1,5\n2,5\n4+\n ## --decimal comma
1,5 2,5 4+\n
1.5\t2.5\r\n4+\r\n
1.5\r2.5\r4+\r
"1.5"\n"2.5"\n"4+"\n
"1,5"\n"2,5"\n"4+"\n
\xef\xbb\xbf1.5\n\n\n2.5\n  4+  \n
15e-1 0.25E1 +4+\n
# hours to failure, status unknown\n1.5\n2.5 # the second\n4+\n
Hours\n1.5\n2.5\n4+\n
Pump test 7\nTime to failure (h)\n1.5\n2.5\n4+\n
1.5\n2.5\n4 +\n
۱٫۵ ۲٫۵ ۴+\n
١٫٥ ٢٫٥ ٤+\n
１．５ ２．５ ４+\n
```\n1.5 2.5 4+\n```\n
1 2 3\n4 5 9\n ## --list
3\n5\n
3 5\n
[1] 1.5  2.5\n[3] 4.0+\n
۱٫۵، ۲٫۵، ۴+\n
Time to failure\n1.5 2.5 4+\n
,0\n0,3\n1,5\n
Hours\n3\n5\n\nTotal 8\n ## --skip-missing
FILES
}

@test "tables with any separator, quoting and line end" {
    each_gives 4 <<'FILES'
time,status\n1.5,1\n2.5,1\n4,0\n
time;status\r\n1,5;1\r\n2,5;1\r\n4;0\r\n
time\tstatus\n1,5\t1\n2,5\t1\n4\t0\n
time,status\n"1,5",1\n"2,5",1\n4,0\n
"time","status"\r"1.5","1"\r"2.5","1"\r"4","0"\r
time , status\n1.5 , 1\n2.5 , 1\n4 , 0\n
time,status,\n1.5,1,\n2.5,1,\n4,0,\n,,\n,,\n
,time,status\n0,1.5,1\n1,2.5,1\n2,4.0,0\n
"","time","status"\n"1",1.5,1\n"2",2.5,1\n"3",4,0\n
"time" "status"\n"1" 1.5 1\n"2" 2.5 1\n"3" 4 0\n
  time status\n1  1.5      1\n2  2.5      1\n3  4.0      0\n
sep=;\ntime;status\n1.5;1\n2.5;1\n4;0\n
| time | status |\n|---|---|\n| 1.5 | F |\n| 2.5 | F |\n| 4 | S |\n
time,status,note\n1.5,1,"cracked, badly"\n2.5,1,"two\nlines"\n4,0,"a ""good"" one"\n
time,status,note\n1.5,1,caf\xe9\n2.5,1,\n4,0,5" pipe\n
Pump test, line 2\nMarch 2024,,\n\ntime,status\n1.5,1\n2.5,1\n4,0\n
# time status\n1.5 F\n2.5 F\n4 S\n
time,status\n1.5,1\ntime,status\n2.5,1\n4,0\n
time,status\n1.5,1.0\n2.5,1.0\n4,0.0\n
1.5 1\n2.5 1\n4 0
1.5,F\n2.5,F\n4,S\n
1,5;F\n2,5;F\n4;S\n
1.5\tfail\t1\n2.5\tfail\t1\n2\tright\t2\n
FILES
}

@test "tables as R, pandas, NumPy and test rigs print them" {
    each_gives 4 <<'FILES'
     time status\n[1,]  1.5      1\n[2,]  2.5      1\n[3,]  4.0      0\n
# A tibble: 3 x 2\n   time status\n  <dbl>  <dbl>\n1   1.5      1\n2   2.5      1\n3   4        0\n
   time  status\n0   1.5       1\n1   2.5       1\n7   4.0       0\n
  time status\n3  4.0      0\n1  1.5      1\n2  2.5      1\n
1.500000e+00 1.000000e+00\n2.500000e+00 1.000000e+00\n4.000000e+00 0.000000e+00\n
# time censored\n# (h)\n1.5 0\n2.5 0\n4 1\n
#\tHours\tStatus\n1\t1.5\tF\n2\t2.5\tF\n3\t4\tS\n
# of units,time,status\n1,1.5,F\n1,2.5,F\n2,2,S\n
Time,Status,Temp\n[h],,[°C]\n1.5,1,20\n2.5,1,20\n4,0,20\n
time,status\nh,-\n1.5,1\n2.5,1\n4,0\n
2024\nHours,Status\n1.5,F\n2.5,F\n4,S\n
Unit ID Failure time Status\n7 1.5 F\n9 2.5 F\n8 4 S\n
time؛status\n۱٫۵؛۱\n۲٫۵؛۱\n۴؛۰\n
Zeit;Status;Anzahl\n1,5;WAHR;1\n2,5;WAHR;1\n2;FALSCH;2\n
Durée (h);Event\n1,5;VRAI\n2,5;VRAI\n4;FAUX\n
FILES
}

@test "a last inspection before a failure makes an interval" {
    same "printf 'Last Inspected,State F or S,State End Time\n0,F,1\n1,F,2\n3,F,3\n,F,3.5\n2,S,4\n' | censor-apply" \
        "printf 'lower upper\n0 1\n1 2\n3 3\n3.5 3.5\n4 inf\n' | censor-apply"
}

@test "a column is taken only for what its values can be" {
    each_gives 4 <<'FILES'
Number,time,status\n101,1.5,F\n102,2.5,F\n105,4,S\n
time,status,Frequency (Hz)\n1.5,1,50\n2.5,1,60\n4,0,50\n
time,status,weight\n1.5,1,50\n2.5,1,60\n4,0,50\n
time,status,Part count\n1.5,1,1\n2.5,1,1\n2,0,2\n
time,failed,State\n1.5,1,CA\n2.5,1,NY\n4,0,TX\n
Entry date,Hours,Status\n2024-01-01,1.5,F\n2024-01-01,2.5,F\n2024-01-01,4,S\n
Truncation time,time,event\n1,2.5,1\n0,2.5,1\n3,7,0\n
id,age,died\n9,1.5,1\n4,2.5,1\n7,4,0\n
time,status,Quantity tested\n1.5,1,1\n2.5,1,1\n2,0,2\n
Hours,Censored,Number of failures\n1.5,0,1\n2.5,0,1\n2,1,2\n
Hours,Failed,Removed on\n1.5,1,45001\n2.5,1,45002\n4,0,45003\n
time,status,start\n1.5,1,2001\n2.5,1,2002\n4,0,2003\n
Age at failure,Status,Temp\n1.5,F,30\n2.5,F,40\n4,S,50\n
lower,upper,age\n1.5,1.5,60\n2.5,2.5,70\n4,,65\n
min,status\n1.5,1\n2.5,1\n4,0\n
min,max\n1.5,1.5\n2.5,2.5\n4,\n
Hours,alive\n1.5,0\n2.5,0\n4,1\n
Cycles,Result\n1.5,Fail\n2.5,Fail\n4,Pass\n
Hours,Censored\n1.5,\n2.5,\n4,x\n ## --failed blank
Hours,Mode\n1.5,seal\n2.5,shaft\n4,\n ## --status mode --failed seal,shaft
time,status,Error count\n1.5,1,5\n2.5,1,6\n4,0,0\n ## --count none
start,time,event\n1,1.5,1\n0,2.5,1\n3,4,0\n ## --entry none
FILES
    same "printf 'From,To,Failures\n1,2,3\n2,4,5\n' | censor-apply" "printf 'lower upper count\n1 2 3\n2 4 5\n' | censor-apply"
    same "printf 'Order,Hours\n1,2\n3,5\n' | censor-apply -n 4" "echo 2 - 5 | censor-apply -n 4"
}

@test "a column that could change the fit is not left out in silence" {
    each_is_refused <<'FILES'
time,status,weight\n1.5,F,1\n2.5,F,1\n2,S,2\n ## --count
time,status,Number of fans\n1.5,F,3\n2.5,F,4\n2,S,2\n ## --count
Number,time,status\n3,1.5,F\n1,2.5,F\n2,4,S\n ## --count
hours,failures\n2,3\n7,2\n ## --count
start,time,event\n1,2.5,1\n0,2.5,1\n3,7,0\n ## --entry
os,event,age\n1.5,1,61\n2.5,1,65\n4,0,59\n ## --time
Hours,Failure mode\n1.5,seal\n2.5,shaft\n4,\n ## --status
Hours,Notes\n1.5,bearing\n2.5,seal\n4,removed from test\n ## :4: no column is known to hold the status
time,failures,suspensions\n1,3,0\n2.5,0,2\n4,0,1\n ## a column each
Failure times,Suspension times\n1.5,4\n2.5,\n ## a column each
Rig hours Temp Status\n1.5 20 F\n2.5 30 S\n ## more words
1,1.5,1,20\n2,2.5,1,20\n3,4,0,20\n ## column 3 could be a status
A1,1.5,F\nA2,2.5,F\n ## column 3 could be a status
  Hours\n10 20\n30 40\n ## --list
1 2 3\n4 5\n ## --list
Unit,Hours\nA,3\nB,5\nGrand Total,8\n ## :4:
Unit,Hours\n1,3\n2,5\n3,4\n,12\n ## the sum of the others
1.5\n4*\n ## 90+
FILES
    refuses 1 ':5002: ' "{ echo time,note; seq -f %g, 5000; echo 7,suspended; } | censor-mle -d exp"
}

@test "UTF-16, with and without a byte-order mark" {
    for encoding in UTF-16 UTF-16LE UTF-16BE; do
        ok "printf 'Time (h)\tState\r\n1.5\tF\r\n2.5\tF\r\n4\tS\r\n' | iconv -t $encoding | censor-mle -d exp"
        near scale estimate 4
    done
}

@test "the names and codes that people use" {
    each_gives 4 <<'FILES'
TIME,STATUS\n1.5,FAILED\n2.5,Failed\n4,Censored\n
Hours to failure,Event\n1.5,TRUE\n2.5,TRUE\n4,FALSE\n
Time (h) Status\n1.5 F\n2.5 F\n4 C\n
Hours to failure   State\n1.5   F\n2.5   F\n4   S\n
days,censored\n1.5,0\n2.5,0\n4,1\n
days,censored\n1.5,no\n2.5,no\n4,yes\n
days,censored\n1.5,F\n2.5,F\n4,T\n
days,event\n1.5,T\n2.5,T\n4,F\n
cycles,category,qty\n1.5,Failed,1\n2.5,Failed,1.\n3,Failed,0\n2,Suspended,2\n
Number in State,State F or S,State End Time\n1,F,1.5\n1,F,2.5\n2,S,2\n
id,miles,failed\n7,1.5,1\n8,2.5,1\n9,4,0\n
Serial,Installed,Hours,Status\nA1,2024-01-02,1.5,F\nA2,2024-01-03,2.5,F\nA3,2024-01-04,4,S\n
time,Censor\n1.5,F\n2.5,F\n4,C\n
time,Status (1=censored)\n1.5,0\n2.5,0\n4,1\n
time,status,batch\n1.5,1,a\n2.5,1,b\n4,0,a\n
lower,upper\n1.5,1.5\n2.5,2.5\n4,\n
L R\n1.5 1.5\n2.5 2.5\n4 Inf\n
left;right;count\n1,5;1,5;1\n2,5;2,5;1\n2;NA;2\n
entry,time,status\n1,2.5,1\n0,2.5,1\n3,7,0\n
time,cens\n1.5,0\n2.5,0\n4,1\n ## --failed 0
time status\n1.5 2\n2.5 2\n4 1\n ## --failed 2
time,mode\n1.5,seal\n2.5,shaft\n4,none\n ## --status mode --failed seal,shaft
a,b,c\n9,1.5,1\n9,2.5,1\n9,4,0\n ## --time b --status 3 --failed 1
9 1.5 1\n9 2.5 1\n9 4 0\n ## --time 2 --status 3
time,flag\n3,1\n5,0\n ## --status none
time,status\n1.5,1\n,1\nlost,1\n2.5,1\n4,0\n ## --skip-missing
time;status\n1.500;1\n2.500;1\n4;0\n ## --decimal point
FILES
}

@test "thousands separators, where they can mean nothing else" {
    each_gives 4000 <<'FILES'
time,status\n"1,499.5",1\n"2,500.5",1\n"4,000",0\n
time;status\n1.499,5;1\n2.500,5;1\n4.000;0\n
time;status\n1 499,5;1\n2\xc2\xa0500,5;1\n4 000;0\n
time\tstatus\n1'500\t1\n2'500\t1\n4'000\t0\n
time,status\n500,1\n"3,500",1\n"4,000",0\n
time;status\n1.500;1\n2.500;1\n4.000;0\n ## --decimal comma
FILES
}

@test "an ambiguous file names the option that settles it" {
    each_is_refused <<'FILES'
time,censor\n1.5,1\n2.5,1\n4,0\n ## --failed
time,c\n1.5,1\n2.5,1\n4,0\n ## --failed
time,Censoring\n1.5,1\n2.5,1\n4,1\n ## --failed
time status\n1.5 2\n2.5 2\n4 1\n ## --failed
time,dead_yet\n1.5,1\n2.5,1\n4,0\n ## --status
time,remark\n1.5,broken\n2.5,broken\n4,fine\n ## --status
hours,cycles,status\n1,2,F\n3,4,S\n ## --time
10 20\n20 30\n30 40\n ## --list
10,20\n20,30\n ## --list
1 500\n2 500\n900\n ## --list
time;status\n1.500;1\n2.500;1\n ## --decimal
time,status\n"1,501",1\n"2,501",1\n ## --decimal
time,status\n1,5,1\n2,5,1\n4,0\n ## :2:
FILES
}

@test "a broken file is refused at its line" {
    each_is_refused <<'FILES'
time status\n1 fail\nabc fail\n ## :3: the time 'abc'
1\n2\n-3\n ## :3: a negative time
1\n2\nnan\n ## :3:
1\n2\n1e999\n ## :3:
1\n2\n3O\n ## :3:
time,status\n1.5,1\n,1\n ## :3: the time is missing
time,status\n1.5,1\n2.5\n ## :3:
time,status\n1.5,F\n2.5,maybe\n ## :3: the status 'maybe'
time,status,count\n1.5,1,1.5\n ## :2: the count
time,status,count\n1.5,1,-1\n ## :2: the count
time,status,count\n1.5,1,2e15\n ## 10^15
time,status,count\n1.5,1,0\n ## no units
lower upper\n5 3\n ## :2: the upper end
time status\n1 interval\n ## upper
entry time\n5 3\n ## :2: the entry age
time,status\n2024-01-05,1\n2024-02-07,0\n ## date
time,status\n12:30:00,1\n ## clock
unit,time,status\na,1.5,1\nb,2.5,1\nTotal,4,1\n ## :4:
PK\x03\x04\x14\x00\x06\x00 ## CSV
\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 ## CSV
\x1f\x8b\x08\x00 ## not text
#: colour red\n1 2 3\n ## :1: #: colour: unknown directive
#: units 4\n1 2 3\n ## units
#: units 4\ntime count\n1 0\n ## has 0 units
Pump\n00,5;no;"4 quantity";x;1\n ## :2:
time,status\n ## no lifetimes
\n ## no lifetimes
FILES
}

@test "an inferred reading is told once, and a plain one not at all" {
    ok "printf 'Hours,censored\n1.5,0\n2.5,0\n4,1\n' | censor-mle -d exp"
    [[ $stderr == "censor-mle: stdin: time from 'Hours', status from 'censored' (0 or false is a failure): 2 failed, 1 survived" ]]
    ok "printf 'time,status\n1,F\n,F\n' | censor-mle -d exp --skip-missing"
    says 'skipped 1 row with no readable time, the first at stdin:3'
    for file in bearings.txt fans.txt cracks.txt fibres.txt; do
        ok "censor-mle -d exp $file"
        [[ -z $stderr ]]
    done
    ok "printf 'Hours,censored\n1.5,0\n' | censor-mle -d exp -q"
    [[ -z $stderr ]]
}

@test "a fault far down a long file is still found" {
    refuses 1 ':200002: ' "{ echo time,status; seq -f %g.5,1 200000; echo 7,2; } | censor-mle -d exp"
    refuses 1 ':200002: ' "{ echo 'time;status'; seq -f '%g;1' 200000; echo '7.500;1'; } | censor-mle -d exp"
    ok "{ echo time,status; seq -f %g,1 200000; echo 100000,0; } | censor-mle -d exp"
    near scale estimate '(200001 * 100000 + 100000) / 200000' 1e-11
}

@test "labels with spaces or any script stay one field" {
    file="printf 'group,time\nLine A,1\nLine\302\240A,3\nخط ب,5\n\"x,\"\"y\"\"\",7\n'"
    ok "$file | censor-apply | censor-mle -d exp -Q scale | censor-ci | awk '{ print NF }' | sort -u"
    prints 8
    ok "$file | censor-apply | censor-mle -d exp -Q scale -c group,estimate --format csv"
    prints $'group,estimate\n"Line A",2\n"x,""y""",7\n"خط ب",5'
    ok "printf 'group;time\nZ\374rich;1\n' | censor-mle -d exp -Q scale -c group -H"
    prints Zürich
}

@test "labels stay text in every format" {
    file="printf 'group\ttime\n=1+2\t1\na|b\\\\c_&\t2\n'"
    ok "$file | censor-mle -d exp -Q scale -c group -H --format csv"
    prints "'=1+2"$'\na|b\\c_&'
    ok "$file | censor-mle -d exp -Q scale -c group -H --format markdown | tail -n 1"
    prints '| a\|b\\c\_\& |'
    ok "$file | censor-mle -d exp -Q scale -c group -H --format latex | tail -n 1"
    prints "a\\textbar{}b\\textbackslash{}c\\_\\& \\\\"
}

@test "groups go by label, as numbers if all are numbers" {
    ok "printf 'group time\n10 1\n9 2\n' | censor-mle -d exp -Q scale -c group -H"
    prints $'9\n10'
    ok "printf 'group time\nb 1\n10 1\n9 2\n' | censor-mle -d exp -Q scale -c group -H"
    prints $'10\n9\nb'
}

@test "the limits on input" {
    refuses 1 '64 MiB' "censor-mle -d exp < <(head -c 70000000 /dev/zero | tr '\0' 7)"
    refuses 1 '1,000 groups' "censor-mle -d exp < <(echo group time; seq -f '%g 1' 1001)"
    ok "printf 'time status count\n2 fail 1e12\n6 right 1e12\n' | censor-mle -d exp"
    near scale estimate 8
    near scale se 8e-6
}
