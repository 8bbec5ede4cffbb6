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
from circruns.reading.positions.group_labels import NO_GROUP, is_unknown, tally_groups
from circruns.reading.positions.ids import SimilarIds, read_ids, similar_ids
from circruns.reading.positions.placing import KEPT, REASONS, Skip
from circruns.reading.roles.group_columns import could_divide
from circruns.reading.roles.roles import NEED_TWO, Roles
from circruns.reading.texts import Texts, filled, fold, pick
from circruns.recipe import Recipe
from circruns.units import Scale
from circruns.wording import listed, quoted

MOST_UNREADABLE = 1 / 3  # of a sample's cells; with more, the column was probably misread
SHOWN_LETTERS = 200  # of a skipped cell
RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it again."


@dataclass(frozen=True)
class Skipped:
    """A cell that gave no observation. `file` is the file or sheet, where several were stacked."""

    row: int
    column: str
    value: str
    reason: str
    file: str = ""

    @property
    def fields(self) -> dict[str, object]:
        """As the JSON lists them, with a file only if there is one to name."""
        fields = dict(vars(self))
        if not self.file:
            del fields["file"]
        return fields


@dataclass(frozen=True, eq=False)
class Records:
    """What was read from one column. Each array has an entry for every row that the filters kept."""

    column: str
    cells: Texts
    rows: Ints  # as the file numbers them
    groups: Ints  # an index into the dataset's names, or NO_GROUP
    positions: Floats
    counts: Ints  # 0 for a skipped cell
    skips: Ints  # a `Skip`
    references: Floats | None = None  # what to subtract from the positions; sun time is had in this way too
    light: Ints | None = None  # with sun time, an index into LIGHTS

    @property
    def is_used(self) -> Bools:
        """Marks the cells that give any observation."""
        return np.asarray((self.skips == KEPT) & (self.counts > 0))

    def in_groups(self, groups: list[int]) -> Bools:
        """Marks the cells that belong to any of these groups."""
        return np.asarray(np.any([self.groups == group for group in groups], axis=0))

    def used_by(self, group: int) -> Ints:
        """The indices of the cells that give this group its observations."""
        return np.flatnonzero((self.groups == group) & self.is_used)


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
        """The sample without the repeats that a column of counts made."""
        is_new_row = np.diff(self.places, prepend=-1) != 0
        return self.select(np.flatnonzero(is_new_row))

    def select(self, indices: Ints) -> "Sample":
        references = None if self.references is None else self.references[indices]
        return Sample(self.positions[indices], self.places[indices], references)


