#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for LAMMPS
# The commands in a LAMMPS log: what is not known to be harmless is in doubt.
load helpers

import() { hs-import --text --units lj --temperature 1 --volume 50 --particles 9 "$@" >out 2>notes; }

start() { printf '%s\n' 'LAMMPS (2 Aug 2023)' 'units lj' 'fix 1 all nve' 'thermo_modify norm no' "$@"; }
# rows FIRST-STEP HEADING: three rows.
rows() {
    printf '%s\n' 'Per MPI rank memory allocation' "Step $2" "$1 1" "$(($1 + 1)) 2" "$(($1 + 2)) 1" \
        'Loop time of 2 on 1 procs for 2 steps with 9 atoms'
}
stress() { { start 'thermo_style custom step pxy' "$@" && rows 0 Pxy; } | import --stress 2; }
heat() {
    { start 'compute s all stress/atom NULL virial' 'compute J all heat/flux k p s' "$@" &&
        rows 0 'c_J[1]'; } | import --heat-flux 2
}

@test "a fix or a kind of run that is not known to be harmless is in doubt" {
    for command in 'fix 2 all plumed plumedfile p.dat' 'fix 2 a spring tether 9 0 0 0 0' \
        'fix 1 all pimd/nvt method nmpimd' 'fix 1 all nve/noforce' 'fix 2 a recenter 0 0 0' \
        'fix 2 all brand/new' 'temper 9 3 1.2 1 0 5'; do
        stress "$command"
        doubts driven
    done
    for command in 'fix 1 all nve/omp' 'fix 2 all ave/correlate 1 9 9 v_a' 'fix 2 all qeq/reaxff 1 0 9' \
        'fix 2 all recenter INIT INIT INIT' 'fix 2 all balance 9 1.1 rcb'; do
        stress 'temper 9 3 1.2 1 0 5' "$command" 'run 2'
        doubts
    done
}

@test "atoms that two fixes move are in doubt, until a run no longer warns of it" {
    warning='WARNING: One or more atoms are time integrated more than once (src/modify.cpp:281)'
    stress 'run 2' "$warning"
    doubts timestep
    stress 'run 0' "$warning" 'run 2 pre no'
    doubts timestep
    stress 'run 0' "$warning" 'unfix 2' 'run 2'
    doubts
}

@test "fix dt/reset leaves the time step unknown, until a command sets it" {
    adapted=('timestep 0.001' 'fix 2 all dt/reset 1 NULL 0.005 0.1' 'Loop time of 2 on 1 procs for 2 steps with 9 atoms' 'unfix 2')
    run ! stress "${adapted[@]}"
    grep -q 'no time step is known' notes
    stress "${adapted[@]}" 'timestep 0.002'
    doubts
}

@test "thermostats for a few atoms, or at two temperatures, spoil eta too" {
    two() { stress "$1 atoms in group a" 'fix 1 b nvt temp 1 1 0.5' "fix 3 a $2"; }
    two 500 'temp/berendsen 1 1 0.5'
    doubts thermostat
    run ! grep -q 'thermostat (eta' notes
    two 4 'nvt temp 1 1 0.5'
    grep -q 'thermostat (eta.*a few atoms' notes
    for second in 'nvt temp 2 2 0.5' 'temp/csvr 2 2 1 7' 'temp/rescale 1 2 2 0.1 1'; do
        two 500 "$second"
        doubts driven thermostat
    done
}

@test "copies of a box are in doubt until they can have parted" {
    stress 'replicate 3 3 3'
    doubts unsteady
    for parting in 'velocity all create 1 7' 'Loop time of 2 on 1 procs for 9000 steps with 9 atoms'; do
        stress 'replicate 3 3 3' "$parting"
        doubts
    done
    { start 'replicate 3 3 3' && rows 0 Pxy; } | import --stress 2 --skip 1
    doubts
}

@test "a pressure whose temperature counts rotation is in doubt" {
    stress 'compute t all temp/sphere' 'thermo_modify temp t'
    doubts form
}

