import datetime
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from circruns import InputError
from tests.analysis.studies import doubts
from tests.reading.files import archive, dataset, groups, ods, xlsx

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


def test_a_hidden_sheet_never_beats_a_visible_one():
    sheets = {"old": [["treatment", "heading"], *ROWS[1:] * 3], "new": [["who", "x"], *ROWS[1:5]]}
    content = edited_xlsx(lambda book: setattr(book["old"], "sheet_state", "hidden"), sheets)
    assert (dataset(content).settled.sheet, dataset(content).roles.doubts) == ("new", ())
    assert len(groups(content, sheet="old")["a"]) == 9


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
