"""Smoothed curves, and the area that two of them share, as camera-trap and phenology papers print them."""

from dataclasses import dataclass

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import FEWEST
from circruns.arrays import Floats
from circruns.figures.chart import Chart, Trace, axis, chart, hover, legend_name, plain, see_through
from circruns.figures.ring.geometry import NAME_WIDTH
from circruns.figures.style import CENTRES, GREY, NIGHT, NIGHT_OPACITY, Style
from circruns.stats.describing.bootstrap import in_bins
from circruns.stats.describing.overlap import BINS, OverlapResult, smoothed
from circruns.units import ANGLES, Scale
from circruns.wording import short_names

POINTS = 720
MOST_TICKS = 10
MOST_RUG_MARKS = 1000
MOST_CURVES = 6
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


@dataclass(frozen=True, eq=False)
class Curves:
    """`fractions` run through one turn of the tested circle. `rugs` are each sample's distinct positions.

    Up to two samples have those, and just two an `overlap`.
    """

    fractions: Floats
    densities: list[Floats]
    rugs: list[Floats]
    overlap: OverlapResult | None
    names: list[str]
    sizes: list[str]
    ticks: list[tuple[float, str]]
    scale: Scale
    style: Style

    @property
    def shared(self) -> Floats:
        return np.minimum(*self.densities)

    @property
    def titles(self) -> tuple[str, str]:
        measure = self.scale.noun if self.scale.unit in ANGLES else self.scale.label
        return measure.capitalize(), f"Density per {self.scale.steps.removesuffix('s')}"

    @property
    def nights(self) -> list[tuple[float, float]]:
        start, end = self.fractions[[0, -1]].tolist()
        spans = [(max(start, middle - 0.25), min(end, middle + 0.25)) for middle in (0, 1)]
        return [(dusk, dawn) for dusk, dawn in spans if dusk < dawn and self.scale.is_solar]

    @property
    def shared_name(self) -> str:
        assert self.overlap
        return f"overlap {self.overlap.estimate:.2f}"


def usual_centre(findings: Findings) -> str:
    """The one that keeps more of the data away from the cut."""
    lean = sum(
        np.average(np.cos(2 * np.pi * group.fractions), weights=group.counts) for group in findings.samples
    )
    return "midnight" if lean > 0 else "noon"


def has_curves(findings: Findings) -> bool:
    groups = findings.samples
    if findings.recipe.command == "test":
        return True
    return len(groups) <= MOST_CURVES and all(group.counts.sum() >= FEWEST for group in groups)


def lay_out_curves(findings: Findings, style: Style) -> Curves:
    groups, scale = findings.samples, findings.scale
    start = CENTRES[style.centre or usual_centre(findings)] - 0.5
    fractions = start + np.arange(POINTS + 1) / POINTS
    ticks = [
        (turn * scale.laps + lap, label)
        for turn, label in scale.ticks(north=findings.is_drawn_clockwise)
        if turn * scale.laps < 1
        for lap in (-1, 0, 1)
    ]
    inside = sorted(tick for tick in ticks if start - 0.004 <= tick[0] <= start + 1.004)
    rugs = [(group.fractions[group.counts > 0] - start) % 1 + start for group in groups]
    densities = smoothed([(group.fractions, group.counts) for group in groups])
    return Curves(
        fractions=fractions,
        densities=[density[in_bins(fractions, BINS)] / scale.period for density in densities],
        rugs=rugs if len(groups) <= 2 and max(map(len, rugs)) <= MOST_RUG_MARKS else [],
        overlap=findings.overlap if len(groups) == 2 else None,
        names=list(short_names(list(findings.names), NAME_WIDTH).values()),
        sizes=[group.size for group in groups],
        ticks=inside[:: 2 if len(inside) > MOST_TICKS else 1],
        scale=scale,
        style=style,
    )


def curves_chart(curves: Curves, description: str, font: int = 14) -> Chart:
    x, top = curves.fractions.round(5).tolist(), float(max(density.max() for density in curves.densities))
    area = {"fill": "tozeroy", "fillcolor": see_through(GREY, 0.3), "line": {"width": 0}, "hoverinfo": "skip"}
    line: Trace = {"type": "scatter", "mode": "lines", "x": x}
    traces = []
    if curves.overlap:
        shared = {"y": curves.shared.round(7).tolist(), "name": curves.shared_name, "legendrank": 2000}
        traces.append(line | area | shared)
    for sample, (name, density) in enumerate(zip(curves.names, curves.densities, strict=True)):
        look = {"color": curves.style.many_colours[sample], "width": 2.5, "dash": DASHES[sample]}
        texts = [f"{plain(name)} at {curves.scale.position(turn % 1)}" for turn in x]
        traces.append(
            line
            | {"y": density.round(7).tolist(), "name": legend_name(name, curves.sizes[sample]), "line": look}
            | hover(texts)
        )
    for sample, rug in enumerate(curves.rugs):
        marker = {"symbol": "line-ns", "size": 5, "line": {"color": curves.style.colours[sample], "width": 1}}
        heights = [-top * (0.04 + 0.05 * sample)] * len(rug)
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": rug.round(5).tolist(),
                "y": heights,
                "marker": marker,
                "showlegend": False,
                "hoverinfo": "skip",
            }
        )
    marks = {"tickvals": [turn for turn, _ in curves.ticks], "ticktext": [label for _, label in curves.ticks]}
    night = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    night |= {"type": "rect", "fillcolor": see_through(NIGHT, NIGHT_OPACITY)}
    return chart(
        traces,
        description,
        320 if len(curves.names) <= 2 else 420,
        margin={"l": 8, "r": 18, "t": 8, "b": 8},
        font=font,
        showlegend=True,
        shapes=[night | {"x0": dusk, "x1": dawn} for dusk, dawn in curves.nights],
        xaxis=axis(
            curves.titles[0],
            font - 1,
            range=[x[0] - 0.004, x[-1] + 0.004],
            tickangle=0,
            zeroline=False,
            ticks="outside",
            **marks,
        ),
        yaxis=axis(
            curves.titles[1],
            font - 1,
            range=[-0.13 * top if curves.rugs else 0, 1.06 * top],
            exponentformat="none",
        ),
    )
