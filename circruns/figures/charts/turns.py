"""The rose of the turns that paired individuals made. Zero, at the top, is no change."""

import math
from dataclasses import dataclass

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Floats
from circruns.figures.chart import FAINT, Chart, Trace, chart, hover, plain, see_through
from circruns.figures.ring.geometry import Petals
from circruns.figures.style import GREY
from circruns.wording import counted

SECTORS = 24
TICKS = (0, 90, 180, 270)
PETALS, INTERVAL = 0.85, 0.94
COLOUR, MEAN_COLOUR = "#6F7F95", "#C2416B"


@dataclass(frozen=True, eq=False)
class TurnRose:
    """Angles are degrees on the drawn circle. `interval` runs along the arc of the mean's 95% interval.

    `changes` are fractions of the circle. What is clockwise in the data is drawn so, whichever sign it has.
    """

    pairs: int
    changes: Floats
    petals: Petals
    centres: list[str]
    mean: float | None
    interval: Floats
    tick_labels: list[str]
    noun: str


def lay_out_turns(findings: Findings) -> TurnRose:
    """Of a study with pairs."""
    scale, mean = findings.scale, findings.mean_turn
    sign = 1 if findings.is_drawn_clockwise else -1
    changes = (sign * findings.turns_of_pairs + 0.5) % 1 - 0.5
    # A turn on a boundary goes outwards, so that the rose leans to neither side.
    counts = np.bincount(
        np.round(changes * SECTORS * (1 + 1e-9)).astype(np.int64) % SECTORS, minlength=SECTORS
    )
    middles = np.arange(SECTORS) / SECTORS
    spans = (scale.span(part).removesuffix(" 00 min") for part in (0.25, 0.5))
    quarter, half = ("π/2", "π") if scale.unit == "radians" and not scale.axial else spans
    right, left = ("+", "−") if findings.is_drawn_clockwise else ("−", "+")
    return TurnRose(
        pairs=len(changes),
        changes=changes,
        petals=Petals(
            counts,
            360 * middles,
            np.full(SECTORS, 360 / SECTORS),
            PETALS * np.sqrt(counts / counts.max()),
            counts.max() / counts.sum() / PETALS**2,
        ),
        centres=[scale.change(sign * math.remainder(middle, 1) * scale.period) for middle in middles],
        mean=360 * sign * mean.estimate if mean else None,
        interval=360 * (sign * mean.estimate + np.linspace(-mean.margin, mean.margin, 90))
        if mean
        else np.empty(0),
        tick_labels=["no change", f"{right}{quarter}", f"±{half}", f"{left}{quarter}"],
        noun=findings.study.noun,
    )


def turns_chart(rose: TurnRose, description: str) -> Chart:
    petals = rose.petals
    traces: list[Trace] = [
        {
            "type": "barpolar",
            "theta": petals.angles.tolist(),
            "r": petals.lengths.tolist(),
            "width": petals.widths.tolist(),
            "marker": {"color": see_through(COLOUR, 0.35), "line": {"color": COLOUR, "width": 0.7}},
        }
        | hover(
            [
                f"{plain(counted(int(n), rose.noun))} around {c}"
                for n, c in zip(petals.counts, rose.centres, strict=True)
            ]
        )
    ]
    if rose.mean is not None:
        line = {"type": "scatterpolar", "hoverinfo": "skip", "line": {"color": MEAN_COLOUR, "width": 2.5}}
        head = {
            "symbol": "arrow",
            "angleref": "previous",
            "size": [0, 12],
            "opacity": 1,
            "line": {"width": 0},
        }
        traces += [
            line | {"theta": [rose.mean] * 2, "r": [0, INTERVAL], "mode": "lines+markers", "marker": head},
            line
            | {
                "theta": rose.interval.tolist(),
                "r": [INTERVAL] * len(rose.interval),
                "mode": "lines",
                "line": {"color": MEAN_COLOUR, "width": 6},
            },
        ]
    dial = {"rotation": 90, "direction": "clockwise", "tickvals": TICKS, "ticktext": rose.tick_labels}
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "radialaxis": {"visible": False, "range": [0, 1]},
        "angularaxis": dial | {"gridcolor": see_through(GREY, 0.3), "linecolor": FAINT},
    }
    return chart(
        traces, description, 280, polar=polar, showlegend=False, margin={"l": 80, "r": 80, "t": 28, "b": 28}
    )
