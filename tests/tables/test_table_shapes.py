"""Tables that could be taken for another: by their delimiter, as a matrix, or by their columns."""

import csv
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_uga
from tests.files.conftest import edges, weights_of, with_notes

KARATE, NOVEL = nx.karate_club_graph(), nx.les_miserables_graph()


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def through(tmp_path):
    """Saves a frame with pandas, and returns the graph that is read from it and the notes."""

    def through(frame, suffix, **keywords):
        if suffix == "parquet":
            frame = frame.rename(columns=str)
        getattr(frame, f"to_{suffix}")(tmp_path / f"a.{suffix}", **keywords)
        return with_notes(nx_uga.read_graph, tmp_path / f"a.{suffix}")

    return through


@pytest.mark.parametrize("weight", [(), (2.5,)])
@pytest.mark.parametrize("size", [2, 40])
@pytest.mark.parametrize(
    ("delimiter", "inner"), [(a, b) for a in " \t,;|" for b in " ,;|" if a != b]
)
def test_a_delimiter_inside_names_is_not_the_delimiter(read, delimiter, inner, size, weight):
    names = [f"TP{i}{inner}{7157 + i}" for i in range(size + 1)]
    rows = [(names[i], names[i + 1], *weight) for i in range(size)]
    assert weights_of(read(lines(rows, delimiter))[0]) == edges(*rows)


@pytest.mark.parametrize("header", [["from", "to"], ["V1", "V2"], ["boss", "worker"]])
def test_a_table_from_r_with_quoted_names(read, header):
    pairs = [(f"Müller, José {u}", f"Müller, José {v}") for u, v in KARATE.edges]
    for rows in ([(i, *pair) for i, pair in enumerate(pairs, 1)], pairs):
        quoted = [[f'"{cell}"' for cell in row] for row in [header, *rows]]
        options = {"header": True} if rows is pairs and header[0] == "boss" else {}
        assert weights_of(read(lines(quoted), **options)[0]) == edges(*pairs)


def test_a_doubt_about_the_delimiter_is_refused_or_settled(read):
    text = "Ann Lee,Rome\nBob Ray,Oslo\n"
    by_comma = edges(("Ann Lee", "Rome"), ("Bob Ray", "Oslo"))
    with pytest.raises(ValueError, match=r"delimiter=','.*delimiter='space'"):
        read(text)
    with pytest.raises(ValueError, match="delimiter='space'"):
        read("sp|P1|A x\nsp|P2|B y\n")
    G, _ = read("a|1 b|2 binds\nb|2 c|3 cuts\n", source=1, target=2)
    assert weights_of(G) == edges(("a|1", "b|2"), ("b|2", "c|3"))
    assert weights_of(read(text, "a.csv")[0]) == by_comma
    assert weights_of(read(text + "Cy,Rome\n")[0]) == by_comma | edges(("Cy", "Rome"))
    assert set(read(text, format="edgelist")[0]) == {"Ann", "Lee,Rome", "Bob", "Ray,Oslo"}
    assert set(read("u,p,2020-01-02 10:00\n")[0]) == set(read("u, p\n")[0]) == {"u", "p"}


@pytest.mark.parametrize("index", [True, False, "named"])
@pytest.mark.parametrize("suffix", ["csv", "parquet"])
@pytest.mark.parametrize(
    "G", [KARATE, NOVEL, nx.path_graph("abc"), nx.cycle_graph([5, 3, 9, 1]), nx.path_graph(3)]
)
def test_a_matrix_from_pandas(through, G, suffix, index):
    frame = nx.to_pandas_adjacency(G).rename_axis("node" if index == "named" else None)
    back, notes = through(frame, suffix, index=bool(index))
    assert weights_of(back) == weights_of(G)
    assert f"adjacency matrix of {len(G)} nodes" in notes


def test_the_cells_of_a_small_matrix_are_weights(read):
    text = "a,b,c\n0E+00,2,0\n2,0,1\n0,1,0\n"
    assert weights_of(read(text)[0]) == edges(("a", "b", 2), "bc")
    with pytest.raises(ValueError, match="line 3 has weight 'n/a'"):
        read(text.replace("2,0,1", "2,0,n/a"))


