"""The exact distributions of the runs, against enumeration, the printed table and SciPy."""

import csv
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import hypergeom

from circruns import InputError, runs_cdf, runs_table
from circruns.stats.runs.distributions import critical_runs, group_runs_tail, likely_runs, lower_tail
from tests.plain_verdict import orders
from tests.reference import ROOT, circular_runs, labellings, necklace, permutation_tail


@pytest.mark.parametrize("total", range(2, 15))
def test_both_distributions_equal_enumeration(total):
    for n1 in range(1, total):
        labelled = list(labellings(total, n1))
        for null, rings in (("permutation", labelled), ("asano", set(map(necklace, labelled)))):
            runs = [circular_runs(ring) for ring in rings]
            for limit in range(total + 2):
                assert runs_cdf(limit, n1, total - n1, null) == sum(r <= limit for r in runs) / len(runs)


def test_the_table_reproduces_the_810_agreeing_printed_cells():
    table = runs_table().set_index(["n1", "n2", "runs"])
    with (ROOT / "assets" / "printed_table.csv").open() as file:
        cells = [row for row in csv.DictReader(file) if row["agrees"] == "yes"]
    assert (len(table), len(cells)) == (1520, 810)
    for cell in cells:
        exact = table.asano[int(cell["n1"]), int(cell["n2"]), int(cell["runs"])]
        assert abs(round(exact, 5) - float(cell["printed"])) < 1.01e-5


@pytest.mark.parametrize(("n1", "n2"), [(201, 201), (300, 1200), (1000, 1000), (250, 90_000)])
def test_log_space_matches_whole_number_arithmetic(n1, n2):
    middle = 2 * n1 * n2 // (n1 + n2)
    for runs in (2, 4, middle // 2, middle - 20, middle, min(middle + 20, 2 * n1)):
        exact = permutation_tail(runs, n1, n2)
        log10 = math.log10(exact.numerator) - math.log10(exact.denominator)
        assert lower_tail(runs, n1, n2, "permutation").log10_pvalue == pytest.approx(log10, abs=4e-10)


@pytest.mark.parametrize("runs", [2, 4, 6, 12, 200, 290])
def test_large_asano_matches_the_burnside_sum(runs):
    n1, n2 = 240, 360

    def patterns(k):
        folds = [d for d in range(1, k + 1) if math.gcd(n1, n2, k) % d == 0]
        phi = {d: sum(math.gcd(i, d) == 1 for i in range(1, d + 1)) for d in folds}
        ways = (
            phi[d] * math.comb(n1 // d - 1, k // d - 1) * math.comb(n2 // d - 1, k // d - 1) for d in folds
        )
        return Fraction(sum(ways), k)

    counts = [patterns(k) for k in range(1, n1 + 1)]
    exact = float(sum(counts[: runs // 2]) / sum(counts))
    assert runs_cdf(runs, n1, n2, "asano") == pytest.approx(exact, rel=1e-9, abs=0)


@pytest.mark.parametrize("runs", [98_000, 99_500, 100_000, 100_400])
def test_very_large_sizes_match_scipy(runs):
    # Half the number of runs is hypergeometric.
    n = 100_000
    assert runs_cdf(runs, n, n) == pytest.approx(hypergeom.cdf(runs // 2, 2 * n - 1, n, n), rel=1e-8, abs=0)


@pytest.mark.parametrize(("n1", "n2"), [(12, 14), (5000, 3000)])
def test_the_pictured_distribution_has_the_known_mean(n1, n2):
    runs, probabilities = likely_runs(n1, n2, "permutation")
    assert runs @ probabilities == pytest.approx(2 * n1 * n2 / (n1 + n2 - 1))


@pytest.mark.parametrize(("n1", "n2"), [(5, 5), (4, 6), (3, 10), (2, 39)])
def test_the_smallest_samples_that_reach_five_percent(n1, n2):
    assert critical_runs(n1, n2, 0.05, "permutation") == (2, (n1 + n2) / math.comb(n1 + n2, n1))
    assert critical_runs(n1, n2 - 1, 0.05, "permutation") is None


@pytest.mark.parametrize("arguments", [(2, 0, 3), (2, 3.5, 3), (-2, 3, 3), ("2", 3, 3), (2, 3, 3, "other")])
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        runs_cdf(*arguments)


@pytest.mark.parametrize("size", [1, 201, 2.5])
def test_bad_table_size(size):
    with pytest.raises(InputError, match="2 to 200"):
        runs_table(size)


def test_the_published_counts_for_three_groups_of_three():
    found = [group_runs_tail(runs, (3, 3, 3)).pvalue * 1680 for runs in range(3, 10)]
    assert found == pytest.approx(np.cumsum([18, 54, 216, 396, 486, 378, 132]))


@pytest.mark.parametrize(
    "sizes", [(1, 1, 1), (1, 2, 5), (2, 3, 3), (2, 2, 2, 2), (1, 1, 2, 4), (4, 4), (6, 1, 1)]
)
def test_the_distribution_for_groups_equals_enumeration(sizes):
    labels = tuple(np.repeat(range(len(sizes)), sizes).tolist())
    all_runs = np.array([circular_runs(order) for order in orders(labels)])
    for runs in range(len(sizes), sum(sizes) + 1):
        assert group_runs_tail(runs, sizes).pvalue == pytest.approx(np.mean(all_runs <= runs))


@pytest.mark.parametrize(("runs", "sizes"), [(10, (400, 400, 400)), (500, (300, 300, 300))])
def test_groups_too_large_for_whole_numbers_get_no_exact_p(runs, sizes):
    assert group_runs_tail(runs, sizes) is None
