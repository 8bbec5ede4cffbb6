"""One set of data among a visitor's."""

from dataclasses import dataclass, field

from circruns.examples import EXAMPLES
from circruns.recipe import Recipe
from circruns.work import Work


@dataclass(eq=False)
class Entry:
    """`latest` is the work as the last tab to act on it has it. A tab that is new to these data starts there.

    Unless the user `has_file`, a report must carry the data. `cautions` concern how they were pasted. The
    `forerunner` is the entry that was open before, whose answers may suit these data too.
    """

    latest: Work
    example: str = ""
    has_file: bool = False
    cautions: tuple[str, ...] = ()
    first_recipe: Recipe = field(default_factory=Recipe)  # what follows from the way in
    forerunner: str = ""
    columns: frozenset[str] = frozenset()  # once they have been read

    @classmethod
    def of_example(cls, name: str) -> "Entry":
        return cls(Work(EXAMPLES[name].file, EXAMPLES[name].read()), name)
