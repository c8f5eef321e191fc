"""Weights for a sample under which edges that cross cuts, and those that do not, keep their share.

The UGA likes to join two nodes that are both due many edges, and such nodes lie along cuts.
"""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import run_in_ranges
from nx_uga.core.types import Floats, Indices

_STRATA = 8  # by the power of two in the far part's share of the resistance
_PRIOR_PICKS = 20  # draw the correction of a thin stratum towards 1


def poststratified_weights(
    graph: Incidence, edges: Indices, probabilities: Floats, resistances: Floats
) -> Floats:
    """Weight over chance, corrected by the picks that each stratum was due over those it got."""
    inverse = graph.inverse_degrees

    def strata(some: Indices | slice) -> Indices:
        near = (inverse[graph.u[some]] + inverse[graph.v[some]]) / resistances[some]
        found = -np.frexp(np.clip(1 - near, 2.0**-_STRATA, 0.99))[1]
        return np.where(
            probabilities[some] < 1, found, _STRATA
        )  # certain edges are right as they are

    def due(part: slice) -> Floats:
        return np.bincount(strata(part), probabilities[part], _STRATA + 1)

    picked = strata(edges)
    dues, picks = (
        np.sum(run_in_ranges(due, graph.m), axis=0),
        np.bincount(picked, None, _STRATA + 1),
    )
    corrections = (dues + _PRIOR_PICKS) / (picks + _PRIOR_PICKS)
    return graph.w[edges] / probabilities[edges] * corrections[picked]
