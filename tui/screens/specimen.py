"""One test, in three panes. The replay screen is this screen with another source."""

from collections.abc import Sequence
from typing import Literal

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widgets import Button

from acquisition.events import Event
from acquisition.mailbox import Json
from acquisition.results import result_of
from acquisition.state import State
from core.analysis import Result
from tui.panes.cylinder import CylinderPane
from tui.panes.results import ResultsPane
from tui.panes.sieving import SievingPane
from tui.screens.base import Page
from tui.view import View

PaneName = Literal["sieving", "cylinder", "results"]


def natural_pane(state: State) -> PaneName:
    if state.settling:
        return "cylinder"
    return (
        "sieving"
        if state.status(False) == "open" or (state.plan and not state.sieved)
        else "results"
    )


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
        self.sieving, self.cylinder, self.results = SievingPane(), CylinderPane(), ResultsPane()
        self._panes: dict[PaneName, SievingPane | CylinderPane | ResultsPane] = {
            "sieving": self.sieving,
            "cylinder": self.cylinder,
            "results": self.results,
        }

    def body(self) -> ComposeResult:
        with Horizontal(id="tabs"):
            for name in self._panes:
                tab = Button(
                    f"{name[0].upper()}  {name.title()}", name=name, compact=True, classes="tab"
                )
                tab.can_focus = False
                yield tab
        yield from self._panes.values()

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
        self._panes[self.pane_name].show(view)

    @on(Button.Pressed, ".tab")
    def _tab_pressed(self, event: Button.Pressed) -> None:
        self.action_pane(next(name for name in self._panes if name == event.button.name))

    def action_pane(self, name: PaneName) -> None:
        self._panes[self.pane_name].leave()
        self.pane_name = name
        for tab in self.query(".tab").results(Button):
            tab.set_class(tab.name == name, "current")
        for key, pane in self._panes.items():
            pane.display = key == name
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
        if not self._result or stale or (count, made_recording) != (state.revision, recording):
            self._result, self._made = (
                result_of(state, recording),
                (state.revision, traced, recording, now),
            )
        editable = not app.window.read_only and not state.imported
        return View(state, self._result, app.window.elapsed_s(state), recording, editable)

    def update_view(self, events: Sequence[Event]) -> None:
        self.draw()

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
