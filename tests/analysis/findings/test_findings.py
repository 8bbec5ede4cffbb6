"""What else is said of a study."""

import pytest

from circruns.analysis.findings.findings import Findings
from circruns.figures.style import Style
from circruns.markup import bare
from circruns.reporting.paper.manuscript import Manuscript
from circruns.reporting.tables.comparisons import kept_table
from tests.analysis.studies import compare, explore, paper_text, table
from tests.reference import DATA

BIRDS = (DATA / "watson_birds.csv").read_bytes()


def test_a_clear_mean_beside_an_unclear_one_is_said_to_be_no_difference():
    clear, unclear = [0, 20, 340, 40, 320, 60, 300, 10], [0, 30, 330, 70, 290, 110, 250, 10]
    text = paper_text(compare(table("a,b", zip(clear, unclear, strict=True)), round="0"))
    assert all(part in text for part in ("no evidence that", "no clear mean", "not in itself evidence"))


def test_a_group_of_four_is_too_few_in_the_table_of_all_results():
    four = Findings(explore(table("bearing", [[10], [11], [12], [13]])))
    for adjusts in (False, True):
        table_of_all = kept_table([("four", four), ("birds", Findings(compare(BIRDS)))], adjusts=adjusts)
        assert [row[-1] for row in table_of_all[1:]] == ["too few to say", "differ"]


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        (("control=Birds", "experimental=*Birds*"), "Birds (control) and Birds (experimental)"),
        (("control=experimental",), "experimental (control) and experimental in"),
    ],
)
def test_two_groups_never_share_a_label(typed, named):
    assert f"between {named}" in bare(Manuscript(Findings(compare(BIRDS)), Style(label=typed)).methods)
