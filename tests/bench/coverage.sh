#!/usr/bin/env bash
# The coverage of 95% intervals in percent, for the table in censor-ci(1).
# Twice as many units go on test as are expected to fail. REPS= and B= shorten it.
# shellcheck source=measure.bash
source "$(dirname "$0")/measure.bash"

# plan_for KIND MODEL FAILURES: time limits are quantiles of the true model.
plan_for() {
    local early median late
    read -r early median late < <(censor-mle -H -c estimate --digits 6 -Q quantile:0.35,median,quantile:0.65 \
        -d "${2% *}" --fix "${2#* }" bearings.txt | xargs)
    case $1 in
    type2) echo "type2:r=$3" ;;
    type1) echo "type1:t=$median" ;;
    unified) echo "unified:k=$(($3 * 3 / 5)),r=$3,t1=$early,t2=$late" ;;
    esac
}

for model in 'weibull shape=2,scale=5' 'ge shape=7,rate=0.05'; do
    for kind in type2 type1 unified; do
        for failures in 5 10 30; do
            echo "$model, $kind, $failures failures" >&2
            seed=$((${seed:-0} + 1))
            censor-sim -d "${model% *}" -p "${model#* }" -n $((2 * failures)) -s "$(plan_for $kind "$model" $failures)" \
                -R "${REPS:-5000}" --seed $seed |
                censor-ci -m wald,log-wald,profile,boot-p,boot-t,boot-lr -Q shape,quantile:0.1 -B "${B:-999}" |
                censor-summary --label "family=${model% *},plan=$kind,failures=$failures"
        done
    done
done >summaries.txt

censor-table -c quantity,family,plan,failures,method,coverage summaries.txt |
    awk -v OFS='\t' 'NR > 1 { $6 = sprintf("%.1f", 100 * $6) } { print }' |
    censor-table --wide=method | { read -r header && echo "$header" && sort -s -r -k 1,1; } | censor-table --format table
