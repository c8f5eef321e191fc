"""A table that is a matrix, of adjacencies or of memberships, and not an edge list."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import counted, note
from nx_uga.adapters.column_names import is_weight_name, key_of, named_ends
from nx_uga.core.types import Indices
from nx_uga.files.model.names import kept_apart, number_texts
from nx_uga.files.model.network import Listing, objects
from nx_uga.files.raw.cells import Cells
from nx_uga.files.sniffing.delimiters import is_number

_CORNER = 12  # the rows and columns that are looked at; a square edge list has fewer
_MISSING = {"NA", "NaN", "nan", "<NA>", "NULL", "null", "None", "N/A", "#N/A"}
_TRUTHS = {"True": "1", "TRUE": "1", "False": "0", "FALSE": "0"}


def as_matrix(cells: Cells, header: list[str] | None) -> Listing | None:
    """None unless the table is square and labelled alike, or is one of memberships."""
    n = len(cells)
    if header and n == cells.width - 1:
        labels = cells.head(0, n)
        if same_labels(labels, header[1:]):
            return _listing(cells, labels, header[1:])
        if n > 2 and len(set(labels)) == n and all(map(_is_respelled, labels, header[1:])):
            return _listing(cells, labels, labels)
    if not header and n == cells.width:
        labels = list(map(str, range(1, n + 1)))
        return _listing(cells, labels, labels) if _has_matrix_pattern(cells) else None
    if not header and n == cells.width + 1 > 3:  # names that are numbers pass for a row
        header, cells = cells.row(0), cells.without_first_row()
    if header and len(cells) == cells.width and heads_matrix(header, cells.cell):
        return _listing(cells, header, header)
    return _memberships(cells, header) if header and _has_memberships(cells, header) else None


def as_memberships(cells: Cells, header: list[str] | None) -> Listing | None:
    """A labelled matrix with its rows and its columns kept apart, or None for any other table."""
    if not header or not _has_memberships(cells, header):
        return None
    rows, weights = _nonzeros(cells, len(header) - 1)
    u, v = np.concatenate(rows), np.repeat(np.arange(len(rows)), list(map(len, rows)))
    left, row, _ = number_texts(cells.head(0, len(cells)), u, u)
    right, column, _ = number_texts(header[1:], v, v)
    listing = kept_apart(left, right, row, column, lambda i: cells.place(u[i]))
    listing.edge_columns, listing.weight = {"weight": np.concatenate(weights)}, "weight"
    listing.side_names = header[:1]
    return listing


def same_labels(rows: list[str], columns: list[str]) -> bool:
    return set(rows) == set(columns) and len(set(rows)) == len(rows) >= 2


def heads_matrix(names: list[str], cell: Callable[[int, int], str]) -> bool:
    """Whether the names above a square without row labels are those of nodes."""
    n, size = len(names), min(len(names), _CORNER)
    rows = [tuple(cell(i, j) for j in range(size)) for i in range(size)]
    words = sum(not _is_zero(text) and not is_number(text) for row in rows for text in row)
    # Fewer than fill a column are bad weights, which will be refused with their line.
    if words >= size or "" in names or len(set(names)) < n:
        return False
    if n < _CORNER and named_ends(names, weak=n == 2):
        return False
    hollow = all(_is_zero(rows[i][i]) for i in range(size))
    return hollow or n >= _CORNER or (n > 2 and rows == list(zip(*rows, strict=True)))


def matrix_listing(
    labels: list[str],
    names: list[str],
    rows: list[Indices],
    weights: list[NDArray[Any]],
    place: Callable[[int], str],
) -> Listing:
    """The column ``names[j]`` has ``weights[j]`` in ``rows[j]``, and else zeros."""
    note(f"read the table as the adjacency matrix of {counted(len(labels), 'node')}")
    return _entries(labels, names, rows, weights, place)


def _entries(
    labels: list[str],
    names: list[str],
    rows: list[Indices],
    weights: list[NDArray[Any]],
    place: Callable[[int], str],
) -> Listing:
    u, v = np.concatenate(rows), np.repeat(np.arange(len(names)), list(map(len, rows)))
    ends = number_texts(labels + names, u, len(labels) + v)
    return Listing(
        *ends, lambda i: place(u[i]), {"weight": np.concatenate(weights)}, weight="weight"
    )


def _listing(cells: Cells, labels: list[str], names: list[str]) -> Listing:
    return matrix_listing(labels, names, *_nonzeros(cells, len(names)), cells.place)


def _memberships(cells: Cells, header: list[str]) -> Listing:
    labels, names = cells.head(0, len(cells)), header[1:]
    note(
        f"read the table as a matrix that joins its {counted(len(labels), 'row')} to its "
        f"{counted(len(names), 'column')}; if it lists edges, see `source=COLUMN`"
    )
    if any(map(is_number, set(labels) & set(names))):  # each side is counted by itself
        labels, names = [f"L{label}" for label in labels], [f"R{name}" for name in names]
    return _entries(labels, names, *_nonzeros(cells, len(names)), cells.place)


def _nonzeros(cells: Cells, count: int) -> tuple[list[Indices], list[NDArray[Any]]]:
    """The rows and the texts of the entries in each of the last ``count`` columns."""
    rows, weights = [], []
    for column in range(cells.width - count, cells.width):
        texts, (codes,) = cells.words(column)
        texts = [_TRUTHS.get(text, text) for text in texts]
        rows.append(np.flatnonzero(~np.array([_is_zero(text) for text in texts])[codes]))
        weights.append(objects(texts)[codes[rows[-1]]])
    return rows, weights


def _is_zero(text: str) -> bool:
    return text.strip("0.,") in ("", "-", "e+", "E+") or text in _MISSING


def _is_binary(texts: Iterable[str]) -> bool:
    return all(_is_zero(text) or text in ("1", "1.0", *_TRUTHS) for text in texts)


def _is_respelled(label: str, name: str) -> bool:
    """R makes the columns X1 or V1 of the label 1, and Ann.Lee of Ann Lee."""
    return key_of(name) in (key_of(prefix + label) for prefix in ("", "x", "v"))


def _has_memberships(cells: Cells, header: list[str]) -> bool:
    """Whether distinct labels stand before a block of numbers that are no nodes."""
    corner, *names = header
    if len(cells) < 2 or len(names) < 2 + bool(corner) or len(set(names) - {""}) < len(names):
        return False
    if named_ends(header, weak=False) or any(map(is_weight_name, names[:3])):
        return False
    labels, *columns = (cells.head(column, 1000) for column in range(min(cells.width, 100)))
    texts = [t for column in columns for t in column if _is_zero(t) or is_number(t) or t in _TRUTHS]
    words = len(labels) * len(columns) - len(texts)  # fewer than fill a column are bad weights
    if len(set(labels) - {""}) < len(labels) or words >= len(labels):
        return False
    if _is_binary(texts):
        return True
    # Labels that are numbers may count the rows of an edge list, or be the nodes of a tree.
    if any(map(is_number, labels)):
        return False
    if not corner and len(names) > 3 and not named_ends(header):
        return True
    is_sparse = 4 * sum(map(_is_zero, texts)) >= len(texts)
    return is_sparse and any(map(_is_zero, columns[0] + columns[1]))


def _has_matrix_pattern(cells: Cells) -> bool:
    """Three edges with a weight also make a square, and so do four with a weight and a time."""
    n = len(cells)
    if n not in (3, 4):
        return n > 4 and cells.cell(0, 0) == cells.cell(1, 1)
    rows = [tuple(cells.row(i)) for i in range(n)]
    diagonal = {rows[i][i] for i in range(n)}
    symmetric = rows == list(zip(*rows, strict=True))
    if n == 4:
        return symmetric or all(map(_is_zero, diagonal))
    triangular = any(all(map(_is_zero, row)) for row in rows)
    return sum([len(diagonal) == 1, symmetric, triangular, all(map(_is_binary, rows))]) >= 2
