import bz2
import gzip
import io
import lzma
import random
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pytest

import nx_uga
from nx_uga.files.raw import limits, streams
from tests.files.conftest import edges, weights_of, with_notes

PATH = edges((1, 2, 0.5), (2, 3, 2))
MTX = "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 0.5\n3 2 2\n"
PAJEK = '% note\n*Vertices 3\n1 "1" 0.1 0.2\n2 "2"\n*Arcs\n*Edges\n1 2 0.5 c Red\n2 3 2\n'
GML = """Creator "x"\ngraph\n[ directed 1 node [ id 7 label "1" ] node [ id 8 label "2" ]
node [ id 9 label "3" ] edge [ source 7 target 8 value 5e-1 ] # note
edge [ source 8 target 9 value 1 ] edge [ source 8 target 9 value 1 ] ]"""
GRAPHML = """<?xml version="1.0" encoding="ISO-8859-1"?>\n<graphml>
<key id="w" for="edge" attr.name="Weight" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected"><node id="1"/><node id="2"><graph><node id="3"/></graph></node>
<edge source="1" target="2"><data key="w">0.5</data></edge><edge source="2" target="3"/>
<edge source="3" target="2" directed="true"/></graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"><graph><nodes>
<node id="1" label="é"><viz:position x="1" y="2"/></node><node id="2"/><node id="3"/></nodes><edges>
<edge source="1" target="2" weight="0.5"/><edge source="2" target="3" weight="2" type="directed"/>
</edges></graph></gexf>"""
JSON = """{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}],
"links": [{"source": 1, "target": 2, "weight": 0.5}, {"source": 2, "target": 3, "weight": 2}]}"""


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return file.getvalue()


