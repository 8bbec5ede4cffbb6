"""From choosing a file to its verdict, in a real browser."""

import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from tests.benchmark.core import simulated_csv
from tests.benchmark.dashboard import SCREEN, appears
from tests.benchmark.timing import Row, at_most, judged, medians
from tests.browser.driver import chromium, serve, settle
from tests.reference import ROOT

# Questions on the way are confirmed at once.
TO_THE_VERDICT = """async () => {
    const verdict = () => document.querySelector(".st-key-runs .said")?.textContent, before = verdict();
    let confirm;
    while (!verdict() || verdict() === before) {
        if (!confirm) (confirm = document.querySelector(".st-key-confirm button"))?.click();
        await new Promise(requestAnimationFrame);
    }
}"""


@contextmanager
def peak_megabytes(pid):
    """Yields a list whose one item is the process's largest resident size so far."""
    process, peak, done = psutil.Process(pid), [0.0], threading.Event()

    def watch():
        while not done.wait(0.01):
            peak[0] = max(peak[0], process.memory_info().rss / 1e6)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()


def upload_to_verdict(browser, file, path=""):
    with serve() as running:
        page = browser.new_page(viewport=SCREEN)
        page.goto(f"{running.url}/{path}")
        appears(page, ".st-key-tabs")
        settle(page)
        with peak_megabytes(running.pid) as peak:
            start = time.perf_counter()
            page.locator("input[type=file]").set_input_files(file)
            page.evaluate(TO_THE_VERDICT)
            taken = time.perf_counter() - start
            settle(page)
        page.context.close()
    return taken, peak[0]


def simulated_photos(rows, each=4):
    """A camera-trap export of two species at 60 stations. A visit gives `each` photos."""
    rng, visits = np.random.default_rng(0), rows // each
    species = np.sort(rng.integers(2, size=visits))
    seconds = 86_400 * (rng.integers(3000, size=visits) + rng.vonmises(0.05 * species, 1.5) / (2 * np.pi))
    moments = pd.to_datetime(np.repeat(seconds, each) + 20 * (np.arange(rows) % each), unit="s")
    columns = {
        "station": np.repeat([f"CT{number}" for number in rng.integers(60, size=visits)], each),
        "species": np.repeat(np.array(["fox", "hare"])[species], each),
        "date": moments.strftime("%Y-%m-%d"),
        "time": moments.strftime("%H:%M:%S"),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def simulated_birds(rows, decimals):
    """Rounded bearings beside columns that every doubt has to look at, and that raise none."""
    rng = np.random.default_rng(0)
    columns = {
        "ring": [f"R{number}" for number in rng.permutation(rows)],
        "treatment": rng.choice(["control", "shifted"], rows),
        "date": (np.datetime64("2020-01-01") + rng.integers(2000, size=rows)).astype(str),
        "bearing": rng.uniform(0, 360, rows).round(decimals),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def measure_doubts():
    files = {
        "example": (ROOT / "assets" / "examples" / "pigeons.csv").read_bytes(),
        "birds to 0.1°, to the verdict": simulated_birds(50_000, 1),
        "birds to 1°, to the verdict": simulated_birds(50_000, 0),
        "camera-trap rows, through the questions to the verdict": simulated_photos(50_000),
    }
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        # From disk, as a user's are. Handing bytes to the browser takes the driver a third of a second.
        uploads = [Path(folder, f"{number}.csv") for number in range(len(files))]
        for file, data in zip(uploads, files.values(), strict=True):
            file.write_bytes(data)
        rounds = [[upload_to_verdict(browser, file)[0] for file in uploads] for _ in range(5)]
    example, *others = medians(rounds)
    for name, taken in zip(list(files)[1:], others, strict=True):
        yield at_most(f"Upload of 50,000 {name}", taken, "the example's", example, 2)


def measure():
    yield from measure_doubts()
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        results = []
        for rows in (100_000, 1_000_000):
            file = Path(folder, "data.csv")
            file.write_bytes(simulated_csv(rows, "six decimals"))
            trials = [upload_to_verdict(browser, file) for _ in range(3)]
            results.append(medians(trials))
    (small, small_peak), (large, large_peak) = results
    yield at_most("Upload to verdict, 1,000,000 rows", large, "100,000 rows", small, 12)
    yield Row(
        work="The server's peak memory in that",
        measured=f"{large_peak:.0f} MB",
        beside=f"100,000 rows, {small_peak:.0f} MB",
        result=judged(f"{large_peak / small_peak:.2f} times", large_peak <= min(1000, 12 * small_peak)),
        target="at most 12; under 1 GB",
    )
