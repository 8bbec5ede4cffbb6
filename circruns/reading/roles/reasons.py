"""Why a column suits a role, or does not."""

from collections.abc import Iterable
from dataclasses import dataclass

from circruns.reading.layout.profile import Profile


@dataclass(frozen=True)
class Reason:
    """Weights only rank columns. About 1 settles a near tie, and 3 or more outweighs any cell's looks."""

    weight: float
    words: str

    def times(self, share: float) -> "Reason":
        return Reason(self.weight * share, self.words)


def total(reasons: Iterable[Reason]) -> float:
    return sum(reason.weight for reason in reasons)


def is_about_another(column: Profile, others: Iterable[Profile]) -> bool:
    """As "sex_method" is about "sex": its header is another's, and more."""
    return any(other.words and other.words < column.words and other.distinct > 1 for other in others)
