"""The installed fonts that hold the letters of users' labels."""

import re
import unicodedata
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.font_manager import FontEntry
from matplotlib.ft2font import FT2Font

from circruns.caches import forgettable_cache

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
    families = [*[family for family in KIN[font] if family in installed][:1], BUNDLED]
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
    return [plainest[name] for name in sorted(plainest, key=lambda n: ([w not in n for w in PREFERRED], n))]
