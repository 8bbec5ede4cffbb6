"""The power curve, drawn as its points arrive."""

import time

from circruns.figures.charts.power import power_chart
from circruns.stats.planning.plan import Curve, Plan, Points, make_plan
from circruns.stats.planning.scenario import Scenario
from circruns.ui import show
from circruns.ui.memory import progress_bar
from circruns.ui.plots import plot

REDRAW_SECONDS = 1.0  # more often, and drawing would slow the simulation


def show_curve(place: show.Place, study: Scenario, sizes: tuple[int, int], wanted: float) -> Plan:
    picture, drawn_at, drawn = place.empty(), time.monotonic(), 0

    def draw(points: Points, curves: dict[str, Curve], key: str) -> None:
        with picture:
            plot(power_chart(points, curves, sizes, wanted, show.CLASSROOM_FONT), key)

    with progress_bar("Simulating studies…") as advance:

        def arrive(done: float, points: Points) -> None:
            nonlocal drawn_at, drawn
            advance(done)
            if len(points) > drawn and time.monotonic() - drawn_at > REDRAW_SECONDS:
                drawn_at, drawn = time.monotonic(), len(points)
                draw(points, {}, f"growing{drawn}")

        plan = make_plan(study, *sizes, arrive)
    draw(plan.points, plan.curves, "power")
    return plan
