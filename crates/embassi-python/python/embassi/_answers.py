"""What queries return."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ._stopped import BatchStopped, QueryStopped

Row: TypeAlias = tuple[int, str | None, float, float]
"""An id, the stored name, and a lower and an upper bound."""

RawAnswer: TypeAlias = tuple[list[Row], tuple[float | None, int] | None]
"""The rows; and if the query stopped, its complete radius and its count of oversize graphs."""


class Hit(NamedTuple):
    """A stored graph, and its exact distance from the query.

    Attributes:
        id: The count of graphs that were added before it.
        name: Its name, or else its position counted from 1, as the command line prints it.
        distance: The cost of the cheapest edit path from the query to it.
    """

    id: int
    name: str
    distance: float


class Estimate(NamedTuple):
    """A stored graph whose distance lies between two bounds. It is exact if they are equal."""

    id: int
    name: str
    lower_bound: float
    upper_bound: float


class Link(NamedTuple):
    """Two stored graphs that a join found close, by their ids and their names."""

    source: int
    target: int
    distance: float
    source_name: str
    target_name: str


def graph_name(id: int, stored: str | None) -> str:
    """The name by which results call a stored graph."""
    return stored or str(id + 1)


def single(answer: RawAnswer) -> list[Hit]:
    """The hits of one query."""
    outcome = _outcome(answer)
    if isinstance(outcome, QueryStopped):
        raise outcome
    return outcome


def batch(answers: Iterable[RawAnswer]) -> list[list[Hit]]:
    """The hits of each query."""
    outcomes = [_outcome(answer) for answer in answers]
    complete = [outcome for outcome in outcomes if isinstance(outcome, list)]
    if len(complete) < len(outcomes):
        raise BatchStopped(dict(enumerate(outcomes)))
    return complete


def links(answers: list[tuple[int, str | None, RawAnswer]]) -> list[Link]:
    """The pairs of a join, from the answer for each source."""
    if any(extent is not None for _, _, (_, extent) in answers):
        raise BatchStopped({source: _outcome(answer) for source, _, answer in answers})
    return [
        Link(source, target, distance, graph_name(source, name), graph_name(target, target_name))
        for source, name, (rows, _) in answers
        for target, target_name, _, distance in rows
    ]


def _outcome(answer: RawAnswer) -> list[Hit] | QueryStopped:
    rows, extent = answer
    if extent is None:
        return [Hit(id, graph_name(id, name), distance) for id, name, _, distance in rows]
    best = [Estimate(id, graph_name(id, name), lower, upper) for id, name, lower, upper in rows]
    return QueryStopped(best, *extent)
