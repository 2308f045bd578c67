#!/usr/bin/env bats
load helpers

# points 'D_T' ERROR FIRST_Q: ten shells of a box, with D_T an awk expression in q.
points() {
    awk -v first="$3" "BEGIN {
        print \"q D_T D_T_err\"
        for (k = 1; k <= 10; k++) { q = first * sqrt(k); printf \"%.12g %.12g %g\n\", q, $1, $2 } }"
}

covers() {
    holds "abs(value - $2) < 2 * error && error < $3" "value=$(of "$1" value)" "error=$(of "$1" value_err)"
}

@test "hydrodynamics gives back the coefficients put in" {
    for state in '-n 0.471' '-n 0.884' '-n 0.144 -N 2048' '-n 0.6 --form small-q'; do
        # shellcheck disable=SC2086
        hs-hydro $state | tee theory.tsv | hs-fft | hs-polefit | hs-extrap >limits.tsv
        for name in c_s Gamma D_T eta; do
            holds 'abs(out / put - 1) < 0.005' "out=$(of $name value)" \
                "put=$(hs-cat --header theory.tsv | awk -v key=$name '$1 == key { print $2 }')"
        done
    done
}

@test "the error covers a curve that is no line, and the paper's does not" {
    points '2 / sqrt(1 + 0.8 * q * q)' 0.003 0.5 >bent
    hs-extrap bent >limits.tsv
    covers D_T 2 0.06
    holds 'error > noise' "error=$(of D_T value_err)" "noise=$(of D_T stat_err)"
    hs-extrap --method paper bent >limits.tsv
    holds '2 - value > 4 * error' "value=$(of D_T value)" "error=$(of D_T value_err)"
}

@test "--method paper is the unweighted line, with the textbook error" {
    printf 'q eta eta_err\n1 1 9\n2 4.5 0.001\n3 8 1\n4 17 1\n' | hs-extrap --method paper >limits.tsv
    # x = 1, 4, 9, 16: Sxx = 129, Sxy = 134.25 and Syy = 141.6875.
    holds 'abs(v - (7.625 - 7.5 * 134.25 / 129)) < 1e-9' "v=$(of eta value)"
    holds 'abs(e^2 - (141.6875 - 134.25^2 / 129) / 2 * (1 / 4 + 7.5^2 / 129)) < 1e-9' "e=$(of eta value_err)"
}

@test "a larger box narrows the limit, and a small one is flagged with the size needed" {
    points '2 / (1 + 0.5 * q * q)' 0.01 0.9 >small
    points '2 / (1 + 0.5 * q * q)' 0.01 0.25 >large
    hs-extrap --set particles=100 small >limits.tsv 2>notes
    [ "$(of D_T status)" = not-hydrodynamic ]
    covers D_T 2 0.6
    grep -q "at least N = $(of D_T particles_needed)" notes
    hs-extrap small large >limits.tsv
    [ "$(of D_T status)" = ok ]
    covers D_T 2 0.02
}

@test "slow stress relaxation puts sound in doubt, and heat only in a smaller box" {
    for case in '0.4 ok' '0.7 not-hydrodynamic'; do
        awk -v q="${case% *}" 'BEGIN { print "q c_s D_T tau_shear"
            for (k = 1; k <= 5; k++) print q * sqrt(k), 11 - 0.2 * k, 3 - 0.1 * k, 0.2 }' | hs-extrap >limits.tsv
        [ "$(of c_s status) $(of D_T status)" = "not-hydrodynamic ${case#* }" ]
    done
}

@test "a gas whose shear mode is not hydrodynamic puts the sound damping in doubt too" {
    awk 'BEGIN { print "q c_s Gamma nu"
        for (k = 1; k <= 5; k++) print 0.4 * sqrt(k), 1.8, 1.6 - 0.05 * k, 1.4 - 0.1 * k }' | hs-extrap >limits.tsv
    [ "$(of c_s status) $(of Gamma status)" = "ok not-hydrodynamic" ]
}

