"""Memberships, read from a pandas or Arrow table with a row for each."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from nx_uga._support.messages import listed
from nx_uga.adapters import adapter_class
from nx_uga.adapters.base import checked_weights
from nx_uga.adapters.column_names import group_column
from nx_uga.adapters.pandas import weight_values
from nx_uga.adapters.table import number_nodes
from nx_uga.adapters.two_mode import TwoMode, membership_matrix, without_edges
from nx_uga.errors import warn


def from_table(source: Any, nodes: Any, groups: Any, weight: Any) -> TwoMode:
    is_pandas = isinstance(source, pd.DataFrame)
    columns = list(source.columns if is_pandas else source.column_names)
    _check_column(columns, "nodes", nodes)
    groups = _group_column(columns, nodes, weight) if groups is None else groups
    _check_column(columns, "groups", groups)
    if len({nodes, groups, weight}) < 3:
        raise ValueError("nodes, groups and weight must be different columns")
    members, homes = (
        source[key] if is_pandas else source[key].to_pandas() for key in (nodes, groups)
    )
    if members.isna().any():
        raise ValueError(f"row {members.isna().argmax()} of the table has no {nodes!r}")
    rows = np.flatnonzero(homes.notna())  # the others name a node that is in no group
    names, node, _ = number_nodes(members, members)
    group_names, group, _ = number_nodes(homes.iloc[rows], homes.iloc[rows])

    def name_membership(i: int) -> str:
        ends = names.tolist()[node[rows[i]]], group_names.tolist()[group[i]]
        return f"edge {ends!r} in row {rows[i]}"

    weights = np.ones(len(rows))
    if weighted := weight is not None and weight in columns:
        _check_column(columns, "weight", weight)
        column = (
            source[weight] if is_pandas else source[weight].to_pandas(types_mapper=pd.ArrowDtype)
        )
        values = weight_values(column.iloc[rows])
        weights = checked_weights(values, name_membership, np.zeros(len(rows), bool))
    elif weight is not None:
        warn(f"the table has no column {weight!r}, so every weight is 1")
    shape = len(names), len(group_names)
    return TwoMode(
        membership_matrix(shape, node[rows], group, weights, weighted),
        adapter_class("pandas.PandasAdapter" if is_pandas else "arrow.ArrowAdapter"),
        without_edges(len(names), names.tolist(), {}, source.attrs if is_pandas else {}),
    )


def _check_column(columns: list[Hashable], argument: str, name: Any) -> None:
    if name is None or not isinstance(name, Hashable) or name not in columns:
        raise ValueError(
            f"{argument} must name a column of the table of memberships, one of {listed(columns)}; "
            f"got {name!r}"
            + ". If the rows are nodes and the columns groups, pass to_numpy()"
            * (name is None)
        )
    if columns.count(name) > 1:
        raise ValueError(f"the table has {columns.count(name)} columns named {name!r}")


def _group_column(columns: list[Hashable], nodes: Hashable, weight: Any) -> Hashable:
    columns = [name for name in columns if name == nodes or name != weight]
    found = group_column(list(map(str, columns)), columns.index(nodes))
    if found is None:
        raise ValueError(
            f"cannot tell which of the columns {listed(columns)} holds the groups; "
            "give groups=COLUMN"
        )
    return columns[found]
