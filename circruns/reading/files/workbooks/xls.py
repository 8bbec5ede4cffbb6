"""The details of an XLS workbook."""

import io
from contextlib import suppress

from circruns.reading.files.workbooks.details import SheetDetails


def xls_details(data: bytes) -> dict[str, SheetDetails]:
    """Return the errors and hidden rows of each sheet, as far as xlrd can read them."""
    import xlrd

    details = {}
    # xlrd is the stricter of the two parsers, and the values can be read without it.
    with suppress(Exception):
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
        for name in book.sheet_names():
            sheet = book.sheet_by_name(name)
            errors = {
                (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            }
            hidden_rows = [row for row, info in sheet.rowinfo_map.items() if info.hidden]
            details[name] = SheetDetails(errors=errors, hidden_rows=hidden_rows)
            book.unload_sheet(name)
    return details
