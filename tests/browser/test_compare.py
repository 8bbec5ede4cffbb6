import base64
import csv
import html
import io
import json
import re
import shlex

import psutil
import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

from circruns.cli import main
from tests.browser.driver import (
    choose,
    click,
    confirm,
    download,
    export,
    open_more,
    paste,
    press,
    report_of,
    serve,
    settle,
    upload,
    verdict,
)
from tests.reference import DATA, STUDIES, contrast


def test_the_deep_link_works_on_a_cold_server_that_listens_locally(visit):
    with serve() as cold:
        page = visit("table?n1=12&n2=14&runs=8", at=cold)
        expect(page.get_by_text("0.03582", exact=True).first).to_be_visible()
        listening = [c.laddr.ip for c in psutil.Process(cold.pid).net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"]
        runs = page.get_by_label("Runs", exact=True)
        runs.fill("6")
        press(runs, "Enter")
        expect(page.locator(".st-key-answer")).to_have_text("0.00405")
        expect(page).to_have_url(re.compile("runs=6"))


def test_the_first_screen_shows_circle_and_verdict(visit):
    page = visit()
    expect(page.locator(".st-key-circle .polarlayer")).to_be_in_viewport(ratio=1)
    expect(verdict(page)).to_be_in_viewport(ratio=1)
    box = page.locator(".st-key-circle .textpoint").get_by_text("2", exact=True).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(".hovertext")).to_contain_text("Run 2: experimental11 observations, from 70° to 290°")


# All that can be read, the navigation and the dial's labels included, but not the numbers of the runs.
COUNT_WORDS = """() => {
    const texts = [...document.querySelectorAll("input[role=combobox]")].map(box => box.value);
    const main = document.querySelector("[data-testid=stMain]");
    const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); )
        if (node.parentElement.checkVisibility() && !node.parentElement.closest("[translate=no]"))
            texts.push(node.textContent);
    const words = texts.join(" ").split(/\\s+/).filter(word => /[\\p{L}\\p{N}]/u.test(word));
    return words.length - document.querySelectorAll(".st-key-circle .trace:last-child .textpoint").length;
}"""


@pytest.mark.parametrize(("path", "name"), [("", "pairs_turn.csv"), ("explore", "five_rounded.csv")])
def test_a_result_is_short(visit, path, name):
    page = visit(path)
    assert 50 < page.evaluate(COUNT_WORDS) <= 130
    upload(page, STUDIES / name)
    if name == "pairs_turn.csv":
        click(page, "Yes, the same beetles")
    if not verdict(page).count():
        confirm(page)
    assert 50 < page.evaluate(COUNT_WORDS) <= 135  # with Undo, and what it takes back


@pytest.mark.parametrize(("path", "picture"), [("", ".st-key-circle"), ("explore", ".roses")])
def test_on_a_phone_the_verdict_comes_first(visit, path, picture):
    page = visit(path, width=390)
    expect(verdict(page)).to_be_in_viewport(ratio=1)
    assert verdict(page).bounding_box()["y"] < page.locator(picture).bounding_box()["y"]


def test_every_stop_of_the_keyboard_is_outlined(visit):
    page = visit()
    upload(page, STUDIES / "numbers_restart.csv")
    is_outlined = """() => [...document.querySelectorAll(":focus-within")].map(each => getComputedStyle(each))
        .some(style => style.outlineStyle === "solid" && parseFloat(style.outlineWidth) >= 3)"""
    page.get_by_role("link", name="Compare").focus()
    for _ in range(22):
        page.keyboard.press("Tab")
        assert page.evaluate(is_outlined), page.evaluate("document.activeElement.outerHTML")


def test_paste_upload_and_a_trip_to_the_table(visit):
    page = visit()
    paste(page, "340, 350, 0, 10, 20", "100 120 140 160 180")
    expect(verdict(page)).to_contain_text("p = 0.0079")
    upload(page, DATA / "watson_birds_untied.csv")
    expect(verdict(page)).to_contain_text("The two samples differ")
    click(page, "The runs")
    click(page, "Find this in the table")
    expect(page.locator(".st-key-answer")).to_have_text("0.00405")
    page.get_by_role("link", name="Compare").click()
    settle(page)
    expect(page.locator(".st-key-runs")).to_contain_text("p = 0.0040")
    click(page, "Paste")
    expect(page.get_by_label("Values of sample 1")).to_have_value("340, 350, 0, 10, 20")


