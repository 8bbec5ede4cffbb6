"""Every run can be seen, counted and picked out."""

from itertools import combinations

import numpy as np
from playwright.sync_api import expect

from circruns.examples import EXAMPLES
from tests.analysis.studies import table
from tests.browser.driver import (
    choose,
    click,
    click_on_chart,
    confirm,
    confirm_if_asked,
    csv_file,
    new_tab,
    resize,
    settle,
    upload,
    verdict,
)

PHONE = 390  # where the circle is smallest, and its runs hardest to tell apart
SHORTEST_MARK = 7  # pixels
MOST_NUMBERED = 40  # runs
MEASURE = """chart => {
    const edges = element => ["left", "top", "right", "bottom"].map(s => element.getBoundingClientRect()[s]);
    const traces = name => [...chart.querySelectorAll(".scatterlayer .trace")]
        .filter(trace => trace.__data__[0].trace.meta === name);
    const inside = (name, selector) => traces(name).flatMap(trace => [...trace.querySelectorAll(selector)]);
    return {
        frame: edges(chart),
        marks: inside("arcs", ".js-line").map(line => line.getTotalLength()),
        numbers: inside("labels", "text").map(text => [Number(text.textContent), edges(text)]),
    };
}"""


def overlap(one, other):
    return all(one[side] < other[side + 2] - 0.5 and other[side] < one[side + 2] - 0.5 for side in (0, 1))


def assert_countable(page, key="circle", ends=1):
    """Returns the number of runs, which the chart's description states."""
    chart = page.locator(f".st-key-{key}").get_by_test_id("stPlotlyChart")
    runs = int(chart.get_attribute("aria-label").split(" form ")[1].split()[0].replace(",", ""))
    if runs > MOST_NUMBERED:
        return runs
    found = chart.evaluate(MEASURE)
    assert sorted(number for number, _ in found["numbers"]) == sorted([*range(1, runs + 1)] * ends)
    assert len(found["marks"]) == runs * ends
    assert min(found["marks"]) >= SHORTEST_MARK
    assert [(a, b) for (a, one), (b, other) in combinations(found["numbers"], 2) if overlap(one, other)] == []
    corners = np.array([edges for _, edges in found["numbers"]])
    assert (corners[:, :2] >= found["frame"][:2]).all()
    assert (corners[:, 2:] <= found["frame"][2:]).all()
    return runs


def test_the_runs_of_the_examples(visit):
    page = visit(width=PHONE)
    counts = [assert_countable(page)]
    for name in list(EXAMPLES)[1:]:
        choose(page, "Your data", f"Example: {name}")
        confirm_if_asked(page)
        counts.append(assert_countable(page))
    assert counts[0] == 6
    assert sum(count <= MOST_NUMBERED for count in counts) >= 4


def test_the_runs_of_the_lessons(visit):
    page = visit("learn?step=5", PHONE)
    for runs in (4, 6, 8):
        click(page, f"{runs} runs")
        assert assert_countable(page, "birds_circle") == runs
    click(page, "7. Several looks")
    assert assert_countable(page, "looks_circle") <= MOST_NUMBERED

    click(page, "Next")
    for name, first in (("Blue", 40), ("Orange", 41.5)):
        page.get_by_label(name, exact=True).fill(" ".join(map(str, np.arange(20) * 3 + first)))
    click(page, "Draw")
    click(page, "Show the answer")
    assert assert_countable(page, "own_circle") == 40


def test_the_runs_of_tied_samples(visit):
    page = visit(width=PHONE)
    samples = [(8, 20, 10), (36, 35, 5), (36, 12, 10), (20, 60, 45), (33, 200, 1), (9, 2, 5)]
    for seed, (size, scatter, step) in enumerate(samples):
        rng = np.random.default_rng(seed)
        values = np.round(rng.normal(rng.uniform(0, 360), scatter, (size, 2)) / step) * step % 360
        upload(page, csv_file(f"tied{seed}.csv", table("bearing_a,bearing_b", values.astype(int).tolist())))
        confirm_if_asked(page)
        assert assert_countable(page) <= MOST_NUMBERED


def test_forty_runs_of_axes_at_both_ends(visit, tmp_path):
    (tmp_path / "d.csv").write_text(
        "group,angle\n" + "".join(f"{'ab'[n % 2]},{20 + 1.13 * n:.2f}\n" for n in range(40))
    )
    page = visit()
    upload(page, tmp_path / "d.csv")
    if verdict(page).count():
        click(page, "Change")
    click(page, "Axial data: no front or back")
    confirm(page)
    assert assert_countable(page, ends=2) == 40
    resize(page, PHONE)
    assert assert_countable(page, ends=2) == 40


def test_a_run_is_named_under_the_pointer_and_a_click_picks_it_out_or_lets_it_go(visit):
    page = visit()
    assert assert_countable(page) == 6
    numbers = page.locator(".st-key-circle .textpoint")
    numbers.get_by_text("2", exact=True).hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("Run 2: experimental11 observations, from 70° to 290°")
    for count in (1, 0, 1):
        click_on_chart(numbers.get_by_text("4", exact=True))
        expect(page.get_by_text("Run 4, experimental: 300°, 300°")).to_have_count(count)


def test_a_finger_picks_out_a_run_and_can_still_scroll(browser, server):
    page = new_tab(
        browser.new_context(viewport={"width": PHONE, "height": 600}, has_touch=True, is_mobile=True)
    )
    page.goto(server.url)
    number = page.locator(".st-key-circle .textpoint").get_by_text("4", exact=True)
    number.wait_for()
    settle(page)
    number.scroll_into_view_if_needed()
    settle(page)
    box = number.bounding_box()
    page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.get_by_text("Run 4, experimental: 300°, 300°")).to_have_count(1)
    settle(page)
    lets_scroll = "e => e.dispatchEvent(new TouchEvent('touchstart', {bubbles: true, cancelable: true}))"
    assert page.locator(".st-key-circle .maindrag").evaluate(lets_scroll)
    page.context.close()
