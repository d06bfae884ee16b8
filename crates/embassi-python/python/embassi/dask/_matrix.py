"""A distance matrix as a Dask array."""

import functools
import hashlib
import itertools
import math
import pickle
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np
from dask.array.core import Array
from numpy.typing import NDArray

from .. import _checks
from .._conventions import Conventions
from .._converter import GraphLike
from .._costs import CostsLike
from .._graph import Graph
from .._matrix import Measure, natives, prepare
from .._running import Running

# By default: enough blocks to keep workers evenly busy, yet each worth a task and at most 8 MB.
_BLOCKS = 256
_LEAST_SIDE = 32
_MOST_SIDE = 1000


def pairwise_distances(
    xs: Iterable[GraphLike],
    ys: Iterable[GraphLike] | None = None,
    costs: CostsLike = None,
    threshold: float | None = None,
    *,
    myopic: bool = False,
    time_limit: float | None = None,
    chunks: int | tuple[int, int] | None = None,
    **conventions: Unpack[Conventions],
) -> Array:
    """`embassi.pairwise_distances` as a lazy array, with one task on one thread for each block.

    The graphs are converted here and now, and cost functions are called here. Under symmetric
    costs a square matrix computes only the blocks on and above its diagonal. The same arguments
    give the same blocks and task keys in any process, so a run can be resumed.

    Args:
        xs: The graphs of the rows.
        ys: The graphs of the columns, if they are others.
        costs: A model's name, the path of a cost file, or a `Costs`.
        threshold: A cell beyond it is infinity.
        myopic: With the costs "mces" and a threshold: a cell is that of `embassi.myopic_mces`.
        time_limit: Seconds for each pair. One that is unproven by then, or too large, is NaN.
        chunks: The side of a block, or its height and width. The default is 32 to 1,000.
        **conventions: See `embassi.Conventions`.
    """
    time_limit = _checks.optional_number(time_limit, "time_limit")
    rows, columns, measure = prepare(xs, ys, costs, threshold, myopic, None, conventions)
    height, width = _block_shape(chunks, len(rows), len(rows if columns is None else columns))
    is_square = columns is None and height == width
    row_runs = _runs(rows, height)
    column_runs = row_runs if is_square else _runs(rows if columns is None else columns, width)
    is_mirrored = is_square and _is_symmetric(measure, rows)

    keys = [[key for key, _, _ in runs] for runs in (row_runs, column_runs)]
    name = f"distances-{_digest(pickle.dumps((measure, time_limit, is_square, keys)))}"
    tasks: dict[Any, Any] = {key: graphs for key, graphs, _ in row_runs + column_runs}
    tasks[f"measure-{name}"] = pickle.dumps(measure)
    block = functools.partial(_block, time_limit=time_limit)
    for (i, row_key), (j, column_key) in itertools.product(*map(enumerate, keys)):
        if is_mirrored and j < i:
            tasks[name, i, j] = (np.transpose, (name, j, i))
        else:
            targets = None if is_square and i == j else column_key
            tasks[name, i, j] = (block, f"measure-{name}", row_key, targets)
    sizes = tuple(tuple(size for _, _, size in runs) for runs in (row_runs, column_runs))
    return Array(tasks, name, sizes, meta=np.empty((0, 0)))


def _block(
    measure: bytes, rows: bytes, columns: bytes | None, time_limit: float | None
) -> NDArray[np.float64]:
    own: Measure = pickle.loads(measure)
    targets = None if columns is None else pickle.loads(columns)
    return own.matrix(pickle.loads(rows), targets, Running(1, time_limit))


def _block_shape(chunks: int | tuple[int, int] | None, height: int, width: int) -> tuple[int, int]:
    if chunks is None:
        side = math.ceil(math.sqrt(height * width / _BLOCKS))
        chunks = min(max(side, _LEAST_SIDE), _MOST_SIDE)
    sides = chunks if isinstance(chunks, tuple) else (chunks, chunks)
    if len(sides) != 2:
        raise ValueError(f"chunks must be a number or two, not {chunks!r}")
    return _checks.count(sides[0], "chunks", 1), _checks.count(sides[1], "chunks", 1)


def _runs(graphs: list[Graph], size: int) -> list[tuple[str, bytes, int]]:
    """The key, the pickle and the length of each run. As bytes, Dask need not look inside."""
    runs = [natives(graphs[start : start + size]) for start in range(0, len(graphs) or 1, size)]
    pickles = [(pickle.dumps(run), len(run)) for run in runs]
    return [(f"graphs-{_digest(data)}", data, length) for data, length in pickles]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _is_symmetric(measure: Measure, graphs: list[Graph]) -> bool:
    if measure.costs is None:
        return True
    vertex = {label for graph in graphs for label in graph._inner.vertex_labels()}
    edge = {label for graph in graphs for _, _, label in graph._inner.edges()}
    return measure.costs.is_symmetric(list(vertex), list(edge))
