"""What the parts of the benchmark share: running commands, timing them, and showing results."""

import os
import resource
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

BUILD = Path(os.environ.get("HS_BUILD", Path(__file__).parents[2] / "build")).resolve()
ROUNDS = 3


class Result(NamedTuple):
    what: str
    value: float
    at_least: float = -float("inf")
    at_most: float = float("inf")

    def show(self) -> None:
        target = f"{self.at_least} or more" if self.at_least > 0 else f"{self.at_most} or less"
        verdict = "met" if self.at_least <= self.value <= self.at_most else "missed"
        print(f"{self.what:46}{self.value:9.2f}   {target:14}{verdict}")


@contextmanager
def one_processor() -> Iterator[None]:
    """The cores of a shared machine differ in speed, so both sides of a ratio get the same one."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    yield
    os.sched_setaffinity(0, allowed)


def shell(command: str) -> str:
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def row(*cells: object) -> None:
    print("".join(f"{cell:>10.2f}" if isinstance(cell, float) else f"{cell!s:>10}"
                  for cell in cells), flush=True)


def medians(*measures: Callable[[], float]) -> list[float]:
    """Takes the measures in turn, so that a drift of the machine touches them alike."""
    return [median(values) for values in zip(*([m() for m in measures] for _ in range(ROUNDS)))]


def header_number(text: str, key: str) -> float:
    return float(text.split(f"#: {key}\t")[1].split()[0])


def wall_seconds(command: str) -> float:
    start = time.perf_counter()
    shell(command)
    return time.perf_counter() - start


def cpu_seconds(command: str) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    shell(command)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


class Usage(NamedTuple):
    cpu: list[float]  # seconds, of each stage
    memory: list[float]  # peak megabytes
    wall: float


def measure_stages(stages: list[str]) -> Usage:
    wall = wall_seconds(" | ".join(f"command time -f '%U %S %M' -o stage{k} {stage}"
                                   for k, stage in enumerate(stages)) + " >/dev/null")
    used = [[float(x) for x in Path(f"stage{k}").read_text().split()] for k in range(len(stages))]
    return Usage([u[0] + u[1] for u in used], [u[2] * 1024 / 1e6 for u in used], wall)
