"""A report as one HTML file that loads nothing."""

import base64
from collections.abc import Sequence
from html import escape

from circruns.figures.backends.as_matplotlib import render
from circruns.markup import bare, spans
from circruns.reporting.reports.blocks import Block, CaptionedTable, Command, Picture, Text
from circruns.reporting.reports.content import Report
from circruns.resources import ASSETS

TAGS = {"title": "h1", "heading": "h2"}
HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{}</title>
<style>
{}</style>
"""


def html_report(report: Report) -> bytes:
    blocks = list(report.blocks())
    title = next(block.text for block in blocks if isinstance(block, Text))
    head = HEAD.format(escape(bare(title)), (ASSETS / "report.css").read_text(encoding="utf-8"))
    return "\n".join([head, *map(_html, blocks), "</html>\n"]).encode()


def _html(block: Block) -> str:
    match block:
        case Text(text, role):
            tag = TAGS.get(role, "p")
            return f'<{tag} class="{role}">{_text(text)}</{tag}>'
        case Picture(figure, caption):
            picture = _address(render(figure, "svg"), "image/svg+xml")
            width = 5 * figure.millimetres
            return (
                f'<figure><img src="{picture}" alt="{escape(bare(caption))}" width="{width:.0f}">'
                f"<figcaption>{_text(caption)}</figcaption></figure>"
            )
        case CaptionedTable(caption, rows):
            head = _row(rows[0], "th")
            body = "".join(_row(row, "td") for row in rows[1:])
            table = f"<caption>{_text(caption)}</caption><thead>{head}</thead>{body}"
            return f'<div class="table"><table>{table}</table></div>'
        case Command(name, text, files):
            links = (
                f'<p><a download="{escape(own)}" href="{_address(data, _media_type(own))}">'
                f"save {_text(own)}</a> from this report</p>"
                for own, data in files.items()
            )
            return "\n".join([f'<pre id="{name}">{escape(text)}</pre>', *links])


def _row(cells: Sequence[str], tag: str) -> str:
    tagged = "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells)
    return f"<tr>{tagged}</tr>"


def _text(text: str) -> str:
    return "".join(f"<i>{escape(part)}</i>" if is_italic else escape(part) for part, is_italic in spans(text))


def _media_type(file_name: str) -> str:
    return "text/csv" if file_name.endswith(".csv") else "application/octet-stream"


def _address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
