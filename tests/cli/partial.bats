# hs-corr --partial, what later stages make of it, and boxes that breathe.
load helpers

# rock_salt FRAMES [GROWTH]: 4^3 sites at spacing 1, Na and Cl in turn, at rest. With GROWTH, the box
# and the places in it grow by that share in each frame, while the paths stay where they were.
rock_salt() {
    awk -v frames="$1" -v growth="${2:-0}" 'BEGIN {
        OFS = "\t"; OFMT = CONVFMT = "%.15g"
        print "#hs-stream 1\n#: kind\ttrajectory\n#: particles\t64\n#: box\t4 0 0 0 4 0 0 0 4\n#: dt\t1"
        print "#: species\tCl Na\n#: species_particles\t32 32"
        print "#: positions\tunwrapped" (growth ? "\n#: box_changes\tyes" : "")
        printf "#@ particles\n#= species\tword"
        for (i = 0; i < 64; i++) printf "\t%s", (i + int(i / 4) + int(i / 16)) % 2 ? "Cl" : "Na"
        print ""
        for (f = 0; f < frames; f++) {
            s = 1 + f * growth
            print "#@ frame\n#= run\ti64\t0\n#= run_id\ti64\t7\n#= t\tf64\t" f
            if (growth) print "#= box\tf64", 4 * s, 0, 0, 0, 4 * s, 0, 0, 0, 4 * s
            print "#| x:f64\ty:f64\tz:f64" (growth ? "\tplace_x:f64\tplace_y:f64\tplace_z:f64" : "")
            if (f == 0) print "x\ty\tz" (growth ? "\tplace_x\tplace_y\tplace_z" : "")
            for (i = 0; i < 64; i++) {
                x = i % 4; y = int(i / 4) % 4; z = int(i / 16)
                if (growth) print x, y, z, s * x, s * y, s * z
                else print x, y, z
            }
        }
        print "#. complete"
    }'
}

# neighbours COLUMN FILE: each peak of a g in bins of 0.03, as a count at the density 1/2.
neighbours() {
    paste <(column r "$2") <(column "$1" "$2") | awk '$2 > 0 {
        printf "%.3f %.4f\n", $1, $2 * 2 / 3 * 3.14159265359 * (($1 + 0.015) ^ 3 - ($1 - 0.015) ^ 3) }' | xargs
}

# mixture [S_CC]: at q = 0.5, x_A = 1/4, a concentration c with 0.2 exp(-0.05 t), and a density that is
# 0.3 c plus heat and sound. The partials follow from rho_A = x_A rho + c and rho_B = x_B rho - c.
mixture() {
    awk -v size="${1:-0.2}" 'BEGIN {
        print "q t F F_A_A F_A_B F_B_B"
        for (i = 0; i <= 600; i++) {
            t = i * 0.1; c = size * exp(-0.05 * t)
            n = 0.06 * exp(-0.4 * t) + 0.04 * exp(-0.5 * t) * (cos(2 * t) + 0.3 * sin(2 * t))
            a = 0.25 * 0.3 + 1; b = 0.75 * 0.3 - 1
            printf "0.5 %g %.14g %.14g %.14g %.14g\n", t, n + 0.09 * c, n / 16 + a * a * c, 3 * n / 16 + a * b * c, 9 * n / 16 + b * b * c
        } }'
}
species=(--set 'species=A B' --set 'species_particles=100 300')

@test "in rock salt an ion has 6 and 8 unlike neighbours, and 12 like ones" {
    rock_salt 1 | hs-corr --rdf --partial --bin 0.03 --rmax 1.9 >g.tsv
    [ "$(neighbours g_Cl_Na g.tsv)" = '1.005 6.0000 1.725 8.0000' ]
    [ "$(neighbours g_Na_Na g.tsv)" = '1.425 12.0000' ]
    [ "$(column g g.tsv)" = "$(rock_salt 1 | hs-corr --rdf --bin 0.03 --rmax 1.9 | column g)" ]
}

