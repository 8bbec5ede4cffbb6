"""Cells that may not mean what they say."""

from collections.abc import Iterable

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.doubts import Answer, Doubt
from circruns.reading.dataset import RECALCULATE, Dataset, Records
from circruns.reading.layout.table import Table, conditions
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import FORMULAS
from circruns.reading.notations.vocabulary import word_set, words_of
from circruns.reading.notations.zones import offsets_of, zone_name
from circruns.reading.notes import Notes
from circruns.reading.positions.filters import CLOCK_FLAG, have_bad_clocks
from circruns.reading.positions.placing import SHORT_PERIOD, Skip
from circruns.reading.texts import matches, pick
from circruns.recipe import AS_WRITTEN
from circruns.units import ANGLES, CUSTOM, Scale
from circruns.wording import counted, listed, quoted

Cells = list[tuple[Records, Ints]]

FAR_OFF = 1.1  # periods; a little over is an angle that was added to
MOST_CODES = 2  # with more different values out there, the angles just run on round the circle
SLIPS = 0.02  # of the values, in a long column
SLIPPED = 2  # periods; the sum of two angles is less
SMALL_CODES = (-1, -9)
SHOWN_ROWS = 5
SAMPLED_CELLS = 100_000
# What values would be if they kept within so small a part of the circle.
SMALLER_UNITS = {"degrees": ("radians", 6.3), "hours": ("fractions of a day", 1)}
FEWEST_IN_A_FILE = 5

SPEED_WORDS = word_set(
    "speed spd ws wspd windspeed velocity vel sog geschwindigkeit windgeschwindigkeit vitesse velocidad "
    "velocidade velocità snelheid windsnelheid"
)


def cell_doubts(dataset: Dataset, samples: tuple[str, ...]) -> list[Doubt]:
    """Only the cells of these samples count."""
    are_directions, dataset = dataset.scale.unit in ANGLES, dataset.angles or dataset
    groups = [dataset.names.index(name) for name in samples]
    recipe, unit = dataset.settled, dataset.scale.unit
    own = [(records, records.of_groups(groups)) for records in dataset.records]
    used = _picked((records, cells & (records.counts > 0)) for records, cells in own)
    late = _picked((records, cells & (records.skips == np.int8(Skip.LATE))) for records, cells in own)
    doubts = (
        _hidden(dataset, used) if recipe.visible_only is None else None,
        _bad_clocks(dataset, used) if not are_directions and recipe.bad_clocks is None else None,
        _clocks(dataset, used) if unit == "hours" and recipe.zone is None and not recipe.sun else None,
        _night_times(dataset, late) if late and recipe.wrap is None else None,
        _code(dataset, used) if unit in (*ANGLES, CUSTOM) and recipe.wrap is None else None,
        _calms(dataset, used) if are_directions and recipe.calm is None else None,
    )
    return [doubt for doubt in doubts if doubt]


def _picked(masks: Iterable[tuple[Records, Bools]]) -> Cells:
    return [(records, np.flatnonzero(mask)) for records, mask in masks if mask.any()]


def _places(dataset: Dataset, cells: Cells) -> tuple[int, ...]:
    """Of the first few, among the rows of the table."""
    indices = np.unique(np.concatenate([indices[:SHOWN_ROWS] for _, indices in cells]))
    return tuple(dataset.kept[indices[:SHOWN_ROWS]].tolist())


def _hidden(dataset: Dataset, used: Cells) -> Doubt | None:
    if not dataset.table.hidden.any():
        return None
    hidden = dataset.table.hidden[dataset.kept]
    rows = np.unique(np.concatenate([indices[hidden[indices]] for _, indices in used]))
    if len(rows) == 0:
        return None
    return Doubt(
        "cells",
        "Some rows are hidden in your spreadsheet. Leave them out?",
        f"{counted(len(rows), 'row')} of these samples, from {dataset.row_name(rows[0])} on, cannot be seen "
        "there. A filter may be switched on.",
        (
            Answer("Yes, only the rows in sight", {"visible_only": True}),
            Answer("No, use all rows", {"visible_only": False}),
        ),
        places=_places(dataset, [(records, indices[hidden[indices]]) for records, indices in used]),
    )


