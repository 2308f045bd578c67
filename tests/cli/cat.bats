#!/usr/bin/env bats
# What hs-cat shows to people, which is what every tool shows on a terminal, and what it exports.
load helpers

# result KEY=VALUE... : a text result with the table on standard input, whose cells have spaces between.
result() {
    local sets=()
    for key; do sets+=(--set "$key"); done
    tr -s ' ' '\t' | hs-cat "${sets[@]}"
}

# on_terminal WIDTH COMMAND...
on_terminal() {
    SHELL=$BASH script -qec "stty cols $1; $(printf '%q ' "${@:2}")" /dev/null </dev/null | tr -d '\r'
}

water() {
    result units=si kind=transport "$@" <<'END'
density kT p p_err eta eta_err zeta zeta_err kappa kappa_err D D_err status eta_status zeta_status kappa_status D_status sigma sigma_err sigma_status
3.336e28 4.141947e-21 2e6 3e5 6.3e-4 6e-5 1.5e-3 2e-4 nan nan 2.6e-9 9e-11 thermostat ok thermostat no-data ok 430 15 ok
END
}

@test "SI is shown in the field's units, and the file stays as it was" {
    water >saved
    [ "$(hs-cat --pretty saved | head -n 3 | tr -s ' ' | sed 's/^ //')" = "\
density kT p eta zeta kappa D status sigma
1/nm^3 k_B K MPa mPa s mPa s W/(m K) 1e-9 m^2/s S/m
33.36 300 2.00(30) 0.630(60) 1.50(20)* nan 2.600(90) thermostat 430(15)" ]
    [ "$(cell eta 1 saved)" = 0.00063 ]
}

@test "where the rows are quantities, each has its unit; S is a time only in a spectrum" {
    result units=si >limits <<<$'quantity value value_err q_min\nc_s 1500 20 3e9\neta 1e-3 1e-4 3e9\nS0 0.06 0.01 3e9'
    [ "$(hs-cat --pretty limits | tail -n 3 | xargs)" = \
        'c_s 1500(20) m/s 3 eta 1.00(10) mPa s 3 S0 0.060(10) - 3' ]
    [ "$(result units=si <<<$'q omega S mine\n1e9 2e12 3e-12 7e-9' | hs-cat --pretty | xargs)" = \
        'q omega S mine 1/nm rad/ps ps SI 1 2 3 7e-09' ]
    [ "$(result units=si <<<$'q S S_A_B\n1e9 0.5 0.25' | hs-cat --pretty | xargs)" = 'q S S_A_B 1/nm 1 0.5 0.25' ]
}

@test "every unit of the table of quantities has a size" {
    sed -n 's/^    {"\([^" ]*\).*", &.*/\1/p' "$BATS_TEST_DIRNAME/../../common/result/quantity.c" |
        tr "*" A | sort -u >names
    grep -qx sigma names
    { xargs <names && sed 's/.*/1/' names | xargs; } | result units=si | hs-cat --pretty >shown
    run -1 grep -w 'nan\|inf\|SI' shown
}

@test "a row that is too wide for the terminal becomes a list, and loses no coefficient" {
    water 'doubt.thermostat=zeta: the thermostat damps the pressure, so take it away and run at constant energy' >saved
    on_terminal 60 hs-cat saved >shown
    run -1 grep -E '.{61}|kappa' shown
    grep -Eq '^zeta +1.50\(20\) +mPa s +thermostat$' shown
    grep -Eq '^sigma +430\(15\) +S/m +ok$' shown
    [[ $(xargs <shown) == *'doubt thermostat (zeta): the thermostat damps'*'constant energy' ]]
    on_terminal 200 hs-cat saved | grep -xF '* zeta: thermostat'
    hs-cat --list saved | grep -Eq '^eta +0.630\(60\) +mPa s +ok +shear viscosity$'
}

@test "a doubt is shown only with what it touches, and one that was accepted is named" {
    water 'doubt.form=kappa: check it' | hs-cat --pretty >shown
    run -1 grep form shown
    result kind=rdf 'doubt.sparse=eta: more rows' 'doubt.units=all: say which' <<<$'r g\n1 1' >rdf
    [ "$(hs-cat --pretty rdf | tail -n +3)" = 'doubt units (all): say which' ]
    [ "$(hs-cat --pretty --accept units rdf | tail -n +3)" = 'accepted: units' ]
}

# ions TIME SIDE X: a frame of a dump, whose first atom has the second type.
ions() {
    printf 'ITEM: UNITS\nmetal\nITEM: TIME\n%s\nITEM: TIMESTEP\n%s\nITEM: NUMBER OF ATOMS\n2\n' "$1" "$1"
    printf 'ITEM: BOX BOUNDS pp pp pp\n0 %s\n0 %s\n0 %s\n' "$2" "$2" "$2"
    printf 'ITEM: ATOMS id type element q x y z c_pe\n1 7 Cl -0.8 %s 1 1 -2.5\n2 3 Na 0.8 5 5 5 -1.5\n' "$3"
}

# The values of some columns for the last frame's first atom.
last_atom() {
    awk -v names="$*" '/^ITEM: ATOMS/ { for (i = 3; i <= NF; i++) at[$i] = i - 2; getline; last = $0 }
        END { $0 = last; n = split(names, name, " "); for (i = 1; i <= n; i++) print $at[name[i]] + 0 }' | xargs
}

@test "export keeps types, charges and energies, through either format" {
    { ions 0 10 1 && ions 1 10 2; } | hs-import --keep-drift >run.hs
    [ "$(hs-cat --to lammps run.hs | last_atom type q xu c_pe)" = '7 -0.8 2 -2.5' ]
    [ "$(hs-cat --to xyz run.hs | hs-import --keep-drift | hs-cat --to lammps | last_atom type q xu c_pe)" = \
        '7 -0.8 2 -2.5' ]
}

@test "a box that breathes is exported frame by frame, and gives the same paths again" {
    { ions 0 10 9 && ions 1 10.5 0.5 && ions 2 11 2; } | hs-import --keep-drift >run.hs
    hs-cat --to lammps run.hs >again.dump
    [ "$(grep -A 1 BOUNDS again.dump | grep '^0' | xargs)" = '0 10 0 10.5 0 11' ]
    near "$(last_atom x <again.dump | awk '{ print $1 % 11 }')" 2 1e-5
    for format in xyz lammps; do
        holds 'abs(now / was - 1) < 1e-5' "was=$(hs-cat run.hs --text | grep '^[-0-9]' | tail -n 2 | cut -f 1 | head -n 1)" \
            "now=$(hs-cat --to $format run.hs | hs-import --keep-drift --text | grep '^[-0-9]' | tail -n 2 | cut -f 1 | head -n 1)"
    done
}
