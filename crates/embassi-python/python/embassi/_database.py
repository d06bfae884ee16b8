"""The database."""

import math
import operator
import os
import threading
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Self, Unpack

from . import _answers, _checks, _files, _native, _pricing
from ._answers import Hit, Link, RawAnswer
from ._checks import Path
from ._conventions import READ_OPTIONS, Conventions, ReadOptions, checked, reading
from ._converter import GraphLike, check_collection
from ._costs import Costs, CostsLike, resolve
from ._graph import Graph
from ._labels import Vocabulary
from ._pairs import Comparison
from ._path import EditPath
from ._pricing import Pricing
from ._provenance import Provenance
from ._running import Progress, Running

_MOST_IDS = 2**32


class Database:
    """Graphs that are indexed for exact search. Distances run from the query to the stored graph.

    Args:
        graphs: Each one's id is its position, counted from 0.
        costs: A model's name, the path of a cost file, or a `Costs`. By default each edit costs 1.
        names: One for each graph, in place of their own.
        threads: The default is one for each core.
        progress: True for a bar, or a function of how much is done and of all.
        **conventions: See `Conventions`. Queries and later graphs follow them too.

    It is a collection of ids, and `db[id]` is a `Graph`. Threads may share it.

    >>> db = Database(["CCO", "CCN", "CCCCO"], names=["ethanol", "ethylamine", "butanol"])
    >>> [(hit.name, hit.distance) for hit in db.range("OCC", 1)]
    [('ethanol', 0.0), ('ethylamine', 1.0)]
    """

    def __init__(
        self,
        graphs: Iterable[GraphLike] = (),
        costs: CostsLike = None,
        *,
        names: Iterable[object] | None = None,
        threads: int | None = None,
        progress: Progress = False,
        **conventions: Unpack[Conventions],
    ) -> None:
        running, model = Running(threads, progress=progress), resolve(costs)
        provenance = Provenance({"conventions": checked(conventions)})
        check_collection(graphs)
        given = list(graphs)
        provenance.adopt(given)
        converter = provenance.converter()
        items: Sequence[Graph | str] = (
            converter.many(given, threads)
            if model._has_functions
            else converter.all_but_smiles(given)
        )
        converted = {id: item for id, item in enumerate(items) if isinstance(item, Graph)}
        pricing = _pricing.among(model, converted.values())
        entries: list[tuple[str | _native.Graph, str | None]] = [
            (item, name) if isinstance(item, str) else (item._inner, name or item.name)
            for item, name in zip(items, _names(names, len(items)), strict=True)
        ]
        with running:
            native = _native.Database.build(entries, converter.reading, pricing.native, running)
        provenance.note(items, converter)
        self._begin(native, provenance, pricing)
        for id, graph in converted.items():
            self._keep_vertex_ids(id, graph)

    def _begin(self, native: _native.Database, provenance: Provenance, pricing: Pricing) -> None:
        self._inner, self._provenance, self._pricing = native, provenance, pricing
        self._vertex_ids: dict[int, Sequence[Hashable]] = {}
        self._lock = threading.RLock()
        # An index that is saved again unchanged keeps its metadata, whoever wrote that.
        self._is_noted = False

    @classmethod
    def read(
        cls,
        paths: Path | Iterable[Path],
        costs: CostsLike = None,
        *,
        threads: int | None = None,
        progress: Progress = False,
        **options: Unpack[ReadOptions],
    ) -> Self:
        """Indexes the graphs of one or several files as they stream in. See `embassi.read`."""
        return cls._read(paths, resolve(costs), Running(threads, progress=progress), options)

    @classmethod
    def _read(
        cls,
        paths: Path | Iterable[Path],
        costs: Costs,
        running: Running,
        options: ReadOptions,
        names_by_file: bool = False,
    ) -> Self:
        keywords, files = checked(options, READ_OPTIONS), _checks.graph_files(paths)
        # Functions can be asked only once the labels are known.
        first = resolve(None) if costs._has_functions else costs
        with running:
            native, summary = _native.Database.read(
                files, names_by_file, reading(keywords), first._inner, running
            )
        database = cls.__new__(cls)
        database._begin(native, Provenance(_files.finish(summary, keywords)), Pricing(first))
        if costs._has_functions:
            database._load(database._to_bytes(), costs, Running(running.threads or None))
        return database

    @classmethod
    def open(cls, path: Path, costs: CostsLike = None, *, threads: int | None = None) -> Self:
        """Opens an index that `save` or the command line wrote, with its own costs or with others.

        The file is mapped into memory. It may be replaced or deleted meanwhile, but not written to.
        """
        database = cls.__new__(cls)
        model = None if costs is None else resolve(costs)
        database._load(_checks.existing(path), model, Running(threads))
        return database

    def _load(self, source: str | bytes, costs: Costs | None, running: Running) -> None:
        pricing = None if costs is None else Pricing(costs)
        if pricing and pricing.costs._has_functions:
            labels, metadata = _native.saved_labels(source, running)
            vocabularies = Provenance.parse(metadata).vocabularies(labels)
            pricing.admit(vocabularies, vocabularies)
        self._restore(source, pricing, running)

    def _restore(self, source: str | bytes, pricing: Pricing | None, running: Running) -> None:
        native = _native.Database.open(source, pricing.native if pricing else None, running)
        provenance = Provenance.parse(native.metadata())
        self._begin(native, provenance, pricing or Pricing(Costs._of(native.costs())))
        self._is_noted = True

    def save(self, path: Path, *, threads: int | None = None) -> None:
        """Writes a saved index, which the command line reads too. A failure leaves the old file.

        Vertex ids are not saved. Nor are costs with functions, which `open` must be given again.
        """
        with self._lock:
            self._note_provenance()
            self._inner.save(os.fsdecode(path), not self.costs._has_functions, Running(threads))

    def _note_provenance(self) -> None:
        if not self._is_noted:
            is_named = self.costs._inner.name is not None
            metadata = self._provenance.to_bytes(self._inner.labels(), is_named)
            self._inner.set_metadata(metadata, Running())
            self._is_noted = True

    def _to_bytes(self) -> bytes:
        self._note_provenance()
        return self._inner.to_bytes(Running())

    def __getstate__(self) -> tuple[bytes, Pricing, dict[int, Sequence[Hashable]]]:
        with self._lock:
            return self._to_bytes(), self._pricing.copy(), dict(self._vertex_ids)

    def __setstate__(self, state: tuple[bytes, Pricing, dict[int, Sequence[Hashable]]]) -> None:
        self._restore(state[0], state[1], Running())
        self._vertex_ids = state[2]

    @property
    def costs(self) -> Costs:
        """The costs that it searches under."""
        return self._pricing.costs

    def __len__(self) -> int:
        return len(self._inner)

    def __iter__(self) -> Iterator[int]:
        return iter(self._inner.ids())

    def __contains__(self, id: Any) -> bool:
        return hasattr(id, "__index__") and 0 <= id < _MOST_IDS and self._inner.contains(id)

    def __getitem__(self, id: int) -> Graph:
        id = operator.index(id)
        found = self._inner.get(id) if 0 <= id < _MOST_IDS else None
        if found is None:
            raise KeyError(id)
        graph = self._provenance.restore(found[0], _answers.graph_name(id, found[1]))
        graph._ids = self._vertex_ids.get(id)
        return graph

    def __repr__(self) -> str:
        return f"<Database of {len(self)} graphs>"

    def insert(self, graph: GraphLike, name: str | None = None) -> int:
        """Adds a graph and returns its id, which no other has had. A refusal changes nothing."""
        with self._lock:
            converter = self._provenance.converter()
            converted = converter.one(graph)
            labels = self._pricing.vocabularies([converted])
            self._admit(labels, labels)
            name = converted.name if name is None else str(name)
            id = self._inner.insert(converted._inner, name or "", Running())
            self._provenance.note([converted], converter)
            self._keep_vertex_ids(id, converted)
            self._is_noted = False
        return id

    def remove(self, id: int) -> None:
        """Removes a graph. No other's id changes.

        Raises:
            ValueError: No graph has this id.
        """
        id = _checks.count(id, "id")
        with self._lock:
            if not self._inner.remove(id, Running()):
                raise ValueError(f"no graph has the id {id}")
            self._vertex_ids.pop(id, None)

    def range(
        self,
        query: GraphLike,
        radius: float,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: Progress = False,
    ) -> list[Hit]:
        """Every graph at most `radius` from `query`, sorted by distance and then by id.

        Raises:
            QueryStopped: `time_limit` seconds have passed. It has what was found and proven.
        """
        running, radius = Running(threads, time_limit, progress), _checks.number(radius, "radius")
        graph = self._provenance.converter().one(query)
        return _answers.single(self._search([graph], None, [radius], running)[0])

    def nearest(
        self,
        query: GraphLike,
        k: int,
        *,
        radius: float = math.inf,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: Progress = False,
    ) -> list[Hit]:
        """The `k` graphs nearest to `query` and all that tie with the last, as `range` sorts them.

        With a `radius`, only those of them that are within it.

        Raises:
            QueryStopped: `time_limit` seconds have passed. It has what was found and proven.
        """
        running, radius = Running(threads, time_limit, progress), _checks.number(radius, "radius")
        graph = self._provenance.converter().one(query)
        return _answers.single(self._search([graph], _checks.count(k, "k"), [radius], running)[0])

    def range_batch(
        self,
        queries: Iterable[GraphLike],
        radius: float,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: Progress = False,
    ) -> list[list[Hit]]:
        """`range` for each query, on all threads.

        Raises:
            BatchStopped: Some query took over `time_limit` seconds. It has all the answers.
        """
        running, radius = Running(threads, time_limit, progress), _checks.number(radius, "radius")
        graphs = self._provenance.converter().many(queries, threads)
        return _answers.batch(self._search(graphs, None, [radius] * len(graphs), running))

    def nearest_batch(
        self,
        queries: Iterable[GraphLike],
        k: int,
        *,
        radius: float = math.inf,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: Progress = False,
    ) -> list[list[Hit]]:
        """`nearest` for each query, on all threads.

        Raises:
            BatchStopped: Some query took over `time_limit` seconds. It has all the answers.
        """
        running, radius = Running(threads, time_limit, progress), _checks.number(radius, "radius")
        k, graphs = _checks.count(k, "k"), self._provenance.converter().many(queries, threads)
        return _answers.batch(self._search(graphs, k, [radius] * len(graphs), running))

    def join(
        self,
        radius: float,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: Progress = False,
    ) -> list[Link]:
        """Every pair of stored graphs within `radius`, sorted by source, distance and target.

        Under symmetric costs each pair is listed once, with the lower id as its source. Otherwise
        each direction is a pair of its own.

        Raises:
            BatchStopped: Some source took over `time_limit` seconds. It has all the answers.
        """
        radius, native = _checks.number(radius, "radius"), self._inner
        is_symmetric = self._pricing.native.is_symmetric(*native.labels())
        with Running(threads, time_limit, progress) as running:
            answers = native.join(native, (0, native.next_id()), radius, is_symmetric, running)
        return _answers.links(answers)

    def edit_path(
        self,
        query: GraphLike,
        id: int,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
    ) -> EditPath:
        """A cheapest edit path from `query` to a stored graph, such as a hit. See `distance`."""
        if _checks.count(id, "id") not in self:
            raise ValueError(f"no graph has the id {id}")
        graph = self._provenance.converter().one(query)
        self._admit(self._pricing.vocabularies([graph]), None)
        comparison = Comparison(graph, self[id], self._pricing.native, None)
        path = comparison.run(None, Running(threads, time_limit))
        assert path is not None, "there is no threshold"
        return path

    def _search(
        self, queries: list[Graph], k: int | None, radii: Sequence[float], running: Running
    ) -> list[RawAnswer]:
        self._admit(self._pricing.vocabularies(queries), None)
        questions = [(q._inner, k, radius) for q, radius in zip(queries, radii, strict=True)]
        with running:
            return self._inner.search(questions, running)

    def _admit(self, sources: Sequence[Vocabulary], targets: Sequence[Vocabulary] | None) -> None:
        if self.costs._has_functions:
            with self._lock:
                self._pricing.admit(sources, targets)
                self._inner.extend_costs(self._pricing.native)

    def _keep_vertex_ids(self, id: int, graph: Graph) -> None:
        if graph._ids is not None and any(own != at for at, own in enumerate(graph._ids)):
            self._vertex_ids[id] = graph._ids


def _names(names: Iterable[object] | None, count: int) -> list[str | None]:
    if names is None:
        return [None] * count
    if isinstance(names, str):
        raise TypeError("names must have one name for each graph, and not be a string")
    texts = [None if name is None else str(name) for name in names]
    if len(texts) != count:
        raise ValueError(f"there are {count} graphs, but {len(texts)} names")
    return texts
