"""One cylinder: the countdown, readings by eye, the table and the plots."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from acquisition.host.clock import Moment, duration
from acquisition.records.next_action import next_action
from core.base.errors import InputError
from core.base.numbers import figures, fixed
from core.sedimentation.readings import Observation, Row, thinned
from core.sheet.methods import SCALES
from exchange.presentation.outlook_tables import forecast_words
from exchange.presentation.table import minutes
from tui.cylinder.dishes_form import ResidueForm
from tui.cylinder.shake import ShakeScreen
from tui.cylinder.specimen_form import CylinderForm
from tui.shared.dialogs import Confirm
from tui.shared.pane import View
from tui.widgets.grid import Grid
from tui.widgets.inputs import NumberInput
from tui.widgets.line import Big, Line
from tui.widgets.plots import CurvePlot, TimePlot

if TYPE_CHECKING:
    from tui.app.bench_app import BenchApp

PLOTTED_POINTS = 300


class CylinderPane(Vertical, can_focus=True):
    HELP = """The recorder takes the readings, whether or not this screen is open.

    With a glass hydrometer, a bell rings 30 s ahead. Type the reading and press Enter; it is timed
    from your first keystroke. With a pipette, press the space bar as you draw.

    Net is the reading less the blank at its temperature."""
    BINDINGS = [
        Binding("space,enter", "start", "Start a cylinder", key_display="space"),
        Binding("space", "drawn", "Drawn now"),
        Binding("w", "residues", "Weigh dishes"),
        Binding("p", "next_plot", "Plot"),
        Binding("a", "abort", "Abort"),
        Binding("up", "nudge(-1)", show=False),
        Binding("down", "nudge(1)", show=False),
    ]

    view: View | None = None
    station: str | None = None  # the one that the user came from

    def compose(self) -> ComposeResult:
        self.countdown, self.next = Big("", id="countdown"), Line(id="next")
        self.details = Line(id="details")
        self.reading = NumberInput(placeholder="reading", id="reading")
        self.temperature = NumberInput(placeholder="°C", id="temperature")
        self.grid = Grid("readings", text_columns=0, focusable=False)
        self.plots = (CurvePlot(classes="chosen"), TimePlot(), TimePlot())
        self._was_by_eye = False
        self._first_key: tuple[int, Moment] | None = None
        with Horizontal(classes="headline"):
            yield self.countdown
            yield Vertical(
                self.next, self.details, Horizontal(self.reading, self.temperature, id="entry")
            )
        self.forecast = Line(id="forecast")
        self.forecast.display = False
        yield self.forecast
        yield Horizontal(self.grid, Vertical(*self.plots, id="plots"))

    @property
    def _bench(self) -> "BenchApp":
        return cast("BenchApp", self.app)

    @property
    def _by_hand(self) -> bool:
        view = self.view
        return bool(
            view
            and view.editable
            and view.state.settling
            and view.state.setup
            and view.state.setup.by_hand
        )

    @property
    def _by_eye(self) -> bool:
        return self._by_hand and not (
            self.view and self.view.state.setup and self.view.state.setup.draws_samples
        )

    def take_focus(self) -> None:
        (self.reading if self._by_eye else self).focus()

    def leave(self) -> None:
        pass

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        view = self.view
        if view is None:
            return False
        return {
            "start": view.editable and not view.result.sedimentation,
            "drawn": self._by_hand and not self._by_eye,
            "residues": view.editable and bool(view.state.started and view.state.sheet.pipette),
            "abort": view.editable and view.state.settling,
            "next_plot": self.screen.size.width < 120,
        }.get(action, True)

    def show(self, view: View) -> None:
        before, self.view = self.view, view
        setup = view.state.setup
        self.reading.display = self._by_eye
        self.temperature.display = self._by_eye and bool(
            setup and setup.station.thermometer == "manual"
        )
        if self._was_by_eye != self._by_eye:
            self._was_by_eye = self._by_eye
            self.take_focus()
        self._show_headline(view)
        if before is None or before.result is not view.result:
            self._show_readings(view)
            self.refresh_bindings()

    def _show_headline(self, view: View) -> None:
        state = view.state
        due = next_action(state, view.elapsed_s) if view.recording else None
        self.countdown.show(due.countdown if due else "")
        if state.lost and due:
            self.next.show(
                "✗ LOST " + " ".join(f"{n}: {why}" for n, why in state.lost.items()), "bad"
            )
        elif due:
            self.next.show(due.text, due.tone)
        elif state.started:
            self.next.show(
                f"Sedimentation is {view.result.record.status}.", "bad" if state.settling else ""
            )
        elif view.result.sedimentation:
            self.next.show("Readings from a file.")
        else:
            self.next.show(
                "No cylinder. Press SPACE to start one." if view.editable else "No cylinder."
            )
        details = []
        if state.setup and view.elapsed_s is not None:
            details = [
                f"Station {state.setup.station_name}",
                f"{duration(view.elapsed_s)} since time zero",
            ]
        if view.result.sedimentation and view.result.specimen_percent is None:
            details.append("(%) is of the specimen until it is sieved")
        self.details.show(" · ".join(details))
        words = forecast_words(view.result)
        self.forecast.display = bool(words)
        self.forecast.show(f"Clay FORECAST {words}")

    def _show_readings(self, view: View) -> None:
        result, setup = view.result, view.state.setup
        section = result.sheet.hydrometer
        unit, decimals = (
            (SCALES[section.scale_name].unit, SCALES[section.scale_name].decimals)
            if section
            else ("g", 4)
        )
        rows = result.sedimentation.rows if result.sedimentation else []
        cells = [_cells(row, decimals) for row in rows]
        if setup and not view.state.ended:
            cells += [
                (minutes(time), "", "", "", "", "", "") for time in setup.schedule_min[len(rows) :]
            ]
        grew = len(rows) != sum(bool(row[1]) for row in self.grid.shown)
        self.grid.show(("Min", unit, "°C", "Net", "mm", "Finer", "") if cells else (), cells)
        if grew:
            self.grid.move_cursor(row=len(rows) - 1)
        curve, readings, temperatures = self.plots
        curve.show(result)
        trace = thinned(result.record.trace, PLOTTED_POINTS)
        span = 2 * SCALES[section.scale_name].division if section else 0.01
        readings.show(
            f"Reading in {unit} by minutes",
            _series(trace, "reading"),
            _series(rows, "reading"),
            span,
        )
        temperatures.show(
            "°C by minutes", _series(trace, "temperature_c"), _series(rows, "temperature_c"), 1
        )

    def action_nudge(self, by: int) -> None:
        self.grid.nudge(by)

    def action_next_plot(self) -> None:
        shown = next(n for n, plot in enumerate(self.plots) if plot.has_class("chosen"))
        for number, plot in enumerate(self.plots):
            plot.set_class(number == (shown + 1) % len(self.plots), "chosen")

    @work()
    async def action_start(self) -> None:
        assert self.view
        state = self.view.state
        if not self._bench.free_stations():
            self._bench.complain("No station is free. Press I on the bench screen to add one.")
        elif prepared := await self.app.push_screen_wait(
            CylinderForm(state.sheet, state.test_id, self.station)
        ):
            await self.app.push_screen_wait(ShakeScreen(state.test_id, prepared))

    @on(Input.Changed, "#reading")
    def _typing(self, event: Input.Changed) -> None:
        """The eye read the scale just before the first key, not when Enter is reached."""
        slot = self.view.state.next_slot if self.view else None
        if not event.value or slot is None:
            self._first_key = None
        elif self._first_key is None:
            self._first_key = (slot.position, self._bench.window.clock.moment())

    @on(Input.Submitted)
    def _submitted(self, event: Input.Submitted) -> None:
        if event.input is self.reading and self.temperature.display and self.reading.value:
            self.temperature.focus()
        elif self._first_key:
            try:
                values = {
                    "reading": self.reading.number(),
                    "temperature_c": self.temperature.number(),
                }
            except InputError as error:
                self._bench.complain(str(error))
                return
            self._enter(*self._first_key, values)
            self.reading.value, self._first_key = "", None
            self.temperature.value = ""
            self.reading.focus()

    def action_residues(self) -> None:
        assert self.view
        self.app.push_screen(ResidueForm(self.view.state))

    def action_drawn(self) -> None:
        if self.view and (slot := self.view.state.next_slot):
            self._enter(slot.position, self._bench.window.clock.moment(), {})

    @work()
    async def _enter(self, position: int, at: Moment, values: dict[str, Any]) -> None:
        assert self.view
        await self._bench.ask(
            "enter", test_id=self.view.state.test_id, position=position, at=list(at), **values
        )

    @work()
    async def action_abort(self) -> None:
        assert self.view
        state = self.view.state
        question = (
            f"Abort {state.sheet.sample.id}? Its readings are kept, but no more can be taken."
        )
        if await self.app.push_screen_wait(Confirm(question, "Abort it", "Keep it running")):
            await self._bench.ask("abort", test_id=state.test_id)


def _cells(row: Row, decimals: int) -> tuple[str, ...]:
    finer = row.percent_finer
    percent = (
        fixed(finer)
        if finer is not None or row.percent_of_specimen is None
        else f"({row.percent_of_specimen:.1f})"
    )
    return (
        minutes(row.elapsed_min if row.status == "late" else row.scheduled_min or row.elapsed_min),
        fixed(row.reading, decimals),
        fixed(row.temperature_c),
        fixed(row.corrected, decimals),
        figures(row.diameter_mm, 2),
        percent,
        {"ok": "", "excluded": "out"}.get(row.status, row.status),
    )


def _series(rows: Sequence[Row | Observation], field: str) -> list[tuple[float, float]]:
    pairs = ((row.elapsed_min, getattr(row, field)) for row in rows)
    return [(time, value) for time, value in pairs if time and time > 0 and value is not None]
