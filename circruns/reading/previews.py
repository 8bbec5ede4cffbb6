"""Enough of a column to know it by, before it is chosen. Values and groups are never shown together."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats
from circruns.errors import InputError, Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.kinds import NOT_AVAILABLE
from circruns.reading.notes import Notes
from circruns.reading.positions.group_labels import BLANK_NAME, is_unknown
from circruns.reading.positions.notation import Notation, settle_notation
from circruns.reading.positions.placing import KEPT, read_positions
from circruns.reading.roles.group_columns import is_ticked
from circruns.reading.texts import Texts, distinct, fold, pick, spread
from circruns.recipe import Recipe
from circruns.units import Scale

SHOWN_CELLS = 3
CHECKED_LABELS = 10  # the largest groups; a code for "unknown" further down is not shown anyway
DRAWN_ROWS = 2000  # from all over a longer column; more would not change so small a rose


@dataclass(frozen=True, eq=False)
class ValuesPreview:
    """Some values, as `fractions` of the circle. There is no `scale` if only the user can tell it."""

    scale: Scale | None
    is_unit_assumed: bool
    fractions: Floats


def some_cells(column: Profile) -> list[str]:
    """The first few cells that differ by more than their spelling."""
    spellings: dict[str, str] = {}
    for cell in column.cells:
        spellings.setdefault(fold(cell), cell)
        if len(spellings) == SHOWN_CELLS:
            break
    return list(spellings.values())


def preview_values(table: Table, name: str, recipe: Recipe) -> ValuesPreview:
    """Reads a sample of a column as values. `recipe` holds what is known of its unit."""
    column = table.profiles[name]
    cells = pick(table.columns[name], spread(len(table.rows), DRAWN_ROWS))
    try:
        notation = _recommended_notation(column, cells, recipe)
        positions, skips = read_positions(cells, notation, Notes())
    except InputError:
        return ValuesPreview(scale=None, is_unit_assumed=False, fractions=np.empty(0))
    return ValuesPreview(
        scale=notation.scale,
        is_unit_assumed=notation.is_assumed and not column.meaning,
        fractions=positions[skips == KEPT] / notation.scale.period % 1,
    )


def _recommended_notation(column: Profile, cells: Texts, recipe: Recipe) -> Notation:
    """The column's notation, with the recommended answer taken for a question that has one."""
    try:
        return settle_notation([column], [cells], recipe, Notes())
    except Question as question:
        if question.doubt is None:
            raise
        return settle_notation([column], [cells], recipe.answered(question.doubt.answers[0]), Notes())


def group_sizes(table: Table, name: str) -> list[tuple[str, int]]:
    """Each label with its number of rows, the largest first. Codes for "unknown" come last."""
    spellings, codes = distinct(table.columns[name])
    first_spelling: dict[str, str] = {}
    sizes = Counter[str]()
    for spelling, rows in zip(spellings, np.bincount(codes).tolist(), strict=True):
        key = fold(spelling)
        if key and key not in NOT_AVAILABLE:
            label = first_spelling.setdefault(key, spelling)
            sizes[label] += rows
        elif is_ticked(table.profiles[name]):
            sizes[BLANK_NAME] += rows
    largest = [label for label, _ in sizes.most_common(CHECKED_LABELS)]
    unknown = {label for label in largest if is_unknown(label, largest)}
    return sorted(sizes.most_common(), key=lambda label_and_size: label_and_size[0] in unknown)
