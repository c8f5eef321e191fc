"""Memberships, read from a matrix, a table or a graph with two kinds of node."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from nx_uga.adapters import adapt
from nx_uga.adapters.base import Adapter, Contents, as_floats, checked_weights, with_measurements
from nx_uga.adapters.matrix import MatrixAdapter, with_zeros_for_missing
from nx_uga.core.graph import Ties, merge_edges
from nx_uga.core.types import Floats, Indices

SIDE_ATTRIBUTES = ("bipartite", "type")  # NetworkX's and igraph's


class TwoMode(NamedTuple):
    matrix: sp.csc_array  # nodes by groups
    kind: type[Adapter]  # of the results
    blank: Contents  # the nodes and all that is attached to them, without edges
    nones: Sequence[tuple[Hashable, Any]] = ()  # node and key; in a column, None means absent


def membership_matrix(
    shape: tuple[int, int], node: Indices, group: Indices, weights: Floats, weighted: bool
) -> sp.csc_array:
    """Repeated memberships add their weights or, if those are not wanted, count once."""
    n = shape[0]
    merged = merge_edges(sum(shape), node, n + group.astype(np.int64), weights)[0]
    return sp.csc_array(
        (merged.w if weighted else np.ones(merged.m), (merged.u, merged.v - n)), shape
    )


def split_edges(
    n: int,
    chosen: Indices,
    u: Indices,
    v: Indices,
    weights: Floats,
    weighted: bool,
    name_edge: Callable[[int], str],
) -> sp.csc_array:
    """The memberships in a list of edges, where the ``chosen`` are nodes and all others groups."""
    number, is_node = np.empty(n, np.int64), np.zeros(n, bool)
    is_node[chosen] = True
    number[chosen], number[~is_node] = np.arange(len(chosen)), np.arange(n - len(chosen))
    for edge in np.flatnonzero(is_node[u] == is_node[v])[:1]:
        joined = "two nodes of the projection" if is_node[u[edge]] else "two groups"
        raise ValueError(f"the graph is not two-mode: {name_edge(edge)} joins {joined}")
    node, group = number[np.where(is_node[u], (u, v), (v, u))]
    return membership_matrix((len(chosen), n - len(chosen)), node, group, weights, weighted)


def without_edges(n: int, names: Any, node_columns: Any, attributes: Any) -> Contents:
    ends = np.zeros(0, np.int32)
    graph = Ties(n, ends, ends, np.zeros(0))
    return Contents(graph, "weight", names, node_columns, {}, with_measurements(attributes, {}))


def from_matrix(source: Any, nodes: Any, weight: Any) -> TwoMode:
    if source.ndim != 2:
        raise ValueError(f"expected a matrix of nodes by groups; got the shape {source.shape}")
    if nodes is not None:
        raise ValueError(
            "the nodes of a matrix are its rows, so leave nodes out; pass B.T for its columns"
        )
    if not sp.issparse(source):
        dense = np.asarray(with_zeros_for_missing(source))
        row, column = np.nonzero(as_floats(dense.ravel()).reshape(dense.shape))
        values = dense[row, column]
    else:
        entries = sp.coo_array(source)
        row, column, values = entries.row, entries.col, entries.data
    weights = checked_weights(
        values, lambda i: f"entry ({row[i]}, {column[i]})", np.zeros(len(row), bool)
    )
    matrix = membership_matrix(source.shape, row, column, weights, weight is not None)
    return TwoMode(matrix, MatrixAdapter, without_edges(source.shape[0], None, {}, {}))


def from_graph(source: Any, nodes: Any, weight: Any) -> TwoMode:
    adapter = adapt(source, weight)
    graph, names = adapter.graph, adapter.names
    columns, _, attributes = adapter.attached()
    # A filtered graph-tool graph keeps its parent's vertex numbers.
    numbers = source.get_vertices().tolist() if hasattr(source, "get_vertices") else range(graph.n)
    chosen = _first_side(columns) if nodes is None else _positions(nodes, adapter)

    def name_edge(i: int) -> str:
        return f"edge {tuple((names or numbers)[end[i]] for end in (graph.u, graph.v))!r}"

    ends = np.array(chosen, np.int64), graph.u, graph.v
    matrix = split_edges(graph.n, *ends, graph.w, weight is not None, name_edge)
    columns = {key: [values[i] for i in chosen] for key, values in columns.items()}
    names = None if names is None else [names[i] for i in chosen]
    blank, nones = without_edges(len(chosen), names, columns, attributes), []
    if hasattr(source, "nodes"):
        data = source.nodes
        nones = [(x, key) for x in blank.nodes() for key in data[x] if data[x][key] is None]
    return TwoMode(matrix, type(adapter), blank, nones)


def _first_side(columns: dict[Any, list[Any]]) -> list[int]:
    for key in SIDE_ATTRIBUTES:
        if key in columns and all(side in (0, 1) for side in columns[key]):
            return [i for i, side in enumerate(columns[key]) if side == 0]
    raise ValueError(
        "cannot tell the nodes from the groups; pass nodes, or give every node the attribute "
        "'bipartite' or 'type', with 0 for a node and 1 for a group"
    )


def _positions(nodes: Any, adapter: Adapter) -> list[int]:
    """In the order given, or for a set, whose order may change between runs, in the graph's."""
    if isinstance(nodes, str | bytes) or not np.iterable(nodes):
        raise ValueError(f"nodes must be a collection of the graph's nodes; got {nodes!r}")
    found = list(dict.fromkeys(adapter.positions(list(nodes))))
    return sorted(found) if isinstance(nodes, set | frozenset) else found
