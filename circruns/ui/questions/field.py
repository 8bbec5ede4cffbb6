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
COORDINATES = len(POINT_LABELS)
PLACE_LABELS = ("Latitude (south is negative)", "Longitude (west is negative)")
BY_THE_CLOCK: dict[str, object] = {"sun": None, "zone": None}
OFFSETS = [zone_name(hours) for hours in range(-12, 15)]


def ask_added(workspace: Workspace) -> None:
    """Which of the files at hand have their rows added. One that was the second table ceases to be."""

    def store(names: list[str]) -> None:
        def change(work: Work) -> Work:
            if work.recipe.join in names:
                work = work.changed(join=None)
            return work.with_added(tuple(names))

        workspace.act(called("add"), change)

    work = workspace.work
    if work.others:
        some_of(
            show.markdown_safe(f"Files whose rows are added to {quoted(work.file_name)}"),
            "add",
            options=work.others,
            current=work.recipe.add,
            store=store,
            placeholder="No other file",
        )


def join_in_force(workspace: Workspace) -> str:
    """The name of the second table, or an empty one."""
    return workspace.as_read.join or NO_COLUMN


def ask_join(workspace: Workspace) -> None:
    """Which file or sheet is the second table, and by which column it is matched."""
    sheet = workspace.sheet
    join = join_in_force(workspace)
    tables = list(workspace.work.others)
    if workspace.source and sheet:
        tables += [name for name in workspace.source.grids if name != sheet.name]
    if not tables and not join:
        return

    def store(name: str) -> None:
        joining = workspace.answering({"join": name})

        def change(work: Work) -> Work:
            still_added = tuple(added for added in work.recipe.add if added != name)
            return joining(work).with_added(still_added)

        workspace.act(called("join"), change)

    with show.row():
        labels = {NO_COLUMN: "No second table"} | {name: name for name in tables}
        one_of(st.selectbox, "Add the columns of", "join", labels, join, store)
        if join and sheet:
            with suppress(InputError):  # it is said above the button
                one_or_none(
                    "Matched by",
                    "join_on",
                    options=workspace.reader.own_sheet(workspace.recipe).table.columns,
                    current=workspace.recipe.join_on or sheet.key,
                    store=partial(workspace.set, "join_on"),
                    accept_new_options=True,
                    help="If the second table calls it otherwise, type both: camera=station.",
                )


def ask_further_files() -> None:
    """Two uploaders, from which `bar.take_uploads` takes the files in the next run."""
    st.file_uploader(
        "More rows, in files with the same columns", accept_multiple_files=True, key=uploader_key("added")
    )
    st.file_uploader("A second table, of stations or animals", key=uploader_key("second"))


def ask_trials(workspace: Workspace) -> None:
    """Which columns hold the trials, where each row is an individual."""
    sheet = workspace.sheet
    if sheet is None or sheet.table.tallied or len(sheet.written.columns) < 3:
        return
    trials = sheet.table.trials.columns if sheet.table.trials else ()

    def store(names: list[str]) -> None:
        # Once the box is emptied, the first of the former trials holds the values.
        values = trials[0] if trials and not names else None
        workspace.answer({"trials": tuple(names) or None, "layout": None, "values": values})

    some_of(
        "Columns that hold each row’s trials",
        "trials",
        options=[name for name in sheet.written.columns if name not in sheet.written.added],
        current=trials,
        store=store,
        placeholder="None: one value a row",
        select_all=False,
    )


def points_of(workspace: Workspace) -> tuple[str, ...]:
    """The four coordinates from which bearings are worked out, or none."""
    if workspace.sheet and workspace.sheet.table.points:
        return workspace.sheet.table.points
    return workspace.recipe.bearing_of or ()


