"""Which of an edge list's columns holds the weights, where it does not say."""

import re

from nx_uga._support.messages import note
from nx_uga.adapters.column_names import find_column
from nx_uga.files.model.network import Listing
from nx_uga.files.model.weights import (
    choose_weight,
    looks_like_time,
    rises_with_rows,
    starts_like_counts,
)
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.cells import Cells
from nx_uga.files.sniffing.layout import Layout


def weight_column(
    listing: Listing,
    cells: Cells,
    names: list[str],
    layout: Layout,
    ends: tuple[int, int],
    options: ReadOptions,
) -> str | None:
    columns = listing.edge_columns
    if options.weight is not None and options.weight != "auto":
        name = names[find_column(names, options.weight)]
        if name not in columns:
            raise ValueError(f"the column {name!r} holds nodes or nothing, so not weights")
    elif layout.header or options.weight is None:
        name = choose_weight(columns, options.weight) or ""
    else:
        guessed = options.source is None or sorted(ends) == [0, 1]
        name = _unnamed_weight(listing, max(ends) + 2 if guessed else None)
    if name and layout.delimiter == ";" and options.decimal is None:
        _check_thousands(cells, names.index(name))
    return name or None


def _unnamed_weight(listing: Listing, number: int | None) -> str:
    """The column of this number, which follows the nodes, unless it cannot be weights."""
    values = listing.edge_columns.get(f"column{number}")
    if values is None:
        return choose_weight(listing.edge_columns, "auto") or ""
    sample = [str(value) for value in values[:1000].tolist() if value is not None]
    if 2 * sum(
        not re.search(r"[a-df-zA-DF-Z:/]|\d-\d|\.\d+\.\d{4}", text) for text in sample
    ) < len(sample):
        note(f"column {number} is not numbers, so the edges have no weights; see `weight=COLUMN`")
        return ""
    rises = rises_with_rows(values)
    if looks_like_time(values) or (rises and (_repeats(listing) or not starts_like_counts(values))):
        note(
            f"column {number} looks like times, so was not taken for weights; "
            f"if it is, give `weight={number}`"
        )
        return ""
    if rises or len(listing.edge_columns) > 1:
        note(f"took column {number} for the weights; see `weight=COLUMN` and `weight=None`")
    return f"column{number}"


def _repeats(listing: Listing) -> bool:
    """Whether an early pair comes again, as in a log of contacts. A list of weights has it once."""
    pairs = list(zip(listing.u[:10_000].tolist(), listing.v[:10_000].tolist(), strict=True))
    return len(set(pairs)) < len(pairs)


def _check_thousands(cells: Cells, column: int) -> None:
    """Where semicolons part the columns, 1.234 often means 1234."""
    early = cells.head(column, 1000)
    broken = [text for text in early if "." in text or "," in text]
    if broken and all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) for text in broken):
        note(f"read the weight {broken[0]} as a fraction; for thousands, give `decimal=','`")
