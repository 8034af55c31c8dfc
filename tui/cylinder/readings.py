"""A cylinder's readings so far, as a table beside three plots."""

from collections.abc import Sequence
from typing import Literal

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from core.base.numbers import figures, fixed
from core.sedimentation.readings import Observation, Row, thinned
from core.sheet.methods import SCALES
from exchange.presentation.table import minutes
from tui.shared.pane import View
from tui.widgets.curve_plot import CurvePlot
from tui.widgets.grid import Grid
from tui.widgets.time_plot import Series, TimePlot

PLOTTED_POINTS = 300
_STATUS_WORDS = {"ok": "", "excluded": "out"}


class Readings(Horizontal):
    """The table of readings, with plots of the curve, the readings and the temperatures.

    A narrow screen has room for one plot, and `show_next_plot` turns to another.
    """

    def __init__(self) -> None:
        super().__init__()
        self.grid = Grid("readings", text_columns=0, focusable=False)
        self._curve_plot = CurvePlot(classes="chosen")
        self._reading_plot = TimePlot()
        self._temperature_plot = TimePlot()
        self._plots = (self._curve_plot, self._reading_plot, self._temperature_plot)
        self._chosen_plot = 0
        self._rows_shown = 0

    def compose(self) -> ComposeResult:
        yield self.grid
        yield Vertical(*self._plots, id="plots")

    def show_next_plot(self) -> None:
        self._chosen_plot = (self._chosen_plot + 1) % len(self._plots)
        for number, plot in enumerate(self._plots):
            plot.set_class(number == self._chosen_plot, "chosen")

    def show(self, view: View) -> None:
        result = view.result
        if result.sheet.hydrometer:
            scale = SCALES[result.sheet.hydrometer.scale_name]
            unit = scale.unit
            decimals = scale.decimals
            least_span = 2 * scale.division
        else:  # a pipette's residues
            unit = "g"
            decimals = 4
            least_span = 0.01
        rows = result.sedimentation.rows if result.sedimentation else []
        self._show_table(view, rows, unit, decimals)
        self._curve_plot.show(result)
        trace = thinned(result.record.trace, PLOTTED_POINTS)
        self._reading_plot.show(
            f"Reading in {unit} by minutes",
            _series(trace, "reading"),
            _series(rows, "reading"),
            least_span,
        )
        self._temperature_plot.show(
            "°C by minutes",
            _series(trace, "temperature_c"),
            _series(rows, "temperature_c"),
            least_span=1,
        )

    def _show_table(self, view: View, rows: Sequence[Row], unit: str, decimals: int) -> None:
        headings = ("Min", unit, "°C", "Net", "mm", "Finer", "")
        cells = [_cells(row, decimals) for row in rows]
        if cylinder := view.state.settling:
            to_come = cylinder.setup.schedule_min[len(rows) :]
            cells += [(minutes(time), "", "", "", "", "", "") for time in to_come]
        self.grid.show(headings if cells else (), cells)
        if len(rows) != self._rows_shown:
            self._rows_shown = len(rows)
            self.grid.move_cursor(len(rows) - 1)


def _cells(row: Row, decimals: int) -> tuple[str, ...]:
    return (
        minutes(_shown_time_min(row)),
        fixed(row.reading, decimals),
        fixed(row.temperature_c),
        fixed(row.corrected, decimals),
        figures(row.diameter_mm, 2),
        _percent_text(row),
        _STATUS_WORDS.get(row.status, row.status),
    )


def _shown_time_min(row: Row) -> float | None:
    if row.scheduled_min and row.status != "late":
        return row.scheduled_min
    return row.elapsed_min


def _percent_text(row: Row) -> str:
    """In brackets while it is known only as a share of the specimen."""
    if row.percent_finer is None and row.percent_of_specimen is not None:
        return f"({row.percent_of_specimen:.1f})"
    return fixed(row.percent_finer)


def _series(
    rows: Sequence[Row | Observation], field: Literal["reading", "temperature_c"]
) -> Series:
    pairs = ((row.elapsed_min, getattr(row, field)) for row in rows)
    return [(time, value) for time, value in pairs if time and time > 0 and value is not None]
