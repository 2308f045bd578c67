#!/usr/bin/env bats
# What holds for every tool: usage, terminals, the forms of the stream, and what it carries.
# shellcheck disable=SC2154,SC2317 # every-tool.bash sets the lists, and calls the checks
load helpers
load every-tool

# on_terminal COMMAND...: its standard input, output and error are a terminal.
on_terminal() {
    SHELL=$BASH script -qec "$(printf '%q ' "$@")" /dev/null </dev/null | tr -d '\r'
}

result_writers=("${stream_readers[@]:3:11}")

@test "the lists of these tests hold every compiled tool" {
    for source in "$BATS_TEST_DIRNAME"/../../tools/*.c; do
        name=${source##*/}
        [[ "hs-sim ${readers[*]} " == *"${name%.c} "* ]]
    done
}

@test "every program has --help with an example, and --version, and refuses an unknown option" {
    for path in "$HS_BUILD"/bin/*; do
        name=${path##*/}
        [ "$name" != hs-swap-python ] || continue # an example that stands alone
        "$name" --help >help 2>err
        [[ $(<help) == "Usage: $name "*$'\nExample:\n'*"$name"*"See 'man "* && ! -s err ]]
        echo "$name"
        [[ $("$name" --version) == "$name (hs-toolkit) "[0-9]*'stream format 1' ]]
        refuses 2 "(see $name --help)" "$name" --what
    done
}

@test "options are strict" {
    for words in '-N 5e2x' '-N 1.5' '-n -1' '-n nan' '-n 0,5' '-N 0x10' '--time' '--part 32' \
        '--text=yes' '--fields none' '--text --binary' 'stray' '--seed 1e30'; do
        # shellcheck disable=SC2086
        refuses 2 'see hs-sim --help' hs-sim $words
    done
    refuses 2 'takes a whole number' hs-sim -N ''
    refuses 2 'KEY=VALUE' hs-fft --set kT
}

@test "the defaults in --help are those that are used" {
    check() {
        local given
        given=$("$2" --help | tr -s ' \n' ' ' | sed 's/ --/\n--/g' |
            sed -n 's/^\(--[a-z-]*\) [A-Z].*(default \([^ )]*\)).*/\1=\2/p' | sed '/^--q=/d')
        # shellcheck disable=SC2086
        cmp <("${@:2}" "$1" 2>err | grep -v '^#: command') <("$2" $given "${@:3}" "$1" 2>err | grep -v '^#: command')
    }
    each check "${result_writers[@]}"
    hs-sim --time 0 --equilibrate 0 --runs 1 | hs-cat --header >header
    grep -qx $'particles\t500' header
    grep -qx $'density\t0.471' header
}

@test "a tool that would wait for input on a terminal prints its usage" {
    for name in hs-cat hs-corr hs-fft hs-polefit hs-extrap hs-helfand hs-merge hs-import hs-plot; do
        run -2 on_terminal "$name"
        [[ $output == "Usage: $name "* ]]
    done
    for name in hs-eos hs-hydro; do on_terminal "$name" >shown; done # these need no input
}

@test "a terminal gets an aligned table without bookkeeping, and no binary trajectory" {
    on_terminal hs-cat "$samples/transport.tsv" >shown
    run -1 grep $'#\|\t\|_err' shown
    grep -Eq '[0-9]\([0-9]{2}\)' shown
    [ "$(awk '{ print length }' shown | sort -u | wc -l)" = 1 ]
    run -1 on_terminal hs-sim -N 32 --time 1
    [[ $output == 'hs-sim: a binary trajectory is not for a terminal'*--text ]]
    run -1 on_terminal hs-import "$samples/run.xyz"
    [[ $output == *'not for a terminal'* ]]
}

@test "progress shows on a terminal, and nowhere else" {
    work='timeout 3 hs-sim -N 32 --runs 1 --time 1e8 --fields moments >/dev/null'
    run on_terminal bash -c "$work 2>notes & $work; wait"
    [[ $output =~ [0-9]%,\ [0-9:]+\ left ]]
    run -1 grep left$'\033' notes
}

@test "the wrong kind of stream names the missing stage" {
    stops "put 'hs-corr -q' before" hs-fft "$samples/run.hs"
    stops "put 'hs-fft' before" hs-polefit "$samples/correlation.tsv"
    stops "put 'hs-corr -q \| hs-fft \| hs-polefit' before" hs-extrap "$samples/run.hs"
    for name in hs-eos hs-hydro hs-merge hs-plot; do stops hs-helfand "$name" "$samples/run.hs"; done
    for name in hs-corr hs-helfand; do
        stops 'from hs-sim or hs-import' "$name" "$samples/spectrum.tsv"
        stops 'put hs-import before' "$name" "$samples/run.xyz"
    done
    stops 'leave hs-import out' hs-import "$samples/run.hs"
}

