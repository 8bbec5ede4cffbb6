"""Prints the table of intervals in findings.md: how often each is given, and how often it then covers."""

import math
from functools import partial

import numpy as np
from scipy.special import i0, iv
from scipy.stats import vonmises

from tests.simulations.running import (
    print_header,
    print_lines,
    studies_wanted,
    table_row,
    use_few_relabellings,
)
from tests.simulations.studies import (
    HABIT,
    around,
    one_day,
    pairs,
    sites,
    two_groups,
    two_peaks,
    unless_refused,
    with_a_trend,
)

GRID = np.linspace(0, math.tau, 3600, endpoint=False)


def holds(shift, degrees):
    """Does the shift's interval hold the true one? None where no interval is given, as in all checks here."""
    if shift is None or not shift.has_interval:
        return None
    return abs(math.remainder(shift.estimate - degrees / 360, 1)) <= shift.margin


def mean(findings):
    group = findings.samples[0]
    return None if group.margin is None else abs(math.remainder(group.clear_mean, 1)) <= group.margin


def effect(degrees):
    return lambda findings: holds(findings.effect.shift, degrees)


def last_part(degrees):
    return lambda findings: holds(findings.effect.parts[-1].shift, degrees) if findings.effect.parts else None


def density(kappa, records):
    """The density on GRID of the records, which scatter about their animal's favourite if it has several."""
    if records == 1:
        return vonmises.pdf(GRID, kappa)
    orders = np.arange(1, 40)[:, None]
    lengths = iv(orders, kappa) / i0(kappa) * iv(orders, HABIT) / i0(HABIT)
    return (1 + 2 * (lengths * np.cos(orders * GRID)).sum(axis=0)) / math.tau


def overlap(size, shift, kappa=2, records=1):
    """A study of two groups, and the check of its interval against their true overlap."""
    first = density(kappa, records)
    true = round(math.tau * np.minimum(first, np.roll(first, 10 * shift)).mean(), 9)
    study = partial(two_groups, size=size, shift=shift, kappas=(kappa, kappa), records=records)
    return study, lambda findings: findings.overlap.interval[0] <= true <= findings.overlap.interval[1]


def activity(true):
    def covers(findings):
        [found] = findings.activities.values()
        return found.interval[0] <= true <= found.interval[1]

    return covers


def peak(findings):
    """Does the peak's interval hold midnight?"""
    [found] = findings.activities.values()
    if found.peak_interval is None:
        return None
    early, late = found.peak_interval
    return -early % 1 <= (late - early) % 1


def night(kappa, size, cameras=0):
    return partial(one_day, size=size, cameras=cameras, draw=lambda rng, size: around(rng, 0, kappa, size))


def evenly(hours, size, cameras=0):
    return partial(
        one_day, size=size, cameras=cameras, draw=lambda rng, size: rng.uniform(0, 15 * hours, size)
    )


def groups(size, kappa, records=1):
    return partial(two_groups, size=size, shift=60, kappas=(kappa, kappa), records=records)


def level_of(kappa):
    """The true activity level of a von Mises day."""
    return i0(kappa) / math.exp(kappa)


