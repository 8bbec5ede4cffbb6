"""The one way in."""

from collections.abc import Callable, Hashable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import TypeVar

from circruns.errors import InputError, Question
from circruns.reading.added_files import open_added, with_added_files
from circruns.reading.camera_packages import find_package, on_the_cameras_clocks, with_package_defaults
from circruns.reading.dataset import Dataset
from circruns.reading.extraction import extract
from circruns.reading.files.grid import Source
from circruns.reading.files.opening import open_source
from circruns.reading.layout.edits import edits_of
from circruns.reading.layout.from_grid import make_table
from circruns.reading.layout.table import conditions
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
# These settle which cells form the table.
PLACING = ("sheet", "join", "header_row", "layout", "trials", "edit")


def read(data: bytes, recipe: Recipe) -> Dataset:
    return Reader(data).dataset(recipe)


class Reader:
    """Each stage keeps its latest results, so a new answer repeats only the stages that it bears on."""

    def __init__(self, data: bytes, others: Mapping[str, bytes] | None = None, name: str = "data") -> None:
        """`others` are further files, by name, that a recipe may add or join."""
        self._others = {} if others is None else others
        self._open = _remembering(partial(open_source, data, file_name=name), 2)
        self._open_added = _remembering(partial(open_added, self._others), 2)
        self._choose = _remembering(choose_sheet, 2)
        self._stack = _remembering(with_added_files, 2)
        self._join = _remembering(_with_second_table, 2)
        self._aim = _remembering(_with_bearings, 2)
        self._derive = _remembering(_with_derived, 2)
        self._cast = _remembering(_find_roles, 4)
        self._extract = _remembering(_read_values, 2)

    def source(self, recipe: Recipe) -> Source:
        """A header row or a layout changes how a file opens only if it would else be taken for lists."""
        detecting = Recipe(encoding=recipe.encoding, decimal=recipe.decimal)
        with suppress(InputError) if recipe.wants_table else nullcontext():
            source = self._open(detecting)
            if not (recipe.wants_table and source.has_lists):
                return source
        return self._open(replace(detecting, layout="long"))

    def _added(self, recipe: Recipe) -> tuple[Source, ...]:
        first, detecting = self.source(recipe), Recipe(encoding=recipe.encoding, decimal=recipe.decimal)
        sources = self._open_added(first, recipe.add, detecting)
        if recipe.wants_table and any(source.has_lists for source in sources):
            return self._open_added(first, recipe.add, replace(detecting, layout="long"))
        return sources

    def sheet(self, recipe: Recipe) -> Sheet:
        """With the joined columns, any bearings, and the derived columns that the recipe names."""
        recipe = self._for_reading(recipe)
        sheet = self.own_sheet(recipe)
        if recipe.join:
            origin = self._others.get(recipe.join, self.source(recipe))
            sheet = self._join(sheet, origin, recipe.join, recipe.join_on, edits_of(recipe.edit, recipe.join))
        if points := points_in_force(sheet.table, recipe):
            sheet = self._aim(sheet, points)
        table = sheet.table
        wanted = (recipe.values, recipe.group, *(each.column for each in conditions(table, recipe.where)))
        if not (names := tuple(name for name in wanted if name and not table.find(name))):
            return sheet
        return self._derive(sheet, names, recipe.unsaid("samples", "where", "group", "merge", "rename"))

    def own_sheet(self, recipe: Recipe) -> Sheet:
        """The columns that were named help to find the sheet and the header, if it takes their help."""
        source, recipe = self.source(recipe), self._for_reading(recipe)
        added = self._added(recipe) if recipe.add else ()
        named = filter(None, (recipe.values, recipe.group, recipe.count, *(recipe.samples or ())))
        placing = Recipe(**{name: getattr(recipe, name) for name in PLACING})
        if (recipe.sheet or len(source.grids) == 1) and not find_package(source):
            with suppress(InputError):
                sheet = self._placed(source, added, placing)
                if all(map(sheet.table.find, named)) and not (
                    sheet.table.trials and (recipe.values or recipe.bearing_of) and not recipe.trials
                ):
                    return sheet
        # A column that the second table holds must not count against a sheet.
        if recipe.join and not recipe.sheet:
            recipe = recipe.unsaid("group", "samples")
        return self._placed(source, added, recipe)

    def _placed(self, source: Source, added: tuple[Source, ...], recipe: Recipe) -> Sheet:
        of_other_files = edits_of(recipe.edit, *self._others)
        own = replace(recipe, edit=tuple(typed for typed in recipe.edit if typed not in of_other_files))
        if not added:
            return self._choose(source, own)
        first = self._choose(source, own.unsaid("group", "samples", "trials"))
        return self._stack(first, source, added, recipe)

    def roles(self, recipe: Recipe) -> Roles:
        return self._cast(self.sheet(recipe), self._for_reading(recipe))

    def dataset(self, recipe: Recipe) -> Dataset:
        return self._extract(self.sheet(recipe), self.roles(recipe), self._for_reading(recipe))

    def _for_reading(self, recipe: Recipe) -> Recipe:
        """The samples' names help to find their columns, unless the column of groups is named."""
        source = self.source(recipe)
        samples = recipe.groups if recipe.command == "explore" else recipe.samples
        is_needed = not recipe.group or find_package(source)
        return with_package_defaults(
            source, replace(recipe.only(*READING), samples=samples if is_needed else None)
        )


