"""A chart for the browser, as a plain dictionary in Plotly's format, which is quick to build.

Each mark becomes one trace.
"""

import html
import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circruns.caches import cached_with_owner
from circruns.figures.marks import (
    Areas,
    Arrow,
    Axis,
    Bars,
    Cartesian,
    Chart,
    Dots,
    Mark,
    Paint,
    Polar,
    Rows,
    Texts,
    Ticks,
    see_through,
)
from circruns.figures.theme import FAINT, GREY

Json = dict[str, Any]

CLEAR = "rgba(0,0,0,0)"
DIGITS = 5  # of a number, beside the span of its axis; more would only lengthen the message
RUG_ROW, RUG_ROOM = 0.047, 0.123  # shares of the upright axis
TEXT_POSITIONS = {"left": "middle right", "center": "middle center", "right": "middle left"}
KEY_PLACES: dict[str, Json] = {
    "above": {"x": 0.5, "xanchor": "center", "y": 1, "yanchor": "bottom"},
    "below": {"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top", "itemsizing": "constant"},
    # With "xref" alone, Plotly would keep a margin as wide as the key.
    "corner": {
        "x": 0,
        "xanchor": "left",
        "xref": "container",
        "y": 1,
        "yanchor": "top",
        "yref": "container",
        "itemsizing": "constant",
        "font": {"size": 12},
    },
}


@cached_with_owner
def as_plotly(chart: Chart) -> Json:
    only_in_key = [mark for mark in chart.key if mark not in chart.marks]
    ranks = {mark: rank for rank, mark in enumerate(chart.key, start=1)}
    traces = []
    for mark in [*only_in_key, *chart.marks, *_rugs(chart)]:
        if mark in chart.key:
            entry = {"name": _escaped(chart.key[mark]), "legendrank": ranks[mark], "showlegend": True}
            traces.append(_trace(mark, chart.axes) | entry)
        elif len(mark.points[0]):
            traces.append(_trace(mark, chart.axes) | {"showlegend": False})
    return {"data": traces, "layout": _layout(chart)}


