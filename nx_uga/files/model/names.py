"""Node names: integers if every one is written as an integer, and otherwise text as typed."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nx_uga._support.messages import listed, note
from nx_uga.core.runtime import run_together
from nx_uga.core.types import Indices
from nx_uga.files.model.network import Listing, objects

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


def number_integers(source: Indices, target: Indices) -> tuple[Indices, Indices, Indices]:
    """The names in ascending order, and both columns as positions among them."""
    least = int(min(source.min(initial=0), target.min(initial=0)))
    most = int(max(source.max(initial=0), target.max(initial=0)))
    if least < 0 or most > 16 * len(source):
        tasks = [partial(pd.factorize, side, size_hint=1 << 10) for side in (source, target)]
        (u, left), (v, right) = run_together(tasks, len(source))
        names, codes = np.unique(np.concatenate([left, right]), return_inverse=True)
        codes = codes.astype(np.int32)
        return names, codes[u], codes[len(left) :][v]
    present = np.zeros(most + 1, bool)
    present[source] = present[target] = True
    position = np.cumsum(present, dtype=np.int32) - 1
    lookups: list = [partial(position.take, side) for side in (source, target)]
    u, v = run_together(lookups, len(source))
    return np.flatnonzero(present), u, v


def number_texts(texts: list[str], u: Indices, v: Indices) -> tuple[NDArray[Any], Indices, Indices]:
    """As `number_integers`, for two columns given as positions among ``texts``."""
    whole = "\0".join(["", *texts, ""])  # one search of all is quicker than a test of each
    if not whole.isascii() or "\0'" in whole or '\0="' in whole:
        texts = list(map(tidy, texts))
    if re.search(r"\0(?:\s|(?<=\s\0))", whole):
        texts = _without_padding(texts)
    names = typed_names(texts)
    order = np.argsort(names, kind="stable")
    names, is_new = names[order], np.ones(len(names), bool)
    is_new[1:] = names[1:] != names[:-1]
    position = np.empty(len(names), np.int32)
    position[order] = np.cumsum(is_new) - 1
    if (position == np.arange(len(names))).all():
        return names, u, v
    return names[is_new], position[u], position[v]


def _without_padding(texts: list[str]) -> list[str]:
    known = set(texts)
    if twins := {text for text in known if text != text.strip() and text.strip() in known}:
        note(f"took {listed(sorted(twins))} for the same names without spaces round them")
    return [text.strip() if text in twins else text for text in texts]


def two_sided(
    left: NDArray[Any], right: NDArray[Any], u: Indices, v: Indices, place: Callable[[int], str]
) -> Listing:
    """A bipartite graph whose sides are numbered separately: ``left[u]`` joins ``right[v]``."""
    note("the graph is bipartite and each side has its own numbers: nodes are named L1, R1, ...")
    left, right = (
        objects(f"{x}{i}" for i in ids.tolist()) for x, ids in (("L", left), ("R", right))
    )
    return kept_apart(left, right, u, v, place)


def kept_apart(
    left: NDArray[Any], right: NDArray[Any], u: Indices, v: Indices, place: Callable[[int], str]
) -> Listing:
    """As `two_sided`, for a projection: only one side will remain, so no name has to change."""
    common = left.dtype if left.dtype == right.dtype else object
    names = np.concatenate([left, right], dtype=common)
    sides = np.repeat([0, 1], [len(left), len(right)])
    return Listing(names, u, v + len(left), place, node_columns={"bipartite": sides})
