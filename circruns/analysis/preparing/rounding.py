"""Rounding: its steps, moving samples to one grid, noticing that they need it, and the grid of given data."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.notations.dates import LEAP_DAY
from circruns.reading.texts import spread
from circruns.stats.blocks import Blocks, make_blocks, positions_of
from circruns.stats.classical.one_sample import RoundedUniform
from circruns.stats.describing.diagnostics import fisher_log_p
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import fingerprints
from circruns.units import ANGLES, CUSTOM, Scale, day_position
from circruns.wording import quoted

# The calendar. A date's position is its day in a leap year, from 0.
DAYS = 366
MONTH_STARTS = np.array([day_position(month, 1) for month in range(1, 13)])
MONTH_LENGTHS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MID_MONTH = 14  # days after the 1st

# Steps
DEGREES = (1, 2, 5, 10, 15, 22.5, 30, 45)
MINUTES = (1, 5, 6, 10, 15, 30, 60)  # 6 is a tenth of an hour
MINUTES_PER_DEGREE = 4
FEWEST_STEPS = 8  # to the circle; a few values fall on a coarser grid by accident
DIVISION_ERROR = 0.02  # of a step, over the whole circle: 0.1745 rad is meant as 10°
# "15min", "2 hours", "a week": a number, a suffix or both. The s of a plural is dropped.
TYPED_STEP = re.compile(
    r"(?:an? )?(?P<number>\d+(?:[.,]\d*)?|[.,]\d+)? ?(?P<suffix>[a-z°]*?)(?:(?<=[a-z]{2})s)?"
)
DEGREE_SUFFIXES = ("°", "deg", "degree")
# For each unit of the data, how many of it a suffix stands for
SUFFIXES: dict[str, dict[str, float]] = {
    "degrees": dict.fromkeys(DEGREE_SUFFIXES, 1.0),
    "compass": dict.fromkeys(DEGREE_SUFFIXES, 1.0),
    "radians": dict.fromkeys(DEGREE_SUFFIXES, math.pi / 180) | {"rad": 1.0},
    "hours": dict.fromkeys(("h", "hr", "hour"), 1.0)
    | dict.fromkeys(("m", "min", "minute"), 1 / 60)
    | dict.fromkeys(("s", "sec", "second"), 1 / 3600),
    "date": {"d": 1.0, "day": 1.0, "w": 7.0, "week": 7.0, "month": 30.5},
    "month": {"month": 1.0},
}

# Noticing unequal rounding
HEAPING_ALPHA = 0.01
FEWEST_HEAPS = 3  # points of the grid; with fewer, a heap may be a real preference
MOST_DECIMALS = 6
EXACT = 10.0**-MOST_DECIMALS  # the tolerance for values that were written in full
WIDEST_TOLERANCE = 1 / 15  # of a step; a wider one would put unrounded values on the grid
SAMPLED_VALUES = 1000
SLIGHT_GAP = 0.05  # between the samples' shares on a grid
HARMFUL = 0.25  # of the runs' standard deviation, which grows as the root of the grid's points

# Finding the grid of given data
# Points to the full circle: compass points, usual steps in degrees, and parts of a day.
USUAL_GRIDS = (4, 6, 8, 12, 16, 18, 24, 32, 36, 48, 60, 64, 72, 96, 120, 144, 180, 240, 288, 360, 720, 1440)
WRITTEN_ERROR = 0.0015  # of the circle: 22.5° may be written as 23, and 10° as 0.17 rad
STEP_ERROR = 0.1  # of a step, which limits that on a fine grid
SAMPLED_POSITIONS = 2000


# Steps


@dataclass(frozen=True)
class RoundingStep:
    """The step of an even grid through zero."""

    label: str  # as it stands in a sentence
    typed: str  # as --round takes it
    size: float  # in the data's unit

    def is_on_grid(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        """Marks the values that lie on the grid. `counts` says how often each occurs."""
        return np.asarray(np.abs(values - np.round(values / self.size) * self.size) < tolerance)

    def is_halfway(self, values: Floats) -> Bools:
        """Marks the values that lie midway between two points of the grid."""
        return np.asarray(np.abs(values / self.size % 1 - 0.5) < 1e-7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """The nearest point of the grid to each value. `upwards` decides for those that lie halfway."""
        steps = values / self.size
        halfway = self.is_halfway(values)
        steps[halfway] += np.where(upwards[halfway], 0.5, -0.5)
        return np.asarray(np.round(steps) * self.size)


class CalendarStep(RoundingStep, ABC):
    """A week or a month. Visits may fall on any day of it, so the grid is that of the commonest day."""

    @abstractmethod
    def days_in(self, values: Floats) -> Floats:
        """How far into its week or month each date lies."""

    def usual_day(self, values: Floats, counts: Floats | None = None) -> int:
        return int(np.bincount(self.days_in(values).astype(np.int64), counts).argmax())

    def is_on_grid(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        return np.asarray(np.floor(self.days_in(values)) == self.usual_day(values, counts))

    def is_halfway(self, values: Floats) -> Bools:
        return np.zeros(len(values), dtype=bool)


class Week(CalendarStep):
    """Weeks are counted in a year without 29 February, as most years are."""

    def days_in(self, values: Floats) -> Floats:
        return np.asarray(_without_leap_day(values) % 7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        weekday = self.usual_day(values)
        weeks = np.round((_without_leap_day(values) - weekday) / 7) % 52
        days = weekday + 7 * weeks
        return np.where(days >= LEAP_DAY, days + 1, days)


class Month(CalendarStep):
    def days_in(self, values: Floats) -> Floats:
        return _days_into_month(values)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """The 15th of the same month: a date written as the 1st stands for any day of its month."""
        return np.round(values - self.days_in(values)) + MID_MONTH


def _without_leap_day(dates: Floats) -> Floats:
    return np.where(dates > LEAP_DAY, dates - 1, dates)


def _days_into_month(dates: Floats) -> Floats:
    months = np.searchsorted(MONTH_STARTS, dates, side="right") - 1
    return np.asarray(dates - MONTH_STARTS[months])


def usual_steps(scale: Scale) -> list[RoundingStep]:
    """The steps to which people round values of this scale, from fine to coarse."""
    # Times that were converted from angles were rounded while they were angles.
    if scale.unit in ANGLES or scale.cycle not in (None, "day"):
        return _steps_of_angles(scale)
    if scale.unit == "hours":
        return _steps_of_hours(scale)
    if scale.unit == "date" and not scale.axial:
        return [Week(label="a week", typed="week", size=7), Month(label="a month", typed="month", size=30.5)]
    if scale.unit == CUSTOM:
        return _steps_of_another_cycle(scale)
    return []


def _steps_of_angles(scale: Scale) -> list[RoundingStep]:
    suffix = "" if scale.unit in ("degrees", "compass") else "deg"
    degree = scale.full_period / 360
    return [
        RoundingStep(label=f"{step:g}°", typed=f"{step:g}{suffix}", size=step * degree) for step in DEGREES
    ]


def _steps_of_hours(scale: Scale) -> list[RoundingStep]:
    usual = set(MINUTES)
    if scale.cycle:  # converted from angles
        usual.update(round(MINUTES_PER_DEGREE * degrees) for degrees in DEGREES)
    steps = []
    for minutes in sorted(usual):
        label = f"{minutes // 60} h" if minutes % 60 == 0 else f"{minutes} min"
        steps.append(RoundingStep(label=label, typed=f"{minutes}min", size=minutes / 60))
    return steps


def _steps_of_another_cycle(scale: Scale) -> list[RoundingStep]:
    """1, 2 or 5 times a power of ten, where that divides the circle finely enough."""
    highest_power = math.floor(math.log10(scale.period))
    powers = range(highest_power - 2, highest_power + 1)
    sizes = [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
    return [
        RoundingStep(label=f"{size:g}", typed=f"{size:g}", size=size)
        for size in sizes
        if FEWEST_STEPS * size <= scale.full_period and _divides_circle(size, scale)
    ]


def _divides_circle(size: float, scale: Scale) -> bool:
    """Does the step go a whole number of times into the circle: at least twice, and not endlessly?"""
    points = scale.period / size
    return 1.5 < points < 1e9 and abs(points - round(points)) < DIVISION_ERROR


def read_step(typed: str, scale: Scale) -> RoundingStep | None:
    """The step that the user typed, or None for 0, which turns rounding off."""
    size = _typed_size(typed, scale)
    if size is None:
        raise InputError(f"{quoted(typed)} is no step for {scale.label}. {_advice_on_steps(scale)}")
    if size == 0:
        return None
    for step in usual_steps(scale):
        if math.isclose(step.size, size, rel_tol=1e-3):  # as radians to four digits are
            return step
    if not _divides_circle(size, scale):
        raise InputError(
            f"A step of {typed} does not divide the circle of {scale.span(1)} into equal parts. "
            f"{_advice_on_steps(scale)}"
        )
    size = scale.period / round(scale.period / size)
    has_seconds = scale.unit == "hours" and size * 60 % 1 > EXACT
    label = f"{size * 3600:g} s" if has_seconds else scale.span(size / scale.period)
    return RoundingStep(label=label, typed=typed, size=size)


def _typed_size(typed: str, scale: Scale) -> float | None:
    """The size of a typed step in the data's unit, or None if it cannot be read."""
    factors = {"": 1.0} | SUFFIXES.get(scale.unit, {})
    if scale.cycle:
        factors |= dict.fromkeys(DEGREE_SUFFIXES, scale.full_period / 360)
    match = TYPED_STEP.fullmatch(typed.strip().lower())
    if not match or not any(match.groups()) or match["suffix"] not in factors:
        return None
    number = float(match["number"].replace(",", ".")) if match["number"] else 1.0
    return number * factors[match["suffix"]]


