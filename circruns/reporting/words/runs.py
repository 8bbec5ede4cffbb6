"""The runs test in words, as it stands beside the verdict."""

from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.basis import of_shuffled_tests
from circruns.reporting.words.numbers import (
    how_obtained,
    p_range,
    p_statement,
    p_value,
    percent,
    runs_range,
    table_value,
)
from circruns.stats.runs.distributions import critical_runs, lower_tail

WEAK_RULE = "This rule has little power on rounded data, and misses many real differences."


def runs_line(findings: Findings) -> str:
    runs = findings.runs
    return f"The runs test: {runs.count:,.1f} runs, {p_statement(runs.result)} ({how_obtained(runs.result)})."


def ties_sentence(findings: Findings) -> str:
    """Of two samples. Empty where the order of tied values makes no difference, or there are no bounds."""
    result, orders = findings.runs_test, findings.runs.tie_orders
    is_cautious = result.ties == "conservative"
    if orders in (None, "one count"):
        return f"Asano’s cautious rule for ties changes nothing here. {WEAK_RULE}" if is_cautious else ""
    if orders == "tell nothing":
        said = "The samples share so many values that no one order of them can decide the runs test."
    else:
        holds = "holds" if orders == "agree" else "does not hold"
        said = (
            f"The samples share values, and their order can give p from {p_range(result)}. The runs test’s "
            f"result {holds} for every order."
        )
    if is_cautious:
        return f"{said} Its p is that of the order with the most runs, Asano’s cautious rule. {WEAK_RULE}"
    return f"{said} Its p averages over all orders, our extension of Asano’s test."


def attained_sentence(n1: int, n2: int, alpha: float, null: str) -> str:
    critical = critical_runs(n1, n2, alpha, null)
    if critical is None:
        return f"Samples of {n1:,} and {n2:,} are too small ever to reach the {percent(alpha)} level."
    return (
        f"Without ties, {critical[0]:,} runs or fewer are significant at {percent(alpha)}. Runs come in "
        f"steps of two, so the level really attained is {percent(critical[1])}."
    )


def key_figures(findings: Findings) -> dict[str, str]:
    """Of two samples."""
    result, observed = findings.runs_test, runs_range(findings.runs_test)
    if result.runs_min < result.runs_max:
        observed = f"{observed} (mean {result.runs_mean:,.1f})"
    figures = {
        "Runs observed": observed,
        "Runs expected by chance": f"{findings.runs.by_chance:,.1f}",
        "p of the runs test": f"{p_value(result)} ({how_obtained(result)})",
    }
    if findings.runs.tie_orders not in (None, "tell nothing"):
        figures["Asano’s table value"] = " to ".join(
            table_value(lower_tail(runs, result.n1, result.n2, "asano"))
            for runs in dict.fromkeys((result.runs_min, result.runs_max))
        )
    return figures


def why_no_table(findings: Findings) -> str:
    if findings.shuffling.is_ordinary:
        return of_shuffled_tests(findings)
    return f"{of_shuffled_tests(findings)} So Asano’s table and its options do not apply."


def table_value_sentence(findings: Findings) -> str:
    """Why Asano's table value is not the p-value, where it is not."""
    result, orders = findings.runs_test, findings.runs.tie_orders
    if orders in ("agree", "disagree"):
        return "Asano’s table knows no ties, so its value is given for the fewest and the most runs."
    if orders == "one count":
        in_table = lower_tail(result.runs_max, result.n1, result.n2, "asano")
        if table_value(in_table) != table_value(result):
            return "Asano’s table counts symmetric patterns differently; Learn, step 4, shows how."
    return ""
