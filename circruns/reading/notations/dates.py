"""Dates, months and weekdays as people write them."""

import datetime
import math
import re
from collections import defaultdict

import numpy as np

from circruns.arrays import Floats
from circruns.errors import Question
from circruns.reading.notes import Notes
from circruns.recipe import DATE_ORDERS
from circruns.units import UnitName, day_position
from circruns.wording import quoted

# English, German, French, Spanish, Portuguese, Italian and Dutch.
MONTH_NAMES = (
    "january januar janvier enero janeiro gennaio januari jänner",
    "february februar février febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
)
WEEKDAY_NAMES = (
    "monday mo montag lundi lunes",
    "tuesday tu di dienstag mardi martes",
    "wednesday we weds mi mittwoch mercredi miércoles",
    "thursday th do donnerstag jeudi jueves",
    "friday fr freitag vendredi viernes",
    "saturday sa samstag samedi sábado",
    "sunday su so sonntag dimanche domingo",
)
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
LEAP_DAY = day_position(2, 29)
# The first days of the calendars of Excel, R and Unix, which a bare time is given on its way through them.
DUMMY_DATE = re.compile(
    r"1899-12-3[01]|1900-01-0[01]|19(?:04|70)-01-01|(?:3[01].12|12.3[01]).1899|0?[01].0?[01].1900"
)
SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)
SERIAL_NUMBERS = range(10_000, 70_000)  # a spreadsheet's numbers for the days from 1927 to 2091

YEAR = r"(?:19|20)\d\d"
COMPACT_DATE = re.compile(rf"({YEAR})(\d\d)(\d\d)")  # 20210503
ORDINAL_DATE = re.compile(rf"({YEAR})-([0-3]\d\d)")  # 2021-123
NUMBERED_MONTH = re.compile(rf"{YEAR}[-/](0[1-9]|1[0-2])|(0?[1-9]|1[0-2])/{YEAR}")  # 2021-05, 5/2021
# 3/5, 3. 5. 21, 2021-05-03
NUMERIC_DATE = re.compile(
    r"(?P<first>\d{1,4})(?P<mark>[-/.:]) ?(?P<second>\d\d?)(?:(?P=mark) ?(?P<third>\d{4}|\d\d?))?\.?"
)
AFTER_MONTH = re.compile(r"\.?(?:[ -]\d{4})?$")  # all but "oct" in "oct. 2021"
FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b")  # "rd" and "of" in "3rd of may"
NUMBER_OR_WORD = re.compile(r"\d+|[^\W\d]+")

Parts = tuple[int | None, int, int]  # year, month, day
DaysByOrder = dict[str, datetime.date]  # what one text means in each order of its parts that gives a real day


def _abbreviations(names: tuple[str, ...]) -> dict[str, int]:
    """Return the index of each name, and of its first 3, 4 and 5 letters unless those fit another too."""
    meanings: dict[str, set[int]] = defaultdict(set)
    for index, spellings in enumerate(names):
        for name in spellings.split():
            for form in (name, name[:3], name[:4], name[:5]):
                meanings[form].add(index)
    return {form: indices.pop() for form, indices in meanings.items() if len(indices) == 1}


MONTH_INDEX = _abbreviations(MONTH_NAMES)
WEEKDAY_INDEX = _abbreviations(WEEKDAY_NAMES)


def month_of(text: str) -> int | None:
    """Return the month, from 0, that is named alone or with a year."""
    if match := NUMBERED_MONTH.fullmatch(text):
        return int(match[1] or match[2]) - 1
    return MONTH_INDEX.get(AFTER_MONTH.sub("", text, count=1))


def weekday_of(text: str) -> int | None:
    """Return the weekday, with Monday as 0."""
    return WEEKDAY_INDEX.get(text.rstrip("."))


def readings(text: str) -> dict[str, Parts]:
    """Return the ways to read a date, by the order of its parts. One that leaves no doubt is under ""."""
    if match := COMPACT_DATE.fullmatch(text):
        return {"": (int(match[1]), int(match[2]), int(match[3]))}
    if match := ORDINAL_DATE.fullmatch(text):
        year = int(match[1])
        date = datetime.date(year, 1, 1) + datetime.timedelta(days=int(match[2]) - 1)
        return {"": (year, date.month, date.day)} if date.year == year else {}
    if match := NUMERIC_DATE.fullmatch(text):
        return _numeric_readings(match)
    parts = _worded_date(text)
    return {"": parts} if parts else {}


def _numeric_readings(match: re.Match[str]) -> dict[str, Parts]:
    first, mark, second, third = match.group("first", "mark", "second", "third")
    if len(first) == 4:
        return {"": (int(first), int(second), int(third))} if third and len(third) <= 2 else {}
    is_decimal_number = mark == "." and not third and not match[0].endswith(".")
    if len(first) == 3 or mark == ":" or is_decimal_number:
        return {}
    year = int(third) if third else None
    by_order: dict[str, Parts] = {
        "dmy": (year, int(second), int(first)),
        "mdy": (year, int(first), int(second)),
    }
    if third and len(third) == len(first) == 2:
        by_order["ymd"] = (int(first), int(second), int(third))
    return by_order


