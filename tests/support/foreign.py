#!/usr/bin/python3
"""A small gas in free flight, written as other programs would, with its exact correlations.

    foreign.py dump|xyz|exact [KEY=VALUE]...
"""
import cmath
import math
import random
import sys

CELLS = {
    "cubic": [[6, 0, 0], [0, 6, 0], [0, 0, 6]],
    "tilted": [[6, 0, 0], [-1.5, 7, 0], [1, -2, 9]],
    "general": [[5, 1, 2], [-1, 7, 1], [2, -1, -9]],
}
ORIGIN = [-2, 1, 0.5]
MASSES = [16, 1]
ATOMS, DT, EVERY = 12, 0.25, 50

o = {"cell": "cubic", "columns": "id,type,x,y,z,vx,vy,vz", "first": "0", "last": "19",
     "shuffle": "", "drift": "0", "speed": "1", "seed": "1"}
o.update(word.split("=", 1) for word in sys.argv[2:])
cell = CELLS[o["cell"]]
frames = range(int(o["first"]), int(o["last"]) + 1)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def cross(a, b):
    return [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]


volume = dot(cell[0], cross(cell[1], cell[2]))
dual = [[x / volume for x in cross(cell[k - 2], cell[k - 1])] for k in range(3)]
random.seed(int(o["seed"]))
mass = [MASSES[i % 2] for i in range(ATOMS)]
start = [[random.uniform(0, 6) for _ in range(3)] for _ in mass]
velocity = [[float(o["speed"]) * random.uniform(-1, 1) for _ in range(3)] for _ in mass]
flow = [dot(mass, [v[k] for v in velocity]) / sum(mass) for k in range(3)]
velocity = [[v[k] - flow[k] + float(o["drift"]) for k in range(3)] for v in velocity]


def position(i, frame):
    return [x + v * frame * DT for x, v in zip(start[i], velocity[i])]


def values(i, frame):
    path = position(i, frame)
    scaled = [dot([x - x0 for x, x0 in zip(path, ORIGIN)], d) for d in dual]
    image = [math.floor(s) for s in scaled]
    row = {"id": 7 * i + 3, "type": i % 2 + 1, "element": "OH"[i % 2], "mass": mass[i], "q": -0.5}
    for k, a in enumerate("xyz"):
        row.update({a: path[k] - dot(image, [c[k] for c in cell]), a + "u": path[k],
                    a + "s": scaled[k] - image[k], a + "su": scaled[k], "i" + a: image[k],
                    "v" + a: velocity[i][k], "p" + a: mass[i] * velocity[i][k]})
    return " ".join(str(row[name]) for name in o["columns"].split(","))


def atoms(frame):
    for i in random.sample(range(ATOMS), ATOMS) if o["shuffle"] else range(ATOMS):
        print(values(i, frame))


def dump_box():
    if o["cell"] == "general":
        return ["abc origin pp pp pp"] + [" ".join(map(str, c + [x])) for c, x in zip(cell, ORIGIN)]
    corners = [[x + dot([a, b, c], [v[k] for v in cell]) for k, x in enumerate(ORIGIN)]
               for a in (0, 1) for b in (0, 1) for c in (0, 1)]
    tilted = o["cell"] == "tilted"
    tilts = [cell[1][0], cell[2][0], cell[2][1]] if tilted else [""] * 3
    return ["xy xz yz " * tilted + "pp pp pp"] + [
        f"{min(x)} {max(x)} {tilt}" for x, tilt in zip(zip(*corners), tilts)]


def exact(lag):
    """The smallest q, and there F and Cl; then the mean squared displacement."""
    span = range(-1, 2)
    vectors = [[2 * math.pi * dot([a, b, c], [d[k] for d in dual]) for k in range(3)]
               for a in span for b in span for c in span if (a, b, c) > (0, 0, 0)]
    q = min(math.sqrt(dot(v, v)) for v in vectors)
    shell = [v for v in vectors if math.sqrt(dot(v, v)) < q * (1 + 1e-9)]

    def correlation(weight):
        def mode(v, frame):
            return sum(weight(v, i) * cmath.exp(1j * dot(v, position(i, frame)))
                       for i in range(ATOMS))
        terms = [mode(v, f + lag) * mode(v, f).conjugate() for v in shell for f in frames[:-lag]]
        return sum(terms).real / len(terms) / ATOMS

    print(q, correlation(lambda v, i: 1),
          correlation(lambda v, i: mass[i] * ATOMS / sum(mass) * dot(v, velocity[i]) / q),
          sum(dot(v, v) for v in velocity) / ATOMS * (lag * DT) ** 2)


if sys.argv[1] == "exact":
    exact(int(o["lag"]))
for frame in frames if sys.argv[1] == "dump" else []:
    print(f"ITEM: TIMESTEP\n{frame * EVERY}\nITEM: NUMBER OF ATOMS\n{ATOMS}")
    print("ITEM: BOX BOUNDS", "\n".join(dump_box()))
    print("ITEM: ATOMS", o["columns"].replace(",", " "))
    atoms(frame)
for frame in frames if sys.argv[1] == "xyz" else []:
    print(ATOMS)
    print(o["comment"].format(cell=" ".join(map(str, sum(cell, []))), rows=cell, t=frame * DT))
    atoms(frame)
