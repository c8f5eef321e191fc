"""Names in libraries that number their vertices: there, a name is a vertex attribute."""

from collections.abc import Callable, Container, Hashable, Sequence
from typing import Any

import numpy as np

from nx_uga.adapters.base import positions_among
from nx_uga.core.types import Indices
from nx_uga.tables.network import Network

# igraph's own `from_networkx` writes the first. We do so only if "name" is taken.
_NAME_KEYS = ("_nx_name", "name")


def find_names(
    keys: Container[str], column: Callable[[str], list[Any]]
) -> tuple[str | None, list[Hashable] | None]:
    """The vertex attribute that gives every vertex a name of its own, and those names."""
    for key in _NAME_KEYS:
        if key in keys:
            names = column(key)
            try:
                if len(set(names) - {None}) == len(names):
                    return key, names
            except TypeError:
                continue
    return None, None


def edge_namer(nodes: Sequence[Hashable], u: Indices, v: Indices) -> Callable[[int], str]:
    return lambda edge: f"edge ({nodes[u[edge]]!r}, {nodes[v[edge]]!r})"


def find_vertices(
    nodes: list[Any], names: Sequence[Hashable] | None, numbers: Sequence[int]
) -> list[int]:
    """The positions of vertices that are given by name, by number, or as the library's objects."""
    if any(isinstance(node, bool | np.bool_) for node in nodes):
        raise ValueError("nodes must be names or numbers of vertices, not a mask")
    named = set(names or ())
    if all(isinstance(node, Hashable) and node in named for node in nodes):
        return positions_among(names or (), nodes)
    found = positions_among([*(names or ()), *numbers], list(map(_vertex_number, nodes)))
    return [position % len(numbers) for position in found]


def _vertex_number(node: Any) -> Any:
    if type(node).__name__ != "Vertex":
        return node
    return node.index if hasattr(node, "index") else int(node)


def vertex_columns(network: Network) -> dict[Any, list[Any]]:
    """The node attributes, with the names among them unless those are just the numbers."""
    columns = {key: values.tolist() for key, values in network.node_columns.items()}
    names = network.names.tolist()
    if columns.keys() & _NAME_KEYS:
        if network.named:
            columns["_nx_name"] = names
    elif names != list(range(len(names))):
        columns["name"] = names
    return columns
