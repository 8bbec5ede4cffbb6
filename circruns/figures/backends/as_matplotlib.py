"""A printed figure as a file. Import this late, since Matplotlib is slow to load."""

from circruns.figures.backends.fonts import fonts_for  # first, as it loads Matplotlib safely

# isort: split
import io
import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from PIL import Image

from circruns.arrays import Floats
from circruns.caches import forgettable_cache
from circruns.errors import InputError
from circruns.figures.marks import Areas, Arrow, Dots, Lines, Mark, Paint, Texts
from circruns.figures.page import MARGIN, Page, PrintedFigure
from circruns.figures.style import Style
from circruns.figures.theme import INK, WHITE
from circruns.markup import left_to_right, spans

MOST_PIXELS = 80_000_000
SETTINGS: Any = {
    "text.parse_math": False,
    "text.hinting": "none",  # so that text is as wide at every resolution as it was measured
    "svg.fonttype": "none",
    "svg.hashsalt": "circruns",
    "pdf.fonttype": 42,
    "hatch.linewidth": 0.35,
}
MARKERS = {
    "circle": "o",
    "diamond": "D",
    "triangle-up": "^",
    "triangle-down": "v",
    "square": "s",
    "cross": "P",
    "line-ns": "|",
}
SHARE_TO_THE_LEFT = {"left": 0.0, "center": 0.5, "right": 1.0}  # of a text, from its x
HOLLOW_WALLS = 0.9  # the width that a line keeps in its own colour, when it is filled with another
_lock = threading.Lock()  # Matplotlib's settings are global, and each visitor has a thread
# It reports every font that has no bold face.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


def render(printed: PrintedFigure, file_format: str) -> bytes:
    """As "svg" or "pdf", whose text stays editable, or as "png" or "tiff"."""
    dpi = printed.style.dpi
    out = io.BytesIO()
    with as_matplotlib(printed) as figure:
        if file_format in ("png", "tiff") and figure.get_size_inches().prod() * dpi**2 > MOST_PIXELS:
            raise InputError(f"At {dpi} dpi this figure is too large. Take SVG or PDF, or fewer groups.")
        saved_as = "png" if file_format == "tiff" else file_format
        figure.savefig(out, format=saved_as, dpi=dpi, facecolor="white")
    if file_format == "tiff":  # journals refuse one with a channel of transparency
        picture = Image.open(out).convert("L" if printed.style.black_and_white else "RGB")
        out = io.BytesIO()
        picture.save(out, "TIFF", dpi=(dpi, dpi), compression="tiff_lzw")
    return out.getvalue()


@contextmanager
def as_matplotlib(printed: PrintedFigure) -> Iterator[Figure]:
    with _lock, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # `lettering_warning` tells the user
        matplotlib.rcdefaults()  # a matplotlibrc in the working folder is read regardless
        matplotlib.rcParams.update(SETTINGS)
        page = Page(printed.style, printed.millimetres, partial(_text_width, printed.style))
        printed.content.draw_on(page)
        height = page.bottom + MARGIN
        figure = Figure(figsize=(page.width / 72, height / 72))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, page.width), ylim=(height, 0))
        axes.set_axis_off()
        for mark in page.marks:
            _draw(axes, mark, printed.style)
        yield figure


def _draw(axes: Axes, mark: Mark, style: Style) -> None:
    x, y = mark.points
    if not len(x):
        return
    match mark:
        case Lines():
            for path in mark.paths:
                _draw_line(axes, *path, mark.first_paint)
        case Areas():
            _draw_areas(axes, mark)
        case Arrow():
            _draw_arrow(axes, mark)
        case Dots(paint=Paint() as paint):
            _draw_dots(axes, x, y, paint)
        case Dots():
            for index, paint in enumerate(mark.paints(len(x))):
                _draw_dots(axes, x[[index]], y[[index]], paint)
        case Texts():
            for index, paint in enumerate(mark.paints(len(x))):
                _write(axes, mark, (x[index], y[index]), mark.texts[index], paint, style)


def _dashes(paint: Paint) -> Any:
    return (0, paint.dash) if paint.dash else "-"


