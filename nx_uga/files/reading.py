"""Read a graph from a file."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from nx_uga._support.arguments import check_choice
from nx_uga._support.messages import shortened
from nx_uga.core.runtime.memory import total_memory
from nx_uga.core.types import Report, silent
from nx_uga.files.formats.registry import FORMATS, binary_format, text_format
from nx_uga.files.model.merging import to_network
from nx_uga.files.model.network import Listing, Network
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.encoding import plain_text
from nx_uga.files.raw.limits import NETWORKX_BYTES
from nx_uga.files.raw.streams import format_suffix, read_bytes

Model = TypeVar("Model")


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
) -> Any:
    """Read a file as a simple, undirected, weighted graph.

    The format, compression, encoding, delimiter and header are found from the content. Nodes are
    integers if all are written as integers, and otherwise text as typed.

    Parameters
    ----------
    path : path or open file
        It may be compressed with gzip, bzip2 or xz, or be inside a zip or tar archive.
    format : str, optional
        "csv", "tsv", "edgelist", "parquet", "xlsx", "mtx", "graphml", "gexf", "gml", "pajek",
        "json" or "ncol". An "edgelist" has spaces or tabs between its columns.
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

    Returns
    -------
    networkx.Graph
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
    **Columns.** The nodes' columns are a pair such as ``from`` and ``to`` or ``user_a`` and
    ``user_b``, in any case; else the first two. The weights' column is named like ``weight``,
    ``value`` or ``count``. The header is judged from the first rows, and may stand in the last
    comment above them.

    Of three or more columns, a first that counts 0, 1, 2, ... or 1, 2, 3, ... may number the rows,
    or be the nodes of a path or a tree. Unless the header names the nodes' columns, the next two
    decide. If both are text, or integers that are clearly the same nodes, column 1 is skipped, with
    a note. If they are a path, or numbers and then fractions, text or one weight for all, it is the
    source. Otherwise it is the source, with a note on how to skip it.

    **Delimiter.** It is a tab, semicolon, comma, bar, or run of spaces, and never inside quotes. If
    several could part the columns, a header such as ``source,target`` decides; else the one that
    puts some name in both of the first two columns. So the lines ``TP53|7157 MDM2|4193`` and
    ``MDM2|4193 EGFR|1956`` are split at their spaces. If nothing decides between spaces and another
    character, as in ``Ann Lee,Rome``, a ``.csv`` file is split at that character, and any other
    gets an error that asks for the delimiter.

    **Encoding.** UTF-8, UTF-16, UTF-32, or what an XML file declares; else Windows-1252, with a
    note.

    **Read in silence:**

    - A byte-order mark, CRLF, empty rows, spaces round cells, and comments (``#``, ``%``) above the
      table.
    - Empty columns on the left, which are not counted unless ``source`` is given.
    - Names as typed: ``NA``, ``null``, ``007``, ``7`` and ``1e3`` are five nodes. Integer nodes are
      in ascending order.
    - GML and Pajek nodes are named by their labels if those all differ, and else by their ids. A
      JSON link may give a node's id, its name or its position in the list.
    - A KONECT ``bip`` file, a rectangular Matrix Market file, or two Neo4j id spaces that overlap
      get the nodes ``L1``, ``L2``, ... and ``R1``, ``R2``, ...

    **Read with a note:**

    - A title above the table, or comments among its rows, are skipped.
    - An empty weight is 1. Self-loops and weights of 0 are left out.
    - Repeated pairs are merged, and keep the other attributes of their first row.
    - Names that look alike, as ``Bob`` and ``bob``, ``NaN`` among numbers, or ``1.2E+17``, stay as
      typed.
    - A square table in text, Excel or Parquet, labelled alike on both sides, only on top, or not at
      all, is an adjacency matrix, in which ``NA`` is no edge. With names only on top and fewer than
      12 nodes, it must be symmetric or have a zero diagonal.
    - Text or Excel with labelled rows of 0 and 1, or of counts, is a table of memberships, which
      joins rows to columns.
    - In rows such as ``Ann,knows,Bob``, columns 1 and 3 are the nodes.
    - Columns such as ``user_id`` and ``movie_id`` that share numbers give one node for each number.
    - Of several networks in a Pajek file, the first is read.

    **Refused:**

    - A negative or non-numeric weight, a missing node or too many cells, by the line's number.
    - A weight such as ``1,234``, where no other settles the decimal mark.
    - What may be a table of nodes, or a list with times in column 1, unless a note will do.
    - Graphviz, DIMACS, METIS, UCINET, GDF, RDF, adjacency lists, ``.xls``, ``.ods`` and Zstandard,
      where the content or the suffix gives them away.
    - A truncated file, if it is compressed, is Parquet, Excel, XML, JSON or GML, has fewer rows
      than its header declares, or ends in a row that lacks a column. A plain edge list or a Pajek
      file that was cut in any other place cannot be told from a whole one.

    **Limits.** The memory is the least of the machine's, the container's and that of ``ulimit``.

    - A file, unpacked, may take an eighth of the memory.
    - A table needs fewer than 2³¹ rows, and 16 bytes of memory for each cell.
    - A header may declare 50,000,000 nodes. A Pajek or Matrix Market file with fewer bytes than
      nodes may declare 10,000,000, and needs 800 bytes of memory for each.
    - Archives may be 3 layers deep, XML 200 levels, and GML 50.
    - The result needs 400 bytes of memory for each node and edge. The command builds no NetworkX
      graph, so this does not bind it.

    Examples
    --------
    >>> import io, nx_uga
    >>> G = nx_uga.read_graph(io.StringIO("From;To;Weight\\n007;Ann Lee;2,5\\n"))
    >>> list(G.edges(data=True))
    [('007', 'Ann Lee', {'weight': 2.5})]
    """
    from nx_uga.adapters.networkx import NetworkXAdapter

    options = ReadOptions(
        format, source, target, weight, merge, header, delimiter, decimal, encoding
    )
    network = read_network(path, options)
    if NETWORKX_BYTES * (network.n + network.m) > total_memory():
        raise ValueError(
            f"a NetworkX graph of {network.n:,} nodes and {network.m:,} edges does not fit in "
            "memory; the command nx-uga works on the file without one"
        )
    return NetworkXAdapter.build(network.contents())


def read_network(path: Any, options: ReadOptions, report: Report = silent) -> Network:
    return read_as(to_network, path, options, report)


def read_as(
    model: Callable[[Listing, ReadOptions], Model],
    path: Any,
    options: ReadOptions,
    report: Report = silent,
) -> Model:
    """What ``model`` makes of the file's rows. Its errors, too, name the file."""
    if options.format is not None:
        check_choice("format", options.format, FORMATS)
    try:
        data, name = read_bytes(path)
        suffix = format_suffix(name)
        format = options.format or binary_format(data, suffix)
        if format is None or FORMATS[format].is_text:
            data = plain_text(data, options.encoding)
        if not data or data.isspace():
            raise ValueError("the file is empty")
        format = format or text_format(data, suffix)
        if format == "csv":  # which settles a doubt about the delimiter
            options = replace(options, format=format)
        return model(FORMATS[format].read(data, options, report), options)
    except ValueError as error:
        label = getattr(path, "name", "input") if hasattr(path, "read") else os.fsdecode(path)
        raise ValueError(f"{label}: {shortened(str(error))}") from None
