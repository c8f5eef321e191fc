"""NetworkX graphs, multigraphs and views, and the backend's own graph."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_uga.adapters.base import (
    Adapter,
    Added,
    Columns,
    Contents,
    checked_weights,
    with_measurements,
)
from nx_uga.adapters.rules import Rules
from nx_uga.core.types import Floats, Indices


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


class NetworkXAdapter(Adapter):
    def __init__(self, source: Any, rules: Rules) -> None:
        directed = rules.direction(source.is_directed(), nx.NetworkXNotImplemented)
        super().__init__(unwrapped(source), rules, directed)
        self._edges = edges = read_edges(self.source)
        weight = rules.weight
        if weight is None:
            weights = np.ones(len(edges.u))
        else:
            values, loops = edges.values(weight, 1.0), edges.u == edges.v
            weights = checked_weights(values, edges.name, loops, rules=rules)
            if weight != "weight" and not any(weight in data for data in edges.data):
                self.note_no_weights(len(edges.data))
        self.ties, self._rows = self.simple_graph(
            len(edges.nodes), edges.u, edges.v, weights, source.is_directed()
        )

    @property
    def names(self) -> list[Hashable]:
        return self._edges.nodes

    def listed_ends(self) -> tuple[Indices, Indices]:
        return self._edges.u, self._edges.v

    def listed_values(self, name: Hashable) -> Any:
        present = any(name in data for data in self._edges.data)
        return self._edges.values(name, None) if present else None

    def _subgraph(
        self, edges: Indices, weights: Floats, added: Added, measurements: Mapping[str, Any]
    ) -> nx.Graph:
        result = nx.DiGraph() if self.directed else nx.Graph()
        result.graph.update(with_measurements(self.source.graph, measurements))
        result.add_nodes_from((node, dict(data)) for node, data in self.source.nodes(data=True))
        nodes, data, key = self.names, self._edges.data, self.result_weight
        columns = self.ties.u[edges], self.ties.v[edges], self._rows[edges], weights
        result.add_edges_from(
            (nodes[u], nodes[v], {**data[row], key: weight})
            for u, v, row, weight in zip(*(column.tolist() for column in columns), strict=True)
        )
        for name, values in added.items():
            for u, v, value in zip(*(x.tolist() for x in (*columns[:2], values)), strict=True):
                result.edges[nodes[u], nodes[v]][name] = value
        return result

    def clusters(self, labels: Indices) -> list[set[Hashable]]:
        parts: list[set[Hashable]] = [set() for _ in range(labels.max(initial=-1) + 1)]
        for node, label in zip(self.names, labels.tolist(), strict=True):
            parts[label].add(node)
        return parts

    def resistances(self, values: Floats) -> dict[Any, float]:
        listed = self.listed_resistances(values)
        return dict(zip(self.source.edges, listed.tolist(), strict=True))

    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        nodes = [data for _, data in self.source.nodes(data=True)]
        edges = [self._edges.data[row] for row in self._rows.tolist()]
        return _as_columns(nodes), _as_columns(edges), dict(self.source.graph)

    @staticmethod
    def build(contents: Contents) -> nx.Graph:
        graph, nodes = contents.graph, contents.nodes()
        result = nx.DiGraph() if graph.directed else nx.Graph()
        result.graph.update(contents.attributes)
        result.add_nodes_from(zip(nodes, _as_records(contents.node_columns, graph.n), strict=True))
        records = _as_records({**contents.edge_columns, contents.weight: graph.w.tolist()}, graph.m)
        result.add_edges_from(
            (nodes[u], nodes[v], data)
            for u, v, data in zip(graph.u.tolist(), graph.v.tolist(), records, strict=True)
        )
        return result


def _as_columns(records: list[Mapping[Any, Any]]) -> Columns:
    keys = dict.fromkeys(chain.from_iterable(records))
    return {key: [record.get(key) for record in records] for key in keys}


def _as_records(columns: Columns, count: int) -> list[dict[Any, Any]]:
    records: list[dict[Any, Any]] = [{} for _ in range(count)]
    for key, values in columns.items():
        for record, value in zip(records, values, strict=True):
            if value is not None:
                record[key] = value
    return records
