"""What each group shows on its own, and what each level of a second factor does."""

import math
from dataclasses import dataclass
from typing import Literal

from circruns.analysis.judgement import Judgement, Standing, judgement_of
from circruns.analysis.orientation import Group
from circruns.analysis.outcome import Outcome
from circruns.stats.describing.shifts import Shift
from circruns.stats.pvalues import TestResult, is_significant

Pattern = Literal["one mean", "opposite peaks", "several peaks", "uneven"]
# Toward the expected direction, which may then lie inside or outside the interval of the mean.
Leaning = Literal["no evidence", "leans", "leans, inside", "leans, outside"]


@dataclass(frozen=True)
class Orientation:
    """Only a group that differs from an even spread has a `pattern`.

    It `passes_by_luck` if one of its tests alone would find that it does, but not all together.
    """

    standing: Standing
    pattern: Pattern | None = None
    passes_by_luck: bool = False
    leaning: Leaning | None = None


def orientation_of(group: Group, outcome: Outcome) -> Orientation:
    alpha = outcome.recipe.level
    if group.is_small:
        return Orientation(Standing.TOO_FEW)
    if outcome.doubts:
        return Orientation(Standing.NOT_YET_JUDGED)
    leaning = _leaning(group, group.toward(outcome.expected), outcome)
    if is_significant(group.unevenness.pvalue, alpha):
        return Orientation(Standing.DIFFERS, _pattern(group, alpha), leaning=leaning)
    passes_alone = any(p and is_significant(p.pvalue, alpha) for p in (group.summary.rayleigh, group.watson))
    return Orientation(Standing.NO_EVIDENCE, passes_by_luck=passes_alone, leaning=leaning)


def _pattern(group: Group, alpha: float) -> Pattern:
    if group.has_several_peaks:
        return "opposite peaks" if len(group.peaks) == 2 and group.has_clear_axis else "several peaks"
    is_oriented = is_significant(group.summary.rayleigh.pvalue, alpha) and not group.summary.has_several_peaks
    return "one mean" if is_oriented and group.summary.mean is not None else "uneven"


def _leaning(group: Group, toward: TestResult | None, outcome: Outcome) -> Leaning | None:
    if toward is None or outcome.expected is None:
        return None
    if not is_significant(toward.pvalue, outcome.recipe.level):
        return "no evidence"
    if group.clear_mean is None or group.margin is None:
        return "leans"
    is_inside = abs(math.remainder(group.clear_mean - outcome.expected, 1)) <= group.margin
    return "leans, inside" if is_inside else "leans, outside"


class Level:
    """Its verdict and its shift are worked out only when asked for."""

    def __init__(self, name: str, index: int, outcome: Outcome) -> None:
        self.name = name
        self.study = outcome.description.levels[index].study
        self._index = index
        self._outcome = outcome

    @property
    def records(self) -> list[int]:
        """Of each of the whole study's groups."""
        own = dict(zip(self.study.names, self.study.records, strict=True))
        return [own.get(name, 0) for name in self._outcome.names]

    @property
    def groups(self) -> list[Group]:
        return self._outcome.description.levels[self._index].groups

    @property
    def has_several_groups(self) -> bool:
        return len(self.study.names) > 1

    @property
    def judgement(self) -> Judgement | None:
        """None if it holds one group, or no pairs for the turn test."""
        verdict = self._outcome.level_verdicts[self._index]
        return judgement_of(verdict, self.study) if verdict else None

    @property
    def standing(self) -> Standing:
        return self.judgement.standing if self.judgement else Standing.LEFT_OUT

    @property
    def shift(self) -> Shift | None:
        """Of two samples' means, if both are clear."""
        return self._outcome.contrast.levels[self._index].shift if len(self._outcome.names) == 2 else None


def levels_of(outcome: Outcome) -> list[Level]:
    names = outcome.study.levels.names if outcome.study.levels else []
    return [Level(name, index, outcome) for index, name in enumerate(names)]
