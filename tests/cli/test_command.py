import errno
import gzip
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg

import nx_uga
from nx_uga.cli import main
from tests.cli.conftest import FRIENDS

GROUPS = [range(25 * i, 25 * i + 25) for i in range(3)]
COMMAND = [sys.executable, "-m", "nx_uga"]


def true_bounds(G, H):
    whole, sparse = (nx.laplacian_matrix(each, list(G)).toarray()[1:, 1:] for each in (G, H))
    return scipy.linalg.eigvalsh(sparse, whole.astype(float))[[0, -1]]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_the_summary_is_true_of_the_output(summary):
    said = summary("sparsify friends.csv -o sparse.graphml --epsilon 0.5")
    H = nx.read_graphml("sparse.graphml", node_type=int)
    assert (said["nodes"], said["edges"]) == (75, FRIENDS.number_of_edges())
    assert said["edges_after"] == H.number_of_edges() <= 300
    assert all(FRIENDS.has_edge(*edge) for edge in H.edges)
    lower, upper = true_bounds(FRIENDS, H)
    assert 0.25 <= lower <= upper <= 2.25
    assert [said["lower"], said["upper"], said["kappa"]] == pytest.approx(
        [lower, upper, upper / lower]
    )
    assert H.graph["uga_lower"] == said["lower"]


def test_the_plain_summary(run):
    done = run("sparsify friends.csv --max-edges 200")
    lines = dict(line.split(maxsplit=1) for line in done.out.splitlines())
    assert list(lines) == ["nodes", "edges", "weights", "bounds", "method", "output", "time"]
    assert lines["edges"].startswith(f"{FRIENDS.number_of_edges():,} -> 200")
    assert "-o FILE" in lines["output"]
    assert done.err == ""
    assert vars(run("sparsify friends.csv -q")) == {"status": 0, "out": "", "err": ""}


@pytest.mark.parametrize(
    "suffix", ["csv", "tsv", "txt.gz", "parquet", "mtx", "graphml", "gml", "gexf", "net"]
)
def test_compare_measures_what_sparsify_wrote(summary, suffix):
    if suffix == "parquet":
        pytest.importorskip("pyarrow", reason="needs nx-uga[arrow]", exc_type=ImportError)
    made = summary(f"sparsify friends.csv -o sparse.{suffix}")
    measured = summary(f"compare friends.csv sparse.{suffix}")
    for key in "nodes", "edges", "edges_after", "lower", "upper":
        assert measured[key] == pytest.approx(made[key])


def test_compare_knows_the_cycle_and_its_pieces(summary):
    Path("cycle.txt").write_text("".join(f"{i} {(i + 1) % 10}\n" for i in range(10)))
    Path("path.txt").write_text("".join(f"{i + 1} {i}\n" for i in reversed(range(9))))
    Path("piece.txt").write_text("0 1\n")
    said = summary("compare cycle.txt path.txt")
    assert (said["lower"], said["upper"]) == pytest.approx((0.1, 1))
    said = summary("compare cycle.txt piece.txt")
    assert (said["lower"], said["kappa"]) == (0, None)


@pytest.mark.parametrize("weights", [("1e-300", "1e300"), ("1e300", "1e-300")])
def test_bounds_beyond_a_float_are_valid_json(run, weights):
    for name, weight in zip("ab", weights, strict=True):
        Path(name).write_text(f"0 1 {weight}\n")
    said = json.loads(run("compare a b --json").out, parse_constant=pytest.fail)
    assert said["kappa"] is None


def test_compare_gives_the_answers_of_the_library(run, summary):
    summary("sparsify friends.csv -o sparse.csv")
    found = nx_uga.compare(*map(nx_uga.read_graph, ("friends.csv", "sparse.csv")), seed=4)
    said = summary("compare friends.csv sparse.csv --seed 4")
    for key in "degree_error", "pagerank_distance", "modularity_kept":
        assert said[key] == pytest.approx(getattr(found, key))
    assert " ".join(str(found).split()) in " ".join(
        run("compare friends.csv sparse.csv --seed 4").out.split()
    )
    Path("triangle.txt").write_text("a b\nb c\na c\n")
    Path("edge.txt").write_text("a b\n")
    assert summary("compare triangle.txt edge.txt")["modularity_kept"] is None


