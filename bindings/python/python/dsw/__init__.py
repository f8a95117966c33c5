"""Path queries on graphs: every shortest or cheapest path that matches a pattern, exactly once.

>>> graph = Graph.from_edges([("a", "b", "road"), ("b", "c", "rail")], label=2)
>>> [path.vertices for path in graph.paths("road/rail+", "a")]
[['a', 'b', 'c']]
"""

from . import _dsw
from ._dsw import Answer, Batch, Counts, Distances, Path, Paths
from ._errors import (
    Error,
    FileFormatError,
    InfiniteError,
    InputError,
    LimitError,
    MemoryLimitError,
    QueryError,
    TimeLimitError,
    UnknownLabelWarning,
    UnknownVertexError,
)
from ._graph import Graph

__version__: str = _dsw.VERSION
__all__ = [
    "Answer",
    "Batch",
    "Counts",
    "Distances",
    "Error",
    "FileFormatError",
    "Graph",
    "InfiniteError",
    "InputError",
    "LimitError",
    "MemoryLimitError",
    "Path",
    "Paths",
    "QueryError",
    "TimeLimitError",
    "UnknownLabelWarning",
    "UnknownVertexError",
]
