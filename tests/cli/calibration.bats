#!/usr/bin/env bats
# A small version of `make calibrate`.
load helpers

scripts=$BATS_TEST_DIRNAME/../calibrate

@test "over 20 seeds, the errors of both routes match the scatter" {
    mkdir 0.471_1000
    for seed in $(seq 20); do
        "$scripts/simulate" "0.471_1000/$seed" "$seed" 0.471 1000 -N 108 --dt 0.16
    done
    # Its verdicts are for 100 seeds. Here a ratio is known to 16%, and the mean of ten to 6%.
    "$scripts/report" 20 0.471_1000 >all.tsv || true
    [ "$(grep -c limits all.tsv)" = 4 ]
    grep -v limits all.tsv >table.tsv
    [ "$(column quantity table.tsv | xargs)" = "p eta zeta eta_l kappa D c_s Gamma D_T eta" ]
    paste <(column ratio table.tsv) <(column bias table.tsv) >rows
    while read -r ratio bias; do
        holds 'ratio > 0.5 && ratio < 1.6 && abs(bias) < 0.7' "ratio=$ratio" "bias=$bias"
    done <rows
    holds 'mean > 0.8 && mean < 1.25' "mean=$(awk '{ sum += $1 } END { print sum / NR }' rows)"
}

# judge SPREAD OFFSET: 100 values with an error of 1, around a reference of 10.
judge() {
    awk -v spread="$1" -v offset="$2" 'BEGIN {
        print "pooled 0.5 1 helfand eta 10 0.1 ok"
        for (i = 0; i < 100; i++)
            print "full 0.5 1 helfand eta", 10 + offset + (i % 2 ? spread : -spread), 1, "ok"
    }' | awk -f "$scripts/summary.awk"
}

@test "the report fails on errors that are too small or too large, and on a bias" {
    judge 1 0.3
    run -1 judge 1.3 0
    run -1 judge 0.7 0
    run -1 judge 1 0.6
}
