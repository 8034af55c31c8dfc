"""Every figure of the HTML and PDF reports, read back and compared with hand arithmetic."""

import re

import lxml.html
import pypdf
import pytest

from tests.exchange.by_hand import GRAVEL, SAND, SILT, SPECIMENS
from tests.exchange.exporting import (
    DAY,
    LAB,
    each_specimen,
    exported,
    places,
    result_of,
    significant,
)
from tests.exchange.tables_by_hand import single_spaced, tables, words_of

FACTS = {
    "BH7-3.25": {
        "Sample": "BH7-3.25",
        "Project": "Ring road",
        "Location": "BH7",
        "Depth": "3.25 m",
        "Description": "Brown clayey sand",
        "Reference": "14 B 6",
        "Date": "2026-01-29",
        "Method": SAND.method,
        "Gs": "2.72",
        "Limits": "LL 43, PL 19",
        "Remarks": "Roots were picked out",
    },
    "TP3-0.6": {
        "Sample": "TP3-0.6",
        "Project": "Ring road",
        "Location": "TP3",
        "Depth": "0.6 m",
        "Method": GRAVEL.method,
        "Limits": "Non-plastic",
    },
    "WS2-1.8": {
        "Sample": "WS2-1.8",
        "Project": "Ring road",
        "Location": "WS2",
        "Depth": "1.8 m",
        "Method": SILT.method,
        "Gs": "2.61",
        "Limits": "LL 37, PL 28",
    },
}
NO_DEPARTURES = ("Departures from the method", [["None recorded."]], "")


def facts(specimen):
    return "", [list(fact) for fact in FACTS[specimen.sample["id"]].items()], ""


def summary():
    rows = [["Sample", "USCS", "Gravel %", "Sand %", "Fines %", "Clay %", "D10 mm", "D60 mm"]]
    for specimen in SPECIMENS:
        astm = specimen.fractions("uscs")
        parts = [places(astm[part]) for part in ("gravel", "sand", "fines", "clay")]
        sizes = [significant(specimen.d(10)), significant(specimen.d(60))]
        rows.append([specimen.sample["id"], specimen.classes["uscs"], *parts, *sizes])
    return "Summary", rows, ""


def tables_in(article):
    found = []
    for holder in article.xpath("div[table]"):
        above = holder.getprevious()
        rows = [[cell.text_content() for cell in row] for row in holder.iter("tr")]
        note = holder.getnext().text_content()
        found.append((above.text if above.tag == "h2" else "", rows, note))
    return found


@pytest.fixture(scope="module")
def results():
    return [result_of(specimen) for specimen in SPECIMENS]


@pytest.fixture(scope="module")
def articles(tmp_path_factory, results):
    """The HTML report's summary, and then its part for each specimen."""
    path, _ = exported(tmp_path_factory.mktemp("html"), ".html", results)
    return lxml.html.parse(path).findall(".//article")


@pytest.fixture(scope="module")
def pages(tmp_path_factory, results):
    path, notes = exported(tmp_path_factory.mktemp("pdf"), ".pdf", results)
    assert notes == []
    return pypdf.PdfReader(path).pages


def pages_about(pages, subject):
    """The text of each page with this subject, without its heading and its foot."""
    heading = f"{LAB['name']} Particle-size analysis {LAB['address']} {subject} "
    texts = [single_spaced(page.extract_text()) for page in pages]
    own = [text.removeprefix(heading) for text in texts if text.startswith(heading)]
    return [text.partition(" Computed by soilbench")[0] for text in own]


@each_specimen
def test_the_html_tables(articles, specimen):
    found = tables_in(articles[1 + SPECIMENS.index(specimen)])
    found.remove(NO_DEPARTURES)
    figures = [table for table in found if table[0] != "Warnings"]
    assert figures == [facts(specimen), *tables(specimen)]


def test_the_html_summary(articles):
    assert tables_in(articles[0]) == [summary()]


def test_the_html_pictures(articles):
    curve = "The grading curve"
    classes = ["The plasticity chart", "The USDA triangle"]
    found = [article.xpath(".//img/@alt") for article in articles]
    assert found == [["All the curves"], [curve, *classes], [curve], [curve, *classes]]


@each_specimen
def test_the_pdf_tables(pages, results, specimen):
    text = " ".join(pages_about(pages, specimen.sample["id"]))
    warnings = [notice.message for notice in results[SPECIMENS.index(specimen)].warnings]
    expected = [facts(specimen), *tables(specimen)]
    sieving = [title for title, _, _ in expected].index("Sieving")
    if warnings:
        expected.insert(sieving, ("Warnings", [warnings], ""))
    expected.insert(sieving, NO_DEPARTURES)
    signatures = f"Tested by {specimen.sample.get('operator', '')} Date Checked by Date"
    assert text == " ".join([*map(words_of, expected), single_spaced(signatures)])


def test_the_pdf_summary(pages):
    assert pages_about(pages, "3 samples") == [words_of(summary())]


def test_each_pdf_page_is_dated_and_numbered(pages):
    for number, page in enumerate(pages, start=1):
        text = single_spaced(page.extract_text())
        assert re.search(rf"soilbench \S+ on {DAY}\..* Page {number} of {len(pages)}$", text)


def test_the_pdf_has_every_picture(pages):
    drawn = [operator for page in pages for _, operator in page.get_contents().operations]
    assert drawn.count(b"Do") == 1 + 3 + 1 + 3
