"""Communities of high modularity, by the Louvain method with a refinement at every level.

This is the package's one search: for the sparsifier, `compare`, the pictures and the backend. It
must be as fast as the sparsifier, and igraph's would draw from the process's random generator.

Direction only changes the null model. A community is expected to hold ``out * in`` of the weight,
which is proportional to ``volume^2 - surplus^2`` for ``volume = out + in``, ``surplus = out - in``.
"""

import math
from functools import reduce
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import check_cancelled, inner_kernel
from nx_uga.core.types import Floats, Indices, Mask

_WORK_PER_CALL = 20_000_000  # edges between two chances for Ctrl-C
_MOST_SWEEPS = 12  # of visits for each node; later ones gain next to nothing
_EDGES_FOR_RUNS, _MOST_RUNS = 200_000, 5


class _Level(NamedTuple):
    """Adjacency rows, and for each node the volume that modularity's null model gives it."""

    start: Indices
    neighbor: Indices
    weight: Floats
    volume: Floats
    surplus: Floats
    inside: float = 0.0  # the weight on the diagonal

    def contracted(self, labels: Indices) -> "_Level":
        n, count = len(labels), int(labels.max()) + 1
        starts = self.start.astype(np.int32) if self.start[-1] < 2**31 else self.start
        to_groups = sp.csr_array((self.weight, labels[self.neighbor], starts), shape=(n, count))
        members = sp.csc_array((np.ones(n), labels, np.arange(n + 1, dtype=np.int32)), (count, n))
        groups = members.tocsr() @ to_groups
        rows = groups.indptr.astype(np.int64), groups.indices.astype(np.uint32), groups.data
        totals = np.bincount(labels, self.volume), np.bincount(labels, self.surplus)
        return _Level(*rows, *totals, float(groups.trace()))

    def modularity(self, resolution: float) -> float:
        """With each node alone. Weight that the volumes count and the rows lack is left out."""
        total = self.volume.sum()
        expected = np.sum(self.volume**2 - self.surplus**2) / total
        return (self.inside - resolution * expected) / total


class _Search(NamedTuple):
    labels: Indices
    volumes: Floats  # by community
    surpluses: Floats
    queue: Indices  # a ring
    queued: Mask
    ends: Indices  # of the queue: the nodes taken so far, and the nodes put
    ties: Floats  # of one node to each community, and zero between nodes
    touched: Indices


def find_communities(graph: Incidence, rng: np.random.Generator) -> Indices:
    """A thorough search for the usual modularity, in any unit of weight."""
    if graph.m == 0:
        return np.arange(graph.n)
    graph = graph.normalized()
    return best_communities(graph, graph.degrees, 1.0, rng, thorough=True)


def best_communities(
    graph: Incidence,
    volumes: Floats,
    resolution: float,
    rng: np.random.Generator,
    *,
    surplus: Floats | None = None,
    most_levels: float = math.inf,
    least_gain: float = 0.0,
    thorough: bool = False,
) -> Indices:
    """Each node's community, numbered from 0. A small graph gets the best of several runs.

    A run ends early with a level that adds no more than ``least_gain`` to the modularity. A
    thorough search makes two runs at least, and one more from the groups on which they all agree,
    which gains a few percent where communities are faint.
    """
    level = _Level(*graph.rows, volumes, np.zeros(graph.n) if surplus is None else surplus)

    def run(level: _Level, levels_left: float) -> Indices:
        alone = np.arange(len(level.volume), dtype=np.int32)
        labels = _moved(level, alone, resolution, rng)
        if labels.max() == alone[-1] or levels_left <= 1:
            return labels
        coarse = level.contracted(labels)
        if coarse.modularity(resolution) - level.modularity(resolution) <= least_gain:
            return labels
        return _moved(level, run(coarse, levels_left - 1)[labels], resolution, rng)

    runs = max(min(_EDGES_FOR_RUNS // (graph.m + graph.n), _MOST_RUNS), 1 + thorough)
    found = [run(level, most_levels) for _ in range(runs)]
    if runs == 1:
        return found[0]
    if thorough:
        agreed = reduce(_common_parts, found)
        groups = run(level.contracted(agreed), most_levels)
        found.append(_moved(level, groups[agreed], resolution, rng))
    return max(found, key=lambda labels: level.contracted(labels).modularity(resolution))


def _common_parts(one: Indices, other: Indices) -> Indices:
    pairs = one.astype(np.int64) * len(other) + other
    return np.unique(pairs, return_inverse=True)[1].astype(np.int32)


def _moved(level: _Level, labels: Indices, resolution: float, rng: np.random.Generator) -> Indices:
    """Single nodes move to their best community. Only a move's neighbours are visited again."""
    n = len(labels)
    search = _Search(
        labels.astype(np.int32),
        np.bincount(labels, level.volume, n),
        np.bincount(labels, level.surplus, n),
        rng.permutation(n),
        np.ones(n, np.bool_),
        np.array([0, n], np.int64),
        np.zeros(n),
        np.empty(n + 1, np.int32),
    )
    while search.ends[0] < min(search.ends[1], _MOST_SWEEPS * n):
        check_cancelled()
        _visit(level, search, resolution / level.volume.sum(), _MOST_SWEEPS * n)
    return np.unique(search.labels, return_inverse=True)[1].astype(np.int32)


@inner_kernel
def _visit(level: _Level, search: _Search, penalty: float, most: int) -> None:
    n, ends, work = len(search.labels), search.ends, 0
    while ends[0] < min(ends[1], most) and work < _WORK_PER_CALL:
        node = search.queue[ends[0] % n]
        ends[0] += 1
        search.queued[node] = False
        work += level.start[node + 1] - level.start[node]
        own = search.labels[node]
        search.volumes[own] -= level.volume[node]
        search.surpluses[own] -= level.surplus[node]
        best = _best_community(level, search, node, penalty)
        search.volumes[best] += level.volume[node]
        search.surpluses[best] += level.surplus[node]
        if best == own:
            continue
        search.labels[node] = best
        for entry in range(np.uint64(level.start[node]), np.uint64(level.start[node + 1])):
            other = level.neighbor[entry]
            if not search.queued[other] and search.labels[other] != best:
                search.queued[other], search.queue[ends[1] % n] = True, other
                ends[1] += 1


@inner_kernel
def _best_community(level: _Level, search: _Search, node: int, penalty: float) -> int:
    count = 0
    for entry in range(np.uint64(level.start[node]), np.uint64(level.start[node + 1])):
        if level.neighbor[entry] != node:
            label = np.uint32(search.labels[level.neighbor[entry]])
            search.touched[count] = label
            count += search.ties[label] == 0
            search.ties[label] += level.weight[entry]
    best = search.labels[node]
    by_volume, by_surplus = penalty * level.volume[node], penalty * level.surplus[node]
    most = search.ties[best] - by_volume * search.volumes[best] + 1e-12 * level.volume[node]
    most += by_surplus * search.surpluses[best]
    for i in range(count):
        label = search.touched[i]
        gain = search.ties[label] - by_volume * search.volumes[label]
        if by_surplus:
            gain += by_surplus * search.surpluses[label]
        if gain > most:
            best, most = label, gain
        search.ties[label] = 0
    return int(best)
