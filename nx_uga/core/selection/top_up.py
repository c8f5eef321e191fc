"""More edges for the few nodes that bad luck left with too little of their degree.

The calibration would make their edges very heavy. Two such nodes side by side are a weak cut, and
in a large graph that is the usual way to miss the bounds.
"""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.types import Floats, Indices

_STARVED, _FED = 0.72, 0.8  # shares of the degree


def held_shares(graph: Incidence, edges: Indices, probabilities: Floats) -> Floats:
    """The share of each node's degree that ``edges`` stand for."""
    unbiased = graph.subgraph(edges, graph.w[edges] / probabilities[edges])
    return unbiased.degrees * graph.inverse_degrees


def topped_up(
    graph: Incidence, picks: Indices, probabilities: Floats, rng: np.random.Generator
) -> Indices:
    """Each starved node draws further edges of its own, by their probabilities, until it is fed."""
    held = held_shares(graph, picks, probabilities)
    offered = graph.others(picks, among=graph.edges_at(held < _STARVED))
    u, v = graph.u[offered], graph.v[offered]
    owners = np.where(held[u] <= held[v], u, v)
    order = np.lexsort((rng.exponential(size=len(offered)) / probabilities[offered], owners))
    offered, owners = offered[order], owners[order]
    shares = np.minimum(
        graph.w[offered] / probabilities[offered] * graph.inverse_degrees[owners], 1
    )
    before = np.cumsum(shares) - shares
    before -= before[np.searchsorted(owners, owners)]
    return np.sort(np.r_[picks, offered[held[owners] + before < _FED]])
