"""What is worth saying about the cells, but not worth a question."""

import numpy as np

from circruns.arrays import Floats
from circruns.reading.dataset import RECALCULATE, Records
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import FORMULAS
from circruns.reading.notes import Notes
from circruns.reading.positions.placing import SHORT_PERIOD, SMALL_CODES
from circruns.reading.texts import matches
from circruns.units import ANGLES, CUSTOM, Scale
from circruns.wording import counted, listed

FAR_WRAPPED = 1.5  # periods; a value beyond that is shown as a guess, and not just recorded
CHECKED_CELLS = 1000
# For a unit, what its values may really be if none exceeds so small a number.
SMALLER_UNITS = {"degrees": ("radians", 6.3), "hours": ("fractions of a day", 1)}
FEWEST_IN_A_FILE = 5


def note_oddities(columns: list[Records], table: Table, rows: Table, scale: Scale, notes: Notes) -> None:
    """Adds the notes on the records of these `columns`, which were read from the kept `rows` of the table."""
    _note_uncalculated_formulas(table, notes)
    if scale.unit in (*ANGLES, CUSTOM):
        period = scale.full_period
        off_circle = np.concatenate([_off_the_circle(records, period) for records in columns])
        _note_wrapping(off_circle, period, notes)
        _note_small_code(off_circle, period, notes)
        _note_decimal_commas(columns, notes)
    _note_files_in_other_units(columns[0], rows, scale, notes)


def _note_uncalculated_formulas(table: Table, notes: Notes) -> None:
    names = [
        column.name
        for column in table.profiles.values()
        if any(formula in column.cells for formula in FORMULAS)
    ]
    if names:
        notes.guesses.append(
            f"The formulas in {listed(names, 4)} were never calculated, so they were not used. {RECALCULATE}"
        )


def _off_the_circle(records: Records, period: float) -> Floats:
    positions = records.positions
    return positions[((positions < 0) | (positions >= period)) & (records.counts > 0)]


def _note_wrapping(off_circle: Floats, period: float, notes: Notes) -> None:
    if len(off_circle) == 0:
        return
    furthest = off_circle[np.abs(off_circle).argmax()]
    note = (
        f"{counted(len(off_circle), 'value')} below 0 or from {period:.4g} up wrapped round the circle: "
        f"{furthest:g} is {furthest % period:g}."
    )
    if abs(furthest) > FAR_WRAPPED * period:
        notes.guesses.append(note)
    else:
        notes.facts.append(note)


def _note_small_code(off_circle: Floats, period: float, notes: Notes) -> None:
    """Points out −1 or −9, if it is the only negative value."""
    negatives = np.unique(off_circle[off_circle < 0])
    if len(negatives) == 1 and negatives[0] in SMALL_CODES and period > SHORT_PERIOD:
        notes.guesses.append(
            f"{negatives[0]:g} was read as a value. If it means “no data”, enter it as a missing code."
        )


def _note_decimal_commas(columns: list[Records], notes: Notes) -> None:
    if any(matches(records.cells[:CHECKED_CELLS], r"^-?\d+,\d+$").any() for records in columns):
        notes.facts.append("Commas between digits were read as decimal marks: 10,5 is 10.5.")


def _note_files_in_other_units(records: Records, rows: Table, scale: Scale, notes: Notes) -> None:
    """Warns if stacked files may hold different units under one header, and so seem to differ."""
    if not rows.parts or scale.unit not in SMALLER_UNITS:
        return
    smaller_unit, largest = SMALLER_UNITS[scale.unit]
    small_files = []
    for part, span in rows.parts_with_spans:
        values = records.positions[span][records.counts[span] > 0]
        if len(values) >= FEWEST_IN_A_FILE and np.abs(values).max() <= largest:
            small_files.append(part.name)
    if small_files and np.abs(records.positions[records.counts > 0]).max() > 2 * largest:
        notes.guesses.append(
            f"The values of {listed(small_files, 3)} are small enough to be {smaller_unit}, unlike the "
            f"others. All were read as {scale.steps}, so check that they share one unit."
        )
