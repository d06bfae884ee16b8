"""The NetworkX backend: `nx.graph_edit_distance(g, h, backend="embassi")` and its three siblings.

NetworkX takes each function of this module for its namesake, and documents it.
"""

import time
from collections.abc import Iterator
from typing import Any, TypeAlias

import networkx as nx

from . import _checks
from ._networkx_costs import Function, Side, tabulate
from ._pairs import Comparison
from ._path import EditPath
from ._running import Running
from ._stopped import PairStopped, UnprovenWarning

Pairs: TypeAlias = list[tuple[Any, Any]]

# A search for ever better paths begins anew with a longer time, in seconds, until it ends.
_FIRST_TIME = 0.05
_TIME_GROWTH = 4


def convert_from_nx(graph: Any, *_: object, **__: object) -> Any:
    """Leaves the graph as it is, since its labels depend on each call's functions."""
    # A cached conversion would make NetworkX warn of stale data on every later call.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("embassi", None)
    return graph


def convert_to_nx(result: Any, **_: object) -> Any:
    """Results are in NetworkX's form already."""
    return result


def graph_edit_distance(
    G1: Any,
    G2: Any,
    node_match: Function = None,
    edge_match: Function = None,
    node_subst_cost: Function = None,
    node_del_cost: Function = None,
    node_ins_cost: Function = None,
    edge_subst_cost: Function = None,
    edge_del_cost: Function = None,
    edge_ins_cost: Function = None,
    roots: Any = None,
    upper_bound: float | None = None,
    timeout: float | None = None,
) -> float | None:
    """The distance, or None beyond `upper_bound`. At `timeout`, a warning and the best so far."""
    nodes = Side(node_match, node_subst_cost, node_del_cost, node_ins_cost)
    edges = Side(edge_match, edge_subst_cost, edge_del_cost, edge_ins_cost)
    path = _Problem(G1, G2, nodes, edges, roots, upper_bound, timeout).best()
    return None if path is None else path.cost


def optimal_edit_paths(
    G1: Any,
    G2: Any,
    node_match: Function = None,
    edge_match: Function = None,
    node_subst_cost: Function = None,
    node_del_cost: Function = None,
    node_ins_cost: Function = None,
    edge_subst_cost: Function = None,
    edge_del_cost: Function = None,
    edge_ins_cost: Function = None,
    upper_bound: float | None = None,
) -> tuple[list[tuple[Pairs, Pairs]], float | None]:
    """Every cheapest edit path, one for each mapping of the nodes, and their cost."""
    nodes = Side(node_match, node_subst_cost, node_del_cost, node_ins_cost)
    edges = Side(edge_match, edge_subst_cost, edge_del_cost, edge_ins_cost)
    problem = _Problem(G1, G2, nodes, edges, None, upper_bound, None)
    paths = [problem.spell(path) for path in problem.optimal()]
    return [path[:2] for path in paths], min((path[2] for path in paths), default=None)


def optimize_graph_edit_distance(
    G1: Any,
    G2: Any,
    node_match: Function = None,
    edge_match: Function = None,
    node_subst_cost: Function = None,
    node_del_cost: Function = None,
    node_ins_cost: Function = None,
    edge_subst_cost: Function = None,
    edge_del_cost: Function = None,
    edge_ins_cost: Function = None,
    upper_bound: float | None = None,
) -> Iterator[float]:
    """Ever lower costs, of which the last is the distance."""
    nodes = Side(node_match, node_subst_cost, node_del_cost, node_ins_cost)
    edges = Side(edge_match, edge_subst_cost, edge_del_cost, edge_ins_cost)
    for path in _Problem(G1, G2, nodes, edges, None, upper_bound, None).improving():
        yield path.cost


