"""Headers, titles, comments, footers and tallies: the many ways to lay out one table."""

import pytest

from circruns import InputError
from tests.analysis.studies import table
from tests.reading.files.test_delimited import ANGLES, FIR, PINE
from tests.reading.samples import dataset, groups

A = [340, 350, 10]
B = [100, 120.5, 140]
ROWS = [("fox", v) for v in A] + [("hare", v) for v in B]


def rows_as(form):
    """Write ROWS with the group {g}, the value {v} or {c} with a decimal comma, and the row's number {i}."""
    lines = []
    for number, (group, value) in enumerate(ROWS, start=1):
        lines.append(form.format(g=group, v=value, c=str(value).replace(".", ","), i=number) + "\n")
    return "".join(lines)


LONG = rows_as("{g},{v}")
SAME_DATA = {
    "no header": LONG,
    "unknown header words": "wer,wohin\n" + LONG,
    "values first": "x,y\n" + rows_as("{v},{g}"),
    "titles and comments": "Survey 3, spring\n# by the river\n\ngroup,bearing\n# good day\n" + LONG,
    "padded title": "Survey,\n,\nanimal,x\n" + LONG,
    "title without header": "Spring survey\n" + LONG,
    "logger preamble": "Serial,1234\nYear,2024\nInterval,60\n\ngroup,bearing\n" + LONG,
    "commented header": "# group,bearing\n" + LONG,
    "repeated header": "group,bearing\n" + LONG.replace("hare,100", "\ngroup,bearing\nhare,100"),
    "row of units": "group,bearing\n,(deg)\n" + LONG,
    "Campbell logger": '"TOA5","st","CR1000","1","os"\n"RECORD","Site","WindDir"\n'
    + '"RN","","Deg"\n"","Smp","Smp"\n'
    + rows_as('{i},"{g}",{v}'),
    "declared separator": "sep=;\ngroup;bearing\n" + rows_as("{g};{c}"),
    "quoted decimal commas": "group,bearing\n" + rows_as('{g},"{c}"'),
    "spaces after commas": "group, bearing\n" + rows_as('"{g}", "{v}"'),
    "trailing separators": "group,bearing\n" + rows_as("{g},{v},"),
    "pipes": "group|bearing\n" + rows_as("{g}|{v}"),
    "Markdown": "| group | bearing |\n|---|---|\n" + rows_as("| {g} | {v} |"),
    "aligned": "group   bearing\n" + rows_as("{g:8}{v:>7}"),
    "spaces and decimal commas": "group bearing\n" + rows_as("{g} {c}"),
    "R write.csv": '"","g","x"\n' + rows_as('"{i}","{g}",{v}'),
    "R write.table": '"g" "x"\n' + rows_as('"{i}" "{g}" {v}'),
    "R write.table with tabs": "g\tx\n" + rows_as("{i}\t{g}\t{v}"),
    "a note of two lines": "group,bearing,note\n" + rows_as('{g},{v},"windy\nand cold"'),
    "a short row": "group,bearing,note\n" + rows_as("{g},{v},ok").replace("10,ok", "10"),
    "a footer": "group,bearing\n" + LONG + "Mean,177\nEntered in May\n",
    "merged label cells": "group,bearing\nfox,340\n,350\n,10\nhare,100\n,120.5\n,140\n",
    "wide": "fox,hare\n340,100\n350,120.5\n10,140\n",
    "wide with numbered rows": "no,fox,hare\n1,340,100\n2,350,120.5\n3,10,140\nMean,353,120\n",
    "wide with named rows": "bird,fox,hare\nx1,340,100\nx2,350,120.5\nx3,10,140\n",
    "wide with spaces": "fox hare\n340 100\n350 120.5\n10 140\n",
    "wide with ring numbers": "Bird,fox,hare\n102,340,100\n104,350,120.5\n109,10,140\n",
    "wide with sizes below": "fox,hare\n340,100\n350,120.5\n10,140\nn=3,n=3\n",
    "wide with named means below": "fox,hare\n340,100\n350,120.5\n10,140\nmean,mean\n353,120\n",
    "titled blocks": "fox\nBird,Bearing\n1,340\n2,350\n3,10\n\nhare\nBird,Bearing\n1,100\n2,120.5\n3,140\n",
    "numbered rows as samples": "Trial,1,2,3\nfox,340,350,10\nhare,100,120.5,140\n",
    "rows as samples": "fox,340,350,10\nhare,100,120.5,140\n",
    "labelled lines": "fox: 340, 350,\n  10\nhare = 100; 120,5; 140",
    "labelled lines under a title": "Spring survey\nfox: 340 350 10\nhare: 100 120.5 140",
    "R vectors": "fox <- c(340, 350, 10)\nhare <- c(100, 120.5, 140)",
    "labels above lists": "fox\n340\n350\n10\n\nhare\n100\n120.5\n140\n",
}


