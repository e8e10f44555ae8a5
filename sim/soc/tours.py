"""Tours as tasks, TSPLIB's instances, and the processor's search as the host runs it.

The search gives the same route on any machine. So the host finds the effort that is needed, and the
slow simulation has only to time that effort.
"""

import csv
import ctypes
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import NDArray
from tasks import ABSENT, LARGEST_COST, Answer, Status, Task, Way

# The mean error to reach, in percent, over all the seeds that a job's flags can hold.
TARGET, SEEDS = 0.2, 64
# A job's flags.
TOUR, OPEN, SYMMETRIC, SEED_SHIFT = 1 << 6, 1 << 7, 1 << 8, 9
# As cpu.h has it.
MOST_EFFORT = 64


@dataclass(frozen=True)
class Instance:
    file: Path
    costs: NDArray[np.int64]
    optimum: int


@dataclass(frozen=True, kw_only=True)
class TourTask(Task):
    """Its limit is the budget or the processor's effort, and its answer's columns are a route."""

    symmetric: bool
    seed: int
    open: bool = False
    # What the host found, if it searched.
    route: list[int] | None = None
    length: int = 0

    def flags(self) -> int:
        return TOUR | OPEN * self.open | SYMMETRIC * self.symmetric | self.seed << SEED_SHIFT

    def fault(self, answer: Answer, way: Way) -> str | None:
        route = answer.column_of_row
        if sorted(route) != list(range(len(self.costs))) or any(route[:1]):
            return f"it is no route from city 0: {answer}"
        stops = route if self.open or len(route) < 2 else [*route, 0]
        arcs = self.costs[stops[:-1], stops[1:]]
        # The processor's search knows no forbidden arc.
        allowed = arcs if way == Way.CPU else arcs[arcs != ABSENT]
        summary = (Status(len(allowed) < len(arcs)), allowed.sum())
        if (answer.status, answer.total) != summary:
            return f"its status and length should be {summary}: {answer}"
        if self.route is not None and route != self.route:
            return f"the host found {self.route}: {answer}"
        return None


def awkward(random: np.random.Generator) -> list[Task]:
    """Small tours for each case of DMA and the feed. They are checked, and not timed."""
    tasks: list[Task] = []
    for cities in range(10):
        costs = random.integers(0, LARGEST_COST + 1, (cities, cities))
        costs[random.random(costs.shape) < 0.8 * (cities % 3 == 2)] = ABSENT
        lead, padding, seed = (int(count) for count in random.integers(0, 8, 3))
        is_open = cities % 2 == 0
        tasks.append(
            TourTask(costs, 0, lead=lead, padding=padding, symmetric=False, seed=seed, open=is_open)
        )
    return tasks


def mean_error(instance: Instance, length: Callable[[int], int]) -> float:
    """Over the seeds, in percent."""
    return 100 * (fmean(map(length, range(SEEDS))) / instance.optimum - 1)


def geographic(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """TSPLIB's kilometres between degrees and minutes, with its own value of pi."""
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + (points - degrees) * 5 / 3) / 180).T
    across = np.cos(longitude[:, None] - longitude)
    apart, together = np.cos(latitude[:, None] - latitude), np.cos(latitude[:, None] + latitude)
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return np.asarray(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)


def read(file: Path, most_cities: int) -> NDArray[np.int64] | None:
    """The costs, unless there are too many cities. It knows only the forms that are needed."""
    head, _, body = file.read_text().partition("_SECTION")
    lines = (line.partition(":") for line in head.splitlines())
    fields = {key.strip(): value.strip() for key, _, value in lines}
    if (cities := int(fields.get("DIMENSION", ""))) > most_cities:
        return None
    numbers = np.array(body.partition("EOF")[0].split(), float)
    match fields.get("EDGE_WEIGHT_TYPE"), fields.get("EDGE_WEIGHT_FORMAT"):
        case "EXPLICIT", "FULL_MATRIX":
            costs = numbers.reshape(cities, cities)
        case "EUC_2D", _:
            points = numbers.reshape(cities, 3)[:, 1:]
            costs = np.linalg.norm(points[:, None] - points, axis=-1) + 0.5
        case "GEO", _:
            costs = geographic(numbers.reshape(cities, 3)[:, 1:])
        case form:
            raise ValueError(f"{file.name} has weights of the form {form}")
    np.fill_diagonal(costs, 0)
    if costs.min() < 0 or costs.max() > LARGEST_COST:
        raise ValueError(f"{file.name} has costs outside 0 to {LARGEST_COST}")
    return costs.astype(np.int64)


def instances(folder: Path, most_cities: int) -> list[Instance]:
    """Those of the paper's Tables 4 and 5 that fit."""
    index = csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t")
    return [
        Instance(folder / row["file"], costs, int(row["optimum"]))
        for row in index
        if row["group"] in ("table4", "table5")
        and (costs := read(folder / row["file"], most_cities)) is not None
    ]


class Search:
    """cpu_tours.c, compiled for the host into `folder`."""

    def __init__(self, kit: Path, folder: Path) -> None:
        source, library = Path(__file__).with_name("cpu_tours.c"), folder / "cpu_tours.so"
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["cc", *flags, "-I", kit, "-o", library, source], check=True)
        self.library = ctypes.CDLL(str(library))

    def task(self, costs: NDArray[np.int64], seed: int, effort: int) -> TourTask:
        symmetric = np.array_equal(costs, costs.T)
        narrow, route = costs.astype(np.uint16, order="C"), (ctypes.c_int * len(costs))()
        length = self.library.cpu_tour(narrow.ctypes, len(costs), symmetric, seed, effort, route)
        return TourTask(
            costs, effort, symmetric=symmetric, seed=seed, route=[*route], length=length
        )

    def error(self, instances: list[Instance], effort: int) -> float:
        def error_of(one: Instance) -> float:
            return mean_error(one, lambda seed: self.task(one.costs, seed, effort).length)

        return fmean(map(error_of, instances))

    def least_effort(self, instances: list[Instance]) -> int:
        for effort in range(1, MOST_EFFORT + 1):
            if self.error(instances, effort) <= TARGET:
                return effort
        raise SystemExit(f"error: no effort gives tours a mean error of {TARGET} %")
