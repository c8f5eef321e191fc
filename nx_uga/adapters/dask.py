"""Dask edge tables: their columns, and the merging of rows that lie in different partitions."""

from typing import Any

import numpy as np
import pandas as pd

from nx_uga.adapters.edge_columns import EdgeColumns
from nx_uga.adapters.pandas import PandasAdapter
from nx_uga.adapters.repeats import find_repeats, merged_weights
from nx_uga.adapters.rules import Rules

_PAIR = "__nx_uga_pair__"


def columns_of(edges: Any, weight: Any) -> EdgeColumns:
    """From the names and types alone, before anything runs."""
    from dask.dataframe.utils import meta_nonempty

    return PandasAdapter.columns_of(meta_nonempty(edges._meta), weight)


def undirected_table(edges: Any, merge: str, weight: Any) -> Any:
    """Lazy, except that ``"auto"`` must first see whether the directions agree everywhere."""
    columns = columns_of(edges, weight)
    numeric = all(edges.dtypes[end].kind in "iuf" for end in columns.ends)
    keyed = edges.map_partitions(
        _with_pair_hash, columns.ends, numeric, meta=edges._meta.assign(**{_PAIR: np.uint64(0)})
    )
    together = keyed.shuffle(_PAIR).drop(columns=_PAIR)
    if merge == "auto":
        agreed = together.map_partitions(_directions_agree, columns._asdict(), meta=(None, bool))
        merge = "auto" if agreed.all().compute() else "sum"
    meta = edges._meta.copy()
    meta[columns.result_weight] = np.zeros(0)
    return together.map_partitions(_merged, columns._asdict(), merge, meta=meta)


def _with_pair_hash(frame: pd.DataFrame, ends: list[Any], numeric: bool) -> pd.DataFrame:
    """The same for both directions, even if the two columns differ in type."""
    one, other = (
        pd.util.hash_array(frame[end].astype(float if numeric else str).to_numpy()) for end in ends
    )
    return frame.assign(**{_PAIR: one + other})


def _directions_agree(frame: pd.DataFrame, columns: dict[str, Any]) -> pd.Series:
    adapter = PandasAdapter(frame, Rules(), columns=EdgeColumns(**columns))
    u, v, w = adapter.listed
    repeats = find_repeats(adapter.graph.n, u, v, (u != v) & (w != 0))
    return pd.Series([merged_weights(repeats, w, "auto")[1]])


def _merged(frame: pd.DataFrame, columns: dict[str, Any], merge: str) -> pd.DataFrame:
    adapter = PandasAdapter(frame, Rules(merge=merge), columns=EdgeColumns(**columns))
    return adapter.subgraph(np.arange(adapter.graph.m), adapter.graph.w, {})
