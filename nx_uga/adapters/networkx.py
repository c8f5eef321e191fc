"""NetworkX graphs, multigraphs and views."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from nx_uga._support.networkx import BackendGraph as BackendGraph  # where old pickles find it
from nx_uga._support.networkx import read_edges, unwrapped
from nx_uga.adapters.base import Adapter
from nx_uga.core.types import Floats, Indices
from nx_uga.tables.guesses.weight_column import SAMPLE_ROWS, Takes, choose_weight
from nx_uga.tables.network import Attributes, Network, to_columns, to_records, with_measurements
from nx_uga.tables.rules import Rules


class NetworkXAdapter(Adapter):
    def __init__(self, source: Any, rules: Rules) -> None:
        directed = rules.direction(source.is_directed(), nx.NetworkXNotImplemented)
        super().__init__(unwrapped(source), rules, directed)
        self._edges = edges = read_edges(self.source)
        self.names: list[Hashable] = edges.nodes
        weight = rules.weight
        if weight is not None and edges.data and not self._has(weight):
            weight = choose_weight(to_columns(edges.data[:SAMPLE_ROWS]), rules, Takes.WEIGHT)
        values = None if weight is None else edges.values(weight, 1.0)
        w = self._checked(values, edges.u, edges.v, edges.name)
        self._merge(len(edges.nodes), edges.u, edges.v, w, source.is_directed())

    def _has(self, name: Hashable) -> bool:
        return any(name in data for data in self._edges.data)

    def listed_ends(self) -> tuple[Indices, Indices]:
        return self._edges.u, self._edges.v

    def listed_values(self, name: Hashable) -> Any:
        return self._edges.values(name, None) if self._has(name) else None

    def _subgraph(self, edges: Indices, new: Attributes, measured: dict[str, Any]) -> nx.Graph:
        result = nx.DiGraph() if self.directed else nx.Graph()
        result.graph.update(with_measurements(self.source.graph, measured))
        result.add_nodes_from((node, dict(data)) for node, data in self.source.nodes(data=True))
        nodes, data = self.names, self._edges.data
        ends = (x[edges].tolist() for x in (self.ties.u, self.ties.v, self.rows))
        result.add_edges_from(
            (nodes[u], nodes[v], {**data[row], **values})
            for u, v, row, values in zip(*ends, to_records(new, len(edges)), strict=True)
        )
        return result

    def clusters(self, labels: Indices) -> list[set[Hashable]]:
        parts: list[set[Hashable]] = [set() for _ in range(labels.max(initial=-1) + 1)]
        for node, label in zip(self.names, labels.tolist(), strict=True):
            parts[label].add(node)
        return parts

    def resistances(self, values: Floats) -> dict[Any, float]:
        listed = self.listed_resistances(values)
        return dict(zip(self.source.edges, listed.tolist(), strict=True))

    def attached(self) -> tuple[Attributes, Attributes, dict[Any, Any]]:
        nodes = [data for _, data in self.source.nodes(data=True)]
        edges = [self._edges.data[row] for row in self.rows.tolist()]
        return to_columns(nodes), to_columns(edges), dict(self.source.graph)

    @staticmethod
    def build(network: Network, weight: Hashable = "weight") -> nx.Graph:
        nodes = network.names.tolist()
        result = nx.DiGraph() if network.directed else nx.Graph()
        result.graph.update(network.attributes)
        result.add_nodes_from(zip(nodes, to_records(network.node_columns, network.n), strict=True))
        edges = network.edges(network.edge_columns | {weight: network.weights})
        result.add_edges_from((nodes[u], nodes[v], data) for u, v, data in edges)
        return result
