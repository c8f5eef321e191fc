"""The input rules, through every kind of graph."""

import math
import re
from itertools import combinations

import numpy as np
import pytest

import nx_uga
from tests.kinds import (
    KINDS,
    TABLES,
    WITH_EDGE_ATTRIBUTES,
    WITH_NODE_ATTRIBUTES,
    attributes_of,
    edges_of,
    kind_of,
    labels_of,
    library,
    make,
)

TRIANGLE = [(0, 1), (1, 2), (0, 2)]
every_kind = pytest.mark.parametrize("kind", KINDS)
kinds_with_attributes = pytest.mark.parametrize("kind", WITH_EDGE_ATTRIBUTES)


def two_communities(kind, order_seed, weighted=True):
    """One graph on 60 nodes, with its edges in the order and the directions of ``order_seed``."""
    rng = np.random.default_rng(0)
    pairs = [
        (u, v) for u, v in combinations(range(60), 2) if rng.random() < 0.8 - 0.7 * (u < 35 <= v)
    ]
    weights = rng.uniform(0.5, 2, len(pairs)) if weighted else np.ones(len(pairs))
    rng = np.random.default_rng(order_seed)
    order = rng.permutation(len(pairs))
    edges = [pairs[i][:: rng.choice([1, -1])] for i in order]
    return make(kind, 60, edges, weight=weights[order].tolist(), tag=[str(pairs[i]) for i in order])


@every_kind
@pytest.mark.parametrize("method", ["uga", "auto"])
@pytest.mark.parametrize("weighted", [True, False])
def test_one_graph_gives_one_sparsifier_in_any_edge_order(kind, method, weighted):
    expected = nx_uga.spectral_sparsify(two_communities("scipy", 1, weighted), method=method)
    H = nx_uga.spectral_sparsify(two_communities(kind, 2, weighted), method=method)
    assert kind_of(H) == kind
    assert 59 <= len(edges_of(H)) <= 240
    assert edges_of(H) == edges_of(expected)


@kinds_with_attributes
def test_attributes_stay_on_their_edges_and_the_input_is_untouched(kind):
    G = two_communities(kind, 3)
    before = edges_of(G), edges_of(G, "tag"), dict(attributes_of(G))
    tags = edges_of(nx_uga.spectral_sparsify(G), "tag")
    assert tags == {pair: str(pair) for pair in tags}
    assert (edges_of(G), edges_of(G, "tag"), attributes_of(G)) == before


@every_kind
def test_a_result_carries_its_own_bounds_and_no_older_ones(kind):
    G = two_communities(kind, 4)
    H = nx_uga.spectral_sparsify(G)
    bounds = nx_uga.spectral_bounds(G, H)
    assert float(attributes_of(H)["uga_lower"]) == pytest.approx(bounds.lower, rel=0.02)
    assert float(attributes_of(H)["uga_upper"]) == pytest.approx(bounds.upper, rel=0.02)
    again = nx_uga.spectral_sparsify(H, max_edges=200, method="uga")
    assert attributes_of(again)["uga_method"] == "uga"
    assert "uga_lower" not in attributes_of(again)
    assert "uga_lower" in attributes_of(H)


@every_kind
def test_bounds_between_two_kinds(kind):
    G, matrix = two_communities(kind, 5), two_communities("scipy", 6)
    assert nx_uga.spectral_bounds(G, 2 * matrix) == pytest.approx((2, 2))
    assert nx_uga.spectral_bounds(2 * matrix, G) == pytest.approx((0.5, 0.5))


@every_kind
def test_clusters_come_in_the_kinds_own_form(kind):
    G = two_communities(kind, 7)
    clusters = nx_uga.sparsified_spectral_clustering(G, 2)
    assert labels_of(kind, clusters) == [0] * 35 + [1] * 25


@every_kind
def test_two_triangles_are_two_clusters(kind):
    G = make(kind, 6, [*TRIANGLE, (3, 4), (4, 5), (3, 5)])
    labels = labels_of(kind, nx_uga.sparsified_spectral_clustering(G, 2))
    assert labels in ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0])


@every_kind
@pytest.mark.parametrize("n", range(4))
def test_tiny_graphs_come_back_unchanged(kind, n):
    edges = list(combinations(range(n), 2))
    H = nx_uga.spectral_sparsify(make(kind, n, edges))
    assert edges_of(H) == dict.fromkeys(edges, 1)
    if kind not in TABLES:
        assert nx_uga.convert(H, "scipy").shape == (n, n)


