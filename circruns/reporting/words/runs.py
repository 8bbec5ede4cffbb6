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
from circruns.wording import prose

WEAK_RULE = "This rule has little power on rounded data, and misses many real differences."


def runs_line(findings: Findings) -> str:
    """The runs test of any number of groups, in one line for the console."""
    runs = findings.runs
    return f"The runs test: {runs.count:,.1f} runs, {p_statement(runs.result)} ({how_obtained(runs.result)})."


def ties_sentence(findings: Findings) -> str:
    """Says how values that two samples share bear on the runs test. Empty if there is nothing to say."""
    result = findings.runs_test
    is_cautious = result.ties == "conservative"
    match findings.runs.tie_orders:
        case None | "one count" if is_cautious:
            return prose("Asano’s cautious rule for ties changes nothing here.", WEAK_RULE)
        case None | "one count":
            return ""
        case "tell nothing":
            sentences = [
                "The samples share so many values that no one order of them can decide the runs test."
            ]
        case orders:
            sentences = [f"The samples share values, and their order can give p from {p_range(result)}."]
            if orders == "agree":
                sentences.append("The runs test’s result holds for every order.")
            else:
                sentences.append("The runs test’s result does not hold for every order.")
    if is_cautious:
        sentences += ["Its p is that of the order with the most runs, Asano’s cautious rule.", WEAK_RULE]
    else:
        sentences.append("Its p averages over all orders, our extension of Asano’s test.")
    return prose(*sentences)


def attained_sentence(n1: int, n2: int, alpha: float, null: str) -> str:
    """Gives the critical number of runs for two sizes, and the rate of false alarms that it attains."""
    critical = critical_runs(n1, n2, alpha, null)
    if critical is None:
        return f"Samples of {n1:,} and {n2:,} are too small ever to reach the {percent(alpha)} level."
    runs, attained = critical
    return (
        f"Without ties, {runs:,} runs or fewer are significant at {percent(alpha)}. "
        f"Runs come in steps of two, so the level really attained is {percent(attained)}."
    )


def key_figures(findings: Findings) -> dict[str, str]:
    """The figures of the runs test of two samples, by their labels."""
    result = findings.runs_test
    observed = runs_range(result)
    if result.runs_min < result.runs_max:
        observed = f"{observed} (mean {result.runs_mean:,.1f})"
    figures = {
        "Runs observed": observed,
        "Runs expected by chance": f"{findings.runs.by_chance:,.1f}",
        "p of the runs test": f"{p_value(result)} ({how_obtained(result)})",
    }
    if findings.runs.tie_orders not in (None, "tell nothing"):
        extremes = sorted({result.runs_min, result.runs_max})
        figures["Asano’s table value"] = " to ".join(
            table_value(lower_tail(runs, result.n1, result.n2, "asano")) for runs in extremes
        )
    return figures


def why_no_table(findings: Findings) -> str:
    """Says that the design rules out Asano's table, if it does, after how the labels were shuffled."""
    if findings.shuffling.is_ordinary:
        return of_shuffled_tests(findings)
    return prose(of_shuffled_tests(findings), "So Asano’s table and its options do not apply.")


def table_value_sentence(findings: Findings) -> str:
    """Says why Asano's table value is not the p-value. Empty if it is not shown, or is written alike."""
    result = findings.runs_test
    orders = findings.runs.tie_orders
    if orders in ("agree", "disagree"):
        return "Asano’s table knows no ties, so its value is given for the fewest and the most runs."
    if orders == "one count":
        in_table = lower_tail(result.runs_max, result.n1, result.n2, "asano")
        if table_value(in_table) != table_value(result):
            return "Asano’s table counts symmetric patterns differently; Learn, step 4, shows how."
    return ""
