"""Names that are kept as typed, but are likely to be slips."""

import re
import unicodedata
from typing import Any

from numpy.typing import NDArray

from nx_uga._support.messages import counted, listed, note, shown

_ROUNDED = re.compile(r"\0(\d[.,]\d+E\+\d\d)\0")
_SPREADSHEET_ERROR = re.compile(r"\0(#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|ERROR))\0")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


def note_odd_names(names: NDArray[Any]) -> None:
    if names.dtype != object:
        return
    texts = names.tolist()
    whole = "\0".join(["", *texts, ""])
    if "E+" in whole and (found := _ROUNDED.search(whole)):
        note(
            f"the name {found[1]!r} looks like a number that a spreadsheet has rounded, "
            "so different nodes may have become one; export the names as text"
        )
    elif "#" in whole and (found := _SPREADSHEET_ERROR.search(whole)):
        note(f"kept the spreadsheet error {found[1]!r} as the name of a node")
    elif others := _non_numbers(texts):
        note(f"most names are whole numbers, but not {listed(others, 4)}; all were kept as typed")
    if doubt := lookalike_names(texts, loosely=True):
        note(doubt)


def lookalike_names(names: list[Any], loosely: bool = False) -> str | None:
    """A warning, if two nodes would be one in a text file, or ``loosely`` to a reader's eye."""
    keys = _folded(names) if loosely else list(map(_text, names))
    if keys == names or not (count := len(keys) - len(set(keys))):
        return None
    first: dict[str, int] = {}
    twins = next((first[key], i) for i, key in enumerate(keys) if first.setdefault(key, i) != i)
    one, other = (names[i] for i in twins)
    if type(one) is type(other):
        cause = "" if loosely else " differ only by spaces; .str.strip() makes them one"
    else:
        cause = f" have the two types {type(one).__name__} and {type(other).__name__}"
        cause += "; .astype(str) on both columns makes them one"
    return (
        f"kept {counted(count, 'name')} apart from another that looks alike: "
        f"{shown(one)} and {shown(other)}{cause}"
    )


def _text(name: Any) -> str:
    if isinstance(name, float) and name.is_integer():
        return str(int(name))
    return (name.decode(errors="replace") if isinstance(name, bytes) else str(name)).strip()


def _non_numbers(texts: list[str]) -> list[str]:
    """The few names that are not digits, such as NaN or the word of a total."""
    sample = texts[:: len(texts) // 100 + 1]
    if len(texts) < 6 or sum(map(str.isdecimal, sample)) < 0.7 * len(sample):
        return []
    return [text for text in texts if not text.removeprefix("-").isdecimal()]


def _folded(texts: list[str]) -> list[str]:
    """Without case, a last full stop, or a difference that the eye would miss."""
    whole = "\0".join([*texts, ""])  # one pass over all is quicker than one for each
    if not whole.isascii():
        whole = _INVISIBLE.sub("", unicodedata.normalize("NFKC", whole))
        whole = whole.replace("\u2019", "'").replace("\u2018", "'").replace("\u2013", "-")
    return whole.casefold().replace(".\0", "\0").split("\0")[: len(texts)]
