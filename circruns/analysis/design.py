"""What the user can say about how a study was done."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Design:
    """None means that nothing was said, so the data may raise a doubt.

    `individual` holds the columns that together name one, or none if every row is its own. `thin` is in
    minutes and `round` is a step as typed; 0 turns either off.
    """

    individual: tuple[str, ...] | None = None
    paired: bool | None = None
    thin: float | None = None
    thin_by: str | None = None
    round: str | None = None
