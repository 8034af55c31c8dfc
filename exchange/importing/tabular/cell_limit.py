"""The limits on a table's size, checked before any memory is spent on its cells."""

import io
import re
import zipfile
from pathlib import Path
from xml.parsers import expat

from core.base.errors import InputError

MOST_UNPACKED_BYTES = 200 * 2**20
MOST_CELLS = 5_000_000
# An XLSX cell that is not empty, with the letters and the number of its place: <c r="B12">
_XLSX_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*?(?<!/)>"""
)


def check_cell_count(path: Path, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"{path}: has more than the limit of {MOST_CELLS:,} cells; split it")


def check_zipped_workbook(path: Path, data: bytes) -> None:
    """The reader builds each sheet's whole rectangle, so one far cell could take all the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit_mib = MOST_UNPACKED_BYTES // 2**20
            raise InputError(f"{path}: unpacks to more than the limit of {limit_mib} MiB")
        cells = 0
        for member in archive.infolist():
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)  # fails its checksum if the size was a lie
            cells += _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
            check_cell_count(path, cells)


def _xlsx_cells(xml: bytes) -> int:
    column_names = set()
    last_row = 0
    for match in _XLSX_CELL.finditer(xml):
        column_names.add(match[1].upper())
        last_row = max(last_row, int(match[2]))
    return last_row * max(map(_column_number, column_names), default=0)


def _column_number(name: bytes) -> int:
    """A is 1, Z is 26 and AA is 27."""
    number = 0
    for letter in name:
        number = 26 * number + (letter - ord("A") + 1)
    return number


def _ods_cells(xml: bytes) -> int:
    counter = _OdsCounter()
    parser = expat.ParserCreate()
    parser.StartElementHandler = counter.start_element
    parser.Parse(xml, True)
    return counter.cells


class _OdsCounter:
    """Adds up each worksheet's rectangle, from its first cell to its farthest one with a value."""

    def __init__(self) -> None:
        self._in_earlier_worksheets = 0
        self._row = self._column = 0
        self._height = self._width = 0

    @property
    def cells(self) -> int:
        return self._in_earlier_worksheets + self._height * self._width

    def start_element(self, name: str, attributes: dict[str, str]) -> None:
        repeated_rows = attributes.get("table:number-rows-repeated")
        repeats = repeated_rows or attributes.get("table:number-columns-repeated", "")
        count = int(repeats[:12]) if repeats.isdecimal() else 1
        if name == "table:table":
            self._in_earlier_worksheets = self.cells
            self._row = self._height = self._width = 0
        elif name == "table:table-row":
            self._row += count
            self._column = 0
        elif name.endswith("table-cell"):
            self._column += count
            if any(key.startswith("office:") for key in attributes):
                self._height = self._row
                self._width = max(self._width, self._column)
