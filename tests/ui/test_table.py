"""The Table page."""

import pytest

from tests.ui.driving import choose, open_page, words


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ({"n1": "12", "n2": "14", "runs": "8"}, "0.03582"),
        ({"n1": "14", "n2": "12", "runs": "8"}, "prints 0.03574"),
        ({"n1": "12", "n2": "14", "runs": "9"}, "always even"),
        ({"n1": "1000", "n2": "1000", "runs": "2"}, "9.76e-598"),
        ({"n1": "99998", "n2": "99999", "runs": "99998"}, "0.50000"),  # by symmetry
        ({"n1": "100001", "n2": "5", "runs": "2"}, "from 1 to 100,000"),
        ({"n1": "3", "n2": "5", "runs": "8"}, "from 2 to 6 runs"),
        ({"n1": "many"}, "not a whole number"),
        ({"runs": "8", "level": "0.01"}, "Not significant at 1%"),
        ({"level": "0.02"}, "not one of 0.1, 0.05, 0.01 and 0.001"),
        ({"fewest": "8", "usual": "6", "most": "4"}, "do not fit these sizes"),
        ({"view": "grid"}, 'aria-current="true">0.00405*<'),
        ({"view": "grid", "n1": "30", "n2": "42"}, "A frame marks"),
        ({"view": "grid", "n1": "30", "n2": "142"}, "is not in this grid"),
    ],
)
def test_table_links(address, expected):
    assert expected in words(open_page("table", **address))


def test_table_search_and_views():
    app = open_page("table")
    assert len(app.dataframe[0].value) == 1520
    assert len(choose(app, "table_search", "12 14").dataframe[0].value) == 12
    choose(app, "table_size", 100)
    assert len(choose(app, "table_search", "100 90").dataframe[0].value) == 90
    for view, expected in (("grid", "0.03582*†"), ("critical", "<b>4</b> <small>0.0045</small>")):
        assert expected in words(choose(app, "table_view", view))
