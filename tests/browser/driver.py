"""A local server and a real browser, for the tests and the benchmark."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

from playwright.sync_api import expect, sync_playwright

from tests.browser.slow import slow_down_if_asked
from tests.reference import ROOT

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
NO_BROWSER = "Chromium is not on PATH; install it, or set CIRCRUNS_CHROMIUM to Chromium or Chrome"
SETTLED = (ROOT / "tests" / "browser" / "settled.js").read_text(encoding="utf-8")
# Without a graphics card, the frames of Streamlit's fades and pulses cost more than the page's own work.
NO_ANIMATION = """
const sheet = new CSSStyleSheet();
sheet.replaceSync("*, ::before, ::after { animation: none !important; transition: none !important; }");
document.adoptedStyleSheets.push(sheet);
"""
expect.set_options(timeout=30_000)


def find_chromium():
    names = (os.environ.get("CIRCRUNS_CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome")
    return next((path for name in names if name and (path := shutil.which(name))), None)


@dataclass
class Server:
    url: str
    port: int
    pid: int


@contextmanager
def serve(
    command=(sys.executable, "-m", "streamlit", "run", "app.py"),
    folder=ROOT,
    *,
    headless=True,
    port=None,
    **variables,
):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    options = [f"--server.port={port}", f"--server.headless={headless}"]
    process = subprocess.Popen(
        [*command, *options], cwd=folder, env=os.environ | variables, stdout=subprocess.DEVNULL
    )
    try:
        _wait_for(port, process)
        yield Server(f"http://127.0.0.1:{port}", port, process.pid)
    finally:
        process.kill()
        process.wait()


def _wait_for(port, process):
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.02)
    raise RuntimeError("The server did not start")


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
        yield browser
        browser.close()


def new_tab(context):
    page = context.new_page()
    page.add_init_script(NO_ANIMATION)
    slow_down_if_asked(page)
    return page


def wait_for_page(page):
    page.locator("h1").wait_for()
    settle(page)


def reload(page):
    page.reload()
    wait_for_page(page)


def resize(page, width):
    page.set_viewport_size({"width": width, "height": 768})
    settle(page)


def switch_scheme(page, scheme):
    """As the system does at dusk and dawn."""
    page.emulate_media(color_scheme=scheme)
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", scheme)
    settle(page)


def settle(page):
    """Call this between acting and reading: during a run, the page holds old and new parts at once."""
    page.evaluate(SETTLED)


def click(place, text):
    """On the page, or in a part of it."""
    target = place.get_by_text(text, exact=True).locator("visible=true").first
    target.click()
    settle(target.page)


def click_on_chart(mark):
    """Plotly reports a click only on a point that it has seen hovered."""
    mark.scroll_into_view_if_needed()
    box, page = mark.bounding_box(), mark.page
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    settle(page)
    page.mouse.down()
    page.mouse.up()
    settle(page)


def press(control, key):
    control.press(key)
    settle(control.page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label, exact=True)
    # A list closes when its panel scrolls, as it does while a fold is still opening.
    for _ in range(5):
        box.scroll_into_view_if_needed()
        settle(page)
        box.click()
        settle(page)
        if page.get_by_role("option").count():
            break
        box.blur()
    if box.is_editable():
        box.fill(option)
        settle(page)
    page.get_by_role("option", name=re.compile(rf"^{re.escape(option)}($|: | \()")).first.click()
    settle(page)


def card(page, question, header):
    return page.get_by_role("radiogroup", name=question).locator(
        "label", has=page.get_by_text(header, exact=True)
    )


def choose_card(page, question, header):
    card(page, question, header).click()
    settle(page)


def csv_file(name, content):
    """What `upload` takes in place of a path."""
    return {"name": name, "mimeType": "text/csv", "buffer": content.encode()}


def upload(page, path):
    with page.expect_response(lambda response: response.request.method == "PUT", timeout=120_000):
        page.locator("input[type=file]").set_input_files(path)
    settle(page)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path().read_bytes()


def verdict(page):
    return page.locator("h1.headline")


def confirm(page):
    click(page, "Show the result")


def confirm_if_asked(page):
    if not verdict(page).count():
        confirm(page)


def paste(page, first, second):
    click(page, "Paste")
    page.get_by_label("Values of sample 1").fill(first)
    page.get_by_label("Values of sample 2").fill(second)
    page.get_by_role("button", name="Compare").click()
    settle(page)


def open_more(page, tab):
    if verdict(page).count():
        click(page, "Change")
    page.get_by_text("More:").click()
    settle(page)
    click(page, tab)


def export(page, tab):
    click(page, "Export…")
    page.locator(".preview img").wait_for()
    page.get_by_role("tab", name=tab).click()
    settle(page)
