"""The Export dialog: what it downloads, shows and copies."""

import base64
import csv
import html
import io
import json
import re
import shlex
import zipfile

import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

from circruns.cli import main
from tests.browser.driver import click, csv_file, download, export, paste, press, settle, upload
from tests.reference import DATA


def test_every_export_and_labels_as_typed(visit):
    page, labels = visit(), ["<b>wild</b> *type*", "=1+1 ![x](x.png)"]
    upload(page, csv_file('my "best".csv', (DATA / "markup_labels.csv").read_text(encoding="utf-8")))
    expect(page.locator(".st-key-circle .legendtext")).to_have_text(labels)
    expect(page.locator(".samples tbody th")).to_have_text(labels)
    export(page, "Figure")
    assert labels[0] in pypdf.PdfReader(io.BytesIO(download(page, "Figure (PDF)"))).pages[0].extract_text()
    click(page, "PNG")
    picture = download(page, "Figure (PNG)")
    assert round(Image.open(io.BytesIO(picture)).info["dpi"][0]) == 300
    assert base64.b64decode(page.locator(".preview img").get_attribute("src").partition(",")[2]) == picture
    click(page, "SVG")
    assert labels[1] in download(page, "Figure (SVG)").decode()
    click(page, "Curves")
    assert labels[1] in download(page, "Figure (SVG)").decode()
    click(page, "Report and tables")
    results, runs = (
        list(csv.reader(io.StringIO(download(page, label).decode("utf-8-sig"))))
        for label in ("Results (CSV)", "Runs (CSV)")
    )
    assert ["Runs test", "pvalue", "0.6082251082"] in [row[:3] for row in results]
    assert (len(runs), {row[1] for row in runs[1:]}) == (7, {labels[0], f"'{labels[1]}"})
    report = download(page, "Report (HTML)").decode()
    assert html.escape(labels[0]) in report
    assert "0.61 (exact)" in report
    assert """circruns test 'my "best".csv'""" in html.unescape(report)

    settle(page)
    page.keyboard.press("Escape")  # the downloads have left the focus in the dialog
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_label_in_italics_reaches_the_preview_the_clipboard_and_the_next_opening(visit):
    page = visit()
    export(page, "Figure")
    before = page.locator(".preview img").get_attribute("src")
    click(page, "Labels and title")
    page.get_by_label("Label of control").fill("*Columba livia*")
    press(page.get_by_label("Label of control"), "Enter")
    expect(page.locator(".preview img")).not_to_have_attribute("src", before)
    page.get_by_role("button", name="Close").click()
    settle(page)
    export(page, "Text")
    page.get_by_role("button", name="Copy Results").click()
    assert page.evaluate("navigator.clipboard.readText()").startswith(
        "Bearing differed between Columba livia"
    )
    rich = "async () => (await (await navigator.clipboard.read())[0].getType('text/html')).text()"
    assert "<i>Columba livia</i>" in page.evaluate(rich)


def test_pasted_data_go_with_their_report_and_its_command_runs_on_them(visit, tmp_path, monkeypatch, capsys):
    def pvalue_in(folder, report):
        monkeypatch.chdir(folder)
        command = html.unescape(re.search('id="command">(.*?)</pre>', report)[1])
        assert main([*shlex.split(command)[1:], "--json"]) == 0
        return json.loads(capsys.readouterr().out)["pvalue"]

    page = visit()
    paste(page, "22:45 23:30 0:15 1:00 1:30", "11:00 12:00 12:30 13:15 14:00")
    export(page, "Report and tables")
    two_runs = pytest.approx(10 / 252)

    report = download(page, "Report (HTML)").decode()
    (tmp_path / "pasted.csv").write_bytes(base64.b64decode(re.search('text/csv;base64,([^"]*)', report)[1]))
    assert pvalue_in(tmp_path, report) == two_runs

    everything = tmp_path / "everything"
    zipfile.ZipFile(io.BytesIO(download(page, "Everything (ZIP)"))).extractall(everything)
    assert pvalue_in(everything, (everything / "report.html").read_text(encoding="utf-8")) == two_runs
