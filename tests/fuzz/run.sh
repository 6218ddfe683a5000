#!/usr/bin/env bash
# usage: run.sh BUILD SECONDS [TARGET]...   Fuzzes each target for so long; findings are left in BUILD.
set -euo pipefail
here=$(dirname "$0")
build=$1 seconds=$2
shift 2
(($#)) || set -- "$build"/fuzz/targets/*

for target in "${@##*/}"; do
    corpus=$build/corpus/$target
    mkdir -p "$corpus"
    number=0
    while read -r name seed; do
        number=$((number + 1))
        [[ $name != "$target" ]] || printf %b "$seed" >"$corpus/seed$number"
    done <"$here/seeds.txt"
    echo "fuzzing $target for $seconds s"
    "$build/fuzz/targets/$target" -max_total_time="$seconds" -max_len=1024 -len_control=50 -timeout=25 \
        -artifact_prefix="$build/$target-" "$corpus" 2>"$build/$target.log" || { tail -n 40 "$build/$target.log" && exit 1; }
    tail -n 1 "$build/$target.log"
done
