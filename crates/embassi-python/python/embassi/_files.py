"""Reading and writing graph files."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Unpack

from . import _checks, _native
from ._checks import Path
from ._conventions import CONVENTIONS, READ_OPTIONS, Conventions, ReadOptions, checked, reading
from ._converter import Converter, GraphLike
from ._graph import Graph
from ._running import Progress, Running

_FORMATS = {".graphml": "graphml", ".gspan": "gspan", ".txt": "gspan"}


def read(
    paths: Path | Iterable[Path],
    *,
    columns: Sequence[str] = (),
    threads: int | None = None,
    progress: Progress = False,
    **options: Unpack[ReadOptions],
) -> list[Graph]:
    """The graphs of one or several files, folders or archives, in any format of the command line.

    Args:
        paths: They may be compressed.
        columns: The columns, data items or attributes to keep as `Graph.columns`.
        threads: How many parse molecules.
        progress: True for a counter, or a function of the count and None.
        **options: See `ReadOptions`.

    Raises:
        OSError: A file cannot be read.
        ValueError: It is malformed. The message has the line and the cause.
    """
    keywords = checked(options, READ_OPTIONS)
    columns = [columns] if isinstance(columns, str) else list(columns)
    with Running(threads, progress=progress) as running:
        reader = reading(keywords | {"columns": columns})
        records, summary = reader.read(_checks.graph_files(paths), running)
    origin = finish(summary, keywords)
    graphs = []
    for native, name, is_molecule, (class_label, ids, values) in records:
        graph = Graph._of(native, name, is_molecule)
        graph._class_label, graph._ids, graph._origin = class_label, ids, origin
        graph._columns = dict(zip(columns, values, strict=True)) if columns else None
        graphs.append(graph)
    for column in columns if graphs else ():
        if all(graph.columns[column] is None for graph in graphs):
            raise ValueError(f"no graph has the column, data item or attribute {column!r}")
    return graphs


def finish(summary: "_native._Summary", keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the readers' warnings, and returns how the graphs were read."""
    for warning in summary["warnings"]:
        _checks.warn(warning)
    conventions = {name: value for name, value in keywords.items() if name in CONVENTIONS}
    facts = {name: value for name, value in summary.items() if name != "warnings"}
    return facts | {"conventions": conventions}


def write(
    graphs: Iterable[GraphLike],
    path: Path,
    *,
    format: str | None = None,
    **conventions: Unpack[Conventions],
) -> None:
    """Writes graphs, with their vertices numbered from 0. A failure leaves the old file whole.

    Args:
        graphs: What to write.
        path: Where to.
        format: "graphml" or "gspan". By default the name tells: .graphml, or .txt or .gspan.
        **conventions: See `Conventions`.
    """
    name = os.fsdecode(path)
    format = format or _FORMATS.get(os.path.splitext(name)[1].lower())
    if format is None:
        raise ValueError(f'cannot tell the format of {name!r}; pass format="graphml" or "gspan"')
    converted = Converter(checked(conventions)).many(graphs)
    if format == "gspan":
        if any(graph.is_directed for graph in converted):
            _checks.warn("gSpan text holds no direction; read it with directed=True")
        if any(graph._inner.has_parallel_edges for graph in converted):
            _checks.warn("gSpan text declares no parallel edges; read it with multigraph=True")
    records = [(graph._inner, graph.name or "", graph.class_label or "") for graph in converted]
    _native.write(records, name, format, Running(1))
