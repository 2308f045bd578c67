#!/usr/bin/env bats
# Dumps and extended XYZ. The gas of foreign.py has 12 atoms and 21 lines a frame.
load helpers

foreign() { /usr/bin/python3 -S "$BATS_TEST_DIRNAME/../support/foreign.py" "$@"; }
import() { hs-import --units lj --timestep 0.005 --mass 16,1 "$@"; }
key() { hs-cat --header "$2" | awk -F'\t' -v key="$1" '$1 == key { print $2 }'; }
frames() { hs-cat --text "$1" | grep -c '^#@ frame'; }
quiet() { "$@" >out.hs 2>notes && ! grep . notes; }
says() { "${@:2}" >out.hs 2>notes && grep -qF -- "$1" notes; }

# fails 'WORDS' COMMAND...: exit 1 with those words, and no stream that could pass for whole.
fails() {
    local status=0
    "${@:2}" >out.hs 2>notes || status=$?
    cat notes
    [ $status = 1 ] && grep -qF -- "$1" notes && ! hs-cat out.hs >/dev/null 2>&1
}

# is_exact CELL: out.hs has the correlations that sums over the gas give, at a lag of 8 frames.
is_exact() {
    local q f cl msd
    [ -f "$1.exact" ] || foreign exact "cell=$1" lag=8 >"$1.exact"
    read -r q f cl msd <"$1.exact"
    hs-corr -q --shells 1 --max-lag 2 out.hs >collective 2>/dev/null &&
        hs-corr --max-lag 2 out.hs >single 2>/dev/null &&
        near "$(cell q 9 collective)" "$q" 1e-9 && near "$(cell F 9 collective)" "$f" 1e-5 &&
        near "$(cell Cl 9 collective)" "$cl" 1e-5 && near "$(cell msd 9 single)" "$msd" 1e-5
}

@test "every form of position and of box gives the exact correlations" {
    for form in {cubic,tilted}:x,y,z {tilted,general}:zs,ys,xs cubic:xu,yu,zu tilted:xsu,ysu,zsu \
        general:iz,x,y,z,ix,iy tilted:xs,ys,zs,ix,iy,iz; do
        foreign dump "cell=${form%:*}" shuffle=yes "columns=vz,type,q,${form#*:},vx,id,vy" >gas
        quiet import gas
        is_exact "${form%:*}"
    done
}

@test "extended XYZ in its several spellings gives the exact correlations" {
    foreign xyz cell=general columns=element,xu,yu,zu,px,py,pz,mass \
        'comment=Lattice="{cell}" bare Properties=species:S:1:pos:R:3:momenta:R:3:masses:R:1 note="a \" time=9 b" time={t}' >a.xyz
    foreign xyz cell=general shuffle=yes columns=id,mass,q,vx,vy,vz,x,y,z \
        'comment=Time = {t} pbc=[T, T, T] lattice={rows} properties="id:I:1:mass:R:1:q:R:1:vel:R:3:pos:R:3"' |
        sed 's/$/\r/' | gzip >b.xyz
    for file in a.xyz b.xyz; do
        quiet hs-import --units lj <$file
        is_exact general
    done
}

@test "physical units become SI" {
    foreign dump columns=id,type,element,x,y,z,vx,vy,vz >gas
    hs-import --units metal --timestep 0.005 --temperature 300 gas >metal.hs
    near "$(key dt metal.hs)" 0.25e-12 1e-24
    near "$(key volume metal.hs)" 216e-30 1e-40
    near "$(key kT metal.hs)" 4.141947e-21 1e-29
    near "$(key mass metal.hs)" 1.412039e-26 1e-31 # the mean of O and H
    [ "$(key units metal.hs) $(key temperature metal.hs)" = "si 300" ]
    read -r q f cl msd < <(foreign exact lag=8)
    { printf 'ITEM: UNITS\nreal\n' && cat gas; } | hs-import --dt 0.25 --mass O=16,H=1 >real.hs
    hs-corr -q --shells 1 --max-lag 2e-15 real.hs >collective
    near "$(cell q 9 collective)" "${q}e10" 1
    near "$(cell F 9 collective)" "$f" 1e-5
    near "$(cell Cl 9 collective)" "${cl}e10" 1e5 # Angstrom / fs is 1e5 m/s
}

@test "a drifting centre of mass is removed, with a note" {
    foreign dump drift=0.3 >gas
    says "centre of mass drifts" import gas
    is_exact cubic
    quiet import --keep-drift gas
    run ! is_exact cubic
}

@test "files joined after a restart give the unbroken run" {
    foreign dump last=12 >a
    for first in 13 12 7; do
        foreign dump first=$first shuffle=yes >b
        import a b >out.hs
        is_exact cubic
    done
    head -c -100 a | cat - b >crashed
    fails "line 273: the frame is cut short" import crashed
    says "left out: 5" import --salvage crashed
    is_exact cubic
}

