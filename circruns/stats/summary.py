"""Descriptive statistics of one sample. Positions and spreads are fractions of a turn."""

import math
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import PValue, from_log

CHI2_95 = 3.841458820694124  # one degree of freedom
SMALLEST_FOR_INTERVAL = 8
NO_DIRECTION = 1e-9  # a mean resultant length that is rounding error


@dataclass(frozen=True)
class Summary:
    """`margin` is half the 95% interval of the mean. Where it is None, `no_interval` says why."""

    n: int
    mean: float | None
    margin: float | None
    no_interval: str
    resultant_length: float
    standard_deviation: float | None
    median: float | None
    rayleigh_z: float
    rayleigh: PValue


def mean_vector(turns: Floats, counts: Ints) -> tuple[float, float]:
    """The direction and length of the mean of the unit vectors."""
    angles = 2 * np.pi * turns
    c, s = float(counts @ np.cos(angles)), float(counts @ np.sin(angles))
    return math.atan2(s, c) / math.tau % 1, min(math.hypot(c, s) / int(counts.sum()), 1.0)


def summarise(turns: Floats, counts: Ints) -> Summary:
    """Summarise `counts[i]` observations at each of the ascending positions `turns[i]`."""
    turns, counts = turns[counts > 0], counts[counts > 0]
    n = int(counts.sum())
    mean, length = mean_vector(turns, counts)
    if len(turns) == 1:
        length = 1.0
    directed = length > NO_DIRECTION
    # Zar (2010), equation 27.4.
    rayleigh = from_log(math.sqrt(1 + 4 * n + 4 * n * n * (1 - length**2)) - (1 + 2 * n), "asymptotic")
    margin, no_interval = _mean_margin(n, length, rayleigh)
    return Summary(
        n=n,
        mean=mean if directed else None,
        margin=margin,
        no_interval=no_interval,
        resultant_length=length,
        standard_deviation=math.sqrt(abs(2 * math.log(length))) / math.tau if directed else None,
        median=_median(turns, counts),
        rayleigh_z=n * length**2,
        rayleigh=rayleigh,
    )


def _mean_margin(n: int, length: float, rayleigh: PValue) -> tuple[float | None, str]:
    """Upton's (1986) interval for a von Mises mean."""
    if n < SMALLEST_FOR_INTERVAL:
        return None, f"fewer than {SMALLEST_FOR_INTERVAL} observations"
    if length == 1:
        return None, "all values are equal"
    if rayleigh.pvalue > 0.05:
        return None, "no clear mean direction"
    resultant = n * length
    if length <= 0.9:
        projected = 2 * n * (2 * resultant**2 - n * CHI2_95) / (4 * n - CHI2_95)
    else:
        projected = n * n - (n * n - resultant**2) * math.exp(CHI2_95 / n)
    return math.acos(min(math.sqrt(projected) / resultant, 1.0)) / math.tau, ""


def _median(turns: Floats, counts: Ints) -> float | None:
    """The position with the least total arc distance to the observations; None if there are several."""
    n, size = int(counts.sum()), len(turns)
    unrolled, weights = np.concatenate([turns, turns + 1]), np.tile(counts, 2)
    below = np.append(0, np.cumsum(weights))
    moment = np.append(0, np.cumsum(weights * unrolled))
    start = np.arange(size)
    opposite, end = np.searchsorted(unrolled, turns + 0.5), start + size
    ahead = moment[opposite] - moment[start] - turns * (below[opposite] - below[start])
    behind = (turns + 1) * (below[end] - below[opposite]) - (moment[end] - moment[opposite])
    distance = ahead + behind
    best = np.flatnonzero(distance <= distance.min() + 1e-13 * n)
    # An even sample has a flat stretch between two neighbours, and its middle is the median.
    gaps = np.diff(turns[best], append=turns[best[0]] + 1)
    span = 1 - float(gaps.max())
    middle = float(turns[best[(gaps.argmax() + 1) % len(best)]] + span / 2) % 1
    from_middle = counts @ np.abs((turns - middle + 0.5) % 1 - 0.5)
    return middle if span < 0.5 - 1e-12 and from_middle <= distance.min() + 1e-11 * n else None
