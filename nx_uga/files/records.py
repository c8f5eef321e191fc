"""What the formats share that describe each node and edge in turn."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import note, shown
from nx_uga.files.options import ReadOptions
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.guesses.weight_column import choose_weight
from nx_uga.tables.network import to_columns
from nx_uga.tables.nodes import typed_names


@dataclass
class Records:
    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)
    ends: list[tuple[str, str]] = field(default_factory=list)
    edges: list[dict[str, Any]] = field(default_factory=list)
    attributes: dict[str, Any] = field(default_factory=dict)
    arcs: list[bool | None] = field(default_factory=list)  # None where the file does not say

    def add_node(self, node: Any, data: dict[str, Any]) -> None:
        if node is None:
            raise ValueError(f"node number {len(self.nodes) + 1} has no id")
        if str(node) in self.nodes:
            raise ValueError(f"two nodes have the id {shown(node)}")
        self.nodes[str(node)] = data

    def add_edge(self, source: Any, target: Any, data: dict[str, Any], arc: bool | None) -> None:
        if source is None or target is None:
            raise ValueError(f"edge number {len(self.ends) + 1} lacks its source or its target")
        self.ends.append((str(source), str(target)))
        self.edges.append(data)
        self.arcs.append(arc)

    def rows(
        self, options: ReadOptions, by_label: bool, place: Callable[[int], str] | None = None
    ) -> EdgeRows:
        """Nodes are named by their ids or, with ``by_label``, by their labels if those differ."""
        place = place or (lambda row: "the edge from {} to {}".format(*map(shown, self.ends[row])))
        position = {node: i for i, node in enumerate(self.nodes)}
        ends = np.array([position.get(end, -1) for pair in self.ends for end in pair], np.int32)
        for row, side in (divmod(at, 2) for at in np.flatnonzero(ends < 0)[:1]):
            node = shown(self.ends[row][side])
            raise ValueError(f"{place(row)} names the undeclared node {node}")
        nodes, edges = to_columns(list(self.nodes.values())), to_columns(self.edges)
        names = list(self.nodes)
        if by_label and "label" in nodes and (labels := _distinct_labels(nodes["label"], names)):
            names = labels
            del nodes["label"]
        weight = choose_weight(edges, options)
        arcs = np.array([arc is not False for arc in self.arcs], bool)
        declared = any(arc is not None for arc in self.arcs)
        return EdgeRows(
            typed_names(names), ends[::2].copy(), ends[1::2].copy(), place,
            edges, nodes, self.attributes, arcs if declared else None, weight,
        )  # fmt: skip


def _distinct_labels(labels: NDArray[Any], ids: list[str]) -> list[str] | None:
    texts = [node if label is None else str(label) for label, node in zip(labels, ids, strict=True)]
    label, count = Counter(texts).most_common(1)[0]
    if count > 1:
        note(f"{count:,} nodes share the label {shown(label)}, so all are named by their ids")
    return texts if count == 1 else None
