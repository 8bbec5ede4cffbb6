"""Every pair of an outcome's groups, each an outcome of its own."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

from circruns.analysis.answering import analyse
from circruns.analysis.choosing import check_group_count
from circruns.analysis.judgement import Judgement, Standing, judgement_of
from circruns.analysis.outcome import Outcome
from circruns.analysis.sample_tests import FEW_AT_ONCE
from circruns.analysis.verdict import Verdict, adjusted_together
from circruns.doubts import Doubt
from circruns.errors import InputError
from circruns.stats.describing.overlap import Overlaps
from circruns.stats.pvalues import PValue, TestResult, holm
from circruns.stats.relabelling.rounds import Screen
from circruns.stats.runs.runs_test import RunsResult

Progress = Callable[[int, int], object]  # the pairs that are done, and all of them


@dataclass(frozen=True)
class Pair:
    """`judgement`, `adjusted` (of the runs test) and `combined_adjusted` allow for all the pairs."""

    names: tuple[str, str]
    judgement: Judgement
    runs: RunsResult
    adjusted: PValue
    second_opinion: TestResult
    combined: PValue
    combined_adjusted: PValue
    overlap: float
    doubts: list[Doubt]
    answered: tuple[Doubt, ...]

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def standing(self) -> Standing:
        return self.judgement.standing


@dataclass(frozen=True)
class AllPairs:
    """`left_out` holds the pairs that could not be compared, each with the reason."""

    pairs: list[Pair]
    left_out: dict[tuple[str, str], str]

    def having(self, standing: Standing) -> list[tuple[str, str]]:
        if standing is Standing.LEFT_OUT:
            return list(self.left_out)
        return [pair.names for pair in self.pairs if pair.standing is standing]

    @property
    def every(self) -> list[tuple[str, str]]:
        return [*(pair.names for pair in self.pairs), *self.left_out]

    @property
    def telling(self) -> list[Pair]:
        """Those that were compared, and are not too small to show a difference."""
        return [pair for pair in self.pairs if pair.standing is not Standing.TOO_FEW]

    @property
    def total(self) -> int:
        return len(self.pairs) + len(self.left_out)


def all_pairs(outcome: Outcome, progress: Progress = lambda *_: None) -> AllPairs:
    """Or each group beside the control. If `progress` interrupts the work, the next call takes it up."""
    recipe = outcome.recipe
    dataset = outcome.dataset
    groups = dataset.names if recipe.command == "test" else outcome.names
    check_group_count(len(groups))
    control = dataset.named(recipe.control, "one") if recipe.control else None
    if control:
        wanted = [(control, name) for name in groups if name != control]
    else:
        wanted = list(combinations(groups, 2))
    screen = Screen(recipe.test, recipe.level, len(wanted)) if len(wanted) > FEW_AT_ONCE else None
    for_a_pair = replace(recipe, **outcome.study.design.part()).as_command("test").unsaid("expected")

    done = outcome.compared.setdefault(replace(for_a_pair, control=control), {})
    overlaps = Overlaps()
    for names in wanted[len(done) :]:
        progress(len(done), len(wanted))
        try:
            of_pair = analyse(dataset, replace(for_a_pair, samples=names), screen)
            done[names] = _unadjusted(names, of_pair, overlaps)
        except InputError as error:
            done[names] = str(error)
    pairs = [pair for pair in done.values() if isinstance(pair, Pair)]
    left_out = {names: reason for names, reason in done.items() if isinstance(reason, str)}
    return AllPairs(_adjusted(pairs), left_out)


def _unadjusted(names: tuple[str, str], outcome: Outcome, overlaps: Overlaps) -> Pair:
    return Pair(
        names=names,
        judgement=judgement_of(outcome.verdict, outcome.study),
        runs=outcome.runs,
        adjusted=outcome.runs,
        second_opinion=outcome.tests.second_opinion,
        combined=outcome.tests.combined(outcome.runs),
        combined_adjusted=outcome.tests.cautiously_combined(outcome.runs),
        overlap=overlaps.of(outcome.tests.blocks),
        doubts=outcome.doubts,
        answered=outcome.answered,
    )


def _adjusted(pairs: list[Pair]) -> list[Pair]:
    verdicts = adjusted_together([pair.verdict for pair in pairs])
    of_runs = holm([pair.adjusted for pair in pairs])
    of_combined = holm([pair.combined_adjusted for pair in pairs])
    return [
        replace(
            pair,
            judgement=replace(pair.judgement, verdict=verdict),
            adjusted=runs,
            combined_adjusted=combined,
        )
        for pair, verdict, runs, combined in zip(pairs, verdicts, of_runs, of_combined, strict=True)
    ]