def ask_points(workspace: Workspace, table: Table) -> None:
    """The four coordinates for bearings from two points. They are a draft until all four are chosen."""
    in_force = points_of(workspace)
    numeric = [
        name
        for name, profile in table.profiles.items()
        if profile.kind in ("number", "degrees") and not table.is_worked_out(name)
    ]
    if len(numeric) < COORDINATES and not in_force:
        return
    drafts = workspace.tab.drafts
    points = in_force or drafts.get("points", ("",) * COORDINATES)

    def store(index: int, name: str | None) -> None:
        typed = _with_entry(points, index, name)
        drafts["points"] = typed
        if all(typed):
            workspace.set("bearing_of", typed)
        elif in_force:
            workspace.set("bearing_of", None)

    st.markdown("**Bearings from two points**")
    for x_and_y in ((0, 1), (2, 3)):
        with show.row():
            for index in x_and_y:
                one_or_none(
                    POINT_LABELS[index],
                    f"point{index}",
                    options=numeric,
                    current=points[index] or None,
                    store=partial(store, index),
                    placeholder="Choose a column",
                    accept_new_options=True,
                )
    if in_force:
        start, end = points[:2], points[2:]
        st.button(
            "Swap the start and the end",
            type="tertiary",
            icon=":material/swap_vert:",
            key="swap_points",
            on_click=workspace.keep,
            args=("bearing_of", end + start),
        )


def _with_entry(draft: tuple[str, ...], index: int, text: str | None) -> tuple[str, ...]:
    entries = list(draft)
    entries[index] = text or ""
    return tuple(entries)


def has_times(workspace: Workspace, table: Table) -> bool:
    """Could the sun or a time zone matter to these data?"""
    recipe = workspace.as_read
    if recipe.sun or recipe.zone or recipe.unit == "hours" or recipe.angles_of == "day":
        return True
    has_stamps = any(profile.kind == "stamp" for profile in table.profiles.values())
    return has_stamps or is_time_in_radians(recipe.values or "", recipe.unit)


def ask_sun(workspace: Workspace) -> None:
    """Whether to use sun time, and for which place. That is a draft until both coordinates are given."""
    if workspace.sheet is None:
        return
    table = workspace.sheet.table
    recipe = workspace.recipe
    values = workspace.roles.values if workspace.roles else ""
    from_table = sun_choices(table, values)
    drafts = workspace.tab.drafts
    place = recipe.sun or drafts.get("place", ("", ""))

    def use(choices: dict[str, object]) -> None:
        has_own_zone = recipe.zone and recipe.zone != AS_WRITTEN
        if has_own_zone and choices["sun"]:
            choices = choices | {"zone": recipe.zone}
        workspace.act(called("sun"), lambda work: work.choosing(**choices))

    def store_place(index: int, text: str | None) -> None:
        latitude, longitude = drafts["place"] = _with_entry(place, index, text)
        if latitude and longitude:
            use(sun_choices(table, values, (latitude, longitude)))
        else:
            use(BY_THE_CLOCK)

    def switch(is_on: bool) -> None:
        drafts.pop("place", None)
        use(from_table if is_on else BY_THE_CLOCK)

    if from_table or recipe.sun:
        st.checkbox("Use sun time", **bound("sun", bool(recipe.sun), switch))
    st.caption("Sun time puts sunrise at 06:00 and sunset at 18:00, so that seasons can be compared.")
    numeric = [name for name, profile in table.profiles.items() if profile.kind == "number"]
    with show.row():
        for index, label in enumerate(PLACE_LABELS):
            one_or_none(
                label,
                f"place{index}",
                options=numeric,
                current=place[index] or None,
                store=partial(store_place, index),
                placeholder="Type a number, or choose a column",
                accept_new_options=True,
            )


def ask_zone(workspace: Workspace) -> None:
    one_or_none(
        "Time zone of the clock",
        "zone",
        options=[*sorted(zone_places()), *OFFSETS],
        current=workspace.recipe.zone,
        store=partial(workspace.keep, "zone"),
        placeholder="Such as Europe/Dublin",
        help="A place’s zone follows its summer time. If the clock did not, choose one such as UTC+01:00.",
    )
