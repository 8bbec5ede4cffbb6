"""The words in which a figure says what is drawn: marks, their paint, and the axes that place them.

On polar axes, x is an angle in degrees and y a radius. Sizes are pixels on a screen and points on paper.
Text is given as it reads, and each back end escapes it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats

Align = Literal["left", "center", "right"]
Ticks = Sequence[tuple[float, str]]
Path = tuple[ArrayLike, ArrayLike]  # x and y; one number stands for all the points
Transform = Callable[[Floats, Floats], tuple[Floats, Floats]]


def see_through(colour: str, opacity: float) -> str:
    return f"{colour}{round(255 * opacity):02x}"


def mixed(start: str, end: str, share: float) -> str:
    pairs = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()


def along(start: float, end: float) -> Floats:
    """Angles that lie close enough for a line through them to look round."""
    return np.linspace(start, end, 2 + int((end - start) / 2))


@dataclass(frozen=True)
class Paint:
    """Colours are written #RRGGBB or #RRGGBBAA."""

    colour: str | None = None  # of a line, an outline or text
    width: float = 0  # of that line or outline
    _: KW_ONLY
    dash: tuple[float, ...] = ()  # strokes and gaps, in line widths
    fill: str | None = None  # of a shape, a dot or an arrowhead; behind text; on paper also inside a line
    hatch: str = ""  # on paper
    symbol: str = ""  # of a dot, as Plotly names it
    size: float = 0  # of a dot, an arrowhead or text

    @property
    def dash_in_pixels(self) -> list[float]:
        """On a screen, the dashes of a thin line would run together."""
        return [length * max(self.width, 3) for length in self.dash]


@dataclass(frozen=True, eq=False)
class Mark:
    """`paint` is one for all, or a list with one for each dot, bar, area or text.

    The pointer shows a point's `hover`, and a click on the point reports its item of `ids`.
    """

    paint: Paint | list[Paint]
    x: ArrayLike = ()
    y: ArrayLike = 0
    _: KW_ONLY
    hover: Sequence[str] = ()
    ids: Sequence[int | None] = ()
    name: str = ""  # by which to find it in a drawn chart

    @property
    def points(self) -> tuple[Floats, Floats]:
        return _broadcast(self.x, self.y)

    @property
    def first_paint(self) -> Paint:
        return self.paint[0] if isinstance(self.paint, list) else self.paint

    def paints(self, count: int) -> list[Paint]:
        return self.paint if isinstance(self.paint, list) else [self.paint] * count

    def each(self, read: Callable[[Paint], Any]) -> Any:
        """One property of its paint, or a list of that property of each paint."""
        return [read(paint) for paint in self.paint] if isinstance(self.paint, list) else read(self.paint)

    def moved(self, transform: Transform) -> Self:
        x, y = transform(*self.points)
        return replace(self, x=x, y=y)


@dataclass(frozen=True, eq=False, kw_only=True)
class Dots(Mark):
    """A symbol at each point. On a screen, `labels` are written on the symbols, and need no x or y."""

    labels: "Texts | None" = None


class Arrow(Mark):
    """From the first point to the second."""


class _Paths(Mark):
    """A NaN ends one path and begins the next, so that many paths cost no more to draw than one."""

    @classmethod
    def of(
        cls,
        paint: Paint | list[Paint],
        paths: Sequence[Path],
        *,
        hover: Sequence[str] = (),
        ids: Sequence[int | None] = (),
        name: str = "",
    ) -> Self:
        """Here `hover` and `ids` have an item for each path."""
        x: list[float] = []
        y: list[float] = []
        lengths = []
        for path in paths:
            own_x, own_y = _broadcast(*path)
            x += [*own_x.tolist(), np.nan]
            y += [*own_y.tolist(), np.nan]
            lengths.append(len(own_x) + 1)
        return cls(paint, x, y, hover=_repeated(hover, lengths), ids=_repeated(ids, lengths), name=name)

    @property
    def paths(self) -> list[tuple[Floats, Floats]]:
        x, y = self.points
        ends = [*np.flatnonzero(np.isnan(x)).tolist(), len(x)]
        starts = [0, *(end + 1 for end in ends[:-1])]
        return [(x[start:end], y[start:end]) for start, end in zip(starts, ends, strict=True) if start < end]


class Lines(_Paths):
    """With a symbol in their paint, they have a dot at each point too."""


