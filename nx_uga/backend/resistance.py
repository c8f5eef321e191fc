"""NetworkX's resistance distance. As there, a named weight is by default a resistance."""

from typing import Any

import networkx as nx
import numpy as np
import scipy.linalg

from nx_uga._support.networkx import read_edges, unwrapped
from nx_uga.backend.declining import declines, small_graph
from nx_uga.core.graph import Incidence, merge_edges
from nx_uga.core.linalg import LaplacianSolver
from nx_uga.core.runtime import serial_blas
from nx_uga.core.types import Floats
from nx_uga.tables.weights import checked_weights

# More than one pair takes a dense n x n inverse.
MAX_DENSE_NODES = 5_000


def _beyond_us(G: Any, nodeA: Any, nodeB: Any, weight: Any, **others: Any) -> str | None:
    if (nodeA is None or nodeB is None) and len(G) > MAX_DENSE_NODES:
        return f"above {MAX_DENSE_NODES:,} nodes, only a pair of nodes is solved for"
    if weight is not None and min(read_edges(unwrapped(G)).values(weight, 1), default=0) < 0:
        return "a weight is negative"
    return None


@declines(small_graph, cannot_run=_beyond_us)
def resistance_distance(
    G: nx.Graph,
    nodeA: Any = None,
    nodeB: Any = None,
    weight: Any = None,
    invert_weight: bool = True,
) -> Any:
    if len(G) == 0:
        raise nx.NetworkXError("Graph G must contain at least one node.")
    graph = _conductances(G, weight, invert_weight)
    if graph.component_count > 1:
        raise nx.NetworkXError("Graph G must be strongly connected.")
    for letter, node in ("A", nodeA), ("B", nodeB):
        if node is not None and node not in G:
            raise nx.NetworkXError(f"Node {letter} is not in graph G.")
    nodes = list(G)
    given = [nodes.index(node) for node in (nodeA, nodeB) if node is not None]
    if len(given) == 2:
        return _between(graph, *given)
    inverse = _grounded_inverse(graph, given[0] if given else int(graph.degrees.argmax()))
    to_ground = inverse.diagonal()
    if given:
        return dict(zip(nodes, to_ground.tolist(), strict=True))
    return {
        node: dict(zip(nodes, (to_ground + to_ground[i] - 2 * inverse[i]).tolist(), strict=True))
        for i, node in enumerate(nodes)
    }


def _conductances(G: nx.Graph, weight: Any, invert: bool) -> Incidence:
    edges = read_edges(G)
    if weight is not None and invert:
        # A missing resistance is a KeyError and a zero one a ZeroDivisionError, as in NetworkX.
        values = [1 / data[weight] for data in edges.data]
    else:
        values = edges.values(weight, 1.0)
    weights = checked_weights(values, edges.name, edges.u == edges.v)
    return merge_edges(len(G), edges.u, edges.v, weights)[0]


def _between(graph: Incidence, one: int, other: int) -> float:
    if one == other:
        return 0.0
    current = np.zeros((graph.n, 1))
    current[one], current[other] = 1, -1
    potential = LaplacianSolver(graph).solve(current, rtol=1e-10)[:, 0]
    return float(potential[one] - potential[other])


def _grounded_inverse(graph: Incidence, ground: int) -> Floats:
    """The potentials of a unit current from each node to ``ground``, which is held at zero."""
    matrix = graph.laplacian().toarray(order="F")
    matrix[ground], matrix[:, ground], matrix[ground, ground] = 0, 0, 1
    with serial_blas():
        factor, failed = scipy.linalg.lapack.dpotrf(matrix, overwrite_a=True)
        if failed:
            raise nx.NetworkXError(
                "the weights are too far apart for a dense inverse; ask for one pair at a time"
            )
        inverse = scipy.linalg.lapack.dpotri(factor, overwrite_c=True)[0]
    inverse[ground, ground] = 0
    return inverse + np.triu(inverse, 1).T
