import numpy as np
import pandas as pd
import pytest

import nx_uga
from nx_uga import SparsificationWarning
from nx_uga.adapters import adapt
from tests.kinds import TABLES, edges_of, library


@pytest.fixture(params=TABLES)
def table(request):
    """Turns a DataFrame into the kind under test."""
    module = library(request.param)
    return lambda frame: frame if request.param == "pandas" else module.table(frame)


def clique(names):
    u, v = np.triu_indices(len(names), 1)
    return pd.DataFrame({"source": np.array(names)[u], "target": np.array(names)[v]})


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_named_nodes_are_sorted_whatever_the_row_order(table, dtype):
    frame = clique([f"n{i}" for i in range(30)])
    expected = edges_of(nx_uga.spectral_sparsify(frame, method="uga"))
    shuffled = table(frame.sample(frac=1, random_state=0).astype(dtype))
    assert adapt(shuffled, "weight").names == sorted(f"n{i}" for i in range(30))
    assert edges_of(nx_uga.spectral_sparsify(shuffled, method="uga")) == expected


def test_ordered_categoricals_give_the_order_and_the_isolated_nodes(table):
    nodes = pd.CategoricalDtype(["z", "alone", "a", "m"], ordered=True)
    H = nx_uga.spectral_sparsify(table(clique(["a", "m", "z"]).astype(nodes)))
    assert adapt(H, "weight").names == ["z", "alone", "a", "m"]


def test_large_ids_of_two_integer_types_stay_apart(table):
    ids = np.arange(3) + 2**62
    frame = pd.DataFrame({"source": ids[:2], "target": ids[1:].astype(np.uint64)})
    assert adapt(table(frame), "weight").names == ids.tolist()


@pytest.mark.filterwarnings("ignore:.*two types")
def test_names_that_cannot_be_compared_still_have_one_order():
    frame = pd.DataFrame({"source": [7, "7", (1, 2)], "target": ["a", 1.5, 7]})
    assert adapt(frame, None).names == adapt(frame[::-1], None).names
    assert len(adapt(frame, None).names) == 5


@pytest.mark.parametrize("dtype", ["Int64", "Float64", "category"])
def test_a_null_weight_is_one(table, dtype):
    frame = clique([0, 1, 2]).assign(weight=pd.array([2, None, 3], "Int64").astype(dtype))
    H = nx_uga.spectral_sparsify(table(frame))
    assert edges_of(H) == {(0, 1): 2, (0, 2): 1, (1, 2): 3}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (
            {"id": [0], "age": [1], "city": ["x"]},
            r"cannot tell.*'id', 'age'.*'source' and 'target'",
        ),
        ({"x": [0.5, 1.5, 2], "y": [1, 0.25, 3]}, "cannot tell.*SparsifiedSpectralClustering"),
        ({"name": ["a", "b"], "a": [0, 1], "b": [1, 0]}, "cannot tell.*adjacency matrix"),
        ({"source": [0]}, "cannot tell"),
        ({"source": ["a", "b"], "target": ["b", None]}, "row 1 has no target"),
        ({"source": [[0], [1]], "target": [[1], [2]]}, "must be hashable"),
    ],
)
def test_a_table_that_is_no_edge_table(table, columns, message):
    with pytest.raises(ValueError, match=message):
        nx_uga.spectral_sparsify(table(pd.DataFrame(columns)))


def test_columns_cannot_be_ambiguous():
    frame = pd.DataFrame([[0, 1, 2, 3]], columns=["source", "target", "weight", "weight"])
    with pytest.raises(ValueError, match="2 columns named 'weight'"):
        nx_uga.spectral_sparsify(frame)
    with pytest.raises(ValueError, match="holds nodes"):
        nx_uga.spectral_sparsify(frame, weight="source")


def test_a_frame_keeps_its_index_column_types_and_attrs():
    frame = clique(range(30)).astype(np.int16).assign(day=pd.Timestamp("2020-01-02"))
    frame.index, frame.attrs = [f"row{i}" for i in frame.index], {"origin": "test"}
    H = nx_uga.spectral_sparsify(frame)
    pd.testing.assert_frame_equal(H.drop(columns="weight"), frame.loc[H.index])
    assert H.attrs["origin"] == "test"
    assert frame.attrs == {"origin": "test"}


