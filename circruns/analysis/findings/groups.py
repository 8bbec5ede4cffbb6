"""What each group shows on its own, and what each level of a second factor does."""

import math
from dataclasses import dataclass
from typing import Literal

from circruns.analysis.judgement import Judgement, Standing, judgement_of
from circruns.analysis.orientation import Group
from circruns.analysis.outcome import Outcome
from circruns.stats.describing.shifts import Shift
from circruns.stats.pvalues import is_significant

Pattern = Literal["one mean", "opposite peaks", "several peaks", "uneven"]
# Whether a group leans toward the expected position, and if that lies inside the interval of its mean
Leaning = Literal["no evidence", "leans", "leans, inside", "leans, outside"]


@dataclass(frozen=True)
class Orientation:
    """Whether one group differs from an even spread, and how."""

    standing: Standing
    pattern: Pattern | None = None  # only if it differs
    passes_by_luck: bool = False  # one of its tests alone is significant, but not all together
    leaning: Leaning | None = None  # only if a position was expected


def orientation_of(group: Group, outcome: Outcome) -> Orientation:
    alpha = outcome.recipe.level
    if group.is_small:
        return Orientation(Standing.TOO_FEW)
    if outcome.doubts:
        return Orientation(Standing.NOT_YET_JUDGED)
    leaning = _leaning(group, outcome.expected, alpha)
    if is_significant(group.unevenness.pvalue, alpha):
        return Orientation(Standing.DIFFERS, pattern=_pattern(group, alpha), leaning=leaning)
    single_tests = [test for test in (group.summary.rayleigh, group.watson) if test]
    passes_alone = any(is_significant(test.pvalue, alpha) for test in single_tests)
    return Orientation(Standing.NO_EVIDENCE, passes_by_luck=passes_alone, leaning=leaning)


def _pattern(group: Group, alpha: float) -> Pattern:
    """How a group that differs from an even spread is best described."""
    if group.has_several_peaks:
        return "opposite peaks" if len(group.peaks) == 2 and group.has_clear_axis else "several peaks"
    is_oriented = is_significant(group.summary.rayleigh.pvalue, alpha) and not group.summary.has_several_peaks
    return "one mean" if is_oriented and group.summary.mean is not None else "uneven"


def _leaning(group: Group, expected: float | None, alpha: float) -> Leaning | None:
    v_test = group.toward(expected)
    if v_test is None or expected is None:
        return None
    if not is_significant(v_test.pvalue, alpha):
        return "no evidence"
    if group.clear_mean is None or group.margin is None:
        return "leans"
    is_inside = abs(math.remainder(group.clear_mean - expected, 1)) <= group.margin
    return "leans, inside" if is_inside else "leans, outside"


class Level:
    """One level of the second factor. Its verdict and its shift are worked out only when asked for."""

    def __init__(self, name: str, index: int, outcome: Outcome) -> None:
        self.name = name
        self.study = outcome.description.levels[index].study
        self._index = index
        self._outcome = outcome

    @property
    def records(self) -> list[int]:
        """How many records each group of the whole study has here, which may be 0."""
        records_of = dict(zip(self.study.names, self.study.records, strict=True))
        return [records_of.get(name, 0) for name in self._outcome.names]

    @property
    def groups(self) -> list[Group]:
        return self._outcome.description.levels[self._index].groups

    @property
    def has_several_groups(self) -> bool:
        return len(self.study.names) > 1

    @property
    def judgement(self) -> Judgement | None:
        """Its own verdict, adjusted. None if it holds one group, or no pairs for the turn test."""
        verdict = self._outcome.level_verdicts[self._index]
        return judgement_of(verdict, self.study) if verdict else None

    @property
    def standing(self) -> Standing:
        return self.judgement.standing if self.judgement else Standing.LEFT_OUT

    @property
    def shift(self) -> Shift | None:
        """The shift between two samples' means in this level, if both are clear."""
        return self._outcome.contrast.levels[self._index].shift if len(self._outcome.names) == 2 else None


def levels_of(outcome: Outcome) -> list[Level]:
    names = outcome.study.levels.names if outcome.study.levels else []
    return [Level(name, index, outcome) for index, name in enumerate(names)]
