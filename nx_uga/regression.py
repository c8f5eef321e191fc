"""Least squares for one tall matrix and many right-hand sides."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from nx_uga._support.arguments import check_choice, check_fraction
from nx_uga._support.arrays import checked_array, checked_matrix
from nx_uga.core.least_squares import factorize, refine
from nx_uga.core.runtime import serial_blas
from nx_uga.core.subset import densified
from nx_uga.core.types import Floats
from nx_uga.errors import warn
from nx_uga.subset import select_subset


class LeastSquaresSketch:
    """A few reweighted rows of ``A``, picked once, that solve ``min |A x - b|`` for many ``b``.

    A cached Cholesky factor of ``A.T @ A`` is faster and as accurate if ``A`` is well conditioned,
    and so is a cached QR factorisation if not. The sketch is for an ill-conditioned ``A`` whose
    dense Q is not worth keeping, or for when only a few entries of ``b`` can be measured.

    Parameters
    ----------
    A : array_like or SciPy sparse matrix, shape (m, n)
        Real and finite, with the limits of `select_subset`. A float64 array is not copied, so do
        not change it while the sketch is in use.
    epsilon : float
        Between 0 and 1. The sketch has at most ``ceil(rank / epsilon**2)`` rows. If those do not
        span the rows of ``A``, it takes more, with a `SparsificationWarning`.
    progress : bool
        Whether to draw a progress bar while the rows are picked.

    Attributes
    ----------
    subset : Subset
        The rows of the sketch, their coefficients, and the bounds that they reach.

    Examples
    --------
    >>> import numpy as np, nx_uga
    >>> A = np.random.default_rng(0).normal(size=(2000, 3))
    >>> sketch = nx_uga.LeastSquaresSketch(A)
    >>> sketch.solve(A @ [1, 2, 3]).round(8)
    array([1., 2., 3.])
    """

    def __init__(self, A: Any, epsilon: float = 0.5, *, progress: bool = False) -> None:
        epsilon = check_fraction("epsilon", epsilon)
        self._matrix = checked_matrix("A", A)
        self.subset = select_subset(self._matrix, epsilon, progress=progress)
        while self.subset.bounds.lower == 0:
            # This ends at the latest when the budget holds every row.
            epsilon *= 0.7
            warn(f"the sketch misses a direction of A; taking more rows, at epsilon {epsilon:.2g}")
            self.subset = select_subset(self._matrix, epsilon, progress=progress)
        rows = self._matrix[self.subset.indices]
        rows = densified(rows, "sketch") if sp.issparse(rows) else rows
        self._roots = np.sqrt(self.subset.coefficients)[:, None]
        cutoff = np.finfo(float).eps * max(self._matrix.shape)
        with serial_blas():
            self._factors = factorize(self._roots * rows, cutoff)

    def solve(self, b: Any, method: str = "iterative", *, rtol: float = 1e-10) -> Floats:
        """The ``x`` that minimises ``|A x - b|``, or an estimate of it.

        Where many do, it is the shortest. As in `numpy.linalg.lstsq`, singular values below
        ``max(m, n)`` machine epsilons of the largest count as zero.

        Parameters
        ----------
        b : array_like, shape (m,) or (m, k)
            One right-hand side, or one in each column.
        method : {"iterative", "normal", "sketch"}
            ``"iterative"`` reaches ``rtol`` by conjugate gradients, preconditioned by the sketch
            ``S``. ``"normal"`` solves ``S.T @ S @ x = A.T @ b``: one pass over ``A``, for an error
            that falls with ``epsilon``. ``"sketch"`` uses only the sketch's rows of ``A`` and
            ``b``; it is exact if ``A x = b`` has a solution, and poor if the residual is large.
        rtol : float
            For ``"iterative"``, the relative error of each ``x``, as far as rounding allows.

        Returns
        -------
        ndarray, shape (n,) or (n, k)

        Examples
        --------
        >>> import nx_uga
        >>> sketch = nx_uga.LeastSquaresSketch([[1, 0], [0, 1], [1, 1]])
        >>> sketch.solve([[1, 0], [2, 0], [3, 3]], method="normal").round(8)
        array([[1., 1.],
               [2., 1.]])
        """
        check_choice("method", method, ("iterative", "normal", "sketch"))
        rtol = max(check_fraction("rtol", rtol), 1e-16)
        b, m = checked_array("b", b), self._matrix.shape[0]
        if b.ndim not in (1, 2) or len(b) != m:
            raise ValueError(f"b must have shape ({m},) or ({m}, k), to match A; got {b.shape}")
        columns = b[:, None] if b.ndim == 1 else b
        if method == "sketch":
            x = self._factors.basis @ self._sketched(columns)
        else:
            # At unit scale no product of A and b overflows.
            units = np.ldexp(0.5, np.frexp(abs(columns).max(axis=0, initial=0))[1])
            x = self._from_all_rows(columns / units, rtol if method == "iterative" else None)
            x *= units
        return x[:, 0] if b.ndim == 1 else x

    def _sketched(self, b: Floats) -> Floats:
        return self._factors.left.T @ (self._roots * b[self.subset.indices])

    def _from_all_rows(self, b: Floats, rtol: float | None) -> Floats:
        basis = self._factors.basis
        if rtol is None:
            return basis @ (basis.T @ (self._matrix.T @ b))
        y = self._sketched(b)
        if not refine(self._matrix, b, y, self._factors, self.subset.bounds, rtol):
            warn(f"the solution did not reach rtol={rtol:g}; use a sketch with a smaller epsilon")
        return basis @ y
