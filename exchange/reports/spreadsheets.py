"""Results as CSV and XLSX. A user's text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from core.grading.fractions import System
from core.result.analysis import Result
from core.sedimentation.readings import Row
from core.sieving.passing import SieveRow
from exchange.files.text import printable
from exchange.importing.tabular.reader import OWN_WORKSHEET
from exchange.presentation import labels

Rows = Iterable[Sequence[Any]]


def _curves(results: Sequence[Result]) -> Iterator[Sequence[Any]]:
    """One row a point. `soilbench analyze` reads it back."""
    yield (
        "sample", "test", "project", "location", "depth_m", "specific_gravity", "liquid_limit",
        "plastic_limit", "diameter_mm", "percent_finer", "source", "notes",
    )  # fmt: skip
    for number, result in enumerate(results, start=1):
        s = result.sheet.sample
        known = (
            s.id,
            result.record.test_id or number,
            s.project,
            s.location,
            s.depth_m,
            s.specific_gravity,
        )
        limits, notes = (
            (s.liquid_limit, "NP" if s.non_plastic else s.plastic_limit),
            "; ".join(labels.cautions(result)),
        )
        for point in result.points:
            yield (*known, *limits, *point, notes)


def _summary(results: Sequence[Result]) -> Iterator[Sequence[Any]]:
    sizes, parts = (
        ("d10_mm", "d30_mm", "d50_mm", "d60_mm", "cu", "cc"),
        ("gravel", "sand", "fines", "silt", "clay"),
    )
    systems: tuple[System, ...] = ("uscs", "iso")
    fractions = [(system, part) for system in systems for part in parts]
    yield (
        "sample",
        "test",
        "uscs",
        "uscs_name",
        "aashto",
        "group_index",
        "is1498",
        "usda",
        *sizes,
        *map("_".join, fractions),
        "notes",
    )
    for r in results:
        classes = (
            r.uscs.symbol,
            r.uscs.name,
            r.aashto.symbol,
            r.aashto.group_index,
            r.is1498.symbol,
            r.usda.symbol,
        )
        numbers = (
            *(getattr(r, name) for name in sizes),
            *(r.fractions[system][part] for system, part in fractions),
        )
        yield (
            r.sheet.sample.id,
            r.record.test_id,
            *classes,
            *numbers,
            "; ".join(labels.cautions(r)),
        )


def _each(
    results: Sequence[Result], headings: Sequence[str], rows_of: Any
) -> Iterator[Sequence[Any]]:
    yield ("sample", "test", *headings)
    for result in results:
        yield from (
            (result.sheet.sample.id, result.record.test_id, *row) for row in rows_of(result)
        )


def csv_bytes(results: Sequence[Result]) -> bytes:
    def harmless(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = printable(value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text

    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(harmless, row) for row in _curves(results))
    return buffer.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def workbook_bytes(worksheets: Mapping[str, Rows], bold_rows: Sequence[int] = (0,)) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book, bold = Workbook(write_only=True), Font(bold=True)
    for title, rows in worksheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_format.defaultColWidth = 18
        for number, row in enumerate(rows):
            cells = list(row)
            for place, value in enumerate(row):
                if isinstance(value, str):
                    cell = cells[place] = WriteOnlyCell(
                        sheet, printable(value).replace("\ufffe", "").replace("\uffff", "")
                    )
                    cell.data_type = "s"
                    if number in bold_rows:
                        cell.font = bold
            sheet.append(cells)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx_bytes(results: Sequence[Result]) -> bytes:
    return workbook_bytes(
        {
            "Summary": _summary(results),
            OWN_WORKSHEET: _curves(results),
            "Sieving": _each(
                results, SieveRow._fields, lambda r: r.sieving.rows if r.sieving else ()
            ),
            "Sedimentation": _each(
                results, Row._fields, lambda r: r.sedimentation.rows if r.sedimentation else ()
            ),
            "Warnings": _each(results, ("code", "message"), lambda r: r.warnings),
        }
    )
