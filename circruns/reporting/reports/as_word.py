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

# In millimetres
PAGE_WIDTH, PAGE_HEIGHT = 210, 297
MARGIN = 17.5  # two journal columns just fit
WIDTH = PAGE_WIDTH - 2 * MARGIN
TALLEST_PICTURE = 225
LETTER = 2.1  # enough for the wider font that stands in where Calibri is missing
PADDING = 5

SHORT_CELL, LONG_CELL = 13, 60  # letters
MOST_ROWS_KEPT_TOGETHER = 15
STYLES = {"title": "Title", "heading": "Heading 1", "body": "Normal", "item": "List Bullet"}
# The size in points, and the space above and below.
PARAGRAPH_STYLES = {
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
    document = _blank()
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
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


def _blank() -> Any:
    document: Any = docx.Document()
    [page] = document.sections
    page.page_width = Mm(PAGE_WIDTH)
    page.page_height = Mm(PAGE_HEIGHT)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN)
    about = document.core_properties
    about.author = about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    styles = document.styles
    for name, (size, above, below) in PARAGRAPH_STYLES.items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.font.name = "Calibri"
        style.font.size = Pt(size)
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.paragraph_format.space_before = Pt(above)
        style.paragraph_format.space_after = Pt(below)
        style.paragraph_format.line_spacing = 1.1
    styles["Verdict"].font.bold = True
    styles["Caption"].font.bold = False
    styles["Command"].font.name = "Courier New"
    hanging = styles["Reference"].paragraph_format
    hanging.left_indent = Mm(6)
    hanging.first_line_indent = Mm(-6)
    return document


def _write(paragraph: Any, text: str, *, bold: bool | None = None) -> Any:
    for part, is_italic in spans(text):
        run = paragraph.add_run(part)
        run.italic = is_italic or None  # None leaves it to the style
        run.bold = bold
    return paragraph


def _add_picture(document: Any, block: Picture) -> None:
    figure = replace(block.figure, style=replace(block.figure.style, dpi=300))
    paragraph = document.add_paragraph()
    width = Mm(min(figure.millimetres, WIDTH))
    picture = paragraph.add_run().add_picture(io.BytesIO(render(figure, "png")), width)
    if (share := Mm(TALLEST_PICTURE) / picture.height) < 1:
        picture.width, picture.height = int(picture.width * share), Mm(TALLEST_PICTURE)
    paragraph._p.xpath(".//wp:docPr")[0].set("descr", bare(block.caption))
    paragraph.paragraph_format.keep_with_next = True
    paragraph.paragraph_format.space_before = Pt(12)
    _write(document.add_paragraph(style="Caption"), block.caption).paragraph_format.space_before = 0


def _add_table(document: Any, block: CaptionedTable) -> None:
    _write(document.add_paragraph(style="Caption"), block.caption).paragraph_format.keep_with_next = True
    table = document.add_table(len(block.rows), len(block.rows[0]))
    table.autofit = False
    widths = _widths(block)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    style = document.styles["Cell"].style_id
    stays_whole = len(block.rows) <= MOST_ROWS_KEPT_TOGETHER
    for index, (row, texts) in enumerate(zip(table.rows, block.rows, strict=True)):
        is_header = index == 0
        is_last = index == len(block.rows) - 1
        # python-docx has no names for a row that stays whole or repeats on each page, nor for a cell's rules.
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        if is_header:
            row._tr.get_or_add_trPr().append(_element("tblHeader"))
        for cell, text, width in zip(row.cells, texts, widths, strict=True):
            cell.width = width
            [paragraph] = cell.paragraphs
            paragraph._p.style = style  # by name it is looked up anew for each cell
            _write(paragraph, text, bold=is_header or None)
            if is_header or (stays_whole and not is_last):
                paragraph.paragraph_format.keep_with_next = True
            if is_header:
                _add_rules(cell, "top", "bottom")
            elif is_last:
                _add_rules(cell, "bottom")


def _add_rules(cell: Any, *sides: str) -> None:
    rules = "".join(f'<w:{side} w:val="single" w:sz="6"/>' for side in sides)
    cell._tc.get_or_add_tcPr().append(_element("tcBorders", rules))


def _widths(table: CaptionedTable) -> list[Mm]:
    """Long cells wrap before short ones do."""
    least = []
    wanted = []
    for column in zip(*table.rows, strict=True):
        head, *body = map(bare, column)
        longest = max(map(len, body))
        fewest_letters = max([min(longest, SHORT_CELL), *map(len, head.split())])
        unwrapped = min(max(longest, len(head)), LONG_CELL)
        least.append(PADDING + LETTER * fewest_letters)
        wanted.append(PADDING + LETTER * max(unwrapped, fewest_letters))
    spare = max(WIDTH - sum(least), 0)
    granted = min(spare / max(sum(wanted) - sum(least), 1), 1)  # a share of what each wants beyond its least
    squeeze = min(WIDTH / sum(least), 1)
    return [Mm(squeeze * (low + granted * (high - low))) for low, high in zip(least, wanted, strict=True)]


def _element(name: str, inner: str = "") -> Any:
    return parse_xml(f"<w:{name} {nsdecls('w')}>{inner}</w:{name}>")
