import gzip
import math
import pickle

import networkx as nx
import pytest
from support import DRUGS, drugs, hard_pair, molecules

import embassi
from embassi import Costs, Database, LabelCosts

CAFFEINE = "CN1C=NC2=C1C(=O)N(C)C(=O)N2C"


def difference(a, b):
    return abs(a - b)


def as_rows(hits):
    return [[hit.name, hit.distance] for hit in hits]


def printed(rows):
    return [[row[1], float(row[2])] for row in rows]


@pytest.mark.parametrize("costs", ["unit", "subgraph"])
def test_every_query_equals_the_matrix(costs):
    graphs, queries = molecules(60), molecules(6, seed=1)
    database = Database(graphs, costs)
    for query, row in zip(queries, embassi.pairwise_distances(queries, graphs, costs), strict=True):
        ranked = [(id, str(id + 1), d) for d, id in sorted(zip(row, range(60), strict=True))]
        nearest = [hit for hit in ranked if hit[2] <= ranked[4][2]]
        assert database.range(query, 6) == [hit for hit in ranked if hit[2] <= 6]
        assert database.range(query, math.inf) == database.nearest(query, 10**30) == ranked
        assert database.nearest(query, 5) == nearest
        assert database.nearest(query, 5, radius=3) == [hit for hit in nearest if hit[2] <= 3]
    assert database.nearest_batch(queries, 2) == [database.nearest(q, 2) for q in queries]
    assert database.range_batch(queries, 4) == [database.range(q, 4) for q in queries]
    cells = embassi.pairwise_distances(graphs, costs=costs, threshold=2)
    pairs = [(i, cells[i, j], j) for i in range(60) for j in range(60) if i != j]
    expected = [(i, j, d) for i, d, j in sorted(pairs) if d <= 2 and (i < j or costs != "unit")]
    assert [link[:3] for link in database.join(2)] == expected


def test_insertion_and_removal_keep_ids():
    database = Database(["CCO ethanol", "CCN"])
    assert database.insert("CCS", "thiol") == 2
    database.remove(2)
    database.remove(0)
    assert database.insert("CCF fluoride") == 3
    assert (list(database), len(database), 0 in database, "a" in database) == (
        [1, 3],
        2,
        False,
        False,
    )
    assert database.nearest("CCO", 1) == [(1, "2", 1), (3, "fluoride", 1)]
    assert database[3].vertex_labels == ["C", "C", "F"]
    with pytest.raises(ValueError, match="no graph has the id 0"):
        database.remove(0)
    with pytest.raises(KeyError):
        database[-1]
    with pytest.raises(ValueError, match="directed"):
        database.insert(nx.DiGraph([(0, 1)]))
    assert database.insert("C") == 4


def test_parallel_edges_may_arrive_late():
    triple = nx.MultiGraph([(0, 1)] * 3)
    assert Database([nx.path_graph(2)]).nearest(triple, 1)[0].distance == 2
    database = Database([nx.path_graph(5)])
    database.insert(triple)
    for own in (database, pickle.loads(pickle.dumps(database))):
        assert own.nearest(nx.path_graph(2), 1) == [(1, "2", 2)]


def test_a_stopped_query_is_raised_and_a_batch_keeps_its_other_answers():
    query, stored = hard_pair()
    database = Database([stored])
    with pytest.raises(embassi.QueryStopped) as caught:
        database.nearest(query, 1, time_limit=0.05)
    (best,) = pickle.loads(pickle.dumps(caught.value)).best
    assert caught.value.complete_radius < best.lower_bound < best.upper_bound
    with pytest.raises(embassi.BatchStopped, match="1 of the queries") as caught:
        database.nearest_batch([query, (0, [])], 1, time_limit=0.5)
    answers = pickle.loads(pickle.dumps(caught.value)).answers
    assert isinstance(answers[0], embassi.QueryStopped)
    assert answers[1] == [(0, "1", len(stored) + len(stored.edges))]
    database.insert(query)
    with pytest.raises(embassi.BatchStopped):
        database.join(1000, time_limit=0.05)


def test_an_index_of_python_opens_on_the_command_line(command, tmp_path):
    path, costs = tmp_path / "drugs.embassi", Costs(LabelCosts(pairs={("N", "O"): 0.25}))
    database = Database(drugs(), costs, keep_hydrogens=True)
    database.save(path)
    rows = command("knn", path, "--smiles", CAFFEINE, "-k", 3)
    assert printed(rows) == as_rows(database.nearest(CAFFEINE, 3))
    assert len(database[0]) > len(Database(drugs())[0])
    (tmp_path / "more.smi").write_text("CCO added\n")
    command("index", tmp_path / "more.smi", "--append", "-o", path)
    assert Database.open(path).range("CCN", 3) == [(len(database), "added", 2.25)]


def test_the_command_line_knows_a_saved_model_by_its_name(command, tmp_path):
    Database(["CCO"], "common-bonds").save(tmp_path / "db")
    (row,) = command("knn", tmp_path / "db", "--smiles", "CCN", "-k", 1, "--explain")
    (tmp_path / "db.smi").write_text("CCO\n")
    options = ["--smiles", "CCN", "-k", 1, "--explain", "--model", "common-bonds"]
    assert [row] == command("knn", tmp_path / "db.smi", *options)