def _advice_on_steps(scale: Scale) -> str:
    if coarsest := usual_steps(scale)[-5:]:
        examples = ", ".join(step.typed for step in coarsest)
    else:
        sector = scale.period / round(scale.sectors / scale.laps)
        examples = f"{sector:g}"
    return f"Choose a step such as {examples}, or 0 for no rounding."


# Moving samples to one grid


def round_together(
    samples: list[Floats], step: RoundingStep, scale: Scale, individual_of: Ints | None = None
) -> list[Floats]:
    """Rounds each sample. Values exactly halfway go up or down by a coin, as a fixed rule would heap them."""
    values = np.concatenate(samples) % scale.period
    sizes = [len(sample) for sample in samples]
    halfway = step.is_halfway(values)
    upwards = np.zeros(len(values), dtype=bool)
    if halfway.any():
        # The coins follow from the values alone, so that row order, ids and swapping change nothing.
        _, block_of = positions_of(values, scale.period)
        group_of = np.repeat(np.arange(len(sizes)), sizes)
        order = _order_of_tosses(block_of, group_of, individual_of)
        for group, fingerprint in enumerate(fingerprints(block_of, group_of).tolist()):
            needs_coin = halfway & (group_of == group)
            tossed = order[needs_coin[order]]
            upwards[tossed] = np.random.default_rng([SEED, abs(fingerprint)]).random(len(tossed)) < 0.5
    return np.split(step.nearest(values, upwards), np.cumsum(sizes)[:-1])


