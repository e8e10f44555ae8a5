"""TSPLIB's instances, and the processor's search for tours as the host runs it.

The search gives the same route on any machine. So the host finds the effort that is needed, and the
slow simulation has only to time that effort.
"""

import csv
import ctypes
import subprocess
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import NDArray
from tasks import LARGEST_COST, Answer, Task, Way

# The mean error to reach, in percent, over all the seeds that a job's flags can hold.
TARGET, SEEDS = 0.2, 64
# As firmware.c and cpu.h have them.
TOUR, SYMMETRIC, SEED_SHIFT = 1 << 6, 1 << 8, 9
MOST_EFFORT = 64


@dataclass(frozen=True)
class Instance:
    costs: NDArray[np.int64]
    optimum: int


@dataclass(frozen=True, kw_only=True)
class TourTask(Task):
    """Its limit is the effort, and its answer has a route in place of the columns."""

    symmetric: bool
    seed: int
    # What the host found.
    route: list[int]
    length: int

    def flags(self) -> int:
        return TOUR | SYMMETRIC * self.symmetric | self.seed << SEED_SHIFT

    def fault(self, answer: Answer, way: Way) -> str | None:
        route = answer.column_of_row
        if sorted(route) != list(range(len(self.costs))) or any(route[:1]):
            return f"it is no route from city 0: {answer}"
        length = self.costs[route, route[1:] + route[:1]].sum() if len(route) > 1 else 0
        if answer.total != length:
            return f"its length should be {length}: {answer}"
        if way == Way.CPU and route != self.route:
            return f"the host found {self.route}: {answer}"
        return None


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
        Instance(costs, int(row["optimum"]))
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
        """The mean over the instances and the seeds, in percent."""
        return fmean(
            100 * (self.task(instance.costs, seed, effort).length / instance.optimum - 1)
            for instance in instances
            for seed in range(SEEDS)
        )

    def least_effort(self, instances: list[Instance]) -> tuple[int, float]:
        """The first effort that reaches the target, and its error."""
        for effort in range(1, MOST_EFFORT + 1):
            if (error := self.error(instances, effort)) <= TARGET:
                return effort, error
        raise SystemExit(f"error: no effort gives tours a mean error of {TARGET} %")
