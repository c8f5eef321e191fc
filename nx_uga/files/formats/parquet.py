"""Edge tables in Parquet."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from nx_uga._support.messages import note
from nx_uga.core.types import Report
from nx_uga.files.attributes import (
    name_texts,
    note_isolated,
    note_left_out,
    scalar_columns,
    value_types,
    weighted_columns,
)
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.limits import check_table_size
from nx_uga.tables.arrow_columns import as_frame, text_attributes, to_array
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.frames import FrameTable
from nx_uga.tables.guesses.matrices import same_labels
from nx_uga.tables.network import (
    ENDS,
    MEASUREMENTS,
    Attributes,
    Network,
    objects,
    to_columns,
    to_records,
)
from nx_uga.tables.reading import edge_rows

_INDEX_COLUMNS = ("__index_level_", "__null_dask_index__")  # as pandas and Dask store theirs


@contextmanager
def opened(stream: Any) -> Iterator[pq.ParquetFile]:
    try:
        yield pq.ParquetFile(stream)
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"the Parquet data is truncated or damaged ({error})") from None


def table(data: bytes, options: ReadOptions, report: Report) -> FrameTable:
    with opened(pa.BufferReader(data)) as file:
        check_table_size(file.metadata.num_rows, file.metadata.num_columns)
        return as_table(file.read())


def as_table(stored: pa.Table, first_row: int = 0) -> FrameTable:
    """Without the unnamed index of a DataFrame, unless that labels the rows of a matrix."""
    names = stored.column_names
    visible = [i for i, name in enumerate(names) if not name.startswith(_INDEX_COLUMNS)]
    whole = FrameTable(as_frame(stored), first_row)
    if len(names) == len(whole) + 1 and same_labels(whole.head(-1, len(whole)), names[:-1]):
        return whole
    return FrameTable(whole.frame.iloc[:, visible], first_row)


def read(data: bytes, options: ReadOptions, report: Report) -> EdgeRows:
    """The graph's attributes are ``DataFrame.attrs``, or the measurements of an Arrow result."""
    rows, schema = (
        edge_rows(table(data, options, report), options),
        pq.read_schema(pa.BufferReader(data)),
    )
    stored = json.loads((schema.metadata or {}).get(b"PANDAS_ATTRS", b"{}"))
    measured = {key: x for key, x in text_attributes(schema).items() if key in MEASUREMENTS}
    return replace(rows, attributes=(stored if isinstance(stored, dict) else {}) | measured)


def write_parquet_graph(network: Network, stream: IO[bytes]) -> None:
    note_isolated("Parquet", network)
    note_left_out("Parquet", node=network.node_columns)
    names = parquet_names(network)
    edges = weighted_columns(network, ENDS, "Parquet")
    attributes = scalar_columns(to_columns([network.attributes]), "Parquet")[0]
    columns = {"source": names[network.u], "target": names[network.v], **edges}
    write_parquet(columns, stream, *to_records(attributes, 1))


def parquet_names(network: Network) -> NDArray[Any]:
    if value_types(network.names) == {int} and np.abs(network.names).max() < 2**63:
        return network.names.astype(np.int64)
    return objects(name_texts(network))


def write_parquet(columns: Attributes, stream: IO[bytes], attributes: dict[str, Any]) -> None:
    arrays = {}
    for key, values in columns.items():
        try:
            arrays[key] = to_array(key, values)
        except ValueError:
            note(f"Parquet cannot hold the values of {key!r}, which were written as text")
            arrays[key] = pa.array(None if value is None else str(value) for value in values)
    table = pa.table(arrays, metadata={"PANDAS_ATTRS": json.dumps(attributes)})
    pq.write_table(table, stream)
