"""Prints the verdict's power table of method.md."""

import sys
from functools import partial
from multiprocessing import Pool

import numpy as np

from circruns import compare
from circruns.stats.relabelling import engine
from circruns.stats.runs import ties

STUDIES = int(sys.argv[1]) if sys.argv[1:] else 2000
# For speed, p comes from 999 relabellings wherever an exact one would take long.
engine.DRAWS_FOR_TWO, engine.MOST_ENUMERATED, engine.MOST_BY_BLOCK = {}, 999, 999
ties.STATE_BUDGET = 10_000


def scatter(rng, kappa, size):
    return np.degrees(rng.vonmises(0, kappa, size))


def rows(rng, kappas, shift=0, peaks=1):
    first, second = (scatter(rng, kappa, 20) + 360 / peaks * rng.integers(peaks, size=20) for kappa in kappas)
    return [first, second + shift], None


def animals(rng, count, records, shift):
    ids = [np.repeat(np.arange(count), rng.choice(records, count)) for _ in range(2)]
    first, second = (scatter(rng, 2, count)[own] + scatter(rng, 8, len(own)) for own in ids)
    return [first, second + shift], [ids[0], ids[1] + count]


def pairs(rng, count, turn=0, habit=0, after=8):
    """`habit` is the concentration of the animals' own headings."""
    own = scatter(rng, habit, count)
    return [own + scatter(rng, 8, count), own + turn + scatter(rng, after, count)], [np.arange(count)] * 2


def sites(rng, shifts):
    """Their levels come third."""
    means = np.repeat(50 * np.arange(len(shifts)), 20)
    first, second = (means + scatter(rng, 4, len(means)) for _ in range(2))
    return [first, second + np.repeat(shifts, 20)], None, [means] * 2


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


def power(name):
    rng, found = np.random.default_rng(list(CASES).index(name)), np.zeros(3)
    for _ in range(STUDIES):
        samples, ids, *levels = CASES[name](rng)
        read = [np.round(sample / 5) * 5 for sample in samples]
        design = {"individuals": ids, "within": levels[0] if levels else None}
        found += [compare(read, **design, test=test).differ for test in ("combined", "runs", "u2")]
    return f"| {name} | {' | '.join(f'{share:.2f}' for share in found / STUDIES)} |"


if __name__ == "__main__":
    print("| Difference | Verdict | Runs test alone | U² alone |\n|---|---|---|---|")
    with Pool() as pool:
        for line in pool.imap(power, CASES):
            print(line, flush=True)
