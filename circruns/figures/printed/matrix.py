"""The pairs of groups as a triangle of cells: their verdicts, or their overlaps."""

import math
from functools import partial
from itertools import accumulate
from typing import Any

from circruns.analysis.judgement import Standing
from circruns.figures.chart import mixed
from circruns.figures.plates.plate import Matrix
from circruns.figures.printed.pens import Entry, Pen, patch
from circruns.figures.printed.sheet import INK, MARGIN, Sheet, box

EDGE: dict[str, Any] = {"edgecolor": "#777777", "linewidth": 0.3}
STANDINGS: dict[Standing, dict[str, Any]] = {
    Standing.NO_EVIDENCE: {"facecolor": "#E8E8E8"},
    Standing.TOO_FEW: {"facecolor": "white", "hatch": "//////"},
    Standing.NOTHING_TO_COMPARE: {"facecolor": "white", "hatch": "xxxx"},
    Standing.NOT_YET_JUDGED: {"facecolor": "white", "hatch": "...."},
    Standing.LEFT_OUT: {"facecolor": "white"},
}


def draw_matrix(sheet: Sheet, matrix: Matrix) -> list[Entry]:
    place, colour = {name: index for index, name in enumerate(matrix.labels)}, Pen(sheet, 0).colour
    number = sheet.measure(str(len(place))) + 4
    labels = [sheet.wrapped(label, 0.5 * sheet.width - number) for label in matrix.labels.values()]
    left = MARGIN + max(sheet.measure(line) for lines in labels for line in lines) + number + 4
    width = min((sheet.width - 2 * MARGIN - left) / (len(place) - 1), 4 * sheet.leading)
    heights = [max(sheet.leading * len(lines) + 1, min(width, 2 * sheet.leading)) for lines in labels]
    tops = list(accumulate(heights, initial=sheet.bottom))
    sheet.bottom = tops[-1] + sheet.leading
    for index, lines in enumerate(labels):
        middle = tops[index] + heights[index] / 2
        sheet.paragraph(left - number - 4, middle - len(lines) * sheet.leading / 2, lines, "right")
        sheet.write(left - 3, middle, str(index + 1), "right")
    for index in range(0, len(place) - 1, math.ceil((number - 1.5) / width)):
        if (x := left + (index + 0.5) * width) + number / 2 < sheet.width + 1:
            sheet.write(x, sheet.bottom - sheet.leading / 2 + 1, str(index + 1), "center")
    cells = {}
    for names in matrix.pairs.every:
        column, row = sorted(place[name] for name in names)
        cells[names] = box(left + column * width, tops[row], width, heights[row])
    return (_overlaps if matrix.of_overlap else _verdicts)(sheet, matrix, cells, colour)


def _verdicts(sheet: Sheet, matrix: Matrix, cells: dict[tuple[str, str], Any], colour: str) -> list[Entry]:
    key: list[Entry] = []
    looks: dict[Standing, dict[str, Any]] = {Standing.DIFFERS: {"facecolor": colour}} | STANDINGS
    for standing, look in looks.items():
        if own := [cells[names] for names in matrix.pairs.having(standing)]:
            fill = partial(sheet.shapes, **(EDGE | look))
            sheet.shapes(own, **EDGE, **look)
            key.append(([patch(fill)], standing.value))
    return key


def _overlaps(sheet: Sheet, matrix: Matrix, cells: dict[tuple[str, str], Any], colour: str) -> list[Entry]:
    shade, pairs = partial(mixed, "#FFFFFF", mixed(colour, INK, 0.3)), matrix.pairs.pairs
    colours = [shade(pair.overlap) for pair in pairs]
    sheet.shapes([cells[pair.names] for pair in pairs], facecolor=colours, **EDGE)
    for pair in pairs:
        cell, ink = cells[pair.names], "white" if sum(bytes.fromhex(shade(pair.overlap)[1:])) < 360 else INK
        if cell[1, 0] - cell[0, 0] > sheet.measure("0.00") + 1.5:
            x, y = cell.mean(axis=0)
            sheet.write(x, y, f"{pair.overlap:.2f}", "center", color=ink)
    steps = [patch(partial(sheet.shapes, facecolor=shade(step / 4), **EDGE)) for step in range(5)]
    key: list[Entry] = [(steps, "overlap from 0 to 1")]
    return [*key, ([], "No cell: left out")] if matrix.pairs.left_out else key
