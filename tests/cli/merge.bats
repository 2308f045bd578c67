load helpers

state=(-N 64 -n 0.4 --time 200 --dt 0.2)
analyses=('hs-helfand' 'hs-corr -q --self --shells 3 --max-lag 4' 'hs-corr --static --nmax 9'
    'hs-corr --rdf --bin 0.1' 'hs-corr --max-lag 4' 'hs-helfand --curve'
    'hs-helfand --method paper')

setup_file() {
    export data=$BATS_FILE_TMPDIR
    for run in 0 1 2 3; do hs-sim "${state[@]}" --first-run $run --runs 1 >"$data/run$run"; done
    hs-sim "${state[@]}" --runs 4 >"$data/all"
}

# agree A B TOLERANCE: the same columns and words, and the same numbers but for the errors.
agree() {
    [ "$(grep -vc '^#' "$1")" = "$(grep -vc '^#' "$2")" ]
    paste <(grep -v '^#' "$1") <(grep -v '^#' "$2") | awk -F'\t' -v tolerance="$3" '
        NR == 1 { split($0, names) }
        { for (i = 1; i <= NF / 2; i++) {
            a = $i; b = $(i + NF / 2)
            if (a "" == b "" || (NR > 1 && names[i] ~ /_err$/)) continue
            if (a b ~ /[a-df-z]/ || (a - b) ^ 2 > tolerance ^ 2 * (a ^ 2 + 1)) {
                print "row " NR ", " names[i] ": " a " and " b; exit 1
            }
        } }'
}

# rms NAME FILE
rms() { column "$1" "$2" | awk '{ s += $1 ^ 2 } END { print sqrt(s / NR) }'; }

@test "merging jobs equals one analysis of the same runs, for every kind of result" {
    for analysis in "${analyses[@]}"; do
        echo "$analysis"
        for run in 0 1 2 3; do $analysis "$data/run$run" >job$run; done
        hs-merge job? >merged
        $analysis "$data/all" >whole
        agree merged whole 1e-7
    done
}

@test "the merged errors are those of the one analysis" {
    for job in 'F_err hs-corr -q --shells 6 --max-lag 4' 'S_err hs-corr --static --nmax 9' \
        'kappa_err hs-helfand'; do
        read -r name analysis <<<"$job"
        for run in 0 1 2 3; do $analysis "$data/run$run"; done | hs-merge >merged
        $analysis "$data/all" >whole
        holds 'abs(a / b - 1) < 0.25' a="$(rms "$name" merged)" b="$(rms "$name" whole)"
    done
}

@test "one input comes out as it went in, errors and all" {
    hs-corr --rdf --bin 0.1 "$data/all" >g
    hs-merge g >merged
    agree g merged 1e-11
    holds 'abs(a / b - 1) < 1e-5' a="$(rms g_err merged)" b="$(rms g_err g)"
}

@test "the output can be merged again, in either form" {
    for analysis in "${analyses[@]:0:2}"; do
        for run in 0 1 2 3; do $analysis "$data/run$run" >job$run; done
        hs-merge job? >at-once
        hs-merge --binary --gzip job3 job1 job0 | hs-merge job2 - >in-steps
        agree at-once in-steps 1e-7
    done
}

@test "runs of unequal length weigh by their time origins, however short" {
    hs-sim "${state[@]}" --first-run 8 --runs 1 --time 0.6 >tiny
    hs-sim "${state[@]}" --first-run 9 --runs 1 --time 30 >short
    for analysis in 'hs-corr -q --shells 2 --max-lag 4' 'hs-corr --max-lag 4' 'hs-corr --rdf'; do
        for run in tiny short "$data/run0"; do $analysis "$run"; done | hs-merge >merged
        $analysis tiny short "$data/run0" >whole
        agree merged whole 1e-7
    done
    for run in tiny short "$data/run0"; do hs-helfand "$run"; done | hs-merge >merged
    near "$(cell p 1 merged)" "$(hs-helfand tiny short "$data/run0" | cell p 1)" 1e-9
}

@test "errors fall as one over the root of the number of jobs" {
    for seed in $(seq 64); do
        hs-sim -N 32 -n 0.4 --time 100 --dt 0.2 --runs 1 --seed "$seed" |
            hs-corr -q --shells 6 --max-lag 2 --binary >"job$seed"
    done
    hs-merge job{1..4} >4.tsv
    hs-merge job{1..16} >16.tsv
    hs-merge job{1..64} >64.tsv
    holds 'abs(a / b - 2) < 0.25 && abs(b / c - 2) < 0.25' \
        a="$(rms Ct_err 4.tsv)" b="$(rms Ct_err 16.tsv)" c="$(rms Ct_err 64.tsv)"
}

@test "the same run twice is refused, however it is wrapped" {
    hs-helfand "$data/run0" >a
    hs-helfand "$data/run1" >b
    hs-merge a b >ab
    hs-helfand "$data/all" >all
    hs-sim "${state[@]}" --runs 1 --time 50 | hs-helfand >start
    refuses 1 'the same run is given twice' hs-merge a b a
    refuses 1 'b: the same run is given twice' hs-merge ab b
    refuses 1 'the same run is given twice' hs-merge all b
    refuses 1 'the same run is given twice' hs-merge a start
}

@test "different states, kinds and grids are refused" {
    other() { hs-sim "${state[@]}" --runs 1 --time 20 --seed 5 "$@"; }
    modes=(hs-corr -q --shells 2 --max-lag 2)
    "${modes[@]}" "$data/run0" >a
    against() { cat >b && refuses 1 "$1" hs-merge a b; }
    other -n 0.41 | "${modes[@]}" | against 'another state: its density is 0.41, not 0.4'
    other -N 65 | "${modes[@]}" | against 'another state'
    other --dt 0.1 | "${modes[@]}" | against 'its dt is 0.1, not 0.2'
    other | "${modes[@]}" --shells 3 | against 'grid differs'
    other | "${modes[@]}" --max-lag 1 | against 'grid differs'
    other | "${modes[@]}" --max-lag 3 | against 'grid differs'
    other | "${modes[@]}" --self | against 'columns differ'
    other | hs-helfand | against 'its kind is transport'
    hs-corr --rdf --bin 0.1 --rmax 2 "$data/run0" >a
    other | hs-corr --rdf --bin 0.05 --rmax 1 | against 'grid differs'
}

@test "what is not a whole result of hs-corr or hs-helfand is refused" {
    hs-corr --rdf --bin 0.1 "$data/run0" >a
    hs-corr --rdf --bin 0.1 "$data/run1" >good
    against() { cat >b && refuses 1 "$1" hs-merge a b; }
    awk -F'\t' -v OFS='\t' '$1 == 1.25 { $2 *= 2 } 1' good | against 'a filter changed'
    awk '$1 != 1.25' good | against 'a filter changed'
    grep -v '^#' good | against 'a plain table'
    sed '$d' good | against 'end record'
    hs-eos --model cs --density 0.5 | against 'cannot be pooled'
    refuses 1 'not a result' hs-merge "$data/run0"
    refuses 1 'empty' hs-merge /dev/null
    hs-sim "${state[@]}" --runs 1 -n 0.3 | hs-helfand - "$data/run0" >two
    refuses 1 'several states' hs-merge two
}
