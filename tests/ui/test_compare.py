"""Compare's result and its tabs."""

import json
import re
from urllib.parse import parse_qsl

import plotly.graph_objects as go
import pytest

from circruns.analysis import sample_tests
from circruns.examples import BIRDS, EXAMPLES
from circruns.reading import reader
from tests.ui.driving import (
    buttons,
    choose,
    confirmed,
    downloads,
    example,
    headline,
    more,
    open_page,
    press,
    restyled,
    study,
    tab,
    upload,
    uploaded,
    words,
)


def test_the_first_view_has_one_verdict_the_runs_and_one_export():
    app = open_page()
    assert headline(app).startswith("The two samples differ p = ")
    assert all(
        part in words(app)
        for part in ("4 to 8 runs, depending on", "6 runs on average", "0.00097", "82.9°", "A run is")
    )
    assert words(app).count("p = ") == 2
    assert buttons(app, "want_") == ["want_Save_study"]


@pytest.mark.parametrize(
    ("name", "charts", "expected"),
    [
        ("The runs", 3, ("holds for every order", "4 to 8 (mean 6.0)", "0.03582", "Arcs mark")),
        ("Overlap", 2, ("is no test",)),
        ("Each sample", 1, ("Rayleigh", "327.8°")),
        ("Other tests", 1, ("Kuiper", "V = 0.75")),
        ("Data", 1, ("Watson (1962)",)),
    ],
)
def test_a_tab_is_computed_when_opened(name, charts, expected):
    app = open_page()
    assert not any(part in words(app) for part in expected[:1])
    assert all(part in words(tab(app, name)) for part in expected)
    # The pages skip Plotly's own check of a figure, which raises on any unknown property.
    assert len([go.Figure(json.loads(chart.proto.spec)) for chart in app.get("plotly_chart")]) == charts


@pytest.mark.parametrize(
    ("name", "expected"),
    list(
        zip(
            EXAMPLES,
            ("0.00097", "0.0076", "female", "samples differ", "Test by “beetle”?", "natural field"),
            strict=True,
        )
    ),
)
def test_examples(name, expected):
    assert expected in words(example(name))


def table_link(app):
    return [link.proto.query_string for link in app.get("page_link") if "table" in link.proto.label]


def drawn_runs(app):
    """As the circle, the strip and the text under the circle give them."""
    circle, strip = (json.loads(chart.proto.spec)["data"] for chart in app.get("plotly_chart")[:2])
    said = re.search(r"(\d+) runs, with ties in", words(app))[1]
    return len(circle[-1]["text"]), len(strip[0]["x"]), int(said)


def test_the_circle_the_strip_and_the_text_show_one_order_of_the_ties():
    app = tab(example(BIRDS), "The runs")
    for order, runs in (("most", 8), ("typical", 6), ("fewest", 4)):
        assert drawn_runs(choose(app, "order", order)) == (runs,) * 3
    assert drawn_runs(choose(app, "ties", "conservative")) == (8, 8, 8)
    assert ("Taken as 8 runs" in words(app), "Draw the tied values in" in words(app)) == (True, False)


@pytest.mark.parametrize(
    ("rule", "runs", "sentence"), [("average", 6, "Our p of 0.00097"), ("conservative", 8, "cautious")]
)
def test_the_link_to_the_table_finds_the_papers_three_figures(rule, runs, sentence):
    [link] = table_link(choose(tab(example(BIRDS), "The runs"), "ties", rule))
    table = open_page("table", **dict(parse_qsl(link)))
    assert "prints it</th><td>0.00020</td><td>0.00404</td><td>0.03574<" in words(table)
    assert (sentence in words(table), f"&runs={runs}&" in link) == (True, True)
    assert "Usual" not in words(choose(table, "table_n1", 13))


def test_a_study_by_individual_has_no_link_to_the_table():
    app = tab(confirmed(study("repeats.csv")), "The runs")
    assert not table_link(app)
    assert "table and its options do not apply" in words(app)


def test_before_and_after_get_their_turns():
    app = tab(confirmed(choose(study("before_after.csv"), "pairs", 0)), "Turns")
    parts = "does not compare each bird with itself", "36.7° clockwise", "cannot see a reversal"
    assert all(part in words(app) for part in parts)


def test_a_named_test_and_another_level_are_said_beside_the_p():
    app = study("small_shift.csv")
    assert "samples differ" in headline(app)
    assert headline(confirmed(more(app, "test", "runs"))).endswith("p = 0.62, by the runs test")
    assert headline(confirmed(more(app, "level", 0.01))).endswith("runs test, level 1%")


def test_level_colour_and_sectors_recompute_no_test_and_reread_no_file(monkeypatch):
    calls = []
    spied = [
        (reader, "open_source"),
        (reader, "extract"),
        (sample_tests, "runs_of_blocks"),
        (sample_tests, "take_looks"),
    ]
    app = open_page()
    for module, name in spied:
        real = getattr(module, name)
        monkeypatch.setattr(
            module,
            name,
            lambda *args, real=real, name=name, **named: calls.append(name) or real(*args, **named),
        )
    upload(app, "zar_tied.csv")
    assert set(calls) == {name for _, name in spied}
    calls.clear()
    restyled(restyled(confirmed(more(app, "level", 0.1)), "palette", "purple-green"), "sectors", 8)
    assert ("level 10%" in headline(app), calls) == (True, [])


def test_downloads_are_named_after_their_comparison():
    app = confirmed(uploaded("three_groups.csv"))
    first = {name for name, _ in downloads(app).values()}
    second = {
        name for name, _ in downloads(confirmed(choose(press(app, "change"), "first", "sham"))).values()
    }
    assert first & second == {"three_groups.circruns"}
    assert all("sham-v-" in name for name in second - first)


def test_angles_that_run_anticlockwise_turn_the_sentence_round():
    app = open_page()
    assert "82.9° anticlockwise of" in words(app)
    assert "82.9° clockwise of" in words(confirmed(more(app, "orientation_of_values", "east")))


def test_a_header_that_names_the_units_stays_text():
    rows = "".join(f"{'ab'[at // 18]},K{at // 3},{17 * at % 360}\n" for at in range(36))
    app = confirmed(uploaded("d.csv", f"group,<img src=x.png>*q*,bearing\n{rows}".encode()))
    for name in ("The runs", "Overlap", "Each sample", "Other tests"):
        tab(app, name)
        assert "x png" in words(app)
        assert not re.search(
            r"(?<!\\)<img src=x", words(app) + str([chart.proto.spec for chart in app.get("plotly_chart")])
        )
