"""How p-values, sizes and counts of runs are written."""

import math
from collections.abc import Callable, Sequence

from circruns.stats.pvalues import UNSEEN, PValue
from circruns.stats.runs.runs_test import RunsResult
from circruns.wording import counted

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SMALLEST_DECIMAL = -5  # the power of ten below which a p is written with an exponent
SAMPLED_DIGITS = 2  # any more would be sampling error


def probability(log10_p: float, digits: int = 3) -> str:
    """A p to so many significant digits, as "0.0358" or "9.76e-598". Its logarithm cannot underflow."""
    if log10_p == -math.inf:
        return "0"
    if log10_p >= SMALLEST_DECIMAL:
        rounded = float(f"{10**log10_p:.{digits - 1}e}")  # first, or 0.0996 would become 0.100
        if rounded == 1:
            return "1"
        magnitude = math.floor(math.log10(rounded) + 1e-9)  # a power of ten must not fall just short
        return f"{rounded:.{digits - 1 - magnitude}f}"
    exponent = math.floor(log10_p)
    # Rounding may carry: 9.999 becomes 1.00e+01.
    mantissa, carry = f"{10 ** (log10_p - exponent):.{digits - 1}e}".split("e")
    return f"{mantissa}e{exponent + int(carry)}"


def table_value(p: PValue) -> str:
    """A p to five decimals, as in Asano's table, unless that would show nothing but zeros."""
    if p.pvalue >= 1e-5 or p.log10_pvalue == -math.inf:
        return f"{p.pvalue:.5f}"
    return probability(p.log10_pvalue)


def written_p(log10_p: float, digits: int = 2) -> str:
    """A p as a reader sees it, such as "0.036" or "9.8×10⁻⁵⁹⁸"."""
    mantissa, _, exponent = probability(log10_p, digits).partition("e")
    return f"{mantissa}×10{exponent.translate(RAISED)}" if exponent else mantissa


def p_value(p: PValue, write: Callable[[float, int], str] = written_p, exact_digits: int = 2) -> str:
    """A p with the digits that it deserves, after < or ≤ if it is only a limit."""
    if p.upper_limit and p.draws:  # no draw was as extreme as the data
        limit = _round_up(min(UNSEEN * p.pvalue, 1.0))
        return f"< {write(math.log10(limit), 1)}"
    if p.upper_limit:
        return f"≤ {write(p.log10_pvalue, exact_digits)}"
    return write(p.log10_pvalue, SAMPLED_DIGITS if p.draws else exact_digits)


def _round_up(limit: float) -> float:
    """The least of 1, 0.5, 0.1, 0.05, 0.01 and so on that is not below the limit."""
    power = 10.0 ** math.ceil(math.log10(limit))
    return power / 2 if limit <= power / 2 else power


def p_for_sheet(p: PValue) -> str:
    """A p as a spreadsheet or a program can read it."""
    return p_value(p, write=probability, exact_digits=3)


def p_statement(p: PValue) -> str:
    """A p as it stands in a sentence: "p = 0.036" or "p < 0.001"."""
    return f"p {p_value(p)}" if p.upper_limit else f"p = {p_value(p)}"


def how_obtained(p: PValue) -> str:
    if p.method == "exact":
        return "exact"
    if p.method == "asymptotic":
        return "large-sample approximation"
    if not p.draws:
        return "exact upper limit"
    if p.upper_limit or not p.standard_error:
        return f"from {p.draws:,} random relabellings"
    error = written_p(math.log10(p.standard_error), digits=1)
    return f"from {p.draws:,} random relabellings, standard error {error}"


def runs_range(result: RunsResult) -> str:
    """The number of runs, or its range over the orders of tied values."""
    if result.runs_min == result.runs_max:
        return f"{result.runs_min:,}"
    return f"{result.runs_min:,} to {result.runs_max:,}"


def p_range(result: RunsResult) -> str:
    """The range of the runs test's p over the orders of tied values."""
    bounds = result.log10_pvalue_min, result.log10_pvalue_max
    return " to ".join(written_p(bound) for bound in bounds if bound is not None)


def sizes_text(sizes: Sequence[int]) -> str:
    """The sizes of two groups, as "12 and 14", or the total of more."""
    if len(sizes) > 2:
        return f"{sum(sizes):,}"
    return " and ".join(f"{size:,}" for size in sizes)


def range_of_sizes(sizes: Sequence[int], noun: str) -> str:
    """The sizes of many groups, as "8 to 20 birds", or "20 birds" if all are alike."""
    largest = counted(max(sizes), noun)
    return largest if min(sizes) == max(sizes) else f"{min(sizes):,} to {largest}"


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"
