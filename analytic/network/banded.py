"""One banded system for each point of a batch.

A band has the shape (size, 2 width + 1, points), and `band[j, width + i - j]` is entry (i, j).
"""

import numpy as np
from scipy.linalg import lapack

from thermoprobe.core.arrays import Array
from thermoprobe.probes.inverse import require_converged

# From this many points on, NumPy across the points beats LAPACK along them.
_MANY = 64


class Full:
    """One point's system as a square matrix, which it overwrites."""

    def __init__(self, matrix: Array) -> None:
        self.lu, self.pivots, is_singular = lapack.dgetrf(matrix, overwrite_a=True)
        # Elimination carries a NaN on to a pivot, or else to the solution.
        require_converged(not is_singular and np.isfinite(self.lu.trace()))

    def solve(self, right: Array, transposed: bool) -> Array:
        return np.asarray(lapack.dgetrs(self.lu, self.pivots, right, transposed)[0])


class _EndToEnd:
    """The points' systems along one diagonal."""

    def __init__(self, band: Array) -> None:
        size, depth, points = band.shape
        self.width = width = depth // 2
        # One point's NaN would spread to all that follow it.
        require_converged(np.isfinite(band.sum(axis=(0, 1))))
        padded = np.zeros((points, size, width + depth))
        padded[..., width:] = band.transpose(2, 0, 1)
        columns = padded.reshape(points * size, -1).T
        self.lu, self.pivots, _ = lapack.dgbtrf(columns, width, width, overwrite_ab=True)
        require_converged(self.lu[2 * width].reshape(points, size).all(axis=1))

    def solve(self, right: Array, transposed: bool) -> Array:
        flat, _ = lapack.dgbtrs(
            self.lu, self.width, self.width, right.T.ravel(), self.pivots, trans=transposed
        )
        return np.asarray(flat.reshape(right.shape[::-1]).T)


class _Across:
    """Gauss elimination in place, at all points at once. Heat flow needs no pivoting."""

    def __init__(self, band: Array) -> None:
        self.lu, self.width = band, band.shape[1] // 2
        size, width = len(band), self.width
        with np.errstate(divide="ignore", invalid="ignore"):
            for k in range(size - 1):
                below = band[k, width + 1 :]
                below /= band[k, width]
                for step in range(1, min(width + 1, size - k)):
                    column = band[k + step, width - step :]
                    column[1 : width + 1] -= below * column[0]
        pivots = band[:, width]
        require_converged(np.all(np.isfinite(pivots) & (pivots != 0), axis=0))

    def solve(self, right: Array, transposed: bool) -> Array:
        lu, width, size = self.lu, self.width, len(right)
        # Rows of zeros at both ends meet the band's unused corners.
        padded = np.zeros((size + 2 * width, right.shape[1]))
        x = padded[width : width + size]
        x[:] = right
        if transposed:
            for k in range(size):
                x[k] -= np.sum(lu[k, :width] * padded[k : k + width], axis=0)
                x[k] /= lu[k, width]
            for k in reversed(range(size)):
                x[k] -= np.sum(lu[k, width + 1 :] * padded[k + width + 1 :][:width], axis=0)
            return x
        for k in range(size):
            padded[k + width + 1 :][:width] -= lu[k, width + 1 :] * x[k]
        for k in reversed(range(size)):
            x[k] /= lu[k, width]
            padded[k : k + width] -= lu[k, :width] * x[k]
        return x


Factors = Full | _EndToEnd | _Across


def factorise(band: Array) -> Factors:
    return _Across(band) if band.shape[2] >= _MANY else _EndToEnd(band)
