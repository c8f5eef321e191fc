"""Weights for a sample under which edges that cross cuts, and those that do not, keep their share.

The UGA likes to join two nodes that are both due many edges, and such nodes lie along cuts.
"""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import run_in_ranges
from nx_uga.core.types import Floats, Indices

_STRATA = 8  # by the power of two in the far part's share of the resistance
_PRIOR_PICKS = 20  # draw the correction of a thin stratum towards 1


class Strata:
    """Edges by the part of their resistance that is not due to their own ends."""

    def __init__(self, graph: Incidence, probabilities: Floats, resistances: Floats) -> None:
        self._graph, self._resistances = graph, resistances

        def due(part: slice) -> Floats:
            strata = self._of(part, probabilities[part])
            return np.bincount(strata, probabilities[part], _STRATA + 1)

        self._dues = np.sum(run_in_ranges(due, graph.m), axis=0)

    def weights(self, edges: Indices, probabilities: Floats) -> Floats:
        """Weight over probability, times the picks that its stratum was due over those it got."""
        strata = self._of(edges, probabilities)
        picks = np.bincount(strata, None, _STRATA + 1)
        corrections = (self._dues + _PRIOR_PICKS) / (picks + _PRIOR_PICKS)
        corrections[_STRATA] = 1  # certain edges are right as they are
        return self._graph.w[edges] / probabilities * corrections[strata]

    def _of(self, edges: Indices | slice, probabilities: Floats) -> Indices:
        graph, inverse = self._graph, self._graph.inverse_degrees
        near = (inverse[graph.u[edges]] + inverse[graph.v[edges]]) / self._resistances[edges]
        found = -np.frexp(np.clip(1 - near, 2.0**-_STRATA, 0.99))[1]
        return np.where(probabilities < 1, found, _STRATA)
