"""Attributes on their way into a format that has few types, or none."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import counted, listed, note, shown
from nx_uga.tables.network import MEASUREMENTS, Attributes, Network, objects, renamed


def name_texts(network: Network) -> list[str]:
    """The nodes' names as text, which must still tell them apart."""
    texts = [str(name) for name in network.names.tolist()]
    if len(set(texts)) < len(texts):
        twin = Counter(texts).most_common(1)[0][0]
        raise ValueError(f"two nodes would both be written as {shown(twin)}; rename one")
    if not set(map(type, network.names.tolist())) <= {int, str}:
        note("node names that are neither integers nor strings were written as text")
    return texts


def scalar_columns(columns: Attributes, format: str) -> tuple[Attributes, dict[str, type]]:
    """Each column with a single type out of bool, int, float and str, and those types."""
    plain, types, changed = {}, {}, []
    for key, values in columns.items():
        found = value_types(values)
        types[key] = float if found == {int, float} else found.copy().pop() if found else str
        if (len(found) > 1 and found != {int, float}) or not found <= {bool, int, float, str}:
            values = objects(None if value is None else str(value) for value in values)
            types[key] = str
            changed.append(key)
        plain[key] = values
    if changed:
        note(f"{format} cannot hold the values of {listed(changed)}, which were written as text")
    return plain, types


def value_types(values: NDArray[Any]) -> set[type]:
    sample = values if values.dtype == object else values[:1].tolist()
    return set(map(type, sample)) - {type(None)}


def note_left_out(format: str, **attributes: Iterable[str]) -> None:
    """Names the attributes, by their owner, for which a format has no room."""
    for owner, keys in attributes.items():
        if lost := [key for key in keys if key not in MEASUREMENTS]:
            note(f"{format} cannot hold the {owner} attributes {listed(lost)}; GraphML can")


def note_isolated(format: str, network: Network) -> None:
    touched = np.zeros(network.n, bool)
    touched[network.u] = touched[network.v] = True
    if isolated := network.n - np.count_nonzero(touched):
        note(f"{format} cannot hold the {counted(isolated, 'isolated node')}; GraphML can")


def weighted_columns(network: Network, taken: Iterable[str], format: str) -> Attributes:
    """The weights, and then the edges' other attributes, under names that the format has free."""
    return {"weight": network.weights} | renamed(network.edge_columns, [*taken, "weight"], format)
