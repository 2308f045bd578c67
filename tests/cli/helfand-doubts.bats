#!/usr/bin/env bats
# hs-helfand on species, and the status of each coefficient, with the doubts that take its place.
load helpers

doubt=(--set 'doubt.thermostat=zeta: sample at constant energy')

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    for seed in 1 2; do
        hs-sim -N 32 -n 0.3 --runs 1 --time 2500 --dt 0.25 --seed $seed | hs-helfand >run$seed.tsv
    done
    hs-sim -N 32 --packing 0.2 --species 0.5:1:1 --species 0.5:0.6:0.3 --runs 1 --time 1000 \
        --dt 0.2 | hs-helfand >mixture.tsv
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/*.tsv .
}

# statuses NAME...: those of every row of standard input.
statuses() {
    cat >table
    for name; do column "$name" table; done | xargs
}

# stress SIZE: off-diagonal moments in SI, whose steps of SIZE give eta = (SIZE / 1e-27)^2 mPa s.
stress() {
    printf '#hs-stream 1\n'
    printf '#: %s\t%s\n' kind trajectory dt 1e-12 units si volume 1.25e-19 kT 4e-21
    awk -v step="$1" 'BEGIN {
        for (state = 1; frame < 2000; frame++) {
            print "#@ frame\n#= run_id\ti64\t1\n#| run:i64\tt:f64\tG_xy:f64\tG_xz:f64"
            if (!frame) print "run\tt\tG_xy\tG_xz"
            for (m = 0; m < 2; m++) G[m] += (state = state * 16807 % 2147483647) > 2 ^ 30 ? 1 : -1
            print 0 "\t" frame * 1e-12 "\t" G[0] * step "\t" G[1] * step
        }
        print "#. complete"
    }'
}

# particles STEP_1 STEP_2 BOND [OPTION]...: ten each of types 1 and 2, that hop so far on each axis.
# With a BOND, each of type 2 only rattles about one of type 1.
particles() {
    awk -v one="$1" -v two="$2" -v bond="$3" '
        function sign() { return (state = state * 16807 % 2147483647) > 2 ^ 30 ? 1 : -1 }
        BEGIN { for (state = 1; step < 1000; step++) {
            print "ITEM: TIMESTEP\n" step + 0 "\nITEM: NUMBER OF ATOMS\n20\nITEM: BOX BOUNDS pp pp pp"
            print "0 10\n0 10\n0 10\nITEM: ATOMS id type xu yu zu"
            for (i = 0; i < 20; i++) {
                printf "%d %d", i + 1, 1 + (i >= 10)
                for (axis = 0; axis < 3; axis++) {
                    x[i, axis] += sign() * (i < 10 ? one : two)
                    printf " %g", x[bond ? i % 10 : i, axis] + 0.05 * sign()
                }
                print ""
            } } }' | hs-import --units lj --timestep 1 --keep-drift "${@:4}"
}

@test "a doubt marks the coefficients that rest on it, and no others" {
    names=(status eta_status zeta_status eta_l_status D_status)
    [ "$(statuses "${names[@]}" <run1.tsv)" = 'ok ok ok ok ok' ]
    hs-helfand "${doubt[@]}" run1.tsv >doubted.tsv
    marked='thermostat ok thermostat thermostat ok'
    [ "$(statuses "${names[@]}" <doubted.tsv)" = "$marked" ]
    [ "$(hs-helfand doubted.tsv | statuses "${names[@]}")" = "$marked" ]
    [ "$(hs-merge run2.tsv doubted.tsv | statuses "${names[@]}")" = "$marked" ]
    [ "$(hs-helfand --method paper --interval 5 doubted.tsv | statuses status zeta_status)" = \
        'thermostat thermostat' ]
    hs-merge --accept thermostat run2.tsv doubted.tsv >accepted.tsv
    [ "$(statuses status zeta_status <accepted.tsv)" = 'ok ok' ]
    hs-cat --header accepted.tsv | grep -q 'accepted.thermostat'
}

@test "several states keep their own doubts and species" {
    hs-helfand "${doubt[@]}" run1.tsv | hs-helfand - mixture.tsv run2.tsv >three.tsv
    expected='thermostat ok ok ok species-differ ok no-data ok no-data'
    [ "$(statuses zeta_status D_status D_MS_status <three.tsv)" = "$expected" ]
    hs-helfand three.tsv >again.tsv
    [ "$(statuses zeta_status D_status D_MS_status <again.tsv)" = "$expected" ]
    near "$(cell kappa 2 again.tsv)" "$(column kappa mixture.tsv)" 1e-5
    [ "$(hs-helfand --accept thermostat,species-differ three.tsv | statuses status)" = 'ok ok ok' ]
}

@test "a viscosity under that of any gas is a wrong unit, by any method" {
    [ "$(stress 1e-27 | hs-helfand | statuses status)" = ok ]
    [ "$(stress 1e-28 | hs-helfand | statuses status)" = ok ] # as air has
    stress 1e-31 | hs-helfand --interval 10ps >wrong.tsv 2>notes
    grep -q 'no gas has under' notes
    [ "$(statuses status eta_status kappa_status <wrong.tsv)" = 'wrong-unit wrong-unit no-data' ]
    [ "$(stress 1e-31 | hs-helfand --method paper --interval 10ps | statuses status)" = wrong-unit ]
}

@test "lags take units, and one that is longer than the run is refused" {
    stress 1e-27 | hs-helfand >si.tsv
    hs-helfand --first-lag 4ps si.tsv >given.tsv
    near "$(column eta given.tsv)" "$(hs-helfand --first-lag 4e-12 si.tsv | column eta)" 0
    near "$(column eta given.tsv)" 1e-3 2e-4
    refuses 1 'longer than the run' hs-helfand --first-lag 2 si.tsv
    refuses 1 'last-lag 5 ns is longer' hs-helfand --first-lag 2ps --last-lag 5ns si.tsv
    refuses 1 'reduced units' hs-helfand --first-lag 2ps run1.tsv
    hs-helfand --first-lag 200ps si.tsv 2>notes >/dev/null
    grep -q 'ends at lag 384 ps' notes
}

@test "ions in a framework have their own D, and the mean is in doubt" {
    particles 0.3 0 0 | hs-helfand >solid.tsv
    [ "$(statuses D_status D_1_status D_2_status <solid.tsv)" = 'species-differ ok at-rest' ]
    holds 'abs(D - 0.045) < 3.5 * error && error < 0.004' "D=$(column D_1 solid.tsv)" \
        "error=$(column D_1_err solid.tsv)"
    near "$(column D_2 solid.tsv)" 0 1e-5
}

@test "the atoms of a molecule have one D, which raises no doubt" {
    particles 0.3 0 1 | hs-helfand >molecules.tsv
    [ "$(statuses D_status D_1_status D_2_status <molecules.tsv)" = 'ok ok ok' ]
}

@test "hs-run-until judges the quantities asked for, and stops where more jobs cannot help" {
    crystal=(--max-jobs 8 -N 32 -n 1.2 --time 30 --fields moments)
    hs-run-until --error 20% --of eta44 "${crystal[@]}" >result
    [ "$(statuses status eta44_status <result)" = 'no-fluid ok' ]
    run -1 --separate-stderr hs-run-until --error 20% --of eta "${crystal[@]}"
    [[ ${stderr:?} == *'more jobs do not mend'* && $stderr != *'8 jobs'* ]]
}

@test "a selection of charged atoms is no electrolyte, and raises no doubt" {
    particles 0.3 0 1 --charge 1=-0.8,2=0.8 --temperature 1 --select 1 | hs-helfand >selected.tsv
    [ "$(statuses status D_1_status <selected.tsv)" = 'no-moments ok' ]
    particles 0.3 0 1 --charge 1=-0.8,2=0.8 --temperature 1 | hs-helfand --onsager >whole.tsv
    [ "$(statuses sigma_status D_MS_status sigma_NE_status <whole.tsv)" = \
        'at-rest at-rest no-data' ]
    near "$(column L_charge_charge whole.tsv)" 0 1e-5
}

@test "in a box that breathes, the scaling adds nothing to D, and jobs can be pooled" {
    # Steps of 0.3 in a box whose side jumps by 1% either way, with the places wrapped into it.
    breathing() {
        awk -v state="$1" 'function sign() { return (state = state * 16807 % 2147483647) > 2 ^ 30 ? 1 : -1 }
            BEGIN { while (step < 1500) {
                L = 3 + 0.03 * sign()
                print "ITEM: TIMESTEP\n" step++ "\nITEM: NUMBER OF ATOMS\n20\nITEM: BOX BOUNDS pp pp pp"
                print "0 " L "\n0 " L "\n0 " L "\nITEM: ATOMS id type x y z"
                for (i = 1; i <= 20; i++) {
                    printf "%d 1", i
                    for (axis = 0; axis < 3; axis++)
                        printf " %.6f", L * (s[i, axis] = (s[i, axis] + 1 + 0.3 * sign() / L) % 1)
                    print ""
                } } }' | hs-import --units lj --timestep 1 --keep-drift --breathing | hs-helfand
    }
    breathing 1 >a.tsv
    breathing 12345 >b.tsv
    hs-merge a.tsv b.tsv >both.tsv
    [ "$(column D_status both.tsv)" = ok ]
    holds 'abs(D - 0.045) < 3.5 * error && error < 0.001' "D=$(column D both.tsv)" \
        "error=$(column D_err both.tsv)"
}
