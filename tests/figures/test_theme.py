"""The colours of the groups."""

import pytest

from circruns.figures.style import PALETTES
from tests.reference import (
    contrast,
)


@pytest.mark.parametrize("colour", [colour for pair in PALETTES.values() for colour in pair])
def test_colours_stand_out_on_light_and_dark_pages(colour):
    assert all(contrast(bytes.fromhex(colour[1:]), bytes.fromhex(page)) >= 3 for page in ("FFFFFF", "0E1117"))
