"""From whatever the caller has to `Graph`s."""

import copy
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from . import _adapters
from ._adapters import is_a
from ._attributes import Attribute
from ._conventions import reading
from ._graph import Graph
from ._labels import EDGE, VERTEX
from ._running import Running


class _NetworkX(Protocol):
    def is_multigraph(self) -> bool: ...


class _Rustworkx(Protocol):
    def node_indices(self) -> Any: ...


class _Molecule(Protocol):
    def GetNumAtoms(self) -> int: ...  # noqa: N802


class _Geometric(Protocol):
    @property
    def edge_index(self) -> Any: ...


GraphLike: TypeAlias = (
    Graph | str | tuple[Any, ...] | _NetworkX | _Rustworkx | _Molecule | _Geometric
)
"""A SMILES, another library's graph or molecule, or the first arguments of `Graph` as a tuple."""


class Converter:
    """Converts all the graphs of one call, or of one database, alike."""

    def __init__(
        self, conventions: Mapping[str, Any], attributes: Sequence[str | None] = (None, None)
    ) -> None:
        self.conventions = conventions
        self.attributes = [Attribute(s, conventions, attributes[s]) for s in (VERTEX, EDGE)]
        self.reading = reading(conventions)

    def one(self, value: Any) -> Graph:
        """One graph."""
        conventions = self.conventions
        if isinstance(value, str):
            return Graph._of(*self.reading.parse(value), is_molecule=True)
        if isinstance(value, Graph):
            self._check_origin(value)
            return self._conform(value)
        if is_a(value, "networkx", "Graph"):
            return _adapters.from_networkx(value, self.attributes, conventions)
        if is_a(value, "rdkit.Chem", "Mol"):
            return _adapters.from_rdkit(value, self.reading, conventions)
        if is_a(value, "rustworkx", "PyGraph", "PyDiGraph"):
            return _adapters.from_rustworkx(value, self.attributes, conventions)
        if hasattr(value, "edge_index"):
            return _adapters.from_geometric(value, self.attributes, conventions)
        if isinstance(value, tuple | list) and len(value) in (2, 3):
            return self._from_lists(*value)
        hint = "; RDKit gives None for a molecule that it cannot read" if value is None else ""
        raise TypeError(
            "a graph is a SMILES, an embassi.Graph, a tuple of labels and edges, or a graph of "
            f"NetworkX, RDKit, rustworkx or PyTorch Geometric, not {value!r:.60}{hint}"
        )

    def all_but_smiles(self, values: Iterable[Any]) -> list[Graph | str]:
        """Many graphs, of which the SMILES are left for the native code to parse on all threads."""
        check_collection(values)
        converted: list[Graph | str] = []
        for position, value in enumerate(values):
            try:
                converted.append(value if isinstance(value, str) else self.one(value))
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"graph {position}, counted from 0: {error}") from error
        return converted

    def many(self, values: Iterable[Any], threads: int | None = None) -> list[Graph]:
        """Many graphs."""
        items = self.all_but_smiles(values)
        smiles = [(at, item) for at, item in enumerate(items) if isinstance(item, str)]
        parsed = iter(self.reading.parse_all(smiles, Running(threads)) if smiles else ())
        return [
            Graph._of(*next(parsed), is_molecule=True) if isinstance(item, str) else item
            for item in items
        ]

    def _from_lists(self, labels: Any, edges: Any, edge_labels: Any = None) -> Graph:
        directed, multigraph = "directed" in self.conventions, "multigraph" in self.conventions
        graph = Graph(labels, edges, edge_labels, directed=directed, multigraph=True)
        if multigraph or not graph._inner.has_parallel_edges:
            graph._is_multigraph = multigraph
            return self._conform(graph)
        return self._rebuild(graph, multigraph=False)

    def _check_origin(self, graph: Graph) -> None:
        """Refuses a graph of a file if an option that it missed cannot be made up for."""
        origin = graph._origin
        if origin is None:
            return
        names = ["keep_hydrogens", "largest_fragment"] if graph._is_molecule else []
        names.extend(
            f"{own.noun}_label"
            for own in self.attributes
            if origin[f"{own.noun}_attribute"] not in (None, own.given)
        )
        for name in names:
            wanted = self.conventions.get(name)
            if wanted and wanted != origin["conventions"].get(name):
                option = f"{name}={wanted!r}"
                raise ValueError(f"the graph was read without {option}; pass that to embassi.read")

    def _conform(self, graph: Graph) -> Graph:
        vertex, edge = self.attributes
        loses_arcs = "undirected" in self.conventions and graph.is_directed
        if not (vertex.is_ignored or edge.is_ignored or loses_arcs):
            return graph
        is_multigraph = graph._is_multigraph or graph._inner.has_parallel_edges
        return self._rebuild(graph, is_multigraph or "multigraph" in self.conventions)

    def _rebuild(self, graph: Graph, multigraph: bool) -> Graph:
        vertex, edge = self.attributes
        rows = graph.edges
        rebuilt = Graph._from_parts(
            [None] * len(graph) if vertex.is_ignored else graph.vertex_labels,
            [(tail, head, None) for tail, head, _ in rows] if edge.is_ignored else rows,
            graph.is_directed and "undirected" not in self.conventions,
            multigraph,
            None,
        )
        graph = copy.copy(graph)
        graph._inner, graph._labels, graph._edges = rebuilt._inner, rebuilt._labels, rebuilt._edges
        graph._is_multigraph = multigraph
        return graph


def check_collection(values: object) -> None:
    """Refuses what can be iterated over, but does not yield what the caller means."""
    if isinstance(values, str | bytes | os.PathLike):
        raise TypeError(
            f"expected several graphs, not {values!r:.60}; put a SMILES in a list, and read a "
            "file with embassi.read, Database.read or Database.open"
        )
    if isinstance(values, Graph) or is_a(values, "networkx", "Graph"):
        raise TypeError("expected several graphs, not one; put it in a list")
    if isinstance(values, Mapping) or is_a(values, "pandas", "DataFrame"):
        kind = type(values).__name__
        raise TypeError(f"expected graphs, not a {kind}; pass the values or the column with them")
    if isinstance(values, set | frozenset):
        raise TypeError("the graphs must have an order, which a set lacks")
