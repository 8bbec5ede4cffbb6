"""Prints the false-alarm table of method.md.

Each simulated study has no true difference. It is written as a file and read as a user's would be. A design
returns the lines of that file.
"""

from datetime import datetime, timedelta
from functools import partial

import numpy as np

from circruns.analysis.answering import analyse
from circruns.doubts import Advice
from circruns.reading.reader import read
from circruns.reading.unit_doubt import unit_doubt
from circruns.recipe import Recipe
from circruns.stats.pvalues import is_significant
from tests.simulations.running import (
    avoid_long_calculations,
    print_header,
    print_lines,
    row_of_shares,
    studies_wanted,
    table_row,
)
from tests.simulations.studies import unless_refused


def bearings(rng, kappa, size=None):
    return np.degrees(rng.vonmises(0, kappa, size))


def repeats(rng, counts, habit=8):
    """`counts` draws each animal's number of records. With a `habit` of 0, all records are independent."""
    rows = ["group,animal,bearing"]
    for group, group_counts in zip("ab", counts(rng), strict=True):
        for animal, count in enumerate(group_counts):
            values = bearings(rng, 1) + bearings(rng, habit, count) if habit else bearings(rng, 1, count)
            rows += [f"{group},{group}{animal},{value % 360:.0f}" for value in values]
    return rows


def sheet_of_pairs(rng, birds=20):
    values = (bearings(rng, 1, (birds, 1)) + bearings(rng, 8, (birds, 2))) % 360
    return ["bird,before,after", *(f"{bird + 1},{a:.0f},{b:.0f}" for bird, (a, b) in enumerate(values))]


def repeated_pairs(rng, second):
    favourites = bearings(rng, 1, 20)
    rows = ["group,animal,bearing"]
    for group, animals in (("a", range(12)), ("b", second)):
        for animal in animals:
            values = favourites[animal] + bearings(rng, 4) + bearings(rng, 8, 5)
            rows += [f"{group},K{animal},{value % 360:.0f}" for value in values]
    return rows


def bursts(rng, cameras):
    rows = ["species,timestamp,camera" if cameras else "species,timestamp"]
    for species in ("fox", "badger"):
        for _ in range(40):
            visit = datetime(2024, 3, 2) + timedelta(int(rng.integers(60)), hours=bearings(rng, 2) / 15)
            camera = f",C{rng.integers(cameras)}" if cameras else ""
            for seconds in np.cumsum(rng.exponential(40, rng.integers(1, 8))):
                rows.append(f"{species},{visit + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}{camera}")
    return rows


def rounded(rng, size, steps):
    rows = ["group,bearing"]
    for group, group_steps in zip("ab", steps, strict=True):
        step = rng.choice(group_steps, size)
        values = np.round((100 + bearings(rng, 2, size)) / step) * step % 360
        rows += [f"{group},{value:g}" for value in values]
    return rows


def sites(rng, shares, apart, names=("VVV", "WWW", "XXX", "YYY", "ZZZ")):
    """`shares` are those of the first group at each site."""
    rows = ["group,site,bearing"]
    size = 80 // len(shares)
    for site, share in enumerate(shares):
        for animal in range(size):
            group = "a" if animal < share * size else "b"
            value = apart * site + bearings(rng, 2)
            rows.append(f"{group},{names[site]},{value % 360:.0f}")
    return rows


def seasons(rng):
    rows = ["species,timestamp"]
    for species, month, sunset in (("fox", 2, 17.3), ("badger", 4, 19.3)):
        for _ in range(40):
            moment = datetime(2024, month, 1) + timedelta(
                int(rng.integers(28)), hours=sunset + bearings(rng, 4) / 15
            )
            rows.append(f"{species},{moment:%Y-%m-%d %H:%M:%S}")
    return rows