class Areas(_Paths):
    """Closed shapes."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Bars(Mark):
    """Each is centred on its x, and rises by its y from its `base`. On polar axes they are wedges."""

    width: ArrayLike
    base: ArrayLike = 0

    @property
    def boxes(self) -> list[tuple[float, float, float, float, Paint]]:
        """The left, right, bottom and top of each bar that has a height, and its paint."""
        x, y = self.points
        half = np.divide(self.width, 2)
        sides = np.transpose(np.broadcast_arrays(x - half, x + half, self.base, np.add(self.base, y)))
        return [
            (left, right, bottom, top, paint)
            for (left, right, bottom, top), paint in zip(sides.tolist(), self.paints(len(x)), strict=True)
            if top != bottom
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class Texts(Mark):
    """Each has its middle at the height y. Without a colour or a size, it has those of all other text."""

    texts: Sequence[str]
    notes: Sequence[str] = ()  # in small letters under each text, on a screen
    align: Align = "center"
    is_bold: bool = False
    reads_upwards: bool = False  # on paper


@dataclass(frozen=True)
class Axis:
    """Without `ticks`, it gets round numbers. The fields after those matter only on a screen."""

    limits: tuple[float, float]
    title: str = ""
    ticks: Ticks | None = None
    _: KW_ONLY
    is_hidden: bool = False
    is_logarithmic: bool = False
    number_format: str = ""  # of the round numbers, as d3 writes it
    has_tick_marks: bool = False
    label_angle: int | None = None  # None turns the labels where they are crowded
    font: int | None = None


@dataclass(frozen=True)
class Rows:
    """An upright axis of names. The first is at the top, where y is 0, and the next where it is 1."""

    names: Sequence[str]
    is_numbered: bool = False
    font: int | None = None

    @property
    def limits(self) -> tuple[float, float]:
        return len(self.names) - 0.4, -0.6


@dataclass(frozen=True)
class Cartesian:
    x: Axis
    y: Axis | Rows
    is_square: bool = False  # a step in x is as long as one in y


@dataclass(frozen=True)
class Polar:
    """Angles run clockwise from the top, or else anticlockwise from the right. `ticks` draw a grid."""

    radius: float
    clockwise: bool = True
    ticks: Ticks = ()


@dataclass(frozen=True, eq=False)
class Chart:
    """Later marks lie on top. `description` says in words what they show."""

    marks: Sequence[Mark]
    axes: Cartesian | Polar
    _: KW_ONLY
    height: int  # on paper, the most that the axes take
    aspect: float = 0.75  # on paper, the height of the axes as a share of their width
    description: str = ""
    key: Mapping[Mark, str] = field(default_factory=dict)  # its marks need not be among those drawn
    key_place: Literal["above", "below", "corner"] = "above"  # on a screen
    rugs: Sequence[Dots] = ()  # each gets a row under the axes, so its y is not read
    font: int = 14
    margins: tuple[int, int, int, int] = (8, 8, 8, 8)  # left, right, top, bottom


def shading(ranges: Sequence[tuple[float, float]], heights: tuple[float, float], paint: Paint) -> Bars:
    """Shading over each range of x, between two heights."""
    bottom, top = heights
    middles = [(start + end) / 2 for start, end in ranges]
    return Bars(paint, middles, top - bottom, width=[end - start for start, end in ranges], base=bottom)


def inward(x: float, limits: tuple[float, float], *, near: float) -> Align:
    """How to align a text at x so that it stays inside the axes. `near` an end is a share of their width."""
    low, high = limits
    share = (x - low) / (high - low)
    if share < near:
        return "left"
    return "right" if share > 1 - near else "center"


def from_polar(angles: ArrayLike, radii: ArrayLike, *, clockwise: bool) -> tuple[Floats, Floats]:
    """How far to the right of the centre, and how far below it."""
    from_top = np.radians(angles) if clockwise else np.pi / 2 - np.radians(angles)
    return np.multiply(radii, np.sin(from_top)), -np.multiply(radii, np.cos(from_top))


def _broadcast(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    all_x = np.asarray(x, dtype=float)
    all_y = np.asarray(y, dtype=float)
    count = len(all_x) if all_x.ndim else all_y.size
    return np.full(count, all_x), np.full(count, all_y)


def _repeated(items: Sequence[Any], counts: list[int]) -> list[Any]:
    repeated = []
    for item, count in zip(items, counts, strict=False):
        repeated += [item] * count
    return repeated
