"""The semi-log grading curve, and values against time."""

import math
from collections.abc import Sequence
from itertools import pairwise

from textual.app import ComposeResult
from textual.color import Color
from textual.containers import Vertical
from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from core.base.numbers import figures
from core.grading.fractions import CLAY_MM
from core.result.analysis import Result
from tui.widgets.line import Line

_BANDS = (("clay", 0.002), ("silt", 0.075), ("sand", 4.75), ("gravel", 75.0), ("cobbles", 1e9))
MARKERS = "●■▲✚○□△"
_COLOURS = ("primary", "accent", "success", "error", "warning", "secondary", "foreground")


class _Powers(NumericAxisFormatter):
    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [f"{10**tick:g}" for tick in ticks]


class Plot(Vertical):
    """A caption, and a plot with logarithmic x whose margins suit a small terminal."""

    margin = 5

    def compose(self) -> ComposeResult:
        self.caption = Line(classes="caption")
        self.canvas = PlotWidget(allow_pan_and_zoom=False)
        self.canvas.can_focus = False
        self.below = Line(classes="below")
        yield from (self.caption, self.canvas, self.below)

    def on_mount(self) -> None:
        self.canvas.margin_left, self.canvas.margin_top, self.canvas.margin_bottom = (
            self.margin,
            0,
            1,
        )
        self.canvas.set_x_formatter(_Powers())
        self.app.theme_changed_signal.subscribe(self, lambda _: self.draw())

    def on_resize(self) -> None:
        self.draw()

    def draw(self) -> None:
        raise NotImplementedError

    def colour(self, name: str) -> str:
        return Color.parse(self.app.theme_variables[name]).hex6

    def decades(self, low: float, high: float) -> None:
        self.canvas.set_xlimits(low, high)
        every = 1 if self.size.width > 7 * (high - low) + self.margin else 2
        self.canvas.set_xticks(list(range(math.ceil(low), math.floor(high) + 1, every)))


