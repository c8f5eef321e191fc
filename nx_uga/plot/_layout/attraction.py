"""Which nodes pull at each other, where ties have a direction or a sign."""

import numpy as np

from nx_uga.core.graph import Incidence, Ties, merge_edges

# Of a negative tie's strength. The second only keeps enemies within one picture.
_SHARED_ENEMY, _ENEMY = 0.15, 0.01


def attraction(ties: Ties, rng: np.random.Generator) -> Incidence:
    """Positive ties pull, in either direction. So, less strongly, does having an enemy in common.

    That gathers a faction even where it has no positive ties. To stay sparse, each node's enemies
    are joined in a chain, in random order.
    """
    if ties.plain:
        return ties.strengths
    ties = ties.normalized()
    hostile = ties.subgraph(np.flatnonzero(ties.w < 0)).strengths.adjacency().tocoo()
    order = np.lexsort((rng.random(hostile.nnz), hostile.row))
    node, enemy, strength = hostile.row[order], hostile.col[order], hostile.data[order]
    link = np.flatnonzero(node[1:] == node[:-1])
    shared = _SHARED_ENEMY * np.minimum(strength[link], strength[link + 1])
    u, v = np.r_[ties.u, enemy[link]], np.r_[ties.v, enemy[link + 1]]
    return merge_edges(ties.n, u, v, np.r_[np.maximum(ties.w, -_ENEMY * ties.w), shared])[0]
