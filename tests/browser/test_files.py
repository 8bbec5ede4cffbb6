"""From several files to their overlap, and from two points to their rose."""

import math

from playwright.sync_api import expect

from tests.analysis.studies import table
from tests.browser.driver import choose_card, click, confirm, settle, upload, verdict


def named(name, content):
    return {"name": name, "mimeType": "text/csv", "buffer": content.encode()}


def visits(header, first_hour):
    rows = [("AB"[at % 2], f"{first_hour + at % 9}:{7 * at % 60:02}") for at in range(40)]
    return table(header, rows)


def test_two_files_lead_to_their_overlap_and_outlast_a_reload(visit):
    page = visit()
    upload(
        page,
        [named("early.csv", visits("Condition,Time", 6)), named("late.csv", visits("condition,time", 11))],
    )
    choose_card(page, "What tells the groups apart?", "file")
    expect(page.locator(".plan")).to_contain_text("between early (40 records) and late (40 records)")
    confirm(page)
    page.reload()
    expect(verdict(page)).to_contain_text("differ")
    settle(page)
    click(page, "Overlap")
    expect(page.locator(".js-plotly-plot")).to_have_count(2)


def test_the_two_ends_of_finds_lead_to_their_rose(visit):
    angles = [math.radians(angle) for angle in (70, 80, 85, 90, 90, 95, 100, 110)]
    rows = [
        (at, 2 * at, at + round(math.sin(angle), 3), 2 * at + round(math.cos(angle), 3))
        for at, angle in enumerate(angles)
    ]
    page = visit("explore")
    upload(page, named("finds.csv", table("X1,Y1,X2,Y2", rows)))
    expect(page.get_by_text("Pictures often count y downward")).to_be_visible()
    click(page, "Swap the start and the end")
    confirm(page)
    expect(page.get_by_text("toward 270°").first).to_be_visible()
    expect(page.get_by_role("img", name="Rose of bearing: mean 270°")).to_be_visible()