@test "at the first peak of rock salt the two ions scatter against each other" {
    rock_salt 1 | hs-corr --static --partial --nmax 2 | awk '/^[#q]/ || $1 > 5.4' >S.tsv
    near "$(cell S 1 S.tsv)" 0 1e-9
    near "$(cell S_Na_Na 1 S.tsv)" 16 1e-9
    near "$(cell S_Cl_Na 1 S.tsv)" -16 1e-9
    rock_salt 3 | hs-corr -q --partial --shells 11 | awk '/^[#q]/ || $1 > 5.4' >F.tsv
    near "$(cell F_Cl_Cl 2 F.tsv)" 16 1e-4
    near "$(cell F_Cl_Na 2 F.tsv)" -16 1e-4
}

@test "the zone of rock salt is that of its fcc lattice" {
    rock_salt 3 | hs-corr -q --along 1,0,0 --along 0,0,-2 --along 1,1,1 >F.tsv
    [ "$(paste -d, <(column q F.tsv | cut -c1-5) <(column l F.tsv) | uniq | xargs)" = '1.570,0 2.720,1 3.141,0' ]
}

@test "the concentration pole is found, and not taken for heat" {
    mixture | hs-fft "${species[@]}" | hs-polefit >poles.tsv
    for pair in D_Fick=0.2 D_T=1.6 c_s=4 Gamma=2 S_cc=0.2; do
        near "$(cell "${pair%=*}" 1 poles.tsv)" "${pair#*=}" 1e-4
    done
    [ "$(column status poles.tsv)" = ok ]
}

@test "two species that keep together have heat and sound, and no concentration pole" {
    mixture 0.001 | hs-fft "${species[@]}" | hs-polefit >poles.tsv 2>notes
    near "$(cell D_T 1 poles.tsv)" 1.6 1e-4
    [ "$(column D_Fick poles.tsv) $(column status poles.tsv)" = 'nan ok' ]
    grep -q 'keep together' notes
    [ "$(hs-extrap poles.tsv | column quantity | grep -c 'Fick\|factor')" = 0 ]
}

@test "the totals of a mixture are in doubt, but not those of a salt or of one molecule" {
    rock_salt 3 | hs-corr --static --nmax 2 | hs-cat --header | grep -q '^doubt.mixture.chi_T'
    rock_salt 3 | hs-corr -q | hs-cat --header | grep -q '^doubt.mixture.D_T'
    for option in --partial --set=components=1 '--set=species_charge=-1 1'; do
        [ "$(rock_salt 3 | hs-corr -q "$option" | hs-cat --header | grep -c '^doubt')" = 0 ]
    done
}

@test "a doubt takes the place of ok in hs-polefit and hs-fft, until it is accepted" {
    mixture | cut -d' ' -f1-3 >total
    hs-fft --set 'doubt.mixture=D_T: give --partial' total >spectrum.tsv
    [ "$(hs-polefit spectrum.tsv | column status)" = mixture ]
    [ "$(hs-polefit --accept mixture spectrum.tsv | column status)" = ok ]
    awk 'BEGIN { print "q t F"; for (i = 0; i < 99; i++) print 1, i, exp(-i / 5) }' >decay
    [ "$(hs-fft --sums --set 'doubt.thermostat=sound_modes: run without' decay | column status)" = thermostat ]
    [ "$(hs-fft --sums --set 'doubt.sparse=eta: write more rows' decay | column status)" = ok ]
}

@test "a box that breathes gives g(r) from its places and the msd from its paths, and no waves" {
    rock_salt 2 0.1 >run
    hs-corr --rdf --partial --bin 0.03 --rmax 1.3 run >g.tsv
    # Each frame has half the weight, and the second a density lower by 1.1^3.
    [ "$(neighbours g_Cl_Na g.tsv)" = '1.005 3.0000 1.095 3.9930' ]
    [ "$(hs-corr run | cell msd 2)" = 0 ]
    refuses 1 'need a fixed box' hs-corr -q run
    refuses 1 'need a fixed box' hs-corr --static run
    # A frame says nothing of distances beyond half its box.
    rock_salt 2 -0.2 | hs-corr --rdf --bin 0.1 >g.tsv
    [ "$(column origins g.tsv | uniq -c | xargs)" = '16 2 3 1' ]
}

