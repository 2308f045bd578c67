#!/usr/bin/env bats
# Published values are from Mabillard and Gaspard, arXiv:2305.06287, tables 1 to 4.
load helpers

# to_the_digit COLUMN FILE VALUE...: each cell is within 1.5 units of the value's last digit.
to_the_digit() {
    local name=$1 file=$2
    shift 2
    paste <(column "$name" "$file") <(printf '%s\n' "$@") | awk -v name="$name" '
        !(($1 - $2) ^ 2 <= (1.5 * 10 ^ (index($2, ".") - length($2))) ^ 2) || $1 == "nan" {
            print name, $0
            bad = 1
        }
        END { exit bad || NR != 9 }'
}

published_pressures() {
    paste <(echo density; seq 0.1 0.1 0.9) \
        <(printf '%s\n' p 0.12397 0.31079 0.59069 1.0092 1.6359 2.5796 4.0132 6.224 9.702) \
        <(printf '%s\n' p_err 0.00001 0.00002 0.00008 0.0002 0.0003 0.0006 0.0009 0.001 0.002)
}

# noisy SEED ERROR: the pressures of a model with normal noise of that relative error.
noisy() {
    awk -v state="$((7919 * $1))" -v error="$2" '
        function uniform() { state = state * 16807 % 2147483647; return state / 2147483647 }
        BEGIN { print "density\tp\tp_err"; uniform() }
        /^[0-9]/ {
            normal = sqrt(-2 * log(uniform())) * cos(6.2831853 * uniform())
            printf "%s\t%.12g\t%g\n", $1, $2 * (1 + error * normal), $2 * error
        }'
}

@test "every model column of the paper comes out to the last digit" {
    while read -r model name values; do
        hs-eos --model "$model" --density 0.1:0.9:0.1 >model.tsv 2>/dev/null
        # shellcheck disable=SC2086
        to_the_digit "$name" model.tsv $values
    done <<'END'
virial p 0.12397 0.31070 0.59016 1.0061 1.6217 2.5254 3.8394 5.727 8.405
virial c_s 1.593 1.970 2.443 3.042 3.800 4.761 5.979 7.523 9.473
virial c_p 2.516 2.563 2.641 2.757 2.917 3.132 3.417 3.786 4.260
virial gamma 1.677 1.708 1.761 1.838 1.945 2.088 2.278 2.524 2.840
virial chi_T 6.610 2.202 0.983 0.497 0.269 0.154 0.0910 0.0558 0.0352
pade p 0.12397 0.31072 0.59047 1.0086 1.6346 2.5768 4.0085 6.216 9.692
pade c_s 1.593 1.970 2.445 3.053 3.840 4.879 6.281 8.222 10.994
pade c_p 2.516 2.563 2.640 2.752 2.903 3.103 3.364 3.707 4.161
pade gamma 1.677 1.708 1.760 1.835 1.935 2.069 2.243 2.471 2.774
pade chi_T 6.610 2.201 0.981 0.492 0.263 0.145 0.0812 0.0457 0.0255
py S0 0.661 0.439 0.292 0.194 0.128 0.083 0.054 0.034 0.021
py chi_T 6.608 2.196 0.974 0.485 0.256 0.139 0.077 0.042 0.023
virial eta_enskog 0.193 0.227 0.289 0.391 0.55 0.80 1.16 1.69 2.45
virial zeta_enskog 0.009 0.042 0.111 0.231 0.428 0.73 1.20 1.88 2.9
virial eta_l_enskog 0.266 0.345 0.496 0.753 1.165 1.80 2.75 4.1 6.1
virial kappa_enskog 0.788 0.972 1.26 1.707 2.37 3.36 4.79 6.84 9.75
END
}

