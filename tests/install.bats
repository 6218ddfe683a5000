#!/usr/bin/env bats
# make install and uninstall, with the tools that are already built.
load helpers

@test "an installed tree works from anywhere, and uninstall leaves no file" {
    prefix="$BATS_TEST_TMPDIR/opt/my tools"
    make="env -u MAKEFLAGS make -s -C '$ROOT' -o built BUILD='$BUILD' DESTDIR='$BATS_TEST_TMPDIR' PREFIX='/opt/my tools'"
    ok "$make install"
    [[ -f $prefix/share/man/man7/censor.7 && -f $prefix/share/bash-completion/completions/censor-ci ]]
    ok "cd / && PATH=/usr/bin:/bin '$prefix/share/censor/papers/sequential.sh' table1"
    [[ $output == *'19.9426  19.9426'* ]]
    ok "$make uninstall && find '$prefix' -type f"
    prints ''
}
