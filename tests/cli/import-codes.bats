#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for awk
# What the files of CP2K, i-PI, GPUMD and ASE show of a run, and what files show of each other.
load helpers

noise() { "$BATS_TEST_DIRNAME/../support/noise" -v "rows=$1" -v "columns=$2" -v "memory=${3-}"; }
key() { hs-cat --header out | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
import() { hs-import --text "$@" >out 2>notes; }

stress() {
    echo "#   Step   Time [fs]$(printf '     %s [bar]' {x,y,z}{x,y,z})"
    noise 3000 6 | awk '{ for (i = 1; i <= 6; i++) $i *= 100; print NR - 1, 2 * (NR - 1), $1, $4, $5, $4, $2, $6, $5, $6, $3 }'
}
# ener POTENTIAL: a formula in the kinetic energy's noise, $1, and another, $2.
ener() {
    echo '#     Step Nr.   Time[fs]   Kin.[a.u.]   Temp[K]   Pot.[a.u.]   Cons Qty[a.u.]   UsedTime[s]'
    noise 3000 2 | awk "{ print NR - 1, 2 * (NR - 1), 9 + \$1, 300 + \$1, $1, 0, 0.1 }"
}
cells() {
    echo "#   Step   Time [fs]$(printf '     %s [Angstrom]' {A,B,C}{x,y,z})    Volume [Angstrom^3]"
    noise 3000 1 | awk "{ print NR - 1, 2 * (NR - 1), 20, 0, 0, 0, 20, 0, 0, 0, 20, $1 }"
}
# frames COUNT SIDE SHIFT [HEIGHT]: of 64 atoms that take random steps; a formula may use n, the frame.
frames() {
    noise "$1" 96 0 | awk "{
        n = NR; side = $2; print 64; print \"Lattice=\\\"\" side, 0, 0, 0, 20, 0, 0, 0, 20 \"\\\"\"
        for (k = 1; k <= 96; k++) x[k] += \$k / 9 + (n == 1) * (k * k * 0.618 % 1) * (k % 3 ? 20 : ${4-20})
        shift += $3
        for (k = 1; k <= 96; k += 3) for (s = -1; s < 2; s += 2) print \"Ar\", s * x[k] + shift, s * x[k + 1], s * x[k + 2] }"
}

@test "CP2K's stress takes its state from the files beside it" {
    stress >run.stress
    ener '-$1' >run.ener
    cells 8000 >run.cell
    for units in '' '--units si'; do
        # shellcheck disable=SC2086
        import $units run.cell run.ener run.stress
        doubts
        near "$(key volume)" 8e-27 1e-36
        near "$(key temperature)" 300 1
    done
    import --temperature 330 run.cell run.ener run.stress
    doubts temperature
    ener '$2' >random.ener
    import run.cell random.ener run.stress
    grep -q 'thermostat (eta' notes
    ener '3 * sin(NR / 50) - $1' >smooth.ener
    import run.cell smooth.ener run.stress
    grep -q 'thermostat (eta.*MASSIVE' notes
    frames 61 37.8 0 >bohr.xyz
    import --dt 100fs bohr.xyz run.cell run.ener run.stress
    grep -q 'volume (all' notes
    paste run.stress random.ener | sed '1s/\t#//' | tr '\t' ' ' | import --volume 8nm^3
    grep -q 'thermostat (eta' notes
    cells '8000 + $1' >moving.cell
    import moving.cell run.ener run.stress
    doubts barostat
    head -n 900 run.ener >short.ener
    import --volume 8nm^3 short.ener run.stress
    doubts other-run
    refuses 1 'state alone' hs-import run.ener
}

@test "ASE's table of energies shows a thermostat to the frames" {
    frames 90 20 0 >run.xyz
    for case in '0:' '$2:thermostat'; do
        { echo 'Time[ps]      Etot[eV]     Epot[eV]     Ekin[eV]    T[K]' &&
            noise 900 2 | awk "{ print NR / 100, ${case%:*}, ${case%:*} - \$1, \$1, 300 + \$1 }"; } >md.log
        import --dt 100fs run.xyz md.log
        doubts "${case#*:}"
    done
    awk 'NR == 1 { print } NR % 15 == 2 { printf "%s %.1f %s %.1f %s\n", $1, $2, $3, $4, $5 }' md.log >short.log
    import --dt 100fs run.xyz short.log
    grep -q 'thermostat (eta' notes
}

@test "a table of the state gives the time step, and checks the times of the frames" {
    ener '-$1' >run.ener
    frames 61 20 0 >run.xyz
    import --dt 100fs --skip 20 run.xyz run.ener
    doubts
    import --dt 80fs run.xyz run.ener
    doubts timestep
    awk '/^Lattice/ { $0 = $0 " step=" 50 * n++ } 1' run.xyz >steps.xyz
    import steps.xyz run.ener
    doubts
    near "$(key dt)" 1e-13 1e-20
    stress | import --temperature 300 steps.xyz -
    near "$(key dt)" 1e-13 1e-20
    import --timestep 3fs steps.xyz run.ener
    doubts timestep
    stress | import --timestep 3fs --temperature 300 steps.xyz -
    grep -q 'timestep (all' notes
    awk '$1 > 2000 && !/^#/ { $2 = 4000 + 2.2 * ($1 - 2000) } 1' run.ener >restart.ener
    import --dt 100fs run.xyz restart.ener
    grep -q 'time step that changes' notes
}

@test "frames show a barostat to the fluxes, and the fluxes a wrong --dt to the frames" {
    stress >run.stress
    frames 61 20 0 >fixed.xyz
    frames 61 '20 + n % 2 / 9' 0 >breathing.xyz
    import --temperature 300 --dt 100fs fixed.xyz run.stress
    doubts
    import --temperature 300 --dt 100fs breathing.xyz run.stress
    doubts barostat
    import --temperature 300 --dt 10fs fixed.xyz run.stress
    doubts timestep
}

@test "a centre of mass that diffuses shows friction, but not one that drifts, or that of tracers" {
    dense() { frames 99 20 "$1" | awk '/^Ar/ { for (a = 0; a < 3; a++) $(2 + a) = $(2 + a) / 9 + int((NR - 3) % 66 / 4 ^ a) % 4 * 5 } 1'; }
    dense '$1 / 40' | import --dt 100fs
    doubts thermostat
    dense 0.1 | import --dt 100fs
    doubts
    frames 99 20 '$1 / 40' | import --dt 100fs
    doubts
    frames 99 20 0 | awk 'NR % 66 == 1 { print 3 } NR % 66 ~ /^[2357]$/' | import --dt 100fs
    doubts thermostat
}

@test "a pressure whose integral stays bound shows a barostat" {
    for case in '$1:' '9 * ($1 - last):barostat'; do
        noise 30000 2 0.8 | awk "{ smooth = 0.8 * smooth + ${case%:*}; last = \$1; print smooth, smooth, smooth, \$2 }" |
            import --stress xx=1,yy=2,zz=3,xy=4 --dt 1 --volume 1 --temperature 1
        doubts "${case#*:}"
    done
}

@test "path integrals show in i-PI's energies and in GPUMD's heading" {
    # beads NUMBER POTENTIAL: 100 atoms at 300 K have a kinetic energy of 0.1425 Hartree.
    beads() {
        printf '# column %s\n' '1 --> time{picosecond} : t' '2 --> temperature{kelvin} : T' '3 --> kinetic_md : K' \
            '4 --> potential : U'
        echo '# cols. 5-10 --> stress_md{megapascal} : S'
        noise 900 8 | awk "{ K = $1 * 0.1425 + \$7 / 999; print NR / 100, 300 + \$7, K, $2, \$1, \$2, \$3, \$4, \$5, \$6 }"
    }
    ipi=(--stress 'stress_md*' --volume 8nm^3)
    beads 1 -K | import "${ipi[@]}" --particles 100
    doubts
    beads 1 -K | import "${ipi[@]}"
    doubts
    beads 2 -K | import "${ipi[@]}" --particles 100
    doubts form
    beads 2 'sin(NR / 9) / 99' | import "${ipi[@]}" --accept thermostat
    doubts form
    { printf '# %s\n' 'dump_thermo 1' 'dt_output 4 fs' \
        'columns T_target KE_quantum PE sxx syy szz syz sxz sxy ax ay az bx by bz cx cy cz' &&
        noise 900 6 | sed 's/.*/300 1 -1 & 20 0 0 0 20 0 0 0 20/'; } | import --temperature 300
    grep -q 'thermostat (eta.*path integral' notes
    grep -q 'form (eta.*kinetic part' notes
}

@test "i-PI's columns for one species or for beads are understood" {
    # with NAME OPTION...
    with() {
        { printf '# column %s\n' '1 --> time{picosecond} : t' "2 --> $1{kelvin} : T" &&
            echo '# cols. 3-8 --> stress_md{megapascal} : S' && noise 900 7 | awk '{ $1 += 300; print NR / 100, $0 }'; } |
            import --stress 'stress_md*' --volume 8nm^3 "${@:2}"
    }
    with 'temperature(Ar)'
    doubts
    grep -q 'a thermostat may go unnoticed' notes
    near "$(key temperature)" 300 1
    for name in 'temperature(nm=0)' kinetic_cv; do
        with "$name" --temperature 300
        doubts form
    done
}

@test "i-PI's temperature alone shows a thermostat, by its variance" {
    for case in 0.05: 0.08:thermostat; do
        { printf '# column %s\n' '1 --> time{picosecond} : t' '2 --> temperature{kelvin} : T' &&
            echo '# cols. 3-8 --> stress_md{megapascal} : S' &&
            noise 3000 7 | awk -v spread="${case%:*}" '{ $1 = 300 * (1 + spread * $1); print NR / 100, $0 }'; } |
            import --stress 'stress_md*' --volume 8nm^3 --particles 100
        doubts "${case#*:}"
    done
}

@test "GPUMD's frames have the kinetic energy in their stress, and its table shows frozen atoms" {
    for case in '-$1:' '$2:thermostat'; do
        noise 300 2 | awk "{ K = 9 + \$1; printf \"1\nTime=%d Lattice=\\\"10 0 0 0 10 0 0 0 10\\\" energy=%.9g\", 100 * NR, ${case%:*} - 99 }"' {
            printf " virial=\"%.9g 0 0 0 0 0 0 0 0\" stress=\"0 0 0 0 0 0 0 0 %.9g\"\nAr %g 1 1\n", $2, (2 * K + $2) / 1000, NR / 99 }' | import
        doubts "${case#*:}"
    done
    for case in 100: 128:confined; do
        { printf '# %s\n' 'dump_thermo 1' "num_atoms ${case%:*}" 'dt_output 4 fs' 'columns T KE PE sxx syy szz syz sxz sxy lx ly lz' &&
            noise 900 6 | awk '{ for (i = 1; i <= 6; i++) $i /= 20; print 300, 3.878, -1, $0, "20 20 20" }'; } | import
        doubts "${case#*:}"
    done
}

