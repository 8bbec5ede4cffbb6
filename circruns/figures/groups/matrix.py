"""The pairs of groups as a triangle of cells, told apart by sign as well as by colour."""

from dataclasses import dataclass

from circruns.analysis.judgement import Standing
from circruns.figures.chart import LEGEND, Chart, Trace, chart, hover, mixed, plain, see_through
from circruns.figures.style import GREY
from circruns.markup import left_to_right
from circruns.wording import short_names

CELL = 24  # pixels
NAME_WIDTH = 26
FEW = 6  # groups, which get larger cells and names under the columns; more are numbered
OVERLAP_COLOURS = "#EEF4FA", "#0B3F70"
MARKS: dict[Standing, tuple[str, str, str]] = {
    Standing.DIFFERS: ("≠", "#2E7D57", "white"),
    Standing.NO_EVIDENCE: ("·", see_through(GREY, 0.18), GREY),
    Standing.NOT_YET_JUDGED: ("?", "#E8C547", "#1C2530"),
    Standing.TOO_FEW: ("–", "rgba(0,0,0,0)", GREY),
    Standing.NOTHING_TO_COMPARE: ("∅", "rgba(0,0,0,0)", GREY),
    Standing.LEFT_OUT: ("×", "rgba(0,0,0,0)", GREY),
}
UNTOLD = Standing.TOO_FEW, Standing.LEFT_OUT  # whose overlap is not shown
# In the corner of the whole chart, since a phone shows only its left part.
# With "xref" alone, Plotly would keep a margin as wide as the key.
KEY = LEGEND | {"x": 0, "xref": "container", "xanchor": "left", "yref": "container", "yanchor": "top"}


@dataclass(frozen=True)
class Cell:
    """`about` is its text under the pointer."""

    names: tuple[str, str]
    standing: Standing
    overlap: float
    about: str


def matrix_width(groups: int) -> int:
    """In pixels. With less, the cells would cover each other."""
    return 200 + CELL * groups


def matrix_chart(names: list[str], cells: list[Cell], *, of_overlap: bool = False) -> Chart:
    """A point's `customdata` is the index of its cell."""
    place, short = {name: index for index, name in enumerate(names)}, short_names(names, NAME_WIDTH)
    are_few = len(names) <= FEW
    side = 1.6 * CELL if are_few else CELL
    traces = []
    for standing, (sign, colour, ink) in MARKS.items():
        own = [index for index, cell in enumerate(cells) if cell.standing == standing]
        if not own:
            continue
        columns, rows = zip(
            *(sorted(place[name] for name in cells[index].names) for index in own), strict=True
        )
        trace: Trace = {
            "type": "scatter",
            "mode": "markers+text",
            "name": f"{sign} {standing}",
            "x": columns,
            "y": rows,
            "text": [f"<b>{sign}</b>"] * len(own),
            "customdata": own,
            "marker": {"symbol": "square", "size": side - 3, "color": colour},
            "textfont": {"color": ink, "size": 15},
        }
        if standing in UNTOLD:
            trace["marker"]["line"] = {"color": see_through(GREY, 0.4), "width": 1}
        elif of_overlap:
            shares = [cells[index].overlap for index in own]
            trace["text"] = [f"{share:.2f}".removeprefix("0") for share in shares]
            trace["marker"]["color"] = [mixed(*OVERLAP_COLOURS, share) for share in shares]
            inks = ["white" if share > 0.6 else "#1C2530" for share in shares]
            trace |= {"textfont": {"color": inks, "size": 13 if are_few else 10}, "showlegend": False}
        traces.append(trace | hover([plain(cells[index].about) for index in own]))
    bare = {
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        "tickfont": {"size": 12},
        "automargin": True,
    }
    indices, labels = list(range(len(names))), [plain(left_to_right(short[name])) for name in names]
    under = labels if are_few else [str(index + 1) for index in indices]
    beside = labels if are_few else [f"{label}  <b>{n}</b>" for label, n in zip(labels, under, strict=True)]
    across = {"tickvals": indices[:-1], "ticktext": under[:-1], "tickangle": -45 if are_few else 0}
    down = {"tickvals": indices, "ticktext": beside}
    slanting = 5 * max(len(short[name]) for name in names[:-1]) if are_few else 0  # pixels of height
    differing = sum(cell.standing is Standing.DIFFERS for cell in cells)
    return chart(
        traces,
        f"A matrix of {len(cells):,} pairs of {len(names)} groups, of which {differing:,} differ.",
        int(side * len(names)) + 90 + slanting,
        xaxis=bare
        | across
        | {
            "range": [-0.6, len(names) - 1.4],
            "scaleanchor": "y",
            "constrain": "domain",
            "constraintoward": "left",
        },
        yaxis=bare | down | {"range": [len(names) - 0.4, -0.6], "constrain": "domain"},
        legend=KEY | {"itemsizing": "constant"},
        showlegend=True,
    )
