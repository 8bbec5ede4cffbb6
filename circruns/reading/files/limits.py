"""The largest inputs that are read. Each is checked before the memory is spent."""

from circruns.errors import InputError

FILE_MEGABYTES = 100
UNPACKED_MEGABYTES = 250
OBSERVATIONS = 5_000_000
CELLS = 30_000_000
COLUMNS = 2_000
PACKED_TABLES = STACKED_FILES = 200
MEGABYTE = 1024 * 1024
TOO_MUCH_UNPACKED = (
    f"The workbook unpacks to more than the limit of {UNPACKED_MEGABYTES} MB. "
    "Save the sheet with your data as CSV."
)
TOO_MANY_CELLS = (
    f"With the others, it has more than the limit of {CELLS:,} cells. Save it as a file of its own."
)


class UnpackedTooLarge(InputError):
    """Ends the reading of a whole archive, where each of its files could else spend the limit anew."""


def check_unpacked(size: int) -> None:
    """Refuse a workbook that unpacks to too many bytes."""
    if size > UNPACKED_MEGABYTES * MEGABYTE:
        raise UnpackedTooLarge(TOO_MUCH_UNPACKED)


def check_archive_size(size: int) -> None:
    if size > FILE_MEGABYTES * MEGABYTE:
        raise UnpackedTooLarge(
            f"The archive unpacks to more than the limit of {FILE_MEGABYTES} MB (a workbook may unpack to "
            f"{UNPACKED_MEGABYTES} MB). Pack only the table, columns and rows that you need, and try again."
        )


def check_file_size(size: int) -> None:
    if size > FILE_MEGABYTES * MEGABYTE:
        raise InputError(
            f"The file is larger than the limit of {FILE_MEGABYTES} MB. "
            "Save only the columns and rows that you need, and try again."
        )


def check_stacked(sizes: list[int], cells: int = 0) -> None:
    """Hold files that are read as one, given by their sizes in bytes, to the limits of one."""
    if len(sizes) > STACKED_FILES:
        raise InputError(
            f"There are too many files: the limit is {STACKED_FILES}. Put some of them into one."
        )
    if sum(sizes) > FILE_MEGABYTES * MEGABYTE or cells > CELLS:
        raise InputError(
            f"Together the files pass the limit of {FILE_MEGABYTES} MB or of {CELLS:,} cells. Leave some "
            "out, or save only the columns and rows that you need."
        )


def check_area(rows: int, columns: int) -> None:
    if rows * columns > CELLS or columns > COLUMNS:
        raise InputError(
            f"The table spans {rows:,} rows and {columns:,} columns; the limits are {COLUMNS:,} columns and "
            f"{CELLS:,} cells. Copy only the data, without stray far-off cells, into a new file."
        )


def check_observations(count: float) -> None:
    if count > OBSERVATIONS:
        raise InputError(
            f"There are {count:,.0f} observations, and the limit is {OBSERVATIONS:,}. "
            "Filter the rows, or analyse a part of the data."
        )
