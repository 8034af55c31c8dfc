"""Readings or temperatures against time."""

import math
from collections.abc import Sequence

from textual_plot import HiResMode

from tui.widgets.plot import Plot

Series = Sequence[tuple[float, float]]  # (minutes, value)


class TimePlot(Plot):
    """A probe's trace as fine dots, and the scheduled readings as large ones, by log time."""

    left_margin = 8

    def __init__(self) -> None:
        super().__init__()
        self._caption_text = ""
        self._trace: Series = ()
        self._readings: Series = ()
        self._least_span = 1.0

    def show(self, caption: str, trace: Series, readings: Series, least_span: float) -> None:
        """The y axis covers at least `least_span`, so that noise does not look like a trend."""
        self._caption_text = caption
        self._trace = trace
        self._readings = readings
        self._least_span = least_span
        self.draw()

    def draw(self) -> None:
        if not self.size.width:
            return
        self.caption.show(self._caption_text)
        self.canvas.clear()
        points = [*self._trace, *self._readings]
        self.canvas.visible = bool(points)
        if not points:
            return
        self._set_axes(points)
        if self._trace:
            self.canvas.scatter(
                _log_times(self._trace),
                _values(self._trace),
                marker_style=self.colour("primary"),
                hires_mode=HiResMode.BRAILLE,
            )
        self.canvas.scatter(
            _log_times(self._readings), _values(self._readings), "●", self.colour("accent")
        )

    def _set_axes(self, points: Series) -> None:
        log_times = _log_times(points)
        self.set_decades(min(-1.0, *log_times) - 0.1, max(1.0, *log_times) + 0.3)
        lowest = min(_values(points))
        highest = max(_values(points))
        padding = max(self._least_span - (highest - lowest), 0.1 * self._least_span) / 2
        self.canvas.set_ylimits(lowest - padding, highest + padding)


def _log_times(series: Series) -> list[float]:
    return [math.log10(minutes) for minutes, _ in series]


def _values(series: Series) -> list[float]:
    return [value for _, value in series]