@test "frames that repeat without a time are in doubt" {
    frames 9 20 0 >run.xyz
    tail -n 66 run.xyz | cat run.xyz - | import --dt 100fs
    doubts timestep
}

@test "a stress with too few digits is said to have them" {
    noise 900 1 | awk '{ printf "%.0f\n", $1 / 2 }' | import --stress 1 --dt 1 --volume 1 --temperature 1
    grep -q 'sparse (eta.*too few digits' notes
}

@test "CP2K's stress is in doubt where rigid bonds cross the box" {
    stress >run.stress
    for case in 0: 20:form; do
        frames 61 20 0 | awk -v image="${case%:*}" '/^Lattice/ { $0 = $0 " Properties=species:S:1:pos:R:3:mol:I:1" }
            /^Ar/ { $5 = int((NR - 1) % 66 / 2) } /^Ar/ && NR % 2 { x = $2; y = $3; z = $4 }
            /^Ar/ && NR % 2 == 0 { $2 = x + cos(NR) / 9; $3 = y + sin(NR) / 9; $4 = z + image * ($5 == 9) } 1' CONVFMT=%.9g |
            import --temperature 300 --dt 100fs - run.stress
        doubts "${case#*:}"
    done
}

@test "frames that may hide a species leave a heat flux in doubt" {
    { echo 'Time[fs] Jx[eV*A/fs]' && noise 3000 1 | awk '{ print 2 * (NR - 1), $1 }'; } >heat.dat
    heat=(--heat-flux Jx --temperature 300 --dt 100fs run.xyz heat.dat)
    frames 61 20 0 >run.xyz
    import "${heat[@]}"
    doubts
    import --keep-drift "${heat[@]}"
    doubts mixture
    frames 61 20 0 | awk '/^Lattice/ { $0 = $0 " Properties=species:S:1:pos:R:3:mass:R:1" } /^Ar/ { $5 = NR % 66 < 9 ? 38 : 40 } 1' >run.xyz
    import --accept thermostat "${heat[@]}"
    grep -q 'species (kappa).*several masses' notes
}

