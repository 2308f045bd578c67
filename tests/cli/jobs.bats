# hs-run-job, hs-run-parallel and hs-run-until. hs-run-slurm is in slurm.bats.
load helpers

state=(-N 64 -n 0.4 --time 200 --dt 0.2)

table() { grep -v '^#' "${1:--}"; }
stamps() { stat -c '%n %i %y' "$@"; }

# spy NAME BODY: a script in the test's folder.
spy() { printf '#!/usr/bin/env bash\n%s\n' "$2" >"$1" && chmod +x "$1"; }

@test "jobs give the result of one run of the same runs, for each analysis" {
    hs-run-parallel --jobs 3 --runs 2 --dir 'a folder' --analyse transport --analyse rdf \
        --analyse 'few=hs-corr -q --shells 2 --max-lag 2' "${state[@]}"
    hs-sim "${state[@]}" --runs 6 >all
    near "$(cell kappa 1 'a folder/transport.tsv')" "$(hs-helfand all | cell kappa 1)" 1e-7
    near "$(cell g 110 'a folder/rdf.tsv')" "$(hs-corr --rdf all | cell g 110)" 1e-9
    near "$(cell Ct 15 'a folder/few.tsv')" \
        "$(hs-corr -q --shells 2 --max-lag 2 all | cell Ct 15)" 1e-9
}

@test "names and commands stay text, whatever they mean to GNU parallel or a shell" {
    # shellcheck disable=SC2016 # the dollar is the point
    odd='a{.}b {} {1} {#} @JOB@ {= $_=7 =} ::: "c" *'
    hs-run-parallel --jobs 2 --dir "$odd" --analyse 'rdf=hs-corr --rdf --set note={/}' "${state[@]}" \
        --time 2
    [ "$(ls)" = "$odd" ]
    hs-cat --header "$odd/rdf.tsv" | grep -xF $'note\t{/}'
}

@test "running it again does only what is missing" {
    hs-run-parallel --jobs 3 --dir out "${state[@]}"
    cp out/transport.tsv first.tsv
    before=$(stamps out/jobs/transport/[02].hs)
    rm out/jobs/transport/1.hs
    hs-run-parallel --jobs 3 --dir out "${state[@]}" 2>notes
    grep -q 'running 1 of 3 jobs' notes
    cmp first.tsv out/transport.tsv
    hs-run-parallel --jobs 5 --dir out "${state[@]}" 2>notes
    grep -q 'running 2 of 5 jobs' notes
    [ "$before" = "$(stamps out/jobs/transport/[02].hs)" ]
    refuses 1 'holds jobs of' hs-run-parallel --jobs 5 --dir out "${state[@]}" --seed 2
    refuses 1 'holds jobs of' hs-run-parallel --jobs 5 --dir out "${state[@]}" \
        --analyse 'transport=hs-helfand --curve'
    truncate -s 500 out/jobs/transport/4.hs
    refuses 1 'jobs/transport/4.hs' hs-run-parallel --jobs 5 --dir out "${state[@]}"
}

@test "a job that fails in any branch leaves no result, and is redone" {
    spy once 'hs-corr --rdf "$@"; ! mkdir failed 2>/dev/null'
    jobs=(hs-run-parallel --jobs 2 --dir out --analyse transport --analyse rdf=./once "${state[@]}")
    refuses 1 '1 of 2 jobs are not finished' "${jobs[@]}"
    [ ! -e out/transport.tsv ]
    [ ! -e out/rdf.tsv ]
    [ -s out/transport.partial.tsv ]
    [ "$(find out/jobs -name '*.hs' | wc -l)" = 2 ]
    "${jobs[@]}"
    [ -s out/transport.tsv ]
    [ ! -e out/transport.partial.tsv ]
}

