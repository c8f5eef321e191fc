"""The arcs that keep strongly connected components together. The split graph knows none of them."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, dijkstra

from nx_uga.core.graph import Ties
from nx_uga.core.types import Floats, Indices


def strong_components(ties: Ties) -> Indices:
    """Each node's strongly connected component, numbered from 0."""
    return connected_components(_matrix(ties, np.ones(ties.m)), connection="strong")[1]


def strong_links(ties: Ties, components: Indices, best_first: Indices) -> Indices:
    """Arcs under which ``components``, those of ``ties``, stay strongly connected.

    They are the paths to and from one root of each. They use the arcs ``best_first`` where they
    can, and else few others, which are heavy for their senders.
    """
    # No path has n arcs, so one other arc costs more than any path of the preferred ones.
    costs = np.zeros(ties.m)
    costs[best_first] = (1 + np.linspace(0, 9, len(best_first))) / (10 * ties.n)
    pieces = strong_components(ties.subgraph(np.flatnonzero(costs)))
    if pieces.max() > components.max():
        others = np.flatnonzero((pieces[ties.u] != pieces[ties.v]) & (costs == 0))
        costs[others] = 2 - _shares_of_heaviest(ties.subgraph(others))
    usable = np.flatnonzero(costs)
    usable = usable[components[ties.u[usable]] == components[ties.v[usable]]]
    arcs = ties.subgraph(usable)
    forward, roots = _matrix(arcs, costs[usable]), _roots(components, pieces)
    to_nodes, from_nodes = (
        dijkstra(matrix, indices=roots, min_only=True, return_predecessors=True)[1]
        for matrix in (forward, forward.T.tocsr())
    )
    return usable[(to_nodes[arcs.v] == arcs.u) | (from_nodes[arcs.u] == arcs.v)]


def _matrix(ties: Ties, values: Floats) -> sp.csr_array:
    starts = np.searchsorted(ties.u, np.arange(ties.n + 1)).astype(np.int32)
    return sp.csr_array((values, ties.v, starts), shape=(ties.n, ties.n))


def _shares_of_heaviest(ties: Ties) -> Floats:
    sizes, heaviest = np.abs(ties.w), np.zeros(ties.n)
    np.maximum.at(heaviest, ties.u, sizes)
    return (sizes / heaviest[ties.u]).round(6)  # the same in any unit of weight


def _roots(components: Indices, pieces: Indices) -> Indices:
    """In each component, a node of its largest piece."""
    order = np.argsort(-np.bincount(pieces)[pieces], kind="stable")
    return order[np.unique(components[order], return_index=True)[1]]
