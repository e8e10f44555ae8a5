"""Times sparse pairs, points, capacities and mixed matrices beside their peers, as Markdown tables.

It exits with 1 if a target is missed, and fails if a peer finds another optimum.
"""

import argparse
import math
import multiprocessing
import resource
import signal
import statistics
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

import lap
import numpy as np
import ot
import pylmcf
from matrices import Matrix, mixed
from numpy.random import Generator
from ortools.graph.python import linear_sum_assignment, min_cost_flow
from scipy import optimize, sparse, spatial

import wangnet

WORST_TARGET = 1.25
# A peer that needs this many times the best time so far cannot matter, and some never end.
PATIENCE = 3
LEAST_SECONDS = 0.2

# It gives the optimum.
Solve = Callable[[], float]


def timed(solve: Solve, patience: float = 0) -> tuple[float, float, float]:
    """The best CPU time, the optimum and the megabytes, in a child that has so long for each call."""

    def child(pipe: Connection) -> None:
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        times: list[float] = []
        while sum(times) < LEAST_SECONDS:
            signal.setitimer(signal.ITIMER_PROF, patience and patience + 0.05)
            start, optimum = time.thread_time(), solve()
            times.append(time.thread_time() - start)
        grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
        pipe.send((min(times), float(optimum), grown / 1024))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    process.join()
    return receiver.recv() if process.exitcode == 0 else (math.inf, math.nan, math.nan)


def race(name: str, ours: Solve, peers: dict[str, Solve], patience: float = 0) -> float:
    """Prints a row, and gives our time over the fastest peer's."""
    own, optimum, megabytes = timed(ours)
    best, winner = patience * own or math.inf, "none, so at most that"
    for peer, solve in peers.items():
        seconds, expected, _ = timed(solve, 0 if best == math.inf else PATIENCE * best)
        if seconds < math.inf and not math.isclose(optimum, expected, rel_tol=1e-9):
            sys.exit(f"{name}: the optimum is {optimum} here, and {expected} for {peer}")
        best, winner = min((best, winner), (seconds, peer))
    ratio = f"{own / best:.2f} | {winner}" if peers else "|"
    print(f"| {name} | {own:.3g} | {megabytes:.0f} | {ratio} |", flush=True)
    return own / best


def sparse_pairs(kind: str, n: int, random: Generator) -> Any:
    """About ten pairs in a row, among them a full matching. Some peers need whole costs."""
    width, own = 2 * n if kind == "n × 2n" else n, np.arange(n)[:, None]
    columns = np.c_[random.integers(0, width, (n, 9)), random.permutation(width)[:n]]
    costs = random.integers(1, 6 if kind == "costs of 1 to 5" else 10**5, (n, 10))
    if kind == "banded":
        columns = (own + np.arange(-5, 5)).clip(0, n - 1)
    elif kind == "nearest neighbours":
        before = random.random((n, 2))
        after = before + random.normal(0, n**-0.5, (n, 2))
        columns = np.c_[spatial.KDTree(after).query(before, 9)[1], own]
        lengths = np.linalg.norm(before[:, None] - after[columns], axis=2)
        costs = 1 + (1e4 * n**0.5 * lengths).astype(np.int64)
    places, first = np.unique(own * width + columns, return_index=True)
    indices = [side.astype(np.int32) for side in np.divmod(places, width)]
    return sparse.csr_array((costs.ravel()[first].astype(float), indices), shape=(n, width))


def flow_peers(pairs: Any, capacity: int) -> dict[str, Solve]:
    """Each row sends a unit through a column to one sink."""
    (n, width), count = pairs.shape, pairs.nnz
    tails = np.r_[pairs.row, n + np.arange(width)].astype(np.int64)
    heads = np.r_[n + pairs.col, np.full(width, n + width)].astype(np.int64)
    costs = np.r_[pairs.data, np.zeros(width)].astype(np.int64)
    room = np.r_[np.ones(count), np.full(width, capacity)].astype(np.int64)
    supplies = np.r_[np.ones(n), np.zeros(width), -n].astype(np.int64)

    def or_tools() -> float:
        flow = min_cost_flow.SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(tails, heads, room, costs)
        flow.set_nodes_supplies(np.arange(len(supplies)), supplies)
        flow.solve()
        return float(flow.optimal_cost())

    def simplex() -> float:
        graph = pylmcf.Graph(len(supplies), tails, heads)
        graph.set_node_supply(supplies)
        graph.set_edge_costs(costs)
        graph.set_edge_capacities(room)
        graph.solve()
        return float(graph.total_cost())

    return {"OR-Tools' flow": or_tools, "pylmcf": simplex}


