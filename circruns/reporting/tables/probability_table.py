"""Asano's probability table for a reader: as it was printed, as grids, searched, and for tied samples."""

import csv
import math
import operator
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.reporting.words.numbers import percent, table_value, written_p
from circruns.resources import ASSETS
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import lower_tail, runs_table
from circruns.stats.runs.orders import typical_runs

if TYPE_CHECKING:
    import pandas as pd

Cell = tuple[int, int, int]  # n1 <= n2, and an even number of runs

LOOKED_UP = ' aria-current="true"'
SMALLEST_IN_DECIMALS = 5e-6  # a smaller p would be all zeros in the paper's five decimals

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?"
SEARCH_TERM = re.compile(
    rf"""
      (?P<field> n1|n2|n|runs?|r|k|p|asano|permutation )? \s*     # p < 5%, n1=12 or <0.05
      (?P<sign> <=|>=|==|!=|[<>=:] ) \s* (?P<number> {NUMBER} ) (?P<percent> % )?
    | (?P<before_runs> \d+ ) \s* runs?\b (?! \s*[<>=:] )          # 8 runs
    | runs? \s+ (?P<after_runs> \d+ )                             # runs 8
    | (?P<bare> {NUMBER} )                                        # a size, or a p
    | (?P<misprints> (?:mis)?print\w* | differs? )
    | [\s,;&x×]+ | and | vs?\.?                                   # what may stand between terms
    """,
    re.VERBOSE,
)
PLAIN_SPELLINGS = str.maketrans({"≤": "<=", "≥": ">=", "₁": "1", "₂": "2"})
INEQUALITIES = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "!=": operator.ne}
FLOAT_DECIMALS = 15
SEARCH_HELP = (
    "Try sizes (12 14), sizes and runs (12 14 8), n1=5, runs<=6, p<0.05 or printed, alone or together."
)


# The table, and what the paper prints


def full_table(max_size: int) -> "pd.DataFrame":
    """The exact table, with a column "printed" that holds the paper's figure where it differs."""
    table = runs_table(max_size)
    cells = zip(table.n1, table.n2, table.runs, strict=True)
    return table.assign(printed=[misprints().get(cell, "") for cell in cells])


def critical_values(table: "pd.DataFrame", alpha: float, null: str) -> "pd.DataFrame":
    """For each pair of sizes that can reach alpha: the most runs that are significant, and their p."""
    significant = table[[is_significant(p, alpha) for p in table[null]]]
    last = significant.drop_duplicates(["n1", "n2"], keep="last")
    return last[["n1", "n2", "runs", null]].rename(columns={"runs": "critical_runs", null: "attained_level"})


def cell_of(n1: int, n2: int, runs: int) -> Cell:
    """The cell to look in. The table has the smaller size first, and runs on a circle come in pairs."""
    return min(n1, n2), max(n1, n2), runs - runs % 2


def as_printed(n1: int, n2: int, runs: int) -> str:
    """The paper's figure. Empty where it has no such cell, or that could not be read."""
    cell = _legible_cells().get(cell_of(n1, n2, runs))
    return cell["printed"] if cell else ""


@cache
def misprints() -> dict[Cell, str]:
    """The printed figures that differ from the exact value."""
    return {cell: row["printed"] for cell, row in _legible_cells().items() if row["agrees"] != "yes"}


def misprint_sentence(n1: int, n2: int, runs: int) -> str:
    printed = misprints().get(cell_of(n1, n2, runs))
    if not printed:
        return ""
    return f"The paper prints {printed} here, as far as we could read it. Ours is the exact value."


@cache
def _legible_cells() -> dict[Cell, dict[str, str]]:
    with (ASSETS / "printed_table.csv").open(encoding="utf-8") as file:
        return {(int(row["n1"]), int(row["n2"]), int(row["runs"])): row for row in csv.DictReader(file)}


# Grids, as HTML


