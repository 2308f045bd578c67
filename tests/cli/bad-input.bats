#!/usr/bin/env bats
# Damaged input and failed output, in every tool. tests/unit/stream.c tries every byte and every bit.
# shellcheck disable=SC2154,SC2317 # every-tool.bash sets the lists, and calls the checks
load helpers
load every-tool

# capped COMMAND...: in 1 GB of address space, where the build allows that, and 20 s of CPU time.
capped() (
    ulimit -t 20
    if (ulimit -v 1000000 && hs-cat --version) &>/dev/null; then ulimit -v 1000000; fi
    "$@"
)

# endless 'HEAD' 'BYTES': gzip that unpacks to HEAD, and then to the bytes over and over.
endless() {
    printf '%b' "$1" | gzip
    /usr/bin/python3 -Sc 'import gzip, os, signal, sys
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
part = sys.argv[1].encode().decode("unicode_escape").encode()
member = gzip.compress(part * (2**20 // len(part)))
while True: os.write(1, member)' "$2"
}

# chunk TAG NUMBER SIZE: the head of a binary chunk, with a right checksum.
chunk() {
    /usr/bin/python3 -Sc 'import struct, sys, zlib
head = struct.pack("<4sIQI", sys.argv[1].encode(), int(sys.argv[2]), int(sys.argv[3]), 0)
sys.stdout.buffer.write(head + struct.pack("<I", zlib.crc32(head)))' "$@"
}

@test "a cut stream stops every tool, be it text, binary or gzip" {
    check() {
        local name=${1##*/} form
        for form in text binary gzip; do
            [ -f "$name.$form" ] || hs-cat "--$form" "$1" >"$name.$form"
        done
        head -n -1 "$name.text" | stops 'cut short' "${@:2}"
        head -c 3000 "$name.binary" >part && stops 'cut short' "${@:2}" part
        head -c -1 "$name.gzip" >part && stops 'cut short' "${@:2}" part
    }
    each check "${stream_readers[@]}"
}

@test "a flipped bit stops every tool" {
    check() {
        local name=${1##*/}
        [ -f "$name" ] || hs-cat --binary "$1" | /usr/bin/python3 -Sc 'import sys
b = bytearray(sys.stdin.buffer.read()); b[len(b) // 2] ^= 4; sys.stdout.buffer.write(b)' >"$name"
        stops 'checksum is wrong' "${@:2}" "$name"
    }
    each check "${stream_readers[@]}"
    stops 'checksum is wrong' hs-sim --start run.hs
}

@test "an empty input, a missing file, a folder and a program are each named" {
    mkdir folder
    check() {
        : | stops 'is empty' "${@:2}"
        stops 'no such.*No such file' "${@:2}" 'no such'
        stops 'folder.*directory' "${@:2}" folder
        stops 'not text|binary file|not a trajectory' "${@:2}" "$BASH"
    }
    each check "${readers[@]}"
}

@test "nan and inf in a trajectory stop every tool that computes with it" {
    hs-cat --text "$samples/run.hs" >text
    check() { stops 'frame of run 1 at t = 0: .*(nan or inf|finite)' "${@:2}" bad; }
    put vx 40 nan text >bad
    each check "${stream_readers[@]:2:6}"
    awk -F'\t' -v OFS='\t' '/^#= G_xy/ && ++n == 2 { $3 = "inf" } 1' \
        <(hs-sim -N 32 --runs 2 --time 1 --dt 0.1 --text) >bad
    each check "${stream_readers[@]:2:6}"
    sed '40s/^\([^ ]*\) [^ ]*/\1 nan/' "$samples/run.xyz" >bad
    stops 'line 40.*not finite' hs-import bad
}

@test "nan and inf in a result are refused by place, or leave their row out" {
    for value in nan inf; do
        put F 3 $value "$samples/correlation.tsv" >bad
        stops "F is $value at q" hs-fft bad
        stops 'filter changed' hs-merge bad
        put Jt 3 $value "$samples/spectrum.tsv" | stops "Jt is $value at q" hs-polefit
        put p 1 $value "$samples/transport.tsv" | stops "p is $value" hs-eos
        put eta 1 $value "$samples/transport.tsv" | stops "eta is $value" hs-hydro
        put q 2 $value "$samples/poles.tsv" | stops "q is $value" hs-extrap
        put nu 2 $value "$samples/poles.tsv" | hs-extrap >limits
        [ "$(cell quantity 4 limits) $(cell points 4 limits)" = 'nu 3' ]
        put F_err 3 $value "$samples/correlation.tsv" | hs-fft >spectrum 2>notes
        grep -q 'no errors: a filter changed' notes
        [ "$(cell S_err 1 spectrum)" = nan ]
    done
}

@test "a full disk is exit 1 with a message, in every tool" {
    check() {
        local status=0
        "$@" >/dev/full 2>err || status=$?
        [ $status = 1 ]
        grep -q "^$1: cannot write standard output: No space left" err
    }
    each_writer check
    check hs-fft --help
    check hs-plot "$samples/correlation.tsv"
}

@test "a disk that fills part way leaves no stream that could pass for whole" {
    check() (
        ulimit -f 1
        stops 'cannot write.*too large' "$@"
    )
    check hs-sim -N 32 --time 5
    check hs-import "$samples/run.xyz"
    check hs-fft --binary "$samples/correlation.tsv"
}

@test "a closed pipe ends every tool quietly, even if the parent ignores SIGPIPE" {
    mkfifo pipe
    exec {both}<>pipe
    exec {closed}>pipe
    exec {both}<&-
    check() {
        local status=0
        (trap '' PIPE && exec "$@") 1>&"$closed" 2>err || status=$?
        [ $status = 141 ]
        run -1 grep -i 'pipe\|cannot write' err
    }
    each_writer check
    check hs-plot "$samples/correlation.tsv"
}

@test "sizes that a header claims are refused before memory is taken" {
    hs-sim -N 4 -n 0.1 --runs 1 --time 1 --dt 1 --text >tiny
    check() {
        capped stops 'limit of 50000000' "${@:2}" --set particles=1e12 tiny
        capped stops 'has 4 particles, but the header says' "${@:2}" --set particles=5e7 tiny
    }
    each check "${stream_readers[@]:2:6}"
    { head -c 16 "$samples/run.hs" && chunk HEAD 0 $((1 << 21)); } >claim
    capped stops 'over the limit' hs-cat claim
    printf '#hs-stream 1\n#. complete\n' | hs-cat --binary | head -c -40 >start
    { cat start && chunk DATA 1 $((1 << 60)); } | capped stops 'over the limit' hs-cat
    { cat start && chunk DATA 1 $((1 << 32)); } | capped stops 'cut short' hs-cat
    sed '1s/.*/50000000/; 10q' "$samples/run.xyz" | capped stops 'cut short' hs-import
    sed '1s/.*/99999999999/' "$samples/run.xyz" >claim
    capped stops limit hs-import claim
}

@test "options that ask for more memory than there is are refused" {
    capped stops 'limit|memory' hs-corr -q --max-lag 9e4 --shells 200 "$samples/run.hs"
    capped stops 'give a width' hs-corr --rdf --bin 1e-12 "$samples/run.hs"
    capped stops 'too many' hs-hydro -n 0.5 --dt 1e-9
}

@test "gzip that unpacks without end is refused" {
    bomb() { capped stops "$3" "${@:4}" <(endless "$1" "$2"); }
    bomb '' '\0' 'zero byte' hs-fft
    bomb '' x 'line is longer than the limit' hs-fft
    bomb '' '\n' 'limit|blank lines' hs-fft
    bomb '' '# x\n' 'no rows of numbers' hs-fft
    bomb '#hs-stream 1\n' '\n' 'limit' hs-cat
    bomb '#hs-stream 1\n' '#: command\tx\n' 'limit' hs-cat
    bomb '#hs-stream 1\n#@ table\n#| a:word\na\n' 'x\n' 'limit' hs-fft
    bomb '#hs-stream 1\n#@ table\n' '#+ 1\n' 'limit' hs-cat
    bomb '#hs-stream 1\n' '#@ a\n' 'limit' hs-fft
    bomb '#hs-stream 1\n#: kind\ttrajectory\n' '#@ a\n' 'limit' hs-helfand
    hs-sim -N 32 --time 1 --checkpoint saved >/dev/null
    bomb "$(hs-cat --text saved | sed '/^#@/,$d')\n" '#@ a\n' 'limit' hs-sim --start
    bomb 'q status\n' '1 x\n' 'limit' hs-extrap
    bomb '' x 'limit' hs-import
    bomb 'ITEM: TIMESTEP\n0\n' 'x\n' '' hs-import
    cp "$samples/poles.tsv" nested
    for _ in {1..20}; do gzip nested && mv nested.gz nested; done
    stops 'layers of gzip' hs-extrap nested
}

@test "file names and column names stay text" {
    # shellcheck disable=SC2016
    odd='a b"c'\''d`touch run`$(touch run)%s'
    check() {
        cp "$1" "$odd"
        "${@:2}" "$odd" >named 2>err
        "${@:2}" - <"$1" >piped 2>err
        [ "$2" = hs-plot ] || cmp named piped
    }
    each check "${readers[@]}"
    hs-run-both -N 32 --runs 2 --time 20 --shells 3 --dir "$odd.d" >out 2>err
    hs-cat --header "$odd.d/poles.tsv"
    printf 'x\t%s\n1\t2\n' "$odd" | hs-cat --binary | hs-cat --text | column "${odd// /_}"
    # The recorded command can be pasted into a shell.
    eval "set -- $(hs-fft --set "note=$odd" "$samples/correlation.tsv" | sed -n 's/^#: command\ths-fft//p')"
    [ "$2" = "note=$odd" ]
    [ ! -e run ]
}

@test "numbers that overflow on the way in are refused" {
    dump() {
        printf 'ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS pp pp pp\n0 9\n0 9\n0 9\n'
        printf 'ITEM: ATOMS id x y z vx vy vz\n1 1 1 1 %s 0 0\n2 2 2 2 0 0 0\n' "$1"
    }
    dump 1e308 | stops 'vx is too large' hs-import --units real
}

@test "numbers that overflow in the arithmetic are refused" {
    put p 1 1e308 "$samples/transport.tsv" | stops 'overflows in row 1' hs-eos
    put p_err 1 1e160 "$samples/transport.tsv" | stops '_err overflows' hs-eos
    printf 'q t F\n1 0 1e308\n1 1 9e307\n1 2 8e307\n1 3 1e307\n' | stops 'S overflows' hs-fft
}

@test "a run that an imported file holds twice is refused by the analysis" {
    cat "$samples/run.xyz" "$samples/run.xyz" | hs-import >double.hs 2>notes
    stops 'given twice' hs-corr -q double.hs
}
