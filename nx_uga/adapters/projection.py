"""Projections: graphs that are known by their memberships, and formed only where they must be."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from nx_uga._support.messages import counted
from nx_uga.adapters.base import Adapter, Columns, Contents, with_measurements
from nx_uga.adapters.two_mode import TwoMode
from nx_uga.core.graph import Incidence
from nx_uga.core.projection import Memberships, formed_for
from nx_uga.core.types import Floats, Indices


class Projection:
    """The graph that joins the members of each group, held as memberships. `projection` makes one.

    Attributes
    ----------
    nodes : sequence
        The nodes, in the order that results have. ``len`` of a projection is their number.
    groups, memberships : int
        How many there are. A repeated membership counts once.
    pairs : int
        The pairs of members, counted once for each group that holds them. The graph has at most
        that many edges.
    weighting : {"count", "newman"}

    Examples
    --------
    >>> import numpy as np, nx_uga
    >>> nx_uga.projection(np.ones((100_000, 1))).pairs
    4999950000
    """

    def __init__(self, two_mode: TwoMode, weighting: str) -> None:
        matrix, self._kind, self._blank, self._nones = two_mode
        self._memberships = Memberships.from_matrix(matrix, weighting)
        self.nodes: Sequence[Hashable] = self._blank.nodes()
        self.groups: int = matrix.shape[1]
        self.memberships: int = matrix.nnz
        self.pairs = self._memberships.pairs
        self.weighting = weighting

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return (
            f"<projection of {counted(len(self), 'node')} in {counted(self.groups, 'group')}: "
            f"{counted(self.memberships, 'membership')}, {counted(self.pairs, 'pair')}>"
        )


class ProjectionAdapter(Adapter):
    """Results have the kind of the memberships' source."""

    def __init__(self, source: Projection, weight: Any, merge: str | None = None) -> None:
        super().__init__(source, weight, merge)
        self.unformed = None if weight is None else source._memberships

    @cached_property
    def graph(self) -> Incidence:  # type: ignore[override]
        if self.unformed:
            return formed_for("this call", self.unformed, "; pass its sparsifier instead")
        graph = formed_for("weight=None", self.source._memberships)
        return graph.reweighted(np.ones(graph.m))

    @property
    def names(self) -> Sequence[Hashable] | None:
        return self.source._blank.names

    def subgraph(self, edges: Indices, weights: Floats, measurements: Mapping[str, Any]) -> Any:
        return self.with_edges(self.graph.subgraph(edges, weights), measurements)

    def with_edges(self, graph: Incidence, measurements: Mapping[str, Any]) -> Any:
        """A new graph of the source's kind, on the projection's nodes."""
        blank = self.source._blank
        attributes = with_measurements(blank.attributes, measurements)
        result = self.source._kind.build(
            blank._replace(graph=graph, weight=self.result_weight, attributes=attributes)
        )
        for node, key in self.source._nones:
            result.nodes[node][key] = None
        return result

    def clusters(self, labels: Indices) -> Any:
        kind = self.source._kind
        return kind.of(kind.build(self.source._blank), None, None).clusters(labels)

    def resistances(self, values: Floats) -> Any:
        kind = self.source._kind
        return kind.of(self.with_edges(self.graph, {}), "weight", None).resistances(values)

    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        return dict(self.source._blank.node_columns), {}, dict(self.source._blank.attributes)

    @staticmethod
    def build(contents: Contents) -> Any:
        raise TypeError("a graph cannot be converted to a projection")
