"""The tasks that read partitions: one kind for each of the three passes.

None relies on the order of the rows, which a shuffle changes each time that it is computed.
"""

import threading
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
from dask.sizeof import sizeof

from nx_uga.adapters.pandas import ColumnRoles, PandasAdapter
from nx_uga.core.graph import pair_keys
from nx_uga.core.types import Floats, Indices
from nx_uga.distributed.levels import Part
from nx_uga.tables.frames import lookalike_nodes, take_rows
from nx_uga.tables.nodes import number_nodes
from nx_uga.tables.repeats import directions_agree
from nx_uga.tables.rules import Rules

CHANGED = "the edge table changed between two passes over it; persist it, or store it first"

# pandas builds an index's hash table at its first use, and not safely under threads.
_lookup = threading.Lock()


@dataclass(frozen=True)
class Census:
    nodes: pd.Index
    sizes: list[int]  # the distinct edges of each partition
    declared: bool  # whether ordered categoricals list the nodes

    def __sizeof__(self) -> int:
        """Dask spills and places results by this."""
        return sizeof(self.nodes)


@dataclass(frozen=True)
class KeptRows:
    edges: Indices  # ascending positions in the sparsifier
    table: pd.DataFrame  # a row for each
    directed: Floats  # two rows: each edge's weight from its lower node, and from its higher one
    attrs: dict[Any, Any]

    def __sizeof__(self) -> int:
        return sizeof(self.edges) + sizeof(self.table) + sizeof(self.directed)


def count(frame: pd.DataFrame, number: int, columns: ColumnRoles) -> Census:
    """The first pass, which also finds every bad row."""
    try:
        adapter = PandasAdapter(frame, Rules(), columns=columns)
    except ValueError as error:
        raise ValueError(f"partition {number}: {error}") from None
    return Census(adapter.nodes, [adapter.graph.m], adapter.declares_nodes)


def join_counts(*counts: Census) -> Census:
    nodes = [census.nodes for census in counts if len(census.nodes)] or [counts[0].nodes]
    sizes = [size for census in counts for size in census.sizes]
    return Census(reduce(_union, nodes), sizes, all(census.declared for census in counts))


def _union(one: pd.Index, other: pd.Index) -> pd.Index:
    # Ordered categoricals list the same nodes in every partition, and keep their order.
    return one if one.equals(other) else number_nodes(pd.Series(one), pd.Series(other))[0]


def sizes(census: Census) -> tuple[int, list[int]]:
    return len(census.nodes), census.sizes


def doubt_about_nodes(census: Census) -> str | None:
    return None if census.declared else lookalike_nodes(census.nodes)


def edges_of(frame: pd.DataFrame, census: Census, number: int, columns: ColumnRoles) -> Part:
    """The second pass: a partition's edges, between the whole graph's node numbers."""
    adapter = PandasAdapter(frame, Rules(), columns=columns)
    if adapter.graph.m != census.sizes[number]:
        raise RuntimeError(CHANGED)
    numbers, graph = _numbers(adapter, census.nodes), adapter.graph
    return Part.exact(len(census.nodes), numbers[graph.u], numbers[graph.v], graph.w)


def _numbers(adapter: PandasAdapter, nodes: pd.Index) -> Indices:
    with _lookup:
        numbers = nodes.get_indexer(adapter.nodes).astype(np.int32)
    if (numbers < 0).any():
        raise RuntimeError(CHANGED)
    return numbers


def rows_of(frame: pd.DataFrame, census: Census, sparse: Part, columns: ColumnRoles) -> KeptRows:
    """The third pass: a partition's first row for each edge of the sparsifier."""
    adapter = PandasAdapter(frame, Rules(), columns=columns)
    numbers, (u, v, w) = _numbers(adapter, census.nodes), adapter.listed
    u, v = numbers[u], numbers[v]
    kept, here = sparse.pairs, pair_keys(u, v)
    at = np.searchsorted(kept, here)
    rows = np.flatnonzero((at < len(kept)) & (w != 0))
    rows = rows[kept[at[rows]] == here[rows]]
    edges, first, edge = np.unique(at[rows], return_index=True, return_inverse=True)
    rising = u[rows] < v[rows]
    directed = np.array([np.bincount(edge, w[rows] * way, len(edges)) for way in (rising, ~rising)])
    return KeptRows(edges, take_rows(frame, rows[first]), directed, frame.attrs)


def join_rows(*found: KeptRows) -> KeptRows:
    # A partition without rows may not have the types of the others.
    tables = [rows.table for rows in found if len(rows.edges)] or [found[0].table]
    listed = np.concatenate([rows.edges for rows in found])
    edges, first, edge = np.unique(listed, return_index=True, return_inverse=True)
    ways = np.hstack([rows.directed for rows in found])
    directed = np.array([np.bincount(edge, way, len(edges)) for way in ways])
    table = take_rows(pd.concat(tables), first)
    for position, dtype in enumerate(tables[0].dtypes):
        if isinstance(dtype, pd.CategoricalDtype) and table.dtypes.iloc[position] != dtype:
            table.isetitem(position, table.iloc[:, position].astype("category"))
    return KeptRows(edges, table, directed, found[0].attrs)


def is_listed_twice(rows: KeptRows) -> bool:
    """The kept edges stand for all, since comparing every pair would take a shuffle."""
    return bool(rows.directed.all(axis=0).any()) and directions_agree(*rows.directed)


def reweighted(rows: KeptRows, sparse: Part, weight: Any) -> pd.DataFrame:
    if len(rows.edges) != len(sparse.w):
        raise RuntimeError(CHANGED)
    table = rows.table.copy()
    table[weight] = sparse.w.copy()
    table.attrs = rows.attrs
    return table
