"""A blank form can be filled in and read."""

import openpyxl
import pytest

import soilbench
from tests.support import cli


def test_a_template_filled_in_reads_back(tmp_path):
    cli("template", path := tmp_path / "form.xlsx", "--stack", "astm-sand")
    book = openpyxl.load_workbook(path)
    table = book.worksheets[0]
    heading = next(cell for row in table for cell in row if "etained" in str(cell.value))
    rows = range(heading.row + 1, next(cell.row for cell in table["A"] if cell.value == "Pan") + 1)
    for row in rows:
        table.cell(row, heading.column, 10)
    book.save(path)
    (result,) = soilbench.analyze_all(path)
    assert result.percent_finer(0.075) == pytest.approx(100 / len(rows))
    assert "--force" in cli("template", path, status=2).stderr
