"""Graphs with known clusters, each a CSR matrix and its labels, and the baseline for them."""

from collections.abc import Iterable, Iterator

import networkx as nx
import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import pdist
from sklearn.cluster import KMeans
from sklearn.datasets import load_digits, make_circles, make_moons
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import normalize

from benchmarks.graphs import from_pairs, largest_component, stored
from benchmarks.harness import Options

Labelled = tuple[sp.csr_array, NDArray]


def whole_graph_clustering(A: sp.csr_array, k: int, regularization: float) -> NDArray:
    """The baseline: Ng-Jordan-Weiss by ARPACK, with ``regularization`` mean degrees added."""
    degrees = A.sum(axis=1)
    scale = sp.diags_array(1 / np.sqrt(degrees + regularization * degrees.mean()))
    rows = eigsh(scale @ A @ scale, k, which="LA", v0=np.ones(A.shape[0]), tol=1e-6)[1]
    return KMeans(k, n_init=5, random_state=0).fit_predict(normalize(rows))


def uneven_blocks(
    sizes: ArrayLike, degree: float, mixing: float, tail: float = np.inf, seed: int = 0
) -> Labelled:
    """A block model in which a share ``mixing`` of the edges ignores the blocks.

    Expected degrees follow a Pareto law with exponent ``tail``, and are equal by default.
    """
    rng = np.random.default_rng(seed)
    labels = rng.permutation(np.repeat(np.arange(np.size(sizes)), sizes))
    n, m = len(labels), int(len(labels) * degree / 2)
    order = np.argsort(labels, kind="stable")
    reach = np.r_[0, np.cumsum(np.maximum(rng.random(n), 1 / n) ** (-1 / tail))]
    borders = reach[np.r_[0, np.cumsum(sizes)]]
    u = order[np.searchsorted(reach[1:], rng.uniform(0, reach[-1], m))]
    free = rng.random(m) < mixing
    low, high = borders[np.where(free, 0, labels[u])], borders[np.where(free, -1, labels[u] + 1)]
    return from_pairs(n, u, order[np.searchsorted(reach[1:], rng.uniform(low, high))]), labels


def with_labels(
    options: Options, names: Iterable[str]
) -> Iterator[tuple[str, sp.csr_array, NDArray]]:
    """A generated graph that is dense, then the largest component of each stored one."""
    if options.size == "smoke":
        yield "block model", *uneven_blocks([30] * 4, 40, 0.4)
        return
    yield "dense block model", *uneven_blocks([200] * 8, 300, 0.6, tail=3)
    for name in names:
        if found := stored(options.data, name):
            A, inside = largest_component(found[0])
            yield name, A, found[1][inside]


def lfr(n: int, mixing: float, seed: int = 0) -> Labelled:
    """The benchmark of Lancichinetti, Fortunato and Radicchi, as NetworkX generates it."""
    limits = {"min_degree": 10, "max_degree": n // 20, "min_community": n // 20}
    G = nx.LFR_benchmark_graph(n, 2.5, 1.5, mixing, max_community=n // 5, seed=seed, **limits)
    labels = np.unique([min(G.nodes[node]["community"]) for node in G], return_inverse=True)[1]
    return from_pairs(n, *np.array(G.edges).T), labels


def neighbor_graph(points: NDArray, neighbors: int = 10) -> sp.csr_array:
    return from_pairs(len(points), *kneighbors_graph(points, neighbors).nonzero())


def digits() -> Labelled:
    points, labels = load_digits(return_X_y=True)
    return neighbor_graph(points), labels


def moons(n: int, noise: float = 0.08, seed: int = 0) -> Labelled:
    points, labels = make_moons(n, noise=noise, random_state=seed)
    return neighbor_graph(points), labels


def rings(outer: int, inner: int, noise: float = 0.06, seed: int = 0) -> Labelled:
    points, labels = make_circles((outer, inner), noise=noise, factor=0.45, random_state=seed)
    return neighbor_graph(points), labels


def clouds(sizes: ArrayLike, distance: float = 6, width: float = 1, seed: int = 0) -> Labelled:
    """The full Gaussian kernel of clouds of points, ``distance`` apart on a circle."""
    labels = np.repeat(np.arange(np.size(sizes)), sizes)
    angles = 2 * np.pi * labels / np.size(sizes)
    radius = distance / (2 * np.sin(np.pi / np.size(sizes)))
    points = np.random.default_rng(seed).normal(radius * np.c_[np.cos(angles), np.sin(angles)])
    w = np.exp(-pdist(points, "sqeuclidean") / (2 * width**2))
    return from_pairs(len(labels), *np.triu_indices(len(labels), 1), w), labels
