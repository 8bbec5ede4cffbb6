import random
import re

from circruns.examples import REPEATED
from tests.pages.driving import (
    choose,
    confirmed,
    example,
    headline,
    pasted,
    press,
    tab,
    unfold,
    uploaded,
    widget,
    words,
)

FIVE = "Five magnetic fields (simulated)"


def explore(app):
    return app.switch_page("pages/explore.py").run()


def test_the_data_are_shared_with_compare_and_a_pair_opens_there():
    app = tab(confirmed(explore(example(FIVE))), "Which differ")
    assert all(
        part in words(app) for part in ("Some of the groups differ", "Of 10 pairs", "Rose of sham coil")
    )
    assert "Its p, adjusted" in words(unfold(app, "pairs"))
    app.selectbox(key="open_pair").set_value(("no field", "weak field")).run()
    assert re.findall('"row">(.*?)</th>', words(app)) == ["no field", "weak field"]


def test_a_single_pasted_list_gets_its_rose_and_tests():
    app = pasted("66 75 86 88 88 93 97 101 118 130", "")
    assert not app.error
    tab(confirmed(explore(app)), "The sample")
    assert "leans toward 90°" in words(choose(app, "expected", "90"))
    assert all(
        part in words(choose(app, "expected", "soon")) for part in ("unreadable", "oriented toward 94°")
    )


def test_the_questions_stand_in_place_of_the_verdict():
    app = example(REPEATED, "explore")
    assert ("Test by “beetle”?" in words(app), headline(app)) == (True, "")


def test_groups_past_the_hundredth_are_left_out_with_a_word():
    rng = random.Random(0)
    rows = "".join(f"s{i % 102},{rng.randrange(36) * 10}\n" for i in range(508))
    app = tab(confirmed(uploaded("d.csv", f"species,bearing\n{rows}".encode(), "explore")), "Each group")
    assert "2 of your 102 groups took no part" in words(app)
    assert ("Rose of s99:" in words(app), "Rose of s100:" in words(app)) == (True, False)


def test_too_few_is_said_once_with_the_ways_out():
    rows = "".join(f"g{i % 26},{i * 13 % 360}\n" for i in range(78))
    app = tab(confirmed(uploaded("d.csv", f"group,bearing\n{rows}".encode(), "explore")), "Which differ")
    assert (re.sub("<.*?>", "", words(app)).count("too few"), len(app.get("plotly_chart"))) == (1, 0)
    assert "too small to judge any of the 325 pairs" in words(app)
    assert all(part in app.info[0].value for part in ("coarser", "fewer", "control"))
    assert widget(press(app, "fewer"), "groups")


def test_a_groups_mean_is_the_same_on_both_pages_though_only_one_rounds():
    # Symmetric about 103°, which rounding to 10° would move to 100°.
    fine = [103 + side * step for side in (-1, 1) for step in (0.5, 1, 1.5, 9.5, 10, 10.5, 11, 19, 20, 21)]
    groups = {"a": fine, "b": [value + 44 for value in fine], "c": [200 + 10 * (i % 6) for i in range(18)]}
    rows = "".join(f"{name},{value}\n" for name, values in groups.items() for value in values)
    app = confirmed(uploaded("d.csv", f"group,bearing\n{rows}".encode()))
    assert ("rounded" in words(app), '"row">a</th><td>20</td><td>103°<' in words(app)) == (False, True)
    confirmed(explore(app))
    assert ("rounded" in words(app), "Rose of a: mean 103°" in words(app)) == (True, True)