def test_a_filter(visit):
    page = visit()
    upload(page, DATA / "decoys.csv")
    open_more(page, "Rows and groups")
    choose(page, "Filter the rows by", "mass_g")
    page.keyboard.press("Escape")
    choose(page, "Keep rows where mass_g is", "17.2")
    page.keyboard.press("Escape")
    confirm(page)
    expect(page.locator(".st-key-subject")).to_contain_text("“mass_g” is “17.2”")


def test_bursts_and_stations_stand_on_one_screen(visit):
    page = visit()
    upload(page, STUDIES / "photo_bursts.csv")
    expect(page.get_by_role("combobox", name="In which unit?")).to_have_value("Time of day")
    expect(page.get_by_label("Yes, keep one per 30 minutes")).to_be_checked()
    click(page, "No, the rows are independent")
    expect(page.locator("body")).not_to_contain_text("p =")
    confirm(page)
    expect(page.locator(".st-key-runs")).to_contain_text("p = 0.50")
    click(page, "Change")
    expect(page.get_by_label("No, the rows are independent")).to_be_checked()


def test_the_questions_on_a_phone_with_a_wide_table_and_long_labels(visit, tmp_path):
    labels = [f"<b>{'a long name ' * 8}{number:02d}" for number in range(70)]
    rows = [[labels[row % 70], "uvw"[row % 3], row * 7 % 360, *[row % 11 / 10] * 37] for row in range(700)]
    with (tmp_path / "wide.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["group", "site", "bearing", *(f"mass {n}" for n in range(37))], *rows])
    page = visit(width=390)
    upload(page, tmp_path / "wide.csv")
    expect(page.locator(".own td.groups").first).to_contain_text("<b>")
    expect(page.get_by_role("button", name="Show the result")).to_be_in_viewport(ratio=1)
    for step in (lambda _: None, confirm):
        step(page)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    expect(page.locator(".samples")).to_contain_text(re.compile("name 00.*name 01"))


def test_a_typed_reference(visit):
    page = visit()
    open_more(page, "Values")
    box = page.get_by_role("combobox", name="Measure the values from")
    box.fill("-3")
    settle(page)
    press(box, "Enter")
    expect(page.locator(".own td.values").first).to_have_text("50→ 53°")
    confirm(page)
    expect(page.locator(".st-key-subject")).to_contain_text("from -3")


def test_every_export_and_labels_as_typed(visit):
    page, labels = visit(), ["<b>wild</b> *type*", "=1+1 ![x](x.png)"]
    upload(page, DATA / "markup_labels.csv")
    expect(page.locator(".st-key-circle .legendtext")).to_have_text(labels)
    expect(page.locator(".samples tbody th")).to_have_text(labels)
    export(page, "Figure")
    assert labels[0] in pypdf.PdfReader(io.BytesIO(download(page, "Figure (PDF)"))).pages[0].extract_text()
    click(page, "PNG")
    picture = download(page, "Figure (PNG)")
    assert round(Image.open(io.BytesIO(picture)).info["dpi"][0]) == 300
    assert base64.b64decode(page.locator(".preview img").get_attribute("src").partition(",")[2]) == picture
    click(page, "SVG")
    for figure in ("Circle", "Curves"):
        click(page, figure)
        assert labels[1] in download(page, "Figure (SVG)").decode()
    click(page, "Report and tables")
    results, runs = (
        list(csv.reader(io.StringIO(download(page, label).decode("utf-8-sig"))))
        for label in ("Results (CSV)", "Runs (CSV)")
    )
    assert ["Runs test", "pvalue", "0.6082251082"] in [row[:3] for row in results]
    assert (len(runs), {row[1] for row in runs[1:]}) == (7, {labels[0], f"'{labels[1]}"})
    report = download(page, "Report (HTML)").decode()
    assert all(
        part in report for part in (html.escape(labels[0]), "0.61 (exact)", "circruns test markup_labels.csv")
    )


def test_a_label_in_italics_reaches_the_preview_the_clipboard_and_the_next_opening(visit):
    page = visit()
    export(page, "Figure")
    before = page.locator(".preview img").get_attribute("src")
    click(page, "Labels and title")
    page.get_by_label("Label of control").fill("*Columba livia*")
    press(page.get_by_label("Label of control"), "Enter")
    expect(page.locator(".preview img")).not_to_have_attribute("src", before)
    page.get_by_role("button", name="Close").click()
    settle(page)
    export(page, "Text")
    page.get_by_role("button", name="Copy Results").click()
    assert page.evaluate("navigator.clipboard.readText()").startswith(
        "Bearing differed between Columba livia"
    )
    rich = "async () => (await (await navigator.clipboard.read())[0].getType('text/html')).text()"
    assert "<i>Columba livia</i>" in page.evaluate(rich)


def test_markdown_in_a_message_stays_text(visit, tmp_path):
    label = "![x](x.png) :red[a] :smile: www.a.test $x$ -> **b**"
    (tmp_path / "one.csv").write_text(f"group,bearing\n{label},100\n{label},200\n")
    page = visit()
    upload(page, tmp_path / "one.csv")
    alert = page.get_by_test_id("stAlert")
    assert label in alert.inner_text().replace("\u2060", "")
    expect(alert.locator("a, img, strong")).to_have_count(0)


def test_a_quote_in_the_name_of_an_upload_reaches_the_reports_command(visit):
    page = visit()
    upload(
        page, {"name": 'my "best".csv', "mimeType": "text/csv", "buffer": (DATA / "wide.csv").read_bytes()}
    )
    assert """circruns test 'my "best".csv'""" in html.unescape(report_of(page))


def test_a_report_of_pasted_data_carries_them(visit, tmp_path, monkeypatch, capsys):
    page = visit()
    paste(page, "22:45 23:30 0:15 1:00 1:30", "11:00 12:00 12:30 13:15 14:00")
    expect(verdict(page)).to_contain_text("p = 0.0079")
    report = report_of(page)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pasted.csv").write_bytes(base64.b64decode(re.search('text/csv;base64,([^"]*)', report)[1]))
    main([*shlex.split(html.unescape(re.search('id="command">(.*)</pre>', report)[1]))[1:], "--json"])
    assert json.loads(capsys.readouterr().out)["pvalue"] == 10 / 252