@test "noise that all rows share does not average away" {
    {
        printf '#hs-stream 1\n#: kind\tpoles\n#@ table\n#| q:f64\teta:f64\teta_err:f64\nq\teta\teta_err\n'
        for q in 1 2 3 4 5 6; do printf '0.%d\t1\t0.01\n' $q; done
        printf '#@ copy\n#= q f64 0.1 0.2 0.3 0.4 0.5 0.6\n#= eta f64 1 1 1 1 1 1\n'
        printf '#@ blocks\n#= keys word q\n#= weights f64 1 1\n#@ replicates\n#= eta f64'
        for q in 1 2 3 4 5 6; do printf ' 0.01 -0.01'; done
        printf '\n#. complete\n'
    } | hs-extrap >limits.tsv
    near "$(of eta stat_err)" 0.01 1e-9
}

@test "S(q) gives the compressibility" {
    hs-eos --structure --density 0.5 --q 0.3:20:0.15 | hs-extrap >limits.tsv
    hs-eos --model py --density 0.5 >eos.tsv
    holds 'abs(S / S0 - 1) < 1e-3' "S=$(of S0 value)" "S0=$(column S0 eos.tsv)"
    holds 'abs(x / chi - 1) < 1e-3' "x=$(of chi_T value)" "chi=$(column chi_T eos.tsv)"
}

@test "--compare combines the Helfand values, and counts the difference in errors" {
    points '2.5 - q * q' 0.01 0.1 | sed '1s/$/ Gamma/; 2,$s/$/ 3/' >poles
    printf 'density eta eta_err eta_l eta_l_err kappa kappa_err\n0.5 9 1 9 1 9 1\n0.8 2 0.1 4 0.24 6 0.48\n' >helfand
    hs-extrap --set density=0.8 --compare helfand --c-s 7 --c-p 3 --gamma 2 poles >limits.tsv
    near "$(of D_T helfand)" 2.5 1e-9
    near "$(of D_T helfand_err)" 0.2 1e-9
    near "$(of D_T z)" 0 0.01
    near "$(of Gamma helfand)" 3.75 1e-9
    near "$(of Gamma helfand_err)" 0.180278 1e-6
    near "$(of Gamma z)" -4.1603 1e-3
    [ "$(of D_T status) $(of Gamma status)" = "ok disagree" ]
    printf 'c_s,c_p,gamma\n7,3,2\n' >thermo
    hs-extrap --set density=0.8 --compare helfand --thermo thermo poles | column z | cmp - <(column z limits.tsv)
    hs-extrap --set density=0.8 --compare helfand poles >limits.tsv 2>notes
    [ "$(of D_T helfand)" = nan ]
    grep -q -- --c-p notes
    refuses 1 'no row at' hs-extrap --set density=0.3 --compare helfand poles
}

@test "two points give no limit" {
    points 2 0.01 0.5 | sed 3q | hs-extrap >limits.tsv
    [ "$(of D_T value) $(of D_T status)" = "nan few-points" ]
}

@test "other states, the same run twice and the wrong stage are refused" {
    for n in 0.3 0.4; do hs-sim -N 108 -n $n --runs 1 --time 100 | hs-corr -q --shells 3 | hs-fft | tee spectrum | hs-polefit >$n.tsv; done
    refuses 1 'differ in density' hs-extrap 0.3.tsv 0.4.tsv
    refuses 1 'same run is given twice' hs-extrap 0.3.tsv 0.3.tsv
    refuses 1 "put 'hs-polefit' before" hs-extrap spectrum
    refuses 1 "put 'hs-polefit' before" hs-extrap <(grep -v '^#' spectrum)
    refuses 2 'serve --compare' hs-extrap --gamma 2 0.3.tsv
}

