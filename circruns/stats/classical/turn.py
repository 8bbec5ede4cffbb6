"""The turn test: do paired observations move the same way round the circle? (docs/method.md, "Pairs")"""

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

MOST_ENUMERATED_PAIRS = 20  # a million sign flips
FEWEST_PAIRS = 2
FEWEST_REVERSING = 7  # pairs; with fewer, a test of their reversal could not reach 5% anyway
REVERSAL_SHARE = 0.1  # of the verdict's alpha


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
        """Does the interval fall short of the whole circle, by more than rounding error?"""
        low, high = self.interval
        return high - low < period * (1 - 1e-9)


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
    first = check_paired_sample(a, "first")
    second = check_paired_sample(b, "second")
    period = check_period(period)
    check_partners(a, b, "The two samples")
    if len(first) != len(second) or len(first) < FEWEST_PAIRS:
        raise InputError(
            f"The samples have {len(first):,} and {len(second):,} values. The turn test needs at least "
            f"{FEWEST_PAIRS} pairs, and a partner for every value."
        )
    changes = (second % period - first % period) / period
    return turn_of_changes(changes, period)


def turn_of_changes(changes: Floats, period: float) -> TurnResult:
    """Run the turn test on turns that are fractions of the circle, or NaN for individuals to leave out."""
    turns = np.sort(changes[~np.isnan(changes)])
    p = _sign_flip_pvalue(np.sin(2 * np.pi * turns))

    direction, length = mean_vector(turns, np.ones(len(turns), dtype=np.int64))
    has_mean = length > NO_DIRECTION
    centre = math.remainder(direction, 1) * period if has_mean else 0.0
    is_clear = rayleigh_test(len(turns), length).pvalue <= CLEAR_MEAN
    margin = mean_margin(turns) * period if is_clear else period / 2
    return TurnResult(
        **vars(p),
        statistic=centre if has_mean else math.nan,
        interval=(centre - margin, centre + margin),
        pairs=len(turns),
        left_out=len(changes) - len(turns),
    )


def reversal_z(changes: Floats) -> float:
    """Return −Σ cos δ / √(Σ cos² δ), a normal score that is high if the turns δ gather at half a circle.

    It is NaN if all are right angles.
    """
    cosines = np.cos(2 * np.pi * changes[~np.isnan(changes)])
    length = math.sqrt(cosines @ cosines)
    return float(-cosines.sum() / length) if length > NO_DIRECTION else math.nan


def _sign_flip_pvalue(sines: Floats) -> PValue:
    """Return the share of sign flips with |Σ ± sin δ| at least as observed."""
    sines = sines[np.argsort(np.abs(sines))]  # so that swapping the samples changes no draw
    if len(sines) <= MOST_ENUMERATED_PAIRS:
        return _enumerated_flips(sines)
    return _sampled_flips(sines)


def _enumerated_flips(sines: Floats) -> PValue:
    sums = np.zeros(1)
    for magnitude in np.abs(sines):  # a hundred times as quick as scoring each relabelling
        sums = np.concatenate([sums - magnitude, sums + magnitude])
    is_extreme = at_least(np.abs(sums), abs(sines.sum()))
    return from_ratio(int(is_extreme.sum()), len(sums))


def _sampled_flips(sines: Floats) -> PValue:
    """Draw the flips with the engine. Pair j is clusters 2j and 2j + 1, whose labels swap to flip it."""
    is_positive = sines > 0
    records = np.arange(2 * len(sines))
    pairs = Clusters(
        fractions=np.zeros(1),  # the score uses no positions
        block_of=np.zeros_like(records),
        cluster_of=records,
        labels=np.column_stack([is_positive, ~is_positive]).ravel().astype(np.int64),
        strata=records // 2,
        shared=len(sines),
    )
    magnitudes = np.abs(sines)

    def score(labels: Floats) -> Floats:
        signs = labels[::2] - labels[1::2]  # shape (pairs, relabellings)
        return np.asarray(np.abs(magnitudes @ signs))

    return Relabellings(pairs, usual_draws(len(sines))).pvalue(lambda _: score)
