#!/usr/bin/env bash
# Time and memory of each tool at 10^5 and 10^6 rows, which should grow about tenfold.
# shellcheck source=measure.bash
source "$(dirname "$0")/measure.bash"

SIM='censor-sim -d weibull -p shape=2,scale=5 --seed 1'
REGRESSION='-q -d weibull -x x1,x2,x3,x4,x5 covariates'

for rows in 100000 1000000; do
    $SIM -n $rows >complete
    $SIM -n $rows -s random:max=12 >censored
    censor-apply -s type2:r=$((rows - 10)) complete >stopped
    awk 'BEGIN { print "Hours;State" } /^[0-9]/ { sub(/\./, ","); print $1 ";" ($2 == "fail" ? "F" : "S") "\r" }' censored >spreadsheet
    awk 'BEGIN { print "lower upper" } /^[0-9]/ { print $1, 1.2 * $1 }' complete >intervals
    rows_with_covariates $rows >covariates
    $SIM -n 10 -R $((rows / 3)) | censor-mle >results
    while read -r name command; do
        echo "$name $rows $(seconds "$command" 3) $(eval "megabytes $command")"
    done <<TASKS
sim $SIM -n $rows -s random:max=12
apply censor-apply -s progressive:remove=1*$((rows / 2)) complete
mle censor-mle -d weibull censored
mle:spreadsheet censor-mle -q -d weibull spreadsheet
mle:intervals censor-mle -d weibull intervals
mle:em censor-mle -d weibull -m em stopped
ci:profile censor-ci -d weibull censored
ci:bootstrap censor-ci -q -d weibull -m boot-p -B 20 censored
ci:results censor-ci results
bayes censor-bayes -q -d weibull censored
predict censor-predict -q -d weibull stopped
gof censor-gof -q -d weibull -B 9 censored
plot censor-plot -k probability -d weibull -o plot.png censored
mle:covariates censor-mle $REGRESSION
ci:covariates censor-ci $REGRESSION -Q scale~x1
boot:covariates censor-ci $REGRESSION -s random:max=12 -m boot-p -B 4
gof:covariates censor-gof $REGRESSION -B 0
summary censor-summary results
table censor-table --format csv results
TASKS
done | cat <(echo 'task rows seconds MB') - | censor-table --wide=rows --format table --digits 3
