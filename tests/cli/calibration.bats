#!/usr/bin/env bats
# A small version of `make calibrate`.
load helpers

scripts=$BATS_TEST_DIRNAME/../calibrate

@test "over 20 seeds, the errors of all routes match the scatter" {
    mkdir 0.471_1000
    for seed in $(seq 20); do
        "$scripts/simulate" "0.471_1000/$seed" "$seed" 0.471 1000 -N 108 --dt 0.16
    done
    # Its verdicts are for 100 seeds. Here a ratio is known to 16%, and the mean of all to 6%.
    "$scripts/report" 20 0.471_1000 >all.tsv || true
    [ "$(grep -c q=0 all.tsv)" = 7 ]
    grep -v q=0 all.tsv >table.tsv
    [ "$(column quantity table.tsv | xargs)" = \
        "p eta zeta eta_l kappa D c_s Gamma D_T eta eta eta_l kappa" ]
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

@test "on the ACID kernels the spectrum is honest, and far more precise than the plateau" {
    # Its verdicts are for hundreds of runs. Here an rms is known to 12%.
    SETS=acid "$scripts/drill" "$HS_BUILD/tests/calibrate/sequence" 36 1 4096 >table.tsv || true
    [ "$(column method table.tsv | xargs)" = "spectrum plateau" ]
    read -r spectrum plateau < <(column rms% table.tsv | xargs)
    holds 'spectrum < 11 && spectrum < 0.75 * plateau' "spectrum=$spectrum" "plateau=$plateau"
    holds 'z > 0.55 && z < 1.25 && ok >= 85' "z=$(column rms_z table.tsv | head -n 1)" \
        "ok=$(column ok% table.tsv | head -n 1)"
}

# drilled SET MISS ERROR STATUS: ten runs of 65536 steps.
drilled() {
    awk -v set="$1" -v miss="$2" -v rest="$3 $4" 'BEGIN {
        for (i = 0; i < 10; i++)
            print set, 65536, "spectrum kappa", 1 + miss, rest
    }' | awk -f "$scripts/drill.awk"
}

@test "the drill fails on a large miss, a false error, and too few runs that are ok" {
    drilled acid 0.02 0.02 ok
    drilled power 0.1 0.04 ok
    run -1 drilled acid 0.03 0.03 ok
    run -1 drilled acid 0.02 0.01 ok
    run -1 drilled acid 0.02 0.04 ok
    run -1 drilled power 0.1 0.03 ok
    run -1 drilled slow 0.05 0.05 tail
}
