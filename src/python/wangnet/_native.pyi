from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Literal, TypeAlias, final, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Indices: TypeAlias = tuple[NDArray[np.intp], NDArray[np.intp]]
_Partners: TypeAlias = NDArray[np.int32]
_Distance: TypeAlias = Literal["euclidean", "squared", "manhattan", "chebyshev"]

__all__ = [
    "Core",
    "Response",
    "Tour",
    "__version__",
    "lapjv",
    "linear_sum_assignment",
    "linear_sum_assignment_batch",
    "match_points",
    "match_rows",
    "run_command",
    "solve_tour",
]
__version__: str

@overload
def linear_sum_assignment(
    cost_matrix: ArrayLike,
    maximize: bool = False,
    *,
    capacity: ArrayLike | None = None,
    supply: None = None,
) -> _Indices: ...
@overload
def linear_sum_assignment(
    cost_matrix: ArrayLike,
    maximize: bool = False,
    *,
    capacity: ArrayLike | None = None,
    supply: ArrayLike,
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.int64]]: ...
def match_points(
    a: ArrayLike,
    b: ArrayLike,
    metric: Literal["euclidean", "sqeuclidean"] = "euclidean",
    cost_limit: float | None = None,
) -> _Indices: ...
def match_rows(
    width: int,
    starts: NDArray[np.uintp],
    columns: NDArray[np.uintp],
    costs: NDArray[np.float64],
    *,
    maximize: bool = False,
    as_possible: bool = False,
) -> tuple[_Indices, float] | None: ...
def linear_sum_assignment_batch(
    cost_matrices: Iterable[ArrayLike],
    maximize: bool = False,
    *,
    cost_limit: float | None = None,
    threads: int | None = None,
) -> list[_Indices]: ...
@overload
def lapjv(
    cost: ArrayLike,
    extend_cost: bool = False,
    cost_limit: float = ...,
    return_cost: Literal[True] = True,
) -> tuple[float, _Partners, _Partners]: ...
@overload
def lapjv(
    cost: ArrayLike, extend_cost: bool, cost_limit: float, return_cost: Literal[False]
) -> tuple[_Partners, _Partners]: ...
@overload
def lapjv(
    cost: ArrayLike,
    extend_cost: bool = False,
    cost_limit: float = ...,
    *,
    return_cost: Literal[False],
) -> tuple[_Partners, _Partners]: ...
def solve_tour(
    cities: ArrayLike | None = None,
    *,
    distances: ArrayLike | None = None,
    points: ArrayLike | None = None,
    distance: Literal["euclidean", "great-circle"] | None = None,
    fixed_edges: Sequence[Sequence[int]] | None = None,
    seed: int = 0,
    routes: int | None = None,
    iterations: int | None = None,
    polish: Literal["none", "2opt", "full"] = "full",
    method: Literal["tuned", "paper"] = "tuned",
    time_limit: float | None = None,
    gap: float = 0.0,
    open: bool = False,
    start: int | None = None,
    end: int | None = None,
) -> Tour: ...
def run_command(arguments: Sequence[str]) -> int: ...

@final
class Tour:
    @property
    def tour(self) -> list[int]: ...
    @property
    def cost(self) -> float: ...
    @property
    def lower_bound(self) -> float: ...
    @property
    def gap_percent(self) -> float: ...
    @property
    def open(self) -> bool: ...
    @property
    def iterations(self) -> int: ...
    @property
    def routes(self) -> int: ...

@final
class Response:
    @property
    def packet(self) -> bytes: ...
    @property
    def cycles(self) -> int: ...
    @property
    def status(self) -> int: ...
    @property
    def cost(self) -> int: ...
    @property
    def pairs(self) -> list[tuple[int, int]]: ...
    @property
    def route(self) -> list[int]: ...

@final
class Core:
    def __new__(
        cls,
        *,
        name: str | None = None,
        size: int | None = None,
        tile: str | None = None,
        column_units: int | None = None,
        cost_bits: int | None = None,
        activation_bits: int | None = None,
        rom_size: int | None = None,
        on_chip: Literal["solver", "network"] | None = None,
        jobs: str | None = None,
        stream_bits: int | None = None,
        board: str | None = None,
        config: str | PathLike[str] | None = None,
    ) -> Core: ...
    @property
    def name(self) -> str: ...
    @property
    def size(self) -> int: ...
    @property
    def stream_bits(self) -> int | None: ...
    @property
    def largest_cost(self) -> int: ...
    def verilog(self) -> str: ...
    def kit(self) -> dict[str, str]: ...
    def write_kit(self, folder: str | PathLike[str]) -> list[Path]: ...
    def cross_check(
        self,
        simulator: Literal["rust-hdl", "icarus", "verilator", "netlist", "mapped"] = "rust-hdl",
        seed: int = 0,
    ) -> int: ...
    def encode_job(
        self,
        costs: ArrayLike,
        *,
        cost_limit: float | None = None,
        maximize: bool = False,
        prices: bool = False,
    ) -> bytes: ...
    def encode_tour(
        self,
        costs: ArrayLike,
        *,
        budget: int,
        open: bool = False,
        symmetric: bool | None = None,
        seed: int = 0,
    ) -> bytes: ...
    def encode_boxes(
        self,
        rows: ArrayLike,
        columns: ArrayLike,
        *,
        cost_limit: float | None = None,
        maximize: bool = False,
        prices: bool = False,
    ) -> bytes: ...
    def encode_points(
        self,
        rows: ArrayLike,
        columns: ArrayLike,
        *,
        distance: _Distance = "euclidean",
        cost_limit: float | None = None,
        maximize: bool = False,
        prices: bool = False,
    ) -> bytes: ...
    def encode_point_tour(
        self,
        points: ArrayLike,
        *,
        budget: int,
        distance: _Distance = "euclidean",
        open: bool = False,
        seed: int = 0,
    ) -> bytes: ...
    def costs(self, packet: bytes | bytearray) -> NDArray[np.float64]: ...
    def respond(self, packet: bytes | bytearray) -> Response: ...