@test "text, binary and gzip input give the same bytes, with or without fields that are not known" {
    check() {
        local name=${1##*/} form
        if [ ! -f "$name.text" ]; then
            for form in text binary gzip; do hs-cat "--$form" "$1" >"$name.$form"; done
            sed '/^#@ \(frame\|table\)/a #= later\tc128\t1+2i\n#= also\tf64\t1
                $i #@ later\n#= x\ti64\t1' "$name.text" >"$name.later"
        fi
        "${@:2}" <"$1" >expected 2>err
        for form in text binary gzip later; do "${@:2}" <"$name.$form" 2>err | cmp - expected; done
    }
    each check "${stream_readers[@]:1}"
}

@test "every result is one rectangular table, with a twin in binary and the commands so far" {
    check() {
        "${@:2}" "$1" >result 2>err
        awk -F'\t' '/^#/ { next } !width { width = NF; if (/(^|\t)[-0-9]/) exit 1 }
            NF != width || /\t\t|\t$/ { exit 1 } END { if (width < 2) exit 1 }' result
        "${@:2}" --binary "$1" 2>err | hs-cat --text | cmp - result
        hs-cat --header "$1" | grep ^command >expected
        printf 'command\t%s\n' "${*:2}" >>expected
        hs-cat --header result >header
        [ "$2" = hs-hydro ] || grep ^command header | diff - expected
        run -1 grep -E "$samples|$(date +%Y)-[0-9]{2}-|[0-9]{2}:[0-9]{2}" header
    }
    each check "${result_writers[@]}"
}

@test "a plain table is valid input, and where errors cannot be had the tool says so" {
    plain() { grep -v '^#' "$samples/$1"; }
    plain correlation.tsv | hs-fft >spectrum 2>notes
    grep -q 'no block data' notes
    [ "$(column S spectrum)" = "$(column S "$samples/spectrum.tsv")" ]
    [ "$(column S_err spectrum | sort -u)" = nan ]
    plain spectrum.tsv | hs-polefit --density 0.5 2>notes | column eta
    plain poles.tsv | hs-extrap 2>notes | cell value 4 >nu
    near "$(<nu)" "$(hs-extrap "$samples/poles.tsv" | cell value 4)" 1e-4
    plain transport.tsv | hs-eos 2>notes | column p
    plain transport.tsv | hs-hydro --shells 1 2>notes | column F >/dev/null
}

@test "rows that a filter dropped stay dropped, and values that it changed count" {
    q=$(cell q 1 "$samples/correlation.tsv")
    awk -v q="$q" '$1 != q' "$samples/correlation.tsv" | hs-fft >spectrum 2>notes
    diff <(grep -v '^#' spectrum) <(awk -v q="$q" '!/^#/ && $1 != q' "$samples/spectrum.tsv")
    awk -v OFS='\t' -v CONVFMT=%.12g '/^[0-9]/ { $3 *= 2 } 1' "$samples/correlation.tsv" |
        hs-fft >spectrum 2>notes
    holds 'abs(now / before - 2) < 1e-5' "now=$(cell S 1 spectrum)" "before=$(cell S 1 "$samples/spectrum.tsv")"
    [ "$(cell S_err 1 spectrum)" = nan ]
    [ "$(column Jt_err spectrum)" = "$(column Jt_err "$samples/spectrum.tsv")" ]
}

@test "joined streams are read in turn where that has a meaning, and refused where it has none" {
    hs-sim -N 32 -n 0.6 --runs 1 --time 10 --dt 0.1 >denser.hs
    hs-sim -N 32 -n 0.5 --runs 1 --time 10 --dt 0.1 --seed 2 --text --gzip >more.hs
    [ "$(cat "$samples/run.hs" denser.hs | hs-helfand 2>notes | column density | xargs)" = '0.5 0.6' ]
    [ "$(cat "$samples/run.hs" more.hs | hs-corr -q 2>notes | cell origins 1)" = 303 ]
    cat "$samples/run.hs" denser.hs >two-states
    stops 'another state' hs-corr -q two-states
    twice() { cat "$1" "$1" >double && stops 'twice' "${@:2}" double; }
    each twice "${stream_readers[@]:3:5}" 'correlation.tsv hs-merge' 'transport.tsv hs-eos'
}

@test "memory does not grow with the length of a trajectory" {
    (ulimit -v 1000000 && hs-cat --version) &>/dev/null || skip 'a sanitizer holds freed memory back'
    peak() { /usr/bin/time -f %M -o "$1" "${@:2}" 2>/dev/null; }
    for time in 400 4000; do
        peak "0.$time" hs-sim -N 16 -n 0.2 --runs 1 --time $time --dt 0.1 >run.hs
        peak "1.$time" hs-corr -q --self --shells 2 --max-lag 2 run.hs >out
        peak "2.$time" hs-corr --max-lag 2 run.hs >out
        peak "3.$time" hs-corr --static --nmax 2 run.hs >out
        peak "4.$time" hs-corr --rdf run.hs >out
        peak "5.$time" hs-helfand run.hs >out
        peak "6.$time" hs-cat run.hs >out
    done
    for k in {0..6}; do # in KiB; the longer trajectory has 30000
        holds 'long < short + 2000' "short=$(<"$k.400")" "long=$(<"$k.4000")"
    done
}