def _draw_line(axes: Axes, x: Floats, y: Floats, paint: Paint) -> None:
    # With one zorder for all, what is drawn later lies on top.
    line = partial(Line2D, x, y, linestyle=_dashes(paint), solid_capstyle="butt", zorder=1)
    axes.add_artist(line(color=paint.colour, linewidth=paint.width))
    if paint.fill not in (None, paint.colour):
        axes.add_artist(line(color=paint.fill, linewidth=paint.width - HOLLOW_WALLS))
    if paint.symbol:
        _draw_dots(axes, x, y, paint)


def _draw_dots(axes: Axes, x: Floats, y: Floats, paint: Paint) -> None:
    dots = Line2D(
        x,
        y,
        linestyle="",
        marker=MARKERS[paint.symbol],
        markersize=paint.size,
        markerfacecolor=paint.fill or "none",
        markeredgecolor=paint.colour or "none",
        markeredgewidth=paint.width,
        zorder=1,
    )
    axes.add_artist(dots)


def _draw_areas(axes: Axes, areas: Areas) -> None:
    shapes = PolyCollection(
        [np.column_stack(path) for path in areas.paths],
        facecolor=areas.each(lambda paint: paint.fill or "none"),
        edgecolor=areas.each(lambda paint: paint.colour or "none"),
        linewidth=areas.first_paint.width,
        linestyle=_dashes(areas.first_paint),
        hatch=areas.first_paint.hatch or None,
        zorder=1,
    )
    axes.add_collection(shapes, autolim=False)


def _draw_arrow(axes: Axes, arrow: Arrow) -> None:
    paint = arrow.first_paint
    x, y = arrow.points
    tail, tip = x + 1j * y
    length = abs(tip - tail)
    step = (tip - tail) / length * min(paint.size, 0.7 * length)
    shaft = np.array([tail, tip - step])
    head = np.array([tip, tip - step + 0.4j * step, tip - step - 0.4j * step])
    _draw_line(axes, shaft.real, shaft.imag, Paint(WHITE, 0.51 * paint.size))  # clear of what lies beneath
    _draw_line(axes, shaft.real, shaft.imag, paint)
    _draw_areas(axes, Areas(Paint(paint.colour, 0.4, fill=paint.fill), head.real, head.imag))


def _write(
    axes: Axes, mark: Texts, place: tuple[float, float], text: str, paint: Paint, style: Style
) -> None:
    x, y = place
    options: dict[str, Any] = {"color": paint.colour or INK, "ha": mark.align}
    if paint.fill:
        options["bbox"] = {"facecolor": paint.fill, "linewidth": 0, "pad": 0.6}
    if mark.reads_upwards:
        options |= {"rotation": 90, "va": "center"}
    else:
        y += 0.35 * style.font_size  # to the baseline
    parts = spans(text)
    if len(parts) > 1:  # Matplotlib has one font to a text
        x -= SHARE_TO_THE_LEFT[mark.align] * _text_width(style, text, mark.is_bold)
        options["ha"] = "left"
    for part, is_italic in parts:
        font = _font_of(part, style, is_italic=is_italic, is_bold=mark.is_bold)
        indent = part.removesuffix(part.lstrip())
        axes.text(x + _advance(indent, font), y, left_to_right(part.strip()), fontproperties=font, **options)
        x += _advance(part, font)


def _text_width(style: Style, text: str, is_bold: bool) -> float:
    return sum(
        _advance(part, _font_of(part, style, is_italic=is_italic, is_bold=is_bold))
        for part, is_italic in spans(text)
    )


def _font_of(text: str, style: Style, *, is_italic: bool, is_bold: bool) -> FontProperties:
    families, _ = fonts_for(text, style.font)
    fallback = "serif" if style.font == "times" else "sans-serif"
    return _font((*families, fallback), style.font_size, is_italic, is_bold)


@lru_cache(maxsize=256)
def _font(families: tuple[str, ...], size: float, is_italic: bool, is_bold: bool) -> FontProperties:
    return FontProperties(
        family=list(families),
        style="italic" if is_italic else "normal",
        weight="bold" if is_bold else "normal",
        size=size,
    )


def _advance(text: str, font: FontProperties) -> float:
    return _width(f"|{text}|", font) - _width("||", font)  # so that the spaces at its ends count


@forgettable_cache(4096)
def _width(text: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(text, font, False)[0]
