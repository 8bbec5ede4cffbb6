import os

import pytest

from tests.browser import driver


@pytest.fixture(scope="session")
def browser():
    if not driver.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(driver.NO_BROWSER)
    with driver.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with driver.serve() as running:
        yield running


@pytest.fixture(scope="session")
def spare_tabs():
    """A tab that has run the page's scripts before loads it in less than half the time."""
    return []


@pytest.fixture
def context(browser):
    """One visitor's browser, for a test that opens several tabs or changes one for good."""
    with browser.new_context() as context:
        yield context


@pytest.fixture
def visit(browser, server, spare_tabs):
    """Open a page as a new visitor. Afterwards, nothing may have failed or left this machine."""
    pages, requests = {}, []

    def note(request):
        requests.append(request.url)

    def open_page(path="", width=1366, at=server, color_scheme="light"):
        if at is server and spare_tabs:
            page = spare_tabs.pop()
        else:
            page = driver.new_tab(browser.new_context(permissions=["clipboard-read"]))
        pages[page] = at
        page.set_viewport_size({"width": width, "height": 768})
        page.emulate_media(color_scheme=color_scheme)
        page.on("request", note)
        page.goto(f"{at.url}/{path}")
        driver.wait_for_page(page)
        return page

    yield open_page
    failures = sum(page.get_by_test_id("stException").count() for page in pages)
    for page, at in pages.items():
        page.remove_listener("request", note)
        if at is server and len(spare_tabs) < 2:
            page.goto(f"{server.url}/_stcore/health")  # first, since the page writes its cookie as it leaves
            page.context.clear_cookies()
            page.evaluate("localStorage.clear(); sessionStorage.clear()")
            page.mouse.move(0, 0)
            spare_tabs.append(page)
        else:
            page.context.close()
    assert failures == 0
    assert [url for url in requests if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))] == []
    assert not [url for url in requests if url.endswith("x.png")]
