"""The Watson-Williams test, and the assumptions that it checks."""

import pytest

import circruns


def test_watson_williams_on_zars_example():
    result = circruns.watson_williams_test(
        [94, 65, 45, 52, 38, 47, 73, 82, 90, 40, 87], [77, 70, 61, 45, 50, 35, 48, 65, 36]
    )
    assert (round(result.statistic, 2), round(result.pvalue, 2), result.warnings) == (1.61, 0.22, ())


@pytest.mark.parametrize(
    ("a", "b", "warning"),
    [
        (range(0, 300, 30), range(10, 310, 30), "too dispersed"),
        (range(10), range(0, 100, 10), "unequally"),
        ([1, 5], [7, 9], "fewer than"),
    ],
)
def test_watson_williams_flags_its_assumptions(a, b, warning):
    assert warning in " ".join(circruns.watson_williams_test(a, b).warnings)


@pytest.mark.parametrize(("a", "b"), [([5, 5], [9, 9]), ([0, 180], [90, 270])])
def test_watson_williams_says_when_it_is_undefined(a, b):
    with pytest.raises(circruns.InputError, match="neither sample"):
        circruns.watson_williams_test(a, b)
