import math
import re

import pytest

import soilbench
from tests.support import ROOT, cli, cli_json

SHEETS = sorted((ROOT / "examples").glob("*.toml"))
CLAY = ROOT / "examples" / "clay.toml"


def test_the_command_and_the_api_agree_on_every_example(db):
    assert cli_json("analyze", *SHEETS) == [soilbench.analyze(path).to_dict() for path in SHEETS]
    text = cli("analyze", *SHEETS, "--explain").stdout
    assert "GW, well-graded gravel with sand" in text and "A-7-6(17)" in text
    assert not db.exists()


def test_the_working_can_be_checked_by_hand():
    """Each line of plain arithmetic must give the figure that it claims."""
    checked = 0
    for path in SHEETS:
        for line in (
            line for _, lines in soilbench.explain(soilbench.analyze(path)) for line in lines
        ):
            if match := re.search(r"[=:] ([\d√(][-\d.() ×−/^²√+]*) = (-?[\d.]+)", line):
                formula = match[1].replace(")(", ")*(")
                formula = re.sub(r"(\d) \(", r"\1*(", formula)
                for symbol, code in {
                    "×": "*",
                    "−": "-",
                    "^": "**",
                    "²": "**2",
                    "√": "sqrt",
                }.items():
                    formula = formula.replace(symbol, code)
                assert eval(formula, {"sqrt": math.sqrt}) == pytest.approx(
                    float(match[2]), rel=3e-3, abs=0.011 * ("%" in line)
                ), line
                checked += 1
    assert checked > 80


def test_a_bad_sheet_is_named_and_the_rest_are_analysed(tmp_path):
    bad = tmp_path / "bad.toml"
    bad.write_text(CLAY.read_text().replace("2.70", "2,70"))
    done = cli("analyze", bad, tmp_path / "none.toml", CLAY, "--json", status=2)
    assert len(done.stdout.splitlines()) == 1
    assert "bad.toml: is not valid TOML" in done.stderr and "with a point" in done.stderr
    assert "none.toml: No such file" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_sheet_saved_by_notepad(tmp_path, encoding):
    path = tmp_path / "sheet.toml"
    path.write_text(
        CLAY.read_text().replace("BH1-2.0", "Böschung"), encoding=encoding, newline="\r\n"
    )
    result = soilbench.analyze(path)
    assert (result.sheet.sample.id, result.points) == ("Böschung", soilbench.analyze(CLAY).points)


def test_names_are_printed_as_typed_and_cannot_drive_the_terminal(tmp_path):
    path = tmp_path / "sheet.toml"
    path.write_text(
        CLAY.read_text().replace("BH1-2.0", r"[red]Глина[/x] \u001b[2J"), encoding="utf-8"
    )
    assert cli("analyze", path).stdout.startswith("[red]Глина[/x]  [2J")
