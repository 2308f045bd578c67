#!/usr/bin/python3
"""Small files in the formats of GROMACS, with contents that are known exactly.

    gromacs.py edr [KEY=VALUE]...     an energy file, on standard output
    gromacs.py liquid                 dimers in free flight, in several formats (needs MDAnalysis)
"""
import random
import struct
import sys

o = {"real": "f", "first": "0", "last": "4", "blocks": "", "extra": "", "noise": "", "volume": ""}
o.update(word.split("=", 1) for word in sys.argv[2:])


def text(word):
    return struct.pack(">i", len(word)) + word.encode() + bytes(-len(word) % 4)


def edr():
    """Every 5 steps of 2 fs. Pres-XY and Pres-YX are 100 and 300 bar, or else white noise."""
    terms = [("Temperature", "K"), ("Pres-XY", "bar"), ("Pres-YX", "bar")]
    terms += [("Volume", "nm^3")] * bool(o["volume"])
    terms += [(name, "kJ/mol") for name in o["extra"].split(",") if name]
    out = struct.pack(">iii", -55555, 5, len(terms)) + b"".join(text(a) + text(b) for a, b in terms)
    real = ">" + o["real"]
    random.seed(1)
    for row in range(int(o["first"]), int(o["last"]) + 1):
        summed, blocks = 5 * (row % 2), int(bool(o["blocks"]))
        stress = [random.gauss(0, 500)] * 2 if o["noise"] else [100, 300]
        values = [300, *stress, float(o["volume"] or stress[0]), stress[0]]
        for count in [0] * blocks + [len(terms)]:  # a frame may hold blocks alone
            out += struct.pack(real, -2e10) + struct.pack(
                ">iidqiqdiii", -7777777, 5, 0.01 * row, 5 * row, summed, 5, 0.002, count, 0, blocks)
            out += struct.pack(">8i", 4, 3, 2, 3, 5, 1, 0, 2) * blocks + bytes(12)
            for value in values[:count]:
                out += struct.pack(real, value) + struct.pack(real, 7) * 2 * (summed > 0)
            out += (bytes(24) + struct.pack(">i", 6) + text("hello") + bytes(8)) * blocks
    sys.stdout.buffer.write(out)


def liquid():
    """Ten molecules OH and two atoms Ar in a box of 2 nm, wrapped atom by atom. Each flies at
    2 Angstrom/ps along x, half of them either way. Frames are 0.2 ps apart, from 5000 ps on."""
    import warnings
    warnings.simplefilter("ignore")
    import MDAnalysis as mda
    import numpy as np
    molecule = np.array([i // 2 for i in range(20)] + [10, 11])
    kind = [1, 2] * 10 + [3, 3]
    start = np.array([[19.5 + (k == 2), 1.5 * m, 3.0 + m] for m, k in zip(molecule, kind)])
    velocity = np.array([[2.0 * (-1)**m, 0, 0] for m in molecule])
    with open("liquid.data", "w") as data:
        print("dimers\n\n22 atoms\n10 bonds\n3 atom types\n1 bond types\n", file=data)
        print(*(f"0 20 {a}lo {a}hi" for a in "xyz"), sep="\n", file=data)
        print("\nMasses\n\n1 15.999\n2 1.008\n3 39.948\n\nAtoms # full\n", file=data)
        for i, r in enumerate(start % 20):
            print(i + 1, molecule[i] + 1, kind[i], [-0.4, 0.4, 0][kind[i] - 1], *r, file=data)
        print("\nBonds\n", *(f"{m + 1} 1 {2 * m + 1} {2 * m + 2}" for m in range(10)), sep="\n",
              file=data)
    u = mda.Universe.empty(22, trajectory=True, velocities=True)
    u.dimensions = [20, 20, 20, 90, 90, 90]
    ts = u.trajectory.ts
    for name in ("liquid.xtc", "liquid.trr", "liquid.dcd"):
        with mda.Writer(name, 22) as writer:
            for frame in range(12):
                ts.positions = (start + 0.2 * frame * velocity) % 20
                ts.velocities = velocity
                ts.has_velocities = frame % 2 == 0
                ts.time, ts.frame = 5000 + 0.2 * frame, 100 * frame
                ts.data["step"] = ts.frame
                writer.write(u.atoms)


{"edr": edr, "liquid": liquid}[sys.argv[1]]()
