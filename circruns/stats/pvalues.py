"""A p-value that survives underflow and says how it was obtained."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np

from circruns.arrays import Floats

Method = Literal["exact", "monte-carlo", "asymptotic"]
SEED = 1965  # of every random draw
LN10 = math.log(10)
UNSEEN = 3  # what no draw has shown has a chance below this many in all the draws, with 95% confidence
SMALLEST_TAIL = 1e-300  # just above where a float underflows


@dataclass(frozen=True, kw_only=True)
class PValue:
    """`pvalue` underflows to 0 below about 1e-308; `log10_pvalue` does not.

    `standard_error` and `draws` are 0 unless the value was sampled. `upper_limit` marks a value that
    the true one may lie far below: an exact bound, or the least that `draws` can show.
    """

    pvalue: float
    log10_pvalue: float
    method: Method = "exact"
    standard_error: float = 0.0
    draws: int = 0
    upper_limit: bool = False


@dataclass(frozen=True, kw_only=True)
class TestResult(PValue):
    statistic: float


CERTAIN = PValue(pvalue=1.0, log10_pvalue=0.0)
IMPOSSIBLE = PValue(pvalue=0.0, log10_pvalue=-math.inf)


def from_ratio(part: float, whole: float) -> PValue:
    """Return the exact p of `part` cases among `whole`. Whole numbers may be too large for a float."""
    if part <= 0:
        return IMPOSSIBLE
    if part >= whole:
        return CERTAIN
    return PValue(pvalue=part / whole, log10_pvalue=math.log10(part) - math.log10(whole))


def from_log(log_p: float, method: Method = "exact") -> PValue:
    """Return the p with this natural logarithm, cut off at 1."""
    log_p = min(float(log_p), 0.0)
    return PValue(pvalue=math.exp(log_p), log10_pvalue=log_p / LN10, method=method)


def from_survival(p: float) -> PValue:
    """Wrap a tail from a library's distribution, which may have underflowed."""
    p = min(max(float(p), SMALLEST_TAIL), 1.0)
    return PValue(pvalue=p, log10_pvalue=math.log10(p), method="asymptotic", upper_limit=p == SMALLEST_TAIL)


def from_draws(hits: int, draws: int) -> PValue:
    """Return the sampled p, where `hits` of the draws were at least as extreme as the data."""
    # Counting the observed labelling among the draws keeps the rate of false alarms at or below alpha.
    p = (hits + 1) / (draws + 1)
    return PValue(
        pvalue=p,
        log10_pvalue=math.log10(p),
        method="monte-carlo",
        standard_error=math.sqrt(p * (1 - p) / draws),
        draws=draws,
        upper_limit=hits == 0,
    )


def log_sum(log_terms: Floats) -> float:
    """The log of a sum, from the logs of its terms. SciPy's version would slow every start-up."""
    top = float(log_terms.max())
    if top == -math.inf:
        return top
    return top + math.log(np.exp(log_terms - top).sum())


def is_significant(p: float, alpha: float) -> bool:
    # Exact p-values such as 2/40 fall on alpha, where rounding must not decide.
    return p <= alpha * (1 + 1e-12)


def by_size(p: PValue) -> float:
    """A key for sorting that tells p-values apart even where they have underflowed."""
    return p.log10_pvalue


def p_fields(p: PValue) -> dict[str, Any]:
    """Return the fields of a plain `PValue`, without those that a subclass adds."""
    return {field.name: getattr(p, field.name) for field in fields(PValue)}


def multiplied(p: PValue, factor: float) -> PValue:
    """Return p times a factor, as in Bonferroni's adjustment, cut off at 1."""
    standard_error = min(p.standard_error * factor, 0.5)  # the most for a number from 0 to 1
    if p.pvalue * factor >= 1:
        standard_error = 0.0  # what is cut off no longer varies with the draws
    return PValue(
        pvalue=min(p.pvalue * factor, 1.0),
        log10_pvalue=min(p.log10_pvalue + math.log10(factor), 0.0),
        method=p.method,
        standard_error=standard_error,
        draws=p.draws,
        upper_limit=p.upper_limit,
    )


def simes(first: PValue, second: PValue) -> PValue:
    """One p for two tests of one hypothesis: twice the smaller, or the larger if that is less."""
    smaller, larger = sorted((first, second), key=by_size)
    return min(multiplied(smaller, 2), multiplied(larger, 1), key=by_size)


def holm(results: Sequence[PValue]) -> list[PValue]:
    """Holm's step-down adjustment, in the order given."""
    adjusted = list(results)
    largest_so_far = IMPOSSIBLE
    ascending = sorted(range(len(results)), key=lambda index: results[index].log10_pvalue)
    for rank, index in enumerate(ascending):
        bonferroni = multiplied(results[index], len(results) - rank)
        largest_so_far = max(bonferroni, largest_so_far, key=by_size)
        adjusted[index] = largest_so_far
    return adjusted
