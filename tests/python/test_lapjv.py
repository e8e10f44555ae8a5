"""`lapjv` beside `lap`'s."""

import lap
import numpy as np
import pytest

from wangnet import lapjv


def test_answers_are_laps():
    random = np.random.default_rng(0)
    for _ in range(300):
        costs = random.random(random.integers(0, 40, 2)) - random.choice([0, 0.2])
        limit = random.choice([np.inf, 0.05, 0.7, 5.0])
        found, expected = lapjv(costs, True, limit), lap.lapjv(costs, True, limit)
        assert type(found[0]) is float and found[0] == pytest.approx(expected[0])
        for ours, theirs in zip(found[1:], expected[1:], strict=True):
            np.testing.assert_array_equal(ours, theirs, strict=True)
        short = lapjv(cost=costs, extend_cost=1, cost_limit=limit, return_cost=0)
        assert [side.tolist() for side in short] == [side.tolist() for side in found[1:]]


@pytest.mark.parametrize("dtype", [object, str, "m8[s]"])
def test_any_array_is_cast_as_in_lap(dtype):
    costs = np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]]).astype(dtype)
    np.testing.assert_equal(lapjv(costs), lap.lapjv(costs))


def test_a_pair_at_the_limit_is_matched():
    assert lapjv([[1, 5], [5, 1]], cost_limit=1)[1].tolist() == [0, 1]


@pytest.mark.parametrize("costs", [np.ones(3), np.ones((2, 3)), np.array([["x"]], object)])
def test_errors_are_laps(costs):
    with pytest.raises(ValueError) as expected:
        lap.lapjv(costs)
    with pytest.raises(ValueError) as found:
        lapjv(costs)
    assert str(found.value) == str(expected.value)


def test_forbidden_pairs_make_up_an_infeasible_matching():
    inf = np.inf
    total, x, y = lapjv([[2, inf, inf], [1, inf, inf], [inf, inf, 7]])
    assert (total, x.tolist(), y.tolist()) == (inf, [1, 0, 2], [1, 0, 2])


def test_what_has_no_answer_is_refused():
    with pytest.raises(ValueError, match="invalid numeric entries"):
        lapjv([[np.nan]])
    with pytest.raises(ValueError, match="^cost_limit must be a finite number, not NaN"):
        lapjv([[1]], cost_limit=np.nan)
