"""The bench: every station at a glance, with the next thing to do on top."""

from collections.abc import Sequence

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll

from acquisition.host.clock import from_iso, local
from acquisition.recorder.status import recently_ended
from acquisition.records.next_action import NextAction
from acquisition.records.summary import summary
from acquisition.store.events import Event
from tui.bench.station_table import Place, find_places, table
from tui.sample.new_form import SampleForm
from tui.shared.page import Page
from tui.widgets.grid import Grid
from tui.widgets.line import Big, Line

_NEWS = ("sedimentation_ended", "sedimentation_resumed", "alarm_raised", "alarm_cleared")


class BenchScreen(Page[None]):
    heading = "soilbench"
    HELP = """Each line is a station, or a sample that is still in hand. The space bar goes to whatever
    needs you next. Tests go on when this screen is closed."""
    BINDINGS = [
        Binding("n", "new", "New sample"),
        Binding("space", "app.next", "Next"),
        Binding("h", "app.history", "History"),
        Binding("i", "app.instruments", "Instruments"),
        Binding("d", "app.toggle_dark", "Dark", show=False, tooltip="Light or dark"),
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
        self._stale, self._bench = True, self.bench_app.bench
        yield Horizontal(self.countdown, Vertical(self.next, self.after), classes="headline")
        yield self.grid
        yield VerticalScroll(self.news, id="news-box")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "new" or not self.bench_app.window.read_only

    def on_screen_resume(self) -> None:
        self._stale = True

    def update_view(self, events: Sequence[Event]) -> None:
        app = self.bench_app
        if (
            self._stale
            or self._bench is not app.bench
            or any("sheet" in e.data or e.kind in _NEWS for e in events)
        ):
            self._stale, self._bench = False, app.bench
            self._places = find_places(app.window, app.bench)
            self.news.show(self._news())
        self.grid.show(*table(self._places, app.window, self.size.width))
        self._show_next(app.duties)

    def _news(self) -> str:
        """Open alarms, then the account of each test that has ended lately or had trouble."""
        window = self.bench_app.window
        lines = [f"! ALARM {local(from_iso(a.at))}  {a.message}" for a in self.bench_app.alarms]
        troubled = [state for state in window.cylinders() if state.incidents]
        for state in (*map(window.brief, recently_ended(window, 12)), *troubled[:12]):
            first, *more = summary(state)
            station = state.setup.station_name if state.setup else ""
            lines += [
                f"{state.sheet.sample.id}, station {station}: {first}",
                *(f"    {line}" for line in more),
            ]
        return "\n".join(lines)

    def _show_next(self, duties: list[NextAction]) -> None:
        self.countdown.show(duties[0].countdown if duties else "")
        if not duties:
            self.next.show(
                f"Cylinders settling: {len(self.bench_app.window.cylinders())}."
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

    @on(Grid.Chosen)
    def _open(self) -> None:
        place = self._places[self.grid.cursor_row]
        if place.test_id:
            self.bench_app.open_test(place.test_id)
        elif not self.bench_app.window.read_only:
            self.action_new(place.station)

    @work()
    async def action_new(self, station: str | None = None) -> None:
        if test_id := await self.app.push_screen_wait(SampleForm()):
            self.bench_app.open_test(test_id, "cylinder" if station else "sieving", station)
