"""How closely one Laplacian approximates another."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_uga.core.bounds.dense_pencil import dense_eigenvalues
from nx_uga.core.bounds.iterative_pencil import MIN_ITERATIONS, largest_eigenvalue
from nx_uga.core.graph import (
    CONTRACTION_ERROR,
    Bands,
    EdgeSample,
    ImplicitGraph,
    Incidence,
    Ties,
    as_sample_of,
    pair_keys,
)
from nx_uga.core.linalg import (
    Expander,
    FactoredLaplacian,
    Laplacian,
    ScalesTooFarApart,
    chebyshev_steps,
    copy_block,
    degree_scaling,
    laplacian_operator,
)
from nx_uga.core.runtime import run_together, serial_blas

DENSE_LIMIT = 1000  # nodes with edges; up to here the bounds are exact
_NODES_IN_CACHE = 100_000
_NEARLY_A_FOREST = 3  # edges a node; with fewer, a factor is cheap and degrees are no guide
# The preconditioner's shift, in gaps and at most. With less, its polynomial would swing so widely
# that an eigenvector on one or two nodes would take twice the iterations to show.
_SHIFT, _MOST_SHIFT = 2.0, 0.25

Prepared: TypeAlias = Expander | FactoredLaplacian | None


class SpectralBounds(NamedTuple):
    """The numbers with ``lower * L_G <= L_H <= upper * L_G``.

    Attributes
    ----------
    lower, upper : float
        Every cut of H, and every quadratic form of its Laplacian, lies between these multiples of
        the same one in G.

    Examples
    --------
    >>> from nx_uga import SpectralBounds
    >>> SpectralBounds(0.5, 2.0).condition
    4.0
    """

    lower: float
    upper: float

    @property
    def condition(self) -> float:
        """Kappa, ``upper / lower``: 1 for a multiple of G, and infinite if H splits G."""
        return self.upper / self.lower if self.lower > 0 else math.inf


def widened(bounds: SpectralBounds, share: float) -> SpectralBounds:
    return SpectralBounds(bounds.lower * (1 - share), bounds.upper / (1 - share))


def measure_bounds(
    graph: Incidence,
    sparse: Incidence,
    prepared: Prepared = None,
    whole: ImplicitGraph | None = None,
) -> SpectralBounds:
    """The bounds of any graph on the same nodes, against ``whole`` if ``graph`` stands in for one.

    ``prepared`` is that of ``graph``, if at hand.
    """
    graph = as_sample_of(whole, graph)
    if graph.m == 0 or sparse.m == 0:
        if graph.m == sparse.m:
            return SpectralBounds(1.0, 1.0)
        return SpectralBounds(0.0, 0.0) if graph.m else SpectralBounds(math.inf, math.inf)
    if isinstance(graph, EdgeSample):
        with serial_blas():
            return _estimated_bounds(graph, sparse, prepared)
    if np.array_equal(graph.u, sparse.u) and np.array_equal(graph.v, sparse.v):
        with np.errstate(over="ignore"):
            ratios = sparse.w / graph.w
        if ratios.max() <= ratios.min() * (1 + 1e-12):
            return SpectralBounds(float(ratios.min()), float(ratios.max()))
    with serial_blas():
        if np.count_nonzero(graph.degrees + sparse.degrees) <= DENSE_LIMIT:
            return _dense_bounds(graph, sparse)
        try:
            return _estimated_bounds(graph, sparse, prepared)
        except ScalesTooFarApart:
            pairs, wanted = (pair_keys(g.u, g.v) for g in (graph, sparse))
            if prepared or not np.isin(wanted, pairs).all():
                raise
            bands = Bands(graph)
            flat = bands.flatten(np.searchsorted(pairs, wanted), sparse.w)
            return widened(_estimated_bounds(bands.flat, flat, None), CONTRACTION_ERROR)


def split_bounds(ties: Ties, sparse: Ties) -> SpectralBounds:
    """The bounds between the two split graphs. Both are directed, or neither is."""
    by_sign = ties.signed or sparse.signed
    return measure_bounds(ties.split(by_sign), sparse.split(by_sign))


def _crosses(graph: Incidence, other: Incidence) -> bool:
    """Whether an edge of ``graph`` joins two components of ``other``."""
    labels = other.components
    if other.component_count == 1 or np.array_equal(labels, graph.components):
        return False
    return bool((labels[graph.u] != labels[graph.v]).any())


def _dense_bounds(graph: Incidence, sparse: Incidence) -> SpectralBounds:
    joins, splits = _crosses(sparse, graph), _crosses(graph, sparse)
    used = graph.degrees + sparse.degrees > 0
    graph, sparse = graph.induced(used), sparse.induced(used)
    lower, upper = (0.0, math.inf) if joins else dense_eigenvalues(sparse, graph)[[0, -1]]
    if splits:
        lower = 0.0
    elif lower < 1e-4 * upper:
        # A small eigenvalue drowns in the rounding of the large ones, but its inverse does not.
        lower = 1 / dense_eigenvalues(graph, sparse)[-1]
    return SpectralBounds(float(lower), float(upper))


def _estimated_bounds(graph: Incidence, sparse: Incidence, prepared: Prepared) -> SpectralBounds:
    joins, splits = _crosses(sparse, graph), _crosses(graph, sparse)
    if isinstance(prepared, Expander):
        tasks = _estimates_by_degrees(prepared, sparse)
    else:
        tasks = [
            partial(_estimate_by_factor, graph, sparse, prepared, None),
            partial(_estimate_by_factor, sparse, graph, None, prepared),
        ]
    tasks = [
        (lambda: math.inf) if skip else task
        for task, skip in zip(tasks, (splits, joins), strict=True)
    ]
    # Large blocks would push each other out of the cache, and each of their passes uses all cores.
    in_turn = isinstance(prepared, Expander) and graph.n > _NODES_IN_CACHE
    inverse_lower, upper = run_together(tasks, 0 if in_turn else 50 * graph.m)
    return SpectralBounds(1 / inverse_lower, upper)


def _estimates_by_degrees(expander: Expander, sparse: Incidence) -> list[Callable[[], float]]:
    """Tasks for the inverse of the lower bound, and for the upper. Neither factors the graph."""
    graph, whole, gap = expander.graph, expander.laplacian, expander.gap
    thinned = Laplacian(sparse, np.float32)

    def inverse_lower() -> float:
        if sparse.m < _NEARLY_A_FOREST * sparse.rank:
            return _estimate_by_factor(graph, sparse, expander, None)
        # A pass over the sparse graph is cheap, and saves passes over the whole.
        steps = max(math.ceil(1.2 / gap**0.5), 4)
        solve = chebyshev_steps(sparse, thinned, steps, min(_SHIFT * gap, _MOST_SHIFT))
        return largest_eigenvalue(whole, thinned, solve, copy_block(expander.probes))

    def upper() -> float:
        # Under the degrees alone, a smooth vector takes longer to show.
        patience = max(MIN_ITERATIONS, round(7 / gap**0.5))
        solve = degree_scaling(graph)
        return largest_eigenvalue(thinned, whole, solve, copy_block(expander.probes), patience)

    return [inverse_lower, upper]


def _estimate_by_factor(
    top: Incidence, bottom: Incidence, of_top: Prepared, of_bottom: FactoredLaplacian | None
) -> float:
    rng = np.random.default_rng(0)
    factored = of_bottom or FactoredLaplacian(bottom.normalized(), rng)
    start = factored.factor.probes(rng)
    if of_top and of_top.dtype == factored.dtype:
        laplacian = of_top.laplacian
    else:
        laplacian = laplacian_operator(top, factored.dtype, top.w.max())
    estimate = largest_eigenvalue(laplacian, factored.laplacian, factored.factor.solve, start)
    return estimate * (float(top.w.max()) / float(bottom.w.max()))
