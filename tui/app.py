"""The bench application: it follows the log, and hands what is new to the screen on top."""

import time
from collections.abc import Awaitable, Callable, Mapping
from pathlib import Path
from typing import Any

from textual import work
from textual.app import App
from textual.screen import Screen

from acquisition.bench import Bench
from acquisition.clock import local
from acquisition.duties import Duty, duty
from acquisition.events import Kind
from acquisition.mailbox import Json
from acquisition.replay import Player
from acquisition.window import Window
from core.errors import SoilbenchError
from exchange.text import printable
from tui.screens.base import Page
from tui.screens.bench import BenchScreen
from tui.screens.dialogs import Confirm
from tui.screens.replay import ReplayScreen
from tui.screens.specimen import PaneName, SpecimenScreen, natural_pane

TICK_S = 0.2
PRESENCE_S = 1.5
RELAUNCH_S = 4.0


class BenchApp(App[str]):
    CSS_PATH = "soilbench.tcss"
    TITLE = "soilbench"

    def __init__(
        self, window: Window, bench: Bench, bench_path: Path | None = None, title: str = ""
    ) -> None:
        super().__init__()
        self.window, self.bench, self.bench_path = window, bench, bench_path
        self.script: Callable[[], Awaitable[None]] | None = None  # the demo's technician
        self._label = title
        self._began = time.monotonic()
        self._launched_at = self._present_at = -RELAUNCH_S
        self._had_recorder = False
        self._rung: dict[str, tuple[int, str]] = {}

    @property
    def uptime_s(self) -> float:
        return time.monotonic() - self._began

    def get_default_screen(self) -> Screen[None]:
        return BenchScreen()

    def on_mount(self) -> None:
        self._ticker = self.set_interval(TICK_S, self.tick)
        self.call_after_refresh(self.tick)
        if self.script:
            self.run_worker(self.script())

    async def on_unmount(self) -> None:
        self._ticker.stop()
        await self.window.close()

    def tick(self) -> None:
        if not self.is_running or self._exit:
            return
        page = next(
            (s for s in reversed(self.screen_stack) if isinstance(s, Page) and s.is_mounted), None
        )
        try:
            events = self.window.refresh()
            self._keep_recorder(page)
            duties = self.duties()
            self._ring(duties)
            if page:
                page.show_status(self._status(), *self._alert(page, duties))
                page.update_view(events)
        except SoilbenchError as error:
            if page:
                page.show_status("", f"✗ {error}")

    def _keep_recorder(self, page: Page[Any] | None) -> None:
        window = self.window
        self._had_recorder |= window.recorder_running
        if (
            window.launch
            and not window.recorder_running
            and self.uptime_s - self._launched_at > RELAUNCH_S
        ):
            self._launched_at = self.uptime_s
            window.launch()
        watch = page.watch_list() if page and page is self.screen else {}
        if watch != window.watch or self.uptime_s - self._present_at > PRESENCE_S:
            window.watch, self._present_at = watch, self.uptime_s
            self.run_worker(window.show_presence(), group="presence", exclusive=True)

    def _status(self) -> str:
        window = self.window
        state = (
            "● recording"
            if window.recorder_running and not window.recorder_silent
            else "○ no recorder"
        )
        label = self._label or "SIMULATED" * self.bench.simulated
        return "  ".join(
            filter(
                None,
                [label, "read-only" if window.read_only else state, local(window.clock.wall())],
            )
        )

    def _alert(self, page: Page[Any], duties: list[Duty]) -> tuple[str, str]:
        window = self.window
        if (
            not window.read_only
            and not window.recorder_running
            and (self._had_recorder or self.uptime_s > RELAUNCH_S)
        ):
            again = " Starting it again…" if window.launch else ""
            return f"✗ THE RECORDER HAS STOPPED. No readings are being taken.{again}", "bad"
        if window.recorder_silent:
            return "✗ THE RECORDER IS NOT WRITING. Is the disk full, or the database locked?", "bad"
        shown = (
            page.test_id
            if isinstance(page, SpecimenScreen) and page.pane_name == "cylinder"
            else None
        )
        for due in duties if not isinstance(page, BenchScreen) else ():
            if due.phase != "wait" and due.state.test_id != shown and due.state.setup:
                return (
                    f"▶ Station {due.state.setup.station_name}: {due.text} {due.countdown}",
                    "warn",
                )
        return "", ""

    def duties(self) -> list[Duty]:
        """What needs a person comes first, and then the soonest."""
        window = self.window
        states = filter(window.is_recording, map(window.state, window.settling))
        found = (duty(state, window.elapsed_s(state)) for state in states)
        return sorted(filter(None, found), key=lambda due: (not due.by_hand, due.left_s))

    def _ring(self, duties: list[Duty]) -> None:
        now = {
            d.state.test_id: (len(d.state.outcomes), d.phase) for d in duties if d.phase != "wait"
        }
        if now.items() - self._rung.items():
            self.bell()
        self._rung = now

    def free_stations(self) -> list[str]:
        states = [s for s in map(self.window.state, self.window.settling) if not s.imported]
        busy = {state.setup.station_name for state in states if state.setup}
        return [name for name in self.bench.stations if name not in busy]

    def live_instrument(self, name: str | None) -> Json:
        return self.window.live_instrument(name or "")

    def remembered(self, kind: Kind) -> Mapping[str, Any]:
        """The choices made last time, which the log already holds."""
        event = self.window.log.latest(kind)
        return event.data if event else {}

    def complain(self, message: str) -> None:
        self.notify(printable(message), severity="error", markup=False, timeout=8)

    async def ask(self, request: str, **data: Any) -> Json | None:
        """None, and a message on the screen, if the recorder could not do it."""
        try:
            answer = await self.window.ask(request, **data)
        except SoilbenchError as error:
            self.complain(str(error))
            return None
        self.tick()
        return answer

    def open_test(
        self, test_id: str, pane: PaneName | None = None, station: str | None = None
    ) -> None:
        self.tick()
        try:
            pane = pane or natural_pane(self.window.state(test_id))
        except SoilbenchError as error:
            self.complain(str(error))
            return
        if isinstance(self.screen, SpecimenScreen) and self.screen.test_id == test_id:
            self.screen.action_pane(pane)
        else:
            self.push_screen(SpecimenScreen(test_id, pane, station))

    def replay(self, test_id: str) -> None:
        self.push_screen(ReplayScreen(Player(self.window.log.events(test_id))))

    @work()
    async def action_leave(self) -> None:
        question = "A cylinder is being read by hand. With this screen closed, no bell will ring."
        by_hand = any(due.by_hand for due in self.duties())
        if not by_hand or await self.push_screen_wait(Confirm(question, "Quit anyway", "Stay")):
            self.exit()
