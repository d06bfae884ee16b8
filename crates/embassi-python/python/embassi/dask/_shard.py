"""What runs on the workers: one shard, and the tasks on it."""

import math
import os
import threading
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from .._answers import RawAnswer
from .._conventions import ReadOptions
from .._costs import Costs
from .._database import Database
from .._graph import Graph
from .._provenance import Provenance
from .._running import Running

# The shards that this process has mapped, by the token of their `ShardedDatabase` and their path.
_mapped: dict[tuple[str, str], Database] = {}
_opening: dict[tuple[str, str], threading.Lock] = defaultdict(threading.Lock)


@dataclass(frozen=True)
class Shard:
    """A saved index that every worker can reach. Moving it to a worker moves only its path."""

    token: str
    path: str
    stamp: tuple[int, int]
    costs: Costs | None

    def __sizeof__(self) -> int:
        # Another worker would have to read it all, which Dask should weigh as it does a transfer.
        return self.stamp[0]

    def database(self) -> Database:
        """It is mapped on first use, and kept."""
        key = (self.token, self.path)
        with _opening[key]:
            if key not in _mapped:
                database = Database.open(self.path, self.costs, threads=1)
                if stamp(self.path) != self.stamp:
                    raise OSError(f"{self.path} has changed since the shards were opened")
                _mapped[key] = database
            return _mapped[key]


class Description(NamedTuple):
    """What the client must know of a shard."""

    stamp: tuple[int, int]
    graphs: int
    next_id: int
    labels: list[list[str]]
    provenance: Provenance
    costs: Costs


class Question(NamedTuple):
    """What all queries of a batch ask. A range query has no `k`."""

    k: int | None
    radius: float
    time_limit: float | None


def stamp(path: str) -> tuple[int, int]:
    """The size and the time of a file, which tell whether it is still the same."""
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


def build(files: list[str], path: str, costs: Costs, options: ReadOptions) -> None:
    """Saving replaces a file all at once, so Dask may run this again, or twice."""
    # Once a record is skipped, positions within a file would no longer tell graphs apart.
    names_by_file = options.get("skip_invalid", False)
    Database._read(files, costs, Running(1), options, names_by_file).save(path, threads=1)


def place(token: str, path: str, known: tuple[int, int] | None, costs: Costs | None) -> Shard:
    """Maps a shard on the worker that Dask chooses for it."""
    shard = Shard(token, path, known or stamp(path), costs)
    shard.database()
    return shard


def describe(shard: Shard) -> Description:
    """What the client must know of a shard."""
    database = shard.database()
    inner = database._inner
    return Description(
        shard.stamp,
        len(inner),
        inner.next_id(),
        inner.labels(),
        database._provenance,
        database.costs,
    )


def forget(token: str) -> None:
    """Unmaps the shards of one `ShardedDatabase`."""
    for key in list(_opening):
        if key[0] == token:
            _mapped.pop(key, None)
            _opening.pop(key, None)


def search(
    shard: Shard,
    offset: int,
    queries: tuple[Graph, ...],
    question: Question,
    earlier: list[RawAnswer] | None,
) -> list[RawAnswer]:
    """The answers of one shard, no farther than the k-th distance of the earlier ones."""
    k, radius, time_limit = question
    radii = [min(radius, _kth(answer, k)) for answer in earlier or ()] or [radius] * len(queries)
    answers = shard.database()._search(list(queries), k, radii, Running(1, time_limit))
    return [_shifted(answer, offset) for answer in answers]


def join(
    source: Shard,
    target: Shard,
    offsets: tuple[int, int],
    ids: tuple[int, int],
    question: Question,
    is_symmetric: bool,
) -> list[tuple[int, str | None, RawAnswer]]:
    """The answers of one shard to a run of the graphs of another, or of itself."""
    sources, targets = source.database(), target.database()
    if targets.costs._has_functions:
        targets._admit(sources._provenance.vocabularies(sources._inner.labels()), None)
    running = Running(1, question.time_limit)
    answers = targets._inner.join(sources._inner, ids, question.radius, is_symmetric, running)
    return [(offsets[0] + id, name, _shifted(answer, offsets[1])) for id, name, answer in answers]


def merge_batches(k: int | None, *batches: list[RawAnswer] | None) -> list[RawAnswer]:
    """The answers of several shards to a batch of queries, as those of one."""
    return [merge(k, answers) for answers in zip(*filter(None, batches), strict=True)]


def merge(k: int | None, answers: tuple[RawAnswer, ...] | list[RawAnswer]) -> RawAnswer:
    """The answers of several shards to one query, as that of one."""
    rows = sorted((row for own, _ in answers for row in own), key=lambda row: (row[3], row[0]))
    kth = _kth((rows, None), k)
    rows = [row for row in rows if row[3] <= kth]
    extents = [extent for _, extent in answers if extent is not None]
    if not extents:
        return rows, None
    radii = [radius for radius, _ in extents if radius is not None]
    complete_radius = min(radii) if len(radii) == len(extents) else None
    return rows, (complete_radius, sum(oversize for _, oversize in extents))


def _kth(answer: RawAnswer, k: int | None) -> float:
    rows = answer[0]
    return rows[k - 1][3] if k and len(rows) >= k else math.inf


def _shifted(answer: RawAnswer, offset: int) -> RawAnswer:
    return [(offset + id, name, lower, upper) for id, name, lower, upper in answer[0]], answer[1]
