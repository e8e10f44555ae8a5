"""Exact assignment, short tours, and FPGA cores that find them."""

from wangnet._native import (
    Core,
    Response,
    Tour,
    __version__,
    lapjv,
    linear_sum_assignment,
    linear_sum_assignment_batch,
    match_points,
    solve_tour,
)
from wangnet._sparse import lapmod, min_weight_full_bipartite_matching

__all__ = [
    "Core",
    "Response",
    "Tour",
    "__version__",
    "lapjv",
    "lapmod",
    "linear_sum_assignment",
    "linear_sum_assignment_batch",
    "match_points",
    "min_weight_full_bipartite_matching",
    "solve_tour",
]
