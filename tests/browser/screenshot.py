"""python -m tests.browser.screenshot refreshes the README's picture."""

from tests.browser.driver import chromium, serve, settle
from tests.reference import ROOT

with serve() as server, chromium() as browser:
    page = browser.new_page(viewport={"width": 1366, "height": 735})
    page.goto(server.url)
    page.locator(".st-key-circle .point").first.wait_for()
    settle(page)
    page.screenshot(path=ROOT / "docs" / "screenshot.png")
