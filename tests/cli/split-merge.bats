#!/usr/bin/env bats
# However runs are split into jobs, and in whatever order and form these are merged, the values are
# those of one analysis. The splits are random, from fixed seeds.
load helpers

# same_values A B NAME...: these columns agree to rounding.
same_values() {
    for name in "${@:3}"; do
        paste <(column "$name" "$1") <(column "$name" "$2") | awk -v name="$name" '
            { d = $1 - $2 }
            NF != 2 || $1 == "nan" || d * d > 1e-18 * (1 + $1 * $1) { print name, NR, $0; exit 1 }
            END { if (NR == 0) exit 1 }'
    done
}

# check 'COLUMNS' COMMAND...
check() {
    local runs first count jobs forms=(--text --binary --gzip) simulation a b
    runs=$((3 + RANDOM % 5))
    simulation=(hs-sim -N $((20 + RANDOM % 20)) -n 0.$((2 + RANDOM % 5)) --seed "$RANDOM" --time 8 --dt 0.1)
    "${simulation[@]}" --runs $runs | "${@:2}" >whole 2>notes
    jobs=()
    for ((first = 0; first < runs; first += count)); do
        count=$((1 + RANDOM % 2))
        count=$((first + count > runs ? runs - first : count))
        a=${forms[RANDOM % 3]}
        "${simulation[@]}" --first-run $first --runs $count | "${@:2}" "$a" >job$first 2>notes
        jobs+=("job$first")
    done
    while ((${#jobs[@]} > 1)); do
        a=$((RANDOM % ${#jobs[@]}))
        b=$(((a + 1 + RANDOM % (${#jobs[@]} - 1)) % ${#jobs[@]}))
        hs-merge "${forms[RANDOM % 3]}" "${jobs[a]}" "${jobs[b]}" >pooled 2>notes
        mv pooled "${jobs[a]}"
        jobs=("${jobs[@]:0:b}" "${jobs[@]:b+1}")
    done
    hs-cat --text "${jobs[0]}" >merged
    # shellcheck disable=SC2086
    same_values whole merged $1
}

@test "a split and merge changes no value" {
    for seed in 1 2; do
        RANDOM=$seed
        check 'q t F Cl Ct Fs origins' hs-corr -q --self --shells 2 --max-lag 1
        check 't vacf msd' hs-corr --max-lag 1
        check 'q S' hs-corr --static --nmax 2
        check 'r g' hs-corr --rdf --bin 0.1
        check 'density p' hs-helfand
    done
}
