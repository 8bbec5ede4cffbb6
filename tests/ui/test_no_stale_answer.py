"""Seeded walks through whatever the page offers."""

import html
import json
import random
import re
import shlex

import pytest

from circruns.cli import main
from circruns.reporting.words.numbers import p_statement
from circruns.stats.pvalues import PValue
from tests.reference import DATA, STUDIES
from tests.ui.driving import (
    buttons,
    confirmed,
    downloads,
    guessed,
    headline,
    name_of,
    press,
    upload,
    uploaded,
    words,
)

STEPS = 14
PAGES = ("app.py", "pages/explore.py")


def field_sheet():
    """Three groups at two sites, with repeated birds, two columns of angles and one group rounded."""
    rng, rows = random.Random(1), ["group,site,bird,bearing,wind direction"]
    for group, step in (("control", 1), ("shifted", 1), ("sham", 10)):
        for bird in range(4):
            heading = rng.gauss(100 + 60 * (group == "shifted"), 30)
            for trial in range(4):
                bearing = round(rng.gauss(heading, 25) / step) * step % 360
                rows.append(f"{group},{'ns'[trial % 2]},{bird + 1},{bearing},{rng.randrange(360)}")
    return "\n".join(rows).encode()


FILES = {
    "sheet.csv": field_sheet(),
    "bursts.csv": (STUDIES / "photo_bursts.csv").read_bytes(),
    "pairs.csv": (STUDIES / "before_after.csv").read_bytes(),
    "three.csv": (DATA / "three_groups.csv").read_bytes(),
}


def run_unfolded(app):
    app.session_state["more"] = True
    return app.run()


def change_something(app, rng):
    lists = [w for w in (*app.selectbox, *app.radio) if name_of(w) not in (None, "data")]
    widget = rng.choice([w for w in (*lists, *app.multiselect) if w.options] + list(app.checkbox))
    if widget.type == "checkbox":
        widget.set_value(not widget.value)
    else:
        # AppTest offers the labels only, so the values are taken from the page's own mapping.
        values = list(getattr(widget.format_func, "__self__", None) or widget.options)
        some = rng.sample(values, min(len(values), rng.randint(1, 2)))
        widget.set_value(some if widget.type == "multiselect" else some[0])
    run_unfolded(app)


def walk(app, rng):
    """Yields at each result."""
    for _ in range(STEPS):
        results = buttons(app, "kept")
        if (move := rng.random()) < 0.15:
            app.switch_page(rng.choice(PAGES)).run()
        elif move < 0.25 and results:
            press(app, rng.choice(results))
        else:
            change_something(run_unfolded(press(app, "change") if headline(app) else app), rng)
        if headline(app) or not guessed(app).button(key="confirm").disabled:
            yield confirmed(app)
        elif rng.random() < 0.5:
            next(b for b in run_unfolded(app).button if b.label == "Undo all my answers").click()
            run_unfolded(app)


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("seed", range(8))
def test_the_result_is_that_of_its_reports_command_and_new_data_that_of_a_new_browser(
    seed, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    name = list(FILES)[seed % 4 * (seed < 4)]
    (tmp_path / name).write_bytes(FILES[name])
    app, results = uploaded(name, FILES[name]), 0
    for _ in walk(app, random.Random(seed)):
        shown, report = words(app), downloads(app)["Report (HTML)"][1]().decode()
        command = shlex.split(html.unescape(re.search('id="command">(.*)</pre>', report)[1]))
        assert main([*command[1:], "--json"]) == 0
        afresh = json.loads(capsys.readouterr().out)
        assert afresh["doubts"] == []
        if verdict := afresh.get("verdict"):
            for found in (verdict, afresh):
                p = p_statement(PValue(**{field: found[field] for field in PValue.__dataclass_fields__}))
                assert html.escape(p) in shown, command
            assert headline(app).startswith(verdict["text"].partition(". ")[0])
            results += 1
        app.run()
    assert results >= 2

    app.switch_page("app.py").run()
    same_columns = FILES[name].rstrip().rpartition(b"\n")[0]
    later, new = (
        downloads(confirmed(guessed(page)))["Results (CSV)"][1]()
        for page in (upload(app, "next.csv", same_columns), uploaded("next.csv", same_columns))
    )
    assert later == new