@test "a restart that went another way starts a new run, and so does a step that starts over" {
    foreign dump last=12 >a
    foreign dump first=10 seed=2 >b
    foreign dump seed=2 >c
    says "b, line 43: the restart does not go on" import a b
    [ "$(hs-cat --text out.hs | grep -c '^#@ run_end') $(frames out.hs)" = "2 21" ]
    says "2 independent runs" import a c
    [ "$(frames out.hs)" = 33 ]
    import a a >twice.hs
    run ! hs-corr -q twice.hs
}

@test "a file cut anywhere in its last frame is refused, and --salvage keeps the others" {
    foreign dump last=2 >gas
    size=$(head -n 42 gas | wc -c)
    for extra in 3 15 18 30 45 70 90 110 400 $(($(wc -c <gas) - size - 9)); do
        head -c $((size + extra)) gas >cut.dump
        fails "cut short; --salvage" import cut.dump
        says "keeping the whole frames" import --salvage cut.dump
        [ "$(frames out.hs)" = 2 ]
    done
    head -c -1 gas >unended
    says "no line end" import unended
    foreign dump | gzip | head -c -2000 >cut.gz
    fails "cut short" import cut.gz
    says "keeping the whole frames" import --salvage cut.gz
}

@test "what cannot be read rightly is refused, with its line" {
    foreign dump >gas
    edited() { sed "$1" gas | import; }
    fails "line 64: uneven time steps: step 200 follows 100" edited 64,84d
    fails "line 43: the box changes" edited '48s/4/4.01/'
    fails "line 43: the number of atoms changes from 12 to 11" edited '46s/12/11/; 52d'
    fails "line 5: the box is not periodic" edited 's/pp pp pp/pp pp fs/'
    fails "line 32: atom 3 comes twice" edited '32s/^10 /3 /'
    fails "line 32: atom 11 is not in the first frame" edited '32s/^10 /11 /'
    fails "line 32: this atom has another species" edited '32s/^10 2/10 1/'
    fails "line 32: '-nan' is not finite" edited '32s/[^ ]*$/-nan/'
    fails "line 32: atom 2 of 12 has fewer" edited '32s/ [^ ]*$//'
    fails "line 9: the columns lack" edited 's/ vz$/ fz/'
    fails "line 9: a column's name is not plain ASCII" edited 's/ id / id\xc2\xa0 /'
    fails "line 22: the frame before this one has no line 'ITEM: ATOMS'" edited '9s/ ATOMS/\xc2\xa0ATOMS/'
    fails "line 4: 900000000000 atoms" edited '4s/12/900000000000/'
    fails "units are metal, not lj" edited '1i ITEM: UNITS\nmetal'
    fails "line 22: no time step is known" hs-import gas
    fails "no mass is known for the species '2'" hs-import --dt 1 --mass 1=16 gas
    fails "fluxes cannot be rebuilt" hs-import --stress Pxy gas
    fails "leaves none" import --skip 20 gas
    fails "has come 1000 times" import < <(yes "$(head -n 21 gas)")
    import gas >stream
    fails "stream already" import stream
    fails "is empty" import /dev/null
    refuses 2 "not both" import --dt 1 gas
    refuses 2 "--mass takes" hs-import --mass 16,-1 gas
}

@test "XYZ needs a periodic box and times that advance" {
    xyz() { foreign xyz columns=element,x,y,z "comment=$1" | hs-import "${@:2}"; }
    fails "line 2: there is no periodic box" xyz 'water' --dt 1
    fails "line 2: the box is not periodic" xyz 'Lattice="{cell}" pbc="T T F"' --dt 1
    fails "line 15: no time step is known" xyz 'Lattice="{cell}"'
    fails "comes again with other data" xyz 'Lattice="{cell}" step=0' --dt 1
    xyz 'Lattice="{cell}" step=0' --dt 1 --ignore-times >out.hs
    [ "$(frames out.hs)" = 20 ]
}

@test "frames too far apart to unwrap stay wrapped; image flags mend that" {
    foreign dump speed=20 >gas
    says "line 22: an atom moves" import gas
    [ "$(key positions out.hs)" = wrapped ]
    foreign dump speed=20 columns=id,type,x,y,z,ix,iy,iz >gas
    quiet import gas
    read -r _ _ _ msd < <(foreign exact speed=20 lag=8)
    near "$(hs-corr --max-lag 2 out.hs | cell msd 9)" "$msd" 1e-2
}

@test "atoms without ids that change places are noticed" {
    { foreign dump columns=x,y,z last=5 && foreign dump columns=x,y,z first=6 shuffle=yes; } >gas
    fails "the atoms change places" hs-import --dt 0.25 gas
    hs-import --dt 0.25 --positions wrapped gas | hs-corr -q --shells 1 --max-lag 2 >collective
    read -r _ f _ < <(foreign exact lag=8)
    near "$(cell F 9 collective)" "$f" 1e-5
}

