"""Read a graph from a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from nx_uga._support.arguments import check_choice
from nx_uga._support.messages import shortened
from nx_uga.core.runtime.memory import total_memory
from nx_uga.core.types import Report, silent
from nx_uga.files.formats.registry import FORMATS, binary_format, text_format
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.encoding import plain_text
from nx_uga.files.raw.limits import NETWORKX_BYTES
from nx_uga.files.raw.streams import format_suffix, read_bytes
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.merging import to_network
from nx_uga.tables.network import Network
from nx_uga.tables.node_table import id_column, with_nodes


def read_graph(
    path: Any,
    format: str | None = None,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = "auto",
    merge: str = "auto",
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    signed: bool = False,
    nodes: Any = None,
) -> Any:
    """Read a file as a simple, weighted graph, which is undirected unless you ask otherwise.

    The format, compression, encoding, delimiter and header are found from the content. Nodes are
    integers if all are written as integers, and otherwise text as typed.

    Parameters
    ----------
    path : path or open file
        It may be compressed with gzip, bzip2 or xz, or be inside a zip or tar archive.
    format : str, optional
        "csv", "tsv", "edgelist", "parquet", "xlsx", "mtx", "graphml", "gexf", "gml", "pajek",
        "json", "cyjs", "jsonl" or "ncol". An "edgelist" has spaces or tabs between its columns.
    source, target : str or int, optional
        The columns of the nodes, by name or by number, counted from 1.
    weight : str, int or None
        The column or attribute whose values become ``"weight"``. By default it is one named like a
        weight, or an unnamed third column that does not look like times. None ignores weights.
    merge : {"auto", "sum", "mean", "max", "min"}
        What becomes of the weights of rows for the same pair. With "auto" they add, except that
        the two directions count once if they agree wherever both are listed.
    header : bool, optional
        Whether the table's first row names its columns.
    delimiter : str, optional
        One character, or "tab", or "space" for any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark of the weights.
    encoding : str, optional
        The name of the text's encoding, such as "cp1251".
    directed : bool, optional
        Keep direction: each row leads from its source to its target, and a matrix's rows send. An
        edge that the file calls undirected becomes two arcs.
    signed : bool
        Whether weights may be negative.
    nodes : path or open file, optional
        A table of nodes, in CSV or other text, Excel, Parquet or JSON Lines. Its column ``id``, or
        else its first, names the nodes, and the others become their attributes. An id in no edge
        is kept as a node.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        With the file's attributes, and without its self-loops and edges of weight 0.

    Raises
    ------
    ValueError
        If the file is damaged, ambiguous or too large. The message names the line or the option.

    Warns
    -----
    UserWarning
        For each guess, and for whatever was merged or left out.

    Notes
    -----
    The manual's page "How a file is read" has every rule, and the limits on size.

    Examples
    --------
    >>> import io, nx_uga
    >>> G = nx_uga.read_graph(io.StringIO("From;To;Weight\\n007;Ann Lee;2,5\\n"))
    >>> list(G.edges(data=True))
    [('007', 'Ann Lee', {'weight': 2.5})]
    """
    from nx_uga.adapters.networkx import NetworkXAdapter

    options = ReadOptions(
        format=format, source=source, target=target, weight=weight, merge=merge, header=header,
        delimiter=delimiter, decimal=decimal, encoding=encoding, directed=directed, signed=signed,
        nodes=nodes,
    )  # fmt: skip
    network = read_network(path, options)
    if NETWORKX_BYTES * (network.n + network.m) > total_memory():
        raise ValueError(
            f"a NetworkX graph of {network.n:,} nodes and {network.m:,} edges does not fit in "
            "memory; the command nx-uga works on the file without one"
        )
    return NetworkXAdapter.build(network.in_order())


def read_network(path: Any, options: ReadOptions, report: Report = silent) -> Network:
    with naming(path):
        network = to_network(read_rows(path, options, report), options)
    return with_node_file(network, options)


def read_rows(path: Any, options: ReadOptions, report: Report = silent) -> EdgeRows:
    data, format = unpacked(path, options)
    if not data or data.isspace():
        raise ValueError("the file is empty")
    if options.split is not None and FORMATS[format].table is None:
        raise ValueError(f"--split is for a table, and this is a {format} file")
    if format == "csv":  # which settles a doubt about the delimiter
        options = replace(options, format=format)
    return FORMATS[format].read(data, options, report)


def with_node_file(network: Network, options: ReadOptions) -> Network:
    """Joins the table ``options.nodes``, if there is one. It has the edges' encoding."""
    if options.nodes is None:
        return network
    with naming(options.nodes):
        data, format = unpacked(options.nodes, ReadOptions(encoding=options.encoding))
        if (read := FORMATS["jsonl" if format == "json" else format].table) is None or not data.strip():
            raise ValueError("the nodes must be a table, as in CSV, Excel, Parquet or JSON Lines")
        # A row with an id is the header, even below a title.
        own = ReadOptions(format=format if format == "csv" else None, project="id", header=True)
        table = read(data, own, silent)
        first = table.names[id_column(table)]
        if table.delimiter and first != "id" and first in map(str, network.names.tolist()):
            table = read(data, replace(own, header=False), silent)
        return with_nodes(network, table, options.decimal)


def unpacked(path: Any, options: ReadOptions) -> tuple[bytes, str]:
    """The file's content, in UTF-8 if it is text, and its format."""
    data, name = read_bytes(path)
    suffix = format_suffix(name)
    format = options.format or binary_format(data, suffix)
    if format is None or FORMATS[check_choice("format", format, FORMATS)].is_text:
        data = plain_text(data, options.encoding)
    return data, format or text_format(data, suffix)


@contextmanager
def naming(path: Any) -> Iterator[None]:
    """Puts the file's name before what is wrong with it."""
    try:
        yield
    except ValueError as error:
        label = getattr(path, "name", "input") if hasattr(path, "read") else os.fsdecode(path)
        raise ValueError(f"{label}: {shortened(str(error))}") from None
