"""The leading eigenvectors of A x = value (D + tau I) x on a connected graph, with bounded work.

tau is the regularisation times the mean degree. These are the eigenvectors of the normalised
adjacency matrix with each row rescaled, which leaves the row's direction as it is. A Chebyshev
polynomial of the random walk damps the rest of the spectrum, and a Rayleigh-Ritz step after each
polynomial separates the vectors.
"""

import math
from typing import NamedTuple

import numpy as np

from nx_uga.core.clustering.random_walk import Walk
from nx_uga.core.graph import merge_edges
from nx_uga.core.linalg import LaplacianSolver, empty_block
from nx_uga.core.runtime import kernel
from nx_uga.core.runtime.simd import BLOCK_WIDTH
from nx_uga.core.types import Floats

DENSE_NODES = 128  # up to here LAPACK is the faster way
_MAX_GROWTH = 3e3  # of one vector over another between two Ritz steps, for float32 to keep both
_MAX_DEGREE = 24
_FAINT = 1e-20  # of the mean degree: in float32, a lighter node can only follow its neighbours
_TINY = 1e-12
_CROWDED = 0.03  # a whole block this close to 1 is beyond a short polynomial
_SHIFT = 1e-11
_MAX_SOLVES = 20
_ROWS_PER_SUM = 1024


class Effort(NamedTuple):
    passes: int
    tolerance: float  # of the residuals, over the gap between the wanted values and the last one


class Embedding(NamedTuple):
    values: Floats  # descending
    vectors: Floats  # a row for each node


