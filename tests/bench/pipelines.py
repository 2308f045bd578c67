"""What a user waits for: an error bar, the main pipeline, and an import."""

import importlib.util
import sys
from pathlib import Path
from statistics import fmean, geometric_mean

from engine import Case
from timing import BUILD, Result, cpu_seconds, header_number, measure_stages, row, shell

STAGES = ["hs-sim", "hs-corr -q", "hs-fft", "hs-polefit"]
SEEDS = range(1, 7)
LENGTHS = {0.144: 40000, 0.471: 9000, 0.884: 3000}  # of two runs: 2.5e7 to 5e7 collisions in all

WRITE_XTC = """
import sys, numpy, MDAnalysis.lib.formats.libmdaxdr as xdr
random = numpy.random.default_rng(1)
places = random.uniform(0, 6.7, (30000, 3))
with xdr.XTCFile("frames.xtc", "w") as file:
    for frame in range(int(sys.argv[1])):
        places = (places + random.normal(0, 0.01, places.shape)) % 6.7
        file.write(places, 6.7 * numpy.eye(3), frame, float(frame), 1000)
"""


def relative_variances(result: str) -> list[float]:
    names, cells = (line.split("\t") for line in result.splitlines() if line[0] != "#")
    value = dict(zip(names, cells))
    return [(float(value[f"{name}_err"]) / float(value[name])) ** 2 for name in ("eta", "kappa")]


def error_bars(release: Path | None, gains: dict[Case, float]) -> list[Result]:
    """A variance falls as one over the time. A seed gives the release the same trajectory, so it is
    simulated once, and the release is charged for it by the gain that was measured."""
    print("\nCPU seconds to an error of 1%, with 500 spheres")
    row("n", "eta", "kappa", *(["release", ""] if release else []))
    ratios = []
    for density, length in LENGTHS.items():
        slowness = {"": 1.0} | ({f"'{release}'/": gains[Case(500, density)]} if release else {})
        costs: dict[str, list[list[float]]] = {folder: [] for folder in slowness}
        for seed in SEEDS:
            simulating = cpu_seconds(f"hs-sim -n {density} --fields moments --runs 2 "
                                     f"--time {length} --seed {seed} >moments.hs")
            for folder, factor in slowness.items():
                seconds = factor * simulating + cpu_seconds(
                    f"{folder}hs-helfand moments.hs >result.tsv 2>/dev/null")
                variances = relative_variances(Path("result.tsv").read_text())
                costs[folder].append([seconds * variance / 1e-4 for variance in variances])
        means = [fmean(column) for rows in costs.values() for column in zip(*rows)]
        row(str(density), *means)
        ratios += [ours / theirs for ours, theirs in zip(means, means[2:])]
    return [Result("time to 1% against the release's", geometric_mean(ratios),
                   at_most=0.5)] if release else []


def main_line(release: Path | None) -> list[Result]:
    length = header_number(shell("hs-sim --text --fields moments | head -n 30 || true"), "run_time")
    alone, whole, theirs = [], [], []
    for _ in range(2):
        alone.append(measure_stages(["hs-sim --fields moments"]).cpu[0])
        whole.append(measure_stages(STAGES))
        theirs += [measure_stages([f"'{release}'/{s}" for s in STAGES]).wall] if release else []
    short = measure_stages([f"hs-sim --time {length / 10}", *STAGES[1:]])
    cpu = [fmean(seconds) for seconds in zip(*(usage.cpu for usage in whole))]
    wall = fmean(usage.wall for usage in whole)
    print(f"\nThe main pipeline; hs-sim --fields moments alone takes {fmean(alone):.1f} CPU "
          "seconds")
    row("", "CPU s", "MB", "MB, 1/10")
    for cells in zip(STAGES, cpu, whole[0].memory, short.memory):
        row(*cells)
    growth = max(a - b for a, b in zip(whole[0].memory, short.memory))
    return [Result("main pipeline, seconds", wall, at_most=30),
            *([Result("its speed against the release's", fmean(theirs) / wall, 1.3)]
              if release else []),
            Result("its CPU time against the engine's", sum(cpu) / fmean(alone), at_most=1.15),
            Result("hs-fft and hs-polefit, CPU seconds", sum(cpu[2:]), at_most=2),
            Result("MB that a stage gains, ten times as long", growth, at_most=1)]


def importing() -> list[Result]:
    rate = float(shell(f"'{BUILD}/tests/bench/import'").split()[0])
    results = [Result("hs-import of a LAMMPS dump, MB a second", rate, 200)]
    if not importlib.util.find_spec("MDAnalysis"):
        print("\nNo XTC: that needs MDAnalysis (python3-mdanalysis)")
        return results
    Path("write.py").write_text(WRITE_XTC)
    usages = []
    for frames in (100, 1000):
        shell(f"'{sys.executable}' -W ignore write.py {frames}")
        usages.append(measure_stages(["hs-import frames.xtc 2>/dev/null"]))
    return results + [Result("hs-import of XTC, million atoms a second", 30 / usages[1].wall, 5),
                      Result("MB that it gains, ten times as long",
                             usages[1].memory[0] - usages[0].memory[0], at_most=5)]
