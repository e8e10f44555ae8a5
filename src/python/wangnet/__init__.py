"""Exact assignment, short tours, and FPGA cores that find them."""

from wangnet._native import (
    Core,
    Response,
    Tour,
    __version__,
    lapjv,
    linear_sum_assignment,
    linear_sum_assignment_batch,
    solve_tour,
)

__all__ = [
    "Core",
    "Response",
    "Tour",
    "__version__",
    "lapjv",
    "linear_sum_assignment",
    "linear_sum_assignment_batch",
    "solve_tour",
]
