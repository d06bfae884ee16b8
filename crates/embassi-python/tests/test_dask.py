import gzip
import math
import os
import pickle
import signal
import time

import dask.array as da
import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster
from support import hard_pair, molecules, table

import embassi
import embassi.dask
from embassi.dask import ShardedDatabase

GRAPHS, QUERIES = molecules(240), molecules(12, seed=1)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as own:
        yield own


def split(lines, count, folder):
    size = math.ceil(len(lines) / count)
    files = [folder / f"part-{at}.smi" for at in range(count)]
    for at, file in enumerate(files):
        file.write_text("\n".join(lines[at * size : (at + 1) * size]) + "\n")
    return files


def mapped():
    from embassi.dask import _shard

    return {key: id(database) for key, database in _shard._mapped.items()}


def kill_a_worker_once(client):
    """A progress function that kills, when the first batch is done, a worker of this cluster."""
    process, killed = next(iter(client.run(os.getpid).values())), []

    def report(done, total):
        if not killed and done < total:
            os.kill(process, signal.SIGKILL)
            killed.append(process)

    return report, killed


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"costs": "subgraph", "threshold": 3},
        {"costs": "mces", "threshold": 4, "myopic": True},
        {"costs": embassi.Costs(embassi.LabelCosts(relabel=lambda a, b: (a < b) / 2))},
    ],
)
def test_blocks_make_the_same_matrix(client, options):
    xs = GRAPHS[:15]
    for ys, chunks in ((None, 4), (None, (4, 9)), (QUERIES, None), ([], 4)):
        blocks = embassi.dask.pairwise_distances(xs, ys, chunks=chunks, **options)
        assert np.array_equal(blocks.compute(), embassi.pairwise_distances(xs, ys, **options))


def test_a_matrix_is_stored_resumed_and_reduced_by_dask(client, tmp_path):
    first, again = (embassi.dask.pairwise_distances(GRAPHS[:20], chunks=8) for _ in range(2))
    other = embassi.dask.pairwise_distances(GRAPHS[:20], threshold=1, chunks=8)
    assert first.name == again.name != other.name
    expected = embassi.pairwise_distances(GRAPHS[:20])
    da.to_npy_stack(tmp_path, first)
    assert np.array_equal(da.from_npy_stack(tmp_path).compute(), expected)
    assert np.array_equal(again.blocks[2, 0].compute(scheduler="threads"), expected[16:, :8])
    assert again.sum().compute() == expected.sum()


@pytest.mark.parametrize(
    "costs",
    ["unit", "subgraph", embassi.Costs(embassi.LabelCosts(relabel=lambda a, b: (a < b) / 2))],
)
def test_shards_answer_as_one_database(client, tmp_path, costs):
    whole = embassi.Database(GRAPHS, costs)
    with ShardedDatabase.build(
        split(GRAPHS, 3, tmp_path), tmp_path / "out", client, costs
    ) as shards:
        assert len(shards) == len(whole)
        assert shards.nearest_batch(QUERIES, 5) == whole.nearest_batch(QUERIES, 5)
        assert shards.range_batch(QUERIES, 4) == whole.range_batch(QUERIES, 4)
        for k in (0, 1, 1000):
            assert shards.nearest("CCS", k) == whole.nearest("CCS", k)
        assert shards.nearest("CCO", 9, radius=1) == whole.nearest("CCO", 9, radius=1)
        assert shards.range(QUERIES[0], 5) == whole.range(QUERIES[0], 5)
        assert shards.join(1) == whole.join(1)
        assert shards.nearest_batch([], 1) == []


def test_a_worker_keeps_its_shards_until_they_are_closed(client, tmp_path):
    shards = ShardedDatabase.build(split(GRAPHS, 4, tmp_path), tmp_path, client)
    before, expected = client.run(mapped), shards.nearest_batch(QUERIES, 2)
    assert sum(map(len, before.values())) >= 4
    assert all(before[w].items() <= now.items() for w, now in client.run(mapped).items())
    with pickle.loads(pickle.dumps(shards)) as copy:
        assert copy.nearest_batch(QUERIES, 2) == expected
    shards.close()
    assert not any(client.run(mapped).values())
    embassi.Database(["C"]).save(shards.paths[1])
    with pytest.raises(OSError, match="has changed"):
        shards.nearest("C", 1)
    shards.close()


