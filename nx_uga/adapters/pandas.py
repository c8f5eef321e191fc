"""pandas edge tables."""

from collections.abc import Hashable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from nx_uga.adapters.adjacency_frame import AdjacencyFrameAdapter, check_not_crosstab, is_adjacency
from nx_uga.adapters.base import Adapter, Added, Columns, Contents, fits_floats, with_measurements
from nx_uga.adapters.edge_columns import HEAD_ROWS
from nx_uga.adapters.rules import Rules
from nx_uga.adapters.table import TableAdapter, table_columns, without_attrs
from nx_uga.core.types import Floats, Indices


class PandasAdapter(TableAdapter):
    @classmethod
    def of(cls, source: pd.DataFrame, rules: Rules) -> Adapter:
        if is_adjacency(source):
            return AdjacencyFrameAdapter(source, rules)
        check_not_crosstab(source)
        return super().of(source, rules)

    @staticmethod
    def column_names(table: pd.DataFrame) -> list[Any]:
        return table.columns.tolist()

    @staticmethod
    def head(table: pd.DataFrame, position: int) -> list[Any]:
        return table.iloc[:HEAD_ROWS, position].tolist()

    def node_column(self, name: Hashable) -> pd.Series:
        column = self.source[name]
        if not isinstance(column.dtype, pd.ArrowDtype):
            return column
        from nx_uga.adapters.arrow_columns import as_node_column

        return as_node_column(column)

    def column(self, name: Hashable) -> Any:
        return _values(self.source[name])

    def weight_column(self) -> Any:
        return weight_values(self.source[self.columns.weight])

    def _subgraph(
        self, edges: Indices, weights: Floats, added: Added, measurements: Mapping[str, Any]
    ) -> pd.DataFrame:
        result = take_rows(self.source, self.rows[edges])
        result[self.columns.result_weight] = weights.copy()
        for name, values in added.items():
            result[name] = values
        result.attrs = with_measurements(self.source.attrs, measurements)
        return result

    def clusters(self, labels: Indices) -> pd.Series:
        return pd.Series(labels.astype(np.int64), self.nodes.rename("node"), name="cluster")

    def resistances(self, values: Floats) -> pd.Series:
        return pd.Series(super().resistances(values), self.source.index, name="resistance")

    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        rows = take_rows(self.source.drop(columns=self.columns.ends), self.rows)
        return {}, {name: _values(column) for name, column in rows.items()}, dict(self.source.attrs)

    @staticmethod
    def build(contents: Contents) -> pd.DataFrame:
        columns = table_columns(contents)
        result = pd.DataFrame({name: _exact(values) for name, values in columns.items()})
        result.attrs = contents.attributes
        return result


def weight_values(column: pd.Series) -> Any:
    numeric = column.dtype.kind in "biuf"
    if not isinstance(column.dtype, np.dtype):
        filled = column if numeric else column.astype(object)
        return filled.to_numpy(np.float64 if numeric else object, na_value=1.0)
    # NumPy has no nulls, so here NaN is a number gone wrong.
    return column.to_numpy() if numeric else column.tolist()


def take_rows(frame: pd.DataFrame, rows: Indices) -> pd.DataFrame:
    """Without ``attrs``."""
    frame = without_attrs(frame)
    try:
        return frame.take(rows)
    except NotImplementedError:
        from nx_uga.adapters.arrow_columns import take_series

        columns = [take_series(column, rows) for _, column in frame.items()]
        return pd.concat(columns, axis=1).set_axis(frame.columns, axis=1)


def _values(column: pd.Series) -> list[Any]:
    values, missing = column.tolist(), column.isna().tolist()
    if isinstance(column.dtype, pd.CategoricalDtype):  # whose integers turn float beside a gap
        categories = [*column.cat.categories.tolist(), None]
        values = [categories[code] for code in column.cat.codes.tolist()]
    return [None if gone else value for value, gone in zip(values, missing, strict=True)]


def _exact(values: Any) -> Any:
    """pandas would make floats of integers that stand beside a gap or a float."""
    if not isinstance(values, list):
        return values
    kinds = set(map(type, values))
    present = kinds - {type(None)}
    whole = all(issubclass(kind, Integral) and kind is not bool for kind in present)
    if whole and present and present != kinds:
        try:
            return pd.array(values, "Int64")
        except (OverflowError, TypeError):
            return pd.Series(values, dtype=object)
    return values if fits_floats(values) else pd.Series(values, dtype=object)
