"""The pairs of groups as a triangle of cells: their verdicts, or their overlaps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.figures.labels import labels_of
from circruns.figures.marks import (
    Areas,
    Axis,
    Bars,
    Cartesian,
    Chart,
    Dots,
    Mark,
    Paint,
    Rows,
    Texts,
    mixed,
    see_through,
)
from circruns.figures.page import MARGIN, KeyEntry, Page, swatch
from circruns.figures.style import Style
from circruns.figures.theme import GREY, INK, WHITE
from circruns.markup import left_to_right
from circruns.wording import short_names

CELL_PIXELS = 24
NAME_WIDTH = 26
FEW = 6  # groups, which get larger cells and names under the columns; more are numbered
DARK_TEXT = "#1C2530"
NO_OVERLAP, FULL_OVERLAP = "#EEF4FA", "#0B3F70"
UNTOLD = Standing.TOO_FEW, Standing.LEFT_OUT  # whose overlap the screen does not show
EMPTY_CELL = Paint(see_through(GREY, 0.4), 1)
# So that they differ without colour too, the standings have signs on the screen and hatching on paper.
ON_SCREEN = {  # the sign, its colour, and the cell's paint
    Standing.DIFFERS: ("≠", WHITE, Paint(fill="#2E7D57")),
    Standing.NO_EVIDENCE: ("·", GREY, Paint(fill=see_through(GREY, 0.18))),
    Standing.NOT_YET_JUDGED: ("?", DARK_TEXT, Paint(fill="#E8C547")),
    Standing.TOO_FEW: ("–", GREY, EMPTY_CELL),
    Standing.NOTHING_TO_COMPARE: ("∅", GREY, Paint()),
    Standing.LEFT_OUT: ("×", GREY, EMPTY_CELL),
}
BLANK_CELL = Paint("#777777", 0.3, fill=WHITE)
ON_PAPER = {
    Standing.NO_EVIDENCE: replace(BLANK_CELL, fill="#E8E8E8"),
    Standing.TOO_FEW: replace(BLANK_CELL, hatch="//////"),
    Standing.NOTHING_TO_COMPARE: replace(BLANK_CELL, hatch="xxxx"),
    Standing.NOT_YET_JUDGED: replace(BLANK_CELL, hatch="...."),
    Standing.LEFT_OUT: BLANK_CELL,
}

Pairing = tuple[str, str]


@dataclass(frozen=True)
class MatrixCell:
    """A pair that was left out has no `overlap`."""

    names: Pairing
    column: int
    row: int
    standing: Standing
    overlap: float


def cells_of(pairs: AllPairs, groups: Sequence[str]) -> list[MatrixCell]:
    """Of the pairs of those groups, which are the rows in order."""
    place = {name: index for index, name in enumerate(groups)}
    compared = {pair.names: pair for pair in pairs.pairs}
    cells = []
    for names in pairs.every:
        if all(name in place for name in names):
            column, row = sorted(place[name] for name in names)
            pair = compared.get(names)
            standing, overlap = (pair.standing, pair.overlap) if pair else (Standing.LEFT_OUT, math.nan)
            cells.append(MatrixCell(names, column, row, standing, overlap))
    return cells


def matrix_width(groups: int) -> int:
    """In pixels. With less, the cells would cover each other."""
    return 200 + CELL_PIXELS * groups


def matrix_chart(
    groups: list[str], cells: list[MatrixCell], hover: Mapping[Pairing, str], *, of_overlap: bool = False
) -> Chart:
    """A click on a cell reports its index."""
    are_few = len(groups) <= FEW
    side = 1.6 * CELL_PIXELS if are_few else CELL_PIXELS
    marks: list[Mark] = []
    key: dict[Mark, str] = {}
    for standing, (sign, sign_colour, paint) in ON_SCREEN.items():
        indices = [index for index, cell in enumerate(cells) if cell.standing is standing]
        if not indices:
            continue
        own = [cells[index] for index in indices]
        columns = [cell.column for cell in own]
        rows = [cell.row for cell in own]
        square = replace(paint, symbol="square", size=side - 3)
        squares = Dots(square, columns, rows, hover=[hover[cell.names] for cell in own], ids=indices)
        if of_overlap and standing not in UNTOLD:
            shades = [replace(square, fill=mixed(NO_OVERLAP, FULL_OVERLAP, cell.overlap)) for cell in own]
            inks = [
                Paint(WHITE if cell.overlap > 0.6 else DARK_TEXT, size=13 if are_few else 10) for cell in own
            ]
            numbers = [f"{cell.overlap:.2f}".removeprefix("0") for cell in own]
            marks.append(replace(squares, paint=shades, labels=Texts(inks, texts=numbers)))
        else:
            signs = Texts(Paint(sign_colour, size=15), texts=[sign] * len(own), is_bold=True)
            squares = replace(squares, labels=signs)
            marks.append(squares)
            key[squares] = f"{sign} {standing}"
    names = list(short_names(groups, NAME_WIDTH).values())
    for_slanting_names = 5 * max(map(len, names[:-1])) if are_few else 0
    differing = sum(cell.standing is Standing.DIFFERS for cell in cells)
    description = f"A matrix of {len(cells):,} pairs of {len(groups)} groups, of which {differing:,} differ."
    return Chart(
        marks,
        _screen_axes([left_to_right(name) for name in names], are_few=are_few),
        description=description,
        height=int(side * len(groups)) + 90 + for_slanting_names,
        key=key,
        key_place="corner",  # since a phone shows only the left part
    )


def _screen_axes(names: list[str], *, are_few: bool) -> Cartesian:
    ticks = [(column, name if are_few else str(column + 1)) for column, name in enumerate(names[:-1])]
    columns = Axis((-0.6, len(names) - 1.4), ticks=ticks, label_angle=-45 if are_few else 0, font=12)
    return Cartesian(columns, Rows(names, is_numbered=not are_few, font=12), is_square=True)


@dataclass(frozen=True)
class _Grid:
    """Where the cells lie on a page. A row is as high as its label needs."""

    left: float
    cell_width: float
    tops: list[float]  # of each row, and then the bottom of the last

    def boxes(self, cells: list[MatrixCell], paint: Paint | list[Paint]) -> Bars:
        rows = [cell.row for cell in cells]
        middles = [self.left + (cell.column + 0.5) * self.cell_width for cell in cells]
        bottoms = np.take(self.tops[1:], rows)
        return Bars(paint, middles, np.take(self.tops, rows) - bottoms, width=self.cell_width, base=bottoms)

    def centre(self, cell: MatrixCell) -> tuple[float, float]:
        return self.left + (cell.column + 0.5) * self.cell_width, sum(self.tops[cell.row : cell.row + 2]) / 2


@dataclass(frozen=True)
class Matrix:
    """On paper. Its cells show the pairs' standings, unless it is `of_overlap`."""

    labels: dict[str, str]
    pairs: AllPairs
    of_overlap: bool

    @property
    def layers(self) -> list[str]:
        return []

    def draw_on(self, page: Page) -> None:
        grid = self._write_labels(page)
        cells = cells_of(self.pairs, list(self.labels))
        draw = _draw_overlaps if self.of_overlap else _draw_verdicts
        page.write_key(draw(page, grid, cells))

    def _write_labels(self, page: Page) -> _Grid:
        count = len(self.labels)
        for_number = page.measure(str(count)) + 4
        labels = [page.wrapped(label, 0.5 * page.width - for_number) for label in self.labels.values()]
        left = MARGIN + page.widest(line for lines in labels for line in lines) + for_number + 4
        cell_width = min((page.width - 2 * MARGIN - left) / (count - 1), 4 * page.leading)
        heights = [max(page.leading * len(lines) + 1, min(cell_width, 2 * page.leading)) for lines in labels]
        tops = list(accumulate(heights, initial=page.bottom))
        page.bottom = tops[-1] + page.leading
        for row, lines in enumerate(labels):
            middle = tops[row] + heights[row] / 2
            page.paragraph(left - for_number - 4, middle - len(lines) * page.leading / 2, lines, "right")
            page.write(left - 3, middle, str(row + 1), "right")
        for column in range(0, count - 1, math.ceil((for_number - 1.5) / cell_width)):
            x = left + (column + 0.5) * cell_width
            if x + for_number / 2 < page.width + 1:
                page.write(x, page.bottom - page.leading / 2 + 1, str(column + 1), "center")
        return _Grid(left, cell_width, tops)


