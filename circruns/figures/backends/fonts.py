"""The installed fonts that hold the letters of users' labels. Matplotlib is first imported here."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from circruns.caches import forgettable_cache
from circruns.errors import InputError
from circruns.resources import ASSETS


@contextmanager
def _hiding_users_settings() -> Iterator[None]:
    """Matplotlib's import reads the user's settings, and fails on bad ones. So it is shown empty ones."""
    own = {name: os.environ.get(name) for name in ("MATPLOTLIBRC", "MPLBACKEND")}
    os.environ.update(MATPLOTLIBRC=str(ASSETS / "matplotlibrc"), MPLBACKEND="")
    try:
        yield
    except UnicodeDecodeError:
        raise InputError(
            "Figures cannot be drawn, since the file matplotlibrc in the working folder is not UTF-8 text. "
            "Rename it, or work in another folder."
        ) from None
    finally:
        for name, value in own.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


with _hiding_users_settings():
    from matplotlib import font_manager
    from matplotlib.font_manager import FontEntry
    from matplotlib.ft2font import FT2Font

BUNDLED = "DejaVu Sans"
KIN = {
    "sans": (),
    "arial": ("Arial", "Liberation Sans", "Helvetica"),
    "times": ("Times New Roman", "Liberation Serif", "STIXGeneral"),
}
# Among fonts that hold as many of the letters, these match the bundled one best.
PREFERRED = ("Noto Sans", "Segoe", "YaHei", "Gothic", "Nirmala", "Arial", "Sans")


@forgettable_cache(4096)
def fonts_for(text: str, font: str = "sans") -> tuple[tuple[str, ...], frozenset[str]]:
    """The families to write it in, and the letters that no font has."""
    letters = frozenset(filter(_is_drawn, text))
    installed = {entry.name for entry in font_manager.fontManager.ttflist}
    kin = [family for family in KIN[font] if family in installed]
    families = [*kin[:1], BUNDLED]
    lacking = letters - _held(font_manager.findfont(BUNDLED), letters)
    holders = _holders(lacking) if lacking else {}
    while any(lacking & held for held in holders.values()):
        families.append(max(holders, key=lambda family: len(lacking & holders[family])))
        lacking -= holders[families[-1]]
    return tuple(families), lacking


def _is_drawn(letter: str) -> bool:
    return unicodedata.category(letter) not in ("Cc", "Cf")


def _held(path: str, letters: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # removed or broken since it was listed
        return frozenset()
    return frozenset(letter for letter in letters if font.get_char_index(ord(letter)))


@forgettable_cache(16)
def _holders(letters: frozenset[str]) -> dict[str, frozenset[str]]:
    return {font.name: held for font in _installed() if (held := _held(font.fname, letters))}


@cache
def _installed() -> list[FontEntry]:
    """The plainest face of each family, the preferred families first."""
    manager = font_manager.fontManager
    # Matplotlib's list is from its first run ever, so it misses a font that was installed on our advice.
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        with suppress(Exception):  # a broken font can raise anything
            manager.addfont(path)
    faces = sorted(manager.ttflist, key=lambda font: (font.style == "normal", font.weight in (400, "normal")))
    # A "last resort" font answers for every letter, with a box.
    plainest = {font.name: font for font in faces if not re.search("(?i)last ?resort", font.name)}
    return sorted(plainest.values(), key=_preference)


def _preference(font: FontEntry) -> tuple[list[bool], str]:
    return [word not in font.name for word in PREFERRED], font.name
