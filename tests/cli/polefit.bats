#!/usr/bin/env bats
load helpers

# correlation 'F' 'Ct' [DT [LAGS]]: awk expressions in t, at q = 0.5.
correlation() {
    awk -v dt="${3:-0.1}" -v lags="${4:-300}" "BEGIN {
        print \"q t F Ct\"
        for (i = 0; i <= lags; i++) { t = i * dt; printf \"0.5 %g %.14g %.14g\n\", t, $1, $2 } }"
}
sound='0.6 * exp(-0.4 * t) + 0.4 * exp(-0.5 * t) * (cos(2 * t) + 0.3 * sin(2 * t))'
shear='exp(-0.3 * t)'

# gives TOLERANCE NAME=VALUE...: the first row of poles.tsv, within a relative tolerance.
gives() {
    local tolerance=$1 pair
    shift
    for pair; do
        holds "abs(${pair%=*} / ${pair#*=} - 1) < $tolerance" "${pair%=*}=$(cell "${pair%=*}" 1 poles.tsv)"
    done
}

@test "clean poles come back, whatever the window, the sampling and the last lag" {
    for setting in 'none 0.1 300' 'hann 0.1 300' 'blackman 0.8 60' 'hamming 0.1 30' 'none 0.25 16'; do
        read -r window dt lags <<<"$setting"
        correlation "$sound" "$shear" "$dt" "$lags" | hs-fft --window "$window" | hs-polefit -n 0.5 >poles.tsv
        gives 1e-5 c_s=4 Gamma=2 D_T=1.6 nu=1.2 eta=0.6 sound_re=2 heat_im=0.4 S_degree=6
        [ "$(column status poles.tsv) $(column c_s_err poles.tsv)" = "ok nan" ]
    done
}

@test "sharp lines come back" {
    correlation '0.5 * exp(-0.01 * t) + 0.5 * exp(-0.005 * t) * cos(3 * t)' 'exp(-0.002 * t)' 0.4 2000 |
        hs-fft | hs-polefit >poles.tsv
    gives 1e-5 c_s=6 Gamma=0.02 D_T=0.04 nu=0.008
}

@test "poles come back from under white noise" {
    correlation "$sound + 0.004 * (rand() - 0.5)" "$shear + 0.004 * (rand() - 0.5)" | hs-fft | hs-polefit >poles.tsv
    gives 0.03 c_s=4 Gamma=2 D_T=1.6 nu=1.2 S_degree=6
}

@test "a plain table of Lorentzians is fitted as it stands" {
    awk 'BEGIN { print "q,omega,S,Jt"
        for (w = -8; w <= 8; w += 0.0625)
            print 0.5 "," w "," 0.48 / (0.16 + w^2) + 0.2 / (0.25 + (w - 2)^2) + 0.2 / (0.25 + (w + 2)^2) "," 0.6 / (0.09 + w^2) }' |
        hs-polefit >poles.tsv 2>notes
    gives 1e-4 c_s=4 Gamma=2 D_T=1.6 nu=1.2
    [ "$(column eta poles.tsv)" = nan ]
    grep -q 'give --density' notes
}

@test "overdamped sound is marked, and its real poles come back" {
    correlation '0.6 * exp(-0.2 * t) + 0.5 * exp(-1.2 * t) - 0.1 * exp(-4 * t)' "$shear" |
        hs-fft | hs-polefit >poles.tsv 2>notes
    gives 1e-4 heat_im=0.2 sound_im=1.2 sound_im2=4 nu=1.2
    [ "$(column status poles.tsv) $(column c_s poles.tsv) $(column Gamma poles.tsv)" = "overdamped nan nan" ]
    grep -q 'larger box' notes
}

@test "a shear mode that propagates is marked" {
    correlation "$sound" 'exp(-t) * (cos(0.8 * t) + 1.25 * sin(0.8 * t))' | hs-fft | hs-polefit >poles.tsv
    gives 1e-5 shear_re=0.8 shear_im=1 tau_shear=0.5
    [ "$(column status poles.tsv)" = propagating ]
}

