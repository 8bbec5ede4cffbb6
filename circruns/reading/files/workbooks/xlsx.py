"""What calamine does not tell of an XLSX, and the renaming of parts that it would not find."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree import ElementTree

from circruns.reading.files import limits
from circruns.reading.files.workbooks.details import Cell, SheetDetails

PLACE = rb"<(?:\w+:)?c\s(?=[^>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'])"
FORMULA = rb"<(?:\w+:)?f\b[^>]*(?:/>|(?<!/)>[^<]*</(?:\w+:)?f>)"
VALUE = rb"(?:<(?:\w+:)?v(?: [^>]*)?(?<!/)>([^<]*))?"
FILLED_CELL = re.compile(PLACE + rb"[^>]*(?<!/)>")
ERROR_CELL = re.compile(PLACE + rb"[^>]*\bt=[\"']e[\"'][^>]*>\s*(?:" + FORMULA + rb")?\s*" + VALUE)
FORMULA_CELL = re.compile(PLACE + rb"([^>]*)>\s*" + FORMULA + rb"\s*" + VALUE)
HIDDEN_ROW = re.compile(
    rb"<(?:\w+:)?row\s(?=[^>]*\b(?:hidden=[\"'](?:1|true)|ht=[\"']0[\"']))[^>]*?\br=[\"'](\d+)"
)
NO_ADDRESS = re.compile(rb"<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^>]*\sr=)")
ROW_OR_CELL = re.compile(rb"(<(?:\w+:)?(c|row))(?=[\s/>])(?:(?=[^>]*\sr=[\"']([A-Za-z]*)(\d+)))?")
ROW_NUMBER = re.compile(rb"<(?:\w+:)?row\s[^>]*?\br=[\"'](\d+)")

WORKBOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
SINGLE_PARTS = {
    "officeDocument": WORKBOOK,
    "sharedStrings": "xl/sharedStrings.xml",
    "styles": "xl/styles.xml",
}
SHEETS = ("worksheet", "chartsheet")


def xlsx_details(archive: zipfile.ZipFile) -> dict[str, SheetDetails]:
    shared = sum(entry.file_size for entry in archive.infolist() if "/worksheets/" not in entry.filename)
    limits.check_unpacked(shared)
    paths, found = _sheet_paths(archive), {}
    room = limits.UNPACKED_MEGABYTES * limits.MEGABYTE - shared
    for name in sorted(paths, key=lambda name: archive.getinfo(paths[name]).file_size):
        room -= archive.getinfo(paths[name]).file_size
        found[name] = (
            _scan(archive, paths[name]) if room >= 0 else SheetDetails(refusal=limits.TOO_MUCH_UNPACKED)
        )
    return found


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read(LINKS))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    parts = {name.lower(): name for name in archive.namelist()}
    return {
        sheet.get("name", ""): parts[posixpath.normpath(targets[link])[1:].lower()]
        for sheet in ElementTree.fromstring(archive.read(WORKBOOK)).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link
    }


def _scan(archive: zipfile.ZipFile, path: str) -> SheetDetails:
    details, rows, columns = SheetDetails(), 0, 0
    for piece in _addressed(_pieces(archive, path)):
        if cells := FILLED_CELL.findall(piece):
            columns = max(columns, 1 + max(map(_column, {letters for letters, _ in cells})))
            rows = max(rows, max(int(row) for _, row in cells))
            details.check_extent(rows, columns)
        if details.refusal:
            break
        if re.search(rb"hidden=|ht=.0", piece):
            details.hidden_rows += [int(row) - 1 for row in HIDDEN_ROW.findall(piece)]
        if re.search(rb"t=[\"']e[\"']", piece):
            details.errors |= {_cell(*at): text.decode() or "#N/A" for *at, text in ERROR_CELL.findall(piece)}
        if re.search(rb"[<:]f[ >/]", piece):
            for letters, row, attributes, result in FORMULA_CELL.findall(piece):
                is_text = re.search(rb"t=[\"'](?:str|inlineStr)", attributes)  # may come to an empty text
                details.add_formula(_cell(letters, row), result.decode() if result or is_text else None)
    return details


def _pieces(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """Cut between rows, so that no cell is split."""
    with archive.open(path) as part:
        rest = b""
        while piece := part.read(4 * limits.MEGABYTE):
            whole, end, rest = (rest + piece).rpartition(b"row>")
            yield whole + end
        yield rest


def _addressed(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """A row or a cell may leave out its address, and then follows the last."""
    row, column = 0, -1

    def with_address(found: re.Match[bytes]) -> bytes:
        nonlocal row, column
        tag, kind, letters, number = found.groups()
        if kind == b"row":
            row, column = int(number or row + 1), -1
        else:
            column = _column(letters) if letters else column + 1
        return tag if number else b'%s r="%s%d"' % (tag, _letters(column) * (kind == b"c"), row)

    for piece in pieces:
        if NO_ADDRESS.search(piece):
            piece = ROW_OR_CELL.sub(with_address, piece)
        elif numbers := ROW_NUMBER.findall(piece):
            row = int(numbers[-1])
        yield piece


def _letters(column: int) -> bytes:
    return _letters(column // 26 - 1) + bytes([65 + column % 26]) if column >= 0 else b""


def _cell(letters: bytes, row: bytes) -> Cell:
    return int(row) - 1, _column(letters)


@lru_cache(maxsize=limits.COLUMNS)
def _column(letters: bytes) -> int:
    return sum((letter - 64) * int(26**place) for place, letter in enumerate(reversed(letters.upper()))) - 1


def with_usual_names(data: bytes) -> bytes:
    """Any other ZIP is returned as it is."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    main = [link for link in _links(archive, "") if link[0] == "officeDocument"][:1]
    links = [link for book in main for link in _links(archive, _key(book[2].filename))]
    if not any(kind in SHEETS for kind, _, _ in links) or all(
        _is_usual(kind, part) for kind, _, part in main + links
    ):
        return data
    limits.check_unpacked(sum(part.file_size for _, _, part in main + links))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as usual:
        for path, folder, own in (("_rels/.rels", "", main), (LINKS, "xl/", links)):
            listing = ElementTree.Element("Relationships")
            for number, (kind, link, part) in enumerate(own):
                name = SINGLE_PARTS.get(kind, f"xl/{kind}s/sheet{number}.xml")
                usual.writestr(name, archive.read(part))
                ElementTree.SubElement(listing, "Relationship", link | {"Target": name.removeprefix(folder)})
            usual.writestr(path, ElementTree.tostring(listing))
    return out.getvalue()


