"""NetworkX's match and cost functions, which take whole attribute dicts, as labels and tables."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from . import _checks, _native
from ._graph import Graph
from ._labels import Label

Function: TypeAlias = Callable[..., Any] | None
Attributes: TypeAlias = Mapping[Any, Any]

# Where no function is given, all nodes are alike, and so are all edges.
_OTHERWISE = (1.0, 1.0, 1.0, None)


class Side(NamedTuple):
    """The functions for nodes, or for edges."""

    match: Function
    substitute: Function
    delete: Function
    insert: Function


class Tables(NamedTuple):
    """Two graphs and their costs. No optimal path costs more than `ceiling`."""

    source: Graph
    target: Graph
    costs: _native.Costs
    ceiling: float


def tabulate(
    source: Any, target: Any, nodes: Side, edges: Side, roots: Sequence[tuple[Any, Any]]
) -> Tables:
    """Asks each function once about each distinct dict, or pair of dicts."""
    graphs = (source, target)
    rows = [
        list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
        for graph in graphs
    ]
    vertex = _Table("node", nodes, [[data for _, data in g.nodes(data=True)] for g in graphs])
    edge = _Table("edge", edges, [[row[-1] for row in own] for own in rows])
    positions = [{node: position for position, node in enumerate(graph)} for graph in graphs]
    pinned = sum(vertex.substitution(positions[0][u], positions[1][v]) for u, v in roots)
    ceiling = vertex.total() + edge.total() + _checks.cost(pinned, "the cost of the roots")
    # Users forbid a substitution with a huge or infinite cost. Any above the ceiling does that.
    forbidden = float(int(2 * ceiling) + 1)
    vertex_labels, vertex_entries = vertex.labelled(forbidden)
    edge_labels, edge_entries = edge.labelled(forbidden)
    converted = []
    for side, graph in enumerate(graphs):
        place, labelled = positions[side], zip(rows[side], edge_labels[side], strict=True)
        own = Graph._from_parts(
            vertex_labels[side],
            [(place[row[0]], place[row[1]], label) for row, label in labelled],
            graph.is_directed(),
            graph.is_multigraph(),
            None,
        )
        own._ids = list(place)
        own._keys = [row[2] for row in rows[side]] if graph.is_multigraph() else None
        converted.append(own)
    costs = _native.Costs(_OTHERWISE, _OTHERWISE).extended(vertex_entries, edge_entries)
    return Tables(converted[0], converted[1], costs, forbidden - 0.5)


class _Table:
    """The costs of the nodes, or of the edges, of two graphs."""

    def __init__(self, noun: str, side: Side, items: Sequence[Sequence[Attributes]]) -> None:
        self._is_unit = all(function is None for function in side)
        (self._rows, sources), (self._columns, targets) = (
            ([0] * len(own), own[:1]) if self._is_unit else _distinct(own) for own in items
        )
        self._deletions = _ask(side.delete, sources, f"{noun}_del_cost")
        self._insertions = _ask(side.insert, targets, f"{noun}_ins_cost")
        match, substitute = side.match, side.substitute
        if substitute is not None:
            name = f"the result of {noun}_subst_cost"
            cells = [[_checks.number(substitute(a, b), name) for b in targets] for a in sources]
        elif match is not None:
            cells = [[0.0 if match(a, b) else 1.0 for b in targets] for a in sources]
        else:
            cells = [[0.0] * len(targets) for _ in sources]
        self._cells = cells

    def substitution(self, source: int, target: int) -> float:
        return self._cells[self._rows[source]][self._columns[target]]

    def total(self) -> float:
        """The cost of deleting all of the source's, and inserting all of the target's."""
        deletions = sum(self._deletions[row] for row in self._rows)
        return deletions + sum(self._insertions[column] for column in self._columns)

    def labelled(self, most: float) -> "tuple[list[list[Label]], _native._Entries]":
        """Dicts that cost the same share a label, so that the search sees their symmetry."""
        if self._is_unit:
            return [[None] * len(self._rows), [None] * len(self._columns)], ([], [], [])
        cells = self._cells
        rows = _firsts([(cost, *cells[at]) for at, cost in enumerate(self._deletions)])
        columns = _firsts(
            [(cost, *(row[at] for row in cells)) for at, cost in enumerate(self._insertions)]
        )
        sources = {row: f"s{row}" for row in rows}
        targets = {column: f"t{column}" for column in columns}
        entries = (
            [(label, self._insertions[column]) for column, label in targets.items()],
            [(label, self._deletions[row]) for row, label in sources.items()],
            [
                (source, target, min(cells[row][column], most))
                for row, source in sources.items()
                for column, target in targets.items()
            ],
        )
        return [
            [sources[rows[row]] for row in self._rows],
            [targets[columns[column]] for column in self._columns],
        ], entries


def _ask(function: Function, items: Sequence[Attributes], name: str) -> list[float]:
    if function is None:
        return [1.0] * len(items)
    return [_checks.cost(function(item), f"the result of {name}") for item in items]


def _firsts(keys: Sequence[Hashable]) -> list[int]:
    """For each key, the position of the first that equals it."""
    firsts: dict[Hashable, int] = {}
    return [firsts.setdefault(key, position) for position, key in enumerate(keys)]


def _distinct(items: Sequence[Attributes]) -> tuple[list[int], Sequence[Attributes]]:
    """The distinct dicts, and before them the position of each item among those."""
    firsts = _firsts([_frozen(item) for item in items])
    places = {first: place for place, first in enumerate(dict.fromkeys(firsts))}
    return [places[first] for first in firsts], [items[first] for first in places]


def _frozen(value: Any, depth: int = 0) -> Hashable:
    """A key that two values share only if no function could tell them apart but by identity."""
    kind: Any = type(value)
    if kind in (str, int, float, bool) or value is None:
        return kind, value
    if depth == 0 or (depth < 4 and kind is dict):
        return kind, tuple((key, _frozen(part, depth + 1)) for key, part in value.items())
    if depth < 4 and kind in (list, tuple):
        return kind, tuple(_frozen(part, depth + 1) for part in value)
    if kind.__module__ == "numpy" and hasattr(value, "tobytes"):
        return kind, value.dtype, value.shape, value.tobytes()
    try:
        hash(value)
    except TypeError:
        return None, id(value)
    return kind, value
