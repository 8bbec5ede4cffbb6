"""The probability table and its critical values, laid out as grids."""

from typing import TYPE_CHECKING

from circruns.reporting.tables.printed_table import Cell, misprints
from circruns.stats.pvalues import is_significant
from circruns.stats.runs.distributions import runs_table

if TYPE_CHECKING:
    import pandas as pd

LOOKED_UP = ' aria-current="true"'


def full_table(max_size: int) -> "pd.DataFrame":
    """With a column "printed" that holds the paper's figure where it differs."""
    table, printed = runs_table(max_size), misprints()
    return table.assign(
        printed=[printed.get(cell, "") for cell in zip(table.n1, table.n2, table.runs, strict=True)]
    )


def critical_values(table: "pd.DataFrame", level: float, null: str) -> "pd.DataFrame":
    """For each pair of sizes that can reach the level: the critical runs and the level attained."""
    significant = table[[is_significant(p, level) for p in table[null]]]
    last = significant.drop_duplicates(["n1", "n2"], keep="last")
    return last[["n1", "n2", "runs", null]].rename(columns={"runs": "critical_runs", null: "attained_level"})


def paper_grid(table: "pd.DataFrame", level: float, null: str, cell: Cell) -> str:
    """HTML: a block of rows for each n2 and a column for each n1, as in the paper."""
    sizes = range(int(table.n1.min()), int(table.n1.max()) + 1)
    rows: dict[tuple[int, int], dict[int, str]] = {}
    for n1, n2, runs, p, printed in zip(
        table.n1, table.n2, table.runs, table[null], table.printed, strict=True
    ):
        text, kind, title = f"{p:.5f}" if p >= 5e-6 else f"{p:.1e}", "", ""
        if is_significant(p, level):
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
