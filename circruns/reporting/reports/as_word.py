"""A report for Word, with real tables and styles."""

import io
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from circruns.figures.backends.as_matplotlib import render
from circruns.markup import bare, legible, spans
from circruns.reporting.reports.blocks import CaptionedTable, Command, Picture, Text
from circruns.reporting.reports.content import Report

PAGE, MARGIN, TALLEST = (210, 297), 17.5, 225  # mm; two journal columns just fit
WIDTH = PAGE[0] - 2 * MARGIN
LETTER, PADDING = 2.1, 5  # mm; enough for the wider font that stands in where Calibri is missing
SHORT_CELL = 13  # letters
STYLES = {"title": "Title", "heading": "Heading 1", "body": "Normal", "item": "List Bullet"}
# The size in points, and the space above and below.
LOOKS = {
    "Normal": (11, 0, 6),
    "Title": (18, 0, 4),
    "Heading 1": (13, 12, 4),
    "Caption": (9.5, 10, 4),
    "List Bullet": (10, 0, 2),
    "Verdict": (11, 6, 6),
    "Note": (9, 0, 6),
    "Reference": (10, 0, 3),
    "Command": (8.5, 0, 8),
    "Cell": (9, 1, 1),
}


def word_report(report: Report) -> bytes:
    document, out = _blank(), io.BytesIO()
    for block in report.blocks():
        match block:
            case Text(text, role):
                _write(document.add_paragraph(style=STYLES.get(role, role.title())), text)
            case Picture():
                _add_picture(document, block)
            case CaptionedTable():
                _add_table(document, block)
            case Command():
                document.add_paragraph(legible(block.text), "Command")
    document.core_properties.title = document.paragraphs[0].text[:200]
    document.save(out)
    return out.getvalue()


def _blank() -> Any:
    document: Any = docx.Document()
    [page], about = document.sections, document.core_properties
    page.page_width, page.page_height = map(Mm, PAGE)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN)
    about.author, about.comments, about.created, about.modified = "", "", *[datetime.now(UTC)] * 2
    for name, (size, above, below) in LOOKS.items():
        style = (
            document.styles[name]
            if name in document.styles
            else document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        )
        style.font.name, style.font.size, style.font.color.rgb = "Calibri", Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(above), Pt(below)
        style.paragraph_format.line_spacing = 1.1
    styles = document.styles
    styles["Verdict"].font.bold, styles["Caption"].font.bold, styles["Command"].font.name = (
        True,
        False,
        "Courier New",
    )
    hanging = styles["Reference"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Mm(6), Mm(-6)
    return document


def _write(paragraph: Any, text: str, *, bold: bool | None = None) -> Any:
    for part, is_italic in spans(text):
        run = paragraph.add_run(part)
        run.italic, run.bold = is_italic or None, bold
    return paragraph


def _add_picture(document: Any, block: Picture) -> None:
    figure = replace(block.figure, style=replace(block.figure.style, dpi=300))
    paragraph = document.add_paragraph()
    width = Mm(min(figure.millimetres, WIDTH))
    picture = paragraph.add_run().add_picture(io.BytesIO(render(figure, "png")), width)
    if (share := Mm(TALLEST) / picture.height) < 1:
        picture.width, picture.height = int(picture.width * share), Mm(TALLEST)
    paragraph._p.xpath(".//wp:docPr")[0].set("descr", bare(block.caption))
    paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.space_before = True, Pt(12)
    _write(document.add_paragraph(style="Caption"), block.caption).paragraph_format.space_before = 0


def _add_table(document: Any, block: CaptionedTable) -> None:
    _write(document.add_paragraph(style="Caption"), block.caption).paragraph_format.keep_with_next = True
    table, style = document.add_table(len(block.rows), len(block.rows[0])), document.styles["Cell"].style_id
    widths = _widths(block)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for index, (row, texts) in enumerate(zip(table.rows, block.rows, strict=True)):
        # python-docx has no names for a row that stays whole or repeats on each page, nor for a cell's rules.
        row._tr.get_or_add_trPr().extend(
            map(_element, ["cantSplit"] if index else ["cantSplit", "tblHeader"])
        )
        sides = {len(block.rows) - 1: ["bottom"], 0: ["top", "bottom"]}.get(index, [])
        for cell, text, width in zip(row.cells, texts, widths, strict=True):
            cell.width, [paragraph] = width, cell.paragraphs
            paragraph._p.style = style  # by name it is looked up anew for each cell
            _write(paragraph, text, bold=index == 0 or None)
            paragraph.paragraph_format.keep_with_next = index < len(block.rows) - 1 < 15 or index == 0 or None
            if sides:
                rules = "".join(f'<w:{side} w:val="single" w:sz="6"/>' for side in sides)
                cell._tc.get_or_add_tcPr().append(_element("tcBorders", rules))


def _widths(table: CaptionedTable) -> list[Mm]:
    """Long cells wrap before short ones do."""
    least, wanted = [], []
    for head, *body in zip(*([bare(cell) for cell in row] for row in table.rows), strict=True):
        longest = max(map(len, body))
        least.append(PADDING + LETTER * max([min(longest, SHORT_CELL), *map(len, head.split())]))
        wanted.append(max(PADDING + LETTER * min(max(longest, len(head)), 60), least[-1]))
    share = min(max(WIDTH - sum(least), 0) / max(sum(wanted) - sum(least), 1), 1)
    squeeze = min(WIDTH / sum(least), 1)
    return [Mm(squeeze * (low + share * (high - low))) for low, high in zip(least, wanted, strict=True)]


def _element(name: str, inner: str = "") -> Any:
    return parse_xml(f"<w:{name} {nsdecls('w')}>{inner}</w:{name}>")
