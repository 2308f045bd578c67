#!/usr/bin/env bats
# The pipelines in which other programs stand in for a stage.
load helpers

@test "the Python stage finds kT = 1 in every frame of hard spheres, and refuses a cut stream" {
    hs-sim -N 32 --runs 2 --time 1 --dt 0.5 >sim.hs
    cat sim.hs sim.hs | hs-swap-python >table
    column kT table | awk '($1 - 1)^2 < 1e-12 { good++ } END { exit good != NR || NR < 8 }'
    run -1 hs-swap-python < <(head -c -32 sim.hs)
    [[ $output == *"cut short"* ]]
    run -1 hs-swap-python < <(head -c 1000 sim.hs && printf x && tail -c +1002 sim.hs)
    [[ $output == *damaged* ]]
}

@test "the Python stage weighs by the masses" {
    printf '%s\n' 2 'Lattice="5 0 0 0 5 0 0 0 5" Properties=pos:R:3:vel:R:3:mass:R:1' \
        '0 0 1 1 0 0 3' '1 1 1 -3 0 0 1' | hs-import --units lj | hs-swap-python >table
    near "$(cell kT 1 table)" 2 1e-12
}

@test "awk in the middle drops wave numbers, and the others keep their poles and errors" {
    hs-sim -N 108 --runs 1 --time 600 >sim.hs
    hs-corr -q sim.hs | hs-fft | hs-polefit >all
    hs-swap-awk 1.5 sim.hs >some
    [ "$(column q some | wc -l)" = 2 ]
    for name in nu nu_err c_s c_s_err; do
        near "$(cell $name 1 some)" "$(cell $name 1 all)" 1e-6
    done
    refuses 2 "largest wave number" hs-swap-awk sim.hs
}

# Published for this liquid: eta = 3.24 and kappa = 6.93. The run is short, so the bounds are wide.
@test "a Lennard-Jones liquid from lmp goes through every route" {
    command -v lmp >/dev/null || skip "lammps is not installed"
    hs-lennard-jones lj -var cells 3 -var equilibrate 10 -var time 200 >shown
    grep -q "^ *eta " shown
    hs-helfand --first-lag 1 lj/transport.tsv >fixed
    holds 'abs(x - 3.24) < 4 * e && e < 0.6' "x=$(cell eta 1 fixed)" "e=$(cell eta_err 1 fixed)"
    holds 'abs(x - 6.93) < 4 * e && e < 1.2' "x=$(cell kappa 1 fixed)" "e=$(cell kappa_err 1 fixed)"
    holds 'x > 0' "x=$(cell kappa 1 lj/memory.tsv)"
    hs-cat --header lj/transport.tsv >header
    run -1 grep ^doubt header
    near "$(cell density 1 fixed)" 0.8442 1e-9
    near "$(cell q 1 lj/poles.tsv)" 1.24696 1e-5
    holds 'abs(x - 0.722) < 4 * e && e < 0.06' "x=$(cell Ct 1 lj/correlation.tsv)" \
        "e=$(cell Ct_err 1 lj/correlation.tsv)"
    refuses 1 "holds a run" hs-lennard-jones lj
}
