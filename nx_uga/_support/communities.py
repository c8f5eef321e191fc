"""Communities of high modularity, found by another library: the analysis that users run."""

from collections.abc import Iterable
from importlib.util import find_spec

import networkx as nx
import numpy as np

from nx_uga._support.igraph import as_igraph, seeded_igraph
from nx_uga.core.graph import Incidence
from nx_uga.core.types import Indices


def find_communities(graph: Incidence, seeds: Iterable[int]) -> list[Indices]:
    """Each node's community, once for each seed: by igraph's Leiden, else NetworkX's Louvain."""
    if graph.m == 0:
        return [np.arange(graph.n) for _ in seeds]
    search = _leiden if find_spec("igraph") else _louvain
    return search(graph.normalized(), seeds)


def _leiden(graph: Incidence, seeds: Iterable[int]) -> list[Indices]:
    g, weights, found = as_igraph(graph), graph.w.tolist(), []
    for seed in seeds:
        with seeded_igraph(seed):
            parts = g.community_leiden("modularity", weights=weights, n_iterations=3)
        found.append(np.array(parts.membership))
    return found


def _louvain(graph: Incidence, seeds: Iterable[int]) -> list[Indices]:
    G, found = nx.empty_graph(graph.n), []
    G.add_weighted_edges_from(
        zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True)
    )
    for seed in seeds:
        labels = np.empty(graph.n, np.int64)
        for label, part in enumerate(nx.community.louvain_communities(G, seed=seed)):
            labels[list(part)] = label
        found.append(labels)
    return found


def modularity(graph: Incidence, labels: Indices) -> float:
    """The share of the weight inside communities, less what the degrees alone would put there."""
    if graph.m == 0:
        return 0.0
    shares = graph.w / graph.w.max()
    shares /= shares.sum()
    one, other = labels[graph.u], labels[graph.v]
    volumes = (np.bincount(one, shares, graph.n) + np.bincount(other, shares, graph.n)) / 2
    return float(shares[one == other].sum() - np.square(volumes).sum())
