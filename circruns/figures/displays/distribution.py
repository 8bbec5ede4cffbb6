"""The null distribution of the number of runs."""

import math

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.figures.marks import Axis, Bars, Cartesian, Chart, Dots, Lines, Mark, Paint, Texts, inward
from circruns.figures.theme import ACCENT, FAINT
from circruns.stats.runs.distributions import likely_runs

MOST_BARS = 150
RELABELLED_BARS = 28
MOST_TICKS = 13  # up to that many, each number of runs has one
TITLE = "Number of runs"


def distribution_chart(n1: int, n2: int, null: str, observed: int) -> Chart:
    """The exact chances, with the tail up to the `observed` runs marked."""
    runs, chances = _visible(*likely_runs(n1, n2, null), observed)
    step = int(runs[1] - runs[0]) if len(runs) > 1 else 2
    low = min(int(runs[0]), observed)
    high = max(int(runs[-1]), observed)
    margin = 0.6 * max(step, (high - low) / 50)
    return _tail_chart(
        runs,
        chances,
        in_tail=runs <= observed,
        step=step,
        observed=observed,
        written=f"{observed:,}",
        axis=_whole_runs_axis(low - margin, high + margin, len(runs)),
        description=(
            f"The chance of each number of runs for samples of {n1:,} and {n2:,} that do not differ. "
            f"The likeliest is {runs[chances.argmax()]:,}; observed: {observed:,}."
        ),
    )


def relabelled_chart(values: Floats, observed: float) -> Chart:
    """The mean number of runs, over equally likely relabellings, and as observed."""
    whole_range = float(np.ptp(np.append(values, observed)))
    step = max(float(np.ptp(values)) / RELABELLED_BARS, whole_range / MOST_BARS, 0.01)
    # The bars have an edge at the observed value, so that the marked ones add up to p.
    steps, counts = np.unique(np.ceil((values - observed) / step - 1e-7), return_counts=True)
    runs = observed + (steps - 0.5) * step
    limits = min(runs[0], observed) - 2 * step, max(runs[-1], observed) + 2 * step
    return _tail_chart(
        runs.round(3),
        counts / len(values),
        in_tail=steps <= 0,
        step=step,
        observed=observed,
        written=f"{observed:,.1f}",
        axis=Axis(limits, TITLE, label_angle=0),
        description=(
            "The number of runs when the samples are shuffled. "
            f"It averages {values.mean():,.1f}; observed: {observed:,.1f}."
        ),
    )


def shuffles_chart(n1: int, n2: int, tally: Ints, font: int) -> Chart:
    """`tally[k]` shuffles had 2 (k + 1) runs."""
    runs, chances = likely_runs(n1, n2, "permutation")
    shares = tally / max(tally.sum(), 1)
    bars = _bars(runs, shares, FAINT, step=2)
    paint = Paint(ACCENT, 4, symbol="line-ew", size=26)
    exact = Dots(paint, runs, chances, hover=[f"{chance:.2%}" for chance in chances])
    highest = 1.15 * max(chances.max(), shares.max())
    return Chart(
        [bars, exact],
        Cartesian(_whole_runs_axis(runs[0] - 1.7, runs[-1] + 1.7, len(runs)), _chance_axis(highest)),
        description=(
            f"The runs in {tally.sum():,} shuffles beside their exact chances. "
            f"The largest gap is {np.abs(shares - chances).max():.1%}."
        ),
        height=400,
        font=font,
        key={bars: "share of the shuffles", exact: "exact chance"},
    )


def _tail_chart(
    runs: Ints | Floats,
    chances: Floats,
    *,
    in_tail: Bools,
    step: float,
    observed: float,
    written: str,
    axis: Axis,
    description: str,
) -> Chart:
    """`written` is the observed value as text."""
    highest = 1.25 * float(chances.max())
    bars: dict[Mark, str] = {}
    if in_tail.any():
        bars[_bars(runs[in_tail], chances[in_tail], ACCENT, step=step)] = f"{written} or fewer"
    if not in_tail.all():
        bars[_bars(runs[~in_tail], chances[~in_tail], FAINT, step=step)] = "more"
    line = Lines(Paint(ACCENT, 1.5, dash=(1, 1)), observed, [0, 0.86 * highest])
    align = inward(observed, axis.limits, near=0.2)
    note = Texts(Paint(size=14), observed, 0.94 * highest, texts=[f"observed: {written}"], align=align)
    return Chart(
        [*bars, line, note],
        Cartesian(axis, _chance_axis(highest)),
        description=description,
        height=280,
        key=bars if len(bars) > 1 else {},
    )


def _visible(runs: Ints, chances: Floats, observed: int) -> tuple[Ints, Floats]:
    """Leave out the far tails of a wide distribution, and thin the rest."""
    if len(runs) <= 25:
        return runs, chances
    keep = np.flatnonzero((chances > 1e-5 * chances.max()) | (runs == observed))
    span = slice(keep[0], keep[-1] + 1, math.ceil((keep[-1] + 1 - keep[0]) / MOST_BARS))
    return runs[span], chances[span]


def _bars(runs: Ints | Floats, chances: Floats, colour: str, *, step: float) -> Bars:
    texts = [
        f"{round(count, 1):,} runs: {100 * chance:.3g}%" for count, chance in zip(runs, chances, strict=True)
    ]
    return Bars(Paint(fill=colour), runs, chances, width=0.85 * step, hover=texts)


def _whole_runs_axis(low: float, high: float, bars: int) -> Axis:
    if bars > MOST_TICKS:
        return Axis((low, high), TITLE, label_angle=0, number_format=",d")
    ticks = [(runs, str(runs)) for runs in range(2 * math.ceil(low / 2), math.floor(high) + 1, 2)]
    return Axis((low, high), TITLE, ticks, label_angle=0)


def _chance_axis(highest: float) -> Axis:
    return Axis((0, highest), "Chance", number_format=".2~%")
