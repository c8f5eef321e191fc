"""Memberships, read from a matrix, a table, or a graph with two kinds of node.

For ``weight``, ``...`` is as None, but with a warning if there seem to be weights.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from nx_uga._support.messages import listed
from nx_uga.adapters.base import Adapter
from nx_uga.adapters.matrix import with_zeros_for_missing
from nx_uga.adapters.numbered import edge_namer
from nx_uga.adapters.pandas import column_position
from nx_uga.core.types import Indices
from nx_uga.errors import warn
from nx_uga.tables.frames import FrameTable
from nx_uga.tables.guesses.column_names import is_weight_name
from nx_uga.tables.guesses.ends import group_column
from nx_uga.tables.guesses.weight_column import Takes, choose_weight
from nx_uga.tables.memberships import (
    TwoMode,
    membership_matrix,
    membership_rows,
    on_side,
    split_sides,
    to_two_mode,
)
from nx_uga.tables.network import Attributes, Network
from nx_uga.tables.rules import Rules
from nx_uga.tables.spelling import as_floats
from nx_uga.tables.weights import checked_weights


def from_matrix(source: Any, nodes: Any, weight: Any) -> TwoMode:
    if source.ndim != 2:
        raise ValueError(f"expected a matrix of nodes by groups; got the shape {source.shape}")
    if nodes is not None:
        raise ValueError(
            "the nodes of a matrix are its rows, so leave nodes out; pass B.T for its columns"
        )
    if not sp.issparse(source):
        dense = np.asarray(with_zeros_for_missing(source))
        row, column = np.nonzero(as_floats(dense))
        values = dense[row, column]
    else:
        entries = sp.coo_array(source)
        row, column, values = entries.row, entries.col, entries.data
    w = checked_weights(values, lambda i: f"entry ({row[i]}, {column[i]})", False)
    row, column, w = row[w != 0], column[w != 0], w[w != 0]
    weighted = _is_weighted(weight, {"weight": w})
    matrix = membership_matrix(source.shape, row, column, w if weighted else None)
    return TwoMode(Network(np.arange(source.shape[0]), row[:0], row[:0], None, named=False), matrix)


def from_table(frame: Any, nodes: Any, groups: Any, weight: Any) -> TwoMode:
    table, labels = FrameTable(frame), frame.columns.tolist()

    def position(argument: str, name: Any) -> int:
        if name is None or not isinstance(name, Hashable) or name not in labels:
            raise ValueError(
                f"{argument} must name a column of the table of memberships, one of "
                f"{listed(labels)}; got {name!r}"
                + ". If the rows are nodes and the columns groups, pass to_numpy()"
                * (name is None)
            )
        return column_position(frame, name)

    members, weights = position("nodes", nodes), column_position(frame, weight)
    if groups is None:
        groups = labels[group_column(table.header or [], members, weights, "groups=COLUMN")]
    ends = members, position("groups", groups)
    if len({*ends, weights}) < 3:
        raise ValueError("nodes, groups and weight must be different columns")
    rows = membership_rows(table, ends)
    rows.edge_columns = {
        name: table.measures(i)
        for i, name in enumerate(labels)
        if i == weights or (i not in ends and is_weight_name(str(name)))
    }
    rows.attributes = dict(frame.attrs)
    rows.weight = None if weights is None else weight
    if _is_weighted(weight, rows.edge_columns) and weights is None:
        warn(f"the table has no column {weight!r}, so every weight is 1")
    return to_two_mode(rows, Rules(plain=True))


def from_graph(adapter: Adapter, nodes: Any, weight: Any) -> TwoMode:
    columns, edges, attributes = adapter.attached()
    network = Network.of(adapter.ties, adapter.names, {}, columns, attributes)
    if nodes is not None:
        chosen = _positions(nodes, adapter)
    elif (first := on_side(columns, 0)) is not None:
        chosen = np.flatnonzero(first)
    else:
        raise ValueError(
            "cannot tell the nodes from the groups; pass nodes, or give every node the attribute "
            "'bipartite' or 'type', with 0 for a node and 1 for a group"
        )
    name_edge = edge_namer(network.names.tolist(), network.u, network.v)
    weighted = _is_weighted(weight, edges)
    return split_sides(network if weighted else replace(network, w=None), chosen, name_edge)


def _is_weighted(weight: Any, columns: Attributes) -> bool:
    if weight is ...:
        likely = {name: x for name, x in columns.items() if is_weight_name(str(name))}
        varied = {name: x[as_floats(x) != 1] for name, x in likely.items()}
        choose_weight(varied, Rules(), Takes.NOTHING)
    return weight not in (None, ...)


def _positions(nodes: Any, adapter: Adapter) -> Indices:
    """In the order given, or for a set, whose order may change between runs, in the graph's."""
    if isinstance(nodes, str | bytes) or not np.iterable(nodes):
        raise ValueError(f"nodes must be a collection of the graph's nodes; got {nodes!r}")
    found = list(dict.fromkeys(adapter.positions(list(nodes))))
    return np.array(sorted(found) if isinstance(nodes, set | frozenset) else found, np.int64)
