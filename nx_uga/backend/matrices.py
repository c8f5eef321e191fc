"""NetworkX's graph matrices. Its conventions hold here, not our input rules: any sign or number
type of weight, directed graphs, and loops that count in a normalised Laplacian's degrees."""

from collections.abc import Sized
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from nx_uga._support.networkx import Edges, read_edges
from nx_uga.backend.declining import declines, small_graph
from nx_uga.core.types import Indices


def _small_part(G: Any, nodelist: Any, **others: Any) -> str | None:
    if isinstance(nodelist, Sized) and len(nodelist) < len(G) / 8:
        return "NetworkX reads only the few nodes in nodelist"
    return small_graph(G)


@declines(small_graph)
def incidence_matrix(
    G: nx.Graph,
    nodelist: Any = None,
    edgelist: Any = None,
    oriented: bool = False,
    weight: Any = None,
    *,
    dtype: Any = None,
) -> sp.csc_array:
    edges = read_edges(G) if edgelist is None else _listed_edges(G, edgelist, weight)
    nodelist = list(G) if nodelist is None else nodelist
    position = _positions(edges, nodelist)
    columns = np.flatnonzero(edges.u != edges.v)  # a loop leaves its column empty
    u, v = position[edges.u[columns]], position[edges.v[columns]]
    if len(outside := columns[(u < 0) | (v < 0)]):
        one, other = edges.nodes[edges.u[outside[0]]], edges.nodes[edges.v[outside[0]]]
        raise nx.NetworkXError(f"node {one} or {other} in edgelist but not in nodelist")
    w = _weights(edges, weight, columns)
    entries = np.concatenate([-1 * w if oriented else w, w]).astype(dtype or np.float64)
    shape = len(nodelist), len(edges.u)
    index_type = np.int32 if max(*shape, len(entries)) < 2**31 else np.int64
    places = np.r_[u, v].astype(index_type), np.r_[columns, columns].astype(index_type)
    matrix = sp.csc_array((entries, places), shape=shape)
    matrix.eliminate_zeros()
    return matrix


@declines(_small_part)
def laplacian_matrix(G: nx.Graph, nodelist: Any = None, weight: Any = "weight") -> sp.csr_array:
    adjacency = _adjacency(G, nodelist, weight)
    return _diagonal(adjacency.sum(axis=1)) - adjacency


@declines(_small_part)
def normalized_laplacian_matrix(
    G: nx.Graph, nodelist: Any = None, weight: Any = "weight"
) -> sp.csr_array:
    adjacency = _adjacency(G, nodelist, weight)
    degrees = adjacency.sum(axis=1)
    roots = np.sqrt(degrees)
    scale = _diagonal(np.divide(1, roots, out=np.zeros_like(roots), where=roots != 0))
    return scale @ ((_diagonal(degrees) - adjacency) @ scale)


def _adjacency(G: nx.Graph, nodelist: Any, weight: Any) -> sp.csr_array:
    nodelist = list(G) if nodelist is None else nodelist
    _check_nodelist(G, nodelist)
    edges = read_edges(G)
    position = _positions(edges, nodelist)
    u, v = position[edges.u], position[edges.v]
    inside = np.flatnonzero((u >= 0) & (v >= 0))
    u, v, w = u[inside], v[inside], _weights(edges, weight, inside)
    if not G.is_directed():
        u, v, w = mirrored(u, v, w)
    shape = len(nodelist), len(nodelist)
    # Without entries, NetworkX's matrix has 32-bit indices.
    return sp.csr_array((w, (u, v)), shape=shape) if len(w) else sp.csr_array(shape, dtype=w.dtype)


def mirrored(u: Indices, v: Indices, w: Any) -> tuple[Indices, Indices, Any]:
    """A matrix's entries for undirected edges: each both ways, but a loop once."""
    twice = u != v
    return np.r_[u, v[twice]], np.r_[v, u[twice]], np.r_[w, w[twice]]


def _check_nodelist(G: nx.Graph, nodelist: Any) -> None:
    if len(G) == 0:
        raise nx.NetworkXError("Graph has no nodes or edges")
    if len(nodelist) == 0:
        raise nx.NetworkXError("nodelist has no nodes")
    for node in nodelist:
        if node not in G:
            raise nx.NetworkXError(f"Node {node} in nodelist is not in G")
    if len(set(nodelist)) < len(nodelist):
        raise nx.NetworkXError("nodelist contains duplicates.")


def _listed_edges(G: nx.Graph, edgelist: Any, weight: Any) -> Edges:
    position: dict[Any, int] = {}
    ends = [position.setdefault(node, len(position)) for edge in edgelist for node in edge[:2]]
    u, v = np.array(ends, np.int64).reshape(-1, 2).T

    def data(edge: Any) -> Any:
        if weight is None or edge[0] == edge[1]:
            return {}
        found = G[edge[0]][edge[1]]
        return found[edge[2]] if G.is_multigraph() else found

    return Edges(list(position), u, v, list(map(data, edgelist)))


def _positions(edges: Edges, nodelist: Any) -> Indices:
    """Where each of the edges' nodes is in ``nodelist``, or -1."""
    position = {node: i for i, node in enumerate(nodelist)}
    return np.array([position.get(node, -1) for node in edges.nodes], np.int64)


def _weights(edges: Edges, weight: Any, chosen: Indices) -> Any:
    """The weights of the chosen edges, in the number type that NumPy finds for just those."""
    if weight is None:
        return np.ones(len(chosen), np.int64 if len(chosen) else np.float64)
    values = edges.values(weight, 1)
    return np.array(values if len(chosen) == len(values) else [values[i] for i in chosen.tolist()])


def _diagonal(values: Any) -> sp.csr_array:
    return sp.dia_array((values[None], [0]), shape=(len(values), len(values))).tocsr()
