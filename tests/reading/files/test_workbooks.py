"""XLSX, XLS and ODS: errors, formulas, merged cells, hidden rows and times."""

import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from circruns import InputError
from circruns.reading.files.opening import open_source
from circruns.recipe import Recipe
from tests.analysis.studies import doubts
from tests.reading.samples import archive, dataset, groups, ods, xlsx

ROWS = [["group", "bearing"], ["a", 10], ["a", 20], ["a", 30], ["b", 200], ["b", 210], ["b", 220]]
PLAIN = {"a": [10, 20, 30], "b": [200, 210, 220]}


def edited_xlsx(edit, sheets=None):
    book, out = openpyxl.load_workbook(io.BytesIO(xlsx(sheets or {"s": ROWS}))), io.BytesIO()
    edit(book)
    book.save(out)
    return out.getvalue()


def edited_xls(edit):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s", cell_overwrite_ok=True)
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    edit(sheet)
    book.save(out)
    return out.getvalue()


def edited_ods(*rows):
    """ROWS, with some of them replaced by the XML given."""

    def cell(value):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        return f'<table:table-cell office:value-type="{kind}><text:p>{value}</text:p></table:table-cell>'

    lines = [f"<table:table-row>{cell(label)}{cell(value)}</table:table-row>" for label, value in ROWS]
    for index, attributes, label in rows:
        cells = (label or cell(ROWS[index][0])) + cell(ROWS[index][1])
        lines[index] = f"<table:table-row {attributes}>{cells}</table:table-row>"
    source = zipfile.ZipFile(io.BytesIO(ods({"s": ROWS})))
    parts = {name: source.read(name) for name in source.namelist()}
    content = parts["content.xml"].decode()
    start, end = content.index("<table:table-row"), content.index("</table:table>")
    return archive(**parts | {"content.xml": content[:start] + "".join(lines) + content[end:]})


ODS_CELL = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
ODS_ERROR = ODS_CELL.format(
    'table:formula="of:=NA()" office:string-value="" calcext:value-type="error"', "#N/A"
)
ODS_MERGED = ODS_CELL.format('table:number-rows-spanned="2"', "a")


@pytest.mark.parametrize(
    "content",
    [
        *(edited_xlsx(lambda book, e=e: book.active.cell(3, 1, e)) for e in ("#N/A", "#REF!")),
        edited_xlsx(lambda book: setattr(book.active.cell(3, 1, "#SPILL!"), "data_type", "e")),
        edited_xls(lambda sheet: sheet.row(2).set_cell_error(0, "#N/A!")),
        edited_ods((2, "", ODS_ERROR)),
    ],
    ids=range(5),
)
def test_an_error_is_no_group_and_no_blank_to_fill(content):
    assert dataset(content).names == ["a", "b"]
    assert groups(content, blank_groups="fill") == PLAIN | {"a": [10, 30]}


@pytest.mark.parametrize(
    "content",
    [
        edited_xlsx(lambda book: book.active.merge_cells("A2:A3")),
        edited_xls(lambda sheet: sheet.write_merge(1, 2, 0, 0, "a")),
        edited_ods((1, "", ODS_MERGED), (2, "", "<table:covered-table-cell/>")),
    ],
    ids=range(3),
)
def test_a_merged_label_covers_its_range(content):
    assert groups(content) == PLAIN


def test_a_merged_bearing_counts_once():
    assert groups(edited_xlsx(lambda book: book.active.merge_cells("B2:B3")))["a"] == [10, 30]


@pytest.mark.parametrize(
    "content",
    [
        edited_xlsx(lambda book: setattr(book.active.row_dimensions[3], "hidden", True)),
        edited_xls(lambda sheet: setattr(sheet.row(2), "hidden", True)),
        edited_ods((2, 'table:visibility="filter"', "")),
    ],
    ids=range(3),
)
def test_hidden_rows_are_asked_about(content):
    assert doubts(content) == {"cells": {"visible_only": True}}
    assert groups(content, visible_only=True)["a"] == [10, 30]
    assert (groups(content, visible_only=False), doubts(content, visible_only=False)) == (PLAIN, {})


@pytest.mark.parametrize(
    "content",
    [
        xlsx({"vast": [[1], *[[]] * 40_000, {"ALL": 1}], "data": ROWS}),
        ods({"vast": [["a"], [1] * 40], "data": ROWS}, repeat_last_row={"vast": 1_000_000}),
    ],
    ids=range(2),
)
def test_an_oversized_sheet_does_not_block_the_others(content):
    assert groups(content) == PLAIN
    assert "“vast” was not read" in dataset(content).notes.guesses[0]
    with pytest.raises(InputError, match="stray"):
        dataset(content, sheet="vast")


