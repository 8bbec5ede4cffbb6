"""A table and its column roles to a dataset."""

from dataclasses import replace
from itertools import compress

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.cell_doubts import calms, note_oddities, note_other_units
from circruns.reading.dataset import Dataset, Records
from circruns.reading.files import limits
from circruns.reading.layout.header_and_footer import footer_rows
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notes import Notes
from circruns.reading.positions.carrying import with_entries_carried_down
from circruns.reading.positions.clocks import clock_shifts, stay_in_utc
from circruns.reading.positions.counts import read_counts
from circruns.reading.positions.cycles import note_meaning, note_suggestion, scale_of_time
from circruns.reading.positions.filters import filter_rows
from circruns.reading.positions.group_labels import NO_GROUP, note_likely_typos, read_groups, renamed
from circruns.reading.positions.notation import Notation, settle_notation
from circruns.reading.positions.placing import KEPT, Skip, read_positions, with_joined_values
from circruns.reading.positions.references import references
from circruns.reading.positions.sun import by_the_sun, is_time_in_radians
from circruns.reading.roles.roles import Roles
from circruns.reading.stacking import check_every_part_has, note_date_orders
from circruns.reading.texts import filled
from circruns.recipe import Recipe
from circruns.units import CUSTOM, Cycle, Scale

IN_UTC = (
    "The times are in UTC, which may be hours from the local time. To convert them, name the time zone "
    "(under More, or by --zone)."
)


def extract(table: Table, roles: Roles, recipe: Recipe) -> Dataset:
    notes = Notes()
    notes.extend(table.notes)
    notes.extend(roles.notes)
    table = with_entries_carried_down(with_joined_values(table, roles, notes), roles, recipe, notes)
    # The whole column settles the notation and the labels, so a filter cannot change how a cell is read.
    profiles = [table.profiles[name] for name in roles.value_columns]
    notation = settle_notation(profiles, [table.columns[p.name] for p in profiles], recipe, notes)
    kept = filter_rows(table, recipe, notes)
    rows = table if len(kept) == len(table.rows) else table.select(kept)
    check_every_part_has(rows, roles)
    if notation.date_order and not recipe.date_order:
        note_date_orders(rows, roles.value_columns, notation.date_order, notes)
    if not roles.count and roles.layout != "counts":
        limits.check_observations(sum(filled(rows.columns[name]).sum() for name in roles.value_columns))

    footer = footer_rows(table, roles.value_columns, roles.group, notes)[kept]
    records = [_records(rows, name, notation, footer, notes) for name in roles.value_columns]
    origins = references(table, roles, notation, recipe, notes)[kept] if recipe.relative_to else None
    scale = _scale(notation, roles, recipe, notes)
    records = [_adjusted(r, rows, origins, recipe) for r in records]
    if scale.unit == "hours":
        records = [_timed(r, table, kept, 24 / notation.scale.full_period, recipe, notes) for r in records]
    if scale.unit == "hours" and not (scale.is_solar or scale.is_relative):
        scale = replace(scale, is_utc=stay_in_utc(table, roles.value_columns, kept, recipe))
    if scale.is_utc and recipe.zone is None:
        notes.guesses.append(IN_UTC)
    if roles.presence:
        is_absent = (plain_numbers(rows.columns[roles.presence]) == 0) & (records[0].skips == KEPT)
        records[0] = replace(records[0], skips=np.where(is_absent, np.int8(Skip.ABSENT), records[0].skips))
    names = list(roles.sample_columns)
    if roles.layout == "long" and not roles.group:
        names, records[0] = [roles.values], _with_counts(records[0], rows, roles.count, recipe)
    elif roles.layout == "long":
        every, groups = read_groups(table, roles, recipe, notes)
        records[0] = _with_counts(records[0], rows, roles.count, recipe)
        values_of_each = np.bincount(groups[kept][records[0].skips == KEPT] + 1, minlength=len(every) + 1)[1:]
        note_likely_typos(every, groups, set(compress(every, values_of_each)), notes)
        names, records[0] = _grouped(records[0], every, groups[kept])
    elif roles.layout == "wide":
        records = [_sample_column(column, rows, group) for group, column in enumerate(records)]
    else:
        records = [_count_column(records[0], rows, name, group, recipe) for group, name in enumerate(names)]

    new_names = dict(zip(names, renamed(names, recipe.rename), strict=True))
    records = [_finished(r, new_names) for r in records]
    limits.check_observations(sum(float(r.counts.sum(dtype=np.float64)) for r in records))
    note_oddities(records, table, scale, notes)
    note_other_units(records[0], rows, scale, notes)
    settled = _settled(recipe, roles, notation, table)
    names = list(dict.fromkeys(new_names.values()))
    dataset = Dataset(
        names, new_names, records, scale, roles, settled, notes, table, kept, notation.is_assumed
    )
    if recipe.angles_of:
        note_meaning(table, roles.values, notation.scale, recipe.angles_of, recipe.period, notes)
    elif recipe.angles_of is None and scale.can_run_anticlockwise:
        note_suggestion(table, roles.values, notes)
    return _as_times(dataset, recipe.angles_of) if recipe.angles_of and not scale.is_solar else dataset


