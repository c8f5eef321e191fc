"""Moves of nodes and merges of clusters, after the eigenvectors of a signed graph.

The signed modularity would rather halve a large faction than part two small enemies. So the last
word goes to a plainer score: the positive weight inside the clusters, less the negative weight
inside, less a part of the positive weight that the degrees alone would put there.
"""

import numpy as np
import scipy.sparse as sp

from nx_uga.core.graph import Ties
from nx_uga.core.runtime import check_cancelled, kernel
from nx_uga.core.types import Floats, Indices

# That part. At 1 chance would split a large faction; at 0 all communities of friends would merge.
_RESOLUTION = 0.7
_MOST_SWEEPS = 20
_SETTLED = 1e-3  # the share of the nodes that may still be moving at the end
_FRIENDS_PER_ENEMY = 1 / 3  # the positive weight that a further faction may cut, for the negative


def settled(ties: Ties, labels: Indices) -> Indices:
    """As many clusters, of a better score. If that score wants fewer, ``labels`` as they are."""
    found = _improved(ties, labels, int(labels.max()) + 1)
    return labels if found is None else found


def with_enemies_parted(ties: Ties, labels: Indices, most: int) -> Indices:
    """With further clusters, for as long as each is a clear enemy of the one that it leaves."""
    while (count := int(labels.max()) + 1) < most:
        more = _improved(ties, labels, count + 1)
        if more is None or not _parts_enemies(ties, labels, more):
            break
        labels = more
    return labels


def _parts_enemies(ties: Ties, before: Indices, after: Indices) -> bool:
    """Whether the last cluster of ``after`` is more than a refuge for stray negative ties."""
    new = after.max()
    parent = np.bincount(before[after == new]).argmax()
    (friends, enemies), (friends_left, enemies_left) = inside(ties, before), inside(ties, after)
    parted, cut = enemies.sum() - enemies_left.sum(), friends.sum() - friends_left.sum()
    volumes = np.bincount(after, ties.strengths.degrees)
    usual = volumes[new] * volumes[parent] / volumes.sum()  # the weight between two such groups
    return parted > max(enemies[parent], usual) / 2 and cut <= _FRIENDS_PER_ENEMY * parted


def inside(ties: Ties, labels: Indices) -> list[Floats]:
    """The positive and the negative weight inside each cluster."""
    weights, homes = ties.w * (labels[ties.u] == labels[ties.v]), labels[ties.u]
    return [np.bincount(homes, np.maximum(s * weights, 0), labels.max() + 1) for s in (1, -1)]


def _improved(ties: Ties, labels: Indices, count: int) -> Indices | None:
    """None if one of the ``count`` clusters ends up empty."""
    adjacency, labels = ties.adjacency(), labels.astype(np.int64)
    rows = adjacency.indptr.astype(np.int64), adjacency.indices.astype(np.int64), adjacency.data
    degrees = ties.positive().strengths.degrees
    pulls = degrees * np.sqrt(_RESOLUTION / max(degrees.sum(), 1e-300))
    for _ in range(_MOST_SWEEPS):
        check_cancelled()
        moved = _move_nodes(*rows, pulls, labels, np.bincount(labels, pulls, count))
        if moved <= _SETTLED * ties.n and not _merge_friends(adjacency, pulls, labels, count):
            break
    return labels if np.bincount(labels, minlength=count).all() else None


def _merge_friends(adjacency: sp.csr_array, pulls: Floats, labels: Indices, count: int) -> bool:
    """Merge the two clusters that gain most by it, if any do."""
    members = sp.csr_array(
        (np.ones(len(labels)), (np.arange(len(labels)), labels)), (len(labels), count)
    )
    totals = np.bincount(labels, pulls, count)
    gains = np.triu((members.T @ adjacency @ members).toarray() - np.outer(totals, totals), 1)
    one, other = np.unravel_index(gains.argmax(), gains.shape)
    if gains[one, other] > 0:
        labels[labels == other] = one
    return bool(gains[one, other] > 0)


@kernel
def _move_nodes(
    start: Indices,
    neighbor: Indices,
    weight: Floats,
    pulls: Floats,
    labels: Indices,
    totals: Floats,
) -> int:
    """Each node in turn goes to its best cluster, which may be empty. Returns how many moved."""
    gains, moved = np.empty(len(totals)), 0
    for node in range(len(labels)):
        best = own = labels[node]
        totals[own] -= pulls[node]
        for label in range(len(totals)):
            gains[label] = -pulls[node] * totals[label]
        for entry in range(start[node], start[node + 1]):
            gains[labels[neighbor[entry]]] += weight[entry]
        for label in range(len(totals)):
            if gains[label] > gains[best] + 1e-9 * abs(gains[best]):
                best = label
        labels[node], moved = best, moved + (best != own)
        totals[best] += pulls[node]
    return moved
