#!/usr/bin/env bats
load helpers

binary=(--species 0.5:1:1 --species 0.5:0.8:0.5)

# measured_Z N: from the last frame of one run.
measured_Z() {
    hs-cat --text | awk -F'\t' -v n="$1" '/^[0-9]/ && $2 > 0 { z = ($3 + $4 + $5) / (3 * n * $2) }
        END { print z }'
}

# The runs have errors of 0.1 to 0.2%, and the formula is up to 0.5% low.
@test "the pressure of a mixture is Boublik's within 1%, whatever the masses" {
    for state in '0.45 100 0.5:1:1 0.5:0.8:0.5' '0.48 100 0.5:1.4:1 0.5:1:1' \
        '0.3 20 0.5:1:1 0.5:0.2:0.01' '0.4 150 0.2:2:9 0.3:1:1 0.5:1.5:3'; do
        read -r packing time kinds <<<"$state"
        read -ra mixture <<<"--packing $packing --species ${kinds// / --species }"
        Z=$(hs-sim "${mixture[@]}" --runs 1 --equilibrate "$time" --time "$time" --dt "$time" \
            --fields moments | measured_Z 500)
        holds 'abs(Z / model - 1) < 0.01' "Z=$Z" "model=$(hs-eos "${mixture[@]}" | cell Z 1)"
    done
}

@test "frames have the species, their masses and their currents, and the energy is shared" {
    hs-sim -N 200 -n 0.6 --species 0.25:1:1 --species 0.75:0.5:0.001 --runs 1 --equilibrate 0.2 \
        --time 0.2 --dt 0.02 --precision double --text >out
    grep -qx $'#: species\tA B' out
    grep -qx $'#: species_particles\t50 150' out
    grep -qx $'#: species_mass\t1 0.001' out
    read -r heavy light momentum mismatch < <(awk -F'\t' '
        /^#@ frame/ { i = 0; frames++; x = 0 }
        /^#= R_B_x/ { R = $3 }
        /^[-0-9]/ { b = ++i > 50; m = b ? 0.001 : 1; e[b] += m * ($4^2 + $5^2 + $6^2); p += m * $4; x += b * $1 }
        END { print e[0] / 150 / frames, e[1] / 450 / frames, p, R - x }' out)
    near "$heavy" 1 0.3
    near "$light" 1 0.1
    near "$momentum" 0 1e-9
    near "$mismatch" 0 1e-9
}

@test "a mixture has the same bytes everywhere, and resumes as if unbroken" {
    short=("${binary[@]}" -N 108 --packing 0.4 --runs 2 --equilibrate 2 --dt 1 --text)
    HS_SIMD=scalar hs-sim "${short[@]}" --time 8 --threads 1 >whole
    hs-sim "${short[@]}" --time 8 --threads 2 | cmp - whole
    hs-sim "${short[@]}" --time 3 --checkpoint saved >first
    hs-sim "${short[@]}" --time 8 --checkpoint saved >second
    [ "$(tail -n 125 second)" = "$(tail -n 125 whole)" ]
    refuses 1 'species differ' hs-sim -N 108 --packing 0.4 --checkpoint saved
    refuses 1 'species differ' hs-sim "${short[@]/0.8:0.5/0.8:2}" --checkpoint saved
}

@test "--start keeps the species of a mixture, or deals new ones out" {
    brief=(--runs 1 --equilibrate 0 --time 0 --precision double --text)
    hs-sim "${binary[@]}" -N 108 --packing 0.4 "${brief[@]}" --checkpoint saved >first
    for file in first saved; do
        hs-sim --start "$file" "${brief[@]}" >again
        grep -qx $'#: species_diameter\t1 0.8' again
        near "$(cell x 100 again)" "$(cell x 100 first)" 1e-12
    done
    hs-sim --start saved --species 0.25:1:1 --species 0.75:0.5:1 --packing 0.5 "${brief[@]}" >other
    grep -qx $'#: species_particles\t27 81' other
    grep -qx $'#: packing\t0.5' other
}

@test "one species of unit spheres is the pure fluid" {
    frames() { hs-sim -N 32 --runs 1 --time 2 --text "$@" | grep -v '^#: command'; }
    [ "$(frames --species 1:1:1)" = "$(frames)" ]
    frames --packing 0.2617993877991494 >out
    grep -qx $'#: density\t0.5' out
}

@test "a dense mixture starts without help, and an impossible one is refused" {
    hs-sim "${binary[@]}" --packing 0.6 --runs 1 --equilibrate 0.01 --time 0 >out 2>err
    grep -q 'may freeze or be a glass' err
    refuses 1 jam hs-sim "${binary[@]}" -N 600 --packing 0.7 --runs 1 --text
    for bad in 0.5 0.5:1 0.5:1:1:1 0.5::1 1:-1:1 1:nan:1 1:1:inf a:b:c; do
        refuses 2 FRACTION:DIAMETER:MASS hs-sim --species "$bad"
    done
    refuses 2 'sum to 0.9' hs-sim --species 0.5:1:1 --species 0.4:1:1
    refuses 2 'a fifth' hs-sim --species 0.5:1:1 --species 0.5:0.19:1
    refuses 2 'a thousandth' hs-sim --species 0.5:1:2 --species 0.5:1:0.001
    refuses 2 'at least 1000' hs-sim --species 0.999:1:1 --species 0.001:1:2 -N 100
    refuses 2 'not both' hs-sim --packing 0.3 -n 0.5
    refuses 2 'close packing' hs-sim --species 1:2:1
    read -ra many < <(printf -- '--species 0.0588:1:1 %.0s' {1..17} && echo)
    refuses 2 'limit is 16' hs-sim "${many[@]}"
}

@test "among unlike masses, no plateau starts before the heavy spheres have relaxed" {
    hs-sim -N 64 --packing 0.25 --species 0.5:1:1 --species 0.5:1:0.02 --runs 1 --time 300 --fields moments |
        hs-helfand --method plateau >out
    read -r eta _ kappa _ < <(sed -n 's/^#= first_lag\tf64//p' out)
    holds 'eta > 3 && kappa > 1.4' "eta=$eta" "kappa=$kappa" # the mean free time is 0.03
}
