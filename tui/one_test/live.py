"""One test, in three panes. The replay screen is this screen with another source."""

import asyncio
from collections.abc import Iterable, Sequence

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container
from textual.widgets import Static

from acquisition.records.results import result_of
from acquisition.store.events import Event
from acquisition.store.request_queue import Json
from core.result.analysis import Result
from tui.cylinder.pane import CylinderPane
from tui.results.pane import ResultsPane
from tui.shared.page import Page
from tui.shared.pane import PaneName, View
from tui.weighing.pane import SievingPane


class Tabs(Static):
    def __init__(self, names: Iterable[str]) -> None:
        super().__init__(id="tabs")
        self._names = list(names)

    def show(self, current: str) -> None:
        tabs = (
            f"[@click=screen.pane('{name}')]{'[b reverse]' if name == current else '[none]'}"
            f"  {name[0].upper()}  {name.title()}  [/][/]"
            for name in self._names
        )
        self.update(" ".join(tabs), layout=False)


class PanedPage(Page[None]):
    AUTO_FOCUS = ""
    BINDINGS = [
        Binding("s", "pane('sieving')", "Sieving", show=False, tooltip="Sieving"),
        Binding("c", "pane('cylinder')", "Cylinder", show=False, tooltip="Cylinder"),
        Binding("r", "pane('results')", "Results", show=False, tooltip="Results"),
    ]

    def __init__(self, pane: PaneName) -> None:
        super().__init__()
        self.pane_name = pane
        self._ready: PaneName | None = None
        self.sieving, self.cylinder, self.results = SievingPane(), CylinderPane(), ResultsPane()
        self._panes: dict[PaneName, SievingPane | CylinderPane | ResultsPane] = {
            "sieving": self.sieving,
            "cylinder": self.cylinder,
            "results": self.results,
        }

    def body(self) -> ComposeResult:
        self.tabs = Tabs(self._panes)
        yield from (self.tabs, Container(id="panes"))

    def on_mount(self) -> None:
        self.action_pane(self.pane_name)

    def view(self) -> View:
        raise NotImplementedError

    def draw(self) -> None:
        view = self.view()
        sample = view.state.sheet.sample
        names = [
            sample.id,
            sample.project,
            view.result.record.status,
            "simulated" * view.state.simulated,
        ]
        self.title_line.show(" · ".join(filter(None, names)))
        if self._ready == self.pane_name:
            self._panes[self.pane_name].show(view)

    def action_pane(self, name: PaneName) -> None:
        """A pane is built when it is first wanted."""
        if self._ready:
            self._panes[self._ready].leave()
        self.pane_name, self._ready = name, None
        self.tabs.show(name)
        for key, pane in self._panes.items():
            pane.display = key == name
        self.call_after_refresh(self._fill, name)  # so that the key is answered first

    async def _fill(self, name: PaneName) -> None:
        if name != self.pane_name:
            return
        if not self._panes[name].is_attached:
            await self.query_one("#panes").mount(self._panes[name])
        self._ready = name
        self.draw()
        self._panes[name].take_focus()

    def help_text(self) -> str:
        return self._panes[self.pane_name].HELP or ""


class SpecimenScreen(PanedPage):
    BINDINGS = [Binding("escape", "dismiss", "Back")]
    TRACE_REDRAW_S = 1.0

    def __init__(self, test_id: str, pane: PaneName, station: str | None = None) -> None:
        super().__init__(pane)
        self.test_id, self.cylinder.station = test_id, station
        self._result: Result | None = None
        self._made = (0, 0, False, 0.0)  # from so many events and trace points, while recording, at

    def view(self) -> View:
        app = self.bench_app
        state = app.window.state(self.test_id)
        recording = app.window.is_recording(state)
        now, traced = app.uptime_s, len(state.trace)
        count, made_traced, made_recording, made_at = self._made
        stale = traced != made_traced and now - made_at > self.TRACE_REDRAW_S
        if not self._result or (count, made_recording) != (state.revision, recording):
            self._result = result_of(state, recording)
            self._made = (state.revision, traced, recording, now)
        elif stale:
            self._made = (state.revision, traced, recording, now)
            self._refit(result_of(state, recording), self._made)
        editable = not app.window.read_only and not state.imported
        return View(state, self._result, app.window.elapsed_s(state), recording, editable)

    @work(exclusive=True)
    async def _refit(self, result: Result, made: tuple[int, int, bool, float]) -> None:
        """A longer trace is not urgent, so keys and countdowns do not wait for its fit."""
        await asyncio.to_thread(result.work_out)
        if made == self._made:
            self._result = result

    def update_view(self, events: Sequence[Event]) -> None:
        if self._ready:
            self.draw()

    @property
    def cylinder_in_view(self) -> str | None:
        return self.test_id if self.pane_name == "cylinder" else None

    def watch_list(self) -> dict[str, Json | None]:
        balance = self.bench_app.bench.sieving_balance
        return (
            {balance: None}
            if balance and self.pane_name == "sieving" and self.sieving.weighing
            else {}
        )

    def on_screen_suspend(self) -> None:
        self.sieving.leave()

    def on_sieving_pane_finished(self) -> None:
        self.action_pane("results")
