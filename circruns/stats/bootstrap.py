"""Intervals by resampling."""

import math

import numpy as np

from circruns.arrays import Floats
from circruns.stats.permutation import SEED

RESAMPLES = 1999
MOST_RESAMPLED = 2000  # with more, the resampled means are normal
NORMAL_95 = 1.959963984540054


def mean_margin(turns: Floats) -> float:
    """Half the 95% interval of the mean of two or more positions, as a fraction of a turn."""
    from scipy.special import stdtrit

    size, vectors = len(turns), np.exp(2j * np.pi * turns)
    vectors *= np.exp(-1j * np.angle(vectors.sum()))
    if size > MOST_RESAMPLED:
        margin = NORMAL_95 * math.sqrt((vectors.imag**2).sum()) / vectors.real.sum()
    else:
        # One order and one sense for any order and sense of the input, so that the draws are the same.
        angles = np.sort(np.angle(vectors if (vectors.imag**3).sum() > 0 else vectors.conj()))
        drawn = np.random.default_rng(SEED).integers(size, size=(RESAMPLES, size))
        margin = np.quantile(np.abs(np.angle(np.exp(1j * angles)[drawn].sum(axis=1))), 0.95)
    # Resamples of a small sample vary too little, by the factor that sets Student's t apart from the normal.
    widening = math.sqrt(size / (size - 1)) * stdtrit(size - 1, 0.975) / NORMAL_95
    return min(float(margin * widening) / math.tau, 0.5)
