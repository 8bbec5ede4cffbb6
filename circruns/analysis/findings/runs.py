"""The runs test, as it stands beside the verdict, and the cautions about that verdict."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from circruns.analysis.judgement import Judgement
from circruns.analysis.looks import REVERSAL, TURN
from circruns.analysis.outcome import Outcome
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.runs_test import GroupsResult, RunsResult

# Whether the result is the same in every order of the ties. A range that runs to a large p tells nothing.
TieOrders = Literal["one count", "agree", "disagree", "tell nothing"]
TELLS_NOTHING = 0.5

Caution = Literal[
    # Why the runs test alone would say otherwise
    "runs pool the levels",
    "runs ignore uneven records",
    "runs were not chosen",
    "runs pass by luck",
    "runs cannot reach the level",
    "runs ignore the pairs",
    "runs lose to ties",
    "runs are weak",
    # How near the verdict's p lies to the level
    "within sampling error",
    "just above",
    "just below",
]


@dataclass(frozen=True)
class RunsFinding:
    """p rests on the `count`, which `is_average` over the orders of ties unless one order decides."""

    result: RunsResult | GroupsResult
    count: float
    is_average: bool
    by_chance: float
    tie_orders: TieOrders | None


def runs_of(outcome: Outcome) -> RunsFinding:
    by_chance = outcome.description.expected_runs
    if not outcome.tests.is_two:
        of_groups = outcome.tests.group_runs
        return RunsFinding(
            of_groups, of_groups.runs_mean, not of_groups.runs_mean.is_integer(), by_chance, None
        )
    result = outcome.runs
    is_average = result.runs_min < result.runs_max and result.ties != "conservative"
    count = result.runs_mean if is_average else result.runs_max
    return RunsFinding(result, count, is_average, by_chance, _tie_orders(result, outcome.recipe.level))


def _tie_orders(result: RunsResult, alpha: float) -> TieOrders | None:
    """None where the paper's bounds do not apply."""
    if result.pvalue_min is None or result.pvalue_max is None:
        return None
    if result.runs_min == result.runs_max:
        return "one count"
    if is_significant(result.pvalue_min, alpha) == is_significant(result.pvalue_max, alpha):
        return "agree"
    return "tell nothing" if result.pvalue_max > TELLS_NOTHING else "disagree"


def cautions_of(outcome: Outcome, judgement: Judgement, runs: RunsFinding) -> Iterator[Caution]:
    verdict = judgement.verdict
    if outcome.doubts:
        return
    if is_significant(runs.result.pvalue, verdict.level) != judgement.differs:
        yield _why_runs_say_otherwise(outcome, judgement)
    if verdict.draws and abs(verdict.pvalue - verdict.level) < 2 * verdict.standard_error:
        yield "within sampling error"
    elif verdict.pvalue != verdict.level and f"{verdict.pvalue:.1e}" == f"{verdict.level:.1e}":
        yield "just above" if verdict.pvalue > verdict.level else "just below"


def _why_runs_say_otherwise(outcome: Outcome, judgement: Judgement) -> Caution:
    tests, verdict = outcome.tests, judgement.verdict
    if tests.is_spanned:
        return "runs pool the levels"
    if verdict.is_held_back:
        return "runs ignore uneven records"
    if not judgement.test.takes_looks:
        return "runs were not chosen"
    if not judgement.differs:
        return "runs pass by luck"
    if not is_significant(tests.smallest_pvalue(by_ranks=True), verdict.level):
        return "runs cannot reach the level"
    if judgement.look in (TURN, REVERSAL) and not verdict.is_shift_by_level:
        return "runs ignore the pairs"
    if outcome.recipe.ties == "conservative" and tests.is_ordinary:
        return "runs lose to ties"
    return "runs are weak"
