"""The choices about figures and reports. They change no number."""

from dataclasses import dataclass
from typing import Annotated

from circruns.choices import Choice
from circruns.recipe import SECTOR_RANGE

# Colour-blind-safe pairs, with a contrast of at least 3 to 1 on both the light and the dark page.
PALETTES = {
    "blue-orange": ("#1B6FB8", "#D9730D"),
    "purple-green": ("#8352C5", "#2E9E6B"),
    "teal-rose": ("#0B7A80", "#E0607E"),
}
MANY_COLOURS = ("#1B6FB8", "#D9730D", "#2E9E6B", "#8352C5", "#E0607E", "#8A7A2E")
ORDERS = {"typical": "Typical order", "fewest": "Fewest runs", "most": "Most runs"}
ORIENTATIONS = {"north": "Clockwise from the top (north)", "east": "Anticlockwise from the right (east)"}
CENTRES = {"noon": 0.5, "midnight": 0.0}  # fractions of the circle
WIDTHS = {1: "One column", 2: "Two columns"}
FONTS = {"sans": "DejaVu Sans", "arial": "Arial", "times": "Times"}
# Declared in reporting/paper/catalogue.py
FIGURE_NAMES = ("circle", "roses", "curves", "turns", "levels", "shifts", "trend", "matrix", "overlaps")
LAYERS = {
    "runs": "Runs",
    "dots": "Dots",
    "petals": "Petals",
    "means": "Mean arrows",
    "intervals": "Their intervals",
    "expected": "Expected direction",
    "night": "Night",
}
COLUMN_MM = {1: 85, 2: 175}
WIDTH_RANGE = (50, 300)
FONT_RANGE = (7, 14)
RESOLUTIONS = (300, 600)


@dataclass(frozen=True)
class Style:
    """None stands for what suits the data or the figure. `title` and `label` may ask for *italics*."""

    # fmt: off
    draw: Annotated[str | None, Choice(
        stage="figure",
        help="which figure (default: circle or roses; curves for many times of day)",
        among=FIGURE_NAMES,
    )] = None

    width: Annotated[int | None, Choice(
        stage="figure",
        help="in journal columns (default: 1; 2 for several roses)",
        among=WIDTHS,
    )] = None

    width_mm: Annotated[float | None, Choice(
        stage="figure",
        help="any other width",
        metavar="MM",
        within=WIDTH_RANGE,
    )] = None

    font: Annotated[str, Choice(
        stage="figure",
        help="or its nearest installed kin",
        among=FONTS,
    )] = "sans"

    font_size: Annotated[float, Choice(
        stage="figure",
        help="default: 7",
        metavar="POINTS",
        within=FONT_RANGE,
    )] = 7.0

    dpi: Annotated[int, Choice(
        stage="figure",
        help="of a PNG or TIFF (default: 300)",
        among=RESOLUTIONS,
    )] = 300

    palette: Annotated[str, Choice(
        stage="figure",
        among=PALETTES,
    )] = "blue-orange"

    black_and_white: Annotated[bool, Choice(
        stage="figure",
        help="use no colour",
    )] = False

    title: Annotated[str, Choice(
        stage="figure",
        help="above the figure; *asterisks* give italics",
        metavar="TEXT",
    )] = ""

    letter: Annotated[str, Choice(
        stage="figure",
        help="the panel's letter",
        metavar="TEXT",
    )] = ""

    label: Annotated[tuple[str, ...], Choice(
        stage="figure",
        help="a group's name in figures and text; repeatable",
        metavar="GROUP=LABEL",
    )] = ()

    hide: Annotated[tuple[str, ...], Choice(
        stage="figure",
        help="leave out a layer; repeatable",
        among=LAYERS,
    )] = ()

    classic: Annotated[bool, Choice(
        stage="figure",
        help="dots on the rim, the mean, and Rayleigh's limit",
    )] = False

    orientation: Annotated[str, Choice(
        stage="figure",
        help="east: the angles were measured anticlockwise, from zero at the right",
        among=ORIENTATIONS,
    )] = "north"

    sectors: Annotated[int | None, Choice(
        stage="figure",
        help="about how many a rose has",
        metavar="N",
        within=SECTOR_RANGE,
    )] = None

    side_by_side: Annotated[bool, Choice(
        stage="figure",
        help="a circle for each sample",
        only="test",
    )] = False

    run_numbers: Annotated[bool, Choice(
        stage="figure",
        help="number the runs",
        only="test",
    )] = False

    individual_means: Annotated[bool, Choice(
        stage="figure",
        help="mark each individual's mean on the circle",
        only="test",
    )] = False

    order: Annotated[str, Choice(
        stage="figure",
        help="of tied values (default: typical, but fewest in --runs-csv)",
        among=ORDERS,
        only="test",
    )] = "typical"

    centre: Annotated[str | None, Choice(
        stage="figure",
        help="the middle of the curves; in other units, half the circle or zero",
        among=CENTRES,
    )] = None

    holm: Annotated[bool, Choice(
        stage="figure",
        help="adjust the report's table of kept results by Holm's method",
    )] = False
    # fmt: on

    @property
    def colours(self) -> tuple[str, str]:
        return PALETTES[self.palette]

    @property
    def many_colours(self) -> tuple[str, ...]:
        """For up to six groups: the palette's two, and then others."""
        return tuple(dict.fromkeys([*self.colours, *MANY_COLOURS]))

    @property
    def asks_for_a_round_figure(self) -> bool:
        """Whether it holds a choice that only the round figures follow."""
        choices = self.classic, self.sectors, self.side_by_side, self.run_numbers, self.individual_means
        return any(choices) or self.order != "typical" or bool(set(self.hide) - {"dots", "night"})

    def millimetres(self, usual_columns: int) -> float:
        return self.width_mm or COLUMN_MM[self.width or usual_columns]
