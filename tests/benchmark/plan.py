"""Plan's heaviest settings beside its default, from the last click to the finished page."""

import statistics

from tests.benchmark.dashboard import SCREEN, appears
from tests.benchmark.timing import at_most
from tests.browser.driver import chromium, serve, settle

# Nine records and any rounding take the most simulations, and these shifts leave the most sizes to simulate.
HEAVIEST = "records=9&each_time=9&rounding=1&n1=299&n2=299"
HEAVY = {
    "299 v 299, turned by 60°": f"design=repeated&{HEAVIEST}",
    "299 v 299, turned by 30°": f"design=repeated&shift=30&{HEAVIEST}",
    "299 v 299, turned by 15°": f"design=repeated&shift=15&{HEAVIEST}",
    "299 pairs, turned by 10°": f"design=paired&shift=10&{HEAVIEST}",
}
TIME_A_PLAN = """async label => {
    const table = () => document.querySelector(".plain")?.textContent;
    const before = table(), start = performance.now();
    [...document.querySelectorAll("button")].find(button => button.innerText === label).click();
    while (!table() || table() === before || !document.querySelector(".st-key-power .point"))
        await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""


def time_a_plan(browser, server, settings=""):
    page = browser.new_page(viewport=SCREEN)
    page.goto(f"{server.url}/plan?level=0.1&{settings}")
    appears(page, ".st-key-power .point")
    settle(page)
    taken = page.evaluate(TIME_A_PLAN, "5%")
    page.context.close()
    return taken


def measure():
    rounds = []
    with chromium() as browser:
        for _ in range(5):
            with serve() as server:  # a server remembers its simulations
                rounds.append([time_a_plan(browser, server, settings) for settings in ("", *HEAVY.values())])
    default, *heavy = map(statistics.median, zip(*rounds, strict=True))
    for name, taken in zip(HEAVY, heavy, strict=True):
        yield at_most(f"Plan for {name}, 9 rounded records each", taken, "its default", default, 4)
