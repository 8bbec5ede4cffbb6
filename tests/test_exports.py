import csv
import html
import io
import json
import math
import re
import shlex
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from circruns.analysis.findings.findings import Findings
from circruns.cli import main
from circruns.reporting.tables.csv_files import as_csv
from circruns.reporting.tables.summaries import samples_table
from circruns.reporting.words.numbers import p_statement, probability, written_p
from circruns.reporting.words.runs import ties_sentence
from circruns.stats.pvalues import from_draws, holm
from circruns.wording import short_names
from tests.analysis.studies import compare, paper_text
from tests.reference import DATA

LABELS = ["<b>wild</b> *type*", "=1+1 ![x](x.png)"]


def export(tmp_path, flag, name, source=DATA / "markup_labels.csv"):
    assert main(["test", str(source), flag, str(tmp_path / name)]) == 0
    return (tmp_path / name).read_bytes()


def test_svg_is_vector_with_labels_as_typed(tmp_path):
    svg = ElementTree.fromstring(export(tmp_path, "--figure", "f.svg"))
    text = "".join(element.text for element in svg.findall(".//{*}text"))
    assert all(f"{label} (n= 6)" in text for label in LABELS)
    assert not svg.findall(".//{*}image")


def test_pdf_is_vector_and_one_column_wide(tmp_path):
    [page] = pypdf.PdfReader(io.BytesIO(export(tmp_path, "--figure", "f.pdf"))).pages
    assert float(page.mediabox.width) / 72 * 25.4 == pytest.approx(85, abs=0.1)
    assert all(label in page.extract_text() for label in LABELS)
    assert not page.images


def test_png_has_300_dpi(tmp_path):
    image = Image.open(io.BytesIO(export(tmp_path, "--figure", "f.png")))
    assert (round(image.info["dpi"][0]), image.width) == (300, 1003)


def test_tex_in_a_label_stays_text(tmp_path):
    (tmp_path / "d.csv").write_text("$\\frac$,_hidden\n100,200\n110,210\n")
    svg = export(tmp_path, "--figure", "f.svg", tmp_path / "d.csv").decode()
    assert ">$\\frac$ (<" in svg
    assert ">_hidden (<" in svg


def test_the_report_is_self_contained_and_keeps_labels_as_text(tmp_path):
    report = export(tmp_path, "--report", "r.html").decode()
    assert all(html.escape(label) in report for label in LABELS)
    assert "<b>" not in report
    assert all(address.startswith("data:") for address in re.findall(r'(?:src|href)="([^"]*)', report))


@pytest.mark.parametrize("flag", ["--results-csv", "--runs-csv"])
def test_no_csv_cell_is_a_formula(tmp_path, flag):
    rows = csv.reader(io.StringIO(export(tmp_path, flag, "t.csv").decode("utf-8-sig")))
    cells = [cell for row in rows for cell in row]
    assert "'=1+1 ![x](x.png)" in cells
    assert not [cell for cell in cells if re.match(r"\s*([=+@]|-\D)", cell)]


@pytest.mark.parametrize("text", ["=A1", "+1+1", "-2+3", "@SUM(1)", "\t=1", "a;=1"])
def test_formula_starts_are_defused(text):
    assert "'" in as_csv([{"label": text}]).decode()


AWKWARD = (
    "site,hour,minute,n,who\nx,5,10,2,-Ctrl\nx,6,20,1,-Ctrl\ny,7,0,3,-Ctrl\nx,7,5,4,it's "
    "$5\nx,6,20,1,it's $5\n"
)


