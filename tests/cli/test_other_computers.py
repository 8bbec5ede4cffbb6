"""The commands under a user's own Matplotlib settings, fonts, code page and shell."""

import html
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from hypothesis import example, given
from hypothesis import strategies as st
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from circruns.cli import main
from circruns.reporting.outputs.command import for_command_prompt, for_sh
from circruns.reporting.words.figure_text import SURELY_PRINTED
from tests.reference import DATA, ROOT

RARE = "\U0010fffc"  # for private use, so that no installed font has it
OWN_SETTINGS = """
savefig.bbox: tight
text.usetex: True
font.size: 30
figure.autolayout: True
axes.facecolor: black
savefig.transparent: True
"""


def run(folder, *arguments, **variables):
    return subprocess.run(
        [sys.executable, "-m", "circruns", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | variables,
        capture_output=True,
        encoding="utf-8",
    )


def two_groups(folder, first, second):
    rows = [f"{name},{start + 7 * step}" for name, start in ((first, 10), (second, 200)) for step in range(6)]
    (folder / "d.csv").write_text("\n".join(["group,angle", *rows]), encoding="utf-8")
    return "d.csv"


def test_own_matplotlib_settings_change_no_figure(tmp_path):
    def figures(**variables):
        flags = "--figure", "a.png", "--overlap-figure", "b.png"
        done = run(tmp_path, "test", DATA / "watson_birds.csv", *flags, **variables)
        assert (done.returncode, done.stderr) == (0, "")
        return [(tmp_path / name).read_bytes() for name in flags[1::2]]

    usual = figures()
    (tmp_path / "elsewhere").write_bytes("# größer".encode("cp1252"))
    assert figures(MATPLOTLIBRC=str(tmp_path / "elsewhere"), MPLBACKEND="nonsense") == usual
    (tmp_path / "matplotlibrc").write_text(OWN_SETTINGS)
    assert figures() == usual


def test_an_unreadable_matplotlibrc_in_the_working_folder_is_named(tmp_path):
    (tmp_path / "matplotlibrc").write_bytes("# größer".encode("cp1252"))
    done = run(tmp_path, "test", DATA / "watson_birds.csv", "--figure", "a.png")
    assert done.returncode == 2
    assert "Rename it" in done.stderr


@pytest.mark.parametrize("command", ["test", "explore"])
@pytest.mark.parametrize(("name", "warns"), [("f.png", True), ("f.pdf", True), ("f.svg", False)])
def test_a_label_that_no_font_has_is_named(tmp_path, monkeypatch, capsys, command, name, warns):
    monkeypatch.chdir(tmp_path)
    assert main([command, two_groups(tmp_path, f"rare{RARE}", "♀ Żółć"), "--figure", name]) == 0
    told = capsys.readouterr().err
    assert ("No font here can print “rare" in told) == warns
    assert "Żółć" not in told


@pytest.mark.skipif(sys.platform != "linux", reason="installs a font where Linux looks for one")
def test_a_font_that_is_installed_later_is_found_by_its_letters(tmp_path):
    arguments = "test", two_groups(tmp_path, RARE, "b"), "--figure", "f.pdf"
    variables = {"MPLCONFIGDIR": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    assert "No font" in run(tmp_path, *arguments, **variables).stderr

    pen, builder, glyphs = TTGlyphPen(None), FontBuilder(1000), [".notdef", "rare"]
    pen.moveTo((0, 0))
    pen.lineTo((250, 700))
    pen.lineTo((500, 0))
    pen.closePath()
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap({ord(RARE): "rare"})
    builder.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Fieldhand", "styleName": "Regular", "psName": "Fieldhand"})
    builder.setupOS2()
    builder.setupPost()
    (tmp_path / "fonts").mkdir()
    builder.save(tmp_path / "fonts" / "own.ttf")
    assert run(tmp_path, *arguments, **variables).stderr == ""
    assert b"Fieldhand" in (tmp_path / "f.pdf").read_bytes()


def test_the_letters_that_are_not_looked_up_are_in_the_bundled_font():
    held = FT2Font(font_manager.findfont("DejaVu Sans")).get_charmap()
    assert {code for code in range(0x3000) if SURELY_PRINTED.fullmatch(chr(code))} <= set(held)


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "cp932"])
def test_piped_output_keeps_every_letter(tmp_path, code_page):
    file = two_groups(tmp_path, "対照", "Żółć")
    text = run(tmp_path, "test", file, "--companions", PYTHONIOENCODING=code_page).stdout
    assert all(part in text for part in ("χ²", "対照", "Żółć"))
    assert "対照" in run(tmp_path, "test", file, "--samples", "a", "b", PYTHONIOENCODING=code_page).stderr


