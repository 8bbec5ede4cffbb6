"""A row for each individual, with a column for each trial."""

import pytest

from circruns.analysis.answering import attempt
from circruns.reading.reader import Reader
from tests.analysis.studies import compare, doubts, table


@pytest.mark.parametrize("header", ["Roll 1,Roll 2,Roll 3", "1,2,3", "heading_1,heading_2,heading_3"])
def test_trials_are_recognised_and_each_row_is_an_individual(header):
    content = table(
        f"treatment,{header}", [("ab"[at % 2], 40 * at, 40 * at + 5, 40 * at + 9) for at in range(8)]
    )
    assert doubts(content) == {"columns": {"trials": tuple(header.split(","))}}
    outcome = compare(content, recommended=True)
    assert (outcome.study.records, outcome.study.individuals) == ([12, 12], [4, 4])
    assert attempt(Reader(content.encode()), outcome.settled).outcome().study.records == [12, 12]
    assert compare(content, values=header.split(",")[0]).study.records == [4, 4]


def test_an_animal_with_two_rows_of_trials_is_asked_about():
    content = table("beetle,arena,x,y", [(f"B{at // 2}", "ab"[at % 2], 20 * at, 21 * at) for at in range(12)])
    assert doubts(content, trials=("x", "y"), group="arena")["repeats"] == {"individual": ("beetle",)}


@pytest.mark.parametrize(
    "header",
    [
        "trial_a,trial_b,trial_c",
        "trial_c,trial_a,trial_b",
        "first run,second run,third run",
        "1st run,2nd run,3rd run",
        "Run I,Run II,Run III",
        "headingRepA,headingRepB,headingRepC",
    ],
)
def test_trials_need_not_be_numbered(header):
    rows = [("ab"[at % 2], f"B{at}", 40 * at, 40 * at + 5, 40 * at + 9) for at in range(8)]
    study = compare(table(f"treatment,beetle,{header}", rows), recommended=True).study
    assert (study.records, study.individuals) == ([12, 12], [4, 4])
