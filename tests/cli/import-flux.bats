#!/usr/bin/env bats
# Fluxes from tables.
load helpers

import() { hs-import --text --units lj --volume 10 --temperature 1 "$@"; }
last() { column "$1" "${2:-out}" | tail -n 1; }
says() { "${@:2}" >out 2>notes && grep -qF -- "$1" notes; }

# The integrals up to t = 1 are 1, 3 and -0.5.
clean() { printf '%s\n' 'Step Pxy Pxz Jx' '0 0.5 3 0' '10 1 3 -0.5' '20 1.5 3 -1'; }

@test "a stress is multiplied by the volume, a heat flux is not, unless their forms say so" {
    clean | import --timestep 0.05 --stress Pxz,Pxy --heat-flux Jx >out
    [ "$(last t) $(last G_xy) $(last G_xz) $(last G_x)" = "1 10 30 -0.5" ]
    clean | import --dt 0.5 --stress 2 --stress-form total --heat-flux 4 \
        --heat-flux-form per-volume >out
    [ "$(last G_xy) $(last G_x)" = "1 -5" ]
    clean | import --dt 0.5 --stress yz=Pxy,zy=Pxz --heat-flux Jx --heat-flux-form per-atom \
        --particles 8 >out
    [ "$(last G_yz) $(last G_x)" = "20 -4" ]
}

@test "moments come out in SI" {
    clean | import --units metal --dt 0.5 --stress Pxy --heat-flux Jx >out
    near "$(last G_xy)" 1e-36 1e-46              # bar, 10 A^3, ps
    near "$(last G_x)" -0.801088317e-29 1e-38    # eV A
    clean | import --units real --dt 0.5 --stress Pxy --heat-flux Jx >out
    near "$(last G_xy)" 1.01325e-39 1e-49        # atm, 10 A^3, fs
    near "$(last G_x)" -3.473847729e-31 1e-39    # kcal/mol A
    printf 'time (fs),Pxy (GPa)\n0,1\n2,1\n' | import --units metal --stress Pxy >out
    near "$(last G_xy)" 2e-35 1e-45
    printf '%s\n' '@ xaxis label "Time (ps)"' '@ s0 legend "Temperature"' '@ s1 legend "Pres-XY"' \
        '@ s2 legend "Volume"' '0 290 1 27' '2 310 1 27' | hs-import --text --stress pres-xy >out
    near "$(last G_xy)" 54e-34 1e-44
    grep -qx $'#: temperature\t300' out
}

@test "a flux with an exponential correlation gives its Green-Kubo integral" {
    awk 'BEGIN { a = exp(-0.1); b = sqrt(12 * (1 - a * a)); s = 1; print "xy Jx Pxx"
        for (i = 0; i < 60000; i++) {
            for (k = 0; k < 3; k++) { s = s * 16807 % 2147483647; x[k] = a * x[k] + b * (s / 2147483647 - 0.5) }
            print x[0], 4 * x[1], 5 + x[2] + i / 20000 } }' >flux
    hs-import --units lj --dt 0.1 --volume 10 --temperature 2 --stress Pxx flux 2>notes |
        hs-helfand >longitudinal
    near "$(sed -n 's/.*the pressure drifts by \([^ ]*\).*/\1/p' notes)" 3 0.25
    near "$(last p longitudinal)" 6.5 0.06
    holds 'abs(x - 5) < 3 * e && e < 0.6' "x=$(last eta_l longitudinal)" "e=$(last eta_l_err longitudinal)"
    hs-import --units lj --dt 0.1 --volume 10 --temperature 2 --stress xy --heat-flux Jx flux |
        hs-helfand >result
    holds 'abs(x - 5) < 3 * e && e < 0.6' "x=$(last eta result)" "e=$(last eta_err result)"
    holds 'abs(x - 0.4) < 3 * e && e < 0.05' "x=$(last kappa result)" "e=$(last kappa_err result)"
    awk 'NR % 20 == 1' flux >sparse
    says "too far apart to resolve the flux" import --dt 2 --stress xy sparse
    says "more than it fluctuates" import --dt 2 --stress xy=Pxx sparse
}

@test "tables as people save them give the moments of the clean one" {
    clean | import --timestep 0.05 --stress Pxy --heat-flux Jx | grep -v run_id >expected
    clean | sed 's/ /;/g; s/\./,/g; s/$/\r/' >semicolons
    { printf '\xef\xbb\xbfRun 7, second try\n\n' && clean | sed 's/ /,/g; 2G'; } >titled
    clean | tr ' a-z' '\tA-Z' | iconv -t UTF-16 >wide
    clean | sed '1s/^/# /; s/0\.5/5.0D-01/' | head -c -1 | gzip >fortran
    { clean | head -n 3 && clean | sed 2d; } >restarted
    for file in semicolons titled wide fortran restarted; do
        import --timestep 0.05 --stress Pxy --heat-flux Jx $file | grep -v run_id | cmp - expected
    done
}

