"""Questions about cells that may not mean what they say."""

from typing import NamedTuple

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.doubts import Answer, Doubt
from circruns.reading.dataset import Dataset, Records
from circruns.reading.layout.table import conditions
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.zones import offsets_of, zone_name
from circruns.reading.positions.calms import speed_column
from circruns.reading.positions.filters import CLOCK_FLAG, have_bad_clocks
from circruns.reading.positions.placing import SHORT_PERIOD, SMALL_CODES, Skip
from circruns.reading.texts import matches, pick
from circruns.recipe import AS_WRITTEN
from circruns.units import ANGLES, CUSTOM
from circruns.wording import counted, quoted

FAR_OFF = 1.1  # periods; a little over is an angle that was added to
SLIPPED = 2  # periods; the sum of two angles is less
# With more different values far off than both of these allow, the angles just run on round the circle.
MOST_CODES = 2
MOST_SLIPS = 0.02  # of the values
SHOWN_ROWS = 5
SAMPLED_CELLS = 100_000


class Cells(NamedTuple):
    """Some of the cells of one column, by their indices among its records."""

    records: Records
    indices: Ints

    @property
    def positions(self) -> Floats:
        return self.records.positions[self.indices]

    def where(self, is_chosen: Bools) -> "Cells":
        """Narrows them down, given a mark for each."""
        return Cells(self.records, self.indices[is_chosen])


def cell_doubts(dataset: Dataset, samples: tuple[str, ...]) -> list[Doubt]:
    """The doubts that the cells of these samples raise, and that the recipe has not yet answered."""
    are_directions = dataset.scale.unit in ANGLES
    dataset = dataset.angles or dataset  # the questions are about the cells as they were written
    recipe = dataset.settled
    unit = dataset.scale.unit
    groups = [dataset.names.index(name) for name in samples]
    used, late = [], []
    for records in dataset.records:
        in_samples = records.in_groups(groups)
        if len(indices := np.flatnonzero(in_samples & (records.counts > 0))):
            used.append(Cells(records, indices))
        if len(indices := np.flatnonzero(in_samples & (records.skips == np.int8(Skip.LATE)))):
            late.append(Cells(records, indices))

    doubts = []
    if recipe.visible_only is None:
        doubts.append(_hidden_rows(dataset, used))
    if recipe.bad_clocks is None and not are_directions:
        doubts.append(_bad_clocks(dataset, used))
    if recipe.zone is None and unit == "hours" and not recipe.sun:
        doubts.append(_different_clocks(dataset, used))
    if recipe.wrap is None and late:
        doubts.append(_night_times(dataset, late))
    if recipe.wrap is None and unit in (*ANGLES, CUSTOM):
        doubts.append(_code_or_slip(dataset, used))
    if recipe.calm is None and are_directions:
        doubts.append(_calms(dataset, used))
    return [doubt for doubt in doubts if doubt]


def _count(columns: list[Cells]) -> int:
    return sum(len(cells.indices) for cells in columns)


def _first_places(dataset: Dataset, columns: list[Cells]) -> tuple[int, ...]:
    """The first few rows that hold any of these cells, by their places in the table."""
    indices = np.unique(np.concatenate([cells.indices[:SHOWN_ROWS] for cells in columns]))
    return tuple(dataset.kept[indices[:SHOWN_ROWS]].tolist())


def _hidden_rows(dataset: Dataset, used: list[Cells]) -> Doubt | None:
    if not dataset.table.hidden.any():
        return None
    is_hidden = dataset.table.hidden[dataset.kept]
    hidden = [cells.where(is_hidden[cells.indices]) for cells in used]
    rows = np.unique(np.concatenate([cells.indices for cells in hidden]))
    if len(rows) == 0:
        return None
    return Doubt(
        kind="cells",
        question="Some rows are hidden in your spreadsheet. Leave them out?",
        reason=(
            f"{counted(len(rows), 'row')} of these samples, from {dataset.row_name(rows[0])} on, cannot be "
            "seen there. A filter may be switched on."
        ),
        answers=(
            Answer("Yes, only the rows in sight", {"visible_only": True}),
            Answer("No, use all rows", {"visible_only": False}),
        ),
        places=_first_places(dataset, hidden),
    )


def _bad_clocks(dataset: Dataset, used: list[Cells]) -> Doubt | None:
    """Asks about cameras whose clocks are flagged, unless the user already filters by that flag."""
    table = dataset.table
    is_flagged = have_bad_clocks(table)[dataset.kept]
    flagged = [cells.where(is_flagged[cells.indices]) for cells in used]
    filtered_columns = {condition.column for condition in conditions(table, dataset.settled.where)}
    if _count(flagged) == 0 or table.find(CLOCK_FLAG) in filtered_columns:
        return None
    return Doubt(
        kind="cells",
        question="Some cameras’ clocks may be wrong. Leave their records out?",
        reason=(
            f"Deployments that are marked with {CLOCK_FLAG} gave {counted(_count(flagged), 'record')} of "
            "these samples. A clock that is hours off moves them all, and can show a difference that is not "
            "there."
        ),
        answers=(
            Answer("Yes, leave them out", {"bad_clocks": "skip"}),
            Answer("No, their times are right", {"bad_clocks": "keep"}),
        ),
        places=_first_places(dataset, flagged),
    )


