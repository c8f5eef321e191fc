"""Running a method on any graph: its unit of weight, extreme weights, and the final scale."""

import numpy as np

from nx_uga.core import methods
from nx_uga.core.bounds import DENSE_LIMIT, SpectralBounds, Window, measure_bounds, widened
from nx_uga.core.edge_uga import edge_uga
from nx_uga.core.graph import (
    CONTRACTION_ERROR,
    Bands,
    EdgeSample,
    ImplicitGraph,
    Incidence,
    as_sample_of,
    spanning_forest,
)
from nx_uga.core.linalg import ScalesTooFarApart
from nx_uga.core.methods import UNMEASURED, Problem, Sparsifier
from nx_uga.core.runtime import serial_blas
from nx_uga.core.targets import Targets
from nx_uga.core.types import Floats, Report, silent

_MEASURED = {
    "auto": methods.default,
    "communities": methods.communities,
    "resistance": methods.resistance,
}
METHODS = (*_MEASURED, "uga", "nonnegative")
_ROUNDING = 1e-9  # covers `Incidence.normalized`, and the scaling of the result


def sparsify(
    graph: Incidence,
    budget: int,
    window: Window | None,
    method: str,
    rng: np.random.Generator,
    report: Report = silent,
    whole: ImplicitGraph | None = None,
    degrees: Floats | None = None,
    targets: Targets | None = None,
) -> Sparsifier:
    """At most ``budget`` edges, unless a measured method needs more to fit the ``window``.

    If ``graph`` is a sample of ``whole``, the bounds are against that. ``degrees`` are those to
    keep, if not the graph's own.
    """
    graph = as_sample_of(whole, graph)
    if graph.m <= budget:
        return _copy(graph)
    with np.errstate(over="ignore"):
        if method == "uga":
            edges, weights = edge_uga(graph, budget, report)
            return Sparsifier(edges, _finite(weights), UNMEASURED, "uga")
        with serial_blas():
            if method == "nonnegative":
                found = _nonnegative(graph, budget, report)
            else:
                found = _measured(
                    graph, budget, window, method, rng, report, degrees, targets or Targets()
                )
                if len(found.edges) == graph.m:
                    return _copy(graph)
        if isinstance(graph, EdgeSample):
            degrees = graph.degrees
        total = _log_sum(graph.w) if degrees is None else _log_sum(degrees) - np.log(2)
        bounds = widened(found.bounds, _ROUNDING)
        weights, bounds = _with_total_weight(found.weights, bounds, total, window)
    return found._replace(weights=weights, bounds=bounds)


def _with_total_weight(
    weights: Floats, bounds: SpectralBounds, log_total: float, window: Window | None
) -> tuple[Floats, SpectralBounds]:
    """Scaled to that total, as far as the window allows."""
    scale = float(np.exp(log_total - _log_sum(weights)))
    if window is not None:
        scale = window.nearest_fitting_scale(scale, bounds, _ROUNDING)
    return _finite(weights * scale), SpectralBounds(bounds.lower * scale, bounds.upper * scale)


def _log_sum(weights: Floats) -> float:
    """The sum itself may overflow."""
    largest = weights.max(initial=0)
    return float(np.log(largest) + np.log((weights / largest).sum())) if largest else -np.inf


def _finite(weights: Floats) -> Floats:
    if np.isinf(weights).any():
        raise ValueError("the new weights are too large for floating point; scale the weights down")
    return weights


def _copy(graph: Incidence) -> Sparsifier:
    edges, bounds = np.arange(graph.m), SpectralBounds(1.0, 1.0)
    if isinstance(graph, EdgeSample):
        bounds = measure_bounds(graph, graph.subgraph(edges))
    return Sparsifier(edges, graph.w.copy(), bounds, "copy")


def _nonnegative(graph: Incidence, budget: int, report: Report) -> Sparsifier:
    from nx_uga.core.subset import nonnegative_edge_uga

    edges, weights = nonnegative_edge_uga(graph, budget, report)
    bounds = measure_bounds(graph, graph.subgraph(edges, weights))
    return Sparsifier(edges, weights, bounds, "nonnegative")


def _measured(
    graph: Incidence,
    budget: int,
    window: Window | None,
    method: str,
    rng: np.random.Generator,
    report: Report,
    degrees: Floats | None,
    targets: Targets,
) -> Sparsifier:
    def solved(
        graph: Incidence, window: Window | None, degrees: Floats | None, targets: Targets
    ) -> Sparsifier:
        unit, room = graph.w.max(), max(budget, graph.rank)
        if graph.m <= room:
            return _copy(graph)
        degrees = None if degrees is None else degrees / unit
        problem = Problem(graph.normalized(), room, window, degrees, targets, rng, report)
        found = _MEASURED[method](problem)
        return found._replace(weights=_finite(found.weights * unit))

    window = window and window.narrowed(4 * _ROUNDING)
    try:
        return solved(graph, window, degrees, targets)
    except ScalesTooFarApart:
        if isinstance(graph, EdgeSample):
            raise
    bands = Bands(graph)
    if bands.flat.rank > budget and window is None:
        edges = np.flatnonzero(spanning_forest(graph, np.argsort(-graph.w)))
        bounds = measure_bounds(graph, graph.subgraph(edges))
        return Sparsifier(edges, graph.w[edges], bounds, "resistance")
    found = solved(bands.flat, window and window.narrowed(CONTRACTION_ERROR), None, Targets())
    edges, weights = bands.restore(found.edges, found.weights)
    bounds = widened(found.bounds, CONTRACTION_ERROR)
    if np.count_nonzero(graph.degrees) <= DENSE_LIMIT:
        bounds = measure_bounds(graph, graph.subgraph(edges, weights))
    return Sparsifier(
        edges, weights, bounds, "resistance" if found.method == "copy" else found.method
    )
