"""Labels: the caller's values, and the text by which they are compared."""

import enum
import numbers
from collections.abc import Sequence
from typing import Any, TypeAlias

from . import _native

Label: TypeAlias = "str | int | float | tuple[Label, ...] | None"

VERTEX, EDGE = 0, 1
SIDES = ("vertex", "edge")

_DEEPEST = 16
_PLAIN = frozenset({str, int, bool, type(None)})


def plain(value: Any, depth: int = 0) -> Label:
    """A value in Python's own immutable types. NaN is a missing label, as it is in files."""
    if type(value) in _PLAIN:
        label: Label = value
        return label
    if depth > _DEEPEST:
        raise ValueError("a label is nested too deeply, or holds itself")
    if isinstance(value, float):
        return float(value) if value == value else None
    if isinstance(value, tuple | list):
        return tuple(plain(part, depth + 1) for part in value)
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist(), depth + 1)
    if isinstance(value, enum.Enum):
        return value.name
    raise TypeError(
        f"a label is a string, a number, None or a tuple of those, not a {type(value).__name__}"
    )


def text(value: Any) -> str:
    """The text of any label."""
    return _native.texts([plain(value)])[0]


class Vocabulary:
    """The caller's value for the text of each label, on one side."""

    def __init__(self, values: dict[str, Label] | None = None) -> None:
        self.values: dict[str, Label] = values or {}

    def add(self, values: Sequence[Label]) -> None:
        """Takes in more labels. Those of one text must be equal, or a function would be misled."""
        for spelled, value in zip(_native.texts(values), values, strict=True):
            check_same(self.values.setdefault(spelled, value), value)


def check_same(known: Label, value: Label) -> None:
    """Refuses two values with one text, unless they are equal or are both that text."""
    if known != value and not (isinstance(known, str) and isinstance(value, str)):
        raise ValueError(
            f"the labels {known!r} and {value!r} count as one, so a cost function cannot be "
            "given both; write them alike"
        )
