"""What all printed figures share."""

import io
import threading
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from circruns.figures.geometry import Petals

COLUMN_INCHES = 85 / 25.4
DPI = 300
PETAL_OPACITY = 0.3
INK = "#222222"
# For labels in scripts that the bundled font lacks.
FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Arial Unicode MS",
    "Nirmala UI",
)
_lock = threading.Lock()  # Matplotlib's settings are global, and each visitor has a thread


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in FALLBACK_FONTS if name in installed), "sans-serif"]


def saved(draw: Callable[[], Figure], file_format: str) -> bytes:
    """The figure as "svg", "pdf" or "png". Text stays editable text in the first two."""
    settings: Any = {
        "font.family": _fonts(),
        "font.size": 7,
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "circruns",
        "pdf.fonttype": 42,
        "hatch.linewidth": 0.4,
    }
    out = io.BytesIO()
    with _lock, matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        draw().savefig(out, format=file_format, dpi=DPI, facecolor="white")
    return out.getvalue()


def dial(figure: Figure, box: tuple[float, float, float, float], *, clockwise: bool = True) -> Any:
    axes: Any = figure.add_axes(box, projection="polar")
    axes.set_theta_zero_location("N" if clockwise else "E")
    axes.set_theta_direction(-1 if clockwise else 1)
    return axes


def draw_petals(axes: Any, petals: Petals, colour: str, *, hatched: bool = False) -> None:
    fill = {"facecolor": "none", "hatch": "//////"} if hatched else {"facecolor": (colour, PETAL_OPACITY)}
    axes.bar(
        np.radians(petals.angles),
        petals.lengths,
        np.radians(petals.widths),
        edgecolor=colour,
        linewidth=0.5,
        **fill,
    )


def draw_arrow(axes: Any, angle: float, radius: float, colour: str, *, is_open: bool = False) -> None:
    head = {"edgecolor": colour, "facecolor": "white" if is_open else colour}
    arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "linewidth": 1.2} | head
    drawn = axes.annotate("", (np.radians(angle), radius), (0, 0), arrowprops=arrow)
    drawn.arrow_patch.set_path_effects([withStroke(linewidth=2.6, foreground="white")])  # clear of the petals


def legend_label(name: str, size: str) -> str:
    return f"{name} (n = {size})"
