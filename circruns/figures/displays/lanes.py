"""A handful of groups on one circle, a lane each, with their runs in colour and shape."""

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.analysis.preparing.id_columns import sample_of
from circruns.arrays import Floats
from circruns.figures.marks import Chart, Dots, Lines, Mark, Paint, Polar, Texts, along, see_through
from circruns.figures.ring.arcs import EMPTY_GROUND
from circruns.figures.ring.rose import drawn_angles, ring, ticks_of
from circruns.figures.style import MANY_COLOURS
from circruns.figures.theme import FAINT, NAME_WIDTH
from circruns.stats.blocks import positions_of
from circruns.stats.pvalues import SEED
from circruns.wording import counted, short_names

MOST_GROUPS = 6
MOST_RUNS = 120
SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "star")
RIM = 0.52  # the outermost lane has a radius of 1
REACH = 2.5  # degrees that a run's arc goes beyond its ends


def lanes_chart(findings: Findings) -> Chart:
    names = short_names(list(findings.names), NAME_WIDTH)
    lanes = np.linspace(RIM, 1, len(names) + 1)[1:].tolist()
    stretches = _run_stretches(findings)
    angles, labels = zip(*ticks_of(findings), strict=True)
    marks: list[Mark] = [ring(RIM, Paint(FAINT, 1.5)), *(ring(lane, Paint(FAINT, 0.3)) for lane in lanes)]
    marks.append(Texts(Paint(size=12), angles, RIM - 0.11, texts=labels))
    key: dict[Mark, str] = {}
    for index, group in enumerate(findings.samples):
        arcs = [(arc, lanes[index]) for owner, arc in stretches if owner == index]
        dots = _dots(findings, group, names[group.name], index, lanes[index])
        marks += [Lines.of(Paint(see_through(MANY_COLOURS[index], 0.35), 13), arcs, name="arcs"), dots]
        key[dots] = names[group.name]
    if stretches:
        runs = "Bands mark the runs, with tied values in a random order."
    else:
        runs = "The runs are too many to mark."
    return Chart(
        marks,
        Polar(1.06, findings.is_drawn_clockwise),
        description=f"{counted(len(names), 'group')} on one circle, each in its own lane. {runs}",
        height=440,
        key=key,
        key_place="below",
    )


def _dots(findings: Findings, group: Group, name: str, index: int, lane: float) -> Dots:
    """One for each degree that has records, larger where it has more."""
    scale = findings.scale
    degrees, degree_of = np.unique(np.round(group.fractions * 360) % 360, return_inverse=True)
    counts = np.bincount(degree_of, group.counts)
    crowding = min(1, (150 / sum(findings.study.records)) ** 0.2)
    sizes = (7 * counts**0.25 * crowding).clip(3, 15).round(1).tolist()
    paints = [Paint(fill=MANY_COLOURS[index], symbol=SYMBOLS[index], size=size) for size in sizes]
    texts = [
        f"{name}: {count:,.0f} at {scale.position(degree / 360)}"
        for count, degree in zip(counts, degrees, strict=True)
    ]
    return Dots(paints * scale.laps, drawn_angles(degrees / 360, scale.laps), lane, hover=texts * scale.laps)


def _run_stretches(findings: Findings) -> list[tuple[int, Floats]]:
    """The group and the angles of each stretch of a run that holds observations; none if too many."""
    laps = findings.scale.laps
    lap = 360 / laps
    group_of = sample_of(findings.study.samples)
    fractions, block_of = positions_of(np.concatenate(findings.study.values), findings.scale.period)
    # Sorted first, so that the random order of the ties does not depend on the order of the rows.
    by_value = np.lexsort((group_of, block_of))
    order = by_value[np.lexsort((np.random.default_rng(SEED).random(len(group_of)), block_of[by_value]))]
    groups = group_of[order]
    begins_a_run = groups != np.roll(groups, 1)
    if np.count_nonzero(begins_a_run) > MOST_RUNS:
        return []
    angles = fractions[block_of[order]] * lap
    follows_a_gap = (angles - np.roll(angles, 1)) % lap > EMPTY_GROUND
    starts = np.flatnonzero(begins_a_run | follows_a_gap)
    lengths = (angles[np.roll(starts, -1) - 1] - angles[starts]) % lap
    return [
        (int(groups[start]), along(angles[start] - REACH, angles[start] + length + REACH) + lap * end)
        for start, length in zip(starts, lengths, strict=True)
        for end in range(laps)
    ]
