"""What files that are opened together are to each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from circruns.errors import InputError
from circruns.reading.camera_packages import find_package, may_be_package
from circruns.reading.files import limits
from circruns.reading.files.archives import as_archive
from circruns.reading.files.opening import open_source
from circruns.reading.layout.table import Table
from circruns.reading.reader import Reader
from circruns.reading.second_table import find_key, likeness_to_records
from circruns.reading.stacking import is_one_layout
from circruns.recipe import Recipe
from circruns.wording import quoted

PACKAGE_NAME = "camera-package.zip"


@dataclass(frozen=True)
class Relations:
    """The files that hold `records`, and any `second` table of their stations or animals, by their places."""

    records: list[int]
    second: int | None


def as_package(files: Sequence[tuple[str, bytes]]) -> bytes | None:
    """Return the ZIP of a camera-trap package, if these are its files."""
    if not may_be_package([name for name, _ in files]):
        return None
    archive = as_archive(files)
    return archive if find_package(open_source(archive, Recipe())) else None


def relations(files: Sequence[tuple[str, bytes]]) -> Relations:
    """Sort named files into records of one layout, and a second table that can be joined to them.

    A file that fits neither way comes last among the records, where the page says why it cannot be stacked.
    """
    tables = []
    sizes = []
    for name, data in files:
        table, size = _table_and_size(name, data)
        tables.append(table)
        sizes.append(size)
        limits.check_stacked(sorted(sizes)[1:])  # one may be the second table
    model = max(tables, key=likeness_to_records)
    alike = [place for place, table in enumerate(tables) if is_one_layout(model, table)]
    others = [place for place in range(len(tables)) if place not in alike]
    for place in others:
        if any(_can_join(tables[records], tables[place]) for records in alike):
            others.remove(place)
            return Relations(records=alike + others, second=place)
    return Relations(records=alike + others, second=None)


def _table_and_size(name: str, data: bytes) -> tuple[Table, int]:
    """Return a file's table, and its size in bytes once it is unpacked."""
    reader = Reader(data, name=name)
    try:
        return reader.sheet(Recipe()).written, reader.source(Recipe()).size
    except InputError as error:
        raise InputError(f"{quoted(name)} cannot be read. {error}") from None


def _can_join(records: Table, second: Table) -> bool:
    """Tell whether the second table has a key for the records, and a column to add."""
    try:
        find_key(records, second, name="", typed=None)
    except InputError:
        return False
    return len(second.columns) > 1
