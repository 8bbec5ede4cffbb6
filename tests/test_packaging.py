"""The version, the pins, and what happens when a library drops a private name."""

import re
import runpy
import sys
import tomllib

from packaging.requirements import Requirement

from circruns import launcher
from circruns.ui import plots
from circruns.version import __version__
from tests.reference import ROOT
from tests.ui.driving import headline, open_page, study


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_citation_has_the_packages_version():
    assert re.findall(r"(?m)^version: (.*)", text_of("CITATION.cff")) == [__version__]


def test_every_dependency_is_pinned_within_its_range_and_no_host_is_named():
    lines = [line for line in text_of("constraints.txt").splitlines() if not line.startswith("#")]
    pins = [Requirement(line) for line in lines]
    extras = tomllib.loads(text_of("pyproject.toml"))["project"]["optional-dependencies"]
    for wanted in map(Requirement, [*text_of("requirements.txt").split(), *extras["test"], *extras["lint"]]):
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == wanted.name]
        assert (wanted.name, bool(versions), list(wanted.specifier.filter(versions))) == (
            wanted.name,
            True,
            versions,
        )
    assert "/" not in "".join(lines)


def test_charts_are_drawn_the_slow_way_if_the_quick_one_is_gone(monkeypatch):
    monkeypatch.delattr(plots._Finished, "to_dict")
    app = open_page()
    assert (bool(headline(app)), len(app.get("plotly_chart"))) == (True, 1)


def test_uploads_do_without_streamlits_private_context(monkeypatch):
    monkeypatch.delattr("streamlit.runtime.scriptrunner.get_script_run_ctx")
    assert "differ" in headline(study("small_shift.csv"))


def test_streamlit_announces_itself_if_we_cannot(monkeypatch):
    started = []
    monkeypatch.setitem(sys.modules, "streamlit.web.server.server_util", None)
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(launcher.os, "environ", {})
    monkeypatch.setattr(runpy, "run_module", lambda name, **_: started.append((name, sys.argv[1])))
    launcher.launch([])
    assert (started, launcher.os.environ) == ([("streamlit", "run")], {})
