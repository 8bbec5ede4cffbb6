"""The turn test: do paired observations move the same way round the circle?"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats
from circruns.errors import InputError
from circruns.stats.describing.bootstrap import CLEAR_MEAN, mean_margin
from circruns.stats.describing.summary import NO_DIRECTION, mean_vector, rayleigh_test
from circruns.stats.pvalues import PValue, TestResult, from_ratio
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Relabellings, at_least, usual_draws
from circruns.stats.validation import check_paired_sample, check_partners, check_period

MOST_ENUMERATED_PAIRS = 20
FEWEST_PAIRS = 2
FEWEST_REVERSING = 7  # pairs; with fewer, a test of their reversal could not reach 5% anyway
REVERSAL_SHARE = 0.1  # of the verdict's level


@dataclass(frozen=True, kw_only=True)
class TurnResult(TestResult):
    """`statistic` is the mean turn, within half a period of 0, or NaN if the turns balance out.

    `interval` is its 95% interval, whose ends are not wrapped; it spans the whole circle if the turns have
    no clear mean. `left_out` counts the individuals that had no mean in one of the samples.
    """

    interval: tuple[float, float]
    pairs: int
    left_out: int = 0

    def has_clear_mean(self, period: float) -> bool:
        return self.interval[1] - self.interval[0] < period * (1 - 1e-9)


def turn_test(a: ArrayLike, b: ArrayLike, period: float = 360.0) -> TurnResult:
    """Test whether the turns δ from a[j] to b[j] lean to one side.

    p is the share of sign flips with |Σ ± sin δ| at least as observed: exact up to 20 pairs, else sampled.
    The test cannot see a reversal by half a period, but the mean turn and its interval show one.

    Parameters
    ----------
    a, b : array_like
        At least two pairs: a[j] and b[j] are of one individual.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    TurnResult
        The mean turn as `statistic`, its 95% `interval`, and `pvalue`.

    References
    ----------
    Fisher, R. A. (1935). The Design of Experiments, chapter 3, for the test by sign flips.

    Examples
    --------
    Six animals all turn by 30°. Of the 64 ways to flip the signs, 2 are as one-sided.

    >>> result = turn_test([0, 60, 120, 180, 240, 340], [30, 90, 150, 210, 270, 10])
    >>> round(result.statistic, 9), result.pvalue * 64
    (30.0, 2.0)
    """
    first, second = check_paired_sample(a, "first"), check_paired_sample(b, "second")
    period = check_period(period)
    check_partners(a, b, "The two samples")
    if len(first) != len(second) or len(first) < FEWEST_PAIRS:
        raise InputError(
            f"The samples have {len(first):,} and {len(second):,} values. The turn test needs at least "
            f"{FEWEST_PAIRS} pairs, and a partner for every value."
        )
    return turn_of_changes((second % period - first % period) / period, period)


def turn_of_changes(changes: Floats, period: float) -> TurnResult:
    """`changes` are fractions of a turn, and NaN for the individuals to leave out."""
    known = np.sort(changes[~np.isnan(changes)])
    mean, length = mean_vector(known, np.ones(len(known), dtype=np.int64))
    turn = math.remainder(mean, 1) * period if length > NO_DIRECTION else 0.0
    is_clear = rayleigh_test(len(known), length).pvalue <= CLEAR_MEAN
    margin = (mean_margin(known) if is_clear else 0.5) * period
    return TurnResult(
        **vars(_sign_flips(np.sin(2 * np.pi * known))),
        statistic=turn if length > NO_DIRECTION else math.nan,
        interval=(turn - margin, turn + margin),
        pairs=len(known),
        left_out=len(changes) - len(known),
    )


def reversal_z(changes: Floats) -> float:
    """A normal score that is high if the turns gather at half a circle. NaN if all are right angles."""
    cosines = np.cos(2 * np.pi * changes[~np.isnan(changes)])
    length = math.sqrt(cosines @ cosines)
    return float(-cosines.sum() / length) if length > NO_DIRECTION else math.nan


def _sign_flips(sines: Floats) -> PValue:
    sines = sines[np.argsort(np.abs(sines))]
    sizes, index = np.abs(sines), np.arange(2 * len(sines))
    if len(sines) <= MOST_ENUMERATED_PAIRS:
        sums = np.zeros(1)
        for size in sizes:  # a hundred times as quick as scoring each relabelling
            sums = np.concatenate([sums - size, sums + size])
        return from_ratio(int(at_least(np.abs(sums), abs(sines.sum())).sum()), len(sums))
    labels = (index + (sines > 0)[index // 2]) % 2
    pairs = Clusters(np.zeros(1), 0 * index, index, labels, index // 2, shared=len(sines))
    flips = Relabellings(pairs, usual_draws(len(sines)))
    return flips.pvalue(lambda _: lambda labels: np.abs(sizes @ (labels[::2] - labels[1::2])))
