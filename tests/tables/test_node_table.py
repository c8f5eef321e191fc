import networkx as nx
import pandas as pd
import pytest

EDGES = "Source,Target,Type,Weight\n1,2,Undirected,3\n2,3,Undirected,1\n"
PEOPLE = pd.DataFrame({"Label": ["Bo", "Ann", "Di"], "Id": [2, 1, 4], "age": [30, 20, 40]})
SAVERS = {
    "csv": lambda path: PEOPLE.assign(timeset="").to_csv(path, index=False),
    "csv.gz": lambda path: PEOPLE.to_csv(path, sep=";"),
    "txt": lambda path: path.write_text("The club\n\n" + PEOPLE.to_csv(sep="\t", index=False)),
    "parquet": lambda path: PEOPLE.set_index("Id").to_parquet(path),
    "jsonl": lambda path: PEOPLE.to_json(path, orient="records", lines=True),
    "json": lambda path: PEOPLE.to_json(path, orient="records"),
    "xlsx": lambda path: PEOPLE.to_excel(path, index=False),
}


@pytest.fixture
def joined(read, tmp_path):
    def joined(nodes, edges=EDGES):
        (tmp_path / "nodes.csv").write_text(nodes)
        return read(edges, nodes=tmp_path / "nodes.csv")

    return joined


@pytest.mark.parametrize("suffix", SAVERS)
def test_a_table_of_nodes_in_each_format(read, tmp_path, suffix):
    SAVERS[suffix](tmp_path / f"nodes.{suffix}")
    G, notes = read(EDGES, nodes=tmp_path / f"nodes.{suffix}")
    assert dict(G.nodes(data=True)) == {3: {}} | PEOPLE.set_index("Id").to_dict("index")
    assert list(G.edges(data="weight")) == [(1, 2, 3), (2, 3, 1)]
    assert "1 id in no edge, as nodes without edges: '4'" in notes
    assert "lacks 1 node: '3'" in notes


def test_the_first_column_is_the_id_unless_one_is_named_so(joined):
    G, notes = joined("person,team,note\na,red,\nb,blue,\nb,blue,\n", "from,to\na,b\n")
    assert (dict(G.nodes(data=True)), notes) == ({"a": {"team": "red"}, "b": {"team": "blue"}}, "")
    assert dict(joined("1,Ann Lee\n2,Bo\n3,Cy\n")[0].nodes(data="column2"))[1] == "Ann Lee"
    assert list(joined("id\n1\n9\n")[0]) == [1, 2, 3, 9]


def test_ids_match_as_they_are_typed(joined):
    G, _ = joined("id,name\n1,Ann\n007,James\n")
    assert dict(G.nodes(data="name")) == {"1": "Ann", "2": None, "3": None, "007": "James"}


def test_the_table_adds_to_the_attributes_of_the_graph(joined):
    G = nx.Graph([("a", "b")])
    nx.set_node_attributes(G, 1, "age")
    back, _ = joined("id,age,town\na,2,\nb,,Rome\n", "\n".join(nx.generate_graphml(G)))
    assert dict(back.nodes(data=True)) == {"a": {"age": 2}, "b": {"age": 1, "town": "Rome"}}


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        (
            "id,name\n1,Ann\n2,Bo\n1,Al\n",
            "line 4 repeats the id '1' of line 2, but its 'name' is 'Al'",
        ),
        ("id,name\n1,Ann\n,Bo\n", "line 3 has no id"),
        ("*Vertices 2\n", "must be a table"),
        ("", "must be a table"),
    ],
)
def test_a_bad_table_of_nodes(joined, nodes, message):
    with pytest.raises(ValueError, match=rf"nodes\.csv: .*{message}"):
        joined(nodes)


def test_a_table_that_matches_nothing_names_the_likely_column(joined):
    with pytest.raises(ValueError, match=r"no id in column 1 .* if 'name' holds the ids"):
        joined(",name,age\n0,a,5\n1,b,6\n", "from,to\na,b\n")


def test_decimal_commas_between_semicolons(joined):
    G, _ = joined("id;name;size\n1;Lee, A;1,5\n2;Bo;\n3;Cy;2\n")
    assert dict(G.nodes(data="size")) == {1: 1.5, 2: None, 3: 2}
    assert G.nodes[1]["name"] == "Lee, A"
