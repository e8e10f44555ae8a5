"""`linear_sum_assignment` beside SciPy's."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment as scipys

from wangnet import linear_sum_assignment, linear_sum_assignment_batch

DTYPES = ["?", "i1", "u1", "i2", "u4", "i8", "u8", "f2", "f4", "f8", ">f8", ">f4", ">i4", "g"]


def unaligned(costs):
    records = np.zeros(costs.shape, [("flag", "u1"), ("cost", costs.dtype)])
    records["cost"] = costs
    return records["cost"]


LAYOUTS = [
    np.ascontiguousarray,
    np.asfortranarray,
    lambda costs: np.repeat(np.repeat(costs, 2, 0), 3, 1)[::2, ::3],
    lambda costs: costs[::-1, ::-1].copy()[::-1, ::-1],
    lambda costs: np.pad(costs, 3)[3:-3, 3:-3],
    unaligned,
]


def assert_optimal(costs, maximize=False):
    exact = np.asarray(costs, float)
    found, expected = linear_sum_assignment(costs, maximize), scipys(exact, maximize)
    assert type(found) is tuple
    for ours, theirs in zip(found, expected, strict=True):
        assert (type(ours), ours.dtype, ours.shape) == (type(theirs), theirs.dtype, theirs.shape)
    assert np.all(np.diff(found[0]) > 0) and len(set(found[1])) == len(found[1])
    assert exact[found].sum() == pytest.approx(exact[expected].sum(), rel=1e-12)


def test_scipys_own_tests_pass_with_ours_swapped_in(tmp_path):
    script = """
import sys, pytest, scipy.optimize, wangnet
scipy.optimize.linear_sum_assignment = wangnet.linear_sum_assignment
code = pytest.main(["-p", "no:cacheprovider", "--pyargs", name := sys.argv[1]])
assert sys.modules[name].linear_sum_assignment is wangnet.linear_sum_assignment
sys.exit(code)
"""
    tests = "scipy.optimize.tests.test_linear_assignment"
    subprocess.run([sys.executable, "-c", script, tests], cwd=tmp_path, check=True)


@pytest.mark.parametrize("dtype", DTYPES)
def test_any_real_type_order_and_strides(dtype):
    random = np.random.default_rng(0)
    for shape in [(1, 1), (1, 9), (9, 1), (13, 13), (5, 70), (70, 5), (140, 139)]:
        costs = (random.random(shape) * 100).astype(dtype)
        for layout in LAYOUTS:
            assert_optimal(layout(costs))
            assert_optimal(layout(costs), maximize=True)
    assert_optimal(np.broadcast_to(costs[0], (20, 139)))
    assert_optimal(np.broadcast_to(costs[:, :1], (140, 20)))


def test_many_kinds_of_matrix():
    random = np.random.default_rng(1)
    for _ in range(150):
        rows, columns = random.integers(1, 260, 2)
        for shape in [(rows, columns), (rows, rows)]:
            uniform, rare = random.random(shape), random.random(shape) < 2 / max(shape)
            a, b = random.random((shape[0], 2)), random.random((2, shape[1]))
            kinds = [uniform, uniform.round(1), a @ b, a[:, :1] + b[:1], 1e6 ** (2 * uniform - 1)]
            kinds += [np.where(rare, uniform, other) for other in (0, 1e5)]
            assert_optimal(kinds[random.integers(len(kinds))], random.random() < 0.3)


@pytest.mark.parametrize(
    "arguments",
    [
        (None,),
        ([],),
        ([[1, 2], [3]],),
        ([["a"]],),
        ([[None]],),
        (np.ones((1, 1, 1), "f4"),),
        (np.ones((1, 1), complex),),
        (np.ones((1, 1), object),),
        ([[np.inf, np.inf], [1, np.nan]],),
        ([[1, np.inf]], True),
        ([[1, -np.inf], [2, -np.inf]], "any truth"),
        (np.full((200, 200), np.inf, "f4"),),
    ],
)
def test_errors_are_scipys(arguments):
    with pytest.raises((ValueError, TypeError)) as expected:
        scipys(*arguments)
    with pytest.raises(expected.type) as found:
        linear_sum_assignment(*arguments)
    assert str(found.value) == str(expected.value)


def test_extreme_costs_and_shapes():
    largest = np.finfo(float).max
    assert linear_sum_assignment(np.full((2, 2), largest))[1].tolist() == [0, 1]
    assert linear_sum_assignment([[largest, -largest], [0, largest]])[1].tolist() == [1, 0]
    with pytest.raises(MemoryError):
        linear_sum_assignment(np.broadcast_to(1.0, (1, 10**12)))


def test_a_batch_gives_each_matrix_its_own_answer():
    random = np.random.default_rng(2)
    stack = random.random((40, 50, 60), "f4")
    ragged = [*stack[:9], [[1, 0]], np.empty((0, 3)), stack[0].T]
    for batch, threads in [(stack, None), (stack, 3), (ragged, 1), ([], None)]:
        found = linear_sum_assignment_batch(batch, True, threads=threads)
        for answer, costs in zip(found, batch, strict=True):
            np.testing.assert_array_equal(answer, linear_sum_assignment(costs, True))
    [(rows, columns)] = linear_sum_assignment_batch([[[9, 9], [1, 9]]], cost_limit=5)
    assert (rows.tolist(), columns.tolist()) == ([1], [0])
    stack[[17, 30], 0] = np.inf
    with pytest.raises(ValueError, match="matrix 17: cost matrix is infeasible"):
        linear_sum_assignment_batch(stack)
