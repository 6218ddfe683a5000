#!/usr/bin/env bats
# The families and typed formulas, through the tools.
load helpers

# fits FAMILY FILE LOGLIK NAME=VALUE...
fits() {
    ok "censor-mle -d '$1' $2" && near loglik estimate "$3" +-1e-6 || return
    for pair in "${@:4}"; do
        near "${pair%=*}" estimate "${pair#*=}" 2e-6 || return
    done
}

@test "fits agree with a simplex search on SciPy's densities" {
    fits gamma bearings.txt -113.0272077 shape=4.02821525 rate=0.05576291
    fits loglogistic bearings.txt -113.3693701 shape=3.34878351 scale=64.023181
    fits burr12 bearings.txt -113.2465497 c=2.8299697 k=1.8079893 scale=85.79376
    fits exp-weibull bearings.txt -112.9739539 shape=1.0448161 scale=33.62385 power=4.740291
    fits gompertz bearings.txt -115.9800825 shape=0.0163333 rate=0.00539382
    fits gengamma bearings.txt -112.967571
    fits invgauss bearings.txt -113.206255 mean=72.2382609 shape=231.846736
    fits birnbaum-saunders bearings.txt -113.127905 shape=0.538964741 scale=63.0405653
    fits logistic bearings.txt -115.349635 location=68.3372551 scale=20.4673754
    fits lev bearings.txt -113.166425 location=55.6794751 scale=27.7727377
    fits lomax repairs.txt -102.9543015 shape=3.5492276 scale=9.236062
    fits frechet repairs.txt -100.6906905 shape=1.01271674 scale=1.12980018
    fits epl repairs.txt -102.6892087 alpha=0.6300939 beta=1.02953097
}

@test "fits that have closed forms" {
    ok "echo -1 2 5 | censor-mle -d normal"
    near mean estimate 2 1e-10
    near sd estimate "sqrt(6)" 1e-10
    ok "echo 1 2 5 | censor-mle -d rayleigh"
    near scale estimate "sqrt(30 / 6)" 1e-10
    ok "echo 1 3 | censor-mle -d lindley"
    near beta estimate "(sqrt(17) - 1) / 4" 1e-10
    ok "echo 1 4 | censor-mle -d lognormal -Q median,sdlog"
    near median estimate 2 1e-10
    near sdlog estimate "log(2)" 1e-10
}

@test "a top on the edge of epl's range is flagged, and the other parameters keep their errors" {
    ok "censor-mle -d epl repairs.txt"
    is theta estimate inf
    is theta se NA
    is theta flag boundary
    is alpha flag ok
    se=$(cell alpha se)
    ok "censor-mle -d 'sf:(1+b*t^a)*exp(-b*t^a)' repairs.txt"
    near a se "$se"
}

@test "a likelihood that climbs towards another family names it" {
    refuses 3 'towards the exp family' "censor-mle -d lomax bearings.txt"
    is shape flag no-mle
    refuses 3 'towards the exp family' "censor-mle -d gompertz repairs.txt"
    refuses 3 'towards the weibull family' "echo 4 7 8 9 9.5 10 | censor-mle -d burr12"
    refuses 3 'towards the power-function family' "echo 4 7 8 9 9.5 10 | censor-mle -d exp-weibull"
}

@test "an interval reaches a limit that the data allow" {
    ok "censor-ci -d burr12 -Q k,scale,mean bearings.txt"
    is k upper inf
    is scale upper inf
    near mean upper 100 0.2
}

@test "a failure at time 0 has an estimate only where the density stays bounded" {
    ok "echo 0 1 2 3 5 | censor-mle -d exp"
    near scale estimate 2.2 1e-10
    for family in weibull gamma lognormal lomax; do
        refuses 3 'time 0' "echo 0 1 2 3 5 | censor-mle -d $family"
    done
}

