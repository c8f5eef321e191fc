"""JSON Lines: a table with an object for each row."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from nx_uga._support.messages import shown
from nx_uga.core.types import Report
from nx_uga.files.formats.node_link import name_text, parse
from nx_uga.files.options import ReadOptions
from nx_uga.files.raw.cells import TEXT, Cells
from nx_uga.tables.network import to_columns


@dataclass(frozen=True)
class _Objects(Cells):
    """Names are read from the cells' text, as in any file. Attributes keep their JSON types."""

    typed: list[NDArray[Any]] = field(default_factory=list)

    def values(self, column: int, decimal: str | None = None) -> NDArray[Any]:
        return self.typed[column]

    measures = values


def table(data: bytes, options: ReadOptions, report: Report) -> Cells:
    """A JSON list of objects will do too."""
    unit = "item" if data.lstrip().startswith(b"[") else "line"
    lines = ((i, parse(line, i)) for i, line in enumerate(data.split(b"\n"), 1) if line.strip())
    records = dict(enumerate(parse(data), 1) if unit == "item" else lines)
    for number, record in records.items():
        if not isinstance(record, dict):
            raise ValueError(f"{unit} {number} holds {shown(record)}, not an object")
    columns = to_columns(list(records.values()))
    texts = [
        pa.chunked_array([[(name_text(value) or "").strip() for value in values]], TEXT)
        for values in columns.values()
    ]
    header, numbers = list(columns), np.array(list(records))
    return _Objects(texts, numbers, header, unit=unit, typed=list(columns.values()))
