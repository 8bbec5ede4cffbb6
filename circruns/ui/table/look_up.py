"""The quick look-up of one probability, or of the three that tied data have."""

from functools import partial

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.charts.distribution import distribution_chart
from circruns.recipe import NULLS, TIE_RULES
from circruns.reporting.tables.probability_table import TiedCells, misprint_sentence
from circruns.reporting.words.numbers import p_for_sheet, percent, table_value
from circruns.reporting.words.runs import attained_sentence
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import LARGEST_LOOK_UP, lower_tail
from circruns.ui import show
from circruns.ui.address import Address, Setting, among, whole
from circruns.ui.controls import bound, buttons
from circruns.ui.frame import PAGES
from circruns.ui.plots import plot

CELL = {"n1": "Size n₁", "n2": "Size n₂", "runs": "Runs"}
VIEWS = {"list": "List", "grid": "Grid", "critical": "Critical values"}
LEVELS = show.as_percentages(show.LEVELS)
PAPER_SIZE, LARGEST_SIZE = 20, 100


def _probability(text: str) -> float:
    if not 0 < float(text) <= 1:
        raise ValueError(text)
    return float(text)


OF_TIES = {
    "fewest": whole(None),
    "usual": whole(None),
    "most": whole(None),
    "ties": among("average", TIE_RULES),
    "p": Setting(None, _probability, "a probability"),
}
SETTINGS = {
    "n1": whole(12),
    "n2": whole(14),
    "runs": whole(6),
    **OF_TIES,
    "level": among(0.05, LEVELS),
    "view": among("list", VIEWS),
    "null": among("asano", NULLS),
    "size": whole(PAPER_SIZE, range(PAPER_SIZE, LARGEST_SIZE + 1)),
    "search": Setting("", str, "text"),
}


def link_to_table(findings: Findings) -> None:
    result, tied = findings.runs_test, TiedCells.of(findings)
    place: dict[str, object] = {"n1": result.n1, "n2": result.n2, "runs": result.runs_max}
    if tied:
        place |= {"runs": tied.usual, "fewest": tied.fewest, "usual": tied.usual, "most": tied.most}
        if tied.is_cautious:
            place |= {"runs": tied.most, "ties": "conservative"}
        elif tied.pvalue:
            place["p"] = p_for_sheet(result)
    if findings.recipe.level in LEVELS and findings.recipe.level != SETTINGS["level"].default:
        place["level"] = findings.recipe.level
    query = {name: str(value) for name, value in place.items()}
    st.page_link(PAGES["Table"], label="Find this in the table", icon=":material/table:", query_params=query)


def ask_cell(address: Address) -> tuple[int, int, int]:
    def store(name: str, value: int) -> None:
        """The ties were those of another cell."""
        address.set(**{name: value}, **{each: setting.default for each, setting in OF_TIES.items()})

    for column, (name, label) in zip(show.side_by_side(3, "cell"), CELL.items(), strict=True):
        binding = bound(address.widget_name(name), address[name], partial(store, name))
        column.number_input(label, step=2 if name == "runs" else 1, **binding)
    st.button("Look up")  # it takes the focus, which sends the numbers; a phone's keypad may have no Enter
    return address["n1"], address["n2"], address["runs"]


def ask_level(address: Address) -> float:
    return float(address.one_of(buttons, "Significance level", "level", LEVELS))


def out_of_range(n1: int, n2: int, runs: int) -> str:
    if not (1 <= n1 <= LARGEST_LOOK_UP and 1 <= n2 <= LARGEST_LOOK_UP):
        return f"Each sample size must be from 1 to {LARGEST_LOOK_UP:,}. Change the sizes."
    if not 2 <= runs <= 2 * min(n1, n2):
        return (
            f"Samples of {n1:,} and {n2:,} form from 2 to {2 * min(n1, n2):,} runs. Change the number of "
            "runs."
        )
    return ""


def tied_cells(address: Address) -> TiedCells | None:
    n1, n2, fewest, usual, most = (address[name] for name in ("n1", "n2", "fewest", "usual", "most"))
    if (fewest, usual, most) == (None, None, None):
        return None
    if None in (fewest, usual, most) or not 2 <= fewest <= usual <= most <= 2 * min(n1, n2):
        st.warning("The link’s fewest, usual and most runs do not fit these sizes, so they were left out.")
        return None
    return TiedCells(n1, n2, fewest, usual, most, address["ties"] == "conservative", address["p"])


def show_tied(tied: TiedCells, level: float) -> None:
    show.table(tied.table(level), "tied")
    show.text(tied.sentence())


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
