"""The circular runs test, for two samples and for any number of groups."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circruns.errors import InputError
from circruns.stats.blocks import Blocks, make_blocks
from circruns.stats.pvalues import CERTAIN, PValue, p_fields
from circruns.stats.relabelling.clusters import Clusters, make_clusters
from circruns.stats.relabelling.engine import Relabellings, Statistic
from circruns.stats.relabelling.statistics import few_runs, mean_runs_of
from circruns.stats.runs.distributions import NULLS, expected_runs, group_runs_tail, lower_tail
from circruns.stats.runs.orders import mean_runs, runs_bounds
from circruns.stats.runs.ties import ShareMethod, averaged_pvalue
from circruns.stats.validation import check_option, check_samples

TIE_RULES = ("average", "conservative")


@dataclass(frozen=True, kw_only=True)
class RunsResult(PValue):
    """`runs_min`, `runs_max` and `runs_mean` are taken over all orders of the tied observations.

    Their p-values, the paper's bounds, are None in a test by individual. `individuals` counts those in each
    sample, and is None if no ids were given.
    """

    n1: int
    n2: int
    runs_min: int
    runs_max: int
    runs_mean: float
    pvalue_min: float | None = None
    pvalue_max: float | None = None
    log10_pvalue_min: float | None = None
    log10_pvalue_max: float | None = None
    null: str = "permutation"
    ties: str = "average"
    individuals: tuple[int, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class GroupsResult(PValue):
    """`runs_mean` is the number of runs, averaged over the orders of tied values."""

    sizes: tuple[int, ...]
    runs_mean: float
    individuals: tuple[int, ...] | None = None


def runs_test(
    a: ArrayLike,
    b: ArrayLike,
    *,
    period: float = 360.0,
    null: str = "permutation",
    ties: str = "average",
    individuals: tuple[ArrayLike, ArrayLike] | None = None,
) -> RunsResult:
    """Test whether two independent samples on a circle come from one distribution.

    A run is an unbroken stretch of one sample. Few runs speak against the hypothesis: p = P(R <= observed).

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.
    null : {"permutation", "asano"}
        As in `runs_cdf`.
    ties : {"average", "conservative"}
        Where the samples share values, the number of runs depends on their order. "average" tests the mean
        over all orders. "conservative" takes the most runs, which leaves little power on rounded data.
    individuals : pair of array_like, optional
        An id for each value of `a` and of `b`, where animals were recorded more than once. An id in both
        samples is one individual. Each individual's records are relabelled together.

    Returns
    -------
    RunsResult
        `pvalue`, its `method`, and the runs as `runs_min`, `runs_mean` and `runs_max`.

    References
    ----------
    Asano, C. (1965). Annals of the Institute of Statistical Mathematics 17, 331-346.

    Examples
    --------
    Of the 252 ways to label ten places five and five, 10 give two runs.

    >>> result = runs_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180])
    >>> result.runs_max, round(result.pvalue * 252, 9)
    (2, 10.0)

    The same bearings from only two animals in each group show nothing.

    >>> ids = list("AAABB"), list("CCDDD")
    >>> runs_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180], individuals=ids).pvalue > 0.3
    True
    """
    check_option("null", null, NULLS)
    check_option("ties", ties, TIE_RULES)
    if individuals is None:
        return runs_of_blocks(make_blocks(a, b, period), null, ties)
    clusters = make_clusters(*check_samples((a, b), period, individuals))
    if clusters.is_by_row:
        return replace(runs_of_blocks(clusters.blocks, null, ties), individuals=clusters.individuals)
    if (null, ties) != ("permutation", "average"):
        raise InputError(
            "Asano's distribution and the conservative rule do not apply to repeated records. "
            "Leave out null and ties when you give individuals."
        )
    return runs_of_clusters(clusters, Relabellings(clusters).pvalue(few_runs))


def runs_test_groups(
    samples: Sequence[ArrayLike] | Mapping[Any, ArrayLike],
    period: float = 360.0,
    individuals: Sequence[ArrayLike] | None = None,
) -> GroupsResult:
    """Test whether two or more samples on a circle come from one distribution, by their runs.

    p is exact if no two samples share a value and they are not too large, or if the relabellings can be
    enumerated; otherwise it is sampled. Two samples get the p-value of `runs_test`.

    Parameters
    ----------
    samples : sequence or mapping of array_like
        The values of each group.
    period : float
        The length of the circle; halve it for axial data.
    individuals : sequence of array_like, optional
        An id for each value of each sample, as in `runs_test`.

    Returns
    -------
    GroupsResult
        `pvalue`, its `method`, `runs_mean` and the samples' `sizes`.

    References
    ----------
    Barton, D. E. and David, F. N. (1958). Biometrika 45, 572-578.

    Examples
    --------
    Of the 1,680 labellings of three groups of three, 18 have three runs.

    >>> result = runs_test_groups([[0, 10, 20], [120, 130, 140], [240, 250, 260]])
    >>> result.runs_mean, round(result.pvalue * 1680, 9)
    (3.0, 18.0)
    """
    checked, period, individual_of = check_samples(samples, period, individuals)
    if len(checked) == 2:
        a, b = checked
        ids = None if individual_of is None else (individual_of[: len(a)], individual_of[len(a) :])
        return as_groups_result(runs_test(a, b, period=period, individuals=ids))
    clusters = make_clusters(checked, period, individual_of)
    result = runs_of_groups(clusters, Relabellings(clusters).pvalue)
    if individual_of is None:
        return result
    return replace(result, individuals=clusters.individuals)


def runs_of_blocks(
    blocks: Blocks, null: str = "permutation", ties: str = "average", share: ShareMethod | None = None
) -> RunsResult:
    """Run the test on two samples of independent records. `share` can replace the usual method for ties."""
    fewest, most = runs_bounds(blocks)
    upper_bound = lower_tail(most, blocks.n1, blocks.n2, null)
    if fewest == most:
        runs_mean = float(most)
        p = lower_bound = upper_bound
    else:
        runs_mean = mean_runs(blocks)
        lower_bound = lower_tail(fewest, blocks.n1, blocks.n2, null)
        p = (
            upper_bound
            if ties == "conservative"
            else averaged_pvalue(blocks, lower_bound, upper_bound, share)
        )
    return RunsResult(
        **vars(p),
        n1=blocks.n1,
        n2=blocks.n2,
        runs_min=fewest,
        runs_max=most,
        runs_mean=runs_mean,
        pvalue_min=lower_bound.pvalue,
        pvalue_max=upper_bound.pvalue,
        log10_pvalue_min=lower_bound.log10_pvalue,
        log10_pvalue_max=upper_bound.log10_pvalue,
        null=null,
        ties=ties,
    )


def runs_of_clusters(clusters: Clusters, p: PValue) -> RunsResult:
    """Add the runs of two samples to the p that relabelling their clusters gave."""
    blocks = clusters.blocks
    fewest, most = runs_bounds(blocks)
    return RunsResult(
        **vars(p),
        n1=blocks.n1,
        n2=blocks.n2,
        runs_min=fewest,
        runs_max=most,
        runs_mean=float(most) if fewest == most else mean_runs(blocks),
        individuals=clusters.individuals,
    )


def runs_of_groups(clusters: Clusters, relabelled: Callable[[Statistic], PValue]) -> GroupsResult:
    """Run the test on three or more groups. Where no formula serves, `relabelled` gives a statistic's p."""
    group_of = clusters.labels[clusters.cluster_of]
    sizes = tuple(np.bincount(group_of).tolist())
    if len(clusters.fractions) == 1:
        return GroupsResult(**vars(CERTAIN), sizes=sizes, runs_mean=expected_runs(*sizes))

    score = mean_runs_of(clusters)
    runs_mean = float(score(clusters.labels[:, None])[0])
    p = None
    if clusters.is_by_row and not _groups_share_a_block(clusters):
        runs = round(runs_mean)  # every order has these runs, so their mean is whole but for rounding error
        runs_mean = float(runs)
        p = group_runs_tail(runs, sizes)
    if p is None:
        p = relabelled(few_runs)
    return GroupsResult(**vars(p), sizes=sizes, runs_mean=runs_mean)


def as_groups_result(result: RunsResult) -> GroupsResult:
    """Give the result for two samples the form of that for any number of groups."""
    return GroupsResult(
        **p_fields(result),
        sizes=(result.n1, result.n2),
        runs_mean=result.runs_mean,
        individuals=result.individuals,
    )


def _groups_share_a_block(clusters: Clusters) -> bool:
    group_of = clusters.labels[clusters.cluster_of]
    occupied_cells = np.unique(clusters.block_of * clusters.groups + group_of)  # of blocks by groups
    return len(occupied_cells) > len(clusters.fractions)
