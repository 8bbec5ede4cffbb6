"""A file of any accepted kind to its grids."""

import io
import zipfile
from dataclasses import replace

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.files.archives import decompressed, packed_tables, resources_of
from circruns.reading.files.decoding import decode
from circruns.reading.files.delimited import read_delimited
from circruns.reading.files.grid import NO_SHEET, Source
from circruns.reading.files.lists import read_lists, with_classes_closed_up, without_item_labels
from circruns.reading.files.workbooks.book import ZIP, is_workbook, read_workbook
from circruns.reading.notes import Notes
from circruns.recipe import Recipe
from circruns.wording import quoted


def open_source(data: bytes, recipe: Recipe, file_name: str = "") -> Source:
    limits.check_file_size(len(data))
    data = decompressed(data)
    if data.startswith(ZIP) and not is_workbook(data):
        return replace(_open_archive(data, recipe), file_name=file_name)
    return replace(_open_file(data, recipe), file_name=file_name, size=len(data))


def _open_file(data: bytes, recipe: Recipe) -> Source:
    if is_workbook(data):
        return read_workbook(data)
    notes = Notes()
    text = without_item_labels(with_classes_closed_up(decode(data, recipe.encoding, notes)), notes)
    grid = None if recipe.wants_table else read_lists(text, recipe.decimal)
    if grid:
        notes.facts.append("Each list was read as a sample. Row numbers count the values in a list.")
    return Source({NO_SHEET: grid or read_delimited(text, notes)}, {NO_SHEET: notes})


def _open_archive(data: bytes, recipe: Recipe) -> Source:
    """Each packed table becomes a sheet. One that cannot be read does not block the others."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    resources, absent = resources_of(archive)
    whole = Source(is_archive=True, refused=absent)
    for name, kind, packed in packed_tables(archive, resources):
        if kind:
            whole.resources[kind] = name
        try:
            content = decompressed(packed)
            whole.size += len(content)
            limits.check_archive_size(whole.size)
            _add(whole, replace(_open_file(content, recipe), file_name=name))
        except limits.UnpackedTooLarge:
            raise
        except InputError as error:
            whole.refused[name] = str(error)
    if not whole.grids:
        name, reason = next(iter(whole.refused.items()))
        raise InputError(f"The ZIP archive holds no table that can be read. {quoted(name)}: {reason}")
    return whole


def _add(whole: Source, part: Source) -> None:
    if whole.cells + part.cells > limits.CELLS:
        raise InputError(limits.TOO_MANY_CELLS)
    whole.grids |= {part.title(sheet): grid for sheet, grid in part.grids.items()}
    whole.notes |= {part.title(sheet): notes for sheet, notes in part.notes.items()}
    whole.refused |= {part.title(sheet): reason for sheet, reason in part.refused.items()}
    whole.hidden |= set(map(part.title, part.hidden))
