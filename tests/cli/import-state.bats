#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for awk
# A run must be of one state, and free of friction: by its log, its energies and its velocities.
load helpers

noise() { "$BATS_TEST_DIRNAME/../support/noise" -v "rows=$1" -v "columns=$2" -v "memory=${3-}"; }
key() { hs-cat --header out | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
import() { hs-import --text --units lj "$@" >out 2>notes; }
# doubts [WORD]...: these were raised.
doubts() { [ "$(sed -n 's/^hs-import: \([a-z-]*\) (.*/\1/p' notes | sort -u | xargs)" = "$*" ]; }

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

@test "a table that spans two temperatures is unsteady, unless the first is skipped" {
    rows 2001
    { start "$writes" && run_of 0 1.5 && run_of 1000 2; } >log
    import --stress 2 --temperature 1.75 rows log
    doubts unsteady
    import --stress 2 --skip 1000 rows log
    doubts
    near "$(key temperature)" 2 0.01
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
    for command in 'pair_coeff * * CuZr.eam.fs Cu Zr' 'group b type 2' 'set group all type/fraction 2 0.5 1'; do
        heat "${plain[@]}" "$command"
        doubts mixture
    done
}

@test "an energy that takes random steps spoils eta, and one that swings smoothly does not" {
    energy() { { echo 'Pxy KinEng TotEng' && noise 3000 3 | awk "$1 1"; } | import --stress Pxy --dt 0.1 --volume 1 --temperature 1; }
    energy ''
    grep -q 'thermostat (eta.*random steps' notes
    energy '{ $3 = sprintf("%.1f", 2 * sin(NR / 9)) }'
    doubts thermostat
    run ! grep -q 'thermostat (eta' notes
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
