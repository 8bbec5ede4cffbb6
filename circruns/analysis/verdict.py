"""The one rule that decides whether samples differ."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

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

NO_TURNS = (
    "The turn test needs two groups, with at least two individuals that were measured in both. Say which "
    "records are paired, or choose another test."
)


@dataclass(frozen=True, kw_only=True)
class Verdict(BestLook):
    """`differ` is None while a doubt is open. No data of these sizes give a p below `smallest_pvalue`.

    It `is_held_back` if the test by individual passed the level, but the same by record did not. The look
    "turn" is at individuals, unless it `turns_by_level`, or by band of a measurement.
    """

    test: str
    level: float
    differ: bool | None
    smallest_pvalue: float
    is_held_back: bool
    turns_by_level: bool

    @property
    def is_shift_by_level(self) -> bool:
        return self.look == "turn" and self.turns_by_level

    @property
    def is_out_of_reach(self) -> bool:
        return not is_significant(self.smallest_pvalue, self.level)


def judge(tests: SampleTests, recipe: Recipe, *, is_open: bool = False) -> Verdict:
    if tests.is_spanned:
        levels = list(filter(None, judge_levels(tests, recipe, is_open=is_open)))
        if not levels:
            raise InputError(NO_TURNS)
        return replace(min(levels, key=by_size), smallest_pvalue=min(each.smallest_pvalue for each in levels))
    found = _as_best_look(weaker_result(tests, recipe)[0], tests, recipe)
    by_cluster = _as_best_look(result_of(tests, recipe), tests, recipe)
    passes = is_significant(found.pvalue, recipe.level)
    return Verdict(
        **vars(found),
        test=recipe.test,
        level=recipe.level,
        differ=None if is_open else passes,
        # A sampled p can fall just below what the exact one could.
        smallest_pvalue=min(TESTS[recipe.test].smallest(tests, recipe), found.pvalue),
        is_held_back=not passes and is_significant(by_cluster.pvalue, recipe.level),
        turns_by_level=len(tests.clusters.tallies) > 1 and not tests.clusters.shared,
    )


def judge_levels(tests: SampleTests, recipe: Recipe, *, is_open: bool = False) -> list[Verdict | None]:
    """Adjusted for each other. A level has none if it holds one group, or no pairs for the turn test."""
    levels = tests.of_levels(recipe.test, recipe.level)
    needs_pairs = TESTS[recipe.test].needs_pairs
    tested = [each for each in levels if each.groups > 1 and (not needs_pairs or each.turn)]
    alone = [judge(each, recipe.unsaid("null", "ties"), is_open=is_open) for each in tested]
    verdict_of = dict(zip(tested, adjusted_together(alone), strict=True))
    return [verdict_of.get(each) for each in levels]


def checks_records(tests: SampleTests, recipe: Recipe) -> bool:
    """Where one group's individuals have far fewer records, relabelled groups are more even in size than the
    real ones, and vary less. So the test is then repeated with single records.
    """
    return tests.is_lopsided and not TESTS[recipe.test].needs_pairs


def weaker_result(tests: SampleTests, recipe: Recipe) -> tuple[PValue, SampleTests]:
    """Of the test by set and any check by record, the one with the larger p, and what it was run on."""
    results = [(result_of(tests, recipe), tests)]
    if checks_records(tests, recipe):
        results.append((result_of(tests.singly, Recipe(test=recipe.test)), tests.singly))
    return max(results, key=lambda result: by_size(result[0]))


def result_of(tests: SampleTests, recipe: Recipe) -> PValue:
    if (result := TESTS[recipe.test].result(tests, recipe)) is None:
        raise InputError(NO_TURNS)
    return result


def _as_best_look(result: PValue, tests: SampleTests, recipe: Recipe) -> BestLook:
    """A named test is its own only look."""
    if not isinstance(result, BestLook):
        return BestLook(**p_fields(result), looks={recipe.test: result.pvalue}, look=recipe.test)
    if np.count_nonzero(~np.isnan(tests.changes)) < FEWEST_REVERSING:
        return result
    z = reversal_z(tests.changes)
    tail = CERTAIN if math.isnan(z) else from_survival(math.erfc(z / math.sqrt(2)) / 2)
    reversal = multiplied(tail, 1 / REVERSAL_SHARE)
    p = min(multiplied(result, 1 / (1 - REVERSAL_SHARE)), reversal, key=by_size)
    looks = _scaled(result.looks, 1 / (1 - REVERSAL_SHARE)) | {REVERSAL.name: reversal.pvalue}
    return BestLook(**vars(p), looks=looks, look=REVERSAL.name if p is reversal else result.look)


def _scaled(looks: Mapping[str, float], factor: float) -> dict[str, float]:
    return {name: min(p * factor, 1.0) for name, p in looks.items()}


def adjusted_together(verdicts: list[Verdict]) -> list[Verdict]:
    """By Holm's method. Each one's looks grow by the same factor as its p."""
    smallest = holm([from_ratio(verdict.smallest_pvalue, 1) for verdict in verdicts])
    return [
        replace(
            verdict,
            **vars(p),
            looks=_scaled(verdict.looks, 10 ** min(p.log10_pvalue - verdict.log10_pvalue, 300))
            | {verdict.look: p.pvalue},
            differ=verdict.differ and is_significant(p.pvalue, verdict.level),
            smallest_pvalue=least.pvalue,
        )
        for verdict, p, least in zip(verdicts, holm(verdicts), smallest, strict=True)
    ]
