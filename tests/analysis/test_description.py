"""The summaries of groups whose records belong to individuals."""

import re

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.reporting.tables.summaries import samples_table
from tests.analysis.studies import compare, sentence_under_verdict, table


def cameras(peaks_of):
    """Foxes round midnight at 20 cameras, and hares round the hours that `peaks_of` gives for each."""
    rng = np.random.default_rng(3)
    rows = [
        (species, f"{species}{camera}", round(rng.normal(rng.choice(peaks), 1) % 24, 2))
        for camera in range(20)
        for species, peaks in (("fox", [0]), ("hare", peaks_of(camera)))
        for _ in range(20)
    ]
    return compare(
        table("species,camera,hour", rows), {"individual": ("camera",)}, values="hour", group="species"
    )


def test_summaries_rest_on_one_mean_each_and_count_those_with_none():
    rows = [("a", 1, 0)] * 9 + [("a", 2, 90), ("a", 3, 10), ("a", 3, 190), ("b", 4, 200), ("b", 5, 220)]
    outcome = compare(table("group,bird,bearing", rows), {"individual": ("bird",)})
    assert samples_table(Findings(outcome))[1:3] == [
        ["n", "3 birds, 12 records; 1 with no mean", "2 birds"],
        ["Mean direction", "45°, unclear", "210°, unclear"],
    ]
    assert [test.name for test in outcome.companions.listed(8) if test.result] == ["Watson’s U²"]


def test_dusk_and_dawn_at_every_camera_are_not_told_as_a_shift():
    outcome = cameras(lambda camera: [22, 7])
    assert (outcome.description.summaries[1].has_several_peaks, outcome.contrast.shift) == (True, None)
    assert re.search("“hare” has two peaks, at 0[67]:.. and 2[12]:..", sentence_under_verdict(outcome))


def test_the_habit_of_one_camera_is_no_second_peak():
    assert not cameras(lambda camera: [3] if camera > 2 else [12]).description.summaries[1].has_several_peaks
