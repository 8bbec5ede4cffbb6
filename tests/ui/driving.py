"""The pages without a browser."""

import html
import json
import re
from unittest import mock

from streamlit.testing.v1 import AppTest

from circruns.ui import show
from circruns.ui.data.visits import EXAMPLE_KEYS
from tests.reference import DATA, FINDINGS, ROOT, STUDIES

OTHER = -1  # the answer "Other…" to a doubt

# Each new AppTest would search every installed package for components, and ours come from none.
mock.patch("streamlit.components.v2.manifest_scanner.scan_component_manifests", list).start()


def open_page(page=None, **address):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    if page:
        app.switch_page(f"pages/{page}.py")
    app.query_params.update(address)
    return app.run()


def words(app):
    assert not app.exception
    kinds = (app.title, app.success, app.info, app.warning, app.error, app.markdown, app.caption, app.code)
    marked_up = [e.proto.body for e in app.get("html") if not e.proto.body.startswith(("<style", "<script"))]
    texts = [*(e.value for kind in kinds for e in kind), *(r.label for r in app.radio), *marked_up]
    return " ".join(texts).replace("\N{NO-BREAK SPACE}", " ")


def headline(app):
    """The verdict and its p, or nothing while there is none."""
    found = re.search('<h1 class="headline"[^>]*>(.*?)</h1>', words(app))
    return html.unescape(re.sub("<.*?>", "", found[1])) if found else ""


def plan(app):
    """The sentence above the button, with asterisks round its italics."""
    found = re.search('class="said plan"[^>]*>(.*?)</p>', words(app))
    return found and html.unescape(re.sub("</?i>", "*", found[1]))


def pick(app, key, value):
    app.button_group(key=key).set_value(value).run()


def name_of(widget):
    """The name to which it is bound, if any."""
    found = re.fullmatch(r"read_(.*)-\d+", getattr(widget, "key", None) or "")
    return found and found[1]


def widget(app, name):
    return next(each for each in app if name_of(each) == name)


def choose(app, name, value):
    return widget(app, name).set_value(value).run()


def press(app, key):
    return app.button(key=key).click().run()


def buttons(app, start):
    """Their keys."""
    return [button.key for button in app.button if (button.key or "").startswith(start)]


def work_of(app):
    tab = app.session_state["tab"]
    return tab.work(tab.key)


def confirmed(app):
    return press(app, "confirm") if "confirm" in [button.key for button in app.button] else app


def guessed(app):
    """With the first answer to each question that is open, one after the other."""
    names = ("sheet", "values", "group", "unit1", "pairs", "flocks")
    while empty := [name_of(radio) for radio in app.radio if name_of(radio) in names and radio.value is None]:
        radio = widget(app, empty[0])
        radio.set_value(next(iter(radio.format_func.__self__))).run()
    return app


def example(name, page=None):
    return choose(open_page(page), "data", next(key for key, each in EXAMPLE_KEYS.items() if each == name))


def upload(app, name, content=None):
    return app.file_uploader[0].set_value((name, content or (DATA / name).read_bytes(), "text/csv")).run()


def uploaded(name, content=None, page=None):
    return upload(open_page(page), name, content)


def study(name, page=None):
    return uploaded(name, (STUDIES / name).read_bytes(), page)


def finding(name, page=None):
    return uploaded(name, (FINDINGS / name).read_bytes(), page)


def paste(app, first, second):
    press(app, "paste")
    choose(app, "values1", first)
    return press(choose(app, "values2", second), "take_pasted")


def pasted(first, second):
    return paste(open_page(), first, second)


def tab(app, name):
    choose(app, "tab", name)
    return app


def unfold(app, key):
    app.session_state[key] = True
    return app.run()


def more(app, name, value):
    """Choose under More, which AppTest folds up again at each run."""
    if headline(app):
        press(app, "change")
    unfold(app, "more").session_state["more"] = True
    return choose(app, name, value)


def restyled(app, name, value):
    """The test's own run closes the dialog, which a browser's does not."""
    return choose(press(app, "export"), name, value)


def table_content(app):
    """What the user's own table is given to draw."""
    [content] = json.loads(app.get("bidi_component")[0].proto.json)
    return content


def own_table(app):
    """Its cells by column, in the order shown."""
    content = table_content(app)
    seen = ("text", "reading", "remark", "mark")
    return {
        column["name"]: [{part: cell[part] for part in seen if part in cell} for cell in cells]
        for column, cells in zip(content["columns"], content["cells"], strict=True)
    }


def rows_asked_about(app):
    """Their numbers, by their places in the table as it is shown."""
    rows = table_content(app)["rows"]
    return {place: row["number"] for place, row in enumerate(rows) if row["is_asked_about"]}


def passages(app):
    """Those of the Export dialog, by name."""
    found = (json.loads(component.proto.json) for component in app.get("bidi_component"))
    return {
        each["name"]: "".join(text for text, _ in each["paragraphs"][0])
        for each in found
        if "paragraphs" in each
    }


def downloads(app):
    """Each button's file name, and what makes its file. With a result, those of Export too."""
    found = {}
    with mock.patch.object(
        show, "download", lambda label, make, name, **_: found.update({label: (name, make)})
    ):
        press(app, "export") if headline(app) else app.run()
    return found
