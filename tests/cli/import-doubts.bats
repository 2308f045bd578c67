#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for awk
# Nothing that scales a result is guessed in silence: each case gives the right number, a doubt, or
# a refusal.
load helpers

noise() { "$BATS_TEST_DIRNAME/../support/noise" -v "rows=$1" -v "columns=$2" -v "size=${3-}" -v "memory=${4-}"; }
foreign() { /usr/bin/python3 -S "$BATS_TEST_DIRNAME/../support/foreign.py" "$@"; }
key() { hs-cat --header "${2:-out}" | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
last() { column "$1" out | tail -n 1; }
metal() { hs-import --text --units metal --dt 4fs --volume 27nm^3 --temperature 300K "$@" >out; }
reduced() { hs-import --text --units lj --dt 0.1 --volume 1 --temperature 1 "$@" >out; }
# doubts [WORD]...: these are the doubts in the header of `out`.
doubts() { [ "$(sed -n 's/^#: doubt\.\([a-z-]*\).*/\1/p' out | xargs)" = "$*" ]; }

# log 'COMMANDS' 'HEADING' 'REPORT': a run of two rows, 10 steps apart, with 8 in each other column.
log() {
    printf '%s\n' 'LAMMPS (2 Aug 2023)' "${1//; /$'\n'}" 'Per MPI rank memory allocation' "Step $2"
    for step in 0 10; do echo "$step $2" | awk '{ for (i = 2; i <= NF; i++) $i = 8 } 1'; done
    printf '%s\n' 'Loop time of 2 on 1 procs for 10 steps with 100 atoms' "${3-}"
}
from_log() { log "$1" "$2" "${3-}" | hs-import --text --temperature 2 --volume 50 "${@:4}" >out; }
heat='compute s all stress/atom NULL virial; compute J all heat/flux k p s'

@test "a unit is understood however it is set off, or else refused" {
    for name in Pxy/GPa 'Pxy / GPa' 'Pxy in GPa' PxyGPa 'Pxy{gigapascal}' v_pxy_GPa 'Pxy [1e4 bar]' \
        'Pxy(J/mm^3)' 'Pxy (kN mm⁻²)'; do
        printf '%s\n' "n,$name" 1,2 2,2 | metal --stress 2
        near "$(last G_xy)" 216e-33 1e-42 # 2 GPa in 27 nm^3 for 4 fs
    done
    for pair in kB:1e8 MPa:1e6 mPa:1e-3 a.u.:2.9421016e13 eV/Å^3:1.602177e11; do
        printf '%s\n' "n,Pxy(${pair%:*})" 1,2 2,2 | metal --stress 2
        holds 'abs(x / (216e-42 * unit) - 1) < 1e-6' "x=$(last G_xy)" "unit=${pair#*:}"
    done
    for name in 'Pxy(mpa)' Pxy_mpa Pxy/furlong 'Pxy (10^5 Pa)' Pxy_eV_A3 Pxy_x1000_GPa GPa_xy Pxy/N; do
        printf '%s\n' "n,$name" 1,2 2,2 >table
        refuses 1 'not known here' metal --stress 2 table
        metal --stress 2 --stress-unit GPa table
        near "$(last G_xy)" 216e-33 1e-42
    done
    refuses 1 'another unit' metal --stress 2 --stress-unit bar < <(printf '%s\n' n,Pxy/GPa 1,2 2,2)
    refuses 2 'prefix in the right case' metal --stress 2 --stress-unit mpa table
}

@test "the headings of GPUMD, i-PI, CP2K and others give names, units and state" {
    printf '%s\n' '# Step | Time [fs] | T [K] | Volume [A^3] | Pxy [GPa]' '0 0 90 27000 2' '4 4 90 27000 2' >bars
    printf '%s\n' '# dump_thermo 4' '# dt_output 4.0e+00 fs' '# columns T sxx syy szz syz sxz sxy ax ay az bx by bz cx cy cz' \
        '90 1 1 1 1 1 2 30 0 0 5 30 0 0 0 30'{,} >gpumd
    printf '%s\n' '# column 1 --> time{femtosecond} : t' '# column 2 --> temperature{kelvin} : T' \
        '# column 3 --> volume : V' '# cols. 4-9 --> stress_md{megapascal} : s' {0,4}' 90 182205.03 1 1 1 2000 1 1' >ipi
    printf '%s\n' '#  Step Nr.   Time[fs]   Temp[K]   Volume [nm^3]   xy [bar]' '0 0 90 27 2e4' '8 4 90 27 2e4' >cp2k
    printf '%s\n' '# metal units' 'Time Temp v_vol Pxy' '0 90 27000 2e4' '0.004 90 27000 2e4' >titled
    for case in bars:Pxy 'gpumd:s??' 'ipi:stress_md[*]' cp2k:xy 'titled:Px*'; do
        hs-import --text --stress "${case#*:}" "${case%:*}" >out
        near "$(last G_xy)" 216e-33 1e-38
        [ "$(key temperature)" = 90 ]
        doubts
    done
    refuses 1 'give --units, or a unit with the number' hs-import --stress Pxy --volume 27000 bars
    hs-import --text --units real --stress Pxy titled >out
    doubts units
    printf '%s\n' '# stresses (GPa) at P = 1 atm' 'Pxy' 2 2 | metal --stress Pxy
    doubts units
    [ "$(key from.stress_unit)" = 'default: that of the units' ]
}

@test "a flux that no matter has is a wrong unit, and that cannot be accepted" {
    noise 3000 3 0.05 >gigapascal
    metal --stress 1,2,3 --stress-unit GPa gigapascal
    doubts
    [ "$(key from.stress_unit) $(key from.dt) $(key from.volume)" = 'option option option' ]
    for flux in '--stress 1,2,3' '--stress 1,2,3 --stress-unit eV/fm^3' '--heat-flux 1,2,3 --heat-flux-unit W/m^2'; do
        # shellcheck disable=SC2086
        metal $flux gigapascal
        doubts wrong-unit
    done
    [ "$(hs-helfand out | cell kappa_status 1)" = wrong-unit ]
    refuses 2 'cannot be accepted' hs-helfand --accept wrong-unit out
}

@test "sparse rows are in doubt down the pipe, until that is accepted" {
    noise 6000 3 1 0.7 | reduced --stress 1,2,3
    doubts
    noise 6000 3 1 0.2 >sparse
    sed p sparse | reduced --stress 1,2,3
    doubts sparse
    reduced --stress 1,2,3 sparse
    hs-helfand out >saved
    [ "$(cell eta_status 1 saved)" = sparse ]
    noise 6000 3 | reduced --stress 1,2,3
    hs-helfand out | hs-merge - saved >pooled
    [ "$(cell eta_status 1 pooled)" = sparse ]
    hs-helfand --accept sparse saved >out
    [ "$(cell eta_status 1 out) $(key accepted)" = 'ok sparse' ]
    reduced --stress 1,2,3 --accept sparse sparse 2>notes
    doubts
    [ ! -s notes ]
}

@test "running means, unlike components, a mean flux and a wandering energy are in doubt" {
    noise 50000 3 >flux
    awk 'NR <= 4000 { for (i = 1; i <= 3; i++) $i = (sum[i] += $i) / NR; print }' flux | reduced --stress 1
    [[ $(key doubt.outlier) == *'running average'* ]]
    awk '{ $2 *= 1.5 } 1' flux | reduced --stress 1,2,3
    doubts anisotropic
    head -n 3000 flux >short
    awk '{ $2 += 2 } 1' short | reduced --stress 1,2,3
    doubts driven
    awk '{ $2 += 0.6 } 1' short | reduced --stress 1,2,3
    doubts unrelaxed
    { echo 'Pxy KinEng PotEng' && cat short; } | reduced --stress Pxy
    doubts thermostat
    { echo 'Pxy KinEng PotEng' && awk '{ $3 = NR / 300 - $2 } 1' short; } | reduced --stress Pxy
    doubts
}

@test "a heat flux of unknown form, or of a mixture, is in doubt" {
    heat() { { echo "$1" && noise 3000 6 "$2"; } | hs-import --text --units lj --dt 0.1 --volume 500 --temperature 1 --heat-flux 1,2,3 "${@:3}" >out; }
    heat 'Jx Jy Jz a b c' 100 2>notes
    doubts
    [ "$(grep -c 'several species' notes) $(key from.heat_flux_form)" = '1 default: total' ]
    heat 'Jx Jy Jz a b c' 0.2
    doubts form
    heat 'v_Jx v_Jy v_Jz a b c' 100
    doubts form
    heat 'v_Jx v_Jy v_Jz a b c' 0.2 --heat-flux-form per-volume
    doubts
    heat 'Jx Jy Jz ux uy uz' 100
    doubts mixture
    heat 'Jx Jy Jz ux uy uz' 100 --current 'u=u?' --charge u=-2 --accept charges
    doubts
    near "$(last R_charge_z)" "$(last R_u_z | awk '{ printf "%.12g", -2 * $1 }')" 1e-6
    refuses 2 'given twice' heat '' 1 --current u=4,5,6 --current u=4,5,6
}

@test "a log's time step is checked by its report of speed, and a comment starts anywhere" {
    from_log 'units lj; timestep 0.002# reduced' Pxy '' --stress Pxy
    [ "$(key dt)" = 0.02 ]
    from_log 'units lj; echo screen' Pxy 'Performance: 864.000 tau/day, 5.000 timesteps/s' --stress Pxy
    [ "$(key dt) $(key from.dt)" = '0.02 file: its line Performance' ]
    from_log 'units real' Pxy 'Performance: 0.864 ns/day, 27.778 hours/ns, 5.000 timesteps/s' --stress Pxy
    [ "$(key dt)" = 2e-14 ]
    refuses 1 'no time step is known' from_log 'units lj; echo screen' Pxy '' --stress Pxy
    refuses 1 'give --units' from_log '' Pxy 'Performance: 0.864 ns/day, 27.778 hours/ns, 5.000 timesteps/s' --stress Pxy
    from_log 'units lj; timestep 0.002' Pxy '' --stress Pxy --timestep 0.005
    doubts timestep
}

@test "a log's definitions give the form and the unit, whatever the names" {
    # With a total of 8 for a time of 0.05, G is 0.4.
    for case in 'c_J[1]:40' 'v_a:20' 'v_b:0.1' 'v_c:40' 'v_d:20'; do
        from_log "units lj; $heat; variable a equal c_J[1]/vol; variable k equal 2^2; variable b equal \"v_k * c_J[1]\"
            variable c equal c_J[1]/count(all); variable d equal c_J[1]/(lx*ly*lz)
            thermo_style custom step ${case%:*}" Jx '' --heat-flux Jx
        near "$(last G_x)" "${case#*:}" 1e-9
        doubts
    done
    from_log 'units lj; variable s equal -pxy/1000; thermo_style custom step v_s' v_s '' --stress v_s
    near "$(last G_xy)" 20000 1e-6
    for commands in 'compute J all heat/flux k p s; compute s all stress/atom NULL' "${heat/J all/J liquid}" \
        "angle_style harmonic; $heat"; do
        from_log "units lj; $commands; thermo_style custom step c_J[1]" 'c_J[1]' '' --heat-flux 2
        doubts form
    done
    from_log "units lj; $heat; variable d equal c_J[1]-c_J[4]; thermo_style custom step v_d" Jx '' --heat-flux Jx
    doubts form
    from_log 'units lj; compute P all pressure NULL virial; thermo_style custom step c_P[4]' 'c_P[4]' '' --stress 2
    doubts form
    from_log "units lj; create_box 2 box; $heat; thermo_style custom step c_J[1]" 'c_J[1]' '' --heat-flux 2
    doubts mixture
}

@test "each fix spoils its own coefficients, also where the log is only a witness" {
    from_log 'units lj; fix 1 all nvt temp 2 2 1; unfix 1; fix 1 all nve' Pxy '' --stress Pxy
    doubts
    for case in 'nvt/omp:thermostat:zeta sound_modes' 'langevin:thermostat:eta zeta kappa D D_species' \
        'press/berendsen:barostat:eta zeta kappa shear' 'deform:driven:all'; do
        IFS=: read -r style word quantities <<<"$case"
        from_log "units lj; fix 1 all $style 2 2 1" Pxy '' --stress Pxy
        doubts "$word"
        [[ $(key "doubt.$word") == "$quantities"* ]]
    done
    log "units lj; timestep 0.002; fix 1 all nvt; $heat; variable J equal c_J[1]/vol" Press >run.log
    printf '%s\n' '# TimeStep v_J' '0 8' '10 8' | hs-import --text --temperature 2 --volume 50 --heat-flux v_J - run.log >out
    near "$(last G_x)" 8 1e-9
    doubts thermostat
}

@test "a log speaks for the run that wrote the file, and for the formulas that it printed" {
    {
        log 'units lj; timestep 0.002; fix 1 all langevin 2 2 1 1; dump d all atom 50 old/gas.*' Press
        log 'undump d; unfix 1; variable s equal pxy*10; fix p all print 10 "$(step*dt/4) ${s} $(vol:%g)" file flux' Press | sed 1d
        log 'unfix p; timestep 0.01' Press | sed 1d
    } >run.log
    foreign dump columns=id,x,y,z >gas.0
    hs-import gas.0 run.log | hs-corr >out
    [ "$(key dt)" = 0.1 ]
    doubts selected thermostat other-run # 12 of 100 atoms, and 950 of 10 steps
    printf '%s\n' 'Time Pxy Size' '0 80 50' '0.005 80 50' >flux
    hs-import --text --temperature 2 --stress Pxy flux run.log >out
    near "$(last G_xy)" 8 1e-9
    doubts
}

@test "means over atoms, parts of a stress, and walls are told by their commands" {
    from_log 'units lj; compute s all stress/atom NULL; compute m all reduce ave c_s[*]; thermo_style custom step c_m[1]' a '' --stress xx=a
    near "$(last G_xx)" -40 1e-9
    for commands in 'variable s equal pxx-pyy' 'compute t ions temp; thermo_modify temp t; variable s equal pxy' \
        'bond_style fene; compute P all pressure thermo_temp ke pair; variable s equal c_P[4]'; do
        from_log "units lj; $commands; thermo_style custom step v_s" v_s '' --stress v_s
        doubts form
    done
    for commands in 'boundary p p f' 'fix 2 wall setforce 0 0 0' '80 atoms in group mobile; fix 1 mobile nve'; do
        from_log "units lj; $commands" Pxy '' --stress Pxy
        doubts confined
    done
}

@test "each run that GPUMD appended has its own interval, and a unit is not spread by guess" {
    for interval in 100 4; do
        printf '%s\n' '# dump_thermo 4' "# dt_output $interval fs" '# columns T sxy ax by cz' '90 2 30 30 30'{,}
    done >thermo.out
    hs-import --text --stress sxy thermo.out >out
    near "$(last G_xy)" 216e-33 1e-42
    refuses 1 'uneven time steps' hs-import --stress sxy --log-run 1:2 thermo.out
    refuses 1 'only one names a unit' metal --stress 1,2 < <(printf '%s\n' '# Pxy Pxz (MPa)' '1 2' '1 2')
    printf '%s\n' '# time in fs' 'time Pxy' '0 1' '4 1' | hs-import --text --units metal --volume 9 --temperature 9 --stress Pxy >out
    doubts units
}

@test "extended XYZ has its times in the unit that it states, or its writer has" {
    xyz() { foreign xyz "columns=element,${2:-x,y,z}" "comment=$1 Lattice=\"{cell}\"" | hs-import --text "${@:3}" >out; }
    for comment in 'time={t} units="_JSON {{\"energy\": \"eV\", \"time\": \"ns\"}}"' 'time_ns={t}' 'time={t} time_unit=ns'; do
        xyz "$comment" '' --units metal
        [ "$(key dt)" = 2.5e-10 ]
        doubts
    done
    xyz 'Time={t} Properties=species:S:1:pos:R:3:unwrapped_position:R:3' q,q,q,xu,yu,zu --units metal
    [ "$(key dt)" = 2.5e-16 ]
    near "$(hs-corr --max-lag 2fs out | cell msd 9)" "$(foreign exact lag=8 | cut -d' ' -f4)e-20" 1e-23
    xyz 'Time={t}' '' --units metal
    doubts units
    xyz 'time={t}e2' '' --units metal
    doubts units
    xyz 'time={t}'
    [[ $(key doubt.units) == *'nothing states the unit of the time'* ]]
    # LAMMPS: at Angstrom/ps these atoms have some 4 K, and at Angstrom/fs a million times that.
    foreign xyz speed=5 columns=element,x,y,z,vx,vy,vz \
        'comment=Timestep= Time={t} Temperature=90 Lattice="{cell}" Properties=species:S:1:pos:R:3:vel:R:3' |
        sed 's/Timestep=/Timestep=x/' | hs-import --text >out
    [ "$(key dt) $(key from.units)" = '2.5e-13 file: metal' ]
}

@test "files are taken in the order of their steps, and gzip may be padded" {
    for first in 0 5 10; do foreign dump first=$first last=$((first + 4)) >d.$first.dump; done
    foreign dump last=14 | hs-import --dt 0.25 | hs-cat --text >whole
    { gzip <d.5.dump && head -c 1000 /dev/zero; } >padded && mv padded d.5.dump
    hs-import --dt 0.25 d.*.dump | hs-cat --text | cmp - whole
}

@test "a box that breathes moves no particle" {
    foreign dump columns=id,type,xs,ys,zs | awk '/^ITEM: TIMESTEP/ { frame++ } /^ITEM/ { box = /BOX/ }
        box && !/^ITEM/ { $2 += 0.2 * (frame % 2 - 0.5) } 1' | hs-import --units lj --dt 0.25 --mass 16,1 >out
    [ "$(key box_changes)" = yes ]
    near "$(hs-corr --max-lag 2 out | cell msd 9)" "$(foreign exact lag=8 | cut -d' ' -f4)" 1e-4
    refuses 1 'fixed' hs-corr -q out
}

@test "a total momentum that wanders shows a thermostat" {
    noise 300 48 | awk '{ print "ITEM: TIMESTEP\n" NR "\nITEM: NUMBER OF ATOMS\n16\nITEM: BOX BOUNDS pp pp pp"
        print "0 9\n0 9\n0 9\nITEM: ATOMS id x y z vx vy vz"
        for (i = 1; i <= 48; i++) x[i] += 0.1 * $i
        for (i = 1; i <= 48; i += 3) print i, x[i], x[i + 1], x[i + 2], $i, $(i + 1), $(i + 2) }' |
        hs-import --units lj --dt 0.1 | hs-helfand >out
    doubts thermostat
}

@test "particles bring their currents to the heat flux of the same run" {
    foreign dump columns=id,type,mass,x,y,z | sed '1i ITEM: UNITS\nlj' >gas
    { echo 'Step Jx Jy Jz' && seq 0 10 950 | awk '{ print $1, 1, 2, 3 }'; } >flux
    hs-import --text --timestep 0.005 --temperature 1 --charge 1,-1 --heat-flux 'J?' --heat-flux-form total gas flux >out
    [ "$(key dt) $(key flux_dt) $(key currents)" = '0.25 0.05 1 2 charge' ]
    doubts
    field() { awk -v name="$1" '$2 == name && frame { value = $4 } /^#@/ { frame = $2 == "frame" } END { print value }' out; }
    near "$(field G_y)" 9.5 1e-9
    holds 'abs(q - (a - b)) < 1e-9' "q=$(field R_charge_x)" "a=$(field R_1_x)" "b=$(field R_2_x)"
    awk 'NR > 1 { $1 += 3 } 1' flux | hs-import --text --timestep 0.005 --temperature 1 --heat-flux 'J?' gas - >out
    [[ $(key doubt.mixture) == kappa:* ]]
}
