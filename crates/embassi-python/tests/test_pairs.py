import itertools
import json
import math
import pickle
import random
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import KINDS, brute_force, hard_pair, molecules, prices, random_functions, random_graph

import embassi
from embassi import Costs, LabelCosts, distance, edit_path, pairwise_distances


def as_costs(functions):
    def side(name):
        price = prices(functions, name)
        return LabelCosts(
            lambda b: price(None, {"label": b}),
            lambda a: price({"label": a}, None),
            lambda a, b: price({"label": a}, {"label": b}),
        )

    return Costs(side("node"), side("edge"))


@pytest.mark.parametrize("kind", KINDS)
def test_pairs_matrices_and_searches_equal_brute_force_under_functions(kind):
    rng = random.Random(kind.__name__)
    for _ in range(6):
        functions = random_functions(rng)
        xs, ys = ([random_graph(rng, kind, 3, loops=True) for _ in range(4)] for _ in range(2))
        costs, expected = (
            as_costs(functions),
            [[brute_force(x, y, functions) for y in ys] for x in xs],
        )
        assert pairwise_distances(xs, ys, costs) == pytest.approx(np.array(expected))
        database = embassi.Database(ys[:2], costs)
        assert [database.insert(y) for y in ys[2:]] == [2, 3]
        for x, row in zip(xs, expected, strict=True):
            assert [hit.distance for hit in sorted(database.nearest(x, 4))] == pytest.approx(row)
            paths = [edit_path(x, y, costs) for y in ys]
            assert [sum(edit.cost for edit in path.edits) for path in paths] == pytest.approx(row)


def test_a_function_gets_the_callers_labels_once_for_each_pair():
    calls = []
    costs = Costs(LabelCosts(relabel=lambda a, b: calls.append((a, b)) or abs(a[0] - b[0]) / 10))
    assert distance(([(1, "a")] * 5 + [(2.5, "b")], []), ([(2, "c")] * 6, []), costs) == 0.55
    assert calls == [((1, "a"), (2, "c")), ((2.5, "b"), (2, "c"))]
    calls.clear()
    graphs = [([(n, "x"), (n + 1, "x")], [(0, 1)]) for n in range(20)]
    database = embassi.Database(graphs[:10], costs)
    for graph in graphs:
        database.nearest(graph, 2)
        database.insert(graph)
    assert len(calls) == len(set(calls)) == 21 * 21


def test_an_exception_of_a_function_passes_unchanged_and_harms_nothing():
    fault = ValueError("no such element")

    def relabel(a, b):
        if "S" in (a, b):
            raise fault
        return a != b

    costs = Costs(LabelCosts(relabel=relabel))
    database = embassi.Database(["CCO"], costs)
    calls = [
        lambda: distance("CS", "CC", costs),
        lambda: pairwise_distances(["CS"], costs=costs),
        lambda: database.insert("NS"),
        lambda: database.range_batch(["NS"], 1),
    ]
    for call in calls:
        with pytest.raises(ValueError, match="no such element") as caught:
            call()
        assert caught.value is fault
    assert database.nearest("CCN", 5) == [(0, "1", 1)]


@pytest.mark.parametrize(
    ("cost", "error"),
    [
        (-1, ValueError),
        (math.nan, ValueError),
        (math.inf, ValueError),
        (None, TypeError),
        ("1", TypeError),
    ],
)
def test_a_bad_cost_is_refused_with_its_labels(cost, error):
    with pytest.raises(error, match="changing the vertex label 'C' to 'N'"):
        distance("C", "N", Costs(LabelCosts(relabel=lambda a, b: cost)))
    with pytest.raises(error, match=r"insertions\['N'\]"):
        LabelCosts(insertions={"N": cost})


def test_a_function_is_never_given_one_label_for_another():
    with pytest.raises(ValueError, match="count as one"):
        distance(([1], []), (["1"], []), Costs(LabelCosts(relabel=lambda a, b: a != b)))