@test "what is missing or uneven is named" {
    clean >flux
    edited() { sed "$1" flux | import --timestep 1 --stress Pxy "${@:2}"; }
    refuses 1 "line 4: uneven time steps" edited '4s/20/30/'
    refuses 1 "line 3: column Pxy is empty or not finite" edited '3s/ 1 / nan /'
    refuses 1 "line 2: there is no step or time here" edited '2s/^0/NA/'
    refuses 1 "there is no column Pxy" edited '1s/Pxy/Pyz/'
    refuses 1 "the box changes" hs-import --dt 1 --stress Pxz < <(sed 's/Pxy/Volume/' flux)
    refuses 1 "line 2: no temperature is known" hs-import --dt 1 --volume 1 --stress Pxy flux
    refuses 1 "line 2: no volume is known" hs-import --dt 1 --temperature 1 --stress Pxy flux
    refuses 1 "no time step is known" import --stress Pxy flux
    refuses 1 "looks like kelvin" hs-import --dt 1 --volume 1 --temperature 300 --stress Pxy flux
    refuses 1 "The columns are: Step, Pxy, Pxz, Jx" hs-import flux
    refuses 2 "cannot tell which component" import --stress a,b,c,d flux
    refuses 2 "at most three" import --heat-flux a,b,c,d,e,f flux
    refuses 1 "the same row" import --dt 1 --stress 1 < <(yes 1)
    printf '30 2' >>flux
    refuses 1 "cut short; --salvage" import --dt 1 --stress Pxy flux
    says "keeping the whole rows" import --dt 0.5 --stress Pxy --salvage flux
    [ "$(last G_xy)" = 10 ]
}

@test "a bad cell in a plain table is reported with its own line" {
    printf 'q t F\n#DIV/0! 0 1\n1 1 0.5\n1 2 0.2\n' >table
    refuses 1 "line 2:" hs-cat table
    printf 'density,eta\n0.5,0.55(3)\n' >table
    refuses 1 "line 2: '0.55(3)' in column eta is not a number" hs-hydro table
}

@test "blanks in the names of a plain table stand for underscores" {
    printf 'Q;C S;C S Err\n1;5;0,1\n2;5;0,1\n3;5;0,1\n' | hs-extrap >limits
    near "$(cell value 1 limits)" 5 1e-9
    holds 'e > 0.05' "e=$(cell stat_err 1 limits)"
}

@test "a row that has lost its density is not compared" {
    printf 'q,eta\n1,5\n2,5\n3,5\n' >poles
    printf 'density,eta\n,4\n0.5,6\n' >transport
    [ "$(hs-extrap --set density=0.5 --compare transport poles | cell helfand 1)" = 6 ]
}

@test "a unit in a column's name is applied, however it is written" {
    # 2 GPa in 3 nm^3 for 4 ps.
    for names in 'Time (ps),Pxy (GPa),Volume (nm^3),T[K]' 'time_ps,Pxy_GPa,vol_nm3,temp_K' \
        't[ps],Pxy(GPa),Volume [nm**3],Temp' $'t (ps),Pxy (GPa),Vol,Temp\n-,-,nm^3,K'; do
        printf '%s\n' "$names" 0,2,3,90 4,2,3,90 | hs-import --text --units real --stress Pxy >out
        near "$(last G_xy)" 24e-30 1e-39
    done
    printf '%s\n' '@ xaxis label "Time (ps)"' '@ s0 legend "Pres-XY"' '@ s1 legend "Volume"' \
        '0 2e4 3' '4 2e4 3' | hs-import --text --units real --temperature 90 --stress 2 >out
    near "$(last G_xy)" 24e-30 1e-39
    printf '%s\n' 'Time[ps]  T[K]  ---------- stress [GPa] ----------' '0 90 7 7 7 5 6 2' \
        '4 90 7 7 7 5 6 2' | hs-import --text --units metal --volume 3000 --stress 6,7,8 >out
    near "$(last G_xy)" 24e-30 1e-39
    heat() { printf '%s\n' "n,Jx ($1)" 1,2 2,2 | import --units metal --dt 4 --heat-flux Jx "${@:2}" >out; }
    heat W/m^2
    near "$(last G_x)" 80e-42 1e-50
    heat 'J/(nm2 ps)'
    near "$(last G_x)" 80e-12 1e-20
    heat 'kJ/mol*nm/ps'
    near "$(last G_x)" 1.32843125e-29 1e-37
    refuses 1 'is per volume' heat W/m^2 --heat-flux-form total
    refuses 1 'not known here' heat GPa
    refuses 1 'not known here' heat Btu/ft^2/h
    says 'no unit or order' import --dt 1 --stress 2 < <(printf '%s\n' 'stress in GPa' '1 2' '2 3')
}

@test "a stress given by number takes its component from the file's name for it" {
    table() { printf '%s\n' "$1" '1 2 3 4 5 6' '1 2 3 4 5 6' | import --dt 1 --stress "$2"; }
    table 'Pxx Pxy Pxz Pyy Pyz Pzz' 1,2,3,4,5,6 >out
    [ "$(last G_xy) $(last G_yy) $(last G_zz)" = '20 40 60' ]
    table "$(echo 'c_p['{1..6}']')" 'c_p[*]' >out
    [ "$(last G_yy) $(last G_yz)" = '20 60' ]
    refuses 1 'column Pxy does not fit its place' table 'a Pxy c d e f' 1,2,3,4,5,6
    refuses 1 'the mean pressure' table 'Press b c d e f' Press
    refuses 1 'without the kinetic part' table 'Vir-XY b c d e f' Vir-XY
}

@test "a column that never moves, a temperature ramp and ready correlations are refused" {
    awk 'BEGIN { print "Temp Pxy Pxz"
        for (i = 0; i < 4000; i++) print 2 - i / 4000 + sin(i) / 10, sin(i / 9), 0 }' >flux
    refuses 1 'column Pxz is always 0' import --dt 1 --stress Pxy,Pxz flux
    refuses 1 'goes from about 2 to 1,' hs-import --dt 1 --volume 1 --stress Pxy flux
    says 'not one state' import --dt 1 --stress Pxy flux
    printf '# %s\n' 'Time-correlated data for fix a' 'Timestep Number-of-time-windows' >correlations
    refuses 1 'fix ave/correlate' import --dt 1 --stress 4 correlations
}
