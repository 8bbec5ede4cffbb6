"""The figures of simulated studies: their populations, their power, and their false alarms."""

from collections.abc import Mapping, Sequence

import numpy as np

from circruns.figures.marks import (
    Areas,
    Axis,
    Cartesian,
    Chart,
    Dots,
    Lines,
    Mark,
    Paint,
    Polar,
    along,
    see_through,
)
from circruns.figures.style import PALETTES, Style
from circruns.figures.theme import GREY, SCREEN_DASHES, SYMBOLS
from circruns.stats.planning.plan import SIZES, Curve
from circruns.stats.planning.power import Power
from circruns.stats.planning.scenario import Scenario

CURVES = {"verdict": "The verdict", "runs": "Runs test alone"}
TEST_COLOURS = PALETTES["purple-green"]  # not those of the samples
GUIDE_LINE = Paint(GREY, 2, dash=(1, 1))
COMPASS = [(0, "N"), (90, "E"), (180, "S"), (270, "W")]


def populations_chart(study: Scenario, description: str, font: int) -> Chart:
    angles = along(0, 360)
    names = ("before", "after") if study.is_paired else ("first group", "second group")
    # The area follows the chance, as in a rose.
    radii = [np.sqrt(population.density(angles)) for population in (study.first, study.second)]
    key: dict[Mark, str] = {}
    for index, colour in enumerate(Style().colours):
        paint = Paint(colour, 3, dash=SCREEN_DASHES[index], fill=see_through(colour, 0.2))
        key[Areas(paint, angles, radii[index])] = names[index]
    return Chart(
        list(key),
        Polar(float(np.max(radii)), ticks=COMPASS),
        description=description,
        height=330,
        font=font,
        key=key,
        key_place="below",
        margins=(30, 30, 30, 30),
    )


def power_chart(
    points: Sequence[Power], curves: Mapping[str, Curve], planned: tuple[int, int], wanted: float, font: int
) -> Chart:
    """The simulated points, and each test's curve once it is there."""
    sizes = [point.n1 for point in points]
    animals = "Animals" if points[0].study.is_paired else "Animals per group"
    is_marked = planned[0] == planned[1]
    shown = [SIZES[0], *sizes, planned[0]] if is_marked else [SIZES[0], *sizes]
    largest = max(shown)
    marks: list[Mark] = []
    key: dict[Mark, str] = {}
    sentences = []
    for index, (test, name) in enumerate(CURVES.items()):
        if test in curves:
            band, line = _band_and_line(curves[test], largest, index)
            marks += [band, line]
            key[line] = name
        powers = [getattr(point, test) for point in points]
        marks.append(Dots(Paint(fill=TEST_COLOURS[index], symbol=SYMBOLS[index], size=7), sizes, powers))
        texts = [f"{size}: {power:.0%}" for size, power in zip(sizes, powers, strict=True)]
        sentences.append(f"{name}, by {animals.lower()}: {'; '.join(texts)}.")
    spare = max(largest / min(shown), 2) ** 0.06  # a factor, since the axis is logarithmic
    limits = min(shown) / spare, largest * spare
    marks.append(Lines(GUIDE_LINE, limits, wanted))
    if is_marked:
        marks.append(Lines(GUIDE_LINE, planned[0], [0, 1]))
    ticks = [3, 4, 5, 6, 8, 10, 14, 20] if largest <= 20 else [5, 10, 20, 50, 100, 300]
    axes = Cartesian(
        Axis(limits, animals, [(size, str(size)) for size in ticks], is_logarithmic=True),
        Axis((0, 1.04), "Power", number_format=".0%"),
    )
    return Chart(marks, axes, description=" ".join(sentences), height=330, font=font, key=key)


def _band_and_line(curve: Curve, largest: int, index: int) -> tuple[Areas, Lines]:
    sizes = list(range(SIZES[0], largest + 1))
    powers, lows, highs = np.transpose([curve.power(size) for size in sizes]).round(4).tolist()
    colour = TEST_COLOURS[index]
    texts = [f"With {size}: {power:.0%}" for size, power in zip(sizes, powers, strict=True)]
    band = Areas(Paint(fill=see_through(colour, 0.18)), sizes + sizes[::-1], lows + highs[::-1])
    return band, Lines(Paint(colour, 3, dash=SCREEN_DASHES[index]), sizes, powers, hover=texts)


def false_alarms_chart(shares: dict[int, tuple[float, float]], offered: tuple[int, ...], font: int) -> Chart:
    """`shares` holds the false alarms by row and by animal, for each number of records tried so far."""
    records = sorted(shares)
    places = [offered.index(count) for count in records]
    key: dict[Mark, str] = {}
    sentences = []
    for index, name in enumerate(("Tested by row", "Tested by animal")):
        own = [shares[count][index] for count in records]
        texts = [f"{count} each: {share:.0%}" for count, share in zip(records, own, strict=True)]
        size = 10 if index else 14  # so that both show where they coincide
        paint = Paint(TEST_COLOURS[index], 3, dash=SCREEN_DASHES[index], symbol=SYMBOLS[index], size=size)
        key[Lines(paint, places, own, hover=texts)] = name
        sentences.append(f"False alarms {name.lower()}, with records per animal of {'; '.join(texts)}.")
    limits = -0.3, len(offered) - 0.7
    axes = Cartesian(
        Axis(limits, "Records per animal", [(place, str(count)) for place, count in enumerate(offered)]),
        Axis((0, 1.03), "False alarms", [(share, f"{share:.0%}") for share in (0.05, 0.25, 0.5, 0.75, 1)]),
    )
    marks = [*key, Lines(GUIDE_LINE, limits, 0.05)]
    return Chart(marks, axes, description=" ".join(sentences), height=400, font=font, key=key)
