"""The core's search for tours, as its bit-exact model runs it on the host."""

import json
import math
import os
import subprocess
from bisect import bisect_left
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean

import numpy as np
from tours import TARGET, Instance, TourTask, mean_error

# The effort is the budget for so many cities. Others get it in proportion.
FULL_CITIES = 128
# Efforts are tried in these steps, up to so many.
STEP, MOST_STEPS = 16, 256


def budget_of(instance: Instance, effort: int) -> int:
    return math.ceil(effort * len(instance.costs) / FULL_CITIES)


class Model:
    """That of the core in `kit`, through `wangnet solve`."""

    def __init__(self, wangnet: str, kit: Path) -> None:
        self.command = [wangnet, "solve", "--json", "--config", str(kit / "wangnet.toml")]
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
        def suffices(steps: int) -> bool:
            return self.error(instances, STEP * steps) <= TARGET

        low, high = 0, 16
        while not suffices(high):
            if high >= MOST_STEPS:
                raise SystemExit(f"error: no budget gives tours a mean error of {TARGET} %")
            low, high = high, 2 * high
        return STEP * bisect_left(range(high), True, lo=low + 1, key=suffices)
