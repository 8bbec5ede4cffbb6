"""The columns that the user named, and the others ranked for the roles that remain."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from circruns.errors import InputError
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table, conditions
from circruns.reading.notations.vocabulary import Meaning
from circruns.reading.roles.count_columns import counts_days
from circruns.reading.roles.group_columns import rank_groups
from circruns.reading.roles.not_circular import Objection, could_hold_values, find_objections
from circruns.reading.roles.related_columns import with_complete_form_first, with_difference_first
from circruns.reading.roles.value_columns import POSSIBLE, rank_values, value_score
from circruns.reading.texts import fold, split_at_name
from circruns.recipe import NO_COLUMN, Recipe
from circruns.units import UnitName
from circruns.wording import listed, quoted

SEARCHED_LABELS = 10_000
FINER_UNIT: dict[Meaning, Meaning] = {"hour": "minute", "time": "minute", "degrees": "minute", "month": "day"}


@dataclass(frozen=True)
class Given:
    """The columns that need no guessing, as the table spells them. An open role has NO_COLUMN."""

    values: str
    group: str
    count: str
    finer: str
    reference: str
    sample_columns: list[str]
    held_constant: set[str]  # a filter keeps just one value of each, so none can name groups

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.values, self.group, self.count, self.finer, self.reference) if name]


@dataclass(frozen=True)
class Candidates:
    """What is known of a table's columns, whatever its layout."""

    table: Table
    given: Given
    values: Profile  # given, or else the likeliest
    finer: str
    spare: list[Profile]  # the columns that have no role so far
    ranked_values: list[Profile]  # the likeliest first
    group_scores: dict[str, float]  # likewise
    objections: dict[str, Objection]  # to columns as the values

    @property
    def likeliest_group(self) -> str:
        return next(iter(self.group_scores), NO_COLUMN)

    @property
    def values_look_circular(self) -> bool:
        return _may_be_guessed(self.values, self.objections)


def find_candidates(table: Table, recipe: Recipe) -> Candidates:
    """Ranks the columns that the recipe does not name. Raises InputError if none could hold the values."""
    given = _given_columns(table, recipe)
    taken = (*given.columns, *table.points)
    free = [column for name, column in table.profiles.items() if name not in taken]
    written_unit = "degrees" if recipe.angles_of else recipe.unit
    ranked = rank_values([column for column in free if column.name not in table.added], written_unit)
    if given.values:
        objections = {}
        values = table.profiles[given.values]
    else:
        objections = find_objections(table)
        ranked = _reranked(table, ranked, objections)
        values = _likeliest_values(table, ranked, free, given, objections)
    finer = _finer_column(table, values, free, recipe.unit) if recipe.finer is None else given.finer
    spare = [column for column in free if column.name not in (values.name, finer)]
    # A column that the user named counts as plainly headed, so that no other passes for a second sample.
    headed_values = replace(values, meaning="value") if given.values else values
    varying = [column for column in spare if column.name not in given.held_constant]
    return Candidates(
        table=table,
        given=given,
        values=values,
        finer=finer,
        spare=spare,
        ranked_values=ranked,
        group_scores=rank_groups(varying, headed_values),
        objections=objections,
    )


def _given_columns(table: Table, recipe: Recipe) -> Given:
    """The columns that the recipe names, or that the reader itself made for a role."""

    def required(name: str | None) -> str:
        return table.require(name) if name else NO_COLUMN

    values = required(table.trials.values if table.trials else recipe.values)
    group = required(recipe.group)
    count = required(recipe.count)
    finer = required(recipe.finer)
    if table.bearings and not values:
        values = table.bearings.column
    if table.tallied:
        values, count = table.tallied

    # The samples' names are either headers, or labels in the column of groups.
    samples = [old for name in recipe.samples or () for old in _names_before_renaming(name, table, recipe)]
    sample_columns = [column for name in samples if (column := table.find(name))]
    if not group and samples and len(sample_columns) < 2:
        group = _column_with_labels(samples, table)

    reference = table.find(recipe.relative_to) if recipe.relative_to else None  # or else it is a typed value
    kept_values = Counter(
        condition.column for condition in conditions(table, recipe.where) if condition.sign == "="
    )
    given = Given(
        values=values,
        group=group,
        count=count,
        finer=finer,
        reference=reference or NO_COLUMN,
        sample_columns=sample_columns,
        held_constant={name for name, number in kept_values.items() if number == 1},
    )
    if len(set(given.columns)) < len(given.columns) or given.reference in sample_columns:
        raise InputError("One column was chosen for two purposes. Choose a different column for each.")
    return given


