#!/usr/bin/env bats
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    hs-sim -N 256 -n 0.5 --runs 4 --time 800 --threads 1 | hs-helfand --interval 8 >middle.tsv
    hs-sim -N 108 -n 0.3 --runs 2 --time 1000 --fields moments >thin.hs
    hs-helfand thin.hs >thin.tsv
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/*.{tsv,hs} .
}

# agrees NAME EXPECTED SLACK FILE: within 3.5 errors and the slack, with an error under 8%.
agrees() {
    holds 'abs(x - expected) < 3.5 * error + slack && error < 0.08 * expected' "expected=$2" \
        "slack=$3" "x=$(column "$1" "$4")" "error=$(column "$1_err" "$4")"
}

# same A B: equal tables, to the rounding of the replicates in a saved result.
same() {
    paste <(grep -v '^#' "$1" | tr '\t' '\n') <(grep -v '^#' "$2" | tr '\t' '\n') |
        awk '$1 != $2 && !(($1 - $2) ^ 2 < 1e-5 * $1 ^ 2) { print; bad = 1 } END { exit bad || !NR }'
}

# walk STEP KEY=VALUE...: a trajectory whose heat moments take random steps of this size.
walk() {
    local step=$1
    shift
    printf '#hs-stream 1\n#: kind\ttrajectory\n'
    printf '#: %s\n' "$@" | tr '=' '\t'
    awk -v step="$step" -v dt="${1#dt=}" 'BEGIN {
        for (state = 1; frame < 4000; frame++) {
            print "#@ frame\n#= run_id\ti64\t1\n#| run:i64\tt:f64\tG_x:f64\tG_y:f64\tG_z:f64"
            if (!frame) print "run\tt\tG_x\tG_y\tG_z"
            for (axis = 0; axis < 3; axis++) {
                state = state * 16807 % 2147483647
                G[axis] += state > 2 ^ 30 ? 1 : -1
            }
            print 0 "\t" frame * dt "\t" G[0] * step "\t" G[1] * step "\t" G[2] * step
        }
        print "#. complete"
    }'
}

@test "hard spheres at n = 0.5 have the published coefficients" {
    [ "$(column status middle.tsv)" = ok ]
    # Mabillard and Gaspard, table 4, with their errors as the slack.
    agrees eta 0.58 0.02 middle.tsv
    agrees zeta 0.431 0.001 middle.tsv
    agrees eta_l 1.178 0.003 middle.tsv
    agrees kappa 2.38 0.08 middle.tsv
    agrees p "$(hs-eos --model mklm -n 0.5 -N 256 | column p)" 0 middle.tsv
}

@test "the finite-box correction brings D of two boxes together" {
    hs-sim -N 864 -n 0.5 --runs 1 --time 700 --dt 0.5 | hs-helfand >large.tsv
    holds 'abs(infinite - D - 2.837297 / (6 * 3.14159265 * eta * 8)) < 1e-8' \
        "infinite=$(column D_infinite middle.tsv)" "D=$(column D middle.tsv)" \
        "eta=$(column eta middle.tsv)"
    holds 'large > small' "large=$(column D large.tsv)" "small=$(column D middle.tsv)"
    agrees D_infinite "$(column D_infinite middle.tsv)" 0.002 large.tsv
}

@test "a crystal does not diffuse, in a box of any size" {
    hs-sim -N 32 -n 1.2 --runs 1 --time 150 | hs-helfand >crystal.tsv
    near "$(column D crystal.tsv)" 0 1e-4
    [ "$(column D_infinite crystal.tsv)" = nan ]
    [ "$(column D_status crystal.tsv) $(column eta44_status crystal.tsv)" = 'at-rest ok' ]
    # Its particles alone show that it is no fluid.
    hs-sim -N 32 -n 1.2 --runs 1 --time 150 | hs-helfand --set model=other >unknown.tsv
    [ "$(column eta_status unknown.tsv) $(column kappa_status unknown.tsv)" = 'no-fluid ok' ]
}

@test "the paper's estimator agrees within its larger scatter" {
    hs-helfand --method paper middle.tsv >paper.tsv 2>notes
    grep -q 'not standard errors' notes
    [ "$(column status paper.tsv)" = ok ]
    # The variance of 400 trajectories is known to sqrt(2 / 400) = 7%.
    for name in eta zeta eta_l kappa; do
        holds 'abs(paper / ours - 1) < 0.25' "paper=$(column $name paper.tsv)" \
            "ours=$(column $name middle.tsv)"
    done
    near "$(column p paper.tsv)" "$(column p middle.tsv)" 0.003
    [ "$(hs-helfand --method paper --interval 0.8 middle.tsv | column status)" = early ]
    [ "$(hs-helfand --method paper thin.tsv | column status)" = short ]
}

@test "a saved result is analysed again as its trajectory would be" {
    for options in '' --curve '--method paper'; do
        # shellcheck disable=SC2086
        same <(hs-helfand $options thin.hs) <(hs-helfand $options thin.tsv)
    done
    same thin.tsv <(hs-helfand --curve thin.tsv | hs-helfand --method paper --binary | hs-helfand)
}

@test "several states give a row each, and can be analysed again" {
    hs-helfand thin.hs middle.tsv >both.tsv
    [ "$(column density both.tsv | xargs)" = "0.3 0.5" ]
    near "$(cell eta 1 both.tsv)" "$(column eta thin.tsv)" 1e-9
    near "$(cell D_infinite 2 both.tsv)" "$(column D_infinite middle.tsv)" 1e-9
    [ "$(cell D 1 both.tsv)" = nan ]
    same both.tsv <(hs-helfand both.tsv)
    [ "$(hs-helfand --curve both.tsv | column density | uniq | xargs)" = "0.3 0.5" ]
    { cat thin.hs && hs-sim -N 32 -n 0.1 --runs 1 --time 10; } | hs-helfand >joined.tsv
    [ "$(column particles joined.tsv | xargs)" = "108 32" ]
}

@test "the curve's slope is that of its variance, and rises to the plateau" {
    hs-helfand --curve middle.tsv >curve.tsv
    holds 'abs((c - a) / (2 * dt) / (2 * 512) - slope) < 1e-8' "dt=$(cell t 1 curve.tsv)" \
        "a=$(cell eta_variance 1 curve.tsv)" "c=$(cell eta_variance 3 curve.tsv)" \
        "slope=$(cell eta 2 curve.tsv)"
    holds 'first < 0.9 * plateau' "first=$(cell kappa 1 curve.tsv)" "plateau=$(column kappa middle.tsv)"
}

@test "a window given before the plateau is flagged" {
    hs-helfand --first-lag 0.16 middle.tsv >early.tsv 2>notes
    [ "$(column status early.tsv)" = early ]
    grep -q 'still changes' notes
}

@test "a late window on a saved result gets longer blocks" {
    hs-helfand --first-lag 16 thin.hs >direct.tsv
    hs-helfand --first-lag 16 thin.tsv >again.tsv
    near "$(column eta again.tsv)" "$(column eta direct.tsv)" 1e-9
    holds 'abs(again / direct - 1) < 0.35' "again=$(column eta_err again.tsv)" \
        "direct=$(column eta_err direct.tsv)"
    [ "$(grep -m 1 '^#= weights' again.tsv | wc -w)" = $((3 + 16)) ]
}

@test "a short dense run is flagged, with how long to run" {
    hs-sim -N 256 -n 0.884 --runs 1 --time 30 --fields moments | hs-helfand >short.tsv 2>notes
    [ "$(column status short.tsv)" != ok ]
    grep -q 'times as long' notes
}

@test "frames far finer than a free flight do not pass the collisions off as a plateau" {
    hs-sim -N 108 -n 0.884 --runs 1 --time 2 --dt 0.001 --fields moments | hs-helfand >fine.tsv
    [ "$(column status fine.tsv)" != ok ]
    [ "$(column eta fine.tsv)" = nan ]
    [ "$(column zeta fine.tsv)" = nan ]
}

@test "in SI, kappa is the slope over 2 k T^2 V" {
    walk 1e-28 dt=1e-12 units=si volume=1e-26 kT=4.141947e-21 temperature=300 | hs-helfand >si.tsv
    agrees kappa "$(awk 'BEGIN { print 1e-56 / 1e-12 / (2 * 1.380649e-23 * 300 ^ 2 * 1e-26) }')" 0 si.tsv
    [ "$(column status si.tsv) $(column eta si.tsv) $(column density si.tsv)" = "ok nan nan" ]
    hs-cat --header si.tsv | grep -q 'units.si'
    refuses 1 'mixes SI' hs-helfand si.tsv thin.tsv
}

@test "positions and velocities alone give D, and say why no viscosity" {
    hs-sim -N 32 -n 0.3 --runs 1 --time 600 --dt 1 --text | grep -v '^#= G_' >bare.hs
    hs-helfand bare.hs >bare.tsv 2>notes
    grep -q 'cannot come from positions and velocities alone' notes
    [ "$(column eta bare.tsv) $(column status bare.tsv)" = "nan no-moments" ]
    holds 'D > 0.3 && D < 0.7' "D=$(column D bare.tsv)"
    refuses 1 'positions and velocities alone' hs-helfand --set positions=wrapped bare.hs
}

@test "bad input and bad usage are refused" {
    walk 1 dt=1 volume=1 >no-kT.hs
    refuses 1 kT hs-helfand no-kT.hs
    head -c 20000 thin.hs >cut.hs
    refuses 1 cut.hs hs-helfand cut.hs
    hs-sim -N 32 --runs 1 --time 0 >one.hs
    refuses 1 'two frames' hs-helfand one.hs
    hs-eos --model cs -n 0.5 >eos.tsv
    refuses 1 'takes a trajectory' hs-helfand eos.tsv
    awk -F'\t' -v OFS='\t' '/^0/ { $6 *= 2 } 1' thin.tsv >edited.tsv
    refuses 1 'a filter changed' hs-helfand edited.tsv
    refuses 1 'frames' hs-helfand --interval 1e9 thin.hs
    refuses 2 'smaller --first-lag' hs-helfand --first-lag 3 --last-lag 2 thin.hs
    refuses 2 'no window' hs-helfand --method paper --curve thin.hs
}

@test "a glitch that outweighs the rest of a flux is named" {
    flux() {
        awk -v glitch="$1" 'BEGIN { print "Pxy"
            for (state = 1; ++row <= 20000;) {
                state = state * 16807 % 2147483647
                print (x = 0.7 * x + (state > 2 ^ 30 ? 1 : -1)) + (row == 7000) * glitch } }' |
            hs-import --units lj --dt 1 --volume 1 --temperature 1 --stress Pxy | hs-helfand
    }
    flux 0 >steady.tsv
    [ "$(column status steady.tsv)" = ok ]
    flux 3000 >glitch.tsv 2>notes
    [ "$(column status glitch.tsv)" = outlier ]
    grep -q 'eta: outlier' notes
}

@test "a crystal is no fluid, and a value that is mostly noise is not ok" {
    hs-sim -n 1.1 -N 32 --runs 2 --time 300 --fields moments | hs-helfand >crystal.tsv
    [ "$(column status crystal.tsv)" = no-fluid ]
    # A box this small flickers between fluid and solid.
    for seed in 2 3 5; do
        hs-sim -N 32 -n 0.93 --runs 1 --time 1000 --seed $seed --fields moments | hs-helfand >dense.tsv
        [ "$(column status dense.tsv)" != ok ]
    done
}

@test "a window that chance may have moved has a larger error than the same one given" {
    window() { awk -F'\t' -v name="#= $1" '/^#@/ { inside = /annex.window/ } inside && $1 == name { print $3 }' found.tsv; }
    wider=0
    for seed in {1..12}; do
        awk -v state="$seed" 'BEGIN { print "Pxy"
            while (++row <= 10000) {
                state = state * 16807 % 2147483647
                print x = 0.7 * x + (state > 2 ^ 30 ? 1 : -1) } }' |
            hs-import --units lj --dt 1 --volume 1 --temperature 1 --stress Pxy |
            hs-helfand --method plateau >found.tsv
        hs-helfand --first-lag "$(window first_lag)" --last-lag "$(window last_lag)" found.tsv >given.tsv
        near "$(column eta found.tsv)" "$(column eta given.tsv)" 1e-6
        errors=("found=$(column eta_err found.tsv)" "given=$(column eta_err given.tsv)")
        holds 'found > 0.999 * given' "${errors[@]}"
        holds 'found < 1.01 * given' "${errors[@]}" || wider=$((wider + 1))
    done
    holds 'wider > 0 && wider < 12' "wider=$wider"
}

@test "spectrum and plateau agree, and a chosen method carries over to a pool" {
    hs-helfand --method spectrum middle.tsv >spectrum.tsv
    hs-helfand --method plateau middle.tsv >plateau.tsv
    grep -q '^#@ annex.spectrum' spectrum.tsv
    [ "$(grep -c '^#@ annex.spectrum' plateau.tsv)" = 0 ]
    for name in eta zeta kappa; do
        agrees $name "$(column $name spectrum.tsv)" 0 plateau.tsv
        [ "$(column $name spectrum.tsv)" != "$(column $name plateau.tsv)" ]
    done
    near "$(hs-merge plateau.tsv | column eta)" "$(column eta plateau.tsv)" 1e-9
    refuses 2 'no window' hs-helfand --method spectrum --first-lag 1 middle.tsv
}

@test "D of a short run has the rest of its wake, and no smaller error than independent walks" {
    hs-sim -N 500 -n 0.471 --runs 1 --time 130 --equilibrate 20 | hs-helfand >short.tsv
    hs-helfand --method plateau short.tsv >plateau.tsv
    [ "$(column D_status short.tsv) $(column D_status plateau.tsv)" = 'ok short' ]
    window() { awk -v name="$1" '/^#@/ { inside = /annex.window/ } inside && $2 == name { print $NF }' short.tsv; }
    found=("t=$(window first_lag)" "slope=$(window value)" "D=$(column D short.tsv)")
    holds 'error > D * sqrt(16 / 3 / 1500 * t / 130)' "${found[@]}" "error=$(column D_err short.tsv)"
    # The six slowest shear modes, with the published eta, give most of it.
    holds '(share = (D - slope) / (4 / 500 * (exp(-r * t) - exp(-2 * r * t)) / (r * r * t))) > 0.4 &&
        share < 2.5' "${found[@]}" "r=$(awk 'BEGIN { print (0.5 / 0.471 + 0.27) * 0.616 ^ 2 }')"
}

@test "a heat flux that comes with a current is allowed a slow part more" {
    "$BATS_TEST_DIRNAME/../support/noise" -v rows=20000 -v columns=6 -v memory=0.7 >rows
    error() { hs-import --dt 1 --volume 1 --temperature 1 --heat-flux 1,2,3 "$@" rows | hs-helfand | column kappa_err; }
    holds 'mixed > 1.1 * pure && mixed < 3 * pure' "pure=$(error)" "mixed=$(error --current a=4,5,6)"
}
