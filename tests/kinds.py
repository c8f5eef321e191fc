"""Graphs of every kind, made and read with each library's own calls and none of ours."""

import networkx as nx
import pandas as pd
import pytest
import scipy.sparse as sp

TABLES = ["pandas", "arrow"]
WITH_NODE_ATTRIBUTES = ["networkx", "igraph", "graph_tool"]
WITH_EDGE_ATTRIBUTES = [*WITH_NODE_ATTRIBUTES, *TABLES]
KINDS = [*WITH_EDGE_ATTRIBUTES, "scipy"]


def library(kind):
    module = {"arrow": "pyarrow"}.get(kind, kind)
    return pytest.importorskip(module, reason=f"{module.replace('_', '-')} is not installed")


def make(kind, n, edges, directed=False, **columns):
    """A graph on nodes 0..n-1 with these pairs, and a list of values for each edge attribute."""
    module = library(kind)
    u, v = [edge[0] for edge in edges], [edge[1] for edge in edges]
    if kind == "networkx":
        G = nx.MultiGraph() if len({frozenset(e) for e in edges}) < len(edges) else nx.Graph()
        G = nx.MultiDiGraph() if directed else G
        G.add_nodes_from(range(n))
        for i, edge in enumerate(edges):
            G.add_edge(*edge, **{key: values[i] for key, values in columns.items()})
        return G
    if kind == "igraph":
        return module.Graph(n, edges, directed, edge_attrs=columns)
    if kind == "graph_tool":
        g = module.Graph(directed=directed)
        g.add_vertex(n)
        added = [g.add_edge(*edge) for edge in edges]
        for key, values in columns.items():
            types = {type(value) for value in values}
            name = "double" if types <= {float} else "int32_t" if types == {int} else "object"
            g.ep[key] = g.new_ep("string" if types == {str} else name)
            for edge, value in zip(added, values, strict=True):
                g.ep[key][edge] = value
        return g
    if kind == "scipy":
        w = columns.get("weight", [1] * len(edges))
        entries = (w, (u, v)) if directed else (w + w, (u + v, v + u))
        return sp.coo_array(entries, shape=(n, n))
    table = {"source": u, "target": v, **columns}
    return pd.DataFrame(table) if kind == "pandas" else module.table(table)


def kind_of(G):
    name = type(G).__module__.split(".")[0]
    return {"pyarrow": "arrow"}.get(name, name)


def edges_of(G, key="weight", directed=False):
    """The attribute ``key`` of each edge, by its pair of nodes, which is sorted unless directed."""
    kind = kind_of(G)
    if kind == "networkx":
        rows = list(G.edges(data=key))
    elif kind == "igraph":
        rows = [(*edge.tuple, edge[key]) for edge in G.es]
    elif kind == "graph_tool":
        rows = [(int(e.source()), int(e.target()), G.ep[key][e]) for e in G.edges()]
    elif kind == "scipy":
        upper = (G if directed else sp.triu(G)).tocoo()
        rows = list(zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True))
    else:
        table = G.to_dict("list") if kind == "pandas" else G.to_pydict()
        rows = list(zip(table["source"], table["target"], table[key], strict=True))
    found = {(u, v) if directed else tuple(sorted((u, v))): value for u, v, value in rows}
    assert len(found) == len(rows)
    return found


def attributes_of(G):
    kind = kind_of(G)
    if kind == "igraph":
        return {key: G[key] for key in G.attributes()}
    if kind == "graph_tool":
        return {key: G.gp[key] for key in G.gp}
    if kind == "arrow":
        return {key.decode(): value.decode() for key, value in (G.schema.metadata or {}).items()}
    return G.graph if kind == "networkx" else G.attrs if kind == "pandas" else vars(G)


def labels_of(kind, clusters):
    """Each node's cluster, in the order of nodes 0..n-1."""
    if kind == "networkx":
        label = {node: i for i, part in enumerate(clusters) for node in part}
        return [label[node] for node in sorted(label)]
    if kind == "igraph":
        return clusters.membership
    if kind == "graph_tool":
        return clusters.a.tolist()
    return clusters["cluster"].to_pylist() if kind == "arrow" else clusters.tolist()