@pytest.mark.parametrize(
    ("file", "flags"),
    [
        ("watson_birds.csv", ["--ties", "conservative", "--null", "asano", "--level", "0.01"]),
        ("markup_labels.csv", []),
        ("axial.csv", ["--axial", "--sectors", "8"]),
        ("dates_ambiguous.csv", ["--date-order", "mdy"]),
        ("counts.csv", ["--no-count"]),
        ("two_lines.txt", []),
        ("wide.csv", ["--period", "200.5"]),
        ("workbook.xlsx", []),
        ("missing.csv", ["--missing", "10", "--missing=-1"]),
        ("studies/numbers_restart.csv", ["--individual", "Beetle", "--unpaired", "--individual-means"]),
        ("studies/repeats.csv", ["--no-individual", "--thin", "0", "--round", "45"]),
        ("studies/before_after.csv", ["--paired"]),
        ("studies/photo_bursts.csv", ["--unit", "hours", "--thin", "30", "--thin-by", "deployment_id"]),
        ("studies/heaped_times.csv", ["--round", "1h"]),
        ("sheets/month_columns.csv", ["--no-individual"]),
        ("sheets/hidden_rows.xlsx", ["--all-rows"]),
        ("sheets/mixed_zones.csv", ["--unit", "hours", "--zone", "UTC-03:00", "--no-wrap"]),
        ("sheets/home_direction.csv", ["--relative-to", "-3.5", "--values", "home", "--calm", "keep"]),
        ("sheets/packed.zip", []),
        ("three_groups.csv", ["--rename", "sham=control", "--rename", "shifted=a b"]),
        ("my data.csv", ["--where", "site=x", "--count", "n", "--group", "who"]),
    ],
)
def test_the_command_in_a_report_repeats_its_numbers(file, flags, tmp_path, monkeypatch, capsys):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my data.csv").write_text(AWKWARD)
    assert main(["test", file, *flags, "--report", "report.html", "--json"]) == 0
    first = json.loads(capsys.readouterr().out)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    command = shlex.split(html.unescape(re.search('id="command">(.*)</pre>', report)[1]))
    assert main([*command[1:2], file, *command[3:], "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert again | {"notes": []} == first | {"notes": []}
    assert command[2] == Path(file).name
    assert f"<td>{written_p(again['log10_pvalue'])} (" in report


@pytest.mark.parametrize(("ties", "rule"), [("average", "averaged"), ("conservative", "gave the most runs")])
def test_the_methods_state_the_tie_rule_and_cite_asano(ties, rule):
    text = paper_text(compare((DATA / "watson_birds.csv").read_bytes(), ties=ties))
    assert rule in text
    assert "(Asano 1965)" in text


def test_axial_summaries_are_of_the_doubled_angles():
    axes = compare("a,b\n170,90\n10,95\n190,270\n350,265\n", axial=True)
    assert samples_table(Findings(axes))[2] == ["Mean axis", "0°", "90°"]


def test_the_ties_sentence_says_whether_the_verdict_holds():
    for level, words in ((0.05, "holds for every order"), (0.01, "does not hold for every order")):
        assert words in ties_sentence(
            Findings(compare((DATA / "watson_birds.csv").read_bytes(), level=level))
        )


@pytest.mark.parametrize(
    ("log10", "text"),
    [(0, "1"), (-1e-9, "1"), (-2, "0.0100"), (-597.01055, "9.76e-598"), (-7.00001, "1.00e-7")],
)
def test_how_probabilities_are_written(log10, text):
    assert probability(log10) == text


@pytest.mark.parametrize(
    ("p", "text"), [(0.996, "1"), (0.0996, "0.10"), (0.000966, "0.00097"), (9.96e-7, "1.0×10⁻⁶")]
)
def test_a_reader_sees_two_significant_figures(p, text):
    assert written_p(math.log10(p)) == text


@pytest.mark.parametrize(
    ("draws", "text"), [(39_999, "p < 0.0001"), (9_999, "p < 0.0005"), (999, "p < 0.005")]
)
def test_a_p_that_no_draw_reached_is_written_as_a_true_limit(draws, text):
    assert p_statement(from_draws(0, draws)) == text
    assert (1 - float(text[4:])) ** draws < 0.05


def test_an_adjusted_limit_grows_with_its_factor():
    assert p_statement(holm([from_draws(0, 39_999)] * 10)[0]) == "p < 0.001"


@given(st.lists(st.text("ab ", max_size=60), min_size=1, max_size=8), st.text("xy", max_size=50))
def test_shortened_names_stay_apart(endings, start):
    names = list({start + ending for ending in endings})
    assert len(set(short_names(names, 24).values())) == len(names)


def test_shortened_names_keep_what_differs():
    names = [f"LPexper.20181122.{middle}.Thornwood.north" for middle in ("Fullmoon", "Overcast")]
    assert list(short_names(names, 18).values()) == ["LPexpe…22.Fullmoon…", "LPexpe…22.Overcast…"]
