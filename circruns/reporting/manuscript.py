"""Text for a paper: the methods-and-results paragraph and the figure's caption."""

import re

from circruns import __version__
from circruns.analysis.comparison import Comparison, Settings
from circruns.figures.geometry import MOST_NUMBERS, Circle
from circruns.reporting.numbers import how_obtained, p_range, p_statement, runs_range
from circruns.stats.distributions import expected_runs
from circruns.stats.pvalues import is_significant
from circruns.stats.summary import Summary
from circruns.units import Scale

CITATIONS = (
    "Asano, C. (1965). Runs test for a circular distribution and a table of probabilities. "
    "Annals of the Institute of Statistical Mathematics 17, 331-346.\n"
    "Watson, G. S. (1962). Goodness-of-fit tests on a circle, II. Biometrika 49, 57-63."
)


def paragraph(comparison: Comparison, settings: Settings) -> str:
    result, scale, u2 = comparison.runs(settings), comparison.scale, comparison.u2
    first, second = (
        _sample(name, summary, scale)
        for name, summary in zip(comparison.names, comparison.summaries, strict=True)
    )
    null = "all labellings" if settings.null == "permutation" else "all patterns that differ under rotation"
    if len(comparison.blocks.shared) == 0:
        ties = "The samples shared no values, so no tie rule was needed."
    elif result.runs_min == result.runs_max:
        ties = "The order of the values shared by both samples (ties) did not affect the number of runs."
    elif settings.ties == "average":
        ties = (
            "Ties between the samples were handled by averaging the number of runs over all orders of "
            "the tied values and referring that mean to its permutation distribution, an extension of "
            "Asano’s test."
        )
    else:
        ties = "Ties between the samples were broken conservatively, to give the largest number of runs."
    tied = result.runs_min < result.runs_max
    finding = (
        "differed" if is_significant(result.pvalue, settings.level) else "showed no evidence of a difference"
    )
    sentences = [
        f"We compared {first} and {second} with the two-sample runs test for circular data (Asano 1965), "
        f"taking {null} as equally likely, in circruns {__version__}.",
        f"The data were axial and were analysed modulo {scale.span(1)}." if scale.axial else "",
        f"Only records where {comparison.dataset.filter} were included." if comparison.dataset.filter else "",
        ties,
        f"The samples {finding} at α = {settings.level:g} ({runs_range(result)} "
        f"runs{f', mean {result.runs_mean:,.1f}' if tied else ''}, against "
        f"{expected_runs(result.n1, result.n2):,.1f} expected; {p_statement(result)}, "
        f"{how_obtained(result)}).",
        f"Over all orders of the tied values, p ranged from {p_range(result)}." if tied else "",
        f"Watson’s (1962) two-sample test gave U² = {u2.statistic:.4f} ({p_statement(u2)}, "
        f"{how_obtained(u2)}).",
    ]
    if (groups := len(comparison.dataset.names)) > 2:
        sentences.append(f"These p-values are not adjusted for other comparisons among the {groups} groups.")
    return f"{_with_powers_of_ten(' '.join(filter(None, sentences)))}\n\n{CITATIONS}"


def _with_powers_of_ten(text: str) -> str:
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    return re.sub(r"(?<= \d\.\d\d)e(-\d+)\b", lambda match: f" × 10{match[1].translate(raised)}", text)


def _sample(name: str, summary: Summary, scale: Scale) -> str:
    mean = "" if summary.mean is None else f", mean {scale.noun} {scale.position(summary.mean)}"
    return f"{name} (n = {summary.n:,}{mean}, mean resultant length {summary.resultant_length:.2f})"


def caption(circle: Circle) -> str:
    runs, blocks = len(circle.runs), circle.runs.blocks
    order = f", in the order with the {circle.style.order} runs" if len(blocks.shared) else ""
    if not circle.arcs:
        outside = f"The {runs:,} runs{order and order + ','} are too many to draw."
    else:
        numbered = "Numbered arcs" if len(circle.arcs) <= MOST_NUMBERS else "Arcs, some of them numbered,"
        outside = f"{numbered} mark the {runs:,} runs{order}."
    sentences = [
        outside,
        "Each dot is an observation." if circle.dots else "The bars on the ring count the observations.",
        "A petal’s area follows its count; arrows show the means.",
        "Axes are drawn at both ends." if circle.scale.axial else "",
    ]
    return " ".join(filter(None, sentences))