def test_an_error_beyond_the_last_value_is_still_a_cell():
    content = edited_xlsx(lambda book: book.active.cell(8, 3, "#DIV/0!"))
    assert open_source(content, Recipe()).grids["s"].row(7) == ["", "", "#DIV/0!"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx({"s": []}), "The workbook is empty"),
        (archive(**{"[Content_Types].xml": "", "word/document.xml": ""}), "is a document"),
        (archive(**{"encrypted-package": ""}), "password"),
        (archive(**{"content.xml": "", "META-INF/manifest.xml": "<encryption-data/>"}), "password"),
    ],
    ids=["empty", "Word", "encrypted package", "encrypted ODS"],
)
def test_office_files_with_no_table_to_read(content, cause):
    with pytest.raises(InputError, match=cause):
        dataset(content)


@pytest.mark.parametrize(
    ("stored", "is_refused"), [([0] * 6, True), ([""] * 6, True), ([0, 0, 0, 0, 5, 9], False)]
)
def test_formulas_are_used_only_if_they_were_calculated(stored, is_refused):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        for row, value in enumerate(stored, start=1):
            sheet.write(row, 0, ROWS[row][0])
            sheet.write_formula(row, 1, "=MOD(C1,360)", None, value)
    if is_refused:
        with pytest.raises(InputError, match="formulas that were never calculated"):
            groups(out.getvalue())
    else:
        assert groups(out.getvalue()) == {"a": [0, 0, 0], "b": [0, 5, 9]}


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        ([datetime.timedelta(hours=23), datetime.timedelta(hours=25.5)], [23, 1.5]),
        ([datetime.datetime(2024, 5, 1), datetime.datetime(2024, 5, 2, 6)], [0, 6]),
        (
            [datetime.datetime(2024, 5, 1, 5, 59, 59, 997_000), datetime.datetime(2024, 5, 2, 6, 0, 0, 3000)],
            [6, 6],
        ),
    ],
)
def test_times_as_the_sheet_shows_them(cells, hours):
    assert groups(xlsx({"s": [["a", "b"], *([cell, cell] for cell in cells)]}), unit="hours")["a"] == hours


def test_spreadsheet_time_and_date_cells():
    times = [datetime.time(6, 30), datetime.timedelta(hours=24), datetime.datetime(1900, 1, 1)]
    assert groups(xlsx({"s": [["a", "b"], *([t, t] for t in times)]}))["a"] == [6.5, 24, 24]
    days = [datetime.date(2023, 3, 1), datetime.datetime(2024, 3, 1)]
    assert groups(xlsx({"s": [["a", "b"], *([d, d] for d in days)]}))["a"] == [60, 60]


def workbook(change):
    book, out, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in [
        ("group", "bearing"),
        ("a", 10),
        ("a", 20),
        ("a", "#DIV/0!"),
        ("b", 200),
        ("b", 210),
        ("b", 99),
    ]:
        book.active.append(row)
    book.active.row_dimensions[7].hidden = True
    book.save(out)
    with zipfile.ZipFile(out) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(*change(name, source.read(name).decode()))
    return changed.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda name, text: (name, re.sub(r' r="\w+"', "", text)),
        lambda name, text: (name, re.sub(r' r="B\d+"', "", text)),
        lambda name, text: (name.replace("/", "\\"), text),
        lambda name, text: (
            name.replace("workbook.xml", "book2.xml"),
            text.replace("workbook.xml", "book2.xml"),
        ),
        lambda name, text: (name.replace("xl/", "sheets/"), text.replace("xl/", "sheets/")),
        lambda name, text: (
            name.replace("sharedStrings.xml", "s.xml"),
            text.replace("sharedStrings.xml", "s.xml"),
        ),
        lambda name, text: (name, text.replace('hidden="1"', 'ht="0" customHeight="1"')),
    ],
)
def test_what_the_xlsx_format_leaves_free(change):
    found = dataset(workbook(change), visible_only=True)
    assert [list(found.values(name)) for name in "ab"] == [[10, 20], [200, 210]]
    assert [cell.value for cell in found.skipped(("a",))] == ["#DIV/0!"]
