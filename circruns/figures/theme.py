"""The paint of each group's marks, on a screen or on paper. Without colour, the groups differ in shape."""

from dataclasses import dataclass, field
from typing import TypeVar

from circruns.figures.marks import Paint, see_through
from circruns.figures.style import Style
from circruns.markup import italic, left_to_right

T = TypeVar("T")

GREY = "#808890"
FAINT = see_through(GREY, 0.6)
WHITE = "#FFFFFF"
INK = "#1A1A1A"
FAINT_INK = "#8C8C8C"
NO_GROUP = "#6F7F95"
ACCENT = "#C2416B"
NIGHT = see_through("#5A6B8C", 0.14)
PALE = 0.22  # an opacity
DOTTED = (1, 2)
DASHED = (4, 2.5)
NAME_WIDTH = 28  # characters of a group's name, on a screen
KEY_WIDTH = 44  # characters of a line of the key, on a phone

# These have an item for each group.
SYMBOLS = ("circle", "diamond", "triangle-up", "square", "triangle-down", "cross")
SCREEN_DOT_SIZES = (1, 0.85, 1, 1, 1, 1)  # so that the symbols look alike in size
PAPER_DOT_SIZES = (0.8, 0.62, 0.8, 0.68, 0.8, 0.8)
SCREEN_DASHES = ((), (3, 3), (1, 1), (3, 1, 1, 1), (5, 5), (5, 2, 1, 2))
PAPER_DASHES = ((), (3, 1.5), (1, 1.2), (4, 1, 1, 1), (7, 1.5), (3, 1, 1, 1, 1, 1))
GREY_FILLS = (INK, WHITE, "#A8A8A8")


@dataclass(frozen=True)
class Theme:
    """A `group` is its place among the colours. None stands for every group, as in a key."""

    style: Style = field(default_factory=Style)
    is_printed: bool = False

    def either(self, *, screen: T, paper: T) -> T:
        return paper if self.is_printed else screen

    def shows(self, layer: str) -> bool:
        return not (self.is_printed and layer in self.style.hide)

    @property
    def is_black_and_white(self) -> bool:
        return self.is_printed and self.style.black_and_white

    @property
    def night(self) -> Paint:
        return Paint(fill=see_through(INK, 0.1) if self.is_black_and_white else NIGHT)

    def colour(self, group: int | None) -> str:
        if group is None or self.is_black_and_white:
            return INK
        return self.style.many_colours[group]

    def solid(self, group: int | None, width: float, size: float = 0) -> Paint:
        """For a thick line, a bar or an arrow. Without colour, the groups differ in what fills it."""
        fill = GREY_FILLS[group or 0] if self.is_black_and_white else self.colour(group)
        return Paint(self.colour(group), width, fill=fill, size=size)

    def curve(self, group: int) -> Paint:
        dashes = PAPER_DASHES if self.is_printed else SCREEN_DASHES
        return Paint(self.colour(group), self.either(screen=2.5, paper=1.1), dash=dashes[group])

    def dot(self, group: int | None, size: float, *, opacity: float = 1) -> Paint:
        """`opacity` is for the screen."""
        colour = self.colour(group)
        index = group or 0
        if not self.is_printed:
            fill = see_through(colour, opacity)
            return Paint(fill=fill, symbol=SYMBOLS[index], size=size * SCREEN_DOT_SIZES[index])
        fill = WHITE if group == 1 else colour
        return Paint(
            colour, min(0.6, size / 5), fill=fill, symbol=SYMBOLS[index], size=size * PAPER_DOT_SIZES[index]
        )

    def name_and_size(self, name: str, size: str) -> str:
        """A group's words in a key."""
        if self.is_printed:
            return f"{name} ({sample_size(size)})"
        name = left_to_right(name)
        one_line = f"{name} (n = {size})"
        return one_line if len(one_line) <= KEY_WIDTH else f"{name}\n(n = {size})"


def sample_size(size: str) -> str:
    return f"{italic('n')} = {size}"
