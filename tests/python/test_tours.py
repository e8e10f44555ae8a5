"""`solve_tour`."""

from itertools import permutations

import numpy as np
import pytest

from wangnet import solve_tour


def length(distances, tour):
    return distances[tour, np.roll(tour, -1)].sum()


def test_points_and_matrices_get_the_shortest_tour():
    random = np.random.default_rng(0)
    points, one_way = random.random((7, 3)), random.integers(1, 99, (7, 7))
    straight = np.linalg.norm(points[:, None] - points, axis=2)
    for found, distances in [
        (solve_tour(points), straight),
        (solve_tour(points=points.tolist(), polish="2opt", seed=3), straight),
        (solve_tour(one_way.T), one_way.T),
        (solve_tour(distances=straight, iterations=0), straight),
    ]:
        best = min(length(distances, [0, *rest]) for rest in permutations(range(1, 7)))
        assert sorted(found.tour) == list(range(7)) and found.tour[0] == 0
        assert found.cost == pytest.approx(length(distances, found.tour)) == pytest.approx(best)
        assert found.lower_bound <= found.cost


def test_the_options_take_effect():
    points = np.random.default_rng(1).random((90, 2))
    assert solve_tour(points, routes=3).routes == 3
    assert solve_tour(points, routes=3, iterations=0).iterations == 0
    assert solve_tour(points, routes=10**9, time_limit=0.05).routes < 10**9
    paper = solve_tour(points, routes=1, method="paper", polish="none")
    assert paper.cost > solve_tour(points, routes=9).cost
    assert 17 in np.take(solve_tour(points, routes=3, fixed_edges=[(0, 17)]).tour, [1, -1])
    poles = solve_tour([[90, 0], [-90, 0]], distance="great-circle")
    assert poles.cost == pytest.approx(40030, abs=1)


def test_a_path_has_its_ends_and_its_gap():
    line = np.array([[1, 0], [0, 0], [3, 0], [7, 0]])
    path = solve_tour(line, open=True, start=0)
    assert (path.tour, path.cost, path.open, path.gap_percent) == ([0, 1, 2, 3], 8, True, 0)
    assert solve_tour(line, end=1).tour == [3, 2, 0, 1]
    assert solve_tour(line, start=2).tour[0] == 2
    hasty = solve_tour(np.random.default_rng(2).random((200, 2)), gap=8)
    assert hasty.routes == 1 and 0 < hasty.gap_percent <= 8


@pytest.mark.parametrize(
    "cities, options, cause",
    [
        (None, {}, "give one array"),
        ([[0, 0], [3, 4]], {}, "could be either"),
        (np.ones((4, 5)), {}, "must be square"),
        (np.empty((0, 2)), {}, "at least 1 city"),
        (np.full((4, 2), np.nan), {}, "coordinate must be"),
        (np.full((4, 4), np.nan), {}, "NaN"),
        (np.full((4, 4), np.inf), {}, "infeasible"),
        (np.broadcast_to(1.0, (10**6, 2)), {}, "too many cities"),
        (np.ones((4, 4)), {"routes": 0}, "^routes must be"),
        (np.ones((4, 4)), {"polish": "best"}, "polish must be one of 'none', '2opt', 'full'"),
        (np.ones((4, 4)), {"start": 4}, "no city 4"),
        (np.ones((4, 4)), {"time_limit": -1}, "time_limit"),
        (np.ones((4, 4)), {"fixed_edges": [(0, 4)]}, "must join two"),
    ],
)
def test_bad_input_is_refused(cities, options, cause):
    with pytest.raises(ValueError, match=cause):
        solve_tour(cities, **options)
