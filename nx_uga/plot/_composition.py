"""What goes into a node-link picture: its clusters, its colours, and the nodes to name."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from nx_uga._support.messages import listed, shown
from nx_uga.core.communities.louvain import find_communities
from nx_uga.core.graph import Incidence
from nx_uga.core.types import Indices
from nx_uga.plot._colors import Coloring, by_value

_LABELS = 10
_ALL_LABELLED = 40  # nodes


def ranked_communities(graph: Incidence, rng: np.random.Generator) -> Indices:
    """Numbered from 0, largest first."""
    labels = find_communities(graph, rng)
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]


def by_attribute(columns: Mapping[Any, Sequence[Any]], name: Hashable) -> Coloring:
    if name not in columns:
        known = f"they have {listed(columns)}" if columns else "they have none"
        raise ValueError(f"the nodes have no attribute {shown(name)} to colour by; {known}")
    return by_value(columns[name], str(name))


def hubs(graph: Incidence, coloring: Coloring, count: int | None) -> list[int]:
    """The nodes of the largest degree, after the largest in each colour of a twentieth or more."""
    if count is None:
        count = graph.n if graph.n <= _ALL_LABELLED else _LABELS
    degrees = graph.normalized().degrees
    order = np.argsort(-degrees, kind="stable")
    _, first, sizes = np.unique(coloring.rgb[order], axis=0, return_index=True, return_counts=True)
    leads = np.zeros(graph.n, bool)
    leads[first[sizes >= graph.n / 20]] = True
    leads &= degrees[order] >= degrees.sum() / max(graph.n, 1)
    return np.r_[order[leads], order[~leads]][:count].tolist()


def label_texts(
    chosen: Sequence[int], nodes: Sequence[Hashable], columns: Mapping[Any, Sequence[Any]]
) -> dict[int, str]:
    """A node's attribute ``label``, where files keep what to show, or else its name."""
    given = columns.get("label", nodes)
    return {i: str(nodes[i] if given[i] is None else given[i]) for i in chosen}