@test "GPUMD's charge current has its own unit" {
    { printf '# %s\n' 'compute_dpdt 5' 'columns time_fs dpdt_x dpdt_y dpdt_z' && noise 900 3 | awk '{ print 5 * NR, $0 }'; } >dpdt.out
    for units in real metal; do
        import --charge-current dpdt_x,dpdt_y,dpdt_z --units $units --volume 8000 --temperature 300 dpdt.out
        column R_charge_x out | tail -n 1 >$units
    done
    holds 'abs(real / metal - 1) < 1e-9' "real=$(cat real)" "metal=$(cat metal)"
}

@test "i-PI's stress_cv lacks the kinetic part" {
    { echo '# column 1 --> time{picosecond} : t' && echo '# cols. 2-7 --> stress_cv{megapascal} : S' &&
        noise 900 6 | awk '{ for (i = 1; i <= 6; i++) $i *= 50; print NR / 100, $0 }'; } |
        import --stress 'stress_cv*' --volume 8nm^3 --temperature 300 --particles 100
    doubts form
}

@test "a stress that lacks the virial is in doubt, but not that of a gas" {
    # ideal ATOMS DIAGONAL OPTION...: the stress of so many free atoms at 300 K in 8 nm^3, in MPa.
    ideal() {
        noise 9000 6 0 | awk -v n="$1" -v k="$2" '{ for (i = 1; i <= 6; i++) $i *= 0.5177 * sqrt(n) * (i < 4 ? k : 1)
            for (i = 1; i <= 3; i++) $i += 0.5177 * n } 1' |
            import --stress-unit MPa --dt 4fs --volume 8nm^3 --temperature 300 --accept sparse "${@:3}"
    }
    ideal 160 1.4 --stress 1,2,3,4,5,6
    doubts form
    ideal 160 1.4 --stress 4,5,6 --particles 160
    doubts form
    ideal 160 1.4 --stress 4,5,6 --particles 80
    doubts
    ideal 16 1.4 --stress 1,2,3,4,5,6 --particles 16
    doubts
    ideal 16 5 --stress 1,2,3,4,5,6
    doubts anisotropic
}

