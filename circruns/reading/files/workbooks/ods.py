"""The details of an ODS workbook. Rows and cells repeat by a count, so a small file can span a vast sheet."""

import io
import zipfile
from itertools import product
from xml.parsers import expat

from circruns.reading.files.workbooks.details import Cell, SheetDetails

CONTENT = "content.xml"


def ods_details(archive: zipfile.ZipFile, data: bytes) -> tuple[dict[str, SheetDetails], bytes]:
    """Return each sheet's details, and the workbook less its oversized sheets, as calamine would load all."""
    content = archive.read(CONTENT)
    scan = _Scan(content)
    if not scan.oversized:
        return scan.sheets, data
    for start, closing_tag in reversed(scan.oversized):
        end = content.index(b">", closing_tag) + 1
        content = content[:start] + content[end:]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as smaller:
        for name in archive.namelist():
            smaller.writestr(name, content if name == CONTENT else archive.read(name))
    return scan.sheets, out.getvalue()


class _Scan:
    """One pass over the XML of all the sheets, which fills `sheets` and `oversized`."""

    def __init__(self, content: bytes) -> None:
        self.sheets: dict[str, SheetDetails] = {}
        self.oversized: list[tuple[int, int]] = []  # the bytes at which their opening and closing tags begin

        # Where the pass has got to:
        self.details = SheetDetails()
        self.sheet_start = 0
        self.sheet_width = 0
        self.rows = range(0)  # those that the current row stands for
        self.is_hidden = False
        self.next_column = 0
        self.error_cells: list[Cell] = []  # those that the current cell stands for, if it is an error

        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._text
        self.parser.Parse(content, True)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._open_sheet(attributes)
        elif tag == "table:table-row":
            self._open_row(attributes)
        elif tag.endswith("table-cell"):
            self._open_cell(attributes)

    def _open_sheet(self, attributes: dict[str, str]) -> None:
        self.details = SheetDetails()
        self.sheets[attributes.get("table:name", "")] = self.details
        self.sheet_start = self.parser.CurrentByteIndex
        self.sheet_width = 0
        self.rows = range(0)

    def _open_row(self, attributes: dict[str, str]) -> None:
        repeats = int(attributes.get("table:number-rows-repeated", 1))
        self.rows = range(self.rows.stop, self.rows.stop + repeats)
        self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        self.next_column = 0

    def _open_cell(self, attributes: dict[str, str]) -> None:
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        columns = range(self.next_column, self.next_column + repeats)
        self.next_column = columns.stop
        self.error_cells = []
        if "office:value-type" in attributes or "table:formula" in attributes:
            self.sheet_width = max(self.sheet_width, columns.stop)
            self.details.check_extent(self.rows.stop, self.sheet_width)
            if not self.details.refusal:
                self._note_filled_cell(columns, attributes)

    def _note_filled_cell(self, columns: range, attributes: dict[str, str]) -> None:
        if self.is_hidden:
            self.details.hidden_rows += self.rows
            self.is_hidden = False  # once is enough
        height = int(attributes.get("table:number-rows-spanned", 1))
        if height > 1:
            row, column = self.rows[0], columns[0]
            self.details.merged.append(((row, column), (row + height - 1, column)))
        if attributes.get("calcext:value-type") == "error":
            self.error_cells = list(product(self.rows, columns))
        elif "table:formula" in attributes:
            # A formula that comes to an empty text has no type either, but only among calculated ones.
            is_stored = "office:value-type" in attributes or self.details.has_results
            result = attributes.get("office:value", "") if is_stored else None
            self.details.add_formula((self.rows[0], columns[0]), result)

    def _text(self, text: str) -> None:
        if self.error_cells and text.strip():
            self.details.errors |= dict.fromkeys(self.error_cells, text.strip())

    def _close(self, tag: str) -> None:
        if tag.endswith("table-cell"):
            self.error_cells = []
        elif tag == "table:table" and self.details.refusal:
            self.oversized.append((self.sheet_start, self.parser.CurrentByteIndex))
