import io
from collections import UserDict
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import nx_uga
from nx_uga._support.networkx import read_edges
from tests.kinds import edges_of


class MappingGraph(nx.Graph):
    edge_attr_dict_factory = adjlist_inner_dict_factory = UserDict


def test_nodes_and_attributes_survive_as_copies():
    G = nx.Graph(name="odd")
    G.add_nodes_from([((1, 2), {"label": "pair", 3: 4}), "alone", frozenset("ab"), 0])
    G.add_edge(0, (1, 2), weight=Fraction(1, 2), colour="red")
    G.add_edge(frozenset("ab"), 0, weight=Decimal(2))
    H = nx_uga.spectral_sparsify(G)
    assert list(H.nodes(data=True)) == list(G.nodes(data=True))
    assert H.adj == G.adj
    assert H.name == "odd"
    H.nodes[0]["seen"] = H[0][1, 2]["seen"] = True
    assert "seen" not in G.nodes[0] | G[0][1, 2]
    assert G.graph == {"name": "odd"}


def test_a_result_can_be_written_as_graphml():
    file = io.BytesIO()
    H = nx_uga.spectral_sparsify(nx.complete_graph(30))
    nx.write_graphml(H, file)
    assert nx.parse_graphml(file.getvalue()).graph["uga_lower"] == H.graph["uga_lower"]


@pytest.mark.parametrize("graph_class", [nx.Graph, nx.MultiGraph, MappingGraph])
@pytest.mark.parametrize(
    "view",
    [
        lambda G: G.subgraph(range(3, 30)),
        lambda G: nx.restricted_view(G, [5], list(G.edges)[:40]),
        nx.freeze,
    ],
)
def test_a_view_is_the_graph_it_shows(graph_class, view):
    shown = view(graph_class(nx.gnp_random_graph(40, 0.8, seed=1)))
    H = nx_uga.spectral_sparsify(shown, method="uga")
    assert type(H) is nx.Graph
    assert not nx.is_frozen(H)
    assert edges_of(H) == edges_of(nx_uga.spectral_sparsify(nx.Graph(shown), method="uga"))


@pytest.mark.parametrize("graph_class", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_edges_are_read_in_networkx_order(graph_class):
    pairs = [(3, 1), (1, 1), (2, 3), (1, 3), (0, 2), (3, 1)]
    G = graph_class([(u, v, {"row": i}) for i, (u, v) in enumerate(pairs)])
    edges = read_edges(G)
    found = zip(edges.u, edges.v, edges.data, strict=True)
    assert [(edges.nodes[u], edges.nodes[v], d) for u, v, d in found] == list(G.edges(data=True))


def test_a_directed_graph_has_no_resistances_and_its_undirected_view_is_undirected():
    G = nx.DiGraph([(0, 1), (1, 0), (2, 1)])
    with pytest.raises(nx.NetworkXNotImplemented, match=r"nx_uga\.undirected"):
        nx_uga.edge_resistances(G)
    H = nx_uga.spectral_sparsify(G.to_undirected(as_view=True))
    assert edges_of(H) == {(0, 1): 1, (1, 2): 1}


def test_graphs_are_matched_by_name():
    G = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": 5})])
    H = nx.Graph([("c", "b", {"weight": 5}), ("b", "a", {"weight": 1})])
    assert nx_uga.spectral_bounds(G, H) == pytest.approx((1, 1))
    with pytest.raises(ValueError, match="node 'd'"):
        nx_uga.spectral_bounds(G, nx.Graph([("a", "d")]))
