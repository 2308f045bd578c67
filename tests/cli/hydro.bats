#!/usr/bin/env bats
load helpers

fluid=(--density 0.8 --eta 2 --zeta 1 --kappa 6 --c-s 7 --c-p 3 --gamma 2)

# key NAME FILE: a value of the header.
key() {
    awk -F'\t' -v key="#: $1" '$1 == key { print $2 }' "$2"
}

@test "with no argument, it predicts for the default state of hs-sim" {
    hs-hydro >default.tsv 2>notes
    grep -q Enskog notes
    [ "$(key source default.tsv) $(key kind default.tsv)" = "theory correlation" ]
    [ "$(column q default.tsv | uniq | wc -l)" = 10 ]
    near "$(cell q 1 default.tsv)" 0.616 0.001
    near "$(column q default.tsv | tail -n 1)" 2.043 0.001
    near "$(cell F 1 default.tsv)" "$(hs-eos --model mklm -n 0.471 | column S0)" 1e-9
}

# returns C_S GAMMA D_T ETA OPTION...: the pole route gives these back within 0.5%.
returns() {
    hs-hydro "${@:5}" | hs-fft | hs-polefit | hs-extrap >limits.tsv
    for name in c_s Gamma D_T eta; do
        holds 'abs(limit / given - 1) < 0.005' "given=$1" \
            "limit=$(awk -v name=$name '$1 == name { print $2 }' limits.tsv)"
        shift
    done
}

@test "the pole route returns the coefficients that were put in" {
    returns 7 3.541667 2.5 2 "${fluid[@]}"
    returns 7 3.541667 2.5 2 "${fluid[@]}" --form small-q
    # Enskog's theory with the mklm equation of state.
    returns 3.5893 1.8198 1.6052 0.50034
    returns 1.7484 1.8294 2.3540 0.20499 -n 0.144
}

@test "the small-q form is the paper's formula" {
    hs-hydro "${fluid[@]}" --form small-q --q 0.5 --dt 0.3 --max-lag 0.3 >small.tsv
    expected=$(awk 'BEGIN {
        q = 0.5; t = 0.3; D_T = 2.5; D_v = (1 + 8 / 3) / 0.8; Gamma = (D_v + D_T) / 2
        wave = cos(7 * q * t) + (3 * Gamma - D_v) * q / 7 * sin(7 * q * t)
        printf "%.12g", 2 / 49 * (exp(-D_T * q * q * t) + exp(-Gamma * q * q * t) * wave) / 2 }')
    near "$(cell F 2 small.tsv)" "$expected" 1e-11
    near "$(cell Ct 2 small.tsv)" 0.82902912 1e-8
}

@test "the exact form conserves mass: F'' = -q^2 Cl" {
    hs-hydro "${fluid[@]}" --q 0.5 --dt 0.001 --max-lag 0.3 >exact.tsv
    holds 'abs((a - 2 * b + c) / 1e-6 + 0.25 * Cl) < 1e-5' "a=$(cell F 199 exact.tsv)" \
        "b=$(cell F 200 exact.tsv)" "c=$(cell F 201 exact.tsv)" "Cl=$(cell Cl 200 exact.tsv)"
}

@test "options come before results, and results before theory" {
    hs-sim -N 108 -n 0.3 --runs 1 --time 2000 --fields moments | hs-helfand >transport.tsv
    hs-eos --model virial --density 0.1:0.5:0.1 >eos.tsv
    cat eos.tsv transport.tsv | hs-hydro --kappa 9 --shells 1 >mixed.tsv 2>notes
    [ ! -s notes ]
    [ "$(key particles mixed.tsv) $(key kappa mixed.tsv)" = "108 9" ]
    near "$(key eta_l mixed.tsv)" "$(column eta_l transport.tsv)" 1e-9
    near "$(key c_s mixed.tsv)" "$(cell c_s 3 eos.tsv)" 1e-9
    hs-hydro -N 4000 --eta 3 --shells 1 transport.tsv >large.tsv
    near "$(cell q 1 large.tsv)" 0.265 1e-4
    holds 'abs(eta_l - zeta - 4) < 1e-9' "eta_l=$(key eta_l large.tsv)" "zeta=$(column zeta transport.tsv)"
}

@test "the wave numbers are those of hs-corr -q in a box of any shape" {
    hs-sim -N 108 -n 0.3 --runs 1 --time 20 >run.hs
    box='box=6 0 0 1 6 0 0 0 10'
    printf 'density particles eta zeta kappa\n0.3 108 0.3 0.1 1.3\n' >transport.tsv
    hs-hydro --set "$box" --set volume=360 transport.tsv | column q | uniq >predicted
    hs-corr -q --set "$box" run.hs | column q | uniq | cmp - predicted
}

@test "in SI, the currents start at kT / m" {
    printf 'density particles kT eta zeta kappa\n2e28 1000 1.2e-21 3e-4 1e-4 0.13\n' >argon.tsv
    refuses 1 --c-s hs-hydro --set units=si argon.tsv
    hs-hydro --set units=si --set mass=6.6e-26 --c-s 850 --c-p 1100 --gamma 2 argon.tsv >si.tsv
    near "$(cell Ct 1 si.tsv)" 18181.8 0.1
    near "$(key D_T si.tsv)" 8.9532e-8 1e-12
}

@test "bad input and bad usage are refused" {
    printf 'density eta zeta kappa\n0.3 0.3 0.1 1.3\n0.5 nan 0.4 2.4\n' >two.tsv
    refuses 1 'choose one with --density' hs-hydro two.tsv
    refuses 1 'at density 0.4' hs-hydro -n 0.4 two.tsv
    refuses 1 'eta is nan' hs-hydro -n 0.5 two.tsv
    hs-hydro -n 0.3 two.tsv >picked.tsv
    [ "$(key kappa picked.tsv)" = 1.3 ]
    refuses 1 'no fluid' hs-hydro -n 1.2
    refuses 1 'too many' hs-hydro --dt 1e-9
    refuses 2 gamma hs-hydro --gamma 0.5
    refuses 2 'must rise' hs-hydro --q 0.5,0.2
    : | refuses 1 empty hs-hydro
}

@test "doubts and statuses of the coefficients reach the modes that rest on them" {
    printf 'density eta zeta kappa kappa_status\n0.5 0.55 0.43 2.4 short\n' >short.tsv
    statuses() { hs-hydro --shells 3 "$@" | hs-fft | hs-memory | hs-extrap | column status | xargs; }
    [ "$(statuses short.tsv)" = 'ok short short short' ]
    [ "$(statuses --kappa 2.5 short.tsv)" = 'ok ok ok ok' ]
    sed -i s/short/ok/ short.tsv
    [ "$(statuses --set 'doubt.sparse=eta: write more rows' short.tsv)" = 'sparse sparse sparse sparse' ]
    refuses 2 'has a unit' hs-hydro -n 0.5 --dt 5fs
    refuses 1 --c-s hs-hydro --set kT=1 --set model=hard-sphere-mixture short.tsv
}