def race_sparse(kind: str, n: int, random: Generator) -> float:
    rows = sparse_pairs(kind, n, random)
    pairs, arguments = rows.tocoo(), (n, rows.data, rows.indptr, rows.indices)
    whole = pairs.data.astype(np.int64)

    def or_tools() -> float:
        solver = linear_sum_assignment.SimpleLinearSumAssignment()
        solver.add_arcs_with_cost(pairs.row, pairs.col, whole)
        solver.solve()
        return float(solver.optimal_cost())

    def total(columns: Any) -> float:
        return float(rows.data[rows.indices == columns[pairs.row]].sum())

    peers: dict[str, Solve] = {}
    if rows.shape[1] == n:
        peers["OR-Tools"] = or_tools
        peers["lapmod"] = lambda: total(lap.lapmod(*arguments, return_cost=False)[0])
    peers |= flow_peers(pairs, 1)
    peers["SciPy"] = lambda: total(sparse.csgraph.min_weight_full_bipartite_matching(rows)[1])
    ours = wangnet.min_weight_full_bipartite_matching
    return race(f"Sparse, {kind}, {n:,}", lambda: total(ours(rows)[1]), peers)


def sparse_kinds(random: Generator) -> bool:
    kinds = ["random", "nearest neighbours", "banded", "costs of 1 to 5", "n × 2n"]
    ratios = [race_sparse(kind, n, random) for n in (1000, 10_000, 100_000) for kind in kinds]
    mean = statistics.geometric_mean(ratios)
    print(f"| Sparse, geometric mean | | | {mean:.2f} | |")
    return mean <= 0.5 and max(ratios) <= WORST_TARGET


def race_points(n: int, metric: Any, random: Generator) -> float:
    a, b = random.random((2, n, 2))

    def ours() -> float:
        lengths = np.linalg.norm(a - b[wangnet.match_points(a, b, metric)[1]], axis=1)
        return float((lengths ** (1 if metric == "euclidean" else 2)).sum())

    def scipy() -> float:
        costs = spatial.distance.cdist(a, b, metric)
        return float(costs[optimize.linear_sum_assignment(costs)].sum())

    return race(f"Points, {metric}, {n:,}", ours, {"SciPy": scipy} if n <= 10_000 else {})


def points(random: Generator) -> bool:
    metrics = ("euclidean", "sqeuclidean")
    return max(race_points(n, it, random) for n in (10_000, 100_000) for it in metrics) <= 0.1


def capacities(random: Generator) -> bool:
    costs = np.round(1e5 * (random.random((20_000, 200)) + random.random(200) ** 3)) + 1
    peers: dict[str, Solve] = {
        "POT": lambda: ot.emd2(np.ones(20_000), np.full(200, 100.0), costs, numItermax=10**9),
        "OR-Tools' flow": flow_peers(sparse.coo_array(costs), 100)["OR-Tools' flow"],
    }
    ours = wangnet.linear_sum_assignment
    name = "20,000 people into 200 places"
    return race(name, lambda: costs[ours(costs, capacity=100)].sum(), peers) <= 0.5


def supplies(random: Generator) -> bool:
    costs = spatial.distance.cdist(*random.random((2, 1000, 2)))
    supply = random.integers(1, 1000, 1000)
    capacity = random.permutation(supply)

    def ours() -> float:
        *pairs, amounts = wangnet.linear_sum_assignment(costs, capacity=capacity, supply=supply)
        return float(costs[tuple(pairs)] @ amounts)

    peers: dict[str, Solve] = {"POT": lambda: ot.emd2(1.0 * supply, 1.0 * capacity, costs)}
    return race("1,000 supplies of up to 1,000, on a map", ours, peers) <= WORST_TARGET


def race_dense(name: str, costs: Matrix, limit: float = math.inf) -> float:
    def by(solve: Callable[..., Any]) -> Solve:
        def saving() -> float:
            total, columns, _ = solve(costs, costs.shape[0] != costs.shape[1], limit)
            return float(total - (columns >= 0).sum() * (limit if limit < math.inf else 0))

        return saving

    name += "" if limit == math.inf else ", with a limit"
    return race(name, by(wangnet.lapjv), {"lap": by(lap.lapjv)}, patience=5)


def dense(random: Generator) -> bool:
    kinds = {
        "Column offsets, 2,000": random.random((2000, 2000)) + random.random(2000),
        "Constant rows, 2,000 × 1,000": np.repeat(random.random((2000, 1)), 1000, axis=1),
    }
    limits = (math.inf, 0.25, 0.75)
    return max(race_dense(name, kinds[name], limit) for name in kinds for limit in limits) <= 1


def mixtures(random: Generator) -> bool:
    return max(race_dense(*mixed(random, 1000)) for _ in range(40)) <= WORST_TARGET


def main() -> int:
    works = {
        it.__name__: it for it in (sparse_kinds, points, capacities, supplies, dense, mixtures)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=works, nargs="+", default=list(works))
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Work | Seconds | MB | Over the fastest peer | Which is |\n|---|---|---|---|---|")
    missed = [it for it in arguments.only if not works[it](np.random.default_rng(arguments.seed))]
    print(f"\nTargets missed: {', '.join(missed) or 'none'}.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
