"""From importances to a subgraph with the true degrees."""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.selection.balanced_picks import balanced_picks
from nx_uga.core.selection.calibration import with_degrees
from nx_uga.core.selection.probabilities import inclusion_probabilities
from nx_uga.core.selection.spanning import spanning_within
from nx_uga.core.selection.strata import poststratified_weights
from nx_uga.core.types import Floats, Indices, Report

_STUCK = 0.005  # the error of a degree at which a node gets more edges to choose from
_SECOND_DRAWS = 3


def calibrated_sample(
    graph: Incidence,
    importance: Floats,
    resistances: Floats,
    degrees: Floats,
    budget: int,
    rng: np.random.Generator,
    report: Report,
) -> tuple[Indices, Floats]:
    """At most ``budget`` edges that span the graph, and weights under which ``degrees`` hold."""
    probabilities = inclusion_probabilities(importance, budget)

    def calibrated(picks: Indices) -> tuple[Indices, Floats, Floats]:
        edges = spanning_within(graph, picks, probabilities, budget, rng)
        unbiased = graph.subgraph(
            edges, poststratified_weights(graph, edges, probabilities, resistances)
        )
        sparse = with_degrees(unbiased, degrees, resistances[edges])
        return edges, sparse.w, np.abs(sparse.degrees - degrees) / np.maximum(degrees, 1e-300)

    edges, weights, errors = best = calibrated(
        balanced_picks(graph, probabilities, budget, rng, report)
    )
    for _ in range(_SECOND_DRAWS):
        stuck = errors > _STUCK
        if not 0 < np.count_nonzero(stuck) <= max(0.02 * graph.n, 8):
            break
        near = np.flatnonzero(stuck[graph.u] | stuck[graph.v])
        more = near[rng.random(len(near)) < probabilities[near]]
        probabilities[near] *= 2 - probabilities[near]
        edges, weights, errors = calibrated(np.union1d(edges, more))
        best = min(best, (edges, weights, errors), key=lambda found: found[2].max())
    return best[:2]
