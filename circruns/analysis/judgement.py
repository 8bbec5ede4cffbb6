"""What a verdict amounts to: its standing, and all that is needed to put it into words."""

from dataclasses import dataclass
from enum import StrEnum

from circruns.analysis.looks import LOOKS, Look
from circruns.analysis.named_tests import TESTS, DecidingTest
from circruns.analysis.orientation import FEWEST_TO_JUDGE
from circruns.analysis.preparing.study import Study
from circruns.analysis.verdict import Verdict
from circruns.wording import quoted


class Standing(StrEnum):
    """What is concluded of a study, a pair or a level; or of one group, which may differ from an even spread.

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
    """A verdict, with the facts of its study that its standing and its words depend on."""

    verdict: Verdict
    sizes: tuple[int, ...]  # how many clusters each group has
    unit: str | None = None  # what a cluster is called, such as "station"; None if it is one record
    level_noun: str = "level"
    measurement: str | None = None  # the quoted name of the one that is allowed for
    varies_between: str | None = None  # what the levels are called, if the samples differ by unequal shifts
    equal_pairs: int = 0  # how many individuals are in several samples, if each has the same values in all

    @property
    def standing(self) -> Standing:
        if self.verdict.differ is None:
            return Standing.NOT_YET_JUDGED
        if self.verdict.differ:
            return Standing.DIFFERS
        # Equal pairs can show nothing, so the others must be enough for a test, or as many as the pairs.
        unpaired = min(self.sizes) - self.equal_pairs
        if unpaired < min(self.equal_pairs, FEWEST_TO_JUDGE):
            return Standing.NOTHING_TO_COMPARE
        has_small_sample = len(self.sizes) == 2 and min(self.sizes) < FEWEST_TO_JUDGE
        if has_small_sample or self.verdict.is_out_of_reach:
            return Standing.TOO_FEW
        return Standing.NO_EVIDENCE

    @property
    def differs(self) -> bool:
        return self.standing is Standing.DIFFERS

    @property
    def test(self) -> DecidingTest:
        return TESTS[self.verdict.test]

    @property
    def look(self) -> Look | None:
        """The combined test's strongest look. None for another test, and at p = 1, where all are as weak."""
        return LOOKS[self.verdict.look] if self.test.takes_looks and self.verdict.pvalue < 1 else None

    @property
    def compared_with_itself(self) -> str:
        """The noun for what a look compares with itself: an individual, a level or a band."""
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