def cages(rng):
    rows = ["group,cage,fish,bearing"]
    for cage, habit in enumerate(bearings(rng, 4, 12)):
        group = "ab"[cage // 6]
        for fish, favourite in enumerate(habit + bearings(rng, 4, 4)):
            values = favourite + bearings(rng, 8, 3)
            rows += [f"{group},C{cage},F{cage}-{fish},{value % 360:.0f}" for value in values]
    return rows


def tracks(rng):
    headings = rng.uniform(0, 360, (2, 1)) + np.cumsum(bearings(rng, 8, (2, 50)), axis=1)
    rows = ["group,bearing"]
    for group, track in zip("ab", headings, strict=True):
        rows += [f"{group},{value % 360:.0f}" for value in track]
    return rows


def flocks(rng, step=1):
    values = np.round((100 + bearings(rng, 2, 40)) / step) * step % 360
    rows = [f"{'ab'[row // 20]},{value:g},{rng.integers(2, 15)}" for row, value in enumerate(values)]
    return ["group,bearing,count", *rows]


def visited_sites(rng, counts=(5, 1), habit=20):
    """Each bird uses two sites. One sex has `counts` of records at them, and the other the reverse."""
    rows = ["sex,bird,site,bearing"]
    for sex, site_counts in (("female", counts), ("male", counts[::-1])):
        for bird, favourite in enumerate(bearings(rng, habit, 10)):
            for site, mean, count in zip(("Ridge", "Marsh"), (100, 160), site_counts, strict=True):
                values = mean + favourite + bearings(rng, 8, count)
                rows += [f"{sex},{sex[0]}{bird},{site},{value % 360:.0f}" for value in values]
    return rows


def temperatures(rng, size=30, slope=25, apart=1.2, curve=0, shift=0):
    """The groups lie so many standard deviations `apart`, and each of those turns the bearing by `slope`."""
    is_second = np.arange(2 * size) >= size
    warmth = rng.normal(size=2 * size) + apart * is_second
    values = 100 + slope * warmth + curve * warmth**2 + shift * is_second + bearings(rng, 8, 2 * size)
    rows = zip(is_second.tolist(), 18 + 3 * warmth, values % 360, strict=True)
    return ["group,temperature,bearing", *(f"{'ab'[g]},{t:.1f},{value:.0f}" for g, t, value in rows)]


def dates(rng):
    """The bearing drifts by 1.5° a day, and one group was tested three weeks later."""
    days = np.append(rng.integers(0, 60, 40), rng.integers(21, 81, 40))
    values = (100 + 1.5 * days + bearings(rng, 8, 80)) % 360
    rows = ["group,date,bearing"]
    for group, day, value in zip("a" * 40 + "b" * 40, days, values, strict=True):
        rows.append(f"{group},{datetime(2024, 8, 1) + timedelta(int(day)):%Y-%m-%d},{value:.0f}")
    return rows


def harmless_measurements(rng):
    """Beside a true shift, or nothing could be overturned. The groups differ in two of the five."""
    is_second = np.arange(60) >= 30
    values = (100 + 40 * is_second + bearings(rng, 2, 60)) % 360
    spare = rng.normal(20, 3, (60, 5)) + np.outer(is_second, (3, 3, 0, 0, 0))
    rows = ["group,bearing,mass,length,temperature,speed,depth"]
    for group, value, measurements in zip("a" * 30 + "b" * 30, values, spare, strict=True):
        cells = ",".join(f"{number:.1f}" for number in measurements)
        rows.append(f"{group},{value:.0f},{cells}")
    return rows


def spare_column(rng, levels):
    values = np.append(bearings(rng, 2, 40), 40 + bearings(rng, 2, 40)) % 360
    names = rng.choice(["Ann", "Ben", "Cai", "Dev", "Eli"][:levels], 80)
    rows = ["group,observer,bearing"]
    for group, name, value in zip("a" * 40 + "b" * 40, names, values, strict=True):
        rows.append(f"{group},{name},{value:.0f}")
    return rows


# A design is seeded by its place here, so new ones go at the end.
DESIGNS = {
    "10 v 10 animals, 10 records each": partial(repeats, counts=lambda rng: np.full((2, 10), 10)),
    "10 v 10 animals, 1 to 15 records each": partial(
        repeats, counts=lambda rng: rng.integers(1, 16, (2, 10))
    ),
    "10 animals with 12 records v 10 with 3": partial(repeats, counts=lambda rng: ([12] * 10, [3] * 10)),
    "15 animals with 20 records v 5 with 2": partial(repeats, counts=lambda rng: ([20] * 15, [2] * 5)),
    "The same, but all records independent": partial(
        repeats, counts=lambda rng: ([20] * 15, [2] * 5), habit=0
    ),
    "10 animals with 12 records v 10 with 3, all independent": partial(
        repeats, counts=lambda rng: ([12] * 10, [3] * 10), habit=0
    ),
    "5 animals with 20 records v 15 with 2": partial(repeats, counts=lambda rng: ([20] * 5, [2] * 15)),
    "20 birds, before and after": sheet_of_pairs,
    "12 animals in both groups, 5 records in each": partial(repeated_pairs, second=range(12)),
    "The same, but only 6 of the 12 in both": partial(repeated_pairs, second=range(6, 18)),
    "40 v 40 visits of 1 to 7 photos": partial(bursts, cameras=0),
    "The same, at 12 cameras": partial(bursts, cameras=12),
}
UNEQUAL = {
    "10° v 1°": ([10], [1]),
    "10° v 5°": ([10], [5]),
    "16 v 8 points": ([22.5], [45]),
    "Half on 10° v 1°": ([10, 1], [1]),
}
ALIKE = {
    "1°": ([1], [1]),
    "5°": ([5], [5]),
    "10°": ([10], [10]),
    "16 points": ([22.5], [22.5]),
    "half on 10°": ([10, 1], [10, 1]),
}
SIZES = (20, 50, 100)
DESIGNS |= {
    f"{name}, n = {size}": partial(rounded, size=size, steps=steps)
    for name, steps in UNEQUAL.items()
    for size in SIZES
}
DESIGNS |= {
    "20 v 20 independent records, to 5°": partial(rounded, size=20, steps=ALIKE["5°"]),
    "4 v 4 animals, 10 records each": partial(repeats, counts=lambda rng: np.full((2, 4), 10)),
    "7 birds, before and after": partial(sheet_of_pairs, birds=7),
    "Two sites 60° apart, one with three quarters of a group": partial(sites, shares=(0.75, 0.25), apart=60),
    "The same, with five eighths": partial(sites, shares=(0.625, 0.375), apart=60),
    "Five unevenly shared sites, 20° apart": partial(sites, shares=(0.8, 0.7, 0.5, 0.3, 0.2), apart=20),
    "Two species out at dusk, recorded two months apart": seasons,
    "6 v 6 cages of 4 fish, 3 records each": cages,
    "The 50 steps of one track in each group": tracks,
    "20 v 20 flocks of 2 to 14": flocks,
    "The same, read to 10°": partial(flocks, step=10),
    "Two sites 90° apart, named north and south, one with four fifths of a group": partial(
        sites, shares=(0.8, 0.2), apart=90, names=("north", "south")
    ),
    "10 v 10 birds at two sites 60° apart, with 5 and 1 records v 1 and 5": visited_sites,
    "The same, with 4 and 2 v 2 and 4": partial(visited_sites, counts=(4, 2)),
    "30 v 30 that differ in temperature, which turns the bearing": temperatures,
    "The same, with a curved trend": partial(temperatures, slope=5, curve=12),
    "40 v 40 tested three weeks apart, while the bearing drifts": dates,
    "15 v 15, with a weak trend in temperature": partial(temperatures, size=15, slope=12),
}
ALLOWED_FOR = {
    "A straight trend, 12 a group": partial(temperatures, size=12),
    "A straight trend, 30 a group": temperatures,
    "A straight trend, 150 a group": partial(temperatures, size=150),
    "A curved trend, 30 a group": partial(temperatures, slope=5, curve=12),
    "A curved trend, 150 a group": partial(temperatures, size=150, slope=5, curve=12),
    "A drift with the date, 40 a group": dates,
    "A straight trend and a true shift of 30°, 30 a group": partial(temperatures, shift=30),
}
HALF_CIRCLES = {
    "Directions, two tight groups at 40° and 140°": lambda rng: rng.normal([[40], [140]], 15, (2, 20)) % 360,
    "Directions, both around 90°, with a deviation of 40°": lambda rng: rng.normal(90, 40, (2, 20)) % 360,
    "Axes, evenly spread": lambda rng: rng.uniform(0, 180, (2, 20)),
    "Axes around 0° and 60°, with a deviation of 20°": lambda rng: rng.normal([[0], [60]], 20, (2, 20)) % 180,
}


def dataset_of(rows):
    """Read the lines, with the roles of the columns settled by their headers."""
    header = rows[0].split(",")
    recipe = Recipe(
        header_row=1,
        unit="hours" if "timestamp" in header else "degrees",
        values="bearing" if "bearing" in header else None,
        group=None if header[0] == "bird" else header[0],
        count="count" if "count" in header else None,
    )
    return read("\n".join(rows).encode(), recipe)


def alarms(name, studies):
    rng = np.random.default_rng(list(DESIGNS).index(name))
    are_alarms = []
    for _ in range(studies):
        dataset = dataset_of(DESIGNS[name](rng))
        ignored = analyse(dataset, Recipe())
        answered = analyse(dataset, Recipe(recommended=True))
        # The guesses about pairs and axes are what these studies' owners would say. That of a tally is not.
        is_open = answered.doubts or any(
            doubt.kind == "flocks" and not doubt.has_recommendation for doubt in answered.answered
        )
        are_alarms.append(
            [
                is_significant(ignored.runs.pvalue, 0.05),
                is_significant(answered.runs.pvalue, 0.05) and not is_open,
                bool(answered.verdict.differ) and not is_open,
            ]
        )
    return row_of_shares(name, shares=np.mean(are_alarms, axis=0), digits=3)


def needless_rounding(name, studies):
    rng = np.random.default_rng(list(ALIKE).index(name))
    shares = []
    for size in SIZES:
        datasets = (dataset_of(rounded(rng, size, ALIKE[name])) for _ in range(studies))
        share = np.mean([bool(analyse(dataset, Recipe()).doubts) for dataset in datasets])
        shares.append(f"{share:.3f}")
    return f"Needless doubts, both {name}, n = {SIZES}: {', '.join(shares)}"


def axes(name, studies):
    rng = np.random.default_rng(list(HALF_CIRCLES).index(name))
    advice = []
    for _ in range(studies):
        samples = zip("ab", HALF_CIRCLES[name](rng), strict=True)
        rows = [f"{group},{value:.1f}" for group, values in samples for value in values]
        doubt = unit_doubt(dataset_of(["group,bearing", *rows]))
        advice.append(doubt.advice if doubt else None)
    shares = [advice.count(kind) / studies for kind in (Advice.SAFE, Advice.GUESS, None)]
    return row_of_shares(name, shares=shares, digits=3)


def needless_factor(levels, studies):
    rng = np.random.default_rng(levels)
    outcomes = (analyse(dataset_of(spare_column(rng, levels)), Recipe()) for _ in range(studies))
    share = np.mean([any(doubt.kind != "rounding" for doubt in outcome.doubts) for outcome in outcomes])
    return f"Needless doubts, a spare column of {levels} levels: {share:.3f}"


def needless_measurement(seed, studies):
    rng = np.random.default_rng(seed)
    outcomes = [analyse(dataset_of(harmless_measurements(rng)), Recipe(round="0")) for _ in range(studies)]
    doubts = np.mean([any(doubt.kind == "measurement" for doubt in outcome.doubts) for outcome in outcomes])
    remarks = np.mean([outcome.suspect is not None for outcome in outcomes])
    return f"Five harmless measurements: needless doubts {doubts:.3f}, remarks {remarks:.3f}"


def allowed_for(name, studies):
    rng = np.random.default_rng(list(ALLOWED_FOR).index(name))
    verdicts = []
    for _ in range(studies):
        rows = ALLOWED_FOR[name](rng)
        recipe = Recipe(allow_for=rows[0].split(",")[1])
        if outcome := unless_refused(partial(analyse, dataset_of(rows), recipe)):
            verdicts.append(is_significant(outcome.verdict.pvalue, 0.05))
    return table_row(name, f"{len(verdicts) / studies:.2f}", f"{np.mean(verdicts):.3f}")


TABLES = {
    alarms: DESIGNS,
    needless_rounding: ALIKE,
    axes: HALF_CIRCLES,
    needless_factor: (2, 5),
    needless_measurement: (0,),
    allowed_for: ALLOWED_FOR,
}

if __name__ == "__main__":
    print_header("Study", "Runs test, doubts ignored", "Runs test, answered", "Verdict, answered")
    for line_for, cases in TABLES.items():
        print_lines(partial(line_for, studies=studies_wanted(1000)), cases, avoid_long_calculations)
