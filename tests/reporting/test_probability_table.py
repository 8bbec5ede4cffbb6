"""Asano's table: its search, its grids, and the cells of tied samples."""

import numpy as np
import pytest

from circruns import InputError
from circruns.reporting.tables.probability_table import (
    TiedCells,
    critical_values,
    full_table,
    paper_grid,
    search,
)
from tests.simulations.studies import findings_of

TABLE = full_table(20)


@pytest.mark.parametrize(
    ("query", "condition"),
    [
        ("", "n1 > 0"),
        ("12 14", "n1 == 12 and n2 == 14"),
        ("14 v 12", "n1 == 12 and n2 == 14"),
        ("n1=14, n2=12", "n1 == 12 and n2 == 14"),
        ("12,14,8", "n1 == 12 and n2 == 14 and runs == 8"),
        ("12 14 8 runs", "n1 == 12 and n2 == 14 and runs == 8"),
        ("7", "n1 == 7 or n2 == 7"),
        ("N1 = 5", "n1 == 5"),
        ("p<0.05", "asano < 0.05"),
        ("p ≤ 5% runs>10", "asano <= 0.05 and runs > 10"),
        ("n1=5 p<0,01", "n1 == 5 and asano < 0.01"),
        ("permutation>=.999", "permutation >= 0.999"),
        ("0.03582", "n1 == 12 and n2 == 14 and runs == 8"),
        ("printed", "printed != ''"),
    ],
)
def test_search(query, condition):
    assert search(TABLE, query, "asano").equals(TABLE.query(condition))


@pytest.mark.parametrize("query", ["birds", "p<", "1 2 3 4"])
def test_a_query_that_is_not_understood_gets_help(query):
    with pytest.raises(InputError, match="Try sizes"):
        search(TABLE, query, "asano")


def test_the_grid_holds_every_cell_and_marks_by_more_than_colour():
    grid = paper_grid(TABLE, 0.05, "asano", (2, 2, 2))
    assert grid.count("</td>") - grid.count("<td></td>") == 1520
    assert grid.count("†") == 207
    assert 'title="The paper prints 0.03574">0.03582*†<' in grid


def test_critical_values_give_the_level_attained():
    critical = critical_values(TABLE, 0.05, "asano").set_index(["n1", "n2"])
    assert critical.loc[10, 10].round(4).tolist() == [4, 0.0045]
    assert (4, 5) not in critical.index


@pytest.mark.parametrize("null", ["asano", "permutation"])
def test_the_p_of_tied_samples_lies_within_the_values_that_stand_above_it(null):
    rng, checked = np.random.default_rng(0), 0
    for sizes in rng.integers(4, 13, (40, 2)):
        rows = [(group, 45 * rng.integers(8)) for group in np.repeat(["a", "b"], sizes)]
        if tied := TiedCells.of(findings_of("group,value", rows, null=null, round="0")):
            table = {name: cells for name, *cells in tied.table(0.05)}
            shown = [float(cell) for cell in table["Asano’s p, exact"] + table["By permutation"]]
            assert min(shown) <= round(tied.pvalue, 5) <= max(shown)
            checked += 1
    assert checked > 30
