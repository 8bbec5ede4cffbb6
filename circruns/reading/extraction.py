"""A table and its column roles to a dataset."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools
from circruns.reading import limits
from circruns.reading.counts import read_counts
from circruns.reading.dataset import Dataset, Records
from circruns.reading.grid import Texts, distinct, filled, fold, matches, pick, texts
from circruns.reading.labels import NO_GROUP, filter_rows, read_groups
from circruns.reading.notation import Notation, settle_notation
from circruns.reading.options import Notes, Options, counted, quoted
from circruns.reading.positions import Skip, read_positions
from circruns.reading.profile import profile_of
from circruns.reading.roles import Roles
from circruns.reading.table import Table
from circruns.reading.vocabulary import SUMMARY_ROWS
from circruns.units import ANGLES, CUSTOM, MONTHS


def extract(table: Table, roles: Roles, options: Options, notes: Notes) -> Dataset:
    table = _with_joined_values(table, roles, notes)
    # The whole column settles the notation, so a filter cannot change how a cell is read.
    deciding = roles.value_columns
    profiles = [profile_of(name, table.columns[name]) for name in deciding]
    notation = settle_notation(profiles, [table.columns[name] for name in deciding], options, notes)
    if roles.layout == "long":
        names, groups = read_groups(roles.group, table.columns[roles.group], options.blank_groups, notes)
        kept = filter_rows(table, options.where, notes)
        groups = groups[kept]
    else:
        names, kept = list(roles.sample_columns), filter_rows(table, options.where, notes)
    table = table if len(kept) == len(table.rows) else table.select(kept)
    if not roles.count and roles.layout != "counts":
        limits.check_observations(sum(filled(table.columns[name]).sum() for name in deciding))

    if roles.layout == "long":
        records = [_with_counts(_records(table, roles.values, notation, notes), table, roles.count, options)]
        skips = np.where(
            (groups == NO_GROUP) & (records[0].skips == Skip.NONE), Skip.NO_GROUP, records[0].skips
        )
        records = [replace(records[0], groups=groups, skips=skips)]
    elif roles.layout == "wide":
        records = [_sample_column(table, name, group, notation, notes) for group, name in enumerate(names)]
    else:
        shared = _records(table, roles.values, notation, notes)
        records = [_count_column(shared, table, name, group, options) for group, name in enumerate(names)]
    records = [replace(r, counts=r.counts * (r.skips == Skip.NONE)) for r in records]
    limits.check_observations(sum(float(r.counts.sum(dtype=np.float64)) for r in records))
    if roles.layout == "long":
        names, records[0] = _without_stray_groups(names, records[0])
    _note_oddities(records, notation, notes)
    settled = replace(
        options,
        layout=roles.layout,
        values=roles.values or None,
        finer=roles.finer or (None if options.finer is None else roles.finer),
        group=roles.group or None,
        count=roles.count or (None if options.count is None else roles.count),
        unit=None if notation.unit == CUSTOM else notation.unit,
        clock=notation.clock,
        date_order=notation.date_order,
    )
    return Dataset(names, records, notation.scale, roles, settled, notes)


def _with_joined_values(table: Table, roles: Roles, notes: Notes) -> Table:
    """Write a time or date that is spread over several columns into its first."""
    if roles.layout == "wide":
        return table
    leading, column = table.profiles[roles.values], table.columns[roles.values]
    joined = column

    def digits(name: str) -> Texts:
        return pc.replace_substring_regex(table.columns[name], r"[.,]0+$", "")

    if roles.finer and "month" in (leading.meaning, leading.kind):
        cells, codes = distinct(digits(roles.values))
        months = {f"{n:{width}}": name for n, name in enumerate(MONTHS, start=1) for width in ("d", "02d")}
        named = pick(
            texts([months.get(cell, f"month {cell}" if cell.isdigit() else cell) for cell in cells]), codes
        )
        joined = pc.binary_join_element_wise(digits(roles.finer), named, " ")
    elif roles.finer:
        following = list(table.columns)[list(table.columns).index(roles.finer) + 1 :][:1]
        seconds = [name for name in following if table.profiles[name].meaning == "second"]
        notes.facts += [f"The seconds were taken from {quoted(name)}." for name in seconds]
        joined = pc.binary_join_element_wise(*map(digits, (roles.values, roles.finer, *seconds)), ":")
        joined = pc.replace_substring_regex(joined, r"^(\d+:\d+):$", r"\1")
    for name, profile in table.profiles.items():
        is_half = profile.cells and all(re.fullmatch(r"(?i)[ap]\.?m\.?", cell) for cell in profile.cells)
        if (
            is_half
            and (leading.kind == "clock" or leading.meaning in ("hour", "time"))
            and not matches(column, "[mM]").any()
        ):
            notes.facts.append(f"Morning and afternoon were taken from {quoted(name)}.")
            joined = pc.binary_join_element_wise(joined, table.columns[name], " ")
    if joined is column:
        return table
    is_absent = pc.match_substring_regex(column, r"(?i)^(n/?a|nan|-|-9+)?$")
    return replace(table, columns=table.columns | {roles.values: pc.if_else(is_absent, column, joined)})


def _summary_rows(table: Table, column: str) -> Bools:
    """Rows such as "Mean" or "Total" under the data."""
    found = np.zeros(len(table.rows), dtype=bool)
    tail = np.arange(max(0, len(found) - 6), len(found))
    for name in {column, next(iter(table.columns))}:
        cells = [fold(cell).rstrip(":") for cell in pick(table.columns[name], tail).to_pylist()]
        for index, cell in zip(tail, cells, strict=True):
            if cell in SUMMARY_ROWS:  # but a word that labels several rows is a group
                found[index] |= matches(table.columns[name], f"(?i)^{cell}:?$").sum() == 1
    return found


def _records(table: Table, name: str, notation: Notation, notes: Notes) -> Records:
    positions, skips = read_positions(table.columns[name], notation, notes)
    skips[table.overlong] = Skip.OVERLONG
    skips[_summary_rows(table, name) & (skips != Skip.BLANK)] = Skip.SUMMARY
    ones = np.ones(len(skips), dtype=np.int32)
    return Records(name, table.columns[name], table.rows, 0 * ones, positions, ones, skips)


def _sample_column(table: Table, name: str, group: int, notation: Notation, notes: Notes) -> Records:
    records = _records(table, name, notation, notes)
    # Blank cells after a column's last value only pad it to the length of the longest.
    entered = np.flatnonzero(~np.isin(records.skips, (Skip.BLANK, Skip.SUMMARY)))
    padding = (records.skips == Skip.BLANK) & (np.arange(len(table.rows)) > entered.max(initial=-1))
    return replace(
        records,
        groups=records.groups + group,
        counts=records.counts * ~padding,
        skips=records.skips * ~padding,
    )


def _with_counts(records: Records, table: Table, name: str, options: Options) -> Records:
    if not name:
        return records
    counted_rows = np.flatnonzero(records.skips != Skip.SUMMARY)
    counts = np.zeros(len(table.rows))
    column = pick(table.columns[name], counted_rows)
    counts[counted_rows] = read_counts(name, column, table.rows[counted_rows], options.decimal)
    limits.check_observations(np.nansum(counts[records.skips == Skip.NONE]))
    skips = np.where(np.isnan(counts) & (records.skips == Skip.NONE), Skip.NO_COUNT, records.skips)
    return replace(records, counts=np.where(skips == Skip.NONE, counts, 0).astype(np.int32), skips=skips)


def _count_column(shared: Records, table: Table, name: str, group: int, options: Options) -> Records:
    records = _with_counts(shared, table, name, options)
    # In a table of frequencies an empty cell is a zero.
    skips = np.where(
        (records.skips == Skip.NO_COUNT) & ~filled(table.columns[name]), Skip.NONE, records.skips
    )
    return replace(records, groups=records.groups + group, skips=skips)


def _without_stray_groups(names: list[str], records: Records) -> tuple[list[str], Records]:
    """A label whose only row has no value is a footnote, not a group. Its row stays listed as skipped."""
    rows = np.bincount(records.groups + 1, minlength=len(names) + 1)[1:]
    read = np.bincount(records.groups + 1, records.skips == Skip.NONE, len(names) + 1)[1:]
    real = (rows > 1) | (read > 0)
    renumbered = np.append(np.where(real, np.cumsum(real) - 1, NO_GROUP), NO_GROUP)
    return [name for name, kept in zip(names, real, strict=True) if kept], replace(
        records, groups=renumbered[records.groups]
    )


def _note_oddities(records: list[Records], notation: Notation, notes: Notes) -> None:
    scale = notation.scale
    values = np.concatenate([r.positions[r.counts > 0] for r in records])
    if scale.unit not in (*ANGLES, CUSTOM):
        return
    period, negative = scale.full_period, values[values < 0]
    outside = values[(values < 0) | (values >= period)]
    if len(outside):
        example = outside[np.abs(outside).argmax()]
        note = (
            f"{counted(len(outside), 'value')} outside 0 to {period:.4g} wrapped round the circle: "
            f"{example:g} is {example % period:g}."
        )
        (notes.guesses if abs(example) > 1.5 * period else notes.facts).append(note)
    if len(negative) and negative[0] in (-1, -9) and (negative == negative[0]).all() and period > 49:
        notes.guesses.append(
            f"{negative[0]:g} was read as a value. If it means “no data”, enter it as a missing code."
        )
    if any(matches(r.cells[:1000], r"^-?\d+,\d+$").any() for r in records):
        notes.facts.append("Commas between digits were read as decimal marks: 10,5 is 10.5.")
