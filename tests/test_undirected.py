import io

import networkx as nx
import numpy as np
import pytest

import nx_uga
from tests.kinds import (
    KINDS,
    WITH_EDGE_ATTRIBUTES,
    WITH_NODE_ATTRIBUTES,
    edges_of,
    kind_of,
    library,
    make,
)

ARCS = [(0, 1), (1, 0), (2, 1), (2, 2), (2, 3), (3, 2)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("merge", "back", "expected"),
    [
        ("auto", 1.0, [6, 2, 6]),
        ("auto", 5.0, [5, 2, 3]),
        ("auto", 0.0, [5, 2, 3]),
        ("sum", 5.0, [10, 2, 6]),
        ("mean", 1.0, [3, 2, 3]),
        ("max", 1.0, [5, 2, 3]),
        ("min", 1.0, [1, 2, 3]),
    ],
)
def test_each_rule_in_each_kind(kind, merge, back, expected):
    G = make(kind, 4, ARCS, directed=True, weight=[5.0, back, 2.0, 9.0, 3.0, 3.0])
    H = nx_uga.undirected(G, merge)
    assert kind_of(H) == kind
    assert edges_of(H) == dict(zip([(0, 1), (1, 2), (2, 3)], expected, strict=True))
    assert edges_of(nx_uga.spectral_sparsify(H)) == edges_of(H)
    assert edges_of(nx_uga.undirected(H)) == edges_of(H)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", WITH_EDGE_ATTRIBUTES)
@pytest.mark.parametrize("merge", ["auto", "sum", "mean", "max", "min"])
def test_the_rules_are_those_of_files(kind, merge):
    rng = np.random.default_rng(0)
    for size in 3, 5, 8, 30:
        arcs = list(map(tuple, rng.integers(4, size=(size, 2)).tolist()))
        weights = rng.choice([0, 1.0, 1.0, 2.0], size).tolist()
        rows = "".join(f"{u},{v},{w}\n" for (u, v), w in zip(arcs, weights, strict=True))
        read = nx_uga.read_graph(io.StringIO(f"source,target,weight\n{rows}"), merge=merge)
        G = make(kind, 4, arcs, directed=True, weight=weights)
        assert edges_of(nx_uga.undirected(G, merge)) == edges_of(read)


@pytest.mark.parametrize("kind", [*WITH_NODE_ATTRIBUTES, "scipy"])
def test_the_refusal_of_a_directed_graph_names_the_remedy(kind):
    with pytest.raises((ValueError, nx.NetworkXNotImplemented), match=r"nx_uga\.undirected"):
        nx_uga.edge_resistances(make(kind, 4, ARCS, directed=True))


@pytest.mark.parametrize("kind", KINDS)
def test_without_weights_a_mutual_pair_is_one_edge(kind):
    G = make(kind, 4, ARCS, directed=True, weight=[5, 1, 2, 9, 3, 3])
    assert set(edges_of(nx_uga.undirected(G, weight=None)).values()) == {1}


@pytest.mark.parametrize("kind", WITH_NODE_ATTRIBUTES)
def test_parallel_edges_of_an_undirected_graph_have_no_direction(kind):
    G = make(kind, 2, [(0, 1), (1, 0)], weight=[3.0, 3.0])
    assert edges_of(nx_uga.undirected(G)) == {(0, 1): 6}


def test_attributes_survive_and_the_input_is_untouched():
    G = nx.DiGraph([("b", "a", {"calls": 5, "day": 1}), ("a", "b", {"calls": 1})], title="t")
    G.add_node("alone", age=3)
    before = G.copy()
    H = nx_uga.undirected(G, weight="calls")
    assert (H["a"]["b"], H.graph, H.nodes) == ({"calls": 6, "day": 1}, G.graph, G.nodes)
    assert nx.utils.graphs_equal(G, before)


def test_a_matrix_that_is_symmetric_to_rounding_counts_once():
    A = np.array([[0, 0.5], [0.5 + 1e-7, 0]])
    assert edges_of(nx_uga.undirected(A)) == {(0, 1): 0.5}


def test_an_unknown_rule():
    with pytest.raises(ValueError, match="merge must be one of 'auto'"):
        nx_uga.undirected(nx.DiGraph(), "first")


@pytest.mark.parametrize("kind", [*KINDS, "dask"])
@pytest.mark.parametrize(("back", "expected"), [(-5.0, [-5, 3]), (1.0, [-4, 6]), (5.0, [0, 6])])
def test_only_reciprocal_pairs_with_their_signs(kind, back, expected):
    weights = [-5.0, back, 2.0, 9.0, 3.0, 3.0]
    G = make(kind.replace("dask", "pandas"), 4, ARCS, directed=True, weight=weights)
    G = library("dask.dataframe").from_pandas(G, 3) if kind == "dask" else G
    H = nx_uga.undirected(G, reciprocal=True, signed=True)
    pairs = {pair: w for pair, w in zip([(0, 1), (2, 3)], expected, strict=True) if w}
    assert edges_of(H.compute() if kind == "dask" else H) == pairs


@pytest.mark.parametrize("kind", [*WITH_NODE_ATTRIBUTES, "scipy"])
def test_every_edge_of_an_undirected_graph_is_reciprocal(kind):
    assert edges_of(nx_uga.undirected(make(kind, 3, [(2, 1)]), reciprocal=True)) == {(1, 2): 1}