class CurvePlot(Plot):
    results: Sequence[Result] = ()

    def show(self, *results: Result) -> None:
        if list(results) != list(self.results):
            self.results = results
            self.draw()

    def draw(self) -> None:
        if not self.size.width:
            return
        canvas = self.canvas
        canvas.clear()
        curves = [_points(result) for result in self.results]
        xs = [x for curve in curves for x, _ in curve]
        ys = [y for curve in curves for _, y in curve]
        low, high = min([-3.2, *(x - 0.1 for x in xs)]), max([1.3, *(x + 0.1 for x in xs)])
        self.decades(low, high)
        canvas.set_ylimits(min([0, *ys]) - 0.01, max([100, *ys]) + 0.01)
        canvas.set_yticks(range(0, 101, 20 if self.size.height > 14 else 50))
        for _, size in _BANDS:
            if low < (x := math.log10(size)) < high:
                canvas.scatter(
                    [x] * 51,
                    range(0, 101, 2),
                    "┊",
                    self.colour(
                        "surface-lighten-3" if self.app.current_theme.dark else "surface-darken-3"
                    ),
                )
        if len(self.results) == 1:
            self._draw_outlook(self.results[0])
        for number, curve in enumerate(curves):
            if curve:
                colour = self.colour(_COLOURS[number % len(_COLOURS)])
                x_values, y_values = zip(*curve, strict=True)
                canvas.plot(x_values, y_values, colour, HiResMode.BRAILLE)
                # A marker fills a whole cell, which in a low plot would make the curve look ragged.
                if len(curves) > 1 or len(curve) < 3 or self.size.height > 30:
                    canvas.scatter(x_values, y_values, MARKERS[number % len(MARKERS)], colour)
        self.caption.show(self._mark_sizes())
        self.below.show(self._band_names(low, high))

    def _draw_outlook(self, result: Result) -> None:
        """Under the curve of record, which wins where they share a cell."""
        lines = [([point[:2] for point in result.trace_curve], "success")]
        if result.uncertainty:
            low, high = (edge.points for edge in result.uncertainty.band.edges())
            # Edges within a row of each other would only blur the curve.
            if max(b[1] - a[1] for a, b in zip(low, high, strict=True)) > 150 / max(
                1, self.size.height
            ):
                lines += [([point[:2] for point in edge], "secondary") for edge in (low, high)]
        for points, colour in reversed(lines):
            if len(points) > 1:
                sizes, percents = zip(*points, strict=True)
                self.canvas.plot(
                    list(map(math.log10, sizes)), percents, self.colour(colour), HiResMode.BRAILLE
                )
        if forecast := result.clay_forecast:
            self.canvas.scatter(
                [math.log10(CLAY_MM)], [forecast.percent], "?", self.colour("warning")
            )

    def _mark_sizes(self) -> str:
        if len(self.results) != 1:
            names = (result.sheet.sample.id for result in self.results)
            return "   ".join(
                f"{marker} {name}" for marker, name in zip(MARKERS, names, strict=False)
            )
        result, marked = self.results[0], []
        if result.sedimentation and result.specimen_percent is None:
            return "% of the specimen only, by size in mm"
        for percent in (10, 30, 60):
            if size := result.d(percent):
                self.canvas.scatter([math.log10(size)], [percent], "◆", self.colour("accent"))
                marked.append(f"◆ D{percent} {figures(size)}")
        return "  ".join(
            [
                "% finer by size in mm",
                *(["? forecast"] if result.clay_forecast else []),
                *(marked if self.size.width > 66 else []),
            ]
        )

    def _band_names(self, low: float, high: float) -> str:
        width = self.size.width - self.margin - 2
        edges = [low, *(min(max(math.log10(size), low), high) for _, size in _BANDS)]
        columns = [round((edge - low) / (high - low) * width) for edge in edges]
        spans = [b - a for a, b in pairwise(columns)]
        cells = [
            (name if span > len(name) else "").center(span - 1) + "│"
            for (name, _), span in zip(_BANDS, spans, strict=True)
            if span > 0
        ]
        return " " * (self.margin + 2) + "".join(cells).removesuffix("│")


def _points(result: Result) -> list[tuple[float, float]]:
    """Until the sample is sieved, a sedimentation specimen can only be drawn on its own basis."""
    if result.sedimentation and result.specimen_percent is None:
        rows = [row for row in result.sedimentation.rows if row.counts]
        return [(math.log10(row.diameter_mm or 1), row.percent_of_specimen or 0) for row in rows]
    return [(math.log10(point.diameter_mm), point.percent_finer) for point in result.points]


Series = Sequence[tuple[float, float]]  # (minutes, value)


class TimePlot(Plot):
    margin = 8
    _data: tuple[str, Series, Series, float] = ("", (), (), 1.0)

    def show(self, caption: str, trace: Series, readings: Series, least_span: float) -> None:
        self._data = (caption, trace, readings, least_span)
        self.draw()

    def draw(self) -> None:
        caption, trace, readings, least_span = self._data
        if not self.size.width:
            return
        self.caption.show(caption)
        self.canvas.clear()
        every = [*trace, *readings]
        self.canvas.visible = bool(every)
        if not every:
            return
        times, values = [math.log10(t) for t, _ in every], [value for _, value in every]
        self.decades(min(-1.0, min(times)) - 0.1, max(1.0, max(times)) + 0.3)
        pad = max(least_span - (max(values) - min(values)), 0.1 * least_span) / 2
        self.canvas.set_ylimits(min(values) - pad, max(values) + pad)
        if count := len(trace):
            self.canvas.scatter(
                times[:count],
                values[:count],
                marker_style=self.colour("primary"),
                hires_mode=HiResMode.BRAILLE,
            )
        self.canvas.scatter(times[count:], values[count:], "●", self.colour("accent"))
