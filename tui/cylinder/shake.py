"""The shaking countdown, and the one key that sets time zero."""

import math
from collections.abc import Sequence

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll

from acquisition.host.clock import Moment, duration, local
from acquisition.plans.timetable import SHAKE_S, collides, staggered_starts, timetable
from acquisition.store.events import Event
from tui.cylinder.specimen_form import Prepared
from tui.shared.page import Page
from tui.widgets.line import Big, Line

BOUNCE_S = 0.5  # a wet finger can press twice


class ShakeScreen(Page[bool]):
    HELP = """Press the space bar and shake the cylinder until the bell. Set it down, and press the
    space bar again: that instant is time zero."""
    BINDINGS = [
        Binding("space", "advance", "Begin shaking, then time zero", priority=True),
        Binding("escape", "dismiss", "Not now"),
    ]

    def __init__(self, test_id: str, prepared: Prepared) -> None:
        super().__init__()
        self._test_id, self._prepared = test_id, prepared
        self.heading = f"{prepared.sheet.sample.id} · station {prepared.setup.station_name}"
        self._shaking_since: float | None = None
        self._rung = self._starting = False
        self._planned_for = 0

    def body(self) -> ComposeResult:
        self.countdown, self.instruction = Big(id="shake-countdown"), Line(id="shake-instruction")
        self.advice = Line()
        yield from (self.countdown, self.instruction, VerticalScroll(self.advice, id="advice"))

    def update_view(self, events: Sequence[Event]) -> None:
        clock = self.bench_app.window.clock
        left_s = (
            SHAKE_S if self._shaking_since is None else self._shaking_since + SHAKE_S - clock.now()
        )
        self.countdown.show(duration(math.ceil(left_s)))
        if self._shaking_since is None:
            self.instruction.show("The station is ready. Press SPACE and start shaking.")
        elif left_s > 0:
            self.instruction.show("SHAKE. When you set the cylinder down, press SPACE.", "warn")
        else:
            self.instruction.show("SET IT DOWN and press SPACE.", "good")
            if not self._rung:
                self._rung = True
                self.app.bell()
        zero_wall = clock.wall() + max(left_s, 0)
        if int(zero_wall) != self._planned_for:
            self._planned_for = int(zero_wall)
            table = timetable(self._prepared.setup, zero_wall, self.bench_app.bench.lab)
            cautions = [f"! {advice}" for advice in self._prepared.advice]
            self.advice.show("\n".join([*self._staggering(zero_wall), *table, *cautions]))

    def _staggering(self, zero_wall: float) -> list[str]:
        app, setup = self.bench_app, self._prepared.setup
        if not setup.by_hand or self._shaking_since is not None:
            return []
        now = app.window.clock.wall()
        others = [
            now - (app.window.elapsed_s(state) or 0) + slot.due_s
            for state in app.window.cylinders()
            if state.setup and state.setup.by_hand
            for slot in state.setup.slots[len(state.outcomes) :]
        ]
        free = sum(app.bench.stations[name].by_hand for name in app.free_stations())
        starts = [
            zero - SHAKE_S
            for zero in staggered_starts(setup, zero_wall, others, max(1, min(free, 6)))
        ]
        lines = []
        if collides(setup, zero_wall, others):
            wait = (
                f"Begin at {local(starts[0], '%H:%M:%S')}, in {duration(starts[0] - now)}."
                if starts
                else ""
            )
            lines.append(
                f"! Started now, its readings would collide with another cylinder's. {wait}"
            )
        if starts[1:]:
            lines.append(
                f"Shake further cylinders at {', '.join(local(start, '%H:%M') for start in starts[1:])}."
            )
        return [*lines, ""] if lines else []

    def action_advance(self) -> None:
        now = self.bench_app.window.clock.moment()
        if self._shaking_since is None:
            self._shaking_since = now.steady
        elif now.steady - self._shaking_since > BOUNCE_S and not self._starting:
            self._starting = True
            self._start(now)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not (action == "dismiss" and self._starting)

    @work()
    async def _start(self, zero: Moment) -> None:
        section, station = self._prepared.section, self._prepared.setup.station_name
        answer = await self.bench_app.ask(
            "start", test_id=self._test_id, section=section, station=station, zero=list(zero)
        )
        self._starting, self._shaking_since, self._rung = False, None, False
        if answer is not None:
            self.dismiss(True)
