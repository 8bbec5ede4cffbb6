"""Which rows to keep, and two groups from a cut."""

from collections.abc import Iterable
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

MOST_ENTRIES = 500  # that a list offers
FEW_ENTRIES = 30  # numbers or dates; more are chosen by their range only
ENDS = {">=": "from", "<=": "up to"}


def ask_filters(workspace: Workspace, table: Table) -> None:
    """Ask by which columns to filter, and then for each which rows to keep."""
    filters = _conditions(table, workspace.recipe.where)
    filtered = [condition.column for condition in filters]
    offered = list(dict.fromkeys([*table.columns, *derivable(table, workspace.recipe), *filtered]))
    # A column is a draft until a value is chosen for it.
    drafted = [name for name in workspace.tab.drafts.get("filters", ()) if name in offered]
    chosen = list(dict.fromkeys([*drafted, *filtered]))

    def store(names: list[str]) -> None:
        workspace.tab.drafts["filters"] = tuple(names)
        workspace.set("where", tuple(condition.typed for condition in filters if condition.column in names))

    some_of(
        "Filter the rows by",
        "filters",
        options=offered,
        current=chosen,
        store=store,
        placeholder="A column, such as site or date",
        select_all=False,
    )
    with st.container():
        for index, name in enumerate(chosen):
            _ask_filter(workspace, table, filters, name, index)


def _conditions(table: Table, where: Iterable[str]) -> list[Condition]:
    """Those of the typed conditions that this table can meet."""
    conditions = [condition_of(table, typed) for typed in where]
    return [condition for condition in conditions if condition]


def _ask_filter(workspace: Workspace, table: Table, filters: list[Condition], name: str, index: int) -> None:
    """The controls for one column: a list of entries to keep, and for numbers or dates a range."""
    with suppress(InputError):  # it is said, or asked about, once a value is typed
        table = with_derived(table, [name], workspace.recipe)
    column = table.profiles.get(name)
    entries = table.columns[name].unique()[:MOST_ENTRIES].to_pylist() if column else []
    has_range = column is not None and is_ordered(column) and column.distinct > 2
    has_range_only = column is not None and has_range and column.distinct > FEW_ENTRIES

    def values_of(sign: str) -> list[str]:
        return [each.value for each in filters if each.column == name and each.sign == sign]

    def store_end(sign: str, text: str) -> None:
        value = text.strip()
        _store_conditions(workspace, table, name, sign, [value] if value else [])

    for sign, words in SIGNS.items():
        values = values_of(sign)
        is_offered = sign == "=" and not has_range_only
        is_end_of_range = has_range and sign in ENDS and len(values) == 1
        # Other conditions come from a command or a saved study, and must be seen too.
        if is_offered or (values and not is_end_of_range):
            some_of(
                show.markdown_safe(f"Keep rows where {name} {words}"),
                f"where{index}" if sign == "=" else f"where{index}{sign}",
                options=entries,
                current=values,
                store=partial(_store_conditions, workspace, table, name, sign),
                accept_new_options=True,
                select_all=False,
            )
    with show.row():
        if column and has_range:
            example = SUCH_AS.get(column.kind) or column.cells[0][:6]
            for sign, end in ENDS.items():
                values = values_of(sign)
                st.text_input(
                    show.markdown_safe(f"{name}: {end}"),
                    placeholder=f"Such as {example}",
                    **bound(f"range{index}{sign}", values[0] if values else "", partial(store_end, sign)),
                )


def _store_conditions(workspace: Workspace, table: Table, column: str, sign: str, values: list[str]) -> None:
    """Replace that column's conditions with that sign by one for each value."""

    def change(work: Work) -> Work:
        # Those of the latest work, since the other end of a range may have been typed just now.
        present = _conditions(table, work.recipe.where)
        others = [each for each in present if (each.column, each.sign) != (column, sign)]
        added = [Condition(column, sign, value) for value in values]
        where = tuple(condition.typed for condition in (*others, *added))
        return workspace.answering({"where": where})(work)

    workspace.act(called("where"), change)


def ask_cut(workspace: Workspace, table: Table) -> None:
    """Offer to make two groups of the rows above a value, such as an elevation, and the rest."""
    names = [name for name, profile in table.profiles.items() if is_ordered(profile) and profile.distinct > 2]
    if not names:
        return
    group = workspace.recipe.group or ""
    is_column_of_file = table.find(group) and group not in table.added
    cut = None if is_column_of_file else condition_of(table, group)

    drafts = workspace.tab.drafts
    if cut and cut.column in names:
        column: str | None = cut.column
    else:  # the column is a draft until a value is typed
        column = next((name for name in drafts.get("cut", ()) if name in names), None)

    def store_column(name: str | None) -> None:
        drafts["cut"] = (name,) if name else ()
        if cut:
            workspace.set("group", None)

    def store_value(text: str) -> None:
        value = text.strip()
        workspace.set("group", f"{column}>{value}" if value else None)

    with show.row():
        one_or_none(
            "Make two groups by cutting",
            "cut_column",
            options=names,
            current=column,
            store=store_column,
            placeholder="A column, such as elevation",
        )
        st.text_input(
            "Above, or not above",
            placeholder="A value",
            disabled=column is None,
            **bound("cut_value", cut.value if cut else "", store_value),
        )
