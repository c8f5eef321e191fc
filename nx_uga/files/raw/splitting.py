"""Split delimited text into cells, with PyArrow's parser.

The parser cannot say which line a row came from, and knows no comments or short rows. So it gets
the text in blocks, and a block whose lines are not all plain rows is left to `IrregularRows`.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from nx_uga.core.types import Report, silent
from nx_uga.files.raw.cells import TEXT, Cells
from nx_uga.files.raw.encoding import line_at
from nx_uga.files.raw.irregular_rows import IrregularRows
from nx_uga.files.raw.limits import check_table_size
from nx_uga.tables.table import SPACES

_BLOCK_BYTES_PER_COLUMN = 1 << 18
_LARGEST_BLOCK = 1 << 26


def split_cells(
    data: bytes,
    start: int,
    delimiter: str,
    width: int,
    hash_names: bool = False,
    report: Report = silent,
) -> Cells:
    """The rows from ``data[start]`` on, without empty ones. Short rows get empty cells.

    A line that starts with # or % is a comment. With ``hash_names`` it is a row, unless a space
    follows that character or the line does not fit the table.
    """
    check_table_size(data.count(b"\n", start), width)
    irregular = IrregularRows(data, delimiter, width, hash_names)
    block_size = min(_BLOCK_BYTES_PER_COLUMN * width, _LARGEST_BLOCK)
    blocks, line = [], line_at(data, start)
    while start < len(data):
        report("reading", start / len(data))
        end = data.find(b"\n", start + block_size) + 1 or len(data)
        columns = _parse(data[start:end], delimiter)
        if columns is None or any(map(_has_text, columns[width:])):
            cells, end, line = irregular.read(start, end, line)
        else:
            rows, missing = len(columns[0]), width - len(columns)
            columns = columns[:width] + [
                pa.repeat(pa.scalar("", TEXT), rows) for _ in range(missing)
            ]
            cells, line = Cells(columns, line + np.arange(rows)).without_empty_rows(), line + rows
            if missing > 0:
                irregular.short_lines += cells.lines[:2].tolist()
        blocks.append(cells)
        start = end
    irregular.finish(last_line=line - 1)
    return Cells.concatenated(blocks, width)


def _parse(block: bytes, delimiter: str) -> list[pa.Array] | None:
    """The columns, if each line is a row and all have the same number of cells."""
    may_quote_or_comment = any(character in block for character in b'"#%`')
    if may_quote_or_comment and not _is_strict_csv(block, delimiter):
        return None
    if b"\r" in block or len(block) > 2 * _LARGEST_BLOCK:
        return None
    block = block if block.endswith(b"\n") else block + b"\n"
    columns = _read_csv(block, delimiter)
    if may_quote_or_comment:
        return columns
    if delimiter == SPACES:
        if columns is None or b"\t" in block or any(map(_has_gap, columns)):
            return _read_csv(_single_spaced(block), delimiter)
    elif columns and any(blank in block for blank in b" \t" if blank != ord(delimiter)):
        return [pc.ascii_trim(column, " \t") for column in columns]
    return columns


def _read_csv(block: bytes, delimiter: str) -> list[pa.Array] | None:
    most_columns = block.count(delimiter.encode(), 0, block.find(b"\n")) + 1
    try:
        table = csv.read_csv(
            pa.BufferReader(block),
            csv.ReadOptions(
                use_threads=False, block_size=len(block) + 1, autogenerate_column_names=True
            ),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            # As text, or the name 007 would become 7.
            csv.ConvertOptions(column_types={f"f{i}": TEXT for i in range(most_columns)}),
        )
    except pa.ArrowInvalid:
        return None
    return [column.combine_chunks() for column in table.columns]


def _is_strict_csv(block: bytes, delimiter: str) -> bool:
    """Without comments, padded cells, quoted line breaks, or text after a closing quote."""
    between = rf"\x{ord(delimiter):02x}"
    ends_cell = rf"\n{between}" + r"\t" * (delimiter == SPACES)

    def cell(never_first: str) -> str:
        bare = rf'[^ \t"{ends_cell}{never_first}](?:[^{ends_cell}]*[^ \t{ends_cell}])?'
        return rf'(?:{bare}|"(?:[^"\n]|"")*")' + "?" * (delimiter != SPACES)

    row = f"{cell('#%`')}(?:{between}{cell('#' * (delimiter == SPACES))})*"
    pattern = rf"\A(?:{row}(?:\n|\z))*\z"
    return pc.match_substring_regex(pa.array([block], pa.large_binary()), pattern)[0].as_py()


def _single_spaced(block: bytes) -> bytes:
    block = block.replace(b"\t", b" ")
    while b"  " in block:
        block = block.replace(b"  ", b" ")
    return block.replace(b" \n", b"\n").replace(b"\n ", b"\n").removeprefix(b" ")


def _has_text(column: pa.Array) -> bool:
    return pc.max(pc.binary_length(column)).as_py() > 0


def _has_gap(column: pa.Array) -> bool:
    return pc.min(pc.binary_length(column)).as_py() == 0
