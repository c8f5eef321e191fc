"""Ties from a CSR matrix whose entries are sorted, distinct and not zero."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from nx_uga.core.graph.ties import Ties
from nx_uga.core.runtime import inline_kernel, inner_kernel, kernel, signed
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
    entries = start, np.ascontiguousarray(column), np.ascontiguousarray(matrix.data)
    count, checksum = _count_upper(*entries[:2], entries[2].view(np.uint64))
    # Looking up each mirror image waits for memory, so that is left for when the checksum fails.
    if checksum and not _are_mirrored(*entries, tolerance):
        return None
    u, v, w = np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count)
    _copy_upper(*entries, u, v, w)
    return Ties(matrix.shape[0], u, v, w)


@inner_kernel
def _count_upper(start: Indices, column: Indices, bits: Indices) -> tuple[int, Any]:
    """The entries above the diagonal, and a checksum in which equal mirror images cancel."""
    count, checksum = 0, np.uint64(0)
    for row in range(len(start) - 1):
        for entry in range(np.uint64(start[row]), np.uint64(start[row + 1])):
            col = signed(column[entry])
            pair = np.uint64(min(row, col) << 32 | max(row, col))
            checksum += _hashed(_hashed(pair) ^ bits[entry]) * np.uint64(np.sign(col - row))
            count += col > row
    return count, checksum


@inline_kernel
def _hashed(bits: Any) -> Any:
    """The last step of SplitMix64."""
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)


@inner_kernel
def _copy_upper(
    start: Indices, column: Indices, data: Floats, u: Indices, v: Indices, w: Floats
) -> None:
    m = 0
    for row in range(len(start) - 1):
        for entry in range(np.uint64(start[row]), np.uint64(start[row + 1])):
            if column[entry] > row:
                u[m], v[m], w[m] = row, column[entry], data[entry]
                m += 1


@kernel
def _are_mirrored(start: Indices, column: Indices, data: Floats, tolerance: float) -> bool:
    unmatched = start[:-1].copy()
    for row in range(len(unmatched)):
        for entry in range(unmatched[row], start[row + 1]):
            col = np.int64(column[entry])
            if col == row:
                continue
            mirror = unmatched[col]
            if col < row or mirror == start[col + 1] or column[mirror] != row:
                return False
            if abs(data[entry] - data[mirror]) > tolerance * abs(data[entry]):
                return False
            unmatched[col] += 1
    return True