def paper_grid(table: "pd.DataFrame", alpha: float, null: str, cell: Cell) -> str:
    """The table as in the paper, with a block of rows for each n2 and a column for each n1.

    The `cell` that was looked up is marked.
    """
    sizes = range(int(table.n1.min()), int(table.n1.max()) + 1)
    by_row: dict[tuple[int, int], dict[int, str]] = defaultdict(dict)
    for n1, n2, runs, p, printed in zip(
        table.n1, table.n2, table.runs, table[null], table.printed, strict=True
    ):
        misprint = printed if null == "asano" else ""
        by_row[n2, runs][n1] = _p_cell(p, alpha, misprint, is_looked_up=(n1, n2, runs) == cell)
    rows = []
    for (n2, runs), by_n1 in sorted(by_row.items()):
        row_class = "opens" if runs == 2 else ""  # the first row of a block
        cells = "".join(by_n1.get(n1, "<td></td>") for n1 in sizes)
        rows.append(f'<tr class="{row_class}"><th scope="row"><span>{n2}</span>{runs}</th>{cells}</tr>')
    return _grid(name="Probability table", corner="<span>n₂</span>runs", sizes=sizes, rows=rows)


def _p_cell(p: float, alpha: float, misprint: str, *, is_looked_up: bool) -> str:
    text = f"{p:.5f}" if p >= SMALLEST_IN_DECIMALS else f"{p:.1e}"
    attributes = ""
    if is_significant(p, alpha):
        text += "*"
        attributes += ' class="significant"'
    if is_looked_up:
        attributes += LOOKED_UP
    if misprint:
        text += "†"
        attributes += f' title="The paper prints {misprint}"'
    return f"<td{attributes}>{text}</td>"


def critical_grid(critical: "pd.DataFrame", max_size: int, cell: Cell) -> str:
    """The `critical_values`, with a row for each n2 and a column for each n1."""
    sizes = range(2, max_size + 1)
    texts = {(n1, n2): "–" for n1 in sizes for n2 in sizes if n1 <= n2}
    for n1, n2, runs, p in zip(
        critical.n1, critical.n2, critical.critical_runs, critical.attained_level, strict=True
    ):
        texts[n1, n2] = f"<b>{runs}</b> <small>{p:.2g}</small>"
    looked_up_sizes = cell[:2]
    rows = []
    for n2 in sizes:
        cells = ""
        for n1 in sizes:
            attributes = LOOKED_UP if (n1, n2) == looked_up_sizes else ""
            text = texts.get((n1, n2), "")
            cells += f"<td{attributes}>{text}</td>"
        rows.append(f'<tr><th scope="row">{n2}</th>{cells}</tr>')
    return _grid(name="Critical values", corner="n₂", sizes=sizes, rows=rows)