@test "Ctrl-C keeps the part of a job that was run, and the rest joins it" {
    # This analysis holds the stream up after its first part, until it is told to go on.
    spy slow 'trap "" INT TERM
        { head -c 600000; touch started; until [ -e go ]; do sleep 0.05; done; cat; } | hs-corr --rdf --every 1 "$@"'
    jobs=(hs-run-parallel --jobs 1 --dir out --analyse rdf=./slow "${state[@]}" --time 2000)
    set -m
    "${jobs[@]}" 2>notes &
    for _ in $(seq 600); do [ -e started ] && break || sleep 0.1; done
    kill -INT -- -$!
    sleep 1
    touch go
    wait $! && false
    grep -q 'the same command finishes them' notes
    holds 'n > 100 && n < 10000' n="$(cell origins 1 out/rdf.partial.tsv)"
    "${jobs[@]}"
    grep -qP '^#= first\tf64\t0\s[1-9]' out/rdf.tsv # its origin lists two pieces
    hs-sim "${state[@]}" --time 2000 --runs 1 | hs-corr --rdf --every 1 >unbroken
    [ "$(cell origins 1 out/rdf.tsv)" = "$(cell origins 1 unbroken)" ]
    near "$(cell g 110 out/rdf.tsv)" "$(cell g 110 unbroken)" 1e-9
}

@test "from other machines only the results come back" {
    # In place of ssh: the other machine is a folder here. As at a login, the environment is new
    # and names a SHELL, without which GNU parallel starts nothing there.
    mkdir far
    spy ssh "while [[ \$1 != elsewhere ]]; do shift; done; shift; [[ \$1 != -- ]] || shift
        cd '$PWD/far' && exec env -i HOME=\"\$PWD\" SHELL='$BASH' PATH=\"\$PATH\" bash -c \"\$*\""
    hs-run-parallel --jobs 2 --dir out --sshlogin "2/$PWD/ssh elsewhere" "${state[@]}"
    [ -d far/.parallel ]
    [ -z "$(ls out/logs)" ]
    hs-run-parallel --jobs 2 --dir here "${state[@]}"
    cmp out/transport.tsv here/transport.tsv
}

@test "hs-run-until adds jobs until the error is reached, and no further" {
    hs-run-until --error 3% --of eta,kappa --dir out "${state[@]}" >result 2>notes
    for name in eta kappa; do
        holds 'e / x <= 0.03' x="$(cell $name 1 result)" e="$(cell ${name}_err 1 result)"
    done
    [ "$(cell status 1 result)" = ok ]
    [ "$(grep -c 'jobs:  eta .* kappa' notes)" -ge 2 ]
    before=$(stamps out/jobs/transport/*)
    hs-run-until --error 0.03 --dir out "${state[@]}" | cmp - result
    [ "$before" = "$(stamps out/jobs/transport/*)" ]
}

@test "hs-run-until fails when it cannot get there, with what it has" {
    run -1 --separate-stderr hs-run-until --error 1e-3 --route poles --of nu --max-jobs 5 "${state[@]}"
    [[ ${stderr:?} == *'5 jobs:  nu '* ]]
    holds 'nu > 0' nu="$(cell nu 1 <<<"$output")"
}

@test "bad usage" {
    refuses 2 '--jobs is missing' hs-run-parallel --dir out
    refuses 2 '--dir is missing' hs-run-parallel --jobs 2
    refuses 2 'whole number' hs-run-slurm --jobs 2x --dir out
    refuses 2 '--analyse takes' hs-run-parallel --jobs 2 --dir out --analyse ../up=hs-corr
    refuses 2 'twice' hs-run-job --job 0 --dir out --analyse rdf --analyse rdf
    refuses 2 'each job sets its own' hs-run-parallel --jobs 2 --dir out --first-run=3
    refuses 2 'density' hs-run-parallel --jobs 2 --dir out -n -1
    refuses 2 '--error takes' hs-run-until --error 5
    refuses 2 '--of takes' hs-run-until --error 1% --of viscosity
    [ ! -e out ]
}