def test_a_matrix_from_r_and_one_with_its_rows_in_another_order(through):
    frame = nx.to_pandas_adjacency(NOVEL)
    back, _ = through(frame, "csv", sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC)
    assert weights_of(back) == weights_of(NOVEL)
    assert weights_of(through(frame[::-1], "parquet")[0]) == weights_of(NOVEL)


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
@pytest.mark.parametrize("names", [["source", "target", "weight"], ["boss", "worker", "weight"]])
def test_a_square_edge_list_is_no_matrix(through, suffix, names):
    rows = [(0, 1, 5), (1, 2, 6), (2, 0, 7)]
    G, _ = through(pd.DataFrame(rows, columns=names), suffix, index=False)
    assert weights_of(G) == edges(*rows)


@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize("G", [KARATE, NOVEL, nx.gnm_random_graph(300, 2000, seed=0)])
def test_row_numbers_are_skipped(through, G, start):
    frame = nx.to_pandas_edgelist(G)
    frame.index += start
    back, notes = through(frame, "csv", header=False)
    assert weights_of(back) == weights_of(G)
    assert "skipped column 1" in notes


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
@pytest.mark.parametrize("names", ["call_id,caller,callee,minutes", "deal,buyer,seller,price"])
@pytest.mark.parametrize("people", [range(20), range(5550100, 5550120), "ABCDEFGH"])
def test_a_named_column_of_row_numbers_is_skipped(through, suffix, names, people):
    rng = random.Random(0)
    rows = [(i, *rng.sample(people, 2), rng.randint(1, 60)) for i in range(1, 300)]
    G, _ = through(pd.DataFrame(rows, columns=names.split(",")), suffix, index=False)
    assert set(weights_of(G)) == {frozenset(row[1:3]) for row in rows}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("n", [5, 30, 1000])
