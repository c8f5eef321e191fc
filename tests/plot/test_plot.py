import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg

import nx_uga

Figure = pytest.importorskip("matplotlib.figure", reason="needs the extra nx-uga[plot]").Figure

LABELS = np.random.default_rng(0).permutation(np.repeat([0, 1, 2], [30, 20, 10]))


@pytest.fixture(scope="module")
def G():
    """Three cliques with their nodes shuffled, and a path through all nodes."""
    same = np.equal.outer(LABELS, LABELS) & ~np.eye(60, dtype=bool)
    graph = nx.from_numpy_array(2.0 * same)
    nx.add_path(graph, range(60), weight=0.5)
    return nx.relabel_nodes(graph, "n{}".format)


@pytest.fixture(scope="module")
def H(G):
    return nx_uga.spectral_sparsify(G)


def curves(ax):
    return {line.get_label(): line.get_xydata() for line in ax.lines}


def normalised_spectra(G, H):
    degrees = np.diag([float(degree) for _, degree in G.degree(weight="weight")])
    return [
        scipy.linalg.eigvalsh(nx.laplacian_matrix(each, list(G)).toarray() * 1.0, degrees)
        for each in (G, H)
    ]


def test_the_matrices_are_the_graphs_in_cluster_order(G, H):
    degrees = dict(G.degree(weight="weight"))
    order = sorted(G, key=lambda node: (LABELS[int(node[1:])], -degrees[node]))
    images = [ax.images[0].get_array().filled(0) for ax in nx_uga.plot.adjacency(G, H).axes]
    expected = [nx.to_numpy_array(each, order) for each in (G, H)]
    np.testing.assert_allclose(np.array(images) / np.max(images), expected / np.max(expected))


def test_every_form_of_clustering_gives_the_same_picture(G):
    by_node = dict(zip(G, LABELS.tolist(), strict=True))
    sets = [{node for node in G if by_node[node] == i} for i in range(3)]
    first, *others = (
        nx_uga.plot.adjacency(G, clusters=clusters).axes[0].images[0].get_array().filled(0)
        for clusters in (LABELS, sets, by_node, ["abc"[i] for i in LABELS])
    )
    assert all(np.array_equal(first, other) for other in others)


@pytest.mark.parametrize(
    "names",
    [("a", "b", None), (0, 1, np.nan), (0, 1, pd.NA), ("a", 1, None), ((0, 1), (0, 2), pd.NaT)],
)
def test_nodes_without_a_cluster_come_last(G, names):
    first, second = (
        nx_uga.plot.adjacency(G, clusters=clusters).axes[0].images[0].get_array().filled(0)
        for clusters in (LABELS, [names[i] for i in LABELS])
    )
    assert np.array_equal(first, second)


def test_a_figure_shows_in_a_notebook_that_never_loaded_pyplot(G):
    for figure in nx_uga.plot.network(G, G), nx_uga.plot.adjacency(G):
        assert isinstance(figure, Figure)
        assert pickle.loads(pickle.dumps(figure))._repr_png_().startswith(b"\x89PNG")


def test_the_clusters_of_an_arrow_table_are_taken(G):
    pytest.importorskip("pyarrow")
    first, second = (
        nx_uga.plot.adjacency(g, clusters=nx_uga.sparsified_spectral_clustering(g, 3)).axes[0]
        for g in (G, nx_uga.convert(G, "arrow"))
    )
    assert np.array_equal(*(ax.images[0].get_array().filled(0) for ax in (first, second)))


def test_a_large_matrix_is_binned_without_losing_weight():
    G = nx.cycle_graph(5000)
    image = nx_uga.plot.adjacency(G, clusters=np.zeros(5000)).axes[0].images[0].get_array()
    assert max(image.shape) <= 300
    assert image.sum() == 2 * 5000


def test_the_spectra_are_exact_and_inside_the_band(G, H):
    ax = nx_uga.plot.spectra(G, H).axes[0]
    before, after = normalised_spectra(G, H)
    np.testing.assert_allclose(curves(ax)["graph"][:, 1], before, atol=1e-9)
    np.testing.assert_allclose(curves(ax)["sparsifier"][:, 1], after, atol=1e-9)
    band = ax.collections[0].get_paths()[0]
    assert band.contains_points(curves(ax)["sparsifier"][1:-1]).all()


def test_a_large_spectrum_is_estimated_closely():
    G = nx.cycle_graph(6000)
    ax = nx_uga.plot.spectra(G, G).axes[0]
    ranks, values = curves(ax)["graph"].T
    assert "estimated" in ax.get_title()
    np.testing.assert_allclose(values, 1 - np.cos(np.pi * ranks / 6000), atol=0.04)


def test_the_tradeoff_shows_true_kappas(G, H):
    def point(sparse):
        whole, part = (nx.laplacian_matrix(each, list(G)).toarray()[1:, 1:] for each in (G, sparse))
        values = scipy.linalg.eigvalsh(part, whole)
        return sparse.number_of_edges(), values[-1] / values[0]

    drawn = curves(nx_uga.plot.tradeoff(G, H, budgets=[400, 100]).axes[0])
    expected = [point(nx_uga.spectral_sparsify(G, max_edges=budget)) for budget in (100, 400)]
    np.testing.assert_allclose(drawn['method "auto"'], expected, rtol=1e-6)
    (star,) = (points for label, points in drawn.items() if label.startswith("this sparsifier"))
    np.testing.assert_allclose(star, [point(H)], rtol=1e-6)


def test_a_method_that_splits_the_graph_is_told_in_the_legend(G):
    figure = nx_uga.plot.tradeoff(G, budgets=[5, 10], method="uga")
    figure.savefig(io.BytesIO(), format="svg")
    assert "where it splits no component" in figure.axes[0].get_legend().texts[0].get_text()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(0),
        nx.empty_graph(3),
        nx.path_graph(2),
        nx.disjoint_union_all([nx.complete_graph(12), nx.star_graph(5), nx.empty_graph(2)]),
        1e150 * (1 - np.eye(14)),
        1e-150 * (1 - np.eye(14)),
    ],
    ids=["empty", "no edges", "one edge", "pieces", "heavy", "light"],
)
def test_any_graph_has_a_report(graph):
    figure = nx_uga.plot.report(graph, nx_uga.spectral_sparsify(graph))
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    titles = [ax.get_title().split(":")[0] for ax in figure.axes]
    assert titles == ["Graph", "Sparsifier", "Spectra", "What more edges buy"]


def test_drawing_into_given_axes(G, H):
    figure = Figure()
    axes = figure.subplots(1, 4)
    assert nx_uga.plot.adjacency(G, H, axes=axes[:2]) is figure
    assert nx_uga.plot.spectra(G, H, ax=axes[2]) is figure
    assert nx_uga.plot.tradeoff(G, budgets=[200], ax=axes[3]) is figure
    assert all(ax.has_data() for ax in axes)


def test_bad_arguments_are_refused(G, H):
    with pytest.raises(ValueError, match="each of the 60 nodes; it places 2"):
        nx_uga.plot.adjacency(G, clusters=[{"n0", "n1"}])
    with pytest.raises(ValueError, match="each of the 2 graphs"):
        nx_uga.plot.adjacency(G, H, axes=Figure().subplots())
    with pytest.raises(ValueError, match="at least one"):
        nx_uga.plot.tradeoff(G, budgets=[])
