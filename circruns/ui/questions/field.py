"""What only some field tables need: further files, trials across columns, two points, and the sun."""

from contextlib import suppress
from functools import partial

import streamlit as st

from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notations.zones import zone_name, zone_places
from circruns.reading.positions.sun import is_time_in_radians, sun_choices
from circruns.recipe import AS_WRITTEN, NO_COLUMN
from circruns.ui import show
from circruns.ui.controls import bound, one_of, one_or_none, some_of
from circruns.ui.data.uploads import uploader_key
from circruns.ui.data.workspace import Workspace, called
from circruns.wording import quoted
from circruns.work import Work

POINT_LABELS = ("Start: x or longitude", "Start: y or latitude", "End: x or longitude", "End: y or latitude")
OFFSETS = [zone_name(hours) for hours in range(-12, 15)]


def ask_added(workspace: Workspace) -> None:
    work = workspace.work

    def store(names: list[str]) -> None:
        def change(work: Work) -> Work:
            if work.recipe.join in names:
                work = work.changed(join=None)
            return work.with_added(tuple(names))

        workspace.act(called("add"), change)

    if work.others:
        some_of(
            show.markdown_safe(f"Files whose rows are added to {quoted(work.file_name)}"),
            "add",
            work.others,
            work.recipe.add,
            store,
            placeholder="No other file",
        )


def join_in_force(workspace: Workspace) -> str:
    return (workspace.dataset.settled if workspace.dataset else workspace.recipe).join or NO_COLUMN


def ask_join(workspace: Workspace) -> None:
    source, sheet, join = workspace.source, workspace.sheet, join_in_force(workspace)
    sheets = [name for name in source.grids if name != sheet.name] if source and sheet else []
    tables = {NO_COLUMN: "No second table"} | {name: name for name in (*workspace.work.others, *sheets)}
    if len(tables) == 1 and not join:
        return

    def store(name: str) -> None:
        change = workspace.answering({"join": name})
        workspace.act(
            called("join"),
            lambda work: change(work).with_added(tuple(n for n in work.recipe.add if n != name)),
        )

    with show.row():
        one_of(st.selectbox, "Add the columns of", "join", tables, join, store)
        if join and sheet:
            with suppress(InputError):
                one_or_none(
                    "Matched by",
                    "join_on",
                    workspace.reader.own_sheet(workspace.recipe).table.columns,
                    workspace.recipe.join_on or sheet.key,
                    partial(workspace.set, "join_on"),
                    accept_new_options=True,
                    help="If the second table calls it otherwise, type both: camera=station.",
                )


def ask_further_files() -> None:
    """The next run takes them, as it does any other."""
    st.file_uploader(
        "More rows, in files with the same columns", accept_multiple_files=True, key=uploader_key("added")
    )
    st.file_uploader("A second table, of stations or animals", key=uploader_key("second"))


def ask_trials(workspace: Workspace) -> None:
    if (sheet := workspace.sheet) is None or sheet.table.tallied or len(sheet.written.columns) < 3:
        return
    trials = sheet.table.trials.columns if sheet.table.trials else ()

    def store(names: list[str]) -> None:
        values = trials[0] if trials and not names else None
        workspace.answer({"trials": tuple(names) or None, "layout": None, "values": values})

    some_of(
        "Columns that hold each row’s trials",
        "trials",
        [name for name in sheet.written.columns if name not in sheet.written.added],
        trials,
        store,
        placeholder="None: one value a row",
        select_all=False,
    )


def points_of(workspace: Workspace) -> tuple[str, ...]:
    if workspace.sheet and workspace.sheet.table.points:
        return workspace.sheet.table.points
    return workspace.recipe.bearing_of or ()


def ask_points(workspace: Workspace, table: Table) -> None:
    """The choices are a draft until all four are made."""
    drafts, in_force = workspace.tab.drafts, points_of(workspace)
    points = in_force or drafts.get("points", ("",) * len(POINT_LABELS))
    numeric = [p.name for p in table.profiles.values() if p.kind in ("number", "degrees")]
    numeric = [name for name in numeric if not table.is_worked_out(name)]
    if len(numeric) < len(POINT_LABELS) and not in_force:
        return

    def store(place: int, name: str | None) -> None:
        typed = drafts["points"] = (*points[:place], name or "", *points[place + 1 :])
        if all(typed) or in_force:
            workspace.set("bearing_of", typed if all(typed) else None)

    st.markdown("**Bearings from two points**")
    for first in (0, 2):
        with show.row():
            for place in (first, first + 1):
                one_or_none(
                    POINT_LABELS[place],
                    f"point{place}",
                    numeric,
                    points[place] or None,
                    partial(store, place),
                    placeholder="Choose a column",
                    accept_new_options=True,
                )
    if in_force:
        swapped = ("bearing_of", (*points[2:], *points[:2]))
        st.button(
            "Swap the start and the end",
            type="tertiary",
            icon=":material/swap_vert:",
            key="swap_points",
            on_click=workspace.keep,
            args=swapped,
        )


def has_times(workspace: Workspace, table: Table) -> bool:
    recipe = workspace.dataset.settled if workspace.dataset else workspace.recipe
    is_time = recipe.unit == "hours" or recipe.angles_of == "day"
    is_time |= is_time_in_radians(recipe.values or "", recipe.unit)
    return bool(
        recipe.sun or recipe.zone or is_time or any(p.kind == "stamp" for p in table.profiles.values())
    )


def ask_sun(workspace: Workspace) -> None:
    if workspace.sheet is None:
        return
    table = workspace.sheet.table
    recipe, values = workspace.recipe, workspace.roles.values if workspace.roles else ""
    at_hand, drafts = sun_choices(table, values), workspace.tab.drafts
    place = recipe.sun or drafts.get("place", ("", ""))

    def use(choices: dict[str, object]) -> None:
        had_zone = recipe.zone and recipe.zone != AS_WRITTEN
        if had_zone and choices["sun"]:
            choices = choices | {"zone": recipe.zone}
        workspace.act(called("sun"), lambda work: work.choosing(**choices))

    def store_place(side: int, text: str | None) -> None:
        typed = drafts["place"] = (text or "", place[1]) if side == 0 else (place[0], text or "")
        use(sun_choices(table, values, typed) if all(typed) else {"sun": None, "zone": None})

    def switch(is_on: bool) -> None:
        drafts.pop("place", None)
        use(at_hand if is_on else {"sun": None, "zone": None})

    if at_hand or recipe.sun:
        st.checkbox("Use sun time", **bound("sun", bool(recipe.sun), switch))
    st.caption("Sun time puts sunrise at 06:00 and sunset at 18:00, so that seasons can be compared.")
    numeric = [p.name for p in table.profiles.values() if p.kind == "number"]
    with show.row():
        for side, label in enumerate(("Latitude (south is negative)", "Longitude (west is negative)")):
            one_or_none(
                label,
                f"place{side}",
                numeric,
                place[side] or None,
                partial(store_place, side),
                placeholder="Type a number, or choose a column",
                accept_new_options=True,
            )


def ask_zone(workspace: Workspace) -> None:
    one_or_none(
        "Time zone of the clock",
        "zone",
        [*sorted(zone_places()), *OFFSETS],
        workspace.recipe.zone,
        partial(workspace.keep, "zone"),
        placeholder="Such as Europe/Dublin",
        help="A place’s zone follows its summer time. If the clock did not, choose one such as UTC+01:00.",
    )
