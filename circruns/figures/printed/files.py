"""A plate as a file."""

import io
import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

from circruns.errors import InputError
from circruns.figures.charts.curves import Curves
from circruns.figures.charts.trend import Scatter
from circruns.figures.groups.levels import Shifts
from circruns.figures.plates.dials import Dials
from circruns.figures.plates.plate import Plate
from circruns.figures.printed.charts import draw_curves, draw_shifts, draw_trend
from circruns.figures.printed.dials import DialPrinter
from circruns.figures.printed.matrix import draw_matrix
from circruns.figures.printed.pens import Entry, write_key
from circruns.figures.printed.sheet import MARGIN, Sheet
from circruns.markup import with_italics

MOST_PIXELS = 80_000_000
SETTINGS: Any = {
    "text.parse_math": False,
    "text.hinting": "none",  # so that text is as wide at every resolution as it was measured
    "svg.fonttype": "none",
    "svg.hashsalt": "circruns",
    "pdf.fonttype": 42,
    "hatch.linewidth": 0.35,
}
_lock = threading.Lock()  # Matplotlib's settings are global, and each visitor has a thread
# It reports every font that has no bold face.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


def render(plate: Plate, file_format: str) -> bytes:
    """As "svg" or "pdf", whose text stays editable, or as "png" or "tiff"."""
    out, dpi = io.BytesIO(), plate.style.dpi
    with drawing(plate) as figure:
        if file_format in ("png", "tiff") and figure.get_size_inches().prod() * dpi**2 > MOST_PIXELS:
            raise InputError(f"At {dpi} dpi this figure is too large. Take SVG or PDF, or fewer groups.")
        figure.savefig(
            out, format="png" if file_format == "tiff" else file_format, dpi=dpi, facecolor="white"
        )
    if file_format == "tiff":  # journals refuse one with a channel of transparency
        picture, out = Image.open(out).convert("L" if plate.style.black_and_white else "RGB"), io.BytesIO()
        picture.save(out, "TIFF", dpi=(dpi, dpi), compression="tiff_lzw")
    return out.getvalue()


@contextmanager
def drawing(plate: Plate) -> Iterator[Figure]:
    with _lock, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # `lettering_warning` tells the user
        matplotlib.rcdefaults()  # a matplotlibrc in the working folder is read regardless
        matplotlib.rcParams.update(SETTINGS)
        sheet = Sheet(plate.style, plate.millimetres)
        _write_title(sheet)
        write_key(sheet, _draw(sheet, plate))
        yield sheet.finished()


def _write_title(sheet: Sheet) -> None:
    letter = sheet.wrapped(sheet.style.letter, sheet.width / 5, bold=True)
    indent = MARGIN + max((sheet.measure(line, bold=True) + sheet.leading for line in letter), default=0)
    title = sheet.wrapped(with_italics(sheet.style.title), sheet.width - 2 * indent, bold=True)
    ends = (
        sheet.paragraph(MARGIN, MARGIN, letter, bold=True),
        sheet.paragraph(sheet.width / 2, MARGIN, title, "center", bold=True),
    )
    sheet.bottom = max(ends) + 3 * bool(title)


def _draw(sheet: Sheet, plate: Plate) -> list[Entry]:
    """Returns its key."""
    match content := plate.content:
        case Dials():
            printer = DialPrinter(sheet, plate, content)
            printer.draw()
            return list(printer.key())
        case Curves():
            return draw_curves(sheet, plate, content)
        case Shifts():
            return draw_shifts(sheet, content)
        case Scatter():
            return draw_trend(sheet, content)
        case _:
            return draw_matrix(sheet, content)
