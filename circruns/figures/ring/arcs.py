"""The arcs that mark runs, and their labels."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.figures.marks import Lines, Paint, Path, along
from circruns.figures.ring.runs import Runs
from circruns.figures.ring.spacing import spread_round
from circruns.stats.blocks import Blocks
from circruns.units import Scale

EMPTY_GROUND = 30.01  # a wider gap is drawn pale; months, and classes of 30°, still join up
LEAST_ROOM, MOST_ROOM = 2.0, 8.0  # on each side of a position, for the observations there
# What a number needs on a phone, in one row or in two. In two, 40 just fit half the circle, as axes need.
APART_IN_ONE_ROW, APART_IN_TWO = 8.0, 4.5
FARTHEST_OFFSET = 7.0  # of a number from its run, before they take two rows
FEW_RUNS = 12  # whose marks get as much room as their numbers
MARKED_SHARE = 0.84  # of that room; the rest parts two marks
MOST_TELLING = 3
SHORTEST_TELLING = 5
TELLING_APART = 32.0

Stretches = list[list[float]]  # the start and the end of each


@dataclass(frozen=True)
class Arc:
    """`solid` are the stretches of it that hold observations. `anchor` lies on one of them.

    Its `label` stands in that `row`, `offset` degrees on from the anchor. A run whose mark had to make room
    keeps in `moved_from` the angle of its middle observation.
    """

    sample: int
    size: int
    solid: tuple[tuple[float, float], ...]
    about: str
    label: str
    anchor: float
    offset: float = 0.0
    row: int = 0
    run: int | None = None
    moved_from: float | None = None

    @property
    def start(self) -> float:
        return self.solid[0][0]

    @property
    def end(self) -> float:
        return self.solid[-1][1]

    def mark_nearest(self, angle: float) -> float:
        """The middle of the solid stretch that lies nearest that angle. A line from there leads to it."""
        middles = [(start + end) / 2 for start, end in self.solid]
        return min(middles, key=lambda middle: abs(middle - angle))


def arc_lines(arcs: Sequence[Arc], radius: float, paint: Paint, *, whole: bool) -> Lines:
    """The `whole` arcs, or only their solid stretches. A click on one reports its run."""
    paths: list[Path] = []
    owners = []
    for arc in arcs:
        for stretch in [(arc.start, arc.end)] if whole else arc.solid:
            paths.append((along(*stretch), radius))
            owners.append(arc)
    return Lines.of(
        paint,
        paths,
        hover=[arc.about for arc in owners],
        ids=[arc.run for arc in owners],
        name="arcs" if whole else "solid",
    )


def leader(start: tuple[float, float], end: tuple[float, float]) -> Path:
    """A line from one angle and radius to another, which bends with the circle."""
    angles, radii = np.linspace(start, end, 12).T
    return angles, radii


def any_moved(arcs: Iterable[Arc]) -> bool:
    return any(arc.moved_from is not None for arc in arcs)


def any_across_gaps(arcs: Iterable[Arc]) -> bool:
    return any(len(arc.solid) > 1 for arc in arcs)


def run_arcs(runs: Runs, names: tuple[str, str], scale: Scale) -> list[Arc]:
    """An arc for each run, long enough to be seen, with a number that touches no other."""
    lap = 360 / scale.laps
    arcs = []
    for run, solid in enumerate(_with_room(_solid_stretches(runs, lap), lap)):
        about = runs.describe(run, names, scale)
        arc = _arc(runs.sample(run), int(runs.sizes[run]), solid, about, str(run + 1))
        middle = float(runs.blocks.fractions[runs.block_of[runs.middle(run)]]) * lap
        arcs.append(replace(arc, run=run, moved_from=_if_outside(arc, middle, lap)))
    return _at_both_ends(_numbered(arcs, lap), scale.laps)


def _if_outside(arc: Arc, angle: float, lap: float) -> float | None:
    """That angle, in the lap that is nearest the arc."""
    centre = (arc.start + arc.end) / 2
    offset = math.remainder(angle - centre, lap)
    return centre + offset if abs(offset) > (arc.end - arc.start + LEAST_ROOM) / 2 else None


def _solid_stretches(runs: Runs, lap: float) -> list[Stretches]:
    """Of each run, in rising order. So the first run may start below zero."""
    blocks = runs.blocks
    low, high = _room(blocks, lap)
    opening = np.cumsum(blocks.sizes) - blocks.sizes

    def place(observation: int, offset: int) -> float:
        block = runs.block_of[observation]
        within = (observation - opening[block] + offset) / blocks.sizes[block]
        return float(low[block] + within * (high[block] - low[block]))

    found = []
    for first, last in zip(runs.first.tolist(), runs.last.tolist(), strict=True):
        laps_back = int(last < first)  # if it crosses zero
        inside = np.arange(runs.block_of[first] - laps_back * len(blocks), runs.block_of[last] + 1)
        solid = _stretches(blocks, inside, (low, high), lap)
        solid[0][0] = place(first, 0) - laps_back * lap
        solid[-1][1] = place(last, 1)
        found.append(solid)
    return found


def _with_room(of_runs: list[Stretches], lap: float) -> list[Stretches]:
    """The same stretches, moved so that each is long enough to see, and apart from the next."""
    ends = np.array([end for stretches in of_runs for stretch in stretches for end in stretch])
    room = APART_IN_ONE_ROW if len(of_runs) <= FEW_RUNS else APART_IN_TWO
    gaps = room * np.tile([MARKED_SHARE, 1 - MARKED_SHARE], len(ends) // 2)
    moved = iter(spread_round(ends, gaps, lap).reshape(-1, 2).tolist())
    return [[next(moved) for _ in stretches] for stretches in of_runs]


def _numbered(arcs: list[Arc], lap: float) -> list[Arc]:
    anchors = np.array([arc.anchor for arc in arcs])
    places = spread_round(anchors, APART_IN_ONE_ROW, lap)
    if len(arcs) * APART_IN_ONE_ROW <= lap and np.abs(places - anchors).max() <= FARTHEST_OFFSET:
        return [
            replace(arc, offset=place - arc.anchor) for arc, place in zip(arcs, places.tolist(), strict=True)
        ]
    places = spread_round(anchors, APART_IN_TWO, lap)
    to_next = np.diff(places, append=places[0] + lap)
    is_crowded = np.minimum(to_next, np.roll(to_next, 1)) < APART_IN_ONE_ROW
    return [
        replace(arc, offset=place - arc.anchor, row=arc.sample if crowded else 0)
        for arc, place, crowded in zip(arcs, places.tolist(), is_crowded, strict=True)
    ]


def telling_arcs(blocks: Blocks, names: tuple[str, str], scale: Scale) -> list[Arc]:
    """The few runs that hold in every order of the ties, and that chance would least often give."""
    holder = np.select([blocks.b == 0, blocks.a == 0], [0, 1], default=-1)  # -1 where both samples are
    starts = np.flatnonzero(holder != np.roll(holder, 1))
    if len(starts) == 0:
        return []
    ends = np.append(starts[1:], starts[0] + len(blocks))
    before = np.append(0, np.cumsum(np.tile(blocks.sizes, 2)))  # the observations before each block
    sizes = before[ends] - before[starts]
    share = np.where(holder[starts] == 0, blocks.n1, blocks.n2) / blocks.total
    log_expected = np.log(blocks.total * (1 - share)) + sizes * np.log(share)
    worthy = np.flatnonzero((holder[starts] >= 0) & (sizes >= SHORTEST_TELLING) & (log_expected < 0))
    lap = 360 / scale.laps
    arcs: list[Arc] = []
    for index in worthy[np.argsort(log_expected[worthy], kind="stable")][: 4 * MOST_TELLING]:
        inside = np.arange(starts[index], ends[index])
        sample = int(holder[starts[index]])
        size = int(sizes[index])
        first, last = (
            scale.position(float(blocks.fractions[block % len(blocks)])) for block in inside[[0, -1]]
        )
        extent = f"at {first}" if first == last else f"from {first} to {last}"
        about = f"{names[sample]}: at least {size:,} in a row\n{extent}"
        angles = blocks.fractions * lap
        solid = _stretches(blocks, inside, (angles - LEAST_ROOM / 2, angles + LEAST_ROOM / 2), lap)
        arc = _arc(sample, size, solid, about, f"{size:,}")
        if all(_apart(arc, other, lap) >= TELLING_APART for other in arcs):
            arcs.append(arc)
    return _at_both_ends(arcs[:MOST_TELLING], scale.laps)


def _room(blocks: Blocks, lap: float) -> tuple[Floats, Floats]:
    """The angles between which each block's observations are drawn."""
    angles = blocks.fractions * lap
    after = np.diff(angles, append=angles[0] + lap)
    room = np.minimum(LEAST_ROOM * np.where(np.minimum(blocks.a, blocks.b) > 0, blocks.sizes, 1), MOST_ROOM)
    return angles - np.minimum(room, 0.45 * np.roll(after, 1)), angles + np.minimum(room, 0.45 * after)


