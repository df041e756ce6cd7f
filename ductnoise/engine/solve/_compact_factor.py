"""An LU factor that holds only its entries. SuperLU's own reserves 1.6 kB a node for fill that never comes."""

from typing import Any

import numpy as np
from scipy.sparse.linalg import spsolve_triangular

from ductnoise.acoustics.bands import Floats, floats


class CompactFactor:
    """Solves as the `SuperLU` it is made from does, for which Pr A Pc = L U."""

    def __init__(self, factor: Any) -> None:
        self._lower, self._upper = factor.L, factor.U
        # Copies, because these two are views that would keep the factor alive.
        self._rows, self._columns = factor.perm_r.copy(), factor.perm_c.copy()

    def solve(self, right: Floats, trans: str = "N") -> Floats:
        if trans == "T":
            lower, upper, before, after = self._upper.T, self._lower.T, self._columns, self._rows
        else:
            lower, upper, before, after = self._lower, self._upper, self._rows, self._columns
        permuted = np.empty_like(right)
        permuted[before] = right
        return floats(spsolve_triangular(upper, spsolve_triangular(lower, permuted), lower=False)[after])
