"""NetworkX's functions of the Fiedler vector. As there, a weight counts by its absolute value."""

from collections.abc import Hashable
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from nx_uga._support.arguments import generator_for
from nx_uga._support.networkx import read_edges
from nx_uga.backend.declining import declines, small_graph
from nx_uga.core.graph import Incidence, merge_edges
from nx_uga.core.linalg import fiedler_pair
from nx_uga.core.types import Floats
from nx_uga.tables.weights import checked_weights

# NetworkX's solvers. One solver of ours answers for all of them.
_METHODS = ("tracemin_pcg", "tracemin", "tracemin_lu", "lanczos", "lobpcg")


def _other_solver(G: Any, method: Any, **others: Any) -> str | None:
    if method not in _METHODS[:2]:
        return f"the call asks for NetworkX's solver {method!r}"
    return small_graph(G)


@declines(_other_solver)
def algebraic_connectivity(
    G: nx.Graph,
    weight: Any = "weight",
    normalized: bool = False,
    tol: float = 1e-8,
    method: str = "tracemin_pcg",
    seed: Any = None,
) -> float:
    graph = _absolute_graph(G, weight)
    if graph.component_count > 1:
        return 0.0
    return _solve(graph, normalized, tol, method, seed)[0]


@declines(_other_solver)
def fiedler_vector(
    G: nx.Graph,
    weight: Any = "weight",
    normalized: bool = False,
    tol: float = 1e-8,
    method: str = "tracemin_pcg",
    seed: Any = None,
) -> Floats:
    graph = _absolute_graph(G, weight)
    if graph.component_count > 1:
        raise nx.NetworkXError("graph is not connected.")
    return _solve(graph, normalized, tol, method, seed)[1]


@declines(_other_solver)
def spectral_bisection(
    G: nx.Graph,
    weight: Any = "weight",
    normalized: bool = False,
    tol: float = 1e-8,
    method: str = "tracemin_pcg",
    seed: Any = None,
) -> tuple[set[Hashable], set[Hashable]]:
    # NetworkX hands this function the raw seed, and the other two a generator made from it.
    seed = nx.utils.create_random_state(seed)
    negative = fiedler_vector(G, weight, normalized, tol, method, seed) < 0
    return set(compress(G, negative)), set(compress(G, ~negative))


def _absolute_graph(G: nx.Graph, weight: Any) -> Incidence:
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    if len(G) < 2:
        raise nx.NetworkXError("graph has less than two nodes.")
    edges = read_edges(G)
    sizes = list(map(abs, edges.values(weight, 1.0)))
    weights = checked_weights(sizes, edges.name, edges.u == edges.v)
    return merge_edges(len(G), edges.u, edges.v, weights)[0]


def _solve(
    graph: Incidence, normalized: bool, tol: float, method: str, seed: Any
) -> tuple[float, Floats]:
    if graph.n == 2:  # NetworkX's answer, which is not a unit vector
        return 2.0 if normalized else 2 * float(graph.w[0]), np.array([1.0, -1.0])
    if method not in _METHODS:
        raise nx.NetworkXError(f"unknown method {method!r}.")
    return fiedler_pair(graph, normalized, tol, generator_for(seed))
