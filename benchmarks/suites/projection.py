"""Sparsifying a projection from its memberships, beside forming it with SciPy or igraph first."""

import multiprocessing
import resource
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import igraph
import numpy as np
import scipy.sparse as sp

import nx_uga
from benchmarks.harness import Options, Table, timed

MOST_PAIRS = 50_000_000  # beyond these, forming the graph takes more than a few GB


class Run(NamedTuple):
    forming: float
    sparsifying: float
    peak: float  # bytes
    kappa: float


def by_scipy(B: sp.csr_array) -> sp.csr_array:
    return B @ B.T  # its diagonal is ignored


def by_igraph(g: igraph.Graph) -> igraph.Graph:
    return g.bipartite_projection(which=0)


def two_mode_graph(B: sp.csr_array) -> igraph.Graph:
    (n, groups), entries = B.shape, B.tocoo()
    edges = np.column_stack([entries.row, n + entries.col]).tolist()
    return igraph.Graph.Bipartite([False] * n + [True] * groups, edges)


ROUTES = {"memberships": nx_uga.projection, "SciPy": by_scipy, "igraph": by_igraph}


def run(options: Options) -> Iterator[Table]:
    smoke = options.size == "smoke"
    table = Table(
        "projection-time",
        ["memberships", "nodes", "rows", "pairs", "route", "forming (s)", "in all (s)",
         "peak (GB)", "kappa"],
    )  # fmt: skip
    for name, B in inputs(options):
        sizes = name, B.shape[0], B.nnz, (pairs := nx_uga.projection(B).pairs)
        for route in ROUTES:
            if route != "memberships" and pairs > MOST_PAIRS:
                table.add(*sizes, route, "not run", "", "", "")
                continue
            found = measure(B, route) if smoke else in_a_new_process(B, route)
            total = found.forming + found.sparsifying
            table.add(*sizes, route, found.forming, total, found.peak / 1e9, found.kappa)
    yield table

    growth = Table("projection-growth", ["members of one group", "pairs", "time (s)", "kappa"])
    for size in (1100,) if smoke else (2_000, 20_000, 200_000):
        found = measure(sp.csr_array(np.ones((size, 1))), "memberships")
        growth.add(size, size * (size - 1) // 2, found.forming + found.sparsifying, found.kappa)
    yield growth


def inputs(options: Options) -> Iterator[tuple[str, sp.csr_array]]:
    """Stored ones are SciPy's files of nodes by groups, in ``memberships`` beside the graphs."""
    if options.size == "smoke":
        yield "tags", tags(200, 20)
        return
    yield "tags", tags(10_000, 2_000)
    folder = options.data.resolve().parent / "memberships" if options.data else None
    for path in sorted(folder.glob("*.npz")) if folder else ():
        B = sp.csr_array(sp.load_npz(path), dtype=float)
        yield path.stem, B
        yield f"{path.stem}, other side", sp.csr_array(B.T)


def tags(n: int, count: int) -> sp.csr_array:
    """Three tags for each node, drawn by Zipf's law."""
    popularity = 1 / np.arange(1, count + 1)
    drawn = np.random.default_rng(0).choice(count, 3 * n, p=popularity / popularity.sum())
    return sp.csr_array((np.ones(3 * n), (np.arange(3 * n) // 3, drawn)), (n, count)).sign()


def in_a_new_process(B: sp.csr_array, route: str) -> Run:
    """So that the peak of memory is this run's own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(measure, B, route).result()


def measure(B: sp.csr_array, route: str) -> Run:
    for memberships in (tags(1500, 100), B):  # the first loads the kernels
        source = two_mode_graph(memberships) if route == "igraph" else memberships
        G, forming = timed(partial(ROUTES[route], source), 1)
        H, sparsifying = timed(partial(nx_uga.spectral_sparsify, G))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Run(forming, sparsifying, peak * (1 if sys.platform == "darwin" else 1024), kappa(H))


def kappa(H: Any) -> float:
    bounds = H if isinstance(H, igraph.Graph) else vars(H)
    return bounds["uga_upper"] / bounds["uga_lower"]
