"""What pandas and Arrow edge tables share: their rows as edges, and the order of their nodes."""

from abc import abstractmethod
from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from nx_uga.adapters.base import (
    Adapter,
    Contents,
    check_weight_name,
    checked_weights,
    fits_floats,
)
from nx_uga.adapters.edge_columns import ENDS, EdgeColumns, choose_columns
from nx_uga.adapters.repeats import lists_edges_twice
from nx_uga.adapters.rules import Rules
from nx_uga.core.types import Floats, Indices
from nx_uga.errors import warn

LISTED_TWICE = (
    "the table lists pairs in both directions with equal weights, which were added; "
    'nx_uga.undirected(table) counts them once, and with merge="sum" adds them in silence'
)
_NAN_ADVICE = "; if NaN marks a missing weight, fill it, as with fillna(1)"


class TableAdapter(Adapter):
    """`of` chooses the columns and warns. The constructor is silent, as a Dask worker must be."""

    def __init__(self, source: Any, rules: Rules, *, columns: EdgeColumns) -> None:
        super().__init__(source, rules, rules.direction(None))
        self.columns = columns
        ends = list(map(self.node_column, columns.ends))
        self.nodes, u, v = number_nodes(*ends)
        self.declares_nodes = _declare_nodes(*ends)

        def name_edge(row: int) -> str:
            return f"edge ({self.names[u[row]]!r}, {self.names[v[row]]!r}) in row {row}"

        if columns.weight is None:
            weights = np.ones(len(u))
        else:
            weights = checked_weights(self.weight_column(), name_edge, u == v, _NAN_ADVICE, rules)
        self.listed: tuple[Indices, Indices, Floats] = u, v, weights
        self.ties, self.rows = self.simple_graph(len(self.nodes), u, v, weights, directed=True)

    @classmethod
    def of(cls, source: Any, rules: Rules) -> Adapter:
        adapter = cls(source, rules, columns=cls.columns_of(source, rules.weight))
        adapter._warn_of_rows()
        del adapter.listed  # larger than the graph itself
        return adapter

    @classmethod
    def columns_of(cls, table: Any, weight: Any) -> EdgeColumns:
        check_weight_name(weight)
        return choose_columns(cls.column_names(table), lambda at: cls.head(table, at), weight)

    def _warn_of_rows(self) -> None:
        repeated = self.rules.merge is None and not self.directed and self.ties.m < len(self.source)
        if repeated and lists_edges_twice(self.ties.n, *self.listed):
            warn(LISTED_TWICE)
        if not self.declares_nodes and (doubt := lookalike_nodes(self.nodes)):
            warn(doubt)

    @cached_property
    def names(self) -> list[Hashable]:
        return self.nodes.tolist()

    def listed_ends(self) -> tuple[Indices, Indices]:
        return number_nodes(*map(self.node_column, self.columns.ends))[1:]

    def listed_values(self, name: Hashable) -> Any:
        count = self.column_names(self.source).count(name)
        if count > 1:
            raise ValueError(f"the table has {count} columns named {name!r}")
        return self.column(name) if count else None

    def _reserved_names(self) -> list[Hashable]:
        return [*self.columns.ends, self.columns.result_weight]

    def resistances(self, values: Floats) -> Any:
        return self.listed_resistances(values)

    def contents(self) -> Contents:
        contents = super().contents()
        contents.edge_columns.pop(self.columns.result_weight, None)
        return contents

    @staticmethod
    @abstractmethod
    def column_names(table: Any) -> list[Any]: ...

    @staticmethod
    @abstractmethod
    def head(table: Any, position: int) -> list[Any]:
        """The first `HEAD_ROWS` values of a column."""

    @abstractmethod
    def node_column(self, name: Hashable) -> pd.Series: ...

    @abstractmethod
    def column(self, name: Hashable) -> list[Any]: ...

    @abstractmethod
    def weight_column(self) -> Any:
        """The weights, unchecked, with 1 or None in the place of a null."""


