import pytest


@pytest.fixture
def few_resamples(monkeypatch):
    """For tests of how often an interval covers, which make many intervals and need none to be precise."""
    monkeypatch.setattr("circruns.stats.describing.bootstrap.FEWER_RESAMPLES", 199)
    monkeypatch.setattr("circruns.stats.describing.activity.FEWER_RESAMPLES", 199)
