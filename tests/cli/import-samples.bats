#!/usr/bin/env bats
# Files from the examples of sportran, dynsf, janus-core and chemfiles. They keep their own
# licences and are no part of the project, so these tests need a folder of them in HS_SAMPLES.
load helpers

samples=${HS_SAMPLES-}
need() { [[ -n $samples && -f $samples/$1 ]] || skip "HS_SAMPLES has no $1"; }

@test "the heat flux of silica glass gives SporTran's 2.2(2) W/(m K)" {
    need silica-heat-flux.dat.gz
    hs-import --units metal --dt 0.001 --volume 3130.43 --temperature 983.17 \
        --heat-flux 'c_flux1[1],c_flux1[2],c_flux1[3]' "$samples/silica-heat-flux.dat.gz" | hs-helfand >out
    holds '(x - 2.2)^2 < e^2 + 0.2^2 && e < 0.25' "x=$(cell kappa 1 out)" "e=$(cell kappa_err 1 out)"
    [ "$(cell status 1 out)" = ok ]
}

@test "one run in three forms gives one F(q, t)" {
    need two-species.lammpstrj.gz
    for form in '' -positions -scaled; do
        hs-import --units real --timestep 1 --mass 16,1 "$samples/two-species$form.lammpstrj.gz" |
            hs-corr -q --max-lag 2e-13 | column F >"F$form"
    done
    paste F F-positions F-scaled | awk '($1 - $2)^2 + ($1 - $3)^2 < 1e-10 { n++ } END { exit n != 210 }'
}

@test "ASE's momenta give the mean square speed that a sum over the file gives" {
    need nacl-momenta.xyz.gz
    hs-import "$samples/nacl-momenta.xyz.gz" | hs-corr --every 1 --max-lag 1e-14 >out
    # An eV for each dalton is 9.648533e7 m^2/s^2.
    sum=$(zcat "$samples/nacl-momenta.xyz.gz" |
        awk '/^(Na|Cl) / { s += ($5^2 + $6^2 + $7^2) / $8^2; n++ } END { print s / n * 9.648533e7 }')
    holds 'abs(x / sum - 1) < 0.01' "x=$(cell vacf 1 out)" "sum=$sum"
    near "$(cell t 2 out)" 5e-15 1e-24
}

@test "a crystal with no ids, in a box that starts below zero, has its Bragg peak" {
    need nacl-no-ids.lammpstrj.gz
    hs-import --units real --timestep 1 "$samples/nacl-no-ids.lammpstrj.gz" | hs-corr --static --nmax 8 >out
    read -r height q < <(paste <(column S out) <(column q out) | sort -gr | sed -n 1p)
    near "$q" 2.228e10 1e7 # 8 planes in 22.56 Angstrom
    holds 'S > 400 && S < 512' "S=$height"
}

@test "frames of different systems are refused" {
    need triclinic.xyz
    run -1 hs-import --dt 1 "$samples/triclinic.xyz"
    [[ $output == *"line 195: the number of atoms changes from 192 to 62"* ]]
}
