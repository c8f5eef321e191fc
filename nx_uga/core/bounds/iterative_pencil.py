"""The largest eigenvalue of one Laplacian against another, for large graphs.

Each column runs its own LOBPCG from its own random start. The estimate is the best vector in the
span of all sixteen, so an eigenvector counts as soon as the columns hold a little of it each.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_uga.core.graph import Operator
from nx_uga.core.linalg import combine, dots
from nx_uga.core.runtime import check_cancelled, run_in_ranges
from nx_uga.core.runtime.simd import BLOCK_WIDTH
from nx_uga.core.types import Floats

MIN_ITERATIONS = 16
_MAX_ITERATIONS = 1000
_SETTLED = 0.005  # the gain, over the last third of the iterations, at which they stop
MARGIN = 0.008  # the least that is added to the estimate, which is always too low
_ROWS_PER_PRODUCT = 16_384  # a longer sum in float32 would lose digits


class Trial(NamedTuple):
    """A block, and its images under the two Laplacians."""

    block: Floats
    top: Floats
    bottom: Floats


def largest_eigenvalue(
    top: Operator,
    bottom: Operator,
    precondition: Callable[[Floats], Floats],
    start: Floats,
    min_iterations: int = MIN_ITERATIONS,
) -> float:
    """The largest quotient found, raised by the margin. ``start`` is overwritten."""

    def trial(block: Floats) -> Trial:
        return Trial(block, top @ block, bottom @ block)

    basis = [trial(start)]
    forms = _bordered(np.empty((2, BLOCK_WIDTH, 0, 0)), basis)
    quotients = forms[0, :, 0, 0] / forms[1, :, 0, 0]
    history = {}
    for done in range(1, _MAX_ITERATIONS + 1):
        check_cancelled()
        residual = combine(1 / np.maximum(quotients, 1e-20), basis[0].top, -1, basis[0].bottom)
        basis.append(trial(precondition(residual)))
        forms = _bordered(forms, basis)
        quotients, mix = _best_mix(*forms)
        basis, forms = _advance(basis, forms, mix)
        if done % 2 or done < _two_thirds(min_iterations):
            continue
        history[done], best = _best_of_columns(basis[0])
        if done >= min_iterations:
            gain = 1 - history[_two_thirds(done)] / history[done]
            if gain < _SETTLED:
                break
    block = basis[0].block
    block[:, quotients.argmin()] = block @ best.astype(block.dtype)
    # The images have only been updated so far, and have gathered rounding errors.
    final = trial(block)
    reached = float(np.max(dots(block, final.top) / dots(block, final.bottom)))
    return reached * (1 + max(MARGIN, 2 * gain))


def _two_thirds(iterations: int) -> int:
    """Rounded down to an even number."""
    return iterations // 3 * 2


def _best_of_columns(trial: Trial) -> tuple[float, Floats]:
    """The largest quotient in the span of a block, and its coefficients."""

    def products(rows: slice) -> list[Floats]:
        return [trial.block[rows].T @ image[rows] for image in (trial.top, trial.bottom)]

    parts = run_in_ranges(products, len(trial.block), _ROWS_PER_PRODUCT)
    forms = np.array(parts, np.float64).sum(axis=0)[:, None]
    values, mix = _best_mix(*(forms + forms.swapaxes(2, 3)) / 2)
    return float(values[0]), mix[:, 0]


def _bordered(known: Floats, basis: list[Trial]) -> Floats:
    """Each column's two quadratic forms on the basis, from those without its last block."""
    forms = np.empty((2, BLOCK_WIDTH, len(basis), len(basis)))
    forms[..., :-1, :-1] = known
    for form, image in zip(forms, basis[-1][1:], strict=True):
        for i, other in enumerate(basis):
            form[:, i, -1] = form[:, -1, i] = dots(other.block, image)
    return forms


def _best_mix(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """Each column's largest quotient in the span of the basis, and its coefficients."""
    whitener = whiten(bottom)
    values, vectors = np.linalg.eigh(whitener.swapaxes(1, 2) @ top @ whitener)
    return values[:, -1], (whitener @ vectors)[:, :, -1].T


def whiten(gram: Floats) -> Floats:
    """W with W^T gram W = I, but for zero columns where the vectors are nearly dependent."""
    lengths = np.diagonal(gram, axis1=-2, axis2=-1)
    scale = np.where(lengths > 1e-30, np.maximum(lengths, 1e-30) ** -0.5, 0)[..., None]
    values, vectors = np.linalg.eigh(scale * gram * scale.swapaxes(-1, -2))
    return (
        scale * vectors * np.where(values > 1e-3, np.maximum(values, 1e-3) ** -0.5, 0)[..., None, :]
    )


def _advance(basis: list[Trial], forms: Floats, mix: Floats) -> tuple[list[Trial], Floats]:
    """The best vector and the step that led to it, and their forms. The basis is overwritten."""
    step, share = basis[-1], mix[-1]
    change = np.stack([mix.T, mix.T], axis=-1)
    change[:, 0, 1] = 0
    if len(basis) == 3:
        for old, new in zip(basis[1], step, strict=True):
            combine(mix[1], old, share, new, out=new)
        share = np.ones(BLOCK_WIDTH)
    else:
        change[:, 1, 1] = 1
    for best, move in zip(basis[0], step, strict=True):
        combine(mix[0], best, share, move, out=best)
    return [basis[0], step], change.swapaxes(1, 2) @ forms @ change
