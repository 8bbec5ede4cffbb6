"""Two samples of a dataset, and every result about them, each computed once and only when asked for."""

from dataclasses import dataclass
from functools import cached_property

from circruns.errors import InputError
from circruns.reading.dataset import Dataset
from circruns.stats import companions
from circruns.stats.blocks import make_blocks
from circruns.stats.pvalues import TestResult
from circruns.stats.runs import RunsResult, runs_of_blocks
from circruns.stats.summary import Summary, summarise
from circruns.stats.watson_williams import watson_williams

U2 = "Watson’s U²"


@dataclass(frozen=True)
class Settings:
    level: float = 0.05
    null: str = "permutation"
    ties: str = "average"
    chi_sectors: int = 8


@dataclass(frozen=True)
class Companion:
    """`result` is None where the test is undefined; `remark` then says why."""

    name: str
    symbol: str
    detects: str
    result: TestResult | None
    remark: str = ""


class Comparison:
    def __init__(self, dataset: Dataset, samples: tuple[str, str] | None = None) -> None:
        self.dataset = dataset
        self.scale = dataset.scale
        self.names = dataset.choose(samples)
        first, second = map(dataset.values, self.names)
        self.blocks = make_blocks(first, second, self.scale.period)
        self._runs: dict[tuple[str, str], RunsResult] = {}
        self._chi_square: dict[int, TestResult] = {}

    def runs(self, settings: Settings) -> RunsResult:
        key = settings.null, settings.ties
        if key not in self._runs:
            self._runs[key] = runs_of_blocks(self.blocks, *key)
        return self._runs[key]

    @cached_property
    def u2(self) -> TestResult:
        return companions.watson_u2(self.blocks)

    @cached_property
    def summaries(self) -> tuple[Summary, Summary]:
        return summarise(self.blocks.turns, self.blocks.a), summarise(self.blocks.turns, self.blocks.b)

    def companions(self, sectors: int) -> list[Companion]:
        if sectors not in self._chi_square:
            self._chi_square[sectors] = companions.chi_square(self.blocks, sectors)
        detects = "Any difference in how the sectors are filled"
        chi_square = Companion(f"χ² on {sectors} sectors", "χ²", detects, self._chi_square[sectors])
        return [*self._rank_tests, chi_square, self._watson_williams]

    @cached_property
    def _rank_tests(self) -> list[Companion]:
        blocks = self.blocks
        return [
            Companion(U2, "U²", "Any difference; strong on shifts and spread", self.u2),
            Companion("Kuiper", "V", "One arc where a sample is in excess", companions.kuiper(blocks)),
            Companion(
                "Mardia-Watson-Wheeler",
                "W",
                "A shift or unequal spread, with one peak each",
                companions.watson_wheeler(blocks),
            ),
            Companion("Batschelet’s rank sum", "U", "A shift to one side", companions.rank_sum(blocks)),
        ]

    @cached_property
    def _watson_williams(self) -> Companion:
        about = "Watson-Williams", "F", "A different mean, if both samples are tight and equally so"
        try:
            result = watson_williams(self.blocks)
        except InputError as error:
            return Companion(*about, None, str(error))
        return Companion(*about, result, " ".join(result.warnings))
