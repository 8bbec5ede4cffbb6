"""python -m tests.browser.screenshot refreshes the pictures of the README and the guide."""

from tests.browser.driver import choose_card, chromium, confirm, export, serve, settle, upload
from tests.reference import ROOT

GUIDE = ROOT / "docs" / "guide"


def picture(page, name, first, last=None):
    """From the top left of one element to the bottom of another."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)
    top, bottom = (page.locator(selector).last.bounding_box() for selector in (first, last or first))
    page.screenshot(path=GUIDE / name, clip=top | {"height": bottom["y"] + bottom["height"] - top["y"]})


with serve() as server, chromium() as browser:
    page = browser.new_page(viewport={"width": 1366, "height": 735})
    page.goto(server.url)
    page.locator(".st-key-circle .point").first.wait_for()
    settle(page)
    page.screenshot(path=ROOT / "docs" / "screenshot.png")

    page.set_viewport_size({"width": 1240, "height": 1000})
    upload(page, GUIDE / "field_sheet.csv")
    choose_card(page, "What tells the groups apart?", "sky")
    page.locator("h1").click()
    picture(page, "questions.png", ".st-key-questions")
    confirm(page)
    picture(page, "verdict.png", ".st-key-finding", ".st-key-tabs")
    export(page, "Figure")
    picture(page, "export.png", "[role=dialog]")
