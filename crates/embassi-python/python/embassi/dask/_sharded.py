"""Search in saved indexes that are spread over a cluster's workers."""

import functools
import itertools
import math
import os
import uuid
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Self, Unpack

from distributed import Client, Future, as_completed, get_client

from .. import _answers, _checks
from .._answers import Hit, Link, RawAnswer
from .._checks import Path
from .._conventions import READ_OPTIONS, ReadOptions, checked
from .._converter import GraphLike
from .._costs import CostsLike, resolve
from .._graph import Graph
from .._labels import EDGE, VERTEX, Vocabulary
from .._pricing import Pricing
from .._provenance import Provenance
from .._running import Progress, Running
from . import _shard
from ._shard import Description, Question

# Several batches for each thread even out their times.
_BATCHES_PER_THREAD = 4
_LARGEST_BATCH = 256
# The sources of one task of a join.
_JOIN_RUN = 16_384


class ShardedDatabase:
    """Saved indexes that answer as one `embassi.Database` of all their graphs would.

    Ids count through the shards in order. A worker maps a shard when it first needs it, and keeps
    it until `close`. If a worker dies, Dask gives its tasks to the others.

    Args:
        paths: The saved indexes, on a file system that all workers share.
        client: By default, Dask's current one.
        costs: By default, those that the shards were saved with, which must be the same.
    """

    def __init__(
        self, paths: Iterable[Path], client: Client | None = None, costs: CostsLike = None
    ) -> None:
        self._paths = _absolute(paths)
        if not self._paths:
            raise ValueError("there must be at least one shard")
        if len(set(self._paths)) < len(self._paths):
            raise ValueError("a shard is listed twice")
        self._client = client or get_client()
        self._costs = None if costs is None else resolve(costs)
        self._token = uuid.uuid4().hex
        self._shards = self._place([None] * len(self._paths))
        try:
            described = [self._client.submit(_shard.describe, shard) for shard in self._shards]
            self._descriptions: list[Description] = self._client.gather(described)
            self._provenance = self._common_provenance()
        except BaseException:
            self.close()
            raise
        counts = (own.next_id for own in self._descriptions)
        self._offsets = list(itertools.accumulate(counts, initial=0))

    @classmethod
    def build(
        cls,
        files: Iterable[Path | Iterable[Path]],
        folder: Path,
        client: Client | None = None,
        costs: CostsLike = None,
        *,
        progress: Progress = False,
        **options: Unpack[ReadOptions],
    ) -> Self:
        """Indexes each file as one shard on the workers, and opens the shards.

        Args:
            files: Graph files that all workers can reach. A list among them makes one shard.
            folder: Where the shards go, as `shard-00000.embassi` and so on. It is made if need be.
            client: By default, Dask's current one.
            costs: A model's name, the path of a cost file, or a `Costs`.
            progress: True for a bar, or a function of the shards that are done and of all.
            **options: See `embassi.ReadOptions`.
        """
        client, model = client or get_client(), resolve(costs)
        running, keywords = Running(progress=progress), checked(options, READ_OPTIONS)
        groups = [_absolute(own) for own in _checks.one_or_several(files)]
        folder = os.path.abspath(os.fsdecode(folder))
        client.submit(os.makedirs, folder, exist_ok=True, pure=False).result()
        paths = [os.path.join(folder, f"shard-{at:05}.embassi") for at in range(len(groups))]
        tasks = [
            client.submit(_shard.build, group, path, model, keywords, pure=False)
            for group, path in zip(groups, paths, strict=True)
        ]
        _gather(client, tasks, running)
        return cls(paths, client, model if model._has_functions else None)

    @property
    def paths(self) -> list[str]:
        """The saved indexes, in order."""
        return list(self._paths)

    def __len__(self) -> int:
        return sum(own.graphs for own in self._descriptions)

    def __repr__(self) -> str:
        return f"<ShardedDatabase of {len(self)} graphs in {len(self._paths)} shards>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self._paths, None, self._costs)

    def close(self) -> None:
        """Has the workers unmap the shards. A later query maps them again."""
        self._shards = []
        if self._client.status == "running":
            self._client.run(_shard.forget, self._token, on_error="ignore")

    def range(
        self, query: GraphLike, radius: float, *, time_limit: float | None = None
    ) -> list[Hit]:
        """As `Database.range`. The time limit applies to each shard."""
        graph = self._provenance.converter().one(query)
        return _answers.single(self._search([graph], _ask(None, radius, time_limit), False)[0])

    def nearest(
        self,
        query: GraphLike,
        k: int,
        *,
        radius: float = math.inf,
        time_limit: float | None = None,
    ) -> list[Hit]:
        """As `Database.nearest`. The k-th distance so far limits the search in later shards."""
        question = _ask(_checks.count(k, "k"), radius, time_limit)
        graph = self._provenance.converter().one(query)
        return _answers.single(self._search([graph], question, False)[0])

    def range_batch(
        self,
        queries: Iterable[GraphLike],
        radius: float,
        *,
        time_limit: float | None = None,
        progress: Progress = False,
    ) -> list[list[Hit]]:
        """As `Database.range_batch`. A batch costs far less for each query than single calls do."""
        graphs = self._provenance.converter().many(queries)
        return _answers.batch(self._search(graphs, _ask(None, radius, time_limit), progress))

    def nearest_batch(
        self,
        queries: Iterable[GraphLike],
        k: int,
        *,
        radius: float = math.inf,
        time_limit: float | None = None,
        progress: Progress = False,
    ) -> list[list[Hit]]:
        """As `Database.nearest_batch`."""
        question = _ask(_checks.count(k, "k"), radius, time_limit)
        graphs = self._provenance.converter().many(queries)
        return _answers.batch(self._search(graphs, question, progress))

    def join(
        self, radius: float, *, time_limit: float | None = None, progress: Progress = False
    ) -> list[Link]:
        """As `Database.join`. Under symmetric costs each two shards meet once."""
        question, running = _ask(None, radius, time_limit), Running(progress=progress)
        is_symmetric, tasks = self._is_symmetric(), []
        for (i, source), (j, target) in itertools.product(enumerate(self._placed()), repeat=2):
            count = 0 if is_symmetric and j < i else self._descriptions[i].next_id
            for start in range(0, count, _JOIN_RUN):
                join = functools.partial(
                    _shard.join,
                    offsets=(self._offsets[i], self._offsets[j]),
                    ids=(start, start + _JOIN_RUN),
                    question=question,
                    is_symmetric=is_symmetric,
                )
                tasks.append(self._client.submit(join, source, target, pure=False))
        parts: dict[tuple[int, str | None], list[RawAnswer]] = defaultdict(list)
        for id, name, answer in itertools.chain(*_gather(self._client, tasks, running)):
            parts[id, name].append(answer)
        return _answers.links([(*key, _shard.merge(None, parts[key])) for key in sorted(parts)])

    def _search(
        self, queries: list[Graph], question: Question, progress: Progress
    ) -> list[RawAnswer]:
        """Each batch visits the shards in waves, and a k-NN wave knows the answers of those before.

        The waves are just wide enough to keep all threads busy. Batches begin at different shards.
        """
        running, client = Running(progress=progress), self._client
        shards = list(zip(self._placed(), self._offsets, strict=False))
        threads = max(sum(client.nthreads().values()), 1)
        wanted = 1 if question.k is None else threads * _BATCHES_PER_THREAD
        size = min(max(math.ceil(len(queries) / wanted), 1), _LARGEST_BATCH)
        batches = [tuple(queries[start : start + size]) for start in range(0, len(queries), size)]
        width = len(shards) if question.k is None else math.ceil(threads / max(len(batches), 1))
        tasks = []
        for number, batch in enumerate(batches):
            first, merged = number * len(shards) // len(batches), None
            route = shards[first:] + shards[:first]
            search = functools.partial(_shard.search, queries=batch, question=question)
            for start in range(0, len(route), width):
                wave = [
                    client.submit(search, shard, offset, earlier=merged, pure=False)
                    for shard, offset in route[start : start + width]
                ]
                merged = client.submit(_shard.merge_batches, question.k, merged, *wave, pure=False)
            tasks.append(merged)
        return list(itertools.chain(*_gather(client, tasks, running)))

    def _place(self, stamps: list[tuple[int, int] | None]) -> "list[Future[Any]]":
        return [
            self._client.submit(_shard.place, self._token, path, stamp, self._costs, pure=False)
            for path, stamp in zip(self._paths, stamps, strict=True)
        ]

    def _placed(self) -> "list[Future[Any]]":
        if not self._shards:
            self._shards = self._place([own.stamp for own in self._descriptions])
        return self._shards

    def _common_provenance(self) -> Provenance:
        """Refuses unlike shards. The first need not have the attributes that later ones use."""
        first = self._descriptions[0]
        common = Provenance({"conventions": first.provenance.conventions})
        for path, own in zip(self._paths, self._descriptions, strict=True):
            if self._costs is None and own.costs._inner.to_bytes() != first.costs._inner.to_bytes():
                raise ValueError(f"{path} has other costs than {self._paths[0]}; pass `costs`")
            if not common.agrees_with(own.provenance):
                raise ValueError(f"{path} was read with other options than the shards before it")
            common.adopt_attributes(own.provenance)
        return common

    def _is_symmetric(self) -> bool:
        labels = [Vocabulary(), Vocabulary()]
        for own in self._descriptions:
            for side, vocabulary in enumerate(own.provenance.vocabularies(own.labels)):
                labels[side].values.update(vocabulary.values)
        pricing = Pricing(self._descriptions[0].costs)
        pricing.admit(labels, labels)
        return pricing.native.is_symmetric(list(labels[VERTEX].values), list(labels[EDGE].values))


def _ask(k: int | None, radius: float, time_limit: float | None) -> Question:
    time_limit = _checks.optional_number(time_limit, "time_limit")
    return Question(k, _checks.number(radius, "radius"), time_limit)


def _absolute(paths: Any) -> list[str]:
    """Workers may run in other folders."""
    return [os.path.abspath(os.fsdecode(path)) for path in _checks.one_or_several(paths)]


def _gather(client: Client, tasks: list[Any], running: Running) -> list[Any]:
    """The results of some tasks. An exception or Ctrl-C cancels those that have not begun."""
    try:
        with running:
            if running.report is not None:
                for done, task in enumerate(as_completed(tasks, loop=client.loop), 1):
                    if task.status == "error":
                        break
                    running.report(done, len(tasks))
            results: list[Any] = client.gather(tasks)
    except BaseException:
        client.cancel(tasks)
        raise
    return results
