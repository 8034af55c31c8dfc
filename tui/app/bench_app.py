"""The bench application: it follows the log, and hands what is new to the screen on top."""

import importlib
import time
from collections.abc import Awaitable, Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from textual import work
from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.screen import Screen

from acquisition.alarms.active import open_alarms
from acquisition.bench.settings import MANUAL, Bench
from acquisition.host.clock import local
from acquisition.recorder.client import RecorderClient
from acquisition.records.next_action import NextAction, next_action
from acquisition.records.replay import Player
from acquisition.store.events import Kind
from acquisition.store.request_queue import Json
from core.base.errors import SoilbenchError
from exchange.files.text import printable
from exchange.files.toml_files import update_bench
from tui.bench.screen import BenchScreen
from tui.setup.welcome import WelcomeScreen
from tui.shared.dialogs import Confirm
from tui.shared.page import Page
from tui.shared.pane import PaneName, natural_pane

TICK_S = 0.2
PRESENCE_S = 1.5
RELAUNCH_S = 4.0
MANUAL_STATIONS = 6


def _load_other_screens() -> None:
    """They bring in numpy, which the first screen should not wait for, nor the first key."""
    for name in ("one_test.live", "history.screen", "one_test.replay", "setup.screen"):
        importlib.import_module(f"tui.{name}")


class BenchApp(App[str]):
    CSS_PATH = "soilbench.tcss"
    TITLE = "soilbench"
    BINDINGS = [
        Binding("f2", "next", "Next", show=False, tooltip="Go to the next reading, from anywhere")
    ]

    def __init__(
        self, window: RecorderClient, bench: Bench, bench_path: Path | None = None, title: str = ""
    ) -> None:
        super().__init__()
        self.window, self.bench, self.bench_path = window, bench, bench_path
        self.script: Callable[[], Awaitable[None]] | None = None  # the demo's technician
        self.duties: list[NextAction] = []
        self.alarms = open_alarms(window.log)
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
        self.call_after_refresh(self._after_first_paint)
        if self.script:
            self.run_worker(self.script())
        if (theme := self.window.preference("theme")) in self.available_themes:
            self.theme = theme
        self.theme_changed_signal.subscribe(
            self, lambda new: self.run_worker(self.window.prefer("theme", new.name))
        )
        if self.bench_path and not self.bench_path.exists():
            self._welcome()

    def _after_first_paint(self) -> None:
        self.tick()
        self.set_timer(0.2, lambda: self.run_worker(_load_other_screens, thread=True))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "instruments" or self.bench_path is not None

    def action_history(self) -> None:
        from tui.history.screen import HistoryScreen

        self.push_screen(HistoryScreen())

    def action_instruments(self) -> None:
        from tui.setup.screen import InstrumentsScreen

        self.push_screen(InstrumentsScreen())

    @work()
    async def _welcome(self) -> None:
        choice = await self.push_screen_wait(WelcomeScreen())
        if choice == "demo":
            self.exit("demo")
        elif choice == "instruments":
            self.action_instruments()
        else:
            by_hand = {"hydrometer": MANUAL, "thermometer": MANUAL}
            try:
                await self.save_bench(
                    {"stations": {str(n): by_hand for n in range(1, MANUAL_STATIONS + 1)}}
                )
            except SoilbenchError as error:
                self.complain(str(error))

    async def save_bench(self, changes: dict[str, Any]) -> None:
        assert self.bench_path
        self.bench = update_bench(self.bench_path, changes)
        await self.window.ask("reload")

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        """Whatever the keys do on this screen, by name."""
        for node, binding, enabled, _ in screen.active_bindings.values():
            if enabled and binding.description and (binding.show or binding.tooltip):
                run = partial(self.run_action, binding.action, node)
                yield SystemCommand(
                    binding.tooltip or binding.description,
                    f"Key: {self.get_key_display(binding)}",
                    run,
                )
        yield SystemCommand("Theme", "Choose the colours", self.search_themes)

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
            if any(event.kind.startswith("alarm_") for event in events):
                self.alarms = open_alarms(self.window.log)
            duties = self.duties = self._find_duties()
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
        label = self._label or "HUB" * window.log.is_hub or "SIMULATED" * self.bench.simulated
        return "  ".join(
            filter(
                None,
                [label, "read-only" if window.read_only else state, local(window.clock.wall())],
            )
        )

    def _alert(self, page: Page[Any], duties: list[NextAction]) -> tuple[str, str]:
        window = self.window
        if (
            not window.read_only
            and not window.recorder_running
            and (self._had_recorder or self.uptime_s > RELAUNCH_S)
        ):
            again = " Starting it again…" if window.launch else ""
            return f"✗ THE RECORDER HAS STOPPED. No readings are being taken.{again}", "bad"
        if window.hub_is_cut_off:
            return "✗ THE HUB IS NOT COLLECTING. What shows here may be old.", "bad"
        if window.recorder_silent:
            return "✗ THE RECORDER IS NOT WRITING. Is the disk full, or the database locked?", "bad"
        shown = page.cylinder_in_view
        for due in duties if not isinstance(page, BenchScreen) else ():
            if due.phase != "wait" and due.state.test_id != shown and due.state.setup:
                return (
                    f"▶ Station {due.state.setup.station_name}: {due.text} {due.countdown}  (F2)",
                    "warn",
                )
        if self.alarms and not isinstance(page, BenchScreen):
            return f"! ALARM {self.alarms[-1].message}", "bad"
        return "", ""

    def _find_duties(self) -> list[NextAction]:
        """What needs a person comes first, and then the soonest."""
        window = self.window
        if window.log.is_hub:  # they are for whoever is at the bench
            return []
        found = (
            next_action(s, window.elapsed_s(s))
            for s in window.cylinders()
            if window.is_recording(s)
        )
        return sorted(filter(None, found), key=lambda due: (not due.by_hand, due.left_s))

    def _ring(self, duties: list[NextAction]) -> None:
        now = {
            d.state.test_id: (len(d.state.outcomes), d.phase) for d in duties if d.phase != "wait"
        }
        if now.items() - self._rung.items():
            self.bell()
        self._rung = now

    def free_stations(self) -> list[str]:
        busy = {state.setup.station_name for state in self.window.cylinders() if state.setup}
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
            pane = pane or natural_pane(self.window.brief(test_id))
        except SoilbenchError as error:
            self.complain(str(error))
            return
        from tui.one_test.live import SpecimenScreen

        if isinstance(self.screen, SpecimenScreen) and self.screen.test_id == test_id:
            self.screen.action_pane(pane)
        else:
            self.push_screen(SpecimenScreen(test_id, pane, station))

    def action_next(self) -> None:
        if self.duties:
            self.open_test(self.duties[0].state.test_id, "cylinder")

    def replay(self, test_id: str) -> None:
        from tui.one_test.replay import ReplayScreen

        self.push_screen(ReplayScreen(Player(self.window.log.events(test_id))))

    @work()
    async def action_leave(self) -> None:
        question = "A cylinder is being read by hand. With this screen closed, no bell will ring."
        by_hand = any(due.by_hand for due in self.duties)
        if not by_hand or await self.push_screen_wait(Confirm(question, "Quit anyway", "Stay")):
            self.exit()
