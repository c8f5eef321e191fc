"""Making a choice of edges span every component, within a budget."""

import numpy as np

from nx_uga.core.graph import Incidence, spanning_forest
from nx_uga.core.types import Floats, Indices


def spanning_within(
    graph: Incidence, edges: Indices, probabilities: Floats, budget: int, rng: np.random.Generator
) -> Indices:
    """The likeliest links join the pieces, and unlikely other edges make room."""
    pieces = graph.subgraph(edges)
    if pieces.component_count > graph.component_count:
        links = np.flatnonzero(pieces.components[graph.u] != pieces.components[graph.v])
        links = links[np.argsort(-probabilities[links], kind="stable")]
        edges = np.union1d(edges, np.flatnonzero(spanning_forest(graph, np.r_[edges, links])))
    if len(edges) > budget:
        # The very least likely edges would all be at the same few nodes.
        order = np.argsort(-probabilities[edges] - rng.random(len(edges)))
        spare = order[~spanning_forest(graph.subgraph(edges), order)[order]]
        edges = np.delete(edges, spare[max(len(spare) - (len(edges) - budget), 0) :])
    return edges