def test_the_unmeasured_method_gets_bounds_too(summary):
    said = summary("sparsify friends.csv --method uga -o sparse.graphml")
    H = nx.read_graphml("sparse.graphml", node_type=int)
    assert said["method"] == "uga"
    assert [said["lower"], said["upper"]] == pytest.approx(true_bounds(FRIENDS, H))


def test_the_command_agrees_with_the_library(summary):
    summary("sparsify friends.csv -e 0.6 --seed 3 --method resistance -o sparse.gml")
    G = nx_uga.read_graph("friends.csv")
    H = nx_uga.spectral_sparsify(G, 0.6, seed=3, method="resistance")
    assert nx.utils.edges_equal(nx_uga.read_graph("sparse.gml").edges.data(), H.edges.data())


@pytest.mark.parametrize("k", ["-k 3", ""])
def test_cluster_finds_the_planted_groups(summary, k):
    said = summary(f"cluster friends.csv {k} -o clusters.csv")
    found = pd.read_csv("clusters.csv").groupby("cluster")["node"].agg(set).tolist()
    assert sorted(found, key=min) == list(map(set, GROUPS))
    assert (said["clusters"], said["sizes"]) == (3, [25, 25, 25])
    assert said["modularity"] == pytest.approx(nx.community.modularity(FRIENDS, found))


def test_attributes_and_isolated_nodes_survive(summary):
    G = nx.Graph(FRIENDS.edges, title="friends")
    G.add_node("alone")
    nx.set_node_attributes(G, {node: f"n{node}" for node in G}, "nick")
    nx.set_edge_attributes(G, {edge: sum(edge) for edge in G.edges}, "sum")
    nx.write_graphml(G, "friends.graphml")
    summary("sparsify friends.graphml -o sparse.graphml")
    summary("cluster friends.graphml -k 3 -o clusters.graphml")
    for name in "sparse", "clusters":
        H = nx.read_graphml(f"{name}.graphml")
        assert dict(H.nodes(data="nick")) == {str(node): f"n{node}" for node in G}
        assert all(total == int(u) + int(v) for u, v, total in H.edges(data="sum"))
        assert H.graph["title"] == "friends"
    assert {cluster for _, cluster in H.nodes(data="cluster")} == {0, 1, 2}
    notes = summary("sparsify friends.graphml -o sparse.csv")["notes"]
    assert any("1 isolated node" in note for note in notes)


def test_names_come_back_as_typed_and_are_no_formulas(summary):
    Path("odd.csv").write_text("source,target\nNA,null\nnull,007\n007,7\n7,1e3\n1e3,=1+1\n")
    summary("sparsify odd.csv -o sparse.csv")
    summary("cluster sparse.csv -k 2 -o clusters.csv")
    names = pd.read_csv("clusters.csv", dtype=str, keep_default_na=False)["node"]
    assert set(names) == {"NA", "null", "007", "7", "1e3", "'=1+1"}
    assert summary("compare odd.csv sparse.csv")["kappa"] == pytest.approx(1)


def rows(form, pairs=FRIENDS.edges):
    return "".join(form.format(u + 1, v + 1) for u, v in pairs)


