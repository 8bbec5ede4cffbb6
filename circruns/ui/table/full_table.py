"""The whole table: as a list to search, as the paper's grid, and as critical values."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from circruns.errors import InputError
from circruns.recipe import NULLS
from circruns.reporting.tables import probability_table
from circruns.reporting.tables.probability_table import Cell, cell_of, search
from circruns.reporting.words.numbers import percent
from circruns.resources import ASSETS
from circruns.stats.pvalues import is_significant
from circruns.ui import show
from circruns.ui.address import Address
from circruns.ui.controls import bound, buttons
from circruns.ui.table.look_up import LARGEST_SIZE, PAPER_SIZE, VIEWS
from circruns.wording import prose

if TYPE_CHECKING:
    import pandas as pd

GRID_BLOCKS = 5  # values of n2 shown at once beyond the paper's size
P_WIDTH = 96  # pixels for all the digits. On a phone, the edge of the list then falls between two columns.
TO_THE_CELL = (ASSETS / "grid.js").read_text(encoding="utf-8")


@st.cache_resource(max_entries=2, show_spinner="Computing the table…")
def _table(size: int) -> "pd.DataFrame":
    return probability_table.full_table(size)


def _up_to(size: int) -> "pd.DataFrame":
    table = _table(PAPER_SIZE if size <= PAPER_SIZE else LARGEST_SIZE)
    return table[table.n2 <= size]


def show_full_table(address: Address) -> None:
    """It reaches at least as far as the cell that was looked up, if any table does."""
    cell = cell_of(address["n1"], address["n2"], address["runs"])
    size = max(address["size"], _block_of(cell[1])[1]) if cell[1] <= LARGEST_SIZE else address["size"]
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


def show_excerpt(n1: int, n2: int, runs: int, level: float) -> None:
    """The grid round one cell."""
    cell = smaller, larger, even = cell_of(n1, n2, runs)
    table = _up_to(larger)
    near = table[(table.n2 == larger) & (abs(table.n1 - smaller) <= 1) & (abs(table.runs - even) <= 4)]
    _show_grid(probability_table.paper_grid(near.assign(printed=""), level, "asano", cell))


def _list(address: Address, table: "pd.DataFrame", size: int, level: float, null: str) -> None:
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
        found.assign(significant=["yes" if is_significant(p, level) else "" for p in found[null]]),
        hide_index=True,
        column_order=("n1", "n2", "runs", null, "significant", *(set(NULLS) - {null}), "printed"),
        column_config={
            "n1": st.column_config.NumberColumn("n₁", width=38),
            "n2": st.column_config.NumberColumn("n₂", width=38),
            "runs": st.column_config.NumberColumn("Runs", width=46),
            "asano": st.column_config.NumberColumn("Asano’s", format="%.5g", width=P_WIDTH),
            "permutation": st.column_config.NumberColumn("Permutation", format="%.5g", width=P_WIDTH),
            "significant": st.column_config.TextColumn(f"≤ {percent(level)}", width=50),
            "printed": st.column_config.TextColumn("Printed", width=P_WIDTH),
        },
        alt="The matching cells of the probability table",
    )
    _download("These cells (CSV)", found, "circruns-table.csv")


def _block_of(n2: int) -> tuple[int, int]:
    top = -(-n2 // GRID_BLOCKS) * GRID_BLOCKS
    return (2, PAPER_SIZE) if n2 <= PAPER_SIZE else (top - GRID_BLOCKS + 1, top)


def _show_grid(grid: str) -> None:
    st.html(f"{grid}<script>{TO_THE_CELL}</script>", unsafe_allow_javascript=True)  # holds no user's text


def _grid(cell: Cell, table: "pd.DataFrame", size: int, level: float, null: str) -> None:
    blocks, shown = sorted({_block_of(n2) for n2 in range(2, size + 1)}), _block_of(min(cell[1], size))
    if len(blocks) > 1:
        shown = st.selectbox(
            "Larger sample n₂", blocks, blocks.index(shown), lambda ends: f"{ends[0]} to {ends[1]}", width=200
        )
    block = table[table.n2.between(*shown)]
    grid = probability_table.paper_grid(block, level, null, cell)
    is_framed = probability_table.LOOKED_UP in grid
    said = [f"The chance of that many runs or fewer. A star marks a cell significant at {percent(level)}."]
    if null == "asano" and any(block.printed):
        said.append("† marks one that the paper prints differently; the list gives its figure.")
    st.caption(
        prose(
            *said,
            "A frame marks the cell that you looked up."
            if is_framed
            else "The cell that you looked up is not in this grid.",
        )
    )
    _show_grid(grid)
    _download("The whole table (CSV)", table, "circruns-table.csv")


def _critical(cell: Cell, table: "pd.DataFrame", size: int, level: float, null: str) -> None:
    critical = probability_table.critical_values(table, level, null)
    st.caption(
        f"The largest number of runs that is significant at {percent(level)}, and beside it the level really "
        "attained. A dash means that the samples are too small ever to reach the level."
    )
    _show_grid(probability_table.critical_grid(critical, size, cell))
    _download("Critical values (CSV)", critical, "circruns-critical-values.csv")


def _download(label: str, table: "pd.DataFrame", file_name: str) -> None:
    show.download(label, lambda: table.to_csv(index=False).encode(), file_name)