@pytest.mark.parametrize("name", SAME_DATA)
def test_the_same_data_kept_in_other_ways(name):
    assert groups(SAME_DATA[name]) == {"fox": A, "hare": B}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("10,200\n20,210\n30,220\n", {"Column 1": [10, 20, 30], "Column 2": [200, 210, 220]}),
        ("10 20 30 40\n200 210 220\n", {"Line 1": [10, 20, 30, 40], "Line 2": [200, 210, 220]}),
        ("2023,2024\n10,200\n20,210\n", {"2023": [10, 20], "2024": [200, 210]}),
        ("Week 1,Week 2\n10,200\n20,210\n", {"Week 1": [10, 20], "Week 2": [200, 210]}),
        ("Time 1,Time 2\n10,200\n20,210\n", {"Time 1": [10, 20], "Time 2": [200, 210]}),
        ("A,B\n1,6\n2,7\n3,8\n", {"A": [1, 2, 3], "B": [6, 7, 8]}),
        ("a,b,c\n200,1,5\n210,9,8\n220,4,7\n230,3,3\n", {"a": [200, 210, 220, 230], "b": [1, 9, 4, 3]}),
        ("May,June\n10,200\n20,210\n", {"May": [10, 20], "June": [200, 210]}),
        ("North,South\n10,200\n20,210\n", {"North": [10, 20], "South": [200, 210]}),
        ("Long day,Short day\n10,200\n20,210\n", {"Long day": [10, 20], "Short day": [200, 210]}),
        ("Group 1,Group 2\n10,200\n10,210\n20,210\n", {"Group 1": [10, 10, 20], "Group 2": [200, 210, 210]}),
        (
            "control,treatment\n10,200\n10,200\n20,210\n",
            {"control": [10, 10, 20], "treatment": [200, 200, 210]},
        ),
        (
            "a,b\n0,90\n0,90\n45,90\n45,180\n0,90\n0,90\n",
            {"a": [0, 0, 45, 45, 0, 0], "b": [90, 90, 90, 180, 90, 90]},
        ),
        ("  a    b\n 10  200\n     210\n", {"a": [10], "b": [200, 210]}),
        ("group,angle\n1,10\n1,20\n2,200\n2,210\n", {"1": [10, 20], "2": [200, 210]}),
        ("1,10\n1,20\n1,30\n2,200\n2,210\n2,220\n", {"1": [10, 20, 30], "2": [200, 210, 220]}),
        ("year,angle\n2023,10\n2023,20\n2024,200\n", {"2023": [10, 20], "2024": [200]}),
        ("side,x\nN,10\nN,20\nS,200\nS,210\n", {"N": [10, 20], "S": [200, 210]}),
        ("g,x\nnone,10\nnone,15\n+,200\n+,210\n", {"none": [10, 15], "+": [200, 210]}),
        ("g,x\n#1,10\n#1,15\n#2,200\n#2,210\n", {"#1": [10, 15], "#2": [200, 210]}),
        ("g,x\nEU,10\nEU,15\nNA,200\nNA,210\n", {"EU": [10, 15], "NA": [200, 210]}),
        ("g,angle,n\na,10,2\nb,20,1\nb,30,0\na,40,1\n", {"a": [10, 10, 40], "b": [20]}),
        ("direction,a,b,Total\nN,2,0,2\nE,1,,1\nS,0,3,3\nTotal,3,3,6\n", {"a": [0, 0, 90], "b": [180] * 3}),
        (
            "g,month,nests\na,Jan,2\na,Feb,0\na,Mar,1\nb,Jan,0\nb,Feb,1\nb,Mar,1\n",
            {"a": [0, 0, 2], "b": [1, 2]},
        ),
        ("species,N,E,S,W\nfox,2,,0,1\nhare,0,1,1,0\n", {"fox": [0, 0, 270], "hare": [90, 180]}),
        ("Month,2021,2022\n1,2,0\n2,0,1\n3,1,1\n", {"2021": [0, 0, 2], "2022": [1, 2]}),
        ("direction,a,a %,b\n0-120,1,50,0\n120-240,0,0,2\n240-0,1,50,0\n", {"a": [60, 300], "b": [180, 180]}),
        (
            "a,,b,\nBird,Angle,Bird,Angle\n1,10,1,200\n2,20,2,210\n",
            {"a Angle": [10, 20], "b Angle": [200, 210]},
        ),
        ("g,degrees,minutes\na,10,30\na,20,0\nb,200,15\n", {"a": [10.5, 20], "b": [200.25]}),
        ("g,day,month\na,1,3\na,20,1\nb,29,2\n", {"a": [60, 19], "b": [59]}),
        ("g,sunset,emergence\na,21:10,22:00\na,21:12,22:30\nb,21:14,23:00\n", {"a": [22, 22.5], "b": [23]}),
        ("hour,fox,hare\n0,2,0\n1,0,1\n2,1,1\n", {"fox": [0, 0, 2], "hare": [1, 2]}),
        ("x,a,b\n0,1,0\n90,0,2\n180,1,0\n270,0,0\n", {"a": [0, 180], "b": [90, 90]}),
        ("g,h,min,sec\na,6,30,36\na,7,0,0\nb,23,45,0\n", {"a": [6.51, 7], "b": [23.75]}),
        ("g,time,half\na,6:30,AM\na,6:30,PM\nb,12:00,AM\n", {"a": [6.5, 18.5], "b": [0]}),
        ("g,year,month,day\na,2023,3,1\na,2024,3,1\nb,2024,2,29\n", {"a": [60, 60], "b": [59]}),
    ],
)
def test_layouts(content, expected):
    assert groups(content) == expected


