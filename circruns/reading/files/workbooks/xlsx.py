"""The details of an XLSX workbook, and the renaming of parts that calamine would not find."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree

from circruns.reading.files import limits
from circruns.reading.files.workbooks.details import Cell, SheetDetails

# A sheet is searched with patterns, which is far quicker than parsing it. Any tag may have a prefix: <x:c>.
# <c r="B7", giving the letters and the row
CELL_START = rb"<(?:\w+:)?c\s(?=[^>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'])"
# <f>A1+1</f> or <f t="shared"/>
FORMULA = rb"<(?:\w+:)?f\b[^>]*(?:/>|(?<!/)>[^<]*</(?:\w+:)?f>)"
# <v>12, giving the value if there is one
VALUE = rb"(?:<(?:\w+:)?v(?: [^>]*)?(?<!/)>([^<]*))?"
# <c r="B7">, but not <c r="B7"/>
FILLED_CELL = re.compile(CELL_START + rb"[^>]*(?<!/)>")
# <c r="B7" t="e"><f>1/0</f><v>#DIV/0!
ERROR_CELL = re.compile(CELL_START + rb"[^>]*\bt=[\"']e[\"'][^>]*>\s*(?:" + FORMULA + rb")?\s*" + VALUE)
# <c r="B7"><f>A1+1</f><v>12, also giving the cell's attributes
FORMULA_CELL = re.compile(CELL_START + rb"([^>]*)>\s*" + FORMULA + rb"\s*" + VALUE)
# <row r="7"
ROW_NUMBER = re.compile(rb"<(?:\w+:)?row\s[^>]*?\br=[\"'](\d+)")
# <row r="7" hidden="1"> or <row r="7" ht="0">
HIDDEN_ROW = re.compile(
    rb"<(?:\w+:)?row\s(?=[^>]*\b(?:hidden=[\"'](?:1|true)|ht=[\"']0[\"']))[^>]*?\br=[\"'](\d+)"
)
# <c> or <row>, with no r="..."
NO_ADDRESS = re.compile(rb"<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^>]*\sr=)")
# <c or <row, giving that text, the tag's name, and the letters and row of any address
ROW_OR_CELL = re.compile(rb"(<(?:\w+:)?(c|row))(?=[\s/>])(?:(?=[^>]*\sr=[\"']([A-Za-z]*)(\d+)))?")

WORKBOOK = "xl/workbook.xml"
WORKBOOK_LINKS = "xl/_rels/workbook.xml.rels"
ROOT_LINKS = "_rels/.rels"

SINGLE_PARTS = {
    "officeDocument": WORKBOOK,
    "sharedStrings": "xl/sharedStrings.xml",
    "styles": "xl/styles.xml",
}
SHEETS = ("worksheet", "chartsheet")


class _Link(NamedTuple):
    """A pointer from one part of the workbook's ZIP to another."""

    kind: str
    attributes: dict[str, str]
    target: zipfile.ZipInfo


def xlsx_details(archive: zipfile.ZipFile) -> dict[str, SheetDetails]:
    """Return each sheet's details. The largest sheets are refused, if not all fit within the limit."""
    size = sum(entry.file_size for entry in archive.infolist() if "/worksheets/" not in entry.filename)
    limits.check_unpacked(size)
    paths = _sheet_paths(archive)
    sizes = {name: archive.getinfo(path).file_size for name, path in paths.items()}
    details = {}
    for name in sorted(paths, key=lambda name: sizes[name]):
        size += sizes[name]
        if size <= limits.UNPACKED_MEGABYTES * limits.MEGABYTE:
            details[name] = _scan(archive, paths[name])
        else:
            details[name] = SheetDetails(refusal=limits.TOO_MUCH_UNPACKED)
    return details


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return where in the ZIP each sheet is, by its name."""
    links = ElementTree.fromstring(archive.read(WORKBOOK_LINKS))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    parts = {name.lower(): name for name in archive.namelist()}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read(WORKBOOK)).iterfind(".//{*}sheet"):
        for attribute, link_id in sheet.items():
            if attribute.endswith("}id") and link_id:  # r:id, in whichever namespace
                target = posixpath.normpath(targets[link_id])[1:]  # without the leading slash
                paths[sheet.get("name", "")] = parts[target.lower()]
    return paths


def _scan(archive: zipfile.ZipFile, path: str) -> SheetDetails:
    """Return one sheet's details. The search stops as soon as the sheet proves too large."""
    details = SheetDetails()
    height = width = 0
    for piece in _with_addresses(_pieces(archive, path)):
        if cells := FILLED_CELL.findall(piece):
            column_names = {letters for letters, _ in cells}
            width = max(width, 1 + max(_column_index(letters) for letters in column_names))
            height = max(height, max(int(row) for _, row in cells))
            details.check_extent(height, width)
        if details.refusal:
            break
        _add_details(details, piece)
    return details


