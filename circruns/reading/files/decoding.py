"""Bytes to text, or a message saying what kind of file this really is."""

import codecs
import re
import unicodedata
from contextlib import suppress

from circruns.errors import InputError
from circruns.reading.notes import Notes
from circruns.wording import counted, quoted

WAY_OUT = "Open your data in a spreadsheet program and save them as CSV or XLSX."
# What a file is, by how it begins.
SIGNATURES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}|....ftyp": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|PK\x03\x04|.{257}ustar": "an archive that must be unpacked first",
    rb"\{\\rtf": "a formatted text document (RTF)",
    rb"SQLite format": "a database",
    rb"(?i:\s*<(?:!doctype|html|\?xml|svg|table))": "a web page or XML document",
    rb"\s*(?:\[\s*)?\{\s*\"": "JSON",
}
# The title of our own HTML report, or the header of our CSV of results.
REPORT = re.compile(rb'(?s)<!DOCTYPE html>.* \xc2\xb7 circruns \d|"?Section"?[,;]"?Quantity"?[,;]"?Value')
# JSON with a list of "resources".
DESCRIPTOR = re.compile(rb'(?s)\s*\{.*"resources"\s*:\s*\[')
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
STRAY_BYTE = re.compile(r"[\udc80-\udcff]")  # what "surrogateescape" makes of a byte that is no UTF-8
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
SAMPLED_CHARACTERS = 100_000
SAMPLED_FOR_ENCODING = 1_000_000
BINARY_SHARE = 0.02  # of the characters; a tenth of random bytes are control characters

OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]  # Cyrillic, Greek, Hebrew and Arabic
EAST_ASIAN = ["cp932", "gb18030", "cp949", "big5"]
WINDOWS = "cp1252"
DEGREE_SIGNS = {name: "°".encode(name) for name in (WINDOWS, *EAST_ASIAN, "cp850", "mac_roman")}
# The accented letters of one language each.
ALPHABETS = {
    WINDOWS: ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "áðéíóúýþæö"),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
}
SYMBOLS = frozenset("°º±µ–—‘’“”„…×·²\xa0")
ACCENTED_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Four bytes in a row that are no ASCII, or two Japanese letters.
FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}")
INNER_CAPITAL = re.compile(r"[^\W\d][ŠŒŽŸÀ-Þ][a-z]")  # a sign of the wrong code page
# DOS and the old Mac have vowels where Windows has only punctuation or rare letters.
DOS_VOWEL = re.compile(rb"[A-Za-z][\x81\x82\x84][a-z]")
MAC_ACCENT = re.compile(rb"[A-Za-z][\x87-\x89\x8b\x8d-\x90]")
MAC_UMLAUT_OR_RING = re.compile(rb"[A-Za-z][\x8a\x8c\x9f]")


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """Return a file's text, with plain line ends. Without an `encoding`, one is guessed."""
    _refuse_other_kinds(data)
    text = _as_text(data, encoding, notes).lstrip("\ufeff").rstrip("\x00\x1a")
    if CONTROL.search(text, 0, SAMPLED_CHARACTERS):
        text = _without_controls(text, notes)
    if not text or text.isspace():
        raise InputError("The file is empty. Choose a file that holds your observations.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _refuse_other_kinds(data: bytes) -> None:
    """Raise an InputError that says what the file is, if it begins as no table does."""

    def start(length: int) -> bytes:
        return data[:length].removeprefix(codecs.BOM_UTF8)

    if REPORT.match(start(20_000)):
        raise InputError(
            "This is a report that circruns wrote, not data. Open the saved study, whose name ends in "
            ".circruns, or the file that the report was made from."
        )
    if DESCRIPTOR.match(start(100_000)):
        raise InputError(
            "This file describes a data package, and holds no records. Open the ZIP of the whole package, or "
            "choose all its files together."
        )
    for signature, kind in SIGNATURES.items():
        if re.match(signature, start(300), re.DOTALL):
            raise InputError(f"This file is {kind}, not a table, whatever its name says. {WAY_OUT}")


def _without_controls(text: str, notes: Notes) -> str:
    """Drop control characters, or refuse the file if it has many.

    Inside a word or a number a mark takes their place, for to drop them could join two numbers.
    """
    sample = text[:SAMPLED_CHARACTERS]
    if len(CONTROL.findall(sample)) > max(1, BINARY_SHARE * len(sample)):
        raise InputError(f"This file holds binary data, not a table of text. {WAY_OUT}")
    count = len(CONTROL.findall(text))
    note = f"{counted(count, 'control character')} in the file could not be read."
    if count == 1:
        notes.facts.append(note)
    else:
        notes.guesses.append(note)  # a run of them may be a part that was lost
    text = re.sub(rf"(?<=[\w.])(?:{CONTROL.pattern})+(?=[\w.])", "\N{REPLACEMENT CHARACTER}", text)
    return CONTROL.sub("", text)


def _as_text(data: bytes, encoding: str | None, notes: Notes) -> str:
    """Decode by the given encoding, or else as Unicode, or else by the likeliest code page."""
    encoding = encoding or _utf_16_or_32(data)
    if encoding:
        try:
            text = data.decode(encoding)
            text.encode()  # some codecs let half of a surrogate pair through
        except (ValueError, LookupError):
            raise InputError(f"The file is not readable as {quoted(encoding)} text. {WAY_OUT}") from None
        return text
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    escaped = data.decode("utf-8", "surrogateescape")
    if _is_mostly_utf_8(escaped[:SAMPLED_FOR_ENCODING]):
        notes.facts.append("The file is UTF-8 with stray Western European letters. Check accented labels.")
        return STRAY_BYTE.sub(lambda byte: chr(ord(byte[0]) - 0xDC00), escaped)
    return _by_code_page(data, notes)


def _utf_16_or_32(data: bytes) -> str | None:
    """Recognise these by their mark, or UTF-16 by the zero in every other byte of Latin text."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def _is_mostly_utf_8(escaped: str) -> bool:
    """Tell whether stray bytes are fewer than half of the characters beyond ASCII."""
    return len(STRAY_BYTE.findall(escaped)) < len(re.findall(r"[^\x00-\x7f]", escaped)) / 2


def _by_code_page(data: bytes, notes: Notes) -> str:
    guess = _guess_code_page(data[:SAMPLED_FOR_ENCODING])
    try:
        text = data.decode(guess)
    except UnicodeDecodeError:
        # Latin-1 keeps the bytes that a code page leaves undefined apart, so no two labels merge.
        guess = "latin-1"
        text = data.decode(guess)
    notes.facts.append(f"The file names no encoding and was read as {guess}. Check accented letters.")
    notes.suspect = (
        f" The text encoding is the suspect: the file names none, and was read as {guess}. Choose another, "
        "or save the file as “CSV UTF-8”."
    )
    return text


def _guess_code_page(data: bytes) -> str:
    """Judge by the degree signs first, and then by how the words are spelt."""
    by_sign = _code_page_of_degree_signs(data)
    if by_sign is not None and by_sign != WINDOWS:
        return by_sign
    has_windows_sign = by_sign == WINDOWS
    words = set(ACCENTED_WORD.findall(data))
    by_alphabet = _code_page_of_words(words)
    if FOREIGN_WORD.search(data) and not (by_alphabet and _may_be_latin(words)):
        from charset_normalizer import from_bytes

        # The East Asian encodings have other degree signs.
        candidates = OTHER_ALPHABETS if has_windows_sign else OTHER_ALPHABETS + EAST_ASIAN
        best = from_bytes(data, cp_isolation=candidates).best()
        return best.encoding if best else OTHER_ALPHABETS[0]
    if not has_windows_sign and DOS_VOWEL.search(data):
        return "cp850"
    if by_alphabet:
        return by_alphabet
    if MAC_UMLAUT_OR_RING.search(data) or (not has_windows_sign and MAC_ACCENT.search(data)):
        return "mac_roman"
    return WINDOWS


def _code_page_of_degree_signs(data: bytes) -> str | None:
    """Return the code page whose degree sign most often follows a digit or a bracket, and begins no word."""
    counts = {
        name: len(re.findall(rb"[\d(\[] ?" + re.escape(sign) + rb"(?![a-z\x80-\xff])", data))
        for name, sign in DEGREE_SIGNS.items()
    }
    best = max(counts, key=lambda name: counts[name])
    return best if counts[best] else None


def _code_page_of_words(words: set[bytes]) -> str | None:
    """Return the code page under which each word is spelt with the letters of one language, if any."""
    for name, alphabets in ALPHABETS.items():
        if all(_is_spelt_in_one(word.decode(name, "replace"), alphabets) for word in words):
            return name
    return None


def _is_spelt_in_one(word: str, alphabets: tuple[str, ...]) -> bool:
    accented = {letter for letter in word.lower() if not letter.isascii()} - SYMBOLS
    return not INNER_CAPITAL.search(word) and any(accented <= set(alphabet) for alphabet in alphabets)


def _may_be_latin(words: set[bytes]) -> bool:
    """Tell whether every word of several letters has a plain one among them."""
    return all(len(word) == 1 or re.search(rb"[A-Za-z]", word) for word in words)
