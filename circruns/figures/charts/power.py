"""The figures of a study plan."""

from collections.abc import Mapping, Sequence

import numpy as np

from circruns.figures.chart import SYMBOLS, Chart, Trace, axis, chart, hover, see_through
from circruns.figures.style import GREY, PALETTES, Style
from circruns.stats.planning.plan import SIZES, Curve
from circruns.stats.planning.power import Power
from circruns.stats.planning.scenario import Scenario

DASHES = ("solid", "dash")
CURVES = {"verdict": "The verdict", "runs": "Runs test alone"}


def populations_chart(study: Scenario, description: str, font: int) -> Chart:
    degrees = np.linspace(0, 360, 181)
    names = ("before", "after") if study.is_paired else ("first group", "second group")
    traces = [
        {
            "type": "scatterpolar",
            "name": name,
            "theta": degrees.tolist(),
            "r": np.sqrt(population.density(degrees)).tolist(),  # area follows chance, as in the rose
            "fill": "toself",
            "fillcolor": see_through(colour, 0.2),
            "line": {"color": colour, "width": 3, "dash": dash},
            "hoverinfo": "skip",
        }
        for name, population, colour, dash in zip(
            names, (study.first, study.second), Style().colours, DASHES, strict=True
        )
    ]
    compass = {
        "rotation": 90,
        "direction": "clockwise",
        "tickvals": [0, 90, 180, 270],
        "ticktext": list("NESW"),
    }
    lines = {
        "gridcolor": see_through(GREY, 0.3),
        "linecolor": see_through(GREY, 0.5),
        "tickfont": {"size": font},
    }
    polar = {"bgcolor": "rgba(0,0,0,0)", "radialaxis": {"visible": False}, "angularaxis": compass | lines}
    legend = {"orientation": "h", "x": 0.5, "xanchor": "center", "y": -0.12, "font": {"size": font}}
    return chart(
        traces, description, 330, font=font, polar=polar, legend=legend, margin=dict.fromkeys("lrtb", 30)
    )


def power_chart(
    points: Sequence[Power], curves: Mapping[str, Curve], planned: tuple[int, int], wanted: float, font: int
) -> Chart:
    """The simulated points, and each test's curve once it is there."""
    sizes = [point.n1 for point in points]
    animals = "Animals" if points[0].study.is_paired else "Animals per group"
    is_marked = planned[0] == planned[1]
    largest = max(sizes[-1], planned[0]) if is_marked else sizes[-1]
    ticks = [3, 4, 5, 6, 8, 10, 14, 20] if largest <= 20 else [5, 10, 20, 50, 100, 300]
    traces, sentences = [], []
    for index, (test, name) in enumerate(CURVES.items()):
        colour = PALETTES["purple-green"][index]
        if test in curves:
            traces += _band_and_line(curves[test], largest, colour, DASHES[index], name)
        powers = [getattr(point, test) for point in points]
        texts = [f"{size}: {power:.0%}" for size, power in zip(sizes, powers, strict=True)]
        marker = {"symbol": SYMBOLS[index], "size": 7, "color": colour}
        marks = {"type": "scatter", "mode": "markers", "x": sizes, "y": powers, "marker": marker}
        traces.append(marks | {"showlegend": False, "hoverinfo": "skip"})
        sentences.append(f"{name}, by {animals.lower()}: {'; '.join(texts)}.")
    dotted = {"type": "line", "line": {"color": GREY, "dash": "dot", "width": 2}}
    shapes = [dotted | {"xref": "paper", "x0": 0, "x1": 1, "y0": wanted, "y1": wanted}]
    if is_marked:
        shapes.append(dotted | {"x0": planned[0], "x1": planned[0], "y0": 0, "y1": 1})
    return chart(
        traces,
        " ".join(sentences),
        330,
        font=font,
        shapes=shapes,
        xaxis=axis(animals, font, type="log", tickvals=ticks),
        yaxis=axis("Power", font, tickformat=".0%", range=[0, 1.04]),
    )


def _band_and_line(curve: Curve, largest: int, colour: str, dash: str, name: str) -> list[Trace]:
    sizes = list(range(SIZES[0], largest + 1))
    powers, lows, highs = np.transpose([curve.power(size) for size in sizes]).round(4).tolist()
    line = {"type": "scatter", "mode": "lines"}
    band = {
        "x": sizes + sizes[::-1],
        "y": lows + highs[::-1],
        "fill": "toself",
        "fillcolor": see_through(colour, 0.18),
        "line": {"width": 0},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    middle = {"name": name, "x": sizes, "y": powers, "line": {"color": colour, "width": 3, "dash": dash}}
    texts = [f"With {size}: {power:.0%}" for size, power in zip(sizes, powers, strict=True)]
    return [line | band, line | middle | hover(texts)]


def false_alarms_chart(shares: dict[int, tuple[float, float]], offered: tuple[int, ...], font: int) -> Chart:
    """`shares` holds the false alarms by row and by animal, for each number of records tried so far."""
    records = sorted(shares)
    traces, sentences = [], []
    for index, name in enumerate(("Tested by row", "Tested by animal")):
        points = [f"{count} each: {shares[count][index]:.0%}" for count in records]
        traces.append(
            {
                "type": "scatter",
                "name": name,
                "x": [offered.index(count) for count in records],
                "y": [shares[count][index] for count in records],
                "mode": "lines+markers",
                "line": {"color": PALETTES["purple-green"][index], "width": 3, "dash": DASHES[index]},
                "marker": {"symbol": SYMBOLS[index], "size": (14, 10)[index]},
            }
            | hover(points)
        )
        sentences.append(f"False alarms {name.lower()}, with records per animal of {'; '.join(points)}.")
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 0.05, "y1": 0.05}
    ticks = {"tickvals": list(range(len(offered))), "ticktext": list(map(str, offered))}
    return chart(
        traces,
        " ".join(sentences),
        400,
        font=font,
        shapes=[level | {"line": {"color": GREY, "dash": "dot", "width": 2}}],
        xaxis=axis("Records per animal", font, range=[-0.3, len(offered) - 0.7], zeroline=False, **ticks),
        yaxis=axis(
            "False alarms", font, tickformat=".0%", tickvals=[0.05, 0.25, 0.5, 0.75, 1], range=[0, 1.03]
        ),
    )
