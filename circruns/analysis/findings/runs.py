"""The runs test, as it stands beside the verdict, and the cautions about that verdict."""

from dataclasses import dataclass
from typing import Literal

from circruns.analysis.judgement import Judgement
from circruns.analysis.looks import REVERSAL, TURN
from circruns.analysis.outcome import Outcome
from circruns.analysis.verdict import Verdict
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.runs_test import GroupsResult, RunsResult

LARGE_P = 0.5  # a range over the orders of ties that runs from a significant p to above this tells nothing

# Whether the result is the same in every order of the ties
TieOrders = Literal[
    "one count",  # every order has as many runs, as when there are no ties
    "agree",  # all are significant, or none is
    "disagree",
    "tell nothing",  # they disagree, and some p is above LARGE_P
]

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
    # How near the verdict's p lies to alpha
    "within sampling error",
    "just above",
    "just below",
]


@dataclass(frozen=True)
class RunsFinding:
    """The runs test, with the numbers of runs that are shown."""

    result: RunsResult | GroupsResult
    count: float  # the number of runs on which p rests
    is_average: bool  # whether that is the mean over the orders of ties
    by_chance: float  # the mean number of runs if the samples do not differ
    tie_orders: TieOrders | None


def runs_of(outcome: Outcome) -> RunsFinding:
    by_chance = outcome.description.expected_runs
    if not outcome.tests.is_two:
        of_groups = outcome.tests.group_runs
        return RunsFinding(
            result=of_groups,
            count=of_groups.runs_mean,
            is_average=outcome.tests.has_ties,
            by_chance=by_chance,
            tie_orders=None,
        )
    result = outcome.runs
    is_average = result.runs_min < result.runs_max and result.ties != "conservative"
    return RunsFinding(
        result=result,
        count=result.runs_mean if is_average else result.runs_max,
        is_average=is_average,
        by_chance=by_chance,
        tie_orders=_tie_orders(result, outcome.recipe.level),
    )


def _tie_orders(result: RunsResult, alpha: float) -> TieOrders | None:
    """Compares the orders with the fewest and the most runs. None where Asano's bounds do not apply."""
    if result.pvalue_min is None or result.pvalue_max is None:
        return None
    if result.runs_min == result.runs_max:
        return "one count"
    if is_significant(result.pvalue_min, alpha) == is_significant(result.pvalue_max, alpha):
        return "agree"
    return "tell nothing" if result.pvalue_max > LARGE_P else "disagree"


def cautions_of(outcome: Outcome, judgement: Judgement, runs: RunsFinding) -> list[Caution]:
    """What could puzzle the reader of a verdict: a runs test that says otherwise, or a p close to alpha."""
    if outcome.doubts:
        return []
    verdict = judgement.verdict
    cautions: list[Caution] = []
    if is_significant(runs.result.pvalue, verdict.level) != judgement.differs:
        cautions.append(_why_runs_say_otherwise(outcome, judgement))
    if closeness := _closeness_to_alpha(verdict):
        cautions.append(closeness)
    return cautions


def _closeness_to_alpha(verdict: Verdict) -> Caution | None:
    p, alpha = verdict.pvalue, verdict.level
    if verdict.draws and abs(p - alpha) < 2 * verdict.standard_error:
        return "within sampling error"
    are_written_alike = f"{p:.1e}" == f"{alpha:.1e}"  # to two significant digits
    if are_written_alike and p != alpha:
        return "just above" if p > alpha else "just below"
    return None


def _why_runs_say_otherwise(outcome: Outcome, judgement: Judgement) -> Caution:
    """The first reason that applies, where the runs test and the verdict disagree."""
    tests = outcome.tests
    verdict = judgement.verdict
    if tests.is_spanned:
        return "runs pool the levels"
    if verdict.is_held_back:
        return "runs ignore uneven records"
    if not judgement.test.takes_looks:
        return "runs were not chosen"
    if not judgement.differs:
        return "runs pass by luck"
    # From here on the combined test found a difference, and the runs test missed it.
    if not is_significant(tests.smallest_pvalue(by_ranks=True), verdict.level):
        return "runs cannot reach the level"
    if judgement.look in (TURN, REVERSAL) and not verdict.is_shift_by_level:
        return "runs ignore the pairs"
    if outcome.recipe.ties == "conservative" and tests.is_ordinary:
        return "runs lose to ties"
    return "runs are weak"
