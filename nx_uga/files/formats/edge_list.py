"""Delimited edge lists: CSV, TSV, and those of SNAP, KONECT and NetworkX."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from nx_uga._support.messages import note, shown
from nx_uga.adapters.column_names import (
    choose_ends,
    declares_two_kinds,
    find_column,
    is_weight_name,
)
from nx_uga.core.runtime import run_together
from nx_uga.core.types import Indices, Report
from nx_uga.files.formats.adjacency_table import as_matrix, as_memberships
from nx_uga.files.formats.dict_rows import dict_columns, dict_delimiter, with_quoted_dicts
from nx_uga.files.model.names import kept_apart, number_integers, number_texts, two_sided, undefused
from nx_uga.files.model.network import Columns, Listing, objects
from nx_uga.files.model.odd_names import note_odd_names
from nx_uga.files.model.weights import choose_weight
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.cells import Cells
from nx_uga.files.raw.splitting import split_cells
from nx_uga.files.sniffing.declared_sizes import check_declared_size, konect_kind, without_size_line
from nx_uga.files.sniffing.delimiters import without_margin
from nx_uga.files.sniffing.layout import Layout, find_layout
from nx_uga.files.sniffing.node_columns import (
    check_guessed_ends,
    is_triples,
    note_table_of_nodes,
    note_two_kinds,
)
from nx_uga.files.sniffing.projected_columns import with_projected_ends
from nx_uga.files.sniffing.row_numbers import has_row_numbers
from nx_uga.files.sniffing.weight_column import weight_column

_FLOATED_INTEGER = re.compile(r"\d{1,15}\.0+|\d\.\d{18}e\+\d\d")


def read(
    data: bytes,
    options: ReadOptions,
    report: Report,
    layout_of: Callable[[bytes, ReadOptions], Layout] = find_layout,
) -> Listing:
    if before_dicts := dict_delimiter(data):
        options = replace(options, delimiter=options.delimiter or before_dicts)
        data = with_quoted_dicts(data)
    elif options.source is None:
        data = without_margin(data)
    layout = layout_of(data, options)
    cells = split_cells(
        data, layout.start, layout.delimiter, max(layout.width, 2), layout.hash_names, report
    )
    matrix_of = as_matrix if options.project is None else as_memberships
    if options.source is None and (matrix := matrix_of(cells, layout.header)):
        return matrix
    cells = without_size_line(cells, layout) if options.header is None else cells
    if not layout.is_part:
        check_declared_size(layout.comments, len(cells))
    kind = konect_kind(layout.comments)
    names = _distinct(layout.header or [f"column{i + 1}" for i in range(cells.width)])
    if options.project is not None:
        options = with_projected_ends(names, options)
    if numbered := options.source is None and not kind and _is_numbered(cells, names, options):
        names[0], ends = "", (1, 2)
    elif options.source is None and not before_dicts and is_triples(cells, layout.header):
        ends = 0, 2
    else:
        ends = choose_ends(layout.header or names, options.source, options.target)
    third = f"column{3 + numbered}"  # where a list without a header has its weights
    tasks: list = [
        partial(_ends_listing, cells, ends, layout, kind == "bip")
        if options.project is None
        else partial(_nodes_and_groups, cells, ends, layout.header),
        partial(_other_columns, cells, names, ends, third, options, before_dicts is not None),
    ]
    listing, columns = run_together(tasks, len(cells))
    listing.edge_columns, listing.directed, listing.ends = columns, kind == "asym", ends
    if before_dicts and third in columns:
        listing.edge_columns = dict_columns(columns[third], cells.place)
        listing.weight = choose_weight(listing.edge_columns, options.weight)
        return listing
    if options.source is None:
        check_guessed_ends(listing, cells, layout, ends, konect=kind is not None)
    listing.weight = weight_column(listing, cells, names, layout, ends, options)
    if options.source is None and not kind:
        note_table_of_nodes(listing, layout.header)
    note_two_kinds(listing, names)
    for name, values in columns.items():
        if name != listing.weight and np.ma.is_masked(values):
            columns[name] = objects(values.tolist())
    return listing


def _is_numbered(cells: Cells, names: list[str], options: ReadOptions) -> bool:
    """Other lists are spared the parsing of a column."""
    span = len(cells) > 2 and (cells.cell(0, 0), cells.cell(len(cells) - 1, 0))
    if span not in (("0", str(len(cells) - 1)), ("1", str(len(cells)))):
        return False
    return has_row_numbers(names, partial(cells.values, decimal=options.decimal))


def _distinct(names: list[str]) -> list[str]:
    """Names for all columns but that of the row numbers."""
    names = [undefused(name) or f"column{i + 1}" * (i > 0) for i, name in enumerate(names)]
    return [f"{name}_{i + 1}" if name in names[:i] else name for i, name in enumerate(names)]


def _other_columns(
    cells: Cells,
    names: list[str],
    ends: tuple[int, int],
    third: str,
    options: ReadOptions,
    with_dicts: bool,
) -> Columns:
    likely_weights = []
    if options.weight == "auto":
        likely_weights = [name for name in names if name == third or is_weight_name(name)]
    elif options.weight is not None and not with_dicts:
        likely_weights = [names[find_column(names, options.weight)]]
    columns = {}
    for column, name in enumerate(names):
        if column not in ends and (name or name in likely_weights):
            parse = cells.measures if name in likely_weights else cells.values
            if (values := parse(column, options.decimal)) is not None:
                columns[name] = values
    return columns


def _ends_listing(cells: Cells, ends: tuple[int, int], layout: Layout, bipartite: bool) -> Listing:
    listing = _named_nodes(cells, ends, layout.header)
    if layout.header and declares_two_kinds(*(layout.header[end] for end in ends)):
        # Names that cannot be mixed up stay as they are.
        bipartite = layout.is_part or len(np.intersect1d(listing.u, listing.v)) > 0
    if not bipartite:
        return listing
    (left, u, _), (right, v, _) = (number_integers(side, side) for side in (listing.u, listing.v))
    return two_sided(listing.names[left], listing.names[right], u, v, cells.place)


def _nodes_and_groups(cells: Cells, ends: tuple[int, int], header: list[str] | None) -> Listing:
    """Each column has names of its own. A group's may be empty."""
    nodes = _named_nodes(cells, (ends[0], ends[0]), header)
    if (numbers := cells.integers(ends[1])) is not None:
        groups, v, _ = number_integers(numbers, numbers)
    else:
        texts, (codes,) = cells.words(ends[1])
        groups, v, _ = number_texts(texts, codes, codes)
    return kept_apart(nodes.names, groups, nodes.u, v, cells.place)


