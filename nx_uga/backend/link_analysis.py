"""NetworkX's PageRank. It takes the same steps and stops at the same one, so the answers agree."""

from collections.abc import Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from nx_uga._support.networkx import Edges, read_edges
from nx_uga.backend.declining import declines, few_edges
from nx_uga.backend.matrices import mirrored
from nx_uga.core import pagerank as core
from nx_uga.core.types import Floats


@declines(few_edges)
def pagerank(
    G: nx.Graph,
    alpha: float = 0.85,
    personalization: Any = None,
    max_iter: int = 100,
    tol: float = 1.0e-6,
    nstart: Any = None,
    weight: Any = "weight",
    dangling: Any = None,
) -> dict[Hashable, float]:
    edges = read_edges(G)
    nodes, steps = edges.nodes, _adjacency(edges, weight, G.is_directed())
    if not nodes:
        return {}
    if personalization is not None and _values(personalization, nodes).sum() == 0:
        raise ZeroDivisionError("the values of personalization add up to zero")
    try:
        rank = core.pagerank(
            core.Walk(steps.T.dot, steps @ np.ones(len(nodes))),
            alpha,
            jump=_distribution(personalization, nodes),
            from_sinks=_distribution(dangling, nodes),
            start=_distribution(nstart, nodes),
            tolerance=len(nodes) * tol,
            most_steps=max_iter,
        )
    except core.NotConverged:
        raise nx.PowerIterationFailedConvergence(max_iter) from None
    return dict(zip(nodes, rank.tolist(), strict=True))


def _adjacency(edges: Edges, weight: Any, directed: bool) -> sp.coo_array:
    """Unsorted, since the walk takes too few steps to repay sorting."""
    u, v, w = edges.u, edges.v, np.array(edges.values(weight, 1.0), float)
    if not directed:
        u, v, w = mirrored(u, v, w)
    return sp.coo_array((w, (u, v)), shape=(len(edges.nodes),) * 2)


def _values(by_node: Any, nodes: Sequence[Hashable]) -> Floats:
    return np.array([by_node.get(node, 0) for node in nodes], float)


def _distribution(by_node: Any, nodes: Sequence[Hashable]) -> Floats | None:
    if by_node is None:
        return None
    values = _values(by_node, nodes)
    return values / values.sum()
