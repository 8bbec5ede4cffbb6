"""The one way into the reader: from a file's bytes and a recipe to a dataset, stage by stage."""

from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import TypeVar

from circruns.doubts import Doubt
from circruns.errors import InputError, Question
from circruns.reading.added_files import open_added, with_added_files
from circruns.reading.camera_packages import find_package, on_the_cameras_clocks, with_package_defaults
from circruns.reading.dataset import Dataset
from circruns.reading.extraction import extract
from circruns.reading.files.grid import Source
from circruns.reading.files.opening import open_source
from circruns.reading.layout.edits import edits_of
from circruns.reading.layout.from_grid import make_table
from circruns.reading.layout.table import Table, conditions
from circruns.reading.positions.bearings import points_doubt, points_in_force, with_bearings
from circruns.reading.positions.derived import with_derived
from circruns.reading.roles.assigning import assign_roles
from circruns.reading.roles.rivals import columns_doubt
from circruns.reading.roles.roles import Roles
from circruns.reading.second_table import find_key, joined
from circruns.reading.sheets import Sheet, choose_sheet
from circruns.reading.texts import fold
from circruns.reading.trials import trials_doubt
from circruns.recipe import READING, Recipe
from circruns.wording import quoted

Result = TypeVar("Result")
# These fields of a recipe settle which cells form the table.
PLACING = ("sheet", "join", "header_row", "layout", "trials", "edit")


def read(data: bytes, recipe: Recipe) -> Dataset:
    return Reader(data).dataset(recipe)


class Reader:
    """Reads one file under any recipe.

    Each stage keeps its latest results, and is given only the choices that bear on it. So a new answer
    repeats only the stages that it can change.
    """

    def __init__(self, data: bytes, others: Mapping[str, bytes] | None = None, name: str = "data") -> None:
        """`others` are further files, by name, that a recipe may add or join."""
        self._others = {} if others is None else others
        self._open = _remembering(partial(open_source, data, file_name=name))
        self._open_added = _remembering(partial(open_added, self._others))
        self._choose_sheet = _remembering(choose_sheet)
        self._with_added_files = _remembering(with_added_files)
        self._with_second_table = _remembering(_with_second_table)
        self._with_bearings = _remembering(_with_bearings)
        self._with_derived = _remembering(_with_derived)
        self._find_roles = _remembering(_find_roles, most=4)
        self._read_values = _remembering(_read_values)

    def dataset(self, recipe: Recipe) -> Dataset:
        return self._read_values(self.sheet(recipe), self.roles(recipe), self._for_reading(recipe))

    def roles(self, recipe: Recipe) -> Roles:
        return self._find_roles(self.sheet(recipe), self._for_reading(recipe))

    def sheet(self, recipe: Recipe) -> Sheet:
        """Return the sheet with the joined columns, any bearings, and the derived columns that are named."""
        recipe = self._for_reading(recipe)
        sheet = self.own_sheet(recipe)
        if recipe.join:
            origin = self._others.get(recipe.join, self.source(recipe))
            edits = edits_of(recipe.edit, recipe.join)
            sheet = self._with_second_table(sheet, origin, recipe.join, recipe.join_on, edits)
        if points := points_in_force(sheet.table, recipe):
            sheet = self._with_bearings(sheet, points)
        filtered = [condition.column for condition in conditions(sheet.table, recipe.where)]
        named = (recipe.values, recipe.group, *filtered)
        to_derive = tuple(name for name in named if name and not sheet.table.find(name))
        if not to_derive:
            return sheet
        return self._with_derived(
            sheet, to_derive, recipe.unsaid("samples", "where", "group", "merge", "rename")
        )

    def own_sheet(self, recipe: Recipe) -> Sheet:
        """Return the sheet with the rows of any added files, but with no joined or derived column."""
        source = self.source(recipe)
        recipe = self._for_reading(recipe)
        added = self._added_sources(recipe) if recipe.add else ()
        # The named columns help to find the sheet and the header. Where those are found without that help,
        # one result serves every choice of columns.
        if (recipe.sheet or len(source.grids) == 1) and not find_package(source):
            placing = Recipe(**{name: getattr(recipe, name) for name in PLACING})
            with suppress(InputError):
                sheet = self._stacked_sheet(source, added, placing)
                if _suits(sheet.table, recipe):
                    return sheet
        # A column that the second table holds must not count against a sheet.
        if recipe.join and not recipe.sheet:
            recipe = recipe.unsaid("group", "samples")
        return self._stacked_sheet(source, added, recipe)

    def source(self, recipe: Recipe) -> Source:
        """Return the opened file. It is opened again as a table only if it would else be taken for lists."""
        detecting = _for_opening(recipe)
        if not recipe.wants_table:
            return self._open(detecting)
        with suppress(InputError):
            source = self._open(detecting)
            if not source.has_lists:
                return source
        return self._open(replace(detecting, layout="long"))

    def _added_sources(self, recipe: Recipe) -> tuple[Source, ...]:
        first = self.source(recipe)
        detecting = _for_opening(recipe)
        sources = self._open_added(first, recipe.add, detecting)
        if recipe.wants_table and any(source.has_lists for source in sources):
            return self._open_added(first, recipe.add, replace(detecting, layout="long"))
        return sources

    def _stacked_sheet(self, source: Source, added: tuple[Source, ...], recipe: Recipe) -> Sheet:
        """Choose the first file's sheet, and put the `added` files under it."""
        edits_of_others = edits_of(recipe.edit, *self._others)
        for_first = replace(recipe, edit=tuple(edit for edit in recipe.edit if edit not in edits_of_others))
        if not added:
            return self._choose_sheet(source, for_first)
        first = self._choose_sheet(source, for_first.unsaid("group", "samples", "trials"))
        return self._with_added_files(first, source, added, recipe)

    def _for_reading(self, recipe: Recipe) -> Recipe:
        """Return the choices that bear on reading, with the defaults of a camera package."""
        source = self.source(recipe)
        # The samples' names help to find their columns, unless the column of groups is named.
        if recipe.group and not find_package(source):
            samples = None
        elif recipe.command == "explore":
            samples = recipe.groups
        else:
            samples = recipe.samples
        return with_package_defaults(source, replace(recipe.only(*READING), samples=samples))


