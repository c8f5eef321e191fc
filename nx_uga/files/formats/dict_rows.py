"""Rows that end in a dict of attributes, as `networkx.write_edgelist` prints them."""

import ast
import re
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from nx_uga._support.messages import shown
from nx_uga.files.model.network import Columns, to_columns

_FIRST_ROW = re.compile(rb"""(?:#.*\n)*[^\n{"]+([ \t,;])\{(?:['"].*)?\}[ \t]*(?:\n|\Z)""")


def dict_delimiter(data: bytes) -> str | None:
    """The delimiter before the dicts, if the rows have them."""
    found = _FIRST_ROW.match(data)
    return found[1].decode() if found else None


def with_quoted_dicts(data: bytes) -> bytes:
    return re.sub(rb"(?m)\{.*\}(?= *$)", lambda d: b'"%b"' % d[0].replace(b'"', b'""'), data)


def dict_columns(texts: NDArray[Any], place: Callable[[int], str]) -> Columns:
    records = []
    for row, text in enumerate(texts):
        try:
            records.append(dict(ast.literal_eval(re.sub(r"np\.\w+\(", "(", text or "{}"))))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            raise ValueError(f"{place(row)}: {shown(text)} is not a plain dict") from None
    return to_columns(records)
