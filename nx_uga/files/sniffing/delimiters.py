"""Which delimiter parts an edge list's columns, and a sample line split at it."""

import csv
import re

from nx_uga.files.options import ReadOptions
from nx_uga.tables.guesses.column_names import key_of, named_ends
from nx_uga.tables.spelling import is_number
from nx_uga.tables.table import SPACES

MOST_TITLE_LINES = 30

_NUMBERS_APART = re.compile(r"\d+[ \t]+\d+([ \t]+[-+.,\deE]+)*|[^\s,;]+ [^\s,;]+ \d+,\d+")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
_MARGIN = re.compile(rb"(?m)^([,;|\t])(?:\1| )*[^,;|\s].*\1")


def split_line(text: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        text = (
            re.sub(r"(?<=\S) +#( .*|$)", "", text.replace("\t", " ")) if '"' not in text else text
        )
        text = text.replace("\t", " ").strip()
    return [
        cell.strip()
        for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    ]


def filled(row: list[str]) -> int:
    """The number of cells, without empty ones at the end."""
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def names_asked(row: list[str], options: ReadOptions) -> bool:
    """Whether the row has all the columns that the options name."""
    named = options.source, options.target, options.project
    asked = {key_of(str(name)) for name in named if name is not None}
    return bool(asked) and asked <= set(map(key_of, row)) and not any(map(is_number, row))


def find_delimiter(texts: list[str], options: ReadOptions) -> str:
    if (format := options.format) in ("edgelist", "ncol"):
        return SPACES
    candidates = ("\t", ";", ",", "|", SPACES)
    # Quoted text is respelled without delimiters, yet so that different names still differ.
    bare = [_QUOTED.sub(lambda found: f'"{found[0].encode().hex()}"', text) for text in texts]
    typical = bare[len(bare) // 2 :][:100]
    if typical and all(_NUMBERS_APART.fullmatch(text) and "\t\t" not in text for text in typical):
        tabbed = all("\t" in text for text in bare) and not any(" " in text for text in typical)
        return "\t" if tabbed else SPACES
    fitting = [
        delimiter
        for delimiter in candidates
        if 2 * sum(len(split_line(text, delimiter)) > 1 for text in typical) >= max(len(typical), 1)
    ]
    for delimiter in [*fitting, *candidates[:-1]]:
        top = [split_line(text, delimiter) for text in texts[:MOST_TITLE_LINES]]
        if any(named_ends(row, weak=False) for row in top):
            return delimiter
    for delimiter in candidates[:-1]:
        top = [split_line(text, delimiter) for text in texts[:MOST_TITLE_LINES]]
        if any(len(row) > 1 and names_asked(row, options) for row in top):
            return delimiter
    if options.split is not None and texts and names_asked(texts[:1], options):
        return "\t"  # there is only the column of members, whose cells may hold any of the others
    if len(fitting) < 2:
        return fitting[0] if fitting else ","
    others = [delimiter for delimiter in fitting if delimiter != SPACES]
    others = [
        delimiter for delimiter in others if all(delimiter in text for text in typical)
    ] or others
    if others[0] == "\t" and all("\t" in text for text in typical):
        return "\t"
    delimiter = max(others, key=lambda delimiter: bool(_linking_names(bare, delimiter)))
    return _delimiter_or_spaces(bare, delimiter, format) if SPACES in fitting else delimiter


def _linking_names(texts: list[str], delimiter: str) -> set[str]:
    """The names in both of the first two columns. Lines that are cut wrongly seldom have any."""
    rows = [row for text in texts if len(row := split_line(text, delimiter)) > 1]
    return {row[0] for row in rows} & {row[1] for row in rows} - {""}


def _could_be_spaced(texts: list[str], delimiter: str) -> bool:
    """Whether spaces part most lines into two names and perhaps numbers."""
    rows = [split_line(text, SPACES) for text in texts]
    fit = sum(
        len(row) > 1
        and all(is_number(cell) or cell[:1] == '"' for cell in row[2:3])
        and all(cell == cell.strip(delimiter) for cell in row[:2])
        for row in rows
    )
    return fit >= 0.9 * len(rows)


def _delimiter_or_spaces(texts: list[str], delimiter: str, format: str | None) -> str:
    """The names hold either spaces, as in ``Ann Lee,Rome``, or the other, as in ``a|1 b|2``."""
    by_delimiter, by_spaces = _linking_names(texts, delimiter), _linking_names(texts, SPACES)
    typical = texts[len(texts) // 2 :]
    if not by_delimiter and any(delimiter in name.strip(delimiter) for name in by_spaces):
        return SPACES
    if not _could_be_spaced(typical, delimiter):
        return delimiter
    if bool(by_delimiter) != bool(by_spaces):
        return delimiter if by_delimiter else SPACES
    if format == "csv" or any(delimiter in text and len(text.split()) == 1 for text in texts):
        return delimiter
    if 10 * sum(delimiter not in text for text in typical) > len(typical):
        return SPACES
    counts = [[word.count(delimiter) for word in text.split()[:2]] for text in typical]
    if delimiter != "|" and all(count[0] > 1 and count[1:] != count[:1] for count in counts):
        return delimiter  # the spaces are in a later column, as in a date with its time
    raise ValueError(
        f"cannot tell whether {delimiter!r} or spaces part the columns; "
        f"give `delimiter={delimiter!r}` or `delimiter='space'`"
    )


def without_margin(data: bytes) -> bytes:
    """Drops empty columns on the left, as of a table that starts at a sheet's cell B2."""
    for _ in range(26):
        if not (found := _MARGIN.search(data, 0, 1 << 12)):
            break
        if data.count(b'"', 0, found.start()) % 2:  # a line within a quoted name
            break
        delimiter = re.escape(found[1])
        flush_row = rb"(?m)^[^%b#%%\n][^%b\n]*%b+[^%b\n]" % (
            delimiter,
            delimiter,
            delimiter,
            delimiter,
        )
        if re.search(flush_row, data):
            break
        data = re.sub(rb"(?m)^" + delimiter, b"", data)
    return data
