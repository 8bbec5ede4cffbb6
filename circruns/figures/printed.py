"""The circle for print: one journal column wide, and legible in greyscale."""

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
from matplotlib.lines import Line2D

from circruns.figures import geometry, turns
from circruns.figures.geometry import Bars, Circle
from circruns.figures.style import short
from circruns.figures.turns import TurnRose

COLUMN_INCHES = 85 / 25.4
POINTS_PER_RADIUS = COLUMN_INCHES * 72 / 2 / geometry.EDGE
DPI = 300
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


def render(circle: Circle, file_format: str) -> bytes:
    """The figure as "svg", "pdf" or "png". Text stays editable text in the first two."""
    return _saved(lambda: _draw(circle), file_format)


def render_turns(rose: TurnRose, file_format: str) -> bytes:
    return _saved(lambda: _draw_turns(rose), file_format)


def _saved(draw: Callable[[], Figure], file_format: str) -> bytes:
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


def _draw(circle: Circle) -> Figure:
    legend_inches = 0.5
    figure = Figure(figsize=(COLUMN_INCHES, COLUMN_INCHES + legend_inches))
    below = legend_inches / (COLUMN_INCHES + legend_inches)
    axes: Any = figure.add_axes((0, below, 1, 1 - below), projection="polar")
    axes.set_theta_zero_location("N" if circle.clockwise else "E")
    axes.set_theta_direction(-1 if circle.clockwise else 1)
    axes.set_axis_off()
    colours = circle.style.colours

    for shown, opacity in ((circle.rose, 0.45), (circle.histogram, 1.0)):
        for sample, bars in enumerate(shown):
            _bars(axes, bars, colours[sample], opacity, hatched=sample == 1)
    axes.plot(np.linspace(0, 2 * np.pi, 361), np.full(361, geometry.RING), color=INK, linewidth=0.5)
    for angle, label in circle.ticks:
        axes.plot(
            np.radians([angle, angle]), [geometry.RING - 0.025, geometry.RING], color=INK, linewidth=0.5
        )
        axes.text(
            np.radians(angle), geometry.TICK_LABELS, label, ha="center", va="center", color=INK, size=6.5
        )
    for sample, angle, radius in circle.means:
        head = {"edgecolor": colours[sample], "facecolor": (colours[0], "white")[sample]}
        arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "linewidth": 1.2} | head
        axes.annotate("", (np.radians(angle), radius), (0, 0), arrowprops=arrow)
    for sample, dots in enumerate(circle.dots):
        marker = _marker(sample, colours[sample], circle.dot_size * POINTS_PER_RADIUS * 0.85)
        axes.plot(np.radians(dots.angles), dots.radii, **marker)
    for sample, angles in enumerate(circle.individual_means):
        marker = _marker(sample, colours[sample], 4.5) | {"markerfacecolor": "none"}
        axes.plot(np.radians(angles), np.full(len(angles), geometry.INDIVIDUALS), **marker)
    for arc in circle.arcs:
        lane = np.full(len(arc.angles), geometry.ARC_LANES[arc.sample])
        width = (3.2, 1.6)[arc.sample]
        axes.plot(
            np.radians(arc.angles), lane, color=colours[arc.sample], linewidth=width, solid_capstyle="butt"
        )
    for angle, arc in circle.numbers:
        axes.text(
            np.radians(angle), geometry.NUMBERS, str(arc.run + 1), ha="center", va="center", weight="bold"
        )
    cross: dict[str, Any] = {
        "marker": "x",
        "color": INK,
        "markersize": 3.5,
        "markeredgewidth": 0.7,
        "linestyle": "",
    }
    axes.plot(np.radians(circle.shared), np.full(len(circle.shared), geometry.RING), **cross)
    axes.set_ylim(0, geometry.EDGE)

    handles = [Line2D([], [], **_marker(sample, colours[sample], 4.5)) for sample in (0, 1)]
    labels = [
        f"{short(name, min(40, 50 - len(size)))} (n = {size})"
        for name, size in zip(circle.names, circle.sizes, strict=True)
    ]
    if len(circle.shared):
        handles.append(Line2D([], [], **cross))
        labels.append("value shared by both samples")
    figure.legend(handles, labels, loc="lower center", frameon=False, borderaxespad=0.1, labelspacing=0.3)
    return figure


def _draw_turns(rose: TurnRose) -> Figure:
    figure = Figure(figsize=(COLUMN_INCHES, COLUMN_INCHES))
    axes: Any = figure.add_axes((0.2, 0.2, 0.6, 0.6), projection="polar")
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_xticks(np.radians(turns.TICKS), rose.tick_labels)
    axes.tick_params(pad=0)
    for label, side in zip(axes.get_xticklabels(), ("center", "left", "center", "right"), strict=True):
        label.set_horizontalalignment(side)
    axes.set_yticks([])
    axes.grid(linewidth=0.3)
    _bars(axes, rose.petals, turns.COLOUR, 0.35, hatched=False)
    if rose.mean is not None:
        arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "linewidth": 1.2, "color": INK}
        axes.annotate("", (np.radians(rose.mean), turns.INTERVAL), (0, 0), arrowprops=arrow)
        axes.plot(
            np.radians(rose.interval), np.full(len(rose.interval), turns.INTERVAL), color=INK, linewidth=2.5
        )
    axes.set_xlim(0, 2 * np.pi)
    axes.set_ylim(0, 1)
    return figure


def _marker(sample: int, colour: str, size: float) -> dict[str, Any]:
    """Filled discs and open diamonds."""
    shape = {"marker": "D", "markerfacecolor": "white", "markersize": 0.8 * size} if sample else {}
    return {
        "marker": "o",
        "color": colour,
        "markersize": size,
        "markeredgewidth": 0.7,
        "linestyle": "",
    } | shape


def _bars(axes: Any, bars: Bars, colour: str, opacity: float, *, hatched: bool) -> None:
    fill = {"facecolor": "none", "hatch": "//////"} if hatched else {"facecolor": (colour, opacity)}
    width = np.radians(bars.width)
    axes.bar(np.radians(bars.angles), bars.lengths, width, bars.base, edgecolor=colour, linewidth=0.5, **fill)