@every_kind
def test_loops_and_zero_weights_are_no_edges_and_parallel_edges_add(kind):
    G = make(kind, 4, [*TRIANGLE, (1, 1), (2, 3), (1, 0)], weight=[1.0, 0.5, 2.0, 7.0, 0.0, 3.0])
    assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 4, (1, 2): 0.5, (0, 2): 2}


@every_kind
def test_weight_none_makes_every_weight_one(kind):
    G = make(kind, 3, TRIANGLE, weight=[3, 4, 5])
    assert edges_of(nx_uga.spectral_sparsify(G, weight=None)) == dict.fromkeys(TRIANGLE, 1)


@kinds_with_attributes
def test_new_weights_go_to_the_named_attribute_even_if_it_held_integers(kind):
    edges = list(combinations(range(30), 2))
    G = make(kind, 30, edges, strength=[1] * len(edges), weight=[7] * len(edges))
    H = nx_uga.spectral_sparsify(G, weight="strength")
    assert edges_of(H, "strength") == edges_of(nx_uga.spectral_sparsify(make("scipy", 30, edges)))
    assert set(edges_of(H).values()) == {7}


@pytest.mark.parametrize("kind", ["networkx", "igraph", "graph_tool", "arrow"])
def test_a_missing_weight_is_one(kind):
    G = make(kind, 3, TRIANGLE, weight=[2.0, None, 0.5])
    assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 2, (1, 2): 1, (0, 2): 0.5}


@kinds_with_attributes
@pytest.mark.parametrize("bad", [-1.0, math.nan, math.inf, "2"])
def test_a_bad_weight_names_its_edge(kind, bad):
    weights = ["2"] * 3 if bad == "2" else [1.0, bad, 1.0]
    edge = TRIANGLE[weights.index(bad)]
    with pytest.raises(ValueError, match=f"{re.escape(str(edge))}.* has weight {bad!r}"):
        nx_uga.spectral_sparsify(make(kind, 3, TRIANGLE, weight=weights))


@every_kind
@pytest.mark.parametrize("weight", [len, [1, 2, 3]])
def test_weight_is_a_name(kind, weight):
    with pytest.raises(ValueError, match="weight must be the name"):
        nx_uga.spectral_sparsify(make(kind, 3, TRIANGLE), weight=weight)


@every_kind
def test_solves_follow_the_node_order_and_stay_inside_components(kind):
    G = make(kind, 4, [(3, 2), (1, 0), (1, 0)])
    x = nx_uga.solve_laplacian(G, np.array([1.0, -1, 1, -1]))
    assert np.asarray(x) == pytest.approx([0.25, -0.25, 0.5, -0.5])
    with pytest.raises(ValueError, match="component"):
        nx_uga.solve_laplacian(G, np.array([1.0, 0, 0, -1]))


@pytest.mark.parametrize("kind", WITH_EDGE_ATTRIBUTES)
def test_a_weight_name_that_no_edge_has_is_warned_of(kind):
    with pytest.warns(nx_uga.SparsificationWarning, match="no edge has the attribute 'W'"):
        H = nx_uga.spectral_sparsify(make(kind, 2, [(0, 1)], w=[2.0]), weight="W")
    assert edges_of(H, "W") == {(0, 1): 1}


@pytest.mark.parametrize("kind", ["networkx", "igraph", "pandas"])
def test_the_null_of_pandas_is_a_missing_weight(kind):
    G = make(kind, 3, [(0, 1), (1, 2)], weight=[library("pandas").NA, 2.0])
    assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 1, (1, 2): 2}


def test_a_dask_table_is_sent_to_its_own_function():
    table = library("dask.dataframe").from_pandas(make("pandas", 2, [(0, 1)]))
    with pytest.raises(TypeError, match=r"nx_uga\.distributed\.spectral_sparsify"):
        nx_uga.spectral_sparsify(table)


def test_an_unknown_kind_is_a_type_error():
    with pytest.raises(TypeError, match="got list"):
        nx_uga.spectral_sparsify([(0, 1)])


@pytest.mark.parametrize("name", ["Weight", "weights", "count"])
@pytest.mark.parametrize("kind", WITH_NODE_ATTRIBUTES)
def test_weights_under_another_name_are_warned_of(kind, name):
    G = make(kind, 3, [(0, 1), (1, 2)], **{name: [2.0, 3.0]})
    with pytest.warns(nx_uga.SparsificationWarning, match=f"weight='{name}'"):
        assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 1, (1, 2): 1}
    assert edges_of(nx_uga.spectral_sparsify(G, weight=None)) == {(0, 1): 1, (1, 2): 1}
