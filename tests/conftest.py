import compileall
import os

import pytest
from hypothesis import HealthCheck, settings

ONE_PIXEL = b"GIF89a\x01\x00\x01\x00\x00\x00\x00;"
# The workers already use every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    """Where Python keeps no bytecode, every server and command of the tests would compile the source anew."""
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(config.rootpath / "circruns", quiet=1)


def pytest_xdist_auto_num_workers():
    """One more than the cores, since a browser test often waits."""
    return min((os.cpu_count() or 1) + 1, 8)


@pytest.fixture
def undrawn(monkeypatch):
    """For tests that make many reports and look at no figure."""
    monkeypatch.setattr("circruns.reporting.reports.as_html.render", lambda *_: b"")
    monkeypatch.setattr("circruns.reporting.reports.as_word.render", lambda *_: ONE_PIXEL)
    monkeypatch.setattr("circruns.exports.Exports.figure", lambda *_: b"")
