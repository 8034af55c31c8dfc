"""The bench: every station at a glance, with the next thing to do on top."""

from collections.abc import Sequence
from typing import NamedTuple

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import DataTable

from acquisition.clock import duration
from acquisition.duties import Duty, duty
from acquisition.events import Event
from acquisition.log import Summary
from acquisition.narration import reading_text
from acquisition.state import State
from core.numbers import MISSING, fixed
from tui.screens.base import Page
from tui.screens.history import HistoryScreen
from tui.screens.sample import SampleForm
from tui.widgets.grid import Grid, clipped
from tui.widgets.line import Big, Line

RECENT = 200  # tests looked at for what is still in hand, or last stood at a station
_HEADINGS = ("Stn", "Sample", "Elapsed", "Next", "Last", "°C", "State")


class Place(NamedTuple):
    station: str | None
    test_id: str | None
    idle: Summary | None = None  # for a test that is not settling


class BenchScreen(Page[None]):
    heading = "soilbench"
    HELP = """Each line is a station, or a sample that is still in hand. The space bar goes to whatever
    needs you next. Tests go on when this screen is closed."""
    BINDINGS = [
        Binding("n", "new", "New sample"),
        Binding("space", "next", "Go to next"),
        Binding("h", "history", "History"),
        Binding("q", "app.leave", "Quit"),
    ]
    AUTO_FOCUS = "#stations"

    def body(self) -> ComposeResult:
        self.countdown, self.next, self.after = (
            Big("", id="countdown"),
            Line(id="next"),
            Line(id="details"),
        )
        self.grid, self.news = Grid("stations"), Line(id="news")
        self._places: list[Place] = []
        self._stale = True
        yield Horizontal(self.countdown, Vertical(self.next, self.after), classes="headline")
        yield self.grid
        yield VerticalScroll(self.news, id="news-box", can_focus=False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "new" or not self.bench_app.window.read_only

    def on_screen_resume(self) -> None:
        self._stale = True

    def update_view(self, events: Sequence[Event]) -> None:
        if self._stale or any("sheet" in e.data or e.kind == "sedimentation_ended" for e in events):
            self._stale = False
            self._places = self._find_places()
        self.grid.show(_HEADINGS, [self._row(place) for place in self._places])
        self._show_next(self.bench_app.duties())

    def _find_places(self) -> list[Place]:
        window = self.bench_app.window
        recent = window.log.summaries(limit=RECENT)
        at: dict[str, Place] = {name: Place(name, None) for name in self.bench_app.bench.stations}
        for test in sorted(recent, key=lambda test: test.started_at or ""):
            if test.station in at and test.ended_at:
                at[test.station] = Place(test.station, test.test_id, test)
        elsewhere = []
        for state in map(window.state, window.settling):
            place = Place(name := state.setup.station_name if state.setup else "", state.test_id)
            if name in at and (at[name].idle or not at[name].test_id) and not state.imported:
                at[name] = place
            elif not state.imported:
                elsewhere.append(place)
        in_hand = [Place(None, test.test_id, test) for test in recent if test.status == "open"]
        return [*at.values(), *elsewhere, *in_hand]

    def _row(self, place: Place) -> tuple[str, ...]:
        window, room = self.bench_app.window, max(14, min(40, self.size.width - 66))
        station = clipped(place.station or MISSING, 3 if self.size.width < 120 else 16)
        if place.test_id is None:
            return (station, "", "", "", "", "", "free")
        if place.idle:
            word = {"open": "in hand", "complete": "✓ done; free"}.get(
                place.idle.status, "aborted; free"
            )
            return (station, clipped(place.idle.sample_id, room), "", "", "", "", word)
        state = window.state(place.test_id)
        sample, elapsed_s = clipped(state.sheet.sample.id, room), window.elapsed_s(state)
        due = duty(state, elapsed_s)
        if not window.is_recording(state) or due is None:
            return (
                station,
                sample,
                duration(elapsed_s or 0),
                MISSING,
                MISSING,
                MISSING,
                "✗ interrupted",
            )
        return (
            station,
            sample,
            duration(elapsed_s or 0),
            due.countdown,
            *_latest(state),
            _health(state, due),
        )

    def _show_next(self, duties: list[Duty]) -> None:
        self.countdown.show(duties[0].countdown if duties else "")
        if not duties:
            self.next.show(
                "No cylinder is running."
                if self.bench_app.window.read_only
                else "Press N to enter a sample."
            )
            self.after.show("")
            return
        first = duties[0]
        assert first.state.setup
        where = f"Station {first.state.setup.station_name}, {first.state.sheet.sample.id}"
        self.next.show(
            first.text if first.by_hand else f"Nothing to do by hand. {first.text}", first.tone
        )
        self.after.show(where + ("\nPress SPACE to go there." if first.by_hand else ""))

    @on(DataTable.RowSelected)
    def _open(self) -> None:
        place = self._places[self.grid.cursor_row]
        if place.test_id:
            self.bench_app.open_test(place.test_id)
        elif not self.bench_app.window.read_only:
            self.action_new(place.station)

    def action_next(self) -> None:
        if duties := self.bench_app.duties():
            self.bench_app.open_test(duties[0].state.test_id)

    @work()
    async def action_new(self, station: str | None = None) -> None:
        if test_id := await self.app.push_screen_wait(SampleForm()):
            self.bench_app.open_test(test_id, "cylinder" if station else "sieving", station)

    def action_history(self) -> None:
        self.app.push_screen(HistoryScreen())


def _latest(state: State) -> tuple[str, str]:
    """The last reading and temperature. Those of a lost instrument are not shown."""
    assert state.setup
    taken = [state.observation(e) for e in list(state.outcomes.values())[-1:]]
    seen = sorted([*state.trace[-3:], *taken], key=lambda one: -(one.elapsed_min or 0))
    reading = next((one.reading for one in seen if one.reading is not None), None)
    warmth = next((one.temperature_c for one in seen if one.temperature_c is not None), None)
    station = state.setup.station
    return (
        MISSING
        if reading is None or station.hydrometer in state.lost
        else reading_text(state, reading).split()[0],
        fixed(None if station.thermometer in state.lost else warmth),
    )


def _health(state: State, due: Duty) -> str:
    if state.lost:
        return f"✗ lost {next(iter(state.lost))}"
    if due.phase != "wait":
        return f"▶ {due.phase.upper()} NOW"
    missed = sum(event.kind == "reading_missed" for event in state.outcomes.values())
    return f"! {missed} missed" if missed else "● running"
