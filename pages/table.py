"""The Table page: one probability quickly, or all of them."""

import streamlit as st

from circruns.ui import table
from circruns.ui.address import Address
from circruns.ui.frame import frame

frame("Table")
st.title("Look up a probability", anchor=False)
address = Address("Table", table.SETTINGS, always=table.CELL)
question, picture = st.columns([2, 3], gap="large")

with question:
    cell = table.ask_cell(address)
    answer = st.container(gap="xsmall")
    alpha = table.ask_alpha(address)
if problem := table.out_of_range(*cell):
    answer.warning(problem)
else:
    with answer:
        if tied := table.tied_cells(address):
            table.show_tied(tied, alpha)
        else:
            table.show_answer(*cell, alpha)
    with picture:
        table.show_picture(*cell, alpha)

st.header("The full table", anchor=False)
table.show_full_table(address)
