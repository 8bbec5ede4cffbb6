"""Every pair of a dataset's groups."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

from circruns.analysis.comparison import Settings
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.stats.blocks import make_blocks
from circruns.stats.pvalues import PValue, holm
from circruns.stats.runs import RunsResult, runs_of_blocks

MOST_GROUPS = 24


@dataclass(frozen=True)
class Pair:
    names: tuple[str, str]
    runs: RunsResult
    adjusted: PValue


@dataclass(frozen=True)
class AllPairs:
    """`left_out` holds the reason for each group that could not be read."""

    pairs: list[Pair]
    left_out: list[str]


def all_pairs(
    dataset: Dataset, settings: Settings, progress: Callable[[float], object] = lambda _: None
) -> AllPairs:
    """The runs test for every pair of groups, with Holm's adjustment over all of them."""
    if len(dataset.names) > MOST_GROUPS:
        raise InputError(
            f"There are {len(dataset.names):,} groups, and all pairs can be compared for at most "
            f"{MOST_GROUPS}. Filter the rows down to the groups that matter."
        )
    samples, left_out = {}, []
    for name in dataset.names:
        try:
            samples[name] = dataset.values(name)
        except InputError as error:
            left_out.append(str(error))
    names, results = list(combinations(samples, 2)), []
    for done, (first, second) in enumerate(names):
        progress(done / len(names))
        blocks = make_blocks(samples[first], samples[second], dataset.scale.period)
        results.append(runs_of_blocks(blocks, settings.null, settings.ties))
    return AllPairs([Pair(*pair) for pair in zip(names, results, holm(results), strict=True)], left_out)
