"""One group on its own: its summary, and whether it is oriented."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import Notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.texts import texts
from circruns.stats.classical.one_sample import Even, v_test, watson_uniformity
from circruns.stats.describing.bootstrap import CLEAR_MEAN
from circruns.stats.describing.summary import SEVERAL_PEAKS, Summary, mean_vector, rayleigh_test
from circruns.stats.pvalues import CERTAIN, PValue, TestResult, by_size, multiplied, simes
from circruns.wording import quoted

FEWEST = 5  # observations or individuals; fewer say next to nothing
AXIAL_SHARE = 0.2  # of the level; Simes’s rule leaves that much unused, as its two tests mostly agree
AXIAL_GAIN = 0.1  # in the mean resultant length, when the angles are doubled


@dataclass(frozen=True, eq=False)
class Group:
    """`counts` tally its records at `turns`. `tested` is the same for what the summary and the tests rest on,
    which by individual is one mean each. `doubled` is likewise of the doubled angles, in which opposite peaks
    do not cancel. `even` allows for the rounding of all the groups' tested values.
    """

    name: str
    size: str
    turns: Floats
    counts: Ints
    tested: tuple[Floats, Ints]
    doubled: tuple[Floats, Ints]
    summary: Summary
    even: Even

    @property
    def is_small(self) -> bool:
        return max(self.summary.n, int(self.doubled[1].sum())) < FEWEST

    @cached_property
    def watson(self) -> TestResult | None:
        return watson_uniformity(*self.tested, self.even) if self.summary.n else None

    def toward(self, expected: float | None) -> TestResult | None:
        return v_test(*self.tested, expected, self.even) if expected is not None and self.summary.n else None

    @cached_property
    def axis(self) -> PValue | None:
        """If doubling the angles gathers them: Rayleigh's p for that, adjusted."""
        size = int(self.doubled[1].sum())
        if size < FEWEST:
            return None
        _, length = mean_vector(*self.doubled)
        if length <= self.summary.resultant_length + AXIAL_GAIN:
            return None
        return multiplied(rayleigh_test(size, length), 1 / AXIAL_SHARE)

    @property
    def unevenness(self) -> PValue:
        """One p for all the ways in which it was looked at."""
        both = simes(self.summary.rayleigh, self.watson or CERTAIN)
        return min(both, self.axis or CERTAIN, key=by_size)

    @property
    def is_plainly_uneven(self) -> bool:
        """At 5% whatever the level, as befits a description. Watson's test is slow, and seldom needed."""
        if self.is_small:
            return False
        is_oriented = self.summary.rayleigh.pvalue <= CLEAR_MEAN / 2  # which passes Simes's rule on its own
        return is_oriented or self.has_clear_axis or self.unevenness.pvalue <= CLEAR_MEAN

    @property
    def has_clear_axis(self) -> bool:
        return self.axis is not None and self.axis.pvalue <= CLEAR_MEAN

    @cached_property
    def peaks(self) -> tuple[float, ...]:
        """In order from zero. An even spread has none. A clear axis vouches for two apparent ones."""
        if not self.is_plainly_uneven:
            return ()
        peaks = self.summary.peaks
        return peaks.apparent if self.has_clear_axis and len(peaks.apparent) == 2 else peaks.clear

    @property
    def has_several_peaks(self) -> bool:
        return (self.summary.has_several_peaks or self.has_clear_axis) and len(self.peaks) > 1

    @property
    def clear_mean(self) -> float | None:
        """The mean, where that is how the group is best described."""
        return self.summary.mean if self.summary.has_clear_mean and not self.has_several_peaks else None

    @property
    def margin(self) -> float | None:
        """Half the 95% interval of that mean."""
        return None if self.clear_mean is None else self.summary.margin

    @property
    def no_interval(self) -> str:
        """Why there is none to show."""
        return SEVERAL_PEAKS if self.has_several_peaks else self.summary.no_interval or "too narrow to write"


def read_expected(typed: str, dataset: Dataset) -> float:
    """A position written as the data are, as a fraction of a turn."""
    scale, settled = dataset.scale, dataset.settled
    notation = Notation(scale.unit, scale, settled.clock, settled.date_order)
    positions, skips = read_positions(texts([typed.strip()]), notation, Notes())
    if skips[0] != KEPT or np.isnan(positions[0]):
        raise InputError(
            f"The expected {scale.noun} {quoted(typed)} is unreadable as {scale.label}. "
            "Write it like your values."
        )
    return float(positions[0] / scale.period % 1)
