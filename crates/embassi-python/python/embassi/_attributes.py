"""Which attribute of a vertex or an edge is its label, by the rule that files follow."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ._labels import SIDES, VERTEX, Label, plain

# rustworkx keeps NetworkX's id here.
_NO_LABELS = {"__networkx_node__"}


class Attribute:
    """The attribute of one side. The first graph that has any decides for all."""

    def __init__(self, side: int, conventions: Mapping[str, Any], earlier: str | None) -> None:
        self.side, self.noun = side, SIDES[side]
        self.is_ignored: bool = conventions.get(f"ignore_{self.noun}_labels", False)
        self.given: str | None = conventions.get(f"{self.noun}_label")
        self.name: Hashable = self.given or earlier
        self._is_found = earlier is not None

    def labels(self, items: Sequence[Mapping[Any, Any]], ids: Sequence[Any] = ()) -> list[Label]:
        """The label of each vertex or edge of a graph."""
        if self.is_ignored or not items:
            return [None] * len(items)
        present = set().union(*items) - _NO_LABELS
        if self.name is None and present:
            self.name = self._choose(present)
        name = self.name
        if name in present:
            self._is_found = True
            return [plain(item.get(name)) for item in items]
        if name == "id" and self.side == VERTEX:
            return [plain(vertex) for vertex in ids]
        if isinstance(name, str) and present.issuperset(parts := name.split(",")):
            self._is_found = True
            return [tuple(plain(item.get(part)) for part in parts) for item in items]
        if name is None or (self._is_found and not present):
            return [None] * len(items)
        others = f"; there are {_listed(present)}" if present else ""
        raise ValueError(f"no {self.noun} has the attribute {name!r}, which is the label{others}")

    def _choose(self, present: set[Hashable]) -> Hashable:
        if len(present) == 1:
            return next(iter(present))
        if "label" in present:
            return "label"
        raise ValueError(
            f"the {self.noun} label could be any of {_listed(present)}; {self.noun}_label chooses "
            f"one or several, and ignore_{self.noun}_labels=True none"
        )


def _listed(names: set[Hashable]) -> str:
    return ", ".join(sorted(map(repr, names))[:10])
