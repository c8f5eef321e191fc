"""The largest eigenvalue of one Laplacian against another, for large graphs.

Each column runs its own LOBPCG from its own random start. The estimate is the best vector in the
span of all sixteen, so an eigenvector counts as soon as the columns hold a little of it each.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_uga.core.graph import Operator
from nx_uga.core.linalg import combine, dots
from nx_uga.core.linalg.blocks import ROWS_PER_SUM, by_rows
from nx_uga.core.runtime import check_cancelled, inner_kernel, run_in_ranges
from nx_uga.core.runtime.simd import BLOCK_WIDTH, multiply_add, row, set_row, zero_row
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

    best, step = trial(start), Trial(*(combine(0, start, 0, start) for _ in range(3)))
    forms = np.zeros((2, BLOCK_WIDTH, 3, 3))  # each column's two, on best, step and the new block
    forms[..., 0, 0] = dots(start, best.top), dots(start, best.bottom)
    quotients, history = forms[0, :, 0, 0] / forms[1, :, 0, 0], {}
    for done in range(1, _MAX_ITERATIONS + 1):
        check_cancelled()
        new = trial(
            precondition(combine(1 / np.maximum(quotients, 1e-20), best.top, -1, best.bottom))
        )
        forms[..., 2] = forms[..., 2, :] = _products(best.block, step.block, new)
        quotients, mix = _best_mix(*forms)
        forms = _advance(best, step, new, forms, mix)
        del new  # or it would be held while the next one is made
        if done % 2 or done < _two_thirds(min_iterations):
            continue
        history[done], blend = _best_of_columns(best)
        if done >= min_iterations:
            gain = 1 - history[_two_thirds(done)] / history[done]
            if gain < _SETTLED:
                break
    block = best.block
    block[:, quotients.argmin()] = block @ blend.astype(block.dtype)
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


def _products(best: Floats, step: Floats, new: Trial) -> Floats:
    """Each column's inner products of the three blocks with the two images, in one pass."""
    sums = np.empty((6 * -(-len(best) // ROWS_PER_SUM), BLOCK_WIDTH), best.dtype)

    def add(rows: slice) -> None:
        blocks = [block[rows] for block in (best, step, *new)]
        _add_products(sums[6 * (rows.start // ROWS_PER_SUM) :], *blocks)

    by_rows(add, best)
    return sums.reshape(-1, 2, 3, BLOCK_WIDTH).sum(axis=0, dtype=np.float64).swapaxes(1, 2)


def _best_mix(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """Each column's largest quotient in the span of the basis, and its coefficients."""
    whitener = _whiten(bottom)
    values, vectors = np.linalg.eigh(whitener.swapaxes(1, 2) @ top @ whitener)
    return values[:, -1], (whitener @ vectors)[:, :, -1].T


def _whiten(gram: Floats) -> Floats:
    """W with W^T gram W = I, but for zero columns where the vectors are nearly dependent."""
    lengths = np.diagonal(gram, axis1=-2, axis2=-1)
    scale = np.where(lengths > 1e-30, np.maximum(lengths, 1e-30) ** -0.5, 0)[..., None]
    values, vectors = np.linalg.eigh(scale * gram * scale.swapaxes(-1, -2))
    return (
        scale * vectors * np.where(values > 1e-3, np.maximum(values, 1e-3) ** -0.5, 0)[..., None, :]
    )


def _advance(best: Trial, step: Trial, new: Trial, forms: Floats, mix: Floats) -> Floats:
    """Overwrite ``best`` with the mix, and ``step`` with the move to it. Returns their forms."""
    factors = np.ascontiguousarray(mix, best.block.dtype)

    def move(rows: slice) -> None:
        for blocks in zip(best, step, new, strict=True):
            _move(factors, *(block[rows] for block in blocks))

    by_rows(move, best.block)
    change = np.zeros((BLOCK_WIDTH, 3, 3))
    change[:, :, 0], change[:, 1:, 1] = mix.T, mix.T[:, 1:]
    return change.swapaxes(1, 2) @ forms @ change


@inner_kernel
def _move(factors: Floats, best: Floats, step: Floats, new: Floats) -> None:
    for node in range(len(best)):
        move = multiply_add(row(factors, 2), row(new, node), zero_row(best))
        move = multiply_add(row(factors, 1), row(step, node), move)
        set_row(step, node, move)
        set_row(best, node, multiply_add(row(factors, 0), row(best, node), move))


@inner_kernel
def _add_products(
    sums: Floats, best: Floats, step: Floats, new: Floats, top: Floats, bottom: Floats
) -> None:
    for first in range(0, len(best), ROWS_PER_SUM):  # these rows stay in the cache for both images
        for i, image in enumerate((top, bottom)):
            with_best = with_step = with_new = zero_row(best)
            for node in range(first, min(first + ROWS_PER_SUM, len(best))):
                with_best = multiply_add(row(image, node), row(best, node), with_best)
                with_step = multiply_add(row(image, node), row(step, node), with_step)
                with_new = multiply_add(row(image, node), row(new, node), with_new)
            place = 6 * (first // ROWS_PER_SUM) + 3 * i
            set_row(sums, place, with_best)
            set_row(sums, place + 1, with_step)
            set_row(sums, place + 2, with_new)
