"""Sparse pairs, points, capacities and supplies, beside SciPy and `lap`."""

import inspect

import lap
import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.sparse import csgraph
from scipy.sparse.csgraph.tests import test_matching
from scipy.spatial.distance import cdist

from wangnet import (
    lapmod,
    linear_sum_assignment,
    match_points,
    min_weight_full_bipartite_matching,
)

SCIPYS_TESTS = {
    name: test
    for name, test in vars(test_matching).items()
    if name.startswith("test_") and "min_weight_full" in inspect.getsource(test)
}


@pytest.mark.parametrize("name", SCIPYS_TESTS)
def test_scipys_own_tests_pass(name, monkeypatch):
    test, ours = SCIPYS_TESTS[name], min_weight_full_bipartite_matching
    monkeypatch.setattr(test_matching, "min_weight_full_bipartite_matching", ours)
    marks = [mark for mark in getattr(test, "pytestmark", []) if mark.name == "parametrize"]
    # One list of cases is an iterator, which only the first reader gets.
    cases = list(marks[0].args[1]) if marks else [()]
    assert cases and len(SCIPYS_TESTS) >= 5
    for case in cases:
        test(*([case] if len(inspect.signature(test).parameters) == 1 else case))


def graph(random, rows, columns, costs):
    """About six pairs in a row, and a diagonal."""
    shorter = np.arange(min(rows, columns))
    places = [np.r_[random.integers(0, side, 6 * rows), shorter] for side in (rows, columns)]
    return sparse.coo_array((costs(len(places[0])), places), shape=(rows, columns))


@pytest.mark.parametrize("shape", [(1, 1), (900, 900), (300, 310), (500, 200)])
@pytest.mark.parametrize("maximize", [False, True])
def test_sparse_optima_are_scipys(shape, maximize):
    random = np.random.default_rng(0)
    pairs = graph(random, *shape, lambda count: random.integers(1, 1000, count))
    costs = pairs.toarray()
    expected = costs[csgraph.min_weight_full_bipartite_matching(pairs.tocsr(), maximize)].sum()
    for kind in (sparse.coo_array, sparse.csr_matrix, sparse.csc_array):
        rows, columns = min_weight_full_bipartite_matching(kind(pairs), maximize)
        assert (np.diff(rows) > 0).all() and len(set(columns)) == min(shape)
        assert costs[rows, columns].all() and costs[rows, columns].sum() == expected


def test_costs_in_tenths_end():
    random = np.random.default_rng(1)
    for _ in range(30):
        pairs = graph(random, 400, 400, lambda count: random.integers(1, 10, count) / 10)
        costs = np.where(pairs.toarray() == 0, np.inf, pairs.toarray())
        found = costs[min_weight_full_bipartite_matching(pairs)].sum()
        assert found == pytest.approx(costs[optimize.linear_sum_assignment(costs)].sum(), 1e-12)


@pytest.mark.parametrize(
    "pairs",
    [np.eye(2), sparse.lil_array(np.eye(2)), sparse.csr_array([[np.inf, np.inf], [1, 2]])],
)
def test_sparse_errors_are_scipys(pairs):
    with pytest.raises((TypeError, ValueError)) as expected:
        csgraph.min_weight_full_bipartite_matching(pairs)
    with pytest.raises(expected.type, match=str(expected.value)):
        min_weight_full_bipartite_matching(pairs)


def test_a_stored_zero_is_no_pair_and_stays_stored():
    pairs = sparse.csr_array(([0.0, 5, 5, 1], [0, 1, 0, 1], [0, 2, 4]))
    with pytest.warns(UserWarning, match="explicit zero"):
        assert min_weight_full_bipartite_matching(pairs)[1].tolist() == [1, 0]
    assert pairs.data.tolist() == [0, 5, 5, 1]