@test "the fit to the paper's pressures gives its thermodynamics" {
    published_pressures | hs-eos >fit.tsv
    [ "$(column status fit.tsv | uniq)" = ok ]
    paste <(column c_s fit.tsv) <(column c_s_err fit.tsv) \
        <(printf '%s\n' 1.592 1.970 2.446 3.054 3.842 4.883 6.287 8.230 11.003) >rows
    while read -r ours error paper; do
        holds 'abs(ours - paper) < 0.001 + 2 * error && error < 0.01' "ours=$ours" "error=$error" \
            "paper=$paper"
    done <rows
}

@test "the errors carried through the derivative match the scatter" {
    truth=$(hs-eos --model mklm -n 0.7 | column c_s)
    for densities in 0.1:0.9:0.1 0.5,0.65,0.8; do
        hs-eos --model mklm --density $densities >exact.tsv
        for seed in $(seq 50); do
            noisy "$seed" 1e-3 <exact.tsv | hs-eos --density 0.7
        done | grep '^0' | cut -f 4,5 >fits
        rms=$(awk -v truth="$truth" '{ sum += (($1 - truth) / $2) ^ 2 } END { print sqrt(sum / NR) }' fits)
        holds 'rms > 0.7 && rms < 1.3' "rms=$rms"
    done
}

@test "with exact pressures, the error is that of the Pade form" {
    hs-eos | noisy 1 1e-9 | hs-eos --density 0.9 >fit.tsv
    holds 'abs(ours - truth) < 1.1 * error && error < 0.01' "ours=$(column c_s fit.tsv)" \
        "error=$(column c_s_err fit.tsv)" "truth=$(hs-eos --model mklm -n 0.9 | column c_s)"
}

@test "boxes of different size are corrected to infinite N" {
    for state in '108 0.2' '256 0.4' '108 0.5' '256 0.6'; do
        hs-sim -N "${state% *}" -n "${state#* }" --runs 1 --time 1000 --fields moments | hs-helfand
    done >runs.tsv
    hs-eos runs.tsv >fit.tsv 2>notes
    grep -q 'corrected to infinite N' notes
    hs-eos --model mklm runs.tsv >model.tsv
    for row in 1 3; do
        for name in p c_s; do
            holds 'abs(ours - model) < 3.5 * error && error < 0.005 * model' \
                "ours=$(cell $name $row fit.tsv)" "error=$(cell ${name}_err $row fit.tsv)" \
                "model=$(cell $name $row model.tsv)"
        done
    done
    holds 'raw - model > 2 * error' "raw=$(hs-helfand runs.tsv | cell p 3)" \
        "model=$(cell p 3 model.tsv)" "error=$(cell p_err 3 fit.tsv)"
}

@test "one pressure is corrected, but gives no derivative" {
    printf 'density p p_err\n0.5 1.6359 0.0003\n' | hs-eos -N 500 >one.tsv 2>notes
    near "$(column p_infinite one.tsv)" 1.6347 0.0001
    [ "$(column c_s one.tsv) $(column status one.tsv)" = "nan few-densities" ]
    grep -q 'three densities' notes
}

@test "what is doubtful has a status" {
    [ "$(hs-eos --model virial -n 0.3,0.8 | column status | xargs)" = "ok inaccurate" ]
    [ "$(hs-eos -n 0.98,1.1 | column status | xargs)" = "metastable no-fluid" ]
    [ "$(hs-eos -n 1.1 | column p)" = nan ]
    [ "$(hs-eos -n 0.1:0.5:0.1 | noisy 1 1e-4 | hs-eos -n 0.8 | column status)" = extrapolated ]
    [ "$(published_pressures | sed 's/^0.5.1.6359/0.5\t1.65/' | hs-eos | cell status 1)" = poor-fit ]
    published_pressures | cut -f 1,2 | hs-eos >bare.tsv 2>notes
    [ "$(cell c_s_err 5 bare.tsv)" = nan ]
    near "$(cell c_s 5 bare.tsv)" 3.842 0.002
    grep -q 'no errors' notes
}