def test_an_index_of_the_command_line_opens_in_python(command, tmp_path):
    path = tmp_path / "drugs.embassi"
    command("index", DRUGS, "--largest-fragment", "--model", "mces", "--with", "smiles", "-o", path)
    database, salt = Database.open(path), f"{CAFFEINE}.CC"
    assert repr(database.costs) == "Costs.load('mces')"
    assert as_rows(database.nearest(salt, 3)) == printed(
        command("knn", path, "--smiles", salt, "-k", 3)
    )
    assert Database.open(path, "unit").nearest(salt, 2)[1].distance == 2
    database.insert("CCO", "added")
    database.save(path)
    (row,) = command("range", path, "--smiles", salt, "-r", 0, "--with", "smiles")
    assert embassi.distance(row[4], CAFFEINE) == 0


def test_attributes_mean_the_same_in_memory_and_in_files(command, tmp_path):
    g = nx.MultiDiGraph([(0, 1, {"w": 2.0, "on": True}), (0, 1, {"w": 1e-7, "on": False})])
    nx.set_node_attributes(g, {0: {"x": 1.5, "y": "a,b"}, 1: {"x": 3.0, "y": "c"}})
    nx.write_graphml(g, tmp_path / "g.graphml")
    Database([g], vertex_label=["x", "y"], edge_label="w,on", multigraph=True).save(tmp_path / "db")
    assert printed(command("knn", tmp_path / "db", tmp_path / "g.graphml", "-k", 1)) == [["1", 0]]
    assert Database.open(tmp_path / "db").nearest(g, 1) == [(0, "1", 0)]


def test_functions_get_the_same_labels_after_saving_and_pickling(tmp_path):
    costs = Costs(LabelCosts(9, 9, difference))
    database = Database([([1.5], []), ([4], [])], costs)
    database.save(tmp_path / "db")
    with pytest.raises(ValueError, match="pass `costs`"):
        Database.open(tmp_path / "db")
    for own in (Database.open(tmp_path / "db", costs), pickle.loads(pickle.dumps(database))):
        assert own.nearest(([2], []), 2) == [(0, "1", 0.5), (1, "2", 2)]
        assert own[1].vertex_labels == [4]
    lengths = Costs(LabelCosts(relabel=lambda a, b: abs(len(a) - len(b))))
    assert Database.read(DRUGS, lengths).nearest(CAFFEINE.replace("O", "S"), 1)[0][1:] == (
        "caffeine",
        0,
    )


def test_files_are_read_and_written(tmp_path):
    path = tmp_path / "table.csv.gz"
    path.write_bytes(gzip.compress(b"id,smiles,price\nsalt,CCO.O,3\ntypo,C1CC,4\n,CCN,5\n"))
    with pytest.raises(ValueError, match=r"table.csv.gz:3.*ring 1"):
        embassi.read(path)
    with pytest.warns(UserWarning, match="skipped"):
        graphs = embassi.read(path, skip_invalid=True, largest_fragment=True, columns=["price"])
    assert [(g.name, len(g), g.columns["price"]) for g in graphs] == [
        ("salt", 3, "3"),
        ("3", 3, "5"),
    ]
    assert Database(graphs).range("CCO.Cl", 0) == [(0, "salt", 0)]
    with pytest.warns(UserWarning, match="skipped"):
        assert Database.read(path, skip_invalid=True).range("CCN", 0) == [(1, "3", 0)]
    for name in ("out.graphml", "out.txt"):
        embassi.write(graphs, tmp_path / name)
        again = embassi.read(tmp_path / name)
        assert [(g.name, g.edges) for g in again] == [(g.name, g.edges) for g in graphs]
    with pytest.raises(ValueError, match="XML"):
        embassi.write([(["\x01"], [])], tmp_path / "out.graphml")
    assert len(embassi.read([tmp_path / "out.graphml", tmp_path / "out.txt"])) == 4


def test_graphs_that_were_read_without_an_option_are_refused(tmp_path):
    with pytest.raises(ValueError, match="read without largest_fragment=True"):
        Database(embassi.read(DRUGS), largest_fragment=True)
    database = Database.read(DRUGS, keep_hydrogens=True)
    with pytest.raises(ValueError, match="read without keep_hydrogens=True"):
        database.range(embassi.read(DRUGS)[0], 0)
    assert database.range(embassi.read(DRUGS, keep_hydrogens=True)[0], 0)[0].id == 0
    g, path = nx.Graph(), tmp_path / "g.graphml"
    g.add_node(0, element="C", colour="red")
    nx.write_graphml(g, path)
    (graph,) = embassi.read(path, vertex_label="element")
    assert embassi.distance(graph, g, vertex_label="element") == 0
    with pytest.raises(ValueError, match="read without vertex_label='colour'"):
        embassi.distance(graph, g, vertex_label="colour")


def test_bad_files_are_refused_with_their_cause(tmp_path):
    for call in (embassi.read, Database.read, Database.open):
        with pytest.raises(FileNotFoundError, match="absent"):
            call(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        Database().save(tmp_path / "absent" / "db")
    with pytest.raises(ValueError, match="not a saved index"):
        Database.open(DRUGS)
    Database(drugs()).save(tmp_path / "db")
    with pytest.raises(ValueError, match="is a saved index"):
        Database.read(tmp_path / "db")
    (tmp_path / "cut").write_bytes((tmp_path / "db").read_bytes()[:-9])
    with pytest.raises(ValueError, match="cut"):
        Database.open(tmp_path / "cut")
    with pytest.raises(ValueError, match="graphs, but 1 names"):
        Database(drugs(), names=["one"])