BOTH_WAYS = list(FRIENDS.to_directed().edges)
NODES = [(node, node) for node in FRIENDS]
DOWNLOADS = {
    "snap.txt": "# Undirected\r\n# FromNodeId\tToNodeId\r\n"
    + rows("{}0\t{}0\r\n", [*BOTH_WAYS, (3, 3)]),
    "edges.csv": "from,to\n" + rows("{},{}\n"),
    "web.konect": "% asym posweighted\n" + rows("{} {} .5\n", [*FRIENDS.edges, BOTH_WAYS[-1]]),
    "pattern.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n"
    + f"75 75 {len(FRIENDS.edges)}\n"
    + rows("{1} {0}\n"),
    "neurons.gml": "graph [ directed 1\n"
    + rows('node [ id {} label "n{}" ]\n', NODES)
    + rows("edge [ source {} target {} value 2 ]\n", BOTH_WAYS + BOTH_WAYS[:3])
    + "]",
    "routes.graphml": '<graphml><graph edgedefault="undirected">'
    + rows('<node id="{}"/>', NODES)
    + rows('<edge source="{}" target="{}"/>', BOTH_WAYS[:50] + list(FRIENDS.edges))
    + "</graph></graphml>",
    "air.net": "% airports\n*Vertices 75\n"
    + rows('{} "Air port {}"\n', NODES)
    + "*Arcs\n*Edges\n"
    + rows("{} {} 0.1\n"),
    "export.csv": "Friends;;\r\n\r\nVON;NACH;GEWICHT\r\n" + rows("Jörg {};Jörg {};1,5\r\n"),
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_goes_through_all_three_commands(summary, name):
    Path(name).write_bytes(DOWNLOADS[name].encode("utf-16" if name == "export.csv" else "ascii"))
    for line in f"sparsify {name} -o a.gexf", f"cluster {name} -k 3", f"compare {name} a.gexf":
        said = summary(line)
        assert (said["nodes"], said["edges"]) == (75, FRIENDS.number_of_edges())
    assert 0.25 <= said["lower"] <= said["upper"] <= 2.25


def test_options_reach_the_reader_and_notes_name_them(run):
    Path("trips.txt").write_text("day:km:boss:worker\n1:2:a:b\n2:5:b:a\n")
    line = "sparsify trips.txt -o - -q --delimiter : --header --source boss --target 4"
    done = run(f"{line} --weight km --merge max")
    assert done.out == "source,target,weight,day\na,b,5.0,1\n"
    assert "merged by the max" in done.err
    assert "to use 'day', 'km', give --weight COLUMN" in run(line).err
    assert "see --merge RULE" in run(line).err


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "required: COMMAND"),
        ("sparsify friends.csv -e 2", 2, "between 0 and 1"),
        ("sparsify friends.csv -e 0.5 --max-edges 9", 2, "not allowed with"),
        ("cluster friends.csv -k two", 2, "whole number"),
        ("cluster friends.csv -k 76 -o old.csv", 1, "at most the number of nodes"),
        ("sparsify friends.csv --max-edges 9 -o old.csv", 1, "--max-edges is 9"),
        ("sparsify missing.csv -o old.csv", 1, "missing.csv: No such file"),
        ("sparsify bad.csv -o old.csv", 1, "bad.csv: line 3 has weight -1"),
        ("sparsify bad.csv", 1, "are ties too, give --signed"),
        ("sparsify friends.csv --weight km", 1, "no column 'km'"),
        ("sparsify friends.csv --source source", 1, "both --source COLUMN and --target COLUMN"),
        ("sparsify cut.csv.gz", 1, "truncated"),
        ("sparsify huge.mtx", 1, "the limit is 50,000,000"),
        ("sparsify friends.csv -o friends.csv", 1, "will not write"),
        ("sparsify friends.csv -o ./link.csv", 1, "will not write"),
        ("cluster friends.csv -o hard.csv", 1, "will not write"),
        ("sparsify friends.csv -o a.png --to csv --plot a.png", 1, "will not write"),
        ("sparsify friends.csv -o a.doc", 1, "cannot tell what format"),
        ("sparsify friends.csv -o a.xlsx", 1, "Excel files are read but not written"),
        ("cluster friends.csv -o a --to xlsx", 1, "Excel files are read but not written"),
        ("sparsify friends.csv -o a.csv --to doc", 1, "--to must be"),
        ("sparsify friends.csv --to gml", 1, "give -o FILE too"),
        ("sparsify friends.csv -o nowhere/a.csv", 1, "folder does not exist"),
        ("sparsify friends.csv --plot a.doc", 1, "must end in one of .png"),
        ("cluster friends.csv -o a.mtx", 1, "could not hold the clusters"),
        ("sparsify friends.csv --task-edges 9", 1, "is for Dask"),
        ("cluster .", 1, "is a folder"),
        ("compare friends.csv .", 1, "is a folder"),
        ("compare - -", 1, "only one of the two"),
        ("compare old.csv friends.csv", 1, "give the whole graph first"),
    ],
)
def test_an_error_is_one_line_and_changes_nothing(run, folder, line, status, message):
    Path("old.csv").write_text("0,1\n")
    Path("bad.csv").write_text("source,target,weight\na,b,1\nb,c,-1\n")
    Path("cut.csv.gz").write_bytes(gzip.compress(Path("friends.csv").read_bytes())[:-20])
    Path("huge.mtx").write_text(
        f"%%MatrixMarket matrix coordinate real general\n{10**12} {10**12} 1\n1 2 1\n"
    )
    os.symlink("friends.csv", "link.csv")
    os.link("friends.csv", "hard.csv")
    before = contents(folder)
    done = run(line)
    assert (done.status, done.out, done.err.count("\n")) == (status, "", 1)
    assert done.err.startswith("nx-uga: error: ")
    assert message in done.err
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("trouble", "status"), [(KeyboardInterrupt(), 130), (OSError(28, "No space left"), 1)]
)
def test_a_write_that_breaks_off_keeps_the_old_file(run, folder, monkeypatch, trouble, status):
    def fail(descriptor):
        raise trouble

    Path("old.csv").write_text("0,1\n")
    before = contents(folder)
    monkeypatch.setattr(os, "fsync", fail)
    done = run("sparsify friends.csv -o old.csv")
    assert (done.status, done.err.count("\n"), contents(folder)) == (status, 1, before)


