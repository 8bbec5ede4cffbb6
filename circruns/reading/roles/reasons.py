"""Why a column suits a role, or does not."""

from collections import Counter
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


class Headers:
    """Those of some columns, filed under their rarest words, so that a wide table is searched quickly."""

    def __init__(self, columns: Iterable[Profile]) -> None:
        headers = {column.words for column in columns if column.words and column.distinct > 1}
        uses = Counter(word for header in headers for word in header)
        self._by_word: dict[str, list[frozenset[str]]] = {}
        for header in headers:
            self._by_word.setdefault(min(header, key=uses.__getitem__), []).append(header)

    def has_subject_of(self, column: Profile) -> bool:
        """As "sex" is that of "sex_method", whose header is the same, and more."""
        return any(header < column.words for word in column.words for header in self._by_word.get(word, ()))
