"""A file of any accepted kind to its grids."""

import io
import zipfile
from dataclasses import replace

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.files.archives import decompressed, packed_tables, resources_of
from circruns.reading.files.decoding import decode
from circruns.reading.files.delimited import read_delimited
from circruns.reading.files.grid import NO_SHEET, Grid, Source
from circruns.reading.files.lists import may_be_lists, read_lists, with_classes_closed_up, without_item_labels
from circruns.reading.files.workbooks.book import ZIP, is_workbook, read_workbook
from circruns.reading.notes import Notes
from circruns.recipe import Recipe
from circruns.wording import quoted


def open_source(data: bytes, recipe: Recipe, file_name: str = "") -> Source:
    """Open text, a workbook or a ZIP archive of those. Each may be compressed."""
    limits.check_file_size(len(data))
    data = decompressed(data)
    if data.startswith(ZIP) and not is_workbook(data):
        return replace(_open_archive(data, recipe), file_name=file_name)
    return replace(_open_file(data, recipe), file_name=file_name, size=len(data))


def _open_file(data: bytes, recipe: Recipe) -> Source:
    if is_workbook(data):
        return read_workbook(data)
    notes = Notes()
    grid = _grid_of_text(decode(data, recipe.encoding, notes), recipe, notes)
    return Source(grids={NO_SHEET: grid}, notes={NO_SHEET: notes})


def _grid_of_text(text: str, recipe: Recipe, notes: Notes) -> Grid:
    """Read text as typed lists if it is made of those and no table was asked for, and else as a table."""
    text = with_classes_closed_up(text)
    if not may_be_lists(text):
        return read_delimited(text, notes)
    bare = without_item_labels(text, notes)
    # What the labels leave behind can be a table.
    if not recipe.wants_table and (bare == text or may_be_lists(bare)):
        grid = read_lists(bare, recipe.decimal)
        if grid:
            notes.facts.append("Each list was read as a sample. Row numbers count the values in a list.")
            return grid
    return read_delimited(bare, notes)


def _open_archive(data: bytes, recipe: Recipe) -> Source:
    """Open each packed table as a sheet. One that cannot be read does not block the others."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    resources, absent = resources_of(archive)
    whole = Source(is_archive=True, refused=absent)
    for packed in packed_tables(archive, resources):
        if packed.kind:
            whole.resources[packed.kind] = packed.name
        try:
            content = decompressed(packed.content)
            whole.size += len(content)
            limits.check_archive_size(whole.size)
            _add_sheets(whole, replace(_open_file(content, recipe), file_name=packed.name))
        except limits.UnpackedTooLarge:
            raise
        except InputError as error:
            whole.refused[packed.name] = str(error)
    if not whole.grids:
        name, reason = next(iter(whole.refused.items()))
        raise InputError(f"The ZIP archive holds no table that can be read. {quoted(name)}: {reason}")
    return whole


def _add_sheets(whole: Source, part: Source) -> None:
    """Add the sheets of a packed file to those of its archive."""
    if whole.cells + part.cells > limits.CELLS:
        raise InputError(limits.TOO_MANY_CELLS)
    whole.grids |= {part.title(sheet): grid for sheet, grid in part.grids.items()}
    whole.notes |= {part.title(sheet): notes for sheet, notes in part.notes.items()}
    whole.refused |= {part.title(sheet): reason for sheet, reason in part.refused.items()}
    whole.hidden |= {part.title(sheet) for sheet in part.hidden}
