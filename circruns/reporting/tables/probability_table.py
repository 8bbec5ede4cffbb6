"""Asano's probability table for a reader: as it was printed, as grids, searched, and for tied samples."""

import csv
import math
import operator
import re
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.reporting.words.numbers import percent, table_value, written_p
from circruns.resources import ASSETS
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import lower_tail, runs_table
from circruns.stats.runs.orders import typical_runs

Cell = tuple[int, int, int]  # n1 <= n2, and an even number of runs

if TYPE_CHECKING:
    import pandas as pd

LOOKED_UP = ' aria-current="true"'

if TYPE_CHECKING:
    import pandas as pd

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?"
TERM = re.compile(
    rf"(?P<field>n1|n2|n|runs?|r|k|p|asano|permutation)?\s*(?P<sign><=|>=|==|!=|[<>=:])\s*(?P<number>{NUMBER})(?P<percent>%)?"
    rf"|(?P<count>\d+)\s*runs?\b(?!\s*[<>=:])|runs?\s+(?P<after>\d+)|(?P<bare>{NUMBER})|(?P<printed>(?:mis)?print\w*|differs?)"
    r"|(?P<filler>[\s,;&x×]+|and|vs?\.?)"
)
SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "!=": operator.ne}
HELP = "Try sizes (12 14), sizes and runs (12 14 8), n1=5, runs<=6, p<0.05 or printed, alone or together."


def cell_of(n1: int, n2: int, runs: int) -> Cell:
    return min(n1, n2), max(n1, n2), runs - runs % 2


@cache
def _legible_cells() -> dict[Cell, dict[str, str]]:
    with (ASSETS / "printed_table.csv").open(encoding="utf-8") as file:
        return {(int(row["n1"]), int(row["n2"]), int(row["runs"])): row for row in csv.DictReader(file)}


def as_printed(n1: int, n2: int, runs: int) -> str:
    """Empty where the paper has no such cell, or it could not be read."""
    cell = _legible_cells().get(cell_of(n1, n2, runs))
    return cell["printed"] if cell else ""


@cache
def misprints() -> dict[Cell, str]:
    """The printed figures that differ from the exact value, by (n1, n2, runs)."""
    return {cell: row["printed"] for cell, row in _legible_cells().items() if row["agrees"] != "yes"}


def misprint_sentence(n1: int, n2: int, runs: int) -> str:
    printed = misprints().get(cell_of(n1, n2, runs))
    return (
        f"The paper prints {printed} here, as far as we could read it. Ours is the exact value."
        if printed
        else ""
    )


def full_table(max_size: int) -> "pd.DataFrame":
    """With a column "printed" that holds the paper's figure where it differs."""
    table, printed = runs_table(max_size), misprints()
    return table.assign(
        printed=[printed.get(cell, "") for cell in zip(table.n1, table.n2, table.runs, strict=True)]
    )


def critical_values(table: "pd.DataFrame", alpha: float, null: str) -> "pd.DataFrame":
    """For each pair of sizes that can reach the level: the critical runs and the level attained."""
    significant = table[[is_significant(p, alpha) for p in table[null]]]
    last = significant.drop_duplicates(["n1", "n2"], keep="last")
    return last[["n1", "n2", "runs", null]].rename(columns={"runs": "critical_runs", null: "attained_level"})


def paper_grid(table: "pd.DataFrame", alpha: float, null: str, cell: Cell) -> str:
    """HTML: a block of rows for each n2 and a column for each n1, as in the paper."""
    sizes = range(int(table.n1.min()), int(table.n1.max()) + 1)
    rows: dict[tuple[int, int], dict[int, str]] = {}
    for n1, n2, runs, p, printed in zip(
        table.n1, table.n2, table.runs, table[null], table.printed, strict=True
    ):
        text, kind, title = f"{p:.5f}" if p >= 5e-6 else f"{p:.1e}", "", ""
        if is_significant(p, alpha):
            text += "*"
            kind += ' class="significant"'
        if printed and null == "asano":
            text += "†"
            title = f' title="The paper prints {printed}"'
        if (n1, n2, runs) == cell:
            kind += LOOKED_UP
        rows.setdefault((n2, runs), {})[n1] = f"<td{kind}{title}>{text}</td>"
    body = [
        (f'<tr class="{"opens" if runs == 2 else ""}"><th scope="row"><span>{n2}</span>{runs}</th>')
        + "".join(cells.get(n1, "<td></td>") for n1 in sizes)
        for (n2, runs), cells in sorted(rows.items())
    ]
    return _grid("<span>n₂</span>runs", sizes, body, "Probability table")


