"""Kappa against the number of edges kept."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from nx_uga._support.progress import progress_bar
from nx_uga.core.bounds import SpectralBounds
from nx_uga.core.graph import Incidence, Ties
from nx_uga.errors import SparsificationWarning
from nx_uga.plot._style import SPARSE, WHOLE, finish
from nx_uga.sparsify import spectral_bounds, spectral_sparsify


def draw_tradeoff(
    ax: Any, ties: Ties, budgets: Sequence[int] | None, method: str, progress: bool
) -> None:
    budgets = _default_budgets(ties.split()) if budgets is None else sorted(budgets)
    if not budgets:
        raise ValueError("budgets must hold at least one number of edges")
    points: list[tuple[int, float]] = []
    with progress_bar(progress) as report:
        for budget in budgets:
            report("trying other sizes", len(points) / len(budgets))
            points.append(_edges_and_kappa(ties, budget, method))
    edges, kappas = zip(*points, strict=True)
    label = f'method "{method}"' + ", where it splits no component" * (math.inf in kappas)
    ax.plot(edges, kappas, "o-", color=WHOLE, markersize=4, label=label)
    ax.axhline(1, color="0.6", linewidth=0.8)
    ax.update_datalim([(edges[0], 1), (edges[-1], 2)])  # even if no kappa is finite
    ax.set(title="What more edges buy", xscale="log", yscale="log")
    ax.set(xlabel="edges kept", ylabel="kappa = upper / lower")
    _label_ticks(ax)
    finish(ax)


def mark(ax: Any, sparse: Ties, bounds: SpectralBounds) -> None:
    label = f"this sparsifier: kappa {bounds.condition:.3g}"
    ax.plot(max(sparse.m, 1), bounds.condition, "*", color=SPARSE, markersize=13, label=label)
    _label_ticks(ax)
    finish(ax)


def _default_budgets(graph: Incidence) -> list[int]:
    forest = max(graph.rank, 1)
    least = min(2 * forest, (forest + max(graph.m, forest)) // 2)
    most = max(min(16 * forest, 0.9 * graph.m), least)
    return np.unique(np.geomspace(least, most, 5).round().astype(int)).tolist()


def _edges_and_kappa(ties: Ties, budget: int, method: str) -> tuple[int, float]:
    G, kind = ties.adjacency(), dict[str, Any](directed=ties.directed, signed=ties.signed)
    with warnings.catch_warnings(action="ignore", category=SparsificationWarning):
        # The legend tells of splits.
        H = spectral_sparsify(G, max_edges=budget, method=method, **kind)
    measured = hasattr(H, "uga_lower")
    bounds = SpectralBounds(H.uga_lower, H.uga_upper) if measured else spectral_bounds(G, H, **kind)
    return max(H.nnz if ties.directed else H.nnz // 2, 1), bounds.condition


def _label_ticks(ax: Any) -> None:
    """Plain numbers, enough of them even where an axis spans less than a decade."""
    from matplotlib.ticker import EngFormatter, LogLocator, MaxNLocator, NullLocator

    for axis, (low, high) in ((ax.xaxis, ax.get_xlim()), (ax.yaxis, ax.get_ylim())):
        steps = (1, 2, 5) if high < 1e3 * low else (1,)
        axis.set_major_locator(LogLocator(subs=steps) if high > 5 * low else MaxNLocator(5))
        axis.set_major_formatter(EngFormatter(sep=""))
        axis.set_minor_locator(NullLocator())
