#!/usr/bin/env bash
# The coverage of 95% intervals in percent, for the tables in censor-ci(1). REPS= and B= shorten it.
# Fails if boot-lr misses its mark with few failures.
# shellcheck source=measure.bash
source "$(dirname "$0")/measure.bash"

WEIBULL='weibull shape=2,scale=5' LOGNORMAL='lognormal meanlog=1.5,sdlog=0.6' GE='ge shape=7,rate=0.05'

# quantiles MODEL P...
quantiles() {
    censor-mle -H -c estimate --digits 6 -Q "$(printf 'quantile:%s\n' "${@:2}" | paste -sd ,)" \
        -d "${1% *}" --fix "${1#* }" bearings.txt | xargs
}

# plan_for KIND MODEL FAILURES UNITS: one under which about so many fail.
plan_for() {
    local share early late
    share=$(calculate "$3 / $4")
    case $1 in
    type2) echo "type2:r=$3" ;;
    type1) echo "type1:t=$(quantiles "$2" "$share")" ;;
    interval) quantiles "$2" "$share" | awk -v OFS=, '{ print "interval:at=" $1 / 4, $1 / 2, 3 * $1 / 4, $1 }' ;;
    unified)
        read -r early late < <(quantiles "$2" 0.35 0.65)
        echo "unified:k=$(($3 * 3 / 5)),r=$3,t1=$early,t2=$late"
        ;;
    random) # A life of t is seen with probability 1 - t / max.
        # shellcheck disable=SC2046 # one word for each probability
        quantiles "$2" $(seq 0.001 0.002 0.999) | awk -v share="$share" '{
            for (i = 1; i <= NF && (i - 1 - sum / $i) / NF < share; i++) sum += $i
            print "random:max=" sum / (i - 1 - share * NF) }'
        ;;
    esac
}

# study MODEL KIND FAILURES UNITS REPS METHODS QUANTITIES
study() {
    echo "$1, $2, $3 failures in $4" >&2
    seed=$((${seed:-0} + 1))
    censor-sim -d "${1% *}" -p "${1#* }" -n "$4" -s "$(plan_for "$2" "$1" "$3" "$4")" -R "${REPS:-$5}" --seed $seed |
        censor-ci -m "$6" -Q "$7" -B "${B:-199}" | censor-summary --label "family=${1% *},plan=$2,failures=$3"
}

in_percent() {
    awk -v OFS='\t' 'NR > 1 { $NF = sprintf("%.1f", 100 * $NF) } { print }'
}

for model in "$WEIBULL" "$LOGNORMAL" "$GE"; do
    for kind in type1 interval random; do
        for failures in 3 5; do
            study "$model" $kind $failures 20 4000 profile,boot-lr "$(sed 's/.* //; s/=[^,]*//g' <<<"$model"),B10"
        done
    done
done >few.txt

# The parameters are numbered, so that the families share columns.
censor-table -c family,plan,failures,reps,failed,quantity,method,coverage few.txt | in_percent | awk -v OFS='\t' '
    NR > 1 { $6 = $6 == "B10" ? $6 : NR % 6 > 1 && NR % 6 < 4 ? "first" : "second"; $5 = sprintf("%.0f", 100 * $5 / $4) }
    { print $1, $2, $3, NR == 1 ? "no-mle" : $5, $6, $7, $8 }' >cells.txt
censor-table --wide=method,quantity --format table cells.txt

for model in "$WEIBULL" "$GE"; do
    for kind in type2 type1 unified; do
        for failures in 5 10 30; do
            study "$model" $kind $failures $((2 * failures)) 2000 wald,log-wald,profile,boot-p,boot-t,boot-lr shape,B10
        done
    done
done >methods.txt

censor-table -c quantity,family,plan,failures,method,coverage methods.txt | in_percent |
    censor-table --wide=method | { read -r header && echo "$header" && sort -s -r -k 1,1; } | censor-table --format table

awk '$6 == "boot-lr" && ($7 < 93.5 || $7 > 97 && $2 != "interval") { print "missed:", $0; missed = 1 } END { exit missed }' cells.txt
