"""The result in plain words. None of these sentences holds users' text."""

from dataclasses import dataclass

from circruns.reporting.numbers import (
    how_obtained,
    p_range,
    p_statement,
    percent,
    probability,
    runs_range,
    table_value,
)
from circruns.stats.distributions import critical_runs, expected_runs, lower_tail, smallest_equal_size
from circruns.stats.pvalues import PValue, is_significant
from circruns.stats.runs import RunsResult

INDEPENDENCE = (
    "The test assumes independent observations. Repeated records of one animal break that assumption."
)
CHERRY_PICKING = (
    "Choose your test before you look. Reporting the smallest of several p-values overstates the evidence."
)


@dataclass(frozen=True)
class Verdict:
    differ: bool
    headline: str
    reason: str


def verdict(result: RunsResult, level: float) -> Verdict:
    at_level = f"({p_statement(result)}, level {percent(level)})"
    if is_significant(result.pvalue, level):
        return Verdict(
            True, "The two samples differ.", f"They form fewer runs than chance explains {at_level}."
        )
    if critical_runs(result.n1, result.n2, level, result.null) is None:
        size = smallest_equal_size(level, result.null)
        best = probability(lower_tail(2, result.n1, result.n2, result.null).log10_pvalue)
        return Verdict(
            False,
            "No evidence of a difference, but the samples are too small to tell.",
            f"Here {p_statement(result)}. Samples of {result.n1:,} and {result.n2:,} can never reach the "
            f"{percent(level)} level: their smallest possible p is {best}. It takes at least {size} in each.",
        )
    return Verdict(
        False,
        "No evidence of a difference.",
        f"Chance can explain this number of runs {at_level}. The samples may still differ.",
    )


def ties_sentence(result: RunsResult, level: float) -> str:
    """Empty where the order of tied values makes no difference."""
    if result.runs_min == result.runs_max or result.pvalue_min is None or result.pvalue_max is None:
        return ""
    agree = is_significant(result.pvalue_min, level) == is_significant(result.pvalue_max, level)
    holds = "The verdict holds for every order." if agree else "The verdict does not hold for every order."
    rule = (
        "The p above averages over all orders, our extension of Asano’s test."
        if result.ties == "average"
        else "The p above is that of the order with the most runs, Asano’s cautious rule."
    )
    return f"The samples share values, and their order can give p from {p_range(result)}. {holds} {rule}"


def closeness_sentence(result: PValue, level: float) -> str:
    if result.draws and abs(result.pvalue - level) < 2 * result.standard_error:
        return "The p-value is within sampling error of the level, so treat this as borderline."
    return ""


def attained_sentence(n1: int, n2: int, level: float, null: str) -> str:
    critical = critical_runs(n1, n2, level, null)
    if critical is None:
        return f"Samples of {n1:,} and {n2:,} are too small ever to reach the {percent(level)} level."
    return (
        f"Without ties, {critical[0]:,} runs or fewer are significant at {percent(level)}. Runs come in "
        f"steps of two, so the level really attained is {percent(critical[1])}."
    )


def key_figures(result: RunsResult) -> dict[str, str]:
    tied = result.runs_min < result.runs_max
    ends = dict.fromkeys((result.runs_min, result.runs_max))
    return {
        "Runs observed": runs_range(result) + (f" (mean {result.runs_mean:,.1f})" if tied else ""),
        "Runs expected by chance": f"{expected_runs(result.n1, result.n2):,.1f}",
        "p-value": f"{p_statement(result).removeprefix('p ').removeprefix('= ')} ({how_obtained(result)})",
        "Asano’s table value": " to ".join(
            table_value(lower_tail(runs, result.n1, result.n2, "asano")) for runs in ends
        ),
    }


def table_value_sentence(result: RunsResult) -> str:
    """Why Asano's table value is not the p-value, where it is not."""
    if result.runs_min < result.runs_max:
        return "Asano’s table knows no ties, so its value is given for the fewest and the most runs."
    if table_value(lower_tail(result.runs_max, result.n1, result.n2, "asano")) != table_value(result):
        return "Asano’s table counts symmetric patterns differently; Learn, step 4, shows how."
    return ""


def second_opinion(runs: RunsResult, u2: PValue, level: float) -> str:
    by_runs, by_u2 = is_significant(runs.pvalue, level), is_significant(u2.pvalue, level)
    if by_runs == by_u2:
        return f"Watson’s U² agrees ({p_statement(u2)})."
    if by_u2:
        return (
            f"Watson’s U² does find a difference ({p_statement(u2)}). That suggests a plain shift or a "
            "change in spread, on which the runs test is weak."
        )
    return (
        f"Watson’s U² finds no difference ({p_statement(u2)}). That suggests several peaks or small "
        "clusters, which the runs test sees best. Check that the clusters are not repeated records of "
        "one animal."
    )
