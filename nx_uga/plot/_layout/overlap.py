"""Makes room for discs that a layout has put on top of each other."""

import math

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates
from scipy.spatial import KDTree

from nx_uga.core.types import Floats

_CROWDED = 0.42  # the share of a neighbourhood that discs may cover
_CELLS = 96  # along the side of the grid on which crowding is measured


def without_overlap(centres: Floats, radii: Floats) -> Floats:
    """Neighbours stay neighbours. Some overlap remains among very many discs."""
    centres = _thinned(centres, radii)
    large = np.flatnonzero(radii > 1.5 * np.median(radii))
    for _ in range(min(100, 100_000 // len(centres))):
        moves = _pushes(centres, radii)
        moves[large] += _pushes(centres[large], radii[large])  # whose nearest are all small
        if np.abs(moves).max() < 0.05 * radii.min():
            break
        centres = centres + moves
    return centres


def _thinned(centres: Floats, radii: Floats) -> Floats:
    """Crowded regions swell: discs flow down the gradient of the excess cover."""
    side = np.ptp(centres, axis=0).max()
    cell = max(1.4 * side / _CELLS, 2 * radii.mean())
    origin = (centres.min(axis=0) + centres.max(axis=0) - cell * _CELLS) / 2
    at, cover = (centres - origin) / cell, math.pi * (radii / cell) ** 2
    for _ in range(120):
        row, column = np.clip(at.round().astype(int), 0, _CELLS - 1).T
        grid = np.bincount(row * _CELLS + column, cover, _CELLS**2).reshape(_CELLS, _CELLS)
        excess = np.log(np.maximum(gaussian_filter(grid, 1.5) / _CROWDED, 1))
        if excess.max() < 0.1:
            break
        slopes = np.gradient(gaussian_filter(excess, 2))
        at = at - 2 * np.column_stack([map_coordinates(each, at.T, order=1) for each in slopes])
    return at * cell + origin


def _pushes(centres: Floats, radii: Floats) -> Floats:
    """Each disc yields to the nearest ones that it overlaps, the more so the smaller it is."""
    if len(centres) < 2:
        return np.zeros_like(centres)
    distances, near = KDTree(centres).query(centres, range(2, min(len(centres), 7) + 1))
    overlap = np.maximum(1.1 * (radii[:, None] + radii[near]) - distances, 0)
    yielded = radii[near] ** 2 / (radii[:, None] ** 2 + radii[near] ** 2)
    shares = 0.7 * overlap * yielded / np.maximum(distances, 1e-9)
    return np.einsum("ij,ijk->ik", shares, centres[:, None] - centres[near])
