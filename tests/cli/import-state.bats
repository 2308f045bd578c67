#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for awk
# A run must be of one state, and free of friction: by its log, its energies and its velocities.
load helpers

noise() { "$BATS_TEST_DIRNAME/../support/noise" -v "rows=$1" -v "columns=$2" -v "memory=${3-}"; }
key() { hs-cat --header out | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
import() { hs-import --text --units lj "$@" >out 2>notes; }

# run_of FIRST-STEP TEMPERATURE: 1000 steps of 4000 atoms in a volume of 50.
run_of() {
    printf '%s\n' 'run 1000' 'Per MPI rank memory allocation' 'Step Temp Volume'
    noise 21 1 0 | awk -v first="$1" -v T="$2" '{ print first + 50 * (NR - 1), T + $1 / 100, 50 }'
    echo 'Loop time of 2 on 1 procs for 1000 steps with 4000 atoms'
}
start() { printf '%s\n' 'LAMMPS (2 Aug 2023)' 'units lj' 'fix 1 all nve' "$@"; }
writes='fix 2 all ave/time 1 1 1 c_thermo_press[4] file rows'
rows() { { echo '# TimeStep c_thermo_press[4]' && noise "$1" 1 | awk '{ print NR - 1, $1 }'; } >rows; }

@test "a log gives the state of a table, and checks the options" {
    rows 1001
    { start && run_of 0 3 && printf '%s\n' 'reset_timestep 0' "$writes" && run_of 0 1.6; } >log
    import --stress 2 rows log
    doubts
    near "$(key temperature)" 1.6 0.01
    [ "$(key volume) $(key from.temperature)" = '50 file: the mean in the log' ]
    import --stress 2 --temperature 1.62 --volume 50 rows log
    doubts
    import --stress 2 --temperature 1.5 rows log
    doubts temperature
    import --stress 2 --volume 60 rows log
    doubts volume
}

@test "a log checks a column of the temperature, replaces one that it defines otherwise, and serves frames" {
    { echo '# TimeStep c_thermo_press[4] v_temp' && noise 1001 1 | awk '{ print NR - 1, $1, 0.6 }'; } >rows
    { start "$writes" && run_of 0 1.6; } >log
    import --stress 2 rows log
    doubts temperature
    { start 'variable temp equal temp-1' "$writes" && run_of 0 1.6; } >log
    import --stress 2 rows log
    doubts
    near "$(key temperature)" 1.6 0.01
    for step in 0 50; do
        printf '%s\n' 'ITEM: TIMESTEP' $step 'ITEM: NUMBER OF ATOMS' 1 'ITEM: BOX BOUNDS pp pp pp' '0 2' '0 5' '0 5' \
            'ITEM: ATOMS id type xu yu zu' '1 1 1 1 1'
    done >dump
    import dump log
    [ -z "$(key temperature)" ]
    { start 'dump d all atom 50 dump' && run_of 0 1.6; } >log
    import dump log
    near "$(key temperature)" 1.6 0.01
}

@test "a table that spans two temperatures is unsteady, unless the first is skipped" {
    rows 2001
    { start "$writes" && run_of 0 1.5 && run_of 1000 2; } >log
    import --stress 2 --temperature 1.75 rows log
    doubts unsteady
    import --stress 2 --skip 1000 rows log
    doubts
    near "$(key temperature)" 2 0.01
}

@test "of the runs that wrote such a file, the folder tells which; if nothing does, none counts" {
    rows 1001
    mkdir cold hot && cp rows cold && cp rows hot && cp rows renamed
    two() { start "${writes/rows/$1}" && run_of 0 1.5 && echo "${writes/rows/$2}" && run_of 0 "$3"; }
    two cold/rows ./hot/rows 2.5 >log
    for case in cold/rows:1.5 "$PWD/hot/rows:2.5"; do
        import --stress 2 "${case%:*}" log
        near "$(key temperature)" "${case#*:}" 0.01
    done
    (cd cold && import --stress 2 rows ../log && near "$(key temperature)" 1.5 0.01)
    for file in rows renamed; do refuses 1 'several states' hs-import --stress 2 $file log; done
    import --stress 2 --log-run 1 renamed log
    near "$(key temperature)" 1.5 0.01
    two rows rows 2.5 >log
    import --stress 2 renamed log
    near "$(key temperature)" 2.5 0.01
    two one another 1.5 >log
    import --stress 2 renamed log
    near "$(key temperature)" 1.5 0.01
}

@test "a log that may be of another run lends no state unseen" {
    rows 1001
    cp rows renamed
    { start "$writes" && run_of 0 1.5; } >log
    import --stress 2 renamed log
    doubts other-run
    import --stress 2 --temperature 1.5 --volume 50 renamed log
    doubts
    { start "$writes" && run_of 0 1.5 && echo 'shell mv rows cold' && run_of 0 2.5; } >log
    refuses 1 'several states' hs-import --stress 2 rows log
    { start "$writes" && run_of 0 1.5 && run_of 0 2.5; } >log
    cat rows rows >twice && mv twice rows
    import --stress 2 rows log
    doubts unsteady
}

@test "the pressure in a log is that of the table" {
    { echo '# TimeStep Pxx Pyy Pzz Pxy' && noise 1001 4 | awk '{ print NR - 1, 3 + $1 / 9, 3 + $2 / 9, 3 + $3 / 9, $4 }'; } >rows
    for case in 3: 4:other-run; do
        { start "${writes/4/*}" && run_of 0 "${case%:*}" | sed 's/Step Temp/Step Press/'; } >log
        import --stress Pxx,Pyy,Pzz,Pxy --temperature 1 rows log
        doubts "${case#*:}"
    done
}

@test "a formula that changes while its fix writes is unsteady" {
    rows 2001
    for case in pxy: pxy/2:unsteady; do
        { start 'variable a equal pxy' 'fix 2 all ave/time 1 1 1 v_a file rows' && run_of 0 1 &&
            echo "variable a equal ${case%:*}" && run_of 1000 1; } >log
        import --stress 2 rows log
        doubts "${case#*:}"
    done
}

@test "friction may come from a pair style, or from the momentum of a group being reset" {
    rows 1001
    after() { { start "$writes" "$1" && run_of 0 1; } >log && import --stress 2 rows log; }
    for command in 'fix 3 a momentum 40 linear 1 1 1' 'pair_style hybrid/overlay lj/cut 2 brownian 1' \
        'pair_style lubricate/poly 1' 'pair_style mdpd 1' 'fix 1 all nve/limit 0.01'; do
        after "$command"
        grep -q 'thermostat (eta' notes
    done
    after 'fix 3 all momentum 40 linear 1 1 1'
    doubts
}

@test "a smooth flux of flexible molecules, in rows many steps apart, may be a vibration" {
    bonds() {
        { echo '# TimeStep c_thermo_press[4]' && noise 1001 1 | awk -v k="$1" '{ print k * (NR - 1), $1 }'; } >rows
        { start "$writes" 'bond_style harmonic' "${2-}" && run_of 0 1; } >log
        import --stress 2 --accept other-run rows log
    }
    bonds 14
    grep -q 'sparse (eta.*flexible bonds' notes
    bonds 4
    doubts
    bonds 14 'fix 3 all shake 1e-4 20 0 b 1'
    doubts
}

@test "each wildcard has the length that the headings show" {
    wild() {
        start 'compute J all heat/flux k p s' 'compute m all msd' 'variable j equal c_J[1]/vol' \
            "thermo_style custom step $1" 'thermo_modify norm no' 'Per MPI rank memory allocation' \
            "Step $(echo c_thermo_press[{1..6}]) v_j c_J[1] $2" {0,1}' 1 2 3 4 5 6 8 8 1 2 3 4' |
            import --temperature 1 --volume 50 --particles 9 "${@:3}"
    }
    for heading in "$(echo c_m[{1..4}])" 'a b c d'; do
        for case in v_j:2 'c_J[1]:0.04'; do
            wild 'c_thermo_press[*] v_j c_J[1] c_m[*]' "$heading" --heat-flux "${case%:*}"
            near "$(column G_x out | tail -n 1)" "${case#*:}" 1e-9
            doubts
        done
    done
}

@test "the heat flux of rigid bodies is in doubt" {
    start 'compute J all heat/flux k p s' 'thermo_modify norm no' 'fix 1 all rigid/nve/small molecule' \
        'Per MPI rank memory allocation' 'Step c_J[1]' '0 1' '1 2' |
        import --heat-flux 2 --temperature 1 --volume 50 --particles 9
    grep -q 'form (kappa.*fix rigid' notes
}

@test "one element does not hide several types or masses" {
    frames() {
        for step in 0 1; do
            printf '%s\n' 'ITEM: TIMESTEP' $step 'ITEM: NUMBER OF ATOMS' 2 'ITEM: BOX BOUNDS pp pp pp' \
                '0 9' '0 9' '0 9' "ITEM: ATOMS id xu yu zu element $1" "1 1 1 1 Ar $2" "2 3 3 3 Ar $3"
        done >dump
        import --dt 1 dump "${@:4}"
    }
    frames mass 40 36
    doubts
    frames mass 40 4
    grep -q 'species (D D_species kappa.*several masses' notes
    sed -i 's/element/type/; s/Ar/1/' dump && import --dt 1 dump
    grep -q 'species (D D_species kappa.*several masses' notes
    frames q 1 -1
    grep -q 'species (D D_species kappa.*several charges' notes
    frames type 1 2
    grep -q 'species (kappa.*several types' notes
    { start 'create_box 2 box' && run_of 0 1 | sed 's/4000 atoms/2 atoms/'; } >log
    frames type 1 1 log --accept timestep
    doubts
    frames q 0 0 log --accept timestep
    grep -q 'species (D D_species kappa.*several types' notes
}

stressed() { run_of "$1" 1 | sed 's/^Step Temp Volume/Step Pxy Volume/'; }

@test "pxy is that of the compute which thermo_modify chose, until the next thermo_style" {
    virial=('compute v all pressure NULL virial' 'thermo_style custom step pxy vol' 'thermo_modify press v')
    { start "${virial[@]}" && stressed 0; } | import --stress Pxy --temperature 1
    grep -q 'form (.*kinetic part' notes
    { start "${virial[@]}" 'thermo_style custom step pxy vol' && stressed 0; } | import --stress Pxy --temperature 1
    run ! grep -q 'form (' notes
}

@test "logs that hold the fluxes keep their friction: over a log command, joined runs and quoted text" {
    friction() { import --stress Pxy --temperature 1 "$@" && grep -q "thermostat (eta.*$shown" notes; }
    shown='fix langevin'
    { start 'fix 3 all langevin 1 1 1 5' && run_of 0 1 && echo 'log second'; } >first
    stressed 1000 >second
    friction first second
    refuses 1 'no column Pxy' hs-import --stress Pxy first
    { start 'fix 3 all langevin 1 1 1 5' 'print """' 'unfix 3' '"""' '' 'unfix 3' '' && stressed 0; } >log
    friction log
    { start 'fix 3 all langevin 1 1 1 5' 'print """' 'hello' '"""' '' 'hello' '' 'unfix 3' && stressed 0; } >log
    run ! friction log
    shown='velocity create'
    { start && for k in 0 1 2 3; do echo "velocity all create 1 7$k" && stressed "${k}000"; done; } >log
    friction --log-run 1:4 log
    run ! friction --log-run 1:2 log
}

@test "three types need two currents" {
    heat() {
        { start 'compute J all heat/flux k p s' 'thermo_modify norm no' "create_box $1 box" &&
            printf '%s\n' 'Per MPI rank memory allocation' 'Step c_J[1] ux uy uz' '0 1 2 3 4' '1 2 1 1 1'; } |
            import --heat-flux 2 --current u=3,4,5 --temperature 1 --volume 50 --particles 9
    }
    heat 2
    doubts
    heat 3
    doubts mixture
}

@test "GPUMD's rows are known without a heading" {
    thermo() {
        noise 500 4 | awk -v box="$1" -v k="$2" '{ T = 300 + $4; E = 1.5 * 64 * k * T
            printf "%20.10e%20.10e%20.10e ", T, E, -E; d = $1 / 99; print 1 + d, 1 + d, 1 - 2 * d, $1 / 9, $2 / 9, $3 / 9, box }' >thermo.out
    }
    for box in '10 20 30' '10 0 0 5 20 0 0 0 30'; do
        thermo "$box" 8.617343e-5
        hs-import --text --dt 4fs thermo.out >out
        near "$(key volume)" 6e-27 1e-36
        near "$(key temperature)" 300 1
        near "$(hs-helfand out | column p)" 1e9 1e4
    done
    hs-import --text --units real --stress 4,5,6,7,8,9 --stress-unit GPa --dt 4 --volume 6000 thermo.out >out
    near "$(hs-helfand out | column p)" 1e9 1e4
    hs-import --text --dt 4 thermo.out >out 2>notes
    grep -q 'units (all).*--dt' notes
    hs-import --text --dt 4fs thermo.out >out 2>notes
    run ! grep -q 'units (' notes
    thermo '10 20 30' 8.6e-5
    refuses 1 'say where its fluxes are' hs-import --dt 4fs thermo.out
}

