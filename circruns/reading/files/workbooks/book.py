"""A workbook to a grid for each sheet."""

import datetime
import io
import re
import zipfile
from typing import Any

import numpy as np

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.files.decoding import WAY_OUT
from circruns.reading.files.grid import Grid, Source
from circruns.reading.files.workbooks.details import Cell, SheetDetails
from circruns.reading.files.workbooks.ods import CONTENT, ods_details
from circruns.reading.files.workbooks.xls import xls_details
from circruns.reading.files.workbooks.xlsx import WORKBOOK, with_usual_names, xlsx_details
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.texts import texts, trimmed

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
OFFICE_PARTS = {WORKBOOK, CONTENT, "[Content_Types].xml", "encrypted-package"}
DAMAGED = "The file is damaged or is not a spreadsheet. Open it in a spreadsheet program and save it again."
PROTECTED = "The workbook is protected by a password. Save a copy without the password and use that."

DAY = datetime.timedelta(days=1)
# A time cell of 24:00 or more comes back as a moment on the second day of the workbook's calendar.
SECOND_DAYS = (datetime.date(1900, 1, 1), datetime.date(1904, 1, 2))
DURATION = re.compile(r"P(?:(\d{1,5})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")  # an ODS time past 24:00
MOSTLY_STAMPS = 1 / 3
MEASURED = ("angle", "degrees", "radians", "value")


def is_workbook(data: bytes) -> bool:
    """Any office document counts, and so does a damaged ZIP, so that each gets its message."""
    if not data.startswith(ZIP):
        return data.startswith(OLE)
    try:
        return bool(OFFICE_PARTS & set(zipfile.ZipFile(io.BytesIO(data)).namelist()))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True


def read_workbook(data: bytes) -> Source:
    import python_calamine as calamine

    source = Source()
    try:
        details, data = _details(data)
        source.refused |= {name: found.refusal for name, found in details.items() if found.refusal}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for meta in sorted(
            book.sheets_metadata, key=lambda m: m.visible != calamine.SheetVisibleEnum.Visible
        ):
            if meta.typ == calamine.SheetTypeEnum.WorkSheet and meta.name not in source.refused:
                _add_sheet(source, book.get_sheet_by_name(meta.name), details.get(meta.name, SheetDetails()))
                if meta.visible != calamine.SheetVisibleEnum.Visible:
                    source.hidden.add(meta.name)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except BaseException:  # a panic in the Rust parser is not an Exception
        raise InputError(DAMAGED) from None
    if not source.grids:
        empty = "The workbook is empty. Choose a file that holds your observations."
        raise InputError(next(iter(source.refused.values()), empty))
    return source


def _details(data: bytes) -> tuple[dict[str, SheetDetails], bytes]:
    if data.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(PROTECTED)
        return xls_details(data), data
    data = with_usual_names(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if WORKBOOK in names:
        return xlsx_details(archive), data
    if "encrypted-package" in names:
        raise InputError(PROTECTED)
    if CONTENT not in names:
        raise InputError(f"This file is a document, not an XLSX or ODS workbook. {WAY_OUT}")
    limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()))
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(PROTECTED)
    return ods_details(archive, data)


def _add_sheet(source: Source, sheet: Any, details: SheetDetails) -> None:
    if sheet.start is None:
        return
    if source.cells + sheet.height * sheet.width > limits.CELLS:
        source.refused[sheet.name] = limits.TOO_MANY_CELLS
        return
    details.merged += sheet.merged_cell_ranges or []
    columns = sheet_texts(sheet.to_python(), sheet.start, details)
    rows = np.arange(len(columns[0])) + sheet.start[0] + 1
    hidden = np.array(details.hidden_rows, dtype=np.int64) + 1
    source.grids[sheet.name] = Grid([trimmed(texts(column)) for column in columns], rows, hidden_rows=hidden)


def sheet_texts(rows: list[list[Any]], corner: Cell, details: SheetDetails) -> list[list[str]]:
    """The columns of text. `rows` begin at the cell `corner`."""
    top, left = corner
    for (row, column), text in details.texts().items():
        if row >= top and column >= left:
            rows += [[] for _ in range(row - top + 1 - len(rows))]
            rows[row - top] += [""] * (column - left + 1 - len(rows[row - top]))
            rows[row - top][column - left] = text
    width = max(map(len, rows))
    columns = [
        list(column) for column in zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)
    ]
    for (first, column), (last, _) in details.merged:
        if first >= top and 0 <= column - left < width and first - top < len(rows):
            _cover(columns[column - left], first - top, last - top)
    return [_column_texts(column) for column in columns]


def _cover(column: list[Any], first: int, last: int) -> None:
    """A merged label stands for each of its rows. A merged measurement was made once."""
    value = column[first]
    is_measured = isinstance(value, float) and (
        not value.is_integer()
        or any(isinstance(c, str) and meaning_of(c) in MEASURED for c in column[: min(first, 20)])
    )
    if not is_measured:
        column[first : last + 1] = [value] * len(column[first : last + 1])


def _column_texts(column: list[Any]) -> list[str]:
    kinds = list(map(type, column))
    stamps, days = kinds.count(datetime.datetime), kinds.count(datetime.date)
    if days and stamps >= MOSTLY_STAMPS * (stamps + days):  # a stamp at 00:00 comes back as a bare date
        column = [
            datetime.datetime(c.year, c.month, c.day) if type(c) is datetime.date else c for c in column
        ]
    return [cell if isinstance(cell, str) and cell[:1] != "P" else _as_text(cell) for cell in column]


def _as_text(cell: object) -> str:
    if isinstance(cell, str) and (span := DURATION.fullmatch(cell)):
        days, hours, minutes, seconds = map(float, span.groups("0"))
        cell = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
    if isinstance(cell, float):
        return f"{cell:.15g}"  # the digits that a spreadsheet keeps
    if isinstance(cell, datetime.time):
        return _clock(datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min)
    if (
        isinstance(cell, datetime.date)
        and (day := datetime.date(cell.year, cell.month, cell.day)) in SECOND_DAYS
    ):
        return _clock(
            datetime.datetime.fromisoformat(cell.isoformat())
            - datetime.datetime.fromisoformat(str(day))
            + DAY
        )
    if isinstance(cell, datetime.datetime):
        return str((cell + datetime.timedelta(seconds=0.5)).replace(microsecond=0))
    return _clock(cell) if isinstance(cell, datetime.timedelta) else str(cell)


def _clock(time: datetime.timedelta) -> str:
    """Adding hours to an evening gives a time above one day, which the sheet shows as the next morning."""
    minutes, seconds = divmod(round((time - DAY if DAY < time < 2 * DAY else time).total_seconds()), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
