"""A table as the rules see it, whether it was text, Excel, Parquet, JSON or in memory."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import shown
from nx_uga.core.types import Indices
from nx_uga.tables.network import ENDS
from nx_uga.tables.nodes import Numbered, undefused

SPACES = " "  # as a delimiter: any run of spaces and tabs


class Table(ABC):
    header: list[str] | None
    delimiter: str | None = None  # if the table was text
    attributes: Mapping[Any, Any] = MappingProxyType({})  # of the graph

    @property
    @abstractmethod
    def width(self) -> int: ...

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def place(self, row: int) -> str:
        """Where a user finds the row."""

    @abstractmethod
    def head(self, column: int, rows: int, start: int = 0) -> list[str]:
        """The first cells of a column, or those from ``start`` on, as text."""

    @abstractmethod
    def values(self, column: int, decimal: str | None = None) -> NDArray[Any] | None:
        """A column in the type that loses nothing of it. Text gives None for an empty one."""

    @abstractmethod
    def measures(self, column: int, decimal: str | None) -> NDArray[Any] | None:
        """As `values`, for likely weights: a comma may mark decimals, and gaps may be masked."""

    @abstractmethod
    def nodes(self, *columns: int) -> Numbered:
        """The nodes that these columns name, as an array."""

    @cached_property
    def names(self) -> list[str]:
        """A distinct name for each column, but for an unnamed first one, which labels the rows."""
        header = self.header or [f"column{i + 1}" for i in range(self.width)]
        names = [undefused(name) or f"column{i + 1}" * (i > 0) for i, name in enumerate(header)]
        first = {name: i for i, name in reversed(list(enumerate(names)))}
        return [name if first[name] == i else f"{name}_{i + 1}" for i, name in enumerate(names)]

    def cell(self, row: int, column: int) -> str:
        return self.head(column, 1, row)[0]

    def row(self, row: int) -> list[str]:
        return [self.cell(row, column) for column in range(self.width)]

    def check_filled(self, *numbered: Indices, roles: Sequence[str] = ENDS) -> None:
        """Refuses the first row that lacks one of its nodes."""
        if all(codes.min(initial=0) >= 0 for codes in numbered):
            return
        row, side = np.argwhere(np.column_stack(numbered) < 0)[0].tolist()
        remedy = "complete or delete it"
        if row == 0 and self.delimiter:
            remedy += ", or see `delimiter=CHAR`, `source=COLUMN` and `target=COLUMN`"
        content = shown(" ".join(filter(None, self.row(row))))
        raise ValueError(f"{self.place(row)} has no {roles[side]}, only {content}; {remedy}")
