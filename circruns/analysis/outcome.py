"""A dataset and a recipe give one outcome: the ingredients from which `findings/` concludes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

from circruns.analysis.choosing import choose_groups
from circruns.analysis.contrast import Contrast
from circruns.analysis.description import Description
from circruns.analysis.named_tests import Companions
from circruns.analysis.orientation import Group, read_expected
from circruns.analysis.preparing.asking import open_doubts
from circruns.analysis.preparing.factors import Factor, factors_of
from circruns.analysis.preparing.measurements import Trend, suspect_of
from circruns.analysis.preparing.preparation import prepare
from circruns.analysis.preparing.study import Study
from circruns.analysis.sample_tests import SampleTests
from circruns.analysis.verdict import Verdict, judge, judge_levels
from circruns.doubts import Doubt
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.recipe import READING, Recipe
from circruns.stats.relabelling.rounds import Screen
from circruns.stats.runs.runs_test import RunsResult
from circruns.units import Scale
from circruns.wording import in_natural_order

SORT_KEYS: dict[str, Callable[[Group], Any]] = {
    "file": lambda _: 0,  # the sort is stable
    "size": lambda group: -group.summary.n,
    "name": lambda group: in_natural_order(group.name),
    "mean": lambda group: 1 if group.summary.mean is None else group.summary.mean,  # those with none last
    "strength": lambda group: -group.summary.resultant_length,
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """A study with its doubts, its tests and its description.

    The costly parts are computed when first asked for, and shared with every outcome made by `asking`.
    """

    recipe: Recipe
    study: Study
    doubts: list[Doubt]  # those that are open
    left_out: list[str]  # for each group that could not be read, the reason
    tests: SampleTests
    description: Description
    contrast: Contrast
    companions: Companions
    answered: tuple[Doubt, ...] = ()  # the doubts that got their recommended answers
    # The pairs of groups that `pairs.py` has compared so far, under each recipe
    compared: dict[Recipe, dict[tuple[str, str], Any]] = field(default_factory=dict)

    def asking(self, recipe: Recipe) -> "Outcome":
        """The same samples under that recipe's test, alpha and other choices of the stage "test"."""
        changed = replace(self.recipe.without("test"), **recipe.part("test"))
        return replace(self, recipe=changed.as_command())

    @property
    def dataset(self) -> Dataset:
        return self.study.dataset

    @property
    def scale(self) -> Scale:
        return self.dataset.scale

    @property
    def names(self) -> tuple[str, ...]:
        return self.study.names

    @cached_property
    def verdict(self) -> Verdict:
        """The verdict on two or more groups."""
        return judge(self.tests, self.recipe, is_open=bool(self.doubts))

    @cached_property
    def level_verdicts(self) -> list[Verdict | None]:
        return judge_levels(self.tests, self.recipe, is_open=bool(self.doubts))

    @property
    def factor(self) -> Factor | None:
        """The spare column that most deserves a word, where none is compared within."""
        if self.study.levels:
            return None
        factors = factors_of(self.study)
        return factors[0] if factors else None

    @property
    def suspect(self) -> Trend | None:
        return suspect_of(self.study)

    @property
    def runs(self) -> RunsResult:
        """The runs test of two samples."""
        return self.tests.runs(self.recipe.null, self.recipe.ties)

    @cached_property
    def groups(self) -> list[Group]:
        """The groups in the order that the recipe asks for."""
        return sorted(self.description.groups, key=SORT_KEYS[self.recipe.sort])

    @cached_property
    def expected(self) -> float | None:
        """The position that the user predicted, as a fraction of the circle."""
        return read_expected(self.recipe.expected, self.dataset) if self.recipe.expected else None

    @property
    def wants_pairs(self) -> bool:
        """Are all pairs of groups to be compared? `explore` does that unasked."""
        if self.recipe.all_pairs:
            return True
        return self.recipe.command == "explore" and len(self.names) > 2 and not self.recipe.no_pairs

    @property
    def settled(self) -> Recipe:
        """The recipe that repeats this outcome with nothing left to detect, but for the pairs’ doubts."""
        choices = self.recipe.part("test") | self.dataset.settled.part(*READING) | self.study.design.part()
        recipe = Recipe(
            **choices,
            command=self.recipe.command,
            samples=self.names,
            groups=self.names,
            recommended=self.recipe.recommended and self.wants_pairs,
        )
        return recipe.as_command()  # which keeps either the samples or the groups


def outcome_of(
    dataset: Dataset, recipe: Recipe, screen: Screen | None = None, most_doubts: int | None = None
) -> Outcome:
    """The outcome with its doubts left open, or only the first `most_doubts`. `answering.py` answers them."""
    if not 0 < recipe.level < 1:
        raise InputError("The level must lie between 0 and 1, such as 0.05.")
    names, left_out = choose_groups(dataset, recipe)
    study = prepare(dataset, names, recipe)
    tests = _tests_of(study, screen)
    every_doubt = open_doubts(
        study,
        blocks=lambda: tests.blocks if tests.is_two else None,
        overturns=lambda choices: _overturns(choices, study, tests),
    )
    doubts = list(islice(every_doubt, most_doubts))
    description = Description(study, tests)
    return Outcome(
        recipe=recipe,
        study=study,
        doubts=doubts,
        left_out=left_out,
        tests=tests,
        description=description,
        contrast=Contrast(description),
        companions=Companions(tests),
    )


def _tests_of(study: Study, screen: Screen | None) -> SampleTests:
    return SampleTests.of(
        samples=study.values,
        period=study.dataset.scale.period,
        ids=study.individual_of,
        level_of=study.level_of,
        band_of=study.band_of,
        screen=screen,
    )


def _overturns(choices: Mapping[str, Any], study: Study, tests: SampleTests) -> bool:
    """Do the samples differ as they are, but no longer under these choices about the design?

    The usual test and alpha decide that, so that no choice of those can make a doubt come or go.
    """
    usual = Recipe()
    if not judge(tests, usual).differ:
        return False
    try:
        changed_study = prepare(study.dataset, study.names, replace(study.design, **choices))
    except InputError:  # as where the levels are too small for bands
        return False
    changed_tests = _tests_of(changed_study, tests.screen)
    still_differ = changed_tests.differs_beyond_doubt or judge(changed_tests, usual).differ
    return not still_differ
