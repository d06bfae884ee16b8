"""Distance matrices."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Unpack

from . import _checks, _native, _pricing
from ._conventions import Conventions, checked
from ._converter import Converter, GraphLike
from ._costs import CostsLike, resolve
from ._graph import Graph
from ._running import Progress, Running

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Measure(NamedTuple):
    """What the cells of a matrix hold. With no costs it is the myopic MCES distance."""

    costs: _native.Costs | None
    threshold: float | None

    def matrix(
        self, rows: list[_native.Graph], columns: list[_native.Graph] | None, running: Running
    ) -> "NDArray[np.float64]":
        """The matrix from the rows to the columns, or to themselves."""
        # The native code cannot report a failure to load it.
        import numpy  # noqa: F401

        with running:
            cells = _native.matrix(rows, columns, self.costs, self.threshold, running)
        return cells.reshape(len(rows), len(rows if columns is None else columns))


def prepare(
    xs: Iterable[GraphLike],
    ys: Iterable[GraphLike] | None,
    costs: CostsLike,
    threshold: float | None,
    myopic: bool,
    threads: int | None,
    conventions: Conventions,
) -> tuple[list[Graph], list[Graph] | None, Measure]:
    """The rows, the columns and the measure that the arguments stand for."""
    threshold = _checks.optional_number(threshold, "threshold")
    model = resolve("mces" if myopic and costs is None else costs)
    if myopic and (model._inner.name != "mces" or threshold is None):
        raise ValueError('myopic=True needs costs="mces" and a threshold')
    converter = Converter(checked(conventions))
    rows = converter.many(xs, threads)
    columns = None if ys is None or ys is xs else converter.many(ys, threads)
    priced = None if myopic else _pricing.among(model, [*rows, *(columns or ())]).native
    return rows, columns, Measure(priced, threshold)


def natives(graphs: list[Graph]) -> list[_native.Graph]:
    """The graphs as the native code takes them."""
    return [graph._inner for graph in graphs]


def pairwise_distances(
    xs: Iterable[GraphLike],
    ys: Iterable[GraphLike] | None = None,
    costs: CostsLike = None,
    threshold: float | None = None,
    *,
    myopic: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
    **conventions: Unpack[Conventions],
) -> "NDArray[np.float64]":
    """The distance from each graph of `xs` to each of `ys`, or of `xs`.

    Args:
        xs: The graphs of the rows.
        ys: The graphs of the columns.
        costs: A model's name, the path of a cost file, or a `Costs`. By default each edit costs 1.
        threshold: A cell beyond it is infinity. An index then rules out most pairs.
        myopic: With the costs "mces" and a threshold: a cell is that of `myopic_mces`.
        time_limit: Seconds for each pair. One that is unproven by then, or too large, is NaN.
        threads: The default is one for each core.
        progress: True for a bar, or a function of the pairs that are done and of all.
        **conventions: See `Conventions`.

    >>> pairwise_distances(["CCO", "CCCCO"], ["CCN"], threshold=3).tolist()
    [[1.0], [inf]]
    """
    running = Running(threads, time_limit, progress)
    rows, columns, measure = prepare(xs, ys, costs, threshold, myopic, threads, conventions)
    return measure.matrix(natives(rows), None if columns is None else natives(columns), running)


def myopic_mces(
    a: GraphLike,
    b: GraphLike,
    threshold: float = 10,
    *,
    threads: int | None = None,
    **conventions: Unpack[Conventions],
) -> float:
    """The myopic MCES distance of two molecules, by Kretschmer et al.

    It is the distance under the costs "mces" if that is at most `threshold`, and otherwise a lower
    bound that is at least the threshold. For many pairs, or a time limit, use `pairwise_distances`.

    >>> myopic_mces("CC(=O)O", "CCO")
    2.0
    """
    converter = Converter(checked(conventions))
    measure = Measure(None, _checks.number(threshold, "threshold"))
    cells = measure.matrix([converter.one(a)._inner], [converter.one(b)._inner], Running(threads))
    if math.isnan(cells[0, 0]):
        raise ValueError("the molecules are too large for an exact distance")
    return float(cells[0, 0])
