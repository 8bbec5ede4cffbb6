"""What a declared choice accepts. The round trips are in test_recipe.py."""

import pytest

from circruns.choices import from_json
from circruns.errors import InputError
from circruns.recipe import Recipe


@pytest.mark.parametrize(
    "stored",
    [
        {"colour": "red"},
        {"level": "low"},
        {"level": None},
        {"unit": "furlongs"},
        {"where": "a=b"},
        {"thin": True},
        {"individual": [["a"]]},
        {"values": ["a"]},
        {"values": "\ud800"},
        {"samples": ["a", "b", "c"]},
        {"thin": float("nan")},
        {"chi_sectors": 10**6},
    ],
)
def test_json_that_no_recipe_gives_is_refused(stored):
    with pytest.raises(InputError, match=next(iter(stored))):
        from_json(Recipe, stored)


def test_a_choice_may_be_none_of_its_values_only_if_a_flag_says_so():
    assert from_json(Recipe, {"angles_of": ""}) == Recipe(angles_of="")
    with pytest.raises(InputError, match="unit"):
        from_json(Recipe, {"unit": ""})