def _order_of_tosses(block_of: Ints, group_of: Ints, individual_of: Ints | None) -> Ints:
    """Sorts the records by their value, then by all values of their cluster, then of their individual."""
    if individual_of is None:
        return np.argsort(block_of, kind="stable")
    cluster_of = (group_of.max() + 1) * individual_of + group_of
    by_cluster = fingerprints(block_of, cluster_of)[cluster_of]
    by_individual = fingerprints(block_of, individual_of)[individual_of]
    return np.lexsort((individual_of, by_individual, by_cluster, block_of))  # the last key comes first


# Noticing unequal rounding


@dataclass(frozen=True)
class Heaping:
    """One of two samples lies on a grid more than the other does."""

    step: RoundingStep
    shares: tuple[float, float]  # of each sample's values, that lie on the grid of `step`
    remedy: RoundingStep  # rounding both to this evens it out


def find_heaping(blocks: Blocks, scale: Scale, tries: int = 1) -> Heaping | None:
    """Finds whether two samples are rounded so differently that the runs test would be misled.

    Where several groups are each set against the rest, those `tries` share one chance of a false alarm.
    """
    alpha = HEAPING_ALPHA / tries
    heaping = _clearest_heaping(blocks, scale, alpha)
    if heaping is None or not _can_mislead_runs(heaping, blocks, scale):
        return None
    # The clearest step need not be the coarsest: bins of 30° show first on the grid of their middles.
    values = _values_of(blocks, scale)
    samples: list[Floats] = [np.repeat(values, blocks.a), np.repeat(values, blocks.b)]
    while True:
        first, second = round_together(samples, heaping.remedy, scale)
        rounded = make_blocks(first, second, scale.period)
        remaining = _clearest_heaping(rounded, scale, alpha, coarser_than=heaping.remedy.size)
        # Only a sample that is wholly on or off the coarser grid calls for it.
        if remaining is None or not any(share in (0, 1) for share in remaining.shares):
            return heaping
        heaping = replace(heaping, remedy=remaining.step)


