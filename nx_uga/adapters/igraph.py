"""igraph graphs."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

import igraph
import numpy as np

from nx_uga.adapters.base import Adapter
from nx_uga.adapters.numbered import edge_namer, find_names, find_vertices, vertex_columns
from nx_uga.core.types import Floats, Indices
from nx_uga.tables.guesses.weight_column import SAMPLE_ROWS, Takes, choose_weight
from nx_uga.tables.network import Attributes, Network, objects, with_measurements
from nx_uga.tables.rules import Rules

_NAN_ADVICE = (
    ". igraph's readers mark a missing weight as NaN; to fill those with 1, use "
    "g.es[{0!r}] = [1 if math.isnan(w) else w for w in g.es[{0!r}]]"
)


class IgraphAdapter(Adapter):
    def __init__(self, source: igraph.Graph, rules: Rules) -> None:
        super().__init__(source, rules, rules.direction(source.is_directed()))
        self._name_key, self.names = find_names(source.vs.attributes(), source.vs.__getitem__)
        (u, v), n = self.listed_ends(), source.vcount()
        sample = _columns(igraph.EdgeSeq(source, list(range(min(len(u), SAMPLE_ROWS)))))
        self._weight = choose_weight(sample, rules, Takes.WEIGHT) if len(u) else None
        values = None if self._weight is None else source.es[self._weight]
        name_edge = edge_namer(self.names or range(n), u, v)
        self._weights = self._checked(values, u, v, name_edge, _NAN_ADVICE.format(rules.weight))
        self._merge(n, u, v, self._weights, source.is_directed())

    def positions(self, nodes: list[Any]) -> list[int]:
        return find_vertices(nodes, self.names, range(self.n))

    def listed_ends(self) -> tuple[Indices, Indices]:
        pairs = chain.from_iterable(self.source.get_edgelist())
        ends = np.fromiter(pairs, np.int64, 2 * self.source.ecount())
        return ends[::2], ends[1::2]

    def listed_values(self, name: Hashable) -> Any:
        return self.source.es[name] if name in self.source.es.attributes() else None

    def _subgraph(self, edges: Indices, new: Attributes, measured: dict[str, Any]) -> igraph.Graph:
        nodes, columns, attributes = self._attached_to(self.rows[edges])
        attached = columns | new, nodes, with_measurements(attributes, measured)
        sparse = Network.of(self.ties.subgraph(edges, new[self.result_weight]), None, *attached)
        return self.build(sparse, self.result_weight)

    def clusters(self, labels: Indices) -> igraph.VertexClustering:
        weights = None if self._weight is None else self._weights.clip(0).tolist()  # positive ties
        return igraph.VertexClustering(
            self.source, labels.tolist(), modularity_params={"weights": weights}
        )

    def resistances(self, values: Floats) -> list[float]:
        return self.listed_resistances(values).tolist()

    def attached(self) -> tuple[Attributes, Attributes, dict[Any, Any]]:
        nodes, edges, attributes = self._attached_to(self.rows)
        nodes.pop(self._name_key, None)
        names, copy = self.names or [], nodes.get("name", ())
        if not _are_texts(names) and [(type(x), x) for x in names] == [(type(x), x) for x in copy]:
            del nodes["name"]  # the copy that `build` made
        return nodes, edges, attributes

    def _attached_to(self, rows: Indices) -> tuple[Attributes, Attributes, dict[Any, Any]]:
        g = self.source
        edges = _columns(igraph.EdgeSeq(g, rows.tolist()))
        return _columns(g.vs), edges, {key: g[key] for key in g.attributes()}

    @staticmethod
    def build(network: Network, weight: Hashable = "weight") -> igraph.Graph:
        pairs = list(zip(network.u.tolist(), network.v.tolist(), strict=True))
        result, columns = igraph.Graph(network.n, pairs, network.directed), vertex_columns(network)
        if "name" in columns.keys() - network.node_columns and not _are_texts(columns["name"]):
            # igraph means names to be text, and `to_networkx` finds any other nodes here.
            columns.setdefault("_nx_name", columns["name"])
        for holder, attributes in (result, network.attributes), (result.vs, columns):
            for key, value in attributes.items():
                holder[str(key)] = value
        for key, values in (network.edge_columns | {weight: network.weights}).items():
            result.es[str(key)] = values.tolist()
        return result


def _columns(items: igraph.VertexSeq | igraph.EdgeSeq) -> Attributes:
    return {key: objects(items[key]) for key in items.attributes()}


def _are_texts(names: Sequence[Any]) -> bool:
    return all(isinstance(name, str) for name in names)