@test "times and lengths may have units, and notes give them" {
    rock_salt 40 | sed '/^#= t\t/ s/$/e-12/; s/^#: dt.*/#: dt\t1e-12\n#: units\tsi/
        /^#: box/ s/4/4e-10/g; /^[0-9]/ s/[0-9]/&e-10/g' >run
    [ "$(hs-corr --max-lag 5ps run | column t | tail -n 1)" = 5e-12 ]
    [ "$(hs-corr --rdf --bin 0.01nm --rmax 1.5A run | column r | wc -l)" = 15 ]
    refuses 1 'dt = 1 ps' hs-corr -q --max-lag 5 run
    refuses 1 'at most 0.2 nm' hs-corr --rdf --rmax 1.2nm run
    refuses 2 5ps hs-corr --rdf --rmax 5ps run
}

@test "--partial and --along say what they need" {
    hs-sim -N 108 --runs 1 --time 20 >fluid.hs
    refuses 1 'needs species' hs-corr --rdf --partial fluid.hs
    refuses 2 '--partial goes with' hs-corr --partial fluid.hs
    refuses 2 '--along goes with -q' hs-corr --along 1,0,0 fluid.hs
    refuses 2 'three whole numbers' hs-corr -q --along 110 fluid.hs
    refuses 2 'no direction' hs-corr -q --along 0,0,0 fluid.hs
    refuses 1 'waves of one length' hs-corr -q --along 1,0,0 --along 2,2,1 fluid.hs
    refuses 1 'outside the Brillouin zone' hs-corr -q --along 3,2,1 <(rock_salt 3)
    hs-corr -q --along 1,0,0 fluid.hs | hs-cat --header | grep -q '^doubt.no-crystal'
}

# The statics of `mixture`, at a density of 2: S_cc = 0.2, and S = 0.1 at fixed concentration.
@test "partial structure factors give the compressibility, the factor and the Kirkwood-Buff integrals" {
    mixture | awk 'NR == 2 { print "q S S_A_A S_A_B S_B_B"
        for (q = 0.1; q < 0.85; q += 0.1) { f = 1 + q * q / 10; print q, $3 * f, $4 * f, $5 * f, $6 * f } }' |
        hs-extrap "${species[@]}" --set density=2 --set kT=0.5 >limits.tsv
    for pair in S0=0.118 chi_T=0.1 thermodynamic_factor=0.9375 G_A_A=-0.101 G_A_B=-0.394333 G_B_B=-0.509889; do
        near "$(of "${pair%=*}" value)" "${pair#*=}" 2e-4
    done
}

@test "a binary fluid has Boublik's compressibility, and one mutual diffusion by both routes" {
    blend=(--species 0.5:1:1 --species 0.5:0.7:0.5 --packing 0.3)
    hs-sim "${blend[@]}" -N 256 --runs 2 --time 1500 --dt 0.2 >run.hs
    hs-eos "${blend[@]}" >eos.tsv
    hs-corr --static --nmax 3 run.hs | hs-extrap >limits.tsv
    [ "$(of chi_T status)" = mixture ]
    hs-corr --static --partial --nmax 3 run.hs | hs-extrap >limits.tsv
    for name in chi_T thermodynamic_factor; do
        [ "$(of $name status)" = ok ]
        holds 'abs(value - theory) < 3.5 * error + 0.01 * theory && error < 0.06 * value' "value=$(of $name value)" \
            "error=$(of $name value_err)" "theory=$(cell $name 1 eos.tsv)"
    done
    hs-helfand run.hs >transport.tsv
    hs-corr -q --partial run.hs | hs-fft | hs-polefit | hs-extrap --compare transport.tsv >limits.tsv
    holds 'abs(z) < 3.5 && error < 0.15 * value' "z=$(of D_Fick z)" "value=$(of D_Fick value)" \
        "error=$(of D_Fick value_err)"
}
