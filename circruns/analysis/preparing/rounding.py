"""Rounding: its steps, the grid that data lie on, and moving differently rounded samples to one grid."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.notations.dates import LEAP_DAY
from circruns.reading.texts import spread
from circruns.stats.blocks import Blocks, make_blocks, positions_of
from circruns.stats.classical.one_sample import Even
from circruns.stats.describing.diagnostics import fisher_log_p
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import fingerprints
from circruns.units import ANGLES, CUSTOM, Scale, day_position
from circruns.wording import quoted

DEGREES = (1, 2, 5, 10, 15, 22.5, 30, 45)
MINUTES = (1, 5, 6, 10, 15, 30, 60)  # 6 is a tenth of an hour
MONTH_STARTS = np.array([day_position(month, 1) for month in range(1, 13)])
TYPED = re.compile(r"(?:an? )?(\d+(?:[.,]\d*)?|[.,]\d+)? ?([a-z°]*?)(?:(?<=[a-z]{2})s)?")
SUFFIXES = {
    "degrees": dict.fromkeys(("°", "deg", "degree"), 1.0),
    "radians": dict.fromkeys(("°", "deg", "degree"), math.pi / 180) | {"rad": 1.0},
    "hours": dict.fromkeys(("h", "hr", "hour"), 1.0)
    | dict.fromkeys(("m", "min", "minute"), 1 / 60)
    | dict.fromkeys(("s", "sec", "second"), 1 / 3600),
    "date": {"d": 1.0, "day": 1.0, "w": 7.0, "week": 7.0, "month": 30.5},
    "month": {"month": 1.0},
}

# Points to the full circle: compass points, usual steps in degrees, and parts of a day.
USUAL_GRIDS = (4, 6, 8, 12, 16, 18, 24, 32, 36, 48, 60, 64, 72, 96, 120, 144, 180, 240, 288, 360, 720, 1440)
WRITTEN_ERROR = 0.0015  # of the circle: 22.5° may be written as 23, and 10° as 0.17 rad
STEP_ERROR = 0.1
SAMPLED_POSITIONS = 2000
MONTH_LENGTHS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

RARE = 0.01
FEWEST_POINTS = 3  # with fewer, a heap may be a real preference
MOST_DECIMALS = 6
EXACT = 10.0**-MOST_DECIMALS
NARROW = 1 / 15  # of a step; a wider tolerance would put unrounded values on the grid
SAMPLED_VALUES = 1000
SLIGHT = 0.05  # between the samples' shares on a grid
HARMFUL = 0.25  # of the runs' standard deviation, which grows as the root of the grid's points


@dataclass(frozen=True)
class RoundingStep:
    """An even grid through zero. `typed` is how --round takes it; `size` is in the data's unit."""

    label: str
    typed: str
    size: float

    def holds(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        """Which values lie on the grid. `counts` says how often each occurs."""
        return np.asarray(np.abs(values - np.round(values / self.size) * self.size) < tolerance)

    def halfway(self, values: Floats) -> Bools:
        return np.asarray(np.abs(values / self.size % 1 - 0.5) < 1e-7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """`upwards` decides for the values that lie halfway."""
        return np.asarray(np.round(values / self.size + self.halfway(values) * (upwards - 0.5)) * self.size)


class CalendarStep(RoundingStep, ABC):
    """Weeks and months are uneven, and visits may fall on any day of them, so the commonest day is taken."""

    @abstractmethod
    def days_in(self, values: Floats) -> Floats:
        """How far into its week or month each date lies."""

    def usual_day(self, values: Floats, counts: Floats | None = None) -> int:
        return int(np.bincount(self.days_in(values).astype(np.int64), counts).argmax())

    def holds(self, values: Floats, counts: Floats, tolerance: float) -> Bools:
        return np.asarray(np.floor(self.days_in(values)) == self.usual_day(values, counts))

    def halfway(self, values: Floats) -> Bools:
        return np.zeros(len(values), dtype=bool)


class Week(CalendarStep):
    def days_in(self, values: Floats) -> Floats:
        return np.asarray((values - (values > LEAP_DAY)) % 7)

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        day = self.usual_day(values)
        days = day + 7 * (np.round((values - (values > LEAP_DAY) - day) / 7) % 52)
        return np.asarray(days + (days >= LEAP_DAY))


class Month(CalendarStep):
    def days_in(self, values: Floats) -> Floats:
        return np.asarray(values - MONTH_STARTS[np.searchsorted(MONTH_STARTS, values, side="right") - 1])

    def nearest(self, values: Floats, upwards: Bools) -> Floats:
        """The 15th of the same month: a date written as the 1st stands for any day of its month."""
        return np.round(values - self.days_in(values)) + 14


def usual_steps(scale: Scale) -> list[RoundingStep]:
    """From fine to coarse."""
    if scale.unit in ANGLES or scale.cycle not in (None, "day"):  # which were rounded while they were angles
        suffix = "" if scale.unit in ("degrees", "compass") else "deg"
        degree = scale.full_period / 360
        return [RoundingStep(f"{step:g}°", f"{step:g}{suffix}", step * degree) for step in DEGREES]
    if scale.unit == "hours":
        of_angles = [round(4 * step) for step in DEGREES] if scale.cycle else []  # 1° is 4 minutes
        minutes = sorted({*MINUTES, *of_angles})
        return [
            RoundingStep(f"{step} min" if step % 60 else f"{step // 60} h", f"{step}min", step / 60)
            for step in minutes
        ]
    if scale.unit == "date" and not scale.axial:
        return [Week("a week", "week", 7), Month("a month", "month", 30.5)]
    if scale.unit != CUSTOM:
        return []
    top = math.floor(math.log10(scale.period))
    sizes = [digit * 10.0**power for power in range(top - 2, top + 1) for digit in (1, 2, 5)]
    fitting = [size for size in sizes if 8 * size <= scale.full_period and _divides(size, scale)]
    return [RoundingStep(f"{size:g}", f"{size:g}", size) for size in fitting]


def _divides(size: float, scale: Scale) -> bool:
    points = scale.period / size
    return 1.5 < points < 1e9 and abs(points - round(points)) < 0.02  # 0.1745 rad is meant as 10°


def read_step(typed: str, scale: Scale) -> RoundingStep | None:
    """None for 0, which turns rounding off."""
    usual = usual_steps(scale)
    such_as = (
        ", ".join(step.typed for step in usual[-5:])
        or f"{scale.period / round(scale.sectors / scale.laps):g}"
    )
    way_out = f"Choose a step such as {such_as}, or 0 for no rounding."
    match = TYPED.fullmatch(typed.strip().lower())
    factors = {"": 1.0} | SUFFIXES.get("degrees" if scale.unit == "compass" else scale.unit, {})
    if scale.cycle:
        factors |= dict.fromkeys(SUFFIXES["degrees"], scale.full_period / 360)
    if not match or not any(match.groups()) or match[2] not in factors:
        raise InputError(f"{quoted(typed)} is no step for {scale.label}. {way_out}")
    size = float((match[1] or "1").replace(",", ".")) * factors[match[2]]
    if size == 0:
        return None
    if known := next((step for step in usual if math.isclose(step.size, size, rel_tol=1e-3)), None):
        return known
    if not _divides(size, scale):
        raise InputError(
            f"A step of {typed} does not divide the circle of {scale.span(1)} into equal parts. {way_out}"
        )
    size = scale.period / round(scale.period / size)
    is_seconds = scale.unit == "hours" and size * 60 % 1 > 1e-6
    return RoundingStep(f"{size * 3600:g} s" if is_seconds else scale.span(size / scale.period), typed, size)


def grid_of(fractions: Floats, total: int, scale: Scale) -> tuple[int, float]:
    """The coarsest even grid that the data lie on, as its number of points and the one nearest zero; or 0."""
    some, own = fractions[spread(len(fractions), SAMPLED_POSITIONS)], round(scale.period)
    is_whole = (
        scale.unit in ("month", "weekday", "custom", "date")
        and own == scale.period
        and own <= USUAL_GRIDS[-1]
    )
    grids = set() if scale.unit in ("month", "weekday") else {g // scale.laps for g in USUAL_GRIDS}
    if is_whole:
        grids.add(own)
    for points in sorted(grids):
        # A few values fall on a very coarse grid by accident.
        if points * scale.laps < 8 and not is_whole and (total < 2 * len(fractions) or len(fractions) < 3):
            continue
        offset = float(np.angle(np.exp(2j * np.pi * points * some).sum())) / math.tau / points
        error = np.abs((points * (some - offset) + 0.5) % 1 - 0.5).max()
        if error <= min(STEP_ERROR, WRITTEN_ERROR * scale.laps * points):
            return points, offset
    return 0, 0.0


def stand_for_months(dates: Floats) -> bool:
    """Are these distinct dates all the same day of their months?"""
    return len(dates) > 2 and bool(np.ptp(_days_of_month(dates)) == 0)


def _days_of_month(dates: Floats) -> Floats:
    days = dates.round()
    return np.asarray(days - MONTH_STARTS[np.searchsorted(MONTH_STARTS, days, side="right") - 1])


def even_spread(fractions: Floats, total: int, scale: Scale) -> Even:
    """What these distinct positions would hold if nothing were preferred. A long month holds more."""
    values = fractions * scale.period
    is_whole = not scale.axial and np.allclose(values, values.round())
    if is_whole and scale.unit == "month":
        return Even(tuple(np.arange(12) / 12), tuple(MONTH_LENGTHS / MONTH_LENGTHS.sum()))
    if is_whole and scale.unit == "date":
        if stand_for_months(values):
            days = MONTH_STARTS + _days_of_month(values)[0]
            return Even(tuple(days / 366), tuple(MONTH_LENGTHS / MONTH_LENGTHS.sum()))
        lengths = np.where(np.arange(366) == LEAP_DAY, 0.25, 1)
        return Even(tuple(np.arange(366) / 366), tuple(lengths / lengths.sum()))
    return Even.on_grid(*grid_of(fractions, total, scale))


@dataclass(frozen=True)
class Heaping:
    """`shares` of the two samples lie on the grid of `step`. Rounding to `remedy` evens that out."""

    step: RoundingStep
    shares: tuple[float, float]
    remedy: RoundingStep


def find_heaping(blocks: Blocks, scale: Scale, tries: int = 1) -> Heaping | None:
    """Where several groups are each tried against the rest, the `tries` share one chance of a doubt."""
    found = _heaping(blocks, scale, 0, RARE / tries)
    if found and not _can_matter(found, blocks, scale):
        return None
    # The clearest step need not be the coarsest: classes of 30° show first on the grid of their middles.
    while found:
        values = [np.repeat(_values(blocks, scale), counts) for counts in (blocks.a, blocks.b)]
        first, second = round_together(values, found.remedy, scale)
        coarser = _heaping(make_blocks(first, second, scale.period), scale, found.remedy.size, RARE / tries)
        if coarser is None or not {0, 1} & set(coarser.shares):
            break
        found = replace(found, remedy=coarser.step)
    return found


def _can_matter(heaping: Heaping, blocks: Blocks, scale: Scale) -> bool:
    """One stray between two points of the grid changes the runs little. Two are a run of their own."""
    gap = abs(heaping.shares[0] - heaping.shares[1])
    strays = gap * (blocks.n1 if heaping.shares[0] < heaping.shares[1] else blocks.n2)
    points = len(np.unique(np.round(_values(blocks, scale) / heaping.step.size)))
    return gap > SLIGHT or strays**2 / (2 * points) > HARMFUL * math.sqrt(points)


def _values(blocks: Blocks, scale: Scale) -> Floats:
    return (blocks.fractions * scale.period).round(
        10
    )  # or the 1st of a month may come back as the day before


def _heaping(blocks: Blocks, scale: Scale, finest: float, rare: float) -> Heaping | None:
    values, sizes = _values(blocks, scale), (blocks.n1, blocks.n2)
    tolerance, counts = _half_last_digit(values, scale), blocks.sizes.astype(np.float64)
    found, best = None, math.log(rare)
    for step in reversed(usual_steps(scale)):
        on_grid = step.holds(values, counts, tolerance if tolerance < NARROW * step.size else EXACT)
        if on_grid.all() or step.size <= finest:
            break
        first, second = blocks.a[on_grid], blocks.b[on_grid]
        hits = int(first.sum()), int(second.sum())
        shares = hits[0] / sizes[0], hits[1] / sizes[1]
        if np.count_nonzero(first if shares[0] > shares[1] else second) < FEWEST_POINTS:
            continue
        # Of two steps that show the same heaps, the coarser stays.
        if (log_p := fisher_log_p(hits, sizes)) < best - 1e-9:
            found, best = Heaping(step, shares, step), log_p
    return found


def _half_last_digit(values: Floats, scale: Scale) -> float:
    """10° written as 0.17 rad, or 20 minutes as 0.33 h, is still on its grid."""
    some = values[spread(len(values), SAMPLED_VALUES)]
    step = scale.full_period / scale.written_period if scale.cycle else 1  # for each unit that was written
    if scale.unit == "radians" or scale.cycle:  # negative ones were moved up by the period
        some = np.array([some, some - scale.period]) / step
    for decimals in range(MOST_DECIMALS):
        if np.atleast_2d(np.abs(some - some.round(decimals)) < 1e-9).any(axis=0).all():
            return 0.499 * 10.0**-decimals * step
    return EXACT


def round_together(
    samples: list[Floats], step: RoundingStep, scale: Scale, individual_of: Ints | None = None
) -> list[Floats]:
    """Values exactly halfway go up or down by a coin. Any fixed rule would heap them anew."""
    values, sizes = np.concatenate(samples) % scale.period, [len(sample) for sample in samples]
    upwards, halfway = np.zeros(len(values), dtype=bool), step.halfway(values)
    if halfway.any():
        # The coins follow from the values alone, so that row order, ids and swapping change nothing.
        block_of, sample_of = positions_of(values, scale.period)[1], np.repeat(np.arange(len(sizes)), sizes)
        keys = [block_of]
        if individual_of is not None:
            cluster_of = len(sizes) * individual_of + sample_of
            whole, own = (fingerprints(block_of, of)[of] for of in (individual_of, cluster_of))
            keys = [individual_of, whole, own, block_of]
        order, seeds = np.lexsort(keys), fingerprints(block_of, sample_of).tolist()
        for side, seed in enumerate(seeds):
            tossed = order[(halfway & (sample_of == side))[order]]
            upwards[tossed] = np.random.default_rng([SEED, abs(seed)]).random(len(tossed)) < 0.5
    return np.split(step.nearest(values, upwards), np.cumsum(sizes)[:-1])
