import math
import random
import re
import subprocess
import sys
import time
import warnings
from pathlib import Path

import networkx as nx
import pytest
from support import (
    KINDS,
    brute_force,
    hard_pair,
    mapping_costs,
    prices,
    random_functions,
    random_graph,
)

import embassi

OURS = {"backend": "embassi"}


def cases(kind, count, loops=False):
    rng = random.Random(f"{kind.__name__} {loops}")
    for _ in range(count):
        g, h = (random_graph(rng, kind, loops=loops) for _ in range(2))
        yield g, h, random_functions(rng)


def check_path(g, h, functions, nodes, edges, cost):
    """Every node and edge is edited once, edges follow their ends, and the costs add up."""
    total, mapping = 0, dict(nodes)
    for pairs, old, new, side in (
        (nodes, g.nodes, h.nodes, "node"),
        (edges, g.edges, h.edges, "edge"),
    ):
        for place, view in enumerate((old, new)):
            named = [pair[place] for pair in pairs if pair[place] is not None]
            assert sorted(named, key=repr) == sorted(view, key=repr)
        price = prices(functions, side)
        total += sum(
            price(None if a is None else old[a], None if b is None else new[b]) for a, b in pairs
        )
    for a, b in edges:
        if a is not None and b is not None:
            image = (mapping[a[0]], mapping[a[1]])
            assert b[:2] == image or (not g.is_directed() and b[:2] == image[::-1])
    assert total == pytest.approx(cost)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [100, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_distances_equal_those_of_networkx_unless_it_misses_the_cheapest_path(kind, count):
    missed = 0
    for g, h, functions in cases(kind, count):
        try:
            theirs = nx.graph_edit_distance(g, h, **functions)
        except IndexError:
            theirs = math.inf
        ours = nx.graph_edit_distance(g, h, **functions, **OURS)
        if ours != pytest.approx(theirs):
            assert theirs > ours == pytest.approx(brute_force(g, h, functions))
            missed += 1
    print(f"NetworkX missed {missed} of {count} in {kind.__name__}")
    assert missed < count / 10


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [40, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_optimal_paths_equal_brute_force_even_with_self_loops(kind, count):
    for g, h, functions in cases(kind, count, loops=True):
        costs = list(mapping_costs(g, h, functions))
        least = min(cost for _, cost in costs)
        paths, cost = nx.optimal_edit_paths(g, h, **functions, **OURS)
        assert cost == pytest.approx(least)
        found = [{u: v for u, v in nodes if None not in (u, v)} for nodes, _ in paths]
        expected = [mapping for mapping, cost in costs if cost < least + 1e-9]
        assert all(mapping in expected and found.count(mapping) == 1 for mapping in found)
        # Under costs that are no decimals, rounding may break a tie.
        assert len(found) == len(expected) or cost != round(cost, 9)
        for nodes, edges in paths:
            check_path(g, h, functions, nodes, edges, cost)


@pytest.mark.parametrize("kind", KINDS)
def test_roots_and_upper_bounds_equal_brute_force(kind):
    for g, h, functions in cases(kind, 40, loops=True):
        if not (g and h):
            continue
        u, v = roots = next(iter(g)), list(h)[-1]
        least = min(c for m, c in mapping_costs(g, h, functions) if m.get(u) == v)
        *_, last = nx.optimize_edit_paths(g, h, roots=roots, **functions, **OURS)
        assert (last[0][0], last[2]) == (roots, pytest.approx(least))
        check_path(g, h, functions, *last)
        for bound, expected in ((last[2] + 1e-9, pytest.approx(least)), (least - 0.01, None)):
            options = {"roots": roots, "upper_bound": bound, **functions, **OURS}
            assert nx.graph_edit_distance(g, h, **options) == expected


def test_without_strict_decrease_each_optimal_path_comes_once():
    g, h = nx.path_graph(3), nx.cycle_graph(3)
    paths = list(nx.optimize_edit_paths(g, h, strictly_decreasing=False, **OURS))
    assert len({tuple(nodes) for nodes, _, cost in paths if cost == 1}) == len(paths) == 6
    assert nx.optimal_edit_paths(g, h, upper_bound=0.5, **OURS) == ([], None)


def test_a_hard_pair_yields_soon_and_a_timeout_warns():
    g, h = hard_pair()
    start = time.monotonic()
    assert next(nx.optimize_graph_edit_distance(g, h, **OURS)) > 0
    with pytest.warns(embassi.UnprovenWarning, match="between") as caught:
        assert nx.graph_edit_distance(g, h, timeout=0.1, **OURS) > 0
    assert caught[0].filename == __file__
    with pytest.warns(embassi.UnprovenWarning):
        paths = list(nx.optimize_edit_paths(g, h, timeout=0.3, **OURS))
    assert time.monotonic() - start < 10
    costs = [cost for _, _, cost in paths]
    assert costs == sorted(set(costs), reverse=True)
    check_path(g, h, {}, *paths[-1])


@pytest.mark.parametrize("forbidden", [math.inf, 1e300, sys.maxsize])
def test_a_huge_cost_forbids_a_substitution(forbidden):
    def cost(a, b):
        return math.pi / 10 if a == b else forbidden

    for g, h, _ in cases(nx.MultiGraph, 20):
        functions = {"node_subst_cost": cost, "edge_subst_cost": cost}
        ours = nx.graph_edit_distance(g, h, **functions, **OURS)
        assert ours == pytest.approx(brute_force(g, h, functions))


def test_a_function_sees_each_pair_of_dicts_once_and_its_exception_passes():
    g, seen = nx.path_graph(6), []
    nx.set_node_attributes(g, {node: [node % 2] for node in g}, "parity")
    nx.graph_edit_distance(g, g, node_match=lambda a, b: seen.append((a, b)), **OURS)
    assert len(seen) == 4
    with pytest.raises(KeyError, match="colour"):
        nx.graph_edit_distance(g, g, node_match=lambda a, b: a["colour"], **OURS)
    with pytest.raises(ValueError, match="node_del_cost"):
        nx.graph_edit_distance(g, g, node_del_cost=lambda a: -1, **OURS)


def test_a_change_to_a_graph_is_seen_with_no_warning_of_caches():
    g, h = nx.path_graph(2), nx.path_graph(2)
    with warnings.catch_warnings(action="error"):
        assert nx.graph_edit_distance(g, g, **OURS) == 0
        assert nx.graph_edit_distance(g, h, edge_match=dict.__eq__, **OURS) == 0
        g[0][1]["weight"] = 2
        assert nx.graph_edit_distance(g, h, edge_match=dict.__eq__, **OURS) == 1


def test_the_backend_can_be_given_priority():
    with nx.config.backend_priority(algos=["embassi"]), pytest.warns(embassi.UnprovenWarning):
        nx.graph_edit_distance(*hard_pair(), timeout=0.01)


def test_the_tests_of_networkx_differ_only_as_the_manual_says(tmp_path):
    package = Path(nx.__file__).parent
    tests = package / "algorithms" / "tests" / "test_similarity.py"
    chosen = "not simrank and not panther and not random_paths"
    run = [sys.executable, "-m", "pytest", tests, "-k", chosen, "-rA", "-pno:cacheprovider"]
    # NetworkX's conftest.py switches the backend, and pytest may not look that far up by itself.
    run += ["--confcutdir", package, "--backend", "embassi"]
    report = subprocess.run(run, cwd=tmp_path, capture_output=True, text=True).stdout
    passed, failed = (
        set(re.findall(rf"^{word} \S*::(\w+)", report, re.M)) for word in ("PASSED", "FAILED")
    )
    assert len(passed) >= 25, report
    # That test passes if its search happens to be held up for longer than its timeout.
    assert failed - {"test_graph_edit_distance_roots_and_timeout"} == {
        "test_symmetry_with_custom_matching"
    }, report
