# Shared by the tests of the tools. Each test runs in an empty folder of its own.
# shellcheck shell=bash disable=SC2154
bats_require_minimum_version 1.5.0
set -o pipefail

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# column NAME [FILE]: the cells of a column of a text result, one a line.
column() {
    awk -F'\t' -v name="$1" '
        /^#/ { next }
        !at { for (i = 1; i <= NF; i++) if ($i == name) at = i; if (!at) exit 1; next }
        { print $at }
        END { if (!at) { print "no column " name >"/dev/stderr"; exit 1 } }' "${2:--}"
}

# cell NAME ROW [FILE]: one cell; rows count from 1.
cell() {
    column "$1" "${3:--}" | sed -n "$2p"
}

# of QUANTITY COLUMN [FILE]: a cell of a table of limits, by default limits.tsv.
of() {
    paste <(column quantity "${3:-limits.tsv}") <(column "$2" "${3:-limits.tsv}") | awk -v name="$1" '$1 == name { print $2 }'
}

# holds 'EXPRESSION' [NAME=NUMBER]...: whether an awk expression is true of these finite numbers.
holds() {
    local fact=$1 pair names=()
    shift
    for pair; do
        [[ ${pair#*=} =~ ^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$ ]] || {
            echo "not a number: $pair" >&2
            return 1
        }
        names+=(-v "$pair")
    done
    awk "${names[@]}" "function abs(x) { return x < 0 ? -x : x } BEGIN { exit !($fact) }" || {
        echo "not true: $fact, with $*" >&2
        return 1
    }
}

# near VALUE EXPECTED TOLERANCE
near() {
    holds 'abs(value - expected) <= tolerance' "value=$1" "expected=$2" "tolerance=$3"
}

# doubts [WORD]...: by the file of notes, hs-import raised just these.
doubts() {
    [ "$(sed -n 's/^hs-import: \([a-z-]*\) (.*/\1/p' notes | sort -u | xargs)" = "$*" ]
}

# refuses STATUS 'WORDS' COMMAND...: it exits so, says those words, and prints no table.
refuses() {
    local expected=$1 words=$2 status=0
    shift 2
    "$@" >refused.out 2>refused.err || status=$?
    if [ "$status" != "$expected" ] || ! grep -qF -- "$words" refused.err ||
        grep -qav '^#' refused.out; then
        echo "expected exit $expected and '$words', got exit $status and: $(cat refused.err)" >&2
        return 1
    fi
}
