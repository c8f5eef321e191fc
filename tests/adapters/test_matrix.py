import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import nx_uga
from benchmarks.graphs import random_graph
from tests.kinds import edges_of


def with_long_indices(A):
    A = A.copy()
    A.indices, A.indptr = A.indices.astype(np.int64), A.indptr.astype(np.int64)
    return A


@pytest.mark.parametrize(
    "variant",
    [
        with_long_indices,
        lambda A: A.astype(np.int8),
        lambda A: A.astype(bool),
        lambda A: A.astype(np.float32),
        lambda A: A.toarray(),
        lambda A: A.toarray().astype(object),
        sp.csc_matrix,
        sp.lil_array,
    ],
)
def test_every_form_of_a_matrix_gives_the_same_result(variant):
    A = random_graph(40, 900)
    H = nx_uga.spectral_sparsify(variant(A), method="uga")
    assert isinstance(H, sp.csr_array)
    assert edges_of(H) == edges_of(nx_uga.spectral_sparsify(A, method="uga"))


@pytest.mark.parametrize("form", [np.array, sp.csr_array, sp.coo_array])
@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, -1], [-1, 1]], r"entry \(0, 1\) has weight -1.*is a Laplacian"),
        ([[1, -0.3], [-0.3, 1]], r"entry \(0, 1\) has weight -0.3.* negative weights.* clip.*abs"),
        ([[0, 1e15, -1], [1e15, 0, 0], [-1, 0, 0]], r"entry \(0, 2\) has weight -1"),
        ([[0, np.nan], [np.nan, 0]], r"entry \(0, 1\) has weight nan"),
        ([[0, 0.5], [0.5001, 0]], "asymmetric"),
        ([[0, 1e-17], [0, 0]], "asymmetric"),
        ([[0, 10**9], [10**9 + 1, 0]], "asymmetric"),
        ([[0, 1], [2, 0]], r"asymmetric: entry \(1, 0\) is 2.*nx_uga.undirected"),
        ([[0, 0], [2, 0]], r"asymmetric: entry \(1, 0\)"),
        ([[0, 1, 1], [1, 0, 1]], "not square.*SparsifiedSpectralClustering.*nx_uga.projection"),
    ],
)
def test_a_matrix_that_is_no_adjacency_matrix(form, rows, message):
    with pytest.raises(ValueError, match=message):
        nx_uga.spectral_sparsify(form(np.array(rows)))


@pytest.mark.parametrize("form", [np.array, np.float32, sp.csr_array, sp.coo_array, sp.csc_matrix])
@pytest.mark.parametrize(
    "changes",
    [
        {(0, 0): np.nan, (1, 1): np.inf, (2, 2): -1},
        {(0, 2): -5e-17, (2, 0): -5e-17},
        {(0, 2): 1e-17},
        {(2, 0): 1e-17, (0, 2): -1e-17},
        {(1, 0): 0.5 + 1e-9},
    ],
)
def test_the_diagonal_and_rounding_do_not_matter(form, changes):
    A = np.array([[1, 0.5, 0], [0.5, 1, 2], [0, 2, 1]])
    for place, value in changes.items():
        A[place] = value
    given = form(A)
    assert edges_of(nx_uga.spectral_sparsify(given)) == {(0, 1): 0.5, (1, 2): 2}
    np.testing.assert_array_equal(sp.coo_array(given).toarray(), sp.coo_array(form(A)).toarray())


@pytest.mark.parametrize("missing", [None, pd.NA])
def test_a_missing_cell_is_no_edge(missing):
    A = np.array([[missing, 3, missing], [3, 0, 2], [missing, 2, 0]], object)
    assert edges_of(nx_uga.spectral_sparsify(A)) == {(0, 1): 3, (1, 2): 2}


def test_numbered_nodes_out_of_order_are_warned_of_unless_the_edges_agree():
    G = nx.Graph([(1, 0), (0, 2)])
    by_number = nx.to_numpy_array(G, nodelist=range(3))
    for pair in (by_number, G), (G, by_number):
        with pytest.warns(nx_uga.SparsificationWarning, match="0 to 2 .*out of order.*position"):
            nx_uga.spectral_bounds(*pair)
    assert nx_uga.spectral_bounds(nx.to_numpy_array(G), G) == pytest.approx((1, 1))
