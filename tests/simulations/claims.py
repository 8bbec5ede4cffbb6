"""Prints the table of sentences in findings.md: how often what is said under the verdict is true."""

import re
from functools import partial

import numpy as np

from circruns.reporting.words.effect import how_they_differ
from circruns.reporting.words.groups import finding
from tests.simulations.running import (
    print_header,
    print_lines,
    row_of_shares,
    studies_wanted,
    use_few_relabellings,
)
from tests.simulations.studies import (
    around,
    one_day,
    pairs,
    sites,
    two_groups,
    two_peaks,
    unless_refused,
    with_a_trend,
)

SHIFT = r"“b” (lies|comes) [^“]* (clockwise of|later than) “a”"
WRONG_WAY, SPREAD = "anticlockwise of|earlier than", "scattered"
VARIES = "unequal shifts|shift (differs|seems to differ)"
WIDER = "“b” is more scattered|more scattered in “b”"
PEAKS = "peaks"
AT_DAWN, AT_DUSK = "At the peak near 0[^,]*, “b”", "At the peak near [12][^,]*, “b” comes [^“]* later"
MORE_PEAKS = "(three|four) peaks"


def any_of(*patterns):
    return "|".join(patterns)


NOT_A_SHIFT = any_of(WRONG_WAY, SPREAD, PEAKS, VARIES)
NOT_A_SPREAD = any_of(SHIFT, WRONG_WAY, PEAKS, "“a” is more scattered", "more scattered in “a”")
NOT_BOTH_PEAKS = any_of(WRONG_WAY, VARIES, SPREAD, MORE_PEAKS, "centres on")
NOT_DUSK_ALONE = any_of(AT_DAWN, "On average", SPREAD, MORE_PEAKS, "centres on")

# Each study, with what a true sentence says and what a false one says.
DIFFERENCES = {
    "A shift of 60°, 20 a group": (partial(two_groups, size=20, shift=60), SHIFT, NOT_A_SHIFT),
    "A shift of 90°, 8 a group": (partial(two_groups, size=8, shift=90), SHIFT, NOT_A_SHIFT),
    "A shift of 90°, 30 a group, κ = 1": (
        partial(two_groups, size=30, shift=90, kappas=(1, 1)),
        SHIFT,
        NOT_A_SHIFT,
    ),
    "A shift of 90°, 6 animals of 5 records": (
        partial(two_groups, size=6, shift=90, records=5),
        SHIFT,
        NOT_A_SHIFT,
    ),
    "A turn of 40°, 12 pairs": (partial(pairs, size=12, turn=40, kappa=4), SHIFT, NOT_A_SHIFT),
    "A spread, κ = 4 v 1, 20 a group": (partial(two_groups, size=20, kappas=(4, 1)), WIDER, NOT_A_SPREAD),
    "A spread, κ = 8 v 2, 40 a group": (partial(two_groups, size=40, kappas=(8, 2)), WIDER, NOT_A_SPREAD),
    "A lost direction, κ = 4 v 0, 20 a group": (
        partial(two_groups, size=20, kappas=(4, 0)),
        WIDER,
        NOT_A_SPREAD,
    ),
    "Both peaks 1 h later, 70 a group": (partial(two_peaks, size=70, shifts=(15, 15)), SHIFT, NOT_BOTH_PEAKS),
    "Both peaks 2 h later, 20 a group": (partial(two_peaks, size=20, shifts=(30, 30)), SHIFT, NOT_BOTH_PEAKS),
    "Both peaks 1 h later, 200 a group at 15 cameras": (
        partial(two_peaks, size=200, shifts=(15, 15), cameras=15),
        SHIFT,
        NOT_BOTH_PEAKS,
    ),
    "Only dusk 2 h later, 70 a group": (partial(two_peaks, size=70, shifts=(0, 30)), AT_DUSK, NOT_DUSK_ALONE),
    "Only dusk 2 h later, 25 a group": (partial(two_peaks, size=25, shifts=(0, 30)), AT_DUSK, NOT_DUSK_ALONE),
    "Only dusk 2 h later, 200 a group at 15 cameras": (
        partial(two_peaks, size=200, shifts=(0, 30), cameras=15),
        AT_DUSK,
        NOT_DUSK_ALONE,
    ),
    "Two sites, both +35°, 20 a group at each": (
        partial(sites, size=20, shifts=(35, 35)),
        SHIFT,
        NOT_A_SHIFT,
    ),
    "Five sites, all +35°, 6 a group at each": (partial(sites, size=6, shifts=(35,) * 5), SHIFT, NOT_A_SHIFT),
    "Two sites, +35° and −35°, 20 a group at each": (
        partial(sites, size=20, shifts=(35, -35)),
        VARIES,
        "On average",
    ),
    "Two sites, +50° and 0°, 20 a group at each": (
        partial(sites, size=20, shifts=(50, 0)),
        VARIES,
        "On average|In “site 1”, “b”",
    ),
    "A shift of 30° beside a trend, 30 a group": (
        partial(with_a_trend, size=30, shifts=(30,)),
        SHIFT,
        NOT_A_SHIFT,
    ),
    "The same at two sites, where opposite groups are warmer": (
        partial(with_a_trend, size=30, shifts=(30, 30)),
        SHIFT,
        NOT_A_SHIFT,
    ),
}


def dawn_and_dusk(rng, size):
    return around(rng, rng.choice((90, 270), size), 12, size)


ONE_SAMPLE = {
    "One peak, κ = 1, 50 records": (
        partial(one_day, size=50, draw=lambda rng, size: around(rng, 0, 1, size)),
        "concentrated around",
        PEAKS,
    ),
    "Evenly active for 12 h, 100 records": (
        partial(one_day, size=100, draw=lambda rng, size: rng.uniform(0, 180, size)),
        "concentrated around",
        PEAKS,
    ),
    "Dawn and dusk, 300 records at 20 cameras": (
        partial(one_day, size=300, draw=dawn_and_dusk, cameras=20),
        "two peaks",
        any_of(MORE_PEAKS, "concentrated around"),
    ),
    "Dawn and dusk, 20 records": (
        partial(one_day, size=20, draw=dawn_and_dusk),
        "two peaks",
        any_of(MORE_PEAKS, "concentrated around"),
    ),
}


def shares(name, studies):
    """The share of studies that find something, and the shares of those that say what is true or false."""
    draw, true, false = (DIFFERENCES | ONE_SAMPLE)[name]
    rng = np.random.default_rng(list(name.encode()))
    sentences = []
    for _ in range(studies):
        findings = unless_refused(lambda: draw(rng))
        if not findings or findings.standing != "differ":
            continue
        if name in ONE_SAMPLE:
            sentences.append(finding(findings.samples[0], findings))
        else:
            sentences.append(how_they_differ(findings))
    is_false = np.array([bool(re.search(false, sentence)) for sentence in sentences], dtype=bool)
    is_true = np.array([bool(re.search(true, sentence)) for sentence in sentences], dtype=bool)
    return len(sentences) / studies, np.mean(is_true & ~is_false), np.mean(is_false)


def row(name, studies):
    return row_of_shares(name, shares=shares(name, studies), digits=2)


if __name__ == "__main__":
    print_header("The truth", "Found", "Named truly", "Something false")
    print_lines(partial(row, studies=studies_wanted(1000)), DIFFERENCES | ONE_SAMPLE, use_few_relabellings)
