"""The Plan page: how many animals do I need?"""

import streamlit as st

import circruns.tuning  # noqa: F401  (before NumPy loads)
from circruns.figures.displays.power import populations_chart
from circruns.reporting.tables.csv_files import as_csv
from circruns.reporting.tables.planning import advice, plan_caption, plan_rows, plan_table
from circruns.ui import show
from circruns.ui.address import Address
from circruns.ui.frame import frame
from circruns.ui.plan import SETTINGS, ask_power, ask_study, show_curve
from circruns.ui.plots import plot

frame("Plan")
st.title("How many animals do I need?", anchor=False)
address = Address("Plan", SETTINGS)
controls, results = st.container(key="classroom").container(key="plan").columns([30, 70], gap="large")

with controls:
    study, description, sizes = ask_study(address)
    wanted = ask_power(address)

with results:
    headline = st.empty()  # the progress bar, and then the advice
    groups, curve = st.columns([2, 3], gap="medium")
    with groups:
        plot(populations_chart(study, description, show.CLASSROOM_FONT), "populations")
    with headline:
        plan = show_curve(curve, study, sizes, wanted)
        st.info(f"**{advice(plan, wanted)}**")
    show.table(plan_table(plan, wanted))
    st.caption(plan_caption(plan))
    show.download("This simulation (CSV)", lambda: as_csv(plan_rows(plan)), "circruns-plan.csv")
