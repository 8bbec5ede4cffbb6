"""Groups of positions, read from a table, with everything that was skipped or assumed on the way."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.options import Notes, Options
from circruns.reading.positions.labels import NO_GROUP, describe_filter
from circruns.reading.positions.placing import KEPT, REASONS, Skip
from circruns.reading.roles.casting import NEED_TWO, Roles
from circruns.reading.texts import Texts, filled, fold, pick
from circruns.units import Scale
from circruns.wording import listed, quoted

MOST_UNREADABLE = 1 / 3


@dataclass(frozen=True)
class Skipped:
    row: int
    column: str
    value: str
    reason: str


@dataclass(frozen=True, eq=False)
class Records:
    """One column's cells: for each, its row, group, position, count and `Skip`."""

    column: str
    cells: Texts
    rows: Ints
    groups: Ints
    positions: Floats
    counts: Ints
    skips: Ints

    def usable(self, group: int) -> Ints:
        return np.flatnonzero((self.groups == group) & (self.skips == KEPT) & (self.counts > 0))


@dataclass(frozen=True, eq=False)
class Sample:
    """A group's observations: the position of each, and its place among the rows of the dataset's table."""

    positions: Floats
    places: Ints

    def select(self, indices: Ints) -> "Sample":
        return Sample(self.positions[indices], self.places[indices])


@dataclass(frozen=True, eq=False)
class Dataset:
    """`settled` repeats the reading with nothing left to detect but the choice of two samples.

    The records are the rows `kept` of `table`.
    """

    names: list[str]
    records: list[Records]
    scale: Scale
    roles: Roles
    settled: Options
    notes: Notes
    table: Table
    kept: Ints

    def choose(self, samples: tuple[str, str] | None) -> tuple[str, str]:
        if len(self.names) < 2:
            found = (
                f"Only one group was found, {quoted(self.names[0])}" if self.names else "No values were found"
            )
            raise InputError(f"{found}. {NEED_TWO}")
        by_fold = {fold(name): name for name in self.names} | {name: name for name in self.names}
        for name in samples or ():
            if fold(name) not in by_fold:
                raise InputError(
                    f"There is no sample {quoted(name)}. Choose two of {listed(self.names, 30)}."
                )
        first, second = (by_fold.get(name) or by_fold[fold(name)] for name in samples or self.names[:2])
        if first == second:
            raise InputError(f"Both samples are {quoted(first)}. Choose two different ones.")
        return first, second

    def values(self, name: str) -> Floats:
        return self.sample(name).positions

    def sample(self, name: str) -> Sample:
        """Raises InputError if too much of it could not be read."""
        group = self.names.index(name)
        self._check_readable(name, group)
        records = self.records_of(name)
        used = records.usable(group)
        if len(used) == 0:
            raise InputError(
                f"The sample {quoted(name)} has no usable values. The test needs two samples with data."
            )
        if self.roles.count or self.roles.layout == "counts":
            used = np.repeat(used, records.counts[used])
        return Sample(records.positions[used], self.kept[used])

    def records_of(self, name: str) -> Records:
        return self.records[0 if self.roles.layout == "long" else self.names.index(name)]

    def observations(self, name: str, most: int | None = None) -> Iterator[tuple[int, str, float, int]]:
        """A sample's rows as (row, text as written, position, count)."""
        for records in self.records:
            used = records.usable(self.names.index(name))[:most]
            columns = records.rows[used].tolist(), pick(records.cells, used).to_pylist()
            yield from zip(
                *columns, records.positions[used].tolist(), records.counts[used].tolist(), strict=True
            )

    def skipped_count(self, samples: tuple[str, ...]) -> int:
        return sum(len(self._skipped_in(records, samples)) for records in self.records)

    def skipped(self, samples: tuple[str, ...], most: int | None = None) -> list[Skipped]:
        """The skipped cells that belong, or could belong, to these samples."""
        found = []
        for records in self.records:
            indices = self._skipped_in(records, samples)[:most]
            cells = pc.utf8_slice_codeunits(pick(records.cells, indices), 0, 200).to_pylist()
            for row, cell, skip in zip(
                records.rows[indices].tolist(), cells, records.skips[indices], strict=True
            ):
                found.append(Skipped(row, records.column, cell, REASONS[Skip(skip)]))
        return sorted(dict.fromkeys(found), key=lambda skipped: skipped.row)[:most]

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
                        f"Many rows, such as row {records.rows[bad[0]]}, have more cells than the header. "
                        "Decimal commas in a comma-separated file, or spaces in the labels of a "
                        "space-separated one, cause this. Save the file with semicolons, or as XLSX."
                    )
                share = f"{len(bad):,} of the {len(bad) + read:,}" if read else "All"
                place = "" if records.column == name else f" in column {quoted(records.column)}"
                raise InputError(
                    f"{share} values of {quoted(name)}{place} are unreadable as {self.scale.label}, such as "
                    f"{listed(pick(records.cells, bad[:3]).to_pylist())} (from row {records.rows[bad[0]]}). "
                    "Choose another unit or column, or correct those entries."
                )

    @property
    def filter(self) -> str:
        return describe_filter(self.settled.where)

    def describe(self) -> str:
        """What was understood, in one line."""
        roles = self.roles
        values = quoted(roles.values) + (f" with {quoted(roles.finer)}" if roles.finer else "")
        if roles.layout == "wide":
            return f"Read each column as a sample, in {self.scale.label}."
        if roles.layout == "counts":
            return f"Read {values} as {self.scale.label}, with a column of counts for each sample."
        counts = f", with counts from {quoted(roles.count)}" if roles.count else ""
        return f"Read {values} as {self.scale.label}, grouped by {quoted(roles.group)}{counts}."
