"""What is known when a search ends unproven. It is raised, so it cannot pass for an answer."""

from typing import TYPE_CHECKING

from ._path import EditPath

if TYPE_CHECKING:
    from ._answers import Estimate, Hit


class Stopped(Exception):  # noqa: N818
    """A search reached its time limit, or met a graph too large to verify."""


class PairStopped(Stopped):
    """The distance of a pair is known only to lie between two bounds.

    Attributes:
        lower_bound: No edit path costs less.
        upper_bound: The cost of `path`.
        path: The cheapest edit path that was found.
    """

    def __init__(self, path: EditPath) -> None:
        super().__init__(path)
        self.path, self.lower_bound, self.upper_bound = path, path.lower_bound, path.cost

    def __str__(self) -> str:
        return f"time is up, with the distance between {self.lower_bound} and {self.upper_bound}"


class QueryStopped(Stopped):
    """The answer to a query may be incomplete.

    Attributes:
        best: The best graphs so far. Those of a range query are certainly within its radius.
        complete_radius: No graph is missing up to here. None if even one at distance 0 may be.
        oversize: How many graphs were left unproven because they, or the query, were too large.
    """

    def __init__(
        self, best: "list[Estimate]", complete_radius: float | None, oversize: int
    ) -> None:
        super().__init__(best, complete_radius, oversize)
        self.best, self.complete_radius, self.oversize = best, complete_radius, oversize

    def __str__(self) -> str:
        cause = "a graph is too large to verify" if self.oversize else "time is up"
        if self.complete_radius is None:
            return f"{cause}, and the answer is not known to be complete even at radius 0"
        return f"{cause}, and the answer is complete only up to radius {self.complete_radius}"


class BatchStopped(Stopped):
    """Some queries of a batch or a join were stopped. The others are complete.

    Attributes:
        answers: The hits of each query by its position, or why it has none. In a join the keys
            are the ids of the sources, and those with no target are left out.
    """

    def __init__(self, answers: "dict[int, list[Hit] | QueryStopped]") -> None:
        super().__init__(answers)
        self.answers = answers

    def __str__(self) -> str:
        stopped = {at: own for at, own in self.answers.items() if isinstance(own, QueryStopped)}
        first = "".join(f"; for query {at}, {own}" for at, own in list(stopped.items())[:1])
        return f"{len(stopped)} of the queries were stopped{first}"


class UnprovenWarning(RuntimeWarning):
    """The NetworkX backend reached its timeout, and returns the best so far as NetworkX does."""