def table_columns(contents: Contents) -> dict[Any, Any]:
    """The columns of a new table. Categorical ends keep the nodes' order, and the isolated ones."""
    if contents.weight in ENDS:
        raise ValueError(f"weight cannot be {contents.weight!r}: that column holds nodes")
    names = list(contents.nodes())
    index = pd.Index(names, None if fits_floats(names) else object, tupleize_cols=False)
    nodes = pd.CategoricalDtype(index, ordered=True)
    columns = {
        "source": pd.Categorical.from_codes(contents.graph.u, dtype=nodes),
        "target": pd.Categorical.from_codes(contents.graph.v, dtype=nodes),
        contents.weight: contents.graph.w,
    }
    for key, values in contents.edge_columns.items():
        name = key
        while name in columns or (name != key and name in contents.edge_columns):
            name = f"{name}_"
        if name != key:
            warn(f"the table needs the name {key!r}, so that attribute became the column {name!r}")
        columns[name] = values
    return columns


def number_nodes(source: pd.Series, target: pd.Series) -> tuple[pd.Index, Indices, Indices]:
    """The nodes in an order that the order of the rows cannot change, and each row's two numbers.

    Two ordered categoricals of one type list their nodes themselves. Otherwise names are sorted.
    """
    for end, column in zip(ENDS, (source, target), strict=True):
        if column.isna().any():
            raise ValueError(f"row {column.isna().argmax()} of the table has no {end}")
    if _declare_nodes(source, target):
        return source.cat.categories, source.cat.codes.to_numpy(), target.cat.codes.to_numpy()
    source, target = _decoded(source), _decoded(target)
    if source.dtype != target.dtype and not source.dtype.kind == target.dtype.kind == "i":
        # The common type of int64 and uint64 is a float, which would merge large ids.
        source, target = source.astype(object), target.astype(object)
    try:
        codes, nodes = pd.factorize(pd.concat([source, target], ignore_index=True))
    except TypeError as error:
        raise ValueError(f"the nodes of a table must be hashable: {error}") from None
    order = _sorting_order(nodes)
    rank = np.empty(len(nodes), np.int64)
    rank[order] = np.arange(len(nodes))
    return nodes.take(order), rank[codes[: len(source)]], rank[codes[len(source) :]]


def _declare_nodes(source: pd.Series, target: pd.Series) -> bool:
    return getattr(source.dtype, "ordered", False) and source.dtype == target.dtype


def _decoded(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return pd.Series(column.cat.categories.take(column.cat.codes))
    return without_attrs(column)


def without_attrs(data: Any) -> Any:
    """For `pandas.concat`, which compares ``attrs`` and fails if they hold an array."""
    bare = data.copy(deep=False)
    bare.attrs = {}
    return bare


def _sorting_order(nodes: pd.Index) -> Indices:
    try:
        return nodes.argsort()
    except TypeError:
        keys = [(type(node).__name__, repr(node)) for node in nodes]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)


def lookalike_nodes(nodes: pd.Index) -> str | None:
    """A warning, if two nodes would be one in a text file."""
    if nodes.inferred_type == "string":
        texts = nodes.str.strip()
        if texts.equals(nodes):
            return None
    elif nodes.inferred_type.startswith("mixed"):
        texts = pd.Index(map(_as_text, nodes))
    else:
        return None
    if texts.is_unique:
        return None
    one, other = nodes[texts == texts[texts.duplicated()][0]][:2]
    if isinstance(one, str) and isinstance(other, str):
        cause, remedy = "differ only by spaces", "use .str.strip() on both columns"
    else:
        cause = f"have the two types {type(one).__name__} and {type(other).__name__}"
        remedy = "give both columns one type, as with .astype(str)"
    return f"{one!r} and {other!r} are two nodes, as they {cause}; if they are one, {remedy}"


def _as_text(node: Any) -> str:
    if isinstance(node, float) and node.is_integer():
        return str(int(node))
    return (node.decode(errors="replace") if isinstance(node, bytes) else str(node)).strip()
