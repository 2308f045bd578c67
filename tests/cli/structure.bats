# hs-corr --static, --rdf, --self, and with no flag.
load helpers

setup_file() {
    export fluid=$BATS_FILE_TMPDIR/fluid
    hs-sim -N 256 -n 0.5 --runs 2 --time 300 --dt 0.1 >"$fluid"
}

# drifting FRAMES STEP FIELDS [wrapped]: a simple cubic crystal of 4^3 sites, spacing 1, in a skewed
# box of the same lattice. Half its particles move along x at +1, the others at -1.
drifting() {
    awk -v frames="$1" -v dt="$2" -v fields="$3" -v form="${4:-unwrapped}" 'BEGIN {
        OFS = "\t"; OFMT = "%.15g"
        print "#hs-stream 1\n#: kind\ttrajectory\n#: particles\t64\n#: box\t4 0 0 1 4 0 0 0 4"
        print "#: dt\t" dt "\n#: positions\t" form
        for (f = 0; f < frames; f++) {
            print "#@ frame\n#= run\ti64\t0\n#= run_id\ti64\t7\n#= t\tf64\t" f * dt
            print "#| x:f64\ty:f64\tz:f64" (fields == "x" ? "" : "\tvx:f64\tvy:f64\tvz:f64")
            if (f == 0) print "x\ty\tz" (fields == "x" ? "" : "\tvx\tvy\tvz")
            for (i = 0; i < 64; i++) {
                v = i % 2 ? 1 : -1
                x = i % 4 + v * f * dt
                if (form == "wrapped") x = (x % 4 + 4) % 4
                if (fields == "x") print x, int(i / 4) % 4, int(i / 16)
                else print x, int(i / 4) % 4, int(i / 16), v, 0, 0
            }
        }
        print "#. complete"
    }'
}

@test "a crystal in a skewed box scatters only at its Bragg peaks" {
    drifting 1 1 x | hs-corr --static --nmax 5 >S.tsv
    # Six vectors of length 2 pi have S = N, and nothing below them scatters.
    paste <(column q S.tsv) <(column S S.tsv) <(column vectors S.tsv) >rows
    near "$(awk '$1 < 6.2 { s += $2 } END { print s }' rows)" 0 1e-9
    near "$(awk '$1 < 6.4 { s += $2 * $3 } END { print s }' rows)" $((3 * 64)) 1e-6
    near "$(awk '{ n += $3 } END { print n }' rows)" $((11 ** 3 / 2)) 0
}

@test "a crystal in a skewed box has 6, 12 and 8 neighbours" {
    drifting 1 1 x | hs-corr --rdf --bin 0.03 --rmax 1.9 >g.tsv
    paste <(column r g.tsv) <(column g g.tsv) | awk '$2 > 0 {
        printf "%.3f %.6f\n", $1, $2 * 4 / 3 * 3.14159265359 * (($1 + 0.015) ^ 3 - ($1 - 0.015) ^ 3) }' >peaks
    [ "$(cat peaks)" = $'1.005 6.000000\n1.425 12.000000\n1.725 8.000000' ]
}

@test "S(q) of the fluid starts near n chi_T, and follows Percus-Yevick" {
    hs-corr --static --nmax 12 "$fluid" >S.tsv
    near "$(cell q 1 S.tsv)" 0.785398163 1e-8
    # Carnahan-Starling gives 0.129 at q = 0; Percus-Yevick adds 0.008 by this q.
    holds 'abs(S - 0.137) < 4 * e && e < 0.006' S="$(cell S 1 S.tsv)" e="$(cell S_err 1 S.tsv)"
    for row in 20 50 100 200; do
        near "$(cell S $row S.tsv)" \
            "$(hs-eos --structure --density 0.5 --q "$(cell q $row S.tsv)" | cell S 1)" 0.06
    done
}

@test "g(r) is 0 inside the core, and its contact value gives the pressure" {
    hs-corr --rdf "$fluid" >g.tsv
    [ "$(column g g.tsv | head -n 99 | sort -u)" = 0 ]
    near "$(cell g 100 g.tsv)" 0 0.002 # single precision moves a few pairs across the edge
    # Z = 1 + (2 pi / 3) n g(1), with Z = 3.27.
    holds 'abs(1.5 * a - 0.5 * b - 2.165) < 4 * 1.6 * e && e < 0.02' \
        a="$(cell g 101 g.tsv)" b="$(cell g 102 g.tsv)" e="$(cell g_err 101 g.tsv)"
}

