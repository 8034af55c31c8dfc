"""What a report says, in order. The PDF and the HTML only lay it out."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from acquisition.bench.settings import Laboratory
from acquisition.host.clock import from_iso, local
from core.base.errors import InputError
from core.base.numbers import figures, fixed
from core.classify.outcome import in_words
from core.result.analysis import Result
from exchange.presentation import labels, tables
from exchange.presentation.table import Table
from exchange.reports import class_charts
from exchange.reports import grading_chart as charts

TITLE = "Particle-size analysis"
SIGNATURES = ("Tested by", "Checked by")


class Pictures(NamedTuple):
    """Side by side, each with words for a reader who cannot see it."""

    images: Sequence[tuple[str, bytes]]
    width: float = 1.0  # each, as a part of the page's


class Chapter(NamedTuple):
    subject: str
    cautions: list[str]
    blocks: list[Table | Pictures]
    tested_by: str | None  # None: not to be signed


def logo_png(lab: Laboratory) -> bytes | None:
    import io

    from PIL import Image

    if not lab.logo:
        return None
    try:
        with Image.open(Path(lab.logo)) as picture:
            picture.thumbnail((900, 300))
            picture.convert("RGBA").save(buffer := io.BytesIO(), "PNG")
    except (OSError, Image.DecompressionBombError) as error:
        raise InputError(
            f"lab.logo: cannot use {lab.logo} as a PNG or JPEG picture ({error})"
        ) from None
    return buffer.getvalue()


def _sample(result: Result) -> Table:
    sample, record = result.sheet.sample, result.record
    limits = (
        f"LL {sample.liquid_limit:g}, PL {sample.plastic_limit:g}"
        if sample.plastic_limit is not None
        else ""
    )
    started = record.started_at and local(from_iso(record.started_at), "%Y-%m-%d %H:%M %Z")
    facts = {
        "Sample": sample.id,
        "Project": sample.project,
        "Location": sample.location,
        "Depth": sample.depth_m is not None and f"{sample.depth_m:g} m",
        "Description": sample.description,
        "Reference": " ".join(filter(None, [sample.reference, sample.type, sample.specimen])),
        "Test": record.test_id,
        "Date": started or sample.tested_on,
        "Method": labels.method(result),
        "Gs": result.sedimentation
        and f"{sample.gs:g}{' (assumed)' * (sample.specific_gravity is None)}",
        "Limits": "Non-plastic" if sample.non_plastic else limits or "Not tested",
        "Remarks": sample.remarks,
    }
    return Table(
        "", (), [[label, text] for label, text in facts.items() if isinstance(text, str) and text]
    )


def _instruments(result: Result) -> Table:
    rows = []
    for used in result.record.instruments:
        c = used.calibration or {}
        two_point = " and ".join(
            f"{a:g} → {b:g}"
            for a, b in zip(c.get("indicated", ()), c.get("actual", ()), strict=True)
        )
        parts = [
            two_point,
            "offset" in c and f"offset {c['offset']:+g}",
            c.get("certificate"),
            "due" in c and f"due {c['due']}",
        ]
        calibration = ", ".join(part for part in parts if isinstance(part, str) and part)
        rows.append(
            [
                used.role,
                used.name,
                used.protocol,
                used.serial_number or "",
                calibration or "none recorded",
            ]
        )
    return Table(
        "Instruments", ["Role", "Name", "Protocol", "Serial number", "Calibration"], rows, "", 5
    )


def _test(result: Result, kind: Literal["svg", "png"]) -> Iterator[Table | Pictures]:
    yield _sample(result)
    yield Pictures([("The grading curve", charts.image(charts.grading_chart([result]), kind))])
    yield from tables.findings(result)
    departures = labels.departures(result)
    yield Table(
        "Departures from the method", (), [[text] for text in departures] or [["None recorded."]]
    )
    yield Table(
        "Warnings", (), [[message] for _, message in result.warnings if message not in departures]
    )
    yield from tables.measurements(result)
    small = []
    if class_charts.plasticity_places([result]):
        small.append(
            ("The plasticity chart", charts.image(class_charts.plasticity_chart([result]), kind))
        )
    if class_charts.texture_places([result]):
        small.append(
            ("The USDA triangle", charts.image(class_charts.triangle_chart([result]), kind))
        )
    yield Pictures(small, 0.43)
    if (
        result.record.started_at
        and result.sheet.hydrometer
        and result.points
        and result.sedimentation
        and any(row.counts for row in result.sedimentation.rows)
    ):
        yield Pictures(
            [
                (
                    "Readings and temperature against time",
                    charts.image(charts.night_chart(result), kind),
                )
            ]
        )
    yield _instruments(result)
    yield from tables.history(result)


def _overview(results: Sequence[Result], kind: Literal["svg", "png"]) -> Chapter:
    rows = [
        [
            labels.short_name(result),
            result.uscs.symbol or in_words(result.uscs),
            *(
                fixed(result.fractions["uscs"][name])
                for name in ("gravel", "sand", "fines", "clay")
            ),
            *map(figures, (result.d10_mm, result.d60_mm)),
        ]
        for result in results
    ]
    table = Table(
        "Summary",
        ["Sample", "USCS", "Gravel %", "Sand %", "Fines %", "Clay %", "D10 mm", "D60 mm"],
        rows,
        "",
        2,
    )
    picture = Pictures([("All the curves", charts.image(charts.grading_chart(results), kind))])
    cautions = ["Some tests are simulated, unfinished or non-standard; see their pages"] * any(
        map(labels.cautions, results)
    )
    return Chapter(f"{len(results)} samples", cautions, [picture, table], None)


def chapters(results: Sequence[Result], kind: Literal["svg", "png"]) -> Iterator[Chapter]:
    if len(results) > 1:
        yield _overview(results, kind)
    for result in results:
        with charts.house_style():
            blocks = [
                b for b in _test(result, kind) if (b.rows if isinstance(b, Table) else b.images)
            ]
        yield Chapter(
            result.sheet.sample.id,
            labels.cautions(result),
            blocks,
            result.sheet.sample.operator or "",
        )
