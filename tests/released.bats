#!/usr/bin/env bats
# The promises to users, on streams stored from releases. Each file's first line is the command that made it.
load helpers

@test "a stored stream opens whole" {
    for stream in "$ROOT"/tests/released/*.txt; do
        same "grep -v '^# ' '$stream'" "censor-apply '$stream'"
        ok "censor-mle '$stream' | censor-summary -H -c failed | sort -u"
        prints 0
    done
}

@test "a seed gives the sample that it gave" {
    for stream in "$ROOT"/tests/released/*.txt; do
        same "censor-apply --digits 8 '$stream'" "$(sed -n '1s/^# //p' "$stream") | censor-apply --digits 8"
    done
}
