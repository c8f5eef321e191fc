"""Greedy choices of edges, with a limit at each node."""

import numpy as np

from nx_uga.core.graph.incidence import Incidence
from nx_uga.core.runtime import inner_kernel
from nx_uga.core.types import Floats, Indices, Mask


def within_quotas(graph: Incidence, order: Indices, quotas: Floats, count: int) -> Mask:
    """For each edge of ``order``: is it among the first ``count`` that both its ends have room for?

    A node has room for as many edges as its quota, rounded.
    """
    taken = np.zeros(len(order), np.bool_)
    _take(graph.u[order], graph.v[order], np.rint(quotas).astype(np.int64), count, taken)
    return taken


@inner_kernel
def _take(u: Indices, v: Indices, quotas: Indices, count: int, taken: Mask) -> None:
    for e in range(len(u)):
        if count > 0 and quotas[u[e]] > 0 and quotas[v[e]] > 0:
            quotas[u[e]] -= 1
            quotas[v[e]] -= 1
            taken[e] = True
            count -= 1
