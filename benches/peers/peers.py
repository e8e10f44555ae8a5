"""Times the peers for `cargo bench --bench peers`, and prints one JSON object.

Usage: peers.py network|tour FILE SIDE

FILE holds one or more SIDE x SIDE matrices of little-endian doubles. Times are CPU seconds.
"""

import importlib
import json
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Matrices = NDArray[np.float64]
Figures = dict[str, float]

# The same rule as `clock::fastest` applies to wangnet.
ROUNDS = 5
ROUND_SECONDS = 0.1


def fastest(work: Callable[[], object]) -> float:
    """The time of one call, from the best of several rounds."""
    best, calls, rounds = float("inf"), 1, 0
    while rounds < ROUNDS:
        start = time.process_time()
        for _ in range(calls):
            work()
        elapsed = time.process_time() - start
        if elapsed < ROUND_SECONDS:
            calls *= 2
        else:
            best, rounds = min(best, elapsed / calls), rounds + 1
    return best


def network(matrices: Matrices) -> Figures:
    """One Euler step of the paper's equation (8) on n^2 state, in place, in float32."""
    costs = matrices[0].astype(np.float32)
    state, activations, scratch = (np.empty_like(costs) for _ in range(3))
    steps, step, weight, tau = 50, 0.25, 0.5, 25.0

    def integrate() -> None:
        state.fill(-np.log(len(costs)))
        for iteration in range(steps):
            np.exp(np.negative(state, out=activations), out=activations)
            np.reciprocal(np.add(activations, 1, out=activations), out=activations)
            np.subtract(state, step * (activations.sum(axis=1) - 1)[:, None], out=state)
            np.subtract(state, step * (activations.sum(axis=0) - 1), out=state)
            decay = np.float32(weight * np.exp(-iteration / tau))
            np.subtract(state, np.multiply(costs, decay, out=scratch), out=state)

    return {"seconds": fastest(integrate) / steps}


def tour(matrices: Matrices) -> Figures:
    """One run of LKH, and the length of its tour."""
    distances = matrices[0]
    problem = importlib.import_module("elkai").DistanceMatrix(distances.astype(int).tolist())
    start = time.process_time()
    cities = problem.solve_tsp(runs=1)
    seconds = time.process_time() - start
    return {
        "seconds": seconds,
        "length": float(distances[cities[:-1], cities[1:]].sum()),
    }


def main() -> None:
    """Runs the peer that the command line names."""
    name, path, side = sys.argv[1:]
    peer = {"network": network, "tour": tour}[name]
    matrices = np.fromfile(path, dtype="<f8").reshape(-1, int(side), int(side))
    print(json.dumps(peer(matrices)))


if __name__ == "__main__":
    main()
