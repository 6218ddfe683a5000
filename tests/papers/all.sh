#!/usr/bin/env bash
# usage: all.sh [DIRECTORY]   Runs every paper, and leaves its tables and figures there.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:-.}"
cd "${1:-.}"

papers=(exp-prediction sequential ge-unified joint-progressive epl-hybrid)
for i in "${!papers[@]}"; do
    echo "[$((i + 1))/${#papers[@]}] ${papers[i]}, at $SECONDS s" >&2
    "$here/${papers[i]}.sh" | tee "${papers[i]}.txt" | sed -un 's/^\(Tables\{0,1\} [^.]*\|Figures\).*/  \1/p' >&2
done
echo "Done in $SECONDS s; the tables and figures are in $PWD" >&2