@test "just inside the bound of hydrodynamics, the error still covers a slow tail of the stress" {
    # A tenth of the damping relaxes five times more slowly than the part that is seen.
    for q in 0.249 0.251; do
        awk -v first=$q 'BEGIN { print "q c_s Gamma Gamma_err tau_shear"
            for (k = 1; k <= 10; k++) {
                q = first * sqrt(k); x = (10 * q * 0.2)^2
                print q, 10, 8 * (0.7 + 0.2 / (1 + x) + 0.1 / (1 + 25 * x)), 0.02, 0.2 } }' |
            hs-extrap >limits.tsv
        covers Gamma 8 1
        errors+=("$(of Gamma value_err)") verdicts+=("$(of Gamma status)")
    done
    [ "${verdicts[*]}" = 'ok not-hydrodynamic' ]
    holds 'abs(inside / outside - 1) < 0.05' "inside=${errors[0]}" "outside=${errors[1]}"
}

@test "isothermal sound is not taken for the limit" {
    for kappa in 2 3 4 6 10 40 100; do
        hs-hydro -n 0.5 --eta 0.5 --zeta 0.4 --kappa $kappa -N 500 --shells 6 | tee theory.tsv |
            hs-fft | hs-polefit | hs-extrap >limits.tsv
        statuses+=("$(of c_s status)")
        for name in c_s Gamma D_T; do
            [ "$(of $name status)" != ok ] ||
                covers $name "$(hs-cat --header theory.tsv | awk -v key=$name '$1 == key { print $2 }')" 0.1
        done
    done
    [ "${statuses[0]} ${statuses[4]} ${statuses[6]}" = 'ok not-hydrodynamic unresolved' ]
}

@test "a doubt of any input reaches the rows that it touches, and its points still count" {
    hs-hydro -n 0.5 --shells 4 | hs-fft | hs-polefit >clean
    hs-hydro -n 0.5 -N 4000 --shells 4 | hs-fft --set 'doubt.barostat=sound_modes: fix the volume' | hs-polefit >doubted
    hs-extrap clean doubted >limits.tsv
    [ "$(column status limits.tsv | xargs)" = 'barostat barostat barostat ok ok' ]
    hs-extrap --accept barostat clean doubted >accepted.tsv
    [ "$(column status accepted.tsv | uniq)" = ok ]
    cmp <(column value limits.tsv) <(column value accepted.tsv)
    printf 'density eta eta_l kappa\n0.5 0.55 1.17 2.4\n' |
        hs-cat --text --set kind=transport --set 'doubt.form=kappa: state the form' >helfand
    hs-extrap --compare helfand clean >limits.tsv
    [ "$(of Gamma status) $(of D_T status) $(of c_s status)" = 'form form ok' ]
    [ "$(of eta status)" != form ]
}

@test "S(q) without a temperature names kT, and nothing else" {
    points '0.1 + 0.01 * q * q' 0.001 0.3 | sed 1s/D_T/S/g | hs-extrap --set density=0.5 >limits.tsv 2>notes
    [ "$(of S0 status) $(of chi_T status)" = 'ok no-state' ]
    grep -q 'does not say its kT' notes
    run ! grep -q 'no errors\|density' notes
}

@test "a dilute gas asks for a box of many free paths" {
    # Free flight: every pole is a speed over q. Boltzmann's gas has nu = 18, and a stress that
    # relaxes in 17, so nu q^2 tau = 0.11 at N = 370000.
    awk 'BEGIN { print "q c_s nu"; for (k = 1; k <= 5; k++) print q = 0.17 * sqrt(k), 1.5, 0.8 / q }' |
        hs-extrap --set units=hs --set density=0.01 --set particles=500 >limits.tsv
    [ "$(of nu status)" = not-hydrodynamic ]
    near "$(of nu particles_needed)" 370000 20000
}