@test "a temperature stands in for the kinetic energy" {
    energy() { { echo 'Pxy PotEng Temp' && noise 3000 3 | awk "{ \$3 = 1 + ($1) / 50 } 1"; } | import --stress Pxy --dt 0.1 --volume 1; }
    energy '-$2'
    doubts
    energy '$3 - $2'
    grep -q 'thermostat (eta.*random steps' notes
}

@test "a fix lasts into the next log, and velocities that are drawn again and again are friction" {
    rows 1001
    start 'fix 3 all langevin 1 1 1 5' 'log second' >first
    { echo "$writes" && run_of 0 1; } >second
    import --stress 2 rows first second
    grep -q 'thermostat (eta.*fix langevin' notes
    redrawn() { start "$writes" && for k; do echo "velocity all create 1 7$k" && run_of "${k}000" 1; done; }
    redrawn 0 1 >log
    import --stress 2 rows log
    doubts
    redrawn 0 1 2 3 >log
    import --stress 2 rows log
    grep -q 'thermostat (eta.*velocity create' notes
}

@test "a sum of heat fluxes is in doubt, and so is that of types which any command names" {
    heat() {
        start 'compute J all heat/flux k p s' "$@" 'Per MPI rank memory allocation' 'Step v_j' '0 1' '1 2' |
            import --heat-flux v_j --temperature 1 --volume 50 --particles 9
    }
    plain=('thermo_modify norm no' 'variable j equal c_J[1]')
    heat "${plain[@]}" 'pair_coeff * * Cu.eam Cu Cu' 'group a type 1'
    doubts
    for formula in 'c_J[1]-c_J[4]' 'c_J[1]+c_J[2]'; do
        heat "${plain[@]}" "variable j equal $formula"
        doubts form
    done
    for command in 'pair_coeff * * CuZr.eam.fs Cu Zr' 'group b type 2' 'set group b charge 1' 'set group all type/fraction 2 0.5 1'; do
        heat "${plain[@]}" "$command"
        doubts mixture
    done
}

