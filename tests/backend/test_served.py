"""NetworkX's functions through the backend, against NetworkX's own answers and dense algebra."""

import math

import networkx as nx
import numpy as np
import pytest

from benchmarks import graphs
from nx_uga.backend.interface import SERVED, BackendInterface

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def messy(graph_class, weights, seed=0):
    """A connected graph with loops, repeats and shuffled names. Some edges have no weight."""
    rng = np.random.default_rng(seed)
    names = [f"n{i}" for i in rng.permutation(12)]
    G = nx.path_graph(names, graph_class)
    for u, v in rng.integers(12, size=(50, 2)):
        G.add_edge(names[u], names[v], weight=weights[rng.integers(len(weights))])
    return G


def assert_same_matrix(name, G, **options):
    ours, theirs = (getattr(nx, name)(G, **options, backend=b) for b in ("uga", "networkx"))
    assert (type(ours), ours.dtype, ours.nnz) == (type(theirs), theirs.dtype, theirs.nnz)
    assert ours.indices.dtype == ours.indptr.dtype == theirs.indices.dtype
    np.testing.assert_allclose(ours.toarray(), theirs.toarray(), rtol=1e-13, atol=1e-15)


@pytest.mark.parametrize("graph_class", CLASSES)
@pytest.mark.parametrize("weights", [[0, 1, 3], [0.5, 2.25]])
@pytest.mark.parametrize("name", ["laplacian_matrix", "normalized_laplacian_matrix"])
def test_laplacians(graph_class, weights, name):
    G = messy(graph_class, weights)
    G.add_node("alone")
    for nodelist in None, sorted(G), sorted(G)[::2], ["alone"]:
        for weight in "weight", None, "absent":
            assert_same_matrix(name, G, nodelist=nodelist, weight=weight)


@pytest.mark.parametrize("graph_class", CLASSES)
@pytest.mark.parametrize("oriented", [False, True])
def test_incidence_matrix(graph_class, oriented):
    G = messy(graph_class, [0, -2, 3])
    for options in (
        {},
        {"weight": "weight", "dtype": np.int8},
        {"nodelist": [*sorted(G), "extra"], "edgelist": list(G.edges)[::-2], "weight": "weight"},
        {"edgelist": []},
    ):
        assert_same_matrix("incidence_matrix", G, oriented=oriented, **options)


def test_a_loop_counts_in_the_normalized_laplacian():
    L = nx.normalized_laplacian_matrix(nx.Graph([(0, 1), (1, 1)]), backend="uga")
    assert np.linalg.eigvalsh(L.toarray())[1] == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("name", "G", "options"),
    [
        ("laplacian_matrix", nx.Graph(), {}),
        ("laplacian_matrix", nx.path_graph(3), {"nodelist": []}),
        ("laplacian_matrix", nx.path_graph(3), {"nodelist": [0, 0]}),
        ("normalized_laplacian_matrix", nx.path_graph(3), {"nodelist": [0, 7]}),
        ("incidence_matrix", nx.path_graph(3), {"nodelist": [0, 1]}),
        ("algebraic_connectivity", nx.empty_graph(1), {}),
        ("algebraic_connectivity", nx.path_graph(3), {"method": "magic"}),
        ("fiedler_vector", nx.empty_graph(3), {}),
        ("spectral_bisection", nx.path_graph(3, nx.DiGraph), {}),
        ("resistance_distance", nx.Graph(), {}),
        ("resistance_distance", nx.Graph([(0, 1), (2, 3)]), {"nodeA": 0, "nodeB": 3}),
        ("resistance_distance", nx.path_graph(3), {"nodeB": 7}),
        ("resistance_distance", nx.path_graph(3), {"weight": "absent"}),
    ],
)
def test_errors_are_networkx_errors(name, G, options):
    errors = []
    for backend in "uga", "networkx":
        with pytest.raises((nx.NetworkXException, KeyError)) as caught:
            getattr(nx, name)(G, **options, backend=backend)
        errors.append((caught.type, str(caught.value)))
    assert errors[0] == errors[1]


HARD = {
    "petersen": lambda: nx.petersen_graph(),
    "complete": lambda: nx.complete_graph(210),
    "star": lambda: nx.star_graph(250),
    "wheel": lambda: nx.wheel_graph(250),
    "grid": lambda: nx.grid_2d_graph(16, 16),
    "weighted": lambda: nx.Graph(graphs.random_graph(300, 4000, weighted=True)),
    "hubs": lambda: nx.Graph(graphs.star_of_cliques(30, 8)),
} | {
    f"regular {n} {seed}": lambda n=n, seed=seed: nx.random_regular_graph(5, n, seed)
    for n in (20, 220)
    for seed in range(8)
}


