#!/usr/bin/env bats
# The two promises to users of the release 1.0.0: what they wrote against it keeps working, and what
# it wrote opens whole. tests/release/record took its word for all that is expected here.
# shellcheck disable=SC2154 # observe.bash sets the lists
load helpers
load ../release/observe

root=$BATS_TEST_DIRNAME/../..
old=$BATS_TEST_DIRNAME/../release/1.0.0

setup() {
    cd "$BATS_TEST_TMPDIR" && cp -r --no-preserve=mode "$old"/*.hs "$old/jobs" .
}

@test "every program is there, with every option and every choice" {
    grep -qx 'hs-helfand --method paper' "$old/options"
    grep -v ' ' "$old/options" | while read -r name; do
        [ -x "$HS_BUILD/bin/$name" ] && echo "$name" && list_options "$name"
    done | sort >today
    # The help need not list a choice in the same words, but the parser must take it.
    sort "$old/options" | comm -23 - today | while read -r name option choice; do
        echo "$name $option $choice"
        [[ $choice == [a-z]* ]]
        "$name" "$option" "$choice" --version
    done
}

@test "commands end with the same code, and their columns start with the same ones" {
    while IFS=$'\t' read -r expected command; do
        got=$(outcome "$command")
        [[ "$got " == "${expected% } "* && ($expected != *' ' || $got == "$expected") ]] ||
            printf '%s\n  was: %s\n  is:  %s\n%s\n' "$command" "$expected" "$got" "$(<outcome.err)"
    done <"$old/outcomes" | diff /dev/null -
}

@test "its files open with nothing lost" {
    while read -r digest file; do
        [ "$(hs-cat --text "$file" | sha256sum)" = "$digest  -" ]
    done <"$old/texts"
}

@test "its results are analysed again to the same numbers, and pooled with new ones" {
    hs-cat transport.hs >before
    hs-helfand --method plateau transport.hs >again
    for name in p eta eta_err zeta zeta_err kappa kappa_err; do
        holds 'abs(now / was - 1) < 1e-4' "now=$(cell $name 1 again)" "was=$(cell $name 1 before)"
    done
    hs-sim -N 32 -n 0.6 --runs 2 --time 1500 --fields moments --seed 2 | hs-helfand |
        hs-merge transport.hs - >pooled
    holds 'now < was' "now=$(cell p_err 1 pooled)" "was=$(cell p_err 1 before)"
    near "$(cell eta 1 pooled)" "$(cell eta 1 before)" "$(cell eta_err 1 before | awk '{ print 3 * $1 }')"
}

@test "its checkpoint resumes into the frames that it gave" {
    hs-sim "${saved_run[@]}" --time 20 | frames | cmp - "$old/resumed"
}

@test "its folder of jobs is added to" {
    hs-run-parallel --jobs 2 "${saved_jobs[@]}" 2>notes
    grep -q 'running 1 of 2 jobs' notes
    holds 'both == 2 * one' "both=$(cell origins 1 jobs/rdf.tsv)" \
        "one=$(hs-cat jobs/jobs/rdf/0.hs | cell origins 1)"
}

@test "its functions, members and constants are installed, and its example stage works" {
    make -s -C "$root" BUILD="${HS_BUILD#"$(cd "$root" && pwd)"/}" install-library PREFIX="$PWD/new"
    flags=$(PKG_CONFIG_PATH=new/lib/pkgconfig pkg-config --cflags --libs hs-stream)
    for name in declarations stage; do
        cp "$old/$name.c.txt" $name.c
        eval "${CC:-cc} ${CFLAGS-} -Wall -Wextra -Werror -o $name $name.c $flags ${LDFLAGS-}"
    done
    hs-helfand transport.hs >today
    for file in transport.hs today; do
        ./stage $file >ratio
        hs-cat $file >given
        holds 'abs(ratio * eta / zeta - 1) < 1e-10 && error > 0' "ratio=$(cell ratio 1 ratio)" \
            "error=$(cell ratio_err 1 ratio)" "eta=$(cell eta 1 given)" "zeta=$(cell zeta 1 given)"
    done
}
