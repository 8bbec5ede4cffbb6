"""The Learn page: the test in short steps."""

from functools import partial

import streamlit as st

from circruns.ui.address import STEP, Address, whole
from circruns.ui.controls import pills
from circruns.ui.frame import frame
from circruns.ui.learn import bead_lessons, own_lesson, paper_lessons, verdict_lessons

frame("Learn")
st.title("The circular runs test in ten minutes", anchor=False)
STEPS = range(1, 9)
address = Address("Learn", {STEP: whole(1, STEPS), "ring": bead_lessons.RING})
lessons = {
    "Make runs": partial(bead_lessons.make_runs, address),
    "Why a circle": partial(bead_lessons.cut_the_ring, address),
    "Where p comes from": partial(bead_lessons.shuffle_many_times, address),
    "Asano’s patterns": paper_lessons.count_patterns,
    "Watson’s birds": paper_lessons.work_through_birds,
    "Repeated animals": verdict_lessons.repeat_the_animals,
    "Several looks": verdict_lessons.take_several_looks,
    "Your numbers": own_lesson.count_your_own,
}
titles = {step: f"{step}. {name}" for step, name in zip(STEPS, lessons, strict=True)}

with st.container(key="classroom"):
    with st.container(horizontal=True, vertical_alignment="center"):
        step = address[STEP]
        options = {"format_func": titles.__getitem__, "label_visibility": "collapsed", "width": "stretch"}
        pills("Step", "step", STEPS, step, lambda chosen: address.set(step=chosen), required=True, **options)
        # Above the lesson, so that it stays in one place and Tab leads from it to the lesson's controls.
        label, following = ("Next", step + 1) if step < STEPS[-1] else ("Start over", 1)
        st.button(label, type="primary", key="next", on_click=lambda: address.set(step=following))
    with st.container(key="lesson"):
        list(lessons.values())[step - 1]()
    st.divider()
    paper_lessons.show_reference()
