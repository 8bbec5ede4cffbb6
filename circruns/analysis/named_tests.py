"""The tests that a reader may know by name: those that can decide a verdict, and their companions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from circruns.analysis.sample_tests import SampleTests
from circruns.errors import InputError
from circruns.literature import (
    ASANO,
    BATSCHELET,
    FISHER,
    KUIPER,
    WATSON_TWO_SAMPLES,
    WATSON_WILLIAMS,
    WHEELER,
    Publication,
)
from circruns.recipe import Recipe
from circruns.stats.classical import companions
from circruns.stats.classical.watson_williams import watson_williams
from circruns.stats.pvalues import PValue, TestResult
from circruns.stats.runs.distributions import lower_tail

SECTOR_START = "It depends on where the sectors begin; here the first is centred on zero."
WITHHELD = "Withheld: it would count all records as independent, and pool them."


@dataclass(frozen=True, kw_only=True)
class DecidingTest:
    """`result` is None where it cannot be run. No data of the same sizes give a p below its `smallest`.

    `label` offers it on the page, and `called` names it beside its p. In a paper `method` follows "We used",
    with {each} for an individual, and `symbol` names its statistic. A test that `takes_looks` has theirs.
    """

    name: str
    result: Callable[[SampleTests, Recipe], PValue | None]
    smallest: Callable[[SampleTests, Recipe], float]
    takes_looks: bool = False
    needs_pairs: bool = False
    label: str
    called: str
    method: str
    symbol: str = ""


def _runs(tests: SampleTests, recipe: Recipe) -> PValue:
    return tests.runs(recipe.null, recipe.ties) if tests.is_two else tests.group_runs


def _smallest_of_runs(tests: SampleTests, recipe: Recipe) -> float:
    if tests.is_ordinary:
        return lower_tail(2, tests.blocks.n1, tests.blocks.n2, recipe.null).pvalue
    return tests.smallest_pvalue(by_ranks=True)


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
            result=lambda tests, _: tests.looks,
            smallest=lambda tests, _: tests.smallest_pvalue(by_ranks=False),
            takes_looks=True,
            label="Combined test, for any difference",
            called="the combined test",
            method="a combined test",
        ),
        RUNS_TEST,
        DecidingTest(
            name="u2",
            result=lambda tests, _: tests.u2,
            smallest=lambda tests, _: tests.smallest_pvalue(by_ranks=True),
            label="Watson’s U²",
            called="Watson’s U²",
            method=f"Watson’s U² test ({WATSON_TWO_SAMPLES})",
            symbol="U²",
        ),
        DecidingTest(
            name="turn",
            result=lambda tests, _: tests.turn,
            smallest=lambda tests, _: 2.0 ** (1 - tests.turn.pairs) if tests.turn else 1.0,
            needs_pairs=True,
            label="Turn test",
            called="the turn test",
            method=f"a turn test, which flips the signs of the sines of each {{each}}’s change ({FISHER}) "
            "and cannot detect a reversal",
        ),
    )
}


@dataclass(frozen=True)
class Companion:
    """`result` is None where the test is undefined or withheld. The `remark` says why, or qualifies it.

    A result whose assumptions fail is kept for programs, but `is_sound` is then false.
    """

    name: str
    symbol: str
    detects: str
    reference: Publication
    result: TestResult | None = None
    remark: str = ""
    is_sound: bool = True


U2 = Companion("Watson’s U²", "U²", "Any difference; strong on shifts and spread", WATSON_TWO_SAMPLES)
KUIPER_TEST = Companion("Kuiper", "V", "One arc where a sample is in excess", KUIPER)
WHEELER_TEST = Companion(
    "Mardia-Watson-Wheeler", "W", "A shift or unequal spread, with one peak each", WHEELER
)
RANK_SUM = Companion("Batschelet’s rank sum", "U", "A shift to one side", BATSCHELET)
CHI_SQUARE = Companion("χ²", "χ²", "Any difference in how the sectors are filled", BATSCHELET)
WILLIAMS = Companion(
    "Watson-Williams", "F", "A different mean, if both samples are tight and equally so", WATSON_WILLIAMS
)
RANK_TESTS = {
    KUIPER_TEST: companions.kuiper,
    WHEELER_TEST: companions.watson_wheeler,
    RANK_SUM: companions.rank_sum,
}


class Companions:
    def __init__(self, tests: SampleTests) -> None:
        self._tests = tests
        self._chi_square: dict[int, TestResult] = {}

    def listed(self, sectors: int) -> list[Companion]:
        u2 = replace(U2, result=self._tests.u2)
        chi_square = replace(CHI_SQUARE, name=f"χ² on {sectors} sectors")
        if self._tests.by_cluster:
            return [u2, *(replace(test, remark=WITHHELD) for test in (*RANK_TESTS, chi_square, WILLIAMS))]
        if sectors not in self._chi_square:
            self._chi_square[sectors] = companions.chi_square(self._tests.blocks, sectors)
        chi_square = replace(chi_square, result=self._chi_square[sectors], remark=SECTOR_START)
        return [u2, *self._rank_tests, chi_square, self._watson_williams]

    @cached_property
    def _rank_tests(self) -> list[Companion]:
        return [replace(test, result=run(self._tests.blocks)) for test, run in RANK_TESTS.items()]

    @cached_property
    def _watson_williams(self) -> Companion:
        try:
            result = watson_williams(self._tests.blocks)
        except InputError as error:
            return replace(WILLIAMS, remark=str(error))
        return replace(
            WILLIAMS, result=result, remark=" ".join(result.warnings), is_sound=not result.warnings
        )
