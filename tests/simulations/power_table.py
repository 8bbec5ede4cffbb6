"""Prints the power table of method.md."""

from functools import partial

from circruns.stats.planning.power import simulate
from circruns.stats.planning.scenario import Population, Scenario
from tests.simulations.running import (
    print_header,
    print_lines,
    studies_wanted,
    table_row,
)

SIZE = 20
ROUNDINGS = {"Not rounded": 0, "To 10°": 10, "To 8 points": 45}
CASES = {
    "None, κ = 2 (false alarms)": (Population(0, 2), Population(0, 2)),
    "Shift of 45°, κ = 2": (Population(0, 2), Population(45, 2)),
    "Shift of 60°, κ = 2": (Population(0, 2), Population(60, 2)),
    "Spread, κ = 4 v 1": (Population(0, 4), Population(0, 1)),
    "Two-peaked axes 90° apart, κ = 4": (Population(0, 4, 2), Population(90, 4, 2)),
}


def row(name, studies):
    first, second = CASES[name]
    cells = []
    for step in ROUNDINGS.values():
        power = simulate(Scenario(first, second, rounding=step), SIZE, SIZE, studies, with_u2=True)
        cells.append(f"{power.verdict:.2f} / {power.runs:.2f} / {power.u2:.2f}")
    return table_row(name, *cells)


if __name__ == "__main__":
    print_header("Difference", *ROUNDINGS)
    print_lines(partial(row, studies=studies_wanted(10_000)), CASES)
