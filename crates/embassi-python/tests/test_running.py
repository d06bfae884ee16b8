import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from support import hard_pair, molecules

import embassi

G, H = hard_pair()
ENDLESS = {
    "distance": lambda: embassi.distance(G, H),
    "paths": lambda: list(embassi.optimal_paths(G, H)),
    "matrix": lambda: embassi.pairwise_distances([G, H]),
    "nearest": lambda: embassi.Database([H]).nearest(G, 1),
    "batch": lambda: embassi.Database([H]).range_batch([G] * 9, 1000),
    "join": lambda: embassi.Database([G, H]).join(1000),
    "networkx": lambda: nx.graph_edit_distance(G, H, backend="embassi"),
}


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_a_call_and_its_threads(name):
    # A shell starts its background jobs with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only if the call has released the interpreter's lock.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            ENDLESS[name]()
    finally:
        signal.signal(signal.SIGINT, handler)
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.005:
            return
    pytest.fail("the search goes on")


def test_progress_is_reported_and_may_stop_a_call():
    reports = []
    embassi.Database(molecules(50)).nearest_batch(
        molecules(7), 1, progress=lambda *now: reports.append(now)
    )
    assert reports[-1] == (7, 7)

    def give_up(lower, upper):
        raise InterruptedError(lower, upper)

    with pytest.raises(InterruptedError):
        embassi.distance(G, H, progress=give_up)


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_the_bar_needs_no_other_package(has_tqdm, monkeypatch, capsys):
    if not has_tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    embassi.Database(["C"]).range_batch(["C"] * 12, 1, progress=True)
    assert "12/12" in capsys.readouterr().err


def test_threads_search_and_change_one_database():
    database, queries = embassi.Database(molecules(200)), molecules(10, seed=1)
    expected = database.range_batch(queries, 3)

    def change():
        for _ in range(30):
            database.remove(database.insert("S" * 40))

    with ThreadPoolExecutor(4) as pool:
        changes = pool.submit(change)
        answers = list(pool.map(database.range_batch, [queries] * 30, itertools.repeat(3)))
        changes.result()
    assert answers == [expected] * 30


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_searches_with_what_its_parent_has_used():
    graphs = molecules(300)
    database = embassi.Database(graphs)

    def work():
        matrix = embassi.pairwise_distances(graphs[:9]).tolist()
        database.remove(database.insert("C"))
        return database.nearest_batch(graphs[:9], 3), matrix, embassi.distance(*graphs[:2])

    expected = work()
    child = multiprocessing.get_context("fork").Process(target=lambda: os._exit(work() != expected))
    child.start()
    child.join(60)
    child.kill()
    assert child.exitcode == 0


def test_no_optional_package_is_imported():
    script = "import sys, embassi; embassi.pairwise_distances(['C', (1, [])]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"networkx", "rdkit", "rustworkx", "torch", "dask", "pandas", "tqdm"} & {*loaded}
