"""The marks of an ODS workbook. Rows and cells repeat by a count, so a small file can span a vast sheet."""

import io
import zipfile
from xml.parsers import expat

from circruns.reading.files.workbooks.details import Cell, SheetDetails

CONTENT = "content.xml"


def ods_details(archive: zipfile.ZipFile, data: bytes) -> tuple[dict[str, SheetDetails], bytes]:
    """With the workbook less its oversized sheets, since the parser reads every sheet on opening."""
    content = archive.read(CONTENT)
    scan = _Scan(content)
    if not scan.oversized:
        return scan.found, data
    for start, end in reversed(scan.oversized):
        content = content[:start] + content[content.index(b">", end) + 1 :]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as smaller:
        for name in archive.namelist():
            smaller.writestr(name, content if name == CONTENT else archive.read(name))
    return scan.found, out.getvalue()


class _Scan:
    def __init__(self, content: bytes) -> None:
        self.found: dict[str, SheetDetails] = {}
        self.oversized: list[tuple[int, int]] = []
        self.details = SheetDetails()
        self.rows = range(0)
        self.column = self.width = self.start = 0
        self.is_hidden = False
        self.errors: list[Cell] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._text
        self.parser.Parse(content, True)

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self.details = self.found[attributes.get("table:name", "")] = SheetDetails()
            self.rows, self.width, self.start = range(0), 0, self.parser.CurrentByteIndex
        elif name == "table:table-row":
            self.rows = range(
                self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1))
            )
            self.column, self.is_hidden = 0, attributes.get("table:visibility", "visible") != "visible"
        elif name.endswith("table-cell"):
            columns = range(
                self.column, self.column + int(attributes.get("table:number-columns-repeated", 1))
            )
            self.column, self.errors = columns.stop, []
            if "office:value-type" in attributes or "table:formula" in attributes:
                self.width = max(self.width, self.column)
                self.details.check_extent(self.rows.stop, self.width)
                if not self.details.refusal:
                    self._filled_cell(columns, attributes)

    def _filled_cell(self, columns: range, attributes: dict[str, str]) -> None:
        if self.is_hidden:
            self.details.hidden_rows += self.rows
            self.is_hidden = False
        if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self.details.merged.append(((self.rows[0], columns[0]), (self.rows[0] + span - 1, columns[0])))
        if attributes.get("calcext:value-type") == "error":
            self.errors = [(row, column) for row in self.rows for column in columns]
        elif "table:formula" in attributes:
            # A formula that comes to an empty text has no type either, but only among calculated ones.
            is_stored = "office:value-type" in attributes or self.details.has_results
            self.details.add_formula(
                (self.rows[0], columns[0]), attributes.get("office:value", "") if is_stored else None
            )

    def _text(self, text: str) -> None:
        if self.errors and text.strip():
            self.details.errors |= dict.fromkeys(self.errors, text.strip())

    def _close(self, name: str) -> None:
        if name.endswith("table-cell"):
            self.errors = []
        elif name == "table:table" and self.details.refusal:
            self.oversized.append((self.start, self.parser.CurrentByteIndex))
