"""Thirty visitors at once on one local server, on Compare and Explore, who upload and edit in rounds."""

import asyncio
import re
import statistics
import sys

import psutil
from playwright.async_api import async_playwright

from tests.benchmark.core import simulated_csv
from tests.benchmark.timing import Row, judged
from tests.browser.driver import FLAGS, SETTLED, find_chromium, serve

VISITORS, ROUNDS, ROWS = 30, 12, 20_000
PAGES = ("", "explore")
# A visitor's room is cut to three of these files, so that the bound is reached in the fourth round.
SERVER = "from circruns.cli import main; from circruns.ui.data import visits; visits.VISIT_BYTES = {}; main()"


async def arrive(browser, url):
    page = await browser.new_page()
    page.set_default_timeout(400_000)
    await page.goto(url)
    await page.locator(".st-key-tabs").wait_for()
    return page


async def faults_after_upload(page, seed, data):
    await page.locator("input[type=file]").set_input_files(
        {"name": "d.csv", "mimeType": "text/csv", "buffer": data}
    )
    names = page.locator(".samples, .roses").filter(has_text=f"control{seed}x")
    confirm = page.get_by_role("button", name="Show the result")
    await names.or_(confirm).first.wait_for()
    if await confirm.count():  # chance makes a few of the files look unequally rounded, or like a track
        answer = page.get_by_text("Yes, count every row")
        await answer.or_(page.locator(".st-key-confirm button:enabled")).first.wait_for()
        if await answer.count():
            await answer.click()
        await confirm.click()
    await names.wait_for()
    await page.evaluate(SETTLED)
    await page.locator(".st-key-runs").wait_for()
    text = await page.locator("body").inner_text()
    others = set(re.findall(r"(?:control|treated)(\d+)x", text)) - {str(seed)}
    own_size = bool(re.search(rf"control{seed}x\s+(n=)?{data.count(b'control'):,}", await names.inner_text()))
    return len(others) + (not own_size) + await page.get_by_test_id("stException").count()


async def faults_after_edit(page):
    """An edit, taken back and made again, leaves steps in the history and one edit in the result."""
    await page.get_by_text("Data", exact=True).click()
    subject, undo = page.locator(".st-key-subject"), page.get_by_role("button", name="Undo the edit")
    for is_taken_back in (True, False):
        await page.evaluate(SETTLED)
        await page.locator(".own td.values").first.click()
        await page.keyboard.type("1.25\n")
        await subject.filter(has_text="edit").wait_for()
        if is_taken_back:
            await undo.click()
            await subject.filter(has_not_text="edit").wait_for()
    return "1 edit" not in await subject.inner_text()


async def lesson(server):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
        pages = await asyncio.gather(
            *(arrive(browser, f"{server.url}/{PAGES[n % 2]}") for n in range(VISITORS))
        )
        faults, megabytes = 0, []
        for first_seed in range(0, ROUNDS * VISITORS, VISITORS):
            files = {
                seed: simulated_csv(ROWS, seed=seed) for seed in range(first_seed, first_seed + VISITORS)
            }
            uploads = (
                faults_after_upload(page, *file) for page, file in zip(pages, files.items(), strict=True)
            )
            faults += sum(await asyncio.gather(*uploads))
            faults += sum(await asyncio.gather(*map(faults_after_edit, pages)))
            megabytes.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        await browser.close()
    return faults, megabytes


def measure():
    room = int(3.5 * len(simulated_csv(ROWS, seed=0)))
    with serve((sys.executable, "-c", SERVER.format(room))) as server:
        faults, megabytes = asyncio.run(lesson(server))
    work = f"{VISITORS} visitors on Compare and Explore, {ROUNDS} uploads of {ROWS:,} rows each, edited"
    yield (
        work,
        f"{VISITORS * ROUNDS} results",
        "each visitor's own file",
        f"{faults} errors or mix-ups",
        "none",
    )
    sizes = ", ".join(f"{size:.0f}" for size in megabytes)
    once_full = megabytes[3:]
    rise, _ = statistics.linear_regression(range(len(once_full)), once_full)
    yield Row(
        work="The server's memory after each round",
        measured=f"{sizes} MB",
        beside="the fourth, when each visitor's room is full",
        result=judged(f"{rise:+.1f} MB a round", rise <= 0.01 * once_full[0]),
        target="flat: at most 1% a round",
    )
