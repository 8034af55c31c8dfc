"""A file as grids of cells, within limits that are checked before any work is done."""

import csv
import io
import re
import zipfile
import zlib
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.parsers import expat

from core.base.errors import InputError
from exchange.files.text import decode, read_bytes
from exchange.importing.options import Options

MOST_BYTES = 50 * 2**20
MOST_UNPACKED = 200 * 2**20
MOST_CELLS = 5_000_000
_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*?(?<!/)>"""
)


class Grid(NamedTuple):
    name: str  # of the worksheet; empty for text
    rows: list[list[Any]]
    decimal: str | None = None  # where the format settles it


def _too_large(path: Path) -> InputError:
    return InputError(f"{path}: has more than the limit of {MOST_CELLS:,} cells; split it")


def load_grids(path: Path, options: Options, notes: list[str]) -> list[Grid]:
    data = read_bytes(path, MOST_BYTES)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(path, data, options)
    if path.suffix.lower() in (".xlsx", ".ods") or data.startswith((b"%PDF", b"\x1f\x8b")):
        raise InputError(f"{path}: is not a workbook or a text table")
    text, encoding = decode(data, path, options.encoding)
    delimiter, text = _delimiter(text)
    if text.count(delimiter) + text.count("\n") > MOST_CELLS:
        raise _too_large(path)
    assumed = "" if encoding.startswith("utf") or options.encoding else " (assumed; see --encoding)"
    notes.append(f"{encoding} text{assumed}, parted by {delimiter!r}")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        rows = list(reader)
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}") from None
    if rows and any(cell.count("\n") > 3 and cell.count(delimiter) > 3 for cell in rows[-1]):
        raise InputError(f"{path}: row {len(rows)} opens a quotation that is never closed")
    return [Grid("", rows, "point" if delimiter == "," else None)]


def _delimiter(text: str) -> tuple[str, str]:
    if declared := re.match(r'(?i)"?sep=(.)"?[^\n]*', text):
        return declared[1], text[declared.end() :]

    def lines_that_agree(delimiter: str) -> int:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:200_000]), delimiter=delimiter), 200))
        except csv.Error:
            return 0
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    # Decimal commas can split every line evenly too, so the comma must win outright.
    scores = {delimiter: lines_that_agree(delimiter) for delimiter in "\t;|,"}
    return max(
        scores, key=lambda delimiter: scores[delimiter] * (1 if delimiter == "," else 1.5)
    ), text


def _workbook(path: Path, data: bytes, options: Options) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _check_archive(path, data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = book.sheet_names
            if options.worksheet is not None and options.worksheet not in names:
                raise InputError(
                    f"{path}: has no worksheet {options.worksheet!r}, but: {', '.join(names)}"
                )
            return [
                Grid(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
                for name in names
                if options.worksheet in (None, name)
            ]
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        RuntimeError,
        EOFError,
    ) as error:
        raise InputError(
            f"{path}: is damaged, protected by a password, or not a workbook ({error})"
        ) from None


def _check_archive(path: Path, data: bytes) -> None:
    """The reader builds each sheet's whole rectangle, so one far cell could take all the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise InputError(f"{path}: unpacks to more than the limit of {MOST_UNPACKED >> 20} MiB")
        cells = 0
        for member in archive.infolist():
            with archive.open(member) as file:
                xml = file.read(member.file_size + 1)  # fails its checksum if the size was a lie
            cells += _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
            if cells > MOST_CELLS:
                raise _too_large(path)


def _xlsx_cells(xml: bytes) -> int:
    letters, last_row = set(), 0
    for match in _CELL.finditer(xml):
        letters.add(match[1].upper())
        last_row = max(last_row, int(match[2]))
    columns = (sum((c - 64) * 26**n for n, c in enumerate(reversed(name))) for name in letters)
    return last_row * max(columns, default=0)


def _ods_cells(xml: bytes) -> int:
    total = row = column = height = width = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal total, row, column, height, width
        repeats = attributes.get("table:number-rows-repeated") or attributes.get(
            "table:number-columns-repeated", ""
        )
        count = int(repeats[:12]) if repeats.isdecimal() else 1
        if name == "table:table":
            total, row, height, width = total + height * width, 0, 0, 0
        elif name == "table:table-row":
            row, column = row + count, 0
        elif name.endswith("table-cell"):
            column += count
            if any(key.startswith("office:") for key in attributes):
                height, width = row, max(width, column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return total + height * width