@test "i-PI's own XYZ has its cell and units in its comment" {
    xyz() { for step in 0 10; do printf '%s\n' 1 "# CELL(abcABC): 2 2 4 90 90 60 Step: $step Bead: 0 $1" "Ar 1.$((step / 10)) 0 0"; done; }
    xyz 'positions{atomic_unit} cell{nanometer}' | import --timestep 1fs
    doubts
    near "$(key volume)" 1.3856406e-26 1e-32
    near "$(key dt)" 1e-14 1e-20
    grep -q $'5\\.82094[0-9]*e-11\t' out
    { echo '# Step Time[fs] Pxy[bar]' && noise 6 1 | awk '{ print 2 * NR - 2, 2 * NR - 2, $1 }'; } >rows
    xyz 'positions{angstrom} cell{nanometer}' >run.xyz
    import --stress Pxy --temperature 300 run.xyz rows
    doubts
    xyz 'forces{atomic_unit} cell{angstrom}' | refuses 1 'file of positions' hs-import --timestep 1fs
}

@test "GPUMD's frames must be of the run that is taken of its table" {
    for _ in 1 2; do
        printf '# %s\n' 'dump_thermo 1' 'dt_output 4 fs' 'columns T KE PE sxx syy szz syz sxz sxy ax ay az bx by bz cx cy cz'
        noise 900 6 | awk '{ for (i = 1; i <= 6; i++) $i /= 20; print 300, 1, -1, $0, "20 0 0 0 20 0 0 0 20" }'
    done >thermo.out
    frames 72 20 0 | awk '/^Lattice/ { $0 = "Time=" 100 * ++n " " $0 " virial=\"0\"" } 1' >dump.xyz
    import dump.xyz thermo.out
    doubts other-run
    import --log-run 1:2 dump.xyz thermo.out
    doubts
}

