"""The Explore page."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.driver import choose, click, confirm, download, resize, settle, upload
from tests.reference import STUDIES


def test_a_cell_of_the_matrix_opens_its_pair_at_the_top_of_compare(visit):
    page = visit()
    upload(page, STUDIES / "four_groups.csv")
    click(page, "Explore all 4 groups")
    names = page.locator(".roses b").all_inner_texts()
    click(page, "Export…")
    assert download(page, "Figure (PDF)").startswith(b"%PDF")
    page.get_by_role("button", name="Close").click()
    click(page, "Which differ")
    page.locator(".st-key-matrix").scroll_into_view_if_needed()
    expect(page.locator(".st-key-matrix .xtick")).to_have_text(names[:-1])
    cells = [point.bounding_box() for point in page.locator(".st-key-matrix .point").all()]
    cell = max(cells, key=lambda box: box["x"] + box["y"])
    page.mouse.click(cell["x"] + cell["width"] / 2, cell["y"] + cell["height"] / 2)
    settle(page)
    expect(page.locator(".samples tbody th")).to_have_text(names[-2:])
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    page.go_back()
    settle(page)
    expect(page.locator(".st-key-matrix")).to_be_visible()


def test_groups_are_picked_and_set_against_a_control(visit):
    page = visit("explore")
    upload(page, STUDIES / "five_rounded.csv")
    names = page.locator(".roses b").all_inner_texts()
    click(page, "Which differ")
    choose(page, "Compare", f"Each with {names[1]}")
    expect(page.get_by_text("in any of the 4 pairs").first).to_be_visible()
    click(page, "Change")
    choose(page, "Groups that take part", names[3])
    page.keyboard.press("Escape")
    confirm(page)
    expect(page.locator(".roses b")).to_have_text([names[3]])


def test_the_cells_of_a_large_matrix_stand_apart_and_begin_on_the_screen(visit, tmp_path):
    rng = np.random.default_rng(0)
    rows = [
        f"Long-tailed species {number},{bearing % 360:.1f}\n"
        for number in range(10)
        for bearing in rng.normal(120 * number, 30, 12)
    ]
    (tmp_path / "d.csv").write_text("".join(["species,bearing\n", *rows]))
    page = visit("explore")
    upload(page, tmp_path / "d.csv")
    click(page, "Which differ")
    expect(page.locator(".st-key-matrix .legendtext")).to_have_count(2)
    for width in (1366, 390):
        resize(page, width)
        cells = [point.bounding_box() for point in page.locator(".st-key-matrix .scatterlayer .point").all()]
        columns = sorted({round(cell["x"] + cell["width"] / 2) for cell in cells})
        assert len(columns) == 9
        assert np.diff(columns).min() >= cells[0]["width"]
        assert columns[4] < width
