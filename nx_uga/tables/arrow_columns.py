"""Arrow columns in which no value or type changes, where PyArrow's own calls would fail at that."""

from datetime import date, timedelta
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from nx_uga._support.messages import shown
from nx_uga.core.types import Indices
from nx_uga.errors import warn
from nx_uga.tables.spelling import is_missing

PANDAS_NOTES = {b"pandas", b"PANDAS_ATTRS"}
# Polars and DuckDB can export text in the view types, which few of Arrow's kernels accept.
_PLAIN = {"string_view": pa.large_string(), "binary_view": pa.large_binary()}


def as_frame(source: pa.Table) -> pd.DataFrame:
    """The same columns, of which none is copied or converted, with the metadata as ``attrs``."""
    columns = dict(enumerate(map(pd.arrays.ArrowExtensionArray, source.columns)))
    frame = pd.DataFrame(columns, copy=False).set_axis(source.column_names, axis=1)
    frame.attrs = {
        key.decode(errors="replace"): value.decode(errors="replace")
        for key, value in (source.schema.metadata or {}).items()
        if key not in PANDAS_NOTES
    }
    for bound in frame.attrs.keys() & {"uga_lower", "uga_upper"}:
        frame.attrs[bound] = float(frame.attrs[bound])
    return frame


def take(column: pa.ChunkedArray, rows: Indices) -> Any:
    try:
        return column.cast(_PLAIN.get(str(column.type), column.type)).take(rows).cast(column.type)
    except pa.ArrowNotImplementedError:  # a view inside a list or a struct
        return pa.array([column[row].as_py() for row in rows.tolist()], column.type)


def take_series(column: pd.Series, rows: Indices) -> pd.Series:
    if not isinstance(column.dtype, pd.ArrowDtype):
        return column.take(rows)
    taken = pd.arrays.ArrowExtensionArray(take(column.array.__arrow_array__(), rows))
    return pd.Series(taken, column.index.take(rows))


def to_array(name: str, values: Any) -> pa.Array:
    """Warns if values of several types had to change to share one."""
    try:
        if values.dtype != object:
            return pa.array(values)
        values = values.tolist()
        if set(map(type, values)) != {str}:
            values = list(map(_plain, values))
        array = pa.array(values, _exact_type(values))
    except (pa.ArrowException, OverflowError, TypeError) as error:
        raise ValueError(f"the column {name!r} fits no Arrow type: {error}") from None
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1 and not all(issubclass(kind, Number) for kind in kinds):
        for value, kept in zip(values, array.to_pylist(), strict=True):
            if isinstance(value, str | date) and value != kept:
                warn(f"the column {name!r} mixes types, so {shown(value)} became {shown(kept)}")
                break
    return array


def _plain(value: Any) -> Any:
    """Arrow takes NumPy's times only in some units, and only in one at a time."""
    if isinstance(value, np.datetime64):
        value = value.item() if value.dtype == "M8[D]" else pd.Timestamp(value)
    elif isinstance(value, np.timedelta64):
        value = pd.Timedelta(value)
    return None if is_missing(value) or value is pd.NaT else value


def _exact_type(values: list[Any]) -> Any:
    """None where Arrow infers it. It would cut times to microseconds, and knows no uint64."""
    kinds = set(map(type, values))
    if kinds & {pd.Timestamp, pd.Timedelta}:
        for value in values:
            if getattr(value, "nanosecond", 0) or getattr(value, "nanoseconds", 0):
                is_span = isinstance(value, timedelta)
                return (
                    pa.duration("ns") if is_span else pa.timestamp("ns", pa.scalar(value).type.tz)
                )
    if kinds - {type(None)} == {int} and max(filter(None, values), default=0) >= 2**63:
        return pa.uint64()
    return None