@test "a film shows in its frames, and in its pressures" {
    stress >run.stress
    frames 61 20 0 3 | import --temperature 300 --dt 100fs - run.stress
    doubts confined
    awk '!/^#/ { $11 += 80 } 1' run.stress | import --temperature 300 --volume 8nm^3
    doubts anisotropic
}

@test "i-PI's table of energies shows any thermostat to its frames, whose beads are no runs" {
    xyz() {
        for step in 0 10; do
            printf '%s\n' 1 "Lattice=\"9 0 0 0 9 0 0 0 9\" Properties=species:S:1:pos:R:3:x_centroid:R:3 ipi_comment=\"Step: $step Bead: $1\"" \
                "Ar 0 0 0 1.$((step / 10)) 1 1"
        done
    }
    xyz 0 >0.xyz
    for case in 0: '3 * sin(NR / 120):thermostat'; do
        { printf '# column %s\n' '1 --> step : s' '2 --> temperature : T' '3 --> pot_component(0) : U' &&
            noise 3000 1 | awk "{ print NR - 1, 9.5e-4 + \$1 / 1e6, ${case%:*} - \$1 }"; } >run.out
        import --timestep 1fs 0.xyz run.out
        doubts "${case#*:}"
        near "$(key temperature)" 300 1
    done
    grep -q 'thermostat (eta.*GLE' notes
    grep -q $'\t1e-10\t1e-10' out
    xyz 1 >1.xyz
    run -1 import --timestep 1fs 0.xyz 1.xyz
    grep -q 'another bead' notes
}

@test "ASE's stress is in doubt where the velocities show constraints" {
    { echo 'Time[ps]      Etot[eV]     Epot[eV]     Ekin[eV]    T[K]      ---------------------- stress [GPa] -----------------------' &&
        noise 900 6 | awk '{ for (i = 1; i <= 6; i++) $i /= 20; print (NR - 1) / 250, 0, -1, 1, 300, $0 }'; } >md.log
    for case in 19.63: 17:form; do
        frames 37 20 0 | awk -v v="${case%:*}" '/^Lattice/ { $0 = $0 " Properties=species:S:1:pos:R:3:momenta:R:3"; n++ }
            /^Ar/ { p = (NR + n) % 2 ? v : -v; $0 = $0 " " p / 19.3 " " p / 19.3 " " p / 19.3 } 1' >run.xyz
        import --stress Sxx,Syy,Szz,Syz,Sxz,Sxy --dt 100fs --accept temperature,thermostat run.xyz md.log
        doubts "${case#*:}"
    done
}

@test "bonds that turn without stretching put i-PI's stress and temperature in doubt" {
    { printf '# column %s\n' '1 --> time{picosecond} : t' '2 --> temperature{kelvin} : T' &&
        echo '# cols. 3-8 --> stress_md{megapascal} : S' && noise 900 7 | awk '{ $1 += 300; print (NR - 1) / 250, $0 }'; } >run.out
    for case in 0.01: '0:form temperature'; do
        frames 37 20 0 | awk -v stretch="${case%:*}" '/^Ar/ && NR % 2 { x = $2; y = $3; z = $4 }
            /^Ar/ && NR % 2 == 0 { r = 0.1 * (1 + stretch * sin(NR)); $2 = x + r * cos(NR); $3 = y + r * sin(NR); $4 = z }
            1' CONVFMT=%.9g >run.xyz
        import --stress 'stress_md*' --dt 100fs run.xyz run.out
        doubts "${case#*:}"
    done
}

