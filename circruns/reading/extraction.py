"""The last stage: a table and the roles of its columns to a dataset."""

from dataclasses import replace

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.cell_notes import note_oddities
from circruns.reading.dataset import Dataset, Records
from circruns.reading.files import limits
from circruns.reading.layout.header_and_footer import footer_rows
from circruns.reading.layout.table import Table
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notes import Notes
from circruns.reading.positions.calms import calm_rows
from circruns.reading.positions.carrying import with_entries_carried_down
from circruns.reading.positions.clocks import clock_shifts, stay_in_utc
from circruns.reading.positions.counts import read_counts
from circruns.reading.positions.cycles import note_meaning, note_suggestion, scale_of_time
from circruns.reading.positions.filters import filter_rows
from circruns.reading.positions.group_labels import (
    NO_GROUP,
    note_likely_typos,
    read_groups,
    renamed,
    tally_groups,
)
from circruns.reading.positions.notation import Notation, settle_notation
from circruns.reading.positions.placing import KEPT, Skip, read_positions
from circruns.reading.positions.references import read_references
from circruns.reading.positions.split_values import with_joined_values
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
    """Reads the positions, groups and counts of the rows that the recipe keeps.

    Here `table` has all the rows, and `rows` only those that are kept. The whole table settles the notation
    and the labels, so that a filter cannot change how a cell is read.
    """
    notes = table.notes.copy()
    notes.extend(roles.notes)
    table = with_joined_values(table, roles, notes)
    table = with_entries_carried_down(table, roles, recipe, notes)
    profiles = [table.profiles[name] for name in roles.value_columns]
    cells = [table.columns[name] for name in roles.value_columns]
    notation = settle_notation(profiles, cells, recipe, notes)

    kept = filter_rows(table, recipe, notes)
    rows = table if len(kept) == len(table.rows) else table.select(kept)
    _check_rows(rows, roles, notation, recipe, notes)

    columns, scale = _read_values(table, rows, kept, notation, roles=roles, recipe=recipe, notes=notes)
    if roles.layout == "long":
        labels, grouped = _long_samples(
            columns[0], table, rows, kept, roles=roles, recipe=recipe, notes=notes
        )
        columns = [grouped]
    elif roles.layout == "wide":
        labels = list(roles.sample_columns)
        columns = [_sample_of_values(records, rows, group) for group, records in enumerate(columns)]
    else:
        labels = list(roles.sample_columns)
        columns = [
            _sample_of_counts(columns[0], rows, name, group, recipe) for group, name in enumerate(labels)
        ]

    new_names = dict(zip(labels, renamed(labels, recipe.rename), strict=True))
    names = list(dict.fromkeys(new_names.values()))
    columns = [_with_final_groups_and_counts(records, new_names, names) for records in columns]
    limits.check_observations(sum(float(records.counts.sum(dtype=np.float64)) for records in columns))
    note_oddities(columns, table, rows, scale, notes)
    dataset = Dataset(
        names=names,
        new_names=new_names,
        records=columns,
        scale=scale,
        roles=roles,
        settled=_settled(recipe, roles, notation, table),
        notes=notes,
        table=table,
        kept=kept,
        is_unit_assumed=notation.is_assumed,
    )
    if recipe.angles_of:
        note_meaning(table, roles.values, notation.scale, recipe.angles_of, recipe.period, notes)
        return dataset if scale.is_solar else _as_times(dataset, recipe.angles_of)
    if recipe.angles_of is None and scale.can_run_anticlockwise:
        note_suggestion(table, roles.values, notes)
    return dataset


def _check_rows(rows: Table, roles: Roles, notation: Notation, recipe: Recipe, notes: Notes) -> None:
    """Checks that stacked files agree, and that there are not too many values, before any cell is read."""
    check_every_part_has(rows, roles)
    if notation.date_order and not recipe.date_order:
        note_date_orders(rows, roles.value_columns, notation.date_order, notes)
    if not roles.count and roles.layout != "counts":
        limits.check_observations(sum(filled(rows.columns[name]).sum() for name in roles.value_columns))


# The positions.


