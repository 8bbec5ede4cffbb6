"""A figure as it will be printed, and what those hold that are not round."""

from dataclasses import dataclass, replace

from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import AllPairs
from circruns.figures.charts.curves import Curves, lay_out_curves
from circruns.figures.charts.trend import Scatter, lay_out_trend
from circruns.figures.groups.levels import Shifts, lay_out_shifts
from circruns.figures.labels import labels_of
from circruns.figures.plates.dials import Dials
from circruns.figures.style import Style


@dataclass(frozen=True)
class Matrix:
    """Its cells show the pairs' standings, unless it is `of_overlap`."""

    labels: dict[str, str]
    pairs: AllPairs
    of_overlap: bool


Content = Dials | Curves | Shifts | Scatter | Matrix


@dataclass(frozen=True, eq=False)
class Plate:
    """`kind` is one of `FIGURE_NAMES`."""

    kind: str
    content: Content
    style: Style
    millimetres: float

    @property
    def layers(self) -> list[str]:
        if isinstance(content := self.content, Curves):
            held = {"dots": bool(content.rugs), "night": content.scale.is_solar}
            return [layer for layer, is_held in held.items() if is_held]
        return content.layers if isinstance(content, Dials) else []

    def shows(self, layer: str) -> bool:
        return layer in self.layers and layer not in self.style.hide


def curves_plate(findings: Findings, style: Style) -> Curves:
    return replace(lay_out_curves(findings, style), names=list(labels_of(findings, style).values()))


def shifts_plate(findings: Findings, style: Style) -> Shifts:
    return lay_out_shifts(findings, list(labels_of(findings, style).values()))


def trend_plate(findings: Findings, style: Style) -> Scatter:
    return lay_out_trend(findings, style, labels_of(findings, style))


def matrix_plate(findings: Findings, style: Style, pairs: AllPairs | None, *, of_overlap: bool) -> Matrix:
    assert pairs
    labels, compared = labels_of(findings, style), [name for names in pairs.every for name in names]
    names = [*(group.name for group in findings.groups if group.name in compared), *compared]
    return Matrix({name: labels.get(name, name) for name in names}, pairs, of_overlap)