def tarred(**members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        for name, text in members.items():
            entry = tarfile.TarInfo("data/" + name.replace("_", "."))
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
    return file.getvalue()


SAME_GRAPH = {
    "mtx": MTX,
    "mtx with one %": MTX[1:],
    "mtx of both triangles": MTX.replace("3 3 2", "3 3 4") + "1 2 .5\n2 3 2\n",
    "mtx array": "%%MatrixMarket matrix array real symmetric\n3 3\n0\n.5\n0\n0\n2\n0\n",
    "pajek": PAJEK,
    "pajek matrix": "*vertices 3\n*matrix\n0 .5 0\n.5 0 2\n0 2 0\n",
    "pajek project": "*Network a\n" + PAJEK + "*Partition b\n*Vertices 3\n1\n1\n2\n",
    "pajek with a title": "Class 4b\nspring term\n" + PAJEK,
    "pajek with relations": '*Vertices 3\n*Edges :1 "x"\n1 2 .5\n*Edges\n7: 2 3 2\n',
    "pajek counted from 0": '*Vertices 3\n0 "1"\n1 "2"\n2 "3"\n*Edges\n0 1 .5\n1 2 2\n',
    "mtx with its size in a comment": MTX.replace("3 3 2", "% 3 3 2"),
    "mtx with three numbers in a comment": MTX.replace("note", "3 3 3"),
    "gexf with a default": GEXF.replace(' weight="2"', "").replace(
        "<nodes>",
        '<attributes class="edge"><attribute id="weight" type="float"><default>2</default>'
        "</attribute></attributes><nodes>",
    ),
    "gml with backslashes": GML.replace('"x"', r'"a 5\" disk"'),
    "json": JSON,
    "gml": GML,
    "graphml": GRAPHML,
    "graphml in UTF-16": GRAPHML.encode("utf-16"),
    "gexf": GEXF,
    "gzip": gzip.compress(MTX.encode(), mtime=0),
    "bzip2": bz2.compress(GML.encode()),
    "xz": lzma.compress(PAJEK.encode()),
    "zip": zipped(readme_html="<p>", a_mtx=MTX),
    "tar": tarred(README_a="text", meta_a="name: a", out_a="% sym positive\n1 2 .5\n2 3 2\n"),
}


@pytest.mark.parametrize("name", SAME_GRAPH)
def test_the_content_tells_the_format(read, name):
    assert weights_of(read(SAME_GRAPH[name], "graph.dat")[0]) == PATH


REFUSED = {
    "line 4 has the index '0'": MTX.replace("2 1 ", "2 0 "),
    "line 5 has the index '4'": MTX.replace("3 2 2", "4 2 2"),
    "line 3 declares 9 edges.*truncated": MTX.replace("3 3 2", "3 3 9"),
    "line 5 is beyond": MTX.replace("3 3 2", "3 3 1"),
    "line 3 declares 1,000,000,000,000 nodes": MTX.replace("3 3", f"{10**12} {10**12}"),
    "line 1 declares 1,000,000,000,000 nodes": f"*Vertices {10**12}\n*Edges\n1 2\n",
    "line 3 declares 30,000,000 nodes": MTX.replace("3 3", "30000000 30000000"),
    "line 1 declares 50,000,000 nodes": "*Vertices 50000000\n*Edges\n",
    "skew-symmetric, so half": MTX.replace("symmetric", "skew-symmetric"),
    "weights are negative": "%%MatrixMarket matrix array real skew-symmetric\n2 2\n7\n",
    "nested more than": f"<graphml><graph>{'<node><data>' * 500}{'</data></node>' * 500}"
    "</graph></graphml>",
    "has NUL bytes": gzip.compress(bytes(5_000_000))[:-9],  # so the cut is never reached
    "METIS format": "% a star\n4 3\n2 3 4\n1\n1\n1\n",
    "in the METIS": "3 2 001\n2 9\n1 9 3 4\n2 4\n",
    "Graphviz": '/* a path */\nstrict graph "a, b" {\n a -- b\n}\n',
    "line 8 has the vertex '4'": PAJEK.replace("2 3 2", "2 4 2"),
    "line 8 has weight 'x'": PAJEK.replace("2 3 2", "2 3 x"),
    "no .Edges or .Arcs: it is truncated": PAJEK[:35],
    "line 8 breaks off": PAJEK[:-3],
    "ends inside": GML[:-1],
    "undeclared node '5'": GML.replace("source 7", "source 5"),
    "two nodes have the id 7": GML.replace("id 8", "id 7"),
    "line 4 is not well-formed XML: the file is truncated": GRAPHML[:200],
    "XML entities": '<!DOCTYPE a [<!ENTITY b "c">]><graphml><graph/></graphml>',
    "from '1' to '2' has weight '-1'": GEXF.replace("0.5", "-1"),
    "compressed data is truncated": SAME_GRAPH["gzip"][:-9],
    "truncated or damaged": SAME_GRAPH["zip"][:-30],
    "holds 'a.mtx', 'b.mtx'": zipped(a_mtx=MTX, b_mtx=MTX),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_damaged_file_is_refused(read, message):
    with pytest.raises(ValueError, match=message):
        read(REFUSED[message])


def test_unpacking_stops_at_the_limit(read, monkeypatch):
    monkeypatch.setattr(streams, "size_limit", lambda: 1000)
    with pytest.raises(ValueError, match="more than 1,000 bytes"):
        read(gzip.compress(b"1 2\n" * 1000))


@pytest.mark.parametrize(
    "name", ["mtx", "mtx array", "pajek", "gml", "graphml", "gexf", "json", "csv"]
)
def test_mangled_files_give_a_graph_or_a_value_error(name):
    text = SAME_GRAPH.get(name, '# Nodes: 3\nfrom,to,weight\n1,"b",0.5\nb,c,2\n').encode()
    rng, refused = random.Random(0), 0
    for _ in range(300):
        at = rng.randrange(len(text))
        junk = bytes(rng.choices(b'019 \n\t",;-.e#%*[]<>&\xff', k=rng.randint(0, 3)))
        try:
            mangled = text[:at] + junk + text[at + rng.choice([0, 1, 5, 999]) :]
            G, _ = with_notes(nx_uga.read_graph, io.BytesIO(mangled))
        except ValueError:
            refused += 1
        else:
            assert all(0 < w < np.inf for w in weights_of(G).values())
    assert 0 < refused < 300


def test_a_long_name_costs_little_and_is_quoted_in_part(read):
    name = "ab\\ " * 250_000
    tracemalloc.start()
    G, _ = read(f'*Vertices 2\n1 "{name}"\n2 "b"\n*Edges\n1 2\n')
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert list(G) == [name, "b"]
    assert peak < 20 * len(name)
    with pytest.raises(ValueError, match="undeclared node") as error:
        read(GRAPHML.replace('target="2"', f'target="{name}"'))
    assert len(str(error.value)) < 1000


def test_declared_nodes_are_held_against_the_memory(read, monkeypatch):
    monkeypatch.setattr(limits, "total_memory", lambda: 80_000)
    assert len(read("*Vertices 100\n*Edges\n")[0]) == 100
    with pytest.raises(ValueError, match="declares 101 nodes"):
        read("*Vertices 101\n*Edges\n")


def test_the_pattern_of_a_skew_matrix_is_read(read):
    text = "%%MatrixMarket matrix array real skew-symmetric\n3 3\n-1\n0\n8\n"
    assert weights_of(read(text, weight=None)[0]) == edges((1, 2), (2, 3))


@pytest.mark.parametrize("second", ["*Network b\n*Vertices 9\n", "*Vertices 9\n"])
def test_the_first_of_two_networks_is_read(read, second):
    G, notes = read(f"{PAJEK}{second}*Edges\n1 9\n")
    assert weights_of(G) == PATH
    assert "another starts at line 9" in notes


def test_a_rectangular_matrix_is_bipartite(read):
    G, _ = read("%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n")
    assert weights_of(G) == edges(("L1", "R1"), ("L1", "R2"))


def test_nodes_with_one_label_stay_apart(read):
    G, notes = read('*Vertices 2\n1 "a"\n2 "a"\n*Edgeslist\n1 2\n')
    assert dict(G.nodes(data="label")) == {1: "a", 2: "a"}
    assert "share the label" in notes


def test_the_edges_are_found_in_a_workbook(tmp_path):
    book = pytest.importorskip("openpyxl", reason="needs the extra nx-uga[excel]").Workbook()
    book.active.append(["A survey of friends"])
    sheets = {
        "People": [["Name", "Age"], ["007", 30], ["NA", 40]],
        "Ties": [["Friends"], [], ["From", "To", "Weight"], ["007", 7, 0.5], [7, "NA", 2]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(UserWarning, match="read the sheet 'Ties'|skipped 1 line") as caught:
        G = nx_uga.read_graph(tmp_path / "a.xlsx")
    assert weights_of(G) == edges(("007", "7", 0.5), ("7", "NA", 2))
    assert [warning.category for warning in caught] == [UserWarning] * 2