@test "an energy that takes random steps spoils eta, and one that swings smoothly does not" {
    energy() { { echo 'Pxy KinEng TotEng' && noise 3000 3 | awk "$1 1"; } | import --stress Pxy --dt 0.1 --volume 1 --temperature 1; }
    energy ''
    grep -q 'thermostat (eta.*random steps' notes
    energy '{ $3 = sprintf("%.2f", 2 * sin(NR / 9)) }'
    doubts thermostat
    run ! grep -q 'thermostat (eta' notes
    energy '{ $3 = sprintf("%.0f", 2 * sin(NR / 9)) }'
    grep -q 'thermostat (eta.*too few digits' notes
}

@test "a weak thermostat shows in an energy that falls while the temperature is high" {
    for case in '$3:' '-$2:thermostat'; do
        { echo 'Pxy KinEng TotEng' && noise 3000 3 | awk "{ E = 0.99 * E + ${case%:*} / 300; \$3 = E } 1"; } |
            import --stress Pxy --dt 0.1 --volume 1 --temperature 1
        doubts "${case#*:}"
    done
}

@test "atoms that part are no molecule, and those that a log binds are not free" {
    # pairs SPEED COLUMN
    pairs() {
        for step in {0..40}; do
            printf '%s\n' 'ITEM: TIMESTEP' "$step" 'ITEM: NUMBER OF ATOMS' 4 'ITEM: BOX BOUNDS pp pp pp' '0 90' '0 90' '0 90' \
                "ITEM: ATOMS id type mass $2 xu yu zu" '1 1 1 1 1 1 1' "2 2 1 1 $((3 + step * $1)) $((1 + step * $1)) 1" '3 1 1 2 9 9 9' '4 2 1 2 9 9 7'
        done >dump
    }
    for case in 0: 2:species; do
        pairs "${case%:*}" mol
        import --dt 1 --keep-drift --molecules --accept unsteady dump
        doubts "${case#*:}"
    done
    pairs 0 other
    { start 'bond_style harmonic' && run_of 0 1 | sed 's/4000 atoms/4 atoms/'; } >log
    import dump log
    [[ $(key doubt.species) == 'D_MS sigma_NE:'* ]]
}