def test_lapmod_answers_as_laps():
    random = np.random.default_rng(2)
    for n in (1, 5, 700):
        rows = graph(random, n, n, random.random).tocsr()
        arguments = (n, rows.data, rows.indptr, rows.indices)
        found, expected = lapmod(*arguments), lap.lapmod(*arguments)
        assert found[0] == pytest.approx(expected[0])
        for ours, theirs in zip(lapmod(*arguments, return_cost=False), expected[1:], strict=True):
            np.testing.assert_array_equal(ours, theirs, strict=True)
    total, x, y = lapmod(2, [2.0, 1.0], [0, 1, 2], [0, 0])
    assert (total, x.tolist(), y.tolist()) == (np.inf, [1, 0], [1, 0])


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ((0, [], [0], []), "zero rows"),
        ((2, [1, 1], [0, 2], [0, 1]), "3 entries"),
        ((2, [1, 1], [0, 1, 3], [0, 1]), "starts"),
        ((2, [1, 1], [0, 1, 2], [0, -1]), "outside"),
        ((2, [1, np.nan], [0, 1, 2], [0, 1]), "invalid"),
    ],
)
def test_lapmod_refuses_broken_rows(arguments, complaint):
    with pytest.raises(ValueError, match=complaint):
        lapmod(*arguments)


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean"])
@pytest.mark.parametrize("shapes", [[(300, 2), (300, 2)], [(90, 3), (40, 3)]])
def test_points_are_matched_as_their_matrix_is(metric, shapes):
    a, b = map(np.random.default_rng(3).random, shapes)
    costs = cdist(a, b, metric)
    np.testing.assert_equal(match_points(a, b, metric), optimize.linear_sum_assignment(costs))
    rows, columns = match_points(a.tolist(), np.asfortranarray(b), metric, cost_limit=0.05)
    expected = lap.lapjv(costs, True, 0.05)[1]
    np.testing.assert_equal((rows, columns), (np.flatnonzero(expected >= 0), expected[rows]))


def test_bad_points_are_refused_and_none_are_no_error():
    assert [len(side) for side in match_points([], [[0, 0]])] == [0, 0]
    for b, metric, complaint in [
        ([[0, 0, 0]], "euclidean", "not 2 and 3"),
        ([[0, np.nan]], "euclidean", "point 0"),
        ([[0, 0]], "cosine", "sqeuclidean"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            match_points([[0, 0]], b, metric)


@pytest.mark.parametrize("capacity", [3, [0, 9, 2, 50, 1], 20.0, np.inf])
def test_capacities_equal_repeated_columns(capacity):
    costs = np.random.default_rng(4).random((40, 5))
    repeated = np.repeat(np.arange(5), np.minimum(capacity, 40).astype(int))
    rows, columns = optimize.linear_sum_assignment(costs[:, repeated])
    found = linear_sum_assignment(costs, capacity=capacity)
    np.testing.assert_equal(found, (rows, repeated[columns]))


def test_supplies_give_the_linear_programs_optimum():
    random = np.random.default_rng(5)
    costs, supply = random.random((12, 9)), random.integers(0, 10**6, 12)
    rows, columns, amounts = linear_sum_assignment(costs, capacity=10**6, supply=supply)
    sums = np.kron(np.eye(12), np.ones(9)), np.kron(np.ones(12), np.eye(9))
    best = optimize.linprog(costs.ravel(), sums[1], np.full(9, 10**6), sums[0], supply)
    assert costs[rows, columns] @ amounts == pytest.approx(best.fun)
    assert (np.bincount(rows, amounts, 12) == supply).all()
    assert np.bincount(columns, amounts).max() <= 10**6


@pytest.mark.parametrize(
    ("keywords", "complaint"),
    [
        ({"capacity": -1}, "whole"),
        ({"capacity": 1.5}, "whole"),
        ({"supply": np.inf}, "whole"),
        ({"capacity": [1, 2, 3]}, "expected 2 capacities"),
        ({"supply": [[1, 1]]}, "1-D"),
        ({"supply": 2**32 - 1}, "sum of the supplies"),
        ({"capacity": [2, 0]}, "infeasible"),
    ],
)
def test_bad_amounts_are_refused(keywords, complaint):
    with pytest.raises(ValueError, match=complaint):
        linear_sum_assignment([[1, 2], [np.inf, 3]], **keywords)
