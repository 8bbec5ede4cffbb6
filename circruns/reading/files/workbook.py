"""XLSX, XLS and ODS workbooks to grids."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.files.decoding import WAY_OUT
from circruns.reading.files.grid import Grid, grid_of_rows

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAMAGED = (
    "The workbook is damaged or is not a spreadsheet. Open it in a spreadsheet program and save it again."
)
PROTECTED = "The workbook is protected by a password. Save a copy without the password and use that."
FILLED_CELL = re.compile(rb"<(?:\w+:)?c [^>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^>]*(?<!/)>")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLE))


def read_workbook(data: bytes) -> dict[str, Grid]:
    """The sheets that hold anything, hidden ones last."""
    import python_calamine as calamine

    if data.startswith(OLE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(PROTECTED)
    try:
        if data.startswith(ZIP):
            _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids, cells = {}, 0
        for meta in sorted(
            book.sheets_metadata, key=lambda m: m.visible != calamine.SheetVisibleEnum.Visible
        ):
            sheet = (
                book.get_sheet_by_name(meta.name) if meta.typ == calamine.SheetTypeEnum.WorkSheet else None
            )
            if sheet is not None and sheet.start is not None:
                cells += sheet.height * sheet.width
                limits.check_area(cells // sheet.width, sheet.width)
                rows = [[_as_text(cell) for cell in row] for row in sheet.to_python()]
                grids[meta.name] = grid_of_rows(rows, sheet.start[0] + 1)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(DAMAGED) from None
    if not grids:
        raise InputError("The workbook is empty. Choose a file that holds your observations.")
    return grids


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"  # the digits that a spreadsheet keeps
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.date) and cell.year == 1900 and cell.month == 1 and cell.day == 1:
        # A time cell of 24:00 or more comes back as a moment on the spreadsheet's first day.
        cell = datetime.datetime.fromisoformat(cell.isoformat()) - datetime.datetime(1899, 12, 31)
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 2), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:05.2f}".removesuffix(".00")
    return str(cell)


def _check_archive(archive: zipfile.ZipFile) -> None:
    """The parser lays out a sheet's whole rectangle in memory, so its size is found beforehand."""
    names = archive.namelist()
    if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_MEGABYTES * limits.MEGABYTE:
        raise InputError(
            f"The workbook unpacks to more than the limit of {limits.UNPACKED_MEGABYTES} MB. "
            "Save the sheet with your data as CSV."
        )
    if "content.xml" in names:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError(PROTECTED)
        _OdsExtent().check(archive.read("content.xml"))
    elif "xl/workbook.xml" in names:
        for name in names:
            if name.startswith("xl/") and name.endswith(".xml"):
                _check_xlsx_extent(_pieces(archive, name))
    elif "encrypted-package" in names:
        raise InputError(PROTECTED)
    else:
        raise InputError(f"This file is a ZIP archive or a document, not an XLSX or ODS workbook. {WAY_OUT}")


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as part:
        tail = b""
        while piece := part.read(4 * limits.MEGABYTE):
            yield tail + piece
            tail = piece[-200:]


def _check_xlsx_extent(pieces: Iterator[bytes]) -> None:
    rows = columns = 0
    for piece in pieces:
        if found := FILLED_CELL.findall(piece):
            letters = max({cell[0].upper() for cell in found}, key=lambda name: (len(name), name))
            columns = max(columns, sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters))))
            rows = max(rows, max(int(cell[1]) for cell in found))
            limits.check_area(rows, columns)


class _OdsExtent:
    """ODS repeats rows and cells by a count, so a small file can span a vast sheet."""

    def __init__(self) -> None:
        self.row = self.column = self.width = 0

    def check(self, content: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.Parse(content, True)

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self.row = self.width = 0
        elif name == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif name.endswith("table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self.width = max(self.width, self.column)
                limits.check_area(self.row, self.width)
