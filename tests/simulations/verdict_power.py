"""Prints the verdict's power table of method.md.

Each design returns two samples of degrees, and the other arguments of `compare`.
"""

from functools import partial

import numpy as np

from circruns import compare
from tests.simulations.running import (
    avoid_long_calculations,
    print_header,
    print_lines,
    row_of_shares,
    studies_wanted,
)


def scatter(rng, kappa, size):
    return np.degrees(rng.vonmises(0, kappa, size))


def rows(rng, kappas, shift=0, peaks=1):
    first, second = (scatter(rng, kappa, 20) + 360 / peaks * rng.integers(peaks, size=20) for kappa in kappas)
    return [first, second + shift], {}


def animals(rng, count, records, shift):
    ids = [np.repeat(np.arange(count), rng.choice(records, count)) for _ in range(2)]
    first, second = (scatter(rng, 2, count)[id_of] + scatter(rng, 8, len(id_of)) for id_of in ids)
    return [first, second + shift], {"individuals": [ids[0], ids[1] + count]}


def pairs(rng, count, turn=0, habit=0, after=8):
    """`habit` is the concentration of the animals' own headings."""
    headings = scatter(rng, habit, count)
    first = headings + scatter(rng, 8, count)
    second = headings + turn + scatter(rng, after, count)
    return [first, second], {"individuals": [np.arange(count)] * 2}


def sites(rng, shifts):
    means = np.repeat(50 * np.arange(len(shifts)), 20)
    first, second = (means + scatter(rng, 4, len(means)) for _ in range(2))
    return [first, second + np.repeat(shifts, 20)], {"within": [means] * 2}


CASES = {
    "None, κ = 2 (false alarms)": partial(rows, kappas=(2, 2)),
    "A shift of 45°, κ = 2": partial(rows, kappas=(2, 2), shift=45),
    "Spread, κ = 4 v 1": partial(rows, kappas=(4, 1)),
    "An axis turned by 30°, κ = 6": partial(rows, kappas=(6, 6), shift=30, peaks=2),
    "Three peaks turned by 30°, κ = 15": partial(rows, kappas=(15, 15), shift=30, peaks=3),
    "10 v 10 animals with 1 to 80 records, 60° apart": partial(
        animals, count=10, records=range(1, 81), shift=60
    ),
    "The same, most with few records": partial(animals, count=10, records=(1, 2, 5, 10, 80), shift=60),
    "4 v 4 animals with 10 records, 120° apart": partial(animals, count=4, records=[10], shift=120),
    "15 pairs that turn by 30°": partial(pairs, count=15, turn=30),
    "15 pairs that lose a common direction": partial(pairs, count=15, habit=8, after=0),
    "15 pairs that reverse": partial(pairs, count=15, turn=180),
    "7 pairs that turn by 45°": partial(pairs, count=7, turn=45),
    "None, within two sites, κ = 4 (false alarms)": partial(sites, shifts=(0, 0)),
    "+25° at both sites": partial(sites, shifts=(25, 25)),
    "+35° at one site and −35° at the other": partial(sites, shifts=(35, -35)),
}


def row(name, studies):
    rng = np.random.default_rng(list(CASES).index(name))
    verdicts = []
    for _ in range(studies):
        samples, design = CASES[name](rng)
        rounded = [np.round(sample / 5) * 5 for sample in samples]
        verdicts.append([compare(rounded, **design, test=test).differ for test in ("combined", "runs", "u2")])
    return row_of_shares(name, shares=np.mean(verdicts, axis=0), digits=2)


if __name__ == "__main__":
    print_header("Difference", "Verdict", "Runs test alone", "U² alone")
    print_lines(partial(row, studies=studies_wanted(2000)), CASES, avoid_long_calculations)
