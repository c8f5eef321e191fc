"""Write a graph to a file."""

import os
from typing import Any

from nx_uga._support.arguments import check_choice
from nx_uga._support.messages import note
from nx_uga.adapters import adapt
from nx_uga.files.formats.delimited import node_lines
from nx_uga.files.formats.parquet import parquet_names, write_parquet
from nx_uga.files.formats.registry import DELIMITERS, FORMATS, by_suffix
from nx_uga.files.model.network import Network
from nx_uga.files.model.values import renamed
from nx_uga.files.raw.streams import format_suffix, write_text, writing_to

TABLES = (*DELIMITERS, "parquet")
WRITTEN = [name for name, format in FORMATS.items() if format.write]


def write_graph(G: Any, path: Any, format: str | None = None, *, weight: Any = "weight") -> None:
    """Write a graph of any kind. The file is replaced whole, or not at all.

    Parameters
    ----------
    G : graph
        Any graph that `spectral_sparsify` takes. The same input rules apply: loops and zero weights
        are left out, and parallel edges add.
    path : path or open binary file
        Its suffix gives the format. A further ``.gz``, ``.bz2``, ``.xz`` or ``.zip`` compresses.
    format : str, optional
        One of "csv", "tsv", "edgelist", "parquet", "mtx", "graphml", "gexf", "gml", "pajek",
        "json", "ncol".
    weight : hashable or None
        The edge attribute with the weights, which are written as ``weight``. None makes all 1.

    Raises
    ------
    ValueError
        For an unknown format, a bad weight, or a node name that the format cannot hold.

    Warns
    -----
    UserWarning
        For whatever else the format cannot hold, such as isolated nodes in an edge list.

    Notes
    -----
    In an edge list, names are quoted where they need it, and text that a spreadsheet would run as a
    formula gets a leading apostrophe. `read_graph` takes that off again; other readers keep it.

    Matrix Market has the names in comments. Pajek cannot hold a quote in a name, so gets ``&#34;``.
    JSON has the key ``edges``, as NetworkX 3.6 expects; older ones need ``node_link_graph(data,
    edges="edges")``.

    Examples
    --------
    >>> import io, networkx as nx, nx_uga
    >>> file = io.BytesIO()
    >>> nx_uga.write_graph(nx.Graph([("=1+1", "b", {"weight": 2})]), file, "csv")
    >>> file.getvalue().decode().split()
    ['source,target,weight', "'=1+1,b,2.0"]
    """
    format = output_format(path, format)
    adapter = adapt(G, weight)
    if (listed := _listed_edges(adapter.source)) > adapter.graph.m:
        note(
            f"{listed:,} edges were written as {adapter.graph.m:,}: loops and zero weights are "
            "left out, and parallel edges add"
        )
    write_network(Network.from_contents(adapter.contents()), path, format)


def _listed_edges(G: Any) -> int:
    for method in ("number_of_edges", "ecount", "num_edges"):
        if hasattr(type(G), method):
            return getattr(G, method)()
    if hasattr(type(G), "diagonal"):
        return int(((G != 0).sum() + (G.diagonal() != 0).sum()) // 2)
    return len(G)


def output_format(path: Any, format: str | None) -> str:
    if format is not None and format != "xlsx":
        return check_choice("format", format, WRITTEN)
    name = str(getattr(path, "name", "")) if hasattr(path, "write") else os.fsdecode(path)
    found = format or by_suffix(format_suffix(name))
    if found == "xlsx":
        raise ValueError("Excel files are read but not written; write .csv, which Excel opens")
    if found is None:
        suffixes = ", ".join(FORMATS[known].suffixes[0] for known in WRITTEN)
        raise ValueError(f"cannot tell what format to write from {name!r}; end it in {suffixes}")
    return found


def write_network(network: Network, path: Any, format: str) -> None:
    write = FORMATS[format].write
    assert write is not None
    with writing_to(path) as stream:
        write(network, stream)


def write_nodes(network: Network, path: Any, format: str) -> None:
    """The nodes' attributes: a table of them, or the whole graph in a format that holds graphs."""
    if format not in TABLES:
        return write_network(network, path, format)
    columns = renamed(network.node_columns, ["node"], "the table")
    with writing_to(path) as stream:
        if format == "parquet":
            write_parquet({"node": parquet_names(network), **columns}, stream, {})
        else:
            write_text(node_lines(network, columns, DELIMITERS[format]), stream)
