"""Sectors that suit the data: each holds a whole number of rounding steps, so that even data look even."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.analysis.preparing.rounding import MONTH_STARTS, STEP_ERROR, grid_of
from circruns.arrays import Floats, Ints
from circruns.reading.notations.dates import LEAP_DAY
from circruns.units import Scale

MOST_SECTORS = 72
NUDGE = 1e-9  # sends a value on an edge to the later sector whichever way it was rounded
MONTH_SECTORS = (2, 3, 4, 6, 12, 24, 36, 48, 72)


@dataclass(frozen=True, eq=False)
class Sectors:
    """`edges` rise once round the tested circle, as fractions. `room` is how much of it each can fill."""

    edges: Floats
    room: Floats

    def __len__(self) -> int:
        return len(self.room)

    def tally(self, fractions: Floats, counts: Ints) -> Ints:
        start = self.edges[0]
        index = np.searchsorted(self.edges - start, (fractions - start + NUDGE) % 1, side="right") - 1
        return np.bincount(np.minimum(index, len(self) - 1), counts, len(self)).astype(np.int64)

    def describe(self, sector: int, scale: Scale) -> str:
        start, end = self.edges[sector : sector + 2].tolist()
        if scale.unit in ("month", "weekday") and round((end - start) * scale.period) == 1:
            return scale.position((start + end) / 2 % 1)
        last = end - 1 / scale.period if scale.unit == "date" else end
        return f"{scale.position(start % 1)} to {scale.position(last % 1)}"


def choose_sectors(fractions: Floats, total: int, scale: Scale, wanted: int | None) -> Sectors:
    """Of `total` observations at these distinct `fractions`. The nearest count that suits is taken."""
    per_lap = max((wanted or scale.sectors) / scale.laps, 2)
    points, offset = grid_of(fractions, total, scale)
    # Months that were coded as 0°, 30°, 60° are all of one length.
    are_coded = scale.cycle is not None and 0 < points <= MOST_SECTORS
    if scale.unit == "date" and not scale.axial and not are_coded:
        return _months(fractions, _nearest(MONTH_SECTORS, per_lap))
    counts = [count for count in range(2, MOST_SECTORS + 1) if points % count == 0] or [round(per_lap)]
    if scale.unit == "hours":
        hours = round(scale.period)
        counts = [count for count in counts if hours % count == 0 or count % hours == 0] or counts
    count = _nearest(counts, per_lap)
    is_classes = bool(points) and abs(abs(offset) * points - 0.5) < STEP_ERROR
    if is_classes or (scale.unit == "hours" and not 0 < points < scale.period):
        start = 0.0
    elif points:  # around zero, with its edges between the points of the grid
        start = offset - (points // count // 2 + 0.5) / points
    else:
        start = -0.5 / count
    return Sectors(start + np.arange(count + 1) / count, np.full(count, 1 / count))


def _nearest(counts: Sequence[int], wanted: float) -> int:
    return min(counts, key=lambda count: abs(math.log(count / wanted)))


def _months(fractions: Floats, count: int) -> Sectors:
    starts = np.append(MONTH_STARTS, 366)
    edges = np.round(np.interp(np.arange(count + 1) * 12 / count, np.arange(13), starts))
    days = np.diff(edges)
    if not np.isclose(fractions * 366, LEAP_DAY).any():
        days[np.searchsorted(edges, LEAP_DAY, side="right") - 1] -= 1
    return Sectors(edges / 366, days / days.sum())
