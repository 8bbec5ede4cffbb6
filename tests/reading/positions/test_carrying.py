"""Entries that are written once for a block of rows."""

import pytest

from tests.analysis.studies import table
from tests.reading.files import dataset


@pytest.mark.parametrize(
    ("header", "written", "expected"),
    [
        ("bird", "A..B...C..", "AAABBBBCCC"),
        ("bird", "A〃BC〃〃", "AABCCC"),
        ("colour", "A..B..C..", "AAABBBCCC"),
        ("colour", "A..B....C.", "A..B....C."),  # nothing but the blanks speaks of blocks
        ("bird", "AA..B...C.", "AA..B...C."),  # a name that is repeated is not written once
        ("notes", "A..B..C..", "A..B..C.."),
    ],
)
def test_only_blanks_that_plainly_form_blocks_are_filled(header, written, expected):
    """Each letter is a cell, and a full stop a blank one."""
    rows = [(letter.strip("."), 100 + 7 * row) for row, letter in enumerate(written)]
    found = dataset(table(f"{header},bearing", rows), values="bearing", group="")
    assert "".join(cell or "." for cell in found.table.columns[header].to_pylist()) == expected
