"""Direction, sign and kept edges on Dask, against dense algebra and the pandas function."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

import nx_uga
from nx_uga.cli import main
from tests.reference import dense_bounds, split_by_roles

pytest.importorskip("dask.dataframe", exc_type=ImportError)

from nx_uga.distributed import spectral_sparsify
from nx_uga.distributed.plan import Request, make_plan
from tests.distributed.test_distributed import assert_same, local_cluster, split


def table_of(A):
    u, v = np.nonzero(A * (1 - np.eye(len(A))))
    return pd.DataFrame({"source": u, "target": v, "weight": A[u, v]})


def matrix_of(table, n, directed):
    A = sp.coo_array((table["weight"], (table["source"], table["target"])), (n, n)).toarray()
    return A if directed else A + A.T


def in_two_levels(table, n, **options):
    size = int(0.55 * len(table))
    roles = {key: options.get(key, False) for key in ("directed", "signed")}
    assert make_plan(
        n, len(table), Request.checked(0.5, None, None, "auto", size, 0, **roles)
    ).levels
    return spectral_sparsify(split(table), task_edges=size, **options)


def assert_promise(whole, sparse, n, directed):
    A, B = (matrix_of(table, n, directed) for table in (whole, sparse))
    G, H = (split_by_roles(M, directed) for M in (A, B))
    lower, upper = dense_bounds(G, H)
    assert 0.25 <= sparse.attrs["uga_lower"] <= lower < upper <= sparse.attrs["uga_upper"] <= 2.25
    np.testing.assert_allclose(H.sum(axis=1), G.sum(axis=1), rtol=0.02)
    counts = [connected_components(sp.csr_array(M), connection="strong")[0] for M in (A, B)]
    assert counts[0] == counts[1]


@pytest.mark.parametrize("directed", [False, True])
def test_one_task_is_as_from_pandas(directed):
    rng = np.random.default_rng(0)
    u, v = rng.integers(50, size=(2, 6000))
    whole = pd.DataFrame({"source": u, "target": v, "weight": rng.choice([-1.0, 1, 2], 6000)})
    whole["mine"] = np.arange(6000) % 500 == 0
    options = {"directed": directed, "signed": True, "keep": "mine", "original_weight": "was"}
    expected = nx_uga.spectral_sparsify(whole, **options)
    frames = split(whole.sort_values("source", kind="stable"), "node")
    found = spectral_sparsify(frames, **options)
    assert found["weight"].tolist() == expected["weight"].tolist()
    assert found["was"].tolist() == expected["was"].tolist()
    assert found.attrs == expected.attrs


@pytest.mark.parametrize("way_back", [0, 1e-3])
def test_a_cycle_that_one_faint_arc_closes_survives_the_levels(way_back):
    A = np.triu(np.ones((420, 420)))
    A[300, 7] = way_back
    whole = table_of(A)
    assert_promise(whole, in_two_levels(whole, 420, directed=True), 420, True)


def test_opposite_rows_cancel_across_partitions():
    rng = np.random.default_rng(0)
    rows = table_of(np.triu(rng.choice([-1.0, 1.0], (420, 420))))
    undone = rows[:3000].rename(columns={"source": "target", "target": "source"})
    whole = pd.concat([rows, undone.assign(weight=-undone["weight"])], ignore_index=True)
    sparse = in_two_levels(whole, 420, signed=True)
    assert_promise(whole, sparse, 420, False)
    assert sparse.index.min() >= 3000


def test_a_cluster_shuffles_to_the_same_result():
    whole = table_of(np.random.default_rng(0).normal(size=(60, 60)))
    expected = spectral_sparsify(split(whole), signed=True)
    with local_cluster() as cluster, cluster.get_client():
        assert_same(spectral_sparsify(split(whole), signed=True), expected)


def test_named_pairs_are_kept_through_the_levels():
    whole = table_of(np.triu(np.random.default_rng(0).exponential(size=(300, 300))))
    whole = pd.concat([whole, whole[:50]], ignore_index=True)
    sparse = in_two_levels(whole, 300, keep=[(1, 0), (7, 9)], original_weight="was")
    A, B = (matrix_of(table, 300, False) for table in (whole, sparse))
    assert (B[0, 1], B[7, 9]) == (A[0, 1], A[7, 9])
    np.testing.assert_allclose(sparse["was"], A[sparse["source"], sparse["target"]])
    assert_promise(whole, sparse, 300, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": [(0, 99)]}, "does not have the nodes 99"),
        ({"keep": [(1, 0)], "directed": True}, r"keep has \(1, 0\), which is no edge"),
        ({"keep": "mine"}, "no such attribute"),
        ({"original_weight": "weight"}, "the result needs that name"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        spectral_sparsify(split(table_of(np.triu(np.ones((9, 9))))), **options)


def test_the_command_on_a_folder(tmp_path, capsys):
    (folder := tmp_path / "edges").mkdir()
    (folder / "a.csv").write_text("source,target,weight,mine\na,b,2,yes\nb,c,-1,no\n")
    (folder / "b.csv").write_text("source,target,weight,mine\nb,a,2,no\nb,c,-2,no\n")
    options = "--directed", "--signed", "--keep", "mine", "--original-weight", "was", "--json"
    assert main(["sparsify", str(folder), "-o", str(tmp_path / "h.graphml"), *options]) == 0
    assert json.loads(capsys.readouterr().out)["edges"] == 3
    arcs = nx.read_graphml(tmp_path / "h.graphml").edges(data="was")
    assert sorted(arcs) == [("a", "b", 2), ("b", "a", 2), ("b", "c", -3)]
