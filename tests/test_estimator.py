import warnings

import numpy as np
import pytest
import scipy.sparse as sp
from sklearn.datasets import make_blobs, make_moons
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from benchmarks.graphs import block_model
from nx_uga import (
    SparsificationWarning,
    SparsifiedSpectralClustering,
    sparsified_spectral_clustering,
)

POINTS, LABELS = make_blobs([150, 100, 50], centers=[[0, 0], [8, 0], [0, 8]], random_state=0)


def inapplicable_checks(estimator):
    if estimator.affinity == "precomputed":
        return {"check_clustering": "it passes points, even to an estimator that takes a matrix"}
    return {}


@pytest.mark.filterwarnings("ignore::nx_uga.SparsificationWarning")
@parametrize_with_checks(
    [
        SparsifiedSpectralClustering(),
        SparsifiedSpectralClustering(2, affinity="rbf"),
        SparsifiedSpectralClustering(2, affinity="precomputed"),
    ],
    expected_failed_checks=inapplicable_checks,
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("affinity", ["nearest_neighbors", "rbf"])
@pytest.mark.parametrize("n_clusters", [3, None])
@pytest.mark.parametrize("form", [np.asarray, np.float32, sp.csr_array])
def test_points_are_clustered(affinity, n_clusters, form):
    model = SparsifiedSpectralClustering(n_clusters, affinity=affinity).fit(form(POINTS))
    assert model.n_clusters_ == 3
    assert adjusted_rand_score(LABELS, model.labels_) > 0.98


def test_a_kernel_of_points_far_from_the_origin_is_symmetric():
    labels = SparsifiedSpectralClustering(3, affinity="rbf").fit_predict(POINTS + 1e6)
    assert adjusted_rand_score(LABELS, labels) > 0.98


def test_it_ends_a_pipeline():
    pipeline = make_pipeline(StandardScaler(), SparsifiedSpectralClustering(3))
    assert adjusted_rand_score(LABELS, pipeline.fit_predict(POINTS)) > 0.98


def test_a_precomputed_affinity_gives_what_the_function_gives():
    A = block_model(300, 3, 0.2, 0.08)[0]
    options = {"epsilon": 0.4, "refine": False, "regularization": 0.5}
    model = SparsifiedSpectralClustering(3, affinity="precomputed", random_state=4, **options)
    expected = sparsified_spectral_clustering(A, 3, seed=4, **options)
    np.testing.assert_array_equal(model.fit_predict(A), expected)
    np.testing.assert_array_equal(model.fit_predict(A.toarray()), expected)


@pytest.mark.parametrize(
    ("options", "X", "message"),
    [
        ({"affinity": "cosine"}, POINTS, "affinity must be one of"),
        ({"n_clusters": 0}, POINTS, "n_clusters must be an integer"),
        ({"n_clusters": 301}, POINTS, "at most n_samples=300"),
        ({"n_neighbors": 0}, POINTS, "n_neighbors must be"),
        ({"affinity": "rbf", "gamma": -1}, POINTS, "gamma must be"),
        ({"affinity": "rbf"}, np.zeros((10_001, 1)), "at most 10,000 points"),
        ({"affinity": "precomputed"}, np.ones((3, 2)), "not square"),
    ],
)
def test_bad_input_is_named(options, X, message):
    with pytest.raises(ValueError, match=message):
        SparsifiedSpectralClustering(**options).fit(X)


def column(values):
    return np.array(values, float)[:, None]


@pytest.mark.parametrize("affinity", ["nearest_neighbors", "rbf"])
@pytest.mark.parametrize(
    ("sizes", "features", "distance"),
    [
        ([1000, 40], 2, 70),
        ([600, 15], 8, 70),
        ([900, 20, 15], 2, 70),
        ([800, 400, 12], 3, 70),
        ([300, 5], 2, 70),  # too few to be each other's only neighbours
        ([300, 3], 2, 110),
        ([300, 300, 2], 3, 110),
        ([200, 200, 8], 10, 70),
        ([1000, 40], 2, 7),  # a few edges join these
    ],
)
def test_a_small_blob_is_not_paid_for_by_cutting_a_large_one(affinity, sizes, features, distance):
    centers = distance * np.eye(len(sizes), features, -1)
    X, labels = make_blobs(sizes, centers=centers, random_state=0)
    found = SparsifiedSpectralClustering(len(sizes), affinity=affinity).fit_predict(X)
    assert adjusted_rand_score(labels, found) > 0.97


def test_a_far_pair_takes_no_cluster_from_two_moons():
    X, labels = make_moons(400, noise=0.05, random_state=0)
    found = SparsifiedSpectralClustering(2).fit_predict(np.r_[X, [[80, 80], [80, 80.1]]])
    assert adjusted_rand_score(labels, found[:400]) == 1


@pytest.mark.parametrize(
    "sizes", [[3, 3], [2, 2], [2, 8], [6, 6], [4, 25], [3, 3, 3], [2, 5, 12], [4] * 6, [7] * 9]
)
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_few_points(sizes, scale):
    labels = np.repeat(np.arange(len(sizes)), sizes)
    X = column(100 * labels + np.concatenate([np.arange(size) for size in sizes])) * scale
    assert adjusted_rand_score(labels, SparsifiedSpectralClustering(len(sizes)).fit_predict(X)) == 1


@pytest.mark.parametrize("copies", [1, 3, 8, 9, 10, 11, 50, [300, 11, 11, 11], [11, 40, 12, 30]])
@pytest.mark.parametrize("form", [np.asarray, sp.csr_array])
def test_repeated_points(copies, form):
    X = column(np.repeat([0, 1, 100, 101], copies))
    found = SparsifiedSpectralClustering(2).fit_predict(form(X))
    assert adjusted_rand_score(X.ravel() > 50, found) == 1


def test_the_number_of_clusters_among_few_points():
    model = SparsifiedSpectralClustering()
    assert model.fit_predict(column([0, 1, 2, 100, 101, 102])).tolist() == [0, 0, 0, 1, 1, 1]
    assert model.fit(np.random.default_rng(1).normal(size=(20, 2))).n_clusters_ == 1


def test_a_group_without_a_cluster_joins_the_nearest_one():
    X, labels = make_blobs([400, 300, 12], centers=[[0, 0], [50, 0], [200, 0]], random_state=0)
    assert adjusted_rand_score(labels > 0, SparsifiedSpectralClustering(2).fit_predict(X)) == 1


def test_more_clusters_than_distinct_points_are_warned_of():
    with pytest.warns(SparsificationWarning, match="number of distinct points is 2"):
        SparsifiedSpectralClustering(3).fit(column([0, 5] * 20))


@pytest.mark.parametrize(("scale", "word"), [(100, "large"), (1e-5, "small")])
def test_a_gamma_that_does_not_suit_the_distances_is_named(scale, word):
    X = column([0, 1, 2, 100, 101, 102]) * scale
    with pytest.warns(SparsificationWarning, match=f"gamma=1 is too {word}"):
        found = SparsifiedSpectralClustering(2, affinity="rbf").fit_predict(X)
    assert found.tolist() == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize("shape", [(100, 2), (100, 5), (300, 2), (600, 3), (1000, 10)])
def test_one_blob_is_one_cluster_or_a_guess(shape):
    X = np.random.default_rng(0).normal(size=shape)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        count = SparsifiedSpectralClustering().fit(X).n_clusters_
    assert (count > 1) == any("guess" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("form", [sp.csr_matrix, sp.csr_matrix.toarray])
def test_an_asymmetric_affinity_is_averaged(form):
    A = kneighbors_graph(POINTS, 10)
    model = SparsifiedSpectralClustering(3, affinity="precomputed")
    with pytest.warns(SparsificationWarning, match="averaged with its transpose"):
        model.fit(form(A))
    assert abs(model.affinity_matrix_ - form((A + A.T) / 2)).max() == 0
    assert adjusted_rand_score(LABELS, model.labels_) > 0.98


def test_an_affinity_may_have_any_diagonal_and_rounding():
    A = np.kron(np.eye(2), np.ones((3, 3))) - 5e-17
    np.fill_diagonal(A, np.inf)
    found = SparsifiedSpectralClustering(2, affinity="precomputed").fit_predict(A)
    assert found.tolist() == [0, 0, 0, 1, 1, 1]
