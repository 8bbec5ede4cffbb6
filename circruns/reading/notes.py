"""What the reader tells the user about how it read a file."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """Whole sentences, which each stage of the reader adds to."""

    guesses: list[str] = field(default_factory=list)  # shown prominently, as they could change the answer
    facts: list[str] = field(default_factory=list)  # for the record
    methods: list[str] = field(default_factory=list)  # what a paper must say was done to the data
    merges: list[tuple[str, str]] = field(default_factory=list)  # a group's label, and the one it may mean
    suspect: str = ""  # a guess to blame if the values prove unreadable

    def add_method(self, sentence: str) -> None:
        """Notes a step both for the record and for a paper's methods, in the same words."""
        self.facts.append(sentence)
        self.methods.append(sentence)

    def extend(self, other: "Notes") -> None:
        """Takes over the notes of an earlier stage. Those have no `merges`, which are found last of all."""
        self.guesses += other.guesses
        self.facts += other.facts
        self.methods += other.methods
        self.suspect = self.suspect or other.suspect

    def copy(self) -> "Notes":
        notes = Notes()
        notes.extend(self)
        return notes

    def all(self) -> list[str]:
        """The guesses and then the facts, each once."""
        return list(dict.fromkeys(self.guesses + self.facts))
