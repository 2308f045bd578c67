#!/usr/bin/env bats
# shellcheck disable=SC2016 # the dollars are for LAMMPS
# Fluxes from the logs and files of a real LAMMPS.
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    command -v lmp >/dev/null || return 0
    lammps plain 'run 40'
    lammps chatty 'print "Step 1: production"
        print "timestep 1000"
        print "units of work"
        fix note all print 10 "Step $(step) reached"
        fix more all print 15 "timestep $(step)"
        run 20
        run 20 pre no post no
        unfix note
        unfix more
        minimize 0 0 5 50'
    lammps lines 'thermo_modify line multi
        run 10'
}

# lammps NAME COMMANDS: leaves NAME.log and NAME.screen.
lammps() {
    OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_btl=self lmp -log "$1.log" -screen "$1.screen" <<END
units lj
lattice fcc 0.8
region box block 0 3 0 3 0 3
create_box 1 box
create_atoms 1 box
mass 1 1
pair_style lj/cut 2.5
pair_coeff 1 1 1 1
velocity all create 2 1
fix move all nve
compute ke all ke/atom
compute pe all pe/atom
compute virial all stress/atom NULL
compute J all heat/flux ke pe virial
compute S all reduce sum c_virial[4]
thermo_style custom step temp vol pxy c_J[1] c_S
thermo 5
$2
END
}

setup() {
    command -v lmp >/dev/null || skip "lammps is not installed"
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/*.{log,screen} .
}

import() { hs-import --text --temperature 1 "$@"; }
says() { "${@:2}" >out 2>notes && grep -qF -- "$1" notes; }
last() { column "$1" | tail -n 1; }

@test "what a script prints is no heading and no command, and a minimization is no run" {
    import --stress Pxy plain.log >plain
    for file in chatty.log chatty.screen; do
        import --stress Pxy --log-run 1:2 $file >chatty
        [ "$(last t <chatty) $(last G_xy <chatty)" = "0.2 $(last G_xy <plain)" ]
        import --stress Pxy $file >chatty 2>notes
        grep -q '2 of its 3 runs have these columns; taking only run 2' notes
        refuses 1 minimization import --stress Pxy --log-run 3 $file
    done
    refuses 1 'style multi' import --stress Pxy lines.log
}

@test "a total that LAMMPS divided by the number of atoms is restored, or in doubt" {
    near "$(import --stress c_S --stress-form total plain.log | last G_xy)" \
        "$(import --stress Pxy plain.log | last G_xy | awk '{ print -$1 }')" 1e-5
    [ "$(import --heat-flux 'c_J[1]' --heat-flux-form total plain.log | last G_x)" = \
        "$(import --heat-flux 'c_J[1]' --heat-flux-form per-atom plain.log | last G_x)" ]
    sed 's/: lj/: real/' plain.screen | import --heat-flux 'c_J[1]' >out 2>notes
    grep -q 'does not show whether LAMMPS divided' notes
    import --stress c_S --stress-form total plain.screen >out 2>notes
    grep -q 'does not show whether LAMMPS divided' notes
}

@test "a run in two dimensions gets a note" {
    sed '1a dimension 2' plain.log | import --stress Pxy >out 2>notes
    grep -q 'two dimensions' notes
}

@test "a log gives the moments of fix ave/time, with nothing typed twice" {
    lammps fixes 'timestep 0.002
        thermo_style one
        run 23
        fix flux all ave/time 5 1 5 c_thermo_press[4] c_J[1] file flux format " %.10g"
        compute sum all reduce sum c_virial[*]
        fix vector all ave/time 5 1 5 c_sum c_J mode vector file vectors format " %.10g"
        variable Jx equal c_J[1]/vol
        thermo_style custom step temp vol pxy c_J[1] v_Jx
        thermo 5
        run 52
        run 48
        unfix flux
        unfix vector
        thermo_style multi
        run 5'
    import --units lj --volume 135 --timestep 0.002 --stress 'c_thermo_press[4]' --heat-flux 'c_J[1]' flux >fix
    import --units lj --volume 135 --timestep 0.002 --heat-flux 'c_J[1]' vectors >out
    [ "$(last t <out) $(last G_x <out)" = "$(last t <fix) $(last G_x <fix)" ]
    refuses 1 "cut short; --salvage" import --volume 135 --dt 1 --stress 5 < <(sed '$d' vectors)
    refuses 1 "line 6: element 2" import --volume 135 --dt 1 --stress 5 < <(sed 6d vectors)
    near "$(import --heat-flux v_Jx fixes.log | last G_x)" "$(import --heat-flux 'c_J[1]' fixes.log | last G_x)" 1e-5
    says "if it was divided by vol" hs-import --heat-flux v_Jx fixes.screen
    refuses 1 "style multi or yaml" hs-import --stress Press --log-run 4 fixes.log
    says "divided the heat flux by its 108 atoms" \
        hs-import --text --stress Pxy --heat-flux 'c_J[1]' --log-run 2:3 fixes.log
    [ "$(last t <out) $(last t <fix)" = "0.19 0.19" ]
    near "$(last G_xy <out)" "$(last G_xy <fix)" 1e-5
    near "$(last G_x <out)" "$(last G_x <fix)" 1e-5
    says "taking only run 3" hs-import --text --stress Pxy fixes.log
    [ "$(last t <out)" = 0.09 ]
    refuses 1 "give --heat-flux-form" hs-import --heat-flux 'c_J[1]' fixes.screen
    refuses 1 "there is no column Pxy" hs-import --stress Pxy --log-run 1 fixes.log
}
