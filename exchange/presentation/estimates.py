"""The forecast, the uncertainty and the trace, in words and tables."""

from acquisition.host.clock import from_iso, local
from core.base.numbers import MISSING, figures, fixed
from core.grading.curve import Curve, Point
from core.result.analysis import Result
from core.result.uncertainty.band import COVERAGE_PERCENT, Span
from core.sheet.methods import SCALES
from exchange.presentation.table import Table

TRACE_SIZES_MM = (0.05, 0.02, 0.01, 0.005, 0.002, 0.0015)


def forecast_words(result: Result) -> str | None:
    if not (forecast := result.clay_forecast):
        return None
    when = (
        f"to be measured {local(from_iso(forecast.due_at))}"
        if forecast.due_at
        else f"measuring it takes a reading at {forecast.due_min:.0f} min or later"
    )
    return f"{forecast.percent:.1f} % ({forecast.low:.1f} to {forecast.high:.1f}, 90 % interval); {when}"


def _between(span: Span | None) -> str:
    return f"{fixed(span[0])} to {fixed(span[1])}" if span else MISSING


def uncertainty(result: Result) -> Table | None:
    if not (found := result.uncertainty):
        return None
    rows = [
        [f"USCS {name}, %", fixed(result.fractions["uscs"][name]), *map(fixed, span)]
        for name, span in found.fractions["uscs"].items()
        if span
    ]
    rows += [
        [f"D{percent}, mm", figures(size), *map(figures, span)]
        for percent, span in found.sizes_mm.items()
        if (size := result.d(percent))
    ]
    u, section = found.inputs, result.sheet.hydrometer
    unit = SCALES[section.scale_name].unit if section else "g"
    reading, blank, step = (figures(value, 2) for value in (u.reading, u.blank, u.resolution))
    note = (
        f"From standard deviations of: reading {reading} (in steps of {step}) and blank {blank} {unit}; "
        f"{u.temperature_c:g} °C; Gs {u.specific_gravity:g}; dry mass {u.dry_mass_percent:g} %; depth "
        f"{u.depth_cm:g} cm; time {u.time_s:g} s; sieves {u.sieve_points:g} points. Sampling, dispersion "
        "and particle shape are not counted; laboratories differ by more."
    )
    return (
        Table(f"Uncertainty, {COVERAGE_PERCENT} % band", ["", "Value", "Low", "High"], rows, note)
        if rows
        else None
    )


def trace(result: Result) -> Table | None:
    points = result.trace_curve
    if not result.trace or not points:
        return None
    middle, low, high = (
        Curve(Point(p.diameter_mm, p[n], "curve") for p in points) for n in (1, 2, 3)
    )
    rows = [
        [
            f"{size:g}",
            fixed(middle.percent_finer(size)),
            _between((low.percent_finer(size) or 0, high.percent_finer(size) or 0)),
            *([] if result.is_trace else [fixed(result.percent_finer(size))]),
        ]
        for size in TRACE_SIZES_MM
        if points[-1].diameter_mm <= size <= points[0].diameter_mm
    ]
    headings = [
        "Size mm",
        "Trace %",
        f"{COVERAGE_PERCENT} % band",
        *([] if result.is_trace else ["Readings %"]),
    ]
    note = f"From {result.trace.used} values, with {result.trace.rejected} more left out. "
    note += (
        "The results are read from this curve."
        if result.is_trace
        else "The readings are the result of record."
    )
    return Table("Continuous trace", headings, rows, note, 0) if rows else None
