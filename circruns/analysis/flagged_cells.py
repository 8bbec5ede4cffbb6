"""The cells that their owner may want to look at."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Ints
from circruns.reading.cell_doubts import FAR_OFF
from circruns.reading.dataset import Dataset, Records
from circruns.reading.positions.group_labels import NO_GROUP
from circruns.reading.positions.ids import NO_ID
from circruns.reading.positions.placing import KEPT, REASONS, Skip
from circruns.reading.texts import distinct, fold
from circruns.units import ANGLES, CUSTOM
from circruns.wording import quoted


@dataclass(frozen=True, eq=False)
class FlaggedCells:
    """Cells of one column that get the same remark."""

    column: str
    places: Ints  # their indices among the table's rows
    remark: str
    is_suspect: bool = True  # they may be slips of the pen, and are not merely skipped


def flagged_cells_of(
    dataset: Dataset, names: tuple[str, ...], individual: tuple[str, ...] | None
) -> list[FlaggedCells]:
    """The flagged cells of these groups, or of all if none is named. `individual` are the columns of ids."""
    if dataset.table.is_reshaped:  # its cells are not where the user wrote them
        return []
    dataset = dataset.angles or dataset
    groups = [dataset.names.index(name) for name in names or dataset.names]
    flagged: list[FlaggedCells] = []
    for records in dataset.records:
        in_groups = np.flatnonzero(np.isin(records.groups, [NO_GROUP, *groups]))
        counted = in_groups[records.counts[in_groups] > 0]
        flagged += _skipped(dataset, records, in_groups)
        flagged += _off_the_circle(dataset, records, counted)
        flagged += _without_id(dataset, individual or (), counted)
    flagged += _likely_typos(dataset)
    hidden = np.flatnonzero(dataset.table.hidden)
    flagged.append(FlaggedCells(dataset.records[0].column, hidden, "hidden row", is_suspect=False))
    return [cells for cells in flagged if len(cells.places)]


def _skipped(dataset: Dataset, records: Records, indices: Ints) -> Iterator[FlaggedCells]:
    """The cells for which these records were skipped, reason by reason."""
    skipped = indices[records.skips[indices] != KEPT]
    other_column_at_fault = {Skip.NO_GROUP: dataset.roles.group, Skip.NO_COUNT: dataset.roles.count}
    for code in np.unique(records.skips[skipped]).tolist():
        skip = Skip(code)
        yield FlaggedCells(
            column=other_column_at_fault.get(skip) or records.column,
            places=dataset.kept[skipped[records.skips[skipped] == skip]],
            remark=f"skipped: {REASONS[skip]}",
            is_suspect=skip >= Skip.UNREADABLE,
        )


def _off_the_circle(dataset: Dataset, records: Records, indices: Ints) -> Iterator[FlaggedCells]:
    """The values that were used, though they lie beyond a full circle."""
    scale = dataset.scale
    positions = records.positions[indices]
    if scale.unit == "hours" and dataset.settled.wrap:
        yield FlaggedCells(records.column, dataset.kept[indices[positions > 24]], "past 24:00")
    elif scale.unit in (*ANGLES, CUSTOM):
        is_far = np.abs(positions) > FAR_OFF * scale.full_period
        yield FlaggedCells(records.column, dataset.kept[indices[is_far]], "off the circle")


def _without_id(dataset: Dataset, individual: tuple[str, ...], indices: Ints) -> Iterator[FlaggedCells]:
    for name in individual:
        if column := dataset.table.find(name):
            places = dataset.kept[indices]
            yield FlaggedCells(column, places[dataset.ids((column,), places) == NO_ID], "no id")


def _likely_typos(dataset: Dataset) -> Iterator[FlaggedCells]:
    """The names of groups that are rare, and much like another's."""
    for typo, meant in dataset.notes.merges:
        spellings, codes = distinct(dataset.table.columns[dataset.roles.group])
        is_typo = np.array([fold(spelling) == fold(typo) for spelling in spellings])[codes]
        yield FlaggedCells(dataset.roles.group, np.flatnonzero(is_typo), f"may mean {quoted(meant)}")
