"""The null distributions of the number of runs on a circle, and their table. Two samples form R = 2k runs.

By Burnside's lemma, Asano's count of patterns is a mixture of permutation counts:
N patterns(n1, n2, k) = sum over d | gcd(n1, n2, k) of phi(d) labellings(n1/d, n2/d, k/d).
So one distribution is computed, and the other is assembled from it.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import CERTAIN, LN10, PValue, from_log, from_ratio, is_significant, log_sum
from circruns.stats.validation import check_option, check_whole

NULLS = ("permutation", "asano")
LARGEST_LOOKUP = 100_000  # on the table page and the command line
INTEGER_SIZE = 200  # up to this smaller sample, whole-number arithmetic is as quick as logs

LARGEST_TOTAL = 1000
BUDGET = 120_000  # observations x runs; the sum alternates, so it is done in whole numbers

if TYPE_CHECKING:
    import pandas as pd

LARGEST_TABLE = 200  # the table grows with the cube of its size: 1.35 million rows here


def runs_cdf(runs: int, n1: int, n2: int, null: str = "permutation") -> float:
    """The chance of so many runs or fewer, for two samples from one distribution without ties.

    Parameters
    ----------
    runs : int
        The number of runs. An odd one counts as the even number below it.
    n1, n2 : int
        The sizes of the samples.
    null : {"permutation", "asano"}
        What is equally likely: all labellings, or all patterns that differ under rotation, as in the paper.

    Returns
    -------
    float
        P(R <= runs).

    References
    ----------
    Asano, C. (1965). Annals of the Institute of Statistical Mathematics 17, 331-346.

    Examples
    --------
    Four and four give 70 labellings, of which 8 have two runs, and 10 patterns, of which one has.

    >>> runs_cdf(2, 4, 4) == 8 / 70
    True
    >>> runs_cdf(2, 4, 4, null="asano")
    0.1
    """
    check_option("null", null, NULLS)
    sizes = check_whole("n1", n1, 1), check_whole("n2", n2, 1)
    return lower_tail(check_whole("The number of runs", runs, 0), *sizes, null).pvalue


def lower_tail(runs: int, n1: int, n2: int, null: str) -> PValue:
    n1, n2 = sorted((n1, n2))
    k = runs // 2
    if k >= n1:
        return CERTAIN
    if n1 <= INTEGER_SIZE:
        counts = arrangement_counts(n1, n2, null)
        return from_ratio(sum(counts[:k]), sum(counts))
    folds = _symmetries(n1, n2, null)
    weights = np.array([math.log(phi) + _log_comb((n1 + n2) // d, n1 // d) for d, phi in folds])
    weights -= weights[0]
    plain = _log_permutation_tail(k, n1, n2)
    # A tail is at most 1, so a symmetry that weighs far less than the plain tail cannot show.
    tails = np.array(
        [
            _log_permutation_tail(k // d, n1 // d, n2 // d) if d > 1 and weight > plain - 50 else -math.inf
            for (d, _), weight in zip(folds, weights, strict=True)
        ]
    )
    tails[0] = plain
    return from_log(log_sum(weights + tails) - log_sum(weights))


def arrangement_counts(n1: int, n2: int, null: str) -> list[int]:
    """How many labellings, or patterns, have 2, 4, ... runs."""
    counts = [0] * min(n1, n2)
    for d, phi in _symmetries(n1, n2, null):
        a, b = n1 // d, n2 // d
        labellings = a + b
        for k in range(1, min(a, b) + 1):
            counts[k * d - 1] += phi * labellings
            labellings = labellings * (a - k) * (b - k) // (k * (k + 1))
    return [count // (n1 + n2) for count in counts] if null == "asano" else counts


def cumulative_probabilities(n1: int, n2: int, null: str) -> list[float]:
    totals = list(accumulate(arrangement_counts(n1, n2, null)))
    return [part / totals[-1] for part in totals]


def likely_runs(n1: int, n2: int, null: str) -> tuple[Ints, Floats]:
    """The run counts that hold all visible probability, and the probability of each."""
    n1, n2 = sorted((n1, n2))
    if n1 <= INTEGER_SIZE:
        counts = arrangement_counts(n1, n2, null)
        total = sum(counts)
        return 2 * np.arange(1, n1 + 1), np.array([count / total for count in counts])
    # At such sizes symmetric patterns weigh under 1e-50, so the two nulls draw the same picture.
    low, high = _bulk(n1, n2)
    weights = np.exp(_log_weights(n1, n2, low, high))
    return 2 * np.arange(low, high + 1), weights / weights.sum()


def expected_runs(*sizes: int) -> float:
    return sum(size * (sum(sizes) - size) for size in sizes) / (sum(sizes) - 1)


def critical_runs(n1: int, n2: int, alpha: float, null: str) -> tuple[int, float] | None:
    """The largest significant number of runs and the level it attains; None if there is none."""
    low, high = 0, min(n1, n2)
    while high - low > 1:
        middle = (low + high) // 2
        if is_significant(lower_tail(2 * middle, n1, n2, null).pvalue, alpha):
            low = middle
        else:
            high = middle
    return (2 * low, lower_tail(2 * low, n1, n2, null).pvalue) if low else None


def _symmetries(n1: int, n2: int, null: str) -> list[tuple[int, int]]:
    """Each order d of rotational symmetry that the null counts, with Euler's phi(d)."""
    common = math.gcd(n1, n2) if null == "asano" else 1
    small = [d for d in range(1, math.isqrt(common) + 1) if common % d == 0]
    phi: dict[int, int] = {}
    for d in sorted({*small, *(common // d for d in small)}):
        phi[d] = d - sum(value for divisor, value in phi.items() if d % divisor == 0)
    return list(phi.items())


def _log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def _mode(n1: int, n2: int) -> int:
    return max(1, n1 * n2 // (n1 + n2))


def _reach(n1: int, n2: int) -> int:
    """Terms further than this from the largest are lost in rounding: 12 standard deviations and more."""
    return int(12 * n1 * n2 / (n1 + n2) ** 1.5) + 50


def _bulk(n1: int, n2: int) -> tuple[int, int]:
    mode, reach = _mode(n1, n2), _reach(n1, n2)
    return max(1, mode - reach), min(n1, mode + reach)


def _log_steps(n1: int, n2: int, start: int, stop: int) -> Floats:
    k = np.arange(start, stop, dtype=np.float64)
    return np.log((n1 - k) * (n2 - k) / (k * (k + 1)))


def _log_weights(n1: int, n2: int, low: int, high: int) -> Floats:
    """log P(k) - log P(mode) for k = low..high, from the ratios of neighbouring terms.

    Differences of log-gammas would lose the ninth digit at a million observations.
    """
    mode = _mode(n1, n2)
    anchor = _log_steps(n1, n2, mode, high).sum() - _log_steps(n1, n2, high, mode).sum()
    descent = np.cumsum(_log_steps(n1, n2, low, high)[::-1])[::-1]
    return np.append(anchor - descent, anchor)


def _log_permutation_tail(k: int, n1: int, n2: int) -> float:
    if k < 1:
        return -math.inf
    if n1 <= INTEGER_SIZE:
        return lower_tail(2 * k, n1, n2, "permutation").log10_pvalue * LN10
    low, high = _bulk(n1, n2)
    if k >= high:
        return 0.0
    first = max(1, min(low, k - _reach(n1, n2)))
    return log_sum(_log_weights(n1, n2, first, k)) - log_sum(_log_weights(n1, n2, low, high))


def group_runs_tail(runs: int, sizes: Sequence[int]) -> PValue | None:
    """P(R <= runs) without ties, or None past the budget."""
    total = sum(sizes)
    if runs >= total:
        return CERTAIN
    if total > LARGEST_TOTAL or total * runs > BUDGET:
        return None
    # n! times each group's Σ C(n−1, j−1) x^j / j!, multiplied out as far as x^runs.
    product = [1]
    for size in sizes:
        terms = [
            math.comb(size - 1, j - 1) * math.perm(size, size - j) for j in range(1, min(size, runs) + 1)
        ]
        longer = [0] * (runs + 1)
        for power, coefficient in enumerate(product):
            for j, term in enumerate(terms[: runs - power] if coefficient else (), start=1):
                longer[power + j] += coefficient * term
        product = longer
    # Summing the inclusion and exclusion over every count up to `runs` leaves one binomial for each power.
    labellings = sum(
        (-1) ** (runs - s) * math.comb(total - s - 1, runs - s) * math.factorial(s - 1) * product[s]
        for s in range(1, runs + 1)
    )
    return from_ratio(labellings, math.factorial(total - 1))


def runs_table(max_size: int = 20) -> "pd.DataFrame":
    """The table of `runs_cdf` under both nulls, for every possible number of runs.

    Parameters
    ----------
    max_size : int
        The table holds 2 <= n1 <= n2 <= max_size, which is at most 200.

    Returns
    -------
    pandas.DataFrame
        With the columns n1, n2, runs, asano and permutation.

    References
    ----------
    Asano, C. (1965). Annals of the Institute of Statistical Mathematics 17, 331-346.

    Examples
    --------
    >>> runs_table(2).round(3)
       n1  n2  runs  asano  permutation
    0   2   2     2    0.5        0.667
    1   2   2     4    1.0        1.000
    """
    size = check_whole("The table's largest sample size", max_size, 2, LARGEST_TABLE)
    return table_for([(n1, n2) for n1 in range(2, size + 1) for n2 in range(n1, size + 1)])


def table_for(sizes: list[tuple[int, int]]) -> "pd.DataFrame":
    import pandas as pd

    rows = [
        (n1, n2, 2 * k, asano, permutation)
        for n1, n2 in sizes
        for k, (asano, permutation) in enumerate(
            zip(*(cumulative_probabilities(n1, n2, null) for null in ("asano", "permutation")), strict=True),
            start=1,
        )
    ]
    return pd.DataFrame(rows, columns=["n1", "n2", "runs", "asano", "permutation"])
