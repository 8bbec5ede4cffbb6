"""The cells of Asano's table as they could be read in print."""

import csv
from functools import cache

from circruns.resources import ASSETS

Cell = tuple[int, int, int]  # n1 <= n2, and an even number of runs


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