def _bad_clocks(dataset: Dataset, used: Cells) -> Doubt | None:
    table = dataset.table
    is_flagged = have_bad_clocks(table)[dataset.kept]
    flagged = [(records, indices[is_flagged[indices]]) for records, indices in used]
    count = sum(len(indices) for _, indices in flagged)
    is_asked_for = any(
        each.column == table.find(CLOCK_FLAG) for each in conditions(table, dataset.settled.where)
    )
    if count == 0 or is_asked_for:
        return None
    return Doubt(
        "cells",
        "Some cameras’ clocks may be wrong. Leave their records out?",
        f"Deployments that are marked with {CLOCK_FLAG} gave {counted(count, 'record')} of these samples. A "
        "clock that is hours off moves them all, and can show a difference that is not there.",
        (
            Answer("Yes, leave them out", {"bad_clocks": "skip"}),
            Answer("No, their times are right", {"bad_clocks": "keep"}),
        ),
        places=_places(dataset, flagged),
    )


def _clocks(dataset: Dataset, used: Cells) -> Doubt | None:
    found = [(offsets_of(records.column, records.cells), indices) for records, indices in used]
    stamped = [(offsets, indices) for offsets, indices in found if offsets is not None]
    if not stamped:
        return None
    offsets = np.concatenate([own[indices] for own, indices in stamped])
    indices = np.concatenate([indices for _, indices in stamped])[~np.isnan(offsets)]
    zones, firsts, counts = np.unique(offsets[~np.isnan(offsets)], return_index=True, return_counts=True)
    if len(zones) < 2:
        return None
    names = [zone_name(zone) for zone in zones[np.argsort(-counts, kind="stable")]]
    if any(matches(records.cells[:SAMPLED_CELLS], "Z$").any() for records, _ in used):
        names.sort(key=lambda name: name == "UTC")  # which then is nobody's local time
    return Doubt(
        "cells",
        "The times are on different clocks. Put them all on one?",
        f"The stamps name {' and '.join(names[:4])}. At one place, as with summer time, the same moment then "
        "reads as different times. At places far apart, each local time may be what you want.",
        (
            *(Answer(f"Yes, convert to {name}", {"zone": name}) for name in names[:2]),
            Answer("No, keep the times as written", {"zone": AS_WRITTEN}),
        ),
        places=tuple(dataset.kept[indices[firsts[:SHOWN_ROWS]]].tolist()),
    )


def _night_times(dataset: Dataset, late: Cells) -> Doubt:
    records, first = late[0][0], int(late[0][1][0])
    minutes, count = round((records.positions[first] - 24) * 60), sum(len(indices) for _, indices in late)
    meant = f"{minutes // 60:02d}:{minutes % 60:02d}"
    return Doubt(
        "cells",
        f"Does {quoted(records.cells[first].as_py())} mean {meant} the next morning?",
        f"The data have {counted(count, 'time')} past 24:00, from {dataset.row_name(first)} on.",
        (
            Answer("Yes, these are night times", {"wrap": True}),
            Answer("No, skip them as mistakes", {"wrap": False}),
        ),
        places=_places(dataset, late),
    )


def _code(dataset: Dataset, used: Cells) -> Doubt | None:
    period = dataset.scale.full_period
    values: Floats = np.concatenate([records.positions[indices] for records, indices in used])
    outside, counts = np.unique(values[(values < 0) | (values > period)], return_counts=True)
    is_far = np.abs(outside) > FAR_OFF * period
    is_odd = is_far & (is_far.sum() <= max(MOST_CODES, SLIPS * len(values)))
    if (outside < 0).sum() == 1 and period > SHORT_PERIOD:
        is_odd |= np.isin(outside, SMALL_CODES)
    if (is_odd & (counts > 1)).any():
        most = int(np.argmax(counts * is_odd))
        odd, question = [float(outside[most])], f"Does {outside[most]:g} mean “no data”?"
        reason = f"It occurs {counts[most]:,} times and lies off the circle."
    elif odd := outside[is_odd & (np.abs(outside) > SLIPPED * period)].tolist():
        question = f"Is {odd[0]:g} a slip of the pen?"
        reason = "It lies far off the circle."
        if len(odd) > 1:
            reason = f"It lies far off the circle, as do {len(odd) - 1:,} more."
    else:
        return None
    missing = (*dataset.settled.missing, *(f"{value:.12g}" for value in odd))
    return Doubt(
        "cells",
        question,
        f"{reason} As a value it would count as {odd[0] % period:g}.",
        (
            Answer(f"Yes, leave out {f'{odd[0]:g}' if len(odd) == 1 else 'those'}", {"missing": missing}),
            Answer("No, it is a value", {"wrap": True}),
        ),
        places=_places(dataset, [(r, indices[np.isin(r.positions[indices], odd)]) for r, indices in used]),
    )


