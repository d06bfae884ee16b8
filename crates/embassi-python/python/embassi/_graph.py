"""The graph type that every input becomes."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

from . import _checks, _native
from ._labels import VERTEX, Label, plain

Edges: TypeAlias = list[tuple[int, int, Label]]

_MOST_VERTICES = 2**24


class NamedEdge(NamedTuple):
    """An edge by the positions of its ends and the text of its label, and as the caller has it."""

    tail: int
    head: int
    text: str
    label: Label
    name: tuple[Hashable, ...]


class Graph:
    """A labelled graph that does not change.

    Args:
        vertex_labels: A label for each vertex, or the number of unlabelled vertices.
        edges: Rows `(u, v)` or `(u, v, label)`, with vertices by their position from 0.
        edge_labels: A label for each edge, if the rows have none.
        directed: Whether the edges are arcs from `u` to `v`.
        multigraph: Whether an edge that is listed again is a parallel edge, and not the same.
        name: What hits and pictures call it.

    Lists and arrays both serve. A label is a string, a number, None or a tuple of those.

    >>> Graph(["C", "C", "O"], [(0, 1, 1), (1, 2, 2)], name="ethanal")
    <Graph 'ethanal': 3 vertices, 2 edges>
    """

    __slots__ = (
        "_class_label",
        "_columns",
        "_edges",
        "_ids",
        "_inner",
        "_is_molecule",
        "_is_multigraph",
        "_keys",
        "_labels",
        "_name",
        "_origin",
    )

    _inner: _native.Graph
    _name: str | None
    # These are None where the native graph tells all: labels are its text, and ids its positions.
    _labels: list[Label] | None
    _edges: Edges | None
    _ids: Sequence[Hashable] | None
    _keys: Sequence[Hashable] | None
    _is_molecule: bool
    # Whether it was made as one, even if none of its edges are parallel.
    _is_multigraph: bool
    _class_label: str | None
    _columns: Mapping[str, str | None] | None
    # How its file was read, in the form of a saved index's metadata.
    _origin: Mapping[str, Any] | None

    def __init__(
        self,
        vertex_labels: int | Iterable[Any],
        edges: Iterable[Sequence[Any]] = (),
        edge_labels: Iterable[Any] | None = None,
        *,
        directed: bool = False,
        multigraph: bool = False,
        name: str | None = None,
    ) -> None:
        labels = _vertex_labels(vertex_labels)
        rows = _edge_rows(edges, edge_labels, len(labels))
        self._begin(_native.Graph(labels, rows, bool(directed), bool(multigraph)), name)
        self._labels, self._edges, self._is_multigraph = labels, rows, bool(multigraph)

    def _begin(self, native: _native.Graph, name: object) -> None:
        self._inner, self._name = native, None if name is None else str(name) or None
        self._labels = self._edges = self._ids = self._keys = None
        self._class_label = self._columns = self._origin = None
        self._is_molecule = self._is_multigraph = False

    @classmethod
    def _of(cls, native: _native.Graph, name: object, is_molecule: bool = False) -> Self:
        graph = cls.__new__(cls)
        graph._begin(native, name)
        graph._is_molecule = is_molecule
        return graph

    @classmethod
    def _from_parts(
        cls, labels: list[Label], edges: Edges, directed: bool, multigraph: bool, name: object
    ) -> Self:
        graph = cls._of(_native.Graph(labels, edges, directed, multigraph), name)
        graph._labels, graph._edges, graph._is_multigraph = labels, edges, multigraph
        return graph

    @property
    def name(self) -> str | None:
        """Its name. A graph of a file that has none goes by its position, counted from 1."""
        return self._name

    @property
    def is_directed(self) -> bool:
        """Whether its edges are arcs."""
        return self._inner.is_directed

    @property
    def vertex_labels(self) -> list[Label]:
        """The label of each vertex. Those of files and molecules are strings."""
        return list(self._inner.vertex_labels() if self._labels is None else self._labels)

    @property
    def vertex_ids(self) -> Sequence[Hashable]:
        """What pins and edit paths call each vertex: its id in the input, or else its position."""
        return range(len(self)) if self._ids is None else tuple(self._ids)

    @property
    def edges(self) -> list[tuple[int, int, Label]]:
        """Each edge as `(u, v, label)`, with vertices by their position."""
        return [(edge.tail, edge.head, edge.label) for edge in self._named_edges()]

    @property
    def class_label(self) -> str | None:
        """The class that its file gives it."""
        return self._class_label

    @property
    def columns(self) -> dict[str, str | None]:
        """Its values in the `columns` that `read` was asked for."""
        return dict(self._columns or {})

    def __len__(self) -> int:
        return self._inner.vertex_count

    def __repr__(self) -> str:
        name = "" if self._name is None else f" {self._name!r}"
        noun = "arcs" if self.is_directed else "edges"
        return f"<Graph{name}: {len(self)} vertices, {self._inner.edge_count} {noun}>"

    def _edge_rows(self) -> Sequence[tuple[int, int, Label]]:
        return self._inner.edges() if self._edges is None else self._edges

    def _side(self, side: int) -> list[Label]:
        return self.vertex_labels if side == VERTEX else [row[2] for row in self._edge_rows()]

    def _ends(self, tail: int, head: int) -> tuple[int, int]:
        """The same for both ways of listing an undirected edge."""
        return (head, tail) if head < tail and not self.is_directed else (tail, head)

    def _named_edges(self) -> list[NamedEdge]:
        rows, ids, keys = self._edge_rows(), self.vertex_ids, self._keys
        if keys is None and self._inner.has_parallel_edges:
            keys = range(len(rows))
        named: dict[Hashable, NamedEdge] = {}
        for place, text in enumerate(_native.texts([row[2] for row in rows])):
            tail, head, label = rows[place]
            name = (ids[tail], ids[head], *(() if keys is None else (keys[place],)))
            identity = self._ends(tail, head) if keys is None else place
            named.setdefault(identity, NamedEdge(tail, head, text, label, name))
        return list(named.values())


def as_list(values: Any) -> list[Any]:
    """The items of a list, an array or a tensor."""
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _vertex_labels(given: Any) -> list[Label]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, str | bytes | Mapping | set | frozenset):
        raise TypeError(f"vertex_labels must be a list or a count, not a {type(given).__name__}")
    if isinstance(given, Iterable):
        return [plain(label) for label in given]
    count = _checks.count(given, "the number of vertices")
    if count > _MOST_VERTICES:
        raise ValueError(f"too many vertices: {count}, where the limit is {_MOST_VERTICES}")
    return [None] * count


def _edge_rows(edges: Any, edge_labels: Any, count: int) -> Edges:
    rows = as_list(edges)
    labels = None if edge_labels is None else as_list(edge_labels)
    if labels is not None and len(labels) != len(rows):
        raise ValueError(f"there are {len(rows)} edges, but {len(labels)} edge labels")
    widths = (2, 3) if labels is None else (2,)
    checked = []
    for place, row in enumerate(rows):
        if isinstance(row, str | bytes) or not hasattr(row, "__len__") or len(row) not in widths:
            form = "(u, v) or (u, v, label)" if labels is None else "(u, v)"
            raise ValueError(f"edge {place} must be {form}, not {row!r:.60}")
        tail, head, *rest = row
        label = labels[place] if labels is not None else rest[0] if rest else None
        checked.append((_end(tail, place, count), _end(head, place, count), plain(label)))
    return checked


def _end(vertex: Any, edge: int, count: int) -> int:
    # An array with a column of weights makes floats of the ends too.
    if isinstance(vertex, float) and vertex.is_integer():
        vertex = int(vertex)
    if not hasattr(vertex, "__index__"):
        raise TypeError(f"edge {edge} must name its ends by position, not as {vertex!r}")
    if not 0 <= vertex < count:
        raise ValueError(f"edge {edge} names vertex {vertex}, but there are {count} vertices")
    return operator.index(vertex)
