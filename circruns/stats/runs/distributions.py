"""The null distributions of the number of runs on a circle, and their table.

Two samples form R = 2k runs, and (N/k) C(n1−1, k−1) C(n2−1, k−1) labellings have that many (docs/method.md,
"The runs test"). By Burnside's lemma, Asano's count of patterns is a mixture of such counts:

    N patterns(n1, n2, k) = Σ φ(d) labellings(n1/d, n2/d, k/d), over the divisors d of gcd(n1, n2, k).

So one distribution is computed, and the other is assembled from it.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import CERTAIN, LN10, PValue, from_log, from_ratio, is_significant, log_sum
from circruns.stats.validation import check_option, check_whole

if TYPE_CHECKING:
    import pandas as pd

NULLS = ("permutation", "asano")
LARGEST_LOOKUP = 100_000  # on the table page and the command line
LARGEST_TABLE = 200  # the table grows with the cube of its size: 1.35 million rows here

LARGEST_IN_INTEGERS = 200  # up to this smaller sample, whole-number arithmetic is as quick as logs
NEGLIGIBLE_LOG_RATIO = 50  # a term that is e^50 times smaller than another is lost in their sum

# The sum for several groups alternates, so it is done in whole numbers, which grow long.
MOST_OBSERVATIONS_IN_GROUPS = 1000
MOST_WORK_FOR_GROUPS = 120_000  # observations x runs


class CriticalValue(NamedTuple):
    runs: int
    attained_alpha: float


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
    n1 = check_whole("n1", n1, least=1)
    n2 = check_whole("n2", n2, least=1)
    runs = check_whole("The number of runs", runs, least=0)
    return lower_tail(runs, n1, n2, null).pvalue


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
    size = check_whole("The table's largest sample size", max_size, least=2, most=LARGEST_TABLE)
    import pandas as pd

    rows = []
    for n1 in range(2, size + 1):
        for n2 in range(n1, size + 1):
            asano = _cumulative_probabilities(n1, n2, "asano")
            permutation = _cumulative_probabilities(n1, n2, "permutation")
            for k in range(1, n1 + 1):
                rows.append((n1, n2, 2 * k, asano[k - 1], permutation[k - 1]))
    return pd.DataFrame(rows, columns=["n1", "n2", "runs", "asano", "permutation"])


def lower_tail(runs: int, n1: int, n2: int, null: str) -> PValue:
    """Return P(R <= runs) for two samples without ties."""
    n1, n2 = sorted((n1, n2))
    k = runs // 2
    if k >= n1:
        return CERTAIN
    if n1 <= LARGEST_IN_INTEGERS:
        counts = _arrangement_counts(n1, n2, null)
        return from_ratio(sum(counts[:k]), sum(counts))
    return from_log(_log_mixture_tail(k, n1, n2, null))


def critical_runs(n1: int, n2: int, alpha: float, null: str) -> CriticalValue | None:
    """Return the largest number of runs that is significant, with its p, or None if none is."""
    # Bisection on k. No labelling has k = 0, and the largest k has p = 1.
    significant = 0
    not_significant = min(n1, n2)
    while not_significant - significant > 1:
        k = (significant + not_significant) // 2
        if is_significant(lower_tail(2 * k, n1, n2, null).pvalue, alpha):
            significant = k
        else:
            not_significant = k
    if significant == 0:
        return None
    runs = 2 * significant
    return CriticalValue(runs, attained_alpha=lower_tail(runs, n1, n2, null).pvalue)


def likely_runs(n1: int, n2: int, null: str) -> tuple[Ints, Floats]:
    """Return the numbers of runs that hold all visible probability, and the probability of each."""
    n1, n2 = sorted((n1, n2))
    if n1 <= LARGEST_IN_INTEGERS:
        counts = _arrangement_counts(n1, n2, null)
        total = sum(counts)
        return 2 * np.arange(1, n1 + 1), np.array([count / total for count in counts])
    # At such sizes symmetric patterns weigh under 1e-50, so the two nulls draw the same picture.
    low, high = _bulk(n1, n2)
    weights = np.exp(_log_weights(n1, n2, low, high))
    return 2 * np.arange(low, high + 1), weights / weights.sum()


def expected_runs(*sizes: int) -> float:
    """E = Σ n_g (N − n_g) / (N − 1), which for two groups is 2 n1 n2 / (N − 1)."""
    total = sum(sizes)
    return sum(size * (total - size) for size in sizes) / (total - 1)


# Two samples, in whole numbers


def _arrangement_counts(n1: int, n2: int, null: str) -> list[int]:
    """Count the labellings, or under Asano's null the patterns, with 2, 4, ... runs."""
    counts = [0] * min(n1, n2)
    for d, phi in _symmetries(n1, n2, null).items():
        a = n1 // d
        b = n2 // d
        labellings = a + b  # with two runs
        for k in range(1, min(a, b) + 1):
            counts[k * d - 1] += phi * labellings
            labellings = labellings * (a - k) * (b - k) // (k * (k + 1))  # from 2k runs to 2k + 2
    if null == "asano":
        return [count // (n1 + n2) for count in counts]
    return counts


def _cumulative_probabilities(n1: int, n2: int, null: str) -> list[float]:
    running_counts = list(accumulate(_arrangement_counts(n1, n2, null)))
    return [count / running_counts[-1] for count in running_counts]


def _symmetries(n1: int, n2: int, null: str) -> dict[int, int]:
    """Return Euler's φ(d) for each order d of rotational symmetry that the null counts, from d = 1 up."""
    if null != "asano":
        return {1: 1}
    common = math.gcd(n1, n2)
    small_divisors = [d for d in range(1, math.isqrt(common) + 1) if common % d == 0]
    large_divisors = [common // d for d in small_divisors]
    phi: dict[int, int] = {}
    for d in sorted(set(small_divisors + large_divisors)):
        # Gauss: the φ of all the divisors of d add up to d.
        phi[d] = d - sum(phi[divisor] for divisor in phi if d % divisor == 0)
    return phi


# Two samples, in logarithms. Throughout, n1 <= n2.


def _log_mixture_tail(k: int, n1: int, n2: int, null: str) -> float:
    """Return log P(R <= 2k) as the mean of the symmetries' tails, weighted by φ(d) C(N/d, n1/d)."""
    symmetries = _symmetries(n1, n2, null)
    log_weights = np.array(
        [math.log(phi) + _log_comb((n1 + n2) // d, n1 // d) for d, phi in symmetries.items()]
    )
    log_weights -= log_weights[0]

    log_tails = np.full(len(symmetries), -math.inf)
    log_tails[0] = _log_permutation_tail(k, n1, n2)
    for index, d in enumerate(symmetries):
        # A tail is at most 1, so a symmetry that weighs far less than the first tail cannot show.
        if d > 1 and log_weights[index] > log_tails[0] - NEGLIGIBLE_LOG_RATIO:
            log_tails[index] = _log_permutation_tail(k // d, n1 // d, n2 // d)
    return log_sum(log_weights + log_tails) - log_sum(log_weights)


def _log_permutation_tail(k: int, n1: int, n2: int) -> float:
    """Return log P(R <= 2k) over all labellings, from only the terms that are not lost in rounding."""
    if k < 1:
        return -math.inf
    if n1 <= LARGEST_IN_INTEGERS:
        return lower_tail(2 * k, n1, n2, "permutation").log10_pvalue * LN10
    low, high = _bulk(n1, n2)
    if k >= high:
        return 0.0
    first = max(1, min(low, k - _reach(n1, n2)))
    log_tail = log_sum(_log_weights(n1, n2, first, k))
    log_total = log_sum(_log_weights(n1, n2, low, high))
    return log_tail - log_total


def _log_weights(n1: int, n2: int, low: int, high: int) -> Floats:
    """Return log P(k) − log P(mode) for k = low..high, from the ratios of neighbouring terms.

    Differences of log-gammas would lose the ninth digit at a million observations.
    """
    mode = _mode(n1, n2)
    # One of these two ranges is empty, by the side of the mode on which `high` lies.
    at_high = _log_ratios(n1, n2, mode, high).sum() - _log_ratios(n1, n2, high, mode).sum()
    rise_to_high = np.cumsum(_log_ratios(n1, n2, low, high)[::-1])[::-1]
    return np.append(at_high - rise_to_high, at_high)


def _log_ratios(n1: int, n2: int, start: int, stop: int) -> Floats:
    """Return log P(k + 1) − log P(k) for start <= k < stop."""
    k = np.arange(start, stop, dtype=np.float64)
    return np.log((n1 - k) * (n2 - k) / (k * (k + 1)))


def _bulk(n1: int, n2: int) -> tuple[int, int]:
    """Return the first and the last k that add anything to the total probability."""
    mode = _mode(n1, n2)
    reach = _reach(n1, n2)
    return max(1, mode - reach), min(n1, mode + reach)


def _mode(n1: int, n2: int) -> int:
    """Return the most likely k, to within 1."""
    return max(1, n1 * n2 // (n1 + n2))


def _reach(n1: int, n2: int) -> int:
    """Return how far k must lie from the largest term to be lost in rounding."""
    # 12 standard deviations of k, and 50 more for lopsided samples, whose k is far from normal.
    return int(12 * n1 * n2 / (n1 + n2) ** 1.5) + 50


def _log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


# Any number of groups


def group_runs_tail(runs: int, sizes: Sequence[int]) -> PValue | None:
    """Return P(R <= runs) for groups without ties, or None if that is too much work.

    The formula is that of docs/groups.md, "Do any differ?". Both sides of the ratio are the numbers of
    labellings times Π n_g! / N, which keeps every term a whole number.
    """
    total = sum(sizes)
    if runs >= total:
        return CERTAIN
    if total > MOST_OBSERVATIONS_IN_GROUPS or total * runs > MOST_WORK_FOR_GROUPS:
        return None

    product = [1]
    for size in sizes:
        product = _multiply(product, _group_polynomial(size, degree=runs), degree=runs)
    # Summed over r from s to `runs`, (−1)^(r − s) C(N − s, r − s) is (−1)^(runs − s) C(N − s − 1, runs − s).
    extreme = sum(
        (-1) ** (runs - s) * math.comb(total - s - 1, runs - s) * math.factorial(s - 1) * product[s]
        for s in range(1, runs + 1)
    )
    return from_ratio(extreme, math.factorial(total - 1))


def _group_polynomial(size: int, degree: int) -> list[int]:
    """Return the coefficients of n! Σ_j C(n − 1, j − 1) x^j / j!, from x^0 to at most x^degree."""
    coefficients = [0]
    for j in range(1, min(size, degree) + 1):
        coefficients.append(math.comb(size - 1, j - 1) * math.perm(size, size - j))
    return coefficients


def _multiply(first: list[int], second: list[int], degree: int) -> list[int]:
    """Multiply two polynomials, whose coefficients begin at x^0, as far as x^degree."""
    product = [0] * (degree + 1)
    for i, a in enumerate(first):
        if a:
            for j, b in enumerate(second[: degree - i + 1]):
                product[i + j] += a * b
    return product
