import json

import networkx as nx
import pytest

import nx_uga
from tests.files.conftest import edges, weights_of, with_notes

NOVEL = nx.les_miserables_graph()
NODES = [{"id": "x"}, {"id": "y"}, {"id": "z"}]
LINKS = [{"source": "x", "target": "y", "weight": 3}]
COUNTED = [{"source": 0, "target": 1, "weight": 3}]

SAME_GRAPH = {
    "D3": {"nodes": NODES, "links": LINKS},
    "D3 by position": {"nodes": [{"name": name} for name in "xyz"], "links": COUNTED},
    "D3 after its layout": {
        "nodes": NODES,
        "links": [{"source": NODES[0], "target": NODES[1], "weight": 3}],
    },
    "NetworkX 1": {"graph": [["name", "a"]], "nodes": NODES, "links": COUNTED},
    "vis": {"nodes": NODES, "edges": [{"from": "x", "to": "y", "value": 3}]},
    "graphology": {
        "nodes": [{"key": name} for name in "xyz"],
        "edges": [{"source": "x", "target": "y", "attributes": {"weight": 3}}],
    },
    "JSON Graph Format": {"graph": {"nodes": {name: {} for name in "xyz"}, "edges": LINKS}},
    "capitals": {"Nodes": [{"Id": name} for name in "xyz"], "Edges": LINKS},
    "bare items": {"vertices": list("xyz"), "edges": [["x", "y", 3]]},
    "links by name": {"nodes": [{"id": ord(c), "name": c} for c in "xyz"], "links": LINKS},
    "a node twice": {"nodes": NODES + NODES[:1], "links": LINKS},
}


@pytest.mark.parametrize("dialect", SAME_GRAPH)
def test_dialects(read, dialect):
    G, _ = read(json.dumps(SAME_GRAPH[dialect], indent=1))
    assert (list(G), weights_of(G)) == (list("xyz"), edges(("x", "y", 3)))


@pytest.mark.parametrize("key", ["links", "edges"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_what_networkx_writes(read, kind, key):
    G = nx.karate_club_graph()
    G.nodes[0]["data"] = {"a": [1]}
    back, notes = read(json.dumps(nx.node_link_data(kind(G), edges=key)))
    assert (nx.utils.graphs_equal(back, G), notes) == (True, "")


def test_cytoscape_and_a_bare_list_of_links(read):
    assert weights_of(read(json.dumps(nx.cytoscape_data(NOVEL)))[0]) == weights_of(NOVEL)
    records = nx.to_pandas_edgelist(NOVEL, "p", "q").to_json(orient="records")
    assert weights_of(read(records, source="p", target="q")[0]) == weights_of(NOVEL)


@pytest.mark.parametrize(
    ("nodes", "expected", "told"),
    [
        ([{"id": 1}, {"id": 2}, {"id": 0}], (0, 1), False),
        ([{"id": 1}, {"id": 2}, {"id": 3}], (1, 2), True),
        ([{"name": "a"}, {"name": "a"}], (0, 1), False),
    ],
)
def test_numbers_are_ids_if_they_can_be_and_else_positions(read, nodes, expected, told):
    G, notes = read(json.dumps({"nodes": nodes, "links": COUNTED}))
    assert (weights_of(G), "positions" in notes) == (edges((*expected, 3)), told)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"name": "a package"}', "no node-link graph"),
        ("[[0, 1], [1, 0]]", "no node-link graph"),
        ('{"links": [{"rel": "self"}]}', "no source and target"),
        ('{"nodes": ["a"], "links": [["a", "b"]]}', "undeclared node 'b'"),
        ('{"links": [{"source": 1, "target": 2}, {"source": 1}]}', "edge number 2 lacks"),
        ('{"links": [\n{"sou', "line 2 .* truncated"),
        ("{links: []}", "line 1 is not JSON"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_other_json_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text, "graph.json")


def test_an_edge_list_named_json_is_an_edge_list(read):
    assert weights_of(read("a,b\nb,c\n", "graph.json")[0]) == edges("ab", "bc")


def test_what_we_write_is_strict_json(tmp_path):
    G = nx.Graph([(0, "b", {"score": float("nan")})])
    _, told = with_notes(nx_uga.write_graph, G, tmp_path / "a.json")
    written = json.loads((tmp_path / "a.json").read_text(), parse_constant=pytest.fail)
    assert written["edges"] == [{"source": 0, "target": "b", "weight": 1, "score": "nan"}]
    assert "'score'" in told


@pytest.mark.parametrize("source", [0, "PubMed"])
def test_the_exact_keys_win_over_attributes_named_like_them(read, source):
    G = nx.path_graph(4)
    nx.set_node_attributes(G, dict(enumerate([2, 0, 3, 1])), "ID")
    nx.set_edge_attributes(G, source, "Source")
    nx.set_edge_attributes(G, 1, "weight")
    assert nx.utils.graphs_equal(read(json.dumps(nx.node_link_data(G, edges="edges")))[0], G)


def test_cyjs_is_written_as_cytoscape_has_it(read, tmp_path):
    G = nx.Graph([(1, 2, {"weight": 3})], title="pair")
    G.nodes[1].update(name="Ann", age=20)
    nx_uga.write_graph(G, tmp_path / "a.cyjs")
    text = (tmp_path / "a.cyjs").read_text()
    theirs = nx.cytoscape_graph(json.loads(text))
    assert (weights_of(theirs), theirs.graph) == (weights_of(G), G.graph)
    assert theirs.nodes[1]["name"] == "Ann"
    assert nx.utils.graphs_equal(read(text)[0], G)
    nx_uga.write_graph(G, tmp_path / "old.cyjs", "json")  # as earlier versions wrote it
    assert nx.utils.graphs_equal(nx_uga.read_graph(tmp_path / "old.cyjs"), G)
