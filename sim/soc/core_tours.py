"""The core's search for tours, as its bit-exact model runs it on the host."""

import json
import math
import os
import subprocess
from bisect import bisect_left
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean

import numpy as np
from builds import CORE
from tours import TARGET, Instance, TourTask, mean_error

# The effort is the budget for so many cities. Others get it in proportion.
FULL_CITIES = 128
# Efforts are tried in these steps, up to so many. Each trial is slow, so they spread from a guess.
STEP, MOST_STEPS, GUESSED_STEPS = 16, 256, 20


def budget_of(instance: Instance, effort: int) -> int:
    return math.ceil(effort * len(instance.costs) / FULL_CITIES)


def least_steps(suffices: Callable[[int], bool]) -> int:
    low, high = GUESSED_STEPS - 1, GUESSED_STEPS
    while not suffices(high):
        if high >= MOST_STEPS:
            raise SystemExit(f"error: no budget gives tours a mean error of {TARGET} %")
        low, high = high, min(high + 2 * (high - low), MOST_STEPS)
    while low > 0 and suffices(low):
        low, high = max(low - 2 * (high - low), 0), low
    return bisect_left(range(high), True, lo=low + 1, key=suffices)


class Model:
    """That of the core with this tile, through `wangnet solve`."""

    def __init__(self, tile: str) -> None:
        # With the kit's wangnet.toml instead of flags, each run would take over twice as long.
        self.command = [os.environ["WANGNET"], "solve", "--json", *CORE.split(), "--tile", tile]
        self.errors: dict[tuple[Path, int], float] = {}

    def task(self, instance: Instance, seed: int, effort: int) -> TourTask:
        budget, costs = budget_of(instance, effort), instance.costs
        flags = [str(instance.file), f"--budget={budget}", f"--seed={seed}"]
        done = subprocess.run(self.command + flags, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        answer = json.loads(done.stdout)
        route, length = [city - 1 for city in answer["tour"]], round(answer["cost"])
        symmetric = np.array_equal(costs, costs.T)
        return TourTask(costs, budget, symmetric=symmetric, seed=seed, route=route, length=length)

    def error(self, instances: list[Instance], effort: int) -> float:
        def error_of(one: Instance) -> float:
            if (key := (one.file, effort)) not in self.errors:
                self.errors[key] = mean_error(one, lambda seed: self.task(one, seed, effort).length)
            return self.errors[key]

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return fmean(pool.map(error_of, instances))

    def least_effort(self, instances: list[Instance]) -> int:
        return STEP * least_steps(lambda steps: self.error(instances, STEP * steps) <= TARGET)
