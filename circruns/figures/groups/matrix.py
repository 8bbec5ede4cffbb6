"""The pairs of groups as a triangle of cells, told apart by sign as well as by colour."""

from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import Pair
from circruns.figures.chart import LEGEND, Chart, Trace, chart, hover, mixed, plain, see_through
from circruns.figures.style import GREY
from circruns.wording import short_names

CELL = 24  # pixels
NAME_WIDTH = 26
FEW = 6  # groups, which get larger cells and names under the columns; more are numbered
OVERLAP_COLOURS = "#EEF4FA", "#0B3F70"
MARKS: dict[Standing, tuple[str, str, str]] = {
    Standing.DIFFERS: ("≠", "#2E7D57", "white"),
    Standing.NO_EVIDENCE: ("·", see_through(GREY, 0.18), GREY),
    Standing.NOT_YET_JUDGED: ("?", "#E8C547", "#1C2530"),
}


def matrix_width(groups: int) -> int:
    """In pixels. With less, the cells would cover each other."""
    return 200 + CELL * groups


def matrix_chart(names: list[str], cells: list[tuple[Pair, str]], *, of_overlap: bool = False) -> Chart:
    """Each cell is a pair and its hover text. A point's `customdata` is its index."""
    place, short = {name: index for index, name in enumerate(names)}, short_names(names, NAME_WIDTH)
    are_few = len(names) <= FEW
    cell = CELL * (1.6 if are_few else 1)
    traces = []
    for kind, (sign, colour, ink) in MARKS.items():
        own = [index for index, (pair, _) in enumerate(cells) if pair.standing == kind]
        spots = [sorted(place[name] for name in cells[index][0].names) for index in own]
        look: dict[str, Trace] = {
            "marker": {"symbol": "square", "size": cell - 3, "color": colour},
            "textfont": {"color": ink, "size": 15},
        }
        points: Trace = {
            "x": [x for x, _ in spots],
            "y": [y for _, y in spots],
            "text": [f"<b>{sign}</b>"] * len(own),
            "customdata": own,
        }
        if of_overlap:
            shares = [cells[index][0].overlap for index in own]
            points["text"] = [f"{share:.2f}".removeprefix("0") for share in shares]
            look["marker"] |= {"color": [mixed(*OVERLAP_COLOURS, share) for share in shares]}
            look["textfont"] = {
                "color": ["white" if share > 0.6 else "#1C2530" for share in shares],
                "size": 13 if are_few else 10,
            }
        texts = hover([plain(cells[index][1]) for index in own])
        if own:
            traces.append(
                {"type": "scatter", "mode": "markers+text", "name": f"{sign} {kind}"} | look | points | texts
            )
    bare = {
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        "tickfont": {"size": 12},
        "automargin": True,
    }
    indices, labels = list(range(len(names))), [plain(short[name]) for name in names]
    under = labels if are_few else [str(index + 1) for index in indices]
    beside = labels if are_few else [f"{label}  <b>{n}</b>" for label, n in zip(labels, under, strict=True)]
    columns = {"tickvals": indices[:-1], "ticktext": under[:-1], "tickangle": -45 * are_few}
    rows = {"tickvals": indices, "ticktext": beside}
    slanting = 5 * max(len(short[name]) for name in names[:-1]) * are_few  # pixels of height
    differing = sum(pair.judgement.differs for pair, _ in cells)
    return chart(
        traces,
        f"A matrix of {len(cells):,} pairs of {len(names)} groups, of which {differing:,} differ.",
        int(cell * len(names)) + 90 + slanting,
        xaxis=bare
        | columns
        | {
            "range": [-0.6, len(names) - 1.4],
            "scaleanchor": "y",
            "constrain": "domain",
            "constraintoward": "left",
        },
        yaxis=bare | rows | {"range": [len(names) - 0.4, -0.6], "constrain": "domain"},
        legend=LEGEND | {"x": 0, "xanchor": "left", "itemsizing": "constant"},
        showlegend=not of_overlap,
    )
