"""Excel workbooks."""

import io
from dataclasses import replace

import pandas as pd

from nx_uga._support.messages import listed, note
from nx_uga.core.types import Report
from nx_uga.errors import import_extra
from nx_uga.files.formats import edge_list
from nx_uga.files.options import ReadOptions
from nx_uga.files.sniffing.delimiters import MOST_TITLE_LINES
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.guesses.column_names import named_ends
from nx_uga.tables.table import Table


def read(data: bytes, options: ReadOptions, report: Report) -> EdgeRows:
    return edge_list.read(_as_csv(data, "edge"), replace(options, delimiter=","), report)


def table(data: bytes, options: ReadOptions, report: Report) -> Table:
    return edge_list.table(_as_csv(data, "node"), replace(options, delimiter=","), report)


def _as_csv(data: bytes, content: str) -> bytes:
    """The sheet of edges or of nodes as text, so that titles and headers are found as in a CSV."""
    import_extra("openpyxl", "excel")
    try:
        with pd.ExcelFile(io.BytesIO(data), "openpyxl") as book:
            sheets = [str(name) for name in book.sheet_names]
            sheet = max(sheets, key=lambda name: _likeness(book, name, content))
            frame = pd.read_excel(book, sheet, header=None, dtype=object, na_filter=False)
    except Exception as error:  # openpyxl lets the errors of zipfile and of XML through
        raise ValueError(f"the workbook is damaged ({error})") from None
    if len(sheets) > 1:
        note(f"read the sheet {sheet!r} of {listed(sheets)}; to read another, save it as CSV")
    text = frame.to_csv(header=False, index=False, na_rep="#ERROR", lineterminator="\n")
    return text.encode()


def _likeness(book: pd.ExcelFile, sheet: str, content: str) -> tuple[bool, bool, bool]:
    """The signs of that content, strongest first. A cover sheet has none."""
    top = pd.read_excel(
        book, sheet, header=None, dtype=str, na_filter=False, nrows=MOST_TITLE_LINES
    )
    rows = [[str(cell) for cell in row if cell != ""] for row in top.to_numpy().tolist()]
    headed = any(named_ends(row, weak=False) for row in rows)
    is_table = sum(len(row) >= 2 for row in rows) >= 2
    return headed == (content == "edge"), content in sheet.lower(), is_table
