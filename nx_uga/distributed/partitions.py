"""The tasks that read partitions: one kind for each of the three passes.

None relies on the order of the rows, which a shuffle changes each time that it is computed.
"""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from dask.sizeof import sizeof

from nx_uga._support.keep import check_are_edges
from nx_uga.adapters.base import positions_among
from nx_uga.adapters.pandas import ColumnRoles, PandasAdapter
from nx_uga.core.graph import merge_ties
from nx_uga.core.types import Floats, Indices
from nx_uga.distributed.levels import Pairs, Part
from nx_uga.tables.frames import lookalike_nodes, take_rows
from nx_uga.tables.nodes import number_nodes
from nx_uga.tables.repeats import directions_agree
from nx_uga.tables.rules import Rules

CHANGED = "the edge table changed between two passes over it; persist it, or store it first"
NO_EDGES = pd.DataFrame({"u": np.zeros(0, np.int32), "v": np.zeros(0, np.int32), "w": np.zeros(0)})

# pandas builds an index's hash table at its first use, and not safely under threads.
_lookup = threading.Lock()


class Reading(NamedTuple):
    """How each partition is read."""

    columns: ColumnRoles
    rules: Rules

    def adapter(self, frame: pd.DataFrame) -> PandasAdapter:
        return PandasAdapter(frame, self.rules, columns=self.columns)

    def check_original_weight(self, name: Any, others: Iterable[Any] = ()) -> None:
        empty = pd.DataFrame(columns=list(dict.fromkeys([*self.columns[:3], *others])))
        self.adapter(empty).check_original_weight(name)


@dataclass(frozen=True)
class Inventory:
    """What the first pass finds."""

    nodes: pd.Index
    sizes: list[int]  # the distinct edges of each partition
    declared: bool  # whether ordered categoricals list the nodes
    marked: list[Any]  # the ends, two by two, of the edges that a column says to keep

    def __sizeof__(self) -> int:
        """Dask spills and places results by this."""
        return sizeof(self.nodes) + sizeof(self.marked)


@dataclass(frozen=True)
class KeptRows:
    edges: Indices  # ascending positions in the sparsifier
    table: pd.DataFrame  # a row for each
    by_direction: Floats  # each edge's weight from its lower node, and from its higher one
    attrs: dict[Any, Any]

    def __sizeof__(self) -> int:
        return sizeof(self.edges) + sizeof(self.table) + sizeof(self.by_direction)


def count(frame: pd.DataFrame, number: int, reading: Reading, marks: str | None) -> Inventory:
    """The first pass, which also finds every bad row."""
    try:
        adapter = reading.adapter(frame)
        marked = [] if marks is None else np.ravel(adapter.marked_ends(marks), "F").tolist()
    except ValueError as error:
        raise ValueError(f"partition {number}: {error}") from None
    ends = adapter.nodes.take(marked).tolist()
    return Inventory(adapter.nodes, [adapter.ties.m], adapter.declares_nodes, ends)


def join_counts(*counts: Inventory) -> Inventory:
    nodes = [each.nodes for each in counts if len(each.nodes)] or [counts[0].nodes]
    return Inventory(
        reduce(_union, nodes),
        [size for each in counts for size in each.sizes],
        all(each.declared for each in counts),
        [end for each in counts for end in each.marked],
    )


def _union(one: pd.Index, other: pd.Index) -> pd.Index:
    # Ordered categoricals list the same nodes in every partition, and keep their order.
    return one if one.equals(other) else number_nodes(pd.Series(one), pd.Series(other))[0]


def sizes(inventory: Inventory) -> tuple[int, list[int]]:
    return len(inventory.nodes), inventory.sizes


def doubt_about_nodes(inventory: Inventory) -> str | None:
    return None if inventory.declared else lookalike_nodes(inventory.nodes)


def pairs_to_keep(inventory: Inventory, named: list[Any]) -> Pairs:
    """Those that a column marks, or else those whose ends are ``named``, two by two."""
    ends = inventory.marked or named
    numbers = np.array(ends and positions_among(inventory.nodes.tolist(), ends), np.int64)
    return numbers[::2], numbers[1::2]