# For each interval and sample: how a study is drawn, and the check of its findings.
INTERVALS = {
    ("Mean", "20 records, κ = 2"): (groups(20, 2), mean),
    ("Mean", "8 records, κ = 1"): (groups(8, 1), mean),
    ("Mean", "20 records, κ = 0.5"): (groups(20, 0.5), mean),
    ("Mean", "8 animals, κ = 2"): (groups(8, 2, 5), mean),
    ("Mean", "8 animals, κ = 1"): (groups(8, 1, 5), mean),
    ("Mean", "20 animals, κ = 0.5"): (groups(20, 0.5, 5), mean),
    ("Shift", "20 records, κ = 2"): (groups(20, 2), effect(60)),
    ("Shift", "8 records, κ = 1"): (groups(8, 1), effect(60)),
    ("Shift", "20 records, κ = 0.5"): (groups(20, 0.5), effect(60)),
    ("Shift", "4 animals, κ = 4"): (groups(4, 4, 5), effect(60)),
    ("Shift", "6 animals, κ = 1"): (groups(6, 1, 5), effect(60)),
    ("Turn", "15 pairs, κ = 4"): (partial(pairs, size=15, turn=40, kappa=4), effect(40)),
    ("Turn", "4 pairs, κ = 4"): (partial(pairs, size=4, turn=40, kappa=4), effect(40)),
    ("Turn", "6 pairs, κ = 1"): (partial(pairs, size=6, turn=40, kappa=1), effect(40)),
    ("Turn", "20 pairs, κ = 0.5"): (partial(pairs, size=20, turn=40, kappa=0.5), effect(40)),
    ("Average of levels", "2 sites, 20 records, κ = 4"): (
        partial(sites, size=20, shifts=(35, 35)),
        effect(35),
    ),
    ("Average of levels", "6 sites, 3 records, κ = 4"): (
        partial(sites, size=3, shifts=(35,) * 6),
        effect(35),
    ),
    ("Average of levels", "4 sites, 8 records, κ = 1"): (
        partial(sites, size=8, shifts=(35,) * 4, kappa=1),
        effect(35),
    ),
    ("One level", "2 sites, 6 records, κ = 2"): (
        partial(sites, size=6, shifts=(35, 35), kappa=2),
        last_part(35),
    ),
    ("Average of bands", "15 records, κ = 8"): (partial(with_a_trend, size=15, shifts=(30,)), effect(30)),
    ("Average of bands", "30 records, κ = 2"): (
        partial(with_a_trend, size=30, shifts=(30,), kappa=2),
        effect(30),
    ),
    ("Average of bands", "150 records, κ = 8"): (partial(with_a_trend, size=150, shifts=(30,)), effect(30)),
    ("Average of peaks", "70 records"): (partial(two_peaks, size=70, shifts=(15, 15)), effect(15)),
    ("Average of peaks", "70 records, wide (κ = 4)"): (
        partial(two_peaks, size=70, shifts=(30, 30), kappa=4),
        effect(30),
    ),
    ("Average of peaks", "150 records, 6 cameras"): (
        partial(two_peaks, size=150, shifts=(15, 15), cameras=6),
        effect(15),
    ),
    ("One peak", "25 records"): (partial(two_peaks, size=25, shifts=(0, 30)), last_part(30)),
    ("One peak", "150 records, 6 cameras"): (
        partial(two_peaks, size=150, shifts=(0, 30), cameras=6),
        last_part(30),
    ),
    ("Overlap", "20 records, alike"): overlap(20, 0),
    ("Overlap", "20 records, 45° apart"): overlap(20, 45),
    ("Overlap", "100 records, 45° apart"): overlap(100, 45),
    ("Overlap", "20 records, 60° apart, κ = 8"): overlap(20, 60, 8),
    ("Overlap", "8 records, 90° apart, κ = 0.5"): overlap(8, 90, 0.5),
    ("Overlap", "40 animals with 1 v 6 records, alike"): overlap(40, 0, 0.5, (1, 6)),
    ("Overlap", "4 animals, 45° apart"): overlap(4, 45, records=10),
    ("Overlap", "8 animals, 90° apart, κ = 0.5"): overlap(8, 90, 0.5, 10),
    ("Activity level", "100 records, κ = 2"): (night(2, 100), activity(level_of(2))),
    ("Activity level", "10 records, κ = 2"): (night(2, 10), activity(level_of(2))),
    ("Activity level", "50 records, κ = 0.5"): (night(0.5, 50), activity(level_of(0.5))),
    ("Activity level", "100 records, 5 cameras, κ = 1"): (night(1, 100, 5), activity(level_of(1))),
    ("Activity level", "30 records, even for 12 h"): (evenly(12, 30), activity(0.5)),
    ("Activity level", "100 records, even for 12 h"): (evenly(12, 100), activity(0.5)),
    ("Activity level", "1,000 records, even for 12 h"): (evenly(12, 1000), activity(0.5)),
    ("Activity level", "200 records, 5 cameras, even for 12 h"): (evenly(12, 200, 5), activity(0.5)),
    ("Activity level", "100 records, even all day"): (evenly(24, 100), activity(1)),
    ("Peak of activity", "100 records, κ = 2"): (night(2, 100), peak),
    ("Peak of activity", "10 records, κ = 2"): (night(2, 10), peak),
    ("Peak of activity", "50 records, κ = 0.5"): (night(0.5, 50), peak),
    ("Peak of activity", "100 records, 5 cameras, κ = 1"): (night(1, 100, 5), peak),
}


def row(name, studies):
    draw, covers = INTERVALS[name]
    rng = np.random.default_rng(list("".join(name).encode()))
    checks = [unless_refused(lambda: covers(draw(rng))) for _ in range(studies)]
    given = [check for check in checks if check is not None]
    covered = f"{np.mean(given):.2f}" if given else "–"
    return table_row(*name, f"{len(given) / studies:.2f}", covered)


if __name__ == "__main__":
    print_header("Interval", "Each sample", "Given", "Covers")
    # The verdict's p changes no interval.
    print_lines(partial(row, studies=studies_wanted(1000)), INTERVALS, use_few_relabellings)
