"""python -m tests.browser.walk firefox|webkit goes from a spreadsheet's cells to a saved study.

`find` fails unless the page comes to show that text, so each call is an assertion.
"""

import csv
import io
import sys
import tempfile
import zipfile
from pathlib import Path

from selenium.webdriver import Keys
from selenium.webdriver.common.by import By

from tests.browser.driver import serve
from tests.browser.engines import new_browser, wait_until

# As Excel copies them. Of the 126 labellings of 4 and 5 values, 9 have two runs.
CELLS = (
    "colony\tbearing\r\n"
    "Île\t341\r\nÎle\t352\r\nÎle\t3\r\nÎle\t14\r\n"
    "Cape\t101\r\nCape\t122\r\nCape\t143\r\nCape\t164\r\nCape\t187\r\n"
)
# The 204 should be 24. Of the 252 labellings of 5 and 5 values, 10 have two runs and 80 have four.
FILE = (
    "sky,bearing\n"
    "clear,204\nclear,11\nclear,17\nclear,33\nclear,42\n"
    "overcast,181\novercast,193\novercast,199\novercast,212\novercast,226\n"
)
RUNS = ".st-key-runs"


def paste_cells(browser):
    browser.click("button", "Paste")
    browser.click("label", "Spreadsheet cells")
    browser.click("textarea")
    browser.paste(CELLS)
    browser.click(".st-key-take_pasted button")
    browser.find(".samples", "Île")
    browser.find(RUNS, "p = 0.071")


def upload_a_file(browser, folder):
    (folder / "beetles.csv").write_text(FILE)
    browser.upload(folder / "beetles.csv", "beetles.csv")
    browser.find(".samples", "overcast")
    browser.find(RUNS, "p = 0.36")


def pick_out_a_run(browser):
    browser.point_at(browser.driver.find_element(By.XPATH, "//*[@class='textpoint'][.='3']"))
    browser.find(".hovertext", "Run 3")
    browser.click_at_pointer()
    browser.find(".st-key-finding", "Run 3, clear: 204°")


def mend_a_cell(browser):
    browser.click(".st-key-tabs button", "Data")
    browser.click(".own td", "204")
    browser.type("24" + Keys.ENTER)
    assert_mended(browser)


def assert_mended(browser):
    browser.find(".st-key-subject", "1 edit")
    browser.find(RUNS, "p = 0.040")


def export(browser):
    browser.click("button", "Export…")
    browser.click("[role=tab]", "Text")
    browser.click("button[aria-label='Copy Results']")
    wait_until(lambda: "differed between clear" in browser.clipboard(), "the results on the clipboard")
    assert "<i>p</i>" in browser.clipboard("text/html")

    browser.click("[role=tab]", "Report and tables")
    archive = zipfile.ZipFile(io.BytesIO(browser.download("Everything (ZIP)", ".zip")))
    results = csv.reader(io.StringIO(archive.read("tables/results.csv").decode("utf-8-sig")))
    assert ["Runs test", "pvalue", f"{10 / 252:.10g}"] in [row[:3] for row in results]
    assert "2:bearing=24" in archive.read("report.html").decode()
    browser.click("[role=dialog] button[aria-label=Close]")


def walk(engine, address, folder):
    study = folder / "saved.circruns"
    with new_browser(engine) as browser:
        browser.open(address)
        paste_cells(browser)
        upload_a_file(browser, folder)
        pick_out_a_run(browser)
        mend_a_cell(browser)
        browser.reload()
        assert_mended(browser)
        export(browser)
        study.write_bytes(browser.download("Save study", ".circruns"))

    with new_browser(engine) as browser:
        browser.open(address)
        browser.find(".samples", "experimental")  # the example, so this browser knows nothing of the first
        browser.upload(study, "beetles.csv")
        assert_mended(browser)
        print(engine, browser.driver.capabilities["browserVersion"], "works.")


if __name__ == "__main__":
    with serve() as server, tempfile.TemporaryDirectory() as folder:
        walk(sys.argv[1], server.url, Path(folder))
