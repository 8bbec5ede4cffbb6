"""How p-values and counts of runs are written."""

import math
from collections.abc import Callable

from circruns.stats.pvalues import UNSEEN, PValue
from circruns.stats.runs.runs_test import RunsResult

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def probability(log10_p: float, digits: int = 3) -> str:
    """From the logarithm, so that a tiny p is never written as 0."""
    if log10_p == -math.inf:
        return "0"
    if log10_p >= -5:
        rounded = float(f"{10**log10_p:.{digits - 1}e}")  # first, or 0.0996 would become 0.100
        text = f"{rounded:.{digits - 1 - math.floor(math.log10(rounded) + 1e-9)}f}"
        return "1" if float(text) == 1 else text
    exponent = math.floor(log10_p)
    mantissa, carry = f"{10 ** (log10_p - exponent):.{digits - 1}e}".split("e")
    return f"{mantissa}e{exponent + int(carry)}"


def table_value(p: PValue) -> str:
    """Five decimals as in the paper, unless that would show nothing but zeros."""
    return (
        f"{p.pvalue:.5f}" if p.pvalue >= 1e-5 or p.log10_pvalue == -math.inf else probability(p.log10_pvalue)
    )


def written_p(log10_p: float, digits: int = 2) -> str:
    """The one way in which a reader sees a p."""
    mantissa, _, exponent = probability(log10_p, digits).partition("e")
    return f"{mantissa}×10{exponent.translate(RAISED)}" if exponent else mantissa


def p_value(p: PValue, write: Callable[[float, int], str] = written_p, exact_digits: int = 2) -> str:
    if p.upper_limit and p.draws:
        power = 10.0 ** math.ceil(math.log10(limit := min(UNSEEN * p.pvalue, 1.0)))
        return f"< {write(math.log10(power / 2 if limit <= power / 2 else power), 1)}"
    return ("≤ " if p.upper_limit else "") + write(p.log10_pvalue, 2 if p.draws else exact_digits)


def p_for_sheet(p: PValue) -> str:
    """As a spreadsheet or a program can read it."""
    return p_value(p, probability, 3)


def p_statement(p: PValue) -> str:
    return f"p {p_value(p)}" if p.upper_limit else f"p = {p_value(p)}"


def how_obtained(p: PValue) -> str:
    if p.method == "exact":
        return "exact"
    if p.method == "asymptotic":
        return "large-sample approximation"
    if not p.draws:
        return "exact upper limit"
    error = (
        ""
        if p.upper_limit or not p.standard_error
        else f", standard error {written_p(math.log10(p.standard_error), 1)}"
    )
    return f"from {p.draws:,} random relabellings{error}"


def runs_range(result: RunsResult) -> str:
    low, high = result.runs_min, result.runs_max
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"


def p_range(result: RunsResult) -> str:
    bounds = result.log10_pvalue_min, result.log10_pvalue_max
    return " to ".join(written_p(bound) for bound in bounds if bound is not None)


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"
