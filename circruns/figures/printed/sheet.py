"""A page that is filled from the top, in points. Text is measured before it is placed, so none collides."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from circruns.caches import forgettable_cache
from circruns.figures.printed.fonts import fonts_for
from circruns.figures.style import Style
from circruns.markup import Span, left_to_right, spans
from circruns.wording import name_parts

INK = "#1A1A1A"
MARGIN = 2.0
SHARES = {"left": 0.0, "center": 0.5, "right": 1.0}

Line = list[Span]


class Sheet:
    """y grows downwards. `bottom` is as far as the sheet is filled. What is drawn later lies on top."""

    def __init__(self, style: Style, millimetres: float) -> None:
        self.style, self.width, self.bottom = style, millimetres / 25.4 * 72, MARGIN
        self.leading = 1.3 * style.font_size
        self._figure = Figure()
        self._axes = self._figure.add_axes((0, 0, 1, 1), autoscale_on=False)
        self._axes.set_axis_off()

    def finished(self) -> Figure:
        height = self.bottom + MARGIN
        self._figure.set_size_inches(self.width / 72, height / 72)
        self._axes.set(xlim=(0, self.width), ylim=(height, 0))
        return self._figure

    def line(self, x: Any, y: Any, colour: Any = INK, width: float = 0.5, **look: Any) -> None:
        self._axes.plot(x, y, color=colour, linewidth=width, solid_capstyle="butt", zorder=1, **look)

    def shapes(self, outlines: Sequence[Any], **look: Any) -> None:
        self._axes.add_collection(PolyCollection(outlines, zorder=1, **look), autolim=False)

    def measure(self, text: str | Line, *, bold: bool = False) -> float:
        return sum(self._advance(*span, bold) for span in (spans(text) if isinstance(text, str) else text))

    def write(
        self, x: float, y: float, text: str | Line, align: str = "left", *, bold: bool = False, **look: Any
    ) -> None:
        """One line, whose middle is at the height y."""
        line, look = spans(text) if isinstance(text, str) else text, {"color": INK, "va": "baseline"} | look
        y += 0.35 * self.style.font_size * (look["va"] == "baseline")
        if len(line) > 1:  # Matplotlib has one font to a text
            x, align = x - SHARES[align] * self.measure(line, bold=bold), "left"
        for part, is_italic in line:
            font, indent = self._font(part, is_italic, bold), part[: len(part) - len(part.lstrip())]
            place = x + self._advance(indent, is_italic, bold)
            self._axes.text(place, y, left_to_right(part.strip()), ha=align, fontproperties=font, **look)
            x += self._advance(part, is_italic, bold)

    def paragraph(
        self, x: float, top: float, lines: Sequence[Line], align: str = "left", *, bold: bool = False
    ) -> float:
        """Returns where it ends."""
        for index, line in enumerate(lines):
            self.write(x, top + (index + 0.5) * self.leading, line, align, bold=bold)
        return top + len(lines) * self.leading

    def wrapped(self, text: str, width: float, *, bold: bool = False) -> list[Line]:
        lines: list[Line] = [[]]
        for part, is_italic in spans(text):
            for word in filter(None, name_parts(part.replace(" = ", "\xa0=\xa0"))):
                is_long = self._advance(word.rstrip(" "), is_italic, bold) > width
                for piece in word if is_long else [word]:
                    if (
                        lines[-1]
                        and self.measure(_joined([*lines[-1], (piece, is_italic)]), bold=bold) > width
                    ):
                        lines.append([])
                    lines[-1].append((piece, is_italic))
        return [joined for line in lines if (joined := _joined(line))]

    def _font(self, text: str, is_italic: bool, bold: bool) -> FontProperties:
        return _font(
            fonts_for(text, self.style.font)[0],
            self.style.font == "times",
            is_italic,
            bold,
            self.style.font_size,
        )

    def _advance(self, text: str, is_italic: bool, bold: bool) -> float:
        font = self._font(text, is_italic, bold)
        return _width(f"|{text}|", font) - _width("||", font)  # so that the spaces at its ends count


@lru_cache(maxsize=256)
def _font(
    families: tuple[str, ...], has_serifs: bool, is_italic: bool, bold: bool, size: float
) -> FontProperties:
    return FontProperties(
        family=[*families, "serif" if has_serifs else "sans-serif"],
        style="italic" if is_italic else "normal",
        weight="bold" if bold else "normal",
        size=size,
    )


@forgettable_cache(4096)
def _width(text: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(text, font, False)[0]


def _joined(line: Line) -> Line:
    parts = [
        ("".join(text for text, _ in own), style) for style, own in groupby(line, key=lambda span: span[1])
    ]
    parts = [(text.replace("\xa0=\xa0", " = "), style) for text, style in parts]
    return [
        span for span in (*parts[:-1], *((text.rstrip(), style) for text, style in parts[-1:])) if span[0]
    ]


def box(left: float, top: float, width: float, height: float) -> Any:
    return np.array([(left, top), (left + width, top), (left + width, top + height), (left, top + height)])