def test_costs_from_names_files_and_tables(tmp_path):
    assert distance("CC", "CCC=O", "subgraph") == 0
    assert distance("CC=O", "CCO", "mces") == 1
    assert distance("CC=O", "CCO", "common-bonds") == 2
    file = tmp_path / "costs.toml"
    file.write_text('[vertex]\nrelabel = 1.5\npairs = [{ from = "O", to = "S", cost = 0.1 }]\n')
    frame = pd.DataFrame({"O": [0, 0.1], "S": [None, 0]}, index=["O", "S"])
    tables = [Costs(LabelCosts(relabel=1.5, pairs=pairs)) for pairs in ({("O", "S"): 0.1}, frame)]
    for costs in [file, str(file), pickle.loads(pickle.dumps(Costs.load(file))), *tables]:
        assert [distance(a, b, costs) for a, b in ("OS", "SO", "ON")] == [0.1, 0.1, 1.5]
    sided = Costs(LabelCosts(insertions={"N": 5}, deletions={"N": 7}))
    assert [distance("C", "C.N", sided), distance("C.N", "C", sided)] == [2, 2]
    assert [distance((0, []), "N", sided), distance("N", (0, []), sided)] == [5, 7]
    points = Costs(LabelCosts(9, 9, euclidean=2))
    assert distance(([(0, 0)], []), ([[3, 4]], []), points) == 10


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"costs": "mcse"}, ValueError, "none of the models unit, mces"),
        ({"costs": "absent.toml"}, FileNotFoundError, "absent.toml"),
        ({"costs": {}}, TypeError, "costs must be"),
        ({"costs": Costs(LabelCosts(euclidean=1))}, ValueError, "euclidean"),
        ({"costs": Costs(LabelCosts(insert=1e300))}, ValueError, "overflow"),
        ({"threshold": -1}, ValueError, "threshold"),
        ({"time_limit": math.nan}, ValueError, "time_limit"),
        ({"threads": 0}, ValueError, "threads"),
        ({"threads": 10**30}, ValueError, "threads"),
        ({"progress": "yes"}, TypeError, "progress"),
        ({"pins": {0: 9}}, ValueError, "second graph has no vertex 9"),
        ({"pins": {0: 0, 1: 0}}, ValueError, "pinned to two"),
        ({"pins": (0, 0)}, TypeError, "a pin is"),
        ({"timeout": 1}, TypeError, "unexpected keyword argument 'timeout'"),
        ({"directed": True, "undirected": True}, ValueError, "exclude"),
    ],
)
def test_a_bad_argument_is_refused_with_its_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        distance("CO", "CN", **arguments)


def test_pins_and_thresholds():
    g = nx.Graph([("hub", "x"), ("hub", "y")])
    assert edit_path(g, g, pins={"hub": "x"}).mapping["hub"] == "x"
    assert [distance(g, g, pins=[("hub", "x")], threshold=t) for t in (2, 1.9)] == [2, math.inf]
    assert edit_path("C", "CCC", threshold=1) is None
    assert len(list(embassi.optimal_paths(nx.cycle_graph(5), nx.cycle_graph(5)))) == 10


def test_the_paths_of_a_symmetric_graph_come_lazily():
    paths = embassi.optimal_paths(nx.complete_graph(20), nx.complete_graph(20))
    assert len({tuple(path.mapping.values()) for path in itertools.islice(paths, 50)}) == 50


def test_a_stopped_pair_is_raised_with_its_bounds():
    with pytest.raises(embassi.PairStopped, match="between") as caught:
        distance(*hard_pair(), time_limit=0.05)
    stop = pickle.loads(pickle.dumps(caught.value))
    assert 0 < stop.lower_bound < stop.upper_bound == len(stop.path.edits)
    assert "unproven" in repr(stop.path)
    assert "distance between" in stop.path.svg()
    cells = pairwise_distances(hard_pair(), time_limit=0.05)
    assert np.array_equal(cells, [[0, math.nan], [math.nan, 0]], equal_nan=True)


