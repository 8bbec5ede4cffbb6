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

FEWEST_RUNS = 2  # round a circle
SECTOR_START = "It depends on where the sectors begin; here the first is centred on zero."
WITHHELD = "Withheld: it would count all records as independent, and pool them."


# The tests that can decide


@dataclass(frozen=True, kw_only=True)
class DecidingTest:
    """A test on which the verdict can rest, with its words."""

    name: str  # as --test takes it; `recipe.TEST_NAMES` lists these in the same order
    result: Callable[[SampleTests, Recipe], PValue | None]  # None where it cannot be run
    smallest: Callable[[SampleTests, Recipe], float]  # the least p that any data of these sizes could give
    takes_looks: bool = False
    needs_pairs: bool = False
    label: str  # offers it on the page
    called: str  # names it beside its p
    method: str  # follows "We used" in a paper; {each} stands for an individual
    symbol: str = ""  # of its statistic, if a paper gives that


def _runs(tests: SampleTests, recipe: Recipe) -> PValue:
    return tests.runs(recipe.null, recipe.ties) if tests.is_two else tests.group_runs


def _smallest_of_runs(tests: SampleTests, recipe: Recipe) -> float:
    if tests.is_ordinary:
        return lower_tail(FEWEST_RUNS, tests.blocks.n1, tests.blocks.n2, recipe.null).pvalue
    return tests.smallest_pvalue(by_ranks=True)


def _smallest_of_turns(tests: SampleTests, _: Recipe) -> float:
    """Of the 2ⁿ ways to flip the signs of n turns, two put them all on one side."""
    return 2.0 ** (1 - tests.turn.pairs) if tests.turn else 1.0


COMBINED_TEST = DecidingTest(
    name="combined",
    result=lambda tests, _: tests.looks,
    smallest=lambda tests, _: tests.smallest_pvalue(by_ranks=False),
    takes_looks=True,
    label="Combined test, for any difference",
    called="the combined test",
    method="a combined test",
)
RUNS_TEST = DecidingTest(
    name="runs",
    result=_runs,
    smallest=_smallest_of_runs,
    label="Runs test",
    called="the runs test",
    method=f"the circular runs test ({ASANO})",
)
U2_TEST = DecidingTest(
    name="u2",
    result=lambda tests, _: tests.u2,
    smallest=lambda tests, _: tests.smallest_pvalue(by_ranks=True),
    label="Watson’s U²",
    called="Watson’s U²",
    method=f"Watson’s U² test ({WATSON_TWO_SAMPLES})",
    symbol="U²",
)
TURN_TEST = DecidingTest(
    name="turn",
    result=lambda tests, _: tests.turn,
    smallest=_smallest_of_turns,
    needs_pairs=True,
    label="Turn test",
    called="the turn test",
    method=f"a turn test, which flips the signs of the sines of each {{each}}’s change ({FISHER}) "
    "and cannot detect a reversal",
)
TESTS = {test.name: test for test in (COMBINED_TEST, RUNS_TEST, U2_TEST, TURN_TEST)}


# Their companions


@dataclass(frozen=True, kw_only=True)
class Companion:
    """A classical test of two samples that is shown beside the verdict, and decides nothing."""

    name: str
    symbol: str
    detects: str
    reference: Publication
    result: TestResult | None = None  # None where the test is undefined or withheld
    remark: str = ""  # says why there is no result, or qualifies it
    is_sound: bool = True  # if its assumptions fail, the result is kept only for programs


U2 = Companion(
    name="Watson’s U²",
    symbol="U²",
    detects="Any difference; strong on shifts and spread",
    reference=WATSON_TWO_SAMPLES,
)
KUIPER_TEST = Companion(
    name="Kuiper", symbol="V", detects="One arc where a sample is in excess", reference=KUIPER
)
WHEELER_TEST = Companion(
    name="Mardia-Watson-Wheeler",
    symbol="W",
    detects="A shift or unequal spread, with one peak each",
    reference=WHEELER,
)
RANK_SUM = Companion(
    name="Batschelet’s rank sum", symbol="U", detects="A shift to one side", reference=BATSCHELET
)
CHI_SQUARE = Companion(
    name="χ²", symbol="χ²", detects="Any difference in how the sectors are filled", reference=BATSCHELET
)
WILLIAMS = Companion(
    name="Watson-Williams",
    symbol="F",
    detects="A different mean, if both samples are tight and equally so",
    reference=WATSON_WILLIAMS,
)
# The companions that need nothing but the two samples' blocks, each with the function that runs it
RANK_TESTS = {
    KUIPER_TEST: companions.kuiper,
    WHEELER_TEST: companions.watson_wheeler,
    RANK_SUM: companions.rank_sum,
}


class Companions:
    """Runs the companions of two samples, each once and only when they are listed."""

    def __init__(self, tests: SampleTests) -> None:
        self._tests = tests
        self._chi_squares: dict[int, TestResult] = {}

    def listed(self, sectors: int) -> list[Companion]:
        """All of them, with χ² on so many sectors. Only U² can respect individuals, levels and bands."""
        u2 = replace(U2, result=self._tests.u2)
        chi_square = replace(CHI_SQUARE, name=f"χ² on {sectors} sectors")
        if self._tests.by_cluster:
            withheld = [replace(test, remark=WITHHELD) for test in (*RANK_TESTS, chi_square, WILLIAMS)]
            return [u2, *withheld]
        if sectors not in self._chi_squares:
            self._chi_squares[sectors] = companions.chi_square(self._tests.blocks, sectors)
        chi_square = replace(chi_square, result=self._chi_squares[sectors], remark=SECTOR_START)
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