@test "the sound damping is not left low by the term in sqrt(q) of mode coupling" {
    # At n = 0.471 the tails of stress and heat flux take 0.058 sqrt(q) from Gamma.
    awk 'BEGIN { print "q c_s Gamma Gamma_err D_T nu"
        for (k = 1; k <= 10; k++) { q = 0.2 * sqrt(k); print q, 3.59, 1.83 - 0.058 * sqrt(q) - 0.25 * q * q, 0.01, 1.62, 1.06 } }' |
        hs-extrap --set units=hs --set density=0.471 --set kT=1 >limits.tsv
    near "$(of Gamma value)" 1.83 0.008
}

@test "the fall-off of a kinetic model gas is followed to q = 0, or a larger box is asked for" {
    # The shear viscosity of the Bhatnagar-Gross-Krook equation, with x = q v tau.
    bgk() {
        awk -v first="$1" 'BEGIN { print "q eta_l eta_l_err"
            for (k = 1; k <= 10; k++) {
                x = first * sqrt(k); U = 0
                for (v = -7; v < 7; v += 0.01) U += 0.01 * exp(-v * v / 2) / 2.506628275 / (1 + x * x * v * v)
                eta = (1 - U) / (U * x * x); print x, eta, 0.004 * eta } }' |
            sed "${2-}" | hs-extrap --set particles=500 >limits.tsv
    }
    bgk 0.3
    [ "$(of eta_l status) $(of eta status)" = 'ok no-data' ]
    covers eta_l 1 0.04
    bgk 0.6 's/ [^ ]*$//'
    covers eta_l 1 0.12
    bgk 2
    [ "$(of eta_l status)" = not-hydrodynamic ]
    holds 'N > 5000' "N=$(of eta_l particles_needed)"
}

# sizes N...: Helfand values with terms in N^(-1/3), which is x, and in 1 / N.
sizes() {
    awk -v list="$*" 'BEGIN {
        print "density particles p p_err eta eta_err kappa kappa_err kappa_status D D_err"
        for (k = split(list, N, " "); k > 0; k--) { x = N[k] ^ (-1 / 3); n = 1 / N[k]
            print 0.5, N[k], 1.6 + 0.5 * n, 1e-4, 0.55 - 0.5 * n, 0.001, 2.4 - 0.4 * x - 2 * n, 0.003,
                N[k] == 999 ? "short" : "ok", 0.3 - 0.2 * x, 1e-4 } }'
}

@test "--size finds the infinite fluid under either law, with the choice in the error" {
    sizes 108 256 864 4000 | hs-extrap --size >limits.tsv
    [ "$(column quantity limits.tsv | xargs)" = 'p eta zeta kappa D' ]
    [ "$(column status limits.tsv | xargs)" = 'ok ok no-data ok ok' ]
    covers p 1.6 3e-4
    covers eta 0.55 0.006
    covers kappa 2.4 0.02
    covers D 0.3 0.004
    holds 'error > 1.1 * noise' "error=$(of D value_err)" "noise=$(of D stat_err)"
    cp limits.tsv infinite.tsv
    points '2.4 / (1 + 0.3 * q * q)' 0.01 0.2 | sed 1s/D_T/kappa/g | hs-extrap --compare infinite.tsv >limits.tsv
    [ "$(of kappa helfand)" = "$(cell value 4 infinite.tsv)" ]
    near "$(of kappa z)" 0 1
}

@test "--size passes on a box's status, and needs three sizes of one state" {
    sizes 108 256 999 | hs-extrap --size >limits.tsv
    [ "$(of eta status) $(of kappa status)" = 'ok short' ]
    sizes 108 256 256 | hs-extrap --size >limits.tsv
    [ "$(of eta status) $(of eta value)" = 'few-points nan' ]
    sizes 32 108 256 500 | sed '2s/^0.5/0.6/' >mixed
    refuses 1 'with --set density' hs-extrap --size mixed
    hs-extrap --size --set density=0.5 mixed >limits.tsv
    [ "$(of eta particles_max)" = 256 ]
    refuses 1 'give --size' hs-extrap mixed
    refuses 2 'takes no --compare' hs-extrap --size --compare mixed mixed
    points 2 0.01 0.5 | refuses 1 'against q' hs-extrap --size
}
