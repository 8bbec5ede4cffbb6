"""The grid that rounded data lie on."""

import math

import numpy as np

from circruns.analysis.preparing.steps import MONTH_STARTS
from circruns.arrays import Floats
from circruns.reading.notations.dates import LEAP_DAY
from circruns.reading.texts import spread
from circruns.stats.classical.one_sample import Even
from circruns.units import Scale

# Points to the full circle: compass points, usual steps in degrees, and parts of a day.
USUAL_GRIDS = (4, 6, 8, 12, 16, 18, 24, 32, 36, 48, 60, 64, 72, 96, 120, 144, 180, 240, 288, 360, 720, 1440)
WRITTEN_ERROR = 0.0015  # of a turn: 22.5° may be written as 23, and 10° as 0.17 rad
STEP_ERROR = 0.1
SAMPLED_POSITIONS = 2000
MONTH_LENGTHS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def grid_of(turns: Floats, total: int, scale: Scale) -> tuple[int, float]:
    """The coarsest even grid that the data lie on, as its number of points and the one nearest zero; or 0."""
    some, own = turns[spread(len(turns), SAMPLED_POSITIONS)], round(scale.period)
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
        if points * scale.laps < 8 and not is_whole and (total < 2 * len(turns) or len(turns) < 3):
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


def even_spread(turns: Floats, total: int, scale: Scale) -> Even:
    """What these distinct positions would hold if nothing were preferred. A long month holds more."""
    values = turns * scale.period
    is_whole = not scale.axial and np.allclose(values, values.round())
    if is_whole and scale.unit == "month":
        return Even(tuple(np.arange(12) / 12), tuple(MONTH_LENGTHS / MONTH_LENGTHS.sum()))
    if is_whole and scale.unit == "date":
        if stand_for_months(values):
            days = MONTH_STARTS + _days_of_month(values)[0]
            return Even(tuple(days / 366), tuple(MONTH_LENGTHS / MONTH_LENGTHS.sum()))
        lengths = np.where(np.arange(366) == LEAP_DAY, 0.25, 1)
        return Even(tuple(np.arange(366) / 366), tuple(lengths / lengths.sum()))
    return Even.on_grid(*grid_of(turns, total, scale))
