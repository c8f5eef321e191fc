"""The edge UGA as a sampler that gives every node its due.

On a graph's own weights the UGA serves the heavy nodes and neglects the rest. Here it runs on a
random pool, weighted so that a node's degree is the number of edges that it should keep, and picks
until each has that many. Independent draws would leave some with none.
"""

from functools import partial

import numpy as np

from nx_uga.core.edge_uga import edge_uga
from nx_uga.core.graph import Incidence, merge_edges
from nx_uga.core.runtime import run_in_ranges, run_together
from nx_uga.core.types import Floats, Indices, Report, silent

# The UGA picks from a random pool of this many times its output. From all edges, it would follow
# the order of the nodes wherever scores tie.
_POOL = 3
_HALVES = 2  # run side by side; smaller parts would leave a node too few picks in each
_PICKS_PER_COPY = 4
_JITTER = 0.3  # or the UGA would pair up the nodes with few pool edges, which blurs communities
_SINKHORN_PASSES = 3


def balanced_picks(
    graph: Incidence, probabilities: Floats, count: int, rng: np.random.Generator, report: Report
) -> Indices:
    """About ``count`` edges, the sum of the probabilities. They ascend. None certain is missed."""
    seed = int(rng.integers(2**63))

    def draw(part: slice) -> list[Indices]:
        """The edges that are kept outright, and those of each half of the pool."""
        draws = np.random.default_rng([seed, part.start]).random(part.stop - part.start)
        taken = np.flatnonzero(draws < _POOL * probabilities[part])
        draws, likely = draws[taken], _POOL * probabilities[part][taken]
        # The UGA favours heavy edges. So all in the pool are equally likely to be picked, and a
        # likelier edge gets the rest of its probability here.
        outright = draws < (likely - 1) / (_POOL - 1)
        half = np.where(outright, -1, (draws * 2**20).astype(np.int32) % _HALVES)
        return [taken[half == i] + part.start for i in range(-1, _HALVES)]

    outright, *halves = map(np.concatenate, zip(*run_in_ranges(draw, graph.m), strict=True))
    dues = (
        graph.reweighted(probabilities).degrees
        - graph.subgraph(outright, np.ones(len(outright))).degrees
    )
    steps = int(dues.sum() / 2 / _HALVES)
    dues = np.maximum(dues, 1e-3) / _HALVES
    jitters = [1 + _JITTER * rng.uniform(-1, 1, len(half)) for half in halves]
    tasks = [
        partial(
            _pick,
            graph,
            half,
            probabilities[half],
            dues,
            steps,
            jitters[i],
            silent if i else report,
        )
        for i, half in enumerate(halves)
    ]
    picks = np.concatenate([outright, *run_together(tasks, 20 * len(halves[0]))])
    # The UGA picks a few edges twice.
    spare = np.setdiff1d(np.concatenate(halves), picks, assume_unique=True)
    missing = np.clip(count - len(picks), 0, len(spare))
    return np.sort(np.r_[picks, rng.choice(spare, missing, replace=False)])


def _pick(
    graph: Incidence,
    pool: Indices,
    probabilities: Floats,
    dues: Floats,
    steps: int,
    jitter: Floats,
    report: Report,
) -> Indices:
    if len(pool) <= steps:
        return pool
    pooled = graph.subgraph(pool, jitter)
    split, origins, dues = _split_hubs(pooled, dues, graph.w[pool] / probabilities * jitter)
    split = split.balanced(dues, _SINKHORN_PASSES)
    return pool[origins[edge_uga(split, steps, report)[0]]]


def _split_hubs(
    pooled: Incidence, dues: Floats, kept_weights: Floats
) -> tuple[Incidence, Indices, Floats]:
    """Hubs become copies of ordinary size, each with edges of like weight in the result.

    The UGA would meet a hub's degree with a few heavy picks. Also returns each edge's number in
    ``pooled``, and the copies' dues.
    """
    copies = np.maximum(np.rint(dues / _PICKS_PER_COPY), 1).astype(np.int64)
    ends = np.r_[pooled.u, pooled.v].astype(np.int64)
    at_hubs = np.flatnonzero(copies[ends] > 1)
    logs = np.log(kept_weights[at_hubs % pooled.m])
    at_hubs = at_hubs[np.argsort(ends[at_hubs] + (logs - logs.min(initial=0)) / 1500)]
    hubs = ends[at_hubs]
    sizes = np.bincount(hubs, minlength=pooled.n)
    ranks = np.arange(len(hubs)) - (np.cumsum(sizes) - sizes)[hubs]
    ends = (np.cumsum(copies) - copies)[ends]
    ends[at_hubs] += ranks * copies[hubs] // sizes[hubs]
    split, origins = merge_edges(int(copies.sum()), ends[: pooled.m], ends[pooled.m :], pooled.w)
    return split, origins, split.degrees * np.repeat(dues * pooled.inverse_degrees, copies)
