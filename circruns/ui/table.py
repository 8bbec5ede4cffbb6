"""The pieces of the Table page: the quick look-up, and the whole table."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.figures.displays.distribution import distribution_chart
from circruns.recipe import NULLS, TIE_RULES
from circruns.reporting.tables import probability_table
from circruns.reporting.tables.probability_table import Cell, TiedCells, cell_of, misprint_sentence, search
from circruns.reporting.words.numbers import p_for_sheet, percent, table_value
from circruns.reporting.words.runs import attained_sentence
from circruns.resources import ASSETS
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import LARGEST_LOOKUP, lower_tail
from circruns.ui import show
from circruns.ui.address import Address, Setting, among, whole
from circruns.ui.controls import bound, buttons
from circruns.ui.frame import PAGES
from circruns.ui.plots import plot
from circruns.wording import prose

if TYPE_CHECKING:
    import pandas as pd

CELL = {"n1": "Size n₁", "n2": "Size n₂", "runs": "Runs"}
VIEWS = {"list": "List", "grid": "Grid", "critical": "Critical values"}
ALPHAS = show.as_percentages(show.ALPHAS)
PAPER_SIZE, LARGEST_SIZE = 20, 100

GRID_BLOCKS = 5  # values of n2 shown at once beyond the paper's size
P_WIDTH = 96  # pixels for all the digits. On a phone, the edge of the list then falls between two columns.
TO_THE_CELL = (ASSETS / "grid.js").read_text(encoding="utf-8")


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
    "level": among(0.05, ALPHAS),
    "view": among("list", VIEWS),
    "null": among("asano", NULLS),
    "size": whole(PAPER_SIZE, range(PAPER_SIZE, LARGEST_SIZE + 1)),
    "search": Setting("", str, "text"),
}


def link_to_table(findings: Findings) -> None:
    result = findings.runs_test
    tied = TiedCells.of(findings)
    place: dict[str, object] = {"n1": result.n1, "n2": result.n2, "runs": result.runs_max}
    if tied:
        place |= {"runs": tied.usual, "fewest": tied.fewest, "usual": tied.usual, "most": tied.most}
        if tied.is_cautious:
            place |= {"runs": tied.most, "ties": "conservative"}
        elif tied.pvalue:
            place["p"] = p_for_sheet(result)
    if findings.recipe.level in ALPHAS and findings.recipe.level != SETTINGS["level"].default:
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


def ask_alpha(address: Address) -> float:
    return float(address.one_of(buttons, "Significance level", "level", ALPHAS))


def out_of_range(n1: int, n2: int, runs: int) -> str:
    if not (1 <= n1 <= LARGEST_LOOKUP and 1 <= n2 <= LARGEST_LOOKUP):
        return f"Each sample size must be from 1 to {LARGEST_LOOKUP:,}. Change the sizes."
    if not 2 <= runs <= 2 * min(n1, n2):
        return (
            f"Samples of {n1:,} and {n2:,} form from 2 to {2 * min(n1, n2):,} runs. Change the number of "
            "runs."
        )
    return ""


def tied_cells(address: Address) -> TiedCells | None:
    """The fewest, usual and most runs that a link gives for tied samples. Impossible ones get a warning."""
    n1, n2, fewest, usual, most = (address[name] for name in ("n1", "n2", "fewest", "usual", "most"))
    if (fewest, usual, most) == (None, None, None):
        return None
    if None in (fewest, usual, most) or not 2 <= fewest <= usual <= most <= 2 * min(n1, n2):
        st.warning("The link’s fewest, usual and most runs do not fit these sizes, so they were left out.")
        return None
    return TiedCells(
        n1, n2, fewest, usual, most, is_cautious=address["ties"] == "conservative", pvalue=address["p"]
    )


def show_tied(tied: TiedCells, alpha: float) -> None:
    show.table(tied.table(alpha), "tied")
    show.text(tied.sentence())


def show_answer(n1: int, n2: int, runs: int, alpha: float) -> None:
    asano, permutation = (lower_tail(runs, n1, n2, null) for null in ("asano", "permutation"))
    finding = "Significant" if is_significant(asano.pvalue, alpha) else "Not significant"
    st.container(key="answer").markdown(table_value(asano))
    st.markdown(
        f"is the chance of **{runs:,} runs** or fewer in samples of {n1:,} and {n2:,}, by Asano’s "
        f"distribution. **{finding} at {percent(alpha)}.** The permutation distribution gives "
        f"{table_value(permutation)}."
    )
    if runs % 2:
        st.warning(
            f"Runs on a circle are always even, so this is the value for {runs - 1:,}. A run across zero "
            "counts once."
        )
    if misprint := misprint_sentence(n1, n2, runs):
        st.info(misprint)


def show_picture(n1: int, n2: int, runs: int, alpha: float) -> None:
    even = runs - runs % 2
    plot(distribution_chart(n1, n2, "asano", even), "look_up")
    st.caption(attained_sentence(n1, n2, alpha, "asano"))


@st.cache_resource(max_entries=2, show_spinner="Computing the table…")
def _table(size: int) -> "pd.DataFrame":
    return probability_table.full_table(size)


def _up_to(size: int) -> "pd.DataFrame":
    table = _table(PAPER_SIZE if size <= PAPER_SIZE else LARGEST_SIZE)
    return table[table.n2 <= size]


def show_full_table(address: Address) -> None:
    """It reaches at least as far as the cell that was looked up, if any table does."""
    cell = cell_of(address["n1"], address["n2"], address["runs"])
    _, larger, _ = cell
    size = address["size"]
    if larger <= LARGEST_SIZE:
        _, end_of_block = _block_of(larger)
        size = max(size, end_of_block)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        view = address.one_of(buttons, "View", "view", VIEWS)
        nulls = {null: NULLS[null] for null in ("asano", "permutation")}
        null = address.one_of(buttons, "Distribution", "null", nulls, help=show.NULL_HELP)
        binding = bound(address.widget_name("size"), size, lambda chosen: address.set(size=chosen))
        st.slider("Sizes up to", PAPER_SIZE, LARGEST_SIZE, step=GRID_BLOCKS, width=260, **binding)
    views: dict[str, Callable[..., None]] = {
        "list": partial(_list, address),
        "grid": partial(_grid, cell),
        "critical": partial(_critical, cell),
    }
    views[view](_up_to(size), size, address["level"], null)


def show_excerpt(n1: int, n2: int, runs: int, alpha: float) -> None:
    """The grid round one cell."""
    cell = smaller, larger, even = cell_of(n1, n2, runs)
    table = _up_to(larger)
    near = table[(table.n2 == larger) & (abs(table.n1 - smaller) <= 1) & (abs(table.runs - even) <= 4)]
    _show_grid(probability_table.paper_grid(near.assign(printed=""), alpha, "asano", cell))


def _list(address: Address, table: "pd.DataFrame", size: int, alpha: float, null: str) -> None:
    example = "12 14   or   n1=5   or   p<0.05   or   printed"
    st.text_input("Search", placeholder=example, type="search", live=True, **address.bound("search"))
    query = address["search"]
    try:
        found = search(table, query, null)
    except InputError as error:
        st.info(show.markdown_safe(str(error)))
        return
    if found.empty:
        st.info(
            f"No cell matches. The table holds sizes from 2 to {size}, with n₁ ≤ n₂ and even runs; the "
            "look-up above takes any size."
        )
        return
    st.caption(
        f"{len(found):,} of {len(table):,} cells. “Printed” gives the paper’s figure, as we could read "
        "it, where it differs."
    )
    st.dataframe(
        found.assign(significant=["yes" if is_significant(p, alpha) else "" for p in found[null]]),
        hide_index=True,
        column_order=("n1", "n2", "runs", null, "significant", *(set(NULLS) - {null}), "printed"),
        column_config={
            "n1": st.column_config.NumberColumn("n₁", width=38),
            "n2": st.column_config.NumberColumn("n₂", width=38),
            "runs": st.column_config.NumberColumn("Runs", width=46),
            "asano": st.column_config.NumberColumn("Asano’s", format="%.5g", width=P_WIDTH),
            "permutation": st.column_config.NumberColumn("Permutation", format="%.5g", width=P_WIDTH),
            "significant": st.column_config.TextColumn(f"≤ {percent(alpha)}", width=50),
            "printed": st.column_config.TextColumn("Printed", width=P_WIDTH),
        },
        alt="The matching cells of the probability table",
    )
    _download("These cells (CSV)", found, "circruns-table.csv")


def _block_of(n2: int) -> tuple[int, int]:
    top = math.ceil(n2 / GRID_BLOCKS) * GRID_BLOCKS
    return (2, PAPER_SIZE) if n2 <= PAPER_SIZE else (top - GRID_BLOCKS + 1, top)


def _show_grid(grid: str) -> None:
    st.html(f"{grid}<script>{TO_THE_CELL}</script>", unsafe_allow_javascript=True)  # holds no user's text


def _grid(cell: Cell, table: "pd.DataFrame", size: int, alpha: float, null: str) -> None:
    _, larger, _ = cell
    blocks = sorted({_block_of(n2) for n2 in range(2, size + 1)})
    shown = _block_of(min(larger, size))
    if len(blocks) > 1:
        shown = st.selectbox(
            "Larger sample n₂", blocks, blocks.index(shown), lambda ends: f"{ends[0]} to {ends[1]}", width=200
        )
    block = table[table.n2.between(*shown)]
    grid = probability_table.paper_grid(block, alpha, null, cell)
    said = [f"The chance of that many runs or fewer. A star marks a cell significant at {percent(alpha)}."]
    if null == "asano" and any(block.printed):
        said.append("† marks one that the paper prints differently; the list gives its figure.")
    if probability_table.LOOKED_UP in grid:
        said.append("A frame marks the cell that you looked up.")
    else:
        said.append("The cell that you looked up is not in this grid.")
    st.caption(prose(*said))
    _show_grid(grid)
    _download("The whole table (CSV)", table, "circruns-table.csv")


def _critical(cell: Cell, table: "pd.DataFrame", size: int, alpha: float, null: str) -> None:
    critical = probability_table.critical_values(table, alpha, null)
    st.caption(
        f"The largest number of runs that is significant at {percent(alpha)}, and beside it the level really "
        "attained. A dash means that the samples are too small ever to reach the level."
    )
    _show_grid(probability_table.critical_grid(critical, size, cell))
    _download("Critical values (CSV)", critical, "circruns-critical-values.csv")


def _download(label: str, table: "pd.DataFrame", file_name: str) -> None:
    show.download(label, lambda: table.to_csv(index=False).encode(), file_name)
