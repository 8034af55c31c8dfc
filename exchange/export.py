"""Results to a file, in the format that its extension names."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, Literal

from acquisition.bench.settings import Laboratory
from core.base.errors import InputError
from core.base.notices import listed
from core.result.analysis import Result
from exchange.files.writing import check_target, write_whole

Progress = Callable[[Iterable[Any], int], Iterable[Any]]
Chart = Literal["curve", "triangle", "plasticity", "night"]
FORMATS = {
    ".pdf": "PDF report",
    ".html": "HTML report",
    ".png": "chart, PNG",
    ".svg": "chart, SVG",
    ".xlsx": "workbook",
    ".csv": "CSV",
    ".json": "JSON",
    ".ags": "AGS4",
    ".xml": "DIGGS",
}
MOST_IN_REPORT = 500


def check_export(path: Path, replace: bool) -> None:
    if path.suffix.lower() not in (*FORMATS, ".jsonl"):
        raise InputError(f"{path}: the extension must be one of {' '.join(FORMATS)} .jsonl")
    check_target(path, replace)


def export(
    results: Sequence[Result],
    path: Path,
    lab: Laboratory,
    day: str,
    replace: bool = False,
    chart: Chart = "curve",
    progress: Progress = lambda items, _: items,
) -> list[str]:
    """Returns what the user should be told. Each writer is imported only when it is wanted."""
    notes: list[str] = []
    suffix = path.suffix.lower()
    if suffix in (".ags", ".xml"):
        notes += _unplaced(results)
    if suffix in (".pdf", ".html", ".png", ".svg"):
        data = _drawn(results, suffix, lab, day, chart, notes, progress)
    elif suffix == ".json":
        objects = [result.to_dict() for result in results]
        data = json.dumps(
            objects[0] if len(objects) == 1 else objects, indent=1, allow_nan=False
        ).encode()
    elif suffix == ".ags":
        from exchange.ags.writer import ags_bytes

        data = ags_bytes(results, lab.name or "", day, notes)
    elif suffix == ".xml":
        from exchange.diggs.writer import diggs_bytes

        data = diggs_bytes(results, day)
    else:
        from exchange.reports.spreadsheets import csv_bytes, xlsx_bytes

        data = (csv_bytes if suffix == ".csv" else xlsx_bytes)(results)
    write_whole(path, data, replace)
    empty = [result.sheet.sample.id for result in results if not result.points]
    return notes + ([f"No curve yet for {listed(empty)}."] if empty else [])


def _unplaced(results: Sequence[Result]) -> list[str]:
    samples = [result.sheet.sample for result in results]
    lacking = {
        "location": [s.id for s in samples if not s.location],
        "depth": [s.id for s in samples if s.depth_m is None],
    }
    return [
        f"Warning: no {what} is known for {listed(names)}."
        for what, names in lacking.items()
        if names
    ]


def _drawn(
    results: Sequence[Result],
    suffix: str,
    lab: Laboratory,
    day: str,
    chart: Chart,
    notes: list[str],
    progress: Progress,
) -> bytes:
    from exchange.reports import class_charts, document, html, pdf
    from exchange.reports import grading_chart as charts

    if len(results) > MOST_IN_REPORT:
        raise InputError(
            f"{len(results)} samples are more than a report's or chart's limit of {MOST_IN_REPORT}."
        )
    words = [
        text for r in results for text in r.sheet.sample.to_dict().values() if isinstance(text, str)
    ]
    if suffix != ".html" and (
        lacking := pdf.unprintable("".join([*words, lab.name or "", lab.address or ""]))
    ):
        notes.append(f"Warning: the font cannot print {lacking[:20]}; the HTML report can.")
    with charts.house_style():
        if suffix in (".pdf", ".html"):
            chapters = document.chapters(results, "png" if suffix == ".pdf" else "svg")
            shown = progress(chapters, len(results) + 1)
            return (pdf.pdf_report if suffix == ".pdf" else html.html_report)(shown, lab, day)
        if chart != "night":
            figure = {
                "curve": charts.grading_chart,
                "triangle": class_charts.triangle_chart,
                "plasticity": class_charts.plasticity_chart,
            }[chart](results)
        elif len(results) == 1:
            figure = charts.night_chart(results[0])
        else:
            raise InputError("The night chart is of one test; name only that.")
        return charts.image(figure, "png" if suffix == ".png" else "svg")
