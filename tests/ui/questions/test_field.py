"""Further files, trials, two points and the sun."""

import pytest

from tests.reading.test_added_files import CONTROL, SHIFTED
from tests.reference import FINDINGS, STUDIES
from tests.ui.driving import (
    choose,
    confirmed,
    guessed,
    headline,
    open_page,
    own_table,
    press,
    study,
    tab,
    table_content,
    unfold,
    uploaded,
    widget,
    words,
)


def with_files(*names):
    files = [(name, (STUDIES / name).read_bytes(), "text/csv") for name in names]
    return open_page().file_uploader[0].set_value(files).run()


def test_two_files_are_joined_in_either_order():
    app = confirmed(choose(with_files("stations.csv", "detections.csv"), "group", "habitat"))
    assert headline(app).startswith("The two samples differ")


def test_a_join_that_is_refused_loses_nothing():
    app = with_files("detections.csv", "stations_twice.csv")
    assert "“S3” more than once" in words(app)
    assert "more than once" not in words(choose(app, "join", ""))


def test_trials_stand_in_the_open():
    app = study("trial_columns.csv")
    assert widget(app, "trials").value == ["Roll 1", "Roll 2", "Roll 3"]
    assert "<td>6</td><td>18</td>" in words(confirmed(app))


def test_sun_time_settles_the_seasons():
    app = study("after_sunset.csv")
    assert app.button(key="confirm").disabled
    for name, value in (("place0", "53.3"), ("place1", "-7.5")):
        widget(unfold(app, "more"), f"{name}").options.append(value)
        app.session_state["more"] = True
        choose(app, name, value)
    assert headline(confirmed(app)).startswith("No evidence")
    assert "Twilight" in words(tab(app, "Each sample"))


def dropped(files):
    named = [(name, content.encode(), "text/csv") for name, content in files.items()]
    return open_page().file_uploader[0].set_value(named).run()


def test_files_that_are_dropped_together_are_stacked_and_a_cell_is_mended_in_its_own():
    app = dropped({"control.csv": CONTROL, "shifted.csv": SHIFTED})
    assert "between control (3 records) and shifted (3 records)" in words(app)
    content = table_content(app)
    cells = dict(zip((column["name"] for column in content["columns"]), content["cells"], strict=True))
    assert (cells["bearing"][0]["text"], cells["bearing"][0]["address"]) == ("1O0", "shifted.csv!3:Bearing=")
    assert "locked" in cells["file"][0]


def test_a_file_that_does_not_fit_can_be_taken_out():
    app = dropped({"control.csv": CONTROL, "again.csv": CONTROL, "shifted.csv": SHIFTED})
    assert "the same rows" in words(app)
    assert headline(confirmed(choose(app, "add", ["shifted.csv"])))


def test_one_click_gives_the_values_one_name():
    app = dropped(
        {
            "a.csv": "bird,sky,day,bearing\na,x,1,10\nb,x,1,20",
            "b.csv": "bird,sky,day,heading\nd,x,1,100\ne,x,1,110",
        }
    )
    assert "is missing from" in words(guessed(app))
    assert "between a (2 records) and b (2 records)" in words(guessed(press(app, "mend0")))


def test_two_points_are_recommended_and_can_be_swapped():
    app = uploaded("ends.csv", (FINDINGS / "two_ends.csv").read_bytes())
    assert [widget(app, f"point{place}").value for place in range(4)] == ["X1", "Y1", "X2", "Y2"]
    forward = float(own_table(app)["bearing"][0]["text"])
    assert float(own_table(press(app, "swap_points"))["bearing"][0]["text"]) == pytest.approx(forward + 180)
    assert headline(confirmed(app)).startswith("The two samples differ")
