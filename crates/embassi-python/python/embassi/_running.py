"""The options of every long call, and its progress bar."""

import sys
from collections.abc import Callable
from typing import Any, Self, TypeAlias

from . import _checks

Report: TypeAlias = Callable[[float, float | None], object]
Progress: TypeAlias = bool | Report

MOST_THREADS = 1024
_BAR_WIDTH = 30


class Running:
    """What the native calls take. As a context manager it ends its bar."""

    __slots__ = ("report", "threads", "time_limit")

    def __init__(
        self,
        threads: int | None = None,
        time_limit: float | None = None,
        progress: Progress = False,
    ) -> None:
        self.threads = 0 if threads is None else _checks.count(threads, "threads", least=1)
        if self.threads > MOST_THREADS:
            raise ValueError(f"threads must be at most {MOST_THREADS}, not {threads}")
        self.time_limit = _checks.optional_number(time_limit, "time_limit")
        self.report: Report | None
        if isinstance(progress, bool):
            self.report = _Bar() if progress else None
        elif callable(progress):
            self.report = progress
        else:
            raise TypeError(f"progress must be True, False or a function, not {progress!r}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if isinstance(self.report, _Bar):
            self.report.close()


class _Bar:
    """The bar of tqdm, which suits notebooks, or else a line on standard error."""

    def __init__(self) -> None:
        self._tqdm: Any = None
        self._line = ""

    def __call__(self, done: float, total: float | None) -> None:
        try:
            from tqdm.auto import tqdm
        except ImportError:
            self._write(done, total)
            return
        if self._tqdm is None:
            self._tqdm = tqdm(total=_tidy(total))
        self._tqdm.total = _tidy(total)
        self._tqdm.update((_tidy(done) or 0) - self._tqdm.n)

    def _write(self, done: float, total: float | None) -> None:
        line = f"{_tidy(done)}"
        if total:
            bar = "#" * round(_BAR_WIDTH * min(done / total, 1))
            line = f"[{bar:{_BAR_WIDTH}}] {line}/{_tidy(total)}"
        if line != self._line:
            print(f"\r{line:{len(self._line)}}", end="", file=sys.stderr, flush=True)
        self._line = line

    def close(self) -> None:
        if self._tqdm is not None:
            self._tqdm.close()
        elif self._line:
            print(file=sys.stderr)


def _tidy(number: float | None) -> float | None:
    return int(number) if number is not None and float(number).is_integer() else number
