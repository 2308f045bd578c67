# What a script can see of the programs on the PATH. `record` asks the release, and release.bats
# asks today's programs.
# shellcheck shell=bash disable=SC2034 # both use the lists

# list_options PROGRAM: each spelling of each option, with VALUE if it takes one, or with each choice.
list_options() {
    "$1" --help | awk -v program="$1" '
        function flush(    count, i, k, choices, list) {
            sub(/ \(default[^)]*\)$/, "", text)
            if (match(text, /: ([a-z-]+, )*[a-z-]+ or [a-z-]+$/)) list = substr(text, RSTART + 2)
            count = split(list, choices, /, | or /)
            for (i = 1; i <= words && word[i] ~ /^-/; i++) {
                print program, word[i] (word[words] ~ /^-/ ? "" : " VALUE")
                for (k = 1; k <= count; k++) print program, word[i], choices[k]
            }
        }
        /^Options:/ { on = 1; next }
        on && !/^ / { exit }
        on && /^  -|^      --/ {
            flush()
            sub(/^ +/, "")
            text = $0
            sub(/  .*/, "")
            words = split($0, word, /,? /)
            next
        }
        on { sub(/^ +/, " "); text = text $0 }
        END { flush() }'
}

# outcome COMMAND: its exit code, and the names of the columns that it writes.
outcome() {
    local status=0
    bash -o pipefail -c "$1" >outcome.out 2>outcome.err </dev/null || status=$?
    echo "$status $(awk '!/^#/ { $1 = $1; print; exit }' outcome.out)"
}

# The digest of the frames of a trajectory on standard input.
frames() { hs-cat --text | grep -v '^#:' | sha256sum; }

saved_run=(-N 32 -n 0.6 --seed 7 --runs 2 --dt 0.5 --checkpoint checkpoint.hs)
saved_jobs=(--dir jobs --analyse rdf -N 32 --time 1 --equilibrate 1)
