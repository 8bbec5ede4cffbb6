"""Rival columns, by the keyboard and on a phone."""

from playwright.sync_api import expect

from tests.analysis.studies import table
from tests.browser.driver import card, choose, choose_card, confirm, csv_file, press, settle, upload, verdict

VALUES, GROUPS = "What was measured?", "What tells the groups apart?"
LONG = "orientation_of_the_body_axis_at_the_moment_of_release"


def rivals(page):
    rows = [("fm"[at % 2], ("clear", "overcast")[at // 12], 15 * at, 350 - 13 * at, at) for at in range(24)]
    content = table(f"sex,sky,![x](x.png) angle,{LONG},mass", rows)
    upload(page, csv_file("d.csv", content))
    return page


def test_the_keyboard_alone_leads_from_the_cards_to_the_verdict(visit):
    page = rivals(visit())
    expect(page.get_by_role("button", name="Show the result")).to_be_disabled()
    page.get_by_role("radiogroup", name=VALUES).get_by_role("radio").first.focus()
    press(page.locator(":focus"), "Space")
    page.get_by_role("radiogroup", name=GROUPS).get_by_role("radio").first.focus()
    press(page.locator(":focus"), "Space")
    expect(page.locator(".plan")).to_contain_text("Compare ![x](x.png) angle between f (12 records) and m")
    press(page.locator(":focus"), "ArrowDown")  # the focus outlasted the first choice
    expect(page.locator(".plan")).to_contain_text("between clear (12 records) and overcast (12 records)")
    press(page.get_by_role("button", name="Show the result"), "Enter")
    expect(verdict(page)).to_be_visible()


def test_two_quick_clicks_both_count(visit):
    page = rivals(visit())
    card(page, GROUPS, "sky").dblclick()
    page.get_by_role("radiogroup", name=VALUES).locator("label").last.click()
    settle(page)
    expect(page.locator(".plan")).to_contain_text("Compare orientation_of_the_body")
    expect(page.locator(".plan")).to_contain_text("between clear")


def test_on_a_phone_the_cards_fit_and_any_column_is_in_reach(visit):
    page = rivals(visit(width=390))
    roses = page.locator(".st-key-cards_values img")
    assert roses.evaluate_all("all => all.map(rose => rose.naturalWidth > 0)") == [True, True]
    for label in page.locator('[class*="st-key-cards_"] [role=radiogroup] label').all():
        assert label.evaluate("card => card.getBoundingClientRect().right <= 390")
        assert label.evaluate("card => card.scrollWidth <= card.clientWidth")
    choose(page, "Other values", "mass")
    choose_card(page, GROUPS, "sky")
    confirm(page)
    expect(page.locator(".st-key-subject")).to_contain_text("“mass” by “sky”")
