"""All pairs of a camera survey's species, beside one pair and beside a run with one BLAS thread."""

import os
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmark.timing import at_most, command, processor_seconds, side_by_side

SPECIES, SEASONS, DAYS_IN_A_SEASON = 20, 6, 60
PEAK_HOURS = (1, 7, 12, 23)
BLAS_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def simulated_survey():
    """About 8,000 photos, with what makes a real survey slow.

    The species have from 2,500 photos down to 3, and a rare one has no large-sample tail to spare it the
    draws. Each keeps to some of the seasons. The spare columns and the dates are weighed for every pair.
    """
    rng = np.random.default_rng(0)
    sizes = np.geomspace(2500, 3, SPECIES).round().astype(int)
    return pd.concat([_photos(number, size, rng) for number, size in enumerate(sizes, 1)])


def _photos(species, size, rng):
    visits = size // 3 + 2
    seasons = rng.choice(SEASONS, visits, p=rng.dirichlet(np.full(SEASONS, 0.5)))
    days = 182 * seasons + rng.integers(DAYS_IN_A_SEASON, size=visits)
    own_shift = rng.normal(0, 1, SEASONS)  # hours, so that the seasons are unlike
    hours = rng.choice(PEAK_HOURS) + own_shift[seasons] + rng.vonmises(0, 1.5, visits) * 24 / (2 * np.pi)
    hours = hours.round(1) % 24
    from_noon = np.abs(hours - 12)
    dates = pd.Timestamp("2010-06-01") + pd.to_timedelta(days, unit="D")
    columns = {
        "survey": [f"Survey {season + 1}" for season in seasons],
        "species": f"species {species}",
        "latin name": f"Genus {chr(ord('a') + species)}ensis",
        "date": [f"{date.month}/{date.day}/{date.year}" for date in dates],
        "time": hours.round(1),
        "light": np.select([from_noon < 5.5, from_noon < 6.5], ["Day", "Twilight"], "Night"),
        "individuals": rng.geometric(0.7, visits),
    }
    visit_of_photo = np.sort(np.append(np.arange(visits), rng.integers(visits, size=size - visits)))
    return pd.DataFrame(columns).iloc[visit_of_photo]


def measure():
    unset = {name: value for name, value in os.environ.items() if name not in BLAS_VARIABLES}
    one_thread = unset | dict.fromkeys(BLAS_VARIABLES, "1")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "survey.csv")
        simulated_survey().to_csv(file, index=False)
        test = ("test", file, "--values=time", "--group=species", "--samples", "species 8", "species 5")
        one_pair = command(*test, environment=unset)
        all_pairs = command(*test, "--all-pairs", environment=unset)
        single_threaded = command(*test, "--all-pairs", environment=one_thread)

        every, one = side_by_side(all_pairs, one_pair)
        yield at_most("`circruns test --all-pairs`, a camera survey of 20 species", every, "one pair", one, 5)
        ours, single = side_by_side(all_pairs, single_threaded, clock=processor_seconds)
        yield at_most("The processor time of that", ours, "with one BLAS thread", single, 1.1)