@pytest.mark.parametrize("name", HARD)
@pytest.mark.parametrize("normalized", [False, True])
def test_fiedler_pairs_agree_with_a_dense_solver(name, normalized):
    G = HARD[name]()
    L = (nx.normalized_laplacian_matrix if normalized else nx.laplacian_matrix)(G).toarray()
    expected = np.linalg.eigvalsh(L)[1]
    options = {"normalized": normalized, "seed": 1, "backend": "uga"}
    assert nx.algebraic_connectivity(G, **options) == pytest.approx(expected, rel=1e-9)
    for tol in 1e-8, 0:
        x = nx.fiedler_vector(G, tol=tol, **options)
        assert np.linalg.norm(x) == pytest.approx(1)
        assert np.linalg.norm(L @ x - expected * x) < max(10 * tol, 1e-12) * L.max()


@pytest.mark.parametrize("size", [20, 120])
@pytest.mark.parametrize("unit", [1e-150, 1, 1e150])
def test_a_bridge_far_below_rounding_is_measured(size, unit):
    G = nx.Graph(graphs.ring_of_cliques([size, size], [unit, unit], link=1e-18 * unit))
    value = nx.algebraic_connectivity(G, seed=0, backend="uga")
    assert value / (1e-18 * unit) == pytest.approx(4 / size, rel=1e-6)
    halves = set(range(size)), set(range(size, 2 * size))
    assert nx.spectral_bisection(G, seed=0, backend="uga") == halves


def test_weights_count_by_their_absolute_values():
    G = messy(nx.MultiGraph, [-2, 0, 0.5])
    for name in "algebraic_connectivity", "fiedler_vector":
        ours, theirs = (getattr(nx, name)(G, tol=1e-12, backend=b) for b in ("uga", "networkx"))
        assert ours == pytest.approx(theirs, abs=1e-8)


def test_a_seed_fixes_the_vector_of_a_repeated_eigenvalue():
    G = nx.cycle_graph(300)
    one, same, other = (nx.fiedler_vector(G, seed=s, backend="uga").tolist() for s in (1, 1, 2))
    assert one == same != other


@pytest.mark.parametrize("name", ["algebraic_connectivity", "resistance_distance"])
def test_a_nan_weight_names_its_edge(name):
    G = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": math.nan})])
    with pytest.raises(ValueError, match=r"edge \(1, 2\)"):
        getattr(nx, name)(G, weight="weight", backend="uga")


@pytest.mark.parametrize("graph_class", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize(
    "options", [{}, {"weight": "weight"}, {"weight": "weight", "invert_weight": False}]
)
def test_resistances(graph_class, options):
    G = messy(graph_class, [0.5, 2, 7])
    for *_, data in G.edges(data=True):
        data.setdefault("weight", 3)
    expected = nx.resistance_distance(G, **options, backend="networkx")
    options = options | {"backend": "uga"}
    everything = nx.resistance_distance(G, **options)
    for node in G:
        close = pytest.approx(expected[node], abs=1e-9)
        assert everything[node] == close
        assert nx.resistance_distance(G, node, **options) == close
        assert nx.resistance_distance(G, nodeB=node, **options) == close
        assert {other: nx.resistance_distance(G, node, other, **options) for other in G} == close


def test_two_unit_edges_side_by_side():
    G = nx.MultiGraph([(0, 1), (0, 1)])
    assert nx.resistance_distance(G, 0, 1, backend="uga") == pytest.approx(0.5)


def test_a_long_path_needs_only_sparse_solves():
    G = nx.path_graph(100_000)
    assert nx.resistance_distance(G, 0, 99_999, backend="uga") == pytest.approx(99_999, rel=1e-10)
    value = nx.algebraic_connectivity(G, seed=0, backend="uga")
    assert value / (4 * math.sin(math.pi / 200_000) ** 2) == pytest.approx(1, rel=1e-8)
    assert "only a pair" in BackendInterface.can_run("resistance_distance", (G, 0), {})


def test_zero_conductance_is_no_connection():
    G = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 0})])
    with pytest.raises(nx.NetworkXError, match="connected"):
        nx.resistance_distance(G, 0, 2, "weight", invert_weight=False, backend="uga")


def test_negative_resistances_are_left_to_networkx(monkeypatch):
    G = nx.path_graph(120)
    nx.set_edge_attributes(G, -1, "weight")
    with pytest.raises(NotImplementedError):
        nx.resistance_distance(G, 0, 3, "weight", backend="uga")
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["uga"])
    assert nx.resistance_distance(G, 0, 3, "weight") == pytest.approx(-3)


@pytest.mark.parametrize(
    "name", [name for name in SERVED if SERVED[name] not in ("communities", "link_analysis")]
)
def test_small_graphs_are_left_to_networkx(name):
    assert "under 100 nodes" in BackendInterface.should_run(name, (nx.path_graph(99),), {})
    assert BackendInterface.should_run(name, (), {"G": nx.path_graph(100)}) is True


def test_a_chosen_solver_and_a_short_nodelist_are_left_to_networkx():
    G = nx.path_graph(100)
    assert "lanczos" in BackendInterface.should_run("fiedler_vector", (G,), {"method": "lanczos"})
    assert "nodelist" in BackendInterface.should_run("laplacian_matrix", (G, [0, 1]), {})