def printed_matrix(findings: Findings, style: Style, pairs: AllPairs | None, *, of_overlap: bool) -> Matrix:
    assert pairs
    labels = labels_of(findings, style)
    compared = [name for names in pairs.every for name in names]
    in_order = [group.name for group in findings.groups if group.name in compared]
    return Matrix({name: labels.get(name, name) for name in [*in_order, *compared]}, pairs, of_overlap)


def _draw_verdicts(page: Page, grid: _Grid, cells: list[MatrixCell]) -> list[KeyEntry]:
    """Returns the key."""
    paints = {Standing.DIFFERS: replace(BLANK_CELL, fill=page.theme.colour(0))} | ON_PAPER
    key = []
    for standing, paint in paints.items():
        if own := [cell for cell in cells if cell.standing is standing]:
            page.add(grid.boxes(own, paint))
            key.append(KeyEntry(standing.value, [swatch(Areas, paint)]))
    return key


def _draw_overlaps(page: Page, grid: _Grid, cells: list[MatrixCell]) -> list[KeyEntry]:
    """Returns the key."""
    darkest = mixed(page.theme.colour(0), INK, 0.3)
    compared = [cell for cell in cells if cell.standing is not Standing.LEFT_OUT]
    shades = [mixed(WHITE, darkest, cell.overlap) for cell in compared]
    page.add(grid.boxes(compared, [replace(BLANK_CELL, fill=shade) for shade in shades]))
    if grid.cell_width > page.measure("0.00") + 1.5:
        for cell, shade in zip(compared, shades, strict=True):
            is_dark = sum(bytes.fromhex(shade[1:])) < 360
            page.add(
                Texts(Paint(WHITE if is_dark else INK), *grid.centre(cell), texts=[f"{cell.overlap:.2f}"])
            )
    steps = [replace(BLANK_CELL, fill=mixed(WHITE, darkest, step / 4)) for step in range(5)]
    key = [KeyEntry("overlap from 0 to 1", [swatch(Areas, paint) for paint in steps])]
    if len(compared) < len(cells):
        key.append(KeyEntry("No cell: left out"))
    return key
