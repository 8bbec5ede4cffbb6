"""Choosing among the sheets of a workbook, or the tables of an archive."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from circruns.errors import InputError, Question
from circruns.reading.camera_packages import by_package_rules, find_package
from circruns.reading.files.delimited import several_lines_note
from circruns.reading.files.grid import ALL_SHEETS, NO_SHEET, Source
from circruns.reading.layout.edits import Edit, edited, edits_by_sheet
from circruns.reading.layout.from_grid import make_table
from circruns.reading.layout.table import SHEET_COLUMN, Table
from circruns.reading.layout.tallies import with_a_row_per_count
from circruns.reading.notes import Notes
from circruns.reading.positions.bearings import points_in_force, with_bearings
from circruns.reading.positions.derived import with_derived
from circruns.reading.roles.assigning import assign_roles
from circruns.reading.roles.rivals import Contest
from circruns.reading.roles.value_columns import CLEAR, value_score
from circruns.reading.second_table import Join
from circruns.reading.stacking import is_one_layout, stack, with_labels
from circruns.reading.texts import fold
from circruns.reading.trials import with_a_row_per_trial
from circruns.recipe import Recipe
from circruns.wording import counted, listed, quoted

Result = TypeVar("Result")

TRIED_LAYOUTS = 5
NAMED_REFUSALS = 3
MOST_SUMMARY_ROWS = 5  # a sheet with no more may be a summary of another


@dataclass(frozen=True)
class Outline:
    """Enough of a sheet to know it by."""

    rows: int
    headers: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sheet:
    """The sheet that is read, with how it was chosen and what has been done to it."""

    name: str
    table: Table
    written: Table  # as its owner knows it: with the `edits`, but before tallies or trials were put into rows
    edits: list[Edit]
    contest: Contest | None = None  # with the other sheets that hold two samples, unless it was named
    outlines: dict[str, Outline] = field(default_factory=dict)  # of all the sheets that were read
    unread: list[str] = field(default_factory=list)  # why others could not be
    remarks: Notes = field(default_factory=Notes)  # on how it was chosen
    join: Join | None = None

    @property
    def key(self) -> str | None:
        """The key by which a second table was joined, as it is typed."""
        return self.join.key.typed if self.join else None

    @property
    def all_edits(self) -> list[Edit]:
        """Its own edits, and those of the second table."""
        return self.edits + self.join.edits if self.join else self.edits


@dataclass(frozen=True, order=True)
class _Fitness:
    """Sheets are ranked by these, in this order."""

    is_visible_data: bool = False
    has_two_samples: bool = False
    is_usual: bool = False  # one sheet of a workbook, or all the tables of an archive
    is_no_summary: bool = False
    is_plainly_circular: bool = False


@dataclass(frozen=True, eq=False)
class Written:
    """A table as its owner knows it, with the edits that it has had."""

    table: Table
    edits: list[Edit]


def choose_sheet(source: Source, recipe: Recipe) -> Sheet:
    """Return the sheet that was asked for, or else the one that looks most like data."""
    written = read_sheets(source, _candidates(source, recipe), recipe)
    outlines = {
        name: Outline(rows=len(sheet.table.rows), headers=tuple(sheet.table.columns))
        for name, sheet in written.items()
    }
    if recipe.sheet == ALL_SHEETS:
        written = {ALL_SHEETS: all_sheets(source, written)}
    elif len(of_one_layout(source, written)) > 1:
        written[ALL_SHEETS] = all_sheets(source, written)

    def prepared(name: str) -> Sheet:
        table = by_package_rules(written[name].table, source, name, recipe)
        return Sheet(name, table=reshaped(table, recipe), written=table, edits=written[name].edits)

    sheets = _for_each_sheet(source, written, prepared)
    contest = _contest(sheets, source, recipe) if len(sheets) > 1 else None
    name = contest.first if contest else next(iter(sheets))
    sheet = replace(sheets[name], contest=contest, outlines=outlines)
    if not _names_one_sheet(recipe):
        sheet = replace(sheet, unread=_refusals(source), remarks=_remarks(source, name))
    return with_all_notes(sheet)


def _names_one_sheet(recipe: Recipe) -> bool:
    return recipe.sheet not in (None, NO_SHEET, ALL_SHEETS)


def _candidates(source: Source, recipe: Recipe) -> list[str]:
    """Return the names of the sheets that may hold the data."""
    if _names_one_sheet(recipe):
        return [_sheet_named(source, recipe.sheet or "")]
    package = find_package(source)
    if package and recipe.sheet == package.sheet:
        return list(package.records)
    not_joined = [name for name in source.grids if not recipe.join or fold(name) != fold(recipe.join)]
    return not_joined or list(source.grids)


def _sheet_named(source: Source, wanted: str) -> str:
    """Return a sheet's name as the file spells it. Raises an InputError if it is absent or unreadable."""
    name = next((name for name in (*source.grids, *source.refused) if fold(name) == fold(wanted)), None)
    if name is None:
        names = list(source.grids)
        way_out = "A text file has no sheets." if NO_SHEET in names else f"Choose one of {listed(names, 30)}."
        raise InputError(f"There is no sheet {quoted(wanted)} with data. {way_out}")
    if name in source.refused:
        raise InputError(f"{quoted(name)} cannot be read. {source.refused[name]}")
    return name