def critical_grid(critical: "pd.DataFrame", max_size: int, cell: Cell) -> str:
    """HTML: a row for each n2 and a column for each n1."""
    sizes = range(2, max_size + 1)
    columns = (critical[name] for name in ("n1", "n2", "critical_runs", "attained_level"))
    cells = {(n1, n2): "–" for n1 in sizes for n2 in sizes if n1 <= n2} | {
        (n1, n2): f"<b>{runs}</b> <small>{p:.2g}</small>" for n1, n2, runs, p in zip(*columns, strict=True)
    }
    body = [
        f'<tr><th scope="row">{n2}</th>'
        + "".join(
            f"<td{LOOKED_UP if (n1, n2) == cell[:2] else ''}>{cells.get((n1, n2), '')}</td>" for n1 in sizes
        )
        for n2 in sizes
    ]
    return _grid("n₂", sizes, body, "Critical values")


def _grid(corner: str, sizes: range, rows: list[str], name: str) -> str:
    head = "".join(f'<th scope="col">n₁ = {n1}</th>' for n1 in sizes)
    return (
        f'<div class="grid" role="region" aria-label="{name}" tabindex="0"><table>'
        f"<thead><tr><th>{corner}</th>{head}</tr></thead><tbody>{'</tr>'.join(rows)}</tr></tbody></table></div>"
    )


def search(table: "pd.DataFrame", query: str, null: str) -> "pd.DataFrame":
    """`table` has the columns of `runs_table` and "printed". A plain `p` means the column `null`."""
    text = query.lower().translate({ord("≤"): "<=", ord("≥"): ">=", ord("₁"): "1", ord("₂"): "2"})
    text = re.sub(r"(?<![\d.])0,(?=\d)", "0.", text)
    conditions: list[tuple[str, str, str]] = []
    sizes: list[str] = []
    place = 0
    while place < len(text):
        term = TERM.match(text, place)
        if term is None:
            raise InputError(f"“{text[place : place + 30]}” is not something to search for. {HELP}")
        place = term.end()
        if term["sign"]:
            number = f"{float(term['number']) / 100:.10f}".rstrip("0") if term["percent"] else term["number"]
            conditions.append((term["field"] or "p", term["sign"], number))
        elif term["count"] or term["after"]:
            conditions.append(("runs", "=", term["count"] or term["after"]))
        elif term["bare"] and term["bare"].isdecimal():
            sizes.append(term["bare"])
        elif term["bare"]:
            conditions.append(("p", "=", term["bare"]))
        elif term["printed"]:
            table = table[table["printed"] != ""]
    if len(sizes) > 3:
        raise InputError(f"Give at most three numbers: two sizes and the runs. {HELP}")
    fields = ("n",) if len(sizes) == 1 else ("n1", "n2", "runs")
    conditions += [(field, "=", size) for field, size in zip(fields, sizes, strict=False)]
    for field, sign, number in _smaller_first(conditions):
        table = table[_matching(table, null if field == "p" else field, sign, number)]
    return table


def _smaller_first(conditions: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    """The table lists each pair of sizes once, but they may be typed in either order."""
    fixed = {field: float(number) for field, sign, number in conditions if sign not in SIGNS}
    swap = {"n1": "n2", "n2": "n1"} if fixed.get("n1", 0) > fixed.get("n2", float("inf")) else {}
    return [(swap.get(field, field), sign, number) for field, sign, number in conditions]


def _matching(table: "pd.DataFrame", field: str, sign: str, number: str) -> "pd.Series[bool]":
    if field == "n":
        first, second = (_matching(table, size, sign, number) for size in ("n1", "n2"))
        return first & second if sign in SIGNS else first | second
    column = table["runs"] / 2 if field == "k" else table["runs" if field in ("r", "run") else field]
    if sign not in SIGNS and field in ("asano", "permutation") and "." in number:
        column = column.round(min(len(number.partition(".")[2]), 15))  # equal to the digits typed
    found: pd.Series[bool] = SIGNS.get(sign, operator.eq)(column, float(number))
    return found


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

    def table(self, alpha: float) -> list[list[str]]:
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
                f"Significant at {percent(alpha)}",
                *("yes" if is_significant(p.pvalue, alpha) else "no" for p in exact),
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
