"""Rows of cells as an XLSX file. A user's text never becomes a formula."""

import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from exchange.files.text import printable

# The worksheet of our own export that is read back. Its other worksheets only repeat it.
OWN_WORKSHEET = "soilbench curves"

Rows = Iterable[Sequence[Any]]


def workbook_bytes(worksheets: Mapping[str, Rows], bold_rows: Sequence[int] = (0,)) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book = Workbook(write_only=True)
    bold = Font(bold=True)
    for title, rows in worksheets.items():
        worksheet = book.create_sheet(title)
        worksheet.sheet_format.defaultColWidth = 18
        for number, row in enumerate(rows):
            cells = []
            for value in row:
                if not isinstance(value, str):
                    cells.append(value)
                    continue
                cell = WriteOnlyCell(worksheet, _allowed_in_xml(value))
                cell.data_type = "s"  # text, even if it starts with "="
                if number in bold_rows:
                    cell.font = bold
                cells.append(cell)
            worksheet.append(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _allowed_in_xml(text: str) -> str:
    return printable(text).replace("\ufffe", "").replace("\uffff", "")
