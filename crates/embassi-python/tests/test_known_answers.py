"""The benchmark data's answers, which the command line must give too."""

import numpy as np
import pytest
from support import table

import embassi


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.exhaustive)


@pytest.mark.parametrize(
    ("name", "radius"),
    [
        ("mutag", 7),
        ("ptc_fm", 7),
        ("kki", 15),
        slow("imdb-binary", 3),
        slow("nci1", 7),
        slow("aids", 7),
        slow("pubchem", 7),
        slow("moses", 3),
    ],
)
def test_range_queries(data, command, name, radius):
    (graphs,), queries = data.glob(f"graphs/{name}.*.gz"), data / "queries" / f"{name}.txt"
    own = embassi.read(queries)
    found = embassi.Database.read(graphs).range_batch(own, radius)
    rows = [(q.name, *hit[1:]) for q, hits in zip(own, found, strict=True) for hit in hits]
    printed = command("range", graphs, queries, "-r", radius)
    assert rows == [(q, g, float(d)) for q, g, d, _ in printed]
    known = table(data / "answers" / f"{name}.r{radius}.tsv")
    assert sorted(rows) == sorted((q, g, float(d)) for q, g, d in known)


@pytest.mark.parametrize(
    "name", ["unit-11-15", "unit-16-20", "unit-21-25", "chem-21-30", slow("chem-31-40")]
)
def test_pairs(data, command, name):
    files = [data / "pairs" / f"{name}.{side}.txt" for side in "ab"]
    costs = data / "pairs" / "chem-costs.toml" if name.startswith("chem") else None
    pairs = zip(*map(embassi.read, files), strict=True)
    found = [embassi.distance(a, b, costs) for a, b in pairs]
    printed = command("ged", *files, "--paired", *(["--costs", costs] if costs else []))
    assert found == [float(row[2]) for row in printed]
    assert found == pytest.approx([float(row[2]) for row in table(data / "pairs" / f"{name}.tsv")])


@pytest.mark.parametrize(
    ("name", "count"), [("linux", 150), slow("linux", 1000), slow("aids700", 700)]
)
def test_the_matrices_of_graph_learning(data, command, tmp_path, name, count):
    graphs = embassi.read(data / "ml" / f"{name}.txt.gz")[:count]
    found, places = embassi.pairwise_distances(graphs), {g.name: at for at, g in enumerate(graphs)}
    known = [
        row for row in table(data / "ml" / f"{name}.pairs.tsv.gz") if {*row[:2]} <= places.keys()
    ]
    assert len(known) > count
    assert [found[places[a], places[b]] for a, b, _ in known] == [float(row[2]) for row in known]
    embassi.write(graphs, tmp_path / "graphs.txt")
    command("matrix", tmp_path / "graphs.txt", "-o", tmp_path / "matrix.npy")
    assert np.array_equal(found, np.load(tmp_path / "matrix.npy"))


@pytest.mark.parametrize("count", [30, slow(300)])
def test_myopic_distances(data, count):
    graphs = embassi.read(data / "mces" / "biostructures.csv")
    for a, b, _, myopic, _ in table(data / "mces" / "pairs.tsv")[:count]:
        assert embassi.myopic_mces(graphs[int(a) - 1], graphs[int(b) - 1]) == float(myopic)


@pytest.mark.exhaustive
def test_nearest_neighbours(data):
    queries = embassi.read(data / "nearest" / "leads.smi")
    found = embassi.Database.read(data / "graphs" / "moses.smi.gz").nearest_batch(queries, 10)
    rows = [(q.name, *hit[1:]) for q, hits in zip(queries, found, strict=True) for hit in hits]
    assert rows == [(q, g, float(d)) for q, g, d in table(data / "nearest" / "leads.k10.tsv")]