@test "frames whose energy is not conserved are in doubt, in whatever unit it is" {
    frames() {
        noise 300 2 0.3 | awk '{ v = 1 + $1 / 20; print 2; printf "Lattice=\"9 0 0 0 9 0 0 0 9\" energy=%g", '"$1"'
            print " Properties=species:S:1:pos:R:3:vel:R:3\nX", NR / 100, "0 1", v, "0 0\nX", -NR / 100, "0 2", -v, "0 0" }' |
            import --dt 0.01
    }
    for energy in '-v * v' '-v * v / 27' -3; do
        frames "$energy"
        doubts
    done
    frames '$2 / 10 - 3'
    doubts thermostat
    grep -q 'thermostat (eta' notes
    frames 'sin(NR / 3) / 12 - v * v'
    grep -q 'thermostat (zeta' notes
}

@test "frames without velocities show a change of state in their energy" {
    for case in 0: 20:unsteady; do
        noise 300 1 0.3 | awk -v shift="${case%:*}" '{ print 1; printf "Lattice=\"9 0 0 0 9 0 0 0 9\" energy=%g\nX %g 0 1\n",
            $1 - 99 + shift * (NR > 200), NR / 100 }' | import --dt 0.01
        doubts "${case#*:}"
    done
}

# spheres 'AWK': 256 spheres as a dump, each line of an atom changed by that program.
spheres() {
    hs-sim -N 256 --runs 1 --time 4 --dt 0.05 --equilibrate 5 | hs-cat --to lammps |
        awk '/^ITEM: TIMESTEP/ { frame++ } /^ITEM/ { atoms = /ATOMS id/; print; if (atoms) for (i = 3; i <= NF; i++) at[$i] = i - 2; next }
            atoms { '"$1"' } 1' | import --dt 0.05
}

@test "noise shows in the velocities although the total momentum is held at zero" {
    spheres ''
    doubts
    spheres 'for (k = 0; k < 3; k++) $(at["vx"] + k) += $1 % 2 ? kick[k] = 3 * (rand() - 0.5) : -kick[k]'
    grep -q 'thermostat (eta.*neighbours do not lose' notes
}

@test "atoms that never move, and a kinetic energy that grows, are in doubt" {
    spheres 'if ($1 <= 20) $0 = frame == 1 ? held[$1] = $0 : held[$1]'
    grep -q 'confined.*20 of the 256' notes
    spheres 'for (k = 0; k < 3; k++) $(at["vx"] + k) *= 1 + frame / 300'
    doubts unsteady
}