def test_parallel_edges_are_edited_by_their_keys():
    g = nx.MultiDiGraph(
        [("p", "q", "first", {"kind": "owns"}), ("p", "q", "second", {"kind": "runs"})]
    )
    path = edit_path(g, nx.MultiDiGraph([(0, 1, {"kind": "owns"})]))
    assert path.edits == [("delete_edge", ("p", "q", "second"), None, "runs", None, 1)]
    assert path.edge_mapping == {("p", "q", "first"): (0, 1, 0)}


def test_the_picture_is_that_of_the_command_line(command, tmp_path):
    pair = ["CC(=O)Nc1ccccc1 acetanilide", "CC(=O)Oc1ccccc1Cl other"]
    for model in ("unit", "mces"):
        options = ["--model", model, "--svg", tmp_path / "pair.svg", "--threads", 1]
        command("ged", "--smiles", pair[0], "--smiles", pair[1], *options)
        picture = edit_path(*pair, model, threads=1, time_limit=60)._repr_svg_()
        assert picture == (tmp_path / "pair.svg").read_text()


def test_text_in_a_picture_stays_text():
    g = nx.Graph(name="<script>")
    g.add_node("</text>&", label='"><b>\0')
    root = ElementTree.fromstring(edit_path(g, g).svg())
    assert {"<script>", "</text>&"} <= {element.text for element in root.iter()}
    large = edit_path((1001, []), (1001, []))
    assert large._repr_svg_() is None
    with pytest.raises(ValueError, match="vertices to draw"):
        large.svg()


def test_matrices_equal_their_pairs():
    xs, ys = molecules(8), molecules(5, seed=1)
    expected = np.array([[distance(x, y) for y in ys] for x in xs])
    assert np.array_equal(pairwise_distances(iter(xs), np.array(ys)), expected)
    assert np.array_equal(pairwise_distances(xs + ys)[:8, 8:], expected)
    capped = pairwise_distances(xs, ys, threshold=10)
    assert np.array_equal(capped, np.where(expected > 10, math.inf, expected))
    myopic = pairwise_distances(xs, ys, "mces", 3, myopic=True)
    assert myopic.tolist() == [[embassi.myopic_mces(x, y, 3) for y in ys] for x in xs]
    assert [pairwise_distances([]).shape, pairwise_distances(xs, []).shape] == [(0, 0), (8, 0)]
    with pytest.raises(ValueError, match="myopic"):
        pairwise_distances(xs, costs="unit", threshold=3, myopic=True)


def test_the_myopic_threshold_is_ten_by_default():
    # All atoms have the same bonds, so the bound is 0.
    triangles = (["C"] * 6, [(u, u // 3 * 3 + (u + 1) % 3, 3) for u in range(6)])
    ring = (["C"] * 6, [(u, (u + 1) % 6, 3) for u in range(6)])
    assert embassi.myopic_mces(triangles, ring, threshold=20) == 12
    assert embassi.myopic_mces(triangles, ring) == 10


def test_the_edge_cases_of_other_tools(data):
    def side(costs, prefix):
        def priced(name, one_label):
            given = costs.get(f"{prefix}_{name}", 1)
            if not isinstance(given, dict | list):
                return given
            if one_label:
                return given.__getitem__
            cells = {(a, b): cost for a, b, cost in given}
            return lambda a, b: cells[a, b]

        return LabelCosts(priced("ins", True), priced("del", True), priced("sub", False))

    for case in json.loads((data / "edge-cases.json").read_text()):
        g, h = ((case[name]["nodes"], case[name]["edges"]) for name in "gh")
        costs = case["costs"] and Costs(side(case["costs"], "node"), side(case["costs"], "edge"))
        found = distance(g, h, costs, directed=case["directed"])
        assert found == pytest.approx(case["expected"]), case["kind"]
