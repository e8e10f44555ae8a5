"""Tasks, their place in RAM, and the check of an answer. Here they are matrices."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import Protocol

import numpy as np
from boxes import Boxes, iou
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

LARGEST_COST = 0xFFFE
ABSENT = 0xFFFF
TRACKING_LIMIT = round(0.7 * LARGEST_COST)
# A Task of task.h: its kind, its way, and a job of that kind.
RECORD = struct.Struct("<II36s")
# A wangnet_job: the costs' address, rows, columns, stride, limit and flags.
JOB = struct.Struct("<IiiiHH")


class Way(IntEnum):
    """As task.h has them."""

    CPU = 0
    FED = 1
    DMA = 2
    DMA_POLLED = 3
    FED_INTERRUPT = 4
    DMA_RESTARTED = 5


class Kind(IntEnum):
    """As task.h has them."""

    MATRIX = 1
    ITEMS = 2
    FRAME = 3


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


class Work(Protocol):
    """A task of any kind."""

    def entries(self) -> int:
        """The length of its answer's list."""

    def placed(self, address: int) -> tuple[Kind, bytes, bytes]:
        """Its kind, its job, and the data that the job expects at `address`."""

    def fault(self, answer: Answer, way: Way) -> str | None:
        """What is wrong with an answer."""


@dataclass(frozen=True)
class Task:
    costs: NDArray[np.int64]
    limit: int = ABSENT
    maximise: bool = False
    # Unused costs before the first row, and after each.
    lead: int = 0
    padding: int = 0
    # The solver's own costs may each be this far from these.
    tolerance: int = 0

    def flags(self) -> int:
        return int(self.maximise)

    def entries(self) -> int:
        return len(self.costs)

    def placed(self, address: int) -> tuple[Kind, bytes, bytes]:
        rows, columns = self.costs.shape
        first, stride = address + 2 * self.lead, columns + self.padding
        costs = np.pad(self.costs, ((0, 0), (0, self.padding))).astype("<u2").tobytes()
        job = JOB.pack(first, rows, columns, stride, self.limit, self.flags())
        return Kind.MATRIX, job, bytes(2 * self.lead) + costs

    def gains(self) -> NDArray[np.int64]:
        """What each pair saves against leaving its row unmatched."""
        sign = -1 if self.maximise else 1
        unmatched = sign * self.limit if self.limit != ABSENT else 1 << 32
        return np.where(self.costs == ABSENT, -1, unmatched - sign * self.costs)

    def fault(self, answer: Answer, way: Way) -> str | None:
        """SciPy gives the optimum."""
        rows = [row for row, column in enumerate(answer.column_of_row) if column != -1]
        columns = [answer.column_of_row[row] for row in rows]
        if len(set(columns) & set(range(self.costs.shape[1]))) != len(rows):
            return f"it is no matching: {answer}"
        gains = self.gains()
        worthwhile = np.maximum(gains, 0)
        best = worthwhile[linear_sum_assignment(worthwhile, maximize=True)].sum()
        chosen, slack = self.costs[rows, columns], self.tolerance * min(self.costs.shape)
        if ABSENT in chosen or gains[rows, columns].sum() < best - 2 * slack:
            return f"it is not optimal: {answer}"
        infeasible = self.limit == ABSENT and len(rows) < min(self.costs.shape)
        summary = (Status(infeasible), len(rows))
        is_summed = abs(answer.total - chosen.sum()) <= slack
        if way != Way.CPU and not ((answer.status, answer.pairs) == summary and is_summed):
            return f"its status, pairs and total should be {(*summary, chosen.sum())}: {answer}"
        return None


def uniform(side: int, count: int, random: np.random.Generator) -> list[Task]:
    return [Task(random.integers(0, LARGEST_COST + 1, (side, side))) for _ in range(count)]


def tracking(frames: Sequence[Boxes]) -> list[Task]:
    """1 - IoU between consecutive frames."""
    overlaps = (iou(before, after) for before, after in pairwise(frames))
    costs = (np.rint((1 - overlap) * LARGEST_COST).astype(np.int64) for overlap in overlaps)
    return [Task(matrix, TRACKING_LIMIT) for matrix in costs]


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


def image(tasks: Sequence[Work], way: Way, base: int) -> bytes:
    """A record for each task, one of zeros, and then the data."""
    records, data = bytearray(), bytearray()
    for task in tasks:
        data += bytes(-len(data) % 4)
        kind, job, more = task.placed(base + RECORD.size * (len(tasks) + 1) + len(data))
        records += RECORD.pack(kind, way, job)
        data += more
    return bytes(records + bytes(RECORD.size) + data)
