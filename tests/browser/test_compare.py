"""The Compare page, from its first screen to a result."""

import re

from playwright.sync_api import expect

from tests.browser.driver import (
    click,
    confirm,
    confirm_if_asked,
    new_tab,
    open_more,
    paste,
    press,
    settle,
    switch_scheme,
    upload,
    verdict,
)
from tests.reference import DATA, STUDIES, contrast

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


def test_a_result_is_short_and_the_first_screen_shows_its_circle_and_verdict(visit):
    page = visit()
    expect(page.locator(".st-key-circle .polarlayer")).to_be_in_viewport(ratio=1)
    expect(verdict(page)).to_be_in_viewport(ratio=1)
    assert 50 < page.evaluate(COUNT_WORDS) <= 130
    upload(page, STUDIES / "pairs_turn.csv")
    click(page, "Yes, the same beetles")
    confirm_if_asked(page)
    assert 50 < page.evaluate(COUNT_WORDS) <= 135  # with Undo, and what it takes back


def test_a_result_of_many_groups_is_short(visit):
    page = visit("explore")
    assert 50 < page.evaluate(COUNT_WORDS) <= 130
    upload(page, STUDIES / "five_rounded.csv")
    confirm_if_asked(page)
    assert 50 < page.evaluate(COUNT_WORDS) <= 135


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


def test_markdown_in_a_message_stays_text(visit, tmp_path):
    label = "![x](x.png) :red[a] :smile: www.a.test $x$ -> **b**"
    (tmp_path / "one.csv").write_text(f"group,bearing\n{label},100\n{label},200\n")
    page = visit()
    upload(page, tmp_path / "one.csv")
    alert = page.get_by_test_id("stAlert")
    assert label in alert.inner_text().replace("\u2060", "")
    expect(alert.locator("a, img, strong")).to_have_count(0)


def test_a_ring_holds_the_circles_place_while_plotly_loads(context, server):
    page, held = new_tab(context), []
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


def test_the_open_tab_returns_after_change_and_answers_the_next_click(visit):
    page = visit()
    click(page, "Overlap")
    click(page, "Change")
    confirm(page)
    expect(page.locator(".st-key-overlap")).to_be_visible()
    click(page, "Overlap")
    expect(page.locator(".st-key-overlap")).to_have_count(0)


def test_the_main_button_can_be_read(visit):
    page = visit()
    button = page.get_by_role("button", name="Export…")

    def its_contrast():
        settle(page)
        colours = button.evaluate("e => [getComputedStyle(e).color, getComputedStyle(e).backgroundColor]")
        text, background = (list(map(int, re.findall(r"\d+", colour)))[:3] for colour in colours)
        return contrast(text, background)

    for scheme in ("light", "dark"):
        page.mouse.move(0, 0)
        switch_scheme(page, scheme)
        assert its_contrast() >= 4.5
        button.hover()
        assert its_contrast() >= 4.5