def test_clusters_of_a_frame_are_indexed_by_node():
    frame = pd.concat([clique(list("xyz")), clique(list("abcd"))])
    labels = nx_uga.sparsified_spectral_clustering(frame, 2)
    assert labels.to_dict() == dict.fromkeys("abcd", 0) | dict.fromkeys("xyz", 1)


def test_an_arrow_table_in_chunks_keeps_its_types_and_metadata():
    pa = library("arrow")
    frame = clique([f"n{i:02}" for i in range(30)]).assign(weight=1).astype({"weight": "Int8"})
    whole = pa.table(frame)
    chunks = [whole.slice(200), whole.slice(0, 200)]
    chunks = [c.set_column(0, "source", c["source"].dictionary_encode()) for c in chunks]
    G = pa.concat_tables(chunks).replace_schema_metadata(whole.schema.metadata | {b"by": b"test"})
    H = nx_uga.spectral_sparsify(G)
    assert H.schema.types == [*G.schema.types[:2], pa.float64()]
    assert H.schema.metadata[b"by"] == b"test"
    assert edges_of(H.to_pandas()) == edges_of(nx_uga.spectral_sparsify(frame))
    backed = G.to_pandas(types_mapper=pd.ArrowDtype, ignore_metadata=True)
    assert edges_of(nx_uga.spectral_sparsify(backed)) == edges_of(H)


def test_arrow_string_views():
    pa = pytest.importorskip("pyarrow", minversion="18", reason="string views need a newer pyarrow")
    ends = {"source": ["b", "a"], "target": ["c", "b"]}
    G = pa.table(ends, pa.schema(dict.fromkeys(ends, pa.string_view())))
    H = nx_uga.spectral_sparsify(G)
    assert H["source"].type == pa.string_view()
    assert edges_of(H) == {("a", "b"): 1, ("b", "c"): 1}


def test_views_inside_other_types_and_in_pandas():
    pa = pytest.importorskip("pyarrow", minversion="18", reason="string views need a newer pyarrow")
    text = pa.string_view()
    columns = {
        "source": pa.array(["b", "a"], text),
        "target": pa.array(["c", "b"], text),
        "tags": pa.array([["x", "y"], None], pa.list_(text)),
        "place": pa.array([{"city": "u"}, {"city": None}], pa.struct({"city": text})),
    }
    G = pa.table(columns)
    expected = pa.concat_tables([G.slice(1), G.slice(0, 1)])
    assert nx_uga.spectral_sparsify(G).drop_columns("weight").equals(expected)
    backed = G.to_pandas(types_mapper=pd.ArrowDtype)
    H = nx_uga.spectral_sparsify(backed)
    assert H.index.tolist() == [1, 0]
    assert pa.table(H).select(list(columns)).to_pydict() == expected.to_pydict()
    for given in G, backed:
        assert nx_uga.convert(given, "networkx")["b"]["c"]["tags"] == ["x", "y"]
    assert nx_uga.sparsified_spectral_clustering(G, 2)["node"].type == text


def test_an_ordered_dictionary_in_pandas_gives_the_order_and_the_isolated_nodes():
    nodes = pd.CategoricalDtype(["z", "alone", "a", "m"], ordered=True)
    G = library("arrow").table(clique(["a", "m", "z"]).astype(nodes))
    H = nx_uga.spectral_sparsify(G.to_pandas(types_mapper=pd.ArrowDtype, ignore_metadata=True))
    assert adapt(H, "weight").names == ["z", "alone", "a", "m"]


@pytest.mark.parametrize("kind", ["string", "large_string", "int16", "uint64"])
@pytest.mark.parametrize("encoded", [False, True])
def test_arrow_clusters_join_their_edges(kind, encoded):
    pa = library("arrow")
    ends = pa.table(pd.concat([clique([1, 2, 3, 4]), clique([7, 8, 9])], ignore_index=True))
    columns = [column.cast(kind) for column in ends.columns]
    G = pa.table([c.dictionary_encode() if encoded else c for c in columns], ends.column_names)
    clusters = nx_uga.sparsified_spectral_clustering(G, 2)
    assert clusters["node"].type == kind
    if not encoded:
        assert (
            sorted(G.join(clusters, "source", "node")["cluster"].to_pylist()) == [0] * 6 + [1] * 3
        )


