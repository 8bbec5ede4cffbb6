"""The steps by which the verdict's p was had."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from circruns.analysis.judgement import Judgement
from circruns.analysis.looks import LOOKS, REVERSAL, Look
from circruns.analysis.outcome import Outcome
from circruns.analysis.sample_tests import SampleTests
from circruns.analysis.verdict import checks_records, result_of, weaker_result
from circruns.stats.pvalues import PValue, TestResult
from circruns.stats.relabelling.labellings import log_ways
from circruns.stats.relabelling.min_p import ByBonferroni

MOST_COUNTED = 1e9  # permutations

# What the labels are exchanged among. Units are individuals, stations and the like.
Among = Literal["records", "whole units", "each unit's own", "own and whole"]


@dataclass(frozen=True)
class Shuffling:
    """Where units span the levels, labels cannot be exchanged within those, and a test `pools_levels`."""

    among: Among
    within_levels: bool
    within_bands: bool
    pools_levels: bool

    @property
    def is_ordinary(self) -> bool:
        """May any record take any label, as in the paper?"""
        return self.among == "records" and not (self.within_levels or self.within_bands)


def shuffling_of(outcome: Outcome) -> Shuffling:
    study, is_spanned = outcome.study, outcome.tests.is_spanned
    among: Among
    if not (study.ids and study.is_by_cluster):
        among = "records"
    elif not study.pairs:
        among = "whole units"
    else:
        among = "each unit's own" if study.pairs == study.ids.rows.any(axis=0).sum() else "own and whole"
    return Shuffling(
        among,
        within_levels=bool(study.levels) and not is_spanned,
        within_bands=bool(study.measurement) and not is_spanned,
        pools_levels=is_spanned,
    )


@dataclass(frozen=True)
class Method:
    """The permutations were all taken, and counted if they were not too many; or else so many were drawn.

    The verdict's p `is_of_records` if the check by record gave the larger one. `statistic` is that of its
    strongest look, or of a named test. Where each level had its own test, the defaults stand.
    """

    looks: list[Look]
    tests_reversal: bool
    checks_records: bool
    has_ties: bool
    is_exact: bool = False
    permutations: int | None = None
    draws: int = 0
    is_of_records: bool = False
    is_approximate: bool = False
    by_bonferroni: bool = False
    statistic: float | None = None


def method_of(outcome: Outcome, judgement: Judgement) -> Method:
    tests = outcome.tests
    looks = [LOOKS[name] for name in judgement.verdict.looks] if judgement.test.takes_looks else []
    has_ties = len(tests.blocks.shared) > 0 if tests.is_two else not tests.group_runs.runs_mean.is_integer()
    tested = tests.of_levels(outcome.recipe.test, outcome.recipe.level) if tests.is_spanned else [tests]
    method = Method(
        looks=[look for look in looks if look is not REVERSAL],
        tests_reversal=REVERSAL in looks,
        checks_records=any(each.groups > 1 and checks_records(each, outcome.recipe) for each in tested),
        has_ties=has_ties,
    )
    if tests.is_spanned:
        return method
    by_cluster = result_of(tests, outcome.recipe)
    result, source = weaker_result(tests, outcome.recipe)
    return replace(
        method,
        by_bonferroni=isinstance(result, ByBonferroni),
        is_exact=by_cluster.method == "exact",
        permutations=_permutations(tests, judgement) if by_cluster.method == "exact" else None,
        draws=by_cluster.draws,
        is_of_records=source is not tests,
        is_approximate=result.method == "asymptotic",
        statistic=_statistic(result, tests if judgement.look is REVERSAL else source, judgement),
    )


def _permutations(tests: SampleTests, judgement: Judgement) -> int | None:
    if judgement.test.needs_pairs and tests.turn:
        return int(2**tests.turn.pairs)
    log_count = log_ways(tests.clusters.tallies)
    return round(math.exp(log_count)) if log_count < math.log(MOST_COUNTED) else None


def _statistic(result: PValue, tests: SampleTests, judgement: Judgement) -> float | None:
    if judgement.look:
        return judgement.look.value(tests.clusters) if judgement.look.value else None
    return result.statistic if judgement.test.symbol and isinstance(result, TestResult) else None
