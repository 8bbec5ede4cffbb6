"""The lessons on a ring of beads: making runs, cutting the ring, and shuffling it."""

from collections.abc import Collection

import numpy as np
import streamlit as st

from circruns.arrays import Bools
from circruns.figures.displays.beads import ring_chart, row_chart
from circruns.figures.displays.distribution import shuffles_chart
from circruns.reporting.words.numbers import written_p
from circruns.stats.planning.demonstrations import linear_runs, linear_runs_cdf, shuffled_runs
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import lower_tail
from circruns.stats.runs.orders import count_runs
from circruns.ui import show
from circruns.ui.address import Address, Setting
from circruns.ui.controls import pills
from circruns.ui.plots import plot, plot_for_clicks
from circruns.ui.show import CLASSROOM_FONT

BEADS = range(1, 15)
FIRST_RING = "bbboooobbooobb"  # a letter for each blue or orange bead
FIRST_CUT = 4


def _ring_of(text: str) -> str:
    if len(text) != len(BEADS) or set(text) - set("bo"):
        raise ValueError(text)
    return text


RING = Setting(FIRST_RING, _ring_of, f"{len(BEADS)} letters, each b for blue or o for orange")


def _beads(ring: str) -> Bools:
    return np.array([letter == "o" for letter in ring])


def _two_coloured_beads(address: Address) -> Bools:
    """Later lessons use the learner's ring, unless it was left in one colour."""
    if count_runs(beads := _beads(address["ring"])):
        return beads
    st.caption("Your ring has only one colour, so this step uses the ring that you started with.")
    return _beads(FIRST_RING)


def _sizes(beads: Bools) -> tuple[int, int]:
    return int((~beads).sum()), int(beads.sum())


def _circular_p(beads: Bools) -> str:
    return written_p(lower_tail(count_runs(beads), *_sizes(beads), "permutation").log10_pvalue)


def _random() -> np.random.Generator:
    generator: np.random.Generator = st.session_state.setdefault("random", np.random.default_rng())
    return generator


def make_runs(address: Address) -> None:
    beads = _beads(address["ring"])
    orange = (np.flatnonzero(beads) + 1).tolist()

    def set_orange(numbers: Collection[int]) -> None:
        address.set(ring="".join("o" if number in numbers else "b" for number in BEADS))

    def flip(bead: int | None) -> None:
        if bead is not None:
            set_orange(set(orange) ^ {bead + 1})

    picture, words = st.columns(2, gap="large")
    with picture:
        plot_for_clicks(ring_chart(beads, CLASSROOM_FONT), "ring", flip)
    with words:
        st.markdown(
            "Two samples lie on a ring. A **run** is an unbroken stretch of one of them. **Click beads "
            "to change their colour**, or shuffle them."
        )
        if runs := count_runs(beads):
            rare = is_significant(lower_tail(runs, *_sizes(beads), "permutation").pvalue, 0.05)
            reading = (
                "So few runs are rare by chance: the samples differ."
                if rare
                else "Chance can explain that: no evidence of a difference."
            )
            (st.success if rare else st.info)(f"**{runs} runs, p = {_circular_p(beads)}.** {reading}")
        else:
            st.info("One colour is one sample. Give at least one bead the other colour.")
        with st.container(key="bead_buttons"):
            pills("Orange beads", "bead_buttons", BEADS, orange, set_orange, selection_mode="multi")
        st.button("Shuffle", on_click=lambda: set_orange(_random().choice(BEADS, len(orange), replace=False)))


def cut_the_ring(address: Address) -> None:
    beads = _two_coloured_beads(address)
    picture, words = st.columns(2, gap="large")
    with words:
        st.markdown(
            "The ordinary runs test needs a line, so the ring must be cut somewhere, often at north. "
            "**Move the cut.**"
        )
        cut_before = st.slider(
            "Cut just before bead", BEADS[0], BEADS[-1], FIRST_CUT, key="cut", persist_state="session"
        )
        cut = cut_before - 1
        plot(row_chart(beads, cut, CLASSROOM_FONT), "row")
        runs = linear_runs(np.roll(beads, -cut))
        linear_p = written_p(np.log10(linear_runs_cdf(runs, *_sizes(beads))))
        show.table(
            [
                ["", "Runs", "p"],
                ["On the line (Wald-Wolfowitz)", runs, linear_p],
                ["On the circle", count_runs(beads), _circular_p(beads)],
            ]
        )
        st.markdown(
            "A cut through a run makes it two. On the circle, no choice of zero can change the answer."
        )
    with picture:
        plot(ring_chart(beads, CLASSROOM_FONT, cut), "cut_ring")


def shuffle_many_times(address: Address) -> None:
    beads = _two_coloured_beads(address)
    sizes = _sizes(beads)
    runs = count_runs(beads)
    if st.session_state.get("tally_sizes") != sizes:
        st.session_state.update(tally_sizes=sizes, tally=np.zeros(min(sizes), dtype=np.int64))
        _shuffle(sizes, 10)
    tally = st.session_state.tally
    picture, words = st.columns(2, gap="large")
    with picture:
        plot(shuffles_chart(*sizes, tally, CLASSROOM_FONT), "shuffles")
    with words:
        st.markdown(
            "If the samples do not differ, every shuffle of the beads is as likely as any other. "
            "**Shuffle many times** and watch the bars settle on the exact chances."
        )
        with st.container(horizontal=True):
            for times in (1, 100, 10_000):
                st.button(
                    "Shuffle once" if times == 1 else f"{times:,} times",
                    on_click=_shuffle,
                    args=(sizes, times),
                )
            st.button("Start again", on_click=lambda: tally.fill(0))
        hits = int(tally[: runs // 2].sum())
        total = int(tally.sum())
        seen = "Nothing is shuffled yet."
        if total:
            seen = (
                f"**{hits:,} of {total:,} shuffles** gave that many or fewer, a share of {hits / total:.3f}."
            )
        st.info(
            f"The ring has {runs} runs. {seen} Over all possible shuffles the share is "
            f"**{_circular_p(beads)}**. That is the p-value."
        )


def _shuffle(sizes: tuple[int, int], times: int) -> None:
    st.session_state.tally += np.bincount(
        shuffled_runs(*sizes, times, _random()) // 2 - 1, minlength=min(sizes)
    )
