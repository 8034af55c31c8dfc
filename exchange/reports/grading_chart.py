"""The grading chart and the night's record. Users' text is never read as mathematics."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, pairwise
from typing import Literal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from core.base.errors import InputError
from core.base.numbers import figures
from core.grading.fractions import CLAY_MM
from core.result.analysis import Result
from core.result.uncertainty.band import COVERAGE_PERCENT
from core.sheet import sieves
from core.sheet.methods import SCALES
from exchange.presentation.labels import short_name

COLOURS = ("#0b5cad", "#d55e00", "#00875f", "#a23b8f", "#8a6d00", "#3c9fd6", "#444444")
MARKERS = ("o", "s", "^", "D", "v", "P")
MOST_NAMED = 12
_BANDS = {
    "USCS": (("Clay", 0.002), ("Silt", 0.075), ("Sand", 4.75), ("Gravel", 75), ("Cobbles", 1e6)),
    "ISO 14688": (("Clay", 0.002), ("Silt", 0.063), ("Sand", 2), ("Gravel", 63), ("Cobbles", 1e6)),
}
_PLAIN = FuncFormatter(lambda value, _: f"{value:g}")


@contextmanager
def house_style() -> Iterator[None]:
    style = {
        "text.parse_math": False,
        "font.family": "DejaVu Sans",
        "font.size": 8.5,
        "svg.hashsalt": "soilbench",
    }
    with matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the export says so itself
        yield


def image(figure: Figure, kind: Literal["svg", "png"]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()


def new_axes(width: float, height: float) -> tuple[Figure, Axes]:
    figure = Figure((width, height), layout="constrained")
    return figure, figure.add_subplot()


def legend(axes: Axes, handles: Sequence[object], labels: Sequence[str], place: str) -> None:
    axes.legend(handles, labels, loc=place, fontsize=7.5, framealpha=0.9)  # type: ignore[call-overload,unused-ignore]


def grading_chart(results: Sequence[Result]) -> Figure:
    figure, axes = new_axes(7.4, 4.3)
    points = [point for result in results for point in result.points]
    sizes, percents = [p.diameter_mm for p in points], [p.percent_finer for p in points]
    low, high = (
        min([0.001, *(0.8 * size for size in sizes)]),
        max([100, *(1.25 * size for size in sizes)]),
    )
    axes.set(xscale="log", xlim=(low, high), ylim=(min([0, *percents]), max([100, *percents])))
    axes.set(xlabel="Particle size, mm", ylabel="Percent finer", yticks=range(0, 101, 10))
    axes.xaxis.set_major_formatter(_PLAIN)
    axes.grid(which="major", color="0.8", linewidth=0.6)
    axes.grid(which="minor", axis="x", color="0.92", linewidth=0.5)
    openings = sorted({p.diameter_mm for p in points if p.source == "sieve"})
    _bands(axes, "ISO 14688" if 0.063 in openings and 0.075 not in openings else "USCS", low, high)
    _sieve_names(axes, openings)
    named = _envelopes(axes, results)
    for result, colour, marker in zip(results, cycle(COLOURS), cycle(MARKERS), strict=False):
        _curve(axes, result, colour, marker)
        if len(results) <= MOST_NAMED:
            named.append(
                (Line2D([], [], color=colour, marker=marker, markersize=4), short_name(result))
            )
    if len(results) == 1:
        named += _one_sample(axes, results[0], low)
    if named:
        is_fine = sum((result.curve.bounds(0.075)[0]) > 45 for result in results) > len(results) / 2
        legend(axes, *zip(*named, strict=True), "lower right" if is_fine else "upper left")  # type: ignore[call-arg,arg-type,unused-ignore]
    return figure


def _curve(axes: Axes, result: Result, colour: str, marker: str) -> None:
    line = result.curve.points
    sizes = [point.diameter_mm for point in line]
    if result.curve.interpolation == "linear":  # straight in size is bent on this axis
        sizes = [a + (b - a) * n / 8 for a, b in pairwise(sizes) for n in range(8)] + sizes[-1:]
    axes.plot(
        sizes,
        [result.percent_finer(size) or 0 for size in sizes],
        color=colour,
        linewidth=1.4,
        clip_on=False,
    )
    for sieved in (True,) if result.is_trace else (True, False):
        shown = [point[:2] for point in result.points if (point.source == "sieve") == sieved]
        face = colour if sieved else "white"
        axes.plot(
            *zip(*shown, strict=True),
            linestyle="",
            marker=marker,
            markersize=4,
            color=colour,
            markerfacecolor=face,
            clip_on=False,
        )


def _one_sample(axes: Axes, result: Result, low: float) -> list[tuple[object, str]]:
    for percent in (10, 30, 60):
        if size := result.d(percent):
            axes.plot(
                [low, size, size], [percent, percent, 0], color="0.35", linewidth=0.7, linestyle=":"
            )
            axes.annotate(
                f"D{percent} {figures(size)}",
                (size, percent),
                (5, -9),
                textcoords="offset points",
                fontsize=7.5,
            )
    settled = any(point.source in ("hydrometer", "pipette") for point in result.points)
    hollow = Line2D(
        [], [], color=COLOURS[0], marker="o", markersize=4, markerfacecolor="white", linestyle=""
    )
    return ([(hollow, "Sedimentation")] if settled and not result.is_trace else []) + _outlook(
        axes, result
    )


def _outlook(axes: Axes, result: Result) -> list[tuple[object, str]]:
    named: list[tuple[object, str]] = []
    if result.uncertainty:
        low, high = (edge.points for edge in result.uncertainty.band.edges())
        least, most = ([point.percent_finer for point in edge] for edge in (low, high))
        band = axes.fill_between(
            [p.diameter_mm for p in low], least, most, color=COLOURS[0], alpha=0.2, linewidth=0
        )
        named.append((band, f"{COVERAGE_PERCENT} % band"))
    if result.trace_curve and not result.is_trace:
        (line,) = axes.plot(
            *zip(*(p[:2] for p in result.trace_curve), strict=True), color=COLOURS[1], linewidth=0.8
        )
        named.append((line, "Continuous trace"))
    if f := result.clay_forecast:
        reach = [[f.percent - f.low], [f.high - f.percent]]
        mark = axes.errorbar(CLAY_MM, f.percent, reach, fmt="x", color=COLOURS[3], capsize=3)
        named.append((mark, f"Clay FORECAST, {f.percent:.1f} % (not measured)"))
    return named


def _bands(axes: Axes, system: str, low: float, high: float) -> None:
    start = low
    for name, end in _BANDS[system]:
        end = min(end, high)
        if end > 1.6 * start:
            axes.annotate(
                name,
                ((start * end) ** 0.5, 0),
                (0, -27),
                xycoords=axes.get_xaxis_transform(),
                textcoords="offset points",
                ha="center",
                weight="bold",
            )
        if end < high:
            axes.axvline(end, color="0.45", linewidth=0.8, linestyle="--")
            axes.annotate(
                "|",
                (end, 0),
                (0, -27),
                xycoords=axes.get_xaxis_transform(),
                textcoords="offset points",
                ha="center",
            )
        start = end
    axes.set_xlabel(f"Particle size, mm ({system} bands)", labelpad=19)


def _sieve_names(axes: Axes, openings: list[float]) -> None:
    names = sieves.astm_names(openings) or [sieves.metric_name(size) for size in openings]
    ticks: dict[float, str] = {}
    for size, name in zip(openings, names, strict=True):
        if size >= 1.24 * max(ticks, default=0):  # closer labels would overlap
            ticks[size] = name
    top = axes.secondary_xaxis("top")
    top.set_ticks(list(ticks), list(ticks.values()), rotation=90, fontsize=6.5)
    top.minorticks_off()


def _envelopes(axes: Axes, results: Sequence[Result]) -> list[tuple[object, str]]:
    specifications = {spec.name: spec for result in results if (spec := result.sheet.specification)}
    named: list[tuple[object, str]] = []
    for name, specification in list(specifications.items())[:3]:
        sizes, least, most = zip(*specification.limits, strict=True)
        band = axes.fill_between(sizes, least, most, color="0.5", alpha=0.18, linewidth=0)
        axes.vlines(sizes, least, most, color="0.4", linewidth=1)
        named.append((band, name[:40]))
    return named


def night_chart(result: Result) -> Figure:
    section = result.sheet.hydrometer
    if (
        not section
        or not result.sedimentation
        or not any(row.elapsed_min for row in result.sedimentation.rows)
    ):
        raise InputError(f"{result.sheet.sample.id} has no hydrometer readings to chart.")
    figure = Figure((7.4, 3.1), layout="constrained")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    for axes, field, label in (
        (upper, "reading", f"Reading, {SCALES[section.scale_name].unit}"),
        (lower, "temperature_c", "°C"),
    ):
        trace, rows = (
            [
                (one.elapsed_min, getattr(one, field))
                for one in series
                if one.elapsed_min and getattr(one, field) is not None
            ]
            for series in (result.record.trace, result.sedimentation.rows)
        )
        # Dots, so that a gap stays a gap.
        axes.plot(
            *zip(*trace, strict=True),
            marker=".",
            linestyle="",
            color=COLOURS[0],
            markersize=1.2,
            rasterized=True,
        )
        axes.plot(
            *zip(*rows, strict=True), marker="o", linestyle="", color=COLOURS[1], markersize=3.5
        )
        axes.set(xscale="log", ylabel=label)
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.grid(color="0.85", linewidth=0.5)
    lower.xaxis.set_major_formatter(_PLAIN)
    lower.xaxis.set_minor_formatter(FuncFormatter(lambda *_: ""))
    lower.set_xlabel("Minutes since time zero")
    upper.set_title(short_name(result), fontsize=8.5, loc="right")
    return figure
