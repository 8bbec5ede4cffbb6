"""The lesson on repeated records: more rows are not more animals."""

import streamlit as st

from circruns.examples import REPEATED
from circruns.figures.charts.power import false_alarms_chart
from circruns.stats.planning.demonstrations import CLASS_ANIMALS, CLASS_STUDIES, false_alarms
from circruns.ui import show
from circruns.ui.plots import plot

RECORDS = (1, 2, 3, 5, 10, 20)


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
