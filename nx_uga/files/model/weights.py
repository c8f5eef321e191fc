"""Which column holds the weights, and the numbers in it however they are spelled."""

import re
import unicodedata
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nx_uga._support.messages import counted, listed, note, shown
from nx_uga.adapters.column_names import find_column, is_weight_name, key_of
from nx_uga.core.types import Floats
from nx_uga.files.model.network import Columns, objects

_POINTED = r"[+-]?(?:\d+|\d{1,3}(?:[, '’]\d{3})+)?(?:\.\d*)?(?:[eE][+-]?\d+)?"  # noqa: RUF001
_NUMBER = re.compile(_POINTED)
_SWAP_MARKS = str.maketrans(".,", ",.")
_NO_GROUPS = str.maketrans("", "", ", '’")  # noqa: RUF001
_NOT_A_MEASURE = re.compile(r".*(id|key|time|stamp|date|year)|index|label|t|ts|start|end")
# Years, dates as YYYYMMDD, and Unix time from 1980 to 2040 in s, ms, µs and ns.
_TIME_RANGES = [(1900, 2040), (19000101, 20401231)] + [
    (3.15e8 * unit, 2.21e9 * unit) for unit in (1, 1e3, 1e6, 1e9)
]


def choose_weight(columns: Columns, wanted: str | int | None) -> str | None:
    """The named column that holds the weights, if any does."""
    names = list(columns)
    if wanted != "auto":
        return None if wanted is None else names[find_column(names, wanted)]
    if likely := [name for name in names if is_weight_name(name)]:
        best = min(likely, key=lambda name: (name != "weight", key_of(name) != "weight"))
        if "weight" in key_of(best):
            return best
        if _is_numeric(columns[best]) and not looks_like_time(columns[best]):
            note(f"took {best!r} for the weights; see `weight=COLUMN` and `weight=None`")
            return best
    unused = [
        name
        for name in names
        if not _NOT_A_MEASURE.fullmatch(key_of(name)) and _is_numeric(columns[name])
    ]
    if unused:
        note(f"the edges have no weights; to use {listed(unused)}, give `weight=COLUMN`")
    return None


def _is_numeric(values: NDArray[Any]) -> bool:
    sample = [value for value in values[:100].tolist() if value is not None]
    return bool(sample) and not any(np.isnan(_to_number(value, None)) for value in sample)


def looks_like_time(values: NDArray[Any]) -> bool:
    """Whether these are calendar times."""
    sample, whole = _sample(values)
    known = sample[sample > 0]  # 0 and -1 stand for an unknown time
    return len(known) > 0 and any(
        np.mean((low <= known) & (known <= high)) >= 0.9
        for low, high in (_TIME_RANGES if whole else _TIME_RANGES[2:3])
    )


def rises_with_rows(values: NDArray[Any]) -> bool:
    """As a clock does, but also the weights of a list that is sorted by them."""
    sample, whole = _sample(values)
    steps = np.diff(sample)
    rises = np.count_nonzero(steps > 0)
    return bool(whole and rises >= 20 and np.count_nonzero(steps < 0) <= rises / 20)


def starts_like_counts(values: NDArray[Any]) -> bool:
    """Sorted counts start near 1 and creep up. A clock starts at 0 or anywhere, and leaps."""
    early = _sample(values[:1000])[0]
    return len(early) > 1 and bool(1 <= early[0] <= 10 and np.median(np.diff(early)) <= 10)


def _sample(values: NDArray[Any]) -> tuple[Floats, bool]:
    """Some of the values if they are numbers, and whether they were written as integers."""
    given = [value for value in values[:: len(values) // 10_000 + 1].tolist() if value is not None]
    sample = np.array(given if set(map(type, given)) <= {int, float} else [], float)
    may_be_whole = values.dtype.kind != "f" or np.ma.is_masked(values)
    return sample, bool(may_be_whole and (sample == sample.round()).all())


def parse_weights(values: NDArray[Any], place: Callable[[int], str], decimal: str | None) -> Floats:
    """Finite, nonnegative floats. An empty cell is 1."""
    if values.dtype.kind in "biuf":
        weights = np.ma.getdata(values).astype(np.float64, copy=False)
        absent = np.flatnonzero(np.ma.getmask(values))
    else:
        try:
            codes, distinct = pd.factorize(values)
        except TypeError:  # a list or a block, which is no weight
            codes, distinct = np.arange(len(values)), values
        decimal = decimal or _decimal_mark(distinct, lambda i: place(int(np.argmax(codes == i))))
        weights = np.array([*(_to_number(value, decimal) for value in distinct), np.nan])[codes]
        absent = np.flatnonzero(codes < 0)
        absent = absent[objects(value is None for value in values[absent]).astype(bool)]
    if len(absent):
        weights[absent] = 1
        note(f"gave weight 1 to {counted(len(absent), 'row')} with none ({place(absent[0])})")
    if len(weights) and not (weights.min() >= 0 and weights.max() < np.inf):
        bad = int(np.argmin(np.isfinite(weights) & (weights >= 0)))
        raise ValueError(
            f"{place(bad)} has the weight {shown(values[bad : bad + 1].tolist()[0])}, but weights "
            "must be finite, nonnegative numbers; see `weight=COLUMN` and `weight=None`"
        )
    return weights


def _decimal_mark(values: NDArray[Any], place: Callable[[int], str]) -> str:
    """The mark that some value proves. With none, 1,234 could be either."""
    doubtful = None
    texts = [(i, value) for i, value in enumerate(values) if isinstance(value, str)]
    if any("," in text for _, text in texts):
        for i, text in texts:
            by_point, by_comma = _to_number(text, "."), _to_number(text, ",")
            if np.isnan(by_point) != np.isnan(by_comma):
                return "," if np.isnan(by_point) else "."
            if doubtful is None and "," in text and not np.isnan(by_point):
                doubtful = f"{place(i)} has the weight {text!r}"
    if doubtful:
        raise ValueError(
            f"{doubtful}, whose comma may mark decimals or thousands; "
            "give `decimal=','` or `decimal='.'`"
        )
    return "."


def _to_number(value: Any, decimal: str | None) -> float:
    """NaN for what is not a number. With no ``decimal``, either mark will do."""
    try:
        if not isinstance(value, str):
            return float(value) if isinstance(value, Real) or hasattr(value, "is_nan") else np.nan
        text = unicodedata.normalize("NFKC", value).strip()
        if decimal == "," or (decimal is None and not _NUMBER.fullmatch(text)):
            text = text.translate(_SWAP_MARKS)
        if _NUMBER.fullmatch(text) and not text.startswith("0,"):
            return float(text.translate(_NO_GROUPS))
    except (ValueError, OverflowError):
        pass
    return np.nan
