"""Exact graph edit distance, and search for the graphs that are nearest under it.

>>> import embassi
>>> embassi.distance("CCO", "CCN")
1.0
>>> embassi.Database(["CCO ethanol", "CCCC butane"]).nearest("CCS", 1)
[Hit(id=0, name='ethanol', distance=1.0)]

A graph is a SMILES, an RDKit molecule, a graph of NetworkX, rustworkx or PyTorch Geometric, a
`Graph`, or a tuple of labels and edges. These keywords recur:

costs
    "unit", "mces", "common-bonds" or "subgraph"; the path of a cost file; or a `Costs`.
time_limit
    Seconds for each pair or query. One that is not proven by then raises `Stopped`.
threads
    How many threads to use. The default is one for each core.
progress
    True for a bar, or a function of how much is done and how much there is in all.
**conventions
    How the input becomes labelled graphs. See `Conventions`.
"""

from ._answers import Estimate, Hit, Link
from ._conventions import Conventions, ReadOptions
from ._converter import GraphLike
from ._costs import Costs, CostsLike, LabelCosts
from ._database import Database
from ._files import read, write
from ._graph import Graph
from ._matrix import myopic_mces, pairwise_distances
from ._native import VERSION as _VERSION
from ._pairs import distance, edit_path, optimal_paths
from ._path import Edit, EditPath
from ._stopped import BatchStopped, PairStopped, QueryStopped, Stopped, UnprovenWarning

__version__: str = _VERSION

__all__ = [
    "BatchStopped",
    "Conventions",
    "Costs",
    "CostsLike",
    "Database",
    "Edit",
    "EditPath",
    "Estimate",
    "Graph",
    "GraphLike",
    "Hit",
    "LabelCosts",
    "Link",
    "PairStopped",
    "QueryStopped",
    "ReadOptions",
    "Stopped",
    "UnprovenWarning",
    "distance",
    "edit_path",
    "myopic_mces",
    "optimal_paths",
    "pairwise_distances",
    "read",
    "write",
]
