"""What a report is made of. Text may hold italics, as in `markup.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from circruns.figures.page import PrintedFigure


@dataclass(frozen=True)
class Text:
    text: str
    role: Literal["title", "heading", "body", "verdict", "note", "item", "reference"] = "body"


@dataclass(frozen=True)
class Picture:
    figure: PrintedFigure
    caption: str


@dataclass(frozen=True)
class CaptionedTable:
    """The first row is the header."""

    caption: str
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Command:
    """`files` are those that it needs and the reader may lack. Only HTML can carry them."""

    name: str
    text: str
    files: Mapping[str, bytes] = field(default_factory=dict)


Block = Text | Picture | CaptionedTable | Command
