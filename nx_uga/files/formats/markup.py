"""What GraphML and GEXF share."""

import re
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from nx_uga._support.messages import shown
from nx_uga.tables.network import Network

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
TYPE_NAMES = {bool: "boolean", int: "long", float: "double", str: "string"}

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}
_DEEPEST = 200
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def parse(data: bytes, root: str) -> Element:
    """The document without its namespaces, which vary with the version and the writer."""
    if re.search(rb"<!ENTITY\s", data[: max(data.find(f"<{root}".encode()), 0) or None]):
        raise ValueError("the file defines XML entities, which are not expanded here")
    try:
        # The text is UTF-8 by now, whatever its declaration says.
        tree = ElementTree.fromstring(data.strip(), ElementTree.XMLParser(encoding="utf-8"))
    except ElementTree.ParseError as error:
        line = error.position[0] + data[: len(data) - len(data.lstrip())].count(b"\n")
        cut = not data.rstrip().endswith(f"{root}>".encode())
        cause = "the file is truncated" if cut else expat.ErrorString(error.code)
        raise ValueError(f"line {line} is not well-formed XML: {cause}") from None
    level = [tree]
    for _ in range(_DEEPEST):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [child for element in level for child in element]
    if level:
        raise ValueError(f"the XML is nested more than {_DEEPEST} deep")
    graphs = tree.findall("graph")
    if tree.tag != root or len(graphs) != 1:
        raise ValueError(f"expected one <graph> in <{root}>; found {len(graphs)} in <{tree.tag}>")
    return tree


def typed(text: str | None, type_name: str | None) -> Any:
    """A value of a declared type. One that belies its type is kept as text."""
    if type_name not in ("boolean", "int", "integer", "long", "short", "byte", "float", "double"):
        return text or ""
    if not text or not text.strip():
        return None
    with suppress(ValueError, KeyError):
        if type_name == "boolean":
            return _TRUTHS[text.strip().lower()]
        return float(text) if type_name in ("float", "double") else int(text)
    return text


def is_arc(word: str) -> bool | None:
    return {"directed": True, "undirected": False, "mutual": False, **_TRUTHS}.get(word.lower())


def direction(network: Network) -> str:
    return "directed" if network.directed else "undirected"


def escaped(value: Any) -> str:
    """A value as XML text, fit for use between double quotes too."""
    if isinstance(value, str):
        if _FORBIDDEN.search(value):
            raise ValueError(f"XML cannot hold the control character in {shown(value)}; CSV can")
        return value.translate(_ESCAPES)
    text = str(value).lower()
    return {"nan": "NaN", "inf": "INF", "-inf": "-INF"}.get(text, text)
