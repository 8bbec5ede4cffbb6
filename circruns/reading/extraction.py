"""A table and its column roles to a dataset."""

from dataclasses import replace
from itertools import compress

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.reading.dataset import Dataset, Records
from circruns.reading.files import limits
from circruns.reading.layout.footers import footer_rows
from circruns.reading.layout.table import Table
from circruns.reading.options import Notes, Options
from circruns.reading.positions.counts import read_counts
from circruns.reading.positions.joining import with_joined_values
from circruns.reading.positions.labels import NO_GROUP, filter_rows, read_groups
from circruns.reading.positions.notation import Notation, settle_notation
from circruns.reading.positions.placing import KEPT, SHORT_PERIOD, Skip, read_positions
from circruns.reading.roles.casting import Roles
from circruns.reading.texts import filled, matches, pick
from circruns.units import ANGLES, CUSTOM
from circruns.wording import counted


def extract(table: Table, roles: Roles, options: Options, notes: Notes) -> Dataset:
    table = with_joined_values(table, roles, notes)
    # The whole column settles the notation and the labels, so a filter cannot change how a cell is read.
    columns = {name: table.columns[name] for name in roles.value_columns}
    profiles = [table.profiles[name] for name in columns]
    notation = settle_notation(profiles, list(columns.values()), options, notes)
    kept = filter_rows(table, options.where, notes)
    footer = footer_rows(table, roles.value_columns, roles.group, notes)[kept]
    rows = table if len(kept) == len(table.rows) else table.select(kept)
    if not roles.count and roles.layout != "counts":
        limits.check_observations(sum(filled(rows.columns[name]).sum() for name in columns))
    records = [_records(rows, name, notation, footer, notes) for name in columns]

    names = list(roles.sample_columns)
    if roles.layout == "long":
        names, groups = read_groups(roles.group, table.columns[roles.group], options, notes)
        names, records[0] = _grouped(
            _with_counts(records[0], rows, roles.count, options), names, groups[kept]
        )
    elif roles.layout == "wide":
        records = [_sample_column(column, group) for group, column in enumerate(records)]
    else:
        records = [_count_column(records[0], rows, name, group, options) for group, name in enumerate(names)]
    records = [replace(r, counts=r.counts * (r.skips == KEPT)) for r in records]
    limits.check_observations(sum(float(r.counts.sum(dtype=np.float64)) for r in records))
    _note_oddities(records, notation, notes)
    return Dataset(
        names, records, notation.scale, roles, _settled(options, roles, notation), notes, table, kept
    )


def _settled(options: Options, roles: Roles, notation: Notation) -> Options:
    return replace(
        options,
        layout=roles.layout,
        values=roles.values or None,
        finer=roles.finer or options.finer,
        group=roles.group or None,
        count=roles.count or options.count,
        unit=None if notation.unit == CUSTOM else notation.unit,
        period=notation.scale.full_period if notation.scale.unit == CUSTOM else None,
        clock=notation.clock,
        date_order=notation.date_order or options.date_order,
    )


def _records(table: Table, name: str, notation: Notation, footer: Bools, notes: Notes) -> Records:
    positions, skips = read_positions(table.columns[name], notation, notes)
    skips[table.overlong] = Skip.OVERLONG
    skips[footer] = np.where(skips[footer] == Skip.BLANK, Skip.BLANK, Skip.SUMMARY)
    ones = np.ones(len(skips), dtype=np.int32)
    return Records(name, table.columns[name], table.rows, 0 * ones, positions, ones, skips)


def _sample_column(records: Records, group: int) -> Records:
    # Blank cells after a column's last value only pad it to the length of the longest.
    entered = np.flatnonzero(~np.isin(records.skips, (Skip.BLANK, Skip.SUMMARY)))
    kept = (records.skips != Skip.BLANK) | (np.arange(len(records.rows)) <= entered.max(initial=-1))
    return replace(
        records, groups=records.groups + group, counts=records.counts * kept, skips=records.skips * kept
    )


def _with_counts(records: Records, table: Table, name: str, options: Options) -> Records:
    if not name:
        return records
    counted_rows = np.flatnonzero(records.skips != Skip.SUMMARY)
    counts = np.zeros(len(table.rows))
    column = pick(table.columns[name], counted_rows)
    counts[counted_rows] = read_counts(name, column, table.rows[counted_rows], options.decimal)
    limits.check_observations(np.nansum(counts[records.skips == KEPT]))
    skips = np.where(np.isnan(counts) & (records.skips == KEPT), Skip.NO_COUNT, records.skips)
    return replace(records, counts=np.where(skips == KEPT, counts, 0).astype(np.int32), skips=skips)


def _count_column(shared: Records, table: Table, name: str, group: int, options: Options) -> Records:
    records = _with_counts(shared, table, name, options)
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


def _note_oddities(records: list[Records], notation: Notation, notes: Notes) -> None:
    scale = notation.scale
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
        and negative[0] in (-1, -9)
        and (negative == negative[0]).all()
        and period > SHORT_PERIOD
    ):
        notes.guesses.append(
            f"{negative[0]:g} was read as a value. If it means “no data”, enter it as a missing code."
        )
    if any(matches(r.cells[:1000], r"^-?\d+,\d+$").any() for r in records):
        notes.facts.append("Commas between digits were read as decimal marks: 10,5 is 10.5.")
