"""A file's graph as arrays: as the file lists it, and as a simple undirected graph."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import scipy.sparse as sp
from numpy.typing import NDArray

from nx_uga.adapters.base import Contents
from nx_uga.core.graph import Incidence, Ties, merge_edges, pair_keys
from nx_uga.core.types import Floats, Indices

# An attribute's values for all nodes or all edges. None, in an array of objects, is no value.
Columns: TypeAlias = dict[str, NDArray[Any]]


@dataclass
class Listing:
    """Row ``i`` joins ``names[u[i]]`` to ``names[v[i]]``, and stands at ``place(i)``."""

    names: NDArray[Any]
    u: Indices
    v: Indices
    place: Callable[[int], str]
    edge_columns: Columns = field(default_factory=dict)
    node_columns: Columns = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)
    directed: bool = False
    weight: str | None = None  # the edge column that holds the weights
    ends: tuple[int, int] | None = None  # the columns of the nodes, if the file is a list of edges
    side_names: list[str] = field(default_factory=list)  # of its kinds of node, if it has two


@dataclass(frozen=True)
class Network:
    """Distinct edges in any order, without loops. ``w`` is None if the file has no weights."""

    names: NDArray[Any]
    u: Indices
    v: Indices
    w: Floats | None
    edge_columns: Columns = field(default_factory=dict)
    node_columns: Columns = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)
    weight_origin: str | None = None  # where in the file ``w`` came from

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def m(self) -> int:
        return len(self.u)

    @property
    def weights(self) -> Floats:
        return np.ones(self.m) if self.w is None else self.w

    @property
    def weighted_columns(self) -> Columns:
        """The weights, and then the other attributes of the edges."""
        return {"weight": self.weights, **self.edge_columns}

    @cached_property
    def _sorted(self) -> tuple[Incidence, Indices]:
        return merge_edges(self.n, self.u, self.v, self.weights)

    @property
    def graph(self) -> Incidence:
        return self._sorted[0]

    def adjacency(self) -> sp.csr_array:
        return self.graph.adjacency()

    def contents(self) -> Contents:
        graph, rows = self._sorted
        nodes, edges = _lists(self.node_columns), _lists(take(self.edge_columns, rows))
        return Contents(
            Ties.of(graph), "weight", self.names.tolist(), nodes, edges, dict(self.attributes)
        )

    @classmethod
    def from_contents(cls, contents: Contents) -> "Network":
        graph = contents.graph
        nodes, edges = _arrays(contents.node_columns), _arrays(contents.edge_columns)
        attributes = {str(key): _plain(value) for key, value in contents.attributes.items()}
        names = objects(map(_plain, contents.nodes()))
        return cls(names, graph.u, graph.v, graph.w, set_weight_aside(edges), nodes, attributes)

    def restricted_to(self, matrix: sp.csr_array) -> "Network":
        """The edges of ``matrix``, a subgraph, with its weights and our attributes."""
        graph, rows = self._sorted
        kept = sp.triu(matrix, 1, "coo")
        pairs = pair_keys(graph.u, graph.v)
        rows = rows[np.searchsorted(pairs, pair_keys(kept.row, kept.col))]
        order = np.argsort(rows)
        rows = rows[order]
        columns = take(self.edge_columns, rows)
        return replace(
            self, u=self.u[rows], v=self.v[rows], w=kept.data[order], edge_columns=columns
        )


def _lists(columns: Columns) -> dict[str, list[Any]]:
    return {key: values.tolist() for key, values in columns.items()}


def _arrays(columns: Mapping[Any, list[Any]]) -> Columns:
    return {str(key): objects(map(_plain, values)) for key, values in columns.items()}


def _plain(value: Any) -> Any:
    if not isinstance(value, np.generic):
        return value
    plain = value.item()
    if value.dtype.kind in "mM" and isinstance(plain, int):  # Python's times lack nanoseconds
        return pd.Timestamp(value) if value.dtype.kind == "M" else pd.Timedelta(value)
    return plain


def set_weight_aside(columns: Columns, reserved: Container[str] = ("weight",)) -> Columns:
    """Frees the name "weight" for the weights that are in use, or else the ``reserved`` names."""

    def free_name(name: str) -> str:
        while name in columns:
            name = f"original_{name}"
        return name

    return {free_name(key) if key in reserved else key: columns[key] for key in columns}


def take(columns: Columns, rows: Indices) -> Columns:
    return {key: values[rows] for key, values in columns.items()}


def objects(values: Iterable[Any]) -> NDArray[Any]:
    """A flat array of the values as they are, even if they are tuples."""
    return np.fromiter(values, object)


def to_columns(records: list[Any]) -> Columns:
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): objects(record.get(key) for record in records) for key in keys}


def to_records(columns: Mapping[str, NDArray[Any]], count: int) -> Iterable[dict[str, Any]]:
    if not columns:
        return repeat({}, count)
    return (
        {key: value for key, value in zip(columns, row, strict=True) if value is not None}
        for row in zip(*(values.tolist() for values in columns.values()), strict=True)
    )
