"""What the reader says back."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """`guesses` could change the answer and are shown prominently; `facts` are for the record.

    `methods` are what a paper must say was done to the data. `row_of` gives the row of each guess about a
    cell of several lines, which lapses once that cell is edited.
    """

    guesses: list[str] = field(default_factory=list)
    facts: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    merges: list[tuple[str, str]] = field(default_factory=list)  # a label, and the one it may mean
    row_of: dict[str, int] = field(default_factory=dict)
    suspect: str = ""  # a guess to blame if the values prove unreadable

    def extend(self, other: "Notes") -> None:
        self.guesses += other.guesses
        self.facts += other.facts
        self.methods += other.methods
        self.row_of |= other.row_of
        self.suspect = self.suspect or other.suspect

    def copy(self) -> "Notes":
        notes = Notes()
        notes.extend(self)
        return notes

    def all(self) -> list[str]:
        return list(dict.fromkeys(self.guesses + self.facts))
