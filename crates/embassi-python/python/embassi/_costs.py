"""Cost models."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Self, TypeAlias

from . import _checks, _native
from ._labels import text

_NAMED = dict(_native.Costs.named())


class Functions(NamedTuple):
    """The costs of one side that Python must be asked for."""

    insert: Callable[[Any], float] | None
    delete: Callable[[Any], float] | None
    relabel: Callable[[Any, Any], float] | None


class LabelCosts:
    """The costs of editing either vertices or edges.

    Args:
        insert: The cost of an insertion, or a function of the label.
        delete: The cost of a deletion, or a function of the label.
        relabel: The cost between unequal labels, 1 by default. Or a function of the source's
            label and the target's, which is asked about equal labels too.
        euclidean: In place of `relabel`: labels are numbers or tuples of numbers, and relabelling
            costs this factor times their Euclidean distance.
        insertions: The costs of inserting particular labels.
        deletions: The costs of deleting particular labels.
        pairs: The costs of particular relabellings, as `{(from, to): cost}` or as a DataFrame with
            a row for each `from`. A pair counts both ways unless its reverse is listed too.

    Costs must be finite and not negative. Before the search begins, a function is called once for
    each distinct label, or pair of labels, that the tables do not list.

    >>> atoms = LabelCosts(insert=2, delete=2, relabel=3, pairs={("Cl", "Br"): 0.5})
    >>> heights = LabelCosts(relabel=lambda a, b: abs(a - b))
    """

    def __init__(
        self,
        insert: float | Callable[[Any], float] = 1,
        delete: float | Callable[[Any], float] = 1,
        relabel: float | Callable[[Any, Any], float] | None = None,
        *,
        euclidean: float | None = None,
        insertions: Mapping[Any, float] | None = None,
        deletions: Mapping[Any, float] | None = None,
        pairs: Mapping[tuple[Any, Any], float] | None = None,
    ) -> None:
        if euclidean is not None and relabel is not None:
            raise ValueError("relabel and euclidean exclude each other")
        self._functions = Functions(
            insert if callable(insert) else None,
            delete if callable(delete) else None,
            relabel if callable(relabel) else None,
        )
        self._otherwise = (
            _constant(insert, "insert"),
            _constant(delete, "delete"),
            _constant(1 if relabel is None else relabel, "relabel"),
            None if euclidean is None else _checks.cost(euclidean, "euclidean"),
        )
        self._insertions = _by_label(insertions, "insertions")
        self._deletions = _by_label(deletions, "deletions")
        self._pairs = _by_pair(pairs)

    def _entries(self) -> "_native._Entries":
        pairs = [(*labels, cost) for labels, cost in self._pairs.items()]
        return list(self._insertions.items()), list(self._deletions.items()), pairs

    def __repr__(self) -> str:
        *constants, euclidean = self._otherwise
        shown: dict[str, object] = {
            name: function or constant
            for name, function, constant in zip(
                Functions._fields, self._functions, constants, strict=True
            )
        }
        if euclidean is not None:
            del shown["relabel"]
            shown["euclidean"] = euclidean
        tables = {
            "insertions": self._insertions,
            "deletions": self._deletions,
            "pairs": self._pairs,
        }
        shown |= {name: table for name, table in tables.items() if table}
        return f"LabelCosts({', '.join(f'{name}={value!r}' for name, value in shown.items())})"


class Costs:
    """The cost of every edit, from the source or query to the target.

    Args:
        vertex: The costs of vertices. By default each edit costs 1.
        edge: The costs of edges, likewise.

    >>> import embassi
    >>> costs = Costs(vertex=LabelCosts(pairs={("Cl", "Br"): 0.25}))
    >>> embassi.distance("CCl", "CBr", costs)
    0.25
    """

    _inner: _native.Costs
    # None for a model or a file.
    _sides: tuple[LabelCosts, LabelCosts] | None
    _has_functions: bool

    def __init__(self, vertex: LabelCosts | None = None, edge: LabelCosts | None = None) -> None:
        vertex, edge = _side(vertex, "vertex"), _side(edge, "edge")
        unlisted = _native.Costs(vertex._otherwise, edge._otherwise)
        self._inner = unlisted.extended(vertex._entries(), edge._entries())
        self._sides = (vertex, edge)
        self._has_functions = any(f is not None for f in (*vertex._functions, *edge._functions))

    @classmethod
    def load(cls, source: _checks.Path) -> Self:
        """The model "unit", "mces", "common-bonds" or "subgraph", or else a cost file.

        A call that is given a path reads the file each time; this reads it once.
        """
        if isinstance(source, str) and source in _NAMED:
            return cls._of(_NAMED[source])
        path = os.fsdecode(source)
        if isinstance(source, str) and not os.path.exists(path) and not {".", os.sep} & {*path}:
            raise ValueError(f"{path!r} is no file, and none of the models {', '.join(_NAMED)}")
        native, warnings = _native.Costs.read(_checks.existing(path))
        for warning in warnings:
            _checks.warn(warning)
        return cls._of(native)

    @classmethod
    def _of(cls, native: _native.Costs) -> Self:
        costs = cls.__new__(cls)
        costs._inner, costs._sides, costs._has_functions = native, None, False
        return costs

    def __repr__(self) -> str:
        if self._sides is not None:
            return f"Costs(vertex={self._sides[0]!r}, edge={self._sides[1]!r})"
        name = self._inner.name
        return "<Costs from a file>" if name is None else f"Costs.load({name!r})"


CostsLike: TypeAlias = Costs | _checks.Path | None
"""A `Costs`, what `Costs.load` takes, or None for unit costs."""


def resolve(costs: CostsLike) -> Costs:
    """The costs that an argument stands for."""
    if isinstance(costs, Costs):
        return costs
    if costs is None or isinstance(costs, str | os.PathLike):
        return Costs.load("unit" if costs is None else costs)
    raise TypeError(f"costs must be a model's name, a path or an embassi.Costs, not {costs!r:.60}")


def _side(given: LabelCosts | None, name: str) -> LabelCosts:
    if given is not None and not isinstance(given, LabelCosts):
        raise TypeError(f"{name} must be an embassi.LabelCosts, not {given!r:.60}")
    return given or LabelCosts()


def _constant(cost: object, name: str) -> float:
    # The search refuses NaN, so a label that a function was not asked about cannot go unnoticed.
    return math.nan if callable(cost) else _checks.cost(cost, name)


def _items(table: Any, name: str) -> list[tuple[Any, Any]]:
    if table is not None and not hasattr(table, "items"):
        raise TypeError(f"{name} must be a mapping to costs, not {table!r:.60}")
    return [] if table is None else list(table.items())


def _by_label(table: Any, name: str) -> dict[str, float]:
    costs: dict[str, float] = {}
    for label, cost in _items(table, name):
        _enter(costs, text(label), cost, f"{name}[{label!r}]")
    return costs


def _by_pair(table: Any) -> dict[tuple[str, str], float]:
    items = _items(table, "pairs")
    if hasattr(table, "columns"):
        cells = (((row, to), cost) for to, column in items for row, cost in column.items())
        # A blank cell takes the cost of the reverse.
        items = [(pair, cost) for pair, cost in cells if cost == cost]
    costs: dict[tuple[str, str], float] = {}
    for pair, cost in items:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise TypeError(f"a key of pairs must be a tuple of two labels, not {pair!r}")
        _enter(costs, (text(pair[0]), text(pair[1])), cost, f"pairs[{pair!r}]")
    return {(to, source): cost for (source, to), cost in costs.items()} | costs


def _enter(costs: dict[Any, float], key: object, cost: object, name: str) -> None:
    real = _checks.cost(cost, name)
    if costs.setdefault(key, real) != real:
        raise ValueError(f"{name} conflicts with an entry whose labels are written otherwise")
