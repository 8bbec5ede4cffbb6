"""Bytes to text, or a message saying what kind of file this really is."""

import codecs
import re
import unicodedata
from contextlib import suppress

from circruns.errors import InputError
from circruns.reading.notes import Notes
from circruns.wording import counted, quoted

WAY_OUT = "Open your data in a spreadsheet program and save them as CSV or XLSX."
SIGNATURES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}|....ftyp": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|PK\x03\x04|.{257}ustar": "an archive that must be unpacked first",
    rb"\{\\rtf": "a formatted text document (RTF)",
    rb"SQLite format": "a database",
    rb"(?i:\s*<(?:!doctype|html|\?xml|svg|table))": "a web page or XML document",
    rb"\s*(?:\[\s*)?\{\s*\"": "JSON",
}
REPORT = re.compile(rb'(?s)<!DOCTYPE html>.* \xc2\xb7 circruns \d|"?Section"?[,;]"?Quantity"?[,;]"?Value')
DESCRIPTOR = re.compile(rb'(?s)\s*\{.*"resources"\s*:\s*\[')
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
SAMPLED_CHARACTERS = 100_000
BINARY_SHARE = 0.02  # of the characters; a tenth of random bytes are control characters

OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
WINDOWS = "cp1252"
DEGREE_SIGNS = {
    name: "°".encode(name) for name in (WINDOWS, "cp932", "gb18030", "cp949", "big5", "cp850", "mac_roman")
}
# The accented letters of one language each.
ALPHABETS = {
    WINDOWS: ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "áðéíóúýþæö"),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
}
SYMBOLS = "°º±µ–—‘’“”„…×·²\xa0"


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """The text, with plain line ends."""
    if REPORT.match(data[:20_000].removeprefix(codecs.BOM_UTF8)):
        raise InputError(
            "This is a report that circruns wrote, not data. Open the saved study, whose name ends in "
            ".circruns, or the file that the report was made from."
        )
    if DESCRIPTOR.match(data[:100_000].removeprefix(codecs.BOM_UTF8)):
        raise InputError(
            "This file describes a data package, and holds no records. Open the ZIP of the whole package, or "
            "choose all its files together."
        )
    for signature, kind in SIGNATURES.items():
        if re.match(signature, data[:300].removeprefix(codecs.BOM_UTF8), re.DOTALL):
            raise InputError(f"This file is {kind}, not a table, whatever its name says. {WAY_OUT}")
    text = _as_text(data, encoding, notes).lstrip("\ufeff").rstrip("\x00\x1a")
    if CONTROL.search(text, 0, SAMPLED_CHARACTERS):
        text = _without_controls(text, notes)
    if not text or text.isspace():
        raise InputError("The file is empty. Choose a file that holds your observations.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _without_controls(text: str, notes: Notes) -> str:
    """Inside a word or a number a mark takes their place, for to drop them could join two numbers."""
    sample = text[:SAMPLED_CHARACTERS]
    if len(CONTROL.findall(sample)) > max(1, BINARY_SHARE * len(sample)):
        raise InputError(f"This file holds binary data, not a table of text. {WAY_OUT}")
    count = len(CONTROL.findall(text))
    text = re.sub(rf"(?<=[\w.])(?:{CONTROL.pattern})+(?=[\w.])", "\N{REPLACEMENT CHARACTER}", text)
    told = notes.facts if count == 1 else notes.guesses  # a run of them may be a part that was lost
    told.append(f"{counted(count, 'control character')} in the file could not be read.")
    return CONTROL.sub("", text)


def _as_text(data: bytes, encoding: str | None, notes: Notes) -> str:
    if encoding := encoding or _unicode_form(data):
        try:
            text = data.decode(encoding)
            text.encode()  # some codecs let half of a surrogate pair through
        except (ValueError, LookupError):
            raise InputError(f"The file is not readable as {quoted(encoding)} text. {WAY_OUT}") from None
        return text
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    mixed = data.decode("utf-8", "surrogateescape")
    stray = len(STRAY_BYTE.findall(mixed, 0, 1_000_000))
    if len(re.findall(r"[^\x00-\x7f]", mixed[:1_000_000])) > 2 * stray:
        notes.facts.append("The file is UTF-8 with stray Western European letters. Check accented labels.")
        return STRAY_BYTE.sub(lambda byte: chr(ord(byte[0]) - 0xDC00), mixed)
    guess = guess_code_page(data[:1_000_000])
    try:
        text = data.decode(guess)
    except UnicodeDecodeError:
        # Latin-1 keeps the bytes that a code page leaves undefined apart, so no two labels merge.
        guess, text = "latin-1", data.decode("latin-1")
    notes.facts.append(f"The file names no encoding and was read as {guess}. Check accented letters.")
    notes.suspect = (
        f" The text encoding is the suspect: the file names none, and was read as {guess}. Choose another, "
        "or save the file as “CSV UTF-8”."
    )
    return text


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def guess_code_page(data: bytes) -> str:
    by_sign = _by_degree_sign(data)
    if by_sign not in (None, WINDOWS):
        return str(by_sign)
    has_foreign_words = re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}", data)
    if has_foreign_words and not _by_alphabet(data, whole_words=True):
        from charset_normalizer import from_bytes

        # The East Asian encodings have other degree signs, so the Windows one leaves the first four.
        best = from_bytes(data, cp_isolation=OTHER_SCRIPTS[: 4 if by_sign else None]).best()
        return best.encoding if best else OTHER_SCRIPTS[0]
    # DOS and the old Mac have vowels where Windows has only punctuation.
    if not by_sign and re.search(rb"[A-Za-z][\x81\x82\x84][a-z]", data):
        return "cp850"
    if not by_sign and re.search(rb"[A-Za-z][\x87-\x89\x8b\x8d-\x90]", data) and not _by_alphabet(data):
        return "mac_roman"
    return _by_alphabet(data) or ("mac_roman" if re.search(rb"[A-Za-z][\x8a\x8c\x9f]", data) else WINDOWS)


def _by_degree_sign(data: bytes) -> str | None:
    """A degree sign follows a digit or stands in brackets, and no word goes on after it."""
    counts = {
        name: len(re.findall(rb"[\d(\[] ?" + re.escape(sign) + rb"(?![a-z\x80-\xff])", data))
        for name, sign in DEGREE_SIGNS.items()
    }
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def _by_alphabet(data: bytes, *, whole_words: bool = False) -> str | None:
    """The code page under which each word is spelt with the letters of one language, if there is one."""
    words = set(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data))
    if whole_words and not all(re.search(rb"[A-Za-z]|^.$", word) for word in words):
        return None
    for name, alphabets in ALPHABETS.items():
        spelt = [
            {c for c in word.decode(name, "replace").lower() if not c.isascii()} - set(SYMBOLS)
            for word in words
        ]
        # A capital inside a small word is a sign of the wrong code page.
        if any(re.search(r"[^\W\d][ŠŒŽŸÀ-Þ][a-z]", word.decode(name, "replace")) for word in words):
            continue
        if all(any(letters <= set(alphabet) for alphabet in alphabets) for letters in spelt):
            return name
    return None
