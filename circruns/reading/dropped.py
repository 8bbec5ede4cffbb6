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
    """The ZIP of a camera-trap package, if these are its files."""
    if not may_be_package([name for name, _ in files]):
        return None
    archive = as_archive(files)
    return archive if find_package(open_source(archive, Recipe())) else None


def relations(files: Sequence[tuple[str, bytes]]) -> Relations:
    """One that fits neither way stays among the records, where the page says why it cannot be stacked."""
    tables, sizes = [], []
    for name, data in files:
        table, size = _opened(name, data)
        tables.append(table)
        sizes.append(size)
        limits.check_stacked(sorted(sizes)[1:])  # one may be the second table
    lead = max(tables, key=likeness_to_records)
    alike = [at for at, table in enumerate(tables) if is_one_layout(lead, table)]
    others = [at for at in range(len(tables)) if at not in alike]
    second = next((at for at in others if any(_joins(tables[own], tables[at]) for own in alike)), None)
    return Relations([*alike, *(at for at in others if at != second)], second)


def _opened(name: str, data: bytes) -> tuple[Table, int]:
    """With its size once it is unpacked."""
    reader = Reader(data, name=name)
    try:
        return reader.sheet(Recipe()).written, reader.source(Recipe()).size
    except InputError as error:
        raise InputError(f"{quoted(name)} cannot be read. {error}") from None


def _joins(records: Table, second: Table) -> bool:
    try:
        find_key(records, second, "", None)
    except InputError:
        return False
    return len(second.columns) > 1