def _named_nodes(cells: Cells, ends: tuple[int, int], header: list[str] | None) -> Listing:
    source, target = run_together([partial(cells.integers, end) for end in ends], len(cells))
    if source is not None and target is not None:
        return Listing(*number_integers(source, target), cells.place)
    texts, (u, v) = cells.words(*ends)
    _check_filled(cells, texts, u, v)
    if header:
        _check_one_header(cells, header, ends, texts, u)
    _restore_integers(texts, u, v)
    listing = Listing(*number_texts(texts, u, v), cells.place)
    note_odd_names(listing.names)
    return listing


def _check_filled(cells: Cells, texts: list[str], u: Indices, v: Indices) -> None:
    if "" not in texts:
        return
    empty = texts.index("")
    row = int(np.argmax((u == empty) | (v == empty)))
    content = " ".join(filter(None, cells.row(row)))
    remedy = "complete or delete that line"
    if row == 0:
        remedy += ", or see `delimiter=CHAR`, `source=COLUMN` and `target=COLUMN`"
    raise ValueError(
        f"{cells.place(row)} has no {'source' if u[row] == empty else 'target'}, "
        f"only {shown(content)}; {remedy}"
    )


def _check_one_header(
    cells: Cells, header: list[str], ends: tuple[int, int], texts: list[str], u: Indices
) -> None:
    """Files that were joined end to end repeat theirs."""
    if all(header[end] in texts for end in ends):
        for row in np.flatnonzero(u == texts.index(header[ends[0]])).tolist():
            if cells.row(row)[: len(header)] == header:
                raise ValueError(f"{cells.place(row)} repeats the header; delete it")


def _restore_integers(texts: list[str], u: Indices, v: Indices) -> None:
    """pandas and NumPy write a whole column of integers as floats, such as 2.0."""
    floated: list[int] = []
    for side in (u, v):
        if _is_floated_integer(texts[side[0]]):
            used = np.flatnonzero(np.bincount(side)).tolist()
            floated += used if all(_is_floated_integer(texts[i]) for i in used) else []
    if floated:
        note(f"read names such as {texts[floated[0]]!r} as whole numbers")
    for i in floated:
        texts[i] = str(int(float(texts[i])))


def _is_floated_integer(text: str) -> bool:
    return bool(_FLOATED_INTEGER.fullmatch(text)) and float(text).is_integer()
