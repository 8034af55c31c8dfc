"""What a result says beyond its readings: the trace's curve, the uncertainty and the forecast."""

import math
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

from core.base.numbers import tidy
from core.classify.systems import Classifier
from core.grading.curve import Curve, Point
from core.grading.fractions import CLAY_MM
from core.result.uncertainty.band import Band, Errors, settled_errors, span_of
from core.result.uncertainty.inputs import Inputs, inputs_for
from core.result.uncertainty.intervals import Uncertainty, carry
from core.sedimentation.forecast import Forecast, project_to_clay
from core.sedimentation.readings import Row

if TYPE_CHECKING:
    from core.result.analysis import Result


class TracePoint(NamedTuple):
    diameter_mm: float
    percent_finer: float
    low: float
    high: float
    elapsed_min: float


def _inputs(result: "Result") -> Inputs:
    assert result.sedimentation
    has_blank = all(notice.code != "no-blank" for notice in result.sedimentation.notices)
    noise = result.trace.noise if result.trace else None
    return inputs_for(result.sheet, has_blank, result.record.reading_step, noise)


def _errors(result: "Result", rows: list[Row], counts: list[int]) -> dict[float, Errors]:
    assert result.sedimentation
    companion = result.sedimentation.conventions.get("offset") == "companion"
    share = result.specimen_percent or 0
    return settled_errors(result.sheet, rows, counts, share, _inputs(result), companion)


def _on_curve(result: "Result") -> tuple[list[Row], list[int]]:
    """The rows that gave the curve's points, and how many readings each stands for."""
    if result.is_trace and result.trace:
        return result.trace.rows, result.trace.values_per_row
    rows = [row for row in result.sedimentation.rows if row.counts] if result.sedimentation else []
    return rows, [1] * len(rows)


def uncertainty(result: "Result") -> Uncertainty | None:
    rows, counts = _on_curve(result)
    if not rows or result.specimen_percent is None:
        return None
    inputs = _inputs(result)
    band = Band(result.curve, _errors(result, rows, counts), inputs)
    return carry(
        band,
        inputs,
        result.fractions,
        result.classes,
        lambda curve, system: Classifier(curve, result.sheet).classify(system),
    )


def trace_curve(result: "Result") -> list[TracePoint]:
    trace, share = result.trace, result.specimen_percent
    if not trace or share is None:
        return []
    errors, points = _errors(result, trace.rows, trace.values_per_row), []
    for row in trace.rows:
        size, percent = row.diameter_mm or 0, tidy((row.percent_of_specimen or 0) * share / 100)
        points.append(
            TracePoint(size, percent, *span_of(percent, errors[size]), row.elapsed_min or 0)
        )
    return points


def trace_json(result: "Result") -> dict[str, Any] | None:
    if not (trace := result.trace):
        return None
    return {
        "used": trace.used,
        "rejected": trace.rejected,
        "noise": trace.noise,
        "clay_percent": result.trace_clay,
        "curve": [point._asdict() for point in result.trace_curve],
    }


def clay_forecast(result: "Result") -> Forecast | None:
    """From the trace if there is one, and else from the readings. None from doubtful data."""
    section, share, trace = result.sheet.hydrometer, result.specimen_percent, result.trace
    rows, counts = _on_curve(result)
    if not section or not rows or share is None or result.curve.percent_finer(CLAY_MM) is not None:
        return None
    ceiling = min(
        result.curve.points[-1].percent_finer, (rows[-1].percent_of_specimen or 0) * share / 100
    )
    if trace and not trace.is_sound:
        return None
    if trace and (trace.rows[-1].elapsed_min or 0) > 0.9 * (rows[-1].elapsed_min or 0):
        rows, counts = trace.rows, trace.values_per_row
    curve = Curve(
        Point(row.diameter_mm or 0, (row.percent_of_specimen or 0) * share / 100, "hydrometer")
        for row in rows
    )
    size, last, _ = curve.points[-1]
    found = project_to_clay(curve, abs(_errors(result, rows, counts)[size]["reading", size]))
    if size > CLAY_MM:
        ceiling = min(ceiling, last)
    if found is None or not 0 <= ceiling <= 100:
        return None
    percent = min(max(found[0], 0.0), ceiling)
    low, high = max(0.0, percent - found[1]), min(ceiling, percent + found[1])
    percent, low, high = (math.floor(100 * value) / 100 for value in (percent, low, high))
    return Forecast(percent, low, high, *_due(result, rows[-1]))


def _due(result: "Result", last: Row) -> tuple[float, str | None]:
    """When 0.002 mm passes the probe, or for a live test the first reading from then on."""
    record, section = result.record, result.sheet.hydrometer
    due_min = (last.elapsed_min or 0) * ((last.diameter_mm or 0) / CLAY_MM) ** 2
    if not section or not record.started_at or record.status not in ("running", "interrupted"):
        return round(due_min, 1), None
    coming = section.times_min[len(record.observations or ()) :]
    if (scheduled := next((time for time in coming if time >= due_min), None)) is None:
        return round(due_min, 1), None
    moment = datetime.fromisoformat(record.started_at) + timedelta(minutes=scheduled)
    return scheduled, moment.isoformat(timespec="microseconds")