def test_a_header_of_numbers_can_be_named():
    content = "0,60\n10,200\n20,210\n"
    assert "No header row" in dataset(content).notes.guesses[0]
    assert (
        groups(content, header_row=1)
        == groups(content, samples=("0", "60"))
        == {"0": [10, 20], "60": [200, 210]}
    )


def test_a_bare_mean_under_the_columns_is_skipped():
    found = dataset("a,b\n" + "10,200\n30,220\n" * 3 + "\n20,210\n")
    assert [(cell.row, cell.value) for cell in found.skipped(("a", "b"))] == [(9, "20"), (9, "210")]


def test_a_mean_in_the_group_column_is_no_group():
    assert dataset("id,group,bearing\n" + rows_as("{i},{g},{v}") + ",Mean,177\n").names == ["fox", "hare"]


@pytest.mark.parametrize("header", ["#fir,#pine,aspect", "# of fir,# of pine,aspect"])
def test_a_number_sign_begins_no_comment(header):
    found = dataset(table(header, zip(FIR, PINE, ANGLES, strict=True)))
    assert list(found.sizes.values()) == [116, 121]


@pytest.mark.parametrize("comment", ["#a,99", "# from here on, a new compass"])
def test_a_comment_below_the_header_stays_one(comment):
    found = dataset(f"group,bearing\n{comment}\na,10\na,20\nb,30\nb,40")
    assert (found.sizes, found.skipped(("a", "b"))) == ({"a": 2, "b": 2}, [])


def test_twelve_columns_numbered_from_1_are_months():
    header = "site," + ",".join(str(month) for month in range(1, 13))
    rows = [("north", 2, *[0] * 10, 1), ("south", 0, 1, *[0] * 10)]
    found = dataset(table(header, rows), layout="across", group="site")
    assert (found.scale.unit, list(found.values("north")), list(found.values("south"))) == (
        "month",
        [0, 0, 11],
        [1],
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [("site,a,b,c\nnorth,1,2,3", "No three columns"), ("site,Jan,Feb,Mar\nnorth,0,,0", "hold no counts")],
)
def test_a_table_that_is_no_tally_across_columns(content, cause):
    with pytest.raises(InputError, match=cause):
        dataset(content, layout="across")
