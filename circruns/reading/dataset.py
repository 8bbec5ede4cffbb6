"""Groups of positions, read from a table, with everything that was skipped or assumed on the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notes import Notes
from circruns.reading.positions.derived import with_derived
from circruns.reading.positions.filters import describe_filter
from circruns.reading.positions.group_labels import NO_GROUP, is_unknown
from circruns.reading.positions.ids import SimilarIds, read_ids, similar_ids
from circruns.reading.positions.placing import KEPT, REASONS, Skip
from circruns.reading.roles.group_columns import could_divide
from circruns.reading.roles.roles import NEED_TWO, Roles
from circruns.reading.texts import Texts, filled, fold, pick
from circruns.recipe import Recipe
from circruns.units import Scale
from circruns.wording import listed, quoted

MOST_UNREADABLE = 1 / 3
RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it again."


@dataclass(frozen=True)
class Skipped:
    """`file` is the file or sheet, where several were stacked."""

    row: int
    column: str
    value: str
    reason: str
    file: str = ""

    @property
    def fields(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "file" or value}


@dataclass(frozen=True, eq=False)
class Records:
    """One column's cells: for each, its row, group, position, count and `Skip`.

    `references` are what the positions are to be measured from, if anything; sun time is had in that way too.
    `light` is then each record's place in `LIGHTS`.
    """

    column: str
    cells: Texts
    rows: Ints
    groups: Ints
    positions: Floats
    counts: Ints
    skips: Ints
    references: Floats | None = None
    light: Ints | None = None

    def of_groups(self, groups: list[int]) -> Bools:
        return np.asarray(np.any([self.groups == group for group in groups], axis=0))

    def usable(self, group: int) -> Ints:
        return np.flatnonzero((self.groups == group) & (self.skips == KEPT) & (self.counts > 0))


@dataclass(frozen=True, eq=False)
class Sample:
    """A group's observations: the position of each, and its place among the rows of the dataset's table.

    The positions are as recorded, since that is where rounding and bursts show. `values` are what is tested.
    """

    positions: Floats
    places: Ints
    references: Floats | None = None

    @property
    def values(self) -> Floats:
        return self.positions if self.references is None else self.positions - self.references

    def each_row_once(self) -> "Sample":
        """A row that counts several times is still one row."""
        return self.select(np.flatnonzero(np.diff(self.places, prepend=-1)))

    def select(self, indices: Ints) -> "Sample":
        references = None if self.references is None else self.references[indices]
        return Sample(self.positions[indices], self.places[indices], references)


@dataclass(frozen=True, eq=False)
class Dataset:
    """`settled` repeats the reading with nothing left to detect but the choice of two samples.

    The records are the rows `kept` of `table`. `new_names` gives each group's name by its label in the file.
    Where angles stood for times, `angles` is the dataset as it was before they were converted.
    """

    names: list[str]
    new_names: dict[str, str]
    records: list[Records]
    scale: Scale
    roles: Roles
    settled: Recipe
    notes: Notes
    table: Table
    kept: Ints
    is_unit_assumed: bool
    angles: "Dataset | None" = None

    def choose(self, samples: tuple[str, ...] | None) -> tuple[str, str]:
        if len(self.names) < 2:
            found = (
                f"Only one group was found, {quoted(self.names[0])}" if self.names else "No values were found"
            )
            if self.roles.layout == "long" and not self.roles.group:
                found = f"Only one sample was found, in {quoted(self.roles.values)}"
            others = self._dividing_columns()
            way_out = f"Take the groups from {listed(others, 3)}." if others else NEED_TWO
            raise InputError(f"{found}. {way_out}")
        known = sorted(self.names, key=lambda name: is_unknown(name, self.names))
        usual = sorted(known[:2], key=self.names.index) if self.roles.layout == "long" else self.names[:2]
        first, second = (self.named(name, "two") for name in samples or usual)
        if first == second:
            raise InputError(f"Both samples are {quoted(first)}. Choose two different ones.")
        return first, second

    def _dividing_columns(self) -> list[str]:
        """Those that part the rows in use into a few groups."""
        rows = self.table.select(self.kept)
        spare = [p for p in rows.profiles.values() if p.name not in self.roles.taken]
        return [p.name for p in spare if self.names and could_divide(p)]

    def named(self, name: str, wanted: str = "some") -> str:
        """The group that goes by this name, or did so in the file."""
        if name in self.sizes:
            return name
        by_fold = {fold(old): new for old, new in self.new_names.items()} | {fold(n): n for n in self.names}
        if fold(name) not in by_fold:
            raise InputError(
                f"There is no sample {quoted(name)}. Choose {wanted} of {listed(self.names, 30)}."
            )
        return by_fold[fold(name)]

    def values(self, name: str) -> Floats:
        return self.sample(name).values

    def sample(self, name: str) -> Sample:
        """Raises InputError if too much of it could not be read."""
        group = self.names.index(name)
        self._check_readable(name, group)
        parts = []
        for records in self.records:
            if len(used := records.usable(group)):
                used = np.repeat(used, records.counts[used]) if self.has_counts else used
                parts.append(Sample(records.positions, self.kept, records.references).select(used))
        if not parts:
            late = any((r.skips[r.groups == group] == Skip.LATE).any() for r in self.records)
            way_out = (
                "If its times past 24:00 are night times, add --wrap or write them as 01:30."
                if late
                else "The test needs two samples with data."
            )
            if any((r.skips[r.groups == group] == Skip.SAME_POINT).any() for r in self.records):
                way_out = "Each of its records ends where it starts. Check the columns of the two points."
            for skip in (Skip.NO_PLACE, Skip.NO_SUN, Skip.NO_FIX):
                if any((r.skips[r.groups == group] == skip).any() for r in self.records):
                    way_out = f"Its records have {REASONS[skip]}. Check the place, or compare clock times."
            raise InputError(f"The sample {quoted(name)} has no usable values. {way_out}")
        return parts[0] if len(parts) == 1 else _pooled(parts)

    @cached_property
    def _tables(self) -> dict[tuple[str, ...], Table]:
        return {}

    def table_with(self, *names: str) -> Table:
        """With any derived columns among these."""
        if names not in self._tables:
            self._tables[names] = with_derived(self.table, names, self.settled)
        return self._tables[names]

    def require(self, name: str) -> str:
        """A column's name as the table spells it."""
        return self.table_with(name).require(name)

    def ids(self, columns: tuple[str, ...], places: Ints) -> Ints:
        return read_ids(self.table_with(*columns), columns, places, self.settled.keep_apart)

    def similar_ids(self, column: str) -> list[SimilarIds]:
        return similar_ids(self.table_with(column), column, self.settled.keep_apart)

    @property
    def has_counts(self) -> bool:
        return bool(self.roles.count) or self.roles.layout == "counts"

    @cached_property
    def sizes(self) -> dict[str, int]:
        counts = sum(np.bincount(r.groups + 1, r.counts, len(self.names) + 1)[1:] for r in self.records)
        return dict(zip(self.names, map(int, np.atleast_1d(counts)), strict=False))

    @cached_property
    def largest_first(self) -> list[str]:
        """Codes for "unknown" come last. Columns keep their order, which their owner chose."""
        if self.roles.layout != "long":
            return self.names
        return sorted(self.names, key=lambda name: (is_unknown(name, self.names), -self.sizes[name]))

    def records_of(self, name: str) -> Records:
        """Of several columns that were pooled, the first."""
        return self.records[0 if self.roles.layout == "long" else list(self.new_names.values()).index(name)]

    def observations(self, name: str, most: int | None = None) -> Iterator[tuple[int, str, float, int]]:
        """A sample's rows as (row, text as written, position, count)."""
        for records in self.records:
            used = records.usable(self.names.index(name))[:most]
            columns = records.rows[used].tolist(), pick(records.cells, used).to_pylist()
            values = Sample(records.positions, self.kept, records.references).select(used).values
            yield from zip(*columns, values.tolist(), records.counts[used].tolist(), strict=True)

    def skipped_count(self, samples: tuple[str, ...]) -> int:
        return sum(len(self._skipped_in(records, samples)) for records in self.records)

    def skipped(self, samples: tuple[str, ...], most: int | None = None) -> list[Skipped]:
        """The skipped cells that belong, or could belong, to these samples."""
        found: dict[Skipped, int] = {}
        for records in self.records:
            indices = self._skipped_in(records, samples)[:most]
            cells = pc.utf8_slice_codeunits(pick(records.cells, indices), 0, 200).to_pylist()
            for index, cell in zip(indices.tolist(), cells, strict=True):
                row, reason = int(records.rows[index]), REASONS[Skip(records.skips[index])]
                part = self.table.part_at(self.kept[index])
                found.setdefault(Skipped(row, records.column, cell, reason, part.name if part else ""), index)
        return sorted(found, key=found.__getitem__)[:most]

    def row_name(self, index: int) -> str:
        """Of a record."""
        return self.table.row_name(self.kept[index])

    def _skipped_in(self, records: Records, samples: tuple[str, ...]) -> Ints:
        skipped = np.flatnonzero(records.skips)
        return skipped[np.isin(records.groups[skipped], [NO_GROUP, *map(self.names.index, samples)])]

    def _check_readable(self, name: str, group: int) -> None:
        for records in self.records:
            own = records.groups == group
            bad = np.flatnonzero(own & (records.skips >= Skip.UNREADABLE))
            read = np.count_nonzero(own & (records.skips == KEPT) & filled(records.cells))
            if len(bad) > bool(read) and len(bad) > MOST_UNREADABLE * (len(bad) + read):
                if records.skips[bad[0]] == Skip.OVERLONG:
                    raise InputError(
                        f"Many rows, such as {self.row_name(bad[0])}, have more cells than the header. "
                        "Decimal commas in a comma-separated file, or spaces in the labels of a "
                        "space-separated one, cause this. Save the file with semicolons, or as XLSX."
                    )
                if records.skips[bad[0]] == Skip.FORMULA:
                    raise InputError(
                        f"{quoted(records.column)} holds formulas that were never calculated: the file "
                        f"stores no result for them, or only 0. {RECALCULATE} Or choose another column."
                    )
                examples = pick(records.cells, bad[:3]).to_pylist()
                suspect = "" if "".join(examples).isascii() else self.notes.suspect
                share = f"{len(bad):,} of the {len(bad) + read:,}" if read else "All"
                place = "" if records.column == name else f" in column {quoted(records.column)}"
                raise InputError(
                    f"{share} values of {quoted(name)}{place} are unreadable as {self.scale.label}, such as "
                    f"{listed(examples)} (from {self.row_name(bad[0])}). "
                    f"Choose another unit or column, or correct those entries.{suspect}"
                )

    @property
    def filter(self) -> str:
        return describe_filter(self.table, self.settled.where)

    def describe(self) -> str:
        """What was understood, in one line."""
        roles, label = self.roles, self.scale.label
        values = quoted(roles.values) + (f" with {quoted(roles.finer)}" if roles.finer else "")
        label += f", measured from {self.reference}" if self.reference else ""
        if roles.layout == "wide":
            return f"Read each column as a sample, in {label}."
        if roles.layout == "counts":
            return f"Read {values} as {label}, with a column of counts for each sample."
        counts = f", with counts from {quoted(roles.count)}" if roles.count and not self.table.tallied else ""
        grouping = f"grouped by {quoted(roles.group)}" if roles.group else "as one sample"
        if self.table.trials:
            values = f"the trials {listed(list(self.table.trials.columns), 3)}"
        return f"Read {values} as {label}, {grouping}{counts}."

    @property
    def reference(self) -> str:
        """The column or the value that the values are measured from, as it stands in a sentence."""
        return quoted(self.roles.reference) if self.roles.reference else self.settled.relative_to or ""


def _pooled(parts: list[Sample]) -> Sample:
    references = [part.references for part in parts if part.references is not None]
    return Sample(
        np.concatenate([part.positions for part in parts]),
        np.concatenate([part.places for part in parts]),
        np.concatenate(references) if references else None,
    )