def _links(archive: zipfile.ZipFile, owner: str) -> list[tuple[str, dict[str, str], zipfile.ZipInfo]]:
    """The parts with cells or their formats that `owner` points to, each with its kind and its link."""
    parts, (folder, name) = {_key(part.filename): part for part in archive.infolist()}, posixpath.split(owner)
    if (listing := parts.get(_key(f"{folder}/_rels/{name}.rels"))) is None:
        return []
    limits.check_unpacked(listing.file_size)
    found = []
    for link in ElementTree.fromstring(archive.read(listing)):
        kind, target = link.get("Type", "").rpartition("/")[2], link.get("Target", "").replace("\\", "/")
        part = parts.get(_key(posixpath.join("/", folder, target)))
        if part and kind in (*SINGLE_PARTS, *SHEETS) and not part.filename.endswith(".bin"):
            found.append((kind, link.attrib, part))
    return found


def _is_usual(kind: str, part: zipfile.ZipInfo) -> bool:
    name = part.orig_filename  # on Windows, zipfile turns the backslashes round in `filename`
    return name == SINGLE_PARTS[kind] if kind in SINGLE_PARTS else name.startswith(f"xl/{kind}s/")


def _key(name: str) -> str:
    """Names are blind to case, and old Windows libraries write backslashes."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()
