"""The sparsifiers that ours is measured against. Graphs are CSR adjacency matrices."""

import random

import igraph
import networkit
import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.optimize import brentq

from benchmarks.graphs import from_pairs

MOST_NODES_TO_INVERT = 6000


def edges_of(A: sp.csr_array) -> tuple[NDArray, NDArray, NDArray]:
    upper = sp.triu(A, 1).tocsr().tocoo()
    return upper.row, upper.col, upper.data


def to_networkit(A: sp.csr_array) -> networkit.Graph:
    """Without weights, which Local Degree ignores."""
    u, v, _ = edges_of(A)
    graph = networkit.Graph(A.shape[0])
    graph.addEdges((u.astype(np.uint64), v.astype(np.uint64)))
    graph.indexEdges()
    return graph


def local_degree(graph: networkit.Graph, count: int) -> networkit.Graph:
    sparsifier = networkit.sparsification.LocalDegreeSparsifier()
    return sparsifier.getSparsifiedGraphOfSize(graph, count / graph.numberOfEdges())


def local_similarity(graph: networkit.Graph, count: int) -> networkit.Graph:
    sparsifier = networkit.sparsification.LocalSimilaritySparsifier()
    return sparsifier.getSparsifiedGraphOfSize(graph, count / graph.numberOfEdges())


def disparity_filter(A: sp.csr_array, count: int) -> sp.csr_array:
    """The edges whose share of one end's weight is least likely under an even, random split."""
    u, v, w = edges_of(A)
    strengths, others = A.sum(axis=1), np.diff(A.indptr) - 1
    probabilities = np.minimum(*((1 - w / strengths[end]) ** others[end] for end in (u, v)))
    kept = np.lexsort((np.random.default_rng(0).random(len(w)), probabilities))[:count]
    return from_pairs(A.shape[0], u[kept], v[kept], w[kept])


def threshold(A: sp.csr_array, count: int) -> sp.csr_array:
    """The heaviest edges. Ties are broken at random."""
    u, v, w = edges_of(A)
    kept = np.lexsort((np.random.default_rng(0).random(len(w)), -w))[:count]
    return from_pairs(A.shape[0], u[kept], v[kept], w[kept])


def to_igraph(A: sp.csr_array) -> igraph.Graph:
    u, v, w = edges_of(A)
    return igraph.Graph(A.shape[0], np.column_stack([u, v]), edge_attrs={"weight": w.tolist()})


def leiden(graph: igraph.Graph, resolution: float = 1, seed: int = 0) -> NDArray:
    random.seed(seed)
    parts = graph.community_leiden("modularity", "weight", resolution, n_iterations=3)
    return np.array(parts.membership)


def with_weights_of(A: sp.csr_array, graph: networkit.Graph) -> sp.csr_array:
    return sp.csr_array(A.multiply(from_pairs(A.shape[0], *np.array(list(graph.iterEdges())).T)))


def approximate_resistances(graph: networkit.Graph, tolerance: float = 0.5) -> NDArray:
    centrality = networkit.centrality.SpanningEdgeCentrality(graph, tolerance)
    centrality.runParallelApproximation()
    return np.array(centrality.scores())


def leverages(A: sp.csr_array) -> NDArray:
    """Exact if the graph is small, and else NetworKit's, for unit weights."""
    u, v, w = edges_of(A)
    if A.shape[0] > MOST_NODES_TO_INVERT:
        graph = to_networkit(A)
        ids = [graph.edgeId(a, b) for a, b in zip(u.tolist(), v.tolist(), strict=True)]
        return approximate_resistances(graph)[ids]
    grounded = np.diag(A.sum(axis=1)) - A.toarray()
    order = np.argsort(-grounded.diagonal(), kind="stable")
    heaviest = order[np.unique(sp.csgraph.connected_components(A)[1][order], return_index=True)[1]]
    grounded[heaviest, heaviest] *= 2
    inverse = np.linalg.inv(grounded)
    return np.maximum(w * (inverse[u, u] + inverse[v, v] - 2 * inverse[u, v]), 1e-300)


def sample(A: sp.csr_array, importance: NDArray, count: int, seed: int) -> sp.csr_array:
    """About ``count`` edges, drawn by importance and weighted to be G in expectation."""
    factor = brentq(lambda factor: np.minimum(factor * importance, 1).sum() - count, 0, 1e12)
    u, v, w = edges_of(A)
    probabilities = np.minimum(factor * importance, 1)
    kept = np.random.default_rng(seed).random(len(w)) < probabilities
    return from_pairs(A.shape[0], u[kept], v[kept], w[kept] / probabilities[kept])
