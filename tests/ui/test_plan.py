"""The Plan page."""

import re

import pytest

from tests.ui.driving import choose, open_page, words


@pytest.mark.parametrize("kind", ["shift", "spread", "peaks"])
def test_the_plan_advises_for_each_design(kind):
    app = open_page("plan", kind=kind)
    assert re.search(r"You need about \d+ per group", words(app))
    assert re.search(r"You need about \d+ animals", words(choose(app, "plan_design", "paired")))
    assert "per group" not in words(app) + "".join(chart.proto.spec for chart in app.get("plotly_chart"))
