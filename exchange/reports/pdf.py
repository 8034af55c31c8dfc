"""The report as a PDF. DejaVu Sans, which matplotlib ships, covers Latin, Greek and Cyrillic."""

import io
import logging
from collections.abc import Iterable
from pathlib import Path

import matplotlib
from fpdf import FPDF, FontFace

from acquisition.bench.settings import Laboratory
from core.base.version import VERSION
from exchange.files.text import printable
from exchange.presentation.table import Table
from exchange.reports.document import SIGNATURES, TITLE, Chapter, Pictures, logo_png

FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
MARGIN_MM, LINE_MM = 16, 4.2
logging.getLogger("fpdf").setLevel(logging.ERROR)  # missing glyphs are reported by the export


def _pixels(png: bytes) -> tuple[int, int]:
    """Width and height, from a PNG's header."""
    return int.from_bytes(png[16:20]), int.from_bytes(png[20:24])


class _Report(FPDF):
    chapter: Chapter

    def __init__(self, lab: Laboratory, day: str) -> None:
        super().__init__(format=lab.paper)
        self._lab, self._day, self._logo = lab, day, logo_png(lab)
        self.add_font("Sans", "", FONTS / "DejaVuSans.ttf")
        self.add_font("Sans", "B", FONTS / "DejaVuSans-Bold.ttf")
        self.set_margins(MARGIN_MM, 12)
        self.set_auto_page_break(True, 16)
        self.set_title(TITLE)
        self.set_creator(f"soilbench {VERSION}")

    def _fitted(self, text: str, width: float) -> str:
        text = printable(text).replace("\n", ", ")[:200]
        while self.get_string_width(text) > width - 2:
            text = text[:-2] + "…"
        return text

    def header(self) -> None:
        left = self.l_margin
        if self._logo:
            across, down = _pixels(self._logo)
            width = min(30.0, 13 * across / down)
            self.image(io.BytesIO(self._logo), left, 11, width)
            left += width + 3
        room = self.w - self.r_margin - 70 - left
        for y, size, style, own, right in (
            (12, 12, "B", self._lab.name, TITLE),
            (18, 8, "", self._lab.address, self.chapter.subject),
        ):
            self.set_font("Sans", style, size)
            self.set_xy(left, y)
            self.cell(room, 6, self._fitted(own or "", room))
            self.cell(70, 6, self._fitted(right, 70), align="R")
        self.set_draw_color(60)
        self.line(self.l_margin, 25.5, self.w - self.r_margin, 25.5)
        self.set_y(27)
        if self.chapter.cautions:
            self.set_font("Sans", "B", 8.5)
            self.set_fill_color(255, 232, 190)
            self.multi_cell(
                0, 6, "  ·  ".join(self.chapter.cautions), align="C", fill=True, new_x="LMARGIN"
            )
            self.ln(1)
        self.set_fill_color(255)

    def footer(self) -> None:
        self.set_y(-13)
        self.set_font("Sans", "", 7)
        self.cell(
            self.epw / 2,
            5,
            f"Computed by soilbench {VERSION} on {self._day}. A dash: the data do not give it.",
        )
        self.cell(self.epw / 2, 5, f"Page {self.page_no()} of {{nb}}", align="R")

    def _keep_together(self, height: float) -> None:
        if self.will_page_break(min(height, self.eph * 0.6)):
            self.add_page()

    def add_table(self, table: Table) -> None:
        rows = [[printable(cell) for cell in row] for row in (table.headings, *table.rows) if row]
        self._keep_together(LINE_MM * (len(rows) + bool(table.note)) + 8)
        if table.title:
            self.set_font("Sans", "B", 9)
            self.multi_cell(0, 6, printable(table.title), new_x="LMARGIN", align="L")
        self.set_font("Sans", "", 8)
        self.set_draw_color(205)
        widths = [
            min(70, 1.1 * max(map(self.get_string_width, column))) + 4
            for column in zip(*rows, strict=True)
        ]
        if not table.headings:
            widths[-1] = self.epw - sum(widths[:-1])
        aligns = [
            "L" if n < table.text_columns or not table.headings else "R" for n in range(len(widths))
        ]
        with self.table(
            col_widths=tuple(widths),
            text_align=tuple(aligns),
            line_height=LINE_MM,
            first_row_as_headings=bool(table.headings),
            headings_style=FontFace(emphasis="BOLD", fill_color=(238, 241, 245)),
            borders_layout="HORIZONTAL_LINES" if table.headings else "NONE",
            v_align="TOP",
        ) as grid:
            for row in rows:
                grid.row(row)
        if table.note:
            self.set_font("Sans", "", 7)
            self.multi_cell(0, LINE_MM, printable(table.note), new_x="LMARGIN", align="L")
        self.ln(1.5)

    def add_pictures(self, pictures: Pictures) -> None:
        width = self.epw * pictures.width
        shapes = [_pixels(png) for _, png in pictures.images]
        height = max(width * h / w for w, h in shapes)
        self._keep_together(height)
        step = self.epw / len(shapes)
        for number, (words, png) in enumerate(pictures.images):
            x = self.l_margin + number * step + (step - width) / 2
            self.image(io.BytesIO(png), x, self.y, width, alt_text=words)
        self.ln(height + 1)

    def add_signatures(self, tested_by: str) -> None:
        self._keep_together(20)
        self.set_font("Sans", "", 8)
        self.set_draw_color(60)
        y, width = self.y + 14, self.epw / 2 - 6
        for x, role, name in zip(
            (self.l_margin, self.l_margin + width + 12), SIGNATURES, (tested_by, ""), strict=True
        ):
            self.line(x, y, x + width, y)
            self.set_xy(x, y)
            self.cell(width - 25, 5, self._fitted(f"{role} {name}", width - 25))
            self.cell(25, 5, "Date")


def pdf_report(chapters: Iterable[Chapter], lab: Laboratory, day: str) -> bytes:
    report = _Report(lab, day)
    for report.chapter in chapters:
        report.add_page()
        for block in report.chapter.blocks:
            if isinstance(block, Table):
                report.add_table(block)
            else:
                report.add_pictures(block)
        if report.chapter.tested_by is not None:
            report.add_signatures(report.chapter.tested_by)
    return bytes(report.output())


def unprintable(text: str) -> str:
    """The characters of `text` that the font lacks."""
    from matplotlib.ft2font import FT2Font

    known = FT2Font(str(FONTS / "DejaVuSans.ttf")).get_charmap()
    return "".join(dict.fromkeys(c for c in text if c.isprintable() and ord(c) not in known))
