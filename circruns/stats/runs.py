"""The circular runs test."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from circruns.stats.blocks import Blocks, make_blocks
from circruns.stats.distributions import NULLS, lower_tail
from circruns.stats.orders import mean_runs, runs_bounds
from circruns.stats.pvalues import PValue
from circruns.stats.ties import averaged_pvalue
from circruns.stats.validation import check_option

TIE_RULES = ("average", "conservative")


@dataclass(frozen=True, kw_only=True)
class RunsResult(PValue):
    """`runs_min`, `runs_max` and `runs_mean` are taken over all orders of the tied observations."""

    n1: int
    n2: int
    runs_min: int
    runs_max: int
    runs_mean: float
    pvalue_min: float
    pvalue_max: float
    log10_pvalue_min: float
    log10_pvalue_max: float
    null: str
    ties: str


def runs_test(
    a: ArrayLike, b: ArrayLike, *, period: float = 360.0, null: str = "permutation", ties: str = "average"
) -> RunsResult:
    """Test whether two independent samples on a circle come from one distribution (Asano 1965).

    A run is an unbroken stretch of one sample. Few runs speak against the hypothesis, so
    p = P(R <= observed). `period` is the length of the circle; halve it for axial data. `null` is as in
    `runs_cdf`.

    Where the samples share values, the number of runs depends on their order. `ties="average"` tests the
    mean number of runs over all orders; `ties="conservative"` takes the order with the most runs.
    """
    check_option("null", null, NULLS)
    check_option("ties", ties, TIE_RULES)
    return runs_of_blocks(make_blocks(a, b, period), null, ties)


def runs_of_blocks(blocks: Blocks, null: str = "permutation", ties: str = "average") -> RunsResult:
    n1, n2 = blocks.n1, blocks.n2
    fewest, most = runs_bounds(blocks)
    highest = lower_tail(most, n1, n2, null)
    lowest = highest if fewest == most else lower_tail(fewest, n1, n2, null)
    settled = ties == "conservative" or fewest == most
    return RunsResult(
        **vars(highest if settled else averaged_pvalue(blocks, lowest, highest)),
        n1=n1,
        n2=n2,
        runs_min=fewest,
        runs_max=most,
        runs_mean=float(most) if fewest == most else mean_runs(blocks),
        pvalue_min=lowest.pvalue,
        pvalue_max=highest.pvalue,
        log10_pvalue_min=lowest.log10_pvalue,
        log10_pvalue_max=highest.log10_pvalue,
        null=null,
        ties=ties,
    )
