"""The tasks that merge and sparsify parts of the graph, and how their bounds compose.

If each part's sparsifier is within some bounds of it, their sum is within the widest of those
bounds of the parts' sum. Sparsifying that sum again multiplies the bounds.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nx_uga.core.bounds import SpectralBounds, Window
from nx_uga.core.graph import Incidence, merge_edges, pair_keys
from nx_uga.core.methods import Sparsifier
from nx_uga.core.sparsification import log_sum, scaled, sparsify, with_total_weight
from nx_uga.core.types import Floats, Indices
from nx_uga.distributed.plan import Plan, Request

_ROUNDING = 1e-12  # keeps the composed bounds inside the window


@dataclass(frozen=True)
class Part:
    """Edges that stand for a part of the graph, within ``bounds``."""

    n: int
    u: Indices
    v: Indices
    w: Floats
    bounds: SpectralBounds
    method: str  # the last algorithm that ran, or "copy"
    log_weight: float  # of the part's own total weight, which may overflow
    merged: int = 0  # the rows that went into an edge which another partition had too
    degrees: Floats | None = None  # of the part itself, once these edges only stand for it

    @classmethod
    def exact(cls, n: int, u: Indices, v: Indices, w: Floats) -> "Part":
        return cls(n, u, v, w, SpectralBounds(1.0, 1.0), "copy", log_sum(w))

    def __sizeof__(self) -> int:
        """Dask spills and places results by this."""
        arrays = self.u, self.v, self.w, self.degrees
        return sum(array.nbytes for array in arrays if array is not None)

    @cached_property
    def pairs(self) -> Indices:
        return pair_keys(self.u, self.v)


def cut(part: Part, start: int, stop: int) -> Part:
    """Some edges of a partition, copied so that the rest can be freed."""
    return Part.exact(part.n, *(side[start:stop].copy() for side in (part.u, part.v, part.w)))


def lower_level(*parts: Part, plan: Plan, request: Request, level: int, index: int) -> Part:
    """At most ``plan.kept`` edges, unless the error allowed up to this level takes more."""
    whole, graph = _merge(parts)
    kappa = math.exp(level * plan.error) / whole.bounds.condition
    rng = np.random.default_rng(np.random.SeedSequence(request.entropy, spawn_key=(level, index)))
    window = Window(kappa**-0.5, kappa**0.5)
    # "auto" would use up the allowance; what the rounds save goes to the last level.
    part = _after(whole, graph, sparsify(graph, plan.kept, window, "resistance", rng))
    # Centred on 1, the bounds of a level nest, and merging them costs no further error.
    w, bounds = scaled(part.w, part.bounds, (part.bounds.lower * part.bounds.upper) ** -0.5)
    degrees = graph.degrees if whole.degrees is None else whole.degrees
    return replace(part, w=w, bounds=bounds, degrees=degrees)


def last_level(*parts: Part, plan: Plan, request: Request) -> Part:
    """The result, made with all the error that the levels below have left."""
    whole, graph = _merge(parts)
    budget, window = request.size.budget(graph.n, plan.edges - whole.merged), request.size.window
    request.size.check_room_for_forest(budget, graph.rank, request.method, offers_uga=False)
    left = window and Window(window.lower / whole.bounds.lower, window.upper / whole.bounds.upper)
    finite = whole.degrees is not None and np.isfinite(whole.degrees).all()
    degrees = whole.degrees if finite else None
    rng = np.random.default_rng(request.entropy)
    part = _after(whole, graph, sparsify(graph, budget, left, request.method, rng, degrees=degrees))
    if whole.method == "copy":
        return part
    w, bounds = with_total_weight(part.w, part.bounds, part.log_weight, window, _ROUNDING)
    return replace(part, w=w, bounds=bounds)


def _merge(parts: tuple[Part, ...]) -> tuple[Part, Incidence]:
    u, v, w = (np.concatenate(side) for side in zip(*((p.u, p.v, p.w) for p in parts), strict=True))
    graph = merge_edges(parts[0].n, u, v, w)[0]
    bounds = SpectralBounds(min(p.bounds.lower for p in parts), max(p.bounds.upper for p in parts))
    method = next((p.method for p in parts if p.method != "copy"), "copy")
    log_weight = float(np.logaddexp.reduce([p.log_weight for p in parts]))
    merged = sum(p.merged for p in parts) + len(w) - graph.m
    # The parts of one task are of one level, so all have their degrees or none has.
    known = [p.degrees for p in parts if p.degrees is not None]
    with np.errstate(over="ignore"):
        degrees = np.sum(known, axis=0) if known else None
    whole = Part(graph.n, graph.u, graph.v, graph.w, bounds, method, log_weight, merged, degrees)
    return whole, graph


def _after(whole: Part, graph: Incidence, found: Sparsifier) -> Part:
    (lower, upper), edges = found.bounds, found.edges
    return replace(
        whole,
        u=graph.u[edges],
        v=graph.v[edges],
        w=found.weights,
        bounds=SpectralBounds(whole.bounds.lower * lower, whole.bounds.upper * upper),
        method=whole.method if found.method == "copy" else found.method,
    )
