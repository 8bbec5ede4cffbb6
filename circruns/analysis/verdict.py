"""The one rule that decides whether samples differ.

1. The recipe's test is run on the clusters.
2. Where the individuals are lopsided, it is repeated on single records, and the larger p counts.
3. Where there are enough pairs, the combined test shares alpha with a test of their reversal.
4. The samples differ if that p is at most alpha.

Where individuals span the levels of a second factor, each level is judged by these steps on its own, and the
smallest p after Holm's adjustment counts.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from circruns.analysis.looks import REVERSAL
from circruns.analysis.named_tests import TESTS
from circruns.analysis.sample_tests import SampleTests
from circruns.errors import InputError
from circruns.recipe import Recipe
from circruns.stats.classical.turn import FEWEST_REVERSING, REVERSAL_SHARE, reversal_z
from circruns.stats.pvalues import (
    CERTAIN,
    PValue,
    by_size,
    from_ratio,
    from_survival,
    holm,
    is_significant,
    multiplied,
    p_fields,
)
from circruns.stats.relabelling.min_p import BestLook

LARGEST_EXPONENT = 300  # of ten; a float overflows soon after
NO_TURNS = (
    "The turn test needs two groups, with at least two individuals that were measured in both. Say which "
    "records are paired, or choose another test."
)


@dataclass(frozen=True, kw_only=True)
class Verdict(BestLook):
    """Whether samples differ, and the p on which that rests."""

    test: str
    level: float  # alpha
    differ: bool | None  # None while a doubt is open
    smallest_pvalue: float  # no data of these sizes give a smaller p
    is_held_back: bool  # the test by cluster was significant, but the check by record was not
    turns_by_level: bool  # the look "turn" compares within levels or bands, and not within individuals

    @property
    def is_shift_by_level(self) -> bool:
        """Is the strongest look a like shift in each level or band?"""
        return self.look == "turn" and self.turns_by_level

    @property
    def is_out_of_reach(self) -> bool:
        """Are the samples so small that no data could be significant?"""
        return not is_significant(self.smallest_pvalue, self.level)


def judge(tests: SampleTests, recipe: Recipe, *, is_open: bool = False) -> Verdict:
    """The verdict under the recipe's test and alpha. While a doubt `is_open`, it has a p but no decision."""
    if tests.is_spanned:
        return _verdict_of_strongest_level(tests, recipe, is_open=is_open)
    alpha = recipe.level
    deciding = _as_best_look(weaker_result(tests, recipe).result, tests, recipe)
    by_cluster = _as_best_look(result_of(tests, recipe), tests, recipe)
    differ = is_significant(deciding.pvalue, alpha)
    has_several_strata = len(tests.clusters.tallies) > 1
    return Verdict(
        **vars(deciding),
        test=recipe.test,
        level=alpha,
        differ=None if is_open else differ,
        # A sampled p can fall just below what the exact one could.
        smallest_pvalue=min(TESTS[recipe.test].smallest(tests, recipe), deciding.pvalue),
        is_held_back=not differ and is_significant(by_cluster.pvalue, alpha),
        turns_by_level=has_several_strata and not tests.clusters.shared,
    )


def result_of(tests: SampleTests, recipe: Recipe) -> PValue:
    """The result of the recipe's test. Raises InputError if that needs pairs, and there are none."""
    result = TESTS[recipe.test].result(tests, recipe)
    if result is None:
        raise InputError(NO_TURNS)
    return result


def checks_records(tests: SampleTests, recipe: Recipe) -> bool:
    """Must the test be repeated with single records?

    Where one group's individuals have far fewer records, relabelled groups are more even in size than the
    real ones, and vary less. The test by cluster alone would then give too many false alarms.
    """
    return tests.is_lopsided and not TESTS[recipe.test].needs_pairs


class WeakerResult(NamedTuple):
    result: PValue
    source: SampleTests  # the tests that gave it: by cluster, or by record


