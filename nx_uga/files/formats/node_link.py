"""JSON with a list of nodes and a list of links, as D3, NetworkX and Cytoscape.js write it."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from nx_uga._support.messages import counted, listed, note, shown
from nx_uga.adapters.column_names import find_column, named_ends
from nx_uga.core.types import Report
from nx_uga.files.model.network import Listing, Network, to_records
from nx_uga.files.model.records import Records
from nx_uga.files.model.values import name_texts, renamed
from nx_uga.files.options import ReadOptions

_LINK_KEYS = ("links", "edges")
_NODE_KEYS = ("nodes", "vertices")
_ID_KEYS = ("id", "key", "name", "label")
_NESTS = ("data", "attributes", "metadata", "properties")  # where some programs put the values

Item = dict[Any, Any]


def read(data: bytes, options: ReadOptions, report: Report) -> Listing:
    graph = _graph_in(_parse(data))
    links, nodes = _items(graph, _LINK_KEYS), _items(graph, _NODE_KEYS)
    ends = _pop_ends(links, options)
    if not nodes:
        nodes = [{"id": end} for end in dict.fromkeys(ends) if end is not None]
    ids, ends = _pop_ids(nodes, ends)

    records = Records(directed=graph.get("directed") is True)
    if isinstance(graph.get("graph"), dict):
        records.attributes = graph["graph"]
    for name, node in zip(ids, nodes, strict=True):
        if name in records.nodes:
            records.nodes[name] |= node
        else:
            records.add_node(name, node)
    if repeats := len(nodes) - len(records.nodes):
        note(f"merged {counted(repeats, 'node')} into an earlier one with the same id")
    for source, target, link in zip(ends[::2], ends[1::2], links, strict=True):
        if graph.get("multigraph"):
            link.pop("key", None)
        records.add_edge(source, target, link)
    return records.listing(options, by_label=False)


def _parse(data: bytes) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        cut = error.pos == len(error.doc) or error.msg.startswith("Unterminated")
        cause = "the file is truncated" if cut else error.msg
        raise ValueError(f"line {error.lineno} is not JSON: {cause}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def _graph_in(document: Any) -> Item:
    """The object with the links, which another may wrap. A bare list is taken for them."""
    if isinstance(document, list) and all(isinstance(item, dict) for item in document):
        return {"links": document}
    for found in (document, *document.values()) if isinstance(document, dict) else ():
        if isinstance(found, dict):
            graph = {key.lower(): value for key, value in found.items()}
            if any(isinstance(graph.get(key), list | dict) for key in _LINK_KEYS):
                return graph
    raise ValueError('the JSON is no node-link graph: it has no list of "links" or "edges"')


def _items(graph: Item, keys: tuple[str, ...]) -> list[Item]:
    """The nodes or the links, as flat dicts."""
    key = next((key for key in keys if graph.get(key)), keys[0])
    found = graph.get(key) or []
    if isinstance(found, dict) and all(isinstance(item, dict) for item in found.values()):
        found = [{"id": name, **item} for name, item in found.items()]
    if not isinstance(found, list):
        raise ValueError(f"the JSON is no node-link graph: its {key!r} are not a list")
    items = [item if isinstance(item, dict) else _bare_item(item, key) for item in found]
    for item in items if "multigraph" not in graph else ():  # NetworkX nests nothing
        for nest in _NESTS:
            if isinstance(item.get(nest), dict):
                values = item.pop(nest)
                item |= {f"{nest}_{k}" if k in item else k: value for k, value in values.items()}
    return items


def _bare_item(item: Any, key: str) -> Item:
    if key in _NODE_KEYS and not isinstance(item, list):
        return {"id": item}
    if key in _LINK_KEYS and isinstance(item, list) and len(item) in (2, 3):
        return dict(zip(("source", "target", "value"), item, strict=False))
    raise ValueError(f"the JSON is no node-link graph: its {key!r} hold {shown(item)}")


def _pop_ends(links: list[Item], options: ReadOptions) -> list[str | None]:
    """Each link's source and then its target."""
    if not links:
        return []
    keys = list(links[0])
    if options.source is not None and options.target is not None:
        pair = find_column(keys, options.source), find_column(keys, options.target)
    elif named := named_ends(keys):
        pair = named
    else:
        raise ValueError(
            f"the JSON's first link has {listed(keys) or 'nothing'}, but no source and target; "
            "give `source=COLUMN` and `target=COLUMN`"
        )
    return [_text(link.pop(keys[side], None)) for link in links for side in pair]


def _text(name: Any) -> str | None:
    if isinstance(name, dict):  # D3's layout puts the whole node in place of its id
        name = name.get("id", name.get("index"))
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    return None if name is None else str(name)


def _pop_ids(nodes: list[Item], ends: list[str | None]) -> tuple[list[Any], list[Any]]:
    """The nodes' ids, and the ends as those. Links give a node's key, or else its position."""
    keys = [key for name in _ID_KEYS for node in nodes[:1] for key in node if key.lower() == name]
    wanted = set(ends) - {None}
    positions = list(map(str, range(len(nodes))))

    def column(key: str) -> list[str | None]:
        return [_text(node.get(key)) for node in nodes]

    def pop(key: str) -> list[str | None]:
        return [_text(node.pop(key, None)) for node in nodes]

    fitting = [key for key in keys if wanted <= set(column(key))]
    if wanted <= set(positions) and not any(key.lower() in _ID_KEYS[:2] for key in fitting):
        naming = [key for key in keys if len(set(column(key)) - {None}) == len(nodes)]
        ids = pop(naming[0]) if naming else list(positions)
        if naming and ids != positions and any(str(name).isdecimal() for name in ids):
            note(f"took the links' numbers for positions in the list of nodes, not {naming[0]!r}")
        return ids, [end and ids[int(end)] for end in ends]
    fitting = fitting or [key for key in nodes[0] if wanted <= set(column(key))] or keys
    return pop(fitting[0]) if fitting else list(positions), ends


def lines(network: Network) -> Iterator[str]:
    texts, changed = name_texts(network), set[str]()
    names = [
        name if type(name) is int else text
        for name, text in zip(network.names.tolist(), texts, strict=True)
    ]
    nodes = to_records(renamed(network.node_columns, ["id"], "JSON"), network.n)
    edges = to_records(renamed(network.weighted_columns, ("source", "target"), "JSON"), network.m)
    ends = zip(network.u.tolist(), network.v.tolist(), edges, strict=True)

    def array(records: Iterable[dict[str, Any]]) -> Iterator[str]:
        for i, record in enumerate(records):
            yield f"{',' * (i > 0)}\n  {_dumped(record, changed)}"

    attributes = _dumped(network.attributes, changed)
    yield f'{{"directed": false, "multigraph": false, "graph": {attributes},\n"nodes": ['
    yield from array({"id": name, **node} for name, node in zip(names, nodes, strict=True))
    yield '\n],\n"edges": ['
    yield from array({"source": names[u], "target": names[v], **edge} for u, v, edge in ends)
    yield "\n]}\n"
    if changed:
        note(f"JSON cannot hold values of {listed(sorted(changed))}, which were written as text")


def _dumped(record: dict[str, Any], changed: set[str]) -> str:
    """The keys whose values JSON lacks, such as NaN or a date, go to ``changed``."""
    if (text := _strict_json(record)) is not None:
        return text
    unfit = {key: str(value) for key, value in record.items() if _strict_json(value) is None}
    changed.update(unfit)
    return json.dumps(record | unfit)


def _strict_json(value: Any) -> str | None:
    try:
        return json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        return None
