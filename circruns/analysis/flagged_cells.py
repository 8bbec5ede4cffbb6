"""The cells that their owner may want to look at."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Ints
from circruns.reading.cell_doubts import FAR_OFF
from circruns.reading.dataset import Dataset, Records
from circruns.reading.positions.group_labels import NO_GROUP
from circruns.reading.positions.ids import NO_ID
from circruns.reading.positions.placing import REASONS, Skip
from circruns.reading.texts import distinct, fold
from circruns.units import ANGLES, CUSTOM
from circruns.wording import quoted


@dataclass(frozen=True, eq=False)
class FlaggedCells:
    """Cells of one column, by their places among the table's rows. Suspect ones may be slips of the pen."""

    column: str
    places: Ints
    remark: str
    is_suspect: bool = True


def flagged_cells_of(
    dataset: Dataset, names: tuple[str, ...], individual: tuple[str, ...] | None
) -> list[FlaggedCells]:
    """In these groups, or in all if none is named."""
    if dataset.table.is_reshaped:
        return []
    dataset = dataset.angles or dataset
    groups, found = [dataset.names.index(name) for name in names or dataset.names], []
    for records in dataset.records:
        own = np.flatnonzero(np.isin(records.groups, [NO_GROUP, *groups]))
        used = own[records.counts[own] > 0]
        found += [*_skipped(dataset, records, own), *_off_the_circle(dataset, records, used)]
        for column in filter(None, map(dataset.table.find, individual or ())):
            places = dataset.kept[used]
            found.append(FlaggedCells(column, places[dataset.ids((column,), places) == NO_ID], "no id"))
    found += _likely_typos(dataset)
    found.append(
        FlaggedCells(dataset.records[0].column, np.flatnonzero(dataset.table.hidden), "hidden row", False)
    )
    return [marks for marks in found if len(marks.places)]


def _skipped(dataset: Dataset, records: Records, own: Ints) -> Iterator[FlaggedCells]:
    skipped = own[records.skips[own] > 0]
    for skip in map(Skip, np.unique(records.skips[skipped]).tolist()):
        column = {Skip.NO_GROUP: dataset.roles.group, Skip.NO_COUNT: dataset.roles.count}.get(skip)
        places = dataset.kept[skipped[records.skips[skipped] == skip]]
        yield FlaggedCells(
            column or records.column, places, f"skipped: {REASONS[skip]}", skip >= Skip.UNREADABLE
        )


def _off_the_circle(dataset: Dataset, records: Records, used: Ints) -> Iterator[FlaggedCells]:
    scale, positions = dataset.scale, records.positions[used]
    if scale.unit == "hours" and dataset.settled.wrap:
        yield FlaggedCells(records.column, dataset.kept[used[positions > 24]], "past 24:00")
    elif scale.unit in (*ANGLES, CUSTOM):
        is_far = np.abs(positions) > FAR_OFF * scale.full_period
        yield FlaggedCells(records.column, dataset.kept[used[is_far]], "off the circle")


def _likely_typos(dataset: Dataset) -> Iterator[FlaggedCells]:
    for typo, meant in dataset.notes.merges:
        spellings, codes = distinct(dataset.table.columns[dataset.roles.group])
        is_typo = np.array([fold(spelling) == fold(typo) for spelling in spellings])[codes]
        yield FlaggedCells(dataset.roles.group, np.flatnonzero(is_typo), f"may mean {quoted(meant)}")
