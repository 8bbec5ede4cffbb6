"""Smoothed curves, and the area that two of them share, as camera-trap and phenology papers print them."""

from dataclasses import dataclass

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import FEWEST_TO_JUDGE
from circruns.arrays import Floats
from circruns.figures.labels import group_labels
from circruns.figures.marks import (
    Areas,
    Axis,
    Cartesian,
    Chart,
    Dots,
    Lines,
    Mark,
    Paint,
    Ticks,
    see_through,
    shading,
)
from circruns.figures.page import Page
from circruns.figures.ring.rose import unrolled_ticks
from circruns.figures.style import CENTRES
from circruns.figures.theme import GREY, INK, Theme
from circruns.stats.describing.bootstrap import in_bins
from circruns.stats.describing.overlap import BINS, OverlapResult, smoothed
from circruns.units import ANGLES, Scale

POINTS = 720
MOST_TICKS = 10
MOST_RUG_MARKS = 1000
MOST_CURVES = 6
SPARE = 0.004  # of the circle; a tick this far beyond an end still counts


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves:
    """`fractions` run once round the tested circle. `rugs` are each sample's distinct positions.

    Up to two samples have those, and just two an `overlap`.
    """

    fractions: Floats
    densities: list[Floats]
    rugs: list[Floats]
    overlap: OverlapResult | None
    names: list[str]
    sizes: list[str]
    ticks: Ticks
    scale: Scale
    theme: Theme

    @property
    def layers(self) -> list[str]:
        held = {"dots": bool(self.rugs), "night": self.scale.is_solar}
        return [layer for layer, is_held in held.items() if is_held]

    def draw_on(self, page: Page) -> None:
        page.draw_chart(self.chart())

    def chart(self, description: str = "") -> Chart:
        theme = self.theme
        highest = theme.either(screen=1.06, paper=1.05) * max(float(own.max()) for own in self.densities)
        curves = [self._curve(group) for group in range(len(self.names))]
        key: dict[Mark, str] = dict(
            zip(curves, map(theme.name_and_size, self.names, self.sizes), strict=True)
        )
        areas: list[Mark] = []
        if self.overlap:
            areas.append(self._shared_area())
            key[areas[0]] = f"overlap {self.overlap.estimate:.2f}"
        rugs = []
        if self.rugs and theme.shows("dots"):
            rugs = [Dots(self._rug_paint(group), rug) for group, rug in enumerate(self.rugs)]
            if theme.is_printed:
                key[Dots(self._rug_paint(None))] = "records"
        if self.scale.is_solar and theme.shows("night"):
            night = shading(self._nights(), (0, highest), theme.night)
            areas.insert(0, night)
            if theme.is_printed:
                key[night] = "night"
        return Chart(
            [*areas, *curves],
            self._axes(highest),
            description=description,
            height=theme.either(screen=320 if len(self.names) <= 2 else 420, paper=190),
            aspect=0.6,
            key=key,
            rugs=rugs,
            margins=(8, 18, 8, 8),
        )

    def _axes(self, highest: float) -> Cartesian:
        scale = self.scale
        spare = self.theme.either(screen=SPARE, paper=0)
        limits = self.fractions[0] - spare, self.fractions[-1] + spare
        measure = scale.noun if scale.unit in ANGLES else scale.label
        return Cartesian(
            Axis(limits, measure.capitalize(), self.ticks, has_tick_marks=True, label_angle=0, font=13),
            Axis((0, highest), f"Density per {scale.steps.removesuffix('s')}", font=13),
        )

    def _curve(self, group: int) -> Lines:
        texts = []
        if not self.theme.is_printed:
            positions = map(self.scale.position, (self.fractions.round(5) % 1).tolist())
            texts = [f"{self.names[group]} at {position}" for position in positions]
        return Lines(self.theme.curve(group), self.fractions, self.densities[group], hover=texts)

    def _shared_area(self) -> Areas:
        fill = self.theme.either(screen=see_through(GREY, 0.3), paper=see_through(INK, 0.17))
        x = [self.fractions[0], *self.fractions, self.fractions[-1]]
        return Areas(Paint(fill=fill), x, [0, *np.minimum(*self.densities), 0])

    def _rug_paint(self, group: int | None) -> Paint:
        width, size = self.theme.either(screen=(1.0, 5.0), paper=(0.4, 3.4))
        return Paint(self.theme.colour(group), width, symbol="line-ns", size=size)

    def _nights(self) -> list[tuple[float, float]]:
        start, end = self.fractions[[0, -1]].tolist()
        nights = [(max(start, midnight - 0.25), min(end, midnight + 0.25)) for midnight in (0, 1)]
        return [(dusk, dawn) for dusk, dawn in nights if dusk < dawn]


def usual_centre(findings: Findings) -> str:
    """The one that keeps more of the data away from the cut."""
    lean = sum(
        np.average(np.cos(2 * np.pi * group.fractions), weights=group.counts) for group in findings.samples
    )
    return "midnight" if lean > 0 else "noon"


def has_curves(findings: Findings) -> bool:
    if findings.recipe.command == "test":
        return True
    groups = findings.samples
    return len(groups) <= MOST_CURVES and all(group.counts.sum() >= FEWEST_TO_JUDGE for group in groups)


def lay_out_curves(findings: Findings, theme: Theme) -> Curves:
    groups = findings.samples
    start = CENTRES[theme.style.centre or usual_centre(findings)] - 0.5
    fractions = start + np.arange(POINTS + 1) / POINTS
    ticks = unrolled_ticks(findings, start - SPARE, start + 1 + SPARE)
    rugs = [(group.fractions[group.counts > 0] - start) % 1 + start for group in groups]
    densities = smoothed([(group.fractions, group.counts) for group in groups])
    return Curves(
        fractions=fractions,
        densities=[density[in_bins(fractions, BINS)] / findings.scale.period for density in densities],
        rugs=rugs if len(groups) <= 2 and max(map(len, rugs)) <= MOST_RUG_MARKS else [],
        overlap=findings.overlap if len(groups) == 2 else None,
        names=list(group_labels(findings, theme).values()),
        sizes=[group.size for group in groups],
        ticks=ticks[::2] if len(ticks) > MOST_TICKS else ticks,
        scale=findings.scale,
        theme=theme,
    )
