"""Random labellings of blocks, against SciPy's multivariate hypergeometric distribution."""

import numpy as np
import pytest
from scipy import stats

from circruns.stats.relabelling.labellings import random_counts


@pytest.mark.parametrize("sizes", [[1] * 6, [3, 40, 2, 300]])
def test_random_labellings_are_hypergeometric(sizes):
    total = sum(sizes)
    draws = random_counts(np.array(sizes), total // 3, 20_000, np.random.default_rng(0))
    expected = stats.multivariate_hypergeom(sizes, total // 3)
    assert (draws.sum(axis=0) == total // 3).all()
    assert draws.mean(axis=1) == pytest.approx(expected.mean(), rel=0.03)
    assert draws.var(axis=1) == pytest.approx(expected.var(), rel=0.05)
