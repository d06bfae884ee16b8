"""The options that decide which graph an input becomes."""

import functools
import json
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

from . import _native


class Conventions(TypedDict, total=False):
    """How the input becomes labelled graphs. A kind of input passes over those it has no use for.

    Attributes:
        vertex_label: The attribute that labels vertices, or several. The default is the only one
            that they have, or else the one called "label". "id" takes the node ids.
        edge_label: The same for edges.
        ignore_vertex_labels: Treat all vertices as alike.
        ignore_edge_labels: Treat all edges as alike.
        directed: Take edges as arcs, where the input does not say.
        undirected: Take arcs as edges, whatever the input says.
        multigraph: Keep parallel edges, where the input does not say.
        keep_hydrogens: Make each hydrogen of a molecule a vertex.
        largest_fragment: Keep only the largest fragment of a molecule, which strips salts.
    """

    vertex_label: str | Sequence[str] | None
    edge_label: str | Sequence[str] | None
    ignore_vertex_labels: bool
    ignore_edge_labels: bool
    directed: bool
    undirected: bool
    multigraph: bool
    keep_hydrogens: bool
    largest_fragment: bool


class ReadOptions(Conventions, total=False):
    """The `Conventions`, and what only files need.

    Attributes:
        format: Such as "smiles" or "graphml". The default is to detect it.
        encoding: That of text without a byte-order mark, such as "windows-1252".
        skip_invalid: Pass over invalid records, with a warning. The others keep their names.
        smiles_column: The heading of the column that holds the SMILES, or its number from 1.
        name_column: The column, or the data item of an SDF, that holds the names.
        class_column: The one that holds the class labels.
    """

    format: str | None
    encoding: str | None
    skip_invalid: bool
    smiles_column: str | int | None
    name_column: str | int | None
    class_column: str | int | None


CONVENTIONS = Conventions.__optional_keys__
READ_OPTIONS = ReadOptions.__optional_keys__

_TEXTS = {"vertex_label", "edge_label", "format", "encoding"}
_CONFLICTS = [
    ("directed", "undirected"),
    ("vertex_label", "ignore_vertex_labels"),
    ("edge_label", "ignore_edge_labels"),
]


def checked(keywords: Mapping[str, Any], known: frozenset[str] = CONVENTIONS) -> dict[str, Any]:
    """The keywords that are set, in the form that a saved index keeps."""
    chosen = {}
    for name, value in keywords.items():
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is not None and (spelled := _spelled(name, value)) is not False:
            chosen[name] = spelled
    for one, other in _CONFLICTS:
        if one in chosen and other in chosen:
            raise ValueError(f"{one} and {other} exclude each other")
    return chosen


def _spelled(name: str, value: Any) -> str | bool:
    is_column = name.endswith("_column")
    if name not in _TEXTS and not is_column:
        if value not in (True, False):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return bool(value)
    if name.endswith("_label") and isinstance(value, list | tuple):
        return ",".join(value)
    if not (isinstance(value, str) or (is_column and type(value) is int)):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return str(value)


def reading(keywords: Mapping[str, Any]) -> _native.Reading:
    """The reader for keywords that have been checked."""
    return _reading(json.dumps(keywords) if keywords else "{}")


_reading = functools.lru_cache(maxsize=32)(_native.Reading)
