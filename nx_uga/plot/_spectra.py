"""The spectra of a graph and its sparsifier."""

import math
from typing import Any

import numpy as np
import scipy.sparse as sp

from nx_uga.core.bounds import SpectralBounds
from nx_uga.core.graph import Ties
from nx_uga.core.types import Floats
from nx_uga.plot._style import SPARSE, WHOLE, finish

_EXACT_SPECTRUM = 2000  # nodes; the one dense matrix here is at most this wide
_MOMENTS, _PROBES = 120, 4


def draw_spectra(ax: Any, ties: Ties, thinned: Ties, bounds: SpectralBounds) -> None:
    """Of the split graphs, to which the bounds apply."""
    graph, sparse = (each.split(ties.signed or thinned.signed) for each in (ties, thinned))
    used = np.flatnonzero(graph.degrees > 0)
    scale = sp.diags_array(1 / np.sqrt(graph.degrees[used]), shape=(len(used), len(used)))
    exact = len(used) <= _EXACT_SPECTRUM
    ranks = np.arange(1, len(used) + 1) if exact else np.linspace(0.002, 0.998, 500) * len(used)
    before, after = (
        np.linalg.eigvalsh(matrix.toarray()) if exact else _estimate_eigenvalues(matrix, ranks)
        for matrix in (scale @ each.laplacian()[used][:, used] @ scale for each in (graph, sparse))
    )
    if bounds.upper < math.inf:
        label = f"bounds: {bounds.lower:.2f} to {bounds.upper:.2f} times the graph's"
        ax.fill_between(ranks, *np.outer(bounds, before), color="0.9", linewidth=0, label=label)
    ax.plot(ranks, before, color=WHOLE, label="graph")
    ax.plot(ranks, after, color=SPARSE, label="sparsifier")
    title = "Spectra" if ties.plain else "Spectra, with the nodes split by role"
    ax.set(title=title if exact else f"{title} (estimated)", xlabel="rank")
    ax.set(ylabel="eigenvalue of the normalised Laplacian", ylim=(0, None))
    if exact and len(used) > 20:
        ax.set_xscale("log")  # the few smallest are those that show the clusters
    finish(ax)


def _estimate_eigenvalues(matrix: Any, ranks: Floats) -> Floats:
    """The eigenvalues of these ranks, from a smoothed Chebyshev series of their density."""
    n = matrix.shape[0]
    half = max(matrix.diagonal().max(), 1e-12)  # no eigenvalue is above twice this
    probes = np.random.default_rng(0).choice([-1.0, 1.0], (n, _PROBES))
    previous, current = probes, matrix @ probes / half - probes
    moments = np.empty(_MOMENTS)
    for order in range(_MOMENTS):
        moments[order] = np.vdot(probes, current) / probes.size
        previous, current = current, 2 * (matrix @ current / half - current) - previous
    orders, step = np.arange(1, _MOMENTS + 1), np.pi / (_MOMENTS + 2)
    jackson = (1 - orders * step / np.pi) * np.cos(orders * step)
    jackson += np.sin(orders * step) / np.tan(step) * step / np.pi
    angles = np.linspace(np.pi, 0, 2000)
    above = (angles + 2 * np.sin(np.outer(angles, orders)) @ (jackson * moments / orders)) / np.pi
    return np.interp(ranks / n, np.maximum.accumulate(1 - above), half * (1 + np.cos(angles)))
