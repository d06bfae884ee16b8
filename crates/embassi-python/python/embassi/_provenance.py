"""What a saved index remembers of how its graphs were made: the command line's metadata."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from . import _native
from ._conventions import CONVENTIONS, checked
from ._converter import Converter
from ._graph import Graph
from ._labels import EDGE, SIDES, VERTEX, Label, Vocabulary, plain

# The labels that were no strings. It is JSON within a string, since it may hold infinity.
_VALUES = "python_labels"
_UNLABELLED = "0"


class Provenance:
    """The metadata. Keys that only the command line knows pass through."""

    def __init__(self, facts: Mapping[str, Any]) -> None:
        self._facts = dict(facts)
        saved = json.loads(self._facts.pop(_VALUES, "[{}, {}]"))
        self._values: list[dict[str, Label]] = [
            {text: plain(value) for text, value in side.items()} for side in saved
        ]
        conventions = self._facts.get("conventions", {})
        self.conventions = {
            name: value for name, value in conventions.items() if name in CONVENTIONS and value
        }

    @classmethod
    def parse(cls, metadata: bytes) -> Self:
        """An index that a Rust program saved has other metadata, or none."""
        try:
            provenance = cls(json.loads(metadata))
            checked(provenance.conventions)
        except (ValueError, TypeError, AttributeError):
            return cls({})
        return provenance

    def to_bytes(self, labels: Sequence[Sequence[str]], has_named_costs: bool) -> bytes:
        """The metadata of a database with these labels."""
        facts = self._facts | {
            "conventions": self.conventions,
            "has_named_costs": has_named_costs,
            "unlabelled": [list(side) == [_UNLABELLED] for side in labels],
        }
        if any(self._values):
            facts[_VALUES] = json.dumps(self._values)
        return json.dumps(facts).encode()

    @property
    def are_molecules(self) -> bool:
        """Whether any of the graphs is one."""
        return bool(self._facts.get("molecules"))

    def converter(self) -> Converter:
        """One that makes queries as the stored graphs were made."""
        return Converter(self.conventions, [self._facts.get(f"{s}_attribute") for s in SIDES])

    def agrees_with(self, other: Self) -> bool:
        """Whether both would make the same graph of a query."""
        keys = [f"{noun}_attribute" for noun in SIDES]
        attributes = [(self._facts.get(key), other._facts.get(key)) for key in keys]
        return self.conventions == other.conventions and all(
            own == others or None in (own, others) for own, others in attributes
        )

    def adopt_attributes(self, other: Self) -> None:
        """Takes over the other's attribute on each side that has none yet."""
        for noun in SIDES:
            self._note_attribute(noun, other._facts.get(f"{noun}_attribute"))

    def adopt(self, graphs: Iterable[object]) -> None:
        """Takes over the conventions by which graphs were read, so that queries follow them."""
        origins = {id(g._origin): g._origin for g in graphs if isinstance(g, Graph) and g._origin}
        for origin in origins.values():
            for name, value in origin["conventions"].items():
                self.conventions.setdefault(name, value)
            for noun in SIDES:
                self._note_attribute(noun, origin.get(f"{noun}_attribute"))
        checked(self.conventions)

    def note(self, graphs: Sequence[Graph | str], converter: Converter) -> None:
        """Takes in graphs that have been stored."""
        facts = self._facts
        facts["records"] = facts.get("records", 0) + len(graphs)
        for attribute in converter.attributes:
            self._note_attribute(attribute.noun, attribute.name)
        for graph in graphs:
            if isinstance(graph, str) or graph._is_molecule:
                facts["molecules"] = True
            if isinstance(graph, Graph) and graph._labels is not None:
                for side in (VERTEX, EDGE):
                    others = [v for v in graph._side(side) if type(v) is not str]
                    for text, value in zip(_native.texts(others), others, strict=True):
                        self._values[side].setdefault(text, value)

    def value(self, side: int, text: str) -> Label:
        """The caller's value of a stored label."""
        return self._values[side].get(text, text)

    def vocabularies(self, labels: Sequence[Sequence[str]]) -> list[Vocabulary]:
        """The caller's values of these stored labels."""
        return [
            Vocabulary({text: self.value(side, text) for text in labels[side]})
            for side in (VERTEX, EDGE)
        ]

    def restore(self, native: _native.Graph, name: str) -> Graph:
        """A stored graph, with the caller's labels."""
        graph = Graph._of(native, name, self.are_molecules)
        if any(self._values):
            graph._labels = [self.value(VERTEX, text) for text in native.vertex_labels()]
            graph._edges = [(u, v, self.value(EDGE, text)) for u, v, text in native.edges()]
        return graph

    def _note_attribute(self, noun: str, name: object) -> None:
        if isinstance(name, str) and not self._facts.get(f"{noun}_attribute"):
            self._facts[f"{noun}_attribute"] = name