def _read_values(
    table: Table, rows: Table, kept: Ints, notation: Notation, *, roles: Roles, recipe: Recipe, notes: Notes
) -> tuple[list[Records], Scale]:
    """The records of each column of values, with any reference, zone or sun time applied, and their scale."""
    is_summary = footer_rows(table, roles.value_columns, roles.group, notes)[kept]
    columns = [_read_column(rows, name, notation, is_summary, notes) for name in roles.value_columns]
    if recipe.calm == "skip":
        columns = [_without_calms(records, rows) for records in columns]
    if recipe.relative_to:
        references = read_references(table, roles, notation, recipe, notes)[kept]
        columns = [_measured_from(records, references) for records in columns]
    scale = _scale(notation, roles, recipe, notes)
    if scale.unit == "hours" and (recipe.zone or recipe.sun):
        columns = [_in_zone_or_sun_time(records, table, kept, notation, recipe, notes) for records in columns]
    if scale.unit == "hours" and not (scale.is_solar or scale.is_relative):
        scale = replace(scale, is_utc=stay_in_utc(table, roles.value_columns, kept, recipe))
    if scale.is_utc and recipe.zone is None:
        notes.guesses.append(IN_UTC)
    return columns, scale


def _read_column(rows: Table, name: str, notation: Notation, is_summary: Bools, notes: Notes) -> Records:
    """The records of one column of values, all in group 0 and counting once so far."""
    positions, skips = read_positions(rows.columns[name], notation, notes)
    skips[rows.overlong] = Skip.OVERLONG
    skips[is_summary & (skips != np.int8(Skip.BLANK))] = Skip.SUMMARY
    return Records(
        column=name,
        cells=rows.columns[name],
        rows=rows.rows,
        groups=np.zeros(len(skips), dtype=np.int32),
        positions=positions,
        counts=np.ones(len(skips), dtype=np.int32),
        skips=skips,
    )


def _skipping(records: Records, is_skipped: Bools, reason: Skip) -> Records:
    """Skips the marked cells. One that is skipped already keeps its first reason."""
    skips = np.where(is_skipped & (records.skips == KEPT), np.int8(reason), records.skips)
    return replace(records, skips=skips)


def _without_calms(records: Records, rows: Table) -> Records:
    return _skipping(records, calm_rows(rows, records.column, records.positions), Skip.CALM)


def _measured_from(records: Records, references: Floats) -> Records:
    records = replace(records, references=references)
    return _skipping(records, np.isnan(references), Skip.NO_REFERENCE)


def _scale(notation: Notation, roles: Roles, recipe: Recipe, notes: Notes) -> Scale:
    """The circle of the values, once a reference or the sun is taken into account."""
    scale = replace(notation.scale, is_relative=bool(recipe.relative_to))
    if not recipe.sun:
        return scale
    if recipe.angles_of:
        are_times_of_day = recipe.angles_of == "day"
    else:
        are_times_of_day = scale.unit == "hours" or is_time_in_radians(roles.values, scale.unit)
    if not are_times_of_day:
        notes.guesses.append(
            "The values are no times of day, so the place serves only to tell day from night."
        )
        return scale
    if recipe.relative_to:
        raise InputError("Sun time is measured from the sun already. Leave out either it or the reference.")
    return Scale("hours", 24, scale.axial, is_solar=True)


def _in_zone_or_sun_time(
    records: Records, table: Table, kept: Ints, notation: Notation, recipe: Recipe, notes: Notes
) -> Records:
    """Puts the positions on the clock of the recipe's zone. For sun time they get references as well."""
    # The whole table is passed on, since all its dates settle the order of day and month.
    hours = np.full(len(table.rows), np.nan)
    hours[kept] = records.positions * (24 / notation.scale.full_period)
    on_clock = (hours + clock_shifts(table, records.column, hours, recipe, notes))[kept]
    if not recipe.sun:
        return replace(records, positions=on_clock)
    sun = by_the_sun(table, records.column, hours, recipe, notes)
    return replace(
        records,
        positions=on_clock,
        references=on_clock - sun.times[kept],
        skips=np.where(records.skips == KEPT, sun.skips[kept], records.skips).astype(np.int8),
        light=sun.light[kept],
    )


def _as_times(angles: Dataset, cycle: Cycle) -> Dataset:
    """Converts angles to the times of the cycle that they stand for."""
    if cycle == "year" and angles.reference:
        raise InputError(
            "Times of year cannot be measured from a reference. Take the angles for phases of another cycle."
        )
    scale = scale_of_time(angles.scale, cycle, angles.settled.period)
    factor = scale.full_period / angles.scale.full_period
    converted = [
        replace(
            records,
            positions=records.positions * factor % scale.full_period,
            references=None if records.references is None else records.references * factor,
        )
        for records in angles.records
    ]
    return replace(angles, records=converted, scale=scale, angles=angles)


# The groups and the counts.


