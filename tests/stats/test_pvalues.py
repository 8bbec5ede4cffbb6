"""How p-values are made, adjusted and combined."""

import math

import pytest

from circruns.stats.pvalues import (
    from_draws,
    from_ratio,
    from_survival,
    holm,
    is_significant,
    multiplied,
    simes,
)


def test_holm_by_hand():
    adjusted = holm([from_ratio(part, 1000) for part in (10, 40, 30, 5, 900)])
    assert [p.pvalue for p in adjusted] == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.9])


@pytest.mark.parametrize(("first", "second", "expected"), [(1, 50, 2), (40, 30, 40), (90, 80, 90)])
def test_simes_takes_twice_the_smaller_or_else_the_larger(first, second, expected):
    assert simes(from_ratio(first, 100), from_ratio(second, 100)).pvalue == pytest.approx(expected / 100)


def test_the_observed_labelling_counts_among_the_draws():
    assert (from_draws(0, 999).pvalue, from_draws(0, 999).upper_limit) == (0.001, True)
    assert (from_draws(9, 999).pvalue, from_draws(9, 999).upper_limit) == (0.01, False)


def test_a_factor_scales_the_standard_error_until_p_is_cut_off():
    p = from_draws(299, 999)
    assert multiplied(p, 2).standard_error == pytest.approx(2 * math.sqrt(0.3 * 0.7 / 999))
    assert (multiplied(p, 4).pvalue, multiplied(p, 4).standard_error) == (1, 0)


def test_what_underflows_keeps_its_logarithm_or_becomes_an_upper_limit():
    assert from_ratio(1, 10**400).log10_pvalue == pytest.approx(-400)
    assert (from_survival(0.0).pvalue, from_survival(0.0).upper_limit) == (1e-300, True)


def test_rounding_error_does_not_decide_a_p_that_falls_on_alpha():
    assert is_significant(math.nextafter(0.05, 1), 0.05)
    assert not is_significant(0.0500001, 0.05)
