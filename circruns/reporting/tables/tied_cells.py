"""Tied samples in Asano's table, which knows no ties: the cells of their fewest, usual and most runs."""

import math
from dataclasses import dataclass

from circruns.analysis.findings.findings import Findings
from circruns.reporting.tables.printed_table import as_printed
from circruns.reporting.words.numbers import percent, table_value, written_p
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import lower_tail
from circruns.stats.runs.orders import typical_runs


@dataclass(frozen=True)
class TiedCells:
    """`pvalue` is that of the runs test, if it is known. That test `is_cautious` if it took the most runs."""

    n1: int
    n2: int
    fewest: int
    usual: int
    most: int
    is_cautious: bool
    pvalue: float | None

    @classmethod
    def of(cls, findings: Findings) -> "TiedCells | None":
        result = findings.runs_test
        if result.runs_min == result.runs_max:
            return None
        return cls(
            n1=result.n1,
            n2=result.n2,
            fewest=result.runs_min,
            usual=typical_runs(findings.blocks),
            most=result.runs_max,
            is_cautious=findings.is_decided_by_most_runs,
            pvalue=None if result.upper_limit else result.pvalue,
        )

    def table(self, level: float) -> list[list[str]]:
        counts = self.fewest, self.usual, self.most
        exact = [lower_tail(runs, self.n1, self.n2, "asano") for runs in counts]
        by_permutation = [lower_tail(runs, self.n1, self.n2, "permutation") for runs in counts]
        printed = [as_printed(self.n1, self.n2, runs) for runs in counts]
        rows = [
            ["Order of the ties", "Fewest", "Usual", "Most"],
            ["Runs", *(f"{runs:,}" for runs in counts)],
            ["Asano’s p, exact", *map(table_value, exact)],
            ["As the paper prints it", *printed],
            ["By permutation", *map(table_value, by_permutation)],
            [
                f"Significant at {percent(level)}",
                *("yes" if is_significant(p.pvalue, level) else "no" for p in exact),
            ],
        ]
        return [row for row in rows if any(row[1:])]

    def sentence(self) -> str:
        if self.is_cautious:
            return "You chose Asano’s cautious rule, so the p of your runs test is that of the most runs."
        ours = f"Our p of {written_p(math.log10(self.pvalue))}" if self.pvalue else "Our p"
        return (
            f"{ours} tests the runs averaged over all orders, so it has no cell of its own; it always lies "
            "within the range of the values above."
        )
