"""What a sheet's owner sees beyond its values. Rows and columns count from 0 at the sheet's corner."""

from dataclasses import dataclass, field

from circruns.errors import InputError
from circruns.reading.files import limits
from circruns.reading.notations.kinds import STORED_AS_ZERO, UNCALCULATED

Cell = tuple[int, int]  # row, column
FEWEST_ZEROS = 3  # one or two formulas may well come to 0


@dataclass
class SheetDetails:
    """What calamine does not tell of a sheet."""

    errors: dict[Cell, str] = field(default_factory=dict)
    uncalculated: list[Cell] = field(default_factory=list)  # formulas with no result
    zeros: list[Cell] = field(default_factory=list)  # formulas whose result is 0
    has_results: bool = False  # some formula has another result
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)  # the first and last cell of each range
    hidden_rows: list[int] = field(default_factory=list)
    refusal: str = ""  # why the sheet is too large to read

    def add_formula(self, cell: Cell, result: str | None) -> None:
        if result is None:
            self.uncalculated.append(cell)
        elif result == "0":
            self.zeros.append(cell)
        else:
            self.has_results = True

    def check_extent(self, rows: int, columns: int) -> None:
        """Set the `refusal` if the sheet is too large, before calamine lays out its whole rectangle."""
        try:
            limits.check_area(rows, columns)
        except InputError as error:
            self.refusal = str(error)

    def texts(self) -> dict[Cell, str]:
        """Return what stands in the cells that calamine gives as blank, or as 0."""
        texts = dict.fromkeys(self.uncalculated, UNCALCULATED)
        # Programs that write workbooks without calculating them store 0 for every formula.
        if not self.has_results and len(self.zeros) >= FEWEST_ZEROS:
            texts |= dict.fromkeys(self.zeros, STORED_AS_ZERO)
        return texts | self.errors