def weaker_result(tests: SampleTests, recipe: Recipe) -> WeakerResult:
    """The result by cluster, unless a check by record is needed and gives a larger p."""
    by_cluster = result_of(tests, recipe)
    if checks_records(tests, recipe):
        by_record = result_of(tests.by_record, Recipe(test=recipe.test))  # with the usual null and ties
        if by_size(by_record) > by_size(by_cluster):
            return WeakerResult(by_record, source=tests.by_record)
    return WeakerResult(by_cluster, source=tests)


def _as_best_look(result: PValue, tests: SampleTests, recipe: Recipe) -> BestLook:
    """A result with all its looks. The combined test may gain the reversal; another is its only look."""
    if not isinstance(result, BestLook):
        return BestLook(**p_fields(result), looks={recipe.test: result.pvalue}, look=recipe.test)
    if tests.known_turns < FEWEST_REVERSING:
        return result
    return _with_reversal(result, reversal_z(tests.changes))


def _with_reversal(relabelled: BestLook, z: float) -> BestLook:
    """Adds the look for a reversal by a weighted Bonferroni rule: each p is divided by its share of alpha."""
    upper_tail = CERTAIN if math.isnan(z) else from_survival(math.erfc(z / math.sqrt(2)) / 2)
    of_reversal = multiplied(upper_tail, 1 / REVERSAL_SHARE)
    factor_of_others = 1 / (1 - REVERSAL_SHARE)
    of_others = multiplied(relabelled, factor_of_others)
    looks = _scaled(relabelled.looks, factor_of_others)
    looks[REVERSAL.name] = of_reversal.pvalue
    if by_size(of_reversal) < by_size(of_others):
        return BestLook(**vars(of_reversal), looks=looks, look=REVERSAL.name)
    return BestLook(**vars(of_others), looks=looks, look=relabelled.look)


# Several verdicts at once


def _verdict_of_strongest_level(tests: SampleTests, recipe: Recipe, *, is_open: bool) -> Verdict:
    verdicts = [verdict for verdict in judge_levels(tests, recipe, is_open=is_open) if verdict]
    if not verdicts:
        raise InputError(NO_TURNS)
    strongest = min(verdicts, key=by_size)
    return replace(strongest, smallest_pvalue=min(verdict.smallest_pvalue for verdict in verdicts))


def judge_levels(tests: SampleTests, recipe: Recipe, *, is_open: bool = False) -> list[Verdict | None]:
    """Each level's verdict, adjusted for the others. None if it holds one group, or lacks needed pairs."""
    levels = tests.of_levels(recipe.test, alpha=recipe.level)
    testable = [level for level in levels if level.groups > 1]
    if TESTS[recipe.test].needs_pairs:
        testable = [level for level in testable if level.turn is not None]
    with_usual_runs = recipe.unsaid("null", "ties")  # Asano's options are not offered within levels
    unadjusted = [judge(level, with_usual_runs, is_open=is_open) for level in testable]
    verdict_of = dict(zip(testable, adjusted_together(unadjusted), strict=True))
    return [verdict_of.get(level) for level in levels]


def adjusted_together(verdicts: list[Verdict]) -> list[Verdict]:
    """The verdicts after Holm's adjustment, of both their p and the smallest p that they could have had."""
    pvalues = holm(verdicts)
    smallest_pvalues = holm([from_ratio(verdict.smallest_pvalue, 1) for verdict in verdicts])
    return [
        _with_adjusted_p(verdict, p, smallest)
        for verdict, p, smallest in zip(verdicts, pvalues, smallest_pvalues, strict=True)
    ]


def _with_adjusted_p(verdict: Verdict, p: PValue, smallest: PValue) -> Verdict:
    """The verdict under a larger p. Its looks grow by the same factor, and an open verdict stays open."""
    factor = 10 ** min(p.log10_pvalue - verdict.log10_pvalue, LARGEST_EXPONENT)
    looks = _scaled(verdict.looks, factor)
    looks[verdict.look] = p.pvalue
    differ = verdict.differ
    if differ and not is_significant(p.pvalue, verdict.level):
        differ = False
    return replace(verdict, **vars(p), looks=looks, differ=differ, smallest_pvalue=smallest.pvalue)


def _scaled(looks: Mapping[str, float], factor: float) -> dict[str, float]:
    return {name: min(p * factor, 1.0) for name, p in looks.items()}
