#!/usr/bin/env bats
load helpers

# shear 'Ct' DT LAST [Q...]: the spectrum of an awk expression in q and t.
shear() {
    awk -v dt="$2" -v last="$3" -v list="${*:4}" "BEGIN {
        print \"q t Ct\"
        for (k = split(list, qs, \" \"); k > 0; k--)
            for (t = 0; t < last; t += dt) { q = qs[k]; printf \"%g %.12g %.14g\n\", q, t, $1 } }" |
        hs-fft --set density=0.5 --set kT=1
}

# A stress of modulus 2 that relaxes in a time 1, at density 0.5: eta = 2 at every q.
maxwell='exp(-t / 2) * (cos((w = sqrt(4 * q * q - 0.25)) * t) + sin(w * t) / (2 * w))'

@test "hydrodynamics gives back what was put in, at each q and in the limit" {
    for window in none hann; do
        hs-hydro -n 0.8 --eta 2 --zeta 1 --kappa 6 --c-s 7 --c-p 3 --gamma 2 --shells 4 |
            hs-fft --window $window | hs-memory | tee memory.tsv | hs-extrap >limits.tsv 2>notes
        [ ! -s notes ]
        near "$(cell kappa 4 memory.tsv)" 6 1e-5
        [ "$(column quantity limits.tsv | xargs) $(column status limits.tsv | uniq)" = 'eta eta_l zeta kappa ok' ]
        near "$(of eta value)" 2 1e-5
        near "$(of eta_l value)" 3.666667 1e-5
        near "$(of zeta value)" 1 1e-5
        near "$(of kappa value)" 6 1e-5
    done
}

@test "and in SI, where --lag takes a unit" {
    printf 'density particles kT eta zeta kappa\n2e28 1000 1.2e-21 3e-4 1e-4 0.13\n' |
        hs-hydro --set units=si --set mass=6.6e-26 --c-s 0.85km/s --c-p 1100 --gamma 2 \
            --zeta '0.2 mPa s' --shells 4 --dt 50fs |
        hs-fft >spectrum
    hs-memory --lag 0.4ps spectrum | tee memory.tsv | hs-extrap --max-q 3/nm >limits.tsv
    [ "$(of eta points)" = 3 ]
    near "$(cell eta_lag 1 memory.tsv)" 4e-13 1e-20
    near "$(of zeta value)" 2e-4 1e-9
    near "$(of kappa value)" 0.13 1e-6
    refuses 1 '--lag is 9 ns' hs-memory --lag 9ns spectrum
}

@test "a Maxwell fluid has its viscosity at zero frequency, though its shear waves propagate" {
    shear "$maxwell" 0.1 40 0.5 1 >spectrum
    hs-memory spectrum >memory.tsv 2>notes
    grep -q -- --energy notes
    near "$(cell eta 1 memory.tsv)" 2 0.002
    near "$(cell eta 2 memory.tsv)" 2 0.002
    [ "$(cell status 1 memory.tsv) $(cell kappa 1 memory.tsv) $(cell kappa_status 1 memory.tsv)" = 'ok nan no-data' ]
    hs-memory --curve spectrum >curve.tsv
    paste <(column omega curve.tsv) <(column eta curve.tsv) <(column eta_im curve.tsv) | awk '
        $1 < 5 { n++; x = 2 / (1 + $1 ^ 2); bad += ($2 - x) ^ 2 + ($3 - $1 * x) ^ 2 > 0.005 ^ 2 }
        END { exit bad || n < 20 }'
}

@test "frames as far apart as the stress takes to relax still give its viscosity" {
    near "$(shear "$maxwell" 1 60 0.4 | hs-memory | column eta)" 2 0.004
}

@test "a memory that is cut short, a solid and sparse frames are not ok" {
    shear "$maxwell" 0.1 40 0.5 | hs-memory --lag 1.6 >early.tsv
    [ "$(column status early.tsv)" = no-plateau ]
    holds '2 - eta < tail' "eta=$(column eta early.tsv)" "tail=$(column eta_tail early.tsv)"
    shear '0.1 * exp(-t) + 0.9 * cos(2 * q * t)' 0.1 20 0.5 0.7 1 | hs-memory | hs-extrap >limits.tsv
    [ "$(of eta status)" != ok ]
    [ "$(shear "$maxwell" 0.1 40 0.5 | hs-memory --set start=crystal | column status)" = no-fluid ]
    shear "$maxwell" 0.8 40 0.5 1 | hs-memory >sparse.tsv
    [ "$(column status sparse.tsv | xargs) $(cell eta 2 sparse.tsv)" = 'ok aliased nan' ]
}

@test "a wrong temperature does not scale the viscosity" {
    shear "$maxwell" 0.1 40 0.5 | hs-memory --set kT=0.667 2>notes | column eta >value
    near "$(<value)" 2 0.002
    grep -q '1.5 times the stated temperature' notes
}

@test "dense spheres give the Helfand values of an independent engine" {
    hs-sim -n 0.7 --runs 2 --time 800 | hs-corr -q --energy --max-lag 8 | hs-fft --binary >spectrum
    hs-memory spectrum | hs-extrap >limits.tsv
    for case in eta:1.262 eta_l:2.91 kappa:5.06; do
        [ "$(of "${case%:*}" status)" = ok ]
        holds 'abs(x - known) < 3 * error && error < 0.12 * x' "known=${case#*:}" \
            "x=$(of "${case%:*}" value)" "error=$(of "${case%:*}" value_err)"
    done
    hs-memory --set 'doubt.thermostat=sound_modes: run at constant energy' spectrum >doubted.tsv
    [ "$(cell eta_status 1 doubted.tsv) $(cell status 1 doubted.tsv)" = 'ok thermostat' ]
    [ "$(hs-extrap doubted.tsv | column status | xargs)" = 'ok thermostat thermostat thermostat' ]
    hs-extrap --accept thermostat doubted.tsv | grep -v '^#' | cmp - <(grep -v '^#' limits.tsv)
}

@test "a short run is short, and a mixture has eta alone" {
    hs-sim -N 108 -n 0.7 --runs 1 --time 12 | hs-corr -q --energy --shells 3 | hs-fft | hs-memory |
        hs-extrap >limits.tsv
    run ! grep -qx ok <(column status limits.tsv)
    hs-sim -N 108 --species 0.5:1:1 --species 0.5:1:3 -n 0.5 --runs 1 --time 1000 |
        hs-corr -q --energy --shells 1 | hs-fft | hs-memory >mixed.tsv
    [ "$(column eta_status mixed.tsv) $(column kappa_status mixed.tsv)" = 'ok mixture' ]
}

@test "what it cannot use is refused by name" {
    hs-hydro --shells 1 | tee correlation | hs-fft >spectrum
    refuses 1 "put 'hs-fft' before" hs-memory correlation
    refuses 1 'frequencies are missing' hs-memory <(awk '/^#/ || $2 < 1 || $1 == "q"' spectrum)
    refuses 1 'with velocities' hs-memory <(grep -v '^#' spectrum | cut -f 1-3)
    refuses 1 'needs at least' hs-memory <(hs-hydro --shells 1 --dt 1 --max-lag 3 | hs-fft)
    grep -v '^#' spectrum | hs-memory >plain.tsv 2>notes
    [ "$(column status plain.tsv)" = no-state ]
    grep -q -- --density notes
}