def _add_details(details: SheetDetails, piece: bytes) -> None:
    """Note the hidden rows, errors and formulas in a piece of XML. A quick search precedes each slow one."""
    if re.search(rb"hidden=|ht=.0", piece):
        details.hidden_rows += [int(row) - 1 for row in HIDDEN_ROW.findall(piece)]
    if re.search(rb"t=[\"']e[\"']", piece):
        for letters, row, error in ERROR_CELL.findall(piece):
            details.errors[_cell(letters, row)] = error.decode() or "#N/A"
    if re.search(rb"[<:]f[ >/]", piece):
        for letters, row, attributes, result in FORMULA_CELL.findall(piece):
            is_text = re.search(rb"t=[\"'](?:str|inlineStr)", attributes)  # may come to an empty text
            details.add_formula(_cell(letters, row), result.decode() if result or is_text else None)


def _pieces(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """Yield a sheet's XML in pieces that are cut between rows, so that no cell is split."""
    with archive.open(path) as part:
        unfinished = b""
        while block := part.read(4 * limits.MEGABYTE):
            rows, row_end, unfinished = (unfinished + block).rpartition(b"row>")
            yield rows + row_end
        yield unfinished


def _with_addresses(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Write in the address of each row or cell that leaves it out, and so follows the one before it."""
    row = 0
    column = -1

    def with_address(match: re.Match[bytes]) -> bytes:
        nonlocal row, column
        opening, tag, letters, number = match.groups()
        if tag == b"row":
            row = int(number) if number else row + 1
            column = -1
        else:
            column = _column_index(letters) if letters else column + 1
        if number:
            return opening
        return b'%s r="%s%d"' % (opening, _column_letters(column), row)

    for piece in pieces:
        if NO_ADDRESS.search(piece):
            piece = ROW_OR_CELL.sub(with_address, piece)
        elif numbers := ROW_NUMBER.findall(piece):
            row = int(numbers[-1])
        yield piece


def _cell(letters: bytes, row: bytes) -> Cell:
    return int(row) - 1, _column_index(letters)


@lru_cache(maxsize=limits.COLUMNS)
def _column_index(letters: bytes) -> int:
    """Return 0 for A, and 26 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _column_letters(index: int) -> bytes:
    """Return A for 0, AA for 26, and nothing for -1."""
    if index < 0:
        return b""
    return _column_letters(index // 26 - 1) + bytes([ord("A") + index % 26])


def with_usual_names(data: bytes) -> bytes:
    """Repack an XLSX whose parts have other names than calamine expects. Any other ZIP stays as it is."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    to_workbook = next((link for link in _links(archive, "") if link.kind == "officeDocument"), None)
    if to_workbook is None:
        return data
    from_workbook = _links(archive, _normal_path(to_workbook.target.filename))
    links = [to_workbook, *from_workbook]
    has_sheets = any(link.kind in SHEETS for link in from_workbook)
    if not has_sheets or all(_has_usual_name(link) for link in links):
        return data
    limits.check_unpacked(sum(link.target.file_size for link in links))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as repacked:
        repacked.writestr(ROOT_LINKS, _copy_targets([to_workbook], archive, repacked, folder=""))
        repacked.writestr(WORKBOOK_LINKS, _copy_targets(from_workbook, archive, repacked, folder="xl/"))
    return out.getvalue()


def _copy_targets(
    links: list[_Link], archive: zipfile.ZipFile, repacked: zipfile.ZipFile, folder: str
) -> bytes:
    """Copy the linked parts under their usual names, and return the XML that links them from `folder`."""
    listing = ElementTree.Element("Relationships")
    for number, link in enumerate(links):
        name = SINGLE_PARTS.get(link.kind, f"xl/{link.kind}s/sheet{number}.xml")
        repacked.writestr(name, archive.read(link.target))
        attributes = link.attributes | {"Target": name.removeprefix(folder)}
        ElementTree.SubElement(listing, "Relationship", attributes)
    xml: bytes = ElementTree.tostring(listing)
    return xml


def _links(archive: zipfile.ZipFile, owner: str) -> list[_Link]:
    """Return the links from the part `owner`, or "" for the root, to parts with cells or their formats."""
    parts = {_normal_path(part.filename): part for part in archive.infolist()}
    folder, name = posixpath.split(owner)
    listing = parts.get(_normal_path(f"{folder}/_rels/{name}.rels"))
    if listing is None:
        return []
    limits.check_unpacked(listing.file_size)
    links = []
    for element in ElementTree.fromstring(archive.read(listing)):
        kind = element.get("Type", "").rpartition("/")[2]
        path = element.get("Target", "").replace("\\", "/")
        target = parts.get(_normal_path(posixpath.join("/", folder, path)))
        if target and kind in (*SINGLE_PARTS, *SHEETS) and not target.filename.endswith(".bin"):
            links.append(_Link(kind, element.attrib, target))
    return links


def _has_usual_name(link: _Link) -> bool:
    name = link.target.orig_filename  # on Windows, zipfile turns the backslashes round in `filename`
    if link.kind in SINGLE_PARTS:
        return name == SINGLE_PARTS[link.kind]
    return name.startswith(f"xl/{link.kind}s/")


def _normal_path(name: str) -> str:
    """Return one spelling of a part's name. Case does not count, and old libraries write backslashes."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()
