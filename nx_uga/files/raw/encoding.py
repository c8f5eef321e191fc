"""Text as people save it, brought to UTF-8 with one kind of line end."""

import codecs
import re

from nx_uga._support.messages import note

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DOS_END = b"\x1a"
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")


def plain_text(data: bytes, encoding: str | None) -> bytes:
    encoding = encoding or _declared_encoding(data)
    if encoding or not data.isascii():
        text = _decode(data, encoding) if encoding else _decode_undeclared(data)
        # Files that were joined end to end have a byte-order mark at each seam.
        data = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (position := data.find(b"\0")) >= 0:
        raise ValueError(
            f"line {line_at(data, position)} has a NUL byte: the file is damaged, or is not text"
        )
    return data.removesuffix(_DOS_END)


def line_at(data: bytes, position: int) -> int:
    return data.count(b"\n", 0, position) + 1


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for half, other, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[half::2].count(0) > len(head) / 4 and 0 not in head[other::2]:
            return encoding
    declared = _DECLARATION.match(head)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise ValueError(f"the encoding {encoding!r} is unknown; give `encoding=NAME`") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ValueError(
            f"line {line} is not {encoding} text: the file is damaged, or needs `encoding=NAME`"
        ) from None


def _decode_undeclared(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = line_at(data, error.start)
    if b"\0" in data:
        raise ValueError("the file is binary, and in no format that is read here")
    if not data.decode(errors="ignore").isascii():
        return _decode(data, "utf-8")  # partly UTF-8, so no one code page is right: this raises
    text = _decode(data, "cp1252")
    note(f"line {line} is not UTF-8, so the file was read as Windows-1252; see `encoding=NAME`")
    return text
