"""The Learn page: the test in five short steps."""

import streamlit as st

from circruns.ui import bead_lessons, paper_lessons
from circruns.ui.frame import frame

LESSONS = {
    "1. Make runs": bead_lessons.make_runs,
    "2. Why a circle": bead_lessons.cut_the_ring,
    "3. Where p comes from": bead_lessons.shuffle_many_times,
    "4. Asano’s patterns": paper_lessons.count_patterns,
    "5. Watson’s birds": paper_lessons.work_through_birds,
}

frame("Learn")
st.title("The circular runs test in ten minutes", anchor=False)
steps = list(LESSONS)

with st.container(key="classroom"):
    step = st.segmented_control(
        "Step",
        steps,
        default=steps[0],
        required=True,
        key="step",
        persist_state="session",
        label_visibility="collapsed",
        width="stretch",
        wrap=True,
    )
    LESSONS[step]()
    if following := steps[steps.index(step) + 1 :]:
        with st.container(horizontal_alignment="right"):
            st.button(
                f"Next: {following[0]}",
                type="primary",
                key="next",
                on_click=lambda: st.session_state.update(step=following[0]),
            )
    st.divider()
    paper_lessons.show_reference()
