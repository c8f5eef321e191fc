"""The analyses that people run after sparsifying, and how two of their answers are compared."""

import random
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist
from scipy.stats import spearmanr
from sklearn.metrics import adjusted_mutual_info_score

from benchmarks.harness import timed
from nx_uga import spectral_sparsify

METHODS = {"default": "auto", '`"communities"`': "communities"}
UNKNOWN = -1  # among the publishers' labels


class Answer(NamedTuple):
    values: NDArray
    seconds: float


class Analysis(NamedTuple):
    run: Callable[[Any], Any]  # from a graph of its library, to something for each node
    agreement: Callable[[NDArray, NDArray], float]  # between two answers
    score: Callable[[NDArray, NDArray], float] | None  # of an answer against labels

    def answer(self, graph: Any, method: str | None = None) -> Answer:
        """With a method, the graph is sparsified first, and that is part of the time."""

        def call() -> NDArray:
            random.seed(0)  # igraph draws from it
            return np.array(self.run(spectral_sparsify(graph, method=method) if method else graph))

        return Answer(*timed(call, patience=1.0))

    def against(self, labels: NDArray, values: NDArray) -> float:
        return self.score(values[labels != UNKNOWN], labels[labels != UNKNOWN])


def rank_correlation(one: NDArray, other: NDArray) -> float:
    return float(spearmanr(one, other)[0])


def distance_correlation(one: NDArray, other: NDArray) -> float:
    some = np.random.default_rng(0).permutation(len(one))[:500]
    return rank_correlation(pdist(one[some]), pdist(other[some]))


def share_alike(points: NDArray, labels: NDArray) -> float:
    """How many of a node's ten nearest in a layout have its label."""
    nearest = KDTree(points).query(points, range(2, 12))[1]
    return float(np.mean(labels[nearest] == labels[:, None]))


def of_communities(search: Callable[[Any], Any]) -> Analysis:
    return Analysis(search, adjusted_mutual_info_score, adjusted_mutual_info_score)


IN_IGRAPH = {
    "betweenness": Analysis(lambda g: g.betweenness(), rank_correlation, None),
    "Infomap": of_communities(lambda g: g.community_infomap("weight").membership),
    "Walktrap": of_communities(lambda g: g.community_walktrap("weight").as_clustering().membership),
    "force layout": Analysis(
        lambda g: g.layout_fruchterman_reingold(weights="weight").coords,
        distance_correlation,
        share_alike,
    ),
    "Leiden": of_communities(lambda g: g.community_leiden("modularity", "weight").membership),
}
