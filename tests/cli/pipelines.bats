# The hs-run scripts for one simulation.
load helpers

small=(-N 108 --runs 2 --time 300 --seed 4)

table() { grep -v '^#' "${1:--}"; }

# broken TOOL: a copy of the scripts, beside which that tool does its work and then fails.
broken() {
    rm -rf bin && mkdir bin
    cp "$HS_BUILD"/bin/hs-run-* bin
    printf '#!/bin/sh\n%s "$@"\necho "%s broke" >&2\nexit 1\n' "$HS_BUILD/bin/$1" "$1" >"bin/$1"
    chmod +x "bin/$1"
}

@test "each script is its one-liner, with the options passed on" {
    diff <(hs-run-transport "${small[@]}" -n 0.3) <(hs-sim "${small[@]}" -n 0.3 | hs-helfand)
    hs-run-structure --nmax=4 "${small[@]}" >S.tsv
    hs-sim "${small[@]}" | hs-corr --static --nmax 4 | cmp - S.tsv
    hs-run-poles --shells 3 "${small[@]}" >poles.tsv
    hs-sim "${small[@]}" | hs-corr -q --shells 3 | hs-fft | hs-polefit | cmp - poles.tsv
    [ "$(column q poles.tsv | wc -l)" = 3 ]
}

@test "hs-run-eos gives the speed of sound of the known equation of state" {
    hs-run-eos -N 108 --runs 1 --time 200 --densities 0.1,0.2,0.3,0.4,0.5,0.6,0.7 --dir kept >eos.tsv
    [ "$(column density kept/transport.tsv | xargs)" = '0.1 0.2 0.3 0.4 0.5 0.6 0.7' ]
    holds 'abs(c / known - 1) < 0.02' c="$(cell c_s 4 eos.tsv)" \
        known="$(hs-eos --model mklm --density 0.4 | cell c_s 1)"
}

@test "hs-run-both compares the routes of one simulation" {
    hs-run-both "${small[@]}" --shells 4 --dir 'kept here' >both.tsv
    hs-sim "${small[@]}" >trajectory
    hs-helfand trajectory | tee transport.tsv | cmp - 'kept here/transport.tsv'
    hs-corr -q --energy --shells 4 trajectory | hs-fft >spectrum
    { hs-polefit spectrum && hs-memory spectrum; } | hs-extrap --compare transport.tsv >by-hand
    [ "$(column quantity both.tsv | xargs)" = 'c_s Gamma D_T nu eta eta_memory eta_l zeta kappa' ]
    diff <(table both.tsv) <(table by-hand)
    column helfand both.tsv | grep -qxF "$(cell eta 1 transport.tsv)"
}

@test "a failure in any stage fails the script" {
    export TMPDIR=$PWD
    for case in both:{helfand,corr,fft,polefit,memory,extrap} poles:corr eos:helfand transport:helfand; do
        broken "hs-${case#*:}"
        run -1 "bin/hs-run-${case%:*}" -N 32 --runs 1 --time 100
        [[ $output == *"hs-${case#*:} broke"* ]]
    done
}

@test "bad options are bad usage, before anything runs" {
    for script in transport poles structure eos both; do
        refuses 2 "hs-run-$script: unknown option '--bogus'" "hs-run-$script" --bogus
        refuses 2 '5e2x' "hs-run-$script" -N 5e2x
        "hs-run-$script" --help | grep -q "^Usage: hs-run-$script"
    done
    refuses 2 '--shells needs a value' hs-run-poles --shells
    refuses 2 'whole number' hs-run-both --shells 0
    refuses 2 'give a list with --densities' hs-run-eos -n0.5
    refuses 2 'density' hs-run-eos --densities 0.1,7
}

@test "Ctrl-C or a time limit gives the result for what was run" {
    set -m
    for signal in INT TERM; do
        rm -f saved*
        hs-run-both -N 108 --runs 1 --time 1e9 --shells 4 --dir $signal --checkpoint saved \
            --checkpoint-every 0.5 >both.tsv 2>notes &
        for _ in 1 2 3; do # the first checkpoint comes before the later stages have started
            for _ in $(seq 600); do [ -s saved ] && break || sleep 0.1; done
            rm saved
        done
        kill -$signal -- -$!
        wait $!
        grep -q 'stopped early' notes
        near "$(cell p 1 $signal/transport.tsv)" 1.43 0.05
        column quantity both.tsv | grep -qx eta
    done
}