@test "the temperature of rigid bodies is in doubt where LAMMPS miscounts it" {
    for case in 'atom_style molecular:' 'atom_style hybrid sphere molecular:temperature' 'fix 2 all shake 1e-4 20 0 b 1:temperature'; do
        { start "${case%:*}" 'fix 1 all rigid molecule' && rows 0 'Temp Pxy' | sed '/^[0-9]/s/ / 1 /'; } |
            hs-import --stress Pxy --volume 50 >out 2>notes
        doubts "${case#*:}"
    done
}

@test "a heat flux is in doubt where the energy of a pair jumps at the cutoff" {
    heat 'pair_style lj/cut 2.5' 'pair_coeff * * 1 1'
    doubts
    heat 'pair_style lj/cut/coul/cut 9'
    doubts form
    for short in 'lj/cut 1.12:1 1' 'lj/cut 9:1 3 3.4' 'hybrid lj/cut 3.4 soft 9:lj/cut 1 3'; do
        heat "pair_style ${short%:*}" "pair_coeff 1 1 ${short#*:}"
        doubts form
        heat "pair_style ${short%:*}" "pair_coeff 1 1 ${short#*:}" 'pair_modify mix geometric shift yes'
        doubts
    done
    heat 'pair_style soft 1' 'pair_modify shift yes' 'pair_style lj/cut 1.12' 'read_data with.coefficients'
    doubts form
}

@test "an atom with more bonds than a molecule has room for shows a mixture" {
    for case in 1: 2:mixture; do
        heat 'bond_style harmonic' '200 atoms' '100 bonds' 'Finding 1-2 1-3 1-4 neighbors ...' \
            "${case%:*} = max # of 1-2 neighbors" '9 = max # of special neighbors'
        doubts "${case#*:}"
    done
}

@test "the charges of the currents' groups must balance" {
    for case in 0.5: 1:charges; do
        { start 'group a type 1' '3 atoms in group a' 'group c type 2' '6 atoms in group c' 'compute a a reduce sum vx vy vz' \
            'compute c c reduce sum vx vy vz' && rows 0 "$(echo c_{a,c}\[{1,2,3}\])" | sed '/^[0-9]/s/$/ 1 1 1 1 1/'; } |
            import --current 'A=c_a[*]' --current 'C=c_c[*]' --charge "A=-1,C=${case%:*}"
        doubts "${case#*:}"
    done
}

@test "a rerun needs the velocities, and has no time step of its own" {
    run ! stress 'rerun a.dump dump x y z vx vy vz'
    grep -q 'no time step is known' notes
    stress 'timestep 0.002' 'rerun a.dump dump x y z vx vy vz'
    doubts
    stress 'timestep 0.002' 'rerun a.dump dump x y z'
    doubts form
    stress 'timestep 0.002' 'bond_style harmonic' 'rerun a.dump dump x y z vx vy vz'
    doubts form
    stress 'timestep 0.002' 'bond_style harmonic' 'fix 2 all shake 1e-4 20 0 b 1' 'rerun a.dump dump x y z vx vy vz'
    doubts
    heat 'timestep 0.002' 'rerun a.dump dump x y z'
    doubts form
}

@test "joined runs are of one model, and their velocities are left alone" {
    joined() {
        { start 'pair_coeff * * 1 1' && for step in 0 2 4 6; do echo "$1" && rows $step Pxy; done; } |
            import --stress 2 --log-run "${2-1:4}"
    }
    joined 'set group all image 0 0 0'
    doubts
    for command in 'pair_coeff * * 2 1' 'mass 1 4' 'change_box all x scale 1.1'; do
        joined "$command"
        doubts unsteady
        joined "$command" 2:2
        doubts
    done
    joined $'clear\npair_coeff * * 1 1'
    doubts
    joined 'velocity all scale 1'
    grep -q 'thermostat (zeta.*velocity scale' notes
    joined 'velocity a set 0 0 0'
    grep -q 'thermostat (eta' notes
}

