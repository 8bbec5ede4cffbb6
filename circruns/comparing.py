"""The verdict, for Python."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circruns.analysis.judgement import Judgement
from circruns.analysis.sample_tests import SampleTests, renumbered
from circruns.analysis.verdict import Verdict, judge
from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.recipe import TEST_NAMES, Recipe
from circruns.reporting.words.verdict import verdict_text
from circruns.stats.describing.bands import LEAST_MEASURED_SHARE, bands_of, has_measurement
from circruns.stats.describing.diagnostics import spans_levels
from circruns.stats.runs.runs_test import GroupsResult, RunsResult
from circruns.stats.validation import check_levels, check_measurements, check_option, check_samples
from circruns.wording import counted


@dataclass(frozen=True, kw_only=True)
class Comparison(Verdict):
    """The verdict, with its wording as `text` and the runs test that stands beside it."""

    text: str
    runs: RunsResult | GroupsResult


def compare(
    samples: Sequence[ArrayLike] | Mapping[Any, ArrayLike],
    *,
    period: float = 360.0,
    individuals: Sequence[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    within: Sequence[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    allow_for: Sequence[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    test: str = "combined",
) -> Comparison:
    """Decide whether two or more samples on a circle differ, as the dashboard does.

    Several looks are taken at the same relabellings: the runs, the mean direction and the axis; the turns of
    individuals that are in several samples; and with `within`, each level's own difference. p allows
    for taking the best of them.

    Parameters
    ----------
    samples : sequence or mapping of array_like
        The values of each group.
    period : float
        The length of the circle; halve it for axial data.
    individuals : sequence or mapping of array_like, optional
        An id for each value of each sample, as in `runs_test`.
    within : sequence or mapping of array_like, optional
        The level of a second factor, such as the site, for each value of each sample. The samples are then
        compared within the levels. If individuals span levels, p is the smallest of the levels' own, after
        Holm's adjustment.
    allow_for : sequence or mapping of array_like, optional
        A measurement, such as the temperature or the date, for each value of each sample. Labels are then
        exchanged only within bands of about six values, or individuals, that are alike in it. Those with
        NaN are left out, and `text` counts them. It does not apply to pairs.
    test : {"combined", "runs", "u2", "turn"}
        One named test, chosen beforehand, can decide instead. "turn" needs two samples with pairs.

    Returns
    -------
    Comparison
        `pvalue` and its `method`; `differ` at the 5% level; the verdict as `text`; each look's adjusted p in
        `looks`, and the best as `look`; and the runs test as `runs`.

    References
    ----------
    Westfall, P. H. and Young, S. S. (1993). Resampling-Based Multiple Testing. Wiley.

    Landler, L., Ruxton, G. D. and Malkemper, E. P. (2022). Movement Ecology 10, 21.

    Examples
    --------
    Of the 252 ways to label ten places five and five, 2 set the means so far apart, and 10 give two runs.

    >>> result = compare([[340, 350, 0, 10, 20], [100, 120, 140, 160, 180]])
    >>> result.differ, result.look, round(result.pvalue * 252, 9), round(result.runs.pvalue * 252, 9)
    (True, 'direction', 2.0, 10.0)
    """
    check_option("test", test, list(TEST_NAMES))
    if isinstance(samples, Iterator):  # each check goes through the samples anew
        samples = list(samples)
    values, period, ids = check_samples(samples, period, individuals)
    level_of = None if within is None else check_levels(samples, within)

    if allow_for is None:
        tests = SampleTests.of(values, period, ids, level_of)
        left_out = 0
    else:
        measurements = check_measurements(samples, allow_for)
        tests, left_out = _tests_within_bands(values, period, ids, level_of, measurements)
    if within is not None and all(level.groups < 2 for level in tests.of_levels(test, Recipe.level)):
        raise InputError(
            "No level holds more than one sample, so nothing can be compared within. Leave it out."
        )

    verdict = judge(tests, Recipe(test=test))
    runs = tests.runs() if tests.is_two else tests.group_runs

    unit = "individual" if tests.by_cluster and tests.has_ids else None
    measurement = None if allow_for is None else "the measurement"
    text = verdict_text(Judgement(verdict, tests.clusters.individuals, unit, measurement=measurement))
    if left_out:
        text += f" {counted(left_out, unit or 'value')} with no measurement left out."
    return Comparison(**vars(verdict), text=text, runs=runs)


def _tests_within_bands(
    samples: list[Floats], period: float, ids: Ints | None, level_of: Ints | None, measurements: Floats
) -> tuple[SampleTests, int]:
    """Return the tests that relabel within bands, and the number of clusters left out as unmeasured.

    `ids`, `level_of` and `measurements` have an entry for each value, sample after sample.
    """
    groups = range(len(samples))
    group_of = np.repeat(groups, [len(sample) for sample in samples])
    if ids is not None and spans_levels(ids, group_of):
        raise InputError("allow_for does not apply where individuals are paired. Leave it out.")
    cluster_of = np.arange(len(group_of)) if ids is None else ids

    is_kept = has_measurement(measurements, cluster_of, level_of)
    if len(np.unique(group_of[is_kept])) < len(samples):
        raise InputError("One sample has no measurement at all. Give some, or leave allow_for out.")
    kept_cluster_of = np.unique(cluster_of[is_kept], return_inverse=True)[1]
    kept_level_of = renumbered(level_of, is_kept)
    left_out = int(cluster_of.max() - kept_cluster_of.max())
    if left_out > LEAST_MEASURED_SHARE * (cluster_of.max() + 1):
        raise InputError("Most of the measurements are missing (NaN). Give more, or leave allow_for out.")

    bands = bands_of(measurements[is_kept], kept_cluster_of, group_of[is_kept], kept_level_of)
    if np.ptp(bands.measured) == 0:
        raise InputError(
            "The measurement has only one value, so there is nothing to allow for. Leave it out."
        )
    if not bands.can_tell_apart:
        raise InputError(
            "Fewer than two bands of the measurement hold several samples, so it and the samples cannot be "
            "told apart. Leave allow_for out, and report that the two go together."
        )

    values = np.concatenate(samples)
    kept_samples = [values[is_kept & (group_of == group)] for group in groups]
    kept_ids = None if ids is None else kept_cluster_of
    tests = SampleTests.of(kept_samples, period, kept_ids, kept_level_of, bands.band_of)
    return tests, left_out
