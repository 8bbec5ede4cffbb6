"""The choices that the data gave no cause to ask about."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from circruns.analysis.named_tests import TESTS
from circruns.errors import InputError
from circruns.figures.style import ORIENTATIONS
from circruns.reading.dataset import Dataset
from circruns.reading.layout.table import SIGNS, Condition, Table, condition_of
from circruns.reading.positions.derived import derivable, with_derived
from circruns.reading.positions.notation import CALENDAR
from circruns.reading.positions.ordering import SUCH_AS, is_ordered
from circruns.reading.texts import split_at_name
from circruns.recipe import BLANK_GROUPS, DECIMALS, NO_COLUMN
from circruns.reporting.words.numbers import percent
from circruns.ui import show
from circruns.ui.controls import bound, one_of, one_or_none, some_of
from circruns.ui.data.workspace import Workspace, called
from circruns.ui.questions import columns, field
from circruns.ui.questions.columns import select
from circruns.ui.questions.design import DESIGN, MISSING, SUN, Control, under_more
from circruns.wording import quoted, short_names
from circruns.work import Work

ENCODINGS = {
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

MOST_ENTRIES = 500
FEW_ENTRIES = 30  # numbers or dates; more are chosen by their range only
ENDS = {">=": "from", "<=": "up to"}


def show_more(workspace: Workspace) -> None:
    fold = st.expander(
        "More: rows to keep, repeated animals, sites, more files, the test", key="more", on_change="rerun"
    )
    if not fold.open:
        return
    sheet, dataset = workspace.sheet, workspace.dataset
    with fold:
        has_sun = sheet is not None and field.has_times(workspace, sheet.table) and under_more(workspace, SUN)
        names = ["Rows and groups", "Values", *(["Sun"] if has_sun else []), "Design", "Test", "Files"]
        rows, values, *sun, design, test, file = st.tabs(names, key="more_tabs")
        if sheet:
            with rows:
                ask_filters(workspace, sheet.table)
                ask_cut(workspace, sheet.table)
            with values:
                _values(workspace, sheet.table)
            for tab in sun:
                with tab:
                    _draw(workspace, SUN)
        if dataset and dataset.names:
            with rows:
                _rename(workspace, dataset)
            with design:
                _draw(workspace, DESIGN)
        with test:
            _test(workspace)
        with file:
            _file(workspace)
        st.button("Undo all my answers", type="tertiary", on_click=_undo_answers, args=(workspace,))


def _undo_answers(workspace: Workspace) -> None:
    """Further files are no answers."""

    def change(work: Work) -> Work:
        recipe = work.recipe
        first = replace(
            workspace.entry.first_recipe, add=recipe.add, join=recipe.join, join_on=recipe.join_on
        )
        return replace(work, recipe=replace(first, command=recipe.command, edit=recipe.edit))

    workspace.tab.drafts.clear()
    workspace.act("clearing your answers", change)


def _rename(workspace: Workspace, dataset: Dataset) -> None:
    short = short_names(list(dataset.new_names), columns.NAME_WIDTH)

    def store(old: str, new: str) -> None:
        new = " ".join(new.split()) or old
        others = tuple(text for text in workspace.recipe.rename if split_at_name(text, short.get)[0] != old)
        rename = others if new == old else (*others, f"{old}={new}")
        workspace.act(
            f"renaming {quoted(old)}", lambda work: workspace.with_columns(work).renamed(dataset, rename)
        )

    with show.row():
        old = st.selectbox("Rename a group", list(short), format_func=short.__getitem__, key="renamed_group")
        old = old if old in short else next(iter(short))
        st.text_input(
            "Its new name",
            help="Give two groups one name to pool them.",
            **bound("new_name", dataset.new_names[old], partial(store, old)),
        )


def _values(workspace: Workspace, table: Table) -> None:
    roles, recipe, dataset = columns.roles_of(workspace), workspace.recipe, workspace.dataset
    if recipe.relative_to or not (dataset and dataset.scale.unit in CALENDAR):
        taken = workspace.names if roles.layout == "wide" else (roles.values, roles.group)
        spare = [name for name, p in table.profiles.items() if name not in taken and p.kind != "text"]
        one_or_none(
            "Measure the values from",
            "relative_to",
            spare,
            recipe.relative_to,
            partial(workspace.set, "relative_to"),
            placeholder="Choose a column, or type a value",
            accept_new_options=True,
            help="Such as the direction of home, or sunset. It is subtracted, so to turn magnetic bearings "
            "into true ones with a declination of 3° east, type -3.",
        )
    if (leading := table.profiles.get(roles.values)) and roles.layout != "wide" and not table.tallied:
        is_coarse = leading.kind == "month" or (leading.is_whole and leading.numbers.max(initial=0) <= 24)
        if roles.finer or is_coarse:
            optional = {NO_COLUMN: "None"} | {name: name for name in table.columns}
            select(workspace, "Minutes, or day of the month", "finer", optional, roles.finer)
    if columns.are_angles(workspace) and not columns.is_in_the_open(workspace, "angles_of"):
        columns.angles_of(workspace)
    if columns.are_angles(workspace):
        ask_orientation(workspace, "orientation_of_values")
    if not table.trials:
        field.ask_trials(workspace)
    if not field.points_of(workspace) and not table.is_reshaped:
        field.ask_points(workspace, table)
    if not columns.is_in_the_open(workspace, "count"):
        columns.counts(workspace, table)
    _draw(workspace, [MISSING])


def _draw(workspace: Workspace, controls: Iterable[Control]) -> None:
    for control in under_more(workspace, controls):
        with st.container(key=f"more_{control.options[0]}"):
            control.draw(workspace)


def ask_orientation(workspace: Workspace, name: str) -> None:
    one_of(
        st.radio,
        "Your angles were measured",
        name,
        ORIENTATIONS,
        workspace.work.style.orientation,
        lambda orientation: workspace.styled(orientation=orientation),
        help="This decides what is called clockwise, in the figures and in every sentence.",
    )


def _test(workspace: Workspace) -> None:
    findings = workspace.findings
    recipe = findings.recipe if findings else workspace.recipe
    has_turns = findings is not None and findings.turn_test is not None
    tests = {name: test.label for name, test in TESTS.items() if has_turns or not test.needs_pairs}
    one_of(
        st.radio,
        "What decides the verdict",
        "test",
        tests,
        recipe.test,
        partial(workspace.keep, "test"),
        horizontal=True,
    )
    st.caption("Take a named test only if you chose it before you saw the data.")
    alphas = {alpha: percent(alpha) for alpha in (*show.ALPHAS, recipe.level)}
    one_of(
        st.radio,
        "Significance level",
        "level",
        alphas,
        recipe.level,
        partial(workspace.keep, "level"),
        horizontal=True,
    )


def _file(workspace: Workspace) -> None:
    recipe, sheet, source = workspace.recipe, workspace.sheet, workspace.source

    def select_or_detect(label: str, option: str, labels: dict[str, str]) -> None:
        current = getattr(recipe, option) or ""
        select(
            workspace,
            label,
            option,
            {"": "Detect"} | labels,
            current,
            lambda value: workspace.set(option, value or None),
        )

    if not recipe.add:
        field.ask_added(workspace)
    if not field.join_in_force(workspace):
        field.ask_join(workspace)
    field.ask_further_files()
    if "sheet" in workspace.undecided:  # the rest is about that sheet
        return
    with show.row():
        if not columns.is_in_the_open(workspace, "layout"):
            columns.layout(workspace)
        header_row = max(sheet.table.header_row if sheet else recipe.header_row or 0, 0)
        st.number_input(
            "Header row (0 for none)",
            min_value=0,
            step=1,
            **bound("header_row", header_row, partial(workspace.set, "header_row")),
        )
    with show.row():
        select_or_detect("Blank group cells", "blank_groups", BLANK_GROUPS)
        if not columns.is_in_the_open(workspace, "decimal"):
            select_or_detect("Decimal mark in lists and counts", "decimal", DECIMALS)
        if source is None or source.notes:
            select_or_detect("Text encoding", "encoding", ENCODINGS)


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
