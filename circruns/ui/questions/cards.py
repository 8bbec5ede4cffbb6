"""Rival columns and sheets side by side. No card shows values by group, so none can sway the choice."""

import re
from collections.abc import Mapping

import streamlit as st

from circruns.caches import cached_with_owner
from circruns.errors import InputError
from circruns.figures.backends.as_svg import as_svg
from circruns.figures.displays.roses import thumbnail_chart
from circruns.reading.files.grid import ALL_SHEETS
from circruns.reading.layout.table import Table
from circruns.reading.previews import ValuesPreview, group_sizes, preview_values, some_cells
from circruns.reading.reader import Reader
from circruns.reading.roles.assigning import contests_of
from circruns.reading.roles.rivals import Contest
from circruns.reading.sheets import Outline
from circruns.recipe import NO_COLUMN, Recipe
from circruns.ui import show
from circruns.ui.controls import Store, one_of
from circruns.ui.data.workspace import Workspace
from circruns.wording import counted, name_parts, short_names

# In characters
HEADER_WIDTH = 48
LINE_WIDTH = 26
CELL_WIDTH = 20
GROUPS_WIDTH = 40

FEWEST_GROUPS, MOST_GROUPS = 2, 4
SHOWN_HEADERS = 4
MANY_DECIMALS = re.compile(r"([.,]\d{3})\d{3,}$")
MOST_SHEETS = 6
ANOTHER = {"sheet": "Another sheet", "values": "Other values", "group": "Other groups"}
NOTATION = ("unit", "period", "clock", "date_order")


def choose_among(
    label: str,
    option: str,
    labels: Mapping[str, str],
    cards: Mapping[str, str],
    current: str | None,
    store: Store,
) -> show.Place:
    """By `cards` if there are any, with the other `labels` in a list. Gives a row for what follows.

    The cards are radio buttons, so the keyboard reaches them. The style sheet draws them.
    """
    with st.container(key=f"cards_{option}"):
        if cards:
            one_of(st.radio, label, option, cards, current, store, width="stretch")
        if cards and (others := {name: text for name, text in labels.items() if name not in cards}):
            another = ANOTHER[option]
            options = {"placeholder": f"{another}…", "label_visibility": "collapsed"}
            one_of(st.selectbox, another, f"other_{option}", others, None, store, **options)
    with (row := show.row()):
        if not cards:
            one_of(st.selectbox, label, option, labels, current, store, placeholder="Choose…")
    return row


def contenders(workspace: Workspace, table: Table, option: str, current: str | None) -> list[str]:
    """The columns that get a card: none without a contest, and else the same whichever is chosen."""
    contest = _contests(table, workspace.recipe.where).get(option)
    if contest is None or not (contest.rivals or contest.is_open):
        return []
    names = [contest.first, *contest.rivals]
    if option == "group" and contest.warning:
        names.append(NO_COLUMN)
    return names if current is None or current in names else [*names, current]


@cached_with_owner
def _contests(table: Table, where: tuple[str, ...]) -> dict[str, Contest]:
    try:
        return contests_of(table, where)
    except InputError:
        return {}


def value_cards(workspace: Workspace, table: Table, names: list[str], current: str | None) -> dict[str, str]:
    said = Recipe(**{option: getattr(workspace.recipe, option) for option in NOTATION})
    headers = short_names(names, HEADER_WIDTH)
    cards = {}
    for name in names:
        rose, unit = _rose(table, name, said if name == current else Recipe())
        cards[name] = f"![]({rose}) {_card(headers[name], cells_of(table, name), unit)}"
    return cards


@cached_with_owner
def _rose(table: Table, name: str, recipe: Recipe) -> tuple[str, str]:
    """Its address, and the unit in which it was drawn."""
    preview = preview_values(table, name, recipe)
    return show.svg_address(as_svg(thumbnail_chart(preview.fractions, preview.scale))), _unit(preview)


def _unit(preview: ValuesPreview) -> str:
    if preview.scale is None:
        return "unit or notation unclear"
    if len(preview.fractions) == 0:
        return "no angles, times or dates"
    return f"perhaps {preview.scale.label}" if preview.is_unit_assumed else preview.scale.label


def cells_of(table: Table, name: str) -> str:
    cells = some_cells(table.profiles[name])
    if table.profiles[name].kind == "number":
        cells = [MANY_DECIMALS.sub(r"\1…", cell) for cell in cells]
    return ", ".join(short_names(cells, CELL_WIDTH).values()) or "empty"


def group_cards(table: Table, names: list[str]) -> dict[str, str]:
    headers = short_names(names, HEADER_WIDTH)
    cards = {}
    for name in names:
        if name == NO_COLUMN:
            cards[name] = _card("Nothing", "All rows are one sample")
        else:
            cards[name] = _card(headers[name], _sizes(table, name) if name in table.columns else "")
    return cards


@cached_with_owner
def _sizes(table: Table, name: str) -> str:
    """The largest groups, as far as they fit."""
    sizes = group_sizes(table, name)
    labels = short_names([label for label, _ in sizes[:MOST_GROUPS]], CELL_WIDTH)
    shown = [f"{labels[label]} ({rows:,})" for label, rows in sizes[:MOST_GROUPS]]
    while len(shown) > FEWEST_GROUPS and len("".join(shown)) > GROUPS_WIDTH:
        shown.pop()
    listing = ", ".join(shown)
    return f"{listing} and {len(sizes) - len(shown):,} more" if len(sizes) > len(shown) else listing


def sheet_cards(workspace: Workspace, current: str | None) -> dict[str, str]:
    """Empty unless several sheets could serve."""
    reading = Recipe(encoding=workspace.recipe.encoding, join=workspace.recipe.join)
    contest, outlines = _sheets(workspace.reader, reading)
    if contest is None or not contest.rivals:
        return {}
    cards = {}
    for name in dict.fromkeys(filter(None, [contest.first, *contest.rivals[: MOST_SHEETS - 1], current])):
        if outline := outlines.get(name):
            headers = list(short_names(list(outline.headers[:SHOWN_HEADERS]), CELL_WIDTH).values())
            if len(outline.headers) > SHOWN_HEADERS:
                headers.append("…")
            cards[name] = _card(name, ", ".join(headers), counted(outline.rows, "row"))
        else:
            cards[name] = _card("All sheets together" if name == ALL_SHEETS else name, "")
    return cards


@cached_with_owner
def _sheets(reader: Reader, recipe: Recipe) -> tuple[Contest | None, dict[str, Outline]]:
    try:
        sheet = reader.own_sheet(recipe)
    except InputError:
        return None, {}
    return sheet.contest, sheet.outlines


def _card(title: str, content: str, small_print: str = "") -> str:
    """As Markdown."""
    if len(title) > LINE_WIDTH:
        title = "\N{ZERO WIDTH SPACE}".join(filter(None, name_parts(title)))
    parts = [f"**{show.markdown_safe(title)}**", show.markdown_safe(content)]
    if small_print:
        parts.append(f"*{show.markdown_safe(small_print)}*")
    return " ".join(parts)
