"""Times the Python package. Each workload prints its seconds, and then rows as the command does."""

import os
import sys
import time
from collections.abc import Iterable
from typing import Any

import embassi

NETWORKX_SECONDS = 10


def show(seconds: float, rows: Iterable[tuple[Any, ...]] = ()) -> None:
    """The seconds stand in place of the header."""
    print(seconds, *("\t".join(map(str, row)) for row in rows), sep="\n")


def hits(queries: list[embassi.Graph], answers: list[list[embassi.Hit]]) -> list[tuple[Any, ...]]:
    """A row for each hit."""
    pairs = zip(queries, answers, strict=True)
    return [(query.name, hit.name, hit.distance) for query, own in pairs for hit in own]


def pairs(backend: str, a: str, b: str) -> None:
    """The same call on NetworkX's graphs. A pair that is stopped gets the lower bound 0."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    import networkx as nx

    def convert(graph: embassi.Graph) -> Any:
        own = nx.Graph(name=graph.name)
        own.add_nodes_from((at, {"label": label}) for at, label in enumerate(graph.vertex_labels))
        own.add_edges_from((u, v, {"label": label}) for u, v, label in graph.edges)
        return own

    def match(one: dict[str, str], other: dict[str, str]) -> bool:
        return one["label"] == other["label"]

    options = {"backend": backend, "timeout": NETWORKX_SECONDS}
    # Both import more on their first call.
    nx.graph_edit_distance(nx.path_graph(2), nx.path_graph(3), **options)
    total, rows = 0.0, []
    for g, h in zip(map(convert, embassi.read(a)), map(convert, embassi.read(b)), strict=True):
        start = time.perf_counter()
        distance = nx.graph_edit_distance(g, h, match, match, **options)
        seconds = time.perf_counter() - start
        total += min(seconds, NETWORKX_SECONDS)
        rows.append((g.name, h.name, distance, distance if seconds < NETWORKX_SECONDS else 0))
    show(total, rows)


def search(kind: str, index: str, file: str, amount: str) -> None:
    """From opening the index to having the hits, on two threads."""
    start = time.perf_counter()
    database, queries = embassi.Database.open(index, threads=2), embassi.read(file)
    batch = database.range_batch if kind == "range" else database.nearest_batch
    answers = batch(queries, int(amount), threads=2)
    show(time.perf_counter() - start, hits(queries, answers))


def matrix(file: str, out: str, threads: str) -> None:
    """From reading the graphs to having written the matrix."""
    import numpy as np

    start = time.perf_counter()
    np.save(out, embassi.pairwise_distances(embassi.read(file), threads=int(threads)))
    show(time.perf_counter() - start)


def cluster(workers: int) -> Any:
    """Worker processes of one thread each, which have imported the package."""
    from distributed import Client

    client = Client(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    client.run(exec, "import embassi.dask")
    return client


def blocks(file: str, out: str, workers: str) -> None:
    """The same matrix by way of Dask."""
    import numpy as np

    from embassi.dask import pairwise_distances

    with cluster(int(workers)):
        start = time.perf_counter()
        np.save(out, pairwise_distances(embassi.read(file)).compute())
        show(time.perf_counter() - start)


def build(folder: str, *files: str) -> None:
    """A shard for each file, on two workers."""
    from embassi.dask import ShardedDatabase

    with cluster(2) as client:
        start = time.perf_counter()
        ShardedDatabase.build(files, folder, client)
        show(time.perf_counter() - start)


def shards(kind: str, folder: str, file: str, amount: str, calls: str) -> None:
    """Queries in open shards on two workers, as a batch or one by one."""
    from embassi.dask import ShardedDatabase

    queries = embassi.read(file)
    with cluster(2) as client:
        paths = sorted(os.path.join(folder, name) for name in os.listdir(folder))
        database = ShardedDatabase(paths, client)
        batch = database.range_batch if kind == "range" else database.nearest_batch
        batches = [queries] if calls == "batch" else [[query] for query in queries]
        start = time.perf_counter()
        answers = [answer for own in batches for answer in batch(own, int(amount))]
        show(time.perf_counter() - start, hits(queries, answers))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
