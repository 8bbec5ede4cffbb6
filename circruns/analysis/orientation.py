"""One group on its own: its summary, and whether it is oriented. Positions are fractions of the circle."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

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
from circruns.stats.classical.one_sample import RoundedUniform, v_test, watson_uniformity
from circruns.stats.describing.bootstrap import CLEAR_MEAN
from circruns.stats.describing.summary import SEVERAL_PEAKS, Summary, mean_vector, rayleigh_test
from circruns.stats.pvalues import CERTAIN, PValue, TestResult, by_size, multiplied, simes
from circruns.wording import quoted

FEWEST_TO_JUDGE = 5  # observations or individuals; fewer say next to nothing
AXIAL_SHARE = 0.2  # of alpha; Simes’s rule leaves that much unused, as its two tests mostly agree
AXIAL_GAIN = 0.1  # in the mean resultant length, when the angles are doubled


class Tally(NamedTuple):
    """Positions, and how often each occurs."""

    fractions: Floats
    counts: Ints

    @property
    def total(self) -> int:
        return int(self.counts.sum())


@dataclass(frozen=True, eq=False)
class Group:
    """One group's records, and its tests against an even spread."""

    name: str
    size: str  # its n, in words
    fractions: Floats  # the positions of its records
    counts: Ints  # how many records lie at each
    tested: Tally  # what the tests rest on: the records, or one mean for each individual
    doubled: Tally  # the same of the doubled angles, in which opposite peaks do not cancel
    summary: Summary
    even: RoundedUniform  # an even spread, rounded as all the groups' tested values are

    @property
    def is_small(self) -> bool:
        # An individual with two opposite peaks has no mean, but its doubled angles have one.
        return max(self.summary.n, self.doubled.total) < FEWEST_TO_JUDGE

    # Tests

    @cached_property
    def watson(self) -> TestResult | None:
        """Watson's one-sample U², or None if no individual has a mean."""
        if not self.summary.n:
            return None
        return watson_uniformity(self.tested.fractions, self.tested.counts, self.even)

    def toward(self, expected: float | None) -> TestResult | None:
        """The V test toward the expected position, if there is one."""
        if expected is None or not self.summary.n:
            return None
        return v_test(self.tested.fractions, self.tested.counts, expected, self.even)

    @cached_property
    def axis(self) -> PValue | None:
        """Rayleigh's p for the doubled angles, over its share of alpha. None unless doubling gathers them."""
        if self.doubled.total < FEWEST_TO_JUDGE:
            return None
        _, length = mean_vector(self.doubled.fractions, self.doubled.counts)
        if length <= self.summary.resultant_length + AXIAL_GAIN:
            return None
        return multiplied(rayleigh_test(self.doubled.total, length), 1 / AXIAL_SHARE)

    @property
    def unevenness(self) -> PValue:
        """One p against an even spread: Simes's for Rayleigh's and Watson's tests, or the axis's if less."""
        of_both = simes(self.summary.rayleigh, self.watson or CERTAIN)
        return min(of_both, self.axis or CERTAIN, key=by_size)

    # Description, which holds at 5% whatever alpha is

    @property
    def is_plainly_uneven(self) -> bool:
        if self.is_small:
            return False
        # Watson's test is slow, and needless if Rayleigh's passes Simes's rule alone, or the axis is clear.
        if self.summary.rayleigh.pvalue <= CLEAR_MEAN / 2 or self.has_clear_axis:
            return True
        return self.unevenness.pvalue <= CLEAR_MEAN

    @property
    def has_clear_axis(self) -> bool:
        return self.axis is not None and self.axis.pvalue <= CLEAR_MEAN

    @cached_property
    def peaks(self) -> tuple[float, ...]:
        """The positions of its peaks, in order from zero. A group that may be even has none."""
        if not self.is_plainly_uneven:
            return ()
        peaks = self.summary.peaks
        if self.has_clear_axis and len(peaks.apparent) == 2:  # the axis vouches for both
            return peaks.apparent
        return peaks.clear

    @property
    def has_several_peaks(self) -> bool:
        return (self.summary.has_several_peaks or self.has_clear_axis) and len(self.peaks) > 1

    @property
    def clear_mean(self) -> float | None:
        """The mean, where that is how the group is best described."""
        return self.summary.mean if self.summary.has_clear_mean and not self.has_several_peaks else None

    @property
    def margin(self) -> float | None:
        """Half the 95% interval of the clear mean."""
        return None if self.clear_mean is None else self.summary.margin

    @property
    def no_interval(self) -> str:
        """The reason to give where no interval of the mean is shown."""
        if self.has_several_peaks:
            return SEVERAL_PEAKS
        return self.summary.no_interval or "too narrow to write"


def read_expected(typed: str, dataset: Dataset) -> float:
    """The position that the user predicted, as a fraction of the circle. It is written as the data are."""
    scale = dataset.scale
    if scale.cycle:
        fraction = _read_time_or_angle(typed.strip(), dataset)
        advice = f"Write it like {scale.position(0.25)}, or as an angle with its unit, like 90° or 1.57 rad."
    else:
        fraction = _read_like_values(typed.strip(), dataset)
        advice = "Write it like your values."
    if fraction is None:
        raise InputError(
            f"The expected {scale.noun} {quoted(typed)} is unreadable as {scale.label}. {advice}"
        )
    return fraction


def _read_like_values(text: str, dataset: Dataset) -> float | None:
    """The fraction that a cell with this text would have, or None if it would be skipped."""
    scale = dataset.scale
    notation = Notation(scale.unit, scale, dataset.settled.clock, dataset.settled.date_order)
    [position], [skip] = read_positions(texts([text]), notation, Notes())
    if skip != KEPT or np.isnan(position):
        return None
    return float(position / scale.period % 1)


def _read_time_or_angle(text: str, dataset: Dataset) -> float | None:
    """Reads a position for data whose angles stood for times, so that it may be written as either."""
    scale = dataset.scale
    text = cleaned(text)
    for degrees in (marked_degrees(text), marked_radians(text)):
        if degrees is not None and not np.isnan(degrees):
            return degrees / 360 * scale.laps % 1
    if is_number(text) and scale.cycle != "cycle":  # a bare number could be a time or an angle
        return None
    if scale.cycle == "moon":
        days_of_phases = {"new": "0", "full": str(scale.full_period / 2)}
        text = days_of_phases.get(text.removesuffix(" moon"), text.removeprefix("day "))
    return _read_like_values(text, dataset)