def test_no_networkx_graph_is_built(summary, monkeypatch):
    monkeypatch.setattr(nx.Graph, "__init__", lambda *_, **__: pytest.fail("built a graph"))
    assert summary("sparsify friends.csv -o sparse.graphml")["nodes"] == 75
    assert summary("cluster friends.csv -k 3 -o clusters.gexf")["nodes"] == 75
    assert summary("compare friends.csv sparse.graphml")["nodes"] == 75


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("sparsify friends.csv --plot a.png", b"\x89PNG"),
        ("cluster friends.csv -k 3 --plot a.pdf", b"%PDF"),
        ("compare friends.csv friends.csv --plot a.svg", b"<?xml"),
    ],
)
def test_each_command_draws(summary, line, start):
    pytest.importorskip("matplotlib", reason="needs the extra nx-uga[plot]")
    assert summary(line)["notes"] == []
    assert Path(line.split()[-1]).read_bytes().startswith(start)


def test_a_missing_extra_is_named_before_the_work(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    done = run("sparsify friends.csv -o a.csv --plot a.png")
    assert (done.status, "nx-uga[plot]" in done.err, Path("a.csv").exists()) == (1, True, False)


def test_a_terminal_gets_a_progress_bar(run, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    run("sparsify friends.csv -q")
    assert terminal.getvalue() == ""
    run("sparsify friends.csv")
    assert "reading" in terminal.getvalue()
    assert "%|" in terminal.getvalue()


def test_pipes():
    done = subprocess.run(
        [*COMMAND, "sparsify", "-", "-o", "-", "--json"],
        input=gzip.compress(Path("friends.csv").read_bytes()),
        capture_output=True,
        check=True,
    )
    H = nx.from_pandas_edgelist(pd.read_csv(io.BytesIO(done.stdout)), edge_attr="weight")
    said = json.loads(done.stderr)
    assert np.allclose([said["lower"], said["upper"]], true_bounds(FRIENDS, H))


def test_a_closed_pipe_ends_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        line = [*COMMAND, "sparsify", "friends.csv", "-o", "-"]
        done = subprocess.run(line, stdout=closed, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(("filename", "status"), [(None, 141), ("a?.csv", 1)])
def test_a_closed_pipe_on_windows_is_told_from_a_bad_name(monkeypatch, filename, status):
    def fail(arguments):
        raise OSError(errno.EINVAL, "Invalid argument", filename)

    monkeypatch.setattr("nx_uga.cli.sparsify.run", fail)
    with open("out", "w") as out, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "platform", "win32")
        assert main(["sparsify", "friends.csv"]) == status


def test_help_imports_nothing_heavy():
    line = [sys.executable, "-X", "importtime", "-m", "nx_uga", "sparsify", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    imported = {row.split("|")[-1].strip() for row in done.stderr.splitlines()}
    assert "--epsilon" in done.stdout
    assert "nx_uga.cli.parser" in imported
    assert not imported & {"numpy", "networkx", "scipy", "pandas", "numba"}
