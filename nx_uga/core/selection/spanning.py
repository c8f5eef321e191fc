"""Making a choice of edges span every component, within a budget."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from nx_uga.core.graph import Incidence, spanning_forest
from nx_uga.core.selection.top_up import held_shares
from nx_uga.core.types import Floats, Indices

_AMPLE = 1.2  # of its degree; all nodes that hold more count as equally well served
_NOISE = 0.5  # or the edges that go would all be at the same few nodes

# From edges in order of preference to those that a result needs besides a spanning forest.
VitalEdges: TypeAlias = Callable[[Indices], Indices]


def spanning_within(
    graph: Incidence,
    edges: Indices,
    probabilities: Floats,
    vital: Indices,
    budget: int,
    rng: np.random.Generator,
) -> Indices:
    """The likeliest links join the pieces, and unlikely edges of well-served nodes make room."""
    edges = with_links(graph, edges, probabilities)
    if len(edges) > budget:
        held = held_shares(graph, edges, probabilities)
        surplus = np.minimum(held[graph.u[edges]], held[graph.v[edges]])
        order = np.argsort(
            np.minimum(surplus, _AMPLE) - probabilities[edges] - _NOISE * rng.random(len(edges))
        )
        spare = spare_edges(graph, edges, order, vital)
        edges = np.delete(edges, spare[max(len(spare) - (len(edges) - budget), 0) :])
    return edges


def with_vital(edges: Indices, probabilities: Floats, vital: Indices) -> Indices:
    """The vital edges that were not drawn become certain, and so keep about their own weights."""
    missing = np.setdiff1d(vital, edges, assume_unique=True)
    probabilities[missing] = 1
    return np.insert(edges, np.searchsorted(edges, missing), missing)


def with_links(graph: Incidence, edges: Indices, worth: Floats) -> Indices:
    """The ascending ``edges``, joined by the links of most worth."""
    pieces = graph.subgraph(edges)
    if pieces.component_count == graph.component_count:
        return edges
    links = np.flatnonzero(pieces.components[graph.u] != pieces.components[graph.v])
    links = links[np.argsort(-worth[links], kind="stable")]
    return np.union1d(edges, np.flatnonzero(spanning_forest(graph, np.r_[edges, links])))


def spare_edges(graph: Incidence, edges: Indices, best_first: Indices, vital: Indices) -> Indices:
    """Of the places ``best_first`` in ``edges``, those that can all go without cutting anything."""
    needed = np.searchsorted(edges, vital)
    stays = spanning_forest(graph.subgraph(edges), np.r_[needed, best_first])
    stays[needed] = True
    return best_first[~stays[best_first]]
