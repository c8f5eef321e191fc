"""igraph graphs."""

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

import igraph
import numpy as np

from nx_uga.adapters.base import (
    Adapter,
    Added,
    Columns,
    Contents,
    checked_weights,
    with_measurements,
)
from nx_uga.adapters.numbered import find_names, find_vertices, vertex_columns
from nx_uga.adapters.rules import Rules
from nx_uga.core.types import Floats, Indices

_NAN_ADVICE = (
    ". igraph's readers mark a missing weight as NaN; to fill those with 1, use "
    "g.es[{0!r}] = [1 if math.isnan(w) else w for w in g.es[{0!r}]]"
)


class IgraphAdapter(Adapter):
    def __init__(self, source: igraph.Graph, rules: Rules) -> None:
        super().__init__(source, rules, rules.direction(source.is_directed()))
        weight = rules.weight
        self._name_key, self._names = find_names(source.vs.attributes(), source.vs.__getitem__)
        u, v = _ends(source)
        nodes = self._names or range(source.vcount())
        self._weighted = weight in source.es.attributes()
        if not self._weighted:
            self.note_no_weights(len(u))
        self._weights = checked_weights(
            source.es[weight] if self._weighted else np.ones(len(u)),
            lambda i: f"edge ({nodes[u[i]]!r}, {nodes[v[i]]!r})",
            u == v,
            _NAN_ADVICE.format(weight),
            rules,
        )
        self.ties, self._rows = self.simple_graph(
            source.vcount(), u, v, self._weights, source.is_directed()
        )

    @property
    def names(self) -> list[Hashable] | None:
        return self._names

    def positions(self, nodes: list[Any]) -> list[int]:
        return find_vertices(nodes, self._names, range(self.n))

    def listed_ends(self) -> tuple[Indices, Indices]:
        u, v = _ends(self.source)
        return u, v

    def listed_values(self, name: Hashable) -> Any:
        return self.source.es[name] if name in self.source.es.attributes() else None

    def _subgraph(
        self, edges: Indices, weights: Floats, added: Added, measurements: Mapping[str, Any]
    ) -> igraph.Graph:
        nodes, columns, attributes = self._attached_to(self._rows[edges])
        columns |= {name: values.tolist() for name, values in added.items()}
        graph = self.ties.subgraph(edges, weights)
        attributes = with_measurements(attributes, measurements)
        return self.build(Contents(graph, self.result_weight, None, nodes, columns, attributes))

    def clusters(self, labels: Indices) -> igraph.VertexClustering:
        weights = self._weights.clip(0).tolist() if self._weighted else None  # of positive ties
        return igraph.VertexClustering(
            self.source, labels.tolist(), modularity_params={"weights": weights}
        )

    def resistances(self, values: Floats) -> list[float]:
        return self.listed_resistances(values).tolist()

    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        nodes, edges, attributes = self._attached_to(self._rows)
        names = nodes.pop(self._name_key, None)
        if names and not _are_texts(names) and _same_objects(nodes.get("name"), names):
            del nodes["name"]  # the copy that `build` made
        return nodes, edges, attributes

    def _attached_to(self, rows: Indices) -> tuple[Columns, Columns, dict[Any, Any]]:
        holders = self.source.vs, igraph.EdgeSeq(self.source, rows.tolist()), self.source
        nodes, edges, attributes = ({key: x[key] for key in x.attributes()} for x in holders)
        return nodes, edges, attributes

    @staticmethod
    def build(contents: Contents) -> igraph.Graph:
        graph = contents.graph
        pairs = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        result = igraph.Graph(graph.n, pairs, graph.directed)
        columns = vertex_columns(contents)
        if "name" in columns.keys() - contents.node_columns and not _are_texts(columns["name"]):
            # igraph means names to be text, and `to_networkx` finds any other nodes here.
            columns.setdefault("_nx_name", columns["name"])
        for holder, values in (
            (result, contents.attributes),
            (result.vs, columns),
            (result.es, {**contents.edge_columns, contents.weight: graph.w.tolist()}),
        ):
            for key, value in values.items():
                holder[str(key)] = value
        return result


def _ends(g: igraph.Graph) -> Indices:
    pairs = chain.from_iterable(g.get_edgelist())
    return np.fromiter(pairs, np.int64, 2 * g.ecount()).reshape(-1, 2).T


def _are_texts(names: list[Any]) -> bool:
    return all(isinstance(name, str) for name in names)


def _same_objects(values: list[Any] | None, names: list[Any]) -> bool:
    return values is not None and all(
        type(value) is type(name) and value == name
        for value, name in zip(values, names, strict=True)
    )
