"""An edit gives what the same correction in the file would."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from circruns import InputError
from tests.reading.samples import dataset, groups, xlsx

ROWS = [["a", "10"], ["a", "3O"], ["a", "50"], ["b", "100"], ["b", "120"], ["b", "140"], ["a", "70"]]


def written(rows, header="group,bearing"):
    return "\n".join([header, *map(",".join, rows)])


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(0, 4), st.sampled_from(["5", "359.5", "NA", "20°"])), max_size=3))
def test_edits_equal_corrections_in_the_file(changes):
    rows = [list(row) for row in ROWS]
    for place, text in changes:
        rows[place][1] = text
    edits = tuple(f"{place + 2}:bearing={text}" for place, text in changes)
    assert groups(written(ROWS), edit=edits) == groups(written(rows))


def test_a_label_can_be_edited_and_each_edit_is_noted():
    found = dataset(written(ROWS, "g=1,bearing"), edit=("2:g=1=b", "3:Bearing=NA"))
    assert found.sizes == {"b": 4, "a": 2}
    assert found.notes.facts[:2] == [
        "Edited: “a” in row 2 of “g=1” was changed to “b”.",
        "Edited: “3O” in row 3 of “bearing” was left out.",
    ]


def test_an_edit_keeps_to_its_sheet():
    book = xlsx({name: [["bearing"], [10], [20], [30]] for name in ("May", "June!")})
    assert groups(book, sheet="[all sheets]", edit=("June!!3:bearing=25",)) == {
        "May": [10, 20, 30],
        "June!": [10, 25, 30],
    }
    assert dataset(book, sheet="May", edit=("June!!3:bearing=25",)).settled.edit == ()
    with pytest.raises(InputError, match="names no sheet"):
        dataset(book, edit=("3:bearing=25",))


def test_a_tally_is_edited_under_its_own_month():
    content = "site,Jan,Feb,Mar\nnorth,1,,2\nsouth,,3,"
    assert groups(content, group="site", edit=("3:Jan=2",))["south"] == [0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ("99:bearing=1", "no data in row 99"),
        ("1:bearing=1", "row 1"),
        ("2:mass=1", "“mass”"),
        ("a=b", "no edit"),
    ],
)
def test_an_edit_that_fits_no_cell_is_refused(edit, cause):
    with pytest.raises(InputError, match=cause):
        dataset(written(ROWS), edit=(edit,))


TYPO = "group,bearing\n" + "control,100\ntreated,200\n" * 4 + "contrl,110\n"


@pytest.mark.parametrize(
    ("content", "remark", "edits"),
    [
        (TYPO, "may mean “control”", ["10:bearing=NA"]),
        (TYPO, "may mean “control”", ["10:group=control"]),
        ("a,b\n" + "10,200\n30,220\n" * 3 + "\n77,77\n", "stand apart", ["9:a=NA", "9:b=NA"]),
        ('group,bearing,note\na,10,"wet,\nwindy"\na,30,\nb,200,\nb,220,\n', "several lines", ["2:note=wet"]),
    ],
)
def test_a_remark_goes_once_an_edit_has_made_it_untrue(content, remark, edits):
    assert remark in " ".join(dataset(content).notes.guesses)
    mended = dataset(content, edit=tuple(edits)).notes
    assert (mended.guesses, mended.merges) == ([], [])


def test_a_typo_that_was_merged_can_still_be_mended():
    assert dataset(TYPO, merge=("contrl=control",), edit=("10:group=control",)).sizes["control"] == 5


def test_an_edit_of_the_header_renames_its_column():
    found = dataset(written(ROWS), edit=("1:bearing=heading", "3:heading=30"))
    assert (found.roles.values, list(found.values("a"))) == ("heading", [10, 30, 50, 70])
    assert "Edited: header “bearing” in row 1 became “heading”." in found.notes.facts
    with pytest.raises(InputError, match="a name that no other has"):
        dataset(written(ROWS), edit=("1:bearing=Group",))