def read_sheets(source: Source, names: list[str], recipe: Recipe) -> dict[str, Written]:
    """Return the edited table of each sheet. One that cannot be read is passed over, unless it was edited."""
    default_sheet = names[0] if len(names) == 1 else None
    typed_edits = edits_by_sheet(recipe.edit, source, default_sheet)

    def read(name: str) -> Written:
        table, edits = edited(make_table(source.grids[name], recipe), name, typed_edits.get(name, []))
        notes = source.notes.get(name, Notes()).copy()
        notes.extend(table.notes)
        mended = {several_lines_note(edit.row) for edit in edits if "\n" in edit.old}
        notes.guesses = [guess for guess in notes.guesses if guess not in mended]
        return Written(replace(table, notes=notes), edits)

    return _for_each_sheet(source, names, read, needed=typed_edits)


def _for_each_sheet(
    source: Source, names: Iterable[str], step: Callable[[str], Result], needed: Container[str] = ()
) -> dict[str, Result]:
    """Return what a step makes of each sheet, passing over those that it refuses unless they are `needed`.

    If it refuses all, the first reason is raised.
    """
    results = {}
    errors = []
    for name in names:
        try:
            results[name] = step(name)
        except InputError as error:
            if name in needed:
                raise
            errors.append(error)
    if not results:
        raise InputError(" ".join([str(errors[0]), *_refusals(source)]))
    return results


def of_one_layout(source: Source, sheets: dict[str, Written]) -> list[str]:
    """Return the largest family of sheets that belong together. A workbook's need the very same header."""
    visible = [name for name in sheets if name not in source.hidden]
    tables = {name: sheets[name].table for name in visible or sheets}
    by_header: dict[tuple[str, ...], list[str]] = {}
    for name, table in tables.items():
        by_header.setdefault(tuple(table.columns), []).append(name)
    families = sorted(by_header.values(), key=len, reverse=True)
    if source.is_archive:
        models = [tables[family[0]] for family in families[:TRIED_LAYOUTS]]
        families = [[name for name in tables if is_one_layout(model, tables[name])] for model in models]
    return max(families, key=len)


def all_sheets(source: Source, sheets: dict[str, Written]) -> Written:
    """Stack the parts of a camera package's records, or else the sheets that have one layout."""
    package = find_package(source)
    is_package = package is not None and package.sheet == ALL_SHEETS and set(sheets) <= set(package.records)
    names = list(sheets) if is_package else of_one_layout(source, sheets)
    if len(names) < 2 and not is_package:
        raise InputError("The sheets do not have the same columns, so they cannot be combined. Choose one.")
    tables = {name: sheets[name].table for name in names}
    table = stack(tables)
    if is_package:
        table.notes.facts.append(f"The export’s parts, {listed(names)}, were read as one.")
    else:
        noun = "table" if source.is_archive else "sheet"
        table.notes.guesses.insert(0, f"The {noun}s {listed(names)} have one layout and were read as one.")
        table.notes.methods.append(f"We combined the records of {counted(len(names), noun)}.")
        table = with_labels(table, table.free_name(SHEET_COLUMN), labels=names, tables=tables.values())
    return Written(table, [edit for name in names for edit in sheets[name].edits])


