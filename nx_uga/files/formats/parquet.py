"""Edge tables in Parquet."""

import json
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from nx_uga._support.messages import listed, note
from nx_uga.adapters.base import MEASUREMENTS
from nx_uga.adapters.column_names import choose_ends, find_column, named_ends
from nx_uga.adapters.table import number_nodes
from nx_uga.core.types import Indices, Report
from nx_uga.files.formats.adjacency_table import heads_matrix, matrix_listing, same_labels
from nx_uga.files.model.names import kept_apart, number_integers
from nx_uga.files.model.network import Columns, Listing, Network, objects, to_columns, to_records
from nx_uga.files.model.values import (
    name_texts,
    note_isolated,
    note_left_out,
    renamed,
    scalar_columns,
    value_types,
)
from nx_uga.files.model.weights import choose_weight
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.limits import check_table_size
from nx_uga.files.sniffing.node_columns import note_table_of_nodes, note_two_kinds
from nx_uga.files.sniffing.projected_columns import with_projected_ends
from nx_uga.files.sniffing.row_numbers import has_row_numbers

INDEX_COLUMNS = ("__index_level_", "__null_dask_index__")  # as pandas and Dask store theirs


def read_parquet(data: bytes, options: ReadOptions, report: Report) -> Listing:
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        check_table_size(file.metadata.num_rows, file.metadata.num_columns)
        table = file.read()
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"the Parquet data is truncated or damaged ({error})") from None
    names = table.column_names
    if options.project is not None:
        options = with_projected_ends(
            [x * (not x.startswith(INDEX_COLUMNS)) for x in names], options
        )
    if options.source is None and (matrix := _as_matrix(table)):
        return matrix
    visible = [name for name in names if not name.startswith(INDEX_COLUMNS)]
    if options.source is None and has_row_numbers(visible, lambda i: _array(table.column(i))):
        ends = 1, 2
    else:
        ends = choose_ends(names, options.source, options.target)
    if options.source is None and len(names) > 2 and not named_ends(names):
        note(f"took {listed(names[end] for end in ends)} for the nodes; see `source=COLUMN`")
    source, target = (table.column(end).to_pandas() for end in ends)
    if options.project is None:
        listing = Listing(*_numbered(source, target), "row {}".format)
    else:
        if target.isna().any():  # such a row names a node that is in no group
            target = target.astype(object).where(target.notna(), "")
        (nodes, u, _), (groups, v, _) = _numbered(source, source), _numbered(target, target)
        listing = kept_apart(nodes, groups, u, v, "row {}".format)
    columns = {
        name: _array(table.column(i))
        for i, name in enumerate(names)
        if i not in ends and not name.startswith(INDEX_COLUMNS)
    }
    wanted = options.weight
    if wanted is not None and wanted != "auto":
        wanted = names[find_column(names, wanted)]
    listing.edge_columns, listing.weight = columns, choose_weight(columns, wanted)
    listing.attributes, listing.ends = _stored_attributes(table.schema.metadata or {}), ends
    if options.source is None:
        note_table_of_nodes(listing, names)
    note_two_kinds(listing, names)
    return listing


def _numbered(source: Any, target: Any) -> tuple[NDArray[Any], Indices, Indices]:
    if source.dtype.kind == target.dtype.kind == "i":
        return number_integers(source.to_numpy(), target.to_numpy())
    index, u, v = number_nodes(source, target)
    return objects(index.tolist()), u, v


def _as_matrix(table: Any) -> Listing | None:
    """The rows' labels may be pandas' index, which is stored last, or the first column."""
    n, names = table.num_rows, table.column_names
    if n < 2 or len(names) - n not in (0, 1):
        return None
    labels = None
    for at in (n, 0) if len(names) > n else ():
        texts, others = list(map(str, table.column(at).to_pylist())), names[:at] + names[at + 1 :]
        if (alike := same_labels(texts, others)) or names[at].startswith(INDEX_COLUMNS):
            table, names, labels = table.remove_column(at), others, texts if alike else None
            break
    tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean
    if len(names) > n or not all(any(test(kind) for test in tests) for kind in table.schema.types):
        return None
    columns = [column.cast("double", safe=False).to_numpy() for column in table.columns]
    columns = [np.where(np.isnan(column), 0, column) for column in columns]
    if labels is None and not heads_matrix(names, lambda i, j: str(columns[j][i])):
        return None
    rows = [np.flatnonzero(column) for column in columns]
    weights = [column[filled] for column, filled in zip(columns, rows, strict=True)]
    return matrix_listing(labels or names, names, rows, weights, "row {}".format)


def _array(column: Any) -> NDArray[Any]:
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    return column.to_numpy() if numeric and not column.null_count else objects(column.to_pylist())


def _stored_attributes(metadata: dict[bytes, bytes]) -> dict[str, Any]:
    """What pandas keeps of ``DataFrame.attrs``, and the measurements of an Arrow result."""
    stored = json.loads(metadata.get(b"PANDAS_ATTRS", b"{}"))
    attributes = stored if isinstance(stored, dict) else {}
    for key in MEASUREMENTS:
        if text := metadata.get(key.encode(), b"").decode():
            attributes[key] = text if key == "uga_method" else float(text)
    return attributes


def write_parquet_graph(network: Network, stream: IO[bytes]) -> None:
    note_isolated("Parquet", network)
    note_left_out("Parquet", node=network.node_columns)
    names = parquet_names(network)
    edges = renamed(network.weighted_columns, ("source", "target"), "Parquet")
    attributes = scalar_columns(to_columns([network.attributes]), "Parquet")[0]
    columns = {"source": names[network.u], "target": names[network.v], **edges}
    write_parquet(columns, stream, *to_records(attributes, 1))


def parquet_names(network: Network) -> NDArray[Any]:
    if value_types(network.names) == {int} and np.abs(network.names).max() < 2**63:
        return network.names.astype(np.int64)
    return objects(name_texts(network))


def write_parquet(columns: Columns, stream: IO[bytes], attributes: dict[str, Any]) -> None:
    arrays = {}
    for key, values in columns.items():
        try:
            arrays[key] = pa.array(_exact_times(values))
        except (pa.ArrowException, OverflowError):
            note(f"Parquet cannot hold the values of {key!r}, which were written as text")
            arrays[key] = pa.array(None if value is None else str(value) for value in values)
    table = pa.table(arrays, metadata={"PANDAS_ATTRS": json.dumps(attributes)})
    pq.write_table(table, stream)


def _exact_times(values: NDArray[Any]) -> Any:
    """Arrow would cut a time that is an object to microseconds."""
    if value_types(values) & {pd.Timestamp, pd.Timedelta}:
        return pd.Series(values.tolist())
    return values
