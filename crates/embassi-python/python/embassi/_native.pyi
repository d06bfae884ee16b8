from collections.abc import Sequence
from typing import Self, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from ._answers import RawAnswer
from ._labels import Label
from ._running import Running

__all__ = [
    "VERSION",
    "Costs",
    "Database",
    "Graph",
    "Listing",
    "Pair",
    "Reading",
    "matrix",
    "saved_labels",
    "texts",
    "write",
]

VERSION: str

_Positions: TypeAlias = list[tuple[int, int]]
_Found: TypeAlias = tuple[float, tuple[float, _Positions] | None, bool]
_Otherwise: TypeAlias = tuple[float, float, float, float | None]
_Entries: TypeAlias = tuple[
    list[tuple[str, float]], list[tuple[str, float]], list[tuple[str, str, float]]
]
_Details: TypeAlias = tuple[str | None, list[str] | None, list[str | None]]

@type_check_only
class _Summary(TypedDict):
    vertex_attribute: str | None
    edge_attribute: str | None
    molecules: bool
    records: int
    warnings: list[str]

@final
class Graph:
    def __new__(
        cls,
        labels: Sequence[Label],
        edges: Sequence[tuple[int, int, Label]],
        directed: bool,
        multigraph: bool,
    ) -> Self: ...
    @property
    def has_parallel_edges(self) -> bool: ...
    @property
    def is_directed(self) -> bool: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    def vertex_labels(self) -> list[str]: ...
    def edges(self) -> list[tuple[int, int, str]]: ...
    @staticmethod
    def from_bytes(bytes: bytes) -> Graph: ...

@final
class Costs:
    def __new__(cls, vertex: _Otherwise, edge: _Otherwise) -> Self: ...
    @staticmethod
    def named() -> list[tuple[str, Costs]]: ...
    @staticmethod
    def read(path: str) -> tuple[Costs, list[str]]: ...
    @property
    def name(self) -> str | None: ...
    def extended(self, vertex: _Entries, edge: _Entries) -> Costs: ...
    def is_symmetric(self, vertex_labels: Sequence[str], edge_labels: Sequence[str]) -> bool: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(bytes: bytes) -> Costs: ...

@final
class Reading:
    def __new__(cls, keywords: str) -> Self: ...
    def parse(self, smiles: str) -> tuple[Graph, str | None]: ...
    def parse_all(
        self, smiles: list[tuple[int, str]], running: Running
    ) -> list[tuple[Graph, str | None]]: ...
    def read(
        self, paths: list[str], running: Running
    ) -> tuple[list[tuple[Graph, str, bool, _Details]], _Summary]: ...

@final
class Listing:
    def take(self, most: int, running: Running) -> list[_Found]: ...

@final
class Pair:
    def __new__(cls, source: Graph, target: Graph, costs: Costs) -> Self: ...
    def compare(self, pins: _Positions, threshold: float | None, running: Running) -> _Found: ...
    def optimal_paths(
        self, pins: _Positions, threshold: float | None, running: Running
    ) -> Listing: ...
    def edits(
        self, mapping: _Positions
    ) -> list[tuple[str, list[list[int]], list[str | None], float]]: ...
    def draw(
        self,
        mapping: _Positions,
        lower_bound: float,
        captions: list[tuple[str, list[str], bool]],
        running: Running,
    ) -> str: ...

@final
class Database:
    @staticmethod
    def build(
        items: list[tuple[str | Graph, str | None]],
        reading: Reading,
        costs: Costs,
        running: Running,
    ) -> Database: ...
    @staticmethod
    def read(
        paths: list[str], names_by_file: bool, reading: Reading, costs: Costs, running: Running
    ) -> tuple[Database, _Summary]: ...
    @staticmethod
    def open(source: str | bytes, costs: Costs | None, running: Running) -> Database: ...
    def save(self, path: str, with_costs: bool, running: Running) -> None: ...
    def to_bytes(self, running: Running) -> bytes: ...
    def costs(self) -> Costs: ...
    def extend_costs(self, costs: Costs) -> None: ...
    def metadata(self) -> bytes: ...
    def set_metadata(self, bytes: bytes, running: Running) -> None: ...
    def labels(self) -> list[list[str]]: ...
    def __len__(self) -> int: ...
    def next_id(self) -> int: ...
    def ids(self) -> list[int]: ...
    def contains(self, id: int) -> bool: ...
    def get(self, id: int) -> tuple[Graph, str | None] | None: ...
    def insert(self, graph: Graph, name: str, running: Running) -> int: ...
    def remove(self, id: int, running: Running) -> bool: ...
    def search(
        self, questions: list[tuple[Graph, int | None, float]], running: Running
    ) -> list[RawAnswer]: ...
    def join(
        self,
        sources: Database,
        ids: tuple[int, int],
        radius: float,
        is_symmetric: bool,
        running: Running,
    ) -> list[tuple[int, str | None, RawAnswer]]: ...

def matrix(
    rows: list[Graph],
    columns: list[Graph] | None,
    costs: Costs | None,
    threshold: float | None,
    running: Running,
) -> NDArray[np.float64]: ...
def saved_labels(source: str | bytes, running: Running) -> tuple[list[list[str]], bytes]: ...
def texts(values: Sequence[Label]) -> list[str]: ...
def write(
    graphs: list[tuple[Graph, str, str]], path: str, format: str, running: Running
) -> None: ...
