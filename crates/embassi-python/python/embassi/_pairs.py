"""The distance and the edit paths of two graphs."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias, Unpack, overload

from . import _checks, _native, _pricing
from ._conventions import Conventions, checked
from ._converter import Converter, GraphLike
from ._costs import CostsLike, resolve
from ._graph import Graph
from ._path import EditPath
from ._running import Progress, Running
from ._stopped import PairStopped

Pins: TypeAlias = Mapping[Any, Any] | Iterable[tuple[Any, Any]] | None

_MOST_LISTED = 1024


class Comparison:
    """Two graphs with their costs and pins."""

    def __init__(self, source: Graph, target: Graph, costs: _native.Costs, pins: Pins) -> None:
        self._source, self._target, self._costs = source, target, costs
        self._pair = _native.Pair(source._inner, target._inner, costs)
        self._pins = [] if pins is None else _positions(pins, source, target)

    def run(self, threshold: float | None, running: Running) -> EditPath | None:
        """An optimal path, or None beyond the threshold."""
        threshold = _checks.optional_number(threshold, "threshold")
        with running:
            return self._path(self._pair.compare(self._pins, threshold, running))

    def optimal_paths(self, threshold: float | None, running: Running) -> Iterator[EditPath]:
        """Every optimal path. Ever more are fetched at once, but never many more than were read."""
        listing, most = self._pair.optimal_paths(self._pins, threshold, running), 1
        while verdicts := listing.take(most, running):
            most = min(2 * most, _MOST_LISTED)
            yield from (path for found in verdicts if (path := self._path(found)) is not None)

    def _path(self, found: "_native._Found") -> EditPath | None:
        lower_bound, best, is_stopped = found
        if best is None:
            return None
        path = EditPath(self._source, self._target, self._costs, best[1], best[0], lower_bound)
        if is_stopped:
            raise PairStopped(path)
        return path


def distance(
    a: GraphLike,
    b: GraphLike,
    costs: CostsLike = None,
    *,
    threshold: float | None = None,
    pins: Pins = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **conventions: Unpack[Conventions],
) -> float:
    """The exact edit distance from `a` to `b`.

    Args:
        a: The graph that is edited.
        b: The graph that it becomes.
        costs: A model's name, the path of a cost file, or a `Costs`. By default each edit costs 1.
        threshold: Beyond it the result is infinity, which is often far quicker to prove.
        pins: Vertices of `a`, each with the vertex of `b` that it must become.
        time_limit: In seconds. The problem is NP-hard, and by default there is none.
        threads: The default is one for each core.
        progress: True for a bar on which the lower bound nears the upper, or a function of both.
        **conventions: See `Conventions`.

    Raises:
        PairStopped: Time is up. It has the bounds, and the best path that was found.

    >>> distance("c1ccccc1O", "c1ccccc1N")
    1.0
    """
    running = Running(threads, time_limit, progress)
    path = _compare(a, b, costs, pins, conventions).run(threshold, running)
    return math.inf if path is None else path.cost


@overload
def edit_path(
    a: GraphLike,
    b: GraphLike,
    costs: CostsLike = None,
    *,
    threshold: None = None,
    pins: Pins = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **conventions: Unpack[Conventions],
) -> EditPath: ...
@overload
def edit_path(
    a: GraphLike,
    b: GraphLike,
    costs: CostsLike = None,
    *,
    threshold: float,
    pins: Pins = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **conventions: Unpack[Conventions],
) -> EditPath | None: ...
def edit_path(
    a: GraphLike,
    b: GraphLike,
    costs: CostsLike = None,
    *,
    threshold: float | None = None,
    pins: Pins = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **conventions: Unpack[Conventions],
) -> EditPath | None:
    """A cheapest edit path from `a` to `b`, or None beyond the threshold. See `distance`.

    >>> print(edit_path("CCO", "CCN"))
    <EditPath of cost 1.0>
    relabel vertex 2 (O) to 2 (N), cost 1
    """
    running = Running(threads, time_limit, progress)
    return _compare(a, b, costs, pins, conventions).run(threshold, running)


def optimal_paths(
    a: GraphLike,
    b: GraphLike,
    costs: CostsLike = None,
    *,
    threshold: float | None = None,
    pins: Pins = None,
    time_limit: float | None = None,
    threads: int | None = None,
    **conventions: Unpack[Conventions],
) -> Iterator[EditPath]:
    """Every cheapest edit path, found as it is asked for. See `distance`.

    There is one for each mapping of the vertices, so symmetric graphs have very many. The time
    limit covers the whole listing, which ends with `PairStopped` if it is reached.

    >>> sorted(path.mapping[0] for path in optimal_paths("CO", "COC"))
    [0, 2]
    """
    threshold = _checks.optional_number(threshold, "threshold")
    running = Running(threads, time_limit)
    return _compare(a, b, costs, pins, conventions).optimal_paths(threshold, running)


def _compare(
    a: GraphLike, b: GraphLike, costs: CostsLike, pins: Pins, conventions: Conventions
) -> Comparison:
    converter = Converter(checked(conventions))
    source, target = converter.one(a), converter.one(b)
    return Comparison(source, target, _pricing.for_pair(resolve(costs), source, target), pins)


def _positions(pins: Any, source: Graph, target: Graph) -> list[tuple[int, int]]:
    places = [{id: at for at, id in enumerate(graph.vertex_ids)} for graph in (source, target)]
    partners: tuple[dict[Any, Any], dict[Any, Any]] = ({}, {})
    for pin in pins.items() if isinstance(pins, Mapping) else pins:
        if isinstance(pin, str) or not hasattr(pin, "__len__") or len(pin) != 2:
            raise TypeError(f"a pin is a vertex of each graph, not {pin!r}")
        for side, role in enumerate(("first", "second")):
            if pin[side] not in places[side]:
                raise ValueError(f"the {role} graph has no vertex {pin[side]!r}")
            if partners[side].setdefault(pin[side], pin[1 - side]) != pin[1 - side]:
                raise ValueError(f"vertex {pin[side]!r} of the {role} graph is pinned to two")
    return [(places[0][one], places[1][other]) for one, other in partners[0].items()]