@test "a stress holds every kind of force that the run has" {
    listed() { { start "${@:2}" "compute p all pressure thermo_temp ke pair $1" && rows 0 'c_p[4]'; } | import --stress 2; }
    for case in 'dihedral_style opls:dihedral' 'improper_style cvff:improper' 'fix 2 all shake 1e-4 9 0 b 1:fix'; do
        listed '' "${case%:*}"
        doubts form
        listed "${case#*:}" "${case%:*}"
        doubts
    done
    stress 'fix 2 all shake 1e-4 9 0 b 1' 'fix_modify 2 virial no'
    doubts form
}

@test "the heat flux of a many-body pair style needs the centroid stress" {
    for style in 'tersoff' 'deepmd graph.pb' $'hybrid/overlay zbl 4 5 snap\npair_coeff * * snap a b'; do
        heat "pair_style $style"
        doubts form
        heat "pair_style $style" 'compute s all centroid/stress/atom NULL virial'
        doubts
    done
    for style in 'eam/alloy' $'hybrid table linear 99 lj/cut 2\npair_coeff * * table a b'; do
        heat 'pair_style sw' "pair_style $style"
        doubts
    done
}

@test "charges that add up to zero, or a mass for some atoms, show a mixture" {
    heat 'kspace_style pppm 1e-4'
    doubts mixture
    heat 'set region left mass 9'
    doubts mixture
    heat 'set group all mass 9' 'kspace_style pppm/disp 1e-4'
    doubts
    for warning in 'System is not charge neutral, net charge = 9' 'Using kspace solver on system with no charge'; do
        heat 'kspace_style ewald 1e-4' "WARNING: $warning (src/kspace.cpp:327)"
        doubts
    done
}

@test "the report of a restart file is no command" {
    stress 'read_restart a' 'timestep 1' 'Unused restart file global fix info:' '  fix style: nvt, fix ID: 1'
    doubts
}

@test "a column is followed through fixes and the formulas of single atoms" {
    moment() {
        { start 'compute s all stress/atom NULL' "${@:2}" && rows 0 "$1"; } | import --stress 2
        doubts && column G_xy out | tail -n 1
    }
    near "$(moment Pxy)" 0.75 1e-9
    averaged=('variable a equal pxy*4' 'fix a all ave/time 1 1 1 c_other v_a' 'fix b all ave/time 1 1 1 f_a[2]')
    for name in 'f_a[2]' f_b; do near "$(moment "$name" "${averaged[@]}")" 0.1875 1e-9; done
    near "$(moment c_r 'variable t atom -c_s[4]/vol*5' 'compute r all reduce sum v_t')" 0.15 1e-9
    for definition in 'compute r all reduce sum v_unknown' 'compute r all stress/mop x 0 total'; do
        run ! moment c_r "$definition"
        doubts form
    done
    { start 'compute s all stress/atom NULL' 'compute J all heat/flux k p s' 'fix a all ave/time 1 1 1 c_J[*]' &&
        rows 0 'f_a[1]'; } | import --heat-flux 2
    grep -q 'form (kappa.*counts twice' notes
}

@test "a charge current is the sum of q v over all atoms" {
    current() {
        start "variable a atom $1" "compute j ${2-all} reduce sum v_a v_a v_a" 'Per MPI rank memory allocation' \
            'Step c_j[1] c_j[2] c_j[3]' '0 2 2 2' '1 2 2 2' | import --charge-current 2,3,4
    }
    current 'q*vx'
    doubts
    near "$(column R_charge_x out | tail -n 1)" 0.01 1e-12
    current 'vx*q*2/vol'
    doubts
    near "$(column R_charge_x out | tail -n 1)" 0.25 1e-12
    for formula in vx 'q*vx*mass'; do
        current "$formula"
        doubts form
    done
    current 'q*vx' cations
    doubts charges
}

