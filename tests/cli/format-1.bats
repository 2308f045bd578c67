#!/usr/bin/env bats
# Files of format version 1 keep opening. Those in tests/format-1 were written once, each in both
# forms. If a test here fails, mend the reader: never write them again.
load helpers

old=$BATS_TEST_DIRNAME/../format-1

# agree NAME... : these columns of the file `new` are those of the old result on standard input.
agree() {
    cat >expected
    for name; do
        paste <(column "$name" expected) <(column "$name" new) | awk -v name="$name" '
            NF != 2 || /nan/ || ($1 - $2) ^ 2 > 1e-9 * (1e-3 + $1 ^ 2) { print name, NR, $0; exit 1 }
            END { if (NR == 0) exit 1 }'
    done
}

@test "the files are as they were written, and there is one of every kind" {
    (cd "$old" && sha256sum --quiet -c SHA256SUMS)
    sed -n '/^\.Sh KINDS/,/^\.El/s/^\.It Li \([a-z-]*\) .*/\1/p' "$old/../../man/hs-stream.5" >kinds
    grep -qx checkpoint kinds
    while read -r kind; do grep -qx "#: kind"$'\t'"$kind" "$old/$kind.tsv"; done <kinds
}

@test "each converts to its twin" {
    for binary in "$old"/*.hs; do
        hs-cat --text "$binary" | cmp - "${binary%.hs}.tsv"
        hs-cat --binary "${binary%.hs}.tsv" | hs-cat --text | cmp - "${binary%.hs}.tsv"
    done
}

@test "each is still drawn" {
    for text in "$old"/*.tsv; do
        [[ ${text##*/} == @(trajectory*|checkpoint.tsv) ]] || hs-plot --script "$text" >script
    done
}

@test "old trajectories mean what they did" {
    hs-corr -q --shells 2 --max-lag 1 "$old/trajectory.hs" >new
    agree q t F Cl Ct <"$old/correlation.tsv"
    hs-helfand "$old/trajectory-moments.hs" >new
    agree density p <"$old/transport.tsv"
    hs-cat --to xyz "$old/trajectory-si.hs" >atoms.xyz
    grep -q '^O ' atoms.xyz
}

@test "old results keep their blocks, their annexes and their list of runs" {
    hs-fft "$old/correlation.hs" >new
    agree omega S S_err Jl Jl_err <"$old/spectrum.tsv"
    hs-helfand "$old/transport.tsv" >new
    agree p <"$old/transport.tsv"
    hs-polefit "$old/spectrum.hs" | column status
    hs-extrap "$old/poles.hs" | column value
    refuses 1 twice hs-merge "$old/transport.hs" "$old/transport.tsv"
    hs-sim -N 8 -n 0.3 --time 2 --dt 0.25 --runs 1 --seed 2 >run.hs
    hs-helfand run.hs | hs-merge "$old/transport.hs" - | column p
    hs-corr -q --self --shells 2 --max-lag 1 run.hs | hs-merge "$old/correlation.hs" - >new
    [ "$(cell origins 1 new)" = 27 ]
}

@test "an old checkpoint resumes into the frames of the unbroken run" {
    install -m 644 "$old/checkpoint.hs" saved
    hs-sim -N 8 -n 0.3 --equilibrate 10 --runs 2 --time 2 --dt 0.25 --checkpoint saved --text >rest
    grep '^[-0-9]' rest | sort >new
    [ "$(wc -l <new)" -ge 64 ] # 8 spheres in 4 frames of 2 runs
    [ -z "$(grep '^[-0-9]' "$old/trajectory.tsv" | sort | comm -13 - new)" ]
}

@test "a newer version is refused by name" {
    newer='format version 2, and this release reads up to version 1'
    raise() { head -c 8 "$1" && printf '\2' && tail -c +10 "$1"; }
    sed '1s/1/2/' "$old/correlation.tsv" >text
    refuses 1 "$newer" hs-fft text
    raise "$old/trajectory.hs" >binary
    refuses 1 "$newer" hs-helfand binary
    raise "$old/checkpoint.hs" >saved
    refuses 1 "$newer" hs-sim -N 8 -n 0.3 --checkpoint saved
    cmp saved <(raise "$old/checkpoint.hs")
}
