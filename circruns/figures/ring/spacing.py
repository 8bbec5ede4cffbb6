"""Keeping crowded marks apart: stacking dots, or moving marks aside in their order, as little as can be."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints

HIGHEST_STACK = 0.45  # outside a rim of radius 1
MOST_DOTS = 600  # on one circle

Tally = tuple[Floats, Ints]  # angles, and the count at each
Placed = tuple[Floats, Ints]  # each dot's angle and row


@dataclass(frozen=True)
class Stacks:
    """`placed` has a list for each circle, with an item for each sample. A dot is up to `per_dot` values."""

    placed: list[list[Placed]]
    size: float
    per_dot: int = 1

    @property
    def height(self) -> float:
        last_row = max(int(rows.max(initial=0)) for circle in self.placed for _, rows in circle)
        return self.size * (1 + last_row)


def stack(angles: Floats, apart: float, lap: float = 360) -> Ints:
    """How many rows out each dot lies. It keeps its angle, and takes the first row in which it has room.

    Dots at one angle stack in the order in which they are given.
    """
    rows = np.zeros(len(angles), dtype=np.int64)
    if len(angles) == 0:
        return rows
    ordered = np.sort(angles)
    # Counting from the widest gap keeps the last dots from covering the first.
    start = ordered[np.diff(ordered, prepend=ordered[-1] - lap).argmax()]
    distances = (angles - start) % lap
    latest: dict[int, float] = {}  # the distance of the last dot in each row
    for index in np.argsort(distances, kind="stable").tolist():
        distance = float(distances[index])
        row = next((row for row, taken in latest.items() if distance - taken >= apart), len(latest))
        latest[row] = distance
        rows[index] = row
    return rows


def single_dots(circles: Sequence[Sequence[Tally]], sizes: Sequence[float]) -> Stacks | None:
    """At their true angles, in the first of the sizes that fits."""
    if any(sum(int(counts.sum()) for _, counts in circle) > MOST_DOTS for circle in circles):
        return None
    for size in sizes:
        stacks = Stacks([_stacked_together(circle, np.degrees(size) * 0.9) for circle in circles], size)
        if stacks.height <= HIGHEST_STACK:
            return stacks
    return None


def pooled_dots(circles: Sequence[Sequence[Tally]], size: float) -> Stacks:
    """In classes of 5° or 10°, with as many observations to a dot as it takes to fit."""
    step = 5 if np.degrees(size) <= 5 else 10
    middles = np.arange(0.0, 360, step)

    def in_classes(angles: Floats, counts: Ints) -> Ints:
        return np.bincount(np.round(angles / step).astype(int) % len(middles), counts, len(middles))

    tables = [np.array([in_classes(*tally) for tally in circle]) for circle in circles]  # samples by classes

    def highest_stack(per_dot: int) -> int:
        return max(int(np.ceil(table / per_dot).sum(axis=0).max()) for table in tables)

    most_rows = max(int(HIGHEST_STACK / size), *map(len, circles))
    per_dot = max(highest_stack(1) // most_rows, 1)
    while highest_stack(per_dot) > most_rows:
        per_dot += max(per_dot // 20, 1)
    dots = [[(middles, np.ceil(counts / per_dot).astype(np.int64)) for counts in table] for table in tables]
    return Stacks([_stacked_together(circle, step / 2) for circle in dots], size, per_dot)


def _stacked_together(samples: Sequence[Tally], apart: float) -> list[Placed]:
    angles = [np.repeat(own, counts) for own, counts in samples]
    rows = stack(np.concatenate(angles), apart)
    ends = np.cumsum([len(own) for own in angles])
    return list(zip(angles, np.split(rows, ends[:-1]), strict=True))


def spread_round(angles: Floats, gaps: Floats | float, lap: float) -> Floats:
    """`angles` rise through one lap. Each gets its gap to the next, or a share if not all fit."""
    gaps = np.broadcast_to(gaps, angles.shape)
    gaps = gaps * min(1, lap / gaps.sum())
    # With a lap on either side, the marks at the two ends push each other too.
    three_laps = np.concatenate([angles - lap, angles, angles + lap])
    return _spread(three_laps, np.tile(gaps, 3))[len(angles) : 2 * len(angles)]


def spread_along(places: Floats, gap: float, low: float, high: float) -> Floats:
    """The same on a line, between two ends."""
    gap = min(gap, (high - low) / max(len(places) - 1, 1))
    before = gap * np.arange(len(places))
    return np.clip(_spread(places, np.full(len(places), gap)), low + before, high - before[::-1])


def _spread(places: Floats, gaps: Floats) -> Floats:
    """Less their gaps, the places need only rise. So this is isotonic regression, by pooling neighbours.

    SciPy has it, but the first circle must not wait for that to load.
    """
    taken = np.cumsum(gaps) - gaps
    totals: list[float] = []
    counts: list[int] = []
    for total in (places - taken).tolist():
        count = 1
        while totals and totals[-1] / counts[-1] > total / count:
            total += totals.pop()
            count += counts.pop()
        totals.append(total)
        counts.append(count)
    return np.asarray(np.repeat(np.divide(totals, counts), counts) + taken)
