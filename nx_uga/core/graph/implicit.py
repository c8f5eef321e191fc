"""Graphs with too many edges to list, and the samples that the core works on in their place."""

from dataclasses import dataclass
from typing import Any, Protocol

from nx_uga.core.graph.incidence import Incidence
from nx_uga.core.runtime import lazy_property
from nx_uga.core.types import Floats


class Operator(Protocol):
    def __matmul__(self, block: Floats) -> Floats: ...


class ImplicitGraph(Protocol):
    """A graph that is known by its degrees and by products with its Laplacian."""

    @property
    def degrees(self) -> Floats: ...

    def laplacian(self, dtype: Any, unit: float) -> Operator:
        """L / unit, on blocks of this type."""


@dataclass(frozen=True, eq=False)
class EdgeSample(Incidence):
    """The edges are the sample's. The degrees, and every measurement, are those of ``whole``."""

    whole: ImplicitGraph
    unit: float = 1.0  # the weight in ``whole`` that is 1 here

    @lazy_property
    def degrees(self) -> Floats:
        return self.whole.degrees / self.unit

    def normalized(self) -> "EdgeSample":
        weights = super().normalized().w
        return EdgeSample(self.n, self.u, self.v, weights, self.whole, self.unit * self.w.max())


def as_sample_of(whole: ImplicitGraph | None, sample: Incidence) -> Incidence:
    return sample if whole is None else EdgeSample(sample.n, sample.u, sample.v, sample.w, whole)
