"""graph-tool graphs and views. No extra can install graph-tool, so this file loads without it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_uga.adapters.base import Adapter
from nx_uga.adapters.numbered import edge_namer, find_names, find_vertices, vertex_columns
from nx_uga.core.types import Floats, Indices
from nx_uga.tables.guesses.weight_column import SAMPLE_ROWS, Takes, choose_weight
from nx_uga.tables.network import MEASUREMENTS, Attributes, Network, objects
from nx_uga.tables.rules import Rules
from nx_uga.tables.spelling import fits_floats

if TYPE_CHECKING:
    import graph_tool as gt


class GraphToolAdapter(Adapter):
    def __init__(self, source: gt.Graph, rules: Rules) -> None:
        weight_map, weight = _weight_map(source, rules.weight)
        directed = rules.direction(source.is_directed())
        super().__init__(source, replace(rules, weight=weight), directed)
        self._name_key, self.names = find_names(
            list(source.vp), lambda key: self._vertex_values(source.vp[key])
        )
        # A filtered graph keeps its parent's vertex numbers, and edge numbers can have gaps.
        self._vertices = source.get_vertices().astype(np.int64)
        u, v, ids = self._ends_and_ids()
        if weight_map is None and len(u):
            choose_weight(self._edge_columns(ids[:SAMPLE_ROWS]), self.rules, Takes.NOTHING)
        values = None if weight_map is None else self._edge_values(weight_map, ids)
        w = self._checked(values, u, v, edge_namer(self.names or self._vertices.tolist(), u, v))
        self._merge(len(self._vertices), u, v, w, source.is_directed())
        self._ids = ids[self.rows]

    def _ends_and_ids(self) -> tuple[Indices, Indices, Indices]:
        g = self.source
        position = np.zeros(g.num_vertices(ignore_filter=True), np.int64)
        position[self._vertices] = np.arange(len(self._vertices))
        u, v, ids = g.get_edges([g.edge_index]).astype(np.int64).reshape(-1, 3).T
        return position[u], position[v], ids

    def positions(self, nodes: list[Any]) -> list[int]:
        return find_vertices(nodes, self.names, self._vertices.tolist())

    def listed_ends(self) -> tuple[Indices, Indices]:
        return self._ends_and_ids()[:2]

    def listed_values(self, name: Hashable) -> Any:
        return self.listed_marks(self.source.ep[name]) if name in self.source.ep else None

    def listed_marks(self, mask: Any) -> Any:
        return self._edge_values(mask, self._ends_and_ids()[2]) if hasattr(mask, "a") else mask

    def _subgraph(self, edges: Indices, new: Attributes, measured: dict[str, Any]) -> gt.Graph:
        import graph_tool as gt

        kept = self.source.new_ep("bool")
        kept.a[self._ids[edges]] = True
        view = gt.GraphView(self.source, efilt=kept, directed=self.directed)
        for name, values in new.items():
            holder = self.source.new_ep("double")
            holder.a[self._ids[edges]] = values
            view.ep[str(name)] = view.own_property(holder)
        view.set_reversed(False)  # pruning a reversed view would reverse it twice
        result = gt.Graph(view, prune=True)
        result.set_reversed(self.directed and self.source.is_reversed())
        for key in set(MEASUREMENTS) & set(result.gp.keys()):
            del result.gp[key]
        _set_graph_properties(result, measured)
        return result

    def clusters(self, labels: Indices) -> gt.VertexPropertyMap:
        result = self.source.new_vp("int32_t", val=-1)
        result.a[self._vertices] = labels
        result._owner = self.source  # a map does not keep its graph alive, and is useless without
        return result

    def resistances(self, values: Floats) -> gt.EdgePropertyMap:
        result = self.source.new_ep("double")
        result.a[self._ends_and_ids()[2]] = self.listed_resistances(values)
        result._owner = self.source
        return result

    def attached(self) -> tuple[Attributes, Attributes, dict[Any, Any]]:
        g = self.source
        nodes = {key: objects(self._vertex_values(p)) for key, p in g.vp.items()}
        nodes.pop(self._name_key, None)
        attributes = {
            key: _plain([p[g]], p)[0] for (kind, key), p in g.properties.items() if kind == "g"
        }
        return nodes, self._edge_columns(self._ids), attributes

    def _edge_columns(self, ids: Indices) -> Attributes:
        maps = self.source.ep.items()
        return {key: objects(_plain(self._edge_values(p, ids), p)) for key, p in maps}

    def _vertex_values(self, values: gt.VertexPropertyMap) -> list[Any]:
        if values.a is not None:
            return _plain(values.a[self.source.get_vertices()], values)
        return _plain([values[vertex] for vertex in self.source.vertices()], values)

    def _edge_values(self, values: gt.EdgePropertyMap, ids: Indices) -> Any:
        if values.a is not None:
            return np.asarray(values.a)[ids]
        by_id = {self.source.edge_index[edge]: values[edge] for edge in self.source.edges()}
        return [by_id[i] for i in ids.tolist()]

    @staticmethod
    def build(network: Network, weight: Hashable = "weight") -> gt.Graph:
        import graph_tool as gt

        result = gt.Graph(directed=network.directed)
        result.add_vertex(network.n)
        result.add_edge_list(np.column_stack([network.u, network.v]))
        for key, values in vertex_columns(network).items():
            result.vp[str(key)] = _filled(
                result.new_vp(_value_type(values)), values, result.vertices
            )
        for key, column in (network.edge_columns | {weight: network.weights}).items():
            values = column.tolist()
            # Sorted by their first vertex, the edges are visited in the order they were added.
            result.ep[str(key)] = _filled(result.new_ep(_value_type(values)), values, result.edges)
        _set_graph_properties(result, network.attributes)
        return result


def _weight_map(g: gt.Graph, weight: Any) -> tuple[Any, Any]:
    """The property map and its name, given either."""
    import graph_tool as gt

    if isinstance(weight, gt.EdgePropertyMap):
        if weight.get_graph().base is not g.base:
            raise ValueError("the weight property map belongs to another graph")
        same = (key for key, p in g.ep.items() if _is_same_map(p, weight))
        return weight, next(same, "weight")
    return (g.ep[weight] if isinstance(weight, str) and weight in g.ep else None), weight


def _is_same_map(one: gt.PropertyMap, other: gt.PropertyMap) -> bool:
    """A view has its own map objects, over its parent's memory."""
    return one.a is not None and other.a is not None and np.may_share_memory(one.a, other.a)


