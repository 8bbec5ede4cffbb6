"""All that may be said of one study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from circruns.analysis.findings.effect import Effect, effect_of, pooling_reverses
from circruns.analysis.findings.groups import Level, Orientation, levels_of, orientation_of
from circruns.analysis.findings.method import Method, Shuffling, method_of, shuffling_of
from circruns.analysis.findings.runs import Caution, RunsFinding, cautions_of, runs_of
from circruns.analysis.judgement import Judgement, Standing, judgement_of
from circruns.analysis.named_tests import Companion
from circruns.analysis.orientation import Group
from circruns.analysis.outcome import Outcome
from circruns.analysis.pairs import AllPairs, Progress, all_pairs
from circruns.analysis.preparing.factors import Factor
from circruns.analysis.preparing.measurements import Trend
from circruns.arrays import Floats
from circruns.reading.positions.notation import CALENDAR
from circruns.recipe import Recipe
from circruns.stats.blocks import Blocks
from circruns.stats.classical.turn import TurnResult
from circruns.stats.describing.activity import Activity
from circruns.stats.describing.overlap import OverlapResult
from circruns.stats.describing.shifts import ExcessArc, Shift
from circruns.stats.pvalues import PValue, TestResult, holm, is_significant
from circruns.stats.runs.runs_test import GroupsResult, RunsResult
from circruns.units import ANGLES, Scale

Sense = Literal["clockwise", "anticlockwise", "later"]  # the way in which the values grow


class Findings:
    """The data as analysed, and the conclusions. Each of those is drawn when it is first asked for.

    An `orientation` of "east" says that the angles were measured anticlockwise, as in mathematics.
    """

    def __init__(self, outcome: Outcome, orientation: str = "north") -> None:
        self._outcome = outcome
        self.recipe = outcome.recipe
        self.study = outcome.study
        self.dataset = outcome.dataset
        self.scale = outcome.scale
        self.names = outcome.names
        self.doubts = outcome.doubts
        self.answered = outcome.answered
        self.left_out = outcome.left_out
        self.sense = _sense(outcome.scale, orientation)
        self._orientation = orientation

    def asking(self, recipe: Recipe, orientation: str | None = None) -> "Findings":
        """The findings of the same samples under that recipe's test, alpha and choices of that stage."""
        return Findings(self._outcome.asking(recipe), orientation or self._orientation)

    # The data as analysed

    @property
    def is_drawn_clockwise(self) -> bool:
        return self.sense != "anticlockwise"

    @property
    def settled(self) -> Recipe:
        """The recipe that repeats this analysis with nothing left to detect."""
        return self._outcome.settled

    @property
    def expected(self) -> float | None:
        """The predicted position, as a fraction of the circle. Raises InputError if it cannot be read."""
        return self._outcome.expected

    @property
    def positions(self) -> Floats:
        """Every position that a record has, once, as a fraction of the circle."""
        return self._outcome.description.fractions

    @property
    def blocks(self) -> Blocks:
        """The counts of two samples at each position."""
        return self._outcome.tests.blocks

    @property
    def individual_means(self) -> list[Floats] | None:
        return self._outcome.description.individual_means

    @property
    def rests_on_means(self) -> bool:
        """Are the groups' summaries of one mean per individual? Overlap and activity never are."""
        return self.study.ids is not None and self.study.ids.repeats

    @property
    def is_pooled(self) -> bool:
        """Do the groups' summaries, the overlap and the figures pool the verdict's levels or bands?"""
        return self.study.is_stratified

    # Each group

    @property
    def samples(self) -> list[Group]:
        """The groups in the order of `names`."""
        return self._outcome.description.groups

    @property
    def groups(self) -> list[Group]:
        """The groups in the order that the recipe asks for."""
        return self._outcome.groups

    def orientation(self, group: Group) -> Orientation:
        return orientation_of(group, self._outcome)

    @property
    def activities(self) -> dict[str, Activity]:
        return self._outcome.description.activities

    @property
    def light_shares(self) -> dict[str, Floats]:
        return self._outcome.description.light_shares

    @property
    def has_mixed_means(self) -> bool:
        """Does a clear mean stand beside an unclear one, with no tested effect that accounts for it?"""
        are_clear = [group.clear_mean is not None for group in self.samples if not group.is_small]
        if all(are_clear) or not any(are_clear):
            return False
        is_accounted_for = self.effect and self.effect.kind in ("spread", "peaks") and self.judgement.differs
        return not is_accounted_for

    # The study as a whole, which has two or more groups unless it says otherwise

    @cached_property
    def judgement(self) -> Judgement:
        judgement = judgement_of(self._outcome.verdict, self.study)
        levels = self.study.levels
        if levels and judgement.differs and self.effect and self.effect.kind == "varies":
            return replace(judgement, varies_between=levels.nouns)
        return judgement

    @property
    def leads_with_levels(self) -> bool:
        """Is the chart of the levels the main picture? Where the effect varies, a pooled one hides that."""
        if not (self.study.levels and self.effect):
            return False
        return bool(self.judgement.varies_between and self.effect.known_shifts)

    @property
    def standing(self) -> Standing:
        """The standing of the verdict, or of a lone sample's unevenness."""
        return self.judgement.standing if len(self.names) > 1 else self.orientation(self.samples[0]).standing

    @property
    def pvalue(self) -> PValue:
        """The p on which the `standing` rests."""
        return self.judgement.verdict if len(self.names) > 1 else self.samples[0].unevenness

    @cached_property
    def method(self) -> Method:
        return method_of(self._outcome, self.judgement)

    @property
    def shuffling(self) -> Shuffling:
        return shuffling_of(self._outcome)

    @property
    def is_decided_by_most_runs(self) -> bool:
        """Does the runs test take the order of the ties with the most runs, by Asano's cautious rule?"""
        return self.recipe.ties == "conservative" and self.shuffling.is_ordinary

    @cached_property
    def runs(self) -> RunsFinding:
        return runs_of(self._outcome)

    @property
    def runs_by_chance(self) -> Floats:
        return self._outcome.description.runs_by_chance

    @property
    def cautions(self) -> list[Caution]:
        return cautions_of(self._outcome, self.judgement, self.runs)

    @cached_property
    def levels(self) -> list[Level]:
        return levels_of(self._outcome)

    @property
    def factor(self) -> Factor | None:
        """A spare column that deserves a word beside the verdict, since no answer has settled it."""
        return None if self.doubts else self._outcome.factor

    @property
    def suspect(self) -> Trend | None:
        """A measurement that could pass for the groups, and is not allowed for."""
        return None if self.doubts else self._outcome.suspect

    @cached_property
    def allowed_for(self) -> Trend | None:
        """The measurement within whose bands the groups are compared."""
        return Trend(self.study.unrounded or self.study) if self.study.measurement else None

    @property
    def trend(self) -> Trend | None:
        """The measurement against which the values are drawn."""
        return self.allowed_for or self.suspect

    @property
    def assumes_equal_effort(self) -> bool:
        """Are the values dates? Those say when something was found, and not when it was looked for."""
        return self.scale.unit in CALENDAR or self.scale.cycle == "moon"

    @property
    def wants_pairs(self) -> bool:
        return self._outcome.wants_pairs

    def pairs(self, progress: Progress = lambda *_: None) -> AllPairs:
        return all_pairs(self._outcome, progress)

    # Two samples

    @cached_property
    def effect(self) -> Effect | None:
        return effect_of(self._outcome) if len(self.names) == 2 else None

    @property
    def pooling_reverses(self) -> bool:
        return self.effect is not None and pooling_reverses(self.effect, self._outcome)

    @property
    def overlap(self) -> OverlapResult:
        return self._outcome.contrast.overlap

    @property
    def arc(self) -> ExcessArc | None:
        return self._outcome.contrast.arc

    @property
    def runs_test(self) -> RunsResult:
        return self._outcome.runs

    @property
    def turn_test(self) -> TurnResult | None:
        return self._outcome.tests.turn

    @property
    def mean_turn(self) -> Shift | None:
        """The mean of the pairs' turns, if it is clear."""
        return self._outcome.contrast.turn

    @property
    def turns_of_pairs(self) -> Floats:
        """The turn of each pair that has one, as a fraction of the circle."""
        changes = self._outcome.tests.changes
        return changes[~np.isnan(changes)]

    @property
    def companions(self) -> list[Companion]:
        return self._outcome.companions.listed(self.recipe.chi_sectors)

    # What programs read, and nothing is concluded from

    @property
    def runs_test_of_groups(self) -> GroupsResult:
        return self._outcome.tests.group_runs

    @property
    def shift_of_means(self) -> Shift | None:
        return self._outcome.contrast.shift

    @property
    def second_opinion(self) -> TestResult:
        return self._outcome.tests.second_opinion

    @property
    def both_tests(self) -> PValue:
        """Simes's p for the runs test and the second opinion."""
        return self._outcome.tests.combined(self.runs.result)


def _sense(scale: Scale, orientation: str) -> Sense:
    if scale.unit not in ANGLES:
        return "later"
    return "anticlockwise" if orientation == "east" and scale.can_run_anticlockwise else "clockwise"


def allowing_for_each_other(studies: Sequence[Findings]) -> list[tuple[PValue, Standing] | None]:
    """Each study's p and standing after Holm's adjustment, or None if it has not been tested."""
    tested = [study for study in studies if _is_tested(study)]
    adjusted = {}
    for study, p in zip(tested, holm([study.pvalue for study in tested]), strict=True):
        standing = study.standing
        if standing is Standing.DIFFERS and not is_significant(p.pvalue, study.recipe.level):
            standing = Standing.NO_EVIDENCE
        adjusted[study] = p, standing
    return [adjusted.get(study) for study in studies]


def _is_tested(study: Findings) -> bool:
    """Has the study a p that counts? Not while a doubt is open, nor for a lone sample that is too small."""
    if study.doubts:
        return False
    return len(study.names) > 1 or study.standing is not Standing.TOO_FEW
