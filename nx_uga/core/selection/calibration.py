"""New weights for a sample of edges, under which every node has its true degree.

This is the calibration of Deville and Sarndal from survey sampling: each weight is multiplied by a
bounded function of one unknown for each total that the edge counts towards, and Newton's method
finds the unknowns. Where no such weights exist, as when a hub kept only edges to leaves, the bounds
leave the nearest ones.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import check_cancelled
from nx_uga.core.types import Floats

_TOLERANCE = 1e-3
_NEWTON_STEPS = 14
_CG_STEPS = 25
_RIDGE = 1e-3  # keeps the unknowns finite where the degrees cannot be met
_DAMPING = 0.2  # a step changes the log of a weight by about one over this, at most
# The error that an inflow is left with, for each unit of its unknown. With less, the weights grow
# so uneven that the lower bound suffers.
_SOFTNESS = 0.15


class Flow(NamedTuple):
    """What passes along the edges from ``u`` to ``v``. Each node's inflow is kept roughly."""

    rates: Floats  # by node: what it sends along a unit of weight
    mean_rates: Floats  # by node: what it receives along a unit of weight, in the whole graph

    @classmethod
    def along(cls, graph: Incidence, rates: Floats) -> "Flow":
        inflows = np.bincount(graph.v, graph.w * rates[graph.u], graph.n)
        return cls(rates, inflows * graph.inverse_degrees)

    def excesses(self, edges: Incidence) -> Floats:
        """By what share each edge's rate exceeds the mean at its receiver."""
        means = self.mean_rates[edges.v]
        return np.divide(self.rates[edges.u] - means, means, np.zeros(edges.m), where=means > 0)


class Calibrated(NamedTuple):
    sparse: Incidence
    pulls: (
        Floats  # by node; those of an edge's ends, over its resistance, are its factor's exponent
    )


class _Totals(NamedTuple):
    """Under factors f on the weights, the totals are ``to_edges.T @ (leverages * f)``."""

    to_edges: sp.csr_array
    leverages: Floats
    wanted: Floats
    softness: Floats  # zero for a total that is to be exact


def with_degrees(
    sparse: Incidence,
    degrees: Floats,
    resistances: Floats,
    limit: float = 4.0,
    flow: Flow | None = None,
) -> Calibrated:
    """No weight changes by more than the factor ``limit``."""
    to_edges, leverages, wanted, softness = _totals(sparse, degrees, resistances, flow)
    squares = sp.csr_array((to_edges.data**2, to_edges.indices, to_edges.indptr), to_edges.shape)
    stiffness, unknowns = squares.T @ leverages, np.zeros(len(wanted))
    best, least = np.ones(sparse.m), math.inf
    for done in range(_NEWTON_STEPS):
        check_cancelled()
        factors, slopes = _bounded_factors(to_edges @ unknowns, limit)
        shortfall = wanted - to_edges.T @ (leverages * factors) - softness * unknowns
        error, worst = float(np.sum(shortfall**2)), np.abs(shortfall).max()
        if error < least:
            best, least = factors, error
        if worst < _TOLERANCE:
            break
        slopes *= leverages
        diagonal = squares.T @ slopes
        # Levenberg's damping, or the two sides of a nearly bipartite graph would fly apart.
        damping = _DAMPING * stiffness * np.abs(shortfall)
        ridge = damping + softness + _RIDGE * diagonal + 1e-9
        # Ever more exactly, or a node that cannot be helped would set the standard for all.
        goal = max(0.1 * 0.6**done * worst, _TOLERANCE / 4)
        unknowns += _newton_step(to_edges, slopes, ridge, diagonal + ridge, shortfall, goal)
    pulls = unknowns[: sparse.n] / np.where(degrees > 0, degrees, np.inf)
    return Calibrated(sparse.reweighted(sparse.w * best), pulls)


def _totals(sparse: Incidence, degrees: Floats, resistances: Floats, flow: Flow | None) -> _Totals:
    """Each edge answers for a node in the measure that its resistance is due to that node."""
    n, u, v = sparse.n, sparse.u, sparse.v
    inverse = 1 / np.where(degrees > 0, degrees, np.inf)
    resistances = np.maximum(resistances, inverse[u] + inverse[v])
    totals, shares = [u, v], [inverse[u] / resistances, inverse[v] / resistances]
    wanted, softness = (degrees > 0).astype(float), np.zeros(n)
    if flow is not None:
        # With the degree right, the inflow is right when these excesses cancel.
        totals, shares = [*totals, v + n], [*shares, shares[1] * flow.excesses(sparse)]
        wanted, softness = np.r_[wanted, np.zeros(n)], np.r_[softness, np.full(n, _SOFTNESS)]
    starts = np.arange(0, len(totals) * sparse.m + 1, len(totals))
    entries = np.column_stack(shares).ravel(), np.column_stack(totals).ravel(), starts
    to_edges = sp.csr_array(entries, shape=(sparse.m, len(wanted)))
    return _Totals(to_edges, sparse.w * resistances, wanted, softness)


def _bounded_factors(exponents: Floats, high: float) -> tuple[Floats, Floats]:
    """A logistic curve that is exp near 0, and its slopes."""
    low, steepness = 1 / high, (high + 1) / (high - 1)
    share = 1 / (1 + high * np.exp(np.clip(-steepness * exponents, -30, 30)))
    return low + (high - low) * share, (high - low) * steepness * share * (1 - share)


def _newton_step(
    to_edges: sp.csr_array, slopes: Floats, ridge: Floats, diagonal: Floats, b: Floats, goal: float
) -> Floats:
    """Roughly, by conjugate gradients."""
    to_nodes = to_edges.T
    x, residual, direction = np.zeros(len(b)), b.copy(), np.zeros(len(b))
    energy = math.inf
    for _ in range(_CG_STEPS):
        scaled = residual / diagonal
        previous, energy = energy, float(residual @ scaled)
        direction = scaled + energy / previous * direction
        image = to_nodes @ (slopes * (to_edges @ direction)) + ridge * direction
        length = energy / (direction @ image)
        x += length * direction
        residual -= length * image
        if np.abs(residual).max() < goal:
            break
    return x
