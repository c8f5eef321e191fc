"""The backend beside NetworkX itself, and the cost of each kind of graph."""

import signal
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

import nx_uga
from benchmarks import graphs
from benchmarks.harness import Options, Table, timed
from benchmarks.labelled_graphs import uneven_blocks

# NetworkX's default eigensolver can take more than ten minutes on the random graph.
TIME_LIMITS = {"smoke": 0.5, "quick": 10.0, "full": 300.0}


def run(options: Options) -> Iterator[Table]:
    yield social(options)
    yield served(options)
    yield kinds(options)
    yield import_cost(options)


def social(options: Options) -> Table:
    columns = ["graph", "function", "NetworkX (s)", "uga (s)", "share of the time", "answer"]
    table = Table("backend-social", columns)
    for name, G in social_graphs(options):
        parts = nx.community.louvain_communities(G, seed=0, backend="uga")
        calls = {
            "louvain_communities": partial(nx.community.louvain_communities, G, seed=0),
            "modularity": partial(nx.community.modularity, G, parts),
            "pagerank": partial(nx.pagerank, G),
        }
        for function, call in calls.items():
            ours, our_time = timed(partial(call, backend="uga"))
            theirs, their_time = timed(partial(call, backend="networkx"))
            times = their_time, our_time, f"{our_time / their_time:.2f}"
            label = f"{name}, {G.number_of_edges():,} edges"
            table.add(label, f"`{function}`", *times, verdict(G, ours, theirs))
    return table


def social_graphs(options: Options) -> Iterator[tuple[str, nx.Graph]]:
    size = 20 if options.size == "smoke" else 200
    yield "clear groups", nx.planted_partition_graph(10, size, 0.5, 0.005, seed=0)
    hubs = nx.from_scipy_sparse_array(uneven_blocks([2 * size] * 10, size / 3, 0.4, 2.2)[0])
    yield "directed, with hubs", nx.DiGraph(iter(hubs.edges))
    for name in () if options.size == "smoke" else ("blogcatalog", "fb100_cornell"):
        if found := graphs.stored(options.data, name):
            yield name, nx.from_scipy_sparse_array(found[0])


def verdict(G: nx.Graph, ours: Any, theirs: Any) -> str:
    if isinstance(ours, list):
        found, wanted = (nx.community.modularity(G, each) for each in (ours, theirs))
        return f"{found / wanted:.3f} of the modularity"
    if isinstance(ours, dict):
        ours, theirs = (np.array([each[node] for node in G]) for each in (ours, theirs))
    return f"differs by {difference(ours, theirs):.0e}"


def served(options: Options) -> Table:
    table = Table(
        "backend-served", ["graph", "function", "NetworkX (s)", "uga (s)", "speed-up", "difference"]
    )
    n = 300 if options.size == "smoke" else 2000
    cases = {
        "random": nx.gnm_random_graph(n, n * n // 40, seed=0),
        "grid": nx.Graph(nx.grid_2d_graph(n // 50, 50)),
        "karate club": nx.karate_club_graph(),
    }
    for name, G in cases.items():
        first, *_, last = G
        calls = {
            "algebraic_connectivity": {"seed": 0},
            "fiedler_vector": {"seed": 0},
            "resistance_distance": {"nodeA": first, "nodeB": last},
        }
        if name == "random":
            calls |= {"spectral_bisection": {"seed": 0}, "incidence_matrix": {}}
            calls |= {"laplacian_matrix": {}, "normalized_laplacian_matrix": {}}
        for function, arguments in calls.items():
            call = partial(getattr(nx, function), G, **arguments)
            label = f"{name}, {len(G):,} nodes, {G.number_of_edges():,} edges"
            table.add(label, f"`{function}`", *compare(call, TIME_LIMITS[options.size]))
    return table


def compare(call: Callable[..., Any], limit: float) -> tuple[object, ...]:
    call(backend="uga")
    ours, our_time = timed(partial(call, backend="uga"))
    try:
        theirs, their_time = timed(partial(within, limit, partial(call, backend="networkx")))
    except TimeoutError:
        return f"> {limit:g}", our_time, f"> {int(limit / our_time):,}", "stopped"
    return their_time, our_time, their_time / our_time, f"{difference(ours, theirs):.0e}"


def within(seconds: float, call: Callable[[], Any]) -> Any:
    """The result of ``call``, or a TimeoutError."""

    def stop(*_: object) -> None:
        raise TimeoutError

    handler = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        return call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


def difference(ours: object, theirs: object) -> float:
    """The largest difference over the largest entry, or the share of nodes on another side."""
    if isinstance(ours, tuple):
        return min(len(ours[0] ^ side) for side in theirs) / sum(map(len, ours))
    if sp.issparse(ours):
        return abs(ours - theirs).max() / abs(theirs).max()
    return min(np.abs(ours - sign * theirs).max() for sign in (1, -1)) / np.abs(theirs).max()


def kinds(options: Options) -> Table:
    table = Table("backend-kinds", ["graph", "kind", "over the matrix", "over `G.copy()`"])
    found = None if options.size == "smoke" else graphs.stored(options.data, "fb100_cornell")
    n = 300 if options.size == "smoke" else 20_000
    name, matrix = (
        ("fb100_cornell", found[0]) if found else ("random", graphs.random_graph(n, 40 * n))
    )
    G = nx_uga.convert(matrix, "networkx")
    copy_time, matrix_time = timed(G.copy, patience=6)[1], None
    for kind in "scipy", "networkx", "igraph", "graph_tool", "pandas", "arrow":
        try:
            graph = G if kind == "networkx" else nx_uga.convert(matrix, kind)
        except ImportError:
            continue
        call = partial(nx.spectral_sparsify, graph, 0.5, method="uga", backend="uga")
        with warnings.catch_warnings(action="ignore", category=nx_uga.SparsificationWarning):
            call()
            seconds = timed(call)[1]
        matrix_time = matrix_time or seconds
        label = f"{name}, {matrix.nnz // 2:,} edges"
        table.add(label, kind, seconds / matrix_time, seconds / copy_time)
    return table


def import_cost(options: Options) -> Table:
    table = Table("backend-import", ["`import networkx` (ms)", "of which nx-uga (ms)"])
    # NetworkX loads our entry point inside its own import; the same steps are timed again alone.
    code = """
import sys, time
begin = time.perf_counter()
import networkx
middle = time.perf_counter()
del sys.modules["nx_uga"], sys.modules["nx_uga._info"]
import nx_uga._info
nx_uga._info.get_info()
print(middle - begin, time.perf_counter() - middle)
"""
    runs = [
        subprocess.check_output([sys.executable, "-c", code], text=True).split()
        for _ in range(1 if options.size == "smoke" else 5)
    ]
    table.add(*(1000 * np.array(runs, float).min(axis=0)).tolist())
    return table
