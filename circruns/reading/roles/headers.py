"""Columns that are about another column, as "sex_method" is about "sex"."""

from collections import Counter
from collections.abc import Iterable

from circruns.reading.layout.profile import Profile


class Headers:
    """The headers of some columns, each filed under its rarest word so that many are quick to search."""

    def __init__(self, columns: Iterable[Profile]) -> None:
        headers = {column.words for column in columns if column.words and column.distinct > 1}
        uses = Counter(word for header in headers for word in header)
        self._by_word: dict[str, list[frozenset[str]]] = {}
        for header in headers:
            rarest_word = min(header, key=lambda word: uses[word])
            self._by_word.setdefault(rarest_word, []).append(header)

    def include_subject_of(self, column: Profile) -> bool:
        """Whether the column's header is one of these with further words added."""
        return any(header < column.words for word in column.words for header in self._by_word.get(word, ()))
