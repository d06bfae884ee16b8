"""Edit paths, in the caller's own vertex ids and labels."""

from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._graph import Graph, NamedEdge
from ._labels import Label
from ._running import Running


class Edit(NamedTuple):
    """One change. A vertex is its id; an edge is `(u, v)`, or `(u, v, key)` in a multigraph.

    Attributes:
        operation: "delete", "relabel" or "insert", followed by "_vertex" or "_edge".
        source: What is deleted or relabelled, or None.
        target: What is inserted or is the result, or None.
        source_label: The label of `source`.
        target_label: The label of `target`.
        cost: What the change costs.
    """

    operation: str
    source: Any
    target: Any
    source_label: Label
    target_label: Label
    cost: float

    def __str__(self) -> str:
        verb, noun = self.operation.split("_")
        source = f"{self.source!r} ({self.source_label})"
        target = f"{self.target!r} ({self.target_label})"
        parts = {"delete": source, "insert": target}.get(verb, f"{source} to {target}")
        return f"{verb} {noun} {parts}, cost {self.cost:g}"


class EditPath:
    """The edits that turn a source into a target. In a notebook it shows as a picture.

    Attributes:
        source: The graph that is edited.
        target: The graph that it becomes.
        cost: The sum of the edits' costs.
        lower_bound: No path costs less. It is below `cost` only in the path of a `PairStopped`.
    """

    def __init__(
        self,
        source: Graph,
        target: Graph,
        costs: _native.Costs,
        positions: list[tuple[int, int]],
        cost: float,
        lower_bound: float,
    ) -> None:
        self.source, self.target, self.cost, self.lower_bound = source, target, cost, lower_bound
        self._costs, self._positions = costs, positions

    @property
    def mapping(self) -> dict[Any, Any]:
        """Each vertex of the source that is kept, with the vertex of the target that it becomes."""
        sources, targets = self.source.vertex_ids, self.target.vertex_ids
        return {sources[source]: targets[target] for source, target in self._positions}

    @property
    def edge_mapping(self) -> dict[tuple[Any, ...], tuple[Any, ...]]:
        """The same for edges. Under "mces" and "common-bonds" they are the common bonds."""
        return dict(self._resolved[1])

    @property
    def edits(self) -> list[Edit]:
        """The edits, in an order in which they can be applied. A label kept for free is none."""
        return list(self._resolved[0])

    def svg(self) -> str:
        """The two graphs side by side, with their changes marked, as an SVG document.

        Raises:
            ValueError: A graph has more than 1,000 vertices or 20,000 edges.
        """
        captions = [
            (graph.name or role, [str(vertex) for vertex in graph.vertex_ids], graph._is_molecule)
            for graph, role in ((self.source, "source"), (self.target, "target"))
        ]
        return self._pair().draw(self._positions, self.lower_bound, captions, Running(1))

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except ValueError:
            return None

    def __repr__(self) -> str:
        doubt = f", unproven: at least {self.lower_bound}" if self.lower_bound < self.cost else ""
        return f"<EditPath of cost {self.cost}{doubt}>"

    def __str__(self) -> str:
        return "\n".join([repr(self), *map(str, self.edits)])

    def _pair(self) -> _native.Pair:
        return _native.Pair(self.source._inner, self.target._inner, self._costs)

    @cached_property
    def _resolved(self) -> tuple[list[Edit], dict[tuple[Any, ...], tuple[Any, ...]]]:
        source, target = _Parts(self.source), _Parts(self.target)
        edits, kept = [], {}
        for operation, ends, texts, cost in self._pair().edits(self._positions):
            old, old_label = source.take(ends[0], texts[0])
            new, new_label = target.take(ends[1], texts[1])
            edits.append(Edit(operation, old, new, old_label, new_label, cost))
            if operation == "relabel_edge":
                kept[old] = new
        image = dict(self._positions)
        for edge in source.untouched():
            kept[edge.name], _ = target.take([image[edge.tail], image[edge.head]], edge.text)
        return edits, kept


class _Parts:
    """Names the parts of a graph. Each of several equal parallel edges is named once."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._ids, self._labels = graph, graph.vertex_ids, graph.vertex_labels
        self._edges: dict[Hashable, list[NamedEdge]] = defaultdict(list)
        for edge in graph._named_edges():
            self._edges[graph._ends(edge.tail, edge.head), edge.text].append(edge)

    def take(self, ends: list[int], text: str | None) -> tuple[Any, Label]:
        if len(ends) < 2:
            return (self._ids[ends[0]], self._labels[ends[0]]) if ends else (None, None)
        edge = self._edges[self._graph._ends(*ends), text].pop(0)
        return edge.name, edge.label

    def untouched(self) -> list[NamedEdge]:
        return [edge for edges in self._edges.values() for edge in edges]
