"""Compressed files and ZIP archives. The size is checked while they unpack, not after."""

import codecs
import importlib
import io
import json
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from circruns.errors import InputError
from circruns.reading.files import limits

# The module for each kind, by how the file begins. Some builds of Python lack the last two.
MODULES = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
TABLE_ENDING = r"(?i)|\.(csv|tsv|txt|tab|dat|xls[xm]?|ods|gz|rds|rda|rdata)"
DESCRIPTOR, DESCRIPTOR_MEGABYTES = "datapackage.json", 20
DAMAGED = (
    "The archive is damaged or incomplete. Download or pack it again, or unpack it and choose the table."
)
FAULTS: tuple[type[Exception], ...] = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    zipfile.BadZipFile,
)
with suppress(ImportError):
    FAULTS += (importlib.import_module("lzma").LZMAError,)
# How R loads each kind, by how the file begins.
R_FILES = {
    rb"RD[ABX][23]\n": "get(load(file.choose())[1])",
    rb"X\n\0\0\0[\x02\x03]|A\n[23]\n\d{6}\n": "readRDS(file.choose())",
}


def decompressed(data: bytes) -> bytes:
    """The content of a gzip, bzip2 or xz file. Any other is returned as it is."""
    module = next((name for start, name in MODULES.items() if re.match(start, data)), None)
    if module:
        try:
            with importlib.import_module(module).open(io.BytesIO(data)) as file:
                data = file.read(limits.FILE_MEGABYTES * limits.MEGABYTE + 1)
        except ImportError:
            raise InputError(
                "This Python cannot unpack such a file. Unpack it, and choose the table."
            ) from None
        except FAULTS:
            raise InputError(DAMAGED) from None
    for start, loading in R_FILES.items():
        if re.match(start, data):
            line = f'write.csv({loading}, "data.csv", row.names = FALSE)'
            raise InputError(f"This is an R data file. This line of R writes it as CSV: {line}")
    if module:
        limits.check_archive_size(len(data))
    return data


def packed_tables(
    archive: zipfile.ZipFile, resources: dict[str, list[str]]
) -> Iterator[tuple[str, str, bytes]]:
    """The files that may be tables, each with its name, or its path if two share one, and with its kind.

    The kind is that of one of the `resources`, whose files are parts of one table and so are joined.
    """
    kind_of = {path: kind for kind, paths in resources.items() for path in paths}
    entries = [entry for entry in archive.infolist() if entry.filename in kind_of or _may_be_table(entry)]
    if not 0 < len(entries) <= limits.PACKED_TABLES:
        found = f"over {limits.PACKED_TABLES} tables" if entries else "no CSV, text or spreadsheet file"
        raise InputError(f"This ZIP archive holds {found}. Unpack it, and choose the table with your data.")
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError("The ZIP archive is protected by a password. Unpack it, and choose the table.")
    limits.check_archive_size(sum(entry.file_size for entry in entries))
    names = [PurePosixPath(entry.filename).name for entry in entries]
    for name, entry in zip(names, entries, strict=True):
        kind = kind_of.get(entry.filename, "")
        paths = resources.get(kind, [entry.filename])
        if paths[0] == entry.filename:
            content = _joined([_member(archive, archive.getinfo(path)) for path in paths])
            yield name if names.count(name) == 1 else entry.filename, kind, content


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size)
    except FAULTS:
        raise InputError(DAMAGED) from None


def _joined(parts: list[bytes]) -> bytes:
    if len(parts) == 1:
        return parts[0]
    whole = bytearray()
    for part in parts:
        whole += decompressed(part).removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n") + b"\n"
        limits.check_archive_size(len(whole))
    return bytes(whole)


def _is_litter(entry: zipfile.ZipInfo) -> bool:
    parts = PurePosixPath(entry.filename).parts
    return entry.is_dir() or any(part.startswith((".", "__MACOSX", "~$")) for part in parts)


def _may_be_table(entry: zipfile.ZipInfo) -> bool:
    return not _is_litter(entry) and bool(re.fullmatch(TABLE_ENDING, PurePosixPath(entry.filename).suffix))


def resources_of(archive: zipfile.ZipFile) -> tuple[dict[str, list[str]], dict[str, str]]:
    """Where a data package says that its tables are, and why any that it names cannot be read.

    A descriptor that cannot be understood says nothing, and the tables then go by their names.
    """
    packed = {entry.filename: entry for entry in archive.infolist() if not _is_litter(entry)}
    descriptor = min((path for path in packed if PurePosixPath(path).name == DESCRIPTOR), key=len, default="")
    if not descriptor or packed[descriptor].file_size > DESCRIPTOR_MEGABYTES * limits.MEGABYTE:
        return {}, {}
    try:
        resources = json.loads(_member(archive, packed[descriptor]))["resources"]
        declared = {str(each["name"]): _paths(each["path"]) for each in resources if "path" in each}
    except (ValueError, LookupError, TypeError, RecursionError):
        return {}, {}
    by_name = {PurePosixPath(path).name: path for path in packed}
    found, refused = {}, {}
    for kind, paths in declared.items():
        beside = (posixpath.normpath(posixpath.join(posixpath.dirname(descriptor), path)) for path in paths)
        own = [path if path in packed else by_name.get(PurePosixPath(path).name, "") for path in beside]
        if own and all(own):
            found[kind] = list(dict.fromkeys(own))
        elif own:
            refused[paths[own.index("")]] = (
                f"{DESCRIPTOR} names it, but the archive does not hold it, and circruns fetches nothing. "
                "Put it into the ZIP."
            )
    return found, refused


def _paths(declared: str | list[object]) -> list[str]:
    return [declared] if isinstance(declared, str) else list(map(str, declared))


def as_archive(files: Iterable[tuple[str, bytes]]) -> bytes:
    """As a ZIP archive, which is the same whenever it is made."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)
    return out.getvalue()
