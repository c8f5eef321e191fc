"""Arguments that hold something for each node, in any of the forms that users have them in."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from nx_uga._support.messages import shown
from nx_uga.core.types import Floats


def values_of(argument: str, given: Any, nodes: Sequence[Hashable]) -> list[Any]:
    """From a mapping by node, or anything that lists them in order."""
    if isinstance(given, str) or not (hasattr(given, "__iter__") or hasattr(given, "__getitem__")):
        raise ValueError(f"{argument} must hold a value for each node; got {shown(given)}")
    if hasattr(given, "keys"):
        by_node = dict(given.items())
        given = [by_node[node] for node in nodes if node in by_node]
    values = list(given)
    if len(values) != len(nodes):
        raise ValueError(
            f"{argument} must place each of the {len(nodes):,} nodes; it places {len(values):,}"
        )
    return values


def clusters_of(clusters: Any, nodes: Sequence[Hashable]) -> list[Any]:
    """Each node's cluster, from any of the forms that a clustering takes."""
    if isinstance(clusters, list | tuple) and all(isinstance(c, set | frozenset) for c in clusters):
        clusters = {node: i for i, members in enumerate(clusters) for node in members}
    elif {"node", "cluster"} <= set(getattr(clusters, "column_names", ())):
        clusters = dict(
            zip(*clusters.select(["node", "cluster"]).to_pydict().values(), strict=True)
        )
    return values_of("clusters", getattr(clusters, "membership", clusters), nodes)


def positions_of(pos: Any, nodes: Sequence[Hashable]) -> Floats:
    rows = values_of("pos", pos, nodes)
    try:
        centres = np.array([list(row) for row in rows], float).reshape(len(nodes), 2)
    except (TypeError, ValueError):
        raise ValueError("pos must hold two numbers, x and y, for each node") from None
    if not (finite := np.isfinite(centres).all(axis=1)).all():
        raise ValueError(f"the position of node {shown(nodes[int(finite.argmin())])} is not finite")
    return centres
