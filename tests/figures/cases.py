"""Data and small tools that the tests of figures share."""

import io

import numpy as np
from PIL import Image

from circruns.analysis.findings.findings import Findings
from circruns.figures.backends.as_matplotlib import render
from circruns.figures.displays.circle import lay_out_circle
from circruns.figures.style import Style
from circruns.units import Scale
from tests.analysis.studies import compare
from tests.reference import DATA, FINDINGS

DEGREES = Scale()

BIRDS = ("test", DATA / "watson_birds.csv")

SUN = ("test", "after_sunset.csv", "--unit=hours", "--sun", 53.3, "-7.5", "--zone=Europe/Dublin")

LEVELS = ("test", "sites_far_apart.csv", "--within", "site", "--recommended")

CASES = {
    "circle": BIRDS,
    "roses": ("explore", "four_groups.csv", "--expected=10"),
    "curves": SUN,
    "turns": ("test", "before_after.csv", "--paired"),
    "levels": LEVELS,
    "shifts": LEVELS,
    "trend": ("test", FINDINGS / "measurement_explains.csv", "--values=bearing", "--allow-for=temperature"),
    "matrix": ("explore", "four_groups.csv"),
    "overlaps": ("explore", "four_groups.csv"),
}


def circle_of(a, b, scale=DEGREES, **style):
    rows = "".join(f"{name},{value}\n" for name, sample in (("one", a), ("two", b)) for value in sample)
    return lay_out_circle(
        Findings(
            compare(f"group,value\n{rows}", unit=scale.unit, axial=scale.axial), Style(**style).orientation
        ),
        Style(**style),
    )


def named(chart, name):
    return [mark for mark in chart.marks if mark.name == name]


def petals_of(circle):
    return [rose.petals for rose in circle.roses]


def covers(stretch, angle):
    return (angle - stretch[0]) % 360 <= stretch[1] - stretch[0] + 1e-9


def clustered(seed):
    """Large enough for a band, with stretches that one sample holds alone and gaps inside them."""
    rng = np.random.default_rng(seed)
    centres = rng.choice(np.arange(0, 360, 45), (2, 3))
    return [
        np.round(np.append(rng.normal(rng.choice(own, 60), 5), rng.normal(10, 12, 80))) % 360
        for own in centres
    ]


def pixels(printed):
    return np.asarray(Image.open(io.BytesIO(render(printed, "png"))).convert("RGB"), dtype=int)


def written(tmp_path, groups, header="bearing"):
    rows = [f"{name},{value}" for name, values in groups.items() for value in values]
    (tmp_path / "d.csv").write_text("\n".join([f"group,{header}", *rows]), encoding="utf-8")
    return tmp_path / "d.csv"
