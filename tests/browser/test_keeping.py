"""The user's work outlasts the page, and is nobody else's."""

import sys

import psutil
import pytest
from playwright.sync_api import expect

from tests.analysis.studies import table
from tests.browser.driver import (
    choose,
    choose_card,
    click,
    confirm,
    csv_file,
    download,
    paste,
    reload,
    serve,
    settle,
    upload,
    verdict,
)
from tests.reference import DATA, STUDIES


def runs(page):
    return page.locator(".st-key-runs")


def with_own_answer(page):
    """The runs test gives 0.39 with the recommended answer."""
    upload(page, STUDIES / "numbers_restart.csv")
    click(page, "No, different ones")
    confirm(page)
    expect(runs(page)).to_contain_text("p = 0.27")
    return page


def test_a_reload_keeps_data_and_answers_until_the_user_starts_again(visit, server):
    page = with_own_answer(visit())
    reload(page)
    expect(runs(page)).to_contain_text("p = 0.27")
    assert page.url == f"{server.url}/"  # which holds neither
    click(page, "Change")
    reload(page)
    expect(page.get_by_label("No, different ones")).to_be_checked()

    click(page, "Start again")
    click(page, "Forget them")
    reload(page)
    page.get_by_role("combobox", name="Your data").click()
    expect(page.get_by_role("option").first).to_have_text("Example: Watson’s birds")


def test_work_outlasts_a_dropped_session_and_after_a_restart_the_page_says_that_it_is_gone(visit):
    with serve(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as forgetful:
        page = with_own_answer(visit(at=forgetful))
        click(page, "Overlap")
        page.evaluate("window.dropped = socket; socket.close()")
        page.wait_for_function("socket !== dropped")
        settle(page)
        assert download(page, "Save study").startswith(b"PK")
        click(page, "Each sample")
        expect(page.locator(".summaries")).to_be_visible()
        expect(runs(page)).to_contain_text("p = 0.27")

    with serve(port=forgetful.port):
        expect(page.locator("h1")).to_have_text("Your earlier work is gone")
        reload(page)
        expect(page.locator("h1")).to_have_text("Your earlier work is gone")
        choose(page, "Your data", "Example: Watson’s birds")
        expect(verdict(page)).to_contain_text("The two samples differ")


def test_two_visitors_see_only_their_own_data(visit):
    first = visit()
    upload(first, DATA / "wide.csv")
    second = visit()
    expect(second.get_by_role("combobox", name="Your data")).to_have_value("Example: Watson’s birds")
    upload(second, DATA / "hour_minute.tsv")
    for page, own, other in ((first, "Forest", "fox"), (second, "fox", "Forest")):
        reload(page)
        expect(page.locator("body")).to_contain_text(own)
        expect(page.locator("body")).not_to_contain_text(other)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's count of bytes written")
def test_a_large_upload_is_not_written_to_the_servers_disk(visit, server, tmp_path):
    (tmp_path / "large.csv").write_text("group,bearing\n" + "a,10\nb,20\na,30\nb,40\n" * 200_000)
    page, process = visit(), psutil.Process(server.pid)
    before = process.io_counters().write_chars
    upload(page, tmp_path / "large.csv")
    assert process.io_counters().write_chars - before < (tmp_path / "large.csv").stat().st_size / 4


def test_a_cell_is_mended_left_out_and_restored_and_its_edit_is_saved(visit, tmp_path):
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
    expect(other.locator(".st-key-subject")).to_contain_text("1 edit")


def test_a_second_study_owes_nothing_to_the_first(visit):
    page = visit()
    paste(page, "10 20 30 40 50 60", "100 110 120 130 140 150")
    click(page, "Change")
    click(page, "Axial data: no front or back")
    confirm(page)
    paste(page, "10 20 30 40 50 60", "190 200 210 220 230 240")  # as axes, these would be the same
    expect(page.locator(".samples")).to_contain_text("215°")
    expect(runs(page)).to_contain_text("Runs test 2 runs")


def test_two_files_dropped_at_once_outlast_a_reload_and_lead_to_their_overlap(visit):
    def records(header, first_hour):
        return table(header, [("AB"[at % 2], f"{first_hour + at % 9}:{7 * at % 60:02}") for at in range(40)])

    page = visit()
    early = csv_file("early.csv", records("Condition,Time", 6))
    late = csv_file("late.csv", records("condition,time", 11))
    upload(page, [early, late])
    choose_card(page, "What tells the groups apart?", "file")
    expect(page.locator(".plan")).to_contain_text("between early (40 records) and late (40 records)")
    confirm(page)
    reload(page)
    expect(verdict(page)).to_contain_text("differ")
    click(page, "Overlap")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
