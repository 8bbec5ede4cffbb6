"""The runs test of two samples: published results, and what must not change them."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import runs_test
from tests import reference
from tests.strategies import rounded_bearings


def test_watsons_birds():
    birds = reference.samples("watson_birds.csv")
    result = runs_test(*birds)
    assert (result.runs_min, result.runs_max, result.method) == (4, 8, "exact")
    assert (round(result.pvalue_min, 6), round(result.pvalue_max, 6)) == (0.000195, 0.035806)
    assert result.pvalue == 2333 / 2414425
    assert round(runs_test(*birds, ties="conservative", null="asano").pvalue, 5) == 0.03582


def test_watsons_birds_with_the_papers_tie_break():
    result = runs_test(*reference.samples("watson_birds_untied.csv"))
    assert (result.runs_min, result.runs_max, round(result.pvalue, 4)) == (6, 6, 0.0040)


@given(rounded_bearings, rounded_bearings, st.floats(-720, 720), st.randoms())
def test_order_swapping_rotation_and_mirroring_change_nothing(a, b, angle, random):
    result = runs_test(a, b)
    assert result.method == "exact"
    assert result.pvalue_min <= result.pvalue <= result.pvalue_max
    shuffled = random.sample(a, len(a)), random.sample(b, len(b))
    for other in (shuffled, (b, a), (np.add(a, angle), np.add(b, angle)), (np.negative(a), np.negative(b))):
        changed = runs_test(*other)
        assert (changed.runs_min, changed.runs_max) == (result.runs_min, result.runs_max)
        assert changed.pvalue == result.pvalue


def test_a_tiny_p_keeps_its_logarithm():
    result = runs_test(np.linspace(0, 100, 1000), np.linspace(180, 280, 1000))
    assert result.log10_pvalue == pytest.approx(math.log10(2000) - math.log10(math.comb(2000, 1000)))


def test_importing_the_core_loads_nothing_heavy():
    code = "import sys, circruns; print({'streamlit', 'plotly', 'pandas', 'scipy'} & set(sys.modules))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=reference.ROOT)
    assert loaded.stdout.strip() == "set()"
