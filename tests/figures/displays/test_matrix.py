"""The triangle of pairs."""

from circruns.figures.displays.matrix import cells_of, matrix_chart
from tests.figures.cases import (
    written,
)
from tests.reporting.cases import exports


def test_a_click_on_a_cell_reports_the_pair_of_its_row_and_column(tmp_path):
    groups = {"a": range(0, 60, 3), "b": range(1, 60, 3), "c": range(180, 240, 3)}
    pairs = exports("explore", written(tmp_path, groups), "--round=0").paper.pairs
    names = ["c", "a", "b"]
    cells = cells_of(pairs, names)
    chart = matrix_chart(names, cells, {cell.names: "" for cell in cells})
    found = {
        (names[column], names[row]): (set(cells[index].names), sign)
        for mark in chart.marks
        for column, row, index, sign in zip(mark.x, mark.y, mark.ids, mark.labels.texts, strict=True)
    }
    assert found == {
        ("c", "a"): ({"a", "c"}, "≠"),
        ("c", "b"): ({"b", "c"}, "≠"),
        ("a", "b"): ({"a", "b"}, "·"),
    }
