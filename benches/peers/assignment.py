"""Times exact assignment from Python beside five peers, and prints a Markdown table.

It exits with 1 if a target is missed, and fails if wangnet's optimum is not the fastest peer's.
"""

import argparse
import math
import multiprocessing
import signal
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import lap
import lapcpp
import lapjv
import laprust
import numpy as np
from matrices import KINDS, Matrix, frames
from scipy.optimize import linear_sum_assignment

import wangnet

MEAN_TARGET, WORST_TARGET = 0.6, 1.25
ROUNDS, ROUND_SECONDS = 5, 0.004
# A peer that needs this many times our time cannot matter, and some never end on some costs.
PATIENCE = 15
# So many entries in all, in up to 64 matrices, keep a processor from learning their branches.
ENTRIES = 1 << 19

Solver = Callable[[Matrix], Any]


@dataclass
class Cell:
    seconds: float
    ratio: float
    peer: str

    def __str__(self) -> str:
        return f"{self.ratio:.2f} ({1e6 * self.seconds:,.{1 if self.seconds < 1e-4 else 0}f})"


def solvers(matrices: list[Matrix], limit: float) -> tuple[Solver, dict[str, Solver]]:
    """Ours, and each peer that can take these. All are called through one lambda."""
    extend = any(len(costs) != costs.shape[1] for costs in matrices)

    def as_lap(module: Any) -> Solver:
        solve = module.lapjv
        return lambda costs: solve(costs, extend, limit, False)

    peers = {module.__name__: as_lap(module) for module in (lap, lapcpp, laprust)}
    if limit < math.inf:
        return as_lap(wangnet), peers
    peers["scipy"] = lambda costs: linear_sum_assignment(costs)
    if not extend:
        peers["lapjv"] = lambda costs: lapjv.lapjv(costs, force_doubles=True)
    ours = wangnet.linear_sum_assignment
    return lambda costs: ours(costs), peers


def objective(costs: Matrix, answer: Any, limit: float) -> float:
    """What was minimised, from SciPy's pairs or from the others' column for each row."""
    rows, columns = answer[:2]
    if rows.dtype != np.intp:
        rows, columns = np.flatnonzero(rows >= 0), rows[rows >= 0]
    return float((costs[rows, columns] - (limit if limit < math.inf else 0)).sum())


def seconds(solve: Solver, matrices: list[Matrix], repeats: int = 1) -> float:
    """The CPU time of one pass over the matrices."""
    work = matrices * repeats
    start = time.thread_time()
    for costs in work:
        solve(costs)
    return (time.thread_time() - start) / repeats


def trial(solve: Solver, matrices: list[Matrix], patience: float) -> float:
    """The same in a child process, or infinity if that runs out of CPU time."""

    def child(pipe: Connection) -> None:
        signal.setitimer(signal.ITIMER_PROF, 2 * patience)
        pipe.send(min(seconds(solve, matrices), seconds(solve, matrices)))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    process.join()
    return float(receiver.recv()) if process.exitcode == 0 else math.inf


def measure(matrices: list[Matrix], limit: float = math.inf) -> Cell:
    """Ours against the fastest peer, in alternating rounds of which the best count."""
    ours, peers = solvers(matrices, limit)
    own = min(seconds(ours, matrices), seconds(ours, matrices))
    patience = PATIENCE * own + 0.02
    trials = {name: trial(solve, matrices, patience) for name, solve in peers.items()}
    if min(trials.values()) == math.inf:
        return Cell(own / len(matrices), own / patience, "none in time")
    field = {name: peers[name] for name in peers if trials[name] <= 1.5 * min(trials.values())}
    field["ours"] = ours
    best = dict.fromkeys(field, math.inf)
    for _ in range(ROUNDS if own < 0.02 else 2):
        for name, solve in field.items():
            repeats = math.ceil(ROUND_SECONDS / trials.get(name, own))
            best[name] = min(best[name], seconds(solve, matrices, repeats))
    own = best.pop("ours")
    peer = min(best, key=best.__getitem__)
    for costs in matrices:
        found, expected = (objective(costs, solve(costs), limit) for solve in (ours, peers[peer]))
        if not math.isclose(found, expected, rel_tol=1e-10):
            sys.exit(f"the optimum is {found} here, and {expected} for {peer}")
    return Cell(own / len(matrices), own / best[peer], peer)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=Path, help="a folder of MOTChallenge detections")
    parser.add_argument("--sizes", type=int, nargs="*", default=[16, 64, 256, 1024])
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    random, cells = np.random.default_rng(arguments.seed), []

    print_row("Ours over the fastest peer's (ours in µs)", *arguments.sizes, "Fastest peers")
    print("|" + "---|" * (len(arguments.sizes) + 2))
    for name, draw in KINDS.items():
        counts = [min(max(ENTRIES // n**2, 1), 64) for n in arguments.sizes]
        row = [
            measure([draw(random, n) for _ in range(count)])
            for n, count in zip(arguments.sizes, counts)
        ]
        print_row(name, *row, ", ".join(dict.fromkeys(cell.peer for cell in row)))
        cells += row
    mean = statistics.geometric_mean(cell.ratio for cell in cells)

    if arguments.frames:
        print("\n| Frames | No limit | Limit 0.7 | Fastest peers |\n|---|---|---|---|")
        for path in sorted(arguments.frames.glob("*.txt")):
            row = [measure(frames(path), limit) for limit in (math.inf, 0.7)]
            print_row(path.stem, *row, ", ".join(dict.fromkeys(cell.peer for cell in row)))
            cells += row
    worst = max(cell.ratio for cell in cells)
    print(f"\nGeometric mean of the kinds: {mean:.2f}. Worst cell: {worst:.2f}.\n")
    return int(mean > MEAN_TARGET or worst > WORST_TARGET)


if __name__ == "__main__":
    sys.exit(main())