@test "i-PI's energies may each have a unit of their own" {
    { printf '# column %s\n' '1 --> time{picosecond} : t' '2 --> kinetic_md{electronvolt} : K' '3 --> potential : U' &&
        echo '# cols. 4-9 --> stress_md{megapascal} : S' &&
        noise 900 7 | awk '{ K = 3.878 + $1 / 9; $1 = K " " (-K / 27.2114); print NR / 100, $0 }'; } |
        import --stress 'stress_md*' --volume 8nm^3 --temperature 300 --particles 100
    doubts
}

@test "GPUMD's heat flux is the sum of two parts, in a unit of its own" {
    noise 900 6 >compute.out
    state=(--dt 4fs --volume 8nm^3 --temperature 300)
    import --heat-flux 1,2,3 "${state[@]}" compute.out
    doubts form
    awk '{ print $1 + $4, $2 + $5, $3 + $6 }' compute.out |
        import --heat-flux 1,2,3 --heat-flux-unit '0.0982269 eV*A/fs' "${state[@]}"
    whole=$(column G_y out | tail -n 1)
    import --heat-flux 1+4,2+5,3+6 "${state[@]}" compute.out
    doubts
    holds 'abs(sum / whole - 1) < 1e-4' "whole=$whole" "sum=$(column G_y out | tail -n 1)"
    { echo 'a+b a b' && noise 9 3; } | import --heat-flux a+b --dt 1 --volume 1 --temperature 1
    near "$(column G_x out | sed -n 2p)" "$(noise 2 3 | awk '{ sum += $1 / 2 } END { print sum }')" 1e-5
    mkdir two && noise 900 12 >two/compute.out
    import --heat-flux 1+4,2+5,3+6 "${state[@]}" two/compute.out
    doubts form
    noise 900 12 >thermo.out
    refuses 1 'not parts of one table' hs-import --heat-flux 1,2,3 "${state[@]}" compute.out thermo.out
}

@test "any table without the fluxes tells of the run, also GPUMD's beside its heat flux" {
    # thermo POTENTIAL
    thermo() {
        printf '# %s\n' 'dump_thermo 1' 'dt_output 12 fs' 'columns T KE PE sxx syy szz syz sxz sxy ax ay az bx by bz cx cy cz'
        noise 300 6 | awk "{ print 300 + \$1, \$1, $1, \$0, 20, 0, 0, 0, 20, 0, 0, 0, 20 }"
    }
    noise 900 6 >compute.out
    heat=(--heat-flux '1+4,2+5,3+6' compute.out thermo.out)
    thermo '-$1' >thermo.out
    import --dt 4fs "${heat[@]}"
    doubts
    near "$(key volume)" 8e-27 1e-36
    near "$(key temperature)" 300 1
    import --dt 1fs "${heat[@]}"
    doubts timestep
    { thermo '$2' && thermo '-$1'; } >thermo.out
    import --dt 4fs "${heat[@]}"
    doubts
    import --dt 4fs --log-run 1 "${heat[@]}"
    grep -q 'thermostat (eta zeta kappa' notes

    { echo '# TimeStep Pxy' && noise 900 1 | awk '{ print NR, $1 }'; } >stress.dat
    { echo '# TimeStep v_temp v_vol v_pe v_ke' && noise 900 2 | awk '{ print NR, 2 + $1 / 99, 50, $2, $1 }'; } >state.dat
    import --units lj --timestep 0.1 --stress Pxy state.dat stress.dat
    doubts thermostat
    grep -q 'state.dat gives no flux' notes
    [ "$(key volume)" = 50 ]
    frames 9 20 0 >run.xyz
    paste stress.dat state.dat | sed '1s/\t# TimeStep/ n/; s/\t/ /' | refuses 1 'say where its fluxes are' hs-import run.xyz -
}