@test "a log gives the volume of its box, until something moves that" {
    box='Created orthogonal box = (-1 0 0) to (1 5 5)'
    volume() { { start "$box" "$@" && rows 0 Pxy; } >log && hs-import --stress 2 --temperature 1 log | hs-cat --header; }
    volume | grep -qx $'volume\t50'
    volume '  triclinic box = (0 0 0) to (2 2 2) with tilt (1 0 0)' | grep -qx $'volume\t8'
    import --stress 2 log
    doubts volume
    for fix in 'npt iso 1 1 1' 'deform 1 x scale 2' 'box/relax iso 0'; do
        run ! volume "fix 2 all $fix" "$(rows 0 Temp)" 'unfix 2'
        [[ $output == *'no volume is known'* ]]
        import --stress 2 log
        doubts volume
        import --stress 2 --volume 55 log
        doubts
    done
}

@test "the atoms that a log makes or counts show a mixture of molecules" {
    heat 'bond_style harmonic' 'create_atoms 0 random 9 1 NULL mol a 1' '  create_atoms CPU = 0 seconds' \
        'create_atoms 0 random 9 2 NULL mol a 1'
    doubts
    heat 'bond_style harmonic' 'create_atoms 0 random 9 1 NULL mol a 1' 'create_atoms 2 random 9 2 NULL'
    doubts mixture
    for counts in '1500 1000 500:' '1200 1200 1800:' '1520 1000 500:mixture' '900 700 800:mixture'; do
        read -r atoms bonds angles <<<"${counts%:*}"
        heat 'bond_style harmonic' "  $atoms atoms" "  $bonds bonds" "  $angles angles"
        doubts "${counts#*:}"
    done
}

salt() {
    for step in 0 2; do
        printf '%s\n' 'ITEM: TIMESTEP' $step 'ITEM: NUMBER OF ATOMS' 9 'ITEM: BOX BOUNDS pp pp pp' '0 2' '0 5' '0 5' \
            'ITEM: ATOMS id type mass q xu yu zu'
        for id in {1..9}; do echo "$id $((id % 3 ? 1 : 2)) 1 $((id % 3 ? 1 : -2)) 1 1 $id"; done
    done >dump
}

@test "a current holds all atoms of its species, and an option the charges of the file" {
    salt
    for case in 6: 4:form; do
        start "${case%:*} atoms in group a" 'compute j a reduce sum vx vy vz' 'Per MPI rank memory allocation' \
            'Step c_j[1] c_j[2] c_j[3]' {0,1,2}' 2 2 2' >log
        import --current 1=2,3,4 dump log
        doubts "${case#*:}"
    done
    hs-import --dt 1 --charge 1=1,2=-2 dump >out 2>notes
    doubts
    hs-import --dt 1 --charge 1=2,2=-4 dump >out 2>notes
    doubts charges
}

@test "a current that takes no interdiffusion out of the heat flux is in doubt" {
    current() {
        start 'compute J all heat/flux k p s' 'set type 1 type/ratio 2 0.5 1' "group a ${2-type 1}" "${3-4} atoms in group a" \
            'variable p atom mass*vx' 'variable v equal vcm(a,x)*count(a)' "$1" 'Per MPI rank memory allocation' \
            'Step c_J[1] c_j[1] c_j[2] v_v' {0,1}' 1 2 2 2' 'Loop time of 2 on 1 procs for 2 steps with 9 atoms' |
            import --heat-flux 2 --current a=3,4,5
    }
    for style in 'a reduce sum vx vy' 'a reduce sum v_p v_p' 'a momentum'; do
        current "compute j $style"
        doubts
    done
    for style in 'all reduce sum vx vy' 'a reduce sum fx fy' 'a com'; do
        current "compute j $style"
        grep -q 'form (kappa' notes
    done
    for case in 'type 1:9' 'region left:4' 'id 1 2 3 4:4'; do
        current 'compute j a reduce sum vx vy' "${case%:*}" "${case#*:}"
        grep -q 'form (kappa' notes
    done
}