def _clearest_heaping(blocks: Blocks, scale: Scale, alpha: float, coarser_than: float = 0) -> Heaping | None:
    """Of the usual steps, the one on which the samples' shares differ most clearly, by Fisher's test."""
    values = _values_of(blocks, scale)
    counts = blocks.sizes.astype(np.float64)
    sizes = blocks.n1, blocks.n2
    written_error = _half_last_digit(values, scale)
    clearest = None
    log_p_to_beat = math.log(alpha)
    for step in reversed(usual_steps(scale)):
        tolerance = written_error if written_error < WIDEST_TOLERANCE * step.size else EXACT
        is_on_grid = step.is_on_grid(values, counts, tolerance)
        if is_on_grid.all() or step.size <= coarser_than:
            break
        first, second = blocks.a[is_on_grid], blocks.b[is_on_grid]
        hits = int(first.sum()), int(second.sum())
        shares = hits[0] / sizes[0], hits[1] / sizes[1]
        heaped = first if shares[0] > shares[1] else second
        if np.count_nonzero(heaped) < FEWEST_HEAPS:
            continue
        log_p = fisher_log_p(hits, sizes)
        if log_p < log_p_to_beat - 1e-9:  # of two steps that show the same heaps, the coarser stays
            clearest = Heaping(step=step, shares=shares, remedy=step)
            log_p_to_beat = log_p
    return clearest


def _can_mislead_runs(heaping: Heaping, blocks: Blocks, scale: Scale) -> bool:
    """Do the shares differ more than slightly, or are the strays off the grid enough to form runs?"""
    first_share, second_share = heaping.shares
    gap = abs(first_share - second_share)
    if gap > SLIGHT_GAP:
        return True
    strays = gap * (blocks.n1 if first_share < second_share else blocks.n2)
    points_in_use = len(np.unique(np.round(_values_of(blocks, scale) / heaping.step.size)))
    # One stray between two points of the grid changes the runs little. Two are a run of their own.
    pairs_of_strays = strays**2 / (2 * points_in_use)
    return pairs_of_strays > HARMFUL * math.sqrt(points_in_use)