@test "the Percus-Yevick S(q) starts at S0, and peaks near 2 pi" {
    hs-eos --structure --density 0.9 >S.tsv
    near "$(cell S 1 S.tsv)" "$(hs-eos --model py -n 0.9 | column S0)" 1e-12
    near "$(grep '^[0-9]' S.tsv | sort -g -k 2 | tail -n 1 | cut -f 1)" 6.9 0.2
}

@test "bad input and bad usage are refused" {
    for list in 0.9:0.1:0.1 0.1:0.9 0.1:0.9:0 0.5x '' -1 1.5 nan 0:1:1e-12; do
        refuses 2 --density hs-eos --model cs --density "$list"
    done
    refuses 2 'one --density' hs-eos --structure
    refuses 2 'measured pressures' hs-eos --model cs --infinite
    published_pressures >p.tsv
    refuses 1 'came before' hs-eos p.tsv p.tsv
    refuses 1 'give --particles' hs-eos --infinite p.tsv
    refuses 1 'hard spheres alone' hs-eos --set units=lj p.tsv
    printf 'density\tp\n0.5\t0.2\n' >low.tsv
    refuses 1 'row 1' hs-eos low.tsv
    : | refuses 1 empty hs-eos --density 0.5
    hs-sim -N 32 --runs 1 --time 1 | refuses 1 hs-helfand hs-eos
}

@test "a mixture has Boublik's pressure, and no formula of equal spheres" {
    hs-eos --species 0.5:1:1 --species 0.5:0.5:3 --packing 0.4,0.55,0.7 >out
    # With x_k = 0.4 (1, 0.75, 0.625, 0.5625) / 0.5625 in the closed form.
    near "$(cell Z 1 out)" 5.930498 1e-6
    near "$(cell density 1 out)" 1.358122 1e-6
    holds 'abs(c * c * 2 * S0 - 1) < 1e-6' "c=$(cell c_T 1 out)" "S0=$(cell S0 1 out)"
    [ "$(cell eta_enskog 1 out)" = nan ]
    [ "$(column status out | xargs)" = 'ok metastable no-fluid' ]
    hs-eos --species 0.3:1:1 --species 0.7:1:1 -n 0.8 >named
    near "$(cell p 1 named)" "$(hs-eos --model cs -n 0.8 | cell p 1)" 1e-9
    near "$(cell thermodynamic_factor 1 named)" 1 1e-6
    refuses 2 'that of a mixture is cs' hs-eos --species 1:2:1 --model mklm
    printf 'density p\n1.5 9\n' >table
    refuses 1 'this is a mixture' hs-eos --set 'blend=0.5 1 1 0.5 0.5 3' table
    [ "$(hs-eos --set 'blend=0.5 1 1 0.5 0.5 3' --model cs table | cell packing 1)" = \
        "$(hs-eos --species 0.5:1:1 --species 0.5:0.5:3 -n 1.5 | cell packing 1)" ]
}

@test "speedy is the crystal" {
    hs-eos --model speedy -n 0.9,1,1.1,1.3 >out
    [ "$(column status out | xargs)" = 'no-crystal metastable ok ok' ]
    # Alder, Hoover and Young (1968): Z = 3 / a + 2.566 + 0.55 a, with a = sqrt(2) / n - 1.
    near "$(cell Z 4 out)" 36.76 0.02
    holds 'abs(1 / chi - 64.9) < 0.05' "chi=$(cell chi_T 3 out)"
    [ "$(cell kappa_enskog 3 out)" = nan ]
}

@test "a doubt on a pressure reaches every row" {
    hs-eos --model mklm -n 0.1:0.7:0.1 | awk '!/^#/ { print $1, $2, (n++ ? 1e-3 : "p_err") }' >table
    [ "$(hs-eos table | column status | sort -u)" = ok ]
    hs-eos --set 'doubt.phase-change=all: it froze' table >out
    [ "$(column status out | sort -u)" = phase-change ]
    grep -q '^#: doubt.phase-change' out
    [ "$(hs-eos --set 'doubt.sparse=eta: too few rows' table | column status | sort -u)" = ok ]
}
