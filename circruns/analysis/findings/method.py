"""How the verdict's p was obtained, as a paper's Methods must say."""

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

MOST_COUNTED = 1e9  # permutations; a larger number is not stated

# What the labels are exchanged among. Units are individuals, stations and the like.
Among = Literal[
    "records",
    "whole units",  # none is in two groups
    "each unit's own",  # all are paired, so each only swaps its own labels
    "own and whole",  # some are paired, and some are not
]


@dataclass(frozen=True)
class Shuffling:
    """Which labels may be exchanged."""

    among: Among
    within_levels: bool
    within_bands: bool
    pools_levels: bool  # because units span them, so that labels cannot be exchanged within one

    @property
    def is_ordinary(self) -> bool:
        """May any record take any label, as in Asano's paper?"""
        return self.among == "records" and not (self.within_levels or self.within_bands)


def shuffling_of(outcome: Outcome) -> Shuffling:
    study = outcome.study
    is_spanned = outcome.tests.is_spanned
    among: Among
    if not (study.ids and study.is_by_cluster):
        among = "records"
    elif not study.pairs:
        among = "whole units"
    elif study.pairs == study.ids.distinct:
        among = "each unit's own"
    else:
        among = "own and whole"
    return Shuffling(
        among=among,
        within_levels=bool(study.levels) and not is_spanned,
        within_bands=bool(study.measurement) and not is_spanned,
        pools_levels=is_spanned,
    )


@dataclass(frozen=True)
class Method:
    """The steps that led to the verdict's p."""

    looks: list[Look]  # those that were scored on the relabellings
    tests_reversal: bool
    checks_records: bool
    has_ties: bool
    # Where individuals span the levels, each level had its own test, and the following keep their defaults.
    is_exact: bool = False  # all permutations were taken
    permutations: int | None = None  # how many that were, unless they are too many to state
    draws: int = 0  # how many were drawn instead
    is_of_records: bool = False  # the check by record gave the larger p
    is_approximate: bool = False  # the p comes from a large-sample tail
    by_bonferroni: bool = False  # the looks were joined by Bonferroni's rule, and not by the min-p rule
    statistic: float | None = None  # of the strongest look, or of a named test


def method_of(outcome: Outcome, judgement: Judgement) -> Method:
    tests = outcome.tests
    looks = [LOOKS[name] for name in judgement.verdict.looks] if judgement.test.takes_looks else []
    method = Method(
        looks=[look for look in looks if look is not REVERSAL],
        tests_reversal=REVERSAL in looks,
        checks_records=_checks_any_records(outcome),
        has_ties=tests.has_ties,
    )
    if tests.is_spanned:
        return method
    by_cluster = result_of(tests, outcome.recipe)
    is_exact = by_cluster.method == "exact"
    deciding, source = weaker_result(tests, outcome.recipe)
    # A reversal is always of the individuals, as single records have no turns.
    source_of_statistic = tests if judgement.look is REVERSAL else source
    return replace(
        method,
        is_exact=is_exact,
        permutations=_count_permutations(tests, judgement) if is_exact else None,
        draws=by_cluster.draws,
        is_of_records=source is not tests,
        is_approximate=deciding.method == "asymptotic",
        by_bonferroni=isinstance(deciding, ByBonferroni),
        statistic=_statistic(deciding, source_of_statistic, judgement),
    )


def _checks_any_records(outcome: Outcome) -> bool:
    """Was the test repeated with single records, for the study or for any level that had its own test?"""
    recipe = outcome.recipe
    judged = (
        outcome.tests.of_levels(recipe.test, recipe.level) if outcome.tests.is_spanned else [outcome.tests]
    )
    return any(tests.groups > 1 and checks_records(tests, recipe) for tests in judged)


def _count_permutations(tests: SampleTests, judgement: Judgement) -> int | None:
    """How many relabellings there are, or None if too many to state."""
    if judgement.test.needs_pairs and tests.turn:
        return int(2**tests.turn.pairs)
    log_count = log_ways(tests.clusters.tallies)
    return round(math.exp(log_count)) if log_count < math.log(MOST_COUNTED) else None


def _statistic(result: PValue, tests: SampleTests, judgement: Judgement) -> float | None:
    """The value that a paper gives beside the p, if the look or the test has one."""
    if judgement.look:
        return judgement.look.value(tests.clusters) if judgement.look.value else None
    if judgement.test.symbol and isinstance(result, TestResult):
        return result.statistic
    return None
