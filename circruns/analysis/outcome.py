"""A dataset and a recipe give one outcome: the ingredients from which `findings/` concludes."""

from collections.abc import Callable, Iterator, Mapping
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
    "file": lambda _: 0,
    "size": lambda group: -group.summary.n,
    "name": lambda group: in_natural_order(group.name),
    "mean": lambda group: 1 if group.summary.mean is None else group.summary.mean,
    "strength": lambda group: -group.summary.resultant_length,
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """The costly parts are computed when first asked for, and shared with every outcome made by `asking`.

    `left_out` says why a group could not be read. The doubts in `answered` got their recommended answers.
    `compared` keeps the pairs that are done: see `pairs.py`.
    """

    recipe: Recipe
    study: Study
    doubts: list[Doubt]
    left_out: list[str]
    tests: SampleTests
    description: Description
    contrast: Contrast
    companions: Companions
    answered: tuple[Doubt, ...] = ()
    compared: dict[Recipe, dict[tuple[str, str], Any]] = field(default_factory=dict)

    def asking(self, recipe: Recipe) -> "Outcome":
        """The same samples under that recipe's test, level and other questions."""
        return replace(self, recipe=replace(self.recipe.without("test"), **recipe.part("test")).as_command())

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
        """Of two or more groups."""
        return judge(self.tests, self.recipe, is_open=bool(self.doubts))

    @cached_property
    def level_verdicts(self) -> list[Verdict | None]:
        return judge_levels(self.tests, self.recipe, is_open=bool(self.doubts))

    @property
    def factor(self) -> Factor | None:
        """The spare column that most deserves a word, where none is compared within."""
        return None if self.study.levels else next(iter(factors_of(self.study)), None)

    @property
    def suspect(self) -> Trend | None:
        return suspect_of(self.study)

    @property
    def runs(self) -> RunsResult:
        """Of two samples."""
        return self.tests.runs(self.recipe.null, self.recipe.ties)

    @cached_property
    def groups(self) -> list[Group]:
        return sorted(self.description.groups, key=SORT_KEYS[self.recipe.sort])

    @cached_property
    def expected(self) -> float | None:
        return read_expected(self.recipe.expected, self.dataset) if self.recipe.expected else None

    @property
    def wants_pairs(self) -> bool:
        recipe = self.recipe
        return recipe.all_pairs or (
            recipe.command == "explore" and len(self.names) > 2 and not recipe.no_pairs
        )

    @property
    def settled(self) -> Recipe:
        """The recipe that repeats this outcome with nothing left to detect, but for the pairs’ doubts."""
        made = self.recipe.part("test") | self.dataset.settled.part(*READING) | self.study.design.part()
        made |= {"samples": self.names, "groups": self.names, "command": self.recipe.command}
        return Recipe(**made, recommended=self.recipe.recommended and self.wants_pairs).as_command()


def tests_of(study: Study, screen: Screen | None = None) -> SampleTests:
    period = study.dataset.scale.period
    return SampleTests.of(study.values, period, study.individual_of, study.level_of, study.band_of, screen)


def doubts_of(study: Study, tests: SampleTests) -> Iterator[Doubt]:
    """They rest on the usual test and level, so that no choice of those can make one come or go."""

    def overturns(choices: Mapping[str, Any]) -> bool:
        if not judge(tests, Recipe()).differ:
            return False
        try:
            changed = prepare(study.dataset, study.names, replace(study.design, **choices))
        except InputError:  # as where the levels are too small for bands
            return False
        other = tests_of(changed, tests.screen)
        return not (other.differs_beyond_doubt or judge(other, Recipe()).differ)

    return open_doubts(study, lambda: tests.blocks if tests.is_two else None, overturns)


def outcome_of(
    dataset: Dataset, recipe: Recipe, screen: Screen | None = None, most_doubts: int | None = None
) -> Outcome:
    """With its doubts left open. `answering.py` gives them their recommended answers."""
    if not 0 < recipe.level < 1:
        raise InputError("The level must lie between 0 and 1, such as 0.05.")
    names, left_out = choose_groups(dataset, recipe)
    study = prepare(dataset, names, recipe)
    tests = tests_of(study, screen)
    doubts = list(islice(doubts_of(study, tests), most_doubts))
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