def _grid(*, name: str, corner: str, sizes: range, rows: list[str]) -> str:
    head = "".join(f'<th scope="col">n₁ = {n1}</th>' for n1 in sizes)
    body = "".join(rows)
    return (
        f'<div class="grid" role="region" aria-label="{name}" tabindex="0"><table>'
        f"<thead><tr><th>{corner}</th>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


# Searching


class _Condition(NamedTuple):
    field: str
    sign: str
    number: str  # as typed, since its decimals say how close a p must be

    @property
    def is_equality(self) -> bool:
        return self.sign not in INEQUALITIES


def search(table: "pd.DataFrame", query: str, null: str) -> "pd.DataFrame":
    """The rows of the `full_table` that meet a typed query. A plain p means that of the `null`."""
    terms = _terms(query)
    if any(term["misprints"] for term in terms):
        table = table[table["printed"] != ""]
    for condition in _smaller_size_first(_conditions(terms)):
        table = table[_matching(table, condition, null)]
    return table


def _terms(query: str) -> list[re.Match[str]]:
    """The query, cut into its terms. Raises InputError at the first thing that is none."""
    text = query.lower().translate(PLAIN_SPELLINGS)
    text = re.sub(r"(?<![\d.])0,(?=\d)", "0.", text)  # the comma of 0,05 parts no terms
    terms = []
    start = 0
    while start < len(text):
        term = SEARCH_TERM.match(text, start)
        if term is None:
            raise InputError(f"“{text[start : start + 30]}” is not something to search for. {SEARCH_HELP}")
        terms.append(term)
        start = term.end()
    return terms


def _conditions(terms: list[re.Match[str]]) -> list[_Condition]:
    """What the terms ask for. One bare whole number is either size, and more are n1, n2 and the runs."""
    conditions = []
    whole_numbers = []
    for term in terms:
        if term["sign"]:
            number = term["number"]
            if term["percent"]:
                number = f"{float(number) / 100:.10f}".rstrip("0")
            conditions.append(_Condition(term["field"] or "p", term["sign"], number))
        elif runs := term["before_runs"] or term["after_runs"]:
            conditions.append(_Condition("runs", "=", runs))
        elif term["bare"] and term["bare"].isdecimal():
            whole_numbers.append(term["bare"])
        elif term["bare"]:
            conditions.append(_Condition("p", "=", term["bare"]))
    if len(whole_numbers) > 3:
        raise InputError(f"Give at most three numbers: two sizes and the runs. {SEARCH_HELP}")
    fields = ("n",) if len(whole_numbers) == 1 else ("n1", "n2", "runs")
    for field, number in zip(fields, whole_numbers, strict=False):
        conditions.append(_Condition(field, "=", number))
    return conditions


def _smaller_size_first(conditions: list[_Condition]) -> list[_Condition]:
    """The conditions, with n1 and n2 swapped if the larger was typed first. The table has only one order."""
    fixed = {condition.field: float(condition.number) for condition in conditions if condition.is_equality}
    if fixed.get("n1", 0) <= fixed.get("n2", math.inf):
        return conditions
    swapped = {"n1": "n2", "n2": "n1"}
    return [
        condition._replace(field=swapped.get(condition.field, condition.field)) for condition in conditions
    ]


def _matching(table: "pd.DataFrame", condition: _Condition, null: str) -> "pd.Series[bool]":
    """For each row, whether it meets the condition."""
    match condition.field:
        case "n":  # n=7 asks for either size, and n<7 for both
            by_n1 = _matching(table, condition._replace(field="n1"), null)
            by_n2 = _matching(table, condition._replace(field="n2"), null)
            return by_n1 | by_n2 if condition.is_equality else by_n1 & by_n2
        case "n1" | "n2":
            column = table[condition.field]
        case "r" | "run" | "runs":
            column = table["runs"]
        case "k":  # the runs of one sample
            column = table["runs"] / 2
        case _:
            column = table[null if condition.field == "p" else condition.field]
            if condition.is_equality and "." in condition.number:
                typed_decimals = len(condition.number.partition(".")[2])
                column = column.round(min(typed_decimals, FLOAT_DECIMALS))
    compare = INEQUALITIES.get(condition.sign, operator.eq)
    is_met: pd.Series[bool] = compare(column, float(condition.number))
    return is_met


# Samples with ties


@dataclass(frozen=True)
class TiedCells:
    """The cells between which two samples fall, when the order of their tied values changes the runs."""

    n1: int
    n2: int
    # The runs, in three orders of the ties
    fewest: int
    usual: int
    most: int
    is_cautious: bool  # whether the runs test took the most
    pvalue: float | None  # of the runs test, unless only a limit is known

    @classmethod
    def of(cls, findings: Findings) -> "TiedCells | None":
        """The cells of two samples. None if every order gives the same runs."""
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
        """A column for each of the three orders, under a header."""
        counts = self.fewest, self.usual, self.most
        exact = [lower_tail(runs, self.n1, self.n2, "asano") for runs in counts]
        by_permutation = [lower_tail(runs, self.n1, self.n2, "permutation") for runs in counts]
        rows = {
            "Order of the ties": ["Fewest", "Usual", "Most"],
            "Runs": [f"{runs:,}" for runs in counts],
            "Asano’s p, exact": [table_value(p) for p in exact],
            "As the paper prints it": [as_printed(self.n1, self.n2, runs) for runs in counts],
            "By permutation": [table_value(p) for p in by_permutation],
            f"Significant at {percent(alpha)}": [
                "yes" if is_significant(p.pvalue, alpha) else "no" for p in exact
            ],
        }
        return [[label, *cells] for label, cells in rows.items() if any(cells)]

    def sentence(self) -> str:
        """Says how the p of the user's runs test relates to those cells."""
        if self.is_cautious:
            return "You chose Asano’s cautious rule, so the p of your runs test is that of the most runs."
        our_p = f"Our p of {written_p(math.log10(self.pvalue))}" if self.pvalue else "Our p"
        return (
            f"{our_p} tests the runs averaged over all orders, so it has no cell of its own; "
            "it always lies within the range of the values above."
        )
