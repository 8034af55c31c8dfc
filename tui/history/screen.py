"""Stored tests: search, open, replay and compare."""

import asyncio
from collections.abc import Sequence

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input

from acquisition.host.clock import from_iso, local
from acquisition.records.listing import listed_tests
from acquisition.records.results import result_of
from acquisition.store.event_log import EventLog, ListedTest
from acquisition.store.events import Event
from core.result.analysis import Result
from tui.files.export_form import ImportForm
from tui.shared.page import Page
from tui.widgets.grid import Grid, clipped
from tui.widgets.line import Line
from tui.widgets.plots import MARKERS, CurvePlot

SHOWN = 100


class OverlayScreen(Page[None]):
    heading = "Curves compared"
    HELP = "Each sample has its own marker, named above the plot."
    BINDINGS = [Binding("escape", "dismiss", "Back")]

    def __init__(self, results: Sequence[Result]) -> None:
        super().__init__()
        self.plot = CurvePlot()
        self.plot.results = results

    def body(self) -> ComposeResult:
        yield self.plot


class HistoryScreen(Page[None]):
    heading = "History"
    HELP = """Press / and type any words of a sample, project, location, status or date (2026-03).
    Mark several samples with the space bar to compare their curves."""
    AUTO_FOCUS = "#found"
    BINDINGS = [
        Binding("slash", "search", "Search"),
        Binding("space", "mark", "Mark"),
        Binding("c", "compare", "Compare"),
        Binding("v", "replay", "Replay"),
        Binding("o", "import", "Import"),
        Binding("down", "list", show=False),
        Binding("escape", "dismiss", "Back"),
    ]

    def body(self) -> ComposeResult:
        self.search = Input(placeholder="/  sample, project or date", id="search", compact=True)
        self.search.cursor_blink = False
        self.grid, self.count = Grid("found"), Line(id="count")
        self._found: list[ListedTest] = []
        self.marked: list[str] = []
        self._stale = True
        yield from (self.search, self.grid, self.count)

    def update_view(self, events: Sequence[Event]) -> None:
        if self._stale or any("sheet" in e.data or e.kind == "sedimentation_ended" for e in events):
            self._stale = False
            self._look_up()

    def on_screen_resume(self) -> None:
        self._stale = True

    def on_input_changed(self) -> None:
        self._stale = True

    @work(exclusive=True)
    async def _look_up(self) -> None:
        """On a thread and a connection of its own: a search reads every test."""
        db, words = self.bench_app.window.db, self.search.value

        def search() -> list[ListedTest]:
            with EventLog(db) as log:
                return listed_tests(log, words, SHOWN)

        self._found = await asyncio.to_thread(search)
        self._draw()

    def _draw(self) -> None:
        room = max(14, (self.size.width - 50) // 2)
        rows = [
            (
                "✓" if test.test_id in self.marked else " ",
                local(from_iso(test.started_at or test.created_at), "%Y-%m-%d"),
                clipped(test.sample_id, room + 4),
                clipped(test.project or "", room - 2),
                test.status,
                test.test_id,
            )
            for test in self._found
        ]
        self.grid.show(("", "Date", "Sample", "Project", "Status", "Test"), rows)
        many = len(rows) == SHOWN
        self.count.show(
            f"The newest {SHOWN}; search for older ones." if many else f"{len(rows)} found."
        )

    @property
    def chosen(self) -> str | None:
        return self._found[self.grid.cursor_row].test_id if self._found else None

    def on_input_submitted(self) -> None:
        self.grid.focus()

    @on(Grid.Chosen)
    def _open(self) -> None:
        if self.chosen:
            self.bench_app.open_test(self.chosen)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "import" or not self.bench_app.window.read_only

    def action_import(self) -> None:
        self.app.push_screen(ImportForm())

    def action_search(self) -> None:
        self.set_focus(self.search)

    def action_list(self) -> None:
        self.set_focus(self.grid)

    def action_mark(self) -> None:
        if self.chosen in self.marked:
            self.marked.remove(self.chosen)
        elif self.chosen:
            self.marked.append(self.chosen)
        self._draw()
        self.grid.nudge(1)

    def action_compare(self) -> None:
        if not 2 <= len(self.marked) <= len(MARKERS):
            self.bench_app.complain(f"Mark 2 to {len(MARKERS)} samples with the space bar first.")
            return
        results = [result_of(self.bench_app.window.state(test_id)) for test_id in self.marked]
        self.app.push_screen(OverlayScreen(results))

    def action_replay(self) -> None:
        if self.chosen:
            self.bench_app.replay(self.chosen)