def _as_times(angles: Dataset, cycle: Cycle) -> Dataset:
    if cycle == "year" and angles.reference:
        raise InputError(
            "Times of year cannot be measured from a reference. Take the angles for phases of another cycle."
        )
    scale = scale_of_time(angles.scale, cycle, angles.settled.period)
    factor = scale.full_period / angles.scale.full_period
    records = [
        replace(
            own,
            positions=own.positions * factor % scale.full_period,
            references=None if own.references is None else own.references * factor,
        )
        for own in angles.records
    ]
    return replace(angles, records=records, scale=scale, angles=angles)


def _scale(notation: Notation, roles: Roles, recipe: Recipe, notes: Notes) -> Scale:
    scale = replace(notation.scale, is_relative=bool(recipe.relative_to))
    if not recipe.sun:
        return scale
    is_time = scale.unit == "hours" or is_time_in_radians(roles.values, scale.unit)
    if recipe.angles_of != "day" and (recipe.angles_of or not is_time):
        notes.guesses.append(
            "The values are no times of day, so the place serves only to tell day from night."
        )
        return scale
    if recipe.relative_to:
        raise InputError("Sun time is measured from the sun already. Leave out either it or the reference.")
    return Scale("hours", 24, scale.axial, is_solar=True)


def _timed(
    records: Records, table: Table, kept: Ints, to_hours: float, recipe: Recipe, notes: Notes
) -> Records:
    """On the clock of the zone, and by the sun."""
    if not (recipe.zone or recipe.sun):
        return records
    hours = np.full(len(table.rows), np.nan)  # all the dates settle the order of day and month
    hours[kept] = records.positions * to_hours
    on_clock = (hours + clock_shifts(table, records.column, hours, recipe, notes))[kept]
    if not recipe.sun:
        return replace(records, positions=on_clock)
    sun = by_the_sun(table, records.column, hours, recipe, notes)
    skips = np.where(records.skips == KEPT, sun.skips[kept], records.skips).astype(np.int8)
    return replace(
        records, positions=on_clock, references=on_clock - sun.times[kept], skips=skips, light=sun.light[kept]
    )


def _adjusted(records: Records, table: Table, origins: Floats | None, recipe: Recipe) -> Records:
    positions, skips = records.positions, records.skips
    if recipe.calm == "skip":
        skips = np.where(calms(table, records.column, positions) & (skips == KEPT), np.int8(Skip.CALM), skips)
    if origins is not None:
        skips = np.where(np.isnan(origins) & (skips == KEPT), np.int8(Skip.NO_REFERENCE), skips)
    return replace(records, skips=skips, references=origins)


