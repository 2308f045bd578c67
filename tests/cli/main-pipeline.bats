#!/usr/bin/env bats
load helpers

setup_file() {
    hs-sim --runs 2 --time 2000 | hs-corr -q --shells 3 >"$BATS_FILE_TMPDIR/correlation.tsv"
}

analyse() {
    hs-corr -q | hs-fft | hs-polefit
}

# From an independent engine, at n = 0.471 and N = 500. Estimators differ by about 2%.
@test "the poles at the smallest q are those of an independent engine" {
    hs-fft "$BATS_FILE_TMPDIR/correlation.tsv" | hs-polefit >poles.tsv
    [ "$(cell status 1 poles.tsv)" = ok ]
    while read -r name expected error; do
        holds "abs(value - $expected) < 3 * sqrt(error^2 + $error^2) + 0.02 * value && error < 0.1 * value" \
            "value=$(cell "$name" 1 poles.tsv)" "error=$(cell "${name}_err" 1 poles.tsv)"
    done <<<'c_s 3.494 0.009
        Gamma 1.69 0.029
        D_T 1.438 0.026
        eta 0.4801 0.0033'
}

@test "a dense fluid has shear waves, and sound poles that are whole or nan" {
    hs-sim -N 256 -n 0.884 --runs 2 --time 400 | analyse >poles.tsv
    [ "$(cell status 1 poles.tsv)" = propagating ]
    paste <(column c_s poles.tsv) <(column Gamma poles.tsv) | sed 's/[0-9][-+.e0-9]*/number/g' | sort -u >kinds
    printf 'nan\tnan\nnumber\tnumber\n' | cmp - kinds
}

@test "a filter that drops rows keeps the errors, and one that changes values loses them" {
    cp "$BATS_FILE_TMPDIR/correlation.tsv" .
    hs-fft correlation.tsv | hs-polefit >whole.tsv
    awk '/^[#q]/ || $1 > 0.7' correlation.tsv | hs-fft | hs-polefit >dropped.tsv
    [ "$(column eta_err dropped.tsv)" = "$(column eta_err whole.tsv | sed 1d)" ]
    awk '/^[0-9]/ { $7 *= exp(-0.1 * $2) } 1' correlation.tsv | hs-fft 2>notes | hs-polefit >changed.tsv
    near "$(cell shear_im 1 changed.tsv)" "$(cell shear_im 1 whole.tsv | awk '{ print $1 + 0.1 }')" 0.02
    [ "$(cell eta_err 1 changed.tsv) $(cell c_s_err 1 changed.tsv)" = "nan $(cell c_s_err 1 whole.tsv)" ]
    grep -q 'a filter changed values' notes
}

@test "one long run with no hints gets its lag range and its blocks from the data" {
    hs-sim -N 108 --runs 1 --time 4000 >run.hs
    analyse <run.hs >hinted.tsv
    hs-corr -q --set relaxation_time=unknown run.hs | tee correlation.tsv | hs-fft | hs-polefit >blind.tsv
    holds 'last * rate > 6 && last * rate < 40' "last=$(column t correlation.tsv | tail -n 1)" \
        "rate=$(cell shear_im 1 blind.tsv)"
    holds 'abs(a - b) < error' "a=$(cell D_T 1 blind.tsv)" "b=$(cell D_T 1 hinted.tsv)" "error=$(cell D_T_err 1 blind.tsv)"
}

@test "later stages agree on every instruction set" {
    hs-sim -N 108 --runs 2 --time 500 >run.hs
    near "$(HS_SIMD=scalar analyse <run.hs | cell Gamma 1)" "$(analyse <run.hs | cell Gamma 1)" 1e-4
}

@test "a run that is far too short says so" {
    hs-sim --runs 1 --time 30 | analyse >poles.tsv 2>notes
    [ "$(cell status 1 poles.tsv)" = short ]
    grep -q 'longer' notes
}

@test "a killed hs-sim gives an error and no table" {
    mkfifo pipe
    hs-sim --time 1e6 >pipe &
    simulation=$!
    killed() { { head -c 3000000 && kill -9 $simulation && cat; } <pipe | analyse; }
    refuses 1 'hs-corr: standard input' killed
    grep -q 'hs-polefit: standard input is empty' refused.err
}

@test "a cut stream, empty input and a missing stage give an error and no table" {
    hs-sim -N 108 --runs 1 --time 20 >run.hs
    refuses 1 'cut' analyse < <(head -c -1 run.hs)
    refuses 1 'cut' hs-fft < <(head -n 100 "$BATS_FILE_TMPDIR/correlation.tsv")
    refuses 1 'is empty' analyse </dev/null
    refuses 1 "put 'hs-corr -q' before" hs-fft run.hs
    refuses 1 "put 'hs-corr -q | hs-fft' before" hs-polefit run.hs
    refuses 1 "put 'hs-fft' before" hs-polefit "$BATS_FILE_TMPDIR/correlation.tsv"
}
