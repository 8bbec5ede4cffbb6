"""The dashboard under a user's own settings, on a normal start."""

import io
import re
import socket
import subprocess
import sys
from urllib.request import urlopen

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser import driver
from tests.reference import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="stands in for the browser through xdg-open")
OWN_THEME = """
[runner]
enforceSerializableSessionState = true
[theme]
base = "dark"
backgroundColor = "#101020"
textColor = "#F0E0C0"
greenColor = "#FF00FF"
greenBackgroundColor = "#003300"
codeBackgroundColor = "#000000"
borderColor = "#FF0000"
baseFontSize = 22
font = "Own:http://127.0.0.1:9/x.png"
[theme.dark]
textColor = "#202020"
"""


@pytest.fixture
def home(tmp_path):
    """The variables of a user with an editor that Streamlit advertises to, and a browser that only notes."""
    for folder in (".streamlit", ".cursor", "bin"):
        (tmp_path / folder).mkdir()
    opener = tmp_path / "bin" / "xdg-open"
    opener.write_text('#!/bin/sh\necho "$1" > "$HOME/opened"\n')
    opener.chmod(0o755)
    return {"HOME": str(tmp_path), "PATH": str(opener.parent)}


def test_neither_an_advert_nor_an_own_theme_changes_the_page(visit, home, tmp_path):
    def picture(page, scheme):
        driver.switch_scheme(page, scheme)
        page.wait_for_function("document.fonts.status === 'loaded'")
        assert not page.get_by_test_id("stSkillsNudge").is_visible()
        return np.asarray(Image.open(io.BytesIO(page.screenshot())), dtype=int)

    (tmp_path / ".streamlit" / "config.toml").write_text(OWN_THEME)
    with driver.serve(headless=False, **home) as own:
        themed, plain = visit(at=own), visit()
        for scheme in ("light", "dark"):
            # Of 255. A rounded corner is not always smoothed alike.
            assert np.abs(picture(themed, scheme) - picture(plain, scheme)).max() <= 2
    assert (tmp_path / "opened").read_text().strip() == own.url


def test_the_command_moves_on_from_a_busy_port_and_says_where_it_is(home):
    def start(*options):
        command = [sys.executable, "-m", "circruns", "--server.headless=false", *options]
        return subprocess.Popen(command, cwd=ROOT, env=home, stdout=-1, stderr=subprocess.STDOUT, text=True)

    with socket.create_server(("127.0.0.1", 0)) as busy:
        told = start(f"--server.port={busy.getsockname()[1]}").communicate(timeout=60)[0]
    assert "take any free one" in told
    addresses, windows = [], []
    try:
        for _ in range(2):
            windows.append(start())
            addresses += next(filter(None, (re.findall(r"URL: (\S+)", line) for line in windows[-1].stdout)))
        assert len(set(addresses)) == 2
        assert [urlopen(address).status for address in addresses] == [200, 200]
    finally:
        for window in windows:
            window.kill()
            window.communicate()


def test_the_uploader_takes_exactly_what_the_reader_does(visit, tmp_path):
    page = visit()
    for extra_bytes, words in ((0, "The file is empty"), (1, "limit of 100 MB")):
        (tmp_path / "blank.csv").write_bytes(b" " * (100 * 2**20 + extra_bytes))
        driver.upload(page, tmp_path / "blank.csv")
        expect(page.get_by_text(words)).to_be_visible()