def _stretches(blocks: Blocks, inside: Ints, room: tuple[Floats, Floats], lap: float) -> Stretches:
    """`inside` are neighbouring blocks, counted on past the last where they cross zero."""
    laps, block = np.divmod(inside, len(blocks))
    breaks = np.flatnonzero(np.diff((blocks.fractions[block] + laps) * lap) > EMPTY_GROUND)
    low, high = (side[block] + laps * lap for side in room)
    starts = low[np.append(0, breaks + 1)].tolist()
    ends = high[np.append(breaks, -1)].tolist()
    return [[start, end] for start, end in zip(starts, ends, strict=True)]


def _arc(sample: int, size: int, solid: Stretches, about: str, label: str) -> Arc:
    longest = max(solid, key=lambda stretch: stretch[1] - stretch[0])
    return Arc(sample, size, tuple((start, end) for start, end in solid), about, label, sum(longest) / 2)


def _apart(first: Arc, second: Arc, lap: float) -> float:
    return abs((first.anchor - second.anchor + lap / 2) % lap - lap / 2)


def _at_both_ends(arcs: list[Arc], laps: int) -> list[Arc]:
    return [
        replace(
            arc,
            solid=tuple((start + shift, end + shift) for start, end in arc.solid),
            anchor=arc.anchor + shift,
            moved_from=None if arc.moved_from is None else arc.moved_from + shift,
        )
        for shift in (360 * lap / laps for lap in range(laps))
        for arc in arcs
    ]
