"""How p-values are written."""

import math

import pytest

from circruns.reporting.words.numbers import p_statement
from circruns.stats.pvalues import PValue


@pytest.mark.parametrize(
    ("p", "how", "written"),
    [
        (0.0996, {}, "p = 0.10"),
        (0.996, {}, "p = 1"),
        (9.99e-8, {}, "p = 1.0×10⁻⁷"),
        (0.002, {"upper_limit": True}, "p ≤ 0.0020"),
        (0.0001, {"upper_limit": True, "draws": 9999}, "p < 0.0005"),  # three in 10,000, rounded up
    ],
)
def test_a_p_has_two_digits_or_is_a_limit(p, how, written):
    assert p_statement(PValue(pvalue=p, log10_pvalue=math.log10(p), **how)) == written
