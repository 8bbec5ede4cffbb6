"""Choosing among the sheets of a workbook, or the tables of an archive."""

from dataclasses import dataclass, field, replace

from circruns.errors import InputError, Question
from circruns.reading.files.grid import NO_SHEET, Source
from circruns.reading.layout.edits import Edit, edited, edits_by_sheet
from circruns.reading.layout.table import SHEET_COLUMN, Table, make_table, stack
from circruns.reading.layout.tallies import with_a_row_per_count
from circruns.reading.notes import Notes
from circruns.reading.packages import animals_only
from circruns.reading.roles.casting import assign_roles
from circruns.reading.roles.rivals import Contest
from circruns.reading.roles.value_columns import CLEAR, value_score
from circruns.reading.second_table import Join
from circruns.reading.texts import fold
from circruns.reading.trials import with_a_row_per_trial
from circruns.recipe import Recipe
from circruns.wording import listed, quoted

ALL_SHEETS = "[all sheets]"  # no workbook allows brackets in a sheet's name


@dataclass(frozen=True)
class Outline:
    """Enough of a sheet to know it by."""

    rows: int
    headers: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sheet:
    """If it was not named, its `contest` is with the other sheets that hold two samples. `outlines` are of
    all that were read, and `unread` says why any could not be.

    `written` is the table as its owner knows it, with the `edits`, before its tallies were put into rows.
    """

    name: str
    table: Table
    written: Table
    edits: list[Edit]
    contest: Contest | None = None
    outlines: dict[str, Outline] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    join: Join | None = None

    @property
    def key(self) -> str | None:
        """That by which a second table was joined."""
        return self.join.key.typed if self.join else None

    @property
    def all_edits(self) -> list[Edit]:
        return [*self.edits, *self.join.edits] if self.join else self.edits


@dataclass(frozen=True, order=True)
class _Fitness:
    """Sheets are ranked by these, in this order."""

    is_visible_data: bool = False
    has_two_samples: bool = False
    is_one_sheet: bool = False
    is_no_summary: bool = False
    is_plainly_circular: bool = False


def choose_sheet(source: Source, recipe: Recipe) -> Sheet:
    """The sheet that was asked for, or else the one that looks most like data."""
    is_named = recipe.sheet not in (None, NO_SHEET, ALL_SHEETS)
    others = [name for name in source.grids if fold(name) != fold(recipe.join or "?")] or list(source.grids)
    found = _sheets(source, [_named(source, recipe.sheet or "")] if is_named else others, recipe)
    tables = {name: sheet.table for name, sheet in found.items()}
    visible = {name: table for name, table in tables.items() if name not in source.hidden}
    if combined := stack(visible or tables):
        tables[ALL_SHEETS] = combined
    if recipe.sheet == ALL_SHEETS and not combined:
        raise InputError("The sheets do not have the same columns, so they cannot be combined. Choose one.")
    name, contest = ALL_SHEETS if recipe.sheet == ALL_SHEETS else next(iter(tables)), None
    if len(tables) > 1 and not recipe.sheet:
        contest = _contest(tables, source, recipe)
        name = contest.first
    sheet = found.get(name) or _together(found, tables[name])
    return replace(
        sheet,
        table=_with_notes(sheet, source, is_named),
        contest=contest,
        outlines={
            name: Outline(len(each.written.rows), tuple(each.written.columns)) for name, each in found.items()
        },
        unread=[] if is_named else _refusals(source),
    )


def _contest(tables: dict[str, Table], source: Source, recipe: Recipe) -> Contest:
    fitness = {name: _fitness(name, table, source, recipe) for name, table in tables.items()}
    first = max(tables, key=fitness.__getitem__)
    if first == ALL_SHEETS:
        return Contest(first)
    rivals = [
        name for name in tables if fitness[name].has_two_samples and name not in (first, *source.hidden)
    ]
    is_close = any(name == ALL_SHEETS or fitness[name] == fitness[first] for name in rivals)
    return Contest(first, tuple(rivals), is_close)


def _together(sheets: dict[str, Sheet], table: Table) -> Sheet:
    parts = [sheets[name] for name in table.columns[SHEET_COLUMN].unique().to_pylist()]
    written = table.is_reshaped and stack({part.name: part.written for part in parts})
    return Sheet(ALL_SHEETS, table, written or table, [edit for part in parts for edit in part.edits])


def _named(source: Source, wanted: str) -> str:
    name = next((name for name in (*source.grids, *source.refused) if fold(name) == fold(wanted)), None)
    if name is None:
        names = list(source.grids)
        way_out = "A text file has no sheets." if NO_SHEET in names else f"Choose one of {listed(names, 30)}."
        raise InputError(f"There is no sheet {quoted(wanted)} with data. {way_out}")
    if name in source.refused:
        raise InputError(f"{quoted(name)} cannot be read. {source.refused[name]}")
    return name


def _sheets(source: Source, names: list[str], recipe: Recipe) -> dict[str, Sheet]:
    """One that cannot be read is passed over, unless it was edited."""
    sheets, errors = {}, []
    typed = edits_by_sheet(recipe.edit, list(source.grids), names[0] if len(names) == 1 else None)
    for name in names:
        try:
            written, edits = edited(make_table(source.grids[name], recipe), name, typed.get(name, ()))
            written = animals_only(written, source, name, recipe)
            sheets[name] = Sheet(name, _reshaped(written, recipe), written, edits)
        except InputError as error:
            if name in typed:
                raise
            errors.append(error)
    if not sheets:
        raise InputError(" ".join([str(errors[0]), *_refusals(source)]))
    return sheets


def _reshaped(written: Table, recipe: Recipe) -> Table:
    return with_a_row_per_trial(written if recipe.trials else with_a_row_per_count(written, recipe), recipe)


def _refusals(source: Source) -> list[str]:
    return [f"{quoted(name)} was not read. {reason}" for name, reason in list(source.refused.items())[:3]]


def _fitness(name: str, table: Table, source: Source, recipe: Recipe) -> _Fitness:
    is_visible, is_one = name not in source.hidden, name != ALL_SHEETS
    try:
        roles = assign_roles(table, recipe)
    except InputError as error:
        if isinstance(error, Question) and error.option != "values":
            return _Fitness(is_visible, True, is_one, True, True)
        return _Fitness(is_visible and any(value_score(p) >= CLEAR for p in table.profiles.values()))
    has_two = (
        len(roles.sample_columns) > 1 or (bool(roles.group) and table.profiles[roles.group].distinct > 1)
    ) and len(table.rows) > 2
    is_clear = value_score(table.profiles[roles.value_columns[0]]) >= CLEAR
    return _Fitness(is_visible and (has_two or is_clear), has_two, is_one, len(table.rows) > 5, is_clear)


def _with_notes(sheet: Sheet, source: Source, is_named: bool) -> Table:
    table, name, notes = sheet.table, sheet.name, Notes()
    for own in source.notes.values() if name == ALL_SHEETS else [source.notes.get(name, Notes())]:
        notes.extend(own)
    if not is_named:
        notes.guesses += _refusals(source)
        if name in source.hidden:
            notes.guesses.append(f"The hidden sheet {quoted(name)} was read, since no other holds data.")
        elif len(source.grids) > 1 and name != ALL_SHEETS:
            notes.facts.append(f"The sheet {quoted(name)} was read.")
    notes.extend(table.notes)
    mended = {edit.row for edit in sheet.edits if "\n" in edit.old}
    notes.guesses = [guess for guess in notes.guesses if notes.row_of.get(guess) not in mended]
    notes.facts += [edit.sentence for edit in sheet.edits]
    return table.changed(notes=notes)
