# shellcheck shell=bash
# Bash completion for the censor tools. The words come from each tool's own help and lists.

_censor_words() {
    local tool=$1 current=$2 previous=$3
    case $previous in
    -d | --dist) censor-mle --list-families -H -c family ;;
    -s | --scheme) censor-sim --list-schemes -H -c scheme,parameters | sed 's/\tNA$//; s/\t.*/:/' ;;
    -Q | --quantities) echo mean mttf mtbf median quantile: B10 survival: reliability: hazard: incidence: share ;;
    -?*)
        # A choice is written a|b|c after its option, and kinds and methods are listed in the text.
        "$tool" --help | awk -v option="$previous" '
            /^  ( {4}|-., )--|^  +--|^[^ ]/ { found = $1 == option || $1 == option "," || ($1 ~ /,$/ && $2 == option) }
            found && match($0, / [a-z]+(\|[a-z]+)+/) { print substr($0, RSTART, RLENGTH); exit }
            found && option ~ /^(-k|--kind)$/ { gsub(/^.*KIND|for [-a-z]+:/, ""); print }
            found && option ~ /^(-m|--method)$/ { gsub(/\([^)]*\)|^.*LIST|on [a-z]+:/, ""); print }' | tr '|,;' '   '
        ;;
    esac
    if [[ $current == -* ]]; then
        "$tool" --help | sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p'
    fi
}

_censor() {
    mapfile -t COMPREPLY < <(compgen -W "$(_censor_words "$@" 2>/dev/null)" -- "$2")
    if [[ ${COMPREPLY[0]-} == *: ]]; then
        compopt -o nospace 2>/dev/null
    fi
}

complete -o default -F _censor censor-{apply,bayes,ci,gof,mle,plot,predict,sim,summary,table}
