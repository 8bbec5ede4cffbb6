"""Each page opens at its released address, fits a phone and describes its figures."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import click, confirm, upload, verdict
from tests.reference import permutation_tail

PHONE = 390


@pytest.fixture
def on_a_phone(visit):
    def open_page(path, title):
        page = visit(path, PHONE, color_scheme="dark")
        assert page.title() == f"{title} · circruns"
        assert_fits(page)
        figures = page.get_by_test_id("stPlotlyChart").or_(page.locator(".st-key-guide img, .roses img"))
        expect(figures.first).to_be_attached()
        for figure in figures.all():
            expect(figure).to_have_accessible_name(re.compile(".{20}"))
        return page

    return open_page


def assert_fits(page):
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= PHONE


def assert_verdict_comes_before(page, picture):
    expect(verdict(page)).to_be_in_viewport(ratio=1)
    assert verdict(page).bounding_box()["y"] < page.locator(picture).bounding_box()["y"]


def assert_grid_shows(page, text):
    cell = page.locator(".grid [aria-current]")
    expect(cell).to_have_text(text)
    inner, outer = cell.bounding_box(), page.locator(".grid").bounding_box()
    for start, extent in (("x", "width"), ("y", "height")):
        assert outer[start] < inner[start] < outer[start] + outer[extent] - inner[extent]


def test_compare_begins_with_its_verdict_and_shows_every_other_tests_p(on_a_phone):
    page = on_a_phone("", "Compare")
    assert_verdict_comes_before(page, ".st-key-circle")
    click(page, "Other tests")
    assert len({tab.bounding_box()["y"] for tab in page.locator(".st-key-tabs button").all()}) == 1
    boxes = [cell.bounding_box() for cell in page.locator(".companions td:nth-child(4)").all()]
    assert len(boxes) == 6
    assert max(box["x"] + box["width"] for box in boxes) <= PHONE


def test_explore_begins_with_its_verdict(on_a_phone):
    assert_verdict_comes_before(on_a_phone("explore", "Explore"), ".roses")


def test_the_tables_grids_open_at_the_cell_that_was_looked_up(on_a_phone):
    page = on_a_phone("table?n1=14&n2=12&runs=9", "Table")
    click(page, "Grid")
    assert_grid_shows(page, "0.03582*†")
    click(page, "Critical values")
    assert_grid_shows(page, "8 0.036")


def test_a_link_to_the_grid_opens_at_its_cell(on_a_phone):
    page = on_a_phone("table?n1=17&n2=19&runs=12&view=grid", "Table")
    assert_grid_shows(page, f"{float(permutation_tail(12, 17, 19)):.5f}*")


@pytest.mark.parametrize("title", ["Learn", "Plan"])
def test_the_classrooms_pages_fit(on_a_phone, title):
    on_a_phone(title.lower(), title)


def test_the_guides_menu_stays_in_view(on_a_phone):
    page = on_a_phone("guide", "Guide")
    page.locator(".st-key-guide h2").last.scroll_into_view_if_needed()
    expect(page.locator(".st-key-navigation")).to_be_in_viewport(ratio=1)


def test_the_questions_with_a_wide_table_and_long_labels(visit, tmp_path):
    labels = [f"<b>{'a long name ' * 8}{number:02d}" for number in range(70)]
    rows = [[labels[row % 70], "uvw"[row % 3], row * 7 % 360, *[row % 11 / 10] * 37] for row in range(700)]
    with (tmp_path / "wide.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["group", "site", "bearing", *(f"mass {n}" for n in range(37))], *rows])
    page = visit(width=PHONE)
    upload(page, tmp_path / "wide.csv")
    expect(page.locator(".own td.groups").first).to_contain_text("<b>")
    expect(page.get_by_role("button", name="Show the result")).to_be_in_viewport(ratio=1)
    assert_fits(page)
    confirm(page)
    assert_fits(page)
    expect(page.locator(".samples")).to_contain_text(re.compile("name 00.*name 01"))
