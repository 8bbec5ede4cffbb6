"""The lessons on the verdict: each look sees another difference, and more rows are not more animals."""

import math

import numpy as np
import streamlit as st

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.examples import REPEATED
from circruns.figures.displays.circle import lay_out_circle
from circruns.figures.displays.power import false_alarms_chart
from circruns.figures.style import Style
from circruns.recipe import Recipe
from circruns.reporting.words.numbers import p_statement, written_p
from circruns.reporting.words.verdict import headline
from circruns.stats.planning.demonstrations import CLASS_ANIMALS, CLASS_STUDIES, false_alarms
from circruns.stats.planning.scenario import Population, Scenario
from circruns.ui import show
from circruns.ui.memory import remember
from circruns.ui.plots import plot, show_ring

ANIMALS = 20
# Two populations, and the seed of a study in which only one look sees their difference.
DIFFERENCES = {
    "Shift": (Population(0, 2), Population(45, 2), 2),
    "Axis": (Population(0, 6, 2), Population(30, 6, 2), 2),
    "Three peaks": (Population(0, 15, 3), Population(30, 15, 3), 2),
    "None": (Population(0, 2), Population(0, 2), 1),
}
SEES = {"direction": "The mean, and the spread", "axis": "Two opposite peaks", "runs": "Any clustering"}

RECORDS = (1, 2, 3, 5, 10, 20)


def _simulated(difference: str) -> Findings:
    first, second, seed = DIFFERENCES[difference]
    values = Scenario(first, second).draw(1, ANIMALS, ANIMALS, np.random.default_rng(seed)).reshape(2, -1).T
    rows = "".join(f"{a:.3f},{b:.3f}\n" for a, b in values)
    return Findings(analyse_file(f"Blue,Orange\n{rows}".encode(), Recipe(layout="wide", unit="degrees")))


def take_several_looks() -> None:
    picture, words = st.columns(2, gap="large")
    with words:
        st.markdown(
            "Runs can see any difference, but often miss a plain shift. So the verdict takes three looks at "
            "the same shuffles. **Choose how two simulated groups differ.**"
        )
        chosen = show.choice("The true difference", list(DIFFERENCES), "Shift", "difference")
        findings = remember("looks", chosen, lambda: _simulated(chosen), keep=len(DIFFERENCES))
        verdict = findings.judgement.verdict
        rows = [
            [name.capitalize(), sees, written_p(math.log10(verdict.looks[name]))]
            for name, sees in SEES.items()
        ]
        show.table([["Look", "Sees", "p"], *rows])
        st.info(f"**{headline(findings.judgement)}.** The best look gives {p_statement(verdict)}.")
        st.caption(
            "Three looks are three chances of a false alarm, so each p is set against the best of three in "
            "every shuffle. With pairs, two more looks compare each animal with itself."
        )
    with picture:
        circle = remember("looks_circle", chosen, lambda: lay_out_circle(findings, Style()), "")
        show_ring(circle, "looks_circle", font=show.CLASSROOM_FONT - 2)


@st.cache_data(show_spinner="Simulating studies…")  # the same for every visitor, and nobody's data
def _false_alarms(records: int) -> tuple[float, float]:
    return false_alarms(records)


def repeat_the_animals() -> None:
    picture, words = st.columns(2, gap="large")
    with words:
        st.markdown(
            f"Two groups of {CLASS_ANIMALS} animals come from one population, so any difference found is a "
            "false alarm. Each animal has a favourite direction. **Record each animal more often.**"
        )
        records = show.choice("Records per animal", RECORDS, 1, "records")
        shares = {count: _false_alarms(count) for count in RECORDS if count <= records}
        by_row, by_animal = shares[records]
        why = (
            "With one record each, the two tests are the same."
            if records == 1
            else "An animal’s records sit together in long runs. Shuffling whole animals allows for that."
        )
        st.info(f"**False alarms: {by_row:.0%} by row, {by_animal:.0%} by animal.** {why}")
        st.caption(
            f"Each point is {CLASS_STUDIES} simulated studies, and a fair test stays near 5% or below. "
            f"On Compare, try the example “{REPEATED}”."
        )
    with picture:
        plot(false_alarms_chart(shares, RECORDS, show.CLASSROOM_FONT), "false_alarms")