def _worded_date(text: str) -> Parts | None:
    """Read a date whose month is a word or a Roman numeral, such as "mon 3rd may 2021" or "3.v.21"."""
    words = NUMBER_OR_WORD.findall(FILLER.sub(" ", text))
    if len(words) > 2 and words[0] in WEEKDAY_INDEX:
        is_month = words[0] in MONTH_INDEX and words[1].isdigit()  # "mar" is March, or a French Tuesday
        if not is_month:
            words = words[1:]
    names = [word for word in words if not word.isdecimal()]
    numbers = [word for word in words if word.isdecimal()]
    if len(names) != 1 or len(numbers) not in (1, 2):
        return None
    is_roman = len(words) == 3 and words[1] in ROMAN
    month = ROMAN.index(words[1]) if is_roman else MONTH_INDEX.get(names[0])
    if len(numbers[0]) == 4:  # the year came first
        numbers.reverse()
    day = numbers[0]
    year = numbers[1] if len(numbers) == 2 else ""
    if month is None or len(day) > 2 or len(year) not in (0, 1, 2, 4):
        return None
    return int(year) if year else None, month + 1, int(day)


def as_date(parts: Parts) -> datetime.date | None:
    """Return the day, or None if the calendar has no such day. Short years count from 2000."""
    year, month, day = parts
    if year is None:
        year = 2000  # a leap year, so that 29 February exists
    elif year < 100:
        year += 2000
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None


def settle_order(dates: list[str], notes: Notes) -> str | None:
    """Return the order of day, month and year that the whole column allows, or None if no date needs one.

    Raises a Question if the column allows several orders, or none.
    """
    possible = _days_by_text(dates)
    if not possible:
        return None
    _note_half_converted(dates, possible, notes)
    orders = [order for order in DATE_ORDERS if all(order in days for days in possible.values())]
    if not orders:
        raise _mixed_orders(possible)
    has_hyphens = any("-" in text for text in possible)
    if len(orders) > 1 and not has_hyphens:
        orders = [order for order in orders if order != "ymd"]

    ambiguous = [text for text, days in possible.items() if len({days[order] for order in orders}) > 1]
    if not ambiguous:
        notes.facts.append(f"Dates were read {DATE_ORDERS[orders[0]].lower()}, as the column requires.")
    elif all("." in text for text in ambiguous):
        notes.guesses.append(f"Dates such as {quoted(ambiguous[0])} were read day first, as usual with dots.")
    else:
        raise Question(
            f"Does the day or the month come first in dates such as {quoted(ambiguous[0])}? "
            "Nothing in the column settles it.",
            "date_order",
            {order: DATE_ORDERS[order] for order in orders},
        )
    return orders[0]


def _days_by_text(dates: list[str]) -> dict[str, DaysByOrder]:
    """Return the days that each text could mean, for those texts that depend on the order."""
    possible = {}
    for text in dates:
        days = {}
        for order, parts in readings(text).items():
            if order and (day := as_date(parts)):
                days[order] = day
        if days:
            possible[text] = days
    return possible


def _mixed_orders(possible: dict[str, DaysByOrder]) -> Question:
    example_of_order = {next(iter(days)): text for text, days in possible.items() if len(days) == 1}
    examples = list(example_of_order.values()) or list(possible)[:2]
    shown = " and ".join(quoted(example) for example in examples)
    return Question(
        f"Some dates have the day first and some the month, such as {shown}. Correct them, or say "
        "which comes first; dates that then cannot exist will be skipped.",
        "date_order",
        DATE_ORDERS,
    )


def _note_half_converted(dates: list[str], possible: dict[str, DaysByOrder], notes: Notes) -> None:
    """Warn if the dates up to the 12th are written in one way, and the later ones in another.

    A spreadsheet that is set to another country converts the dates that it can, swapped, and leaves the rest.
    """
    converted_days = []
    for text in dates:
        if text not in possible and (parts := readings(text).get("")):
            _, _, day = parts
            converted_days.append(day)
    others_cannot_swap = all(len(days.keys() - {"ymd"}) == 1 for days in possible.values())
    if others_cannot_swap and len(possible) > 2 and len(converted_days) > 2 and max(converted_days) <= 12:
        notes.guesses.append(
            "Dates up to the 12th are written differently from later ones. A spreadsheet may have swapped "
            "their day and month: check them against your records before you trust this result."
        )


def position_of(day: datetime.date, unit: UnitName) -> int:
    """Return a date's day of the year, month or weekday, counted from 0."""
    return {"date": day_position(day.month, day.day), "month": day.month - 1, "weekday": day.weekday()}[unit]


def positions_of_numbers(numbers: Floats, unit: UnitName) -> Floats:
    """Read bare numbers as days of the year, months or weekdays, or as whole dates. NaN where impossible."""
    last = {"date": 365, "month": 12, "weekday": 7}[unit]
    positions = numbers - 1
    positions = np.where((positions >= 0) & (positions < last), positions, np.nan)
    if unit == "date":
        positions[positions >= LEAP_DAY] += 1  # the circle has a place for 29 February
    is_date = numbers >= SERIAL_NUMBERS.start
    different, codes = np.unique(np.floor(numbers[is_date]), return_inverse=True)
    days = [date_of_number(int(number)) for number in different]
    positions[is_date] = np.array([position_of(day, unit) if day else math.nan for day in days])[codes]
    return positions


def date_of_number(number: int) -> datetime.date | None:
    """Read a spreadsheet's serial number, or digits such as 20210503."""
    if number < SERIAL_NUMBERS.stop:
        return SPREADSHEET_DAY_ZERO + datetime.timedelta(days=number)
    parts = readings(str(number)).get("")
    return as_date(parts) if parts else None
