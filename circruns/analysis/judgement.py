"""What a verdict amounts to: its standing, and all that is needed to put it into words."""

from dataclasses import dataclass
from enum import StrEnum

from circruns.analysis.looks import LOOKS, Look
from circruns.analysis.named_tests import TESTS, DecidingTest
from circruns.analysis.orientation import FEWEST
from circruns.analysis.preparing.study import Study
from circruns.analysis.verdict import Verdict
from circruns.wording import quoted


class Standing(StrEnum):
    """Of a study, a pair or a level; or of one group, which may differ from an even spread.

    Each value is what tables and CSV files call it.
    """

    DIFFERS = "differ"
    NO_EVIDENCE = "no evidence"
    TOO_FEW = "too few to say"
    NOTHING_TO_COMPARE = "nothing to compare"
    NOT_YET_JUDGED = "open question"
    LEFT_OUT = "left out"


@dataclass(frozen=True)
class Judgement:
    """`sizes` count each group's units, such as stations. With no `unit`, they count its records.

    Where the samples differ, but by unequal shifts, `varies_between` is what the levels are called.
    `equal_pairs` counts the units that are in several samples, if each has the same values in all.
    """

    verdict: Verdict
    sizes: tuple[int, ...]
    unit: str | None = None
    level_noun: str = "level"
    measurement: str | None = None
    varies_between: str | None = None
    equal_pairs: int = 0

    @property
    def standing(self) -> Standing:
        if self.verdict.differ is None:
            return Standing.NOT_YET_JUDGED
        if self.verdict.differ:
            return Standing.DIFFERS
        unpaired = min(self.sizes) - self.equal_pairs
        if unpaired < min(self.equal_pairs, FEWEST):
            return Standing.NOTHING_TO_COMPARE
        has_small_sample = len(self.sizes) == 2 and min(self.sizes) < FEWEST
        return Standing.TOO_FEW if has_small_sample or self.verdict.is_out_of_reach else Standing.NO_EVIDENCE

    @property
    def differs(self) -> bool:
        return self.standing is Standing.DIFFERS

    @property
    def test(self) -> DecidingTest:
        return TESTS[self.verdict.test]

    @property
    def look(self) -> Look | None:
        """The strongest. A named test takes none, and at p = 1 none is stronger than another."""
        return LOOKS[self.verdict.look] if self.test.takes_looks and self.verdict.pvalue < 1 else None

    @property
    def each(self) -> str:
        """What the looks at turns compare with itself."""
        if not self.verdict.turns_by_level:
            return self.unit or "individual"
        return f"band of {self.measurement}" if self.measurement else self.level_noun


def judgement_of(verdict: Verdict, study: Study) -> Judgement:
    return Judgement(
        verdict=verdict,
        sizes=tuple(study.sizes),
        unit=study.noun if study.is_by_cluster else None,
        level_noun=study.levels.noun if study.levels else "level",
        measurement=quoted(study.measurement.column) if study.measurement else None,
        equal_pairs=study.pairs if not verdict.differ and study.has_equal_pairs else 0,
    )
