#!/usr/bin/env bats
# Imported data at the far end of the pipe. One dump is read in each system of units, so the
# results must differ by the factors between the units alone.
load helpers

setup_file() {
    export dump=$BATS_FILE_TMPDIR/dump
    hs-sim -N 108 -n 0.4 --runs 1 --time 800 --dt 0.4 | hs-cat --to lammps |
        sed '/^ITEM: UNITS/,+1d' >"$dump"
}

poles() { hs-import "$@" | hs-corr -q --shells 5 | hs-fft | hs-polefit; }
scales() { holds 'abs(a / (b * factor) - 1) < 2e-3' "a=$1" "b=$2" "factor=$3"; }

@test "poles, limits and the comparison come out in SI" {
    poles --units lj --temperature 1 "$dump" >lj.poles
    printf 'eta,zeta,kappa\n0.4,0.1,1.7\n' >transport
    hs-extrap --compare transport --c-s 3 --c-p 2.7 --gamma 1.8 lj.poles >lj
    # The units, with the kelvin of kT = 1 and the SI values of a speed, a diffusivity and a viscosity.
    for system in 'metal 1.202724 100 1e-8 1.660539e-5' 'real 1202724 1e5 1e-5 1.660539e-2' \
        'si 7.242971e22 1 1 1'; do
        read -r units kelvin speed diffusivity viscosity <<<"$system"
        poles --units "$units" --temperature "$kelvin" "$dump" >si.poles 2>notes
        run ! grep 'check --' notes
        scales "$(cell c_s 1 si.poles)" "$(cell c_s 1 lj.poles)" "$speed"
        scales "$(cell Gamma_err 1 si.poles)" "$(cell Gamma_err 1 lj.poles)" "$diffusivity"
        awk -v u="$viscosity" 'BEGIN { print "eta,zeta,kappa\n" 0.4 * u "," 0.1 * u "," 1.7 * u }' >transport
        hs-extrap --compare transport --c-s 3 --c-p 2.7 --gamma 1.8 si.poles >si
        for name in value value_err helfand; do
            scales "$(of eta $name si)" "$(of eta $name lj)" "$viscosity"
            scales "$(of nu $name si)" "$(of nu $name lj)" "$diffusivity"
        done
        scales "$(of Gamma helfand si)" "$(of Gamma helfand lj)" "$diffusivity"
        hs-cat --pretty si | grep -qF 'Pa s'
    done
}

@test "without velocities, sound and heat have the same poles" {
    poles --units lj "$dump" >all
    sed '/^ITEM: ATOMS/s/ v\([xyz]\)/ f\1/g' "$dump" | poles --units metal >positions 2>notes
    for pair in c_s:100 D_T:1e-8; do
        name=${pair%:*}
        holds 'abs(a / factor - b) < e / 2' "a=$(cell "$name" 1 positions)" "factor=${pair#*:}" \
            "b=$(cell "$name" 1 all)" "e=$(cell "${name}_err" 1 all)"
    done
    grep -q 'whether the frames resolve sound' notes
    [ "$(cell nu 1 positions) $(cell status 1 positions)" = "nan $(cell status 1 all)" ]
}

@test "the crowded q of a tilted box still give a limit" {
    printf '%s\n' 'q c_s c_s_err' '2.366 1065 22' '2.746 1025 26' '2.831 1108 26' '3.061 1101 23' \
        '3.107 1073 16' '3.433 1122 26' '4.112 1150 28' '4.147 1119 17' '4.192 1146 20' | hs-extrap >limits
    holds 'abs(x - 1025) < e && e < x / 2' "x=$(of c_s value limits)" "e=$(of c_s value_err limits)"
}
