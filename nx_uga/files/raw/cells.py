"""A table's cells, kept as text until a column is asked for."""

import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from nx_uga._support.messages import note
from nx_uga.core.runtime import run_together
from nx_uga.core.types import Indices
from nx_uga.tables.guesses.lookalikes import note_odd_names
from nx_uga.tables.network import objects
from nx_uga.tables.nodes import INTEGER, Numbered, number_integers, number_texts, undefused
from nx_uga.tables.table import Table

TEXT = pa.large_string()

_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][+-]?[0-9]+)?")
# Empty, or what a float does justice to: not a code such as 007, nor an integer of many digits.
_MEASURE = r"^(|0|[1-9]\d{0,14}|-\d+|(-\d*|0|[1-9]\d*)?(\.\d*|(\.\d*)?[eE][+-]?\d+))$"
_FLOATED_INTEGER = re.compile(r"\d{1,15}\.0+|\d\.\d{18}e\+\d\d")


@dataclass(frozen=True)
class Cells(Table):
    columns: list[Any]  # Arrow arrays of `TEXT`
    lines: Indices  # the line on which each row starts
    header: list[str] | None = None
    delimiter: str | None = None
    unit: str = "line"

    @classmethod
    def concatenated(cls, blocks: list["Cells"], width: int) -> "Cells":
        columns = [pa.chunked_array([b.columns[i] for b in blocks], TEXT) for i in range(width)]
        return cls(columns, np.concatenate([np.arange(0), *(block.lines for block in blocks)]))

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.columns)

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def head(self, column: int, rows: int, start: int = 0) -> list[str]:
        return self.columns[column].slice(start, rows).to_pylist()

    def without_first_row(self) -> "Cells":
        return replace(self, columns=[column[1:] for column in self.columns], lines=self.lines[1:])

    def without_empty_rows(self) -> "Cells":
        filled = np.zeros(len(self), bool)
        for column in self.columns:
            filled |= pc.binary_length(column).to_numpy() > 0
            if filled.all():
                return self
        mask = pa.array(filled)
        return Cells([column.filter(mask) for column in self.columns], self.lines[filled])

    def integers(self, column: int) -> Indices | None:
        """The column, if each cell is an integer just as Python would print it."""
        texts = self.columns[column]
        if not all(map(INTEGER.fullmatch, self.head(column, 10))):
            return None
        try:
            numbers = texts.cast(pa.int64()).to_numpy()
        except pa.ArrowInvalid:
            return None
        # Arrow also takes 007, -0 and 0x1F. Each of these sorts before "1", as a sign does.
        doubtful = texts.filter(pc.less(texts, "1"))
        if not _all_match(doubtful, f"^({INTEGER.pattern})$") or numbers.max(initial=0) >= 10**18:
            return None
        return numbers

    def words(self, *columns: int) -> tuple[list[str], list[Indices]]:
        """The columns' distinct texts, and for each column its rows' positions among them."""
        chunks = [chunk for column in columns for chunk in self.columns[column].chunks]
        coded = pa.chunked_array(chunks, TEXT).dictionary_encode().combine_chunks()
        order = pc.sort_indices(coded.dictionary).to_numpy()
        position = np.empty(len(order), np.int32)
        position[order] = np.arange(len(order))
        codes = position[coded.indices.to_numpy()]
        return coded.dictionary.take(order).to_pylist(), np.split(codes, len(columns))

    def nodes(self, *columns: int) -> Numbered:
        numbers: list = run_together(
            [partial(self.integers, column) for column in columns], len(self)
        )
        if all(column is not None for column in numbers):
            return number_integers(*numbers)
        texts, codes = self.words(*columns)
        if texts[:1] == [""]:
            texts, codes = texts[1:], [column - 1 for column in codes]
        self._check_one_header(columns, texts, codes[0])
        _restore_integers(texts, codes)
        names, codes = number_texts(texts, *codes)
        note_odd_names(names)
        return names, codes

    def _check_one_header(self, columns: tuple[int, ...], texts: list[str], first: Indices) -> None:
        """Files that were joined end to end repeat theirs."""
        if (header := self.header) and all(header[column] in texts for column in columns):
            for row in np.flatnonzero(first == texts.index(header[columns[0]])).tolist():
                if self.row(row)[: len(header)] == header:
                    raise ValueError(f"{self.place(row)} repeats the header; delete it")

    def values(self, column: int, decimal: str | None = None) -> NDArray[Any] | None:
        """A column in the type that loses nothing of it, or None if it is empty."""
        numbers = self.integers(column)
        if numbers is None and decimal != ",":
            numbers = self._floats(column, ".")
        if numbers is not None and not np.ma.is_masked(numbers):
            return numbers
        texts, (codes,) = self.words(column)
        filled = [text for text in texts if text]
        if not filled:
            return None
        if all(map(INTEGER.fullmatch, filled)):
            return objects(int(text) if text else None for text in texts)[codes]
        if decimal != "," and all(map(_FLOAT.fullmatch, filled)):
            return objects(float(text) if text else None for text in texts)[codes]
        return objects(undefused(text) or None for text in texts)[codes]

    def measures(self, column: int, decimal: str | None) -> NDArray[Any] | None:
        """As `values`, for likely weights: a comma may mark decimals, and gaps may be masked."""
        numbers = self.integers(column)
        if numbers is None:
            numbers = self._floats(column, decimal or ".")
        if numbers is None and decimal is None and self._has_decimal_comma(column):
            numbers = self._floats(column, ",")
        return self.values(column, decimal) if numbers is None else numbers

    def _floats(self, column: int, decimal: str) -> NDArray[Any] | None:
        """Empty cells are masked. None if all are, or if one is no plain number."""
        texts, pattern = self.columns[column], _MEASURE.replace(r"\.", re.escape(decimal))
        if not (_all_match(texts[:1000], pattern) and _all_match(texts, pattern)):
            return None
        empty = pc.binary_length(texts).to_numpy() == 0
        if empty.all():
            return None
        if empty.any():
            texts = pc.if_else(empty, pa.scalar("0", TEXT), texts)
        if decimal != ".":
            texts = pc.replace_substring(texts, decimal, ".")
        try:
            numbers = texts.cast(pa.float64()).to_numpy()
        except pa.ArrowInvalid:  # no digit, as in "." or "e5"
            return None
        return np.ma.masked_array(numbers.copy(), empty) if empty.any() else numbers

    def _has_decimal_comma(self, column: int) -> bool:
        """Whether an early comma cannot be a thousands separator."""
        early = self.head(column, 1000)
        return any(
            "," in text and not re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text) for text in early
        )


def _restore_integers(texts: list[str], columns: list[Indices]) -> None:
    """pandas and NumPy write a whole column of integers as floats, such as 2.0."""
    floated: list[int] = []
    for codes in columns:
        if codes.max() >= 0 and _is_floated_integer(texts[codes.max()]):
            used = np.flatnonzero(np.bincount(codes + 1)[1:]).tolist()
            floated += used if all(_is_floated_integer(texts[i]) for i in used) else []
    if floated:
        note(f"read names such as {texts[floated[0]]!r} as whole numbers")
    for i in floated:
        texts[i] = str(int(float(texts[i])))


def _is_floated_integer(text: str) -> bool:
    return bool(_FLOATED_INTEGER.fullmatch(text)) and float(text).is_integer()


def _all_match(texts: Any, pattern: str) -> bool:
    return len(texts) == 0 or pc.all(pc.match_substring_regex(texts, pattern)).as_py()
