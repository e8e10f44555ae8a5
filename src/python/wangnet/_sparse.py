"""SciPy's and lap's calls for sparse costs."""

import warnings
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wangnet._native import match_rows

_Partners = NDArray[np.int32]


def _places(indices: ArrayLike) -> NDArray[np.uintp]:
    """A negative index becomes one that is out of range."""
    return np.ascontiguousarray(indices, np.intp).view(np.uintp)


def min_weight_full_bipartite_matching(
    biadjacency: Any, maximize: bool = False
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Match rows with columns at the least total cost, as `scipy.sparse.csgraph`'s call does.

    `biadjacency` is a sparse array in CSR, CSC or COO format, whose entries are the allowed pairs.
    Stored zeros are none, and get a warning. Returns the rows, in order, and their columns. All of
    the shorter side is matched, and `ValueError` is raised if that cannot be done.
    """
    if hasattr(biadjacency, "to_scipy_sparse"):
        biadjacency = biadjacency.to_scipy_sparse()
    if not hasattr(biadjacency, "tocsr"):
        raise TypeError("graph must be sparse")
    if biadjacency.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    if len(biadjacency.shape) != 2:
        raise ValueError("graph must have two dimensions")
    rows = biadjacency.tocsr()
    costs = np.ascontiguousarray(rows.data, np.float64)
    if not costs.all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        costs = np.where(costs == 0, -np.inf if maximize else np.inf, costs)
    starts, columns = _places(rows.indptr), _places(rows.indices)
    solved = match_rows(rows.shape[1], starts, columns, costs, maximize=bool(maximize))
    if solved is None:
        raise ValueError("no full matching exists")
    return solved[0]


@overload
def lapmod(
    n: int,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = ...,
    return_cost: Literal[True] = ...,
    fp_version: int = ...,
) -> tuple[float, _Partners, _Partners]: ...
@overload
def lapmod(
    n: int,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = ...,
    *,
    return_cost: Literal[False],
    fp_version: int = ...,
) -> tuple[_Partners, _Partners]: ...
def lapmod(
    n: int,
    cc: ArrayLike,
    ii: ArrayLike,
    kk: ArrayLike,
    fast: bool = True,
    return_cost: bool = True,
    fp_version: int = 3,
) -> tuple[float, _Partners, _Partners] | tuple[_Partners, _Partners]:
    """Match `n` rows with `n` columns at the least total cost, as `lap.lapmod` does.

    Row `i` may take the columns `kk[ii[i]:ii[i + 1]]`, at the costs in that part of `cc`. Returns
    the total if `return_cost`, each row's column and each column's row. If there is no full
    matching, the total is infinite. `fast` and `fp_version` change nothing.
    """
    starts, columns, costs = _places(ii), _places(kk), np.ascontiguousarray(cc, np.float64)
    if n == 0 or len(columns) == 0:
        raise ValueError(f"Cost matrix has zero {'columns' if n else 'rows'}.")
    if len(starts) != n + 1:
        raise ValueError(f"ii must have n + 1 = {n + 1} entries, not {len(starts)}")
    full = match_rows(n, starts, columns, costs)
    solved = full or match_rows(n, starts, columns, costs, as_possible=True)
    assert solved is not None
    (rows, partners), total = solved
    x, y = np.full(n, -1, np.int32), np.full(n, -1, np.int32)
    x[rows], y[partners] = partners, rows
    if not full:
        # As in lap, forbidden pairs make up the number.
        rows, partners, total = np.flatnonzero(x < 0), np.flatnonzero(y < 0), np.inf
        x[rows], y[partners] = partners, rows
    return (total, x, y) if return_cost else (x, y)