def _values_of(blocks: Blocks, scale: Scale) -> Floats:
    """Each block's position in the data's unit."""
    values = blocks.fractions * scale.period
    return values.round(10)  # or the 1st of a month may come back as the day before


def _half_last_digit(values: Floats, scale: Scale) -> float:
    """How far the way of writing may have moved a value: 10° as 0.17 rad, or 20 minutes as 0.33 h."""
    sampled = values[spread(len(values), SAMPLED_VALUES)]
    written_unit = scale.full_period / scale.written_period if scale.cycle else 1
    readings = [sampled]
    if scale.unit == "radians" or scale.cycle:  # negative ones were moved up by the period
        readings.append(sampled - scale.period)
    as_written = np.array(readings) / written_unit
    for decimals in range(MOST_DECIMALS):
        has_no_more_digits = np.abs(as_written - as_written.round(decimals)) < 1e-9
        if has_no_more_digits.any(axis=0).all():
            return 0.499 * 10.0**-decimals * written_unit
    return EXACT


# The grid of given data


class EvenGrid(NamedTuple):
    points: int  # round the circle, or 0 if there is no grid
    offset: float  # the fraction of the point nearest zero


def grid_of(fractions: Floats, total: int, scale: Scale) -> EvenGrid:
    """The coarsest usual grid on which these distinct positions lie. Together they have `total` records."""
    sampled = fractions[spread(len(fractions), SAMPLED_POSITIONS)]
    whole_units = round(scale.period)
    has_whole_units = (
        scale.unit in ("month", "weekday", "custom", "date")
        and whole_units == scale.period
        and whole_units <= USUAL_GRIDS[-1]
    )
    candidates: set[int] = set()
    if scale.unit not in ("month", "weekday"):
        candidates.update(points // scale.laps for points in USUAL_GRIDS)
    if has_whole_units:
        candidates.add(whole_units)
    # A very coarse grid is believed only if at least three positions occur twice on average.
    trusts_coarse_grids = has_whole_units or (len(fractions) >= 3 and total >= 2 * len(fractions))

    for points in sorted(candidates):
        if points * scale.laps < FEWEST_STEPS and not trusts_coarse_grids:
            continue
        # Multiplying the angles by the number of points lays the whole grid on one spot.
        offset = float(np.angle(np.exp(2j * np.pi * points * sampled).sum())) / math.tau / points
        errors_in_steps = np.abs((points * (sampled - offset) + 0.5) % 1 - 0.5)
        if errors_in_steps.max() <= min(STEP_ERROR, WRITTEN_ERROR * scale.laps * points):
            return EvenGrid(points, offset)
    return EvenGrid(points=0, offset=0.0)


def stand_for_months(dates: Floats) -> bool:
    """Are these distinct dates all the same day of their months?"""
    return len(dates) > 2 and bool(np.ptp(_days_into_month(dates.round())) == 0)


def even_spread(fractions: Floats, total: int, scale: Scale) -> RoundedUniform:
    """What each point of these positions' grid holds if nothing is preferred. A long month holds more."""
    values = fractions * scale.period
    are_whole = not scale.axial and np.allclose(values, values.round())
    month_shares = tuple(MONTH_LENGTHS / MONTH_LENGTHS.sum())
    if are_whole and scale.unit == "month":
        return RoundedUniform(points=tuple(np.arange(12) / 12), shares=month_shares)
    if are_whole and scale.unit == "date":
        if stand_for_months(values):
            days = MONTH_STARTS + _days_into_month(values.round())[0]
            return RoundedUniform(points=tuple(days / DAYS), shares=month_shares)
        frequencies = np.where(np.arange(DAYS) == LEAP_DAY, 0.25, 1)  # one year in four has that day
        return RoundedUniform(
            points=tuple(np.arange(DAYS) / DAYS), shares=tuple(frequencies / frequencies.sum())
        )
    grid = grid_of(fractions, total, scale)
    return RoundedUniform.on_grid(grid.points, grid.offset)
