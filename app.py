"""The Compare page: do two samples of circular data differ?"""

import streamlit as st

from circruns.ui.compare import details
from circruns.ui.compare.circle import show_circle
from circruns.ui.compare.exports import show_exports
from circruns.ui.compare.overlap import show_overlap
from circruns.ui.compare.verdict import show_verdict
from circruns.ui.data.check import show_check
from circruns.ui.data.corrections import show_corrections
from circruns.ui.data.entry import choose_entry
from circruns.ui.data.reading import read_entry
from circruns.ui.data.understood import show_error, show_record, show_understood
from circruns.ui.frame import frame

frame("Compare")
st.title("Do your two samples differ?", anchor=False)
left, result_column = st.container(key="result").columns([26, 74], gap="medium")
data_column = left.container(key="data")

with data_column:
    entry = choose_entry()
if entry is None:
    result_column.info(
        "Give two samples of bearings, times of day or dates, and the result appears here. "
        "Untidy data are fine: you will see what was understood, and can correct it."
    )
    st.stop()

with data_column:
    reading = read_entry(entry)
    with st.container():  # of varying length, so it must not shift the controls below
        show_understood(reading)
    show_corrections(reading)
    if reading.comparison:
        show_record(reading.comparison)

with result_column:
    if reading.table and reading.needs_check:
        show_check(reading, reading.table)
    elif reading.error:
        show_error(reading.error, reading.entry.choices)
comparison = reading.comparison
if comparison is None or reading.needs_check:
    st.stop()

with result_column:
    circle_column, verdict_column = st.container(key="finding").columns([55, 45], gap="medium")
    with circle_column:
        circle = show_circle(comparison)
    with verdict_column:
        settings = show_verdict(reading, comparison, clockwise=circle.clockwise)
    if settings is None:
        st.stop()

    details.show_turns(comparison)
    curves = show_overlap(comparison, circle.style)
    details.show_strip(circle)
    chance_column, summary_column = st.columns(2, gap="medium")
    with chance_column:
        details.show_chance(comparison, settings)
    with summary_column:
        details.show_summaries(comparison)

    settings = details.show_companions(comparison, settings)
    details.show_pairs(comparison, settings, entry.choices)
    details.show_listings(comparison, circle)
    show_exports(comparison, settings, circle, curves, entry)
