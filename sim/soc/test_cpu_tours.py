"""The processor's search for tours, compiled for the host. WANGNET_KIT names any kit with a solver."""

import os
from itertools import permutations
from pathlib import Path

import core_tours
import numpy as np
import pytest
import tours
from numpy.typing import NDArray
from tasks import Answer, Way


@pytest.fixture(scope="module")
def search(tmp_path_factory: pytest.TempPathFactory) -> tours.Search:
    return tours.Search(Path(os.environ["WANGNET_KIT"]), tmp_path_factory.mktemp("search"))


def matrix(cities: int, symmetric: bool, random: np.random.Generator) -> NDArray[np.int64]:
    """Costs that are spread, mostly tied or extreme, and anything on the diagonal."""
    values, scale = [(1 << 16, 1), (3, 1), (2, 0xFFFF)][random.integers(3)]
    costs = random.integers(0, values, (cities, cities)) * scale
    return np.triu(costs) + np.triu(costs, 1).T if symmetric else costs


@pytest.mark.parametrize("symmetric", [False, True])
def test_every_size_gives_a_route_and_its_length(search: tours.Search, symmetric: bool) -> None:
    random = np.random.default_rng(0)
    for cities in range(129):
        for effort in [1, 2, 9, tours.MOST_EFFORT]:
            task = search.task(matrix(cities, symmetric, random), cities, effort)
            assert task.fault(Answer(0, 0, task.length, task.route or []), Way.CPU) is None


@pytest.mark.parametrize("symmetric", [False, True])
def test_small_tours_are_the_shortest(search: tours.Search, symmetric: bool) -> None:
    random = np.random.default_rng(1)
    for cities in [*range(2, 9)] * 10:
        costs = matrix(cities, symmetric, random)
        routes = np.array([(0, *rest) for rest in permutations(range(1, cities))])
        shortest = costs[routes, np.roll(routes, -1, axis=1)].sum(axis=1).min()
        assert search.task(costs, 0, tours.MOST_EFFORT).length == shortest


def test_a_route_depends_on_its_seed_and_on_no_earlier_job(search: tours.Search) -> None:
    costs = np.random.default_rng(2).integers(0, 1000, (90, 90))
    first, other, again = (search.task(costs, seed, 4).route for seed in (0, 1, 0))
    assert first == again != other


def test_breeding_finds_the_shortest_tour_of_a_grid(search: tours.Search) -> None:
    points = np.random.default_rng(3).permutation(np.argwhere(np.ones((10, 12))))
    costs = np.rint(100 * np.linalg.norm(points[:, None] - points, axis=-1)).astype(np.int64)
    assert search.task(costs, 0, 1).length > search.task(costs, 0, 16).length == 100 * len(points)


def test_the_cores_least_effort_is_found_on_either_side_of_the_guess() -> None:
    for least in range(1, core_tours.MOST_STEPS + 1):
        assert core_tours.least_steps(least.__le__) == least
    with pytest.raises(SystemExit, match="no budget"):
        core_tours.least_steps(lambda _: False)
