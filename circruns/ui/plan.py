"""The pieces of the Plan page: the controls that describe a study, and its power curve."""

import time
from functools import partial

import streamlit as st

from circruns.figures.displays.power import power_chart
from circruns.reporting.tables.planning import HABITS, PEAK_WIDTHS, ROUNDINGS, SCATTERS, Spread
from circruns.stats.planning.plan import LARGEST_SIZE, MOST_RECORDS, Curve, Plan, Points, make_plan
from circruns.stats.planning.scenario import Population, Scenario
from circruns.ui import show
from circruns.ui.address import Address, among, whole
from circruns.ui.controls import buttons
from circruns.ui.memory import progress_bar
from circruns.ui.plots import plot

KINDS = {"shift": "Shift", "spread": "Spread", "peaks": "Several peaks"}
PEAKS = {2: "Two (an axis)", 3: "Three", 4: "Four"}
DESIGNS = {"single": "One record", "repeated": "Several records", "paired": "Records before and after"}
ALPHAS = show.as_percentages(show.ALPHAS[:3])
POWERS = show.as_percentages((0.7, 0.8, 0.9, 0.95))
SIZES = range(2, LARGEST_SIZE + 1)
RECORDS = range(1, MOST_RECORDS + 1)
SETTINGS = {
    "kind": among("shift", KINDS),
    "r": among(0.7, SCATTERS),
    "shift": whole(60, range(181)),
    "r1": among(0.86, SCATTERS),
    "r2": among(0.45, SCATTERS),
    "peaks": among(2, PEAKS),
    "width": among(30, PEAK_WIDTHS),
    **{f"turn{count}": whole(180 // count, range(180 // count + 1)) for count in PEAKS},
    "design": among("single", DESIGNS),
    "records": whole(5, RECORDS),
    "each_time": whole(1, RECORDS),
    "repeat": among(30, HABITS),
    "n1": whole(20, SIZES),
    "n2": whole(20, SIZES),
    "rounding": among(0.0, ROUNDINGS),
    "level": among(0.05, ALPHAS),
    "power": among(0.8, POWERS),
}
# The labels for two groups, and for one that is measured twice
LABELS = {
    "r": ("Scatter in both groups", "Scatter, before and after"),
    "r1": ("Scatter in the first group", "Scatter before"),
    "r2": ("Scatter in the second group", "Scatter after"),
    "shift": ("The second group is turned by", "Each animal turns by"),
    "peaks": ("Peaks in each group", "Peaks"),
}
ABOUT_R = "r is the mean resultant length of single records, as a pilot study gives it."
ABOUT_HABIT = (
    "This is the part of the scatter above that lies within each animal. The rest lies between them."
)

Difference = tuple[Population, Population, str]  # with a sentence that describes it
_select = partial(st.selectbox, filter_mode=None)

REDRAW_SECONDS = 1.0  # more often, and drawing would slow the simulation


def _label(address: Address, name: str) -> str:
    of_groups, of_pairs = LABELS[name]
    return of_pairs if address["design"] == "paired" else of_groups


def _kappa(address: Address, label: str, name: str, options: dict[float, Spread], about: str = "") -> float:
    labels = {value: scatter.label for value, scatter in options.items()}
    return options[address.one_of(_select, label, name, labels, help=about or None)].kappa


def _ask_shift(address: Address, name: str, most: int) -> int:
    st.slider(
        _label(address, "shift"),
        0,
        most,
        step=5,
        format="%d°",
        help="15° is one hour of a day; 30° is a month of a year.",
        **address.bound(name),
    )
    return int(address[name])


def _shift(address: Address) -> Difference:
    kappa = _kappa(address, _label(address, "r"), "r", SCATTERS, ABOUT_R)
    shift = _ask_shift(address, "shift", 180)
    return (
        Population(0, kappa),
        Population(shift, kappa),
        f"Two groups whose mean directions are {shift}° apart.",
    )


def _spread(address: Address) -> Difference:
    first = _kappa(address, _label(address, "r1"), "r1", SCATTERS, ABOUT_R)
    second = _kappa(address, _label(address, "r2"), "r2", SCATTERS, ABOUT_R)
    return Population(0, first), Population(0, second), "Two groups with one mean, each with its own scatter."


def _peaks(address: Address) -> Difference:
    count = address.one_of(_select, _label(address, "peaks"), "peaks", PEAKS)
    kappa = _kappa(address, "Width of a peak", "width", PEAK_WIDTHS)
    shift = _ask_shift(address, f"turn{count}", 180 // count)
    description = f"Two groups with {count} peaks each, {shift}° apart."
    return Population(0, kappa, count), Population(shift, kappa, count), description


def _records(address: Address, design: str) -> int:
    if design == "single":
        return 1
    if design == "paired":
        label, name = "Records per animal, each time", "each_time"
    else:
        label, name = "Records per animal", "records"
    st.slider(label, RECORDS[0], RECORDS[-1], **address.bound(name))
    return int(address[name])


def _sizes(address: Address, design: str) -> tuple[int, int]:
    labels = (
        {"n1": "Animals"} if design == "paired" else {"n1": "Animals in group 1", "n2": "Animals in group 2"}
    )
    for (name, label), column in zip(labels.items(), show.side_by_side(len(labels), "sizes"), strict=True):
        column.number_input(label, SIZES[0], SIZES[-1], **address.bound(name))
    return address["n1"], address["n1" if design == "paired" else "n2"]


def ask_study(address: Address) -> tuple[Scenario, str, tuple[int, int]]:
    """The study, a sentence that describes its two groups, and their sizes."""
    kind = address.one_of(buttons, "Kind of difference", "kind", KINDS, width="stretch")
    first, second, description = {"shift": _shift, "spread": _spread, "peaks": _peaks}[kind](address)
    design = address.one_of(_select, "Each animal gives", "design", DESIGNS)
    records = _records(address, design)
    habit = Scenario.habit
    if design != "single":
        habit = _kappa(address, "An animal repeats its own heading", "repeat", HABITS, ABOUT_HABIT)
    sizes = _sizes(address, design)
    study = Scenario(
        first,
        second,
        rounding=address.one_of(_select, "Your readings are rounded", "rounding", ROUNDINGS),
        alpha=address.one_of(buttons, "Significance level", "level", ALPHAS),
        records=records,
        habit=habit,
        is_paired=design == "paired",
    )
    return study, description, sizes


def ask_power(address: Address) -> float:
    return float(address.one_of(buttons, "Power you want", "power", POWERS))


def show_curve(place: show.Place, study: Scenario, sizes: tuple[int, int], wanted: float) -> Plan:
    picture = place.empty()
    drawn_at = time.monotonic()
    drawn = 0  # points

    def draw(points: Points, curves: dict[str, Curve], key: str) -> None:
        with picture:
            plot(power_chart(points, curves, sizes, wanted, show.CLASSROOM_FONT), key)

    with progress_bar("Simulating studies…") as advance:

        def arrive(done: float, points: Points) -> None:
            nonlocal drawn_at, drawn
            advance(done)
            if len(points) > drawn and time.monotonic() - drawn_at > REDRAW_SECONDS:
                drawn_at = time.monotonic()
                drawn = len(points)
                draw(points, {}, f"growing{drawn}")

        plan = make_plan(study, *sizes, arrive)
    draw(plan.points, plan.curves, "power")
    return plan
