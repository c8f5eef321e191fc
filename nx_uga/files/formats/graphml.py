"""GraphML. NetworkX's reader refuses a mix of arcs and edges, and ignores attributes' defaults."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from nx_uga.core.types import Report
from nx_uga.files.attributes import name_texts, scalar_columns, weighted_columns
from nx_uga.files.formats import markup
from nx_uga.files.formats.markup import DECLARATION, TYPE_NAMES, escaped, typed
from nx_uga.files.options import ReadOptions
from nx_uga.files.records import Records
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.network import Network, renamed, to_columns, to_records


def read(data: bytes, options: ReadOptions, report: Report) -> EdgeRows:
    tree = markup.parse(data, "graphml")
    if tree.find(".//hyperedge") is not None:
        raise ValueError("the file has hyperedges; only edges between two nodes are read")
    keys = {}
    defaults: dict[str, dict[str, Any]] = {"graph": {}, "node": {}, "edge": {}}
    for key in tree.iter("key"):
        name, kind = key.get("attr.name") or key.get("id", ""), key.get("attr.type")
        keys[key.get("id")] = name, kind
        if (default := key.findtext("default")) is not None:
            for owner, values in defaults.items():
                if key.get("for", "all") in (owner, "all"):
                    values[name] = typed(default, kind)

    def values_of(element: Element) -> dict[str, Any]:
        values = dict(defaults[element.tag])
        for item in element.findall("data"):
            if len(item) == 0:
                name, kind = keys.get(item.get("key"), (item.get("key", ""), None))
                values[name] = typed(item.text, kind)
            elif label := item.findtext(".//NodeLabel") or item.findtext(".//EdgeLabel"):
                values.setdefault("label", label.strip())  # yEd keeps it inside its drawing
        return values

    graph = tree.findall("graph")[0]
    records = Records(attributes=values_of(graph))
    for node in graph.iter("node"):
        records.add_node(node.get("id"), values_of(node))
    # A graph inside a node has a default of its own.
    usual = {edge: x.get("edgedefault", "") for x in graph.iter("graph") for edge in x.iter("edge")}
    for edge in graph.iter("edge"):
        arc = markup.is_arc(edge.get("directed", usual[edge]))
        own = {"id": edge.get("id")} if "id" in edge.attrib else {}
        records.add_edge(edge.get("source"), edge.get("target"), own | values_of(edge), arc)
    return records.rows(options, by_label=False)


def lines(network: Network) -> Iterator[str]:
    names = [escaped(name) for name in name_texts(network)]
    yield DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    owners = {
        "graph": (to_columns([network.attributes]), 1),
        "node": (network.node_columns, network.n),
        "edge": (weighted_columns(network, (), "GraphML"), network.m),
    }
    content = {}
    for owner, (columns, count) in owners.items():
        columns, types = scalar_columns(renamed(columns, (), "GraphML"), "GraphML")
        ids = {key: f"{owner[0]}{i}" for i, key in enumerate(columns)}
        for key, kind in types.items():
            yield (
                f'  <key id="{ids[key]}" for="{owner}" attr.name="{escaped(key)}" '
                f'attr.type="{TYPE_NAMES[kind]}"/>\n'
            )
        content[owner] = to_records({ids[key]: columns[key] for key in columns}, count)
    yield f'  <graph edgedefault="{markup.direction(network)}">{_data(*content["graph"])}\n'
    for name, record in zip(names, content["node"], strict=True):
        yield f'    <node id="{name}">{_data(record)}</node>\n'
    for u, v, record in zip(network.u.tolist(), network.v.tolist(), content["edge"], strict=True):
        yield f'    <edge source="{names[u]}" target="{names[v]}">{_data(record)}</edge>\n'
    yield "  </graph>\n</graphml>\n"


def _data(record: dict[str, Any]) -> str:
    return "".join(f'<data key="{key}">{escaped(value)}</data>' for key, value in record.items())
