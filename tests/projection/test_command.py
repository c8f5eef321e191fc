"""``--project`` on every format that can hold two kinds of node."""

import json

import networkx as nx
import pandas as pd
import pytest
import scipy.io
from networkx.algorithms import bipartite

from nx_uga.cli import main
from tests import kinds

# Both kinds use the numbers 1 to 3. The first has the node 4, the second the node 5.
ROWS = [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2), (4, 3), (3, 3), (4, 4), (1, 5)]
FIRST = {(1, 2): 2, (1, 3): 1, (2, 3): 1, (3, 4): 1}
SECOND = {(1, 2): 2, (1, 3): 1, (1, 5): 1, (2, 5): 1, (3, 4): 1}
TABLE = pd.DataFrame(ROWS, columns=["author", "paper"])


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sparsified(path, *options):
    assert main(["sparsify", path, "-o", "out.csv", "-q", *options]) == 0
    return kinds.edges_of(pd.read_csv("out.csv"))


def written(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def named(edges, prefix):
    return {(f"{prefix}{u}", f"{prefix}{v}"): w for (u, v), w in edges.items()}


def two_mode_graph():
    B = nx.Graph()
    B.add_nodes_from([f"a{i}" for i in range(1, 5)], kind="Author", bipartite=0, age=30)
    B.add_nodes_from([f"p{i}" for i in range(1, 6)], kind="Paper", bipartite=1)
    B.add_edges_from((f"a{u}", f"p{v}") for u, v in ROWS)
    return B


@pytest.mark.parametrize("name", ["in.csv", "in.tsv", "in.parquet", "in.xlsx"])
def test_tables(name):
    table = TABLE.assign(year=2020)[["year", "paper", "author"]]
    if name == "in.xlsx":
        pytest.importorskip("openpyxl")
        table.to_excel(name, index=False)
    elif name == "in.parquet":
        table.to_parquet(name)
    else:
        table.to_csv(name, sep="," if name == "in.csv" else "\t")
    assert sparsified(name, "--project", "author") == FIRST
    assert sparsified(name, "--project", "Paper") == SECOND


@pytest.mark.parametrize("top", ["", "% bip unweighted\n"])
def test_lists_without_a_header(top):
    path = written("in.txt", top + "".join(f"{u} {v}\n" for u, v in ROWS))
    assert [sparsified(path, "--project", column) for column in "12"] == [FIRST, SECOND]


def test_matrices():
    table = pd.crosstab(TABLE.author, TABLE.paper)
    scipy.io.mmwrite("wide.mtx", scipy.sparse.coo_array(table.to_numpy()))
    scipy.io.mmwrite("square.mtx", table.reindex(range(1, 6), fill_value=0).to_numpy())
    table.add_prefix("p").to_csv("labelled.csv")
    for path in ("wide.mtx", "square.mtx", "labelled.csv"):
        assert sparsified(path, "--project", "rows") == FIRST
    assert sparsified("labelled.csv", "--project", "author") == FIRST
    assert sparsified("labelled.csv", "--project", "columns") == named(SECOND, "p")
    assert sparsified("square.mtx", "--project", "columns") == SECOND


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "gml"])
def test_graphs(suffix):
    getattr(nx, f"write_{suffix}")(two_mode_graph(), path := f"in.{suffix}")
    for wanted in ("author", "kind=Author", "bipartite=0", "1", "source"):
        assert sparsified(path, "--project", wanted) == named(FIRST, "a")
    assert sparsified(path, "--project", "paper") == named(SECOND, "p")
    assert main(["sparsify", path, "--project", "author", "-o", "out.graphml", "-q"]) == 0
    assert dict(nx.read_graphml("out.graphml").nodes(data="age")) == {
        f"a{i}": 30 for i in range(1, 5)
    }


def test_pajek():
    edges = "".join(f"{u} {4 + v}\n" for u, v in ROWS)
    assert (
        sparsified(written("in.net", f"*Vertices 9 4\n*Edges\n{edges}"), "--project", "1") == FIRST
    )


def test_weights_repeats_and_a_node_in_no_group(capsys):
    path = written("in.csv", "who,where,weight\nann,x,2\nann,x,1\nbob,x,4\ncy,x,1\ndee,,1\n")
    pairs = [("ann", "bob"), ("ann", "cy"), ("bob", "cy")]
    for options, weights in [
        ([], [12, 3, 4]),
        (["--merge", "max"], [8, 2, 4]),
        (["--unweighted"], [1, 1, 1]),
        (["--unweighted", "--weighting", "newman"], [0.5, 0.5, 0.5]),
    ]:
        found = sparsified(path, "--project", "who", *options)
        assert found == dict(zip(pairs, weights, strict=True))
    assert "1 repeated membership counted once" in capsys.readouterr().err
    assert main(["sparsify", path, "--project", "who", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert [summary[key] for key in ("nodes", "groups", "memberships", "pairs")] == [4, 1, 3, 3]


def test_cluster(capsys):
    B = nx.davis_southern_women_graph()
    pd.DataFrame(B.edges, columns=["woman", "event"]).to_csv("in.csv", index=False)
    arguments = ["cluster", "in.csv", "--project", "woman", "-k", "2"]
    assert main([*arguments, "-o", "out.csv", "--json"]) == 0
    parts = pd.read_csv("out.csv").groupby("cluster").node.agg(set)
    G = bipartite.weighted_projected_graph(B, B.graph["top"])
    modularity = json.loads(capsys.readouterr().out)["modularity"]
    assert modularity == pytest.approx(nx.community.modularity(G, parts))
    assert modularity > 0.1
    assert main([*arguments, "-o", "out.graphml"]) == 0
    assert "322 pairs" in capsys.readouterr().out
    H = nx.read_graphml("out.graphml")
    assert nx.is_connected(H)
    assert {node for node, cluster in H.nodes(data="cluster") if cluster == 0} == parts[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("in.csv --project nobody", "there is no column 'nobody'"),
        ("in.csv --project x", "give --source x and --target COLUMN"),
        ("in.csv --project x --source y --target z", "neither the source nor the target"),
        ("in.csv --weighting newman", "give --project"),
        ("in.gml --project venue", "give one of 'kind=author', 'kind=paper'"),
        ("in.gml --project author", "not two-mode: edge ('a1', 'a2')"),
        ("bad.csv --project x", "line 3 has weight -2"),
        (". --project x", "made from one file"),
    ],
)
def test_refusals(arguments, message, capsys):
    written("in.csv", "x,y,z\na,p,r\nb,q,r\n")
    written("bad.csv", "x,y,weight\na,p,1\nb,p,-2\n")
    nx.write_gml(nx.compose(two_mode_graph(), nx.Graph([("a1", "a2")])), "in.gml")
    assert main(["sparsify", *arguments.split()]) == 1
    assert message in capsys.readouterr().err
