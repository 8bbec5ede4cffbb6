"""Separators, quotation marks, and columns that only spaces part."""

import pytest

from circruns import InputError
from circruns.units import MONTHS
from tests.analysis.studies import table
from tests.reading.samples import dataset, groups


@pytest.mark.parametrize(
    "rows",
    [
        'a,10,"big\na,20,tail 5"\n',
        '"a,10,x\na",20,y\n',
        'a,10,"\na,20,"\n',
        'a,"10,x\na,20,y"\n',
    ],
)
def test_a_stray_quote_swallows_no_row(rows):
    with pytest.raises(InputError, match=r"quotation mark .* row 2"):
        dataset(f"group,bearing,note\n{rows}b,200,ok\nb,210,ok\nb,220,ok\n")


def test_a_note_of_two_lines_with_commas_is_read_and_pointed_out():
    found = dataset('group,bearing,note\na,10,"wet, cold\nand windy, too"\na,20,\nb,200,\nb,210,\n')
    assert (list(found.values("a")), "row 2 runs over" in found.notes.guesses[0]) == ([10, 20], True)


@pytest.mark.parametrize(
    "cell",
    [
        "c(151.8, 151.9, \n153.5, -53.5\n)",
        "c(1, 2, 3, 4, 5,\n6, 7, 8, 9, 10,\n11, 12, 13)",
        "list(c(1, 2), c(3,\n4, 5, 6))",
        "[[1, 2],\n[3, 4],\n[5, 6]]",
        "seen at\n12, 14",
    ],
)
def test_a_list_of_numbers_on_several_lines_is_one_cell(cell):
    rows = "".join(f'{row},"{cell}"\n' for row in ("a,10", "a,20", "b,200", "b,210"))
    found = dataset(f"group,bearing,track\n{rows}")
    assert (list(found.values("a")), list(found.values("b"))) == ([10, 20], [200, 210])


def test_semicolons_in_notes_separate_nothing_even_without_quotes():
    samples = {"a": [340, 350, 5, 12, 20], "b": [100, 120, 141, 160, 185]}
    rows = [(group, value, "wind; rain") for group, values in samples.items() for value in values]
    assert groups(table("group,bearing,notes; if any", rows)) == samples


FIR = [11, 26, 25, 14, 9, 3, 1, 0, 2, 5, 8, 12]
PINE = [5, 6, 5, 9, 12, 20, 22, 18, 11, 7, 4, 2]
TOTALS = {"fir": 116, "pine": 121}
ANGLES = range(0, 360, 30)


def spaced(header, *columns):
    return "\n".join([header, *(" ".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    "content",
    [
        spaced("months angles fir pine", MONTHS, ANGLES, FIR, PINE),
        spaced("month fir pine", MONTHS, FIR, PINE),
        spaced("month fir pine", range(1, 13), FIR, PINE),
        spaced("aspect fir pine", ANGLES, FIR, PINE),
        spaced("aspect fir pine", range(1, 13), ANGLES, FIR, PINE),
        spaced("time fir pine", [f"{hour:02}:00" for hour in range(0, 24, 2)], FIR, PINE),
        spaced("Trees of the north slope\naspect fir pine", ANGLES, FIR, PINE),
        spaced("class fir pine", [f"{low}-{low + 30}" for low in ANGLES], FIR, PINE),
        spaced("bin fir pine", [f"{low} - {low + 29}" for low in ANGLES], FIR, PINE),
        table("class,fir,pine", list(zip(ANGLES, FIR, PINE, strict=True))),
        table("Trees\n# fir,# pine,aspect", list(zip(FIR, PINE, ANGLES, strict=True))),
        table("Trees,,\n\n# fir,# pine,aspect\n-,-,(deg)", list(zip(FIR, PINE, ANGLES, strict=True))),
        table("# fir,# pine,aspect\n-,-,-", list(zip(FIR, PINE, ANGLES, strict=True))),
        table("sep=,\n# fir,# pine,aspect", list(zip(FIR, PINE, ANGLES, strict=True))),
        spaced("# fir # pine aspect", FIR, PINE, ANGLES),
        spaced("# aspect fir pine", ANGLES, FIR, PINE),
        table("# fir,# pine,aspect", list(zip(FIR, PINE, ANGLES, strict=True))),
        table("aspect,# fir,# pine", list(zip(ANGLES, FIR, PINE, strict=True))),
        table("# a survey\n# fir,# pine,aspect", list(zip(FIR, PINE, ANGLES, strict=True))),
    ],
    ids=lambda content: content.split("\n")[0],
)
def test_a_tally_is_read_as_its_counts(content):
    assert dataset(content).sizes == TOTALS


@pytest.mark.parametrize("classes", [MONTHS, ANGLES])
def test_rows_under_a_header_that_does_not_fit_are_no_list(classes):
    found = dataset(
        spaced("class of the fir pine", classes, [100 + n for n in FIR], [100 + n for n in PINE]),
        values="class",
        group="",
        count="",
    )
    assert found.sizes == {"class": 12}
    assert any("names are shifted" in guess for guess in found.notes.guesses)


def test_the_first_rows_of_an_aligned_table_may_have_gaps():
    rows = [
        f"{month}    {fir if at > 1 else '':>2}    {pine:>2}"
        for at, (month, fir, pine) in enumerate(zip(MONTHS, FIR, PINE, strict=True))
    ]
    assert dataset("\n".join(["month  fir  pine", *rows])).sizes == {"fir": 116 - 11 - 26, "pine": 121}
