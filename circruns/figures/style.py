"""The choices about a figure that change no result."""

from dataclasses import dataclass

# Colour-blind-safe pairs, with a contrast of at least 3 to 1 on both the light and the dark page.
PALETTES = {
    "blue-orange": ("#1B6FB8", "#D9730D"),
    "purple-green": ("#8352C5", "#2E9E6B"),
    "teal-rose": ("#0B7A80", "#E0607E"),
}
ORDERS = {"typical": "Typical order", "fewest": "Fewest runs", "most": "Most runs"}
ORIENTATIONS = {"north": "Zero at the top, clockwise", "east": "Zero at the right, anticlockwise"}
CENTRES = {"noon": 0.5, "midnight": 0.0}  # of a turn; in other units, half the circle and zero
SECTOR_RANGE = (2, 72)
GREY = "#808890"


@dataclass(frozen=True)
class Style:
    """`sectors` is None for the unit's usual number, and `centre` for the one that cuts fewer data."""

    sectors: int | None = None
    order: str = "typical"
    orientation: str = "north"
    palette: str = "blue-orange"
    individual_means: bool = False
    centre: str | None = None

    @property
    def colours(self) -> tuple[str, str]:
        return PALETTES[self.palette]
