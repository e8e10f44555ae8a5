"""The matrices, their place in RAM, and the check of an answer."""

import struct
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

LARGEST_COST = 0xFFFE
ABSENT = 0xFFFF
TRACKING_LIMIT = 0.7
# A Task of firmware.c: the costs' address, rows, columns, stride, limit, flags and way.
RECORD = struct.Struct("<IiiiHHI")


class Way(IntEnum):
    """As firmware.c has them."""

    CPU = 0
    FED = 1
    DMA = 2
    DMA_POLLED = 3
    FED_INTERRUPT = 4
    DMA_RESTARTED = 5


class Status(IntEnum):
    """Those of the driver that a good job can have."""

    OK = 0
    INFEASIBLE = 1


@dataclass(frozen=True)
class Answer:
    status: int
    pairs: int
    total: int
    column_of_row: list[int]


@dataclass(frozen=True)
class Task:
    costs: NDArray[np.int64]
    limit: int = ABSENT
    maximise: bool = False
    # Unused costs before the first row, and after each.
    lead: int = 0
    padding: int = 0

    def flags(self) -> int:
        return int(self.maximise)

    def gains(self) -> NDArray[np.int64]:
        """What each pair saves against leaving its row unmatched."""
        sign = -1 if self.maximise else 1
        unmatched = sign * self.limit if self.limit != ABSENT else 1 << 32
        return np.where(self.costs == ABSENT, -1, unmatched - sign * self.costs)

    def fault(self, answer: Answer, way: Way) -> str | None:
        """What is wrong with an answer. SciPy gives the optimum."""
        rows = [row for row, column in enumerate(answer.column_of_row) if column != -1]
        columns = [answer.column_of_row[row] for row in rows]
        if len(set(columns) & set(range(self.costs.shape[1]))) != len(rows):
            return f"it is no matching: {answer}"
        gains = self.gains()
        worthwhile = np.maximum(gains, 0)
        best = worthwhile[linear_sum_assignment(worthwhile, maximize=True)].sum()
        if gains[rows, columns].sum() != best:
            return f"it is not optimal: {answer}"
        infeasible = self.limit == ABSENT and len(rows) < min(self.costs.shape)
        summary = (Status(infeasible), len(rows), self.costs[rows, columns].sum())
        if way != Way.CPU and (answer.status, answer.pairs, answer.total) != summary:
            return f"its status, pairs and total should be {summary}: {answer}"
        return None


def uniform(side: int, count: int, random: np.random.Generator) -> list[Task]:
    return [Task(random.integers(0, LARGEST_COST + 1, (side, side))) for _ in range(count)]


def tracking(file: Path) -> list[Task]:
    """1 - IoU between consecutive frames of a MOTChallenge file of detections."""
    frames = defaultdict(list)
    boxes = np.loadtxt(file, delimiter=",", usecols=(0, 2, 3, 4, 5), ndmin=2, encoding="utf-8-sig")
    for frame, left, top, width, height in boxes:
        frames[frame].append((left, top, left + width, top + height))

    def task(before: NDArray[np.float64], after: NDArray[np.float64]) -> Task:
        one, other = before[:, None], after[None, :]
        sides = np.minimum(one, other)[..., 2:] - np.maximum(one, other)[..., :2]
        shared = np.maximum(sides, 0).prod(axis=-1)
        areas = sum((box[..., 2:] - box[..., :2]).prod(axis=-1) for box in (one, other))
        costs = np.rint((1 - shared / (areas - shared)) * LARGEST_COST).astype(np.int64)
        return Task(costs, limit=round(TRACKING_LIMIT * LARGEST_COST))

    return [task(*pair) for pair in pairwise(np.array(frames[key]) for key in sorted(frames))]


def awkward(random: np.random.Generator) -> list[Task]:
    """Small jobs for each case of DMA and the feed. They are checked, and not timed."""
    tasks = []
    for number in range(48):
        shape = random.integers(0, 4 if number < 16 else 20, 2)
        costs = random.integers(0, LARGEST_COST + 1, shape)
        costs[random.random(shape) < random.choice([0, 0.7])] = ABSENT
        limit = int(random.choice([ABSENT, LARGEST_COST // 2]))
        lead, padding = (int(count) for count in random.integers(0, 8, 2))
        tasks.append(Task(costs, limit, bool(random.integers(2)), lead, padding))
    return tasks


def image(tasks: Sequence[Task], way: Way, base: int) -> bytes:
    """A record for each task, one of zeros, and then the costs."""
    records, costs = bytearray(), bytearray()
    for task in tasks:
        costs += bytes(-len(costs) % 4 + 2 * task.lead)
        address = base + RECORD.size * (len(tasks) + 1) + len(costs)
        rows, columns = task.costs.shape
        stride = columns + task.padding
        records += RECORD.pack(address, rows, columns, stride, task.limit, task.flags(), way)
        costs += np.pad(task.costs, ((0, 0), (0, task.padding))).astype("<u2").tobytes()
    return bytes(records + bytes(RECORD.size) + costs)