def optimize_edit_paths(
    G1: Any,
    G2: Any,
    node_match: Function = None,
    edge_match: Function = None,
    node_subst_cost: Function = None,
    node_del_cost: Function = None,
    node_ins_cost: Function = None,
    edge_subst_cost: Function = None,
    edge_del_cost: Function = None,
    edge_ins_cost: Function = None,
    upper_bound: float | None = None,
    strictly_decreasing: bool = True,
    roots: Any = None,
    timeout: float | None = None,
) -> Iterator[tuple[Pairs, Pairs, float]]:
    """Ever cheaper edit paths; and unless `strictly_decreasing`, all that tie with the cheapest."""
    nodes = Side(node_match, node_subst_cost, node_del_cost, node_ins_cost)
    edges = Side(edge_match, edge_subst_cost, edge_del_cost, edge_ins_cost)
    problem, last = _Problem(G1, G2, nodes, edges, roots, upper_bound, timeout), None
    for last in problem.improving():
        yield problem.spell(last)
    if last is not None and not strictly_decreasing and not problem.is_stopped:
        for path in problem.optimal():
            if path._positions != last._positions:
                yield problem.spell(path)


class _Problem:
    """The arguments of one call."""

    def __init__(
        self,
        source: Any,
        target: Any,
        nodes: Side,
        edges: Side,
        roots: Any,
        upper_bound: float | None,
        timeout: float | None,
    ) -> None:
        self._roots: Pairs = []
        if roots:
            one, other = roots
            if one not in source or other not in target:
                raise nx.NodeNotFound(f"the roots {roots!r} are not a node of each graph")
            self._roots = [(one, other)]
        if timeout is not None and not timeout > 0:
            raise nx.NetworkXError(f"timeout must be positive, not {timeout!r}")
        tables = tabulate(source, target, nodes, edges, self._roots)
        self._comparison = Comparison(tables.source, tables.target, tables.costs, self._roots)
        self._edges = (list(source.edges), list(target.edges))
        self._is_hopeless = upper_bound is not None and upper_bound < 0
        self._threshold = None if self._is_hopeless else upper_bound
        self._most = tables.ceiling if upper_bound is None else min(upper_bound, tables.ceiling)
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self.is_stopped = False

    def best(self) -> EditPath | None:
        """The cheapest path that there is time for."""
        if self._is_hopeless:
            return None
        try:
            return self._comparison.run(self._threshold, Running(time_limit=self._time_left()))
        except PairStopped as stop:
            self._give_up(f"the distance is between {stop.lower_bound} and {stop.upper_bound}")
            return stop.path if stop.path.cost <= self._most else None

    def improving(self) -> Iterator[EditPath]:
        """Ever cheaper paths."""
        allowed, last, is_done = _FIRST_TIME, None, self._is_hopeless
        while not is_done:
            left = self._time_left()
            is_final = left is not None and left <= allowed
            try:
                running = Running(time_limit=left if is_final else allowed)
                path, is_done = self._comparison.run(self._threshold, running), True
            except PairStopped as stop:
                path, is_done = stop.path, is_final
                if is_final:
                    self._give_up(f"the distance may be as low as {stop.lower_bound}")
            if path and path.cost <= self._most and (last is None or path.cost < last.cost):
                yield (last := path)
            allowed *= _TIME_GROWTH

    def optimal(self) -> Iterator[EditPath]:
        """Every cheapest path."""
        if self._is_hopeless:
            return
        running = Running(time_limit=self._time_left())
        try:
            yield from self._comparison.optimal_paths(self._threshold, running)
        except PairStopped:
            self._give_up("there may be more optimal paths")

    def spell(self, path: EditPath) -> tuple[Pairs, Pairs, float]:
        """A path in NetworkX's form, which begins with the roots."""
        nodes = dict(self._roots) | path.mapping
        return (
            _with_unmatched(nodes, path.source.vertex_ids, path.target.vertex_ids),
            _with_unmatched(path.edge_mapping, *self._edges),
            path.cost,
        )

    def _time_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - time.monotonic(), 0)

    def _give_up(self, doubt: str) -> None:
        self.is_stopped = True
        _checks.warn(f"the timeout was reached, and {doubt}", UnprovenWarning)


def _with_unmatched(mapping: dict[Any, Any], sources: Any, targets: Any) -> Pairs:
    images = set(mapping.values())
    return [
        *mapping.items(),
        *((source, None) for source in sources if source not in mapping),
        *((None, target) for target in targets if target not in images),
    ]
