import json
import random
import re

from circruns.examples import REPEATED
from tests.ui.driving import (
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
    choose(app, "open_pair", ("no field", "weak field"))
    assert re.findall('"row">(.*?)</th>', words(app)) == ["no field", "weak field"]


def test_a_single_pasted_list_gets_its_rose_and_tests():
    app = pasted("66 75 86 88 88 93 97 101 118 130", "")
    assert not app.error
    choose(confirmed(explore(app)), "expected", "90")  # beside the headline, with no tab open
    assert all(part in words(app) for part in ("leans toward 90°", "V test, toward 90°"))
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


def test_the_link_to_all_groups_shows_them_all_though_some_were_chosen_before():
    rng = random.Random(1)
    rows = "".join(f"s{i % 20},{rng.randrange(36) * 10}\n" for i in range(200))
    app = confirmed(uploaded("d.csv", f"species,bearing\n{rows}".encode(), "explore"))
    confirmed(choose(press(app, "change"), "groups", ["s1", "s2", "s3"]))
    assert words(app).count("Rose of") == 3
    app = confirmed(app.switch_page("app.py").run())
    assert app.button(key="all_groups").label == "Explore all 20 groups"
    assert words(confirmed(press(app, "all_groups"))).count("Rose of") == 20


def test_the_matrix_accounts_for_every_group_and_pair():
    rng = random.Random(2)
    groups = {
        "fine": [rng.gauss(90, 30) % 360 for _ in range(30)],
        "coarse": [round(rng.gauss(200, 30) / 10) * 10 % 360 for _ in range(30)],
        **{
            name: [rng.uniform(0, 360) for _ in range(size)]
            for name, size in (("few", 4), ("rare", 4), ("lone", 1))
        },
    }
    rows = "".join(f"{name},{value:.1f}\n" for name, values in groups.items() for value in values)
    app = uploaded("d.csv", f"group,bearing\n{rows}".encode(), "explore")
    tab(confirmed(app), "Which differ")
    cells = {
        trace["name"]: len(trace["x"]) for trace in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
    }
    assert (sum(cells.values()), cells["– too few to say"]) == (3, 1)  # of three groups
    assert "could be judged: “few” and “lone”." in words(app)


def test_the_open_tab_outlasts_the_questions_and_a_trip_to_a_pair():
    app = tab(example("Five magnetic fields (simulated)", "explore"), "Which differ")
    assert widget(confirmed(press(app, "change")), "tab").value == "Which differ"
    choose(app, "open_pair", ("no field", "weak field"))
    assert widget(explore(app), "tab").value == "Which differ"
