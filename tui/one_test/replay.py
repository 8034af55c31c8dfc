"""A recording on the live screens, framed so that it cannot be taken for a live test."""

import time

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding

from acquisition.host.clock import duration, from_iso, local
from acquisition.records.narration import narrate
from acquisition.records.replay import Player
from acquisition.records.results import result_of
from core.result.analysis import Result
from tui.one_test.live import PanedPage
from tui.shared.pane import PaneName, View, natural_pane
from tui.widgets.line import Line

SPEEDS = (1, 5, 20, 60, 300, 1500, 6000, 30_000)
_SIEVING_SPEED = 4.0  # at most: weighings lie seconds apart, and would flash by


class Timeline(Line):
    def on_click(self, event: events.Click) -> None:
        assert isinstance(self.screen, ReplayScreen)
        self.screen.seek_to(event.x / max(1, self.size.width - 1))


class ReplayScreen(PanedPage):
    is_live = False
    BINDINGS = [
        Binding("space", "pause", "Pause", priority=True),
        Binding("right", "step(True)", "Step", key_display="←→", priority=True),
        Binding("left", "step(False)", show=False, priority=True),
        Binding("plus,equals_sign", "speed(1)", "Speed", key_display="+-"),
        Binding("minus", "speed(-1)", show=False),
        Binding("pagedown", "skip(0.1)", "Seek", key_display="PgUp/Dn", priority=True),
        Binding("pageup", "skip(-0.1)", show=False, priority=True),
        Binding("home", "skip(-1)", "Start", show=False, tooltip="To the start", priority=True),
        Binding("end", "skip(1)", "End", show=False, tooltip="To the end", priority=True),
        Binding("escape,q", "dismiss", "Leave"),
    ]

    def __init__(self, player: Player, speed: float = 60.0) -> None:
        super().__init__("sieving")
        self.player, self.speed, self.paused = player, speed, False
        self._ticked = time.monotonic()
        self._result: tuple[int, Result] | None = None
        self._followed: PaneName = "sieving"

    def body(self) -> ComposeResult:
        yield from super().body()
        self.timeline = Timeline(id="timeline")
        yield self.timeline

    def on_mount(self) -> None:
        self.set_interval(0.2, self._play)

    def view(self) -> View:
        player = self.player
        if not self._result or self._result[0] != player.count:
            self._result = (player.count, result_of(player.state, not player.at_end))
        return View(player.state, self._result[1], player.elapsed_s, not player.at_end, False)

    def _play(self) -> None:
        now, before, player = time.monotonic(), self._ticked, self.player
        self._ticked = now
        if not self.paused and not player.at_end:
            slow = not player.state.settling and self.speed < SPEEDS[-1]
            player.seek(
                player.position_s
                + (now - before) * (min(self.speed, _SIEVING_SPEED) if slow else self.speed)
            )
        self.draw()

    def draw(self) -> None:
        player = self.player
        if (pane := natural_pane(player.state)) != self._followed:
            self._followed = pane
            self.action_pane(pane)
        super().draw()
        motion = "■ END" if player.at_end else "‖ PAUSED" if self.paused else f"▶ ×{self.speed:g}"
        played = player.events[: player.count]
        last = next(event for event in reversed(played) if event.kind != "trace_logged")
        when = local(from_iso(played[-1].at), "%Y-%m-%d %H:%M")
        self.status_line.show(
            f"{motion}  {duration(player.position_s)} of {duration(player.length_s)}"
        )
        self.alert_line.show(
            f"REPLAY, NOT LIVE · {when} · {narrate(last, player.state) or ''}", "warn"
        )
        self.alert_line.display = True
        width = max(1, self.timeline.size.width - 1)
        done = round(width * player.position_s / player.length_s) if player.length_s else width
        self.timeline.show("━" * done + "●" + "─" * (width - done))

    def show_status(self, status: str, alert: str, tone: str = "bad") -> None:
        """The bench's own clock and state have no place here."""

    def seek_to(self, fraction: float) -> None:
        self.player.seek(fraction * self.player.length_s)
        self.draw()

    def action_skip(self, by: float) -> None:
        self.seek_to(self.player.position_s / (self.player.length_s or 1) + by)

    def action_pause(self) -> None:
        self.paused = not self.paused

    def action_step(self, forward: bool) -> None:
        self.paused = True
        self.player.step(forward)
        self.draw()

    def action_speed(self, by: int) -> None:
        beyond = [speed for speed in SPEEDS[::by] if (speed - self.speed) * by > 0]
        self.speed = beyond[0] if beyond else self.speed

    def help_text(self) -> str:
        return (
            "A recording on the live screens; nothing here changes it. Click the timeline to seek."
        )
