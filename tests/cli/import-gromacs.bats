#!/usr/bin/env bats
# Energy files, and what comes through MDAnalysis. gromacs.py says what the files hold.
load helpers

gromacs() { /usr/bin/python3 "$BATS_TEST_DIRNAME/../support/gromacs.py" "$@"; }
key() { hs-cat --header "$2" | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
last() { column "$1" "$2" | tail -n 1; }
has_mdanalysis() { /usr/bin/python3 -c 'import importlib.util as u; exit(not u.find_spec("MDAnalysis"))'; }

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    if has_mdanalysis; then gromacs liquid; fi
}

liquid() {
    has_mdanalysis || skip "python3-mdanalysis is not installed"
    export HS_PYTHON=/usr/bin/python3
    cp "$BATS_FILE_TMPDIR"/liquid.* .
}

# fails 'WORDS' ARGUMENT...: exit 1 with those words, and no stream that could pass for whole.
fails() {
    local status=0
    hs-import "${@:2}" >out.hs 2>notes || status=$?
    cat notes
    [ $status = 1 ] && grep -qF -- "$1" notes && ! hs-cat out.hs >/dev/null 2>&1
}

@test "an energy file gives its stress in either precision, with blocks, and joined" {
    gromacs edr >single
    gromacs edr real=d blocks=yes | gzip >double
    gromacs edr last=2 >early
    gromacs edr first=2 >late
    cat early late >joined
    for files in single double joined 'late early'; do
        # shellcheck disable=SC2086
        hs-import --text --volume 3 $files >out
        near "$(last G_xy out)" 2.4e-33 1e-43 # 200 bar in 3 nm^3 for 40 fs
        [ "$(key dt out) $(key temperature out) $(key from.units out)" = "1e-14 300 file: gromacs" ]
    done
    fails "give --volume, or name the run's trajectory" single
    fails "the file's units are physical" --units lj --volume 3 single
}

@test "an energy file that is cut, damaged or mixed with another is refused" {
    gromacs edr blocks=yes >whole
    for bytes in 2 30 100 170; do
        head -c -$bytes whole >short.edr
        fails "cut short; --salvage" --volume 3 short.edr
    done
    hs-import --text --volume 3 --salvage short.edr >out
    near "$(last t out)" 3e-14 1e-24
    { head -c 300 whole && head -c 200 /dev/zero && tail -c +501 whole; } >damaged
    fails "damaged" --volume 3 damaged
    gromacs edr first=5 last=6 extra=Potential | cat whole - >mixed
    fails "other terms" --volume 3 mixed
}

@test "an energy file shows sparse rows and a thermostat" {
    gromacs edr noise=yes last=60 extra='Conserved En.' | hs-import --volume 27 >out.hs
    [[ $(key doubt.sparse out.hs) == eta:*nstenergy*nstcalcenergy* ]]
    [[ $(key doubt.thermostat out.hs) == 'zeta sound_modes:'* ]]
    gromacs edr noise=yes last=200 extra='Kinetic En.,Total Energy' | hs-import --volume 27 >out.hs
    [[ $(key doubt.thermostat out.hs) == 'eta zeta kappa D '* ]]
}

@test "molecules are whole, their times exact, and nothing is left beside the input" {
    liquid
    gromacs edr first=500000 last=500300 volume=8.00001 >run.edr
    before=$(ls -A)
    stream=$(hs-import --text --topology liquid.data --molecules liquid.xtc run.edr)
    [ "$(ls -A)" = "$before" ]
    echo "$stream" >out
    [ "$(key dt out) $(key flux_dt out) $(key species out)" = "2e-13 1e-14 3 M1" ]
    [ "$(key species_particles out) $(key currents out)" = "2 10 M1 3" ]
    # The centre of OH is 1.008 / 17.007 Angstrom from O, across the edge of the box.
    near "$(cell x 1 out)" 19.5593e-10 1e-12
    near "$(hs-corr --max-lag 1ps out | cell msd 6)" 4e-20 4e-22
    gromacs edr volume=8.2 >other.edr
    fails "not of one state" liquid.xtc other.edr
}

@test "a selection goes by element, and velocities that some frames lack are left out" {
    liquid
    hs-import --text --topology liquid.data --select O liquid.trr >out 2>notes
    grep -q 'velocities in only some' notes
    [ "$(key species out) $(key particles out) $(key components out)" = "O 10 1" ]
    run ! grep -q vx out
    fails "no element, atom, type or molecule is called 'N'; there are: O H Ar" \
        --topology liquid.data --select O,N liquid.trr
}

@test "the columns of a data file are those of its atom style" {
    liquid
    awk '/^Bonds/ { exit } / bond/ { next } /^Atoms/ { $3 = "charge" } NF == 7 { $2 = "" } 1' liquid.data >ions.data
    hs-import --topology ions.data liquid.xtc >out.hs
    [ "$(key species out.hs) $(key currents out.hs)" = '1 2 3 1 2 3 charge' ]
    near "$(key species_charge out.hs | cut -d' ' -f2)" 0.6408707e-19 1e-25
}

@test "no time step is made up, and atoms without a topology are in doubt" {
    liquid
    fails "no time step is known" liquid.dcd
    hs-import --dt 0.2ps liquid.dcd >out.hs
    near "$(hs-corr --max-lag 1ps out.hs | cell msd 6)" 4e-20 1e-24
    [[ $(key doubt.species out.hs) == D\ * ]]
}

