"""Which of an edge list's columns hold its nodes, where it does not say."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import note, shown
from nx_uga.adapters.column_names import key_of, named_ends, suggests_two_kinds
from nx_uga.core.types import Indices
from nx_uga.files.model.names import INTEGER
from nx_uga.files.model.network import Listing
from nx_uga.files.model.weights import (
    looks_like_time,
    rises_with_rows,
)
from nx_uga.files.options import SPACES
from nx_uga.files.raw.cells import Cells
from nx_uga.files.sniffing.delimiters import is_number
from nx_uga.files.sniffing.layout import Layout
from nx_uga.files.sniffing.row_numbers import BEYOND_CHANCE, has_cycle

_ASK_FOR_ENDS = "give `source=COLUMN` and `target=COLUMN`"
_MAYBE_NODES = f"so this may be a table of nodes; if it does list edges, {_ASK_FOR_ENDS}"
_VERB = re.compile(r"rel|pred|verb|type|interaction|action|edge|link|role")
_ATTRIBUTE = re.compile(r"label|cluster|community|class|group|category|type|colou?r|age|degree")
_PLAIN_ENDS = ([int, int], [str, str])


def check_guessed_ends(
    listing: Listing, cells: Cells, layout: Layout, ends: tuple[int, int], konect: bool
) -> None:
    """Refuses a table whose first two columns may well not be the nodes."""
    if layout.header:
        if cells.width > 2 and not named_ends(layout.header):
            source, target = (layout.header[end] for end in ends)
            note(f"took {source!r} and {target!r} for the nodes; if not, {_ASK_FOR_ENDS}")
        return
    if konect or f"column{ends[1] + 2}" not in listing.edge_columns:
        return
    if cells.width - ends[0] > 4:
        raise ValueError(f"the table has {cells.width} columns and no header; {_ASK_FOR_ENDS}")
    if ends != (0, 1):  # after the row numbers, or round a verb
        return
    sample = range(min(len(cells), 5000))
    first, second, third = (cells.head(column, len(sample)) for column in range(3))
    counts = any(first == [str(start + row) for row in sample] for start in (0, 1))  # as in a tree
    if not counts:
        _check_other_pairs(first, second, third)
    if all(map(INTEGER.fullmatch, first)) and max(map(int, first)) > 1e8:
        times = [_is_time(column) for column in (first, second)]
        if times == [True, False]:
            raise ValueError(f"column 1 looks like times, not nodes; {_ASK_FOR_ENDS}")
    worded = [row for row, text in enumerate(third) if text and not text[0].isdigit()]
    worded = [row for row in worded if not is_number(third[row])]
    if layout.delimiter == SPACES and 2 * len(worded) > len(third):
        raise ValueError(
            f"{cells.place(worded[0])} has the third word {shown(third[worded[0]])}, which is not "
            f"a weight; put quotes round names that hold spaces, or {_ASK_FOR_ENDS}"
        )


def _check_other_pairs(first: list[str], second: list[str], third: list[str]) -> None:
    """Column 3 may be an end, after a time or a relation's number."""
    apart = _overlap(first, second) < 0.1
    if apart and _overlap(second, third) > 0.4 and len(set(third)) >= 10:
        raise ValueError(f"columns 2 and 3 look like the nodes, not 1 and 2; {_ASK_FOR_ENDS}")
    timed = apart and _outruns(first, second + third)
    for number, other in ((2, second), (1, first)):
        if len(third) < 4 or _overlap(other, third) < 0.2 or any(map(str.__eq__, other, third)):
            continue
        # A weight would now and then equal a node of its own row.
        expected = sum(map(Counter(other).__getitem__, third)) / len(third)
        if timed or expected > BEYOND_CHANCE:
            note(
                f"columns {number} and 3 look like the nodes, not 1 and 2; "
                f"if they are, give `source={number}` and `target=3`"
            )
            return


def _outruns(clock: list[str], nodes: list[str]) -> bool:
    """Whether a column never falls, and rises well beyond the numbers of these nodes."""
    if not all(map(is_number, clock)):
        return len(set(clock)) > 2 and all(text[:1].isdigit() for text in clock)  # dates
    times = [float(text.replace(",", ".")) for text in clock]
    most = max(map(int, filter(INTEGER.fullmatch, nodes)), default=0)
    return len(set(times)) > 2 and times == sorted(times) and times[-1] > 3 * most


def is_triples(cells: Cells, header: list[str] | None) -> bool:
    """Whether the rows read as ``Ann,knows,Bob``, with a verb between the nodes."""
    if cells.width < 3 or (header and (named_ends(header) or not _VERB.search(key_of(header[1])))):
        return False
    first, second, third = (cells.head(column, 5000) for column in range(3))
    verbs, nodes = set(second), {*first, *third}
    if verbs & nodes or len(verbs) >= len(nodes) or any(map(is_number, verbs)) or "" in nodes:
        return False
    if any(map(INTEGER.fullmatch, third[:1])):  # as in: a document's number, a word, its count
        if _overlap(first, third) < 0.3 or any(map(str.__eq__, first, third)):
            return False
    elif not _overlap(first, third):
        return False
    note("took columns 1 and 3 for the nodes, and column 2 for their relation; see `source=COLUMN`")
    return True


def note_two_kinds(listing: Listing, header: Sequence[str]) -> None:
    """Tells if a user and a film have become one node, since they have one number."""
    assert listing.ends is not None
    source, target = (header[end] for end in listing.ends)
    if listing.names.dtype != object and suggests_two_kinds(source, target):
        left, right = _rows_of_each_name(listing)
        if (left * right).any():
            note(
                f"{source!r} and {target!r} look like two kinds of node, but a number in both was "
                "read as one node; --project COLUMN and nx_uga.projection keep the kinds apart"
            )


def note_table_of_nodes(listing: Listing, header: Sequence[str] | None) -> None:
    """Tells if the two columns may be a node and its attribute."""
    assert listing.ends is not None
    m = len(listing.u)
    if not 2 < m <= len(listing.names) or (header and named_ends(header) == listing.ends):
        return
    left, right = _rows_of_each_name(listing)
    if left.max() > 1 or right.max() == m:  # the second is a star
        return
    kinds = [_kind(listing.names[end[:100]]) for end in (listing.u, listing.v)]
    if listing.weight is not None and kinds[1] is not float:
        return
    if not (left * right).any():
        if header or listing.edge_columns or listing.ends[0] or kinds not in _PLAIN_ENDS:
            note(f"no name is in both columns, and none is twice in the first, {_MAYBE_NODES}")
    elif (header and _ATTRIBUTE.fullmatch(key_of(header[listing.ends[1]]))) or (
        5 * np.count_nonzero(right) <= m and has_cycle(listing.u, listing.v)  # so it is no tree
    ):
        note(f"each name in the first column has one label in the second, {_MAYBE_NODES}")


def _rows_of_each_name(listing: Listing) -> list[Indices]:
    return [np.bincount(end, minlength=len(listing.names)) for end in (listing.u, listing.v)]


def _kind(names: NDArray[Any]) -> type:
    texts = list(map(str, names.tolist()))
    if not all(map(is_number, texts)):
        return str
    return float if any("." in text for text in texts) else int


def _overlap(one: list[str], other: list[str]) -> float:
    return len(set(one) & set(other)) / len(set(one) | set(other))


def _is_time(texts: list[str]) -> bool:
    if not all(map(INTEGER.fullmatch, texts)):
        return False
    values = np.array(texts).astype(np.int64)
    return looks_like_time(values) or rises_with_rows(values)
