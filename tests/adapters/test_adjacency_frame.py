import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_uga
from tests.kinds import edges_of

FORMS = {
    "plain": lambda frame: frame,
    "columns in another order": lambda frame: frame.iloc[:, ::-1],
    "from a file": lambda frame: pd.read_csv(io.StringIO(frame.to_csv()), index_col=0),
    "nullable": lambda frame: frame.astype("Int64").replace(0, pd.NA),
    "sparse": lambda frame: frame.astype(pd.SparseDtype(float, 0)),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("nodes", [["source", "target"], "cab", [0, 1], range(3), [7, 2, 5, 1]])
def test_the_labels_name_the_nodes(form, nodes):
    G = nx.path_graph(nodes)
    nx.set_edge_attributes(G, {edge: i + 1 for i, edge in enumerate(G.edges)}, "weight")
    found = nx_uga.convert(FORMS[form](nx.to_pandas_adjacency(G)), "networkx")
    assert (list(found), found.adj) == (list(G), G.adj)


def test_results_have_the_labels():
    G = nx.relabel_nodes(nx.barbell_graph(20, 0), "n{}".format)
    frame = nx.to_pandas_adjacency(G)
    H, expected = nx_uga.spectral_sparsify(frame), nx_uga.spectral_sparsify(G)
    pd.testing.assert_frame_equal(H, nx.to_pandas_adjacency(expected))
    assert H.attrs == expected.graph
    labels = nx_uga.sparsified_spectral_clustering(frame, 2)
    assert labels.to_dict() == {f"n{i}": i // 20 for i in range(40)}


def test_the_rows_may_lack_their_labels():
    frame = nx.to_pandas_adjacency(nx.path_graph("wxyz")).reset_index(drop=True)
    assert list(nx_uga.convert(frame, "networkx").edges) == [("w", "x"), ("x", "y"), ("y", "z")]


def test_errors_name_the_cell_by_its_labels():
    frame = nx.to_pandas_adjacency(nx.DiGraph([("a", "b", {"weight": 5}), ("b", "a")]))
    with pytest.raises(ValueError, match=r"entry \('a', 'b'\) is 5.*nx_uga\.undirected"):
        nx_uga.spectral_sparsify(frame)
    assert nx_uga.undirected(frame).loc["b", "a"] == 6
    with pytest.raises(ValueError, match=r"entry \('a', 'b'\) has weight nan"):
        nx_uga.spectral_sparsify(frame.replace(5, np.nan))


@pytest.mark.filterwarnings("error")
def test_it_is_written_as_its_graph(tmp_path):
    G = nx.path_graph("abc")
    nx_uga.write_graph(nx.to_pandas_adjacency(G), tmp_path / "g.csv")
    assert edges_of(nx_uga.read_graph(tmp_path / "g.csv")) == dict.fromkeys(G.edges, 1)


@pytest.mark.parametrize("missing", [None, pd.NA])
def test_a_small_matrix_without_labels_is_told_from_edges(missing):
    frame = pd.DataFrame([[0, missing, 1], [missing, 0, 2], [1, 2, 0]], dtype=object)
    assert edges_of(nx_uga.convert(frame, "networkx")) == {(0, 2): 1, (1, 2): 2}
    looped = nx.to_pandas_adjacency(nx.DiGraph([(0, 0), (0, 1), (1, 2)]))
    assert nx_uga.undirected(looped).to_numpy().tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]


def test_a_crosstab_is_sent_to_projection():
    frame = pd.crosstab(pd.Series(list("xxyz")), pd.Series(list("abbc")))
    with pytest.raises(ValueError, match=r"name different things.*nx_uga\.projection"):
        nx_uga.spectral_sparsify(frame)
    assert nx_uga.convert(nx_uga.projection(frame.to_numpy()), "scipy").nnz == 2


@pytest.mark.parametrize(
    ("ends", "n"), [(["u", "v"], 3), (["u", "v"], 4), (["source", "target"], 13)]
)
def test_named_ends_make_edges_of_a_square_that_is_symmetric_by_chance(ends, n):
    names = [*ends, "weight", *(f"x{i}" for i in range(n - 3))]
    frame = pd.DataFrame(np.add.outer(range(n), range(n)), columns=names)
    assert edges_of(nx_uga.convert(frame, "networkx")) == {(i, i + 1): i + 2 for i in range(n)}
