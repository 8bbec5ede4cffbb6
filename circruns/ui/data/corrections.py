"""The controls that correct how an entry is read."""

import streamlit as st

from circruns.errors import Question
from circruns.reading.layout.table import Table
from circruns.reading.options import BLANK_GROUPS, CLOCKS, DATE_ORDERS, DECIMALS, LAYOUTS, NO_COLUMN
from circruns.reading.positions.guessing import ANY_UNIT
from circruns.reading.reader import ALL_SHEETS, NO_SHEET
from circruns.reading.roles.casting import Roles
from circruns.ui import show
from circruns.ui.data.choices import Choices
from circruns.ui.data.reading import Reading
from circruns.units import CUSTOM

UNIT_LABELS = ANY_UNIT | {CUSTOM: "Another cycle"}
ENCODINGS = {
    "": "Detect",
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Old Mac",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
LUNAR_MONTH = 29.53
MOST_FILTER_VALUES = 500


def show_corrections(reading: Reading) -> None:
    choices, table = reading.entry.choices, reading.table
    if reading.source is None and not choices.made:
        return
    if reading.error and not isinstance(reading.error, Question):
        st.session_state.corrections = True
    fold = st.expander("Change columns, unit or filter", key="corrections", on_change="rerun")
    if not fold.open:
        return
    with fold:
        open_layout = not reading.entry.fixed_layout
        if reading.source and len(reading.source.grids) > 1:
            sheets = {name: name for name in reading.source.grids} | {ALL_SHEETS: "All sheets together"}
            choices.select("Sheet", "sheet", sheets, choices.options.sheet or reading.sheet)
        if table and open_layout:
            _columns(choices, table, reading.roles)
        _unit(reading)
        if table and open_layout:
            _filters(choices, table)
        with st.expander("More", key="more", on_change="rerun"):
            _details(reading)
        if choices.made:
            st.button("Undo my changes", on_click=_undo, args=(choices,))


def _undo(choices: Choices) -> None:
    choices.made.clear()
    st.session_state.read_filters = []


def _columns(choices: Choices, table: Table, roles: Roles | None) -> None:
    options = choices.options
    roles = roles or Roles(options.layout or "long", options.values or "", group=options.group or "")
    names = {name: name for name in table.columns}
    optional = {NO_COLUMN: "None"} | names
    choices.select("Layout", "layout", LAYOUTS, roles.layout)
    if roles.layout == "wide":
        return

    def store_values(name: str) -> None:
        choices.set("values", name)
        choices.made.setdefault("layout", roles.layout)

    choices.select("Values", "values", names, roles.values, store_values)
    leading = table.profiles.get(roles.values)
    if roles.finer or (
        leading and (leading.kind == "month" or (leading.is_whole and leading.numbers.max(initial=0) <= 24))
    ):
        choices.select("Minutes, or day of the month", "finer", optional, roles.finer)
    if roles.layout == "long":
        choices.select("Groups", "group", names, roles.group)
        choices.select("Counts", "count", optional, roles.count)


def _unit(reading: Reading) -> None:
    choices, dataset = reading.entry.choices, reading.dataset
    options = dataset.settled if dataset else choices.options

    def store_unit(unit: str) -> None:
        choices.set("unit", None if unit == CUSTOM else unit)
        if unit == CUSTOM:
            choices.set("period", LUNAR_MONTH)

    choices.select(
        "Unit", "unit", UNIT_LABELS, options.unit if options.period is None else CUSTOM, store_unit
    )
    if options.period is not None:
        st.number_input(
            "Length of the cycle",
            format="%g",
            step=1.0,
            help="In the unit of your values: 29.53 days for a lunar month, 12.42 hours for a tide.",
            **choices.widget("period", options.period),
        )
    if options.clock:
        choices.select("Plain numbers are", "clock", CLOCKS, options.clock)
    if options.date_order:
        choices.select("Dates are written", "date_order", DATE_ORDERS, options.date_order)
    st.checkbox(
        "Axial data",
        help="For lines with no front or back, such as a fault’s strike: 10° and 190° are the same.",
        **choices.widget("axial", options.axial),
    )


def _filters(choices: Choices, table: Table) -> None:
    where = choices.options.where
    filtered = list(dict.fromkeys(name for name, _ in where))
    still_open = [name for name in st.session_state.get("read_filters", ()) if name in table.columns]

    def store_columns(names: list[str]) -> None:
        choices.set("where", tuple(condition for condition in where if condition[0] in names))

    columns = st.multiselect(
        "Filter the rows by",
        list(table.columns),
        placeholder="A column, such as site",
        select_all=False,
        **choices.widget("filters", list(dict.fromkeys(still_open + filtered)), store_columns),
    )
    for index, name in enumerate(columns):

        def store_values(values: list[str], name: str = name) -> None:
            others = [condition for condition in where if condition[0] != name]
            choices.set("where", (*others, *((name, value) for value in values)))

        kept = [value for column, value in where if column == name]
        st.multiselect(
            show.markdown_safe(f"Keep rows where {name} is"),
            list(dict.fromkeys(table.columns[name].unique()[:MOST_FILTER_VALUES].to_pylist() + kept)),
            accept_new_options=True,
            select_all=False,
            **choices.widget(f"where{index}", kept, store_values),
        )


def _details(reading: Reading) -> None:
    choices, options = reading.entry.choices, reading.entry.choices.options

    def select_or_detect(label: str, name: str, labels: dict[str, str]) -> None:
        current = getattr(options, name) or ""
        choices.select(
            label, name, {"": "Detect"} | labels, current, lambda value: choices.set(name, value or None)
        )

    st.text_input(
        "More codes for missing data",
        placeholder="Such as -1 or 888",
        help="Separate several with spaces.",
        **choices.widget(
            "missing", " ".join(options.missing), lambda text: choices.set("missing", tuple(text.split()))
        ),
    )
    select_or_detect("Decimal mark in lists and counts", "decimal", DECIMALS)
    if reading.entry.fixed_layout:
        return

    def store_header(row: int) -> None:
        # Otherwise another sheet might now look more like data, and be read instead.
        choices.made.setdefault("sheet", reading.sheet or None)
        choices.set("header_row", row)

    header_row = reading.table.header_row if reading.table else options.header_row or 0
    st.number_input(
        "Header row (0 for none)",
        min_value=0,
        step=1,
        **choices.widget("header_row", header_row, store_header),
    )
    select_or_detect("Blank group cells", "blank_groups", BLANK_GROUPS)
    if reading.entry.is_upload and reading.sheet == NO_SHEET:
        select_or_detect("Text encoding", "encoding", ENCODINGS)
