"""Which rows to keep, and two groups from a cut."""

from contextlib import suppress
from functools import partial

import streamlit as st

from circruns.errors import InputError
from circruns.reading.layout.table import SIGNS, Condition, Table, condition_of
from circruns.reading.positions.derived import derivable, with_derived
from circruns.reading.positions.ordering import SUCH_AS, is_ordered
from circruns.ui import show
from circruns.ui.controls import bound, one_or_none, some_of
from circruns.ui.data.workspace import Workspace, called
from circruns.work import Work

MOST_ENTRIES = 500
FEW_ENTRIES = 30  # numbers or dates; more are chosen by their range only
ENDS = {">=": "from", "<=": "up to"}


def ask_filters(workspace: Workspace, table: Table) -> None:
    where = list(filter(None, (condition_of(table, text) for text in workspace.recipe.where)))
    offered = list(
        dict.fromkeys([*table.columns, *derivable(table, workspace.recipe), *(c.column for c in where)])
    )
    still_open = [name for name in workspace.tab.drafts.get("filters", ()) if name in offered]
    chosen = list(dict.fromkeys([*still_open, *(each.column for each in where)]))

    def store_columns(names: list[str]) -> None:
        workspace.tab.drafts["filters"] = tuple(names)
        workspace.set("where", tuple(each.typed for each in where if each.column in names))

    some_of(
        "Filter the rows by",
        "filters",
        offered,
        chosen,
        store_columns,
        placeholder="A column, such as site or date",
        select_all=False,
    )
    with st.container():
        for index, name in enumerate(chosen):
            _ask_of_column(workspace, table, where, name, index)


def _ask_of_column(workspace: Workspace, table: Table, where: list[Condition], name: str, index: int) -> None:
    def store(sign: str, values: list[str] | str) -> None:
        """Of the conditions as they are by then: the other end of a range may have been typed just now."""
        own = values if isinstance(values, list) else filter(None, [values.strip()])
        added = [Condition(name, sign, value) for value in own]

        def change(work: Work) -> Work:
            present = filter(None, (condition_of(table, text) for text in work.recipe.where))
            others = [each for each in present if (each.column, each.sign) != (name, sign)]
            return workspace.answering({"where": tuple(each.typed for each in (*others, *added))})(work)

        workspace.act(called("where"), change)

    with suppress(InputError):  # it is said, or asked about, once a value is typed
        table = with_derived(table, [name], workspace.recipe)
    column = table.profiles.get(name)
    given = {
        sign: [each.value for each in where if (each.column, each.sign) == (name, sign)] for sign in SIGNS
    }
    has_range = column is not None and is_ordered(column) and column.distinct > 2
    is_listed = not (column and has_range and column.distinct > FEW_ENTRIES)
    entries = table.columns[name].unique()[:MOST_ENTRIES].to_pylist() if column else []
    for sign, values in given.items():
        if (sign == "=" and is_listed) or (values and not (has_range and sign in ENDS and len(values) == 1)):
            some_of(
                show.markdown_safe(f"Keep rows where {name} {SIGNS[sign]}"),
                f"where{index}{sign.strip('=') and sign}",
                entries,
                values,
                partial(store, sign),
                accept_new_options=True,
                select_all=False,
            )
    with show.row():
        for sign, end in ENDS.items() if column and has_range else ():
            st.text_input(
                show.markdown_safe(f"{name}: {end}"),
                placeholder=f"Such as {SUCH_AS.get(column.kind) or column.cells[0][:6]}" if column else "",
                **bound(f"range{index}{sign}", (given[sign] or [""])[0], partial(store, sign)),
            )


def ask_cut(workspace: Workspace, table: Table) -> None:
    group = workspace.recipe.group or ""
    cut = condition_of(table, group) if group in table.added or not table.find(group) else None
    names = [p.name for p in table.profiles.values() if is_ordered(p) and p.distinct > 2]
    if not names:
        return
    drafts = workspace.tab.drafts
    column = next((name for name in (cut and cut.column, *drafts.get("cut", ())) if name in names), None)

    def store_column(name: str | None) -> None:
        drafts["cut"] = (name,) if name else ()
        if cut:
            workspace.set("group", None)

    with show.row():
        one_or_none(
            "Make two groups by cutting",
            "cut_column",
            names,
            column,
            store_column,
            placeholder="A column, such as elevation",
        )
        st.text_input(
            "Above, or not above",
            placeholder="A value",
            disabled=column is None,
            **bound(
                "cut_value",
                cut.value if cut else "",
                lambda value: workspace.set("group", f"{column}>{value.strip()}" if value.strip() else None),
            ),
        )
