"""Finds the wanted columns in each kind of table. src/table.rs reads them.

No optional package is imported here: whoever holds its objects has imported it already.
"""

import array
import decimal
import numbers
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from collections.abc import Set as AbstractSet
from typing import Any

from ._errors import InputError

# A column's name, its position, or None if it is not wanted.
Wanted = Sequence[str | int | None]
Lists = list[list[Any] | None]


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def offers_arrow(table: object) -> bool:
    return hasattr(type(table), "__arrow_c_stream__") or hasattr(type(table), "__arrow_c_array__")


def select(table: Any, wanted: Wanted) -> tuple[Any, Wanted | None]:
    """Gives an Arrow table and what is wanted of it, or else the wanted columns as lists and None."""
    if is_instance(table, "pandas", "DataFrame"):
        return frame_as_arrow(table, wanted) or (lists(table, wanted), None)
    return (table, wanted) if offers_arrow(table) else (lists(table, wanted), None)


def places(names: Sequence[Any], wanted: Wanted) -> list[int | None]:
    def place(column: str | int) -> int:
        if names.count(column) > 1:
            raise InputError(f"the table has several columns named {column!r}")
        if column in names:
            return names.index(column)
        if isinstance(column, int) and 0 <= column < len(names):
            return column
        raise InputError(f"the table has no column {column!r}; its columns are {list(names)}")

    return [None if column is None else place(column) for column in wanted]


def frame_as_arrow(frame: Any, wanted: Wanted) -> tuple[Any, Wanted] | None:
    """Converts only the wanted columns. It gives None without pyarrow, or if one mixes types."""
    found = places(list(frame.columns), wanted)
    try:
        import pyarrow
    except ImportError:
        return None
    try:
        table = pyarrow.table({str(place): frame.iloc[:, place] for place in found if place is not None})
    except (pyarrow.ArrowException, OverflowError, UnicodeError):
        return None
    return table, [None if place is None else str(place) for place in found]


def lists(table: Any, wanted: Wanted) -> Lists:
    if is_instance(table, "pandas", "DataFrame"):
        found = places(list(table.columns), wanted)
        return [None if place is None else series_values(table.iloc[:, place]) for place in found]
    # The edges of a networkx graph are a set of tuples, and also a mapping to their attributes.
    if isinstance(table, Mapping) and not isinstance(table, AbstractSet):
        return mapping_columns(table, wanted)
    if fields := getattr(getattr(table, "dtype", None), "names", None):
        return mapping_columns({name: table[name] for name in fields}, wanted)
    if isinstance(table, str | bytes | os.PathLike) or not isinstance(table, Iterable):
        raise TypeError(f"a table or a list of tuples is needed, not {type(table).__name__}")
    if is_instance(table, "networkx", "Graph"):
        raise TypeError("this is not a table; use Graph.from_networkx")
    if hasattr(table, "tocsr"):
        raise TypeError("this is not a table; use Graph.from_scipy")
    return row_columns(as_list(table), wanted)


def as_list(values: Any) -> list[Any]:
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(values, method):
            items = list(getattr(values, method)())
            kind = str(getattr(values, "dtype", getattr(values, "type", "")))
            return list(map(narrowed, items)) if kind.lower() in ("float32", "float") else items
    return list(values)


def narrowed(value: Any) -> Any:
    """Undoes the widening of a 32-bit float, so that its 0.1 stays 0.1."""
    if not isinstance(value, float):
        return value
    decimals = (float(f"{value:.{digits}g}") for digits in range(6, 10))
    return next((near for near in decimals if array.array("f", [near])[0] == value), value)


def series_values(series: Any) -> list[Any]:
    return [None if missing else value for value, missing in zip(as_list(series), series.isna(), strict=True)]


def mapping_columns(table: Mapping[Any, Any], wanted: Wanted) -> Lists:
    names = list(table)
    columns = [None if place is None else as_list(table[names[place]]) for place in places(names, wanted)]
    lengths = {len(column) for column in columns if column is not None}
    if len(lengths) > 1:
        raise InputError(f"the columns differ in length: {sorted(lengths)}")
    return columns


def row_columns(rows: list[Any], wanted: Wanted) -> Lists:
    """Plain tuples have no names, so named columns are taken in the order in which they are wanted."""
    first = rows[0] if rows else None
    fields = getattr(first, "_fields", None) or getattr(first, "__fields__", None)
    keys: Sequence[Any]
    if isinstance(first, Mapping):
        keys = wanted
    elif fields:
        keys = places(list(fields), wanted)
    else:
        given = [column for column in wanted if isinstance(column, int)]
        free = (place for place in range(len(wanted)) if place not in given)
        keys = [next(free) if isinstance(column, str) else column for column in wanted]
        if isinstance(first, Sized) and not isinstance(first, str | bytes):
            refuse_guess(len(first), wanted, keys)
    # A string can be indexed, but "ab" is not an edge.
    if not any(issubclass(kind, str | bytes) for kind in set(map(type, rows))):
        try:
            return [None if key is None else [row[key] for row in rows] for key in keys]
        except (LookupError, TypeError):
            pass
    raise InputError(next(row_faults(rows, keys)))


def refuse_guess(width: int, wanted: Wanted, keys: Sequence[Any]) -> None:
    """With no label wanted, the cost in (source, target, x, y) might be either x or y. So might an id."""
    if width > sum(column is not None for column in wanted):
        for place, column in enumerate(wanted):
            if isinstance(column, str) and None in wanted[2:place]:
                raise InputError(
                    f"plain tuples have no names, and {column!r} could be several of their {width} fields; "
                    f"give its position from 0, such as {keys[place]}"
                )


def row_faults(rows: list[Any], keys: Sequence[Any]) -> Iterator[str]:
    for number, row in enumerate(rows):
        if isinstance(row, str | bytes) or not hasattr(row, "__getitem__"):
            yield f"row {number} is {row!r}, which is not a tuple"
        for key in keys:
            try:
                _ = key is None or row[key]
            except (LookupError, TypeError):
                yield f"row {number} is {row!r}, which has no field {key!r}"


def listed(ends: Any) -> list[Any] | None:
    """The vertices in a collection, or None if `ends` is not one."""
    if hasattr(ends, "columns"):
        raise InputError("an end is a vertex or a list of vertices; give a table as pairs=")
    if isinstance(ends, bytes) or not isinstance(ends, Iterable) or getattr(ends, "ndim", 1) == 0:
        return None
    return as_list(ends)


def plain(value: Any) -> Any:
    """The int, float or list that `value` stands for, or else `value` itself."""
    if is_instance(value, "numpy", "floating"):
        # Its shortest digits, so that a 32-bit 0.1 stays 0.1.
        return float(str(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value)
    if is_instance(value, "pyarrow", "Scalar"):
        return value.as_py()
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if isinstance(value, tuple) or (is_instance(value, "numpy", "ndarray") and value.ndim == 1):
        return as_list(value)
    return value
