"""Reading made-up files, and writing workbooks with libraries that the product does not use."""

import io
import zipfile

import openpyxl
import xlwt
from odf import opendocument, table, text

from circruns.reading.reader import read
from circruns.recipe import Recipe


def dataset(content, **options):
    return read(content.encode() if isinstance(content, str) else content, Recipe(**options))


def groups(content, **options):
    found = dataset(content, **options)
    return {name: [round(x, 6) for x in found.values(name)] for name in found.choose(options.get("samples"))}


def column(header, cells):
    """A file in which both groups hold the same cells."""
    rows = (f"{group}\t{cell}" for group in ("one", "two") for cell in cells)
    return "\n".join([f"group\t{header}", *rows])


def xlsx(sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def xls(sheets):
    book, out = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(out)
    return out.getvalue()


def ods(sheets, repeat_last_row=None):
    book, out = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow(
                numberrowsrepeated=(repeat_last_row or {}).get(name, 1) if row is rows[-1] else 1
            )
            for value in row:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(value, str)
                    else {"valuetype": "float", "value": value}
                )
                cell = table.TableCell(**kind)
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.save(out)
    return out.getvalue()


def archive(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return out.getvalue()
