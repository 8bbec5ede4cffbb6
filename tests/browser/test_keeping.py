"""The user's work outlasts the page, and is nobody else's."""

import html
import sys

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driver import (
    choose,
    click,
    confirm,
    download,
    paste,
    report_of,
    serve,
    settle,
    upload,
    verdict,
)
from tests.reference import DATA, STUDIES

HOLD_SOCKETS = """
window.sockets = [];
const Socket = WebSocket;
window.WebSocket = class extends Socket { constructor(...given) { super(...given); sockets.push(this); } };
"""


def runs(page):
    return page.locator(".st-key-runs")


def with_own_answer(page):
    """The runs test gives 0.39 with the recommended answer."""
    upload(page, STUDIES / "numbers_restart.csv")
    click(page, "No, different ones")
    confirm(page)
    expect(runs(page)).to_contain_text("p = 0.27")
    return page


def reload(page):
    page.reload()
    page.locator("h1").wait_for()
    settle(page)


def test_a_reload_keeps_data_and_answers_and_the_address_holds_neither(visit, server):
    page = with_own_answer(visit())
    reload(page)
    expect(runs(page)).to_contain_text("p = 0.27")
    assert page.url == f"{server.url}/"
    click(page, "Change")
    reload(page)
    expect(page.get_by_label("No, different ones")).to_be_checked()


def test_work_outlasts_the_session_that_streamlit_drops_after_a_disconnection(visit):
    with serve(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as forgetful:
        page = visit(at=forgetful)
        page.add_init_script(HOLD_SOCKETS)
        reload(page)
        with_own_answer(page)
        click(page, "Overlap")
        page.evaluate("sockets.at(-1).close()")
        page.wait_for_function("sockets.length > 1 && sockets.at(-1).readyState === WebSocket.OPEN")
        settle(page)
        assert download(page, "Save study").startswith(b"PK")
        click(page, "Each sample")
        expect(page.locator(".summaries")).to_be_visible()
        expect(runs(page)).to_contain_text("p = 0.27")


def test_after_a_restart_the_page_says_that_the_work_is_gone(visit):
    with serve() as first:
        page = with_own_answer(visit(at=first))
    with serve(port=first.port):
        expect(page.locator("h1")).to_have_text("Your earlier work is gone")
        reload(page)
        expect(page.locator("h1")).to_have_text("Your earlier work is gone")
        choose(page, "Your data", "Example: Watson’s birds")
        expect(verdict(page)).to_contain_text("The two samples differ")


def test_two_visitors_see_only_their_own_data(visit):
    pages = {name: visit() for name in ("wide.csv", "hour_minute.tsv")}
    for name, page in pages.items():
        upload(page, DATA / name)
    for page, own, other in zip(pages.values(), ("Forest", "fox"), ("fox", "Forest"), strict=True):
        reload(page)
        expect(page.locator("body")).to_contain_text(own)
        expect(page.locator("body")).not_to_contain_text(other)
    expect(visit().get_by_role("combobox", name="Your data")).to_have_value("Example: Watson’s birds")


def test_two_tabs_of_one_browser_each_reload_their_own_file(browser, server):
    context = browser.new_context()
    files = {name: context.new_page() for name in ("wide.csv", "watson_birds_untied.csv")}
    for name, page in files.items():
        page.goto(server.url)
        verdict(page).wait_for()
        settle(page)
        upload(page, DATA / name)
    for name, page in files.items():
        reload(page)
        expect(page.get_by_role("combobox", name="Your data")).to_have_value(name)
    context.close()


def test_start_again_forgets(visit):
    page = with_own_answer(visit())
    click(page, "Start again")
    click(page, "Forget them")
    reload(page)
    page.get_by_role("combobox", name="Your data").click()
    expect(page.get_by_role("option").first).to_have_text("Example: Watson’s birds")


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's count of bytes written")
def test_a_large_upload_is_not_written_to_the_servers_disk(visit, server, tmp_path):
    (tmp_path / "large.csv").write_text("group,bearing\n" + "a,10\nb,20\na,30\nb,40\n" * 200_000)
    page, process = visit(), psutil.Process(server.pid)
    before = process.io_counters().write_chars
    upload(page, tmp_path / "large.csv")
    assert process.io_counters().write_chars - before < (tmp_path / "large.csv").stat().st_size / 4


def test_a_cell_is_mended_left_out_and_restored_and_its_edit_is_saved_and_reported(visit, tmp_path):
    page = visit()
    upload(page, DATA / "typo.csv")
    first = page.get_by_role("combobox", name="First sample")
    click(page, "Leave out")
    expect(page.locator(".own .edited")).to_contain_text("left out; was 3O")
    click(page, "Restore")
    expect(first).to_have_value("control (3)")
    page.locator(".own .suspect span").click()
    page.keyboard.type("30\n")
    settle(page)
    expect(first).to_have_value("control (4)")
    confirm(page)
    (tmp_path / "s.circruns").write_bytes(download(page, "Save study"))

    other = visit()
    upload(other, tmp_path / "s.circruns")
    expect(runs(other)).to_contain_text("p = 0.20")  # 7 of the 35 labellings of 4 and 3 have two runs
    assert "4:bearing=30" in html.unescape(report_of(other))


def test_a_second_study_owes_nothing_to_the_first(visit):
    page, new = visit(), visit()
    paste(page, "10 20 30 40 50 60", "100 110 120 130 140 150")
    click(page, "Change")
    click(page, "Axial data: no front or back")
    confirm(page)
    for each in (page, new):
        paste(each, "10 20 30 40 50 60", "190 200 210 220 230 240")
        expect(runs(each)).to_contain_text("2 runs")
    assert page.locator(".st-key-verdict").inner_text() == new.locator(".st-key-verdict").inner_text()


def test_two_files_dropped_at_once_are_joined_and_outlast_a_reload(visit):
    page = visit()
    upload(page, [STUDIES / "stations.csv", STUDIES / "detections.csv"])
    choose(page, "What tells the groups apart?", "habitat")
    confirm(page)
    reload(page)
    expect(page.locator(".st-key-subject")).to_contain_text("by “habitat”")
    expect(verdict(page)).to_contain_text("The two samples differ")