def _different_clocks(dataset: Dataset, used: list[Cells]) -> Doubt | None:
    """Asks about stamps that name several offsets from UTC. It shows one row for each."""
    offsets, indices = [], []
    for cells in used:
        written = offsets_of(cells.records.column, cells.records.cells)
        if written is not None:
            with_offset = cells.where(~np.isnan(written[cells.indices]))
            offsets.append(written[with_offset.indices])
            indices.append(with_offset.indices)
    if not offsets:
        return None
    zones, first_uses, uses = np.unique(np.concatenate(offsets), return_index=True, return_counts=True)
    if len(zones) < 2:
        return None
    names = [zone_name(zone) for zone in zones[np.argsort(-uses, kind="stable")]]
    if any(matches(cells.records.cells[:SAMPLED_CELLS], "Z$").any() for cells in used):
        names.sort(key=lambda name: name == "UTC")  # last, since Z is nobody's local time
    conversions = [Answer(f"Yes, convert to {name}", {"zone": name}) for name in names[:2]]
    examples = np.concatenate(indices)[first_uses[:SHOWN_ROWS]]
    return Doubt(
        kind="cells",
        question="The times are on different clocks. Put them all on one?",
        reason=(
            f"The stamps name {' and '.join(names[:4])}. At one place, as with summer time, the same moment "
            "then reads as different times. At places far apart, each local time may be what you want."
        ),
        answers=(*conversions, Answer("No, keep the times as written", {"zone": AS_WRITTEN})),
        places=tuple(dataset.kept[examples].tolist()),
    )


def _night_times(dataset: Dataset, late: list[Cells]) -> Doubt:
    """Asks about times such as 25:30."""
    records = late[0].records
    first = int(late[0].indices[0])
    hour, minute = divmod(round((records.positions[first] - 24) * 60), 60)
    written = quoted(records.cells[first].as_py())
    times = counted(_count(late), "time")
    return Doubt(
        kind="cells",
        question=f"Does {written} mean {hour:02d}:{minute:02d} the next morning?",
        reason=f"The data have {times} past 24:00, from {dataset.row_name(first)} on.",
        answers=(
            Answer("Yes, these are night times", {"wrap": True}),
            Answer("No, skip them as mistakes", {"wrap": False}),
        ),
        places=_first_places(dataset, late),
    )


def _code_or_slip(dataset: Dataset, used: list[Cells]) -> Doubt | None:
    """Asks about the commonest odd value if any recurs, as a code does, or else about those very far off."""
    period = dataset.scale.full_period
    odd, uses = _odd_values(np.concatenate([cells.positions for cells in used]), period)
    slips = odd[np.abs(odd) > SLIPPED * period].tolist()
    if (uses > 1).any():
        doubted = [float(odd[uses.argmax()])]
        question = f"Does {doubted[0]:g} mean “no data”?"
        finding = f"It occurs {uses.max():,} times and lies off the circle."
    elif slips:
        doubted = slips
        question = f"Is {doubted[0]:g} a slip of the pen?"
        finding = "It lies far off the circle."
        if len(slips) > 1:
            finding = f"It lies far off the circle, as do {len(slips) - 1:,} more."
    else:
        return None
    leave_out = f"Yes, leave out {doubted[0]:g}" if len(doubted) == 1 else "Yes, leave out those"
    missing = (*dataset.settled.missing, *(f"{value:.12g}" for value in doubted))
    return Doubt(
        kind="cells",
        question=question,
        reason=f"{finding} As a value it would count as {doubted[0] % period:g}.",
        answers=(Answer(leave_out, {"missing": missing}), Answer("No, it is a value", {"wrap": True})),
        places=_first_places(dataset, [cells.where(np.isin(cells.positions, doubted)) for cells in used]),
    )


def _odd_values(values: Floats, period: float) -> tuple[Floats, Ints]:
    """The different values that may be codes or slips, in ascending order, and how often each occurs."""
    off_circle, uses = np.unique(values[(values < 0) | (values > period)], return_counts=True)
    is_odd = np.abs(off_circle) > FAR_OFF * period
    if is_odd.sum() > max(MOST_CODES, MOST_SLIPS * len(values)):
        is_odd[:] = False
    has_one_negative = (off_circle < 0).sum() == 1
    if has_one_negative and period > SHORT_PERIOD:
        is_odd |= np.isin(off_circle, SMALL_CODES)
    return off_circle[is_odd], uses[is_odd]


def _calms(dataset: Dataset, used: list[Cells]) -> Doubt | None:
    """Asks about direction 0 at speed 0."""
    calms = []
    speed_named = ""
    for cells in used:
        if not (cells.positions == 0).any():
            continue
        speed = speed_column(dataset.table, cells.records.column)
        if speed is None:
            continue
        speeds = plain_numbers(pick(dataset.table.columns[speed], dataset.kept[cells.indices]))
        at_rest = cells.where(speeds == 0)
        at_rest_and_zero = at_rest.where(at_rest.positions == 0)
        # Where most rows at rest have some other direction, the zeros among them are real too.
        if len(at_rest_and_zero.indices) > len(at_rest.indices) / 2:
            calms.append(at_rest_and_zero)
            speed_named = speed
    if not calms:
        return None
    return Doubt(
        kind="cells",
        question="Does direction 0 at speed 0 mean “no direction”?",
        reason=(
            f"In {counted(_count(calms), 'row')}, both the direction and {quoted(speed_named)} are 0. "
            "Instruments often write that when nothing moves, and it would count as north."
        ),
        answers=(
            Answer("Yes, leave those rows out", {"calm": "skip"}),
            Answer("No, they point north", {"calm": "keep"}),
        ),
        places=_first_places(dataset, calms),
    )
