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
from typing import NamedTuple

from circruns.errors import InputError
from circruns.reading.files import limits

# The module for each kind, by how the file begins. Some builds of Python lack the last two.
MODULES = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
TABLE_ENDING = re.compile(r"(?i)|\.(csv|tsv|txt|tab|dat|xls[xm]?|ods|gz|rds|rda|rdata)")  # or none at all
DESCRIPTOR = "datapackage.json"
DESCRIPTOR_MEGABYTES = 20
ENCRYPTED_FLAG = 1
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


class PackedTable(NamedTuple):
    """A file of an archive that may be a table."""

    name: str  # its whole path, if two share a name
    kind: str  # what a data package declares it to be, such as "observations", or ""
    content: bytes


def decompressed(data: bytes) -> bytes:
    """Return the content of a gzip, bzip2 or xz file, and any other as it is. R's own files are refused."""
    module = next((name for start, name in MODULES.items() if re.match(start, data)), None)
    if module:
        data = _unpacked_by(module, data)
    _refuse_r_file(data)  # before the size, since its message is of more use
    if module:
        limits.check_archive_size(len(data))
    return data


def _unpacked_by(module: str, data: bytes) -> bytes:
    """Unpack a file with the module of that name, up to one byte beyond the limit."""
    try:
        with importlib.import_module(module).open(io.BytesIO(data)) as file:
            content: bytes = file.read(limits.FILE_MEGABYTES * limits.MEGABYTE + 1)
    except ImportError:
        raise InputError("This Python cannot unpack such a file. Unpack it, and choose the table.") from None
    except FAULTS:
        raise InputError(DAMAGED) from None
    return content


def _refuse_r_file(data: bytes) -> None:
    for start, loading in R_FILES.items():
        if re.match(start, data):
            line = f'write.csv({loading}, "data.csv", row.names = FALSE)'
            raise InputError(f"This is an R data file. This line of R writes it as CSV: {line}")


def packed_tables(archive: zipfile.ZipFile, resources: dict[str, list[str]]) -> Iterator[PackedTable]:
    """Yield the files that may be tables. The files of one of the `resources` are joined into one."""
    kind_of_path = {path: kind for kind, paths in resources.items() for path in paths}
    entries = [
        entry for entry in archive.infolist() if entry.filename in kind_of_path or _may_be_table(entry)
    ]
    _check_entries(entries)
    names = [PurePosixPath(entry.filename).name for entry in entries]
    for name, entry in zip(names, entries, strict=True):
        kind = kind_of_path.get(entry.filename, "")
        paths = resources.get(kind, [entry.filename])
        if entry.filename != paths[0]:
            continue  # it is read with the first part
        content = _joined([_content_of(archive, archive.getinfo(path)) for path in paths])
        yield PackedTable(name if names.count(name) == 1 else entry.filename, kind, content)


def _check_entries(entries: list[zipfile.ZipInfo]) -> None:
    way_out = "Unpack it, and choose the table with your data."
    if not entries:
        raise InputError(f"This ZIP archive holds no CSV, text or spreadsheet file. {way_out}")
    if len(entries) > limits.PACKED_TABLES:
        raise InputError(f"This ZIP archive holds over {limits.PACKED_TABLES} tables. {way_out}")
    if any(entry.flag_bits & ENCRYPTED_FLAG for entry in entries):
        raise InputError("The ZIP archive is protected by a password. Unpack it, and choose the table.")
    limits.check_archive_size(sum(entry.file_size for entry in entries))


def _content_of(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size)
    except FAULTS:
        raise InputError(DAMAGED) from None


def _joined(parts: list[bytes]) -> bytes:
    """Put the files of one table under each other."""
    if len(parts) == 1:
        return parts[0]
    whole = bytearray()
    for part in parts:
        whole += decompressed(part).removeprefix(codecs.BOM_UTF8).rstrip(b"\r\n") + b"\n"
        limits.check_archive_size(len(whole))
    return bytes(whole)


def _is_litter(entry: zipfile.ZipInfo) -> bool:
    """Tell whether an entry is a folder, a hidden file, or what macOS or Office leaves behind."""
    parts = PurePosixPath(entry.filename).parts
    return entry.is_dir() or any(part.startswith((".", "__MACOSX", "~$")) for part in parts)


def _may_be_table(entry: zipfile.ZipInfo) -> bool:
    return not _is_litter(entry) and bool(TABLE_ENDING.fullmatch(PurePosixPath(entry.filename).suffix))


def resources_of(archive: zipfile.ZipFile) -> tuple[dict[str, list[str]], dict[str, str]]:
    """Return the paths of each kind of table that a data package declares, and why any cannot be read."""
    packed = {entry.filename: entry for entry in archive.infolist() if not _is_litter(entry)}
    descriptors = [path for path in packed if PurePosixPath(path).name == DESCRIPTOR]
    if not descriptors:
        return {}, {}
    descriptor = min(descriptors, key=len)
    path_of_name = {PurePosixPath(path).name: path for path in packed}

    def in_archive(declared_path: str) -> str:
        """Look beside the descriptor, and then for a file of that name anywhere. "" if there is none."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(descriptor), declared_path))
        return path if path in packed else path_of_name.get(PurePosixPath(path).name, "")

    resources = {}
    refused = {}
    for kind, declared in _declared_paths(archive, packed[descriptor]).items():
        paths = [in_archive(path) for path in declared]
        if "" in paths:
            refused[declared[paths.index("")]] = (
                f"{DESCRIPTOR} names it, but the archive does not hold it, and circruns fetches nothing. "
                "Put it into the ZIP."
            )
        elif paths:
            resources[kind] = list(dict.fromkeys(paths))
    return resources, refused


def _declared_paths(archive: zipfile.ZipFile, descriptor: zipfile.ZipInfo) -> dict[str, list[str]]:
    """Return the paths of each resource, as the descriptor writes them.

    A descriptor that cannot be understood says nothing, and the tables then go by their names.
    """
    if descriptor.file_size > DESCRIPTOR_MEGABYTES * limits.MEGABYTE:
        return {}
    declared = {}
    try:
        for resource in json.loads(_content_of(archive, descriptor))["resources"]:
            if "path" in resource:
                paths = [resource["path"]] if isinstance(resource["path"], str) else resource["path"]
                declared[str(resource["name"])] = [str(path) for path in paths]
    except (ValueError, LookupError, TypeError, RecursionError):
        return {}
    return declared


def as_archive(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Pack named files into a ZIP archive, whose bytes do not depend on when it is made."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)
    return out.getvalue()
