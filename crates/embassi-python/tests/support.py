"""Random graphs, and the distance by brute force."""

import csv
import gzip
import itertools
import random
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).resolve().parents[3]
DRUGS = ROOT / "examples" / "data" / "drugs.smi"
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def table(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def drugs():
    return [line for line in DRUGS.read_text().splitlines() if not line.startswith("#")]


def hard_pair(size=40):
    """Two graphs whose distance would take years."""
    return [nx.gnp_random_graph(size, 0.5, seed=seed) for seed in (1, 2)]


def random_graph(rng, kind, most=4, loops=False):
    graph = kind()
    nodes = rng.sample([0, 1, "a", "b", (0, 1), 2.5, -7, "node"], rng.randint(0, most))
    graph.add_nodes_from((node, {"label": rng.choice("xyz")}) for node in nodes)
    for _ in range(rng.randint(0, 6) if nodes else 0):
        u, v = rng.choice(nodes), rng.choice(nodes)
        if loops or u != v:
            graph.add_edge(u, v, label=rng.randint(1, 3))
    return graph


def molecules(count, seed=0):
    rng = random.Random(seed)
    parts = ["C", "C", "N", "O", "C(C)", "C(=O)", "c1ccccc1"]
    return ["".join(rng.choices(parts, k=rng.randint(2, 6))) for _ in range(count)]


def random_functions(rng):
    """NetworkX's keywords, of which any may be missing. The costs need be no metric."""
    draw = rng.choice([lambda: rng.randint(0, 4), lambda: rng.randint(0, 30) / 10, rng.random])
    functions = {}
    for side, labels in (("node", "xyz"), ("edge", (1, 2, 3))):
        cells = {pair: draw() for pair in itertools.product(labels, repeat=2)}
        matches = {pair: rng.random() < 0.5 for pair in cells}
        out, into = ({label: draw() for label in labels} for _ in range(2))
        functions |= {
            f"{side}_subst_cost": lambda a, b, t=cells: t[a["label"], b["label"]],
            f"{side}_match": lambda a, b, t=matches: t[a["label"], b["label"]],
            f"{side}_del_cost": lambda a, t=out: t[a["label"]],
            f"{side}_ins_cost": lambda a, t=into: t[a["label"]],
        }
    return {name: function for name, function in functions.items() if rng.random() < 0.7}


def prices(functions, side):
    """A function of two attribute dicts, of which one may be None."""

    def price(a, b):
        if a is None or b is None:
            name, item = ("ins", b) if a is None else ("del", a)
            return functions.get(f"{side}_{name}_cost", lambda _: 1)(item)
        if f"{side}_subst_cost" in functions:
            return functions[f"{side}_subst_cost"](a, b)
        return 1 - functions.get(f"{side}_match", lambda *_: True)(a, b)

    return price


def matchings(sources, targets):
    for size in range(min(len(sources), len(targets)) + 1):
        for kept in itertools.combinations(sources, size):
            for images in itertools.permutations(targets, size):
                yield dict(zip(kept, images, strict=True))


def matching_cost(mapping, sources, targets, price):
    kept = sum(price(sources[u], targets[mapping[u]] if u in mapping else None) for u in sources)
    return kept + sum(price(None, targets[v]) for v in targets if v not in mapping.values())


def mapping_costs(g, h, functions):
    """The cost of every mapping of the nodes."""
    node, edge = prices(functions, "node"), prices(functions, "edge")
    ends = (lambda *both: both) if g.is_directed() else (lambda *both: frozenset(both))
    for mapping in matchings(list(g), list(h)):
        bundles = {}
        for side, graph in enumerate((g, h)):
            for at, (u, v, data) in enumerate(graph.edges(data=True)):
                images = (u, v) if side else (mapping.get(w, ("gone", w)) for w in (u, v))
                bundles.setdefault(ends(*images), ({}, {}))[side][at] = data
        edges = sum(
            min(matching_cost(m, old, new, edge) for m in matchings(list(old), list(new)))
            for old, new in bundles.values()
        )
        yield mapping, matching_cost(mapping, g.nodes, h.nodes, node) + edges


def brute_force(g, h, functions):
    return min(cost for _, cost in mapping_costs(g, h, functions))