@test "vacf starts at 3 kT / m, and its integral is half the slope of msd" {
    hs-corr --max-lag 4 "$fluid" >self.tsv
    near "$(cell vacf 1 self.tsv)" 3 1e-6
    near "$(cell msd 1 self.tsv)" 0 0
    # Simpson's rule up to t = 3.
    integral=$(column vacf self.tsv | awk 'NR <= 31 { s += $1 * (NR % 30 == 1 ? 1 : NR % 2 ? 2 : 4) }
        END { print s * 0.1 / 3 }')
    holds 'abs((b - a) / 0.2 / (2 * i) - 1) < 0.03' i="$integral" \
        a="$(cell msd 30 self.tsv)" b="$(cell msd 32 self.tsv)"
}

@test "free flight has msd = t^2, from wrapped positions too" {
    for form in unwrapped wrapped; do
        drifting 100 0.25 xv $form | hs-corr --max-lag 10 >self.tsv
        near "$(cell msd 41 self.tsv)" 100 1e-9
        near "$(cell vacf 41 self.tsv)" 1 1e-12
    done
}

@test "without velocities vacf is nan, and msd is measured" {
    drifting 100 0.25 x | hs-corr --max-lag 2 >self.tsv 2>notes
    [ "$(column vacf self.tsv | sort -u)" = nan ]
    near "$(cell msd 9 self.tsv)" 4 1e-9
    grep -q 'no velocities' notes
}

@test "wrapped frames too far apart give no msd" {
    drifting 20 1.9 x wrapped >far
    refuses 1 'too far apart to unwrap' hs-corr far
    drifting 20 1.9 xv wrapped | hs-corr >self.tsv
    [ "$(column msd self.tsv | sort -u)" = nan ]
}

@test "Fs of free flight is the mean of cos(q . v t)" {
    # Of the shortest vectors in this box, (0, 1, 0) and (0, 0, 1) are across the motion. The next,
    # (1, 0, 0), has q_x = pi / 2.
    drifting 200 0.25 xv wrapped | hs-corr -q --self --shells 2 --max-lag 2 >F.tsv
    near "$(cell Fs 4 F.tsv)" 1 1e-6
    near "$(cell Fs 13 F.tsv)" 0.382683432 1e-6
    near "$(cell Fs 18 F.tsv)" -1 1e-6
}

@test "Fs of the fluid at small q follows msd, and leaves the other columns as they are" {
    hs-corr -q --self --shells 2 --max-lag 4 "$fluid" >F.tsv
    hs-corr --max-lag 4 "$fluid" >self.tsv
    holds 'abs(Fs - exp(-q * q * msd / 6)) < 4 * e + 0.001 && e < 0.003' q="$(cell q 1 F.tsv)" \
        Fs="$(cell Fs 41 F.tsv)" e="$(cell Fs_err 41 F.tsv)" msd="$(cell msd 41 self.tsv)"
    diff <(column F F.tsv) <(hs-corr -q --shells 2 --max-lag 4 "$fluid" | column F)
}

@test "the errors of S, g and msd match their scatter between seeds" {
    for seed in $(seq 24); do
        hs-sim -N 64 -n 0.4 --runs 1 --time 200 --dt 0.2 --seed "$seed" >run
        for job in 'S --static --nmax 2' 'g --rdf --bin 0.25' 'msd --max-lag 1.6'; do
            read -r name options <<<"$job"
            # shellcheck disable=SC2086
            hs-corr $options run >result
            paste <(column "$name" result) <(column "${name}_err" result) | nl >>"$name.rows"
        done
    done
    for name in S g msd; do
        ratio=$(awk '$3 > 0 { n[$1]++; s[$1] += $2; ss[$1] += $2 ^ 2; e[$1] += $3 ^ 2 } END {
            for (r in n) { sum += (ss[r] - s[r] ^ 2 / n[r]) / (n[r] - 1) / (e[r] / n[r]); rows++ }
            print sqrt(sum / rows) }' $name.rows)
        near "$ratio" 1 0.45 # three standard errors of a scatter from 24 values
    done
}

@test "what cannot be done is refused" {
    hs-sim -N 32 --runs 1 --time 5 --fields moments >bare
    for mode in --static --rdf --text; do refuses 1 'no positions' hs-corr $mode bare; done
    refuses 1 'more than half the box' hs-corr --rdf --rmax 4.1 "$fluid"
    refuses 1 'bins' hs-corr --rdf --bin 1e-9 "$fluid"
    refuses 1 'frames' hs-corr --max-lag 0.01 "$fluid"
    drifting 1 1 xv >one
    refuses 1 'more than one frame' hs-corr one
    refuses 2 'only one of' hs-corr --static --rdf "$fluid"
    refuses 2 '--self goes with -q' hs-corr --self "$fluid"
    refuses 2 '--nmax goes with --static' hs-corr -q --nmax 3 "$fluid"
    refuses 2 'nmax' hs-corr --static --nmax 1000 "$fluid"
}
