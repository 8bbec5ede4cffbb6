"""What a sheet's owner sees beyond its values. Rows and columns count from 0 at the sheet's corner."""

from dataclasses import dataclass, field

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.notations.kinds import STORED_AS_ZERO, UNCALCULATED

Cell = tuple[int, int]
FEWEST_ZEROS = 3  # one or two formulas may well come to 0


@dataclass
class SheetDetails:
    """`refusal` says why the sheet is too large to read."""

    errors: dict[Cell, str] = field(default_factory=dict)
    uncalculated: list[Cell] = field(default_factory=list)
    zeros: list[Cell] = field(default_factory=list)
    has_results: bool = False
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    refusal: str = ""

    def add_formula(self, cell: Cell, result: str | None) -> None:
        if result is None:
            self.uncalculated.append(cell)
        elif result == "0":
            self.zeros.append(cell)
        else:
            self.has_results = True

    def check_extent(self, rows: int, columns: int) -> None:
        """The parser lays out a sheet's whole rectangle in memory, so its size is found beforehand."""
        try:
            limits.check_area(rows, columns)
        except InputError as error:
            self.refusal = str(error)

    def texts(self) -> dict[Cell, str]:
        """What stands in the cells that the parser gives as blank, or as 0."""
        # Programs that write workbooks without calculating them store 0 for every formula.
        zeros = [] if self.has_results or len(self.zeros) < FEWEST_ZEROS else self.zeros
        return (
            dict.fromkeys(self.uncalculated, UNCALCULATED)
            | dict.fromkeys(zeros, STORED_AS_ZERO)
            | self.errors
        )