def test_later_shards_get_the_kth_distance(client, tmp_path):
    # The hard graph is refuted at once within distance 0, and never settled without that bound.
    query, hard = hard_pair()
    paths = [tmp_path / name for name in "abc"]
    for path, graph in zip(paths, [query, query, hard], strict=True):
        embassi.Database([graph]).save(path)
    with ShardedDatabase(paths, client) as shards:
        assert shards.nearest(query, 1, time_limit=30) == [(0, "1", 0), (1, "2", 0)]
        with pytest.raises(embassi.QueryStopped) as caught:
            shards.nearest(query, 3, time_limit=0.3)
        assert [estimate.id for estimate in caught.value.best] == [0, 1, 2]


def test_ids_count_removed_graphs_and_unlike_shards_are_refused(client, tmp_path):
    first = embassi.Database(["C", "N"])
    first.remove(1)
    databases = [first, embassi.Database(["O"]), embassi.Database(["O"], "mces")]
    databases.append(embassi.Database(["O"], keep_hydrogens=True))
    a, b, c, d = paths = [tmp_path / name for name in "abcd"]
    for database, path in zip(databases, paths, strict=True):
        database.save(path)
    with ShardedDatabase([a, b], client) as shards:
        assert shards.range("O", 0) == [(2, "3", 0)]
    for bad, cause in (([a, c], "other costs"), ([a, d], "other options"), ([a, a], "twice")):
        with pytest.raises(ValueError, match=cause):
            ShardedDatabase(bad, client)
    with pytest.raises(FileNotFoundError):
        ShardedDatabase([a, tmp_path / "absent"], client)


def test_the_attribute_may_come_from_a_later_shard(client, tmp_path):
    def atom(**attributes):
        graph = nx.Graph()
        graph.add_node(0, **attributes)
        return graph

    paths = [tmp_path / name for name in "abc"]
    for path, graph in zip(paths, [atom(), atom(element="C"), atom(colour="C")], strict=True):
        embassi.Database([graph]).save(path)
    with ShardedDatabase(paths[:2], client) as shards:
        assert shards.range(atom(element="C", label="first"), 0) == [(1, "2", 0)]
    with pytest.raises(ValueError, match="other options"):
        ShardedDatabase(paths, client)


def test_a_killed_worker_costs_no_hit(client, tmp_path):
    queries, (report, killed) = molecules(200, seed=2), kill_a_worker_once(client)
    with ShardedDatabase.build(split(GRAPHS, 4, tmp_path), tmp_path, client) as shards:
        found = shards.nearest_batch(queries, 3, progress=report)
    assert killed
    assert found == embassi.Database(GRAPHS).nearest_batch(queries, 3)
    client.wait_for_workers(2, timeout=120)


@pytest.mark.exhaustive
def test_moses_in_eight_shards_gives_the_known_neighbours(client, data, tmp_path):
    lines = gzip.decompress((data / "graphs" / "moses.smi.gz").read_bytes()).decode().splitlines()
    queries = embassi.read(data / "nearest" / "leads.smi")
    known = [(q, g, float(d)) for q, g, d in table(data / "nearest" / "leads.k10.tsv")]
    with ShardedDatabase.build(split(lines, 8, tmp_path), tmp_path, client) as shards:
        report, killed = kill_a_worker_once(client)
        for progress in (False, report):
            start, found = time.monotonic(), shards.nearest_batch(queries, 10, progress=progress)
            rows = [
                (q.name, *hit[1:]) for q, hits in zip(queries, found, strict=True) for hit in hits
            ]
            assert rows == known
            print(f"{len(rows)} rows in {time.monotonic() - start:.1f} s, {len(killed)} killed")
    assert killed
