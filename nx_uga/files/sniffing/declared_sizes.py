"""The size that an edge list declares for itself."""

import re

from nx_uga._support.messages import note
from nx_uga.files.raw.cells import Cells
from nx_uga.files.raw.limits import check_declared_nodes, check_declared_rows
from nx_uga.tables.nodes import INTEGER

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_KONECT_SIZE = re.compile(r"%\s*(\d+)\s+(\d+)\s+(\d+)")
_SNAP_SIZE = re.compile(r"#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)")


def konect_kind(comments: dict[int, str]) -> str | None:
    return next((found[1] for found in map(_KONECT.match, comments.values()) if found), None)


def check_declared_size(comments: dict[int, str], rows: int) -> None:
    """Holds the file to the size that its comments declare."""
    is_konect = konect_kind(comments) is not None
    for line, text in comments.items():
        if is_konect and (found := _KONECT_SIZE.fullmatch(text)):
            check_declared_nodes(max(int(found[2]), int(found[3])), line)
            check_declared_rows(int(found[1]), rows, line)
        elif found := _SNAP_SIZE.match(text):
            check_declared_nodes(int(found[1]), line)
            if rows and int(found[2]) == 2 * rows:
                note(
                    f"line {line} declares {2 * rows:,} edges but the file has {rows:,}: "
                    "either that line counts both directions, or the file is truncated"
                )
            else:
                check_declared_rows(int(found[2]), rows, line)


def without_size_line(cells: Cells) -> Cells:
    """Some lists start with their numbers of nodes and edges."""
    if cells.header or len(cells) <= 10 or cells.width > 10:
        return cells
    first = [text for text in cells.row(0) if text]
    if not all(map(INTEGER.fullmatch, first)) or first[-1] != str(len(cells) - 1):
        return cells
    rest = cells.without_first_row()
    source, target = rest.integers(0), rest.integers(1)
    if source is None or target is None or int(first[0]) < max(source.max(), target.max()):
        return cells
    check_declared_nodes(int(first[0]), cells.lines[0])
    note(f"took {cells.place(0)} for the graph's size; if it is an edge, give `header=False`")
    return rest
