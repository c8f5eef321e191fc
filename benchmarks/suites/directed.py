"""Directed and signed graphs: the answers beside three heuristics, and the time."""

import math
from collections.abc import Iterator
from functools import partial

import igraph
import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from benchmarks import graphs, peers
from benchmarks.harness import Options, Table, median_time
from nx_uga import spectral_bounds, spectral_sparsify, undirected

STORED = "blogs", "flights", "fly_brain", "telegram", "wiki_rfa", "stocks_2000", "stocks_2020"
METHODS = "default", "disparity filter", "threshold", "sampling by degree"


class Network:
    """A matrix whose rows send. The peers work on its split graph, as we do."""

    def __init__(self, A: sp.csr_array) -> None:
        self.A, self.n = A, A.shape[0]
        self.directed, self.signed = bool(abs(A - A.T).max()), bool(A.min() < 0)
        self.options = {"directed": self.directed, "signed": self.signed}

    def split(self, B: sp.csr_array) -> sp.csr_array:
        layers = [B.maximum(0), (-B).maximum(0)]
        if self.directed:
            layers = [sp.bmat([[None, layer], [layer.T, None]]) for layer in layers]
        split = sp.csr_array(sp.block_diag(layers))
        split.eliminate_zeros()
        return split

    def joined(self, split: sp.csr_array) -> sp.csr_array:
        n, layer, receivers = self.n, split.shape[0] // 2, self.n * self.directed
        positive, negative = (
            split[first : first + n, first + receivers : first + receivers + n]
            for first in (0, layer)
        )
        return sp.csr_array(positive - negative)

    def sparsifiers(self) -> list[sp.csr_array]:
        """One for each of `METHODS`, all of one size and total weight."""
        ours, whole = spectral_sparsify(self.A, **self.options), self.split(self.A)
        count, (u, v, w), degrees = (
            self.split(ours).nnz // 2,
            peers.edges_of(whole),
            whole.sum(axis=1),
        )
        others = (
            peers.disparity_filter(whole, count),
            peers.threshold(whole, count),
            peers.sample(whole, w / degrees[u] + w / degrees[v], count, 0),
        )
        return [ours, *(self.joined(B * (whole.sum() / B.sum())) for B in others)]

    def kappa(self, B: sp.csr_array) -> float | str:
        kappa = spectral_bounds(self.A, B, **self.options).condition
        return "splits" if kappa == math.inf else kappa

    def totals_error(self, B: sp.csr_array) -> str:
        before, after = (self.split(M).sum(axis=1) for M in (self.A, B))
        return f"{np.abs(after[before > 0] / before[before > 0] - 1).mean():.1%}"

    def pagerank_error(self, B: sp.csr_array) -> str:
        return f"{np.abs(pagerank(B) - pagerank(self.A)).sum():.3f}"

    def further_strong_components(self, B: sp.csr_array) -> int:
        before, after = (
            sp.csgraph.connected_components(abs(M), connection="strong")[0] for M in (self.A, B)
        )
        return int(after - before)

    def negative_share(self, B: sp.csr_array) -> str:
        return f"{abs(B.minimum(0).sum() / self.A.minimum(0).sum()):.2f}"


def pagerank(A: sp.csr_array) -> NDArray:
    """igraph's, along the positive arcs."""
    arcs = A.tocoo()
    positive = arcs.data > 0
    graph = igraph.Graph(A.shape[0], np.c_[arcs.row, arcs.col][positive], directed=True)
    return np.array(graph.pagerank(weights=arcs.data[positive].tolist()))


def run(options: Options) -> Iterator[Table]:
    names = "kappa", "totals", "pagerank", "strong", "negative"
    tables = {name: Table(f"directed-{name}", ["graph", *METHODS]) for name in names}
    tables["pagerank"].columns.append("directions merged")
    times = Table("directed-time", ["graph", "arcs", "kept", "merged, s", "directed ÷ merged"])
    for name, A in cases(options):
        network = Network(A)
        found = network.sparsifiers()
        tables["kappa"].add(name, *map(network.kappa, found))
        tables["totals"].add(name, *map(network.totals_error, found))
        if network.signed:
            tables["negative"].add(name, *map(network.negative_share, found))
        if network.directed:
            merged = undirected(abs(A), "sum")
            ranked = *found, spectral_sparsify(undirected(A.maximum(0), "sum"))
            tables["pagerank"].add(name, *map(network.pagerank_error, ranked))
            tables["strong"].add(name, *map(network.further_strong_components, found))
            plain = median_time(partial(spectral_sparsify, merged))
            ours = median_time(partial(spectral_sparsify, A, **network.options))
            times.add(name, A.nnz, found[0].nnz, plain, ours / plain)
    yield from (*tables.values(), times)


def cases(options: Options) -> Iterator[tuple[str, sp.csr_array]]:
    if options.size == "smoke":
        yield "followers", graphs.followers(100, 4000)
        yield "factions", graphs.factions(100, 2, 0.5, 0.1)[0]
        return
    for name in STORED:
        if options.data and (path := options.data / f"{name}.npz").exists():
            yield name, sp.csr_array(sp.load_npz(path), dtype=float)
    yield "followers", graphs.followers(20_000, 1_500_000)
    yield "five factions", graphs.factions(2000, 5, 0.1, 0.15)[0]
