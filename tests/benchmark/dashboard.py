"""The dashboard in a real browser, beside a bare Streamlit app."""

import compileall
import statistics
import sys
import time

from tests.benchmark.timing import at_most, medians, shown
from tests.browser.driver import chromium, click, serve, settle
from tests.reference import ROOT

BARE = (sys.executable, "-m", "streamlit", "run", "tests/benchmark/bare_app.py")
SCREEN = {"width": 1366, "height": 768}
# Timed inside the page, so that the driver's own delays are left out.
TIME_A_CLICK = """async ([label, selector]) => {
    const text = () => document.querySelector(selector)?.textContent;
    const before = text(), start = performance.now();
    [...document.querySelectorAll("button, label")].find(each => each.innerText === label).click();
    while (!text() || text() === before) await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""
CIRCLE = ".st-key-circle .polarlayer"


def appears(page, selector):
    page.wait_for_function("selector => document.querySelector(selector)", arg=selector, timeout=120_000)


def start_and_click(browser, clicks, path="", first=f"{CIRCLE} .point", **server):
    page = browser.new_page(viewport=SCREEN)
    start = time.perf_counter()
    with serve(**server) as running:
        page.goto(f"{running.url}/{path}", wait_until="commit")
        appears(page, first)
        times = [time.perf_counter() - start]
        for tab, labels, selector in clicks:
            taken = []
            if tab:
                settle(page)
                click(page, tab)
            for label in labels * 3:
                settle(page)
                taken.append(page.evaluate(TIME_A_CLICK, [label, selector]))
            times.append(statistics.median(taken))
    page.context.close()
    return times


def measure():
    our_clicks = [
        ("", ["Other tests", "Each sample"], ".st-key-tab table"),
        ("The runs", ["Most runs", "Fewest runs"], CIRCLE),
    ]
    # Streamlit is compiled when installed. So is circruns, or else on its first start, where Python may
    # write.
    compileall.compile_dir(ROOT / "circruns", quiet=1)
    with chromium() as browser:
        rounds = [
            start_and_click(browser, our_clicks)
            + start_and_click(browser, [("", ["Right", "Left"], CIRCLE)], command=BARE)
            + start_and_click(browser, [], "plan", ".st-key-power .point")
            for _ in range(9)
        ]
    start, tab, order, bare_start, bare_click, plan = medians(rounds)
    yield at_most("Cold start to the first circle", start, "a bare app", bare_start, 1.35)
    yield at_most("A click on a tab, to its table", tab, "a bare app", bare_click, 2)
    yield at_most("A click on the tie order, to the new circle", order, "a bare app", bare_click, 1.8)
    beside = f"a bare app, {shown(bare_start)}"
    yield (
        "Cold start to Plan's power curve",
        shown(plan),
        beside,
        f"{shown(plan - bare_start)} more",
        "about 3 s",
    )