def block_width(k: int) -> int:
    """Room for ``k`` vectors and for spare ones, which speed up the convergence."""
    return BLOCK_WIDTH * math.ceil((k + max(4, k // 4)) / BLOCK_WIDTH)


def embed(
    walk: Walk,
    k: int,
    regularization: float,
    start: Floats | None,
    effort: Effort,
    rng: np.random.Generator,
) -> Embedding:
    """A block of vectors, from ``start`` or from noise, of which the first ``k`` are accurate.

    The values are multiplied by 1 + ``regularization``, so that no strength makes them vanish.
    """
    mass = (walk.degrees + regularization) / (1 + regularization)
    if len(mass) <= max(DENSE_NODES, 3 * block_width(k)):
        return _dense(walk, np.maximum(mass, 1e-300), k)
    mass = np.maximum(mass, _FAINT)
    ceiling = 1 - _CROWDED if regularization == 0 and not walk.ties.signed else np.inf
    found = _filtered(walk, mass, k, _first_block(start, mass, k, rng), effort, ceiling)
    if found.values[-1] > ceiling:
        return _preconditioned(walk, k, found.vectors, effort.tolerance)
    return found


def _dense(walk: Walk, mass: Floats, k: int) -> Embedding:
    adjacency = walk.dense_adjacency()
    scale = mass[:, None] ** -0.5
    values, vectors = np.linalg.eigh(scale * adjacency * scale.T)
    values, vectors = values[::-1][: block_width(k)], vectors[:, ::-1][:, : block_width(k)]
    # Rounding drowns the entries of a faint node; its neighbours know where it belongs.
    faint = np.abs(vectors[:, :k]).max(axis=1) < _TINY
    vectors = scale * vectors
    sums = adjacency[faint] @ (vectors * ~faint[:, None])
    vectors[faint] = sums / np.maximum(walk.degrees[faint, None], 1e-300)
    return Embedding(values, vectors)


def _first_block(start: Floats | None, mass: Floats, k: int, rng: np.random.Generator) -> Floats:
    """Noise in the last vectors lets the passes find what ``start`` knows nothing of."""
    n, width = len(mass), block_width(k)
    block = empty_block((n, width), np.float32)
    if start is None:
        block[:, 0], block[:, 1:], noisy = 1, 0, width - 1
    else:
        block[:], noisy = np.clip(start[:, :width], -1 / _TINY, 1 / _TINY), 2
    size = (0.5 / np.sqrt(n * mass)).astype(np.float32)
    block[:, -noisy:] += size[:, None] * (rng.random((n, noisy), np.float32) - np.float32(0.5))
    return block


def _filtered(
    walk: Walk, mass: Floats, k: int, block: Floats, effort: Effort, ceiling: float
) -> Embedding:
    """Subspace iteration. It gives up once all the values are above ``ceiling``."""
    gain = np.maximum(walk.degrees / mass, _TINY).astype(np.float32)
    image = empty_block(block.shape, np.float32)
    first, last = walk.passes + 1, walk.passes + effort.passes
    while True:
        walk.step(block, gain, 0.0, 0.0, image)
        gram, projected, squared = _inner_products(block, image, mass)
        values, rotation = _ritz(gram, projected)
        lengths = np.sum(rotation * (squared @ rotation), axis=0)
        residuals = np.sqrt(np.maximum(lengths - values**2, 0))
        allowed = max(effort.tolerance * (values[k - 1] - values[-1]), 1e-6)
        converged = walk.passes > first and residuals[:k].max() <= allowed
        if converged or values[-1] > ceiling or walk.passes + 2 > last:
            break
        top = float(gain.max())
        if walk.passes > first and not walk.ties.signed:  # no value then lies below -top
            top = min(top, max(values[0] + residuals[0], _TINY))
        np.matmul(block, rotation.astype(np.float32), out=image)
        block, image = _chebyshev(walk, gain, image, block, values[-1], top, last - walk.passes - 1)
    if values[k - 1] < 0.05 * values[0]:
        return Embedding(values, block @ rotation.astype(np.float32))
    # The image of an eigenvector is as good as the vector, and is right at faint nodes too.
    rotation /= np.maximum(values, 0.05 * values[0])
    return Embedding(values, image @ rotation.astype(np.float32))


def _chebyshev(
    walk: Walk, gain: Floats, block: Floats, other: Floats, cut: float, top: float, most: int
) -> tuple[Floats, Floats]:
    """Damp the values from ``-top`` to ``cut``. Returns the result and the other of the blocks."""
    cut = min(max(cut, -0.9 * top), (1 - 1e-4) * top)
    center, radius = float(cut - top) / 2, float(cut + top) / 2
    degree = int(math.acosh(_MAX_GROWTH) / math.acosh((top - center) / radius))
    walk.step(block, gain / np.float32(radius), -center / radius, 0.0, other)
    doubled = gain * np.float32(2 / radius)
    for _ in range(min(degree, _MAX_DEGREE, most) - 1):
        walk.step(other, doubled, -2 * center / radius, -1.0, block)
        block, other = other, block
    return other, block


def _inner_products(block: Floats, image: Floats, mass: Floats) -> tuple[Floats, Floats, Floats]:
    """X'MX, X'MY and Y'MY in float64, a few rows at a time so that the copies stay in cache."""
    width, root = block.shape[1], np.sqrt(mass)
    sums, both = np.zeros((2 * width, 2 * width)), np.empty((_ROWS_PER_SUM, 2 * width))
    for first in range(0, len(mass), _ROWS_PER_SUM):
        rows = slice(first, first + _ROWS_PER_SUM)
        part = both[: len(root[rows])]
        _side_by_side(block[rows], image[rows], root[rows], part)
        sums += part.T @ part
    return sums[:width, :width], sums[:width, width:], sums[width:, width:]


@kernel
def _side_by_side(left: Floats, right: Floats, scale: Floats, out: Floats) -> None:
    width = left.shape[1]
    for i in range(len(scale)):
        first, second = out[i, :width], out[i, width:]
        for j in range(width):
            first[j], second[j] = scale[i] * left[i, j], scale[i] * right[i, j]


def _ritz(gram: Floats, projected: Floats) -> tuple[Floats, Floats]:
    """The descending eigenpairs of a small pencil. Dependent directions get the value 0."""
    scale = 1 / np.sqrt(np.maximum(gram.diagonal(), 1e-30))[:, None]
    sizes, axes = np.linalg.eigh(scale * gram * scale.T)
    whiten = scale * axes / np.sqrt(np.maximum(sizes, 1e-12))
    values, rotation = np.linalg.eigh(whiten.T @ (projected + projected.T) @ whiten / 2)
    return values[::-1], whiten @ rotation[:, ::-1]


def _preconditioned(walk: Walk, k: int, start: Floats, tolerance: float) -> Embedding:
    """Block steepest descent with an approximate inverse of the Laplacian, in float64.

    This is for meshes, chains and nearest-neighbour graphs, on which a walk spreads slowly.
    """
    n, width = start.shape
    graph = walk.graph.reweighted(walk.graph.w / walk.graph.degrees.mean())
    mass, laplacian = graph.degrees[:, None], graph.laplacian()
    # Weak ties to one more node make it L + shift D, which no bottleneck makes singular.
    ends = np.r_[graph.u, np.arange(n)], np.r_[graph.v, np.full(n, n)]
    solver = LaplacianSolver(merge_edges(n + 1, *ends, np.r_[graph.w, _SHIFT * graph.degrees])[0])
    basis, before = np.column_stack([np.ones(n), start]), np.full(width, np.inf)
    for _ in range(_MAX_SOLVES):
        image, weighted = laplacian @ basis, mass * basis
        gram = basis.T @ weighted
        values, rotation = _ritz(gram, gram - basis.T @ image)
        rotation, costs = rotation[:, :width], 1 - values[:width]
        block = basis @ rotation
        if (before - costs)[:k].max() <= tolerance**2 * costs[k] + 1e-14:
            break
        weighted = mass * block
        residual = image @ rotation - weighted * costs
        step = solver.precondition(np.vstack([residual, -residual.sum(axis=0)]))
        step = step[:n] - step[n]
        basis, before = np.hstack([block, step - block @ (weighted.T @ step)]), costs
    return Embedding(1 - costs, block)
