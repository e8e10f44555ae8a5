"""The kinds of cost matrix that `assignment.py` times."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Kind = Callable[[Generator, int], Matrix]


def distances(rows: Matrix, columns: Matrix) -> Matrix:
    return np.asarray(np.linalg.norm(rows[:, None] - columns[None], axis=2))


def tracked(random: Generator, n: int) -> Matrix:
    """Points that moved by a seventh of their spacing, with distances clipped at 1.5 spacings."""
    spacing, before = n**-0.5, random.random((n, 2))
    after = random.permutation(before + random.normal(0, spacing / 7, (n, 2)))
    return distances(before, after).clip(max=1.5 * spacing)


def gated(random: Generator, n: int) -> Matrix:
    """About two real costs in a row."""
    return np.where(random.random((n, n)) < 2 / n, random.random((n, n)), 1e5)


def products(_: Generator, n: int) -> Matrix:
    return np.outer(np.arange(1.0, n + 1), np.arange(1.0, n + 1))


def padded(random: Generator, n: int, axis: int) -> Matrix:
    """Uniform costs, with zeros for the last quarter of the rows or columns."""
    costs = random.random((n, n))
    np.moveaxis(costs, axis, 0)[n - n // 4 :] = 0
    return costs


KINDS: dict[str, Kind] = {
    "Uniform": lambda random, n: random.random((n, n)),
    "Whole, 1 to 100": lambda random, n: random.integers(1, 101, (n, n)).astype(float),
    "Between random points": lambda random, n: distances(*random.random((2, n, 2))),
    "Tracked": tracked,
    "Gated": gated,
    "Wide, n/8 × n": lambda random, n: random.random((n // 8, n)),
    "Tall, n × n/8": lambda random, n: random.random((n, n // 8)),
    "i × j": products,
    "All equal": lambda _, n: np.ones((n, n)),
    "a + b": lambda random, n: random.random((n, 1)) + random.random((1, n)),
    "Rank 3": lambda random, n: random.random((n, 3)) @ random.random((3, n)),
    "0 or 1": lambda random, n: random.integers(0, 2, (n, n)).astype(float),
    "Padded with zero rows": lambda random, n: padded(random, n, 0),
    "Padded with zero columns": lambda random, n: padded(random, n, 1),
    "Log-uniform": lambda random, n: 10 ** random.uniform(-6, 6, (n, n)),
}


def mixed(random: Generator, n: int) -> tuple[str, Matrix, float]:
    """A name, a sum of up to three structures at different scales, and a limit or infinity."""
    rows, columns = random.permutation([n, random.choice([n, n, n - n // 20, n // 2])])
    parts: dict[str, Callable[[], Matrix]] = {
        "uniform": lambda: random.random((rows, columns)),
        "rows": lambda: random.random((rows, 1)),
        "columns": lambda: random.random((1, columns)),
        "rank 1": lambda: random.random((rows, 1)) * random.random(columns),
        "points": lambda: distances(random.random((rows, 2)), random.random((columns, 2))),
        "scaled": lambda: random.random((rows, columns)) * random.random(columns),
        "levels": lambda: random.integers(0, 4, (rows, columns)) / 4,
    }
    names = random.choice(list(parts), random.integers(1, 4), replace=False)
    weights = [1, *random.choice([1, 0.1, 0.01], len(names) - 1)]
    costs = np.zeros((rows, columns))
    for weight, name in zip(weights, names):
        costs += weight * parts[name]()
    limit = np.quantile(costs, random.random()) if random.random() < 0.4 else np.inf
    formula = " + ".join(f"{weight:g} {name}" for weight, name in zip(weights, names))
    return f"{formula}, {rows} × {columns}", costs, float(limit)


def frames(path: Path) -> list[Matrix]:
    """1 - IoU between consecutive frames of a MOTChallenge file of detections."""
    lines = np.loadtxt(path, delimiter=",")
    boxes = [lines[lines[:, 0] == frame, 2:6] for frame in np.unique(lines[:, 0])]
    costs = []
    for before, after in pairwise(boxes):
        first, second = before[:, None], after[None]
        starts = np.maximum(first[..., :2], second[..., :2])
        ends = np.minimum(first[..., :2] + first[..., 2:], second[..., :2] + second[..., 2:])
        overlap = np.clip(ends - starts, 0, None).prod(axis=2)
        union = first[..., 2:].prod(axis=2) + second[..., 2:].prod(axis=2) - overlap
        costs.append(1 - overlap / union)
    return costs
