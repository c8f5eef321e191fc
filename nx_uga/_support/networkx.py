"""A NetworkX graph's edges as arrays, and the backend's own graph.

This is apart from the adapter so that the backend's quick functions need not import Numba.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_uga.core.types import Indices


class BackendGraph:
    """A NetworkX graph that dispatches to this backend. It copies nothing, so is never stale."""

    __networkx_backend__ = "uga"

    def __init__(self, graph: nx.Graph) -> None:
        self.networkx = graph

    def is_directed(self) -> bool:
        return self.networkx.is_directed()

    def is_multigraph(self) -> bool:
        return self.networkx.is_multigraph()

    def __len__(self) -> int:
        return len(self.networkx)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.networkx)

    def __contains__(self, node: object) -> bool:
        return node in self.networkx

    def __getitem__(self, node: Hashable) -> Any:
        return self.networkx[node]

    def __getattr__(self, name: str) -> Any:
        """For NetworkX's functions that do not dispatch, such as ``density``."""
        if name.startswith("__") or name == "networkx":
            raise AttributeError(name)
        return getattr(self.networkx, name)

    def __repr__(self) -> str:
        return f"<uga backend graph: {self.networkx}>"


def unwrapped(G: Any) -> Any:
    """The NetworkX graph inside a backend graph; anything else as it is."""
    return G.networkx if isinstance(G, BackendGraph) else G


class Edges(NamedTuple):
    """A graph's edges in the order of ``G.edges``, loops and parallel edges included."""

    nodes: list[Hashable]
    u: Indices
    v: Indices
    data: list[Mapping[Any, Any]]

    def values(self, key: Hashable, default: Any) -> list[Any]:
        try:
            return list(map(dict.get, self.data, repeat(key), repeat(default)))  # type: ignore[arg-type]
        except TypeError:  # a subclass may keep its attributes in any mapping
            return [data.get(key, default) for data in self.data]

    def name(self, edge: int) -> str:
        return f"edge ({self.nodes[self.u[edge]]!r}, {self.nodes[self.v[edge]]!r})"


def read_edges(G: nx.Graph) -> Edges:
    """Reads the adjacency dicts with no Python code run for each edge, unless G is a view."""
    nodes = list(G)
    position = dict(zip(nodes, range(len(nodes)), strict=True))
    adjacency = dict(G.adjacency())
    rows = [adjacency[node] for node in nodes]
    rows = [row if type(row) is dict else dict(row.items()) for row in rows]  # filter a view once
    u = np.repeat(np.arange(len(nodes)), _lengths(rows))
    v = np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int64, len(u))
    data = _all_values(rows)
    if not G.is_directed():
        once = u <= v
        u, v, data = u[once], v[once], compress(data, once.tobytes())
    if G.is_multigraph():
        bundles = list(data)
        sizes = _lengths(bundles)
        u, v, data = np.repeat(u, sizes), np.repeat(v, sizes), _all_values(bundles)
    return Edges(nodes, u, v, list(data))


def _lengths(mappings: list[Any]) -> Indices:
    return np.fromiter(map(len, mappings), np.int64, len(mappings))


def _all_values(mappings: list[Any]) -> Iterable[Any]:
    return chain.from_iterable(map(methodcaller("values"), mappings))