@test "a slow start of Ct gives the relaxation time of the stress, and a second slow decay does not" {
    correlation "$sound" '1.125 * exp(-0.3 * t) - 0.125 * exp(-2.7 * t)' | hs-fft | hs-polefit >poles.tsv
    gives 1e-4 tau_shear=0.33333
    correlation "$sound" '0.9 * exp(-0.3 * t) + 0.1 * exp(-0.1 * t)' | hs-fft | hs-polefit >poles.tsv
    [ "$(column tau_shear poles.tsv)" = nan ]
}

@test "the degree follows the data, and an absent mode is nan" {
    correlation "$sound + 0.1 * exp(-3 * t)" "$shear" | hs-fft | hs-polefit >poles.tsv
    gives 1e-4 c_s=4 Gamma=2 D_T=1.6 S_degree=8
    correlation 'exp(-0.4 * t)' "$shear" | hs-fft | hs-polefit >poles.tsv
    gives 1e-5 D_T=1.6 S_degree=2
    [ "$(column status poles.tsv) $(column c_s poles.tsv)" = "unresolved nan" ]
    correlation 'exp(-0.5 * t) * cos(2 * t)' "$shear" | hs-fft | hs-polefit >poles.tsv
    gives 1e-5 c_s=4 Gamma=2 S_degree=4
    [ "$(column D_T poles.tsv)" = nan ]
}

@test "noise alone gives no number" {
    correlation 'rand() - 0.5' 'rand() - 0.5' | hs-fft | hs-polefit >poles.tsv
    [ "$(grep -v '^#' poles.tsv | sed -n 2p | cut -f 2-11 | tr '\t' '\n' | uniq)" = nan ]
}

@test "sound that the frames cannot resolve is marked, not folded into a wrong speed" {
    hs-sim -N 500 --dt 2.2 --runs 2 --time 1000 | hs-corr -q --shells 1 2>notes | hs-fft | hs-polefit >poles.tsv
    grep -q 'too far apart to resolve sound' notes
    [ "$(column status poles.tsv) $(column c_s poles.tsv)" = "aliased nan" ]
}

# The scan includes numerators of degree 2, which cannot hold this spectrum and are up to 4% off.
@test "the paper's scan over degrees finds clean poles too" {
    correlation "$sound" "$shear" 0.02 1500 | hs-fft | hs-polefit --method paper >poles.tsv 2>notes
    gives 0.005 c_s=4 Gamma=2 D_T=1.6 nu=1.2
    grep -q 'leave the noise' notes
}

@test "--curve gives the fit beside the spectrum" {
    correlation "$sound" "$shear" | hs-fft | hs-polefit --curve >fit.tsv
    near "$(cell S_fit 10 fit.tsv)" "$(cell S 10 fit.tsv)" 1e-6
    [ "$(cell S_fit 300 fit.tsv)" = nan ]
}

@test "a heat line that has sunk under the sound lines is nan, and never another number" {
    hs-hydro -n 0.5 --eta 0.5 --zeta 0.4 --kappa 40 -N 500 | hs-fft | hs-polefit >poles.tsv
    gives 1e-4 c_s=2.65689 # the root of the cubic
    # The pole is at 53 q^2.
    [ -z "$(column D_T poles.tsv | awk '$1 != "nan" && ($1 < 52 || $1 > 54)')" ]
    [ "$(cell status 2 poles.tsv)" = unresolved ]
}

@test "a spectrum that has lost its centre or its wings says so" {
    correlation "$sound" "$shear" | hs-fft >spectrum
    awk '/^[#q]/ || $2 > 0.5' spectrum | hs-polefit >poles.tsv
    [ "$(column status poles.tsv) $(column nu poles.tsv) $(column D_T poles.tsv)" = "unresolved nan nan" ]
    awk '/^[#q]/ || $2 < 1' spectrum | hs-polefit >poles.tsv 2>notes
    grep -q 'under 12 frequencies' notes
    run ! grep 'ten times longer' notes
}

@test "sound that folds into the look of overdamping is called aliased" {
    hs-sim -N 100 --runs 2 --time 3000 --dt 0.777 | hs-corr -q --shells 2 | hs-fft | hs-polefit >poles.tsv
    [ "$(column status poles.tsv | xargs)" = 'aliased aliased' ]
}
