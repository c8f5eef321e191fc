"""NetworkX graphs, multigraphs and views."""

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_uga._support.networkx import BackendGraph as BackendGraph  # where old pickles find it
from nx_uga._support.networkx import read_edges, unwrapped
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