def _for_opening(recipe: Recipe) -> Recipe:
    return Recipe(encoding=recipe.encoding, decimal=recipe.decimal)


def _suits(table: Table, recipe: Recipe) -> bool:
    """Tell whether a table has every named column, and no guessed trials where the values are named."""
    named = (recipe.values, recipe.group, recipe.count, *(recipe.samples or ()))
    if not all(table.find(name) for name in named if name):
        return False
    has_guessed_trials = table.trials and not recipe.trials
    return not (has_guessed_trials and (recipe.values or recipe.bearing_of))


def _remembering(stage: Callable[..., Result], most: int = 2) -> Callable[..., Result]:
    """Cache a stage's latest results. A refusal is kept too, since it may have taken as long."""

    @lru_cache(most)
    def result_or_refusal(*arguments: Hashable) -> Result | InputError:
        try:
            return stage(*arguments)
        except InputError as error:
            return error

    def recall(*arguments: Hashable) -> Result:
        result = result_or_refusal(*arguments)
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        return result

    return recall


def open_second_table(name: str, data: bytes) -> Source:
    """Open a file to be joined, which is always a table and never lists."""
    try:
        return open_source(data, Recipe(layout="long"))
    except InputError as error:
        raise InputError(f"{quoted(name)} was not read. {error}") from None


def _with_second_table(
    sheet: Sheet, origin: Source | bytes, name: str, typed_key: str | None, edits: tuple[str, ...]
) -> Sheet:
    """Join the first sheet with a key of another file, or the sheet of that `name` in the records' file."""
    if isinstance(origin, Source):
        titles = [title for title in origin.grids if fold(title) == fold(name) and title != sheet.name]
        grids = [origin.grids[title] for title in titles]
    else:
        grids = list(open_second_table(name, origin).grids.values())
    if not grids:
        raise InputError(f"There is no other table {quoted(name)} to join. Choose a file or a sheet.")
    refusals = []
    for grid in grids:
        try:
            second = make_table(grid, Recipe(layout="long"))
            key = find_key(sheet.table, second, name, typed_key)
        except InputError as error:
            refusals.append(error)
            continue
        table, join = joined(sheet.table, second, name, key, edits)
        written = sheet.written if table.is_reshaped else table
        return replace(sheet, table=on_the_cameras_clocks(table), written=written, join=join)
    raise refusals[0]


def _with_bearings(sheet: Sheet, points: tuple[str, ...]) -> Sheet:
    """Add the bearings between the `points`, also to the table that the user sees if it has the same rows."""
    table = with_bearings(sheet.table, points)
    if table.is_reshaped or table.bearings is None:
        return replace(sheet, table=table)
    name = table.bearings.column
    written = replace(sheet.written, columns=sheet.written.columns | {name: table.columns[name]})
    return replace(sheet, table=table, written=written)


def _with_derived(sheet: Sheet, names: tuple[str, ...], recipe: Recipe) -> Sheet:
    return replace(sheet, table=with_derived(sheet.table, names, recipe))


def _find_roles(sheet: Sheet, recipe: Recipe) -> Roles:
    """Give the columns their roles, with the doubts about the sheet before those about the columns."""
    try:
        roles = assign_roles(sheet.table, recipe)
    except InputError as error:  # the data may be in a sheet that was too large to read
        if isinstance(error, Question) and not (error.option == "values" and sheet.unread):
            raise
        raise InputError(" ".join([str(error), *sheet.unread])) from None
    doubts = _doubts_about_sheet(sheet, recipe)
    return replace(roles, doubts=(*doubts, *roles.doubts)) if doubts else roles


def _doubts_about_sheet(sheet: Sheet, recipe: Recipe) -> list[Doubt]:
    """Return a doubt for each guess that shaped the table: its sheet, its bearings and its trials."""
    table = sheet.table
    doubts = []
    contests = {"sheet": sheet.contest} if sheet.contest else {}
    if doubt := columns_doubt(f"Read the sheet {quoted(sheet.name)}?", contests, {"sheet": sheet.name}):
        doubts.append(doubt)
    if table.bearings and not recipe.bearing_of:
        doubts.append(points_doubt(table, table.points))
    if table.trials and not recipe.trials:
        doubts.append(trials_doubt(table.trials))
    return doubts


def _read_values(sheet: Sheet, roles: Roles, recipe: Recipe) -> Dataset:
    """Extract the dataset, under a recipe that names the sheet, key and edits that were used."""
    edits = tuple(edit.typed for edit in sheet.all_edits)
    settled = replace(recipe, sheet=sheet.name or None, join_on=sheet.key, edit=edits)
    return extract(sheet.table, roles, settled)
