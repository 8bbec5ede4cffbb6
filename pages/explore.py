"""The Explore page: one group, or all of them at once."""

import streamlit as st

from circruns.analysis.survey import Survey
from circruns.ui.data.workspace import open_workspace
from circruns.ui.explore import differences, groups
from circruns.ui.explore.exports import show_exports
from circruns.ui.frame import frame

frame("Explore")
st.title("One group, or all of them", anchor=False)
reading, results = open_workspace(
    "Give one sample or many groups of bearings, times of day or dates, and each appears here as a rose.",
    is_survey=True,
)
assert isinstance(reading.analysis, Survey)

with results:
    overall = st.container(key="verdict", gap="xsmall")
    found = groups.ask(reading, reading.analysis)
    groups.show_roses(found)
    with overall:
        differences.show_overall(reading, found)
    if not reading.is_settled:
        st.stop()

    groups.show_summaries(found)
    differences.show_one_circle(found)
    place_of_pairs = st.container()
    groups.show_orientation(found)
    with place_of_pairs:  # they take the longest, so everything else is shown first
        found, pairs = differences.show_pairs(reading, found)
    show_exports(found, pairs, reading.entry)
