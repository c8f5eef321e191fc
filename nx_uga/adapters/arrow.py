"""Arrow edge tables."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from nx_uga.adapters.arrow_columns import take, to_array
from nx_uga.adapters.base import MEASUREMENTS, Adapter, Added, Columns, Contents
from nx_uga.adapters.edge_columns import HEAD_ROWS
from nx_uga.adapters.rules import Rules
from nx_uga.adapters.table import TableAdapter, table_columns
from nx_uga.core.types import Floats, Indices

# pandas' notes give the old length and column types, and would turn new weights back to integers.
_PANDAS_NOTES = {b"pandas", b"PANDAS_ATTRS"}
_STALE_METADATA = _PANDAS_NOTES | {key.encode() for key in MEASUREMENTS}


class ArrowAdapter(TableAdapter):
    @classmethod
    def of(cls, source: pa.Table, rules: Rules) -> Adapter:
        if not isinstance(weight := rules.weight, str | None):
            raise ValueError(f"weight must be the name of a column, or None; got {weight!r}")
        return super().of(source, rules)

    @staticmethod
    def column_names(table: pa.Table) -> list[Any]:
        return table.column_names

    @staticmethod
    def head(table: pa.Table, position: int) -> list[Any]:
        return table.column(position)[:HEAD_ROWS].to_pylist()

    def node_column(self, name: Hashable) -> pd.Series:
        return self.source[name].to_pandas()

    def column(self, name: Hashable) -> Any:
        return self.source[name].to_pylist()

    def weight_column(self) -> Any:
        column = self.source[self.columns.weight]
        if pa.types.is_integer(column.type) or column.type in (pa.float32(), pa.float64()):
            return column.fill_null(1).to_numpy()
        return column.to_pylist()

    def _subgraph(
        self, edges: Indices, weights: Floats, added: Added, measurements: Mapping[str, Any]
    ) -> pa.Table:
        result = _take(self.source, self.rows[edges])
        for name, values in {self.columns.result_weight: weights, **added}.items():
            place = result.schema.get_field_index(str(name))
            if place < 0:
                result = result.append_column(str(name), pa.array(values))
            else:
                field = result.field(place).with_type(pa.float64())
                result = result.set_column(place, field, pa.array(values))
        metadata = result.schema.metadata or {}
        return result.replace_schema_metadata(
            {key: value for key, value in metadata.items() if key not in _STALE_METADATA}
            | {key: str(value) for key, value in measurements.items()}
        )

    def clusters(self, labels: Indices) -> pa.Table:
        nodes, kinds = pa.array(self.nodes), [self.source[end].type for end in self.columns.ends]
        kinds = [kind.value_type if pa.types.is_dictionary(kind) else kind for kind in kinds]
        if kinds[0] == kinds[1]:  # Arrow joins only columns of one type
            nodes = nodes.cast(kinds[0])
        return pa.table({"node": nodes, "cluster": labels.astype(np.int64)})

    def resistances(self, values: Floats) -> pa.Array:
        return pa.array(super().resistances(values))

    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        attributes: dict[str, Any] = {
            key.decode(errors="replace"): value.decode(errors="replace")
            for key, value in (self.source.schema.metadata or {}).items()
            if key not in _PANDAS_NOTES
        }
        for bound in attributes.keys() & {"uga_lower", "uga_upper"}:
            attributes[bound] = float(attributes[bound])
        others = self.source.drop_columns(self.columns.ends)
        return {}, _take(others, self.rows).to_pydict(), attributes

    @staticmethod
    def build(contents: Contents) -> pa.Table:
        columns = table_columns(contents)
        arrays = {str(name): to_array(str(name), values) for name, values in columns.items()}
        if pa.types.is_nested(arrays["source"].type.value_type):
            raise ValueError("the column 'source' fits no Arrow type: its nodes are not scalars")
        metadata = {str(key): str(value) for key, value in contents.attributes.items()}
        return pa.table(arrays, metadata=metadata)


def _take(table: pa.Table, rows: Indices) -> pa.Table:
    return pa.Table.from_arrays(
        [take(column, rows) for column in table.columns], schema=table.schema
    )
