#!/usr/bin/env bats
load helpers

# decay RATE DT LAGS: F = Cl = Ct = exp(-RATE t), at q = 1.
decay() {
    awk -v rate="$1" -v dt="$2" -v lags="$3" 'BEGIN {
        print "q t F Cl Ct"
        for (i = 0; i <= lags; i++) { c = exp(-rate * i * dt); printf "1 %g %.15g %.15g %.15g\n", i * dt, c, c, c } }'
}

@test "an exponential gives a Lorentzian, with no factor of 2 pi" {
    decay 0.5 0.01 5000 | hs-fft >spectrum.tsv 2>notes
    for row in 1 9 40; do
        holds 'abs(S * (0.25 + w * w) - 1) < 1e-4' "S=$(cell S $row spectrum.tsv)" "w=$(cell omega $row spectrum.tsv)"
    done
    near "$(cell omega 2 spectrum.tsv)" 0.06283185 1e-8
    [ "$(cell S_err 1 spectrum.tsv)" = nan ]
    grep -q 'have no errors' notes
}

@test "a Hann window averages neighbouring frequencies" {
    decay 0.5 0.1 50 | hs-fft >plain.tsv
    holds 'abs(S - (a + 2 * b + c) / 4) < 1e-10' "S=$(decay 0.5 0.1 50 | hs-fft --window hann | cell S 5)" \
        "a=$(cell S 4 plain.tsv)" "b=$(cell S 5 plain.tsv)" "c=$(cell S 6 plain.tsv)"
}

@test "a simulation keeps the sum rules, and a wrong temperature or time step breaks them" {
    hs-sim -N 256 --runs 2 --time 300 >run.hs
    hs-corr -q --shells 2 run.hs | tee correlation.tsv | hs-fft --sums >sums.tsv 2>notes
    [ ! -s notes ]
    [ "$(column status sums.tsv | uniq)" = ok ]
    near "$(cell S_sum 1 sums.tsv)" "$(cell F 1 correlation.tsv)" 1e-9
    holds 'abs(sum - 1) < 4 * error' "sum=$(cell Jt_sum 2 sums.tsv)" "error=$(cell Jt_sum_err 2 sums.tsv)"
    near "$(cell continuity 1 sums.tsv)" 1 0.03
    [ "$(hs-fft --sums --set kT=2 correlation.tsv 2>notes | cell status 1)" = sum-rule ]
    grep -q 'kT / m is 2' notes
    awk -F'\t' -v OFS='\t' '/^[0-9]/ { $2 *= 2 } 1' correlation.tsv >slow.tsv
    [ "$(hs-fft --sums slow.tsv | cell status 1)" = continuity ]
}

@test "a correlation that has not died out is noted" {
    decay 0.5 0.1 20 | hs-fft 2>notes >/dev/null
    grep -q -- --max-lag notes
}

@test "rows may come in any order" {
    decay 0.5 0.1 50 | hs-fft | grep -v '^#' >sorted
    decay 0.5 0.1 50 | sort -k2,2gr | sed -n '$ { p; x; p }; H' | hs-fft | grep -v '^#' | cmp - sorted
}

@test "gaps, repeats and nan are refused by place" {
    decay 0.5 0.1 50 >good
    refuses 1 'unevenly spaced near t = 2.1' hs-fft <(grep -v '^1 2 ' good)
    refuses 1 'must start at 0' hs-fft <(sed 2d good)
    refuses 1 'comes twice' hs-fft <(sed 5p good)
    refuses 1 'F is nan at q = 1, t = 2' hs-fft <(sed 's/^1 2 [^ ]*/1 2 nan/' good)
    refuses 1 "no column 't'" hs-fft <(sed '1s/ t / time /' good)
    refuses 1 'no numbers in a column F' hs-fft <(sed '1s/F Cl Ct/a b c/' good)
}

@test "the energy mode leaves the other columns alone, and its cross terms obey continuity" {
    hs-sim -N 108 --runs 2 --time 200 --dt 0.05 >run.hs
    hs-corr -q --shells 1 --max-lag 10 run.hs >plain.tsv
    hs-corr -q --shells 1 --max-lag 10 --energy run.hs | tee correlation.tsv | hs-fft >spectrum.tsv
    [ "$(column Ct correlation.tsv)" = "$(column Ct plain.tsv)" ]
    [ "$(column Fm correlation.tsv)" = "$(column F plain.tsv)" ]
    holds 'abs(ee - me^2 / mm - 1.5) < 0.15' "ee=$(cell Fe 1 correlation.tsv)" \
        "me=$(cell Fme 1 correlation.tsv)" "mm=$(cell Fm 1 correlation.tsv)"
    peak=$(column Jl spectrum.tsv | nl | sort -k2,2gr | awk 'NR == 1 { print $1 }')
    for pair in Jlm:Sm Jle:Sme; do
        holds 'abs(J * q / (omega * S) - 1) < 0.05' "q=$(cell q 1 spectrum.tsv)" "omega=$(cell omega "$peak" spectrum.tsv)" \
            "J=$(cell "${pair%:*}" "$peak" spectrum.tsv)" "S=$(cell "${pair#*:}" "$peak" spectrum.tsv)"
    done
}

@test "the zero of the potential energy drops out, and without potential energies the mode is nan" {
    hs-sim -N 32 --runs 1 --time 20 --text >run.tsv
    awk -v OFS='\t' '/^#\| x/ { $0 = $0 "\tenergy:f32" } /^x\t/ { $0 = $0 "\tenergy" } /^[-0-9]/ { $0 = $0 "\t-40000" } 1' \
        run.tsv | hs-corr -q --shells 1 --energy --set model=imported >shifted.tsv
    hs-corr -q --shells 1 --energy run.tsv >plain.tsv
    holds 'abs((me - F * -40000) / plain_me - 1) < 1e-4 && abs((ee - me^2 / F) / (plain_ee - plain_me^2 / F) - 1) < 1e-2' \
        "F=$(cell Fm 1 plain.tsv)" "me=$(cell Fme 1 shifted.tsv)" "ee=$(cell Fe 1 shifted.tsv)" \
        "plain_me=$(cell Fme 1 plain.tsv)" "plain_ee=$(cell Fe 1 plain.tsv)"
    [ "$(hs-corr -q --shells 1 --energy --set model=imported run.tsv 2>notes | cell Fe 1)" = nan ]
    grep -q 'no potential energy' notes
}
