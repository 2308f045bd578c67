"""The speed of the engine: on one core beside its peers and a release, on threads, and at size."""

import os
import re
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from timing import (BUILD, Result, cpu_seconds, header_number, measure_stages, medians,
                    one_processor, row, shell, wall_seconds)

PEER_COLLISIONS = 6e5
RELEASE_COLLISIONS = 2e6


class Case(NamedTuple):
    particles: int
    density: float
    species: tuple[str, ...] = ()

    def options(self) -> str:
        return " ".join([f"-N {self.particles} -n {self.density}",
                         *(f"--species {kind}" for kind in self.species)])


FLUIDS = [Case(500, 0.144), Case(2048, 0.144), Case(500, 0.471), Case(500, 0.884),
          Case(32000, 0.471), Case(32000, 0.884)]
CRYSTAL = Case(500, 1.1)
MIXTURE = Case(500, 1.137, ("0.5:1:1", "0.5:0.8:1"))  # a packing fraction of 0.45


def instruction_sets() -> list[str]:
    """Those that this processor has, the widest first."""
    return [isa for isa in ("avx512", "avx2", "scalar") if subprocess.run(
        ["hs-sim", "--runs", "1", "--time", "0", "--equilibrate", "0"], capture_output=True,
        env={**os.environ, "HS_SIMD": isa}).returncode == 0]


def our_rate(case: Case, isa: str, seconds: float = 0.5) -> float:
    """Millions of collisions in a second of CPU time."""
    return float(shell(f"HS_SIMD={isa} '{BUILD}/tests/bench/collisions' {case.particles} "
                       f"{case.density} {seconds} {' '.join(case.species)}")) / 1e6


def write_peer_start(case: Case) -> float:
    """Writes an equilibrated init.sph, and returns the time that a collision takes."""
    text = shell(f"hs-sim {case.options()} --runs 1 --time 0 --equilibrate 3 --precision double "
                 "--text 2>/dev/null")
    side = header_number(text, "box")
    places = [" ".join(repr(float(x) % side) for x in line.split()[:3])
              for line in text.splitlines() if line[0] in "-0123456789"]
    kinds = [(letter, float(kind.split(":")[1]) / 2)
             for letter, kind in zip("ab", case.species or ("1:1:1",))
             for _ in range(round(float(kind.split(":")[0]) * case.particles))]
    Path("init.sph").write_text(f"{case.particles}\n{side} {side} {side}\n" + "".join(
        f"{letter} {place} {radius}\n" for place, (letter, radius) in zip(places, kinds)))
    return 2 * header_number(text, "mean_free_time") / case.particles


def run_peer(peer: Path, duration: float) -> tuple[int, float]:
    """Its collisions, and its CPU time."""
    seconds = cpu_seconds(f"PEER_TIME={duration} '{peer}' >peer.out || : >peer.out")
    counts = re.findall(r"Collisions: (\d+)", Path("peer.out").read_text())
    if not counts:
        sys.exit(f"bench: {peer} failed, or printed no 'Collisions: COUNT'; see hs-speed(7)")
    return int(counts[-1]), seconds


def peer_rate(peer: Path, duration: float) -> float:
    """Its start-up, which a very short run measures, is left out as ours is."""
    (few, start_up), (many, seconds) = run_peer(peer, duration / 100), run_peer(peer, duration)
    if few == many:
        print(f"bench: {peer} ignores PEER_TIME, so its start-up counts", file=sys.stderr)
        return many / seconds / 1e6
    return (many - few) / (seconds - start_up) / 1e6


def gain(case: Case, release: Path, duration: float) -> float:
    """The release's CPU time over ours, for the same trajectory, start-up left out."""
    command = f"hs-sim {case.options()} --runs 1 --threads 1 --equilibrate 0 --fields moments"
    ours, theirs = (cpu_seconds(f"{folder}{command} --time {duration} >/dev/null 2>&1")
                    - cpu_seconds(f"{folder}{command} --time 0 >/dev/null 2>&1")
                    for folder in ("", f"'{release}'/"))
    return theirs / ours


@one_processor()
def one_core(sets: list[str], peers: list[Path],
             release: Path | None) -> tuple[list[Result], dict[Case, float]]:
    """The results, and our gain over the release in each case."""
    print("Millions of collisions a second on one core, Helfand moments on; then ours over theirs")
    row("N", "n", *sets, *(peer.name[:9] for peer in peers), *(["/peer"] if peers else []),
        *(["/release"] if release else []))
    leads: dict[str, dict[Case, float]] = {isa: {} for isa in sets}
    gains = {}
    for case in [*FLUIDS, CRYSTAL, MIXTURE]:
        collision = write_peer_start(case)
        rates = medians(*(partial(our_rate, case, isa) for isa in sets),
                        *(partial(peer_rate, peer, PEER_COLLISIONS * collision) for peer in peers))
        for isa, rate in zip(sets, rates if peers else []):
            leads[isa][case] = rate / max(rates[len(sets):])
        if release and not case.species:
            gains[case], = medians(partial(gain, case, release, RELEASE_COLLISIONS * collision))
        row(case.particles, "mixture" if case.species else str(case.density), *rates,
            *(ratios[case] for ratios in (leads[sets[0]], gains) if case in ratios))
    results = []
    if peers:
        fluids = {isa: [leads[isa][case] for case in FLUIDS] for isa in sets}
        results += [Result("against the peer, geometric mean", geometric_mean(fluids[sets[0]]), 7),
                    Result("against the peer, worst fluid", min(fluids[sets[0]]), 5.5),
                    Result("against the peer, crystal", leads[sets[0]][CRYSTAL], 4),
                    Result("against the peer, mixture", leads[sets[0]][MIXTURE], 4)]
        if "avx2" in sets:
            results += [Result("avx2 against the peer", geometric_mean(fluids["avx2"]), 4.5)]
    if release:
        results += [Result("against the release, geometric mean",
                           geometric_mean(gains[case] for case in FLUIDS), 1.3)]
    return results, gains


def threads(sets: list[str]) -> list[Result]:
    counts = sorted({1, 2, min(len(os.sched_getaffinity(0)), 8)})
    print("\nMillions of collisions a second of hs-sim --fields moments, by threads")
    row("", *counts)
    results = []
    for isa in sets:
        length = 1000 if isa == sets[0] else 250
        command = f"HS_SIMD={isa} hs-sim --fields moments --runs 8 --equilibrate 0"
        free_time = header_number(shell(f"{command} --time 0 --text"), "mean_free_time")
        seconds = medians(*(lambda k=k: wall_seconds(
            f"{command} --time {length} --threads {k} >/dev/null") for k in counts))
        row(isa, *(8 * 500 * length / (2 * free_time) / 1e6 / s for s in seconds))
        results += [Result("two threads against one", seconds[0] / seconds[1], 1.9)]
    return results[:1]


@one_processor()
def large_box(isa: str) -> list[Result]:
    small, large = medians(lambda: our_rate(Case(4000, 0.471), isa),
                           lambda: our_rate(Case(1000000, 0.471), isa, 1.5))
    memory = measure_stages(["hs-sim -N 1000000 --runs 1 --equilibrate 0.1 --time 0.1"]).memory
    print(f"\nA collision takes {1e3 / small:.0f} ns at N = 4000, and {1e3 / large:.0f} ns at 10^6")
    return [Result("time a collision, N = 10^6 against 4000", small / large, at_most=2.5),
            Result("bytes a sphere at N = 10^6", memory[0], at_most=300)]
