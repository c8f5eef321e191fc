import networkx as nx
import pytest

from tests.files.conftest import edges, weights_of


@pytest.mark.parametrize("name", ["a.jsonl", "a.json", "a"])
def test_json_lines_are_a_table(read, name):
    G = nx.les_miserables_graph()
    nx.set_edge_attributes(G, True, "met")
    text = nx.to_pandas_edgelist(G, "from", "to").to_json(orient="records", lines=True)
    back, notes = read(text, name)
    assert (dict(back.adj), notes) == (dict(G.adj), "")


def test_keys_may_be_missing_or_in_any_order(read):
    text = '{"source": 1, "target": 2.0, "weight": "2.5"}\n\n{"target": "3", "source": 2}'
    assert weights_of(read(text)[0]) == edges((1, 2, 2.5), (2, 3))
    assert weights_of(read('{"source": "a", "target": "007"}', "a.jsonl")[0]) == edges(("a", "007"))


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ('{"source": 3, "tar', "line 3 .* truncated"),
        ('{"source": 3, "target": null}', "line 3 has no target"),
        ('{"source": 3, "target": 4, "weight": [1]}', r"line 3 has weight \[1\]"),
        ("[3, 4]", "line 3 .* not an object"),
    ],
)
def test_a_bad_line_is_named(read, last, message):
    with pytest.raises(ValueError, match=message):
        read('{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n' + last)
