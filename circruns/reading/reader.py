"""The one way in for the page and the command line: `open_source`, `choose_table`, `read_table`."""

from contextlib import suppress
from dataclasses import dataclass, replace

from circruns.errors import InputError, Question
from circruns.reading.dataset import Dataset
from circruns.reading.extraction import extract
from circruns.reading.files import limits
from circruns.reading.files.decoding import decode
from circruns.reading.files.delimited import read_delimited
from circruns.reading.files.grid import Grid
from circruns.reading.files.lists import read_lists
from circruns.reading.files.workbook import is_workbook, read_workbook
from circruns.reading.layout.table import Table, make_table, stack
from circruns.reading.options import Notes, Options
from circruns.reading.roles.casting import assign_roles
from circruns.reading.roles.scoring import CLEAR_VALUES, value_score
from circruns.reading.texts import fold
from circruns.wording import listed, quoted

ALL_SHEETS = "[all sheets]"  # no workbook allows brackets in a sheet's name
NO_SHEET = ""


@dataclass(frozen=True, eq=False)
class Source:
    """A file's grids by sheet name; a text file has one, under NO_SHEET."""

    grids: dict[str, Grid]
    notes: Notes


def read(data: bytes, options: Options) -> Dataset:
    return read_table(*choose_table(open_source(data, options), options), options)


def open_source(data: bytes, options: Options) -> Source:
    limits.check_file_size(len(data))
    notes = Notes()
    if is_workbook(data):
        return Source(read_workbook(data), notes)
    text = decode(data, options.encoding, notes)
    is_table = options.header_row is not None or options.layout not in (None, "wide")
    grid = None if is_table else read_lists(text, options.decimal)
    if grid:
        notes.facts.append("Each list was read as a sample. Row numbers count the values in a list.")
    return Source({NO_SHEET: grid or read_delimited(text, notes)}, notes)


def choose_table(source: Source, options: Options) -> tuple[str, Table]:
    """The sheet that was asked for, or else the one that looks most like data."""
    names = list(source.grids)
    notes = Notes()
    notes.extend(source.notes)
    if options.sheet and options.sheet != ALL_SHEETS:
        sheet = next((name for name in names if fold(name) == fold(options.sheet)), None)
        if sheet is None:
            way_out = (
                "A text file has no sheets." if NO_SHEET in names else f"Choose one of {listed(names, 30)}."
            )
            raise InputError(f"There is no sheet {quoted(options.sheet)} with data. {way_out}")
        names = [sheet]
    tables = _tables(source, names, options)
    if combined := stack(tables):
        tables[ALL_SHEETS] = combined
    if options.sheet == ALL_SHEETS:
        if not combined:
            raise InputError(
                "The sheets do not have the same columns, so they cannot be combined. Choose one."
            )
        sheet = ALL_SHEETS
    elif len(names) == 1:
        sheet = names[0]
    else:
        fitness = {name: _fitness(table, options) for name, table in tables.items()}
        sheet = max(tables, key=lambda name: (fitness[name][0], name != ALL_SHEETS, fitness[name][1:]))
        rivals = [name for name in names if name != sheet and fitness.get(name, (False,))[0]]
        if rivals and sheet != ALL_SHEETS:
            rivals += [ALL_SHEETS] * (combined is not None)
            notes.guesses.append(f"The sheet {quoted(sheet)} was read; {listed(rivals, 3)} could also serve.")
        elif sheet != ALL_SHEETS:
            notes.facts.append(f"The sheet {quoted(sheet)} was read.")
    notes.extend(tables[sheet].notes)
    return sheet, replace(tables[sheet], notes=notes)


def _tables(source: Source, names: list[str], options: Options) -> dict[str, Table]:
    tables = {}
    for name in names:
        with suppress(InputError):
            tables[name] = make_table(source.grids[name], options)
    return tables or {names[0]: make_table(source.grids[names[0]], options)}


def _fitness(table: Table, options: Options) -> tuple[bool, bool, bool]:
    """Whether a sheet has two samples, is more than a summary, and has plainly circular values."""
    try:
        roles = assign_roles(table, options, Notes())
    except Question:
        return True, True, True
    except InputError:
        return False, False, False
    has_two = (not roles.group or table.profiles[roles.group].distinct > 1) and len(table.rows) > 2
    return has_two, len(table.rows) > 5, value_score(table.profiles[roles.value_columns[0]]) >= CLEAR_VALUES


def read_table(sheet: str, table: Table, options: Options) -> Dataset:
    notes = Notes()
    notes.extend(table.notes)
    roles = assign_roles(table, options, notes)
    return extract(table, roles, replace(options, sheet=sheet or None), notes)
