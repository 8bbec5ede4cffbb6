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


def from_ratio(part: float, whole: float) -> PValue:
    if part <= 0:
        return PValue(pvalue=0.0, log10_pvalue=-math.inf)
    if part >= whole:
        return CERTAIN
    return PValue(pvalue=part / whole, log10_pvalue=math.log10(part) - math.log10(whole))


def from_log(log_p: float, method: Method = "exact") -> PValue:
    log_p = min(float(log_p), 0.0)
    return PValue(pvalue=math.exp(log_p), log10_pvalue=log_p / LN10, method=method)


def from_survival(p: float) -> PValue:
    """Wrap a tail from a library's distribution, which may have underflowed."""
    floor = 1e-300
    held = min(max(float(p), floor), 1.0)
    return PValue(pvalue=held, log10_pvalue=math.log10(held), method="asymptotic", upper_limit=held == floor)


def from_draws(hits: int, draws: int) -> PValue:
    # Counting the observed labelling among the draws keeps the level at or below the nominal one.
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
    return top if top == -math.inf else top + math.log(np.exp(log_terms - top).sum())


def is_significant(p: float, alpha: float) -> bool:
    # Exact p-values such as 2/40 fall on the level, where rounding must not decide.
    return p <= alpha * (1 + 1e-12)


def by_size(p: PValue) -> float:
    return p.log10_pvalue


def p_fields(p: PValue) -> dict[str, Any]:
    """Without those that a kind of result adds."""
    return {field.name: getattr(p, field.name) for field in fields(PValue)}


def multiplied(p: PValue, factor: float) -> PValue:
    """A p that is cut off at 1 no longer varies with the draws."""
    return PValue(
        pvalue=min(p.pvalue * factor, 1.0),
        log10_pvalue=min(p.log10_pvalue + math.log10(factor), 0.0),
        method=p.method,
        standard_error=min(p.standard_error * factor, 0.5) * (p.pvalue * factor < 1),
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
    floor = PValue(pvalue=0.0, log10_pvalue=-math.inf)
    ascending = sorted(range(len(results)), key=lambda index: results[index].log10_pvalue)
    for rank, index in enumerate(ascending):
        floor = max(multiplied(results[index], len(results) - rank), floor, key=by_size)
        adjusted[index] = floor
    return adjusted
