"""One group on its own: its summary, and whether it is oriented."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.reading.notations.angles import marked_degrees, marked_radians
from circruns.reading.notations.kinds import cleaned, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.notation import Notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.texts import texts
from circruns.stats.classical.one_sample import Even, v_test, watson_uniformity
from circruns.stats.describing.bootstrap import CLEAR_MEAN
from circruns.stats.describing.summary import (
    SEVERAL_PEAKS,
    Summary,
    mean_vector,
    rayleigh_test,
)
from circruns.stats.pvalues import CERTAIN, PValue, TestResult, by_size, multiplied, simes
from circruns.wording import quoted

FEWEST = 5  # observations or individuals; fewer say next to nothing
AXIAL_SHARE = 0.2  # of the level; Simes’s rule leaves that much unused, as its two tests mostly agree
AXIAL_GAIN = 0.1  # in the mean resultant length, when the angles are doubled


@dataclass(frozen=True, eq=False)
class Group:
    """`counts` tally its records at `fractions`. `tested` is the same for what the tests rest on,
    which by individual is one mean each. `doubled` is likewise of the doubled angles, in which opposite peaks
    do not cancel. `even` allows for the rounding of all the groups' tested values.
    """

    name: str
    size: str
    fractions: Floats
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
    """A position written as the data are, as a fraction of the circle."""
    scale, text, way_out = dataset.scale, typed.strip(), "Write it like your values."
    if scale.cycle:
        fraction = _time_or_angle(text, dataset)
        way_out = f"Write it like {scale.position(0.25)}, or as an angle with its unit, like 90° or 1.57 rad."
    else:
        fraction = _as_fraction(text, dataset)
    if fraction is None:
        raise InputError(
            f"The expected {scale.noun} {quoted(typed)} is unreadable as {scale.label}. {way_out}"
        )
    return fraction


def _as_fraction(text: str, dataset: Dataset) -> float | None:
    scale, settled = dataset.scale, dataset.settled
    notation = Notation(scale.unit, scale, settled.clock, settled.date_order)
    positions, skips = read_positions(texts([text]), notation, Notes())
    return None if skips[0] != KEPT or np.isnan(positions[0]) else float(positions[0] / scale.period % 1)


def _time_or_angle(text: str, dataset: Dataset) -> float | None:
    """Where angles stood for times. A bare number could be either, so it is taken only for another cycle."""
    scale, text = dataset.scale, cleaned(text)
    for degrees in (marked_degrees(text), marked_radians(text)):
        if degrees is not None and not np.isnan(degrees):
            return degrees / 360 * scale.laps % 1
    if is_number(text) and scale.cycle != "cycle":
        return None
    if scale.cycle == "moon":
        named = {"new": "0", "full": str(scale.full_period / 2)}
        text = named.get(text.removesuffix(" moon"), text.removeprefix("day "))
    return _as_fraction(text, dataset)