def _remembering(stage: Callable[..., Result], most: int) -> Callable[..., Result]:
    """A refusal is a result too, and may have taken as long."""

    @lru_cache(most)
    def result(*given: Hashable) -> Result | InputError:
        try:
            return stage(*given)
        except InputError as error:
            return error

    def recall(*given: Hashable) -> Result:
        if isinstance(found := result(*given), InputError):
            raise found.with_traceback(None)
        return found

    return recall


def open_second_table(name: str, data: bytes) -> Source:
    try:
        return open_source(data, Recipe(layout="long"))
    except InputError as error:
        raise InputError(f"{quoted(name)} was not read. {error}") from None


def _with_second_table(
    sheet: Sheet, origin: Source | bytes, name: str, typed_key: str | None, edits: tuple[str, ...]
) -> Sheet:
    """From another file, of which the first sheet with a key serves, or from the sheet of that name."""
    if isinstance(origin, Source):
        grids = {
            own: grid for own, grid in origin.grids.items() if fold(own) == fold(name) and own != sheet.name
        }
    else:
        grids = open_second_table(name, origin).grids
    refusals = [InputError(f"There is no other table {quoted(name)} to join. Choose a file or a sheet.")]
    for grid in grids.values():
        try:
            second = make_table(grid, Recipe(layout="long"))
            key = find_key(sheet.table, second, name, typed_key)
        except InputError as error:
            refusals.append(error)
            continue
        table, join = joined(sheet.table, second, name, key, edits)
        written = sheet.written if table.is_reshaped else table
        return replace(sheet, table=on_the_cameras_clocks(table), written=written, join=join)
    raise refusals[min(len(refusals) - 1, 1)]


def _with_bearings(sheet: Sheet, points: tuple[str, ...]) -> Sheet:
    table = with_bearings(sheet.table, points)
    if table.is_reshaped or table.bearings is None:
        return replace(sheet, table=table)
    shown = {table.bearings.column: table.columns[table.bearings.column]}
    return replace(sheet, table=table, written=replace(sheet.written, columns=sheet.written.columns | shown))


def _with_derived(sheet: Sheet, names: tuple[str, ...], recipe: Recipe) -> Sheet:
    return replace(sheet, table=with_derived(sheet.table, names, recipe))


def _find_roles(sheet: Sheet, recipe: Recipe) -> Roles:
    try:
        roles = assign_roles(sheet.table, recipe)
    except InputError as error:  # the data may be in a sheet that was too large to read
        if isinstance(error, Question) and not (error.option == "values" and sheet.unread):
            raise
        raise InputError(" ".join([str(error), *sheet.unread])) from None
    if sheet.table.trials and not recipe.trials:
        roles = replace(roles, doubts=(trials_doubt(sheet.table.trials), *roles.doubts))
    if sheet.table.bearings and not recipe.bearing_of:
        roles = replace(roles, doubts=(points_doubt(sheet.table, sheet.table.points), *roles.doubts))
    contests = {"sheet": sheet.contest} if sheet.contest else {}
    doubt = columns_doubt(f"Read the sheet {quoted(sheet.name)}?", contests, {"sheet": sheet.name})
    return replace(roles, doubts=(doubt, *roles.doubts)) if doubt else roles


def _read_values(sheet: Sheet, roles: Roles, recipe: Recipe) -> Dataset:
    edits = tuple(edit.typed for edit in sheet.all_edits)
    return extract(
        sheet.table, roles, replace(recipe, sheet=sheet.name or None, join_on=sheet.key, edit=edits)
    )
