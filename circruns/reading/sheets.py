"""Choosing among the sheets of a workbook, or the tables of an archive."""

from dataclasses import dataclass, field, replace

from circruns.errors import InputError, Question
from circruns.reading.camera_packages import animals_only, find_package
from circruns.reading.files.grid import ALL_SHEETS, NO_SHEET, Source
from circruns.reading.layout.edits import Edit, edited, edits_by_sheet
from circruns.reading.layout.from_grid import make_table
from circruns.reading.layout.tallies import with_a_row_per_count
from circruns.reading.layout.table import SHEET_COLUMN, Table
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

TRIED_LAYOUTS = 5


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
    `remarks` are on how it was chosen.
    """

    name: str
    table: Table
    written: Table
    edits: list[Edit]
    contest: Contest | None = None
    outlines: dict[str, Outline] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    remarks: Notes = field(default_factory=Notes)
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
    is_usual: bool = False  # one sheet of a workbook, or all the tables of an archive
    is_no_summary: bool = False
    is_plainly_circular: bool = False


@dataclass(frozen=True, eq=False)
class Written:
    """A table as its owner knows it, with the edits that it has had."""

    table: Table
    edits: list[Edit]


def choose_sheet(source: Source, recipe: Recipe) -> Sheet:
    """The sheet that was asked for, or else the one that looks most like data."""
    is_named = recipe.sheet not in (None, NO_SHEET, ALL_SHEETS)
    names = [name for name in source.grids if fold(name) != fold(recipe.join or "?")] or list(source.grids)
    package = find_package(source)
    if is_named:
        names = [_named(source, recipe.sheet or "")]
    elif package and recipe.sheet == package.sheet:
        names = list(package.records)
    found = read_sheets(source, names, recipe)
    outlines = {
        name: Outline(len(each.table.rows), tuple(each.table.columns)) for name, each in found.items()
    }
    if recipe.sheet == ALL_SHEETS:
        found = {ALL_SHEETS: all_sheets(source, found)}
    elif len(of_one_layout(source, found)) > 1:
        found[ALL_SHEETS] = all_sheets(source, found)

    sheets = _reshaped_sheets(source, found, recipe)
    contest = _contest(sheets, source, recipe) if len(sheets) > 1 else None
    name = contest.first if contest else next(iter(sheets))
    sheet = replace(
        sheets[name],
        contest=contest,
        outlines=outlines,
        unread=[] if is_named else _refusals(source),
        remarks=Notes() if is_named else _remarks(source, name),
    )
    return with_all_notes(sheet)


def _contest(sheets: dict[str, Sheet], source: Source, recipe: Recipe) -> Contest:
    fitness = {name: _fitness(name, sheet.table, source, recipe) for name, sheet in sheets.items()}
    first = max(sheets, key=fitness.__getitem__)
    rivals = [
        name for name in sheets if fitness[name].has_two_samples and name not in (first, *source.hidden)
    ]
    if first == ALL_SHEETS and not source.is_archive:
        return Contest(first)
    # Tables of one layout may be parts of the data, or versions of it.
    is_close = any(ALL_SHEETS in (first, name) or fitness[name] == fitness[first] for name in rivals)
    return Contest(first, tuple(rivals), is_close)


def of_one_layout(source: Source, found: dict[str, Written]) -> list[str]:
    """The most sheets that belong together. Those of a workbook must have the very same header."""
    shown = {name: each.table for name, each in found.items() if name not in source.hidden}
    tables = shown or {name: each.table for name, each in found.items()}
    by_header: dict[tuple[str, ...], list[str]] = {}
    for name, table in tables.items():
        by_header.setdefault(tuple(table.columns), []).append(name)
    families = sorted(by_header.values(), key=len, reverse=True)
    if source.is_archive:
        leads = [tables[family[0]] for family in families[:TRIED_LAYOUTS]]
        families = [[name for name in tables if is_one_layout(lead, tables[name])] for lead in leads]
    return max(families, key=len)


def all_sheets(source: Source, found: dict[str, Written]) -> Written:
    package = find_package(source)
    is_package = package is not None and package.sheet == ALL_SHEETS and set(found) <= set(package.records)
    names = list(found) if is_package else of_one_layout(source, found)
    if len(names) < 2 and not is_package:
        raise InputError("The sheets do not have the same columns, so they cannot be combined. Choose one.")
    tables = {name: found[name].table for name in names}
    table = stack(tables)
    if is_package:
        table.notes.facts.append(f"The export’s parts, {listed(names)}, were read as one.")
    else:
        kind = "table" if source.is_archive else "sheet"
        table.notes.guesses.insert(0, f"The {kind}s {listed(names)} have one layout and were read as one.")
        table.notes.methods.append(f"We combined the records of {counted(len(names), kind)}.")
        table = with_labels(table, table.free_name(SHEET_COLUMN), names, tables.values())
    return Written(table, [edit for name in names for edit in found[name].edits])


def _named(source: Source, wanted: str) -> str:
    name = next((name for name in (*source.grids, *source.refused) if fold(name) == fold(wanted)), None)
    if name is None:
        names = list(source.grids)
        way_out = "A text file has no sheets." if NO_SHEET in names else f"Choose one of {listed(names, 30)}."
        raise InputError(f"There is no sheet {quoted(wanted)} with data. {way_out}")
    if name in source.refused:
        raise InputError(f"{quoted(name)} cannot be read. {source.refused[name]}")
    return name


def read_sheets(source: Source, names: list[str], recipe: Recipe) -> dict[str, Written]:
    """One that cannot be read is passed over, unless it was edited."""
    found, errors = {}, []
    typed = edits_by_sheet(recipe.edit, source, names[0] if len(names) == 1 else None)
    for name in names:
        try:
            found[name] = _written(source, name, recipe, typed.get(name, []))
        except InputError as error:
            if name in typed:
                raise
            errors.append(error)
    if not found:
        raise InputError(" ".join([str(errors[0]), *_refusals(source)]))
    return found


def _written(source: Source, name: str, recipe: Recipe, typed: list[str]) -> Written:
    table, edits = edited(make_table(source.grids[name], recipe), name, typed)
    notes = source.notes.get(name, Notes()).copy()
    notes.extend(table.notes)
    mended = {edit.row for edit in edits if "\n" in edit.old}
    notes.guesses = [guess for guess in notes.guesses if notes.row_of.get(guess) not in mended]
    return Written(replace(table, notes=notes), edits)


def _reshaped_sheets(source: Source, found: dict[str, Written], recipe: Recipe) -> dict[str, Sheet]:
    """Likewise passing over those that do not have the layout that was asked for."""
    sheets, errors = {}, []
    for name, each in found.items():
        try:
            written = animals_only(each.table, source, name, recipe)
            sheets[name] = Sheet(name, reshaped(written, recipe), written, each.edits)
        except InputError as error:
            errors.append(error)
    if not sheets:
        raise InputError(" ".join([str(errors[0]), *_refusals(source)]))
    return sheets


def reshaped(written: Table, recipe: Recipe) -> Table:
    return with_a_row_per_trial(written if recipe.trials else with_a_row_per_count(written, recipe), recipe)


def _refusals(source: Source) -> list[str]:
    return [f"{quoted(name)} was not read. {reason}" for name, reason in list(source.refused.items())[:3]]


def _fitness(name: str, table: Table, source: Source, recipe: Recipe) -> _Fitness:
    if any(part.repeats for part in table.parts):
        return _Fitness()
    is_visible, is_usual = name not in source.hidden, (name == ALL_SHEETS) == source.is_archive
    try:
        table = with_bearings(table, points_in_force(table, recipe))
        table = with_derived(table, filter(None, [recipe.group]), recipe)
        roles = assign_roles(table, recipe)
    except InputError as error:
        if isinstance(error, Question) and error.option != "values":
            return _Fitness(is_visible, True, is_usual, True, True)
        return _Fitness(is_visible and any(value_score(p) >= CLEAR for p in table.profiles.values()))
    has_two = (
        len(roles.sample_columns) > 1 or (bool(roles.group) and table.profiles[roles.group].distinct > 1)
    ) and len(table.rows) > 2
    is_clear = value_score(table.profiles[roles.value_columns[0]]) >= CLEAR
    return _Fitness(is_visible and (has_two or is_clear), has_two, is_usual, len(table.rows) > 5, is_clear)


def _remarks(source: Source, name: str) -> Notes:
    notes = Notes(guesses=_refusals(source))
    if name in source.hidden:
        notes.guesses.append(f"The hidden sheet {quoted(name)} was read, since no other holds data.")
    elif len(source.grids) > 1 and name != ALL_SHEETS:
        notes.facts.append(f"The sheet {quoted(name)} was read.")
    return notes


def with_all_notes(sheet: Sheet) -> Sheet:
    notes = sheet.remarks.copy()
    notes.extend(sheet.table.notes)
    notes.facts += [edit.sentence for edit in sheet.edits]
    return replace(sheet, table=sheet.table.changed(notes=notes))
