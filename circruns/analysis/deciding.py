"""The tests that can decide a verdict. Each is declared here alone, with its calculation and its words."""

from collections.abc import Callable
from dataclasses import dataclass

from circruns.analysis.battery import Battery
from circruns.recipe import Recipe
from circruns.references import ASANO, FISHER, WATSON_TWO_SAMPLES
from circruns.stats.pvalues import PValue
from circruns.stats.runs.distributions import lower_tail


@dataclass(frozen=True, kw_only=True)
class DecidingTest:
    """`result` is None where it cannot be run. No data of the same sizes give a p below its `smallest`.

    `label` offers it on the page, and `called` names it beside its p. In a paper `method` follows "We used",
    with {each} for an individual, and `symbol` names its statistic. A test that `takes_looks` has theirs.
    """

    name: str
    result: Callable[[Battery, Recipe], PValue | None]
    smallest: Callable[[Battery, Recipe], float]
    takes_looks: bool = False
    needs_pairs: bool = False
    label: str
    called: str
    method: str
    symbol: str = ""


def _runs(battery: Battery, recipe: Recipe) -> PValue:
    return battery.runs(recipe.null, recipe.ties) if battery.is_two else battery.group_runs


def _smallest_of_runs(battery: Battery, recipe: Recipe) -> float:
    if battery.is_ordinary:
        return lower_tail(2, battery.blocks.n1, battery.blocks.n2, recipe.null).pvalue
    return battery.smallest_pvalue(by_ranks=True)


RUNS_TEST = DecidingTest(
    name="runs",
    result=_runs,
    smallest=_smallest_of_runs,
    label="Runs test",
    called="the runs test",
    method=f"the circular runs test ({ASANO})",
)
TESTS = {
    test.name: test
    for test in (
        DecidingTest(
            name="combined",
            result=lambda battery, _: battery.looks,
            smallest=lambda battery, _: battery.smallest_pvalue(by_ranks=False),
            takes_looks=True,
            label="Combined test, for any difference",
            called="the combined test",
            method="a combined test",
        ),
        RUNS_TEST,
        DecidingTest(
            name="u2",
            result=lambda battery, _: battery.u2,
            smallest=lambda battery, _: battery.smallest_pvalue(by_ranks=True),
            label="Watson’s U²",
            called="Watson’s U²",
            method=f"Watson’s U² test ({WATSON_TWO_SAMPLES})",
            symbol="U²",
        ),
        DecidingTest(
            name="turn",
            result=lambda battery, _: battery.turn,
            smallest=lambda battery, _: 2.0 ** (1 - battery.turn.pairs) if battery.turn else 1.0,
            needs_pairs=True,
            label="Turn test",
            called="the turn test",
            method=f"a turn test, which flips the signs of the sines of each {{each}}’s change ({FISHER}) "
            "and cannot detect a reversal",
        ),
    )
}
