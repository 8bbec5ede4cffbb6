"""Every pair of a dataset's groups."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

from circruns.analysis.comparison import Comparison, Settings
from circruns.analysis.design import Design
from circruns.doubts import Doubt
from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.stats.pvalues import CERTAIN, PValue, TestResult, holm
from circruns.stats.runs import RunsResult

MOST_GROUPS = 24


@dataclass(frozen=True)
class Pair:
    """`adjusted` is Holm's adjustment of the runs test. That of the conclusion decides."""

    names: tuple[str, str]
    runs: RunsResult
    second_opinion: TestResult
    combined: PValue
    conclusion: PValue
    doubts: list[Doubt]
    adjusted: PValue = CERTAIN
    combined_adjusted: PValue = CERTAIN


@dataclass(frozen=True)
class AllPairs:
    """`left_out` holds the reason for each group that could not be compared."""

    pairs: list[Pair]
    left_out: list[str]


def all_pairs(
    dataset: Dataset, design: Design, settings: Settings, progress: Callable[[float], object] = lambda _: None
) -> AllPairs:
    """Both tests for every pair of groups, with Holm's adjustment over all of them."""
    if len(dataset.names) > MOST_GROUPS:
        raise InputError(
            f"There are {len(dataset.names):,} groups, and all pairs can be compared for at most "
            f"{MOST_GROUPS}. Filter the rows down to the groups that matter."
        )
    every, pairs, left_out = list(combinations(dataset.names, 2)), [], []
    for done, names in enumerate(every):
        progress(done / len(every))
        try:
            two = Comparison(dataset, names, design)
        except InputError as error:
            left_out.append(str(error))
        else:
            pairs.append(
                Pair(
                    names,
                    two.runs(settings),
                    two.second_opinion,
                    two.combined(settings),
                    two.conclusion(settings),
                    two.doubts,
                )
            )
    by_runs, by_both = holm([pair.runs for pair in pairs]), holm([pair.conclusion for pair in pairs])
    return AllPairs(
        [
            replace(p, adjusted=r, combined_adjusted=b)
            for p, r, b in zip(pairs, by_runs, by_both, strict=True)
        ],
        list(dict.fromkeys(left_out)),
    )
