"""The report for Word and as HTML, and everything in one ZIP."""

import csv
import html
import io
import json
import re
import zipfile
from xml.etree import ElementTree

import docx
import pytest

from circruns import saved_study
from circruns.cli import main
from tests.analysis.studies import table
from tests.reference import DATA, STUDIES
from tests.reporting.cases import exports


def word_texts(content):
    document = docx.Document(io.BytesIO(content))
    cells = [[[cell.text for cell in row.cells] for row in each.rows] for each in document.tables]
    return [paragraph.text for paragraph in document.paragraphs if paragraph.text], cells


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("case", [("test", "before_after.csv", "--paired"), ("explore", "four_groups.csv")])
def test_word_and_html_say_the_same(case):
    made = exports(*case)
    (paragraphs, tables), page = word_texts(made.word()), made.html().decode()
    page = re.sub("</?i>", "", page)
    said = re.findall(r"<(h1|h2|p|figcaption|caption|pre)\b[^>]*>(.*?)</\1>", page)
    assert paragraphs == [html.unescape(text) for _, text in said]
    cells = [html.unescape(text) for text in re.findall("<t[hd]>(.*?)</t[hd]>", page)]
    assert [cell for rows in tables for row in rows for cell in row] == cells
    assert (
        len(docx.Document(io.BytesIO(made.word())).inline_shapes)
        == page.count("<img")
        == len(made.paper.kinds)
        > 2
    )


def test_control_characters_and_markup_stay_text_everywhere(tmp_path):
    names = ["a\x1b[31m\x07<w:p>&amp;", "=b\u202e\uffff{\\x}"]
    rows = [(f"g{at % 2}", f"n{at // 2 % 3}{at % 2}", 29 * at) for at in range(12)]
    (tmp_path / "d.csv").write_text(table("group,=nest,bearing", rows), encoding="utf-8")
    flags = ["--group=group", "--individual", "=nest", "--title", "\x01]]>", "--letter=\x7f"]
    flags += [f"--rename=g{side}={name}" for side, name in enumerate(names)]
    archive = zipfile.ZipFile(io.BytesIO(exports("test", tmp_path / "d.csv", *flags).everything()))
    assert "<w:p>&amp;" in word_texts(archive.read("report.docx"))[0][0]
    assert "]]>" in "".join(ElementTree.fromstring(archive.read("figures/circle.svg")).itertext())
    for name in (name for name in archive.namelist() if name.endswith((".txt", ".csv", ".svg"))):
        assert not re.search("[\x00-\x08\x0e-\x1f\u202e\ufdd0]", archive.read(name).decode())
    assert list(rows_of(archive.read("tables/data-as-analysed.csv"))[0])[-1] == "'=nest"


def test_the_zip_holds_everything_and_its_study_gives_the_same_result(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my $data.csv").write_bytes((STUDIES / "photo_bursts.csv").read_bytes())
    flags = ["--recommended", "--round=1h", "--classic", "--label=Fox=*Vulpes*", "--json"]
    assert main(["test", "my $data.csv", *flags, "--report", "all.zip"]) == 0
    first = json.loads(capsys.readouterr().out)
    with zipfile.ZipFile("all.zip") as archive:
        archive.extractall()
    assert {path.name for path in tmp_path.glob("*/circle.*")} == {"circle.pdf", "circle.png", "circle.svg"}
    values = [
        float(row["Value (hours)"])
        for row in rows_of((tmp_path / "tables/data-as-analysed.csv").read_bytes())
    ]
    assert (len(values), all(value.is_integer() for value in values)) == (first["n1"] + first["n2"], True)
    assert (tmp_path / "references.bib").read_text().count("\n@") + 1 == len(first["text"]["references"])
    assert (tmp_path / "references.ris").read_text().count("ER  - ") == len(first["text"]["references"])
    command = re.search(
        'id="study-command">circruns (.*)</pre>', (tmp_path / "report.html").read_text("utf-8")
    )[1]
    assert command == "test my-data.circruns"
    assert main([*command.split(), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["text"] == first["text"]
    assert saved_study.opened((tmp_path / "my-data.circruns").read_bytes()).style.classic


def test_kept_results_stand_in_one_table_with_holms_adjustment(tmp_path):
    rows = [
        (name, start + 5 * at)
        for name, start, n in (("a", 0, 5), ("b", 120, 5), ("c", 240, 4))
        for at in range(n)
    ]
    (tmp_path / "d.csv").write_text(table("group,bearing", rows))
    (tmp_path / "s.circruns").write_bytes(exports("test", tmp_path / "d.csv", "--samples", "a", "b").study())
    plain, adjusted = (
        word_texts(exports("test", tmp_path / "s.circruns", "--samples", "a", "c", *more).word())[1][0]
        for more in ([], ["--holm"])
    )
    # Of 252 labellings 2 are as extreme, and of 126 one.
    assert [row[3:] for row in plain] == [["p", "Verdict"], ["0.0079", "differ"], ["0.0079", "differ"]]
    assert [row[4] for row in adjusted] == ["Adjusted p", "0.016", "0.016"]


def test_one_result_has_no_such_table():
    assert "all-results" not in exports("test", DATA / "watson_birds.csv").tables
