"""Matrices and searches on many machines, by way of Dask. It needs the extra `embassi[dask]`.

Scheduling, retries and transport are Dask's own.
"""

try:
    import dask.array as _array  # noqa: F401
    import distributed as _distributed  # noqa: F401
except ImportError as error:
    raise ImportError("embassi.dask needs Dask; install the extra embassi[dask]") from error

from ._matrix import pairwise_distances
from ._sharded import ShardedDatabase

__all__ = ["ShardedDatabase", "pairwise_distances"]
