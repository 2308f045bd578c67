#!/usr/bin/env bats
# The structure that hs-design(7) describes.
load helpers

setup() { cd "$BATS_TEST_DIRNAME/../.." || return; }

# "FOLDER LAYER" for each row of the page's table, from the lowest up.
layers() { sed -n '/^\.Sh LAYERS/,/^\.El/s/^\.It Pa \([a-z]*\) Ta \([a-z]*\).*/\1 \2/p' man/hs-design.7; }

@test "the page lists the folders of common/" {
    diff <(layers | cut -d' ' -f1 | sort) <(ls common)
}

@test "dependencies point one way" {
    grep -r '^#include ".*/' common | awk -F'[/:"]' '
        NR == FNR { split($0, row, " "); rank[row[1]] = NR; layer[row[1]] = row[2]; next }
        { from = $2; to = $5; seen++ }
        !(to in rank) || rank[to] > rank[from] || (layer[from] == "front" && layer[to] == "science") ||
            (from ~ /^(edmd|theory)$/ && to != from && to !~ /^(base|io|simd|theory)$/) { print; bad = 1 }
        END { exit bad || !seen }' <(layers) -
}

@test "the library neither exits nor prints to standard output" {
    nm -uA "$HS_BUILD/libhs.a" | grep -v ':tool.o:' >"$BATS_TEST_TMPDIR/calls"
    grep -qw hs_set_error "$BATS_TEST_TMPDIR/calls"
    run -1 grep -Ew 'U (exit|abort|printf|__printf_chk|puts)' "$BATS_TEST_TMPDIR/calls"
}
