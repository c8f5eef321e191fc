"""Moving picks from nodes with too many edges to nodes with too few.

The UGA cannot take back a draw, and each of a node's two blocks rounds what it is due.
"""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import inner_kernel
from nx_uga.core.types import Floats, Indices, Mask

# A change brings two nodes' counts nearer to their dues if together they are off by more than 1.
# The neediest pairs are served first, and the last round fills what room is left.
_LEAST_GAPS = 1.4, 1.0, 0.6, -np.inf
_LIKELY = 0.5  # an edge of this probability is never taken back


def evened(
    graph: Incidence,
    picks: Indices,
    spare: Indices,
    probabilities: Floats,
    dues: Floats,
    count: int,
) -> Indices:
    """``count`` ascending edges, if the ``spare`` ones suffice. Both lists are in random order."""
    loose, surplus = np.flatnonzero(probabilities[picks] < _LIKELY), graph.counts(picks) - dues
    found = [np.delete(picks, loose[_closing(graph, picks[loose], surplus, 1.0, count)])]
    lack = -surplus
    for least in _LEAST_GAPS:
        taken = _closing(graph, spare, lack, least, count - sum(map(len, found)))
        found.append(spare[taken])
        spare = spare[~taken]
    return np.sort(np.concatenate(found))


def _closing(graph: Incidence, edges: Indices, gaps: Floats, least: float, most: int) -> Mask:
    """The first edges whose ends' gaps add up to more than ``least``. Each lowers those gaps."""
    taken = np.zeros(len(edges), np.bool_)
    if most > 0:
        _take(graph.u[edges], graph.v[edges], gaps, least, most, taken)
    return taken


@inner_kernel
def _take(u: Indices, v: Indices, gaps: Floats, least: float, most: int, taken: Mask) -> None:
    for i in range(len(u)):
        if most > 0 and gaps[u[i]] + gaps[v[i]] > least:
            gaps[u[i]] -= 1
            gaps[v[i]] -= 1
            taken[i], most = True, most - 1
