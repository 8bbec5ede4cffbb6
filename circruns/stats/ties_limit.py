"""The large-sample distribution of T, the mean number of runs over the orders of tied values."""

import math
from fractions import Fraction

import numpy as np

from circruns.arrays import Floats
from circruns.stats.blocks import Blocks
from circruns.stats.orders import mean_runs
from circruns.stats.pvalues import PValue, from_log


def mean_runs_moments(blocks: Blocks) -> tuple[float, float]:
    """The mean and variance of T over all labellings."""
    n1, n2, n, m = blocks.n1, blocks.n2, blocks.total, blocks.sizes
    p1 = Fraction(2 * n1 * n2, n * (n - 1))
    p2 = Fraction(4 * n1 * (n1 - 1) * n2 * (n2 - 1), n * (n - 1) * (n - 2) * (n - 3))
    s = Fraction(float((2 * (m - 1) / m).sum() + (1 / (m * np.roll(m, -1))).sum()))
    # Fractions, because the variance is a small difference of terms near N squared.
    return float(n * p1), float(p2 * (n * n - 4 * n + s) + 2 * n * p1 - (n * p1) ** 2)


def skewness(blocks: Blocks) -> float:
    """How far T leans towards few runs, taking the labels as independent coins.

    T is a quadratic form in the labels, with weight 1/m for two observations in a block of m and 1/(2 m m')
    for two in neighbouring blocks. Its third cumulant sums cubed weights and triangles of weights.
    """
    m = blocks.sizes.astype(np.float64)
    after, before = np.roll(m, -1), np.roll(m, 1)
    squares = ((m - 1) / m + 1 / (2 * m * after)).sum()
    cubes = ((m - 1) / m**2 + 1 / (2 * m * after) ** 2).sum()
    triangles = ((m - 1) / m**2 * (m - 2 + 0.75 * (1 / after + 1 / before))).sum()
    imbalance = (blocks.n1 - blocks.n2) ** 2 / (blocks.n1 * blocks.n2)
    return float((4 * imbalance * cubes + 8 * triangles) / (2 * squares) ** 1.5)


def limiting_share(blocks: Blocks) -> PValue:
    """The tail of a gamma distribution with T's mean, variance and skewness."""
    from scipy.special import log_ndtr

    mean, variance = mean_runs_moments(blocks)
    shortfall, skew = (mean - mean_runs(blocks)) / math.sqrt(variance), skewness(blocks)
    # Wilson and Hilferty's cube root, in a form that neither underflows nor divides by the skewness.
    root = math.cbrt(1 + skew * shortfall / 2)
    return from_log(log_ndtr(-3 * shortfall / (1 + root + root**2) - skew / 6), "asymptotic")


def limiting_quantiles(blocks: Blocks, count: int) -> Floats:
    from scipy.special import ndtri

    (mean, variance), normal = mean_runs_moments(blocks), ndtri((np.arange(count) + 0.5) / count)
    return np.asarray(mean - math.sqrt(variance) * (normal + skewness(blocks) * (normal**2 - 1) / 6))
