"""The Table, Learn, Plan and Guide pages."""

import csv
import io
import re

import psutil
from playwright.sync_api import expect

from tests.browser.driver import (
    choose,
    choose_card,
    click,
    click_on_chart,
    confirm,
    download,
    export,
    press,
    serve,
    settle,
    upload,
)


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


def test_the_first_steps_of_the_lesson(visit):
    page = visit("learn")
    message = page.get_by_test_id("stAlert")

    def click_bead(number):
        click_on_chart(page.locator(".scatterlayer .trace").first.locator(".point").nth(number - 1))

    expect(message).to_contain_text("4 runs, p = 0.078")
    click_bead(1)
    expect(message).to_contain_text("6 runs")
    click_bead(1)
    expect(message).to_contain_text("4 runs, p = 0.078")

    click(page, "Next")
    line, circle = (
        page.get_by_role("row", name=name).get_by_role("cell") for name in ("On the line", "On the circle")
    )
    expect(line).to_have_text(["4", "0.025"])
    for _ in range(2):
        press(page.get_by_role("slider"), "ArrowRight")
    expect(line).to_have_text(["5", "0.078"])
    expect(circle).to_have_text(["4", "0.078"])

    click(page, "Next")
    click(page, "10,000 times")
    expect(message).to_contain_text("of 10,010 shuffles")

    click(page, "Next")
    expect(message).to_contain_text("10 patterns, 70 labellings")
    expect(page.locator(".patterns img")).to_have_count(10)
    page.locator(".st-key-Blue_size").get_by_text("3").click()
    settle(page)
    expect(message).to_contain_text("5 patterns, 35 labellings")


def test_beads_by_keyboard_and_by_shuffle(visit):
    page = visit("learn")
    buttons = page.locator(".st-key-bead_buttons")
    press(buttons.get_by_role("button", name="1", exact=True), "Space")
    expect(page.get_by_test_id("stAlert")).to_contain_text("6 runs")
    ring = page.get_by_test_id("stPlotlyChart")
    seen = {ring.get_attribute("aria-label")}
    for _ in range(2):
        click(page, "Shuffle")
        seen.add(ring.get_attribute("aria-label"))
    assert len(seen) > 1
    assert {description.count("orange") for description in seen} == {8}


def test_plan_with_rounding_and_its_download(visit):
    page = visit("plan")
    expect(page.get_by_test_id("stAlert")).to_contain_text("You need about")
    choose(page, "Your readings are rounded", "To 8 compass points")
    rows = csv.DictReader(io.StringIO(download(page, "This simulation (CSV)").decode("utf-8-sig")))
    planned = next(row for row in rows if row["n1"] == "20")
    assert abs(float(planned["runs_rejected"]) - 0.80) < 0.05
    assert abs(float(planned["u2_rejected"]) - 0.76) < 0.05


def test_table_search_and_download(visit):
    page = visit("table")
    page.get_by_label("Search", exact=True).fill("14 12 p<0.05")
    expect(page.get_by_text("4 of 1,520 cells").first).to_be_visible()
    settle(page)
    rows = list(csv.DictReader(io.StringIO(download(page, "These cells (CSV)").decode())))
    assert [row["runs"] for row in rows] == ["2", "4", "6", "8"]
    assert rows[-1]["printed"] == "0.03574"


def test_the_guide_can_be_followed_with_its_own_sheet(visit, tmp_path):
    page = visit()
    click(page, "Guide")
    pictures = page.locator(".st-key-guide img")
    expect(pictures).to_have_count(3)
    page.wait_for_function("[...document.images].every(image => image.naturalWidth > 0)")
    (tmp_path / "sheet.csv").write_bytes(download(page, "Download this sheet"))
    click(page, "Compare")
    upload(page, tmp_path / "sheet.csv")
    choose_card(page, "What tells the groups apart?", "sky")
    confirm(page)
    export(page, "Text")
    expect(page.locator(".st-key-paper_results")).to_contain_text("n = 8 beetles, 40 records")


def test_the_power_curve_grows_while_it_is_simulated(visit):
    page = visit("plan")
    choose(page, "Scatter in both groups", "Very loose")
    choose(page, "Your readings are rounded", "To 1°")
    # Watched from within the page, since a quick computer shows it only briefly.
    page.evaluate("""() => new MutationObserver(() => {
        window.grew ||= !!document.querySelector('[class*="st-key-growing"] .point');
    }).observe(document.body, {subtree: true, childList: true})""")
    click(page, "10%")
    assert page.evaluate("window.grew")
    expect(page.locator(".st-key-power .js-fill")).to_have_count(2)


def test_learn_keeps_its_step_and_ring_through_back_and_reload(visit):
    page = visit("learn")
    click(page.locator(".st-key-bead_buttons"), "1")
    for _ in range(2):
        click(page, "Next")
    assert page.url.endswith("learn?step=3&ring=obboooobbooobb")
    page.go_back()
    settle(page)
    page.reload()
    expect(page.get_by_role("row", name="On the circle")).to_contain_text("6")
    page.go_back()
    expect(page.get_by_test_id("stAlert")).to_contain_text("6 runs")


def test_a_classs_lists_need_no_enter_and_outlast_a_reload(visit):
    page = visit("learn?step=8")
    for name, values in (("Blue", "350 5 20 31 122"), ("Orange", "63 77 171 205")):
        page.get_by_label(name, exact=True).fill(values)
    click(page, "Draw")
    page.reload()
    click(page, "Show the answer")
    expect(page.locator(".grid [aria-current]")).to_have_text("0.50000")  # 63 of the 126 labellings
    assert page.url.endswith("learn?step=8")


def test_back_leaves_the_table_at_once_and_the_menu_returns_to_it(visit):
    page = visit("guide")
    click(page, "Table")
    for label, value in (("Size n₁", "9"), ("Size n₂", "11"), ("Runs", "4")):
        page.get_by_label(label, exact=True).fill(value)
        press(page.get_by_label(label, exact=True), "Tab")
    click(page, "1%")
    click(page, "Grid")
    address = page.url
    assert address.endswith("table?n1=9&n2=11&runs=4&level=0.01&view=grid")
    page.go_back()
    expect(page).to_have_title("Guide · circruns")
    settle(page)
    click(page, "Table")
    assert page.url == address
