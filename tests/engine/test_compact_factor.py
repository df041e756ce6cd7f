import numpy as np
import pytest
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ductnoise.engine.solve._compact_factor import CompactFactor


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("shape", [(30,), (30, 1), (30, 4)])
def test_it_solves_a_system_and_its_transpose(seed, shape):
    dice = np.random.default_rng(seed)
    matrix = np.eye(30) + dice.normal(size=(30, 30)) * (dice.random((30, 30)) < 0.2)
    factor, wanted = CompactFactor(splu(csc_array(matrix))), dice.normal(size=shape)
    assert factor.solve(matrix @ wanted) == pytest.approx(wanted)
    assert factor.solve(matrix.T @ wanted, trans="T") == pytest.approx(wanted)