def _names_before_renaming(name: str, table: Table, recipe: Recipe) -> list[str]:
    """What a sample is called in the file. It has several names there if groups were pooled."""
    renames = [split_at_name(text, table.find) for text in recipe.rename]
    old_names = [old for old, new in renames if fold(new) == fold(name)]
    return old_names or [name]


def _column_with_labels(labels: list[str], table: Table) -> str:
    """The likeliest column of groups that holds all these labels, or NO_COLUMN."""
    wanted = {fold(label) for label in labels}
    scores = rank_groups(list(table.profiles.values()), None)
    for name in sorted(table.columns, key=lambda name: -scores.get(name, 0)):
        entries = table.columns[name].unique()[:SEARCHED_LABELS].to_pylist()
        if wanted <= {fold(entry) for entry in entries}:
            return name
    return NO_COLUMN


def _reranked(table: Table, ranked: list[Profile], objections: dict[str, Objection]) -> list[Profile]:
    """The ranking of the values once the columns' relations and the objections are taken into account.

    A column that meets an objection comes last among the possible ones, as it may still be a sample.
    """
    accepted = [column for column in ranked if column.name not in objections]
    accepted = with_difference_first(table, accepted)
    accepted = with_complete_form_first(table, accepted)
    objected_to = [column for column in ranked if column.name in objections]
    return sorted(accepted + objected_to, key=lambda column: value_score(column) < POSSIBLE)


def _likeliest_values(
    table: Table, ranked: list[Profile], free: list[Profile], given: Given, objections: dict[str, Objection]
) -> Profile:
    """The first of the ranked columns, or the best of a poor choice if even that is unlikely."""
    if ranked and (given.sample_columns or value_score(ranked[0]) >= POSSIBLE):
        return ranked[0]
    if given.sample_columns:  # they hold the values, so any column will do here
        return free[0] if free else next(iter(table.profiles.values()))
    # Row numbers must not stand in for a column that is written in a way we cannot read.
    unreadable = [column for column in free if _may_be_unreadable_values(column)]
    if unreadable:
        column = unreadable[-1]
        raise InputError(
            f"No column holds readable angles, times or dates. {quoted(column.name)} has entries such as "
            f"{quoted(column.cells[0])}. Write them like 245, 06:30 or 2024-05-31, or choose the column "
            f"of values yourself.{table.notes.suspect}"
        )
    if not ranked:
        raise InputError(
            f"No column holds angles, times or dates. The columns are {listed(list(table.columns))}. Check "
            f"that this is the right file or sheet, or choose the column of values yourself."
            f"{table.notes.suspect}"
        )

    def merit(column: Profile) -> tuple[bool, bool, int]:
        return _may_be_guessed(column, objections), not column.is_row_number, column.distinct

    return max(ranked, key=merit)


def _may_be_unreadable_values(column: Profile) -> bool:
    """Whether it is varied text with digits in it, under a header that does not speak of labels."""
    if column.kind != "text" or column.distinct <= 2 or column.meaning in ("id", "group", "category"):
        return False
    return bool(column.cells and re.search(r"\d", column.cells[0]))


def _may_be_guessed(column: Profile, objections: dict[str, Objection]) -> bool:
    return column.name not in objections and could_hold_values(column)


def _finer_column(table: Table, values: Profile, free: list[Profile], unit: UnitName | None) -> str:
    """The nearest column with the minutes of whole hours or degrees, or the days of months; or NO_COLUMN."""
    if not (values.is_whole or values.kind == "month") or unit == "month" or table.tallied:
        return NO_COLUMN
    finer_unit = FINER_UNIT.get(values.meaning)
    fitting = [
        column.name
        for column in free
        if column.meaning == finer_unit and column.kind == "number" and not counts_days(column, values, free)
    ]
    index_of = {name: index for index, name in enumerate(table.columns)}
    right_edge = index_of[values.name] + 0.5  # so that of two neighbours, that on the right is nearer
    return min(fitting, key=lambda name: abs(index_of[name] - right_edge), default=NO_COLUMN)
