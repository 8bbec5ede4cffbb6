"""The resampled interval of a mean, and its widening."""

import math

import numpy as np
import pytest
from scipy import stats

from circruns.stats.describing.bootstrap import mean_margin, widening


@pytest.mark.parametrize(("size", "kappa"), [(6, 4), (20, 1), (2500, 1)])
def test_the_interval_covers_the_true_mean(size, kappa):
    samples = np.random.default_rng(1).vonmises(0, kappa, (600, size))
    covered = [
        abs(stats.circmean(angles, np.pi, -np.pi)) <= math.tau * mean_margin(angles / math.tau)
        for angles in samples
    ]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.025)


def test_small_samples_are_widened_by_students_t():
    assert widening(5) == pytest.approx(math.sqrt(5 / 4) * 2.776 / 1.960, rel=1e-3)
    assert widening(1) == math.inf
