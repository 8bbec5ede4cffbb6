"""The Table page: one probability quickly, or all of them."""

import streamlit as st

from circruns.ui.address import Address
from circruns.ui.frame import frame
from circruns.ui.table import look_up
from circruns.ui.table.full_table import show_full_table

frame("Table")
st.title("Look up a probability", anchor=False)
address = Address("Table", look_up.SETTINGS, always=look_up.CELL)
question, picture = st.columns([2, 3], gap="large")

with question:
    cell = look_up.ask_cell(address)
    answer = st.container(gap="xsmall")
    level = look_up.ask_level(address)
if problem := look_up.out_of_range(*cell):
    answer.warning(problem)
else:
    with answer:
        if tied := look_up.tied_cells(address):
            look_up.show_tied(tied, level)
        else:
            look_up.show_answer(*cell, level)
    with picture:
        look_up.show_picture(*cell, level)

st.header("The full table", anchor=False)
show_full_table(address)
