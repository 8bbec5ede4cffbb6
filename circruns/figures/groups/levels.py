"""The levels of a second factor: a small rose for each, and their shifts in one chart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from circruns.analysis.findings.findings import Findings
from circruns.analysis.findings.groups import Level
from circruns.figures.chart import FAINT, Chart, axis, chart, hover, plain
from circruns.figures.groups.panel import Panel, Rose, lay_out_panel
from circruns.figures.labels import level_labels
from circruns.figures.ring.geometry import NAME_WIDTH
from circruns.stats.describing.shifts import Shift
from circruns.units import Scale
from circruns.wording import short_names

MOST_DRAWN = 30
MOST_GROUPS = 3  # on one small circle
ROW = 30  # pixels
COLOUR = "#6F7F95"  # that of no group
OVERALL = "Average"


@dataclass(frozen=True)
class ShiftRow:
    """In the data's unit."""

    label: str
    shift: float
    margin: float


@dataclass(frozen=True)
class Shifts:
    levels: list[ShiftRow]
    overall: ShiftRow | None
    title: str
    scale: Scale


def drawn_levels(findings: Findings) -> list[Level]:
    """The largest of those that can tell, in their own order."""
    ranked = sorted(findings.levels, key=lambda each: (not each.has_several_groups, -sum(each.study.records)))
    return [level for level in findings.levels if level in ranked[:MOST_DRAWN]]


def drawn_groups(findings: Findings) -> list[str]:
    sizes = dict(zip(findings.names, findings.study.records, strict=True))
    largest = sorted(sizes, key=lambda name: -sizes[name])[:MOST_GROUPS]
    return [name for name in findings.names if name in largest]


def lay_out_levels(findings: Findings, sectors: int | None = None) -> tuple[Panel, dict[Level, list[Rose]]]:
    """All on one scale."""
    names = drawn_groups(findings)
    own = {level: [g for g in level.groups if g.name in names] for level in drawn_levels(findings)}
    panel = lay_out_panel(findings, [group for groups in own.values() for group in groups], sectors)
    roses = iter(panel.roses)
    return panel, {level: [next(roses) for _ in groups] for level, groups in own.items()}


def _drawn_shifts(findings: Findings) -> dict[str, Shift]:
    if not (findings.effect and findings.levels):
        return {}
    shown = {level.name for level in drawn_levels(findings)}
    return {
        str(part.level): shift for part, shift in findings.effect.known_shifts.items() if part.level in shown
    }


def has_shifts(findings: Findings) -> bool:
    return bool(_drawn_shifts(findings))


def lay_out_shifts(findings: Findings, labels: Sequence[str] = ()) -> Shifts:
    """Of a study that `has_shifts`. `labels` are for print."""
    found, scale = _drawn_shifts(findings), findings.scale
    average = findings.effect.shift if findings.effect else None
    short = level_labels(findings) if labels else short_names(list(found), NAME_WIDTH)
    centre = average.estimate if average else 0.0

    def row(label: str, shift: Shift) -> ShiftRow:
        fractions = centre + math.remainder(shift.estimate - centre, 1)  # +179° and −179° agree
        return ShiftRow(label, fractions * scale.period, shift.margin * scale.period)

    first, second = labels or short_names(list(findings.names), NAME_WIDTH).values()
    return Shifts(
        levels=[row(short[name], shift) for name, shift in found.items()],
        overall=row(OVERALL, average) if average else None,
        title=f"Shift from {first} to {second} ({scale.steps} {findings.sense})",
        scale=scale,
    )


def shifts_chart(shifts: Shifts) -> Chart:
    rows, traces = [*shifts.levels, *filter(None, [shifts.overall])], []
    texts = [
        f"{row.label}: {shifts.scale.change(row.shift)} ± {shifts.scale.change(row.margin)[1:]}"
        for row in rows
    ]
    for place, (row, text) in enumerate(zip(rows, texts, strict=True)):
        symbol = "diamond" if row is shifts.overall else "circle"
        look = {
            "marker": {"color": COLOUR, "symbol": symbol, "size": 11},
            "error_x": {"array": [row.margin], "color": COLOUR, "width": 0, "thickness": 2.5},
        }
        traces.append({"type": "scatter", "x": [row.shift], "y": [place]} | look | hover([plain(text)]))
    names = {"tickvals": list(range(len(rows))), "ticktext": [plain(row.label) for row in rows]}
    return chart(
        traces,
        f"The shift in each level, with its 95% interval. {'; '.join(texts)}.",
        ROW * len(rows) + 80,
        showlegend=False,
        xaxis=axis(
            plain(shifts.title), 13, rangemode="tozero", zerolinecolor=FAINT, zerolinewidth=2, zeroline=True
        ),
        yaxis=axis("", 13, range=[len(rows) - 0.4, -0.6], zeroline=False, showgrid=False, **names),
    )