def _plain(values: Any, source: gt.PropertyMap) -> list[Any]:
    """Python's own values in the place of graph-tool's vectors and its bytes for booleans."""
    if source.value_type().startswith("vector"):
        return [list(value) for value in values]
    if source.value_type() == "bool":
        return list(map(bool, values))
    return values.tolist() if isinstance(values, np.ndarray) else values


def _value_type(values: list[Any]) -> str:
    types = set(map(type, values))
    if types <= {float, np.float64, np.float32} or (types == {int, float} and fits_floats(values)):
        return "double"
    if types <= {bool, np.bool_}:
        return "bool"
    if types <= {int, np.int64, np.int32} and -(2**63) <= min(values) <= max(values) < 2**63:
        return "int64_t"
    return "string" if types <= {str, np.str_} else "object"


def _filled(result: gt.PropertyMap, values: list[Any], keys: Any) -> gt.PropertyMap:
    if result.a is not None:
        result.a[:] = values
    else:
        for key, value in zip(keys(), values, strict=True):
            result[key] = value
    return result


def _set_graph_properties(g: gt.Graph, attributes: Mapping[Any, Any]) -> None:
    for key, value in attributes.items():
        holder = g.new_gp(_value_type([value]))
        holder[g] = value
        g.gp[str(key)] = holder