def test_a_path_or_a_tree_stays_an_edge_list(read, n, seed):
    rng = random.Random(seed)
    parents = [lambda i: i + 1, rng.randrange, lambda i: (i - 1) // 10]
    for parent in parents:
        for weights in (range(1, 10), range(1, n), np.linspace(0.1, 0.9).tolist()):
            rows = [(i, parent(i), rng.choice(weights)) for i in range(1, n)]
            G, notes = read(lines(rows))
            assert weights_of(G) == edges(*rows)
            assert notes == "" or (parent is not parents[0] and isinstance(weights, range))


def test_a_doubt_about_row_numbers_is_told(read):
    text = "1 0 7\n2 0 8\n3 1 9\n"
    G, notes = read(text)
    assert (weights_of(G), "`source=2`" in notes) == (edges((1, 0, 7), (2, 0, 8), (3, 1, 9)), True)
    assert weights_of(read(text, source=2, target=3)[0]) == edges((0, 7), (0, 8), (1, 9))


@pytest.mark.parametrize("gap", ["NA", "NaN", ""])
def test_a_matrix_may_leave_one_triangle_out(read, gap):
    G, _ = read(f",x,y,z\nx,{gap},4,5\ny,{gap},0,6\nz,{gap},{gap},0\n")
    assert weights_of(G) == edges(("x", "y", 4), ("x", "z", 5), ("y", "z", 6))


@pytest.mark.parametrize(
    "text", ["0 4 5\n4 0 6\n5 6 0\n", "0 4 5\n0 0 6\n0 0 0\n", "1 4 5\n4 1 6\n5 6 1\n"]
)
def test_a_bare_matrix_of_three_nodes(read, text):
    G, notes = read(text)
    assert weights_of(G) == edges((1, 2, 4), (1, 3, 5), (2, 3, 6))
    assert "adjacency matrix" in notes


@pytest.mark.parametrize(
    ("change", "keywords"),
    [
        (lambda frame: frame, {}),
        (lambda frame: frame.rename_axis("woman"), {}),
        (lambda frame: frame.astype(bool), {}),
        (lambda frame: frame.where(frame > 0), {}),
        (lambda frame: frame * np.arange(1, 15), {}),
        (lambda frame: frame + 1, {}),
        (lambda frame: frame[:14], {}),
        (lambda frame: frame, {"sep": " ", "index_label": False, "quoting": csv.QUOTE_NONNUMERIC}),
    ],
)
def test_a_table_of_memberships(through, change, keywords):
    B = nx.davis_southern_women_graph()
    frame = change(nx.to_pandas_adjacency(B, dtype=int).loc[B.graph["top"], B.graph["bottom"]])
    G, notes = through(frame, "csv", **keywords)
    assert weights_of(G) == edges(*((*pair, w) for pair, w in frame.stack().items() if w > 0))
    assert "joins its" in notes


@pytest.mark.parametrize(
    "header", [[], [("head", "relation", "tail")], [("person", "verb", "other")]]
)
@pytest.mark.parametrize("G", [KARATE, NOVEL])
def test_a_verb_between_the_nodes_is_no_node(read, G, header):
    rows = [(u, "likes" if w > 2 else "knows", v) for u, v, w in G.edges(data="weight")]
    assert weights_of(read(lines(header + rows, ","))[0]) == edges(*G.edges)


def test_a_word_and_its_count_are_no_triple(read):
    rows = [(1, "cat", 2), (1, "dog", 1), (2, "cat", 1), (3, "dog", 3), (4, "cat", 2)]
    assert weights_of(read(lines(rows))[0]) == edges(*((str(u), v, w) for u, v, w in rows))


@pytest.mark.parametrize(
    ("size", "row", "option"),
    [
        (8, lambda i, u, v: (500 + 20 * (i // 2), u, v), "source=2"),
        (300, lambda i, u, v: (i // 50, u, v), "source=2"),
        (300, lambda i, u, v: (u, i % 2, v), "source=1"),
    ],
)
def test_a_third_column_that_looks_like_nodes_is_told(read, size, row, option):
    rng = random.Random(0)
    text = lines(row(i, *rng.sample(range(8), 2)) for i in range(size))
    assert f"`{option}` and `target=3`" in read(text)[1]


@pytest.mark.parametrize(
    "rows",
    [
        [("id", "name"), *enumerate(NOVEL)],
        list(enumerate(NOVEL)),
        [(i, name, f"at {i}") for i, name in enumerate(NOVEL)],
        [(i, i * i % 5) for i in range(50)],
        [("node", "group"), (1, 2), (2, 2), (3, 1), (4, 1)],
        [(i, i / 7 + 0.01, 0.5) for i in range(9)],
    ],
)
def test_a_table_of_nodes_is_told(read, rows):
    assert "table of nodes" in read(lines(rows, ","))[1]


@pytest.mark.parametrize("header", [[], [("buyer", "seller")]])
@pytest.mark.parametrize("G", [nx.star_graph(9), nx.balanced_tree(8, 2), nx.cycle_graph(9)])
def test_a_graph_with_one_row_for_each_node_gets_no_note(read, G, header):
    assert read(lines(header + [(v, u) for u, v in G.edges]))[1] == ""


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
@pytest.mark.parametrize(
    ("names", "told"),
    [("customerId,productId", True), ("uid,iid", True), ("user_id,friend_id", False)],
)
def test_two_kinds_of_node_with_one_number_are_told(through, suffix, names, told):
    frame = pd.DataFrame([(1, 2), (1, 3), (2, 3)], columns=names.split(","))
    assert ("--project" in through(frame, suffix, index=False)[1]) == told
    assert through(frame + np.array([0, 10]), suffix, index=False)[1] == ""


def test_the_id_spaces_of_neo4j_stay_apart(read):
    text = ":START_ID(Cook),since,:END_ID({})\n5,2001,6\n6,2002,7\n"
    assert weights_of(read(text.format("Dish"))[0]) == edges(("L5", "R6"), ("L6", "R7"))
    assert weights_of(read(text.format("Cook"))[0]) == edges((5, 6), (6, 7))


def test_sorted_weights_are_told_from_a_clock(read):
    rows = [(*pair, i + 1) for i, pair in enumerate(KARATE.edges)]
    assert weights_of(read(lines(rows))[0]) == edges(*rows)
    G, notes = read(lines([*rows, (0, 1, len(rows))]))
    assert (G.size("weight"), "times" in notes) == (len(rows) + 1, True)


ATTENDED = pd.DataFrame([[1, 0, 1], [0, 1, 1], [1, 1, 0], [1, 0, 0], [0, 0, 1]])


def test_zeros_and_ones_without_labels_may_be_memberships(through, read):
    for suffix, keywords in ("csv", {"header": False}), ("parquet", {}):
        with pytest.raises(ValueError, match=r"may be a matrix of memberships.*--project rows"):
            through(ATTENDED, suffix, index=False, **keywords)
    with pytest.raises(ValueError, match=r"may be a matrix of memberships.*nx_uga\.projection"):
        nx_uga.spectral_sparsify(ATTENDED)
    assert weights_of(read("0 1 1\n" * 5)[0]) == edges((0, 1, 5))
