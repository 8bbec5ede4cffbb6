"""The quick look-up of one probability."""

import streamlit as st

from circruns.figures.charts.distribution import distribution_chart
from circruns.reporting.tables.printed_table import misprint_sentence
from circruns.reporting.words.numbers import percent, table_value
from circruns.reporting.words.runs import attained_sentence
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import LARGEST_LOOK_UP, lower_tail
from circruns.ui import show
from circruns.ui.plots import plot

# name in the address: label, first value shown, step
FIELDS = {
    "n1": ("Size n₁", 12, 1),
    "n2": ("Size n₂", 14, 1),
    "runs": ("Runs", 6, 2),
}


def ask_cell() -> tuple[int, int, int]:
    """The three numbers, kept in the page's address so that it can be shared."""
    _adopt_address()
    values = {}
    for column, (name, (label, first, step)) in zip(
        show.side_by_side(3, "cell"), FIELDS.items(), strict=True
    ):
        st.session_state.setdefault(f"cell_{name}", first)
        values[name] = int(column.number_input(label, step=step, key=f"cell_{name}", persist_state="session"))
    st.button("Look up")  # it takes the focus, which sends the numbers; a phone's keypad may have no Enter
    st.session_state.address = address = {name: str(value) for name, value in values.items()}
    if st.query_params.to_dict() != address:
        st.query_params.from_dict(address)
    return values["n1"], values["n2"], values["runs"]


def _adopt_address() -> None:
    # Binding the widgets to the address would drop a bad number silently, and answer another question.
    given = {name: st.query_params[name] for name in FIELDS if name in st.query_params}
    touched = any(
        str(st.session_state.get(f"cell_{name}")) != text
        for name, text in st.session_state.get("address", {}).items()
    )
    if touched and given == st.session_state.get("address"):
        return
    for name, text in given.items():
        if text.removeprefix("-").isdecimal() and len(text) < 12:
            st.session_state[f"cell_{name}"] = int(text)
        else:
            st.warning(
                show.markdown_safe(
                    f"The link gives {name} as “{text[:20]}”, which is not a whole number. Type it below."
                )
            )


def out_of_range(n1: int, n2: int, runs: int) -> str:
    if not (1 <= n1 <= LARGEST_LOOK_UP and 1 <= n2 <= LARGEST_LOOK_UP):
        return f"Each sample size must be from 1 to {LARGEST_LOOK_UP:,}. Change the sizes."
    if not 2 <= runs <= 2 * min(n1, n2):
        return (
            f"Samples of {n1:,} and {n2:,} form from 2 to {2 * min(n1, n2):,} runs. Change the number of "
            "runs."
        )
    return ""


def show_answer(n1: int, n2: int, runs: int, level: float) -> None:
    asano, permutation = (lower_tail(runs, n1, n2, null) for null in ("asano", "permutation"))
    finding = "Significant" if is_significant(asano.pvalue, level) else "Not significant"
    st.container(key="answer").markdown(table_value(asano))
    st.markdown(
        f"is the chance of **{runs:,} runs** or fewer in samples of {n1:,} and {n2:,}, by Asano’s "
        f"distribution. **{finding} at {percent(level)}.** The permutation distribution gives "
        f"{table_value(permutation)}."
    )
    if runs % 2:
        st.warning(
            f"Runs on a circle are always even, so this is the value for {runs - 1:,}. A run across zero "
            "counts once."
        )
    if misprint := misprint_sentence(n1, n2, runs):
        st.info(misprint)


def show_picture(n1: int, n2: int, runs: int, level: float) -> None:
    even = runs - runs % 2
    plot(distribution_chart(n1, n2, "asano", even), "look_up")
    st.caption(attained_sentence(n1, n2, level, "asano"))
