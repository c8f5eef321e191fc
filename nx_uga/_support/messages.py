"""The wording of remarks and refusals. Options stand in backticks, as in `weight=None`."""

from collections.abc import Iterable
from typing import SupportsInt

from nx_uga.errors import warn


def note(message: str) -> None:
    """Tell the user of a guess, or of something that was left out."""
    warn(shortened(message), UserWarning)


def shortened(message: str) -> str:
    """A message may quote a file, in which a name can have any length."""
    return message if len(message) <= 1000 else f"{message[:600]} ... {message[-300:]}"


def counted(count: SupportsInt, noun: str) -> str:
    return f"{int(count):,} {noun}{'' if count == 1 else 's'}"


def shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 50 else f"{text[:46]}...{text[-1]}"


def listed(values: Iterable[object], most: int = 8) -> str:
    words = [shown(value) for value in values]
    return ", ".join(words[:most] + ["..."] * (len(words) > most))
