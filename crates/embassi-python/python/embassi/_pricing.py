"""Python's cost functions, turned into tables before a search."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any

from . import _checks, _native
from ._costs import Costs, LabelCosts
from ._graph import Graph
from ._labels import EDGE, SIDES, VERTEX, Label, Vocabulary, check_same


class Pricing:
    """Costs for the labels that have been admitted so far."""

    def __init__(self, costs: Costs) -> None:
        self.costs, self.native = costs, costs._inner
        self.sources = (Vocabulary(), Vocabulary())
        self.targets = (Vocabulary(), Vocabulary())

    def copy(self) -> "Pricing":
        """One that grows apart from this."""
        twin = Pricing(self.costs)
        twin.native = self.native
        for own, other in zip(
            self.sources + self.targets, twin.sources + twin.targets, strict=True
        ):
            other.values.update(own.values)
        return twin

    def vocabularies(self, graphs: Iterable[Graph]) -> list[Vocabulary]:
        """The labels of these graphs, on the sides that have a function."""
        sides = [(side, Vocabulary()) for side in (VERTEX, EDGE)]
        wanted = [(side, own) for side, own in sides if self._functions_of(side)]
        for graph in graphs if wanted else ():
            for side, vocabulary in wanted:
                vocabulary.add(graph._side(side))
        return [vocabulary for _, vocabulary in sides]

    def admit(self, sources: Sequence[Vocabulary], targets: Sequence[Vocabulary] | None) -> None:
        """Prices what is new. An exception leaves all as it was."""
        changes = []
        entries: list[_native._Entries] = [([], [], []), ([], [], [])]
        for side in (VERTEX, EDGE):
            if (costs := self._functions_of(side)) is None:
                continue
            old = (self.sources[side].values, self.targets[side].values)
            new = (
                _unknown(sources[side].values, old[0], old[1]),
                _unknown(
                    targets[side].values if targets else {}, old[1], old[0], sources[side].values
                ),
            )
            entries[side] = _ask(costs, SIDES[side], old, new)
            changes += [(known, more) for known, more in zip(old, new, strict=True) if more]
        if changes:
            self.native = self.native.extended(*entries)
        for known, more in changes:
            known.update(more)

    def _functions_of(self, side: int) -> LabelCosts | None:
        costs = self.costs._sides and self.costs._sides[side]
        return costs if costs and any(f is not None for f in costs._functions) else None


def for_pair(costs: Costs, source: Graph, target: Graph) -> _native.Costs:
    """The costs of editing one graph into another."""
    if not costs._has_functions:
        return costs._inner
    pricing = Pricing(costs)
    pricing.admit(pricing.vocabularies([source]), pricing.vocabularies([target]))
    return pricing.native


def among(costs: Costs, graphs: Iterable[Graph]) -> Pricing:
    """The costs of editing any of these graphs into any, as an index needs them."""
    pricing = Pricing(costs)
    labels = pricing.vocabularies(graphs)
    pricing.admit(labels, labels)
    return pricing


def _unknown(
    labels: dict[str, Label], known: dict[str, Label], *others: dict[str, Label]
) -> dict[str, Label]:
    for table in (known, *others):
        for text in labels.keys() & table.keys():
            check_same(table[text], labels[text])
    return {text: value for text, value in labels.items() if text not in known}


def _ask(
    costs: LabelCosts, noun: str, old: Sequence[dict[str, Label]], new: Sequence[dict[str, Label]]
) -> "_native._Entries":
    def checked(cost: Any, operation: str, *labels: Label) -> float:
        if type(cost) is float and 0 < cost < math.inf:
            return cost
        edit = " to ".join(map(repr, labels))
        return _checks.cost(cost, f"the cost of {operation} the {noun} label {edit}")

    insert, delete, relabel = costs._functions
    (old_sources, old_targets), (sources, targets) = old, new
    insertions = [
        (text, checked(insert(label), "inserting", label))
        for text, label in targets.items()
        if insert is not None and text not in costs._insertions
    ]
    deletions = [
        (text, checked(delete(label), "deleting", label))
        for text, label in sources.items()
        if delete is not None and text not in costs._deletions
    ]
    if relabel is None or not (sources or targets):
        return insertions, deletions, []
    pairs = itertools.chain(
        itertools.product(sources.items(), (old_targets | targets).items()),
        itertools.product(old_sources.items(), targets.items()),
    )
    relabellings = [
        (text, other_text, checked(relabel(label, other), "changing", label, other))
        for (text, label), (other_text, other) in pairs
        if (text, other_text) not in costs._pairs
    ]
    return insertions, deletions, relabellings