@dataclass(frozen=True, eq=False)
class Dataset:
    """All the groups of a table, ready to be compared."""

    names: list[str]  # of the groups
    new_names: dict[str, str]  # each group's name, by its label in the file
    records: list[Records]  # one in a long table, and else one for each sample's column
    scale: Scale
    roles: Roles
    settled: Recipe  # it repeats the reading with nothing left to detect but the choice of two samples
    notes: Notes
    table: Table
    kept: Ints  # the place in `table` of each record
    is_unit_assumed: bool
    angles: "Dataset | None" = None  # where angles stood for times, the dataset before they were converted

    # The groups.

    @cached_property
    def sizes(self) -> dict[str, int]:
        """The number of observations in each group."""
        sizes = np.zeros(len(self.names))
        for records in self.records:
            sizes += tally_groups(records.groups, len(self.names), weights=records.counts)
        return {name: int(size) for name, size in zip(self.names, sizes, strict=True)}

    @cached_property
    def largest_first(self) -> list[str]:
        """The groups by size, with codes for "unknown" last. Columns keep their owner's order."""
        if self.roles.layout != "long":
            return self.names
        return sorted(self.names, key=lambda name: (is_unknown(name, self.names), -self.sizes[name]))

    def choose(self, samples: tuple[str, ...] | None) -> tuple[str, str]:
        """The two groups to compare: those that were asked for, or else the first two."""
        if len(self.names) < 2:
            raise self._too_few_groups()
        first, second = (self.named(name, "two") for name in samples or self._first_two())
        if first == second:
            raise InputError(f"Both samples are {quoted(first)}. Choose two different ones.")
        return first, second

    def _first_two(self) -> list[str]:
        if self.roles.layout != "long":
            return self.names[:2]
        unknown_last = sorted(self.names, key=lambda name: is_unknown(name, self.names))
        return sorted(unknown_last[:2], key=self.names.index)

    def _too_few_groups(self) -> InputError:
        if self.roles.layout == "long" and not self.roles.group:
            cause = f"Only one sample was found, in {quoted(self.roles.values)}."
        elif self.names:
            cause = f"Only one group was found, {quoted(self.names[0])}."
        else:
            return InputError(f"No values were found. {NEED_TWO}")
        columns = self.table.select(self.kept).profiles.values()
        taken = self.roles.taken
        dividing = [column.name for column in columns if column.name not in taken and could_divide(column)]
        way_out = f"Take the groups from {listed(dividing, 3)}." if dividing else NEED_TWO
        return InputError(f"{cause} {way_out}")

    def named(self, name: str, wanted: str = "some") -> str:
        """The group that goes by this name, or did so in the file. A refusal says how many are `wanted`."""
        if name in self.sizes:
            return name
        by_folded_name = {fold(old): new for old, new in self.new_names.items()}
        by_folded_name |= {fold(new): new for new in self.names}
        if fold(name) not in by_folded_name:
            raise InputError(
                f"There is no sample {quoted(name)}. Choose {wanted} of {listed(self.names, 30)}."
            )
        return by_folded_name[fold(name)]

    # One group's observations.

    @property
    def has_counts(self) -> bool:
        return bool(self.roles.count) or self.roles.layout == "counts"

    def values(self, name: str) -> Floats:
        return self.sample(name).values

    def sample(self, name: str) -> Sample:
        """A group's observations. Raises InputError if it has none, or too much of it could not be read."""
        group = self.names.index(name)
        parts = []
        for records in self.records:
            self._check_readable(records, name)
            used = records.used_by(group)
            if self.has_counts:
                used = np.repeat(used, records.counts[used])
            if len(used):
                parts.append(self._sample_at(records, used))
        if not parts:
            raise InputError(f"The sample {quoted(name)} has no usable values. {self._way_to_values(group)}")
        return parts[0] if len(parts) == 1 else _pooled(parts)

    def observations(self, name: str, most: int | None = None) -> Iterator[tuple[int, str, float, int]]:
        """A sample's rows as (row, text as written, value, count)."""
        for records in self.records:
            used = records.used_by(self.names.index(name))[:most]
            rows = records.rows[used].tolist()
            cells = pick(records.cells, used).to_pylist()
            values = self._sample_at(records, used).values.tolist()
            counts = records.counts[used].tolist()
            yield from zip(rows, cells, values, counts, strict=True)

    def records_of(self, name: str) -> Records:
        """The records that hold a group. If several columns were pooled into it, those of the first."""
        if self.roles.layout == "long":
            return self.records[0]
        return self.records[list(self.new_names.values()).index(name)]

    def _sample_at(self, records: Records, indices: Ints) -> Sample:
        return Sample(records.positions, self.kept, records.references).select(indices)

    def _check_readable(self, records: Records, name: str) -> None:
        """Refuses a sample with too many unreadable cells. One alone may always be a slip."""
        in_group = records.groups == self.names.index(name)
        unreadable = np.flatnonzero(in_group & (records.skips >= Skip.UNREADABLE))
        read = int(np.count_nonzero(in_group & (records.skips == KEPT) & filled(records.cells)))
        is_one_slip = len(unreadable) == 1 and read > 0
        if len(unreadable) > MOST_UNREADABLE * (len(unreadable) + read) and not is_one_slip:
            raise InputError(self._why_unreadable(records, name, unreadable, read))

    def _why_unreadable(self, records: Records, name: str, unreadable: Ints, read: int) -> str:
        first = unreadable[0]
        if records.skips[first] == Skip.OVERLONG:
            return (
                f"Many rows, such as {self.row_name(first)}, have more cells than the header. "
                "Decimal commas in a comma-separated file, or spaces in the labels of a "
                "space-separated one, cause this. Save the file with semicolons, or as XLSX."
            )
        if records.skips[first] == Skip.FORMULA:
            return (
                f"{quoted(records.column)} holds formulas that were never calculated: the file "
                f"stores no result for them, or only 0. {RECALCULATE} Or choose another column."
            )
        how_many = f"{len(unreadable):,} of the {len(unreadable) + read:,}" if read else "All"
        sample = (
            quoted(name) if records.column == name else f"{quoted(name)} in column {quoted(records.column)}"
        )
        examples = pick(records.cells, unreadable[:3]).to_pylist()
        suspect = "" if "".join(examples).isascii() else self.notes.suspect  # a wrong encoding spares ASCII
        return (
            f"{how_many} values of {sample} are unreadable as {self.scale.label}, such as "
            f"{listed(examples)} (from {self.row_name(first)}). "
            f"Choose another unit or column, or correct those entries.{suspect}"
        )

    def _way_to_values(self, group: int) -> str:
        """What to do about a group all of whose cells were skipped."""
        skips = np.concatenate([records.skips[records.groups == group] for records in self.records])
        for skip in (Skip.NO_FIX, Skip.NO_SUN, Skip.NO_PLACE):
            if skip in skips:
                return f"Its records have {REASONS[skip]}. Check the place, or compare clock times."
        if Skip.SAME_POINT in skips:
            return "Each of its records ends where it starts. Check the columns of the two points."
        if Skip.LATE in skips:
            return "If its times past 24:00 are night times, add --wrap or write them as 01:30."
        return "The test needs two samples with data."

    # The cells that were skipped.

    def skipped(self, samples: tuple[str, ...], most: int | None = None) -> list[Skipped]:
        """The skipped cells that belong, or could belong, to these samples, in the order of the rows."""
        index_of: dict[
            Skipped, int
        ] = {}  # columns of counts share one column of values, which is listed once
        for records in self.records:
            indices = self._skipped_in(records, samples)[:most]
            cells = pc.utf8_slice_codeunits(pick(records.cells, indices), 0, SHOWN_LETTERS).to_pylist()
            for index, cell in zip(indices.tolist(), cells, strict=True):
                part = self.table.part_at(self.kept[index])
                skipped = Skipped(
                    row=int(records.rows[index]),
                    column=records.column,
                    value=cell,
                    reason=REASONS[Skip(records.skips[index])],
                    file=part.name if part else "",
                )
                index_of.setdefault(skipped, index)
        return sorted(index_of, key=lambda skipped: index_of[skipped])[:most]

    def skipped_count(self, samples: tuple[str, ...]) -> int:
        return sum(len(self._skipped_in(records, samples)) for records in self.records)

    def _skipped_in(self, records: Records, samples: tuple[str, ...]) -> Ints:
        groups = [NO_GROUP, *(self.names.index(name) for name in samples)]
        skipped = np.flatnonzero(records.skips)
        return skipped[np.isin(records.groups[skipped], groups)]

    def row_name(self, index: int) -> str:
        """Where the user finds the record with this index, such as "row 7"."""
        return self.table.row_name(self.kept[index])

    # The table's other columns.

    def table_with(self, *names: str) -> Table:
        """The table, with any of these columns that have to be derived."""
        if names not in self._derived_tables:
            self._derived_tables[names] = with_derived(self.table, names, self.settled)
        return self._derived_tables[names]

    @cached_property
    def _derived_tables(self) -> dict[tuple[str, ...], Table]:
        return {}

    def require(self, name: str) -> str:
        """A column's name as the table spells it. Raises InputError if it is unknown."""
        return self.table_with(name).require(name)

    def ids(self, columns: tuple[str, ...], places: Ints) -> Ints:
        """A number for each of these rows, which is the same where the columns name the same individual."""
        return read_ids(self.table_with(*columns), columns, places, self.settled.keep_apart)

    def similar_ids(self, column: str) -> list[SimilarIds]:
        return similar_ids(self.table_with(column), column, self.settled.keep_apart)

    # The reading, in words.

    def describe(self) -> str:
        """What was understood, in one line."""
        roles = self.roles
        unit = f"{self.scale.label}, measured from {self.reference}" if self.reference else self.scale.label
        if roles.layout == "wide":
            return f"Read each column as a sample, in {unit}."
        values = f"{quoted(roles.values)} with {quoted(roles.finer)}" if roles.finer else quoted(roles.values)
        if roles.layout == "counts":
            return f"Read {values} as {unit}, with a column of counts for each sample."
        if self.table.trials:
            values = f"the trials {listed(list(self.table.trials.columns), 3)}"
        grouping = f"grouped by {quoted(roles.group)}" if roles.group else "as one sample"
        if roles.count and not self.table.tallied:  # a tally's column of counts is ours, not the file's
            return f"Read {values} as {unit}, {grouping}, with counts from {quoted(roles.count)}."
        return f"Read {values} as {unit}, {grouping}."

    @property
    def filter(self) -> str:
        """The conditions that the rows had to meet, to follow "where"."""
        return describe_filter(self.table, self.settled.where)

    @property
    def reference(self) -> str:
        """The column or the value that the values are measured from, as it stands in a sentence."""
        if self.roles.reference:
            return quoted(self.roles.reference)
        return self.settled.relative_to or ""


def _pooled(parts: list[Sample]) -> Sample:
    references = [part.references for part in parts if part.references is not None]
    return Sample(
        positions=np.concatenate([part.positions for part in parts]),
        places=np.concatenate([part.places for part in parts]),
        references=np.concatenate(references) if references else None,
    )