def as_windows_reads(line):
    """Command Prompt's rules, and then those of Microsoft's C runtime. Any %name% counts as defined."""
    assert not re.search(r"%[^%]*[^%^]%", line)
    passed = ""
    for quoted, escaped, bare in re.findall(r'("[^"]*"?)|\^(.)|(.)', line):
        assert not re.search("[&|<>()]", bare)
        passed += quoted + escaped + bare
    return split_by_the_c_runtime(passed)


def split_by_the_c_runtime(line):
    words = [""]
    is_quoted = False
    for slashes, quotes, other in re.findall(r'(\\*)("+)|(.)', line):
        if other == " " and not is_quoted:
            words.append("")
            continue
        words[-1] += other + "\\" * (len(slashes) // 2)
        if len(slashes) % 2:  # the last backslash escapes the first quote
            words[-1] += '"'
            quotes = quotes[1:]
        while quotes:
            if is_quoted and len(quotes) > 1:  # within quotes, two stand for one
                words[-1] += '"'
                quotes = quotes[2:]
            else:
                is_quoted = not is_quoted
                quotes = quotes[1:]
    return words


@given(st.lists(st.text("a é'\"\\%$!^&|<`=(", max_size=8), min_size=1, max_size=4))
@example(["50% shade", "%PATH%", '5" & up', "C:\\my data\\", "it's $5"])
def test_both_shells_hand_on_the_words_unchanged(words):
    assert as_windows_reads(for_command_prompt(words)) == words
    assert shlex.split(for_sh(words)) == words


@pytest.mark.parametrize(("label", "forms"), [("wild type", 1), ("it's $5!", 2), ("50% %PATH%", 2)])
def test_the_report_has_a_command_for_command_prompt(tmp_path, monkeypatch, capsys, label, forms):
    monkeypatch.chdir(tmp_path)
    main(["test", two_groups(tmp_path, label, "b"), "--report", "r.html"])
    commands = re.findall(
        'id="(?:windows-)?command">(.*)</pre>', (tmp_path / "r.html").read_text(encoding="utf-8")
    )
    capsys.readouterr()
    assert main([*as_windows_reads(html.unescape(commands[-1]))[1:], "--json"]) == 0
    assert (json.loads(capsys.readouterr().out)["samples"], len(commands)) == ([label, "b"], forms)


def test_a_reader_that_closes_the_pipe_gets_no_traceback():
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    command = [sys.executable, "-m", "circruns", "table", "12", "14"]
    with os.fdopen(writing_end, "wb") as pipe:
        done = subprocess.run(command, cwd=ROOT, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.stderr, done.returncode) == (b"", 0)


@pytest.fixture
def held_open(tmp_path, monkeypatch):
    """A file as Excel holds it. Only Windows keeps others out, so elsewhere that is simulated."""
    path = tmp_path / two_groups(tmp_path, "a", "b")
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.CreateFile(str(path), _winapi.GENERIC_WRITE, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
        yield str(path)
        _winapi.CloseHandle(handle)
        return
    usual = Path.open

    def refusing(file, *more, **options):
        if file == path:
            raise PermissionError(13, "Permission denied")
        return usual(file, *more, **options)

    monkeypatch.setattr(Path, "open", refusing)
    yield str(path)


def test_a_file_that_is_open_in_excel_is_to_be_closed(held_open, capsys):
    for arguments in ([held_open], [str(DATA / "wide.csv"), "--results-csv", held_open]):
        assert main(["test", *arguments]) == 2
        assert "open in Excel" in capsys.readouterr().err


def test_a_python_without_lzma_and_bz2_reads_all_else(tmp_path):
    (tmp_path / "d.xz").write_bytes(b"\xfd7zXZ\0")
    script = (
        "import sys; sys.modules.update(_lzma=None, _bz2=None, lzma=None, bz2=None); import circruns.__main__"
    )
    done = [
        subprocess.run([sys.executable, "-c", script, "test", file], cwd=ROOT, capture_output=True)
        for file in (DATA / "workbook.xlsx", tmp_path / "d.xz")
    ]
    assert ([each.returncode for each in done], b"Unpack it" in done[1].stderr) == ([0, 2], True)
