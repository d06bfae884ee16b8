import enum
import pickle
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from rdkit import Chem
from support import drugs

import embassi
from embassi import Graph, distance, edit_path

ETHANAL = Graph(["C", "C", "O"], [(0, 1, 1), (1, 2, 2)])


def ethanal_in_networkx(kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from([("a", {"element": "C"}), ("b", {"element": "C"}), (7, {"element": "O"})])
    graph.add_edges_from([("a", "b", {"order": 1}), ("b", 7, {"order": 2.0})])
    return graph


def ethanal_in_rustworkx():
    graph = rx.PyGraph()
    graph.add_nodes_from(["gone", "C", "C", "O"])
    graph.add_edges_from([(1, 2, {"order": 1}), (2, 3, {"order": 2})])
    graph.remove_node(0)
    return graph


def geometric(edge_index, **attributes):
    arrays = {name: np.array(values) for name, values in attributes.items()}
    return SimpleNamespace(edge_index=np.array(edge_index), **arrays)


@pytest.mark.parametrize(
    ("graph", "oxygen"),
    [
        ("CC=O", 2),
        (Chem.MolFromSmiles("O=CC"), 0),
        (Chem.RenumberAtoms(Chem.AddHs(Chem.MolFromSmiles("CC=O")), [3, 4, 0, 5, 1, 6, 2]), 6),
        (ethanal_in_networkx(), 7),
        (ethanal_in_networkx(nx.MultiGraph), 7),
        (ethanal_in_rustworkx(), 3),
        (
            geometric(
                [[0, 1, 1, 2], [1, 0, 2, 1]], x=[["O"], ["C"], ["C"]], edge_attr=[2, 2, 1, 1]
            ),
            0,
        ),
        ((["C", "C", "O"], [(0, 1, 1), (1, 0, 1), (1, 2, "2")]), 2),
        ((np.array(["C", "O", "C"]), np.array([[0, 2, 1.0], [2, 1, 2.0]])), 1),
        ((["C", "C", "O"], np.array([[0, 1], [1, 2]]), np.array([1, 2], dtype=np.uint8)), 2),
    ],
)
def test_every_kind_of_input_gives_the_same_graph_with_its_own_ids(graph, oxygen):
    assert distance(graph, ETHANAL) == 0
    (edit,) = edit_path(graph, "CC=N").edits
    assert edit == ("relabel_vertex", oxygen, 2, "O", "N", 1)
    database = pickle.loads(pickle.dumps(embassi.Database([graph])))
    assert database.edit_path("CC=N", 0).mapping[2] == oxygen


def test_a_molecule_of_rdkit_equals_its_smiles_in_any_form():
    for line in drugs():
        molecule = Chem.MolFromSmiles(line)
        kekule = Chem.AddHs(molecule)
        Chem.Kekulize(kekule, clearAromaticFlags=True)
        assert distance(molecule, line) == distance(kekule, line) == 0
        path = edit_path(kekule, molecule, keep_hydrogens=True)
        assert (path.cost, len(path.mapping)) == (0, kekule.GetNumAtoms())
        symbols = [kekule.GetAtomWithIdx(atom).GetSymbol() for atom in path.source.vertex_ids]
        assert symbols == path.source.vertex_labels
        assert all(kekule.GetBondBetweenAtoms(u, v) for u, v in path.edge_mapping)


def test_a_saved_index_keeps_the_order_of_the_atoms(tmp_path):
    molecule = Chem.RenumberAtoms(Chem.MolFromSmiles("NCC(=O)S"), [3, 0, 4, 2, 1])
    embassi.Database([molecule]).save(tmp_path / "db")
    path = embassi.Database.open(tmp_path / "db").edit_path("NCC(=O)S", 0)
    assert (path.cost, path.mapping) == (0, {3: 0, 0: 1, 4: 2, 2: 3, 1: 4})


def test_the_largest_fragment_keeps_its_atom_indices():
    salt = Chem.RenumberAtoms(Chem.MolFromSmiles("[Na+].O.CC(=O)[O-]"), [2, 0, 3, 1, 4, 5])
    assert set(edit_path(salt, "CC(=O)O", largest_fragment=True).mapping) == {0, 2, 4, 5}
    assert distance(Chem.Mol(), "C") == 1


def test_the_label_is_the_only_attribute_or_the_one_that_is_named():
    g, h = ethanal_in_networkx(), ethanal_in_networkx()
    nx.set_node_attributes(g, 0, "charge")
    nx.set_node_attributes(h, {"a": 0, "b": 0, 7: -1}, "charge")
    with pytest.raises(ValueError, match="any of 'charge', 'element'; vertex_label"):
        distance(g, h)
    with pytest.raises(ValueError, match="no vertex has the attribute 'elemnt'"):
        distance(g, h, vertex_label="elemnt")
    assert distance(g, h, vertex_label="element") == distance(g, h, ignore_vertex_labels=True) == 0
    assert distance(g, h, vertex_label=["element", "charge"]) == 1
    assert distance(g, nx.relabel_nodes(h, {7: 8}), vertex_label="id") == 1


def test_graphs_whose_only_attributes_differ_are_not_compared():
    other = nx.Graph()
    other.add_node(0, colour="C")
    with pytest.raises(ValueError, match="'element', which is the label; there are 'colour'"):
        distance(ethanal_in_networkx(), other)


def test_labels_are_compared_as_files_spell_them():
    class Kind(enum.Enum):
        RING = 1

    alike = [(2, 2.0), (np.float32(0.5), "0.5"), (None, float("nan")), ([1, 2], np.array([1.0, 2]))]
    for one, other in [*alike, (Kind.RING, "RING"), (10**20, 1e20), ("é", "e\u0301")]:
        assert distance(([one], []), ([other], [])) == 0
    for one, other in [(("a,b", "c"), ("a", "b,c")), (0.1, 0.1 + 1e-16), (2**64, 2**64 + 1)]:
        assert distance(([one], []), ([other], [])) == 1


def test_direction_and_parallel_edges():
    both_ways, path = nx.DiGraph([(0, 1), (1, 0)]), nx.path_graph(2)
    with pytest.raises(ValueError, match="directed"):
        distance(both_ways, path)
    assert distance(both_ways, path, undirected=True) == 0
    assert distance(nx.MultiDiGraph(both_ways), path, undirected=True) == 1
    assert distance(Graph(2, [(0, 1), (1, 0)], directed=True), path, undirected=True) == 0
    twice = (2, [(0, 1), (1, 0)])
    assert [distance(twice, path), distance(twice, path, multigraph=True)] == [0, 1]
    assert distance(twice, both_ways, directed=True) == 0
    arcs = rx.PyDiGraph()
    arcs.extend_from_edge_list([(0, 1), (1, 0), (0, 1)])
    assert edit_path(arcs, both_ways).edits[0].source in [(0, 1, 0), (0, 1, 2)]


def test_opposite_arcs_are_two_edges_in_a_multigraph_of_any_kind():
    ends, path = [(0, 1), (1, 0)], nx.path_graph(2)
    arcs = rx.PyDiGraph()
    arcs.extend_from_edge_list(ends)
    for graph in (nx.DiGraph(ends), arcs, Graph(2, ends, directed=True)):
        assert distance(graph, path, undirected=True) == 0
        (edit,) = edit_path(graph, path, undirected=True, multigraph=True).edits
        assert edit.operation == "delete_edge"
    assert distance(Graph(2, ends, directed=True, multigraph=True), path, undirected=True) == 1


def test_geometric_data_is_undirected_if_each_arc_has_its_reverse():
    assert distance(geometric([[0, 1, 1], [1, 0, 1]]), nx.Graph([(0, 1), (1, 1)])) == 0
    assert distance(geometric([[0], [1]], num_nodes=3), nx.DiGraph([(0, 1)])) == 1
    assert distance(geometric([[0, 1], [1, 0]]), nx.DiGraph([(0, 1)]), directed=True) == 1
    doubled = geometric([[0, 1, 0, 1], [1, 0, 1, 0]])
    assert distance(doubled, nx.path_graph(2), multigraph=True) == 1
    atoms = geometric([[], []], x=[[1, 0], [0, 1]], z=[6, 8])
    assert distance(atoms, ([(0, 1), (1, 0)], [])) == 0
    assert distance(atoms, ([8, 6], []), vertex_label="z") == 0


def self_holding():
    label = []
    label.append(label)
    return label


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        (None, TypeError, "RDKit gives None"),
        (3, TypeError, "a graph is"),
        ("C1CC", ValueError, "ring 1 is never closed"),
        ("", ValueError, "SMILES|atoms"),
        ("C\ud800", ValueError, "surrogate"),
        ((2, [(0, 2)]), ValueError, "vertex 2, but there are 2"),
        ((2, [(0, -1)]), ValueError, "vertex -1"),
        ((2, [(0, 0.5)]), TypeError, "by position"),
        ((2, [(0, 1, "a"), (1, 0, "b")]), ValueError, "multigraph=True"),
        ((5, np.zeros((2, 5), dtype=int)), ValueError, r"must be \(u, v\)"),
        ((2, [(0, 1)], ["a", "b"]), ValueError, "1 edges, but 2 edge labels"),
        (("CC", []), TypeError, "list or a count"),
        ((10**30, []), ValueError, "too many vertices"),
        (([object()], []), TypeError, "a label is"),
        (([self_holding()], []), ValueError, "holds itself"),
        (geometric([[0, 1], [1, 2], [2, 0]]), ValueError, "two rows"),
        (geometric([[0], [1]], x=[1, 2], num_nodes=3), ValueError, "x has 2 rows"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(graph, error, cause):
    with pytest.raises(error, match=cause):
        distance(graph, "C")
    with pytest.raises(error):
        embassi.Database(["C", graph])


@pytest.mark.parametrize(
    "graphs", ["CCO", nx.Graph([("C", "N")]), {"C": "CCO"}, {"C"}, pd.DataFrame({"C": ["CCO"]})]
)
def test_what_only_iterates_like_smiles_is_no_list_of_graphs(graphs):
    for call in (embassi.pairwise_distances, embassi.Database):
        with pytest.raises(TypeError):
            call(graphs)


def test_a_bad_graph_among_many_is_named():
    for call in (embassi.pairwise_distances, embassi.Database):
        with pytest.raises(ValueError, match="graph 5000, counted from 0"):
            call(pd.Series(["C"] * 5000 + ["C(", "C)"]))
