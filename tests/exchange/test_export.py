"""What is handed to a client, judged by other people's readers."""

import csv
import json
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from PIL import Image

import soilbench
from acquisition.bench.settings import Laboratory
from exchange.export import export
from soilbench.stored import load
from tests.support import DATA, cli, reduced, write_toml

SIEVE = {
    "opening_mm": [9.5, 4.75, 2, 0.425, 0.075],
    "retained_g": [0, 20, 60, 120, 80],
    "pan_g": 120,
}
HYDROMETER = {
    "dry_mass_g": 50,
    "passing_mm": 2,
    "blank": 5.0,
    "elapsed_min": [2, 30, 1440],
    "reading": [21, 15, 9],
    "temperature_c": 20,
}
NAMES = ["=1+1", "<b>x</b> & [red]", "../x", 'say "hi", $a^$', "Müller Ωμέγα Глина"]


def soil(name="S1", **sample):
    facts = {"id": name, "specific_gravity": 2.7, "liquid_limit": 38, "plastic_limit": 21}
    return reduced(facts | sample, sieve=SIEVE, hydrometer=HYDROMETER)


def written(tmp_path, suffix, results, lab=None, **options):
    path = tmp_path / f"out{suffix}"
    return path, export(results, path, Laboratory.parse(lab or {}), "2026-01-31", **options)


@pytest.fixture(scope="module")
def awkward():
    placed = soil(location="BH1", depth_m=2.5, project="A|B")
    recorded = load(str(next((DATA / "format-1").glob("*.jsonl"))), DATA)
    return [
        placed,
        placed,
        recorded,
        reduced({"non_plastic": True}, sieve=SIEVE),
        *map(soil, NAMES),
    ]


def test_ags4_passes_the_checker(tmp_path, awkward):
    path, notes = written(tmp_path, ".ags", awkward)
    checker = [sys.executable, "-c", "from python_ags4.ags4_cli import main; main()", "check", path]
    done = subprocess.run(checker, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and " 0 Errors" in done.stdout, done.stdout + done.stderr
    assert any("no location" in note for note in notes)


def test_diggs_is_valid(tmp_path, awkward):
    from pydiggs import validator

    path, _ = written(tmp_path, ".xml", awkward)
    assert validator(str(path), output_log=False).schema_check()
    assert NAMES[1] in "".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize(
    ("suffix", "points", "part"), [(".csv", 0, 0), (".xlsx", 1e-9, 1e-9), (".ags", 0.5, 0.005)]
)
def test_our_files_read_back(tmp_path, suffix, points, part):
    ours = [soil(name, location="BH1", depth_m=depth) for depth, name in enumerate(["A", "=1+1"])]
    back = soilbench.analyze_all(written(tmp_path, suffix, ours)[0])
    for before, after in zip(ours, back, strict=True):
        assert after.sheet.sample.id == before.sheet.sample.id
        assert after.uscs.symbol == before.uscs.symbol == "SC"
        for a, b in zip(before.points, after.points, strict=True):
            assert b.diameter_mm == pytest.approx(a.diameter_mm, rel=part)
            assert b.percent_finer == pytest.approx(a.percent_finer, abs=points)


def test_a_name_is_never_a_formula(tmp_path):
    book = openpyxl.load_workbook(written(tmp_path, ".xlsx", [soil("=1+1")])[0])
    assert "f" not in {cell.data_type for table in book for row in table for cell in row}
    assert book["Summary"]["A2"].value == "=1+1"
    rows = list(
        csv.reader(written(tmp_path, ".csv", [soil("=1+1")])[0].read_text("utf-8").splitlines())
    )
    assert rows[1][0] == "'=1+1"


@pytest.mark.parametrize(("paper", "width_pt"), [("a4", 595), ("letter", 612)])
def test_the_pdf_says_what_a_signer_needs(tmp_path, awkward, paper, width_pt):
    Image.new("RGB", (60, 60), "navy").save(logo := tmp_path / "logo.png")
    lab = {"name": "Лаборатория Ørsted", "logo": str(logo), "paper": paper}
    pages = pypdf.PdfReader(written(tmp_path, ".pdf", [awkward[2], soil(NAMES[-1])], lab)[0]).pages
    text = "\n".join(page.extract_text() for page in pages)
    wanted = (
        lab["name"],
        NAMES[-1],
        "SIMULATED",
        "Checked by",
        "Instruments",
        "Departures",
        "SC, clayey sand",
    )
    assert [words for words in wanted if words not in text] == []
    assert round(pages[0].mediabox.width) == width_pt


def test_the_html_stands_alone_and_keeps_text_as_text(tmp_path):
    page = written(tmp_path, ".html", [soil(NAMES[1])])[0].read_text("utf-8")
    assert "&lt;b&gt;x&lt;/b&gt; &amp; [red]" in page and "<b>x" not in page
    assert page.count('src="') == page.count('src="data:') > 0 and "href=" not in page


@pytest.mark.parametrize("chart", ["curve", "triangle", "plasticity", "night"])
def test_charts(tmp_path, chart):
    results = [soil(NAMES[3])] if chart == "night" else [soil(name) for name in NAMES]
    assert (
        ElementTree.parse(written(tmp_path, ".svg", results, chart=chart)[0])
        .getroot()
        .tag.endswith("svg")
    )
    with Image.open(written(tmp_path, ".png", results, chart=chart)[0]) as picture:
        assert picture.width > 500 and len(picture.getcolors(2**24)) > 50


def test_a_project_is_exported_and_nothing_is_replaced_unasked(tmp_path):
    db, out = tmp_path / "lab.db", tmp_path / "out.json"
    for name, project in (("A", "P"), ("B", "P"), ("C", "Q")):
        sheet = {"sample": {"id": name, "project": project}, "sieve": SIEVE}
        cli("import", write_toml(tmp_path / "sheet.toml", sheet), "--db", db)
    out.write_text("mine")
    assert "--force" in cli("export", "--project", "P", "-o", out, "--db", db, status=2).stderr
    assert out.read_text() == "mine"
    cli("export", "--project", "P", "-o", out, "--db", db, "--force")
    assert [result["sample_id"] for result in json.loads(out.read_text())] == ["A", "B"]


def test_a_failed_export_leaves_no_file(tmp_path):
    sheet = write_toml(tmp_path / "sheet.toml", {"sample": {"id": "A"}, "sieve": SIEVE})
    done = cli("export", sheet, "-o", tmp_path / "out.png", "--chart", "night", status=2)
    assert "no hydrometer readings" in done.stderr
    assert not list(tmp_path.glob("*out*"))