@pytest.mark.parametrize(
    "ends", [("Source", "Target"), ("from", "to"), ("u", "v"), ("FromNodeId", "ToNodeId")]
)
@pytest.mark.parametrize("weight", ["weight", "Weight", "EDGE_WEIGHT"])
def test_columns_are_named_as_in_files_and_keep_their_names(table, ends, weight):
    plain = clique(range(30)).assign(weight=np.arange(435) % 3 + 1)
    named = plain.set_axis([*ends, weight], axis=1).iloc[:, ::-1]
    G, expected = table(named), nx_uga.spectral_sparsify(plain)
    H = nx_uga.spectral_sparsify(G)
    rows = H if isinstance(H, pd.DataFrame) else H.to_pandas()
    assert list(rows) == list(named)
    assert rows.iloc[:, ::-1].to_numpy().tolist() == expected.to_numpy().tolist()
    assert nx_uga.spectral_bounds(G, H) == nx_uga.spectral_bounds(G, expected)
    assert nx_uga.convert(G, "networkx")[0][2] == {"weight": 2}


@pytest.mark.parametrize("name", ["value", "Count", "weight_sum"])
def test_a_likely_weight_is_pointed_out(table, name):
    G = table(clique([0, 1]).assign(**{name: 3}))
    with pytest.warns(SparsificationWarning, match=f"weight='{name}'"):
        assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 1}
    assert edges_of(nx_uga.spectral_sparsify(G, weight=name), name) == {(0, 1): 3}
    assert edges_of(nx_uga.spectral_sparsify(G, weight=None)) == {(0, 1): 1}


def test_other_columns_pass_in_silence(table):
    G = table(clique([0, 1]).assign(year=2020, value="high", distance=0.5))
    assert edges_of(nx_uga.spectral_sparsify(G)) == {(0, 1): 1}


def test_columns_without_telling_names():
    with pytest.warns(SparsificationWarning, match="took 'hero' and 'friend' for the nodes"):
        G = nx_uga.convert(pd.DataFrame({"hero": ["a"], "friend": ["b"]}), "networkx")
    assert list(G.edges) == [("a", "b")]
    rows = pd.DataFrame([[0, 1, 5], [1, 2, 6], [0, 2, 7]])
    with pytest.warns(SparsificationWarning, match="weight=2"):
        assert nx_uga.convert(rows, "networkx").size("weight") == 3
    assert nx_uga.convert(rows, "networkx", weight=2).size(2) == 18
    assert nx_uga.convert(pd.DataFrame([[0, 1], [1, 2]]), "networkx").size() == 2


def test_a_table_of_both_directions_is_warned_of(table):
    G = table(pd.DataFrame({"source": ["a", "b"], "target": ["b", "a"], "weight": 3}))
    with pytest.warns(SparsificationWarning, match=r"nx_uga\.undirected"):
        assert edges_of(nx_uga.spectral_sparsify(G)) == {("a", "b"): 6}


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ([1, 2, 3], ["2", "3", "1"], "1 and '1' .*types int and str"),
        ([1.0, 2.0, 3.0], ["2", "3", "1"], "types float and str"),
        ([b"a", b"b", b"c"], ["b", "c", "a"], "types bytes and str"),
        (["a", "b", "c"], [" b", " c", " a"], "' a' and 'a' .*spaces"),
    ],
)
def test_nodes_that_look_alike_are_warned_of(table, source, target, message):
    with pytest.warns(SparsificationWarning, match=message):
        G = nx_uga.convert(table(pd.DataFrame({"source": source, "target": target})), "networkx")
    assert len(G) == 6


def test_two_types_of_node_are_no_fault(table):
    G = table(pd.DataFrame({"source": [1, 2], "target": ["film", "film"]}))
    assert len(nx_uga.convert(G, "networkx")) == 3


def test_attrs_may_hold_an_array():
    frame = clique(range(30)).assign(tag="x")
    frame.attrs["positions"] = np.arange(3)
    for H in nx_uga.spectral_sparsify(frame), nx_uga.convert(frame, "pandas"):
        assert H.attrs["positions"].tolist() == [0, 1, 2]
    assert len(nx_uga.sparsified_spectral_clustering(frame, 2)) == 30


def test_an_arrow_table_is_no_matrix():
    G = library("arrow").table({"a": [0, 1, 1], "b": [1, 0, 0], "c": [1, 0, 0]})
    with pytest.raises(ValueError, match="For an adjacency matrix, pass a DataFrame"):
        nx_uga.spectral_sparsify(G)