@test "a formula gets the built-in's estimates and intervals" {
    stopped="censor-apply -q -s unified:k=14,r=16,t1=90,t2=105 bearings.txt"
    ok "$stopped | censor-ci -d ge -Q shape,mean"
    lower=$(cell shape lower) upper=$(cell mean upper)
    ok "$stopped | censor-ci -d 'cdf:(1-exp(-b*t))^a' -Q a,mean"
    near a lower "$lower" 1e-7
    near mean upper "$upper" 1e-7
}

@test "a formula travels in the stream, with its ranges, and draws the built-in's lifetimes" {
    ok "censor-sim -d lognormal -p meanlog=-1,sdlog=2 -n 30 --seed 1 | censor-mle"
    estimate=$(cell meanlog estimate)
    ok "censor-sim -d 'cdf:pnorm((log(t)-m)/s)' --range m=-inf,inf -p m=-1,s=2 -n 30 --seed 1 | censor-mle"
    near m estimate "$estimate" 1e-9
    is m truth -1
}

@test "a formula that is wrong is refused with the place or the reason" {
    refuses 2 'column 14' "censor-mle -d 'cdf:1-exp(-t/' bearings.txt"
    refuses 2 falls "censor-mle -d 'cdf:exp(-a*t)' bearings.txt"
    refuses 2 'no lifetime law' "censor-sim -d 'cumhaz:t*(a-2)' -p a=1 -n 5"
}

@test "parameters that the data cannot separate are flagged" {
    refuses 3 'cannot separate' "censor-mle -d 'cumhaz:(a+b)*t' bearings.txt"
    is a flag no-mle
    ok "echo 1 3 | censor-mle -d 'cumhaz:(a+b)*t' --fix b=0.1"
    near a estimate 0.4 1e-9
}

@test "a formula's quantile is found where its cumulative hazard is doubly exponential" {
    ok "censor-mle -d 'cdf:exp(-(t/s)^-k)' --fix s=380,k=90 -Q median bearings.txt --status none"
    near median estimate '380 * log(2) ^ (-1 / 90)' 1e-10
}

@test "the hazard keeps its digits late in life" {
    ok 'censor-mle -d lindley --fix beta=0.5 -Q hazard:1e15 bearings.txt'
    near hazard:1e15 estimate 0.5 1e-10
}

@test "engineers' names are the usual quantities, families and functions" {
    results='-H -c estimate,lower,upper fans.txt'
    same "censor-ci -d exp -l 0.9 -Q quantile:0.1,quantile:0.005,mean,survival:900 $results" \
        "censor-ci -d Exponential -l 90 -Q B10,B0.5,MTBF,reliability:900 $results"
    same "censor-mle -d 'cumhaz:a*log(1+t)' fans.txt" "censor-mle -d 'cumhaz:a*ln(1+t)' fans.txt"
    same "censor-mle -d exp -Q quantile:0.1,mean,survival:900 fans.txt | censor-ci -m log-wald -H -c lower" \
        "censor-mle -d exp -Q B10,mttf,reliability:900 fans.txt | censor-ci -m log-wald -H -c lower"
    refuses 2 'does not settle' \
        "censor-mle -d 'cumhaz:exp(B1)*t' --range B1=-inf,inf fans.txt | censor-ci -m log-wald"
    refuses 2 'between 0 and 100' 'censor-mle -d exp -Q B100 fans.txt'
}

@test "a formula's e, and an option that overrides another, get a note" {
    ok "censor-mle -d 'sf:e^-t' fans.txt --range e=1,inf"
    says 'e is taken as a parameter'
    ok 'censor-mle -d weibull -d exp bearings.txt'
    says "'exp' overrides 'weibull'"
    ok 'censor-mle -d exp -d exp -Q mean -Q median bearings.txt'
    never_says overrides
}

@test "a generalised gamma's peak is found, though it stands only 0.008 above the family's limit" {
    # From R's optim, on dgamma and pgamma.
    ok "echo 12199 $(printf '12199+ %.0s' {1..58}) 20337 20567 21274 21750 23928 23964 24064 25252 25772 25817 25906 \\
        26523 27871 27873 $(printf '27873+ %.0s' {1..14}) | censor-mle -d gengamma"
    near q estimate 1.3852677
    near mu estimate '-8.125637527 + log(1e8)'
}