@test "fix print is followed in any quotes, and is in doubt where it does not fit its file" {
    printf '%s\n' '# step pxy' '0 1' '1 2' '2 1' >rows
    printed() { { start "fix p all print 1 $1 file rows title '# step pxy'" && rows 0 Temp; } >log && import --stress 2 rows log; }
    for quote in '"' "'" '"""'; do
        printed "$quote\$(step) \$(pxy*4)$quote"
        doubts
        near "$(column G_xy out | tail -n 1)" 0.1875 1e-9
    done
    printed '"one two three"'
    doubts form
}

@test "frames must be of the run that gives the fluxes" {
    salt
    printf '%s\n' '# step pxy' '0 1' '1 2' '2 1' >rows
    for case in 'thermo 1:' 'undump d:other-run'; do
        { start 'dump d all custom 2 dump id' && rows 0 Pxy && echo "${case%:*}" &&
            echo 'fix p all print 1 "$(step) $(pxy)" file rows' && rows 0 Pxy; } >log
        import --stress 2 dump log
        doubts "${case#*:}"
        import --stress 2 dump rows log
        doubts "${case#*:}"
    done
}

@test "nothing is added to the heat flux of LAMMPS" {
    start 'compute J all heat/flux k p s' 'Per MPI rank memory allocation' 'Step c_J[1] c_J[2]' '0 1 2' '1 2 1' |
        import --heat-flux 2+3
    doubts form
}

@test "with shells, only the temperature of the centres of mass counts" {
    shells() {
        start 'pair_style born/coul/dsf/cs 0.1 9' 'compute CS all temp/cs cores shells' "thermo_style custom step pxy temp $1" \
            "${2-}" 'Per MPI rank memory allocation' "Step Pxy Temp $1" "0 1 1 ${1:+2}" "1 2 1 ${1:+2}" >log
        hs-import --text --volume 1 --stress 2 log >out 2>notes
    }
    run ! shells ''
    grep -q 'cold motion' notes
    import --stress 2 --temperature 2 log
    doubts
    shells c_CS
    doubts
    grep -q 'mean of its temperature, 2;' notes
    shells '' 'thermo_modify temp CS'
    doubts
    grep -q 'mean of its temperature, 1;' notes
}

@test "the report of mixing counts the types, and particles that turn carry heat of their own" {
    heat 'Generated 0 of 0 mixed pair_coeff terms from geometric mixing rule'
    doubts
    heat 'Generated 1 of 3 mixed pair_coeff terms from geometric mixing rule'
    doubts mixture
    heat 'fix 1 all nve/sphere update dipole'
    doubts form
    stress 'fix 1 all nve/sphere update dipole'
    doubts
}

@test "a log shows whether the rows of fix ave/time are whole means, or blended" {
    # averaged 'EVERY REPEAT FREQUENCY' MEMORY [COMMAND]...
    averaged() {
        { echo '# TimeStep v_s' && "$BATS_TEST_DIRNAME/../support/noise" -v rows=900 -v columns=1 -v "memory=$2" |
            awk '{ print 4 * NR, $1 }'; } >rows
        { start 'variable s equal pxy' "${@:3}" "fix a all ave/time $1 file rows" && rows 0 Temp && rows 3600 Temp; } >log
        import --stress 2 rows log
    }
    for case in '1 4 4 v_s:' '1 2 4 v_s:sparse' '2 2 4 v_s:sparse' '1 4 4 v_s off 1:sparse' '4 1 4 f_b:' '4 1 4 f_c:sparse'; do
        averaged "${case%:*}" 0 'fix b all ave/time 1 4 4 v_s' 'fix c all ave/time 1 2 2 v_s'
        doubts "${case#*:}"
    done
    for case in 'v_s ave one:' 'v_s ave window 9:form' 'f_b:form'; do
        averaged "4 1 4 ${case%:*}" 0.9 'fix b all ave/time 4 1 4 v_s ave window 9'
        doubts "${case#*:}"
    done
    for case in verlet: 'respa 3 2 2 bond 1:sparse'; do
        averaged '4 1 4 v_s' 0.9 'bond_style harmonic' "run_style ${case%:*}"
        doubts "${case#*:}"
    done
}