@test "a time step, temperature or masses that do not fit the velocities get a note" {
    foreign dump >gas
    says "imply about 0.25 between frames, not 0.05" import --timestep 0.001 gas
    says "the velocities give a temperature" import --temperature 0.1 gas
    says "2 species and no masses" hs-import --dt 0.25 gas
}

@test "hs-cat --to and hs-import give back the same correlations, run by run" {
    hs-sim -N 32 --runs 3 --time 4 --dt 0.1 >sim.hs
    hs-corr -q --shells 2 --max-lag 1 sim.hs >before
    for format in xyz lammps; do
        hs-cat --to $format --gzip sim.hs | hs-import | hs-corr -q --shells 2 --max-lag 1 >after
        for name in F Cl Ct; do
            paste <(column $name before) <(column $name after) |
                awk '($1 - $2)^2 < 1e-10 { same++ } END { exit same != 22 }'
        done
        for cell in tilted general; do
            foreign dump cell=$cell | import | hs-cat --to $format >exported
            quiet hs-import exported
            is_exact $cell
        done
    done
    hs-sim -N 32 --time 1 --fields moments >moments.hs
    refuses 1 "no positions" hs-cat --to xyz moments.hs
}

@test "interleaved runs are exported one after the other" {
    {
        printf '#hs-stream 1\n'
        printf '#: %s\t%s\n' kind trajectory particles 1 dt 1 box '9 0 0 0 9 0 0 0 9'
        names=$'x\ty\tz\n'
        for frame in '1 0 1' '2 0 3' '2 1 4' '1 1 2'; do
            read -r label t x <<<"$frame"
            printf '#@ frame\n#= run\ti64\t%s\n#= run_id\ti64\t%s\n' "$label" "$label"
            printf '#= t\tf64\t%s\n#| x:f64\ty:f64\tz:f64\n%s%s\t0\t0\n' "$t" "$names" "$x"
            names=
        done
        echo '#. complete'
    } >two
    [ "$(hs-cat --to xyz two | awk '$1 == "X" { print $2 }' | xargs)" = "1 2 3 4" ]
}

@test "ASE's momenta are read, and ASE reads both exports back" {
    /usr/bin/python3 -c 'import importlib.util as u; exit(not u.find_spec("ase"))' ||
        skip "python3-ase is not installed"
    /usr/bin/python3 - <<'END'
import subprocess
import numpy as np
from ase import Atoms, io, units

velocities = np.array([[3, 0, -1], [0, 2, 1], [1, 1, 0]]) * 1e-3 / units.fs
frames = [Atoms("ArOH", np.eye(3) + velocities * t * units.fs, velocities=velocities, pbc=True,
                cell=[[5, 0, 0], [1, 6, 0], [2, 1, 7]], info={"time_fs": t}) for t in (0.0, 4.0)]
io.write("ase.xyz", frames)
subprocess.run("hs-import --keep-drift --text ase.xyz >ase.hs && hs-cat --to xyz ase.hs >back.xyz"
               " && hs-cat --to lammps ase.hs >back.dump", shell=True, check=True)
for back in io.read("back.xyz"), io.read("back.dump", format="lammps-dump-text"):
    assert str(back.symbols) == "ArOH" and back.pbc.all()
    assert np.allclose(back.cell, frames[1].cell)
    assert np.allclose(back.positions, frames[1].positions)
    assert np.allclose(back.get_velocities(), velocities, atol=1e-7)
END
    near "$(cell vx 1 ase.hs)" 300 1e-4
    near "$(key dt ase.hs)" 4e-15 1e-25
}

@test "image flags that are reset on the way do not count as motion" {
    foreign dump speed=2 columns=id,type,x,y,z,ix,iy,iz |
        awk 'NR > 210 && NF == 8 && $1 != "ITEM:" { $6 -= $1 % 3 } 1' >gas
    says "line 211: atoms jump by whole boxes" import gas
    read -r _ _ _ msd < <(foreign exact speed=2 lag=8)
    near "$(hs-corr --max-lag 2 out.hs | cell msd 9)" "$msd" 1e-4
}

@test "a time step that changes under even step numbers gets a note" {
    hs-sim -N 256 --runs 1 --time 4 --dt 0.02 | hs-cat --to xyz | sed 's/ step=[^ ]* time=[^ ]*//' >even
    quiet hs-import --dt 0.02 even
    awk '{ frame = int((NR - 1) / 258) } frame < 64 || frame % 2 == 0' even >uneven
    says "times as far in a frame as at first" hs-import --dt 0.02 uneven
}

@test "the element that LAMMPS writes by default is named" {
    foreign dump columns=id,element,x,y,z,vx,vy,vz | sed 's/ [OH] / C /' >gas
    says "taking the mass of carbon" hs-import --units metal --dt 0.25 gas
}
