"""What a user can say about a file that does not explain itself."""

import codecs
from dataclasses import dataclass

from nx_uga._support.arguments import check_choice

MERGES = ("auto", "sum", "mean", "max", "min")
SPACES = " "  # as a delimiter: any run of spaces and tabs

_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": SPACES}


@dataclass
class ReadOptions:
    """The keywords of `read_graph`."""

    format: str | None = None
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = "auto"
    merge: str = "auto"
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    project: str | None = None  # the command's: the kind of node to keep, of two

    def __post_init__(self) -> None:
        check_choice("merge", self.merge, MERGES)
        if self.decimal is not None:
            check_choice("decimal", self.decimal, (".", ","))
        if (self.source is None) != (self.target is None):
            raise ValueError("give both `source=COLUMN` and `target=COLUMN`, or neither")
        if self.delimiter is not None:
            self.delimiter = given = _DELIMITER_WORDS.get(self.delimiter, self.delimiter)
            if len(given) != 1 or not given.isascii() or given in '"\r\n':
                raise ValueError(
                    f"delimiter must be one ASCII character, 'tab' or 'space'; got {given!r}"
                )
        if self.encoding is not None:
            try:
                codecs.encode("", self.encoding).decode(self.encoding)
            except (LookupError, TypeError, AttributeError):
                raise ValueError(f"there is no text encoding {self.encoding!r}") from None
