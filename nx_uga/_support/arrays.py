"""Checks of the matrices and right-hand sides that are not graphs."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from nx_uga.core.types import Floats


def checked_matrix(name: str, value: Any) -> Any:
    """A finite float64 array, or for sparse input a CSR copy without repeats or zeros."""
    matrix = value if sp.issparse(value) else checked_array(name, value)
    if matrix.ndim != 2:
        raise ValueError(f"{name} must be a matrix, with a vector a row; got shape {matrix.shape}")
    if not sp.issparse(matrix):
        return matrix
    _check_real(name, matrix.dtype)
    matrix = sp.csr_array(matrix.astype(np.float64))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        entries, at = matrix.tocoo(), np.isfinite(matrix.data).argmin()
        raise _not_finite(name, (entries.row[at], entries.col[at]), entries.data[at])
    return matrix


def checked_array(name: str, value: Any) -> Floats:
    """A finite, dense float64 array, which is ``value`` itself if that is one."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them or drop their rows")
    try:
        array = value.toarray() if sp.issparse(value) else np.asarray(value)
        if array.dtype == object:
            array = array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array of real numbers: {error}") from None
    _check_real(name, array.dtype)
    array = array.astype(np.float64, copy=False)
    finite = np.isfinite(array)
    if not finite.all():
        place = np.unravel_index(finite.argmin(), array.shape)
        raise _not_finite(name, place, array[place])
    return array


def _check_real(name: str, dtype: np.dtype) -> None:
    if dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers; got entries of type {dtype}")


def _not_finite(name: str, place: tuple[Any, ...], entry: Any) -> ValueError:
    return ValueError(f"{name} must be finite, but {name}[{', '.join(map(str, place))}] is {entry}")
