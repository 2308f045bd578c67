#!/usr/bin/env bats
load helpers

# key NAME [FILE]: a value of a stream's header.
key() {
    hs-cat --text "${2:--}" | awk -F'\t' -v key="#: $1" '$1 == key && !seen++ { print $2 }'
}

# pressure: Z from the last frames of a moments-only trajectory of N spheres.
compressibility() {
    hs-cat --text | awk -F'\t' -v n="$1" '/^[0-9]/ { z[$1] = $2 > 0 ? ($3 + $4 + $5) / (3 * n * $2) : 0 }
        END { for (run in z) { sum += z[run]; runs++ } print sum / runs }'
}

@test "the bytes are the same for every thread count and instruction set" {
    for options in '--runs 5 --time 12' '-N 20 -n 0.3 --runs 70 --time 5 --precision double'; do
        read -ra words <<<"$options --equilibrate 3"
        HS_SIMD=scalar hs-sim "${words[@]}" --threads 1 >first
        hs-sim "${words[@]}" --threads 2 | cmp - first
        hs-sim "${words[@]}" --threads 7 | cmp - first
        if grep -qw avx2 /proc/cpuinfo; then
            HS_SIMD=avx2 hs-sim "${words[@]}" --threads 3 | cmp - first
        fi
    done
}

@test "the frame interval does not change the trajectory" {
    hs-sim -N 108 --runs 1 --time 60 --dt 0.03125 --precision double --text >fine
    hs-sim -N 108 --runs 1 --time 60 --dt 20 --precision double --text >coarse
    [ "$(tail -n 125 fine)" = "$(tail -n 125 coarse)" ]
}

@test "jobs with --first-run are the pieces of one command, and seeds share no run" {
    runs() { hs-sim -N 32 --time 2 --fields moments --text "$@" | grep -E '^[0-9]|run_id' | paste - -; }
    [ "$(runs --runs 4 | sort)" = "$({ runs --runs 1 && runs --runs 3 --first-run 1; } | sort)" ]
    for seed in 0 1 2 4294967297; do runs --runs 4 --seed $seed; done >all
    [ "$(cut -f3 all | sort -u | wc -l)" = 16 ]
    [ "$(awk -F'\t' '$5 == 2 { print $6 }' all | sort -u | wc -l)" = 16 ]
}

@test "the pressure is that of the fluid, and of the crystal" {
    # Carnahan-Starling gives 3.026 at n = 0.471, and is 0.1 to 0.2% low there.
    near "$(hs-sim --runs 2 --time 100 --fields moments | compressibility 500)" 3.030 0.015
    # A remnant of a lattice would lower this: the crystal's branch is near 8.5.
    near "$(hs-sim -n 0.93 --runs 1 --time 20 --fields moments | compressibility 500)" 11.93 0.15
    # Alder, Hoover and Young (1968): Z = 3 / a + 2.566 + 0.55 a, with a = sqrt(2) / n - 1.
    near "$(hs-sim -N 256 -n 1.3 --runs 1 --time 3 --fields moments | compressibility 256)" 36.76 0.2
}

@test "the header says what later stages need" {
    hs-sim -N 64 -n 0.125 --time 1 --dt 0.25 --runs 1 >out
    [ "$(key box out)" = '8 0 0 0 8 0 0 0 8' ]
    [ "$(key density out) $(key dt out) $(key units out) $(key kT out)" = '0.125 0.25 hs 1' ]
    [ "$(key positions out)" = unwrapped ]
    near "$(key mean_free_time out)" 0.954 0.01
    holds 't > 0' "t=$(key relaxation_time out)"
    [ "$(hs-cat --text out | grep -c '^#@ frame')" = 5 ]
}

@test "any number of spheres runs, from a gas to a crystal" {
    for state in '2 0.2' '3 0.001' '7 0.5' '501 0.9' '123 0.99' '256 1.41' '1000 1.1'; do
        hs-sim -N "${state% *}" -n "${state#* }" --runs 1 --equilibrate 0.01 --time 0.01 >out
        [ "$(key particles out)" = "${state% *}" ]
    done
}

@test "it warns above freezing, and only there" {
    hs-sim -N 108 -n 0.96 --runs 1 --time 0 --equilibrate 0 2>err >out
    grep -q 'above freezing' err
    hs-sim -N 108 -n 0.93 --runs 1 --time 0 --equilibrate 0 2>err >out
    [ ! -s err ]
}

@test "impossible requests are refused with the reason" {
    refuses 2 'too small' hs-sim -N 4 -n 0.9
    refuses 2 'from 2 to' hs-sim -N 1
    refuses 2 'whole number' hs-sim -N 5e2x
    refuses 2 density hs-sim -n -1
    refuses 2 density hs-sim -n 1.5
    refuses 2 'longer than the run' hs-sim --time 1 --dt 2
    refuses 2 'raise --dt' hs-sim --time 1e9 --dt 1e-6
    refuses 1 'no way to pack' hs-sim -N 33 -n 1.4 --text
    refuses 1 HS_SIMD env HS_SIMD=mmx hs-sim
    run -1 bash -c 'hs-sim --time 5 >/dev/full'
    [[ $output == *'No space left'* ]]
}

@test "a killed simulation is an error downstream" {
    hs-sim --time 1e6 --fields moments >out &
    until [ -s out ]; do sleep 0.01; done
    kill -9 $!
    wait $! || true
    run -1 hs-cat --text out
}

@test "a box that freezes or melts puts the later results in doubt, and a steady one does not" {
    simulate() { hs-sim --runs 2 --fields moments "$@" 2>err >out; }
    simulate -N 32 -n 0.935 --time 1000 --threads 1
    grep -q 'phase-change: .* froze' err
    hs-sim --runs 2 --fields moments -N 32 -n 0.935 --time 1000 --threads 2 2>err | cmp - out
    hs-helfand out >result
    [ "$(cell p_status 1 result)" = phase-change ]
    [ "$(column eta_status result)" != ok ]
    simulate -N 90 -n 0.95 --crystal --time 30
    grep -q 'phase-change: .* melted' err
    for steady in '-N 108 -n 0.9 --time 100' '-N 108 -n 1.04 --time 30' '-N 32 -n 1.4 --time 1' \
        '-N 108 --packing 0.52 --species 0.5:1:1 --species 0.5:0.7:0.1 --time 30 --equilibrate 10'; do
        read -ra words <<<"$steady"
        simulate "${words[@]}"
        run -1 grep -a phase-change err out
    done
}
