# For the tests that go through every tool: a small input for each, and the ways to call them.
# shellcheck shell=bash

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    export samples=$PWD
    hs-sim -N 32 -n 0.5 --runs 2 --time 10 --dt 0.1 >run.hs
    hs-cat --to xyz run.hs >run.xyz
    hs-corr -q --energy --shells 3 --max-lag 2 run.hs >correlation.tsv
    hs-fft correlation.tsv >spectrum.tsv
    hs-hydro -n 0.5 --shells 4 | hs-fft | hs-polefit >poles.tsv
    hs-sim -N 32 -n 0.5 --runs 2 --time 300 --fields moments | hs-helfand >transport.tsv
} 2>"$BATS_FILE_TMPDIR/notes"

# A sample, and a command that takes it.
stream_readers=(
    'run.hs hs-cat' 'run.hs hs-cat --header' 'run.hs hs-cat --to xyz' 'run.hs hs-corr'
    'run.hs hs-corr -q' 'run.hs hs-corr --static --nmax 2' 'run.hs hs-corr --rdf' 'run.hs hs-helfand'
    'correlation.tsv hs-fft' 'correlation.tsv hs-merge' 'spectrum.tsv hs-polefit' 'poles.tsv hs-extrap'
    'transport.tsv hs-eos' 'transport.tsv hs-hydro --shells 1' 'transport.tsv hs-cat --pretty'
    'spectrum.tsv hs-memory' 'correlation.tsv hs-plot --script'
)
readers=("${stream_readers[@]}" 'run.xyz hs-import')

# each CHECK CASE...: calls CHECK SAMPLE COMMAND... for every case.
each() {
    local case words
    for case in "${@:2}"; do
        echo "$1: $case"
        read -ra words <<<"$case"
        "$1" "$samples/${words[0]}" "${words[@]:1}"
    done
}

# each_writer CHECK: calls CHECK COMMAND... for a command of every tool, with its input named.
each_writer() {
    local check=$1
    # shellcheck disable=SC2317
    with_operand() { "$check" "${@:2}" "$1"; }
    each with_operand "${readers[@]}"
    "$check" hs-sim -N 32 --runs 1 --time 5
}

# stops 'WORDS' COMMAND...: exit 1, with those words in a last line that starts with the command's
# name. Whatever it wrote to standard output cannot pass for a whole stream.
stops() {
    local status=0 lines first
    "${@:2}" >out 2>err || status=$?
    mapfile -t lines <err
    LC_ALL=C read -rn 4 first <out || true
    if [ $status != 1 ] || ! [[ ${lines[*]: -1} =~ ^$2:\ .*($1) ]] ||
        { [[ $first == @(*HSS|#hs-) ]] && hs-cat out &>/dev/null; }; then
        echo "${*:2}: expected exit 1 and '$1', got exit $status and: $(cat err)" >&2
        return 1
    fi
}

# put NAME ROW VALUE FILE: the text stream with one cell changed.
put() {
    awk -F'\t' -v OFS='\t' -v name="$1" -v row="$2" -v value="$3" '
        /^#/ { print; next }
        !at { for (i = 1; i <= NF; i++) if ($i == name) at = i; print; next }
        ++n == row { $at = value }
        { print }' "$4"
}