def _escaped(text: str) -> str:
    """Users' text, kept from Plotly's HTML and from its TeX between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("\n", "<br>")


@lru_cache(maxsize=1024)
def _colour(colour: str | None) -> str:
    if colour is None:
        return CLEAR
    red, green, blue, *alpha = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{alpha[0] / 255:.2f})" if alpha else colour


def _numbers(values: ArrayLike, limits: tuple[float, float]) -> Any:
    """None breaks a line."""
    decimals = DIGITS - math.floor(math.log10(abs(limits[1] - limits[0])))
    rounded = np.asarray(values, dtype=float).round(decimals)
    is_break = np.isnan(rounded)
    return (np.where(is_break, np.array(None), rounded) if is_break.any() else rounded).tolist()


def _rugs(chart: Chart) -> list[Dots]:
    if isinstance(chart.axes, Polar):
        return []
    low, high = chart.axes.y.limits
    return [replace(rug, y=low - (high - low) * RUG_ROW * (row + 0.8)) for row, rug in enumerate(chart.rugs)]


def _trace(mark: Mark, axes: Cartesian | Polar) -> Json:
    kind = "bar" if isinstance(mark, Bars) else "scatter"
    x, y = mark.points
    if isinstance(axes, Polar):
        x_limits, y_limits = (0.0, 360.0), (0.0, axes.radius)
        x_name, y_name = "theta", "r"
        kind += "polar"
    else:
        x_limits, y_limits = axes.x.limits, axes.y.limits
        x_name, y_name = "x", "y"
    # A trace with no point at all would be left out of the key.
    trace = {"type": kind, x_name: _numbers(x, x_limits) or [None], y_name: _numbers(y, y_limits) or [None]}
    if isinstance(mark, Bars):
        trace |= {"width": _numbers(mark.width, x_limits), "base": _numbers(mark.base, y_limits)}
    if mark.hover:
        escaped = {text: _escaped(text) for text in set(mark.hover)}  # the points of a line share one
        trace |= {"hoverinfo": "text", "hovertext": [escaped[text] for text in mark.hover]}
    else:
        trace["hoverinfo"] = "skip"
    if mark.ids:
        trace["customdata"] = list(mark.ids)
    if mark.name:
        trace["meta"] = mark.name
    return trace | _appearance(mark)


def _appearance(mark: Mark) -> Json:
    match mark:
        case Bars():
            return {"marker": _filled(mark)}
        case Dots():
            return _dots(mark)
        case Texts():
            return _text(mark)
    paint = mark.first_paint
    line = _line(paint)
    if isinstance(mark, Areas):
        return {"mode": "lines", "line": line, "fill": "toself", "fillcolor": _colour(paint.fill)}
    if isinstance(mark, Arrow):
        head = {"symbol": "arrow", "angleref": "previous", "size": [0, paint.size], "line": {"width": 0}}
        return {
            "mode": "lines+markers",
            "line": line,
            "marker": head | {"color": line["color"], "opacity": 1},
        }
    if paint.symbol:
        marker = {"symbol": paint.symbol, "size": paint.size, "color": line["color"]}
        return {"mode": "lines+markers", "line": line, "marker": marker}
    return {"mode": "lines", "line": line}


def _line(paint: Paint) -> Json:
    line = {"color": _colour(paint.colour), "width": paint.width}
    if paint.dash:
        line["dash"] = ",".join(f"{length:g}px" for length in paint.dash_in_pixels)
    return line


def _filled(mark: Mark) -> Json:
    outline = {"color": mark.each(lambda paint: _colour(paint.colour)), "width": mark.first_paint.width}
    return {"color": mark.each(lambda paint: _colour(paint.fill)), "line": outline}


def _dots(dots: Dots) -> Json:
    shape = {"symbol": dots.each(lambda paint: paint.symbol), "size": dots.each(lambda paint: paint.size)}
    trace: Json = {"mode": "markers", "marker": _filled(dots) | shape | {"opacity": 1}}
    unfaded: Json = {"marker": {"opacity": 1}}  # Plotly would fade the other dots when one is clicked
    if dots.labels:
        trace |= _text(dots.labels) | {"mode": "markers+text"}
        unfaded["textfont"] = {"color": _colour(dots.labels.first_paint.colour)}
    return trace | {"unselected": unfaded}


def _text(mark: Texts) -> Json:
    texts = [_escaped(text) for text in mark.texts]
    if mark.is_bold:
        texts = [f"<b>{text}</b>" for text in texts]
    for index, note in enumerate(mark.notes):
        if note:
            texts[index] += f'<br><span style="font-size:11px">{_escaped(note)}</span>'
    trace = {"mode": "text", "text": texts, "textposition": TEXT_POSITIONS[mark.align], "cliponaxis": False}
    paint = mark.first_paint
    font = {"size": paint.size} if paint.size else {}
    if paint.colour:
        font["color"] = mark.each(lambda own: _colour(own.colour))
    return trace | {"textfont": font}


def _layout(chart: Chart) -> Json:
    font = {"size": chart.font}
    key = {"orientation": "h", "itemclick": False, "itemdoubleclick": False, "font": font}
    key |= KEY_PLACES[chart.key_place]
    layout = {
        "height": chart.height,
        "margin": dict(zip("lrtb", chart.margins, strict=True)),
        "font": font,
        "showlegend": bool(chart.key),
        "legend": key,
        "barmode": "overlay",
        "dragmode": False,
        "hovermode": "closest",
        "hoverlabel": {"font": font},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
    }
    if isinstance(chart.axes, Cartesian):
        return layout | _cartesian(chart.axes, chart)
    if chart.axes.ticks:
        key["y"] = -0.12  # under the lowest label
    return layout | {"polar": _polar(chart.axes, chart.font)}


def _polar(axes: Polar, font: int) -> Json:
    angular: Json = {"rotation": 0, "direction": "counterclockwise"}
    if axes.clockwise:
        angular = {"rotation": 90, "direction": "clockwise"}
    if axes.ticks:
        angular |= _ticks(axes.ticks) | {"tickfont": {"size": font}}
        angular |= {"gridcolor": _colour(see_through(GREY, 0.3)), "linecolor": _colour(FAINT)}
    else:
        angular["visible"] = False
    radial = {"visible": False, "range": [0, axes.radius]}
    return {"bgcolor": CLEAR, "barmode": "overlay", "radialaxis": radial, "angularaxis": angular}


def _cartesian(axes: Cartesian, chart: Chart) -> Json:
    x_axis = _axis(axes.x, chart.font) | {"showgrid": False}
    low, high = axes.y.limits
    if isinstance(axes.y, Rows):
        y_axis = _rows(axes.y, chart.font)
    else:
        y_axis = _axis(axes.y, chart.font) | {"zeroline": low == 0}
    if chart.rugs:
        y_axis["range"] = [low - RUG_ROOM * (high - low), high]
    if axes.is_square:
        x_axis |= {"scaleanchor": "y", "constrain": "domain", "constraintoward": "left"}
        y_axis["constrain"] = "domain"
    return {"xaxis": x_axis, "yaxis": y_axis}


def _axis(axis: Axis, chart_font: int) -> Json:
    font = {"size": axis.font or chart_font}
    found = {
        "visible": not axis.is_hidden,
        "range": [float(limit) for limit in axis.limits],
        "tickfont": font,
        "tickformat": axis.number_format,
        "exponentformat": "none",
        "zeroline": False,
        "fixedrange": True,
        "automargin": True,
    }
    if axis.title:  # an empty one would take room too
        found["title"] = {"text": _escaped(axis.title), "font": font}
    if axis.is_logarithmic:
        found |= {"type": "log", "range": [math.log10(limit) for limit in axis.limits]}
    if axis.ticks is not None:
        found |= _ticks(axis.ticks)
    if axis.has_tick_marks:
        found["ticks"] = "outside"
    if axis.label_angle is not None:
        found["tickangle"] = axis.label_angle
    return found


def _rows(rows: Rows, chart_font: int) -> Json:
    found = _axis(Axis(rows.limits, ticks=list(enumerate(rows.names)), font=rows.font), chart_font)
    if rows.is_numbered:
        found["ticktext"] = [f"{name}  <b>{row}</b>" for row, name in enumerate(found["ticktext"], start=1)]
    return found | {"showgrid": False}


def _ticks(ticks: Ticks) -> Json:
    return {
        "tickvals": [float(place) for place, _ in ticks],
        "ticktext": [_escaped(label) for _, label in ticks],
    }
