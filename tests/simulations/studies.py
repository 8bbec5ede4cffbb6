"""Simulated studies whose truth is known, written as files and read as a user's would be."""

from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import i0, i1

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.recipe import Recipe

HABIT = 8  # the concentration of an animal's records about its own favourite


def around(rng, mean, kappa, size):
    return mean + np.degrees(rng.vonmises(0, kappa, size))


def findings_of(header, rows, unit="degrees", **choices):
    """Each row ends with its value in degrees, which is written in that unit."""
    factor = 24 / 360 if unit == "hours" else 1
    lines = [",".join([*map(str, row[:-1]), f"{row[-1] % 360 * factor:.3f}"]) for row in rows]
    settled = {"values": "value", "group": "group", "within": "", "individual": (), "round": "0"} | choices
    recipe = Recipe(unit=unit, axial=False, header_row=1, layout="long", **settled)
    return Findings(analyse_file("\n".join([header, *lines]).encode(), recipe))


def unless_refused(work):
    """Return what `work` does, or None if it is refused because too few bands hold both groups."""
    try:
        return work()
    except InputError as error:
        if "cannot be told apart" not in str(error):
            raise
        return None


def two_groups(rng, size, shift=0, kappas=(2, 2), records=1):
    """Two groups of animals. Several records of one scatter about its own favourite."""
    rows = []
    for group, mean, kappa, count in zip("ab", (0, shift), kappas, np.broadcast_to(records, 2), strict=True):
        for animal, favourite in enumerate(around(rng, mean, kappa, size)):
            values = around(rng, favourite, HABIT, count) if records != 1 else [favourite]
            rows += [(group, f"{group}{animal}", value) for value in values]
    return findings_of("group,animal,value", rows, individual=("animal",))


def pairs(rng, size, turn, kappa):
    before = rng.uniform(0, 360, size)
    after = before + around(rng, turn, kappa, size)
    rows = [("a", animal, value) for animal, value in enumerate(before)]
    rows += [("b", animal, value) for animal, value in enumerate(after)]
    return findings_of("group,animal,value", rows, individual=("animal",), paired=True)


def two_peaks(rng, size, shifts, kappa=12, cameras=0):
    """Two species that peak at 06:00 and 18:00. Each camera sees both, with an offset of its own for each."""
    rows = []
    for group, moved in (("a", (0, 0)), ("b", shifts)):
        camera_of = rng.integers(cameras or 1, size=size)
        offsets = around(rng, 0, 40, cameras)[camera_of] if cameras else 0
        peaks = rng.choice(np.add((90, 270), moved), size)
        rows += zip(group * size, camera_of, around(rng, peaks + offsets, kappa, size), strict=True)
    design = {"individual": ("camera",), "paired": True} if cameras else {}
    return findings_of("group,camera,value", rows, "hours", **design)


def sites(rng, size, shifts, kappa=4):
    rows = [
        (group, f"site {site}", value)
        for site, shift in enumerate(shifts)
        for group, mean in (("a", 50 * site), ("b", 50 * site + shift))
        for value in around(rng, mean, kappa, size)
    ]
    return findings_of("group,site,value", rows, within="site")


def with_a_trend(rng, size, shifts, kappa=8, slope=25):
    """At each site, one group is warmer than the other, and the bearing turns with the temperature."""
    rows = []
    for site, shift in enumerate(shifts):
        for group, mean, warmer in (("a", 0, site % 2), ("b", shift, 1 - site % 2)):
            warmth = rng.normal(1.2 * warmer, 1, size)
            values = around(rng, mean + slope * warmth, kappa, size)
            rows += [(group, f"site {site}", *row) for row in zip(warmth.round(2), values, strict=True)]
    within = "site" if len(shifts) > 1 else ""
    return findings_of("group,site,warmth,value", rows, within=within, allow_for="warmth")


def one_day(rng, size, draw, cameras=0):
    """`draw` gives so many times of day, in degrees. Each camera's are offset by about half an hour."""
    camera_of = rng.integers(cameras or 1, size=size)
    offsets = around(rng, 0, 60, cameras)[camera_of] if cameras else 0
    rows = zip("a" * size, camera_of, draw(rng, size) + offsets, strict=True)
    return findings_of(
        "group,camera,value", rows, "hours", command="explore", individual=("camera",) if cameras else ()
    )


def planned_study(study, size, rng):
    """Degrees and ids for one of Plan's scenarios, drawn without its code."""

    groups = []
    headings = None
    for population in (study.first, study.second):
        kappa = population.kappa
        scatter = np.zeros((size, study.records))
        if study.is_paired or study.records > 1:
            kappa = _kappa_between_animals(population.kappa, study.habit)
            scatter = rng.vonmises(0, study.habit, scatter.shape)
        if headings is None or not study.is_paired:
            peaks = 2 * np.pi * rng.integers(population.modes, size=(size, 1)) / population.modes
            headings = peaks + rng.vonmises(0, kappa, (size, 1))
        groups.append(np.degrees(headings + scatter).ravel() + population.mean)
    degrees = np.round(np.array(groups) / study.rounding) * study.rounding if study.rounding else groups
    animals = np.repeat(np.arange(size), study.records)
    return degrees, [animals, animals if study.is_paired else animals + size]


@cache
def _kappa_between_animals(kappa_of_records, habit):
    """The records' r is that between animals times that within one."""

    def length(kappa):
        return i1(kappa) / i0(kappa)

    between = length(kappa_of_records) / length(habit)
    return brentq(lambda kappa: length(kappa) - between, 0, 500)
