"""Which components are large enough to get clusters of their own."""

import heapq

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.types import Indices, Mask

LEAST_EDGES = 6  # of a real cluster: those of a clique of four


def claims(sizes: Indices) -> Indices:
    """A group that stands apart counts as much as a piece this large that must be cut out."""
    return np.maximum(sizes * np.minimum(sizes, 10), 2)


def sizable(sizes: Indices) -> Mask:
    """The groups that count as clusters when their number is free."""
    return (claims(sizes) >= sizes.max() / 4) & (sizes >= min(2, sizes.max()))


def main_components(graph: Incidence, k: int | None) -> Indices:
    """The components that share the ``k`` clusters, largest first.

    Clusters are handed out like seats in an election: a component of s nodes bids its claim for
    the first, and s / j for the j-th.
    """
    sizes = np.bincount(graph.components)
    largest = np.argsort(-sizes, kind="stable")[:k]
    sizes = sizes[largest]
    if k is None:
        return largest[sizable(sizes)]
    bids = [(-float(claim), rank, 1) for rank, claim in enumerate(claims(sizes))]
    seated = 0
    for _ in range(k):
        _, rank, seat = heapq.heappop(bids)
        seated += seat == 1
        if seat < sizes[rank]:
            heapq.heappush(bids, (-sizes[rank] / (seat + 1), rank, seat + 1))
    return largest[:seated]


def small_components(graph: Incidence, main: Indices, least_edges: int) -> tuple[Indices, Mask]:
    """The other components that have an edge, largest first, and which are real clusters.

    A real one has more edges than all the fragments together. Where there are many fragments, as
    in a citation graph, a slightly larger one is more of the same.
    """
    edges = np.bincount(graph.components[graph.u], minlength=graph.component_count)
    real = (edges >= least_edges) & (edges > edges[edges < least_edges].sum())
    edges[main] = 0
    largest = np.argsort(-np.bincount(graph.components), kind="stable")
    small = largest[edges[largest] > 0]
    return small, real[small]