def _long_samples(
    records: Records, table: Table, rows: Table, kept: Ints, *, roles: Roles, recipe: Recipe, notes: Notes
) -> tuple[list[str], Records]:
    """The groups' labels in a long table, and its records with their groups and counts."""
    if roles.presence:
        records = _skipping(records, plain_numbers(rows.columns[roles.presence]) == 0, Skip.ABSENT)
    if not roles.group:
        return [roles.values], _with_counts(records, rows, roles.count, recipe)
    labels, groups = read_groups(table, roles, recipe, notes)
    records = _with_counts(records, rows, roles.count, recipe)
    records = replace(records, groups=groups[kept])
    records = _skipping(records, records.groups == NO_GROUP, Skip.NO_GROUP)

    rows_of_each = tally_groups(records.groups, len(labels))
    values_of_each = tally_groups(records.groups[records.skips == KEPT], len(labels))
    in_use = {label for label, values in zip(labels, values_of_each, strict=True) if values}
    note_likely_typos(labels, groups, in_use, notes)

    # A label whose only row has no value is a footnote, not a group. Its row stays listed as skipped.
    is_group = (rows_of_each > 1) | (values_of_each > 0)
    if not is_group.all():
        records = _regrouped(records, np.where(is_group, np.cumsum(is_group) - 1, NO_GROUP))
    return [labels[index] for index in np.flatnonzero(is_group)], records


def _sample_of_values(records: Records, rows: Table, group: int) -> Records:
    """Makes a column of a wide table a group. Blanks after its last value are padding, and not skipped."""
    is_entry = ~np.isin(records.skips, (Skip.BLANK, Skip.SUMMARY))
    is_padding = records.skips == Skip.BLANK
    for span in rows.spans:  # each stacked file has padding of its own
        has_entry_below = np.logical_or.accumulate(is_entry[span][::-1])[::-1]
        is_padding[span] &= ~has_entry_below
    return replace(
        records,
        groups=np.full_like(records.groups, group),
        counts=np.where(is_padding, 0, records.counts),
        skips=np.where(is_padding, KEPT, records.skips),
    )


def _sample_of_counts(values: Records, rows: Table, name: str, group: int, recipe: Recipe) -> Records:
    """Makes a column of counts a group. In a table of frequencies an empty cell is a zero."""
    records = _with_counts(values, rows, name, recipe)
    is_empty = (records.skips == Skip.NO_COUNT) & ~filled(rows.columns[name])
    return replace(
        records, groups=np.full_like(records.groups, group), skips=np.where(is_empty, KEPT, records.skips)
    )


def _with_counts(records: Records, rows: Table, name: str, recipe: Recipe) -> Records:
    """Takes the counts from the column of this name, if there is one."""
    if not name:
        return records
    counted_rows = np.flatnonzero(records.skips != Skip.SUMMARY)
    counts = np.zeros(len(rows.rows))
    counts[counted_rows] = read_counts(rows, name, counted_rows, recipe.decimal)
    limits.check_observations(np.nansum(counts[records.skips == KEPT]))
    records = _skipping(records, np.isnan(counts), Skip.NO_COUNT)
    # The count of a skipped row may still be too large for 32 bits.
    return replace(records, counts=np.nan_to_num(counts).clip(max=limits.OBSERVATIONS).astype(np.int32))


def _with_final_groups_and_counts(records: Records, new_names: dict[str, str], names: list[str]) -> Records:
    """Pools the groups that were given one name, and makes the skipped cells count for nothing."""
    if len(names) < len(new_names):
        index_of = {name: index for index, name in enumerate(names)}
        records = _regrouped(records, np.array([index_of[name] for name in new_names.values()]))
    return replace(records, counts=np.where(records.skips == KEPT, records.counts, 0))


def _regrouped(records: Records, new_groups: Ints) -> Records:
    """Moves the records of each group i to `new_groups[i]`."""
    lookup = np.append(new_groups, NO_GROUP)  # NO_GROUP is −1, and so finds itself at the end
    return replace(records, groups=lookup[records.groups])


def _settled(recipe: Recipe, roles: Roles, notation: Notation, table: Table) -> Recipe:
    """The recipe with every guess of the reader written into it."""
    if recipe.angles_of:
        period = recipe.period
    else:
        period = notation.scale.full_period if notation.scale.unit == CUSTOM else None
    clock = notation.clock
    if clock is None and roles.reference:  # the reference may have bare numbers where the values have none
        clock = recipe.clock
    has_column_of_values = roles.values and not table.is_worked_out(roles.values)
    return replace(
        recipe,
        layout="across" if table.tallied else roles.layout,
        values=roles.values if has_column_of_values else None,
        bearing_of=roles.points or None,
        trials=table.trials.columns if table.trials else None,
        finer=roles.finer or recipe.finer,
        group=roles.group if roles.layout == "long" else None,
        count=roles.count or recipe.count,
        unit=None if notation.unit == CUSTOM else notation.unit,
        period=period,
        clock=clock,
        date_order=notation.date_order or recipe.date_order,
    )
