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

# How the files begin.
ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"  # XLS, or an encrypted XLSX
OFFICE_PARTS = {WORKBOOK, CONTENT, "[Content_Types].xml", "encrypted-package"}
DAMAGED = "The file is damaged or is not a spreadsheet. Open it in a spreadsheet program and save it again."
PROTECTED = "The workbook is protected by a password. Save a copy without the password and use that."

DAY = datetime.timedelta(days=1)
# A time cell of 24:00 or more comes back as a moment on the second day of the workbook's calendar.
SECOND_DAYS = (datetime.date(1900, 1, 1), datetime.date(1904, 1, 2))
# PT25H30M00S, as an ODS gives a time past 24:00
DURATION = re.compile(r"P(?:(\d{1,5})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
SHARE_OF_STAMPS = 1 / 3  # among a column's dates, from which on the bare ones are taken for midnight
MEASURED = ("angle", "degrees", "radians", "value")
HEADER_ROWS = 20  # a header is sought among so many


def is_workbook(data: bytes) -> bool:
    """Tell whether to open a file as a workbook.

    Any office document counts, and so does a damaged ZIP, so that each gets its message.
    """
    if not data.startswith(ZIP):
        return data.startswith(OLE)
    try:
        return bool(OFFICE_PARTS & set(zipfile.ZipFile(io.BytesIO(data)).namelist()))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True


def read_workbook(data: bytes) -> Source:
    """Return a grid for each sheet that has cells, with the visible sheets first."""
    import python_calamine as calamine

    source = Source()
    try:
        details, data = _details_and_readable_form(data)
        source.refused |= {name: sheet.refusal for name, sheet in details.items() if sheet.refusal}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        visible = calamine.SheetVisibleEnum.Visible
        for meta in sorted(book.sheets_metadata, key=lambda meta: meta.visible != visible):
            if meta.typ == calamine.SheetTypeEnum.WorkSheet and meta.name not in source.refused:
                _add_sheet(source, book.get_sheet_by_name(meta.name), details.get(meta.name, SheetDetails()))
                if meta.visible != visible:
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


def _details_and_readable_form(data: bytes) -> tuple[dict[str, SheetDetails], bytes]:
    """Return each sheet's details, and the workbook in a form that calamine can safely read."""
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
    """Add one of calamine's sheets to the source, as a grid or as refused. An empty one is passed over."""
    if sheet.start is None:
        return
    if source.cells + sheet.height * sheet.width > limits.CELLS:
        source.refused[sheet.name] = limits.TOO_MANY_CELLS
        return
    details.merged += sheet.merged_cell_ranges or []
    columns = _sheet_texts(sheet.to_python(), sheet.start, details)
    top, _ = sheet.start
    source.grids[sheet.name] = Grid(
        columns=[trimmed(texts(column)) for column in columns],
        rows=np.arange(len(columns[0])) + top + 1,
        hidden_rows=np.array(details.hidden_rows, dtype=np.int64) + 1,
    )


def _sheet_texts(rows: list[list[Any]], corner: Cell, details: SheetDetails) -> list[list[str]]:
    """Return the columns as text, with the errors and merged labels in. `rows` begin at the cell `corner`."""
    top, left = corner
    for (row, column), text in details.texts().items():
        if row >= top and column >= left:
            _put(rows, row - top, column - left, text)
    width = max(map(len, rows))
    full_rows = (row + [""] * (width - len(row)) for row in rows)
    columns = [list(column) for column in zip(*full_rows, strict=True)]
    for (first_row, column), (last_row, _) in details.merged:
        if 0 <= first_row - top < len(rows) and 0 <= column - left < width:
            _fill_merged(columns[column - left], first_row - top, last_row - top)
    return [_column_texts(column) for column in columns]


def _put(rows: list[list[Any]], row: int, column: int, text: str) -> None:
    """Set a cell, adding rows and cells if it lies beyond them."""
    while len(rows) <= row:
        rows.append([])
    while len(rows[row]) <= column:
        rows[row].append("")
    rows[row][column] = text


def _fill_merged(column: list[Any], first: int, last: int) -> None:
    """Repeat a merged label in each of its rows. A merged measurement was made once, and is not repeated."""
    value = column[first]
    if isinstance(value, float):
        above = column[: min(first, HEADER_ROWS)]
        if not value.is_integer() or any(_heads_measurements(cell) for cell in above):
            return
    column[first : last + 1] = [value] * len(column[first : last + 1])


def _heads_measurements(cell: object) -> bool:
    return isinstance(cell, str) and meaning_of(cell) in MEASURED


def _column_texts(column: list[Any]) -> list[str]:
    types = list(map(type, column))
    stamps = types.count(datetime.datetime)
    days = types.count(datetime.date)
    if days and stamps >= SHARE_OF_STAMPS * (stamps + days):  # a stamp at 00:00 comes back as a bare date
        column = [_midnight(cell) if type(cell) is datetime.date else cell for cell in column]
    # Text is spared the call, unless it could be a DURATION.
    return [cell if isinstance(cell, str) and cell[:1] != "P" else _as_text(cell) for cell in column]


def _as_text(cell: object) -> str:
    """Write a cell's value as the sheet would show it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"  # the digits that a spreadsheet keeps
    if isinstance(cell, datetime.date):
        return _moment_as_text(cell)
    if isinstance(cell, datetime.time):
        return _clock(datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min)
    if isinstance(cell, datetime.timedelta):
        return _clock(cell)
    if isinstance(cell, str) and (duration := DURATION.fullmatch(cell)):
        days, hours, minutes, seconds = map(float, duration.groups("0"))
        return _clock(datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
    return str(cell)


def _moment_as_text(moment: datetime.date) -> str:
    """Write a date, or a date and time to the nearest second."""
    is_time_past_24 = datetime.date(moment.year, moment.month, moment.day) in SECOND_DAYS
    if not isinstance(moment, datetime.datetime):
        return _clock(DAY) if is_time_past_24 else str(moment)
    if is_time_past_24:
        return _clock(DAY + (moment - _midnight(moment)))
    return str((moment + datetime.timedelta(seconds=0.5)).replace(microsecond=0))


def _midnight(day: datetime.date) -> datetime.datetime:
    return datetime.datetime(day.year, day.month, day.day)


def _clock(time: datetime.timedelta) -> str:
    """Write the time since midnight as HH:MM:SS."""
    if DAY < time < 2 * DAY:
        time -= DAY  # hours that were added to an evening, which the sheet shows as the next morning
    minutes, seconds = divmod(round(time.total_seconds()), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
