"""Directed and signed graphs through every format, against NetworkX's and SciPy's readers."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import nx_uga
from tests.files.conftest import edges, weights_of, with_notes


def from_table(table, kind):
    return nx.from_pandas_edgelist(table, edge_attr="weight", create_using=kind)


def from_matrix(path, kind):
    return nx.relabel_nodes(kind(scipy.io.mmread(path).toarray()), lambda row: row + 1)


# An edge list cannot say whether it is directed, so its reader is told the kind of graph.
PEERS = {
    "csv": lambda path, kind: from_table(pd.read_csv(path, converters={"weight": float}), kind),
    "parquet": lambda path, kind: from_table(pd.read_parquet(path), kind),
    "txt": lambda path, kind: nx.read_weighted_edgelist(path, create_using=kind),
    "ncol": lambda path, kind: nx.read_weighted_edgelist(path, create_using=kind),
    "mtx": from_matrix,
    "graphml": lambda path, _: nx.read_graphml(path),
    "gexf": lambda path, _: nx.read_gexf(path),
    "gml": lambda path, _: nx.read_gml(path),
    "net": lambda path, _: nx.read_pajek(path),
    "json": lambda path, _: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
    "cyjs": lambda path, _: nx.cytoscape_graph(json.loads(path.read_text())),
}


def arcs_of(G):
    return {(int(u), int(v)): w for u, v, w in G.to_directed().edges(data="weight")}


@pytest.mark.parametrize(("directed", "signed"), [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize("suffix", PEERS)
def test_a_written_graph_is_read_back_by_us_and_by_others(tmp_path, suffix, directed, signed):
    rng, path = np.random.default_rng(0), tmp_path / f"graph.{suffix}"
    G = nx.convert_node_labels_to_integers(nx.gnp_random_graph(9, 0.6, 0, directed), 1)
    for *_, data in G.edges(data=True):
        data["weight"] = float(
            rng.choice([1e-7, 2.0, rng.random()]) * rng.choice([1, 1 - 2 * signed])
        )
    assert with_notes(nx_uga.write_graph, G, path, signed=signed)[1] == ""
    back, notes = with_notes(nx_uga.read_graph, path, directed=directed, signed=signed)
    assert (nx.utils.graphs_equal(back, G), back.is_directed(), notes) == (True, directed, "")
    theirs = PEERS[suffix](path, type(G))
    assert (arcs_of(theirs), theirs.is_directed()) == (arcs_of(G), directed)


def test_a_matrix_and_a_table_are_written_as_directed_on_request(tmp_path):
    for G in np.array([[0, 0], [-2, 0]]), pd.DataFrame({"from": [1], "to": [0], "weight": [-2]}):
        _, told = with_notes(nx_uga.write_graph, G, tmp_path / "a.graphml", directed=True)
        assert arcs_of(nx.read_graphml(tmp_path / "a.graphml")) == {(1, 0): -2}
        assert "signed=True" in told


NODES = "".join(f'<node id="{i}"/>' for i in (1, 2, 3))
MIXED = {
    "GraphML": f'<graphml><graph edgedefault="undirected">{NODES}<edge source="1" target="2"/>'
    '<edge source="3" target="2" directed="true"/></graph></graphml>',
    "GEXF": f'<gexf><graph defaultedgetype="directed"><nodes>{NODES}</nodes><edges>'
    '<edge source="1" target="2" type="mutual"/><edge source="3" target="2"/>'
    "</edges></graph></gexf>",
    "Pajek": "*Vertices 3\n*Edges\n1 2\n*Arcs\n3 2\n",
    "Gephi": "Source,Target,Type\n1,2,Undirected\n3,2,Directed\n",
}


@pytest.mark.parametrize("format", MIXED)
def test_an_edge_among_arcs_leads_both_ways(read, format):
    G, notes = read(MIXED[format], directed=True)
    assert arcs_of(G) == {(1, 2): 1, (2, 1): 1, (3, 2): 1}
    assert "1 undirected edge as an arc in each direction" in notes
    assert {kind for *_, kind in G.edges(data="Type")} <= {None, "Directed"}
    assert weights_of(read(MIXED[format])[0]) == edges((1, 2), (2, 3))


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_parallel_edges_of_an_undirected_file_add_in_either_order(read, tmp_path, writer):
    writer(nx.MultiDiGraph([("a", "b"), ("b", "a")]), tmp_path / "a")
    text = (tmp_path / "a").read_text()
    G, notes = read(text)
    assert (weights_of(G), "`directed=True`" in notes) == (edges("ab"), True)
    for arcs, edge in ('"directed"', '"undirected"'), ("directed 1", ""), ("*arcs", "*edges"):
        text = text.replace(arcs, edge)
    assert weights_of(read(text)[0]) == edges(("a", "b", 2))


def test_repeated_arcs_merge_only_with_their_own_direction(read):
    text = "from,to,weight\n1,2,1\n2,1,5\n1,2,3\n"
    assert arcs_of(read(text, directed=True)[0]) == {(1, 2): 4, (2, 1): 5}
    assert arcs_of(read(text, directed=True, merge="mean")[0]) == {(1, 2): 2, (2, 1): 5}


def test_ties_that_cancel_are_no_edge(read):
    text = "from,to,weight\n1,2,0.1\n1,2,0.2\n2,1,-0.3\n2,3,-2\n3,4,1\n3,4,1\n"
    G, notes = read(text, signed=True)
    assert weights_of(G) == edges((2, 3, -2), (3, 4, 2))
    assert "1 pair whose positive and negative weights cancel (first: line 2)" in notes
    assert weights_of(read("a,b,-2\nb,a,-2\n", signed=True)[0]) == edges(("a", "b", -2))


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("from;to;weight\na;b;-0,500\n", -0.5),
        ("from,to,weight\na,b,\N{MINUS SIGN}2\n", -2),
        ("# FromNodeId ToNodeId Sign\na\tb\t-1\n", -1),
    ],
)
def test_negative_weights_as_they_are_spelled(read, text, weight):
    assert weights_of(read(text, signed=True)[0]) == edges(("a", "b", weight))


@pytest.mark.parametrize("n", [3, 4, 5, 14])
@pytest.mark.parametrize("form", [{}, {"index": False}, {"index": False, "header": False}])
def test_a_correlation_matrix(read, n, form):
    series = np.random.default_rng(n).normal(size=(n, 9))
    series[0] -= 2 * series[1]
    table = pd.DataFrame(np.corrcoef(series))
    names = list(range(1, n + 1)) if "header" in form else [f"s{i}" for i in range(n)]
    table = table.set_axis(names).set_axis(names, axis=1)
    G, notes = read(table.to_csv(**form), signed=True)
    assert "`directed=True`" not in notes
    assert nx.to_numpy_array(G, names) == pytest.approx(table.to_numpy() - np.eye(n))
    with pytest.raises(ValueError, match=r"has weight -0.*negative.*`signed=True`$"):
        read(table.to_csv(**form))


def test_the_rows_of_a_matrix_send(read):
    assert arcs_of(read(",1,2\n1,0,0\n2,7,0\n", directed=True)[0]) == {(2, 1): 7}
    skew = "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 7\n"
    assert arcs_of(read(skew, directed=True, signed=True)[0]) == {(2, 1): 7, (1, 2): -7}
    assert arcs_of(read(skew.replace("skew-", ""), directed=True)[0]) == {(2, 1): 7, (1, 2): 7}
