"""Checks of arguments, with errors that name them."""

import math
import operator
import os
import sys
import warnings
from collections.abc import Iterable
from typing import Any, TypeAlias

Path: TypeAlias = str | os.PathLike[str]

_INDEX_MAGIC = b"\x89EMBASSI"


def number(value: Any, name: str) -> float:
    """A number that is not negative. It may be infinite."""
    if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    try:
        real = float(value)
    except OverflowError:
        real = math.inf if value > 0 else -math.inf
    if not real >= 0:
        raise ValueError(f"{name} must be a number that is not negative, not {value!r}")
    return real + 0.0


def optional_number(value: Any, name: str) -> float | None:
    """A number that is not negative, or None."""
    return None if value is None else number(value, name)


def cost(value: Any, name: str) -> float:
    """A finite number that is not negative."""
    real = number(value, name)
    if real == math.inf:
        raise ValueError(f"{name} must be finite; to forbid an edit, make it dear")
    return real


def count(value: Any, name: str, least: int = 0) -> int:
    """A whole number. One too large for the machine is as good as the largest."""
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if whole < least:
        raise ValueError(f"{name} must be at least {least}, not {whole}")
    return min(whole, sys.maxsize)


def existing(path: Path) -> str:
    """A path that is there. Asking first gives the system's own exception."""
    text = os.fsdecode(path)
    os.stat(text)
    return text


def one_or_several(paths: Any) -> list[Any]:
    """A path by itself stands for a list of one."""
    return [paths] if isinstance(paths, str | bytes | os.PathLike) else list(paths)


def graph_files(paths: Path | Iterable[Path]) -> list[str]:
    """One path or several. The readers would take a saved index for damaged text."""
    files = [existing(path) for path in one_or_several(paths)]
    for path in filter(os.path.isfile, files):
        with open(path, "rb") as file:
            if file.read(len(_INDEX_MAGIC)) == _INDEX_MAGIC:
                raise ValueError(f"{path} is a saved index, which Database.open opens")
    return files


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the caller's line, however deep the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("embassi.", "networkx.")
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