@pytest.mark.parametrize("path", ["", "explore", "table", "learn", "plan", "guide"])
def test_each_page_fits_a_phone_and_describes_its_figures(visit, path):
    page = visit(path, width=390, color_scheme="dark")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    charts = page.get_by_test_id("stPlotlyChart").or_(page.locator(".st-key-guide img, .roses img"))
    expect(charts.first).to_be_attached()
    for chart in charts.all():
        expect(chart).to_have_accessible_name(re.compile(".{20}"))


def test_a_ring_holds_the_circles_place_while_plotly_loads(browser, server):
    page, held = browser.new_page(), []
    page.route("**/PlotlyChart*", lambda route: held.append(route))
    page.goto(server.url)
    # Waited for, since the style sheet arrives in its own time.
    shows = """words => [...document.querySelectorAll(".st-key-circle")].some(
        place => getComputedStyle(place, "::before").content.includes(words))"""
    page.wait_for_function(shows, arg="Drawing the circle")
    expect(page.locator(".main-svg")).to_have_count(0)
    page.unroute_all()
    settle(page)
    assert not page.evaluate(shows, "Drawing the circle")
    page.context.close()


def test_the_open_tab_returns_after_change_and_answers_the_next_click(visit):
    page = visit()
    click(page, "Overlap")
    click(page, "Change")
    confirm(page)
    expect(page.locator(".st-key-overlap")).to_be_visible()
    click(page, "Overlap")
    expect(page.locator(".st-key-overlap")).to_have_count(0)


def test_escape_closes_export_after_a_download(visit):
    page = visit()
    export(page, "Figure")
    download(page, "Figure (PDF)")
    settle(page)
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_phone_shows_every_other_tests_p(visit):
    page = visit("", 390)
    click(page, "Other tests")
    boxes = [cell.bounding_box() for cell in page.locator(".companions td:nth-child(4)").all()]
    assert (len(boxes), max(box["x"] + box["width"] for box in boxes) <= 390) == (6, True)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_main_button_can_be_read(visit, scheme):
    page = visit(color_scheme=scheme)
    click(page, "Change")
    button = page.get_by_role("button", name="Show the result")
    for _ in ("at rest", "under the pointer"):
        colours = button.evaluate("e => [getComputedStyle(e).color, getComputedStyle(e).backgroundColor]")
        assert contrast(*(list(map(int, re.findall(r"\d+", colour)))[:3] for colour in colours)) >= 4.5
        button.hover()
        settle(page)
