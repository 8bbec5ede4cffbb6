"""The settings that a page keeps in its address."""

import re

import pytest

from tests.ui.driving import choose, open_page, words


def said(app):
    return re.sub("<.*?>", "", words(app))


@pytest.mark.parametrize(
    ("page", "changes"),
    [
        (
            "table",
            {"table_runs": 8, "table_level": 0.01, "table_view": "critical", "table_null": "permutation"},
        ),
        ("learn", {"bead_buttons": [1, 2, 9], "step": 2}),
        (
            "plan",
            {"plan_r": 0.86, "plan_shift": 90, "plan_design": "paired", "plan_n1": 9, "plan_power": 0.9},
        ),
    ],
)
def test_an_address_brings_back_its_page(page, changes):
    app = open_page(page)
    at_first = said(app)
    for name, value in changes.items():
        choose(app, name, value)
    assert at_first != said(app) == said(open_page(page, **app.query_params))