def _finished(records: Records, new_names: dict[str, str]) -> Records:
    """With groups of one name pooled, and skipped cells counting for nothing."""
    place = {name: index for index, name in enumerate(dict.fromkeys(new_names.values()))}
    groups = records.groups
    if len(place) < len(new_names):
        groups = np.array([*(place[name] for name in new_names.values()), NO_GROUP])[groups]
    return replace(records, groups=groups, counts=records.counts * (records.skips == KEPT))


def _settled(recipe: Recipe, roles: Roles, notation: Notation, table: Table) -> Recipe:
    own_period = notation.scale.full_period if notation.scale.unit == CUSTOM else None
    return replace(
        recipe,
        layout="across" if table.tallied else roles.layout,
        values=None if table.is_worked_out(roles.values) else roles.values or None,
        bearing_of=roles.points or None,
        trials=table.trials.columns if table.trials else None,
        finer=roles.finer or recipe.finer,
        group=roles.group if roles.layout == "long" else None,
        count=roles.count or recipe.count,
        unit=None if notation.unit == CUSTOM else notation.unit,
        period=recipe.period if recipe.angles_of else own_period,
        clock=notation.clock or (recipe.clock if roles.reference else None),
        date_order=notation.date_order or recipe.date_order,
    )


def _records(table: Table, name: str, notation: Notation, footer: Bools, notes: Notes) -> Records:
    positions, skips = read_positions(table.columns[name], notation, notes)
    skips[table.overlong] = Skip.OVERLONG
    skips[footer] = np.where(skips[footer] == Skip.BLANK, Skip.BLANK, Skip.SUMMARY)
    ones = np.ones(len(skips), dtype=np.int32)
    return Records(name, table.columns[name], table.rows, 0 * ones, positions, ones, skips)


def _sample_column(records: Records, table: Table, group: int) -> Records:
    # Blank cells after a column's last value only pad it to the length of the longest.
    is_entered, kept = ~np.isin(records.skips, (Skip.BLANK, Skip.SUMMARY)), records.skips != Skip.BLANK
    for span in table.spans:
        kept[span] |= np.logical_or.accumulate(is_entered[span][::-1])[::-1]
    return replace(
        records, groups=records.groups + group, counts=records.counts * kept, skips=records.skips * kept
    )


def _with_counts(records: Records, table: Table, name: str, recipe: Recipe) -> Records:
    if not name:
        return records
    counted_rows = np.flatnonzero(records.skips != Skip.SUMMARY)
    counts = np.zeros(len(table.rows))
    counts[counted_rows] = read_counts(table, name, counted_rows, recipe.decimal)
    limits.check_observations(np.nansum(counts[records.skips == KEPT]))
    skips = np.where(np.isnan(counts) & (records.skips == KEPT), Skip.NO_COUNT, records.skips)
    return replace(
        records, counts=np.nan_to_num(counts).clip(max=limits.OBSERVATIONS).astype(np.int32), skips=skips
    )


def _count_column(shared: Records, table: Table, name: str, group: int, recipe: Recipe) -> Records:
    records = _with_counts(shared, table, name, recipe)
    # In a table of frequencies an empty cell is a zero.
    skips = np.where(
        (records.skips == Skip.NO_COUNT) & ~filled(table.columns[name]), Skip.NONE, records.skips
    )
    return replace(records, groups=records.groups + group, skips=skips)


def _grouped(records: Records, names: list[str], groups: Ints) -> tuple[list[str], Records]:
    skips = records.skips.copy()
    skips[(groups == NO_GROUP) & (skips == KEPT)] = Skip.NO_GROUP
    rows = np.bincount(groups + 1, minlength=len(names) + 1)[1:]
    unread = np.bincount(groups[skips > 0] + 1, minlength=len(names) + 1)[1:]
    # A label whose only row has no value is a footnote, not a group. Its row stays listed as skipped.
    real = (rows > 1) | (rows > unread)
    if not real.all():
        groups = np.append(np.where(real, np.cumsum(real) - 1, NO_GROUP), NO_GROUP)[groups]
    return list(compress(names, real)), replace(records, groups=groups, skips=skips)
