"""The types of the native module, whose sources in src/ hold the documentation."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Self, TypeAlias, final

from typing_extensions import disjoint_base

__all__ = [
    "VERSION",
    "Answer",
    "Batch",
    "Core",
    "Counts",
    "Distances",
    "Path",
    "Paths",
    "Storage",
    "build",
    "open_file",
    "view",
]

# Vertices and edges are strings or integers, as they were given.
_Vertex: TypeAlias = Any
_Edge: TypeAlias = Any
_End: TypeAlias = Hashable | Iterable[Hashable] | None
_EdgeTest: TypeAlias = Callable[[_Edge, _Vertex, _Vertex], object]
_VertexTest: TypeAlias = Callable[[_Vertex], object]

VERSION: str

@final
class Storage: ...

def build(
    edges: Any,
    columns: Sequence[str | int | None],
    vertices: Any,
    vertex_labels: Any,
    directed: bool,
    decimals: int | None,
) -> Storage: ...
def open_file(path: str | os.PathLike[str], verify: bool) -> Storage: ...
def view(
    vertex_count: int,
    offsets: Any,
    neighbours: Any,
    costs: Any,
    by_column: bool,
    directed: bool,
    label: str | None,
    decimals: int | None,
) -> Storage: ...

@disjoint_base
class Core:
    def __new__(cls, storage: Storage, objects: list[Any] | None = None) -> Self: ...
    def paths(
        self,
        query: str,
        source: _End = None,
        target: _End = None,
        *,
        pairs: Any = None,
        mode: Literal["walk", "trail", "acyclic", "simple"] = "walk",
        groups: int | None = 1,
        per_pair: int | None = None,
        cheapest: bool = False,
        max_length: int | None = None,
        gql: bool = False,
        ordered: bool = True,
        predicates: Mapping[str, _EdgeTest] | None = None,
        vertex_predicates: Mapping[str, _VertexTest] | None = None,
        edge_filter: _EdgeTest | None = None,
        vertex_filter: _VertexTest | None = None,
        edge_cost: Callable[[_Edge, _Vertex, _Vertex], float] | None = None,
        timeout: float | None = None,
        memory: int | None = None,
        threads: int = 1,
        progress: bool | Callable[[int, int, int], object] | None = None,
    ) -> Paths: ...
    def save(self, path: str | os.PathLike[str]) -> None: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    @property
    def labels(self) -> list[str]: ...
    @property
    def decimals(self) -> int: ...
    def __contains__(self, vertex: object, /) -> bool: ...

@final
class Path:
    @property
    def vertices(self) -> list[_Vertex]: ...
    @property
    def edges(self) -> list[_Edge]: ...
    @property
    def distance(self) -> float: ...
    @property
    def source(self) -> _Vertex: ...
    @property
    def target(self) -> _Vertex: ...
    @property
    def pair(self) -> int | None: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def _repr_html_(self) -> str: ...
    def _steps(self) -> list[tuple[list[str], bool, bool]]: ...

@final
class Batch:
    def __len__(self) -> int: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...

@disjoint_base
class Answer:
    def batches(self) -> Iterator[Batch]: ...
    def __arrow_c_schema__(self) -> object: ...
    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...

@final
class Distances(Answer):
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[_Vertex, _Vertex, float]: ...

@final
class Counts:
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[_Vertex, _Vertex, float, int]: ...
    @property
    def pair(self) -> int | None: ...

@final
class Paths(Answer):
    def __iter__(self) -> Self: ...
    def __next__(self) -> Path: ...
    def distances(self) -> Distances: ...
    def count(self) -> int: ...
    def counts(self) -> Counts: ...
    def edge_set(self) -> list[_Edge]: ...
    def seek(self, n: int) -> None: ...
    def resume_after(self, source: Hashable, target: Hashable, edges: Sequence[str | int]) -> None: ...
    def multiplicity(self) -> int: ...
    def bindings(self) -> Iterator[list[tuple[int, bool]]]: ...
    def stats(self) -> dict[str, int]: ...
    def copy(self) -> Paths: ...
    def _repr_html_(self) -> str: ...
