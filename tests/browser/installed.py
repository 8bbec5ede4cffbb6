"""python -m tests.browser.installed COMMAND ... checks an installed `circruns`, run from an empty folder."""

import io
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import psutil
from playwright.sync_api import expect

from tests.browser.driver import chromium, click, confirm, download, export, serve, settle, upload, verdict
from tests.reference import DATA, STUDIES

PAGES = {
    "table?n1=12&n2=14&runs=8": "0.03582",
    "": "The two samples differ",
    "explore": "The two samples differ",
    "learn": "Assumptions",
    "plan": "You need about",
    "guide": "Which test answers which study?",
}
command = sys.argv[1:]

with tempfile.TemporaryDirectory() as folder:

    def run(*arguments):
        return subprocess.run(
            [*command, *arguments], cwd=folder, input="", capture_output=True, encoding="utf-8", check=True
        ).stdout

    assert (
        json.loads(run("test", DATA / "watson_birds.csv", "--json", "--report", "r.html"))["pvalue"]
        == 2333 / 2414425
    )
    assert "Asano" in Path(folder, "r.html").read_text(encoding="utf-8")
    run("test", DATA / "watson_birds.csv", "--report", "r.docx")
    assert Path(folder, "r.docx").read_bytes().startswith(b"PK")
    assert "0.03582" in run("table", "12", "14")
    with serve(command, folder) as server, chromium() as browser:
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        for path, words in PAGES.items():
            page.goto(f"{server.url}/{path}")
            expect(page.get_by_text(words).first).to_be_visible()
            # So the packaged configuration is in force.
            expect(page.get_by_test_id("stSidebar")).to_have_count(0)
        page.goto(server.url)
        settle(page)
        upload(page, STUDIES / "before_after.csv")
        click(page, "Yes, each row is a pair")
        confirm(page)
        expect(verdict(page)).to_contain_text("The two samples differ")
        export(page, "Report and tables")
        assert "report.docx" in zipfile.ZipFile(io.BytesIO(download(page, "Everything (ZIP)"))).namelist()
        listening = (each.laddr for each in psutil.net_connections() if each.status == psutil.CONN_LISTEN)
        assert {address.ip for address in listening if address.port == server.port} == {"127.0.0.1"}
        assert all(url.startswith((server.url, "data:", "blob:")) for url in requests)
print(*command, "works.")