def check_pairs(keep: Pairs, whole: Part, named: list[Any]) -> None:
    check_are_edges(whole.ties.find(*keep), *keep, named)


def edges_of(frame: pd.DataFrame, inventory: Inventory, size: int, reading: Reading) -> Part:
    """The second pass: a partition's edges, between the whole graph's node numbers."""
    adapter = reading.adapter(frame)
    if adapter.ties.m != size:
        raise RuntimeError(CHANGED)
    numbers, ties = _numbers(adapter, inventory.nodes), adapter.ties
    ends = numbers[ties.u], numbers[ties.v]
    return Part(merge_ties(len(inventory.nodes), *ends, ties.w, ties.directed)[0])


def as_table(part: Part) -> pd.DataFrame:
    return pd.DataFrame({"u": part.ties.u, "v": part.ties.v, "w": part.ties.w})


def as_part(table: pd.DataFrame, n: int, directed: bool) -> Part:
    u, v, w = (table[name].to_numpy() for name in "uvw")
    return Part(merge_ties(n, u, v, w, directed)[0])


def _numbers(adapter: PandasAdapter, nodes: pd.Index) -> Indices:
    with _lookup:
        numbers = nodes.get_indexer(adapter.nodes).astype(np.int32)
    if (numbers < 0).any():
        raise RuntimeError(CHANGED)
    return numbers


def rows_of(frame: pd.DataFrame, inventory: Inventory, sparse: Part, reading: Reading) -> KeptRows:
    """The third pass: a partition's first row for each edge of the sparsifier."""
    adapter = reading.adapter(frame)
    numbers, (u, v, w) = _numbers(adapter, inventory.nodes), adapter.listed
    u, v = numbers[u], numbers[v]
    found = sparse.ties.find(u, v)
    rows = np.flatnonzero((found >= 0) & (w != 0))
    edges, first, edge = np.unique(found[rows], return_index=True, return_inverse=True)
    rising = u[rows] < v[rows]
    ways = np.array([np.bincount(edge, w[rows] * way, len(edges)) for way in (rising, ~rising)])
    return KeptRows(edges, take_rows(frame, rows[first]), ways, frame.attrs)


def join_rows(*found: KeptRows) -> KeptRows:
    # A partition without rows may not have the types of the others.
    tables = [rows.table for rows in found if len(rows.edges)] or [found[0].table]
    listed = np.concatenate([rows.edges for rows in found])
    edges, first, edge = np.unique(listed, return_index=True, return_inverse=True)
    ways = np.hstack([rows.by_direction for rows in found])
    by_direction = np.array([np.bincount(edge, way, len(edges)) for way in ways])
    table = take_rows(pd.concat(tables), first)
    for position, dtype in enumerate(tables[0].dtypes):
        if isinstance(dtype, pd.CategoricalDtype) and table.dtypes.iloc[position] != dtype:
            table.isetitem(position, table.iloc[:, position].astype("category"))
    return KeptRows(edges, table, by_direction, found[0].attrs)


def is_listed_twice(rows: KeptRows) -> bool:
    """The kept edges stand for all, since comparing every pair would take a shuffle."""
    return bool(rows.by_direction.all(axis=0).any()) and directions_agree(*rows.by_direction)


def reweighted(rows: KeptRows, sparse: Part, weight: Any, original_weight: Any) -> pd.DataFrame:
    if len(rows.edges) != len(sparse.ties.w):
        raise RuntimeError(CHANGED)
    if original_weight is not None and original_weight in rows.table:  # in some file of a folder
        raise ValueError(f"the edges have a column {original_weight!r} already; choose a new name")
    table = rows.table.copy()
    table[weight] = sparse.ties.w.copy()
    if original_weight is not None:
        table[original_weight] = rows.by_direction.sum(axis=0, dtype=np.float64)
    table.attrs = rows.attrs
    return table
