"""The verdict, for Python."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from circruns.analysis.battery import Battery
from circruns.analysis.judgement import Judgement
from circruns.analysis.verdict import Verdict, judge
from circruns.errors import InputError
from circruns.recipe import TEST_NAMES, Recipe
from circruns.reporting.words.verdict import verdict_text
from circruns.stats.runs.group_tests import GroupsResult
from circruns.stats.runs.runs_test import RunsResult
from circruns.stats.validation import check_levels, check_option, check_samples


@dataclass(frozen=True, kw_only=True)
class Comparison(Verdict):
    text: str
    runs: RunsResult | GroupsResult


def compare(
    samples: Sequence[ArrayLike] | Mapping[Any, ArrayLike],
    *,
    period: float = 360.0,
    individuals: Sequence[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    within: Sequence[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    test: str = "combined",
) -> Comparison:
    """Decide whether two or more samples on a circle differ, as the dashboard does.

    Several looks are taken at the same relabellings: the runs, the mean direction, the axis and, with
    individuals in several samples, their turns. p allows for taking the best of them.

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
    samples = list(samples) if isinstance(samples, Iterator) else samples
    checked = check_samples(samples, period, individuals)
    battery = Battery.of(*checked, None if within is None else check_levels(samples, within))
    if within is not None and all(level.groups < 2 for level in battery.of_levels(test, Recipe.level)):
        raise InputError(
            "No level holds more than one sample, so nothing can be compared within. Leave it out."
        )
    verdict = judge(battery, Recipe(test=test))
    runs = battery.runs() if battery.is_two else battery.group_runs
    unit = "individual" if battery.by_set and battery.has_ids else None
    text = verdict_text(Judgement(verdict, battery.sets.individuals, unit))
    return Comparison(**vars(verdict), text=text, runs=runs)
