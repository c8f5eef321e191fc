"""A table's nodes: their names, and numbers that the order of its rows cannot change.

In a file, names are integers if every one is written as an integer, and otherwise text as typed.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nx_uga._support.messages import listed, note
from nx_uga.core.runtime import run_together
from nx_uga.core.types import Indices
from nx_uga.tables.network import objects

# The names in order, and for each column its rows' positions among them. -1 is an empty cell.
Numbered = tuple[Any, list[Indices]]

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")

# A spreadsheet runs a cell that starts so, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*(?:[=+@\t\r]|-(?![0-9.]+(?:e[+-]?[0-9]+)?\Z))")


def defused(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def undefused(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def typed_names(texts: Sequence[str]) -> NDArray[Any]:
    if all(map(INTEGER.fullmatch, texts)):
        return np.fromiter(map(int, texts), np.int64, len(texts))
    return objects(texts)


def tidy(name: str) -> str:
    """One spelling for names that look the same."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name)
        if "\xa0" in name:
            name = name.replace("\xa0", " ").strip()
    if name[:2] == '="' and name.find('"', 2) == len(name) - 1 > 2:
        return name[2:-1]  # exports write ="007", so that a spreadsheet keeps the zeros
    return undefused(name) if name[:1] == "'" else name


def number_integers(*columns: Indices) -> Numbered:
    rows = len(columns[0])
    least = min(int(column.min(initial=0)) for column in columns)
    most = max(int(column.max(initial=0)) for column in columns)
    if least < 0 or most > 16 * rows:
        tasks = [partial(pd.factorize, column, size_hint=1 << 10) for column in columns]
        found = run_together(tasks, rows)
        names = np.unique(np.concatenate([own for _, own in found]))
        return names, [np.searchsorted(names, own).astype(np.int32)[codes] for codes, own in found]
    present = np.zeros(most + 1, bool)
    for column in columns:
        present[column] = True
    position = np.cumsum(present, dtype=np.int32) - 1
    lookups: list = [partial(position.take, column) for column in columns]
    return np.flatnonzero(present), list(run_together(lookups, rows))


def number_texts(texts: list[str], *columns: Indices) -> Numbered:
    """For columns that are given as positions among ``texts``."""
    whole = "\0".join(["", *texts, ""])  # one search of all is quicker than a test of each
    if not whole.isascii() or "\0'" in whole or '\0="' in whole:
        texts = list(map(tidy, texts))
    if re.search(r"\0(?:\s|(?<=\s\0))", whole):
        texts = _without_padding(texts)
    names = typed_names(texts)
    order = np.argsort(names, kind="stable")
    names, is_new = names[order], np.ones(len(names), bool)
    is_new[1:] = names[1:] != names[:-1]
    position = np.full(len(names) + 1, -1, np.int32)
    position[order] = np.cumsum(is_new) - 1
    if (position[:-1] == np.arange(len(names))).all():
        return names, list(columns)
    return names[is_new], [position[column] for column in columns]


def _without_padding(texts: list[str]) -> list[str]:
    known = set(texts)
    if twins := {text for text in known if text != text.strip() and text.strip() in known}:
        note(f"took {listed(sorted(twins))} for the same names without spaces round them")
    return [text.strip() if text in twins else text for text in texts]


def number_nodes(*columns: pd.Series) -> Numbered:
    """For pandas' columns, whose names keep their types and come as an index."""
    if declare_nodes(*columns):
        return columns[0].cat.categories, [column.cat.codes.to_numpy() for column in columns]
    gaps = [column.isna().to_numpy() for column in columns]
    filled = [_decoded(x[~gap] if gap.any() else x) for x, gap in zip(columns, gaps, strict=True)]
    if any(x.dtype != filled[0].dtype for x in filled) and {x.dtype.kind for x in filled} != {"i"}:
        # The common type of int64 and uint64 is a float, which would merge large ids.
        filled = [column.astype(object) for column in filled]
    try:
        codes, nodes = pd.factorize(pd.concat(filled, ignore_index=True))
    except TypeError as error:
        raise ValueError(f"the nodes of a table must be hashable: {error}") from None
    order, numbers = _sorting_order(nodes), np.full(sum(map(len, gaps)), -1)
    numbers[~np.concatenate(gaps)] = np.argsort(order)[codes]
    return nodes.take(order), np.split(numbers, np.cumsum(list(map(len, gaps)))[:-1])


def declare_nodes(*columns: pd.Series) -> bool:
    """Ordered categoricals of one type list their nodes themselves, isolated ones included."""
    dtype = columns[0].dtype
    return getattr(dtype, "ordered", False) and all(column.dtype == dtype for column in columns)


def _decoded(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return pd.Series(column.cat.categories.take(column.cat.codes))
    return pd.Series(column.array, dtype=column.dtype)  # without attrs, which `concat` compares


def _sorting_order(nodes: pd.Index) -> Indices:
    try:
        return nodes.argsort()
    except TypeError:
        keys = [(type(node).__name__, repr(node)) for node in nodes]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)