def reshaped(table: Table, recipe: Recipe) -> Table:
    """Put counts or trials that stand side by side into a row each."""
    if not recipe.trials:
        table = with_a_row_per_count(table, recipe)
    return with_a_row_per_trial(table, recipe)


def _contest(sheets: dict[str, Sheet], source: Source, recipe: Recipe) -> Contest:
    """Return the fittest sheet, with the other visible ones that hold two samples as its rivals."""
    fitness = {name: _fitness(name, sheet.table, source, recipe) for name, sheet in sheets.items()}
    first = max(sheets, key=lambda name: fitness[name])
    if first == ALL_SHEETS and not source.is_archive:
        return Contest(first)
    rivals = [
        name for name in sheets if fitness[name].has_two_samples and name not in (first, *source.hidden)
    ]
    # Tables of one layout may be parts of the data, or versions of it.
    is_close = any(ALL_SHEETS in (first, name) or fitness[name] == fitness[first] for name in rivals)
    return Contest(first, tuple(rivals), is_close)


def _fitness(name: str, table: Table, source: Source, recipe: Recipe) -> _Fitness:
    """Judge a sheet by the roles that its columns would get."""
    if any(part.repeats for part in table.parts):
        return _Fitness()
    is_visible = name not in source.hidden
    is_usual = name == ALL_SHEETS if source.is_archive else name != ALL_SHEETS
    try:
        table = with_bearings(table, points_in_force(table, recipe))
        table = with_derived(table, [recipe.group] if recipe.group else [], recipe)
        roles = assign_roles(table, recipe)
    except InputError as error:
        if isinstance(error, Question) and error.option != "values":  # it has data, and only needs an answer
            return _Fitness(
                is_visible_data=is_visible,
                has_two_samples=True,
                is_usual=is_usual,
                is_no_summary=True,
                is_plainly_circular=True,
            )
        has_values = any(value_score(profile) >= CLEAR for profile in table.profiles.values())
        return _Fitness(is_visible_data=is_visible and has_values)
    has_groups = bool(roles.group) and table.profiles[roles.group].distinct > 1
    has_two_samples = (has_groups or len(roles.sample_columns) > 1) and len(table.rows) > 2
    is_plainly_circular = value_score(table.profiles[roles.value_columns[0]]) >= CLEAR
    return _Fitness(
        is_visible_data=is_visible and (has_two_samples or is_plainly_circular),
        has_two_samples=has_two_samples,
        is_usual=is_usual,
        is_no_summary=len(table.rows) > MOST_SUMMARY_ROWS,
        is_plainly_circular=is_plainly_circular,
    )


def _refusals(source: Source) -> list[str]:
    """Return a sentence for each of the first sheets that could not be opened."""
    refused = list(source.refused.items())[:NAMED_REFUSALS]
    return [f"{quoted(name)} was not read. {reason}" for name, reason in refused]


def _remarks(source: Source, name: str) -> Notes:
    """Say which sheet was chosen for the user, and which could not be read."""
    notes = Notes(guesses=_refusals(source))
    if name in source.hidden:
        notes.guesses.append(f"The hidden sheet {quoted(name)} was read, since no other holds data.")
    elif len(source.grids) > 1 and name != ALL_SHEETS:
        notes.facts.append(f"The sheet {quoted(name)} was read.")
    return notes


def with_all_notes(sheet: Sheet) -> Sheet:
    """Put the sheet's remarks before the notes of its table, and a sentence for each edit after them."""
    notes = sheet.remarks.copy()
    notes.extend(sheet.table.notes)
    notes.facts += [edit.sentence for edit in sheet.edits]
    return replace(sheet, table=sheet.table.changed(notes=notes))
