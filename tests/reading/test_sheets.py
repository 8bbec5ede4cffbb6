"""Choosing among the sheets of a workbook, or the tables of an archive."""

import io

import openpyxl
import pytest

from tests.reading.samples import archive, dataset, groups, ods, xls, xlsx
from tests.reading.test_added_files import CONTROL, SHIFTED

A = [340, 350, 10]
B = [100, 120.5, 140]
ROWS = [("fox", v) for v in A] + [("hare", v) for v in B]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_workbooks_with_notes_and_a_summary_before_the_data(write):
    sheets = {
        "Notes": [["Read me"], ["Collected in May"]],
        "Summary": [["group", "mean bearing"], ["fox", 353], ["hare", 120]],
        "Data": [["Survey"], ["group", "bearing"], *map(list, ROWS)],
    }
    assert groups(write(sheets)) == {"fox": A, "hare": B}


def test_a_sheet_per_sample():
    book = xlsx({name: [["bearing"], *([v] for v in values)] for name, values in (("fox", A), ("hare", B))})
    assert groups(book) == {"fox": A, "hare": B}


def test_a_sheet_can_be_chosen():
    sheets = {
        year: [["g", "bearing"], *([g, v + int(year) - 2023] for g, v in ROWS)] for year in ("2023", "2024")
    }
    assert "“2024”, “[all sheets]” could also hold" in dataset(xlsx(sheets)).roles.doubts[0].reason
    assert groups(xlsx(sheets), sheet="2024")["fox"] == [341, 351, 11]


def test_a_hidden_sheet_never_beats_a_visible_one():
    sheets = {"old": [["treatment", "heading"], *ROWS * 3], "new": [["who", "x"], *ROWS[:4]]}
    book = openpyxl.load_workbook(io.BytesIO(xlsx(sheets)))
    book["old"].sheet_state = "hidden"
    saved = io.BytesIO()
    book.save(saved)
    found = dataset(saved.getvalue())
    assert (found.settled.sheet, found.roles.doubts) == ("new", ())
    assert groups(saved.getvalue(), sheet="old")["fox"] == A * 3


def test_the_tables_of_an_archive_go_by_either_name():
    packed = archive(**{"control.csv": CONTROL, "shifted.csv": SHIFTED})
    assert dataset(packed).sizes == {"control.csv": 3, "shifted.csv": 3}
    assert dataset(packed, group="file").sizes == {"control": 3, "shifted": 3}


def test_a_sheet_that_is_called_by_a_question_mark_is_read_like_any_other():
    book = xlsx({"fox": [["bearing"], *([v] for v in A)], "？": [["bearing"], *([v] for v in B)]})
    assert dataset(book, sheet="[all sheets]").table.columns["Sheet"].to_pylist() == ["fox"] * 3 + ["？"] * 3
