#!/usr/bin/env bats
load helpers

small=(-N 40 -n 0.32 --runs 3 --dt 5 --precision double)

# frames FILE...: each frame of the streams as one line.
frames() {
    hs-cat --text "$@" | awk '/^#[@.]/ { if (line) print line; line = ""; inside = /frame/; next }
        inside && !/^(#\||[a-z])/ { line = line " " $0 }'
}

# Starts hs-sim with its output held up in a pipe, so that it is in mid-run whatever its speed.
start_held() {
    rm -f pipe
    mkfifo pipe
    hs-sim "$@" >pipe 3>&- &
    pid=$!
    exec 4<pipe
}

# stopped SIGNAL BYTES FILE OPTION...: signals hs-sim once it has written that much to FILE.
stopped() {
    start_held "${@:4}"
    head -c "$2" <&4 >"$3"
    kill "-$1" $pid
    cat <&4 >>"$3"
    wait $pid
}

@test "a stopped and resumed simulation gives the frames of an unbroken one" {
    options=(-N 108 --runs 2 --time 7 --dt 0.01 --precision double)
    hs-sim "${options[@]}" >whole
    stopped TERM 100000 first "${options[@]}" --checkpoint saved --threads 2
    stopped INT 100000 second "${options[@]}" --checkpoint saved --threads 1
    HS_SIMD=scalar hs-sim "${options[@]}" --checkpoint saved >third
    hs-cat --text first second third >pieces
    [ "$(grep '^#\.' pieces | xargs)" = '#. stopped #. stopped #. complete' ]
    cmp <(grep -E '^([-0-9]|#=)' pieces) <(hs-cat --text whole | grep -E '^([-0-9]|#=)')
}

@test "a stop during equilibration loses nothing" {
    options=(--runs 2 --equilibrate 300 --time 1 --fields moments)
    stopped TERM 1 first "${options[@]}" --checkpoint saved
    hs-sim "${options[@]}" --checkpoint saved >second
    hs-sim "${options[@]}" >whole
    cmp <(frames first second) <(frames whole)
}

@test "saving does not change the output" {
    hs-sim "${small[@]}" --time 2000 --checkpoint saved --checkpoint-every 0.01 >out
    hs-sim "${small[@]}" --time 2000 | cmp - out
}

@test "a finished simulation can be extended, in time and in runs" {
    hs-sim "${small[@]}" --time 20 --checkpoint saved >first
    hs-sim "${small[@]}" --time 20 --checkpoint saved >nothing 2>err
    grep -q finished err
    [ -z "$(frames nothing)" ]
    hs-sim "${small[@]}" --time 50 --runs 70 --checkpoint saved >second
    hs-sim "${small[@]}" --time 50 --runs 70 >whole
    [ "$(frames whole | wc -l)" = 770 ]
    cmp <(frames first second | sort) <(frames whole | sort)
}

@test "kill -9 at random moments leaves a usable checkpoint, and no frame is lost" {
    options=(--runs 4 --equilibrate 20 --time 100 --dt 1 --fields moments)
    hs-sim "${options[@]}" >whole
    RANDOM=1
    for piece in {10..24}; do
        hs-sim "${options[@]}" --checkpoint saved --checkpoint-every 0.01 >"cut$piece" 3>&- &
        # The moment counts from the first output, so that a slow machine gets as far as a fast one.
        until [ -s "cut$piece" ] || ! kill -0 $!; do sleep 0.005; done
        sleep "0.0$((RANDOM % 30 + 10))"
        kill -9 $! || true
        wait $! || [ $? = 137 ]
        [ ! -e saved ] || hs-cat saved >/dev/null
    done
    hs-sim "${options[@]}" --checkpoint saved >last
    for piece in cut*; do hs-cat --salvage "$piece" >"kept.$piece" || rm "kept.$piece"; done
    cmp <(frames kept.* last | sort -u) <(frames whole | sort)
}

@test "after kill -9, the advice cuts the old output where the new one begins" {
    options=(-N 40 -n 0.32 --runs 2 --dt 100 --fields moments --time 2e4)
    hs-sim "${options[@]}" --checkpoint saved --checkpoint-every 0.01 >killed 3>&- &
    until grep -qa output_bytes saved || ! kill -0 $!; do sleep 0.01; done
    kill -9 $! || skip 'it finished first'
    wait $! || true
    hs-sim "${options[@]}" --checkpoint saved >rest 2>err
    bytes=$(sed -n "s/.*head -c \([0-9]*\) .*/\1/p" err)
    head -c "${bytes:-0}" killed | hs-cat --salvage >kept || [ -z "$bytes" ]
    hs-sim "${options[@]}" >whole
    [ -n "$bytes" ] || skip 'it was killed before its first frame'
    cmp <(frames kept rest) <(frames whole)
}

@test "a full disk leaves the checkpoint as it was" {
    hs-sim "${small[@]}" --time 20 --checkpoint saved >first
    cp saved before
    limited() { (ulimit -f 4 && exec hs-sim "$@" 2>err) | cat >out; }
    run -1 limited "${small[@]}" --time 50 --checkpoint saved
    grep -q 'as it was' err
    cmp saved before
    [ ! -e saved.saving ]
    # Nor does it run ahead of a trajectory that could not be written.
    run -1 bash -c 'ulimit -f 8; hs-sim "$@" >out' - "${small[@]}" --time 50 --checkpoint saved
    cmp saved before
    hs-sim "${small[@]}" --time 50 --checkpoint saved >second
    hs-sim "${small[@]}" --time 50 >whole
    cmp <(frames first second | sort) <(frames whole | sort)
    refuses 1 'cannot create' hs-sim --checkpoint no/such/folder
}

@test "so does a file system that is really full" {
    unshare -rm mount -t tmpfs none . || skip 'this user cannot mount a private file system'
    hs-sim "${small[@]}" --time 20 --checkpoint before >first
    mkdir disk
    # shellcheck disable=SC2016
    run -1 unshare -rm bash -c 'mount -t tmpfs -o size=64k none disk && cp before disk/saved
        head -c $((60000 - $(wc -c <before) - 4096)) /dev/zero >disk/filler
        trap "cp -r disk after" EXIT
        hs-sim "$@" --checkpoint disk/saved >out' - "${small[@]}" --time 50
    [[ $output == *'No space left'*'as it was'* ]]
    cmp after/saved before
    [ ! -e after/saved.saving ]
}

@test "a checkpoint from other parameters is refused and left as it is" {
    hs-sim "${small[@]}" --time 20 --checkpoint saved >out
    cp saved before
    for other in '-N 33' '-n 0.51' '--seed 2' '--dt 4' '--equilibrate 1' '--first-run 1' \
        '--runs 2' '--time 10' '--fields moments' '--precision single' --crystal '--start out'; do
        read -ra words <<<"$other"
        refuses 1 'other parameters' hs-sim "${small[@]}" --time 20 "${words[@]}" --checkpoint saved
        cmp saved before
    done
}

@test "a damaged checkpoint, or another file, is refused and left as it is" {
    hs-sim "${small[@]}" --time 20 --checkpoint saved >bad.trajectory
    head -c 3000 saved >bad.cut
    hs-cat --salvage bad.cut >bad.salvaged
    cp saved bad.flipped
    printf '\125\252' | dd of=bad.flipped bs=1 seek=2000 conv=notrunc status=none
    cat saved saved >bad.twice
    echo 'notes' >bad.text
    : >bad.empty
    for file in bad.*; do
        cp "$file" before
        refuses 1 'left as it is' hs-sim "${small[@]}" --time 20 --checkpoint "$file"
        cmp "$file" before
    done
    refuses 1 'not a plain file' hs-sim --checkpoint /dev/null
}

@test "two programs cannot share a checkpoint" {
    start_held --checkpoint saved
    head -c 1 <&4 >out
    refuses 1 'in use' hs-sim --checkpoint saved
    kill $pid
    cat <&4 >out
    wait $pid
}

@test "a checkpoint or a trajectory starts new runs from its last positions" {
    wrapped() { hs-cat --text | awk '/^[-0-9]/ { for (k = 1; k <= 3; k++) printf "%.6f\n", ($k + 400) % 5 }'; }
    hs-sim "${small[@]}" --runs 1 --time 20 --checkpoint saved >old
    for file in saved old; do
        hs-sim --start $file --runs 1 --equilibrate 0 --time 0 --precision double >new
        [ "$(wrapped <new)" = "$(wrapped <old | tail -n 120)" ]
        [ "$(hs-cat --text old new | grep run_id | sort -u | wc -l)" = 2 ]
    done
    hs-sim --start old -n 0.7 --runs 1 --time 1 --text | grep -x $'#: density\t0.7'
    refuses 1 'leave out -N' hs-sim --start old -N 500
    refuses 1 'too crowded' hs-sim --start old -n 1.4
    hs-cat --text old | sed $'s/^#: box\t5 /#: box\t6 /' >oblong
    refuses 1 'not a cube' hs-sim --start oblong
    hs-sim -N 32 --time 1 --fields moments >bare
    refuses 1 'no positions' hs-sim --start bare
}
