"""The graphs of other libraries, none of which is imported."""

import json
import sys
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from . import _native
from ._attributes import Attribute
from ._graph import Edges, Graph, as_list
from ._labels import EDGE, VERTEX, Label, plain


def is_a(value: object, module: str, *names: str) -> bool:
    """Whether a value has one of these types. It cannot if their module is not loaded."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(value, getattr(loaded, n, ())) for n in names)


def from_networkx(
    graph: Any, attributes: Sequence[Attribute], conventions: Mapping[str, Any]
) -> Graph:
    """Any of NetworkX's four kinds."""
    ids, nodes = list(graph), [data for _, data in graph.nodes(data=True)]
    positions = {node: position for position, node in enumerate(ids)}
    multigraph = graph.is_multigraph()
    rows = list(graph.edges(keys=True, data=True) if multigraph else graph.edges(data=True))
    labels = attributes[EDGE].labels([row[-1] for row in rows])
    converted = Graph._from_parts(
        attributes[VERTEX].labels(nodes, ids),
        [(positions[row[0]], positions[row[1]], labels[at]) for at, row in enumerate(rows)],
        graph.is_directed() and "undirected" not in conventions,
        multigraph or "multigraph" in conventions,
        graph.name,
    )
    converted._ids = ids
    converted._keys = [row[2] for row in rows] if multigraph else None
    return converted


def from_rustworkx(
    graph: Any, attributes: Sequence[Attribute], conventions: Mapping[str, Any]
) -> Graph:
    """A `PyGraph` or a `PyDiGraph`, whose indices have gaps where nodes were removed."""
    ids, rows = list(graph.node_indices()), dict(graph.edge_index_map())
    positions = {node: position for position, node in enumerate(ids)}
    labels = _payloads([row[2] for row in rows.values()], attributes[EDGE], ())
    converted = Graph._from_parts(
        _payloads([graph[node] for node in ids], attributes[VERTEX], ids),
        [(positions[u], positions[v], labels[at]) for at, (u, v, _) in enumerate(rows.values())],
        is_a(graph, "rustworkx", "PyDiGraph") and "undirected" not in conventions,
        # Nearly all of its graphs allow parallel edges, so only those that have some count.
        graph.has_parallel_edges() or "multigraph" in conventions,
        None,
    )
    converted._ids = ids
    converted._keys = list(rows) if converted._inner.has_parallel_edges else None
    return converted


def _payloads(payloads: list[Any], attribute: Attribute, ids: Sequence[Hashable]) -> list[Label]:
    if attribute.is_ignored or attribute.given or any(isinstance(p, Mapping) for p in payloads):
        if not attribute.is_ignored and attribute.given != "id":
            for payload in payloads:
                if payload is not None and not isinstance(payload, Mapping):
                    raise TypeError(f"the {attribute.noun} payload {payload!r} has no attributes")
        return attribute.labels([p if isinstance(p, Mapping) else {} for p in payloads], ids)
    return [plain(payload) for payload in payloads]


def from_geometric(
    data: Any, attributes: Sequence[Attribute], conventions: Mapping[str, Any]
) -> Graph:
    """PyTorch Geometric's `Data`, which lists an undirected edge in both directions."""
    index = [[], []] if data.edge_index is None else as_list(data.edge_index)
    if len(index) != 2 or not all(hasattr(row, "__len__") for row in index):
        raise ValueError("edge_index must have two rows")
    ends = list(zip(*index, strict=True))
    count = getattr(data, "num_nodes", None)
    if count is None:
        features = getattr(data, "x", None)
        count = max(map(max, ends), default=-1) + 1 if features is None else len(features)
    multigraph = conventions.get("multigraph", False)
    arcs = Graph(
        _features(data, attributes[VERTEX], "x", count) or count,
        ends,
        _features(data, attributes[EDGE], "edge_attr", len(ends)),
        directed=True,
        multigraph=multigraph,
    )
    rows: Edges = list(arcs._edge_rows())
    tally = Counter(rows) if multigraph else dict.fromkeys(rows, 1)
    is_paired = all(tally.get((v, u, label)) == times for (u, v, label), times in tally.items())
    if conventions.get("directed") or not (is_paired or conventions.get("undirected")):
        return arcs
    edges = [row for row in rows if row[0] <= row[1] or not is_paired]
    return Graph._from_parts(arcs.vertex_labels, edges, False, multigraph, None)


def _features(data: Any, attribute: Attribute, default: str, count: int) -> list[Any] | None:
    if attribute.is_ignored or (not attribute.given and getattr(data, default, None) is None):
        return None
    columns = []
    for name in (attribute.given or default).split(","):
        if getattr(data, name, None) is None:
            raise ValueError(f"the graph has no attribute {name!r}")
        rows = as_list(getattr(data, name))
        if len(rows) != count:
            raise ValueError(
                f"{name} has {len(rows)} rows, but the {attribute.noun} count is {count}"
            )
        columns.append([row[0] if isinstance(row, list) and len(row) == 1 else row for row in rows])
    return columns[0] if len(columns) == 1 else list(zip(*columns, strict=True))


def from_rdkit(molecule: Any, reading: _native.Reading, conventions: Mapping[str, Any]) -> Graph:
    """A molecule goes by way of its SMILES, so that every form of it gives the same graph."""
    name = molecule.GetProp("_Name") if molecule.HasProp("_Name") else None
    count = molecule.GetNumAtoms()
    if count == 0:
        return Graph(0, name=name)
    smiles = sys.modules["rdkit.Chem"].MolToSmiles(molecule, isomericSmiles=False, canonical=False)
    order = json.loads(molecule.GetProp("_smilesAtomOutputOrder").replace(",]", "]"))
    native, _ = reading.parse(smiles)
    if conventions.get("largest_fragment") and "." in smiles:
        order = _fragment(molecule, smiles, order, native, reading)
    if not conventions.get("keep_hydrogens") and len(order) != native.vertex_count:
        order = [atom for atom in order if molecule.GetAtomWithIdx(atom).GetAtomicNum() != 1]
    # Implied hydrogens follow the atoms.
    order += range(count, count + native.vertex_count - len(order))
    ids = sorted(order)
    graph = Graph._of(native if order == ids else _sorted(native, order), name, is_molecule=True)
    graph._ids = ids
    return graph


def _sorted(graph: _native.Graph, atoms: list[int]) -> _native.Graph:
    """The graph with its vertices in the order of their atoms, which a saved index then keeps."""
    places = {atom: place for place, atom in enumerate(sorted(atoms))}
    labels = [label for _, label in sorted(zip(atoms, graph.vertex_labels(), strict=True))]
    edges = [(places[atoms[u]], places[atoms[v]], label) for u, v, label in graph.edges()]
    return _native.Graph(labels, edges, False, False)


def _fragment(
    molecule: Any, smiles: str, order: list[int], kept: _native.Graph, reading: _native.Reading
) -> list[int]:
    """The atoms of the fragment that was kept. RDKit writes one fragment after another."""
    fragments = sys.modules["rdkit.Chem"].GetMolFrags(molecule)
    sizes = {atom: len(atoms) for atoms in fragments for atom in atoms}
    start = 0
    for part in smiles.split("."):
        end = start + sizes[order[start]]
        if reading.parse(part)[0] == kept:
            return order[start:end]
        start = end
    raise ValueError(f"cannot tell the atoms of the largest fragment of {smiles}")