def _calms(dataset: Dataset, used: Cells) -> Doubt | None:
    calms: Cells = []
    name = None
    for records, indices in used:
        if (records.positions[indices] == 0).any() and (speed := speed_column(dataset.table, records.column)):
            is_still = plain_numbers(pick(dataset.table.columns[speed], dataset.kept[indices])) == 0
            is_zero = records.positions[indices][is_still] == 0
            # Where most rows at rest have some other direction, the zeros among them are real too.
            if 2 * is_zero.sum() > len(is_zero):
                calms.append((records, indices[is_still][is_zero]))
                name = speed
    if name is None:
        return None
    count = sum(len(indices) for _, indices in calms)
    return Doubt(
        "cells",
        "Does direction 0 at speed 0 mean “no direction”?",
        f"In {counted(count, 'row')}, both the direction and {quoted(name)} are 0. Instruments often "
        "write that when nothing moves, and it would count as north.",
        (
            Answer("Yes, leave those rows out", {"calm": "skip"}),
            Answer("No, they point north", {"calm": "keep"}),
        ),
        places=_places(dataset, calms),
    )


def note_oddities(records: list[Records], table: Table, scale: Scale, notes: Notes) -> None:
    """What is worth saying about the cells, but not worth a question."""
    if uncalculated := [name for name, p in table.profiles.items() if any(f in p.cells for f in FORMULAS)]:
        notes.guesses.append(
            f"The formulas in {listed(uncalculated, 4)} were never calculated, so they were not used. "
            f"{RECALCULATE}"
        )
    if scale.unit not in (*ANGLES, CUSTOM):
        return
    period = scale.full_period
    outside = np.concatenate(
        [r.positions[((r.positions < 0) | (r.positions >= period)) & (r.counts > 0)] for r in records]
    )
    negative = outside[outside < 0]
    if len(outside):
        example = outside[np.abs(outside).argmax()]
        note = (
            f"{counted(len(outside), 'value')} below 0 or from {period:.4g} up wrapped round the circle: "
            f"{example:g} is {example % period:g}."
        )
        (notes.guesses if abs(example) > 1.5 * period else notes.facts).append(note)
    if (
        len(negative)
        and negative[0] in SMALL_CODES
        and (negative == negative[0]).all()
        and period > SHORT_PERIOD
    ):
        notes.guesses.append(
            f"{negative[0]:g} was read as a value. If it means “no data”, enter it as a missing code."
        )
    if any(matches(r.cells[:1000], r"^-?\d+,\d+$").any() for r in records):
        notes.facts.append("Commas between digits were read as decimal marks: 10,5 is 10.5.")


def note_other_units(records: Records, table: Table, scale: Scale, notes: Notes) -> None:
    """Files that were made apart may hold different units under one header, and would then seem to differ."""
    if not table.parts or scale.unit not in SMALLER_UNITS:
        return
    unit, reach = SMALLER_UNITS[scale.unit]
    small = []
    for part, span in table.parts_with_spans:
        values = records.positions[span][records.counts[span] > 0]
        if len(values) >= FEWEST_IN_A_FILE and np.abs(values).max() <= reach:
            small.append(part.name)
    if small and np.abs(records.positions[records.counts > 0]).max() > 2 * reach:
        notes.guesses.append(
            f"The values of {listed(small, 3)} are small enough to be {unit}, unlike the others. All were "
            f"read as {scale.steps}, so check that they share one unit."
        )


def speed_column(table: Table, values: str) -> str | None:
    """The speed that goes with a direction: the one whose header has most in common with it."""
    speeds = [
        p
        for p in table.profiles.values()
        if p.words & SPEED_WORDS and p.kind == "number" and p.name != values
    ]
    speeds = [
        p
        for p in speeds
        if not p.words & {"accuracy", "error", "sd"} and ("wind" in p.words) <= _is_wind(values)
    ]
    return max(speeds, key=lambda p: len(p.words & words_of(values))).name if speeds else None


def _is_wind(header: str) -> bool:
    return "wind" in header.lower() or words_of(header) <= word_set("wd wdir dir direction deg degrees")


def calms(table: Table, values: str, positions: Floats) -> Bools:
    """The rows with direction 0 at speed 0, which loggers write when there is no direction."""
    speed = speed_column(table, values)
    return (
        (positions == 0) & (plain_numbers(table.columns[speed]) == 0)
        if speed
        else np.zeros(len(positions), dtype=bool)
    )
