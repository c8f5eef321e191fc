"""Ties from a CSR matrix whose entries are sorted, distinct and not zero."""

import numpy as np
import scipy.sparse as sp

from nx_uga.core.graph.ties import Ties
from nx_uga.core.runtime import inline_kernel, kernel
from nx_uga.core.runtime.simd_slices import prefetch
from nx_uga.core.types import Floats, Indices


def arcs_of(matrix: sp.csr_array) -> Ties:
    """The entries off the diagonal, which a canonical matrix has in the right order."""
    n = matrix.shape[0]
    u = np.repeat(np.arange(n, dtype=np.int32), np.diff(matrix.indptr))
    arcs = u != matrix.indices
    v = matrix.indices[arcs].astype(np.int32, copy=False)
    return Ties(n, u[arcs], v, matrix.data[arcs], directed=True)


def mirrored_entries(matrix: sp.csr_array, tolerance: float) -> Ties | None:
    """The upper triangle, or None unless each entry has a mirror image within ``tolerance``."""
    start, column = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False)
    room = int(start[-1]) // 2
    u, v, w = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room)
    m = _copy_upper(
        start, np.ascontiguousarray(column), np.ascontiguousarray(matrix.data), tolerance, u, v, w
    )
    return None if m < 0 else Ties(matrix.shape[0], u[:m], v[:m], w[:m])


@kernel
def _copy_upper(
    start: Indices,
    column: Indices,
    data: Floats,
    tolerance: float,
    u: Indices,
    v: Indices,
    w: Floats,
) -> int:
    """Returns the number of edges, or -1 at an entry without its mirror image."""
    unmatched = start[:-1].copy()
    m = 0
    for row in range(len(unmatched)):
        _fetch_mirrors(start, column, data, unmatched, min(row + 1, len(unmatched) - 1))
        for entry in range(unmatched[row], start[row + 1]):
            col = np.int64(column[entry])
            if col == row:
                continue
            mirror = unmatched[col]
            if col < row or mirror == start[col + 1] or column[mirror] != row:
                return -1
            if abs(data[entry] - data[mirror]) > tolerance * abs(data[entry]):
                return -1
            unmatched[col] += 1
            u[m], v[m], w[m] = row, col, data[entry]
            m += 1
    return m


@inline_kernel
def _fetch_mirrors(
    start: Indices, column: Indices, data: Floats, unmatched: Indices, row: int
) -> None:
    """The mirror images lie all over the matrix: asking a row early hides the wait for them."""
    for entry in range(unmatched[row], min(start[row + 1], unmatched[row] + 256)):
        prefetch(column, unmatched[column[entry]])
        prefetch(data, unmatched[column[entry]])
