"""Ordinary text files that look like something else."""

import pytest

from circruns import InputError
from circruns.units import MONTHS
from tests.analysis.studies import compare, table
from tests.reading.files import dataset, groups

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


@pytest.mark.parametrize("header", ["#fir,#pine,aspect", "# of fir,# of pine,aspect"])
def test_a_number_sign_begins_no_comment(header):
    found = dataset(table(header, list(zip(FIR, PINE, ANGLES, strict=True))))
    assert list(found.sizes.values()) == [116, 121]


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


@pytest.mark.parametrize("comment", ["#a,99", "# from here on, a new compass"])
def test_a_comment_below_the_header_stays_one(comment):
    found = dataset(f"group,bearing\n{comment}\na,10\na,20\nb,30\nb,40")
    assert (found.sizes, found.skipped(("a", "b"))) == ({"a": 2, "b": 2}, [])


def test_lists_of_three_to_a_line_stay_lists():
    content = "Birds under stars\n10 20 30\n45 50 60\nBirds under cloud\n100 120 130\n145 150 160"
    assert dataset(content).sizes == {"Birds under stars": 6, "Birds under cloud": 6}


@pytest.mark.parametrize("mark", [" - ", " – ", "—", "- ", " -> ", " → ", " => ", ": "])
def test_a_name_any_mark_and_a_value(mark):
    lists = {"control": [24, 47, -13], "shifted": [79, 129, 154]}
    lines = [
        f"{name}:\n" + "".join(f"moth {n}{mark}{v}\n" for n, v in enumerate(own))
        for name, own in lists.items()
    ]
    assert groups("".join(lines)) == lists


def test_a_dash_before_a_list():
    assert groups("control - 10, 20, 30\nshifted - 40, 50, 60") == {
        "control": [10, 20, 30],
        "shifted": [40, 50, 60],
    }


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


@pytest.mark.parametrize(
    "ending", ["+02:00 DST", " +0200 CEST", "+02:00[Europe/Berlin]", " GMT+0200 (Summer Time)"]
)
@pytest.mark.parametrize("repeats", [1, 1500])
def test_a_remark_after_the_offset(ending, repeats):
    cells = [f"2023-07-01 21:30:00{ending}", "2023-01-01 06:00:00+01:00"] * repeats
    found = dataset(table("timestamp", [[cell] for cell in cells]), unit="hours", zone="UTC", group="")
    assert list(found.values("timestamp")) == [19.5, 5] * repeats


@pytest.mark.parametrize("character", ["\x00", "\x07", "\x1f"])
def test_a_control_character_spoils_only_its_cell(character):
    rows = [("ab"[at % 2], 10 * at, "") for at in range(20)]
    rows[3:5] = [("b", 30, f"wi{character}nd"), (f"a{character}", f"4{character}0", "")]
    found = dataset(table("group,bearing,notes", rows))
    assert found.sizes == {"a": 9, "b": 10}
    assert [cell.row for cell in found.skipped(("a", "b"))] == [6]


def test_binary_data_are_still_refused():
    with pytest.raises(InputError, match="binary"):
        dataset(bytes(range(128)) * 4)


@pytest.mark.parametrize(
    "choices", [{}, {"layout": "counts"}, {"layout": "counts", "samples": ("fir", "pine")}]
)
@pytest.mark.parametrize("other", ["slope", "cover"])
def test_a_column_of_fractions_beside_the_counts(choices, other):
    fractions = [n / 7 + 0.01 for n in PINE]
    content = table(f"aspect,fir,pine,{other}", list(zip(ANGLES, FIR, PINE, fractions, strict=True)))
    assert dataset(content, **choices).sizes == TOTALS