@test "CP2K's DCD has its step in fs, and its box is checked against the topology" {
    liquid
    /usr/bin/python3 -c '
import struct
data = bytearray(open("liquid.dcd", "rb").read())
data[16:20], data[44:48] = struct.pack("<i", 10), struct.pack("<f", 20)
data[100:180] = b"REMARK CORD DCD file created by CP2K".ljust(80)
open("cp2k.dcd", "wb").write(data)'
    hs-import cp2k.dcd 2>notes >out.hs
    near "$(key dt out.hs)" 2e-13 1e-20
    grep -q 'timestep (D.*\.ener' notes
    { echo '# Step Nr.   Time[fs]   Temp[K]' && for step in {0..110}; do echo "$step $((20 * step)) 300"; done; } >run.ener
    hs-import cp2k.dcd run.ener 2>notes >out.hs
    run -1 grep timestep notes
    for case in 2.0:0 1.06:1; do
        { printf 'start\n22\n' && for atom in {1..22}; do printf '%5dAR      AR%5d   0.100   0.100   0.100\n' "$atom" "$atom"; done &&
            echo "${case%:*}" "${case%:*}" "${case%:*}"; } >start.gro
        hs-import --topology start.gro cp2k.dcd 2>notes >out.hs
        [ "$(grep -c 'units (all.*topology' notes)" = "${case#*:}" ]
    done
}

@test "a log outranks the time step in the head of LAMMPS's DCD" {
    liquid
    /usr/bin/python3 -c '
import struct
data = bytearray(open("liquid.dcd", "rb").read())
data[12:20], data[44:48] = struct.pack("<ii", 0, 10), struct.pack("<f", 4)
data[100:180] = b"Written by LAMMPS".ljust(80)
open("lammps.dcd", "wb").write(data)'
    printf '%s\n' 'LAMMPS (2 Aug 2023)' 'units real' 'timestep 20' 'fix 1 all nve' 'Per MPI rank memory allocation' \
        'Step Temp' '0 1' '110 1' >log
    hs-import --skip 2 --units real lammps.dcd 2>notes >out.hs
    grep -q 'timestep (D.*first frames' notes
    hs-import --skip 2 lammps.dcd log 2>notes >out.hs
    near "$(key dt out.hs)" 2e-13 1e-20
    run -1 grep timestep notes
}

@test "a topology must have the atoms for the kinetic energy of a table" {
    has_mdanalysis || skip "python3-mdanalysis is not installed"
    printf '%s\n' start '' '2 atoms' '1 atom types' '0 2 '{xlo\ xhi,ylo\ yhi,zlo\ zhi} '' Masses '' '1 1' '' \
        'Atoms # atomic' '' '1 1 0 0 0' '2 1 1 1 1' >start.data
    for case in 3: 6:particles; do
        printf '%s\n' 'Temp KinEng Pxy' "1 ${case%:*} "{1,2} | hs-import --topology start.data --units lj --dt 1 --stress Pxy 2>notes >out.hs
        doubts "${case#*:}"
        grep -q 'taking the volume of the topology' notes
    done
}

@test "a log outranks the box and the charges of the data file that its run began with" {
    has_mdanalysis || skip "python3-mdanalysis is not installed"
    printf '%s\n' start '' '2 atoms' '2 atom types' '0 2 '{xlo\ xhi,ylo\ yhi,zlo\ zhi} '' Masses '' '1 1' '2 1' '' \
        'Atoms # charge' '' '1 1 1 0 0 0' '2 2 -1 1 1 1' >start.data
    printf '%s\n' 'LAMMPS (2 Aug 2023)' 'units lj' 'read_data start.data' '  orthogonal box = (0 0 0) to (2 2 2)' \
        'set type 1 charge 0.8' 'fix 1 all npt iso 1 1 1' 'Per MPI rank memory allocation' 'Step Pxy' '0 1' '1 2' >log
    fails 'no volume is known' --topology start.data --stress Pxy --temperature 1 log
    for step in 0 1; do
        printf '%s\n' 'ITEM: TIMESTEP' $step 'ITEM: NUMBER OF ATOMS' 2 'ITEM: BOX BOUNDS pp pp pp' '0 2' '0 2' '0 2' \
            'ITEM: ATOMS id type xu yu zu' '1 1 0 0 0' '2 2 1 1 1'
    done >dump
    hs-import --topology start.data dump log >out.hs
    [[ $(key doubt.charges out.hs) == *'log sets others'* ]]
}

@test "a cut trajectory gives no table, unless it is salvaged" {
    liquid
    for format in xtc dcd; do
        head -c -20 liquid.$format >short.$format
        fails "cut short or damaged after 11 frames" --dt 0.2ps short.$format
    done
    hs-import --salvage short.xtc | hs-cat --text | grep -c '^#@ frame' | grep -qx 11
    fails "from a pipe" < <(cat liquid.xtc)
}

@test "a Python that lacks MDAnalysis is passed over, and a helper that dies is reported" {
    printf '\0\0\7\313 frames' >run.xtc
    mkdir first
    printf '#!/bin/sh\nexit 3\n' >first/python3
    # shellcheck disable=SC2016
    printf '#!/bin/sh\nkill -SEGV $$\n' >dying
    chmod +x first/python3 dying
    HS_PYTHON=first/python3 fails "install the package python3-mdanalysis" run.xtc
    HS_PYTHON=./dying fails "died (Segmentation fault)" run.xtc
    liquid
    printf '#!/bin/sh\n/usr/bin/python3 "$@" | head -c 3000\n' >dying
    HS_PYTHON=./dying fails "ended early" liquid.xtc
    HS_PYTHON='' PATH=$PWD/first:$HS_BUILD/bin:/usr/bin:/bin hs-import liquid.xtc | hs-cat >/dev/null
}
